//! Real and complex numbers with a path in each lane, in doubles and in pairs of doubles.
//!
//! They are plain arrays, of which the compiler makes vectors with the instructions of a
//! [kernel](crate::field::lanes). So everything here must be inlined.

use std::f64::consts::{LN_2, LOG2_E};
use std::ops::{Add, Mul, Neg, Sub};

use num_complex::Complex64;

use crate::algebra::{Dyadic, Integer, double};

/// The array of a formula in each lane.
macro_rules! each {
    ($lane:ident => $formula:expr) => {{
        let mut all = [Default::default(); W];
        let mut $lane = 0;
        while $lane < W {
            all[$lane] = $formula;
            $lane += 1;
        }
        all
    }};
}

/// The lanes of the portable kernel.
pub(super) const PORTABLE_WIDTH: usize = 2;

/// A real constant to about 106 bits, as a double and what that leaves.
pub(super) type Constant = [f64; 2];

/// An integer times 2^`exponent`.
pub(super) fn constant(integer: &Integer, exponent: i64) -> Constant {
    let exact = Dyadic { real: integer.clone(), imaginary: Integer::default(), exponent };
    let high = exact.to_complex();
    [high.re, exact.sub(&Dyadic::of_scaled(high, 0)).to_complex().re]
}

#[derive(Clone, Copy)]
#[repr(C, align(32))]
pub(super) struct Doubles<const W: usize>(pub(super) [f64; W]);

/// Some of the lanes: those whose word has all bits set.
#[derive(Clone, Copy)]
pub(super) struct Mask<const W: usize>([i64; W]);

impl<const W: usize> Mask<W> {
    pub(super) const NONE: Self = Self([0; W]);

    pub(super) fn include(&mut self, lane: usize) {
        self.0[lane] = -1;
    }

    /// The same, but the compiler cannot see that it is a mask. It would store under it, which on some processors takes
    /// ten times as long as to blend and to store.
    #[inline(always)]
    pub(super) fn opaque(self) -> Self {
        std::hint::black_box(self)
    }

    #[inline(always)]
    pub(super) fn is_empty(self) -> bool {
        self.0.iter().fold(0, |all, word| all | word) >= 0
    }
}

/// A real number in each of `W` lanes.
pub(super) trait Real<const W: usize>:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Neg<Output = Self>
{
    /// The work of an operation, beside one in doubles.
    const COST: f64;

    fn of(doubles: Doubles<W>) -> Self;
    fn constant(constant: Constant) -> Self;
    fn rounded(self) -> Doubles<W>;
    /// What that leaves.
    fn rest(self) -> Doubles<W>;
    /// `self`·`factor` + `summand`.
    fn mul_add(self, factor: Self, summand: Self) -> Self;
    fn inverse(self) -> Self;
    /// With the values of the `other` in the lanes of the `mask`.
    fn replaced(self, mask: Mask<W>, other: Self) -> Self;

    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self::of(Doubles([value; W]))
    }
}

macro_rules! lane_by_lane {
    ($name:ident, $method:ident, $operator:tt) => {
        impl<const W: usize> $name for Doubles<W> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(each!(lane => self.0[lane] $operator other.0[lane]))
            }
        }
    };
}
lane_by_lane!(Add, add, +);
lane_by_lane!(Sub, sub, -);
lane_by_lane!(Mul, mul, *);

impl<const W: usize> Neg for Doubles<W> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self(each!(lane => -self.0[lane]))
    }
}

impl<const W: usize> Real<W> for Doubles<W> {
    const COST: f64 = 1.0;

    #[inline(always)]
    fn of(doubles: Self) -> Self {
        doubles
    }

    #[inline(always)]
    fn constant([high, _]: Constant) -> Self {
        Self([high; W])
    }

    #[inline(always)]
    fn rounded(self) -> Self {
        self
    }

    fn rest(self) -> Self {
        Self([0.0; W])
    }

    /// Without an instruction for it, a single rounding would take a call.
    #[inline(always)]
    fn mul_add(self, factor: Self, summand: Self) -> Self {
        let has_the_instruction = W > PORTABLE_WIDTH || cfg!(target_arch = "aarch64");
        if has_the_instruction { self.fused(factor, summand) } else { self * factor + summand }
    }

    #[inline(always)]
    fn inverse(self) -> Self {
        Self(each!(lane => 1.0 / self.0[lane]))
    }

    #[inline(always)]
    fn replaced(self, mask: Mask<W>, other: Self) -> Self {
        let blend = |own: u64, other: u64, mask: i64| f64::from_bits(own ^ ((own ^ other) & mask as u64));
        Self(each!(lane => blend(self.0[lane].to_bits(), other.0[lane].to_bits(), mask.0[lane])))
    }
}

