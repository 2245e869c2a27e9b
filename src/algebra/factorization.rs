//! Products of powers of irreducible polynomials.

use std::sync::Arc;

use super::{Fraction, Polynomial, Rational, Ring};
use crate::error::Result;
use crate::run::Limits;

/// A constant times powers of distinct irreducible polynomials. Exponents are negative for the
/// factors of a denominator. It prints as `-3/2*a*(a + b)^2/(b - 1)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factorization {
    ring: Arc<Ring>,
    constant: Rational,
    factors: Vec<(Polynomial, i64)>,
}

impl Factorization {
    /// Factors the product of `powers`, without expanding it. Bases with a negative exponent
    /// must not be zero.
    pub(crate) fn of_product<'a>(
        ring: &Arc<Ring>,
        powers: impl IntoIterator<Item = (&'a Polynomial, i64)>,
        limits: &Limits,
    ) -> Result<Self> {
        let mut parts = Vec::new();
        for (base, exponent) in powers {
            let (unit, irreducibles) = base.factor(limits)?;
            let factors = irreducibles.into_iter().map(|(factor, times)| (factor, times as i64)).collect();
            parts.push((Self { ring: ring.clone(), constant: unit.into(), factors }, exponent));
        }
        Ok(Self::product(ring, parts.iter().map(|(part, exponent)| (part, *exponent))))
    }

    /// The `factors` must be irreducible and in their normal form, but need not be distinct or in order.
    pub(crate) fn new(ring: &Arc<Ring>, constant: Rational, factors: Vec<(Polynomial, i64)>) -> Self {
        Self::product(ring, [(&Self { ring: ring.clone(), constant, factors }, 1)])
    }

    /// The same product, with the constant as two more powers.
    pub(crate) fn into_powers(self) -> Vec<(Polynomial, i64)> {
        let mut powers = self.factors;
        powers.push((Polynomial::constant(&self.ring, self.constant.numerator().clone()), 1));
        powers.push((Polynomial::constant(&self.ring, self.constant.denominator().clone()), -1));
        powers
    }

    /// The product of powers of factorisations. Those with a negative exponent must not be zero.
    pub(crate) fn product<'a>(ring: &Arc<Ring>, powers: impl IntoIterator<Item = (&'a Self, i64)>) -> Self {
        let mut constant = Fraction::constant(ring, 1);
        let mut factors: Vec<(Polynomial, i64)> = Vec::new();
        for (base, exponent) in powers {
            let unit = Fraction::from_rational(ring, &base.constant).and_then(|unit| unit.pow(exponent));
            constant = constant.mul(&unit.expect("a nonzero denominator"));
            for (factor, times) in &base.factors {
                match factors.iter_mut().find(|(known, _)| known == factor) {
                    Some((_, total)) => *total += times * exponent,
                    None => factors.push((factor.clone(), times * exponent)),
                }
            }
        }
        factors.retain(|(_, exponent)| *exponent != 0 && !constant.is_zero());
        // Short factors first; the text breaks ties, so that the order is the same on every run.
        factors.sort_by_cached_key(|(factor, _)| {
            (factor.term_count(), std::cmp::Reverse(factor.degrees()), factor.to_string())
        });
        Self {
            ring: ring.clone(),
            constant: constant.to_rational().expect("a product of constants"),
            factors,
        }
    }

    /// The powers of polynomials that divide the numerators of both.
    pub(crate) fn common_factors(&self, other: &Self) -> Self {
        let shared = |(factor, exponent): &(Polynomial, i64)| {
            let (_, others) = other.factors.iter().find(|(known, _)| known == factor)?;
            Some((factor.clone(), *exponent.min(others))).filter(|(_, least)| *least > 0)
        };
        Self {
            ring: self.ring.clone(),
            constant: 1.into(),
            factors: self.factors.iter().filter_map(shared).collect(),
        }
    }

    pub(crate) fn ring(&self) -> &Arc<Ring> {
        &self.ring
    }

    /// The constant factor.
    pub fn constant(&self) -> &Rational {
        &self.constant
    }

    /// The irreducible factors with their exponents. Each is primitive with a positive leading
    /// coefficient, or monic modulo a prime.
    pub fn factors(&self) -> &[(Polynomial, i64)] {
        &self.factors
    }
}
