//! The matrix of one step of F4, and the reduction of its lower rows by its upper ones.
//!
//! ```text
//!              pivots     free
//!            ┌─────────┬────────┐
//!            │ −1 * * *│* * * * │
//!  reducers  │    −1 * │  * * * │   sparse, stored in bands
//!            │      −1 │* *   * │
//!            ├─────────┼────────┤
//!  rows      │ * * * * │* * * * │   become  0 │ dense
//!            └─────────┴────────┘
//! ```
//!
//! A block of rows goes through the columns of each band from left to right. Its entries in a pivot column are the
//! multipliers of that reducer, so each entry gets one sum over the reducers of the band that meet its column. The
//! matrix holds no numbers, only their places among the coefficients of the basis.

use itertools::Itertools;

use super::bands::{Bands, Row, WHOLE_VECTOR};
use crate::error::Result;
use crate::field::Field;
use crate::linear::Echelon;
use crate::run::costs;
use crate::run::{Budget, threads};

pub(crate) struct Macaulay {
    pivots: usize,
    free: usize,
    /// Without their pivots.
    pub(super) reducers: Bands,
    pub(super) rows: Vec<Row>,
}

impl Macaulay {
    /// Reducer i has its pivot in column i, and the `free` columns come after the pivots.
    pub(super) fn new(reducers: Vec<Row>, rows: Vec<Row>, free: usize) -> Self {
        let pivots = reducers.len();
        Self { pivots, free, reducers: Bands::new(reducers, 1, pivots + free), rows }
    }

    pub(super) fn width(&self) -> usize {
        self.pivots + self.free
    }

    pub(super) fn row_count(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn free_columns(&self) -> usize {
        self.free
    }

    /// A bound on the multiply-adds of reducing all rows.
    pub(super) fn work(&self) -> usize {
        self.rows.len().saturating_mul(self.reducers.entry_count)
    }

    pub(super) fn bytes(&self) -> usize {
        let rows: usize = self.rows.iter().map(|row| size_of_val(&row.columns[..])).sum();
        rows + self.reducers.bytes()
    }

    /// The matrix of some of the rows, and of the reducers that they lead to.
    pub(super) fn restricted_to(&self, kept: &[usize]) -> Self {
        let mut rows: Vec<Row> = kept.iter().map(|&row| self.rows[row].clone()).collect();
        let mut is_reached = vec![false; self.width()];
        for &column in rows.iter().flat_map(|row| &row.columns) {
            is_reached[column as usize] = true;
        }
        is_reached[self.pivots..].fill(true);
        let mut reducers = Vec::new();
        for (pivot, reducer) in self.reducers.with_pivots().into_iter().enumerate() {
            if is_reached[pivot] {
                for &column in &reducer.columns {
                    is_reached[column as usize] = true;
                }
                reducers.push(reducer);
            }
        }

        let mut renumbered = vec![0; self.width()];
        for (new, old) in (0..).zip(is_reached.iter().positions(|&own| own)) {
            renumbered[old] = new;
        }
        for row in reducers.iter_mut().chain(&mut rows) {
            for column in &mut row.columns {
                *column = renumbered[*column as usize];
            }
        }
        Self::new(reducers, rows, self.free)
    }

    /// Reduces the rows, and hands each to `take`, in order, as its entries in the free columns.
    pub(super) fn reduce<F: Field>(
        &self,
        field: &F,
        coefficients: &[F::Element],
        budget: Budget<'_>,
        mut take: impl FnMut(Vec<F::Element>) -> Result<()>,
    ) -> Result<()> {
        budget.spend(
            field,
            self.work() as f64 + costs::REDUCED_ENTRY * self.rows.len() as f64 * self.width() as f64,
        )?;
        let is_shared = F::SHARES_THREADS && threads::are_worth(self.work() as f64);
        let threads = if is_shared { rayon::current_num_threads() } else { 1 };
        let at_once = (threads * F::BLOCK).min(self.rows.len()).max(1);
        budget.holding_table(at_once, self.pivots + 2 * self.free, field.element_bytes())?;

        let reduce = |block: &[Row]| self.reduce_block(field, coefficients, block);
        for rows in self.rows.chunks(at_once) {
            budget.check_cancelled()?;
            let blocks: Vec<_> = match threads {
                1 => vec![reduce(rows)],
                _ => threads::map_shared(rows.chunks(F::BLOCK), reduce),
            };
            blocks.into_iter().flatten().try_for_each(&mut take)?;
        }
        Ok(())
    }

    fn reduce_block<F: Field>(
        &self,
        field: &F,
        coefficients: &[F::Element],
        rows: &[Row],
    ) -> Vec<Vec<F::Element>> {
        // Rows of zeros fill the last vector for the narrow kernel.
        let height =
            if field.narrow().is_some() { rows.len().next_multiple_of(WHOLE_VECTOR) } else { rows.len() };
        let mut block = F::zeros(self.width() * height);
        for (index, row) in rows.iter().enumerate() {
            for (&column, coefficient) in row.columns.iter().zip(&coefficients[row.first_coefficient..]) {
                block[column as usize * height + index] = coefficient.clone();
            }
        }
        let mut reduced = self.reduce_dense(field, coefficients, block, height);
        reduced.truncate(rows.len());
        reduced
    }

    /// The `block` has so many rows, and is stored by columns.
    pub(super) fn reduce_dense<F: Field>(
        &self,
        field: &F,
        coefficients: &[F::Element],
        mut block: Vec<F::Element>,
        height: usize,
    ) -> Vec<Vec<F::Element>> {
        for band in &self.reducers.bands {
            let (before, after) = block.split_at_mut(band.rows.end * height);
            let multipliers = &mut before[band.rows.start * height..];
            band.solve(field, coefficients, multipliers);
            band.add_multiples(field, coefficients, multipliers, after, band.rows.end);
        }

        let mut rows = vec![Vec::new(); height];
        for row in &mut rows {
            row.reserve_exact(self.free);
        }
        for column in block[self.pivots * height..].chunks(height) {
            for (row, entry) in rows.iter_mut().zip(column) {
                row.push(entry.clone());
            }
        }
        rows
    }

    /// The reduced echelon form of the reduced rows, and which of them added to its rank.
    pub(super) fn echelon_form<'a, F: Field>(
        &self,
        field: &'a F,
        coefficients: &[F::Element],
        budget: Budget<'_>,
    ) -> Result<(Echelon<'a, F>, Vec<usize>)> {
        let mut echelon = Echelon::new(field, self.free_columns());
        let mut useful = Vec::new();
        let mut index = 0;
        self.reduce(field, coefficients, budget, |row| {
            budget.spend(field, (echelon.rank() * row.len()) as f64)?;
            if echelon.insert(row).is_independent() {
                useful.push(index);
                budget.holding(echelon.bytes())?;
            }
            index += 1;
            Ok(())
        })?;
        echelon.back_substitute();
        Ok((echelon, useful))
    }
}