impl<const W: usize> Doubles<W> {
    /// `self`·`factor` + `summand`, with one rounding.
    #[inline(always)]
    fn fused(self, factor: Self, summand: Self) -> Self {
        Self(each!(lane => self.0[lane].mul_add(factor.0[lane], summand.0[lane])))
    }

    #[inline(always)]
    pub(super) fn abs(self) -> Self {
        Self(each!(lane => self.0[lane].abs()))
    }

    /// It is the `other` where one of them is not a number.
    #[inline(always)]
    pub(super) fn max(self, other: Self) -> Self {
        Self(each!(lane => if self.0[lane] > other.0[lane] { self.0[lane] } else { other.0[lane] }))
    }

    #[inline(always)]
    pub(super) fn exceeds(self, other: Self) -> Mask<W> {
        Mask(each!(lane => -i64::from(self.0[lane] > other.0[lane])))
    }

    #[inline(always)]
    pub(super) fn equals(self, other: Self) -> Mask<W> {
        Mask(each!(lane => -i64::from(self.0[lane] == other.0[lane])))
    }

    /// e^−x, for x ≥ 0.
    #[inline(always)]
    pub(super) fn decay(self) -> Decay<W> {
        /// A smaller power counts as this one, so that no product with it is subnormal and slow.
        const LEAST_EXPONENT: f64 = -350.0;
        /// Adding this rounds to an integer, which then stands in the low bits.
        const ROUNDER: f64 = (3u64 << 51) as f64;
        /// Taylor's series of (e^r − 1)/r, from the highest term.
        const SERIES: [f64; 8] =
            [1.0 / 40320.0, 1.0 / 5040.0, 1.0 / 720.0, 1.0 / 120.0, 1.0 / 24.0, 1.0 / 6.0, 0.5, 1.0];

        let exponent = (-self).max(Self::splat(LEAST_EXPONENT));
        let shifted = exponent.mul_add(Self::splat(LOG2_E), Self::splat(ROUNDER));
        let rest = (shifted - Self::splat(ROUNDER)).mul_add(Self::splat(-LN_2), exponent);
        let mut series = Self::splat(SERIES[0]);
        for &coefficient in &SERIES[1..] {
            series = series.mul_add(rest, Self::splat(coefficient));
        }
        let power = Self(each!(lane => double::power_of_two(shifted.0[lane].to_bits() as i64)));
        Decay { power, excess: power * series * rest }
    }
}

/// An exponential, as a power of two and the excess over it. The excess has nine digits, however small it is. That is
/// enough, since a homotopy needs only be smooth, and exact at its end.
#[derive(Clone, Copy)]
pub(super) struct Decay<const W: usize> {
    power: Doubles<W>,
    excess: Doubles<W>,
}

impl<const W: usize> Decay<W> {
    #[inline(always)]
    pub(super) fn value<R: Real<W>>(self) -> R {
        R::of(self.power) + R::of(self.excess)
    }

    /// One minus the value.
    #[inline(always)]
    pub(super) fn complement<R: Real<W>>(self) -> R {
        R::splat(1.0) - R::of(self.power) - R::of(self.excess)
    }
}

/// The sum of two doubles: Dekker, "A floating-point technique for extending the available precision".
#[derive(Clone, Copy)]
pub(super) struct DoubleDoubles<const W: usize> {
    high: Doubles<W>,
    low: Doubles<W>,
}

impl<const W: usize> DoubleDoubles<W> {
    /// The second summand is the smaller.
    #[inline(always)]
    fn of_sum(large: Doubles<W>, small: Doubles<W>) -> Self {
        let high = large + small;
        Self { high, low: small - (high - large) }
    }

    /// Its low part may overlap the high one by a few bits.
    #[inline(always)]
    fn loose_product(self, other: Self) -> Self {
        let high = self.high * other.high;
        let rounding = self.high.fused(other.high, -high);
        Self { high, low: self.low.mul_add(other.high, self.high.mul_add(other.low, rounding)) }
    }
}

impl<const W: usize> Add for DoubleDoubles<W> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let sum = self.high + other.high;
        let other_part = sum - self.high;
        let rounding = (self.high - (sum - other_part)) + (other.high - other_part);
        Self::of_sum(sum, rounding + (self.low + other.low))
    }
}

impl<const W: usize> Sub for DoubleDoubles<W> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl<const W: usize> Mul for DoubleDoubles<W> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let Self { high, low } = self.loose_product(other);
        Self::of_sum(high, low)
    }
}

impl<const W: usize> Neg for DoubleDoubles<W> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low }
    }
}

impl<const W: usize> Real<W> for DoubleDoubles<W> {
    const COST: f64 = 8.0;

