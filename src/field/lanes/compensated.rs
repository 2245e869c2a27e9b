//! Doubles in lanes, each with the rounding error that it has gathered: the error-free transformations of Ogita, Rump
//! and Oishi, "Accurate sum and dot product".
//!
//! The first part is what plain arithmetic would give, and the sum of both is about twice as precise. So the second
//! part also tells how much an elimination with fixed pivots has lost.

use std::array::from_fn;

use super::{Arithmetic, Words, words};

pub(crate) const DOUBLES: usize = 4;

/// A value outside 2^±400 is given up. Products of the others, and their errors, neither overflow nor underflow.
const LARGEST: f64 = f64::from_bits((1023 + 400) << 52);

/// Plain arithmetic must have kept 20 bits, which leaves the corrected value all 53 with a wide margin.
const LARGEST_RELATIVE_ERROR: f64 = 1.0 / (1 << 20) as f64;

pub(crate) type Doubles = [f64; DOUBLES];

#[derive(Clone, Copy)]
#[repr(C, align(32))]
pub(crate) struct Corrected {
    plain: Doubles,
    error: Doubles,
}

words!(Corrected, 8);

impl Corrected {
    #[inline(always)]
    pub(crate) fn exact(plain: Doubles) -> Self {
        Self { plain, error: [0.0; DOUBLES] }.within_range()
    }

    /// `None` for zero, and unless the value is right to the last bit or two.
    #[inline(always)]
    pub(crate) fn value(&self, lane: usize) -> Option<f64> {
        let is_reliable = self.error[lane].abs() < LARGEST_RELATIVE_ERROR * self.plain[lane].abs();
        is_reliable.then(|| self.plain[lane] + self.error[lane])
    }

    #[inline(always)]
    fn within_range(self) -> Self {
        let checked = |x: f64| {
            let is_outside = (x.abs() > LARGEST) | (x.abs() < 1.0 / LARGEST) & (x != 0.0);
            if is_outside { f64::NAN } else { x }
        };
        Self { plain: from_fn(|lane| checked(self.plain[lane])), ..self }
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        let plain: Doubles = from_fn(|lane| self.plain[lane] * other.plain[lane]);
        let error = |lane: usize| {
            let rounding = self.plain[lane].mul_add(other.plain[lane], -plain[lane]);
            let whole_other = other.plain[lane] + other.error[lane];
            self.error[lane].mul_add(whole_other, self.plain[lane].mul_add(other.error[lane], rounding))
        };
        Self { plain, error: from_fn(error) }
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        let plain: Doubles = from_fn(|lane| self.plain[lane] + other.plain[lane]);
        let error = |lane: usize| {
            let other_part = plain[lane] - self.plain[lane];
            let rounding = (self.plain[lane] - (plain[lane] - other_part)) + (other.plain[lane] - other_part);
            self.error[lane] + (other.error[lane] + rounding)
        };
        Self { plain, error: from_fn(error) }
    }
}

/// The compiler makes the vectors, with the instructions of the lanes inside.
#[derive(Clone, Copy)]
pub(crate) struct Compensated<L>(pub(crate) L);

impl<L: Arithmetic> Arithmetic for Compensated<L> {
    type Vector = Corrected;
    type Sum = Corrected;

    const SUM_TERMS: usize = 1 << 30;
    const SUMS: usize = 4;

    #[inline(always)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        self.0.run(work)
    }

    #[inline(always)]
    fn one(self) -> Corrected {
        Corrected::exact([1.0; DOUBLES])
    }

    #[inline(always)]
    fn neg(self, a: Corrected) -> Corrected {
        Corrected { plain: from_fn(|lane| -a.plain[lane]), error: from_fn(|lane| -a.error[lane]) }
    }

    #[inline(always)]
    fn mul(self, a: Corrected, b: Corrected) -> Corrected {
        a.times(b).within_range()
    }

    /// That of 0 is given up.
    #[inline(always)]
    fn invert(self, a: Corrected) -> Corrected {
        let plain: Doubles = from_fn(|lane| 1.0 / a.plain[lane]);
        let error = |lane: usize| {
            let shortfall = (-plain[lane]).mul_add(a.error[lane], (-plain[lane]).mul_add(a.plain[lane], 1.0));
            shortfall / (a.plain[lane] + a.error[lane])
        };
        Corrected { plain, error: from_fn(error) }.within_range()
    }

    #[inline(always)]
    fn start(self, a: Corrected) -> Corrected {
        a
    }

    #[inline(always)]
    fn mul_add(self, sum: Corrected, a: Corrected, b: Corrected) -> Corrected {
        sum.plus(a.times(b))
    }

    #[inline(always)]
    fn reduce(self, sum: Corrected) -> Corrected {
        sum.within_range()
    }
}
