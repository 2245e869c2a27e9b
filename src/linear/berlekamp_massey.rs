//! The linear recurrence of a sequence of matrices: the Berlekamp–Massey algorithm in the form of
//! Coppersmith, "Solving homogeneous linear equations over GF(2) via block Wiedemann algorithm".

use itertools::Itertools;

use super::echelon::{Echelon, Insertion};
use crate::error::Result;
use crate::field::{Field, Rows, Term};
use crate::run::{Budget, threads};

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
        let find_discrepancy = |candidate: &mut Candidate<_>| {
            let rows = &storage[candidate.start..][..(candidate.degree.min(k) + 1) * height];
            let discrepancy = candidate.discrepancy.insert(F::zeros(width));
            field.multiply_add(discrepancy, 1, rows, Rows { entries: from_k_down, stride: width });
        };
        // So many candidates are corrected in each step, and then need a new discrepancy.
        let work = height * (candidates[0].degree + 1) * height * width;
        let is_shared = F::SHARES_THREADS && height > 1 && threads::are_worth_while_awake(work as f64);
        let corrected = candidates.iter_mut().filter(|candidate| candidate.discrepancy.is_none());
        threads::map_if(is_shared, corrected, find_discrepancy);
        cancel_discrepancies(field, &mut candidates, &mut storage, sequence, is_shared);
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
    is_shared: bool,
) {
    candidates.sort_by_key(|candidate| candidate.degree);
    let mut echelon = Echelon::recording(field, width, candidates.len());
    let mut dependent = Vec::new();
    for (index, candidate) in candidates.iter_mut().enumerate() {
        let discrepancy = candidate.discrepancy.clone().unwrap_or_default();
        if let Insertion::Dependent(weights) = echelon.insert_marked(discrepancy, index) {
            candidate.discrepancy = None;
            dependent.push((index, weights));
        }
    }

    // The weights are those of independent candidates, which stay as they are.
    let correct = |(index, weights): (usize, Vec<F::Element>)| {
        let used = (0..index).filter(|&other| !F::is_zero(&weights[other]));
        let terms = used.map(|other| Term { weight: other, start: candidates[other].start }).collect_vec();
        let Candidate { start, degree, .. } = candidates[index];
        let mut corrected = storage[start..][..(degree + 1) * height].to_vec();
        field.gather(&mut corrected, &terms, &weights, storage);
        (start, corrected)
    };
    for (start, mut corrected) in threads::map_if(is_shared, dependent, correct) {
        storage[start..][..corrected.len()].swap_with_slice(&mut corrected);
    }

    for candidate in candidates.iter_mut().filter(|candidate| candidate.discrepancy.is_some()) {
        candidate.start -= height;
        candidate.degree += 1;
    }
}
