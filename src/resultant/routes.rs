//! Every route to a resultant, and why it is taken.
//!
//! Each is tried in this order, and declines where it does not apply or would not win. The sizes at which it does
//! are the [thresholds](crate::run).
//!
//! | Route | Taken for | Because |
//! |---|---|---|
//! | a closed form | [binomials](crate::split) | the resultant has two terms, whatever its degree |
//! | a recurrence from the [`symmetric`] structure | indeterminates on supports that have one | each term costs a few additions, not a determinant |
//! | the generic resultant, and [`composition`] | a small resultant of long coefficients | each value would read the whole input |
//! | Poisson's formula in the [quotient](super::through_quotient) | dense polynomials in many unknowns | the complex is far larger than the quotient |
//! | [`subresultants`](super::subresultants) | long integers in one unknown, of low degree | reducing them modulo each prime is quadratic |
//! | the complex modulo primes ([`numeric`]) | other numbers | there is nothing to interpolate |
//! | a characteristic polynomial on [lines](super::lines) | a high degree in one parameter | it gives all values on a line at once |
//! | a [`hybrid`] matrix at each point | many values of multihomogeneous polynomials | the matrix is smaller than the complex |
//! | the complex at each point | all else | it always applies |

use std::sync::Arc;

use itertools::Itertools;

use super::bounds::{Degrees, affordable_cells, generic_terms};
use super::parameters::Substitution;
use super::product::Product;
use super::reduction::Reduction;
use super::sampler::Sampler;
use super::specialization::Specialization;
use super::symmetric::Smaller;
use super::symmetry::WholeOrSliced;
use super::through_quotient::{Problem, prefers_poisson};
use super::worker::{Complex, dispatch};
use super::{binary_field, composition, hybrid, numeric, symmetric};
use crate::algebra::{Fraction, Integer, Polynomial, Prime, Ring};
use crate::error::Result;
use crate::geometry::{NearlyDense, Simplices};
use crate::modular::interpolate::{Bounds, Interpolant, interpolate, point_count};
use crate::run::{Options, costs};
use crate::split::binomials;
use crate::system::System;

/// A trace that serves more values than this is as good as it gets.
const MANY_VALUES: f64 = 1e5;

impl Product {
    /// The resultant.
    pub(crate) fn of(system: &System, options: &Options) -> Result<Self> {
        if system.zero_polynomial().is_some() {
            return Ok(Self::constant(system, 0));
        }
        if let Some(NearlyDense { completed, sign }) = NearlyDense::recognise(system.family())
            && Simplices::recognise(&completed).is_some_and(|dense| prefers_poisson(&dense, options))
        {
            return Ok(Self::constant(system, sign).times(Self::of(&system.padded_to(completed), options)?));
        }
        match Reduction::new(system.family(), options)? {
            Some(reduction) => Self::reduced(system, &reduction, options),
            None => Ok(Self::constant(system, 1)),
        }
    }

    /// By homogeneity, the denominator and the content of each polynomial come out as powers.
    pub(crate) fn reduced(system: &System, reduction: &Reduction, options: &Options) -> Result<Self> {
        let ring = system.ring();
        let mut powers = Vec::new();
        let mut primitive = Vec::new();
        for (&j, degree) in reduction.indices.iter().zip(reduction.degrees()) {
            let (mut coefficients, denominator) =
                Fraction::common_denominator(ring, &system.coefficients()[j]);
            // A content that is left in only makes the job larger.
            let content = Polynomial::checked_content(ring, &coefficients, &options.limits)
                .unwrap_or_else(|_| Polynomial::constant(ring, 1));
            if content.is_zero() && degree > 0 {
                return Ok(Self::constant(system, 0));
            }
            let exponent = (degree * reduction.multiplicity) as i64;
            if !content.is_zero() && !content.is_one() {
                for coefficient in &mut coefficients {
                    *coefficient = coefficient.divide(&content);
                }
                powers.push((content, exponent));
            }
            powers.push((denominator, -exponent));
            primitive.push(coefficients);
        }
        let problem = Problem::new(reduction, &primitive, ring.variable_count(), options);
        let reduced = match binary_field::resultant(&problem, &system.numbers)? {
            Some(found) => {
                options.log_route("the quotient over GF(2^k)");
                WholeOrSliced::Whole(found)
            }
            None => reduced_resultant(reduction, &primitive, ring, options)?,
        };
        let multiplicity = reduction.multiplicity as i64;
        if multiplicity == 1 && reduced.is_long() {
            let mut product = Self::of_powers(system, powers);
            product.powers.push((reduced, 1));
            return Ok(product);
        }
        let reduced = reduced.into_polynomial(options)?;
        if reduced.is_zero() {
            return Ok(Self::constant(system, 0));
        }
        powers.push((reduced, multiplicity));
        Ok(Self::of_powers(system, powers))
    }
}

