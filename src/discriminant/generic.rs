//! The discriminant of indeterminates, by its [symmetries](crate::resultant::symmetry). Each function gives `None` if the
//! coefficients are not generic enough, or have no symmetry.

use itertools::Itertools;

use super::faces::intrinsic;
use super::{Cleared, Discriminant, Singular};
use crate::algebra::{Fraction, Integer, Polynomial, Rational, Ring};
use crate::eliminate;
use crate::error::Result;
use crate::resultant::symmetry::{Flow, Generic, RecurrenceStep, Start, WholeOrSliced, estimated_terms};
use crate::run::Options;
use crate::system::{Equations, monomial_count, monomials_up_to};

/// With more points than this, the exponents of a generic discriminant would not fit the recurrence.
const MOST_POINTS: usize = 40;

/// With fewer terms, dividing by the discriminants of the faces is as fast as eliminating on a slice.
const TERMS_FOR_A_SLICE: f64 = 2000.0;

/// The coefficients of a test are below this. A wrong start of degree D passes with probability below D over it.
const LARGEST_TEST_VALUE: u64 = 1 << 48;

/// Flows run for less than this time, which is enough to leave the special position of a slice.
const LONGEST_TIME: i64 = 1 << 8;

impl Cleared {
    fn terms_of_discriminant(&self, degree: u64) -> f64 {
        let present =
            self.points.iter().zip(&self.coefficients).filter(|(_, coefficient)| !coefficient.is_zero());
        estimated_terms(self.dimension(), [(present.map(|(point, _)| point).collect(), degree)])
    }

    fn generic(&self, degree: u64) -> Option<Generic> {
        Generic::recognise(self.coefficients.iter().map(|coefficient| (coefficient, degree)))
    }

    /// With every monomial up to the total degree, unless those are too many.
    fn on_the_simplex(&self) -> Option<Self> {
        let n = self.dimension();
        let degree = self.total_degree();
        if monomial_count(n, degree as f64) > MOST_POINTS as f64 {
            return None;
        }
        let points = monomials_up_to(n, degree);
        let coefficient = |point: &Vec<i64>| match self.points.iter().position(|own| own == point) {
            Some(index) => self.coefficients[index].clone(),
            None => Polynomial::zero(self.ring()),
        };
        Some(Self { coefficients: points.iter().map(coefficient).collect(), points, ..self.clone() })
    }

    pub(super) fn at_numbers(&self, numbers: &[Integer]) -> Self {
        let ring = Ring::new(Vec::new(), None);
        Self {
            coefficients: numbers.iter().map(|number| Polynomial::constant(&ring, number.clone())).collect(),
            ..self.clone()
        }
    }
}

/// The polynomial has no negative exponent.
pub(super) fn classical(
    polynomial: &Cleared,
    options: &Options,
) -> Result<Option<Discriminant<WholeOrSliced>>> {
    let degree = polynomial.classical_degree();
    let Some(form) = polynomial.on_the_simplex().filter(|_| options.route().is_none()) else {
        return Ok(None);
    };
    let Some(generic) = form.generic(degree) else { return Ok(None) };
    let terms = form.terms_of_discriminant(degree);
    // Further numbers make terms merge, and the estimate too high.
    let numbers = form.coefficients.iter().filter(|c| c.is_constant() && !c.is_zero()).count();
    if terms < options.thresholds.terms_for_symmetries || numbers > 1 {
        return Ok(None);
    }

    let flows = Flow::of_roots(&[&form.points])?;
    let is_univariate = form.dimension() == 1;
    let ends = [0, form.points.len() - 1];
    let is_allowed = |step: &RecurrenceStep<'_>| !is_univariate || ends.contains(&step.cleared);
    let Some(step) = generic.best_step(&flows, is_allowed) else { return Ok(None) };
    Generic::check_size(terms, options)?;

    let mut smaller = form.over_the_integers();
    let start = if is_univariate {
        // Without an end, it is the square of the next coefficient times the discriminant of one degree less.
        let square = smaller.coefficients[step.divisor].pow(2);
        smaller.coefficients.remove(step.cleared);
        smaller.points.pop();
        Start { polynomial: smaller.classical(options)?.value, factor: square }
    } else {
        smaller.coefficients[step.cleared] = Polynomial::zero(smaller.ring());
        Start::without_a_factor(smaller.classical(options)?.value, smaller.ring())
    };
    let value = generic.extend(step, start, polynomial.ring(), options)?;
    Ok(value.map(|value| Discriminant { value, degree }))
}

pub(super) fn sparse(polynomial: &Cleared, options: &Options) -> Result<Option<Discriminant<WholeOrSliced>>> {
    if !polynomial.has_indeterminates() || polynomial.points.len() > MOST_POINTS || options.route().is_some()
    {
        return Ok(None);
    }
    let flows = Flow::of_roots(&[&polynomial.points])?;
    if flows.is_empty() {
        return Ok(None);
    }

    let mut random = fastrand::Rng::with_seed(options.seed);
    let numbers = polynomial.points.iter().map(|_| random.i64(1..LONGEST_TIME).into()).collect_vec();
    let sample = polynomial.at_numbers(&numbers).by_faces(options)?;
    let degree = sample.degree;
    let in_own_lattice = Cleared { points: intrinsic(polynomial.points.iter())?, ..polynomial.clone() };
    let terms = in_own_lattice.terms_of_discriminant(degree);
    let Some(generic) = polynomial.generic(degree).filter(|_| terms >= TERMS_FOR_A_SLICE) else {
        return Ok(None);
    };
    Generic::check_size(terms, options)?;

    let simplex = polynomial.on_the_simplex().filter(|_| polynomial.points.iter().flatten().all(|&x| x >= 0));
    if simplex.is_some_and(|simplex| simplex.points.len() == polynomial.points.len())
        && !sample.value.is_zero()
    {
        return with_the_sign_of(&sample, polynomial, &numbers, options).map(Some);
    }
    let value = from_a_slice(polynomial, &generic, &flows, degree, &mut random, options)?;
    Ok(value.map(|value| Discriminant { value, degree }))
}

