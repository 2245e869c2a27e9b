//! The linear recurrence of a sequence of matrices: the Berlekamp–Massey algorithm in the form of
//! Coppersmith, "Solving homogeneous linear equations over GF(2) via block Wiedemann algorithm".

use itertools::Itertools;

use super::echelon::{Echelon, Insertion};
use crate::error::Result;
use crate::field::{Field, Rows, Term};
use crate::run::Budget;

/// Matrices S_0, S_1, …, each stored by rows.
pub(super) struct Sequence<E> {
    pub(super) height: usize,
    pub(super) width: usize,
    pub(super) matrices: Vec<Vec<E>>,
}

/// A square matrix of polynomials, by rows.
pub(super) type PolynomialMatrix<E> = Vec<Vec<Vec<E>>>;

/// Rows f_0, …, f_d with Σ f_e·S_(k−e) = 0 for all k from d up to the present one.
struct Candidate<E> {
    /// d.
    degree: usize,
    /// Where f_0 is stored. It moves down when all are delayed by one step.
    start: usize,
    /// The sum for the present k, if it is known.
    discrepancy: Option<Vec<E>>,
}

/// The matrix P = Σ P_d·T^d of least row degrees with Σ P_d·S_(k+d) = 0 for all k.
///
/// The sequence comes from a space of this `dimension`. If the row degrees add up to that and the
/// sequence is long enough to single them out, then P is right for the whole infinite sequence, in any
/// field. Otherwise the answer is `None`.
pub(super) fn minimal_generator<F: Field>(
    field: &F,
    sequence: &Sequence<F::Element>,
    dimension: usize,
    budget: Budget<'_>,
) -> Result<Option<PolynomialMatrix<F::Element>>> {
    let &Sequence { height, width, ref matrices } = sequence;
    let length = matrices.len();
    // Each candidate has room to be delayed at every step, and then to reach the largest degree.
    let room = (2 * length + 2) * height;
    budget.holding_table(height + width, room + length * height, field.element_bytes())?;
    let backwards = matrices.iter().rev().flatten().cloned().collect_vec();
    let mut storage = F::zeros((height + width) * room);

    // The first candidates are the unit rows. The others are zero, and stand for the terms before S_0.
    let mut candidates = Vec::new();
    for index in 0..height + width {
        let start = index * room + length * height;
        if index < height {
            storage[start + index] = field.one().clone();
            candidates.push(Candidate { degree: 0, start, discrepancy: None });
        } else {
            let discrepancy = super::operator::unit(field, width, index - height);
            candidates.push(Candidate { degree: 1, start, discrepancy: Some(discrepancy) });
        }
    }

    for k in 0..length {
        budget.check_cancelled()?;
        let from_k_down = &backwards[(length - 1 - k) * height * width..];
        for candidate in candidates.iter_mut().filter(|candidate| candidate.discrepancy.is_none()) {
            let rows = &storage[candidate.start..][..(candidate.degree.min(k) + 1) * height];
            let discrepancy = candidate.discrepancy.insert(F::zeros(width));
            field.multiply_add(discrepancy, 1, rows, Rows { entries: from_k_down, stride: width });
        }
        cancel_discrepancies(field, &mut candidates, &mut storage, sequence);
    }

    candidates.sort_by_key(|candidate| candidate.degree);
    let (rows, others) = candidates.split_at(height);
    let is_whole = rows.iter().map(|row| row.degree).sum::<usize>() == dimension;
    let is_unique = others[0].degree > rows[height - 1].degree;
    if !is_whole || !is_unique {
        return Ok(None);
    }
    let entry = |row: &Candidate<_>, column: usize| {
        (0..=row.degree).rev().map(|e| storage[row.start + e * height + column].clone()).collect()
    };
    let matrix = rows.iter().map(|row| (0..height).map(|column| entry(row, column)).collect()).collect();
    Ok(Some(matrix))
}

/// One step. A candidate whose discrepancy is a combination of those of no larger degree is corrected
/// by them. The others are delayed, which raises their degree and keeps their discrepancy.
fn cancel_discrepancies<F: Field>(
    field: &F,
    candidates: &mut [Candidate<F::Element>],
    storage: &mut [F::Element],
    &Sequence { height, width, .. }: &Sequence<F::Element>,
) {
    candidates.sort_by_key(|candidate| candidate.degree);
    let mut echelon = Echelon::recording(field, width, candidates.len());
    for index in 0..candidates.len() {
        let discrepancy = candidates[index].discrepancy.clone().unwrap_or_default();
        if let Insertion::Dependent(weights) = echelon.insert_marked(discrepancy, index) {
            let used = (0..index).filter(|&other| !F::is_zero(&weights[other]));
            let terms =
                used.map(|other| Term { weight: other, start: candidates[other].start }).collect_vec();
            let Candidate { start, degree, .. } = candidates[index];
            let own = start..start + (degree + 1) * height;
            let mut corrected = storage[own.clone()].to_vec();
            field.gather(&mut corrected, &terms, &weights, storage);
            storage[own].swap_with_slice(&mut corrected);
            candidates[index].discrepancy = None;
        }
    }
    for candidate in candidates.iter_mut().filter(|candidate| candidate.discrepancy.is_some()) {
        candidate.start -= height;
        candidate.degree += 1;
    }
}
