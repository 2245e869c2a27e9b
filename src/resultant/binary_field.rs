//! The resultant of dense polynomials over GF(2^k) with at most one parameter, computed in that field itself.
//!
//! Elsewhere the generator of a field is a parameter until the end. Here that would cost a whole job for each of its
//! powers, and each in a field that is no cheaper.

use super::lines::{Line, Values};
use super::through_quotient::Problem;
use crate::algebra::{Integer, Numbers, Polynomial};
use crate::error::{Error, Result};
use crate::field::{Binary, Field, Point, Univariate};
use crate::modular::functions::Functions;
use crate::run::Budget;

/// In one unknown, Euclid's algorithm is fast enough at all those powers.
const FEWEST_UNKNOWNS: usize = 2;

/// `None` if the problem is of another kind, or if the field is too small for it.
pub(super) fn resultant(problem: &Problem<'_>, numbers: &Numbers) -> Result<Option<Polynomial>> {
    let ring = problem.coefficients[0][0].ring();
    let Some((prime, minimal)) = numbers.over_a_word_prime() else { return Ok(None) };
    if prime.get() != 2 || problem.reduction.family.dimension() < FEWEST_UNKNOWNS {
        return Ok(None);
    }
    let Some(field) = Binary::with_polynomial(&minimal, problem.options.chosen_kernel()?) else {
        return Ok(None);
    };
    let Some(poisson) = problem.poisson() else { return Ok(None) };

    let values = Values { parameters: problem.parameters, complex: None, poisson: Some(&poisson) };
    let base = Point { field: &field, coordinates: vec![field.generator()] };
    let parameters = numbers.others(ring);
    let outcome = match parameters[..] {
        [] => values.values(&[base], problem.options).map(|values| values.concat()),
        [direction] => on_a_line(problem, values, direction, base),
        _ => return Ok(None),
    };
    if matches!(outcome, Err(Error::SpecialPoint)) {
        return Ok(None);
    }

    let generator = numbers.indices(ring)[0];
    let mut terms = Vec::new();
    for (degree, element) in (0..).zip(outcome?) {
        for power in Binary::powers_in(element) {
            let mut exponents = vec![degree; ring.variable_count()];
            exponents[generator] = power.into();
            terms.push((Integer::from(1), exponents));
        }
    }
    Ok(Some(Polynomial::from_terms(ring, terms)))
}

/// The coefficients in the one parameter. They are proved, and one more value guards against faults.
fn on_a_line(
    problem: &Problem<'_>,
    values: Values<'_>,
    direction: usize,
    base: Point<'_, Binary>,
) -> Result<Vec<u64>> {
    let options = problem.options;
    let field = base.field;
    let characteristic =
        problem.characteristic(direction).afresh(&base, options)?.ok_or(Error::SpecialPoint)?;
    let degree = problem.degrees()[direction] as usize;
    if characteristic.len() > degree + 1 {
        return Err(Error::SpecialPoint);
    }

    let mut random = problem.randomness();
    let place = field.random(&mut random);
    let mut coordinates = base.coordinates.clone();
    coordinates.insert(direction, place);
    let line = Line { values, direction, degree, seed: random.u64(..) };
    let coefficients = line.resultants(&[base], &[characteristic], options)?.remove(0);

    let expected = values.values(&[Point { field, coordinates }], options)?[0][0];
    if Univariate::new(field, Budget::new(options)).value(&coefficients, &place) != expected {
        return Err(Error::SpecialPoint);
    }
    Ok(coefficients)
}
