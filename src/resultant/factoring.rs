//! Factoring over a field of algebraic numbers K: by FLINT if it is finite, and otherwise after Trager, "Algebraic
//! factoring and rational function integration".
//!
//! Move a polynomial f to f(x + s·v), for a new variable s and a direction v over K. Its conjugates then move apart,
//! so each irreducible factor of its norm belongs to one factor g of f. Moved back, that norm is g(x) times
//! conjugates that still depend on s, with constant leading coefficients. So g is its leading coefficient in s.

use std::sync::Arc;

use itertools::Itertools;

use super::product::Product;
use crate::algebra::{
    Embedding, Factorization, Fraction, Numbers, Polynomial, Ring, check_whole_factoring, finite_field,
};
use crate::error::{Error, Limit, Result};
use crate::run::Options;
use crate::system::System;

/// How many directions are tried. The bad ones lie on a hypersurface, and each try draws from a larger box.
const DIRECTIONS: u32 = 20;

/// A line leaves one variable, where long coefficients cost little and make a special choice rarer.
const LARGER_ON_A_LINE: i64 = 10;

/// So many images for each unit of the degree miss an irreducible one in a few cases of a thousand.
const IMAGES_FOR_A_DEGREE: u64 = 6;

impl Product {
    pub(crate) fn factor(mut self, options: &Options) -> Result<Factorization> {
        let powers = self.take_powers(options)?;
        for (base, exponent) in powers.iter().filter(|(base, _)| base.modulus().is_none()) {
            let coefficients = base.coefficients().iter();
            let content = coefficients.fold(base.leading_coefficient(), |content, other| content.gcd(other));
            let bits = content.log2().max(0.0) * exponent.unsigned_abs() as f64;
            options.limits.check(Limit::ResultSize, bits / 8.0)?;
        }
        options.stage("factoring", 1).advance(0)?;
        if !self.numbers.is_empty() {
            return of_product(&self.ring, &self.numbers, &powers, options);
        }
        let powers = powers.iter().map(|(base, exponent)| (base, *exponent));
        Factorization::of_product(&self.ring, powers, &options.limits)
    }
}

/// The algebraic part of the constant is one more factor, in which no parameter occurs.
fn of_product(
    ring: &Arc<Ring>,
    numbers: &Numbers,
    powers: &[(Polynomial, i64)],
    options: &Options,
) -> Result<Factorization> {
    let limits = &options.limits;
    let mut constant = Fraction::constant(ring, 1);
    let mut factors = Vec::new();
    for (base, exponent) in powers {
        let base = numbers.reduced(base, limits)?;
        if base.is_zero() {
            return Ok(Factorization::new(ring, 0.into(), Vec::new()));
        }
        let mut unit =
            Fraction::checked(numbers.leading(base.numerator()), base.denominator().clone(), limits)?;
        for (factor, times) in irreducible_factors(numbers, base.numerator(), options)? {
            let leading = Fraction::from(numbers.leading(&factor));
            unit = unit.mul(&leading.pow(-times).expect("a leading coefficient is not zero"));
            factors.push((factor, times * exponent));
        }
        constant =
            numbers.normal_form(constant.mul(&unit.pow(*exponent).expect("it is not zero")), limits)?;
    }

    let algebraic = Numbers::default().monic(constant.numerator(), limits)?;
    let rational =
        Fraction::checked(constant.numerator().divide(&algebraic), constant.denominator().clone(), limits)?;
    if !algebraic.is_one() {
        factors.push((algebraic, 1));
    }
    Ok(Factorization::new(ring, rational.to_rational().expect("a quotient of two numbers"), factors))
}

/// The factors of a reduced polynomial in which a parameter occurs, each [`monic`](Numbers::monic), with their
/// exponents. They need not be distinct.
pub(crate) fn irreducible_factors(
    numbers: &Numbers,
    polynomial: &Polynomial,
    options: &Options,
) -> Result<Vec<(Polynomial, i64)>> {
    let parameters = numbers.others(polynomial.ring());
    let mut factors = Vec::new();
    // Factors with the numbers taken as variables are cheap, and leave less to do.
    for (part, outer) in polynomial.factor(&options.limits)?.1 {
        if !part.involves(&parameters) {
            continue;
        }
        options.check_cancelled()?;
        for (factor, inner) in split(numbers, &part, options)? {
            factors.push((numbers.monic(&factor, &options.limits)?, (outer * inner) as i64));
        }
    }
    Ok(factors)
}

fn split(numbers: &Numbers, polynomial: &Polynomial, options: &Options) -> Result<Vec<(Polynomial, u64)>> {
    let trager = Trager { numbers, parameters: numbers.others(polynomial.ring()), options };
    if trager.degree(polynomial) == 1 {
        return Ok(vec![(polynomial.clone(), 1)]);
    }
    check_whole_factoring(polynomial, &options.limits)?;
    if let Some((prime, minimal)) = numbers.over_a_word_prime() {
        let generator = numbers.indices(polynomial.ring())[0];
        return finite_field::factor(prime, &minimal, polynomial, generator);
    }
    let mut random = fastrand::Rng::with_seed(0);
    if trager.is_irreducible_modulo_a_prime(polynomial, &mut random)? {
        return Ok(vec![(polynomial.clone(), 1)]);
    }
    for attempt in 0..DIRECTIONS {
        let size = 2 << attempt;
        if trager.is_irreducible_on_a_line(polynomial, LARGER_ON_A_LINE * size, &mut random)? {
            return Ok(vec![(polynomial.clone(), 1)]);
        }
        if let Some(factors) = trager.in_one_direction(polynomial, size, &mut random)? {
            return Ok(factors);
        }
    }
    Err(Error::Unable("find a direction that separates the conjugates of a polynomial".into()))
}