    #[inline(always)]
    fn of(high: Doubles<W>) -> Self {
        Self { high, low: Doubles([0.0; W]) }
    }

    #[inline(always)]
    fn constant([high, low]: Constant) -> Self {
        Self { high: Doubles([high; W]), low: Doubles([low; W]) }
    }

    #[inline(always)]
    fn rounded(self) -> Doubles<W> {
        self.high
    }

    fn rest(self) -> Doubles<W> {
        self.low
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, summand: Self) -> Self {
        self.loose_product(factor) + summand
    }

    /// One of Newton's steps from the inverse in doubles.
    #[inline(always)]
    fn inverse(self) -> Self {
        let rough = self.high.inverse();
        let shortfall = (-self).mul_add(Self::of(rough), Self::splat(1.0));
        Self::of_sum(rough, rough * shortfall.high)
    }

    #[inline(always)]
    fn replaced(self, mask: Mask<W>, other: Self) -> Self {
        Self { high: self.high.replaced(mask, other.high), low: self.low.replaced(mask, other.low) }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Complex<R, const W: usize> {
    pub(super) re: R,
    pub(super) im: R,
}

/// In doubles, whatever the precision of the paths.
pub(super) type Rough<const W: usize> = Complex<Doubles<W>, W>;

/// A complex number as the nearest double, and what that leaves.
pub(super) type Pair = [Complex64; 2];

pub(super) fn exact_sum([high, low]: Pair) -> Dyadic {
    let high = Dyadic::of_scaled(high, 0);
    if low == Complex64::ZERO { high } else { high.add(&Dyadic::of_scaled(low, 0)) }
}

impl<R: Real<W>, const W: usize> Complex<R, W> {
    #[inline(always)]
    pub(super) fn zero() -> Self {
        Self::real(R::splat(0.0))
    }

    #[inline(always)]
    pub(super) fn real(re: R) -> Self {
        Self { re, im: R::splat(0.0) }
    }

    #[inline(always)]
    pub(super) fn splat(value: Complex64) -> Self {
        Self { re: R::splat(value.re), im: R::splat(value.im) }
    }

    #[inline(always)]
    pub(super) fn of(rough: Rough<W>) -> Self {
        Self { re: R::of(rough.re), im: R::of(rough.im) }
    }

    #[inline(always)]
    pub(super) fn rounded(self) -> Rough<W> {
        Complex { re: self.re.rounded(), im: self.im.rounded() }
    }

    pub(super) fn lane(self, lane: usize) -> Pair {
        [R::rounded, R::rest].map(|part| Complex64::new(part(self.re).0[lane], part(self.im).0[lane]))
    }

    /// |re| + |im|.
    #[inline(always)]
    pub(super) fn size(self) -> Doubles<W> {
        self.re.rounded().abs() + self.im.rounded().abs()
    }

    #[inline(always)]
    pub(super) fn scaled(self, factor: R) -> Self {
        Self { re: self.re * factor, im: self.im * factor }
    }

    /// `self`·`factor` + `summand`.
    #[inline(always)]
    pub(super) fn scale_add(self, factor: R, summand: Self) -> Self {
        Self { re: self.re.mul_add(factor, summand.re), im: self.im.mul_add(factor, summand.im) }
    }

    /// `self`·`factor` + `summand`.
    #[inline(always)]
    pub(super) fn mul_add(self, factor: Self, summand: Self) -> Self {
        Self {
            re: (-self.im).mul_add(factor.im, self.re.mul_add(factor.re, summand.re)),
            im: self.im.mul_add(factor.re, self.re.mul_add(factor.im, summand.im)),
        }
    }

    #[inline(always)]
    pub(super) fn inverse(self) -> Self {
        let norm = self.re.mul_add(self.re, self.im * self.im);
        Self { re: self.re, im: -self.im }.scaled(norm.inverse())
    }

    /// With the values of the `other` in the lanes of the `mask`.
    #[inline(always)]
    pub(super) fn replaced(self, mask: Mask<W>, other: Self) -> Self {
        Self { re: self.re.replaced(mask, other.re), im: self.im.replaced(mask, other.im) }
    }
}

impl<R: Real<W>, const W: usize> Add for Complex<R, W> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl<R: Real<W>, const W: usize> Sub for Complex<R, W> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}

impl<R: Real<W>, const W: usize> Mul for Complex<R, W> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self {
            re: (-self.im).mul_add(other.im, self.re * other.re),
            im: self.im.mul_add(other.re, self.re * other.im),
        }
    }
}

impl<R: Real<W>, const W: usize> Neg for Complex<R, W> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { re: -self.re, im: -self.im }
    }
}
