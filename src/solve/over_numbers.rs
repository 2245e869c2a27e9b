//! Classes of roots over a field of algebraic numbers.
//!
//! They are first found over the prime field, with each number as one more coordinate that takes all its values. Over
//! the field of the numbers the minimal polynomial of such a class splits, and at the roots of exactly one of its
//! factors those coordinates are the numbers themselves.

use itertools::Itertools;

use super::principal::real_count;
use super::{ExactSolutions, RootClass};
use crate::algebra::{Fraction, Numbers, Polynomial, Ring, Size};
use crate::error::{Error, Result};
use crate::resultant::irreducible_factors;
use crate::run::{Options, costs};

/// The numbers are the last of the variables that were `found`.
pub(super) fn restricted(
    mut found: ExactSolutions,
    numbers: &Numbers,
    options: &Options,
) -> Result<ExactSolutions> {
    found.variables.truncate(found.variables.len() - numbers.minimal().len());
    for class in &mut found.classes {
        let real_count = class.real_count.map(|_| real_count(class, numbers, options)).transpose()?;
        *class = RootClass { real_count, ..restricted_class(class, numbers, options)? };
    }
    found.classes.sort_by_key(RootClass::degree);
    Ok(found)
}

fn restricted_class(class: &RootClass, numbers: &Numbers, options: &Options) -> Result<RootClass> {
    let names = class.minimal.variables().iter().chain(numbers.names()).cloned().collect();
    let ring = Ring::with_numbers(names, class.minimal.modulus().cloned(), numbers.minimal());
    let denominator = class.denominator.moved_to(&ring);
    let mut numerators = class.numerators.iter().map(|numerator| numerator.moved_to(&ring)).collect_vec();
    let of_numbers = numerators.split_off(numerators.len() - numbers.minimal().len());
    let deviation = |(numerator, index): (&Polynomial, usize)| {
        numerator.sub(&denominator.mul(&Polynomial::variable(&ring, index)))
    };
    let deviations = of_numbers.iter().zip(numbers.indices(&ring)).map(deviation).collect_vec();

    for (minimal, _) in irreducible_factors(numbers, &class.minimal.moved_to(&ring), options)? {
        let field = RootField { minimal: &minimal, numbers, options };
        let remainders: Vec<Fraction> =
            deviations.iter().map(|deviation| field.reduced(deviation)).try_collect()?;
        if remainders.iter().all(Fraction::is_zero) {
            let (numerators, denominator) = field.coordinates(&numerators, &denominator)?;
            return Ok(RootClass { minimal, denominator, numerators, ..class.clone() });
        }
    }
    Err(Error::Unable("find the roots at which the algebraic numbers have their own values".into()))
}

/// The field of a root of an irreducible polynomial in the first variable.
pub(super) struct RootField<'a> {
    pub(super) minimal: &'a Polynomial,
    pub(super) numbers: &'a Numbers,
    pub(super) options: &'a Options,
}

impl RootField<'_> {
    pub(super) const GENERATOR: usize = 0;

    pub(super) fn degree(&self) -> u64 {
        self.minimal.degrees()[Self::GENERATOR]
    }

    /// The degree in the generator of an element that is not zero, and the coefficient of that power.
    pub(super) fn leading_term(element: &Fraction) -> Option<(u64, Fraction)> {
        let (degree, coefficient) =
            element.numerator().coefficients_in(Self::GENERATOR).into_iter().next()?;
        Some((degree, Fraction::new(coefficient, element.denominator().clone())?))
    }

    /// With its numbers reduced, and none in the denominator.
    pub(super) fn normal(&self, value: Fraction) -> Result<Fraction> {
        self.options.check_cancelled()?;
        let coefficients =
            [value.numerator(), value.denominator()].into_iter().flat_map(Polynomial::coefficients);
        let words: u64 = coefficients.map(|own| 1 + own.bits() / u64::from(u64::BITS)).sum();
        self.options.spend(costs::FRACTION_CALL + costs::FRACTION_WORD * words as f64)?;
        self.numbers.normal_form(value, &self.options.limits)
    }

    /// No denominator may have the generator.
    pub(super) fn product(&self, a: &Fraction, b: &Fraction) -> Result<Fraction> {
        Size::of(a.numerator()).times(&Size::of(b.numerator())).check(&self.options.limits)?;
        let below =
            Fraction::from(a.denominator().mul(b.denominator())).pow(-1).expect("a product of denominators");
        self.normal(self.reduced(&a.numerator().mul(b.numerator()))?.mul(&below))
    }

    /// The same element, of lower degree than the minimal polynomial, over a denominator without the generator.
    pub(super) fn reduced(&self, polynomial: &Polynomial) -> Result<Fraction> {
        let limits = &self.options.limits;
        let degree = |polynomial: &Polynomial| polynomial.degrees()[Self::GENERATOR];
        let leading =
            |polynomial: &Polynomial| polynomial.coefficient_of(Self::GENERATOR, degree(polynomial));
        let mut value = self.numbers.reduced(polynomial, limits)?;
        while let Some(excess) = degree(value.numerator()).checked_sub(degree(self.minimal)) {
            self.options.check_cancelled()?;
            let shifted =
                self.minimal.mul(&Polynomial::variable(polynomial.ring(), Self::GENERATOR).pow(excess));
            let multiple = shifted.mul(&leading(value.numerator()));
            let rest = value.numerator().mul(&leading(self.minimal)).sub(&multiple);
            let lowered = Fraction::checked(rest, value.denominator().mul(&leading(self.minimal)), limits)?;
            value = self.numbers.reduced_fraction(lowered, limits)?;
        }
        Ok(value)
    }

    /// Reduced numerators over one denominator, which has no number in it unless it has the generator too.
    pub(super) fn coordinates(
        &self,
        numerators: &[Polynomial],
        denominator: &Polynomial,
    ) -> Result<(Vec<Polynomial>, Polynomial)> {
        let ring = denominator.ring();
        let below = self.reduced(denominator)?;
        let mut parts: Vec<Fraction> =
            numerators.iter().map(|numerator| self.reduced(numerator)).try_collect()?;
        if below.involves(&[Self::GENERATOR]) {
            parts.push(below);
            let (mut cleared, _) = Fraction::common_denominator(ring, &parts);
            let denominator = cleared.remove(numerators.len());
            return Ok((cleared, denominator));
        }
        let inverse = below.pow(-1).expect("the denominator of a class is not zero at its roots");
        for part in &mut parts {
            *part = self.numbers.normal_form(part.mul(&inverse), &self.options.limits)?;
        }
        Ok(Fraction::common_denominator(ring, &parts))
    }
}
