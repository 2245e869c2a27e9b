//! The span of the reduced rows of a [`Macaulay`] matrix, from random combinations of the rows.
//!
//! Most rows of a large step of F4 reduce to zero, and about as many combinations as the rank give the same span:
//! Monagan and Pearce, "A compact parallel implementation of F4". In a field of q elements, a combination lies in a
//! smaller span with probability at most 1/q. So they are reduced until enough in a row have added nothing.
//!
//! Only that test needs combinations of all rows. Those of a small sample of the rows cost less, and find nearly all
//! of the span. If the [Hilbert function](super::hilbert) bounds the rank, reaching that bound ends the search.

use itertools::Itertools;

use super::bands::{BYTES_FOR_AN_ENTRY, Bands, Row, WHOLE_VECTOR};
use super::macaulay::Macaulay;
use crate::error::Result;
use crate::field::Field;
use crate::linear::Echelon;
use crate::run::{Budget, costs, threads};

/// Unless the rank is known, a round has a sixteenth as many combinations as there are rows, since the rank is seldom much
/// lower. The smallest one is worth a pass over the matrix, and the largest fills the tiles of two threads. The unit tests
/// have smaller rounds, so that their small matrices take several.
const ROWS_FOR_A_COMBINATION: usize = 16;
const SMALLEST_ROUND: usize = if cfg!(test) { 16 } else { 32 };
const LARGEST_ROUND: usize = 128;

/// A sample has so many rows for each of its combinations, since the rows themselves are often dependent.
const SAMPLED_ROWS: usize = 4;

/// A smaller matrix is reduced in a millisecond. The unit tests combine the rows of any.
const LEAST_WORK: usize = if cfg!(test) { 0 } else { 10_000_000 };

/// Combinations are dense, and so is their echelon form. It must have no more than so many times the entries of the
/// matrix, or else it may cost more than the sparse rows would.
const GROWTH_OF_THE_ECHELON_FORM: usize = 4;

/// Whether combinations are likely to cost less than the rows themselves.
pub(super) fn are_worth(field: &impl Field, matrix: &Macaulay, highest_rank: Option<usize>) -> bool {
    let expected = highest_rank.unwrap_or(2 * SMALLEST_ROUND + field.trials_for_certainty());
    let dense_entries = matrix.row_count().saturating_mul(matrix.free_columns());
    let entries =
        matrix.reducers.entry_count + matrix.rows.iter().map(|row| row.columns.len()).sum::<usize>();
    let is_dense = dense_entries <= GROWTH_OF_THE_ECHELON_FORM * entries;
    matrix.row_count() / 2 >= expected && is_dense && matrix.work() > LEAST_WORK
}

/// The reduced echelon form of the reduced rows, which does not depend on the random choices.
pub(super) fn echelon_form<'a, F: Field>(
    matrix: &Macaulay,
    highest_rank: Option<usize>,
    field: &'a F,
    coefficients: &[F::Element],
    random: &mut fastrand::Rng,
    budget: Budget<'_>,
) -> Result<Echelon<'a, F>> {
    let all = Combinations::new(matrix, &matrix.rows, budget)?;
    let echelon = Echelon::new(field, matrix.free_columns());
    let mut search = Search { field, coefficients, random, echelon, without_gain: 0 };
    match highest_rank {
        Some(rank) => search.up_to(rank, &all)?,
        None => search.by_samples(&all)?,
    }
    search.echelon.back_substitute();
    Ok(search.echelon)
}

/// The span so far.
struct Search<'a, 'b, F: Field> {
    field: &'a F,
    coefficients: &'b [F::Element],
    random: &'b mut fastrand::Rng,
    echelon: Echelon<'a, F>,
    /// So many last combinations have added nothing.
    without_gain: usize,
}

impl<F: Field> Search<'_, '_, F> {
    /// The last combinations must have been of all rows.
    fn is_complete(&self) -> bool {
        self.without_gain >= self.field.trials_for_certainty()
    }

    fn up_to(&mut self, highest_rank: usize, all: &Combinations<'_>) -> Result<()> {
        while self.echelon.rank() < highest_rank && !self.is_complete() {
            self.add(all, (highest_rank - self.echelon.rank()).min(LARGEST_ROUND))?;
        }
        Ok(())
    }

