//! Splitting an ideal by the minimal polynomial of an element over the field of the free variables: Gianni, Trager and
//! Zacharias, "Gröbner bases and primary decomposition of polynomial ideals".
//!
//! All components must have roots over general values of those variables. The minimal polynomial then vanishes on each.

use itertools::Itertools;

use super::exact::{ExactIdeal, polynomial_of};
use super::fibres::Fibre;
use super::irreducibility::{PossibleDegrees, Verdict};
use crate::algebra::factors::{self, Degrees};
use crate::algebra::{Integer, Polynomial, Prime};
use crate::error::{Error, Limit, Result};
use crate::field::{Field, Point, SparsePolynomial, WordField, in_field};
use crate::groebner::Ideal;
use crate::modular::Evidence;
use crate::modular::functions::{ATTEMPT_BITS, Attempt};
use crate::quotient::{Parametric, Question};
use crate::run::Options;

/// So many values of a minimal polynomial are factored, to see whether it is worth finding.
const TRIALS: usize = 6;

/// Each round adds the variables to the element one by one, with weights from a larger range. One round mostly does.
const ROUNDS: u32 = 40;

/// What the minimal polynomials show.
pub(super) enum Splitting {
    Prime,
    /// Polynomials outside the ideal, whose product vanishes on all of it.
    Factors(Vec<Polynomial>),
    /// The roots are p-th roots of the free variables, for the characteristic p. Other free variables will tell more.
    Inseparable,
}

pub(super) struct MinimalPolynomials<'a> {
    pub(super) ideal: &'a ExactIdeal,
    pub(super) fibre: &'a Fibre,
    pub(super) options: &'a Options,
}

/// An element of the ring, and the degree of its minimal polynomial without repeated factors.
struct Element {
    polynomial: Polynomial,
    degree: usize,
}

