//! The isolated roots for general values of the parameters.
//!
//! At a random value they are the roots of one polynomial, and the coefficients of that and of the
//! coordinates are rational functions of the parameters. These are interpolated, and the polynomial is factored.

use std::sync::Arc;

use itertools::Itertools;

use super::class::Classes;
use super::{RootClass, names, substitution, unknowns_and_parameters};
use crate::algebra::{Integer, Polynomial, Ring};
use crate::error::{Error, Result};
use crate::field::{Field, Point, SparsePolynomial, dense};
use crate::groebner::Ideal;
use crate::modular::functions::{ATTEMPT_BITS, Attempt, Functions};
use crate::quotient::{Class, Component, Parametric, Question, rational};
use crate::run::{Budget, Options, Route, race};
use crate::split::Locus;
use crate::system::Equations;

/// How many linear forms are tried. Each that separates the roots serves, unless a random point is special.
const FORMS: usize = 24;

/// After so many forms, a small field has probably no numbers that will do as weights.
const FORMS_OF_NUMBERS: usize = 3;

/// The first forms have only the unknowns, which is enough unless there are curves.
const FORMS_WITHOUT_INVERSES: usize = 6;

/// A coordinate has the degree of the roots in its numerator and in its denominator, and as much again from splitting
/// the roots into components.
const DEGREE_OVER_BEZOUT: f64 = 4.0;

/// One failure may be an unlucky point. After so many, a multiplicity that the modulus divides is taken as the cause.
const FAILURES_FOR_INSEPARABLE: usize = 2;

/// In fewer parameters, the interpolation for a small system takes a few milliseconds.
const PARAMETERS_FOR_SUBSTITUTION: usize = 4;

/// The classes come by ascending degree.
pub(super) fn classes(equations: &Equations, generator: &str, options: &Options) -> Result<Classes> {
    let (unknowns, parameters) = unknowns_and_parameters(equations);
    let is_small =
        parameters.len() < PARAMETERS_FOR_SUBSTITUTION && Locus::of(equations, &unknowns).is_small(options);
    let mut found = if is_small || !options.splits() {
        by_interpolation(equations, generator, options)?
    } else {
        let route = |way: fn(&Equations, &str, &Options) -> Result<Option<Classes>>| -> Route<Classes> {
            let equations = equations.clone();
            let generator = generator.to_owned();
            Arc::new(move |options| way(&equations, &generator, options))
        };
        let always =
            route(|equations, generator, options| by_interpolation(equations, generator, options).map(Some));
        race(&[route(substitution::classes), always], options)?.expect("interpolation always applies")
    };
    found.classes.sort_by_cached_key(|class| {
        (class.degree(), class.numerators.iter().join(" "), class.minimal.to_string())
    });
    Ok(found)
}

fn by_interpolation(equations: &Equations, generator: &str, options: &Options) -> Result<Classes> {
    let (unknowns, parameters) = unknowns_and_parameters(equations);
    let modulus = equations.modulus();
    let ring = Ring::new([vec![generator.into()], names(equations, &parameters)].concat(), modulus.cloned());
    let mut failures = 0;
    for index in 0..FORMS {
        let (ideal, question) = with_form(equations, &unknowns, &parameters, index);
        let mut random = fastrand::Rng::with_seed(ideal.fingerprint() as u64 ^ options.seed);
        let new_roots =
            || Parametric::new(ideal.clone(), ideal.variables - parameters.len(), question.clone());
        let roots = new_roots();
        let mut attempt = Attempt { modulus, bits: ATTEMPT_BITS[failures], random: &mut random, options };
        let outcome = interpolated(&roots, new_roots, &ring, unknowns.len(), &mut attempt);
        if !matches!(outcome, Err(Error::SpecialPoint)) {
            return outcome;
        }

        // With an outline, the form does separate the roots.
        if let Some((outline, _)) = roots.outline() {
            failures += 1;
            let is_inseparable = |&(multiplicity, _): &(u64, usize)| {
                modulus.is_some_and(|p| Integer::from(multiplicity).modulo(p).is_zero())
            };
            if failures >= FAILURES_FOR_INSEPARABLE && outline.iter().any(is_inseparable) {
                return Err(Error::Unable(
                    "write these roots exactly: they are p-th roots of the parameters, for the modulus p"
                        .into(),
                ));
            }
            if failures == ATTEMPT_BITS.len() {
                break;
            }
        }
    }
    Err(Error::SpecialPoint)
}