/// The resultant of the reduced family at these coefficients, which lie in `ring`.
fn reduced_resultant(
    reduction: &Reduction,
    coefficients: &[Vec<Polynomial>],
    ring: &Arc<Ring>,
    options: &Options,
) -> Result<WholeOrSliced> {
    options.log_size(|| {
        format!("the resultant has degrees {} in its polynomials", reduction.degrees().iter().join(", "))
    });
    if reduction.is_default()
        && reduction.family.is_binomial()
        && options.splits()
        && options.route().is_none()
    {
        options.log_route("the closed form for binomials");
        return binomials::resultant(&reduction.monomial, coefficients, options).map(WholeOrSliced::Whole);
    }
    if coefficients.iter().flatten().all(Polynomial::is_constant) {
        let number = of_numbers(reduction, coefficients, options)?;
        return Ok(WholeOrSliced::Whole(Polynomial::constant(ring, number)));
    }
    let smaller = Smaller {
        on_the_same_supports: &|coefficients, ring| reduced_resultant(reduction, coefficients, ring, options),
        of_a_system: &|system| Ok(Product::of(system, options)?.stream(options)?.into_numerator()),
    };
    if let Some(found) = symmetric::resultant(reduction, coefficients, ring, &smaller, options)? {
        return Ok(found);
    }
    let generic = |coefficients: &[Vec<Polynomial>], ring: &Arc<Ring>| {
        reduced_resultant(reduction, coefficients, ring, options)?.into_polynomial(options)
    };
    if let Some(found) = composition::substituted(reduction, coefficients, ring, options, generic)? {
        return Ok(WholeOrSliced::Whole(found));
    }
    with_fewest_parameters(reduction, coefficients, ring, options).map(WholeOrSliced::Whole)
}

/// The remaining routes cost more with each parameter, so the homogeneities take away as many as they can.
fn with_fewest_parameters(
    reduction: &Reduction,
    coefficients: &[Vec<Polynomial>],
    ring: &Arc<Ring>,
    options: &Options,
) -> Result<Polynomial> {
    let Some(substitution) = Substitution::new(reduction, coefficients, ring)? else {
        return Ok(Polynomial::zero(ring));
    };
    let coefficients = &substitution.coefficients;
    let parameters = substitution.parameter_count();
    if parameters == 0 {
        let number = of_numbers(reduction, coefficients, options)?;
        let constant = Interpolant { exponents: Vec::new(), coefficients: vec![number] };
        return Ok(substitution.restore(&constant, &[], ring));
    }
    let (terms, orders) = with_parameters(&Problem::new(reduction, coefficients, parameters, options))?;
    Ok(substitution.restore(&terms, &orders, ring))
}

/// The coefficients are constants.
fn of_numbers(reduction: &Reduction, coefficients: &[Vec<Polynomial>], options: &Options) -> Result<Integer> {
    let problem = Problem::new(reduction, coefficients, 0, options);
    if let Some(terms) = problem.by_poisson()? {
        return Ok(terms.coefficients.into_iter().next().unwrap_or_default());
    }
    let numbers = reduction.family.map(|j, k| coefficients[j][k].leading_coefficient());
    numeric::value(reduction, &numbers, problem.modulus(), None, options)
}