impl MinimalPolynomials<'_> {
    pub(super) fn splitting(&self, verdict: Verdict) -> Result<Splitting> {
        let variable = |&index: &usize| self.element(Polynomial::variable(&self.ideal.ring, index));
        let mut variables: Vec<Element> = self.fibre.dependent.iter().rev().map(variable).try_collect()?;
        variables.sort_by_key(|element| element.degree);

        let mut is_separable = true;
        for element in &variables {
            if verdict == Verdict::Reduced && self.looks_irreducible(element)? {
                continue;
            }
            let factors = self.factors_for(element)?;
            if let Some(splitting) = self.by_factors(element, &factors)? {
                return Ok(splitting);
            }
            is_separable &= !factors[0].derivative(self.ideal.ring.variable_count()).is_zero();
        }
        // By Seidenberg's lemma, the ideal is radical otherwise.
        if !is_separable {
            return Ok(Splitting::Inseparable);
        }
        self.by_sums(variables)
    }

    /// Some sum of the `variables` separates the roots. Those of few come first, since their polynomials are short.
    fn by_sums(&self, mut variables: Vec<Element>) -> Result<Splitting> {
        let mut random = self.ideal.randomness();
        let mut best = variables.pop().expect("a fibre of several roots has a variable");
        for round in 0..ROUNDS {
            for variable in variables.iter().rev() {
                if best.degree as u128 == self.fibre.length() {
                    return Ok(Splitting::Prime);
                }
                let summand = self.weight(round, &mut random).mul(&variable.polynomial);
                let sum = self.element(best.polynomial.add(&summand))?;
                if sum.degree <= best.degree {
                    continue;
                }
                if !self.looks_irreducible(&sum)?
                    && let Some(splitting) = self.by_factors(&sum, &self.factors_for(&sum)?)?
                {
                    return Ok(splitting);
                }
                best = sum;
            }
        }
        if best.degree as u128 == self.fibre.length() {
            Ok(Splitting::Prime)
        } else {
            Err(Error::SpecialPoint)
        }
    }

    /// A small field may have no number that will do, so there the later ones are polynomials.
    fn weight(&self, round: u32, random: &mut fastrand::Rng) -> Polynomial {
        let ring = &self.ideal.ring;
        let mut weight = Polynomial::constant(ring, random.u64(1..=1 << round.min(30)));
        if ring.modulus().is_some_and(|prime| prime.bits() < u64::from(round) + 2) {
            for _ in 0..=round / 2 {
                let exponents =
                    (0..ring.variable_count()).map(|_| random.u64(..=u64::from(round).isqrt())).collect_vec();
                weight = weight.add(&Polynomial::from_terms(ring, [(1.into(), exponents)]));
            }
        }
        weight
    }

    /// `None` if the one factor lies in the ideal already, and does not separate the roots.
    fn by_factors(&self, element: &Element, factors: &[Polynomial]) -> Result<Option<Splitting>> {
        if let [only] = factors
            && only.degrees()[self.ideal.ring.variable_count()] as u128 == self.fibre.length()
        {
            return Ok(Some(Splitting::Prime));
        }
        let ring = &self.ideal.ring;
        let mut images =
            (0..ring.variable_count()).map(|index| Polynomial::variable(ring, index)).collect_vec();
        images.push(element.polynomial.clone());
        let expanded =
            |factor: &Polynomial| factor.checked_compose(&images, Limit::ResultSize, &self.options.limits);
        // A separable polynomial of a sum lies in the ideal, which is radical by then.
        if factors.len() == 1 && element.polynomial.term_count() > 1 {
            return Ok(None);
        }
        let factors: Vec<Polynomial> = factors.iter().map(expanded).try_collect()?;
        if factors.len() == 1 && self.ideal.contains(&factors[0], self.options)? {
            return Ok(None);
        }
        Ok(Some(Splitting::Factors(factors)))
    }

    /// The question for the values of an element, as one more variable before the free ones.
    fn values_of(&self, element: &Polynomial) -> Parametric {
        let ring = self.ideal.ring.with_more(1);
        let new = self.ideal.ring.variable_count();
        let mut polynomials = self.ideal.generators.iter().map(|own| own.moved_to(&ring)).collect_vec();
        polynomials.push(Polynomial::variable(&ring, new).sub(&element.moved_to(&ring)));
        let order = [&self.fibre.dependent[..], &[new], &self.fibre.free].concat();
        Parametric::new(
            Ideal::of_roots(&polynomials, &[], &order),
            self.fibre.dependent.len() + 1,
            Question::Eliminant,
        )
    }

    fn element(&self, polynomial: Polynomial) -> Result<Element> {
        let values = self.values_of(&polynomial);
        let mut random = self.ideal.randomness();
        let evidence = Evidence::against(values.bezout_bound());
        let length = in_field!(evidence.field_for_a_trial(self.ideal.ring.modulus(), &mut random, self.options)?, field => {
            let point = Point { field, coordinates: field.random_point(self.fibre.free.len(), &mut random) };
            values.afresh(&point, self.options)?.ok_or(Error::SpecialPoint)?.len()
        });
        Ok(Element { polynomial, degree: length - 1 })
    }

    /// Whether its values modulo some primes prove it. The rationals have enough primes that are not special.
    fn looks_irreducible(&self, element: &Element) -> Result<bool> {
        if element.degree == 1 || self.ideal.ring.modulus().is_some() {
            return Ok(element.degree == 1);
        }
        let values = self.values_of(&element.polynomial);
        let mut random = self.ideal.randomness();
        let mut possible = PossibleDegrees::new(element.degree);
        for _ in 0..TRIALS {
            let field = &WordField::new(
                Prime::random(Prime::REMAINDER_BITS, &mut random),
                self.options.chosen_kernel()?,
            );
            let point = Point { field, coordinates: field.random_point(self.fibre.free.len(), &mut random) };
            let image = values.afresh(&point, self.options)?.filter(|own| own.len() == element.degree + 1);
            let residues: Vec<Integer> =
                field.decode_all(&image.ok_or(Error::SpecialPoint)?).into_iter().map_into().collect();
            let factors = factors::modulo(&field.prime().get().into(), &residues, Degrees::All);
            possible.restrict(factors.iter().map(|factor| factor.len() - 1));
            if possible.rule_out_factors() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The irreducible factors of the minimal polynomial, in the ring with one more variable for the element.
    fn factors_for(&self, element: &Element) -> Result<Vec<Polynomial>> {
        let ring = self.ideal.ring.with_more(1);
        let new = self.ideal.ring.variable_count();
        let mut minimal = Polynomial::zero(&ring);
        for (power, terms) in (0..).zip(self.coefficients(element)?) {
            let monomial = Polynomial::variable(&ring, new).pow(power);
            minimal = minimal.add(&polynomial_of(&terms, &self.fibre.free, &ring).mul(&monomial));
        }
        let factors = minimal.factor(&self.options.limits)?.1.into_iter().map(|(factor, _)| factor);
        Ok(factors
            .filter(|factor| factor.involves(&[new]))
            .sorted_by_cached_key(Polynomial::to_string)
            .collect())
    }

    /// From the constant term up, as polynomials in the free variables.
    fn coefficients(&self, element: &Element) -> Result<Vec<SparsePolynomial<Integer>>> {
        let mut random = self.ideal.randomness();
        for bits in ATTEMPT_BITS {
            let fresh = || self.values_of(&element.polynomial);
            let values = fresh();
            let mut attempt = Attempt {
                modulus: self.ideal.ring.modulus(),
                bits,
                random: &mut random,
                options: self.options,
            };
            // A numerator and a denominator, each of at most Bézout's degree.
            let bound = 2.0 * values.bezout_bound();
            let outcome = attempt.fractions(&values, bound).and_then(|fractions| {
                attempt.confirm_fractions(&fractions, bound, fresh, |_| true)?;
                Ok(fractions.into_iter().skip(1).collect())
            });
            if !matches!(outcome, Err(Error::SpecialPoint)) {
                return outcome;
            }
        }
        Err(Error::SpecialPoint)
    }
}
