//! The field of a prime of any size, on FLINT's integers. It also serves for a number that is only taken for a prime.

use std::sync::OnceLock;

use super::{Field, PrimeField};
use crate::algebra::Integer;
use crate::run::costs;

/// Beside its digits, an integer has a word that points to GMP's header, that header, and the allocator's own.
const HEADER_BYTES: usize = 8 + 16 + 16;

/// An element is its residue in `0..p`.
pub(crate) struct LargeField {
    prime: Integer,
    one: Integer,
    minus_one: Integer,
    zero_divisor: OnceLock<Integer>,
}

impl LargeField {
    pub(crate) fn new(prime: &Integer) -> Self {
        Self {
            prime: prime.clone(),
            one: 1.into(),
            minus_one: prime - &Integer::from(1),
            zero_divisor: OnceLock::new(),
        }
    }

    /// The first element beside 0 that had no inverse. There is none modulo a prime.
    pub(crate) fn zero_divisor(&self) -> Option<&Integer> {
        self.zero_divisor.get()
    }
}

impl Field for LargeField {
    type Element = Integer;
    const BLOCK: usize = super::SCALAR_BLOCK;

    fn cost(&self) -> f64 {
        costs::GMP_CALL + costs::WORD_PRODUCT * (self.prime.bits().div_ceil(64) as f64).powi(2)
    }

    fn residue(&self, a: &Integer) -> Option<Integer> {
        Some(a.clone())
    }

    fn bits(&self) -> f64 {
        self.prime.log2()
    }

    fn small_characteristic(&self) -> Option<usize> {
        self.prime.to_u64()?.try_into().ok()
    }

    fn element_bytes(&self) -> usize {
        HEADER_BYTES + self.prime.bits().div_ceil(8) as usize
    }

    fn one(&self) -> &Integer {
        &self.one
    }

    fn minus_one(&self) -> &Integer {
        &self.minus_one
    }

    fn integer(&self, value: &Integer) -> Integer {
        value.modulo(&self.prime)
    }

    /// One word more than the prime has makes the residue uniform to within 2^−64.
    fn random(&self, random: &mut fastrand::Rng) -> Integer {
        let mut long = Integer::default();
        for _ in 0..=self.prime.bits().div_ceil(64) {
            long = long.shifted(64) + Integer::from(random.u64(..));
        }
        long.modulo(&self.prime)
    }

    fn invert(&self, a: &Integer) -> Integer {
        match a.inverse_modulo(&self.prime) {
            Some(inverse) => inverse,
            None if a.is_zero() => Integer::default(),
            None => {
                self.zero_divisor.get_or_init(|| a.clone());
                self.one.clone()
            }
        }
    }

    fn is_zero(a: &Integer) -> bool {
        a.is_zero()
    }

    fn sum<'a>(
        &'a self,
        start: &Integer,
        products: impl Iterator<Item = (&'a Integer, &'a Integer)>,
    ) -> Integer {
        let mut sum = start.clone();
        for (a, b) in products {
            sum.add_mul(a, b);
        }
        sum.modulo(&self.prime)
    }
}

impl PrimeField for LargeField {
    fn modulus(&self) -> Integer {
        self.prime.clone()
    }

    fn residues(&self, elements: &[Integer]) -> Vec<Integer> {
        elements.to_vec()
    }
}
