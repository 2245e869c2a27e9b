//! Numbers rounded for printing.

use std::fmt;

use crate::algebra::{Integer, Rational};

/// A number rounded to a decimal. It prints as JSON and Macaulay2 read it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decimal {
    digits: Integer,
    exponent: i64,
}

impl Decimal {
    /// The nearest multiple of 10^`exponent`.
    pub(super) fn new(value: &Rational, mut exponent: i64) -> Self {
        let power = Rational::from(10).pow(exponent.unsigned_abs());
        let scaled =
            if exponent < 0 { value * &power } else { value.checked_div(&power).unwrap_or_default() };
        let (ten, twice) = (Integer::from(10), scaled.denominator() + scaled.denominator());
        let mut digits = (scaled.numerator() + scaled.numerator() + scaled.denominator()).div_floor(&twice);
        while !digits.is_zero() && digits.modulo(&ten).is_zero() {
            (digits, exponent) = (digits.div_floor(&ten), exponent + 1);
        }
        Self { exponent: if digits.is_zero() { 0 } else { exponent }, digits }
    }

    /// The nearest `f64`.
    pub fn to_f64(&self) -> f64 {
        self.to_string().parse().unwrap_or(f64::NAN)
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sign, digits) = (if self.digits.signum() < 0 { "-" } else { "" }, self.digits.abs().to_string());
        match (self.exponent, digits.len() as i64 + self.exponent) {
            (0.., ..=15) => write!(f, "{sign}{digits}{}", "0".repeat(self.exponent as usize)),
            (..0, point @ 1..) => {
                write!(f, "{sign}{}.{}", &digits[..point as usize], &digits[point as usize..])
            }
            (..0, point @ -4..) => write!(f, "{sign}0.{}{digits}", "0".repeat(-point as usize)),
            (_, point) => write!(
                f,
                "{sign}{}{}{}e{}",
                &digits[..1],
                if digits.len() > 1 { "." } else { "" },
                &digits[1..],
                point - 1
            ),
        }
    }
}