/// The terms, and the exponents of the monomial by which they are to be multiplied.
fn with_parameters(problem: &Problem<'_>) -> Result<(Interpolant, Vec<u64>)> {
    let &Problem { reduction, coefficients, parameters, options, .. } = problem;
    let no_monomial = vec![0; parameters];
    let degrees = Degrees::new(reduction, coefficients, parameters);
    let rough = degrees.rough()?;
    check_generic_size(problem, &rough)?;
    if let Some(terms) = problem.by_poisson()? {
        return Ok((terms, no_monomial));
    }

    // The complex is traced first, because the other routes are measured against its cost.
    let modulus = reduction.word_prime(problem.modulus());
    let primes = if modulus.is_some() { 1.0 } else { Prime::count_for(rough.bits) as f64 };
    let evaluations = point_count(&rough) * primes;
    let Some(mut sampler) = traced_complex(problem, &rough, evaluations.min(MANY_VALUES))? else {
        return Ok((Interpolant::default(), no_monomial));
    };
    let divisor = problem.divisor_beside(&sampler, &rough)?;
    let by_lines = |rival_work: f64| match &divisor {
        Some(divisor) => problem.by_lines(divisor, &sampler, &rough, rival_work),
        None => Ok(None),
    };
    // Lines that win by far need not wait for a hybrid matrix.
    let most_gain = if parameters > 1 { options.thresholds.most_gain_of_a_hybrid } else { 1.0 };
    if let Some(terms) = by_lines(sampler.work() / most_gain)? {
        return Ok((terms, no_monomial));
    }

    // What is left takes a value at each point, and sharp bounds save points.
    let work = evaluations * sampler.specialization.engine.cost();
    let bounds = match affordable_cells(reduction, &rough, work, options) {
        Some(cells) => degrees.sharp(cells, options)?,
        None => rough.clone(),
    };
    let evaluations = point_count(&bounds).min(MANY_VALUES) * primes;
    let hybrid = hybrid::instead_of(&sampler.specialization, reduction, coefficients, evaluations, options)?;
    let rival_work =
        hybrid.as_ref().map_or(sampler.work(), |own| hybrid::value_work(own) + costs::INTERPOLATION_POINT);
    if parameters > 1
        && let Some(terms) = by_lines(rival_work.min(sampler.work()))?
    {
        return Ok((terms, no_monomial));
    }
    match hybrid {
        Some(hybrid) => {
            options.log_route("a hybrid matrix at each point");
            let ring = coefficients[0][0].ring();
            sampler.specialization = hybrid;
            sampler.dispatch = dispatch(reduction, coefficients, ring, evaluations, Complex::Hybrid, options);
        }
        None => options.log_route("the complex at each point"),
    }
    Ok((interpolate(&sampler, &bounds, modulus, options)?, bounds.orders))
}

/// The determinant of the complex, ready for the `expected` number of values; `None` if it is 0 everywhere.
fn traced_complex<'a>(problem: &Problem<'a>, rough: &Bounds, expected: f64) -> Result<Option<Sampler<'a>>> {
    let &Problem { reduction, coefficients, parameters, options, .. } = problem;
    options.log_stage("planning the elimination");
    let mut specialization = Specialization::new(reduction, coefficients, parameters, options)?;
    options.spend(specialization.engine.learning_cost())?;
    let modulus = reduction.word_prime(problem.modulus());
    let size = rough.total_degree as f64 + rough.bits;
    if !specialization.learn(modulus, size, expected, options.seed)? {
        return Ok(None);
    }
    let dispatch =
        dispatch(reduction, coefficients, coefficients[0][0].ring(), expected, Complex::Koszul, options);
    Ok(Some(Sampler { specialization, dispatch, options }))
}

/// The size of a resultant of indeterminates can be told beforehand.
fn check_generic_size(
    &Problem { reduction, coefficients, parameters, options, .. }: &Problem<'_>,
    rough: &Bounds,
) -> Result<()> {
    let terms = || coefficients.iter().flatten().map(Polynomial::term_count);
    let homogeneities = 2 * reduction.family.dimension() + 1;
    if terms().all(|count| count <= 1) && parameters + homogeneities == terms().sum::<usize>() {
        rough.check_size(generic_terms(reduction, |j, k| !coefficients[j][k].is_zero()), 0.0, options)?;
    }
    Ok(())
}
