//! The span of the reduced rows of a [`Macaulay`] matrix, from random combinations of the rows.
//!
//! Most rows of a large step of F4 reduce to zero, and about as many combinations as the rank give the same span:
//! Monagan and Pearce, "A compact parallel implementation of F4". In a field of q elements, a combination lies in a
//! smaller span with probability at most 1/q. So they are reduced until enough in a row have added nothing.

use super::bands::{BYTES_FOR_AN_ENTRY, Bands};
use super::macaulay::Macaulay;
use crate::error::Result;
use crate::field::Field;
use crate::linear::Echelon;
use crate::run::{Budget, costs, threads};

/// A round has a sixteenth as many combinations as there are rows, since the rank is seldom much lower. The smallest
/// one fills a few vectors on two threads, and the largest their tiles.
const ROWS_FOR_A_COMBINATION: usize = 16;
const SMALLEST_ROUND: usize = 16;
const LARGEST_ROUND: usize = 128;

/// A thread takes a multiple of so many combinations, which fill a vector of any kernel.
const WHOLE_VECTOR: usize = 8;

/// A smaller matrix is reduced in a millisecond. The unit tests combine the rows of any.
const LEAST_WORK: usize = if cfg!(test) { 0 } else { 10_000_000 };

/// Combinations are dense, and so is their echelon form. It must have no more than so many times the entries of the
/// reducers, or else it may cost more than the sparse rows would.
const GROWTH_OF_THE_ECHELON_FORM: usize = 4;

pub(super) struct Combinations<'a> {
    matrix: &'a Macaulay,
    rows: Bands,
    budget: Budget<'a>,
}

impl<'a> Combinations<'a> {
    /// Whether they are likely to cost less than the rows themselves.
    pub(super) fn are_worth(field: &impl Field, matrix: &Macaulay) -> bool {
        let has_many_rows = matrix.row_count() >= 2 * (SMALLEST_ROUND + field.trials_for_certainty());
        let dense_entries = matrix.row_count().saturating_mul(matrix.free_columns());
        let is_dense = dense_entries <= GROWTH_OF_THE_ECHELON_FORM * matrix.reducers.entry_count;
        has_many_rows && is_dense && matrix.work() > LEAST_WORK
    }

    pub(super) fn new(matrix: &'a Macaulay, budget: Budget<'a>) -> Result<Self> {
        let entries = matrix.rows.iter().map(|row| row.columns.len()).sum();
        let budget = budget.holding_table(entries, 1, BYTES_FOR_AN_ENTRY)?;
        Ok(Self { matrix, rows: Bands::new(matrix.rows.clone(), 0, matrix.width()), budget })
    }

    /// The reduced one, which does not depend on the random choices.
    pub(super) fn echelon_form<'f, F: Field>(
        &self,
        field: &'f F,
        coefficients: &[F::Element],
        random: &mut fastrand::Rng,
    ) -> Result<Echelon<'f, F>> {
        let Self { matrix, budget, .. } = *self;
        let round = (matrix.row_count() / ROWS_FOR_A_COMBINATION).clamp(SMALLEST_ROUND, LARGEST_ROUND);
        let round = round.next_multiple_of(SMALLEST_ROUND);
        let budget =
            budget.holding_table(round, matrix.width() + matrix.row_count(), field.element_bytes())?;
        let entries = matrix.reducers.entry_count + self.rows.entry_count;

        let mut echelon = Echelon::new(field, matrix.free_columns());
        let mut without_gain = 0;
        while without_gain < field.trials_for_certainty() && echelon.rank() < matrix.row_count() {
            budget.holding(2 * echelon.bytes())?;
            let dense_entries = (echelon.rank() + round) * matrix.free_columns();
            budget.spend(
                field,
                round as f64 * (costs::REPLAYED_PRODUCT * entries as f64 + dense_entries as f64),
            )?;

            let weights: Vec<_> =
                (0..round).map(|_| field.random_point(matrix.row_count(), random)).collect();
            for row in echelon.reduce_all(self.reduce(field, coefficients, &weights)) {
                without_gain = if echelon.insert(row).is_independent() { 0 } else { without_gain + 1 };
            }
        }
        echelon.back_substitute();
        Ok(echelon)
    }

    /// For each list of `weights`, that combination of the rows after its reduction.
    fn reduce<F: Field>(
        &self,
        field: &F,
        coefficients: &[F::Element],
        weights: &[Vec<F::Element>],
    ) -> Vec<Vec<F::Element>> {
        let reduce = |weights: &[Vec<F::Element>]| {
            self.matrix.reduce_dense(
                field,
                coefficients,
                self.block(field, coefficients, weights),
                weights.len(),
            )
        };
        let share = weights.len().div_ceil(rayon::current_num_threads()).next_multiple_of(WHOLE_VECTOR);
        let blocks = weights.chunks(share.min(F::BLOCK));
        threads::map_if(F::SHARES_THREADS, blocks, reduce).concat()
    }

    /// The combinations with these `weights`, stored by columns.
    fn block<F: Field>(
        &self,
        field: &F,
        coefficients: &[F::Element],
        weights: &[Vec<F::Element>],
    ) -> Vec<F::Element> {
        let height = weights.len();
        let of_a_row = |row: usize| weights.iter().map(move |own| own[row].clone());
        let by_rows: Vec<_> = (0..self.matrix.row_count()).flat_map(of_a_row).collect();

        let mut block = F::zeros(self.matrix.width() * height);
        let mut terms = Vec::new();
        for band in &self.rows.bands {
            for (column, entries) in band.columns() {
                terms.clear();
                terms.extend(entries.iter().map(|&entry| band.term(entry, height)));
                let sums = &mut block[column * height..][..height];
                field.gather(sums, &terms, coefficients, &by_rows[band.rows.start * height..]);
            }
        }
        block
    }
}
