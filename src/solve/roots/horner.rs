//! A polynomial with long coefficients at a short complex point, to a given absolute error.
//!
//! It is Horner's rule in fixed point. An error in the step that adds the coefficient of T^k is later
//! multiplied by z^k, so that step rounds to the allowed error over |z|^k, or a little finer. The point
//! stays short however many digits cancel, which makes a step linear in the precision.

use crate::algebra::{Dyadic, Integer};

/// The bits of a digit. Sums of products of two fit in 128 bits, and any digit of a coefficient lies
/// within eight of its bytes.
const DIGIT_BITS: i64 = 56;

/// For a point with more digits than this, FLINT's multiplication repays the calls to it.
const LONGEST_SHORT_POINT: usize = 8;

/// Far more than the relative error of a logarithm in doubles.
const LOGARITHM_ERROR: f64 = 1e-12;

/// The digits of a real and an imaginary part, from the lowest up. They may be negative.
type Digits = Vec<[i64; 2]>;

/// A polynomial, from the constant term up.
pub(super) struct Horner<'a> {
    coefficients: &'a [Integer],
    magnitudes: Vec<Magnitude>,
}

/// An integer as its sign and its bytes, with eight zeros on each side.
struct Magnitude {
    sign: i64,
    bits: i64,
    bytes: Vec<u8>,
}

impl Magnitude {
    fn new(value: &Integer) -> Self {
        let words = [0].into_iter().chain(value.words()).chain([0]);
        Self {
            sign: value.signum(),
            bits: value.bits() as i64,
            bytes: words.flat_map(u64::to_le_bytes).collect(),
        }
    }

    /// The digit whose lowest bit has this weight, with the sign of the number.
    #[inline]
    fn digit(&self, lowest_bit: i64) -> i64 {
        let place = lowest_bit.wrapping_add(64) as usize;
        let word =
            self.bytes.get(place / 8..).and_then(<[u8]>::first_chunk).map_or(0, |b| u64::from_le_bytes(*b));
        (((word >> (place % 8)) & ((1 << DIGIT_BITS) - 1)) as i64).wrapping_mul(self.sign)
    }
}

impl<'a> Horner<'a> {
    pub(super) fn new(coefficients: &'a [Integer]) -> Self {
        Self { coefficients, magnitudes: coefficients.iter().map(Magnitude::new).collect() }
    }

    /// The value at z, with an error below 2^`error`.
    pub(super) fn at(&self, z: &Dyadic, error: i64) -> Dyadic {
        let length = self.coefficients.len();
        if z.is_zero() || length < 2 {
            return Dyadic {
                real: self.coefficients.first().cloned().unwrap_or_default(),
                ..Dyadic::default()
            };
        }
        // Each step is off by less than four units.
        let finest = error - i64::from((4 * length).next_power_of_two().ilog2());
        let size = z.log2() + LOGARITHM_ERROR * (1.0 + z.log2().abs());
        let unit = |k: usize| finest - ((k as f64 * size) as i64 + 1);

        let [real, imaginary] = [&z.real, &z.imaginary].map(Magnitude::new);
        let places = (0..real.bits.max(imaginary.bits)).step_by(DIGIT_BITS as usize);
        let point: Digits = places.map(|bit| [real.digit(bit), imaginary.digit(bit)]).collect();
        match point[..] {
            [a] => self.in_digits([a], z.exponent, unit),
            [a, b] => self.in_digits([a, b], z.exponent, unit),
            [a, b, c] => self.in_digits([a, b, c], z.exponent, unit),
            _ if point.len() <= LONGEST_SHORT_POINT => self.in_digits(&point[..], z.exponent, unit),
            _ => self.in_integers(z, unit),
        }
    }

    fn in_integers(&self, z: &Dyadic, unit: impl Fn(usize) -> i64) -> Dyadic {
        let mut sum = Dyadic::default();
        for (k, coefficient) in self.coefficients.iter().enumerate().rev() {
            sum = sum.mul(z).rounded(unit(k));
            sum.real = sum.real + coefficient.shifted(-unit(k));
        }
        sum
    }

