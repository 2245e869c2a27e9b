//! The span of some dense rows, kept in echelon form as it grows.

use super::products::{add_combinations, gather};
use crate::field::{Field, Term};
use crate::run::threads;

/// Each row has −1 at its pivot, zeros before it, and zeros at the pivots of the rows before it.
pub(crate) struct Echelon<'a, F: Field> {
    field: &'a F,
    /// The columns that can be pivots. Those after them only record what happens to the rows.
    columns: usize,
    width: usize,
    rows: Vec<F::Element>,
    pivots: Vec<usize>,
    /// For each row, the entries above its pivot.
    above: Vec<Vec<F::Element>>,
    /// Of the pivots before the rows were scaled.
    product: F::Element,
}

/// What became of a row that was inserted.
pub(crate) enum Insertion<E> {
    /// It has a pivot of its own.
    Independent,
    /// It lies in the span. These are the recording columns of the row after its reduction.
    Dependent(Vec<E>),
}

impl<E> Insertion<E> {
    pub(crate) fn is_independent(&self) -> bool {
        matches!(self, Self::Independent)
    }
}

impl<'a, F: Field> Echelon<'a, F> {
    pub(crate) fn new(field: &'a F, columns: usize) -> Self {
        Self::recording(field, columns, 0)
    }

    /// With so many further columns, which take part in all operations but are never pivots.
    pub(crate) fn recording(field: &'a F, columns: usize, further: usize) -> Self {
        Self {
            field,
            columns,
            width: columns + further,
            rows: Vec::new(),
            pivots: Vec::new(),
            above: Vec::new(),
            product: field.one().clone(),
        }
    }

    pub(crate) fn rank(&self) -> usize {
        self.pivots.len()
    }

    pub(crate) fn is_full(&self) -> bool {
        self.rank() == self.columns
    }

    pub(crate) fn pivots(&self) -> &[usize] {
        &self.pivots
    }

    pub(crate) fn row(&self, index: usize) -> &[F::Element] {
        &self.rows[index * self.width..][..self.width]
    }

    pub(crate) fn bytes(&self) -> usize {
        (self.rows.len() + self.rank() * self.rank() / 2) * self.field.element_bytes()
    }

    /// Of the pivots before their rows were scaled.
    pub(super) fn pivot_product(&self) -> &F::Element {
        &self.product
    }

    /// The weights with which the rows of the span make a row zero at all pivots.
    fn multipliers(&self, row: &[F::Element]) -> Vec<F::Element> {
        let mut multipliers = Vec::with_capacity(self.rank());
        let mut first_used = None;
        for (index, (&pivot, above)) in self.pivots.iter().zip(&self.above).enumerate() {
            let multiplier = match first_used {
                Some(first) => self.field.dot(&row[pivot], &multipliers[first..], &above[first..]),
                None => row[pivot].clone(),
            };
            if first_used.is_none() && !F::is_zero(&multiplier) {
                first_used = Some(index);
            }
            multipliers.push(multiplier);
        }
        multipliers
    }

    /// Makes a row zero at all pivots. Zeros are appended to a short one.
    pub(super) fn reduce(&self, mut row: Vec<F::Element>) -> Vec<F::Element> {
        row.resize(self.width, F::Element::default());
        let multipliers = self.multipliers(&row);
        let used = (0..self.rank()).filter(|&k| !F::is_zero(&multipliers[k]));
        let terms: Vec<Term> = used.map(|k| Term { weight: k, start: k * self.width }).collect();
        if !terms.is_empty() {
            gather(self.field, &mut row, &terms, &multipliers, &self.rows);
        }
        row
    }

    /// The same for many rows, which is faster. Inserting one of them then costs only what has been added since.
    pub(crate) fn reduce_all(&self, mut rows: Vec<Vec<F::Element>>) -> Vec<Vec<F::Element>> {
        for row in &mut rows {
            row.resize(self.width, F::Element::default());
        }
        let is_shared =
            F::SHARES_THREADS && threads::are_worth_while_awake((rows.len() * self.rank().pow(2) / 2) as f64);
        let multipliers = threads::map_if(is_shared, &rows, |row| self.multipliers(row));
        let starts: Vec<_> = (0..self.rank()).map(|k| k * self.width).collect();
        add_combinations(self.field, &mut rows, &multipliers, &self.rows, &starts);
        rows
    }

    pub(crate) fn insert(&mut self, row: Vec<F::Element>) -> Insertion<F::Element> {
        let mut row = self.reduce(row);
        let Some(pivot) = row[..self.columns].iter().position(|entry| !F::is_zero(entry)) else {
            return Insertion::Dependent(row.split_off(self.columns));
        };
        let factor = self.field.neg(&self.field.invert(&row[pivot]));
        self.product = self.field.mul(&self.product, &row[pivot]);
        self.above.push(self.rows.iter().skip(pivot).step_by(self.width).cloned().collect());
        self.pivots.push(pivot);
        let start = self.rows.len();
        self.rows.resize(start + self.width, F::Element::default());
        self.field.add_multiple(&mut self.rows[start + pivot..], &factor, &row[pivot..]);
        Insertion::Independent
    }

    /// Inserts a row that has a 1 in this recording column.
    pub(crate) fn insert_marked(&mut self, mut row: Vec<F::Element>, mark: usize) -> Insertion<F::Element> {
        row.resize(self.width, F::Element::default());
        row[self.columns + mark] = self.field.one().clone();
        self.insert(row)
    }

    /// The recording columns of a row after its reduction.
    pub(crate) fn record_of(&self, row: Vec<F::Element>) -> Vec<F::Element> {
        self.reduce(row).split_off(self.columns)
    }

    /// Makes each row zero at the pivots of all others.
    pub(crate) fn back_substitute(&mut self) {
        for index in (0..self.rank()).rev() {
            let (row, later) = self.rows[index * self.width..].split_at_mut(self.width);
            let multipliers: Vec<_> =
                self.above[index + 1..].iter_mut().map(|above| std::mem::take(&mut above[index])).collect();
            // Only rows with later pivots can be added, so the columns up to this pivot stay.
            let first = self.pivots[index] + 1;
            let used = (0..multipliers.len()).filter(|&k| !F::is_zero(&multipliers[k]));
            let terms: Vec<Term> = used.map(|k| Term { weight: k, start: k * self.width + first }).collect();
            if !terms.is_empty() {
                gather(self.field, &mut row[first..], &terms, &multipliers, later);
            }
        }
    }

    /// Those that are no pivots.
    pub(super) fn free_columns(&self) -> Vec<usize> {
        (0..self.columns).filter(|column| !self.pivots.contains(column)).collect()
    }

    /// A basis of the vectors that are orthogonal to all rows, with one for each free column.
    pub(crate) fn kernel(mut self) -> Vec<Vec<F::Element>> {
        self.back_substitute();
        let vector = |free: usize| {
            let mut vector = F::zeros(self.columns);
            vector[free] = self.field.one().clone();
            for (index, &pivot) in self.pivots.iter().enumerate() {
                vector[pivot] = self.row(index)[free].clone();
            }
            vector
        };
        self.free_columns().into_iter().map(vector).collect()
    }
}

/// That of a matrix with so many `columns`.
pub(crate) fn rank<F: Field>(
    field: &F,
    columns: usize,
    rows: impl Iterator<Item = Vec<F::Element>>,
) -> usize {
    let mut echelon = Echelon::new(field, columns);
    for row in rows.filter(|_| columns > 0) {
        echelon.insert(row);
    }
    echelon.rank()
}
