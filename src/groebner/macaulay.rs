//! The matrix of one step of F4, and the reduction of its lower rows by its upper ones.
//!
//! ```text
//!              pivots     free
//!            ┌─────────┬────────┐
//!            │ −1 * * *│* * * * │
//!  reducers  │    −1 * │  * * * │   sparse, stored by columns
//!            │      −1 │* *   * │
//!            ├─────────┼────────┤
//!  rows      │ * * * * │* * * * │   become  0 │ dense
//!            └─────────┴────────┘
//! ```
//!
//! A block of rows goes through the columns from left to right. Its entries in a pivot column are the
//! multipliers of that reducer, so each entry is one sum over the reducers that meet its column. The
//! matrix holds no numbers, only their places among the coefficients of the basis.

use crate::error::Result;
use crate::field::{Field, Term};
use crate::linear::Echelon;
use crate::run::costs;
use crate::run::{Budget, threads};

/// A multiple of a polynomial: the column of each of its coefficients.
#[derive(Clone)]
pub(super) struct Row {
    pub(super) first_coefficient: usize,
    pub(super) columns: Vec<u32>,
}

/// An entry of a reducer, after its pivot.
#[derive(Clone, Copy, Default)]
pub(super) struct Entry {
    reducer: u32,
    coefficient: u32,
}

pub(crate) struct Macaulay {
    pivots: usize,
    free: usize,
    entries: Vec<Entry>,
    /// Where the entries of each column begin, and where the last end.
    starts: Vec<usize>,
    rows: Vec<Row>,
}

impl Macaulay {
    /// Reducer i has its pivot in column i, and the `free` columns come after the pivots.
    pub(super) fn new(reducers: &[Row], rows: Vec<Row>, free: usize) -> Self {
        let pivots = reducers.len();
        let mut starts = vec![0; pivots + free + 1];
        for &column in reducers.iter().flat_map(|reducer| &reducer.columns[1..]) {
            starts[column as usize + 1] += 1;
        }
        for column in 0..pivots + free {
            starts[column + 1] += starts[column];
        }
        let mut entries = vec![Entry::default(); starts[pivots + free]];
        let mut next = starts.clone();
        for (index, reducer) in reducers.iter().enumerate() {
            for (coefficient, &column) in (reducer.first_coefficient..).zip(&reducer.columns).skip(1) {
                entries[next[column as usize]] =
                    Entry { reducer: index as u32, coefficient: coefficient as u32 };
                next[column as usize] += 1;
            }
        }
        Self { pivots, free, entries, starts, rows }
    }

    pub(super) fn row_count(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn free_columns(&self) -> usize {
        self.free
    }

    /// A bound on the multiply-adds of reducing all rows.
    pub(super) fn work(&self) -> usize {
        self.rows.len().saturating_mul(self.entries.len())
    }

    pub(super) fn bytes(&self) -> usize {
        let rows: usize = self.rows.iter().map(|row| size_of_val(&row.columns[..])).sum();
        rows + size_of_val(&self.entries[..]) + size_of_val(&self.starts[..])
    }

    fn column(&self, column: usize) -> &[Entry] {
        &self.entries[self.starts[column]..self.starts[column + 1]]
    }

    /// The matrix of some of the rows, and of the reducers that they lead to.
    pub(super) fn restricted_to(&self, kept: &[usize]) -> Self {
        let mut rows: Vec<Row> = kept.iter().map(|&row| self.rows[row].clone()).collect();
        let mut is_reached = vec![false; self.pivots + self.free];
        for &column in rows.iter().flat_map(|row| &row.columns) {
            is_reached[column as usize] = true;
        }
        let mut renumbered = vec![0; is_reached.len()];
        let mut entries = Vec::new();
        let mut starts = vec![0];
        for column in 0..is_reached.len() {
            let reached = self.column(column).iter().filter(|entry| is_reached[entry.reducer as usize]);
            let before = entries.len();
            entries
                .extend(reached.map(|entry| Entry { reducer: renumbered[entry.reducer as usize], ..*entry }));
            is_reached[column] |= entries.len() > before || column >= self.pivots;
            if is_reached[column] {
                renumbered[column] = starts.len() as u32 - 1;
                starts.push(entries.len());
            }
        }
        entries.shrink_to_fit();
        for column in rows.iter_mut().flat_map(|row| &mut row.columns) {
            *column = renumbered[*column as usize];
        }
        Self { pivots: starts.len() - 1 - self.free, free: self.free, entries, starts, rows }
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
            self.work() as f64 + costs::REDUCED_ENTRY * self.rows.len() as f64 * self.starts.len() as f64,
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
        let height = rows.len();
        let mut block = F::zeros((self.pivots + self.free) * height);
        for (index, row) in rows.iter().enumerate() {
            for (&column, coefficient) in row.columns.iter().zip(&coefficients[row.first_coefficient..]) {
                block[column as usize * height + index] = coefficient.clone();
            }
        }

        let mut is_used = vec![false; self.pivots];
        let mut terms = vec![Term::default(); self.pivots + 1];
        for column in 0..self.pivots + self.free {
            // Reducers that no row of the block needs are left out, without a branch to mispredict.
            let mut count = 0;
            for entry in self.column(column) {
                let reducer = entry.reducer as usize;
                terms[count] =
                    Term { weight: entry.coefficient as usize, start: reducer.wrapping_mul(height) };
                count = count.wrapping_add(is_used[reducer].into());
            }
            let (multipliers, rest) = block.split_at_mut(column * height);
            if count > 0 {
                field.gather(&mut rest[..height], &terms[..count], coefficients, multipliers);
            }
            if column < self.pivots {
                is_used[column] = !rest[..height].iter().all(F::is_zero);
            }
        }

        let free = &block[self.pivots * height..];
        (0..height).map(|index| free.iter().skip(index).step_by(height).cloned().collect()).collect()
    }
}

impl Macaulay {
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
