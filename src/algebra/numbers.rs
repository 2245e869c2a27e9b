//! Algebraic numbers as variables with minimal polynomials.

use std::sync::Arc;

use super::{Fraction, Integer, Polynomial, Prime, Rational, Ring, Size, times_power};
use crate::error::{Error, Limit, Result};
use crate::run::Limits;

/// Generators of a field over the prime field. The minimal polynomial of each stays irreducible over the others.
///
/// They are known by their names, and so serve every ring that has those.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Numbers {
    /// Each in a ring of its own variable: primitive, or monic modulo a prime.
    minimal: Vec<Polynomial>,
    /// Whether the one generator stands for any root of its polynomial, and not for the principal one.
    is_extension: bool,
    /// The name of the one that is cos(2π·t), with t.
    cosine: Option<(String, Rational)>,
}

impl Numbers {
    /// The principal roots of polynomials x^q − b.
    pub(crate) fn principal(minimal: Vec<Polynomial>) -> Self {
        Self { minimal, ..Self::default() }
    }

    pub(crate) fn of_extension(minimal: Polynomial) -> Self {
        Self { minimal: vec![minimal], is_extension: true, cosine: None }
    }

    /// With cos(2π·`turns`) beside principal roots.
    pub(super) fn with_cosine(mut self, minimal: Polynomial, turns: Rational) -> Self {
        self.cosine = Some((minimal.variables()[0].clone(), turns));
        self.minimal.push(minimal);
        self
    }

    /// The name of the one that is cos(2π·t), with t.
    pub(crate) fn cosine(&self) -> Option<&(String, Rational)> {
        self.cosine.as_ref()
    }

    /// The minimal polynomials x^q − b of the principal roots.
    pub(crate) fn binomials(&self) -> impl Iterator<Item = &Polynomial> {
        let is_the_cosine =
            |minimal: &Polynomial| self.cosine().is_some_and(|(name, _)| *name == minimal.variables()[0]);
        self.minimal.iter().filter(move |minimal| !self.is_extension && !is_the_cosine(minimal))
    }

    /// Its name, if it is among them.
    pub(crate) fn imaginary_unit(&self) -> Option<&String> {
        let minimal = self.binomials().find(|minimal| minimal.coefficients()[1].signum() > 0)?;
        minimal.variables().first()
    }

    /// The minimal polynomial, if the numbers are those of an `extension:`.
    pub(crate) fn extension(&self) -> Option<&Polynomial> {
        self.minimal.first().filter(|_| self.is_extension)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.minimal.is_empty()
    }

