//! The determinant of any square matrix of polynomials, by evaluation and interpolation.

use itertools::Itertools;

use super::sampler::Sampler;
use super::specialization::Specialization;
use crate::algebra::{Integer, Matrix, Polynomial};
use crate::complex::{Determinant, Entry};
use crate::error::Result;
use crate::modular::interpolate::{Bounds, interpolate, point_count};
use crate::run::{Dispatch, Options};

/// The entries stand column by column, and refer to `values`.
pub(crate) fn determinant(
    size: usize,
    entries: &[Entry],
    values: &[Polynomial],
    options: &Options,
) -> Result<Polynomial> {
    let ring = values[0].ring();
    if let [entry] = entries {
        let value = &values[entry.coefficient];
        return Ok(if entry.negated { value.neg() } else { value.clone() });
    }
    if entries.iter().all(|entry| values[entry.coefficient].is_constant()) {
        return Ok(Polynomial::constant(ring, of_numbers(size, entries, values)));
    }

    let bounds = bounds(entries, values);
    let mut specialization = Specialization::of(&Determinant::square(size, entries), values, options)?;
    if !specialization.learn(
        None,
        bounds.total_degree as f64 + bounds.bits,
        point_count(&bounds),
        options.seed,
    )? {
        return Ok(Polynomial::zero(ring));
    }
    let sampler = Sampler { specialization, dispatch: Dispatch::here(), options };
    let terms = interpolate(&sampler, &bounds, None, options)?;
    let exponents = terms.exponents.chunks(ring.variable_count());
    let exponents = exponents.map(|row| row.iter().map(|&exponent| u64::from(exponent)).collect_vec());
    Ok(Polynomial::from_terms(ring, terms.coefficients.into_iter().zip(exponents)))
}

fn of_numbers(size: usize, entries: &[Entry], values: &[Polynomial]) -> Integer {
    let mut matrix = Matrix::zero(size, size);
    for entry in entries {
        let value = values[entry.coefficient].leading_coefficient();
        matrix[entry.row][entry.column] = if entry.negated { -value } else { value };
    }
    matrix.determinant()
}

/// A term of the determinant takes one term from each column.
fn bounds(entries: &[Entry], values: &[Polynomial]) -> Bounds {
    let variables = values[0].variables().len();
    let mut bounds =
        Bounds { orders: vec![0; variables], degrees: vec![0; variables], total_degree: 0, bits: 1.0 };
    for column in entries.chunk_by(|a, b| a.column == b.column) {
        let column = column.iter().map(|entry| &values[entry.coefficient]).collect_vec();
        let monomials =
            column.iter().flat_map(|value| value.terms()).map(|(_, exponents)| exponents).collect_vec();
        for (variable, degree) in bounds.degrees.iter_mut().enumerate() {
            *degree += monomials.iter().map(|exponents| exponents[variable]).max().unwrap_or(0);
        }
        bounds.total_degree +=
            monomials.iter().map(|exponents| exponents.iter().sum::<u64>()).max().unwrap_or(0);
        bounds.bits +=
            column.iter().fold(Integer::default(), |sum, value| sum + value.norm()).log2().max(0.0);
    }
    bounds
}