struct Trager<'a> {
    numbers: &'a Numbers,
    parameters: Vec<usize>,
    options: &'a Options,
}

impl Trager<'_> {
    /// The total degree in the parameters.
    fn degree(&self, polynomial: &Polynomial) -> u64 {
        let degree = |exponents: Vec<u64>| self.parameters.iter().map(|&index| exponents[index]).sum();
        polynomial.terms().map(|(_, exponents)| degree(exponents)).max().unwrap_or(0)
    }

    /// A combination of 1 and the numbers, with weights up to this `size`.
    fn random_number(&self, ring: &Arc<Ring>, size: i64, random: &mut fastrand::Rng) -> Polynomial {
        let mut number = Polynomial::constant(ring, random.i64(-size..=size));
        for index in self.numbers.indices(ring) {
            number = number.add(&Polynomial::variable(ring, index).scale(&random.i64(-size..=size).into()));
        }
        number
    }

    /// With an image for each parameter, and up to a rational factor.
    fn substituted(&self, polynomial: &Polynomial, images: &[Polynomial]) -> Result<Polynomial> {
        let ring = polynomial.ring();
        let mut all = (0..ring.variable_count()).map(|index| Polynomial::variable(ring, index)).collect_vec();
        for (&parameter, image) in self.parameters.iter().zip(images) {
            all[parameter] = image.clone();
        }
        let composed = polynomial.checked_compose(&all, Limit::ResultSize, &self.options.limits)?;
        Ok(self.numbers.reduced(&composed, &self.options.limits)?.numerator().clone())
    }

    /// The product of all conjugates, up to a rational factor: a resultant for each number.
    fn norm(&self, polynomial: &Polynomial) -> Result<Polynomial> {
        let ring = polynomial.ring();
        let alone = Options { checkpoint: None, workers: None, ..self.options.clone() };
        let mut norm = polynomial.clone();
        for (index, minimal) in self.numbers.relations(ring) {
            let system = System::with_origin(&[minimal.clone(), norm.clone()], &[index])?;
            let product = if norm.involves(&[index]) {
                Product::of(&system, &alone)?.expand(&alone)?.numerator().moved_to(ring)
            } else {
                norm.pow(minimal.degrees()[index])
            };
            norm = self.numbers.reduced(&product, &alone.limits)?.numerator().clone();
        }
        Ok(norm)
    }

    /// With many radicals the norm is out of reach. An image that keeps the degree and is irreducible proves it too.
    fn is_irreducible_modulo_a_prime(
        &self,
        polynomial: &Polynomial,
        random: &mut fastrand::Rng,
    ) -> Result<bool> {
        let Some(radicals) = self.numbers.many_real_radicals(polynomial.ring()) else { return Ok(false) };
        // In one parameter, about one image in as many as the degree is irreducible.
        for _ in 0..IMAGES_FOR_A_DEGREE * self.degree(polynomial) {
            self.options.check_cancelled()?;
            let image = Embedding::new(&radicals, &[], polynomial.ring(), random).image(polynomial);
            if image.involves(&self.numbers.indices(polynomial.ring())) {
                return Ok(false);
            }
            if image.total_degree() == self.degree(polynomial)
                && matches!(image.factor(&self.options.limits)?.1[..], [(_, 1)])
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The quick proof for most polynomials: on a line, it keeps its degree and has an irreducible norm.
    fn is_irreducible_on_a_line(
        &self,
        polynomial: &Polynomial,
        size: i64,
        random: &mut fastrand::Rng,
    ) -> Result<bool> {
        let ring = polynomial.ring();
        let t = Polynomial::variable(ring, self.parameters[0]);
        let coordinate =
            |_| t.scale(&random.i64(1..=size).into()).add(&self.random_number(ring, size, random));
        let on_line = self.substituted(polynomial, &self.parameters.iter().map(coordinate).collect_vec())?;
        if self.degree(&on_line) < self.degree(polynomial) {
            return Ok(false);
        }
        Ok(matches!(self.norm(&on_line)?.factor(&self.options.limits)?.1[..], [(_, 1)]))
    }

    /// `None` if the direction that is drawn does not move all conjugates apart.
    fn in_one_direction(
        &self,
        polynomial: &Polynomial,
        size: i64,
        random: &mut fastrand::Rng,
    ) -> Result<Option<Vec<(Polynomial, u64)>>> {
        let ring = polynomial.ring().with_more(1);
        let s = polynomial.ring().variable_count();
        let step = |_| self.random_number(&ring, size, random).mul(&Polynomial::variable(&ring, s));
        let steps = self.parameters.iter().map(step).collect_vec();
        let moved = |polynomial: &Polynomial, by: fn(&Polynomial, &Polynomial) -> Polynomial| {
            let image = |(&parameter, step)| by(&Polynomial::variable(&ring, parameter), step);
            self.substituted(polynomial, &self.parameters.iter().zip(&steps).map(image).collect_vec())
        };

        let norm = self.norm(&moved(&polynomial.moved_to(&ring), Polynomial::add)?)?;
        let mut factors = Vec::new();
        for (part, times) in norm.factor(&self.options.limits)?.1 {
            let back = moved(&part, Polynomial::sub)?;
            let degree_in_s = back.degrees()[s];
            // Only if all other conjugates have their whole degree in s is the leading coefficient g itself.
            let conjugates = self.numbers.degree();
            if degree_in_s * conjugates != self.degree(&part) * (conjugates - 1) {
                return Ok(None);
            }
            factors.push((back.coefficient_of(s, degree_in_s).moved_to(polynomial.ring()), times));
        }
        Ok(Some(factors))
    }
}
