//! Arithmetic on the values of an input, refused before it would go beyond the limits.

use itertools::Itertools;

use crate::algebra::{Fraction, Polynomial, Size, check_gcd};
use crate::error::{Error, Limit, Result};
use crate::run::Limits;

pub(super) fn division_by_zero() -> Error {
    Error::invalid("division by zero")
}

pub(super) fn multiply(a: &Fraction, b: &Fraction, limits: &Limits) -> Result<Fraction> {
    check_product(a.numerator(), b.numerator(), limits)?;
    check_product(a.denominator(), b.denominator(), limits)?;
    if a.denominator().is_constant() && b.denominator().is_constant() {
        return Ok(a.mul(b));
    }
    Fraction::checked(a.numerator().mul(b.numerator()), a.denominator().mul(b.denominator()), limits)
}

pub(super) fn add(a: &Fraction, b: &Fraction, limits: &Limits) -> Result<Fraction> {
    if a.denominator() != b.denominator() {
        for (left, right) in [(a.numerator(), b), (b.numerator(), a), (a.denominator(), b)] {
            check_product(left, right.denominator(), limits)?;
        }
    }
    check_gcd([a.denominator(), b.denominator()], limits)?;
    for (above, below) in [a, b].into_iter().cartesian_product([a, b]) {
        check_gcd([above.numerator(), below.denominator()], limits)?;
    }
    Ok(a.add(b))
}

pub(super) fn check_exponent(size: f64, limits: &Limits) -> Result<()> {
    limits.check(Limit::Exponent, size)?;
    if size > (Polynomial::LARGEST_EXPONENT / 2) as f64 {
        return Err(Error::too_large("an exponent is beyond 30 bits"));
    }
    Ok(())
}

pub(super) fn check_size(size: Size, limits: &Limits) -> Result<()> {
    check_exponent(size.degree(), limits)?;
    limits.check(Limit::Expansion, size.bytes())
}

pub(super) fn check_product(a: &Polynomial, b: &Polynomial, limits: &Limits) -> Result<()> {
    check_size(Size::of(a).times(&Size::of(b)), limits)
}
