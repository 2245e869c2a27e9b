//! Rational numbers of any size.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use flint3_sys::*;

use super::Integer;
use crate::error::Error;

/// A rational number in lowest terms.
///
/// ```
/// use rescomplex::Rational;
/// assert_eq!("-0.25".parse::<Rational>()?, "-1/4".parse()?);
/// # Ok::<(), rescomplex::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
#[repr(C)] // the layout of FLINT's fmpq
pub struct Rational {
    numerator: Integer,
    denominator: Integer,
}

/// The largest power of ten that a decimal may carry: a few characters then take under half a megabyte.
const LARGEST_DECIMAL_EXPONENT: u64 = 1_000_000;

impl Rational {
    /// The quotient of two integers, or `None` if `denominator` is zero.
    pub fn new(numerator: Integer, denominator: Integer) -> Option<Self> {
        (!denominator.is_zero()).then(|| {
            let mut quotient = Self { numerator, denominator };
            // SAFETY: two initialised integers laid out as an fmpq, the second not zero.
            unsafe { fmpq_canonicalise((&raw mut quotient).cast()) };
            quotient
        })
    }

    fn raw(&self) -> *const fmpq {
        (&raw const *self).cast()
    }

    fn binary(
        &self,
        other: &Self,
        operation: unsafe extern "C" fn(*mut fmpq, *const fmpq, *const fmpq),
    ) -> Self {
        let mut result = Self::default();
        // SAFETY: three rationals in lowest terms; the caller that divides has checked the divisor.
        unsafe { operation((&raw mut result).cast(), self.raw(), other.raw()) };
        result
    }

    /// The numerator, which carries the sign.
    pub fn numerator(&self) -> &Integer {
        &self.numerator
    }

    /// The denominator, which is positive.
    pub fn denominator(&self) -> &Integer {
        &self.denominator
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// The quotient, or `None` if `divisor` is zero.
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        (!divisor.is_zero()).then(|| self.binary(divisor, fmpq_div))
    }

    /// This to the power `exponent`.
    pub fn pow(&self, exponent: u64) -> Self {
        Self { numerator: self.numerator.pow(exponent), denominator: self.denominator.pow(exponent) }
    }

    /// The nearest `f64` up to one unit in the last place; infinite if there is none.
    pub fn to_f64(&self) -> f64 {
        if self.numerator.bits().max(self.denominator.bits()) <= f64::MANTISSA_DIGITS.into() {
            let exact = |value: &Integer| value.to_i64().unwrap_or_default() as f64;
            return exact(&self.numerator) / exact(&self.denominator);
        }
        if self.numerator.log2() - self.denominator.log2() >= f64::MAX_EXP.into() {
            return f64::INFINITY * self.numerator.signum() as f64;
        }
        // SAFETY: a rational in lowest terms.
        unsafe { fmpq_get_d(self.raw()) }
    }

    /// The image in `0..modulus`, or `None` if the modulus is not positive and prime to the denominator.
    pub fn residue(&self, modulus: &Integer) -> Option<Integer> {
        if modulus.signum() <= 0 {
            return None;
        }
        Some((self.denominator.inverse_modulo(modulus)? * &self.numerator).modulo(modulus))
    }

    /// The fraction with this residue in `0..modulus` whose numerator and denominator are within the bounds.
    /// Twice their product must be below the modulus, so that there is at most one.
    pub(crate) fn from_residue(
        residue: &Integer,
        modulus: &Integer,
        above: &Integer,
        below: &Integer,
    ) -> Option<Self> {
        assert!(residue.signum() >= 0 && residue < modulus && above.signum() > 0 && below.signum() > 0);
        let mut fraction = Self::default();
        // SAFETY: initialised numbers in the ranges that were just checked.
        let found = unsafe {
            fmpq_reconstruct_fmpz_2((&raw mut fraction).cast(), &residue.0, &modulus.0, &above.0, &below.0)
        };
        (found != 0).then_some(fraction)
    }

    /// Numerators over the least common denominator, and that denominator.
    pub(crate) fn common_denominator<'a>(
        values: impl IntoIterator<Item = &'a Self> + Clone,
    ) -> (Vec<Integer>, Integer) {
        let common =
            values.clone().into_iter().fold(Integer::from(1), |common, value| common.lcm(&value.denominator));
        let numerators =
            values.into_iter().map(|value| common.div_floor(&value.denominator) * &value.numerator).collect();
        (numerators, common)
    }

    fn from_decimal(text: &str) -> Result<Self, Error> {
        if let Ok(integer) = text.parse::<i64>() {
            return Ok(integer.into());
        }
        let malformed = || Error::invalid(format!("`{text}` is not a number"));
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        if decimals.starts_with(['-', '+']) {
            return Err(malformed());
        }
        let digits = Self::from(format!("{whole}{decimals}").parse::<Integer>().map_err(|_| malformed())?);
        let exponent = exponent.parse::<Integer>().map_err(|_| malformed())?;
        let Some(exponent) = exponent.to_i64().filter(|size| size.unsigned_abs() <= LARGEST_DECIMAL_EXPONENT)
        else {
            let message = format!("the power of ten in `{text}` is beyond {LARGEST_DECIMAL_EXPONENT}");
            return Err(Error::too_large(message));
        };
        let exponent = exponent - decimals.len() as i64;
        let power = Self::from(10).pow(exponent.unsigned_abs());
        Ok(digits.binary(&power, if exponent < 0 { fmpq_div } else { fmpq_mul }))
    }
}

operator!(Rational, Add, add, |a, b| a.binary(b, fmpq_add));
operator!(Rational, Sub, sub, |a, b| a.binary(b, fmpq_sub));
operator!(Rational, Mul, mul, |a, b| a.binary(b, fmpq_mul));

impl std::ops::Neg for Rational {
    type Output = Rational;
    fn neg(self) -> Rational {
        Self { numerator: -self.numerator, denominator: self.denominator }
    }
}

impl Default for Rational {
    fn default() -> Self {
        0.into()
    }
}

impl<T: Into<Integer>> From<T> for Rational {
    fn from(value: T) -> Self {
        Self { numerator: value.into(), denominator: 1.into() }
    }
}

/// Reads an integer, a decimal such as `-1.5e-3` (exactly), or a quotient of two of them.
impl FromStr for Rational {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let Some((numerator, denominator)) = text.split_once('/') else {
            return Self::from_decimal(text.trim());
        };
        let numerator = Self::from_decimal(numerator.trim())?;
        let denominator = Self::from_decimal(denominator.trim())?;
        numerator
            .checked_div(&denominator)
            .ok_or_else(|| Error::invalid(format!("division by zero in `{text}`")))
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.denominator.is_one() {
            self.numerator.fmt(f)
        } else {
            write!(f, "{}/{}", self.numerator, self.denominator)
        }
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        // SAFETY: two rationals in lowest terms.
        unsafe { fmpq_cmp(self.raw(), other.raw()) }.cmp(&0)
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