/// On a whole simplex it is the classical discriminant, up to a sign. A `sample` at `numbers` tells that.
fn with_the_sign_of(
    sample: &Discriminant,
    polynomial: &Cleared,
    numbers: &[Integer],
    options: &Options,
) -> Result<Discriminant<WholeOrSliced>> {
    let is_negated = polynomial.at_numbers(numbers).by_derivatives(options)?.value != sample.value;
    let mut found = polynomial.classical(options)?;
    if is_negated {
        found.value = found.value.neg();
    }
    Ok(found)
}

/// Clears as many neighbours of one point as flows can, as one depresses a cubic. On that slice the discriminants of
/// faces vanish. But the discriminant itself is still its own eliminant there, times a constant and a power of the
/// coefficient at that point.
fn from_a_slice(
    polynomial: &Cleared,
    generic: &Generic,
    flows: &[Flow],
    degree: u64,
    random: &mut fastrand::Rng,
    options: &Options,
) -> Result<Option<WholeOrSliced>> {
    let chains = (0..polynomial.points.len()).map(|divisor| chain(generic, flows, divisor));
    let Some(chain) = chains.max_by_key(Vec::len).filter(|chain| !chain.is_empty()) else { return Ok(None) };
    let mut slice = polynomial.over_the_integers();
    let integers = slice.ring().clone();
    for (_, step) in &chain {
        slice.coefficients[step.cleared] = Polynomial::zero(&integers);
    }

    let eliminant = eliminate(&singular_points(&slice), options)?.equation.moved_to(&integers);
    let own_degree = eliminant.terms().next().map(|(_, exponents)| exponents.iter().sum::<u64>());
    let Some(missing) = own_degree.and_then(|own| degree.checked_sub(own)) else { return Ok(None) };
    let unscaled = eliminant.mul(&slice.coefficients[chain[0].1.divisor].pow(missing));

    let mut constant = || constant_at_a_point(&slice, &unscaled, &chain, random, options);
    let first = constant()?;
    let second = constant()?;
    let Some(constant) = first.filter(|first| Some(first) == second.as_ref()) else { return Ok(None) };
    let mut value = WholeOrSliced::Whole(unscaled.scale(&constant));
    for (steps_left, (generic, step)) in chain.into_iter().enumerate().rev() {
        let ring = if steps_left == 0 { polynomial.ring() } else { &integers };
        let start = Start::without_a_factor(value, &integers);
        let Some(extended) = generic.extend(step, start, ring, options)? else { return Ok(None) };
        value = extended;
    }
    Ok(Some(value))
}

/// Steps that all divide by the same coefficient, each with the coefficients that it is taken from.
fn chain<'a>(generic: &Generic, flows: &'a [Flow], divisor: usize) -> Vec<(Generic, RecurrenceStep<'a>)> {
    let mut chain = Vec::new();
    let mut left = generic.clone();
    while let Some(step) = left.best_step(flows, |step| step.divisor == divisor) {
        let smaller = left.without(step.cleared);
        chain.push((left, step));
        left = smaller;
    }
    chain
}

/// The equations f = ∂f/∂x_i = 0 in the torus. If the support has 1 and each x_i, all of affine space lies in the
/// smooth part of the toric variety, and gives the same eliminant sooner.
fn singular_points(polynomial: &Cleared) -> Equations {
    let Singular { ring, unknowns, polynomials } = polynomial.singular();
    let polynomials = polynomials.into_iter().map(Fraction::from).collect();
    let points = polynomial.without_poles().points;
    let is_a_chart = monomials_up_to(polynomial.dimension(), 1).iter().all(|point| points.contains(point));
    let coordinates =
        unknowns.iter().filter(|_| !is_a_chart).map(|&x| Polynomial::variable(&ring, x).into()).collect();
    Equations { inequations: coordinates, ..Equations::of_fractions(ring, polynomials, unknowns) }
}

/// The discriminant over `unscaled` at a random point of the slice, if that is an integer. The discriminant is taken
/// further along the flows, where it is the same and those of the faces do not vanish.
fn constant_at_a_point(
    slice: &Cleared,
    unscaled: &Polynomial,
    chain: &[(Generic, RecurrenceStep<'_>)],
    random: &mut fastrand::Rng,
    options: &Options,
) -> Result<Option<Integer>> {
    let point = slice
        .ring()
        .variables()
        .iter()
        .map(|_| Rational::from(random.u64(1..LARGEST_TEST_VALUE)))
        .collect_vec();
    let value =
        |polynomial: &Polynomial| Ok(polynomial.evaluate(&point, &options.limits)?.numerator().clone());
    let mut numbers: Vec<Integer> = slice.coefficients.iter().map(value).collect::<Result<_>>()?;
    for (_, step) in chain {
        step.flow.advance(&mut numbers, &random.i64(1..LONGEST_TIME).into());
    }
    let discriminant = slice.at_numbers(&numbers).by_faces(options)?.value.leading_coefficient();
    let ratio = Rational::new(discriminant, value(unscaled)?);
    Ok(ratio.filter(|ratio| ratio.denominator().is_one()).map(|ratio| ratio.numerator().clone()))
}