/// The ideal whose variables are the inverses, the unknowns, a linear form in these, and the parameters.
fn with_form(
    equations: &Equations,
    unknowns: &[usize],
    parameters: &[usize],
    index: usize,
) -> (Ideal<Integer>, Question) {
    let ring = equations.ring.with_more(1);
    let variable = |symbol: usize| Polynomial::variable(&ring, symbol);
    let last = ring.variable_count() - 1;
    let mut random = fastrand::Rng::with_seed(index as u64);
    let mut form = variable(last).neg();
    for (&unknown, weight) in unknowns.iter().zip(rational::form(index, &(0..unknowns.len()))) {
        let mut weight = Polynomial::constant(&ring, weight);
        if ring.modulus().is_some() && index >= FORMS_OF_NUMBERS {
            weight = weight.add(&variable(parameters[0]).pow(random.u64(..=index as u64)));
        }
        form = form.add(&weight.mul(&variable(unknown)));
    }

    let moved = |polynomials: Vec<Polynomial>| {
        polynomials.iter().map(|polynomial| polynomial.moved_to(&ring)).collect_vec()
    };
    let polynomials = [moved(equations.numerators()), vec![form]].concat();
    let excluded = moved(equations.excluded());
    let mut ideal = Ideal::of_roots(&polynomials, &excluded, &[unknowns, &[last], parameters].concat());
    // On a curve, an inverse may be all that is unbounded.
    for inverse in (0..excluded.len()).filter(|_| index >= FORMS_WITHOUT_INVERSES) {
        let mut exponents = vec![0; ideal.variables];
        exponents[inverse] = 1;
        exponents[ideal.variables - 1] =
            if ring.modulus().is_some() { random.u32(..=index as u32) } else { 0 };
        ideal.generators[polynomials.len() - 1].push((random.i64(1..=index as i64).into(), exponents));
    }
    (ideal, Question::Roots { coordinates: excluded.len()..excluded.len() + unknowns.len() })
}

fn interpolated(
    roots: &Parametric,
    new_roots: impl Fn() -> Parametric,
    ring: &Arc<Ring>,
    unknowns: usize,
    attempt: &mut Attempt<'_>,
) -> Result<Classes> {
    let bound = DEGREE_OVER_BEZOUT * roots.bezout_bound();
    let fractions = attempt.fractions(roots, bound)?;
    let (outline, dimension) = roots.outline().ok_or(Error::SpecialPoint)?;
    attempt.confirm_fractions(&fractions, bound, new_roots, |fresh| fresh.outline() == roots.outline())?;

    let mut coefficients = fractions[1..].iter();
    let mut classes = Vec::new();
    for &(multiplicity, degree) in outline {
        let mut next = || coefficients.by_ref().take(degree).collect_vec();
        let polynomial = in_generator(ring, next().into_iter().chain([&fractions[0]]));
        let numerators = (0..unknowns).map(|_| in_generator(ring, next())).collect_vec();
        let (_, powers) = polynomial.factor(&attempt.options.limits)?;
        for (factor, _) in powers.into_iter().filter(|(factor, _)| factor.involves(&[0])) {
            let class = ClassOf { multiplicity, factor, polynomial: &polynomial, numerators: &numerators };
            classes.push(class.interpolated(bound, attempt)?);
        }
    }
    Ok(Classes { classes, dimension })
}

/// The polynomial with these coefficients of the powers of the generator.
fn in_generator<'a>(
    ring: &Arc<Ring>,
    coefficients: impl IntoIterator<Item = &'a SparsePolynomial<Integer>>,
) -> Polynomial {
    let mut terms = Vec::new();
    for (power, coefficient) in (0..).zip(coefficients) {
        for (number, exponents) in coefficient {
            let mut monomial = vec![power];
            monomial.extend(exponents.iter().map(|&exponent| u64::from(exponent)));
            terms.push((number.clone(), monomial));
        }
    }
    Polynomial::from_terms(ring, terms)
}