    pub(crate) fn minimal(&self) -> &[Polynomial] {
        &self.minimal
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &String> {
        self.minimal.iter().map(|minimal| &minimal.variables()[0])
    }

    /// That of the field.
    pub(crate) fn degree(&self) -> u64 {
        self.minimal.iter().fold(1, |degree, minimal| minimal.degrees()[0].saturating_mul(degree))
    }

    /// Those of the numbers that the ring has.
    pub(crate) fn indices(&self, ring: &Ring) -> Vec<usize> {
        self.names().filter_map(|name| ring.index_of(name)).collect()
    }

    /// The numbers that the ring has.
    pub(crate) fn within(&self, ring: &Ring) -> Self {
        let is_there = |minimal: &&Polynomial| ring.index_of(&minimal.variables()[0]).is_some();
        Self {
            minimal: self.minimal.iter().filter(is_there).cloned().collect(),
            is_extension: self.is_extension,
            cosine: self.cosine.clone().filter(|(name, _)| ring.index_of(name).is_some()),
        }
    }

    /// The variables of the ring that are no numbers.
    pub(crate) fn others(&self, ring: &Ring) -> Vec<usize> {
        let numbers = self.indices(ring);
        (0..ring.variable_count()).filter(|index| !numbers.contains(index)).collect()
    }

    /// The index and the minimal polynomial of each number that the ring has.
    pub(crate) fn relations(&self, ring: &Arc<Ring>) -> Vec<(usize, Polynomial)> {
        let relation =
            |minimal: &Polynomial| Some((ring.index_of(&minimal.variables()[0])?, minimal.moved_to(ring)));
        self.minimal.iter().filter_map(relation).collect()
    }

    /// The prime and the minimal polynomial, if this is a finite field whose prime fits a word.
    pub(crate) fn over_a_word_prime(&self) -> Option<(Prime, Vec<u64>)> {
        let [minimal] = &self.minimal[..] else { return None };
        let prime = Prime::new(minimal.modulus()?.to_u64()?)?;
        Some((prime, minimal.dense_coefficients().iter().map(|c| c.residue(prime.get())).collect()))
    }

    /// The same polynomial with each number below its degree. The denominator is an integer.
    pub(crate) fn reduced(&self, polynomial: &Polynomial, limits: &Limits) -> Result<Fraction> {
        let mut value = Fraction::from(polynomial.clone());
        for (index, minimal) in self.relations(polynomial.ring()) {
            if value.numerator().degrees()[index] >= minimal.degrees()[index] {
                let scale = Fraction::from(value.denominator().clone()).pow(-1).expect("a denominator");
                value = remainder(value.numerator(), index, &minimal, limits)?.mul(&scale);
            }
        }
        Ok(value)
    }

    /// With numerator and denominator [`reduced`](Self::reduced).
    pub(crate) fn reduced_fraction(&self, value: Fraction, limits: &Limits) -> Result<Fraction> {
        if self.is_empty() {
            return Ok(value);
        }
        self.reduced_quotient(value.numerator(), value.denominator(), limits)
    }

    fn reduced_quotient(&self, above: &Polynomial, below: &Polynomial, limits: &Limits) -> Result<Fraction> {
        let above = self.reduced(above, limits)?;
        let below = self.reduced(below, limits)?;
        Fraction::checked(
            above.numerator().mul(below.denominator()),
            above.denominator().mul(below.numerator()),
            limits,
        )
    }

    /// The one way to write a fraction with a reduced numerator and no number in the denominator.
    pub(crate) fn normal_form(&self, value: Fraction, limits: &Limits) -> Result<Fraction> {
        let mut value = self.reduced_fraction(value, limits)?;
        for (index, minimal) in self.relations(value.ring()) {
            if !value.denominator().involves(&[index]) {
                continue;
            }
            Size::of(value.numerator()).times(&Size::of(value.denominator())).check(limits)?;
            Size::of_power(value.denominator(), 2).check(limits)?;
            let is_a_square_root =
                minimal.degrees()[index] == 2 && minimal.coefficient_of(index, 1).is_zero();
            value = if is_a_square_root && minimal.modulus().is_none() {
                // The conjugate does it without the gcds of Euclid's algorithm.
                let [even, odd] = [0, 1].map(|power| value.denominator().coefficient_of(index, power));
                let conjugate = even.sub(&odd.mul(&Polynomial::variable(value.ring(), index)));
                self.reduced_quotient(
                    &value.numerator().mul(&conjugate),
                    &value.denominator().mul(&conjugate),
                    limits,
                )?
            } else {
                let inverse = inverse(value.denominator(), index, &minimal)
                    .ok_or_else(|| Error::invalid("division by zero"))?;
                self.reduced_fraction(inverse.mul(&value.numerator().clone().into()), limits)?
            };
        }
        Ok(value)
    }

    /// The coefficient of the leading monomial in the other variables.
    pub(crate) fn leading(&self, polynomial: &Polynomial) -> Polynomial {
        let coefficients = polynomial.split(&self.others(polynomial.ring()));
        coefficients.into_values().next_back().unwrap_or_else(|| polynomial.clone())
    }

    /// The primitive multiple of a polynomial whose [`leading`](Self::leading) coefficient is a positive integer, or
    /// 1 modulo a prime. The polynomial is reduced, and not zero.
    pub(crate) fn monic(&self, polynomial: &Polynomial, limits: &Limits) -> Result<Polynomial> {
        let quotient = Fraction::checked(polynomial.clone(), self.leading(polynomial), limits)?;
        Ok(self.normal_form(quotient, limits)?.numerator().clone())
    }
}

/// Modulo the minimal polynomial of one variable, by Horner's rule with the gaps bridged by squaring.
fn remainder(
    polynomial: &Polynomial,
    index: usize,
    minimal: &Polynomial,
    limits: &Limits,
) -> Result<Fraction> {
    let ring = polynomial.ring();
    let product = |a: &Fraction, b: &Fraction| {
        let (scale, rest) = a.numerator().mul(b.numerator()).remainder(minimal);
        let bits = rest.coefficients().iter().map(Integer::bits).sum::<u64>();
        limits.check(Limit::ResultSize, bits as f64)?;
        Fraction::checked(rest, a.denominator().mul(b.denominator()).scale(&scale), limits)
    };
    let variable = Fraction::variable(ring, index);

    let mut sum = Fraction::constant(ring, 0);
    let mut pending = polynomial.degrees()[index];
    for (power, coefficient) in polynomial.split(&[index]).into_iter().rev() {
        sum = times_power(sum, &variable, pending - power[0], product)?.add(&coefficient.into());
        pending = power[0];
    }
    times_power(sum, &variable, pending, product)
}

/// A remainder of Euclid's algorithm in one variable, as a multiple of the polynomial that is inverted.
struct Remainder {
    value: Fraction,
    multiplier: Fraction,
}

/// The inverse modulo the minimal polynomial of one variable, with a denominator that is free of it. `None` if the two
/// have a common factor.
fn inverse(polynomial: &Polynomial, index: usize, minimal: &Polynomial) -> Option<Fraction> {
    let ring = polynomial.ring();
    let degree = |remainder: &Remainder| remainder.value.numerator().degrees()[index];
    let leading = |remainder: &Remainder| {
        let above = remainder.value.numerator().coefficient_of(index, degree(remainder));
        Fraction::new(above, remainder.value.denominator().clone())
    };
    let mut older = Remainder { value: minimal.clone().into(), multiplier: Fraction::constant(ring, 0) };
    let mut newer = Remainder { value: polynomial.clone().into(), multiplier: Fraction::constant(ring, 1) };
    while degree(&newer) > 0 {
        while degree(&older) >= degree(&newer) {
            let power = Polynomial::variable(ring, index).pow(degree(&older) - degree(&newer));
            let factor = leading(&older)?.mul(&leading(&newer)?.pow(-1)?).mul(&power.into());
            older.value = older.value.sub(&factor.mul(&newer.value));
            older.multiplier = older.multiplier.sub(&factor.mul(&newer.multiplier));
        }
        std::mem::swap(&mut older, &mut newer);
    }
    Some(newer.multiplier.mul(&newer.value.pow(-1)?))
}
