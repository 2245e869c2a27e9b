//! One lane in a machine word, for any processor and any prime below 2^64.

use super::{Arithmetic, Lanes, Words};
use crate::algebra::Prime;

#[derive(Clone, Copy)]
pub(crate) struct Portable(Prime);

impl Words for u64 {
    const ZERO: Self = 0;

    fn words(vectors: &[u64]) -> &[u64] {
        vectors
    }

    fn words_mut(vectors: &mut [u64]) -> &mut [u64] {
        vectors
    }
}

impl Lanes for Portable {
    const WIDTH: usize = 1;

    fn new(primes: &[Prime]) -> Self {
        Self(primes[0])
    }

    fn encode(self, residues: &[u64]) -> u64 {
        residues[0]
    }

    fn decode(self, vector: u64, residues: &mut [u64]) {
        residues[0] = vector;
    }

    fn splat(self, word: u64) -> u64 {
        word
    }
}

impl Arithmetic for Portable {
    type Vector = u64;
    /// Minus the sum, modulo p·2^64. Subtracting shows by its borrow when that must be added.
    type Sum = u128;

    const SUM_TERMS: usize = 1 << 30;
    const SUMS: usize = 4;

    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    fn one(self) -> u64 {
        1
    }

    #[inline(always)]
    fn neg(self, a: u64) -> u64 {
        self.0.neg(a)
    }

    #[inline(always)]
    fn mul(self, a: u64, b: u64) -> u64 {
        self.0.mul(a, b)
    }

    fn invert(self, a: u64) -> u64 {
        self.0.invert(a)
    }

    #[inline(always)]
    fn start(self, a: u64) -> u128 {
        self.0.neg(a).into()
    }

    #[inline(always)]
    fn mul_add(self, sum: u128, a: u64, b: u64) -> u128 {
        let (sum, is_negative) = sum.overflowing_sub(u128::from(a) * u128::from(b));
        let high = (sum >> 64) as u64;
        let high = std::hint::select_unpredictable(is_negative, high.wrapping_add(self.0.get()), high);
        u128::from(high) << 64 | u128::from(sum as u64)
    }

    #[inline(always)]
    fn reduce(self, sum: u128) -> u64 {
        self.0.neg(self.0.reduce(sum))
    }
}