/// The roots of a component at which one factor of its polynomial vanishes.
#[derive(Clone)]
struct ClassOf<'a> {
    multiplicity: u64,
    factor: Polynomial,
    polynomial: &'a Polynomial,
    numerators: &'a [Polynomial],
}

impl ClassOf<'_> {
    /// Dividing by the other factors would swell the coefficients on the way, so it is done at points.
    fn interpolated(&self, bound: f64, attempt: &mut Attempt<'_>) -> Result<RootClass> {
        let ring = self.factor.ring();
        let degree = self.factor.degrees()[0] as usize;
        if degree as u64 == self.polynomial.degrees()[0] && !Class::<Integer>::is_small(degree) {
            return Ok(self.published(&self.factor, self.polynomial.derivative(0), self.numerators));
        }
        // A coordinate as a polynomial in another has the discriminant as its denominator.
        let discriminant_degree = 2.0 * degree as f64;
        let fractions = attempt.fractions(self, discriminant_degree * bound)?;
        attempt.confirm_fractions(&fractions, discriminant_degree * bound, || self.clone(), |_| true)?;

        let (minimal, others) = fractions[1..].split_at(degree);
        let minimal = in_generator(ring, minimal.iter().chain([&fractions[0]]));
        let others = others.chunks(degree).map(|coefficients| in_generator(ring, coefficients)).collect_vec();
        Ok(self.published(&minimal, others[0].clone(), &others[1..]))
    }

    fn published(
        &self,
        minimal: &Polynomial,
        denominator: Polynomial,
        numerators: &[Polynomial],
    ) -> RootClass {
        let minimal = without_content(vec![minimal.clone()]).remove(0);
        let mut numerators = without_content([&[denominator], numerators].concat());
        RootClass {
            minimal,
            denominator: numerators.remove(0),
            numerators,
            multiplicity: self.multiplicity,
            real_count: None,
        }
    }
}

/// Without a common factor in the parameters. The leading coefficient of the first becomes positive, or 1
/// modulo a prime.
fn without_content(polynomials: Vec<Polynomial>) -> Vec<Polynomial> {
    let ring = polynomials[0].ring();
    let coefficients =
        polynomials.iter().flat_map(|polynomial| polynomial.split(&[0]).into_values()).collect_vec();
    let content = Polynomial::content(ring, &coefficients);
    let leading = polynomials[0].divide(&content).leading_coefficient();
    let unit = if ring.modulus().is_some() { leading } else { leading.signum().into() };
    polynomials.iter().map(|polynomial| polynomial.divide(&content.scale(&unit))).collect()
}

impl Functions for ClassOf<'_> {
    fn variables(&self) -> usize {
        self.factor.variables().len() - 1
    }

    fn values<F: Field>(&self, points: &[Point<'_, F>], options: &Options) -> Result<Vec<Vec<F::Element>>> {
        let polynomials = [&[self.factor.clone(), self.polynomial.clone()], self.numerators].concat();
        let polynomials = Ideal::of_roots(&polynomials, &[], &(0..=self.variables()).collect_vec());
        let at_point = |&Point { field, ref coordinates }: &Point<'_, F>| {
            let univariate = polynomials.over(field).at(field, coordinates);
            let mut numerators = univariate.generators.into_iter().map(dense::<F>).collect_vec();
            let factor = numerators.remove(0);
            let polynomial = numerators.remove(0);
            if polynomial.len() as u64 != self.polynomial.degrees()[0] + 1 {
                return Err(Error::SpecialPoint);
            }
            let component = Component { multiplicity: self.multiplicity, polynomial, numerators };
            let class = Class::within(field, &component, &factor, Budget::new(options))?;
            Ok(class.ok_or(Error::SpecialPoint)?.flattened())
        };
        points.iter().map(at_point).collect()
    }
}
