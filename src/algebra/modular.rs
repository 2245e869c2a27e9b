//! The operations on polynomials that need FLINT to know that the coefficients form a field.

use std::sync::Arc;

use flint3_sys::*;
use itertools::Itertools;

use super::{Integer, Lattice, Polynomial, Ring};

/// Up to this exponent, repeated multiplication takes few enough steps.
const EXPONENT_FOR_SQUARING: u64 = 16;

/// In up to so many directions, a high power fills enough of its box for FLINT's dense product.
const DIRECTIONS_FOR_SQUARING: usize = 3;

/// The power in the coordinates of the lattice of the exponents, where it is dense. `None` if that has too high a rank.
fn by_squaring(base: &Polynomial, exponent: u64) -> Option<Polynomial> {
    let (_, first) = base.terms().next()?;
    let difference = |(_, row): (&Integer, Vec<u64>)| {
        row.iter().zip(&first).map(|(&a, &b)| a as i64 - b as i64).collect_vec()
    };
    let lattice = Lattice::generated_by(first.len(), base.terms().map(difference)).ok()?;
    let rank = lattice.basis().len();
    if rank > DIRECTIONS_FOR_SQUARING {
        return None;
    }
    let points: Vec<_> =
        base.terms().map(|term| lattice.reduce(&mut difference(term)).ok()).collect::<Option<_>>()?;
    let corner = (0..rank).map(|i| points.iter().map(|point| point[i]).fold(0, i64::min)).collect_vec();
    let from_corner =
        |point: &Vec<i64>| point.iter().zip(&corner).map(|(x, least)| (x - least) as u64).collect_vec();
    let ring = Ring::new(Vec::new(), base.modulus().cloned()).with_more(rank);
    let terms = base.coefficients().iter().cloned().zip(points.iter().map(from_corner));
    let compressed = Polynomial::from_terms(&ring, terms);
    let highest = compressed.degrees().into_iter().max().unwrap_or(0);
    if highest.saturating_mul(exponent) > Polynomial::LARGEST_EXPONENT {
        return None;
    }

    let mut power = compressed.clone();
    for bit in (0..exponent.ilog2()).rev() {
        power = power.mul(&power);
        if exponent >> bit & 1 == 1 {
            power = power.mul(&compressed);
        }
    }

    // Back from the corner of the power, in the coordinates of the lattice, to its own exponents.
    let raised = |x: i128| x * i128::from(exponent);
    let own_exponents = |coordinates: Vec<u64>| {
        let mut exponents = first.iter().map(|&e| raised(e.into())).collect_vec();
        for ((step, coordinate), &least) in lattice.basis().iter().zip(coordinates).zip(&corner) {
            let times = i128::from(coordinate) + raised(least.into());
            for (sum, &entry) in exponents.iter_mut().zip(step) {
                *sum += times * i128::from(entry);
            }
        }
        exponents.into_iter().map(|sum| sum as u64).collect()
    };
    Some(power.map_exponents(base.ring(), own_exponents))
}

/// FLINT's modular context for a ring that has a modulus.
pub(super) struct Modular<'a> {
    ring: &'a Arc<Ring>,
    raw: fmpz_mod_mpoly_ctx_struct,
}

impl<'a> Modular<'a> {
    pub(super) fn new(ring: &'a Arc<Ring>) -> Self {
        let modulus = ring.modulus().expect("a ring with a modulus");
        let mut raw = fmpz_mod_mpoly_ctx_struct::default();
        // SAFETY: the modulus of a ring is prime.
        unsafe {
            fmpz_mod_mpoly_ctx_init(&mut raw, ring.variable_count() as slong, ordering_t_ORD_LEX, &modulus.0)
        };
        Self { ring, raw }
    }

    /// The same terms as a modular polynomial, for reading: the two types pack them alike.
    fn view(&self, polynomial: &Polynomial) -> fmpz_mod_mpoly_struct {
        assert!(*self.ring == polynomial.ring, "polynomials of different rings");
        let fmpz_mpoly_struct { coeffs, exps, length, bits, .. } = polynomial.raw;
        fmpz_mod_mpoly_struct { coeffs, exps, length, bits, coeffs_alloc: length, exps_alloc: 0 }
    }