    /// Only whole digits are dropped, so that nothing is shifted but the coefficients as they are read.
    fn in_digits(
        &self,
        point: impl AsRef<[[i64; 2]]>,
        point_exponent: i64,
        unit: impl Fn(usize) -> i64,
    ) -> Dyadic {
        let point = point.as_ref();
        let mut sum = Digits::new();
        let mut next = Digits::new();
        let mut exponent = unit(self.magnitudes.len() - 1) - point_exponent;
        for (k, coefficient) in self.magnitudes.iter().enumerate().rev() {
            exponent += point_exponent;
            if exponent > unit(k) {
                let missing = (exponent - unit(k) - 1) / DIGIT_BITS + 1;
                sum.splice(..0, (0..missing).map(|_| [0, 0]));
                exponent -= missing * DIGIT_BITS;
            }
            let dropped = (unit(k) - exponent) / DIGIT_BITS;
            exponent += dropped * DIGIT_BITS;
            step(&mut next, &mut sum, point, dropped as usize, coefficient, exponent);
            std::mem::swap(&mut sum, &mut next);
        }
        let part = |index: usize| {
            sum.iter().rev().fold(Integer::default(), |high, digit| {
                high.shifted(DIGIT_BITS) + Integer::from(digit[index])
            })
        };
        Dyadic { real: part(0), imaginary: part(1), exponent }
    }
}

/// Sets `out` to `sum`·`point` without its lowest digits, plus the coefficient in units of 2^`exponent`.
#[inline(always)]
fn step(
    out: &mut Digits,
    sum: &mut Digits,
    point: &[[i64; 2]],
    dropped: usize,
    coefficient: &Magnitude,
    exponent: i64,
) {
    let coefficient_digits = ((coefficient.bits - exponent) / DIGIT_BITS + 1).max(0) as usize;
    let length = (sum.len() + point.len()).saturating_sub(dropped).max(coefficient_digits) + 1;
    // With zeros on both sides, each digit of the product comes from one window.
    sum.splice(..0, std::iter::repeat_n([0, 0], point.len() - 1));
    sum.resize(dropped + length + point.len() - 1, [0, 0]);
    out.resize(length, [0, 0]);

    let add_window = |total: &mut [i128; 2], window: &[[i64; 2]]| {
        for (&[a, b], &[x, y]) in window.iter().rev().zip(point) {
            let product = |u: i64, v: i64| i128::from(u).wrapping_mul(v.into());
            total[0] = total[0].wrapping_add(product(a, x)).wrapping_sub(product(b, y));
            total[1] = total[1].wrapping_add(product(a, y)).wrapping_add(product(b, x));
        }
    };
    // Of the dropped digits, all but the highest two carry less than a thousandth of a unit.
    let mut total = [0i128; 2];
    for window in sum[dropped.saturating_sub(2)..dropped + point.len() - 1].windows(point.len()) {
        add_window(&mut total, window);
        total = total.map(|part| part >> DIGIT_BITS);
    }
    let mut lowest_bit = exponent;
    for (digit, window) in out.iter_mut().zip(sum[dropped..].windows(point.len())) {
        total[0] = total[0].wrapping_add(coefficient.digit(lowest_bit).into());
        add_window(&mut total, window);
        // A digit is taken with its sign, so that a number of either sign ends in zeros.
        *digit = total.map(|part| (part as i64) << (64 - DIGIT_BITS) >> (64 - DIGIT_BITS));
        total = [0, 1].map(|part| total[part].wrapping_sub(digit[part].into()) >> DIGIT_BITS);
        lowest_bit = lowest_bit.wrapping_add(DIGIT_BITS);
    }
    while out.pop_if(|digit| *digit == [0, 0]).is_some() {}
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_within_their_error_of_the_exact_ones() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut integer = |largest_words: usize| {
            let words = random.usize(..=largest_words);
            let long = (0..words)
                .fold(Integer::default(), |high, _| high.shifted(64) + Integer::from(random.i64(..)));
            long.shifted(-random.i64(..64).rem_euclid(64))
        };
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..3000 {
            let coefficients: Vec<Integer> = (0..random.usize(..30)).map(|_| integer(6)).collect();
            let words = [1, 1, 2, 3, 10][random.usize(..5)];
            let z = Dyadic {
                real: integer(words),
                imaginary: integer(words),
                exponent: random.i64(-64 * words as i64 - 70..9),
            };
            let constant = |c: &Integer| Dyadic { real: -c, ..Dyadic::default() };
            let exact =
                coefficients.iter().rev().fold(Dyadic::default(), |sum, c| sum.mul(&z).sub(&constant(c)));
            let error = random.i64(-600..600);
            assert!(Horner::new(&coefficients).at(&z, error).sub(&exact).log2() < error as f64);
        }
    }
}
