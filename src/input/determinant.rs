//! The determinant of a matrix of the input, by methods in which every polynomial that is kept is a minor.
//!
//! With many variables, expansion by minors wins, since it only multiplies a minor by an entry: Gentleman and Johnson,
//! "Analysis of algorithms, a case study: determinants of matrices with polynomial entries". With few, its 2^n minors
//! lose to the n³ steps of Bareiss, "Sylvester's identity and multistep integer-preserving Gaussian elimination".

use std::collections::BTreeMap;

use itertools::Itertools;

use super::checked::{check_product, multiply};
use super::matrix::{BYTES_FOR_AN_ENTRY, Matrix, Tally};
use crate::algebra::{Fraction, Polynomial};
use crate::error::{Limit, Result};
use crate::run::Limits;

/// A full matrix of this size has 4096 minors, which take a fraction of a second.
const LARGEST_FOR_ALL_MINORS: usize = 12;

pub(super) fn determinant(matrix: &Matrix, limits: &Limits) -> Result<Fraction> {
    matrix.size_for("a determinant")?;
    let ring = matrix.entries()[0].ring();
    let mut scale = Fraction::constant(ring, 1);
    let mut rows = Vec::new();
    for row in matrix.rows() {
        let (cleared, denominator) = Fraction::common_denominator(ring, row);
        scale = multiply(
            &scale,
            &Fraction::checked(Polynomial::constant(ring, 1), denominator, limits)?,
            limits,
        )?;
        rows.push(cleared);
    }

    multiply(&of_polynomials(rows, limits)?.into(), &scale, limits)
}

/// There is at least one row.
pub(crate) fn of_polynomials(rows: Vec<Vec<Polynomial>>, limits: &Limits) -> Result<Polynomial> {
    let size = rows.len();
    let variables = rows.iter().flatten().flat_map(Polynomial::occurring).unique().count();
    let has_many_variables = variables >= if size <= LARGEST_FOR_ALL_MINORS { 2 } else { size / 2 };
    if has_many_variables && size <= u128::BITS as usize {
        by_minors(&rows, limits)
    } else {
        by_bareiss(rows, limits)
    }
}

fn product(a: &Polynomial, b: &Polynomial, limits: &Limits) -> Result<Polynomial> {
    check_product(a, b, limits).map(|()| a.mul(b))
}

/// Row by row. A minor of the first rows is named by the set of its columns, and is kept only if it can be completed.
fn by_minors(rows: &[Vec<Polynomial>], limits: &Limits) -> Result<Polynomial> {
    let ring = rows[0][0].ring();
    let columns_of = |row: &Vec<Polynomial>| row.iter().positions(|entry| !entry.is_zero()).collect_vec();
    let mut minors = BTreeMap::from([(0u128, Polynomial::constant(ring, 1))]);
    for (index, row) in rows.iter().enumerate() {
        let later =
            rows[index + 1..].iter().flat_map(columns_of).fold(0u128, |set, column| set | 1 << column);
        let columns = columns_of(row);
        let mut tally = Tally::new(limits);
        let mut larger = BTreeMap::<u128, Polynomial>::new();
        for ((used, minor), &column) in minors.iter().cartesian_product(&columns) {
            let with_it = used | 1 << column;
            if with_it == *used || (with_it | later).count_ones() as usize != rows.len() {
                continue;
            }
            let term = tally.counted(product(minor, &row[column], limits)?.into())?.into_numerator();
            let inversions = (used >> column).count_ones();
            let sum = larger.entry(with_it).or_insert_with(|| Polynomial::zero(ring));
            *sum = if inversions.is_multiple_of(2) { sum.add(&term) } else { sum.sub(&term) };
        }
        larger.retain(|_, minor| !minor.is_zero());
        minors = larger;
    }
    Ok(minors.into_values().next().unwrap_or_else(|| Polynomial::zero(ring)))
}

fn by_bareiss(mut rows: Vec<Vec<Polynomial>>, limits: &Limits) -> Result<Polynomial> {
    let ring = rows[0][0].ring().clone();
    limits.check(Limit::Expansion, BYTES_FOR_AN_ENTRY * (rows.len() as f64).powi(3) / 3.0)?;
    let mut previous = Polynomial::constant(&ring, 1);
    let mut swaps = 0;
    for step in 0..rows.len() {
        let candidates = rows.iter().positions(|row| !row[step].is_zero());
        let Some(place) = candidates.min_by_key(|&place| rows[place][step].term_count()) else {
            return Ok(Polynomial::zero(&ring));
        };
        let pivot_row = rows.remove(place);
        swaps += place;
        for row in &mut rows {
            for column in step + 1..row.len() {
                let kept = product(&row[column], &pivot_row[step], limits)?;
                row[column] = kept.sub(&product(&row[step], &pivot_row[column], limits)?).divide(&previous);
            }
        }
        previous = pivot_row[step].clone();
    }
    Ok(if swaps.is_multiple_of(2) { previous } else { previous.neg() })
}