    fn copy(&self, source: &fmpz_mod_mpoly_struct) -> Polynomial {
        let fmpz_mod_mpoly_struct { coeffs, exps, length, bits, .. } = *source;
        let view = fmpz_mpoly_struct { coeffs, exps, length, bits, alloc: length };
        // SAFETY: the view describes a valid polynomial of this ring, and is only read.
        Polynomial::written_by(self.ring, |copy, ring| unsafe { fmpz_mpoly_set(copy, &view, ring) })
    }

    /// The polynomial that a FLINT function writes, if the function reports success.
    fn written_by(&self, write: impl FnOnce(&mut fmpz_mod_mpoly_struct) -> c_int) -> Option<Polynomial> {
        let mut raw = fmpz_mod_mpoly_struct::default();
        // SAFETY: `raw` is initialised, written, copied and cleared in this context.
        unsafe {
            fmpz_mod_mpoly_init(&mut raw, &self.raw);
            let result = (write(&mut raw) != 0).then(|| self.copy(&raw));
            fmpz_mod_mpoly_clear(&mut raw, &self.raw);
            result
        }
    }

    /// FLINT multiplies by the base again and again, which is best while the terms spread in many directions.
    pub(super) fn pow(&self, base: &Polynomial, exponent: u64) -> Polynomial {
        if exponent > EXPONENT_FOR_SQUARING
            && let Some(power) = by_squaring(base, exponent)
        {
            return power;
        }
        // SAFETY: polynomials of this context.
        self.written_by(|power| unsafe {
            fmpz_mod_mpoly_pow_ui(power, &self.view(base), exponent, &self.raw)
        })
        .expect("a power with a word-size exponent exists")
    }

    pub(super) fn gcd(&self, a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
        // SAFETY: polynomials of this context.
        self.written_by(|gcd| unsafe { fmpz_mod_mpoly_gcd(gcd, &self.view(a), &self.view(b), &self.raw) })
    }

    /// The divisor must not be zero.
    pub(super) fn quotient(&self, a: &Polynomial, divisor: &Polynomial) -> Option<Polynomial> {
        // SAFETY: polynomials of this context, and a nonzero divisor.
        self.written_by(|quotient| unsafe {
            fmpz_mod_mpoly_divides(quotient, &self.view(a), &self.view(divisor), &self.raw)
        })
    }

    pub(super) fn factor(&self, polynomial: &Polynomial) -> Option<(Integer, Vec<(Polynomial, u64)>)> {
        let mut raw = fmpz_mod_mpoly_factor_struct::default();
        let mut constant = Integer::default();
        // SAFETY: `raw` and `base` are initialised and cleared in this context, and `raw` is read below its length.
        unsafe {
            fmpz_mod_mpoly_factor_init(&mut raw, &self.raw);
            let found = fmpz_mod_mpoly_factor(&mut raw, &self.view(polynomial), &self.raw) != 0;
            fmpz_mod_mpoly_factor_get_constant_fmpz(&mut constant.0, &raw, &self.raw);
            let mut base = fmpz_mod_mpoly_struct::default();
            fmpz_mod_mpoly_init(&mut base, &self.raw);
            let mut factors = Vec::new();
            for index in 0..fmpz_mod_mpoly_factor_length(&raw, &self.raw) {
                fmpz_mod_mpoly_factor_swap_base(&mut base, &mut raw, index, &self.raw);
                let exponent = fmpz_mod_mpoly_factor_get_exp_si(&mut raw, index, &self.raw);
                factors.push((self.copy(&base), exponent as u64));
            }
            fmpz_mod_mpoly_clear(&mut base, &self.raw);
            fmpz_mod_mpoly_factor_clear(&mut raw, &self.raw);
            found.then_some((constant, factors))
        }
    }
}

impl Drop for Modular<'_> {
    fn drop(&mut self) {
        // SAFETY: initialised, and never used again.
        unsafe { fmpz_mod_mpoly_ctx_clear(&mut self.raw) };
    }
}