    /// For a rank that is not known. A first round shows whether it is small.
    fn by_samples(&mut self, all: &Combinations<'_>) -> Result<()> {
        let usual_round = (all.row_count / ROWS_FOR_A_COMBINATION).clamp(SMALLEST_ROUND, LARGEST_ROUND);
        let mut round = self.field.trials_for_certainty().clamp(WHOLE_VECTOR, LARGEST_ROUND);
        self.add(all, round)?;
        if self.without_gain == 0 {
            let mut rows = all.matrix.rows.iter().collect_vec();
            self.random.shuffle(&mut rows);
            for sample in rows.chunks(SAMPLED_ROWS * usual_round) {
                self.add(&Combinations::new(all.matrix, sample.iter().copied(), all.budget)?, usual_round)?;
                if self.without_gain > 0 {
                    break;
                }
            }
            self.without_gain = 0;
        }
        while !self.is_complete() && self.echelon.rank() < all.row_count {
            self.add(all, round)?;
            round = (2 * round).min(LARGEST_ROUND);
        }
        Ok(())
    }

    /// Adds at least so many random combinations.
    fn add(&mut self, combinations: &Combinations<'_>, count: usize) -> Result<()> {
        let Self { field, coefficients, random, echelon, without_gain } = self;
        let count = count.next_multiple_of(WHOLE_VECTOR);
        let dense_entries = (echelon.rank() + count) * combinations.matrix.free_columns();
        combinations.budget.holding(2 * echelon.bytes())?;
        combinations.budget.spend(*field, count as f64 * dense_entries as f64)?;

        let weights = (0..count).map(|_| field.random_point(combinations.row_count, random)).collect_vec();
        for row in echelon.reduce_all(combinations.reduce(*field, coefficients, &weights)?) {
            *without_gain = if echelon.insert(row).is_independent() { 0 } else { *without_gain + 1 };
        }
        Ok(())
    }
}

/// Some rows of a matrix, ready to be combined.
pub(super) struct Combinations<'a> {
    matrix: &'a Macaulay,
    rows: Bands,
    row_count: usize,
    budget: Budget<'a>,
}

impl<'a> Combinations<'a> {
    pub(super) fn new(
        matrix: &'a Macaulay,
        rows: impl IntoIterator<Item = &'a Row>,
        budget: Budget<'a>,
    ) -> Result<Self> {
        let rows = rows.into_iter().collect_vec();
        let entries = rows.iter().map(|row| row.columns.len()).sum();
        let budget = budget.holding_table(entries, 1, BYTES_FOR_AN_ENTRY)?;
        Ok(Self { matrix, row_count: rows.len(), rows: Bands::new(rows, 0, matrix.width()), budget })
    }

    /// For each list of `weights`, that combination of the rows after its reduction.
    pub(super) fn reduce<F: Field>(
        &self,
        field: &F,
        coefficients: &[F::Element],
        weights: &[Vec<F::Element>],
    ) -> Result<Vec<Vec<F::Element>>> {
        let Self { matrix, budget, .. } = *self;
        let entries = matrix.reducers.entry_count + self.rows.entry_count;
        let at_once = weights.len().min(F::BLOCK * rayon::current_num_threads());
        budget.holding_table(at_once, matrix.width() + self.row_count, field.element_bytes())?;
        budget.spend(field, weights.len() as f64 * costs::REPLAYED_PRODUCT * entries as f64)?;

        let reduce = |weights: &[Vec<F::Element>]| {
            matrix.reduce_dense(field, coefficients, self.block(field, coefficients, weights), weights.len())
        };
        Ok(threads::map_if(F::SHARES_THREADS, weights.chunks(F::BLOCK), reduce).concat())
    }

    /// The combinations with these `weights`, stored by columns.
    fn block<F: Field>(
        &self,
        field: &F,
        coefficients: &[F::Element],
        weights: &[Vec<F::Element>],
    ) -> Vec<F::Element> {
        let mut block = F::zeros(self.matrix.width() * weights.len());
        for band in &self.rows.bands {
            let of_a_row = |row: usize| weights.iter().map(move |own| own[row].clone());
            let multipliers = band.rows.clone().flat_map(of_a_row).collect_vec();
            band.add_multiples(field, coefficients, &multipliers, &mut block, 0);
        }
        block
    }
}
