//! Quotients of polynomials.

use std::sync::Arc;

use itertools::Itertools;

use super::{Factorization, Integer, Polynomial, Rational, Ring, check_gcd};
use crate::error::{Error, Result};
use crate::run::Limits;

/// A quotient of two [`Polynomial`]s in lowest terms.
///
/// A polynomial with rational coefficients is a fraction with a constant denominator, and prints
/// expanded, as `a^2 + 3/2*b`. Any other prints as `(a + 1)/(b - 2)`.
#[derive(Clone, PartialEq, Eq)]
pub struct Fraction {
    numerator: Polynomial,
    /// Has a positive leading coefficient, which is 1 modulo a prime.
    denominator: Polynomial,
}

impl Fraction {
    /// The quotient, or `None` if the denominator is zero.
    pub(crate) fn new(numerator: Polynomial, denominator: Polynomial) -> Option<Self> {
        if denominator.is_zero() {
            return None;
        }
        if denominator.is_one() {
            return Some(Self { numerator, denominator });
        }
        let common = numerator.gcd(&denominator);
        Some(Self::coprime(numerator.divide(&common), denominator.divide(&common)))
    }

    /// As [`new`](Self::new) for a denominator that is not zero, unless lowest terms would take too much memory.
    pub(crate) fn checked(numerator: Polynomial, denominator: Polynomial, limits: &Limits) -> Result<Self> {
        check_gcd([&numerator, &denominator], limits)?;
        Self::new(numerator, denominator).ok_or_else(|| Error::invalid("division by zero"))
    }

    fn coprime(numerator: Polynomial, denominator: Polynomial) -> Self {
        let leading = denominator.leading_coefficient();
        let inverse = denominator.modulus().and_then(|p| leading.inverse_modulo(p));
        let unit = inverse.unwrap_or_else(|| leading.signum().into());
        if unit.is_one() {
            return Self { numerator, denominator };
        }
        Self { numerator: numerator.scale(&unit), denominator: denominator.scale(&unit) }
    }

    pub(crate) fn constant(ring: &Arc<Ring>, value: impl Into<Integer>) -> Self {
        Polynomial::constant(ring, value).into()
    }

    /// The image of a number, or `None` if the modulus divides its denominator.
    pub(crate) fn from_rational(ring: &Arc<Ring>, value: &Rational) -> Option<Self> {
        Self::new(
            Polynomial::constant(ring, value.numerator().clone()),
            Polynomial::constant(ring, value.denominator().clone()),
        )
    }

    /// The numerator.
    pub fn numerator(&self) -> &Polynomial {
        &self.numerator
    }

    /// The denominator, whose leading coefficient is positive (1 modulo a prime).
    pub fn denominator(&self) -> &Polynomial {
        &self.denominator
    }

