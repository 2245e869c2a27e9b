//! The prime factors of an integer, as far as a second's search finds them.

use flint3_sys::*;

use super::Integer;
use super::factors::copied;

/// For an integer of up to so many bits, the elliptic curve method seeks factors of up to so many. Each row takes about
/// a second where it finds nothing.
const SOUGHT_BITS: [(u64, i64); 5] = [(144, 64), (320, 52), (1100, 40), (4200, 28), (u64::MAX, 15)];

pub(crate) struct IntegerFactors {
    /// Each prime with its exponent.
    pub(crate) primes: Vec<(Integer, u64)>,
    /// It is 1, or composite and coprime to those.
    pub(crate) rest: Integer,
}

impl IntegerFactors {
    /// Of a positive integer. What it has in common with each of the `hints` is factored first.
    pub(crate) fn of(integer: &Integer, hints: &[Integer]) -> Self {
        let mut found = Self { primes: Vec::new(), rest: integer.clone() };
        for hint in hints.iter().chain([integer]) {
            let part = hint.gcd(&found.rest);
            if part.is_one() {
                continue;
            }
            for prime in primes_in(&part.as_power().0) {
                let exponent = found.rest.remove(&prime);
                if exponent > 0 {
                    found.primes.push((prime, exponent));
                }
            }
        }
        found.primes.sort();
        found
    }
}

fn primes_in(integer: &Integer) -> Vec<Integer> {
    if integer.is_prime() {
        return vec![integer.clone()];
    }
    let (_, sought) = SOUGHT_BITS.into_iter().find(|(bits, _)| integer.bits() <= *bits).unwrap_or_default();
    let mut raw = fmpz_factor_struct::default();
    // SAFETY: a positive integer. `raw` is initialised, filled, read below its length if it has any, and cleared.
    let mut factors = unsafe {
        fmpz_factor_init(&mut raw);
        fmpz_factor_smooth(&mut raw, &integer.0, sought, 0);
        let factors = if raw.num == 0 { Vec::new() } else { copied(raw.p, raw.num) };
        fmpz_factor_clear(&mut raw);
        factors
    };
    factors.retain(Integer::is_prime);
    factors
}

impl Integer {
    /// Divides by a `factor` above 1 as often as it goes, and says how often. The integer must not be 0.
    pub(crate) fn remove(&mut self, factor: &Self) -> u64 {
        assert!(!self.is_zero() && *factor > 1.into());
        let whole = self.clone();
        // SAFETY: three initialised integers, of which the factor is above 1.
        unsafe { fmpz_remove(&mut self.0, &whole.0, &factor.0) as u64 }
    }
}
