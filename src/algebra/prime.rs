//! Arithmetic modulo a prime that fits a machine word.
//!
//! The reduction is that of Möller and Granlund, "Improved division by invariant integers". FLINT
//! has the same, but a foreign call would cost more than the multiplication.

use std::sync::{PoisonError, RwLock};

use flint3_sys::*;

/// A prime below 2^64, and the field of its residues `0..p`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Prime {
    value: u64,
    /// The leading zeros of `value`.
    shift: u32,
    /// ⌊(2^128 − 1) / (value · 2^shift)⌋ − 2^64.
    reciprocal: u64,
}

impl Prime {
    /// What a product of primes needs beyond the bits of an integer: one for its sign, and some against rounding.
    pub(crate) const SIGN_BITS: f64 = 1.5;

    /// The size of a prime for a check at a random point: as large as leaves a word room for sums.
    pub(crate) const CHECK_BITS: u32 = 62;

    /// The size of the primes for Chinese remaindering: the largest that every kernel takes.
    pub(crate) const REMAINDER_BITS: u32 = 48;

    pub(crate) fn new(value: u64) -> Option<Self> {
        // SAFETY: the function takes any word.
        (unsafe { n_is_prime(value) } != 0).then(|| {
            let shift = value.leading_zeros();
            Self { value, shift, reciprocal: (u128::MAX / u128::from(value << shift)) as u64 }
        })
    }

    /// The primes below 2^`bits` that are 1 modulo 2^`order`, from the largest down.
    pub(crate) fn descending(bits: u32, order: u32) -> impl Iterator<Item = Self> {
        (1..1u64 << (bits - order)).rev().filter_map(move |multiple| Self::new((multiple << order) + 1))
    }

    /// The `count` largest primes of [`REMAINDER_BITS`](Self::REMAINDER_BITS) bits.
    pub(crate) fn for_remainders(count: usize) -> Vec<Self> {
        // An evaluator asks again and again, and the search takes longer than a small resultant.
        static KNOWN: RwLock<Vec<Prime>> = RwLock::new(Vec::new());
        if let Some(known) = KNOWN.read().unwrap_or_else(PoisonError::into_inner).get(..count) {
            return known.to_vec();
        }
        let primes: Vec<Self> = Self::descending(Self::REMAINDER_BITS, 1).take(count).collect();
        KNOWN.write().unwrap_or_else(PoisonError::into_inner).clone_from(&primes);
        primes
    }

    /// How many of those determine a signed integer of this size. As many as memory could hold
    /// lie in the top hundredth of their range.
    pub(crate) fn count_for(bits: f64) -> usize {
        /// The primes lie just below a power of two.
        const SHORTFALL: f64 = 0.02;
        ((bits + Self::SIGN_BITS) / (f64::from(Self::REMAINDER_BITS) - SHORTFALL)).ceil() as usize
    }

    /// A prime of exactly `bits` bits, uniformly at random.
    pub(crate) fn random(bits: u32, random: &mut fastrand::Rng) -> Self {
        loop {
            if let Some(prime) = Self::new(random.u64(1 << (bits - 1)..1 << bits) | 1) {
                return prime;
            }
        }
    }

    pub(super) fn raw(self) -> nmod_t {
        nmod_t { n: self.value, ninv: self.reciprocal, norm: self.shift.into() }
    }

    #[inline]
    pub(crate) fn get(self) -> u64 {
        self.value
    }

    /// The residue of a number below p·2^64.
    #[inline]
    pub(crate) fn reduce(self, wide: u128) -> u64 {
        let divisor = self.value.wrapping_shl(self.shift);
        let wide = wide.wrapping_shl(self.shift);
        let estimate = (u128::from(self.reciprocal) * (wide >> 64)).wrapping_add(wide);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = (wide as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let rest = std::hint::select_unpredictable(rest > estimate as u64, rest.wrapping_add(divisor), rest);
        rest.min(rest.wrapping_sub(divisor)).wrapping_shr(self.shift)
    }

    #[inline]
    pub(crate) fn add(self, a: u64, b: u64) -> u64 {
        self.sub(a, self.value.wrapping_sub(b))
    }

    #[inline]
    pub(crate) fn sub(self, a: u64, b: u64) -> u64 {
        let (difference, is_negative) = a.overflowing_sub(b);
        std::hint::select_unpredictable(is_negative, difference.wrapping_add(self.value), difference)
    }

    #[inline]
    pub(crate) fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    #[inline]
    pub(crate) fn mul(self, a: u64, b: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b))
    }

    #[inline]
    pub(crate) fn pow(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = 1;
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
            base = self.mul(base, base);
            exponent >>= 1;
        }
        power
    }

    /// 1, `base`, `base`², …
    pub(crate) fn powers(self, base: u64) -> impl Iterator<Item = u64> {
        std::iter::successors(Some(1), move |&power| Some(self.mul(power, base)))
    }

    /// The inverse, and 0 for 0.
    pub(crate) fn invert(self, a: u64) -> u64 {
        assert!(a < self.value);
        // SAFETY: a nonzero residue modulo a prime is a unit.
        if a == 0 { 0 } else { unsafe { n_invmod(a, self.value) } }
    }

    /// Inverts every value with one inversion (Montgomery's trick). Zeros stay zero.
    pub(crate) fn invert_all(self, values: &mut [u64]) {
        let mut product = 1;
        let mut products_before = Vec::with_capacity(values.len());
        for &value in &*values {
            products_before.push(product);
            product = self.mul(product, value.max(1));
        }
        let mut inverse = self.invert(product);
        for (value, before) in values.iter_mut().zip(products_before).rev().filter(|(value, _)| **value != 0)
        {
            let inverse_before = self.mul(inverse, *value);
            *value = self.mul(inverse, before);
            inverse = inverse_before;
        }
    }

    pub(crate) fn random_unit(self, random: &mut fastrand::Rng) -> u64 {
        random.u64(1..self.value)
    }

    /// A root of unity of order 2^`order`, which must divide p − 1.
    pub(crate) fn root_of_unity(self, order: u32) -> u64 {
        let half = self.value / 2;
        let nonsquare = (2..self.value).find(|&a| self.pow(a, half) != 1).unwrap_or(1);
        self.pow(nonsquare, (self.value - 1) >> order)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_agrees_with_wide_integers() {
        let mut random = fastrand::Rng::with_seed(1);
        for p in [2, 3, 101, (1 << 31) - 1, (1 << 61) - 1, (1 << 63) - 25, u64::MAX - 58] {
            let prime = Prime::new(p).unwrap();
            let mut values: Vec<u64> = (0..100).map(|_| random.u64(0..p)).chain([0, 1, p - 1]).collect();
            for (&a, &b) in itertools::iproduct!(&values, &values) {
                let x = u128::from(a);
                let y = u128::from(b);
                let wide = u128::from(p);
                let expected = [(x + y) % wide, (x + wide - y) % wide, x * y % wide];
                assert_eq!([prime.add(a, b), prime.sub(a, b), prime.mul(a, b)].map(u128::from), expected);
            }
            let original = values.clone();
            prime.invert_all(&mut values);
            assert!(original.iter().zip(values).all(|(&a, b)| prime.mul(a, b) == a.min(1)));
        }
    }
}