    /// The names of the variables.
    pub fn variables(&self) -> &[String] {
        self.numerator.variables()
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// The value, if no variable occurs.
    pub fn to_rational(&self) -> Option<Rational> {
        Rational::new(self.numerator.leading_coefficient(), self.denominator.leading_coefficient())
            .filter(|_| self.numerator.is_constant() && self.denominator.is_constant())
    }

    /// The value at a point with one coordinate for each of the [`variables`](Self::variables).
    ///
    /// # Errors
    /// If the number of coordinates is wrong, or a denominator vanishes.
    pub fn evaluate(&self, point: &[Rational]) -> Result<Rational> {
        if point.len() != self.variables().len() {
            return Err(Error::invalid(format!(
                "expected {} values, found {}",
                self.variables().len(),
                point.len()
            )));
        }
        let pole = || Error::invalid("a denominator vanishes at this point");
        let modulus = self.numerator.modulus();
        let reduce = |x: &Rational| match modulus {
            Some(p) => x.residue(p).map(Rational::from).ok_or_else(pole),
            None => Ok(x.clone()),
        };
        let point = point.iter().map(reduce).collect::<Result<Vec<_>>>()?;
        let value = |part: &Polynomial| reduce(&part.evaluate(&point, &Limits::default())?);
        let above = value(&self.numerator)?;
        let below = value(&self.denominator)?;
        reduce(&above.checked_div(&below).ok_or_else(pole)?)
    }

    /// The product of irreducible factors that this is.
    ///
    /// # Errors
    /// If FLINT gives up, or it would take more memory than the default [`Limits`] allow.
    pub fn factor(&self) -> Result<Factorization> {
        Factorization::of_product(
            self.ring(),
            [(&self.numerator, 1), (&self.denominator, -1)],
            &Limits::default(),
        )
    }

    pub(crate) fn into_numerator(self) -> Polynomial {
        self.numerator
    }

    pub(crate) fn ring(&self) -> &Arc<Ring> {
        self.numerator.ring()
    }

    /// The image in a ring with the same variables, and perhaps a modulus.
    pub(crate) fn reduce_into(self, ring: &Arc<Ring>) -> Result<Self> {
        if ring == self.ring() {
            return Ok(self);
        }
        Self::new(self.numerator.reduce_into(ring), self.denominator.reduce_into(ring))
            .ok_or_else(|| Error::invalid("division by zero: the modulus divides a denominator"))
    }

    pub(crate) fn add(&self, other: &Self) -> Self {
        let common = self.denominator.gcd(&other.denominator);
        let left = other.denominator.divide(&common);
        let right = self.denominator.divide(&common);
        let numerator = self.numerator.mul(&left).add(&other.numerator.mul(&right));
        Self::new(numerator, self.denominator.mul(&left)).expect("a product of denominators")
    }

    pub(crate) fn sub(&self, other: &Self) -> Self {
        self.add(&other.neg())
    }

    /// The same fraction in a ring that has, by name, every variable that occurs in it.
    pub(crate) fn moved_to(&self, ring: &Arc<Ring>) -> Self {
        Self::coprime(self.numerator.moved_to(ring), self.denominator.moved_to(ring))
    }

    /// Whether all terms of the numerator have the same degree in these variables, and those of the denominator too.
    pub(crate) fn is_homogeneous(&self, variables: &[usize]) -> bool {
        let degree = |(_, exponents): (_, Vec<u64>)| {
            variables.iter().map(|&variable| exponents[variable]).sum::<u64>()
        };
        [&self.numerator, &self.denominator].into_iter().all(|part| part.terms().map(degree).all_equal())
    }

    pub(crate) fn involves(&self, variables: &[usize]) -> bool {
        self.numerator.involves(variables) || self.denominator.involves(variables)
    }

    pub(crate) fn mul(&self, other: &Self) -> Self {
        Self::new(self.numerator.mul(&other.numerator), self.denominator.mul(&other.denominator))
            .expect("a product of denominators")
    }

    /// The power, or `None` for a negative power of zero.
    pub(crate) fn pow(&self, exponent: i64) -> Option<Self> {
        let [up, down] = [&self.numerator, &self.denominator].map(|part| part.pow(exponent.unsigned_abs()));
        if exponent >= 0 {
            Some(Self::coprime(up, down))
        } else {
            (!up.is_zero()).then(|| Self::coprime(down, up))
        }
    }

    /// Numerators over the least common denominator, and that denominator.
    pub(crate) fn common_denominator(ring: &Arc<Ring>, fractions: &[Self]) -> (Vec<Polynomial>, Polynomial) {
        let mut common = Polynomial::constant(ring, 1);
        for Self { denominator, .. } in fractions.iter().filter(|fraction| !fraction.denominator.is_one()) {
            common = common.mul(&denominator.divide(&common.gcd(denominator)));
        }
        let scaled = |fraction: &Self| {
            if common.is_one() {
                fraction.numerator.clone()
            } else {
                fraction.numerator.mul(&common.divide(&fraction.denominator))
            }
        };
        (fractions.iter().map(scaled).collect(), common)
    }
}

impl Fraction {
    pub(crate) fn neg(&self) -> Self {
        Self { numerator: self.numerator.neg(), denominator: self.denominator.clone() }
    }

    pub(crate) fn variable(ring: &Arc<Ring>, index: usize) -> Self {
        Polynomial::variable(ring, index).into()
    }

    /// The index of the variable that it is, if it is one.
    pub(crate) fn as_variable(&self) -> Option<usize> {
        let is_one = self.denominator.is_one() && self.numerator.coefficients() == [1.into()];
        (is_one && self.numerator.total_degree() == 1).then(|| self.numerator.occurring()[0])
    }

    /// The variables that occur, in ascending order.
    pub(crate) fn occurring(&self) -> Vec<usize> {
        self.numerator.occurring().into_iter().merge(self.denominator.occurring()).dedup().collect()
    }

    /// With a fraction of the same ring in place of a variable.
    pub(crate) fn substituted(&self, variable: usize, value: &Self, limits: &Limits) -> Result<Self> {
        let parts = [&self.numerator, &self.denominator];
        let [above, below] =
            parts.map(|part| part.substitute(variable, &value.numerator, &value.denominator, limits));
        // Each part has been multiplied by the power of the denominator that its degree asks for.
        let [up, down] = parts.map(|part| value.denominator.pow(part.degrees()[variable]));
        Self::checked(above?.mul(&down), below?.mul(&up), limits)
    }
}

impl From<Polynomial> for Fraction {
    fn from(numerator: Polynomial) -> Self {
        Self { denominator: Polynomial::constant(numerator.ring(), 1), numerator }
    }
}
