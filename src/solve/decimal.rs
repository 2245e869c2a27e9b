//! Numbers rounded for printing.

use std::fmt;

use crate::algebra::{Dyadic, Integer, Rational};

/// A number is first rounded to so many more digits. Then one that lies exactly between two decimals, or
/// is exactly a power of ten, is treated alike whichever side its approximation fell on.
const GUARD_DIGITS: i64 = 6;

/// More than the rounding error of a logarithm, so that the place of a leading digit is never guessed too high.
const LOGARITHM_SLACK: f64 = 1e-6;

/// A longer integer, or a number with more zeros after its point, is easier to read with an exponent.
const LONGEST_PLAIN_INTEGER: i64 = 15;
const MOST_LEADING_ZEROS: i64 = 4;

/// A number rounded to a decimal. It prints as JSON and Macaulay2 read it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decimal {
    digits: Integer,
    exponent: i64,
}

/// 1 for a negative exponent.
fn power_of_ten(exponent: i64) -> Integer {
    Integer::from(10).pow(exponent.max(0) as u64)
}

/// The integer nearest to a fraction with a positive denominator; of two, the larger.
fn nearest(above: &Integer, below: &Integer) -> Integer {
    (above.shifted(1) + below).div_floor(&below.shifted(1))
}

impl Decimal {
    /// The relative accuracy that a number needs for so many digits.
    pub(crate) fn bits_for(digits: u32) -> u64 {
        let guarded = u64::from(digits) + GUARD_DIGITS as u64 + 1;
        // Ten bits hold three digits.
        guarded * 10 / 3
    }

    /// The real and the imaginary part, both rounded at the last of so many digits of the larger.
    pub(super) fn parts_of(number: &Dyadic, digits: u32) -> [Self; 2] {
        let parts = [&number.real, &number.imaginary];
        let size = number.real.log2().max(number.imaginary.log2()) + number.exponent as f64;
        // The place of the leading digit, or for want of precision the one below.
        let leading = if number.is_zero() {
            0
        } else {
            (size * std::f64::consts::LOG10_2 - LOGARITHM_SLACK).floor() as i64
        };
        let mut last = leading + 1 - i64::from(digits);

        let guarded = parts.map(|part| {
            let above = part.shifted(number.exponent.max(0)) * power_of_ten(GUARD_DIGITS - last);
            nearest(&above, &power_of_ten(last - GUARD_DIGITS).shifted((-number.exponent).max(0)))
        });
        let mut excess = GUARD_DIGITS;
        if guarded.iter().any(|part| part.abs() >= power_of_ten(i64::from(digits) + GUARD_DIGITS)) {
            excess += 1;
            last += 1;
        }
        guarded.map(|part| Self::new(nearest(&part, &power_of_ten(excess)), last))
    }

    /// Rounded to so many significant digits.
    pub(crate) fn of_rational(value: &Rational, digits: u32) -> Self {
        let [above, below] = [value.numerator(), value.denominator()].map(|own| Dyadic::from(own.clone()));
        let exponent = value.numerator().bits() as i64
            - value.denominator().bits() as i64
            - Self::bits_for(digits) as i64
            - 2;
        let [real, _] = Self::parts_of(&above.over(&below, exponent), digits);
        real
    }

    /// The real and the imaginary part, rounded again as [`parts_of`](Self::parts_of) would.
    pub(super) fn shortened(parts: &[Self; 2], digits: u32) -> [Self; 2] {
        let nonzero = parts.iter().filter(|part| !part.digits.is_zero());
        let length = nonzero.map(|part| part.digits.abs().to_string().len() as i64 + part.exponent).max();
        let last = length.unwrap_or(0) - i64::from(digits);
        parts.each_ref().map(|part| match last - part.exponent {
            ..=0 => part.clone(),
            dropped => Self::new(nearest(&part.digits, &power_of_ten(dropped)), last),
        })
    }

    fn new(mut digits: Integer, mut exponent: i64) -> Self {
        if digits.is_zero() {
            return Self { digits, exponent: 0 };
        }
        while digits.residue(10) == 0 {
            digits = digits.div_floor(&10.into());
            exponent += 1;
        }
        Self { digits, exponent }
    }

    /// Its digits, and the power of ten that they are multiplied by.
    pub(crate) fn parts(&self) -> (&Integer, i64) {
        (&self.digits, self.exponent)
    }

    pub(crate) fn to_rational(&self) -> Rational {
        Rational::new(&self.digits * &power_of_ten(self.exponent), power_of_ten(-self.exponent))
            .unwrap_or_default()
    }

    /// The nearest `f64`.
    pub fn to_f64(&self) -> f64 {
        self.to_string().parse().unwrap_or(f64::NAN)
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.digits.signum() < 0 { "-" } else { "" };
        let digits = self.digits.abs().to_string();
        // The point stands after so many of the digits.
        let point = digits.len() as i64 + self.exponent;

        if self.exponent >= 0 && point <= LONGEST_PLAIN_INTEGER {
            write!(f, "{sign}{digits}{}", "0".repeat(self.exponent as usize))
        } else if self.exponent < 0 && point > 0 {
            let (whole, fraction) = digits.split_at(point as usize);
            write!(f, "{sign}{whole}.{fraction}")
        } else if self.exponent < 0 && -point <= MOST_LEADING_ZEROS {
            write!(f, "{sign}0.{}{digits}", "0".repeat(-point as usize))
        } else {
            let (first, rest) = digits.split_at(1);
            let separator = if rest.is_empty() { "" } else { "." };
            write!(f, "{sign}{first}{separator}{rest}e{}", point - 1)
        }
    }
}
