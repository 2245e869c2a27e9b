//! Combinations of long dense rows, on all threads: one at a time, or many as a product of matrices.

use itertools::Itertools;

use super::panels::Panels;
use crate::field::{Field, Term};
use crate::run::threads;

/// Fewer sums do not pay for cutting the rows into panels.
const SUMS_FOR_PANELS: usize = 8;

/// With a smaller share of weights that are not zero, it is faster to leave the zeros out.
const DENSE_SHARE: f64 = 0.25;

/// [`Field::gather`], with a part of the columns for each thread.
pub(crate) fn gather<F: Field>(
    field: &F,
    sum: &mut [F::Element],
    terms: &[Term],
    weights: &[F::Element],
    rows: &[F::Element],
) {
    let is_shared = F::SHARES_THREADS && threads::are_worth_while_awake((terms.len() * sum.len()) as f64);
    if !is_shared || sum.len() <= F::BLOCK || terms.is_empty() {
        return field.gather(sum, terms, weights, rows);
    }
    let share = sum.len().div_ceil(rayon::current_num_threads()).next_multiple_of(F::BLOCK);
    let add = |(index, part)| field.gather(part, terms, weights, &rows[index * share..]);
    threads::map_shared(sum.chunks_mut(share).enumerate(), add);
}

/// `sums[s]` += Σ_k `weights[s][k]` · the row that begins at `starts[k]`. All sums have the length of the rows.
pub(crate) fn add_combinations<F: Field>(
    field: &F,
    sums: &mut [Vec<F::Element>],
    weights: &[Vec<F::Element>],
    rows: &[F::Element],
    starts: &[usize],
) {
    let nonzero = weights.iter().flatten().filter(|weight| !F::is_zero(weight)).count();
    if sums.len() < SUMS_FOR_PANELS || nonzero as f64 <= DENSE_SHARE * (sums.len() * starts.len()) as f64 {
        for (sum, weights) in sums.iter_mut().zip(weights) {
            let used = weights.iter().positions(|weight| !F::is_zero(weight));
            let terms = used.map(|k| Term { weight: k, start: starts[k] }).collect_vec();
            if !terms.is_empty() {
                gather(field, sum, &terms, weights, rows);
            }
        }
        return;
    }
    let rows = starts.iter().map(|&start| &rows[start..][..sums[0].len()]).collect_vec();
    Panels::of_rows(&rows).add_combinations(field, sums, |sum, row| &weights[sum][row]);
}
