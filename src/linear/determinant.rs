//! The determinant of a dense matrix, by blocks of rows.
//!
//! A block is brought to reduced echelon form, and its pivot columns are then taken out of all later rows. That is a
//! product of matrices, which runs from the cache and on all threads.

use itertools::Itertools;

use super::echelon::Echelon;
use super::panels::Panels;
use crate::error::Result;
use crate::field::Field;
use crate::run::{Budget, threads};

/// So many products hide the reduction of an entry, while the echelon forms, on one thread, stay a few hundredths of
/// a large job. The unit tests take small blocks, so that small matrices have several.
const ROWS_IN_A_BLOCK: usize = if cfg!(test) { 3 } else { 64 };

/// The rows that a thread takes at once, which share each panel of the block while it is in the cache.
const ROWS_IN_A_CHUNK: usize = 16;

/// The rows are as many as their entries.
pub(crate) fn determinant<F: Field>(
    field: &F,
    mut rows: Vec<Vec<F::Element>>,
    budget: Budget<'_>,
) -> Result<F::Element> {
    let mut columns = (0..rows.len()).collect_vec();
    let mut permutation = Vec::new();
    let mut product = field.one().clone();
    while !rows.is_empty() {
        budget.check_cancelled()?;
        let mut block = Echelon::new(field, columns.len());
        for row in rows.drain(..ROWS_IN_A_BLOCK.min(rows.len())) {
            if !block.insert(row).is_independent() {
                return Ok(F::Element::default());
            }
        }
        product = field.mul(&product, block.pivot_product());
        permutation.extend(block.pivots().iter().map(|&pivot| columns[pivot]));
        if !rows.is_empty() {
            take_out(field, block, &mut rows, &mut columns);
        }
    }
    Ok(if is_odd(permutation) { field.neg(&product) } else { product })
}

/// Makes the rows zero at the pivots of the block, and drops those columns. The last ones take their places.
fn take_out<F: Field>(
    field: &F,
    mut block: Echelon<'_, F>,
    rows: &mut [Vec<F::Element>],
    columns: &mut Vec<usize>,
) {
    block.back_substitute();
    let falling =
        block.pivots().iter().copied().enumerate().sorted_by_key(|&(_, pivot)| pivot).rev().collect_vec();
    let remove_pivots =
        |row: &mut Vec<F::Element>| falling.iter().map(|&(_, pivot)| row.swap_remove(pivot)).collect_vec();

    let mut reducers = Vec::new();
    for &(index, pivot) in &falling {
        let mut reducer = block.row(index).to_vec();
        remove_pivots(&mut reducer);
        reducers.push(reducer);
        columns.swap_remove(pivot);
    }
    let reducers = Panels::of_rows(&reducers);
    let is_shared = F::SHARES_THREADS && threads::are_worth((rows.len() * reducers.entry_count()) as f64);
    let reduce = |rows: &mut [Vec<F::Element>]| {
        let weights = rows.iter_mut().map(remove_pivots).collect_vec();
        reducers.add_combinations(field, rows, |row, reducer| &weights[row][reducer]);
    };
    if is_shared {
        threads::map_shared(rows.chunks_mut(ROWS_IN_A_CHUNK), reduce);
    } else {
        rows.chunks_mut(ROWS_IN_A_CHUNK).for_each(reduce);
    }
}

/// Whether a permutation of `0..len` is odd.
pub(crate) fn is_odd(permutation: impl IntoIterator<Item = usize>) -> bool {
    let mut images = permutation.into_iter().collect_vec();
    let mut odd = false;
    for start in 0..images.len() {
        while images[start] != start {
            let image = images[start];
            assert_ne!(images[image], image, "not a permutation");
            images.swap(start, image);
            odd = !odd;
        }
    }
    odd
}
