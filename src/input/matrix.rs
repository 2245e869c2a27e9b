//! Matrices and vectors of fractions, as an input writes them. Every product is checked against the limits.

use std::sync::Arc;

use itertools::Itertools;

use super::checked::{add, multiply};
use crate::algebra::{Fraction, Ring, Size, times_power};
use crate::error::{Error, Limit, Result};
use crate::run::Limits;

/// What an entry takes even if it is 0: two polynomials with their headers. A product of two small entries is charged
/// the same, which keeps the time of the largest product that is allowed to seconds.
pub(super) const BYTES_FOR_AN_ENTRY: f64 = 128.0;

/// A vector is a matrix of one column, or of one row.
#[derive(Clone)]
pub(super) struct Matrix {
    columns: usize,
    /// By rows. There is at least one.
    entries: Vec<Fraction>,
}

/// Counts the bytes of entries as they are made.
pub(super) struct Tally<'a> {
    bytes: f64,
    limits: &'a Limits,
}

impl<'a> Tally<'a> {
    pub(super) fn new(limits: &'a Limits) -> Self {
        Self { bytes: 0.0, limits }
    }

    pub(super) fn counted(&mut self, entry: Fraction) -> Result<Fraction> {
        self.bytes += BYTES_FOR_AN_ENTRY + Size::of(entry.numerator()).bytes();
        self.limits.check(Limit::Expansion, self.bytes).map(|()| entry)
    }
}

impl Matrix {
    pub(super) fn column(entries: Vec<Fraction>) -> Self {
        Self { columns: 1, entries }
    }

    pub(super) fn of_rows(rows: Vec<Vec<Fraction>>) -> Result<Self> {
        let columns = rows[0].len();
        match rows.iter().position(|row| row.len() != columns) {
            Some(index) => Err(Error::invalid(format!(
                "row {} has the length {}, but the first has the length {columns}",
                index + 1,
                rows[index].len()
            ))),
            None => Ok(Self { columns, entries: rows.concat() }),
        }
    }

    pub(super) fn identity(ring: &Arc<Ring>, size: usize, limits: &Limits) -> Result<Self> {
        limits.check(Limit::Expansion, BYTES_FOR_AN_ENTRY * (size as f64).powi(2))?;
        let entry = |place: usize| Fraction::constant(ring, u64::from(place / size == place % size));
        Ok(Self { columns: size, entries: (0..size * size).map(entry).collect() })
    }

    pub(super) fn entries(&self) -> &[Fraction] {
        &self.entries
    }

    pub(super) fn rows(&self) -> std::slice::Chunks<'_, Fraction> {
        self.entries.chunks(self.columns)
    }

    fn ring(&self) -> &Arc<Ring> {
        self.entries[0].ring()
    }

    pub(super) fn is_vector(&self) -> bool {
        self.columns == 1 || self.rows().len() == 1
    }

    /// `a vector of 3 entries`, or `a 2×3 matrix`.
    pub(super) fn shape(&self) -> String {
        match (self.rows().len(), self.columns) {
            (1, 1) => "a scalar".into(),
            (length, 1) => format!("a vector of {length} entries"),
            (rows, columns) => format!("a {rows}×{columns} matrix"),
        }
    }

    /// The number of rows, if `user` can have it for a square matrix.
    pub(super) fn size_for(&self, user: &str) -> Result<usize> {
        if self.rows().len() == self.columns {
            return Ok(self.columns);
        }
        Err(Error::invalid(format!("{user} needs a square matrix, not {}", self.shape())))
    }

    pub(super) fn map(&self, image: impl Fn(&Fraction) -> Result<Fraction>) -> Result<Self> {
        Ok(Self { columns: self.columns, entries: self.entries.iter().map(image).try_collect()? })
    }

    pub(super) fn transposed(&self) -> Self {
        let column = |index: usize| self.rows().map(move |row| row[index].clone());
        Self { columns: self.rows().len(), entries: (0..self.columns).flat_map(column).collect() }
    }

    /// A row and a column of one length can be added.
    pub(super) fn plus(&self, other: &Self, limits: &Limits) -> Result<Self> {
        let are_alike = self.columns == other.columns || (self.is_vector() && other.is_vector());
        if !are_alike || self.entries.len() != other.entries.len() {
            return Err(Error::invalid(format!("{} and {} differ in shape", self.shape(), other.shape())));
        }
        let entries =
            self.entries.iter().zip(&other.entries).map(|(a, b)| add(a, b, limits)).try_collect()?;
        Ok(Self { columns: self.columns, entries })
    }

    pub(super) fn times(&self, other: &Self, limits: &Limits) -> Result<Self> {
        if self.columns != other.rows().len() {
            let way = if self.is_vector() { "; write `dot`, `cross` or `transpose`" } else { "" };
            return Err(Error::invalid(format!(
                "{} cannot be multiplied by {}{way}",
                self.shape(),
                other.shape()
            )));
        }
        let products =
            self.entries.iter().filter(|entry| !entry.is_zero()).count() as f64 * other.columns as f64;
        limits.check(Limit::Expansion, BYTES_FOR_AN_ENTRY * products)?;

        let columns = other.transposed();
        let mut tally = Tally::new(limits);
        let mut entries = Vec::new();
        for row in self.rows() {
            let places = row.iter().positions(|entry| !entry.is_zero()).collect_vec();
            for column in columns.rows() {
                let pairs = places.iter().map(|&place| (&row[place], &column[place]));
                entries.push(tally.counted(sum_of_products(self.ring(), pairs, limits)?)?);
            }
        }
        Ok(Self { columns: other.columns, entries })
    }

    pub(super) fn power(&self, exponent: i64, limits: &Limits) -> Result<Self> {
        let size = self.size_for(if exponent < 0 { "an inverse" } else { "a power" })?;
        let base = if exponent < 0 { &self.inverse(limits)? } else { self };
        let identity = Self::identity(self.ring(), size, limits)?;
        times_power(identity, base, exponent.unsigned_abs(), |a, b| a.times(b, limits))
    }

    /// By Gauss and Jordan, of a square matrix. Wherever it is singular, some entry has a pole.
    fn inverse(&self, limits: &Limits) -> Result<Self> {
        let size = self.columns;
        limits.check(Limit::Expansion, BYTES_FOR_AN_ENTRY * (size as f64).powi(3))?;
        let identity = Self::identity(self.ring(), size, limits)?;
        let mut rows =
            self.rows().zip(identity.rows()).map(|(left, right)| [left, right].concat()).collect_vec();
        for step in 0..size {
            let pivot = |row: usize| Some((row, rows[row][step].pow(-1)?));
            let (place, inverse) =
                (step..size).find_map(pivot).ok_or_else(|| Error::invalid("this matrix has no inverse"))?;
            rows.swap(step, place);
            let scaled: Vec<_> =
                rows[step].iter().map(|entry| multiply(entry, &inverse, limits)).try_collect()?;
            for row in &mut rows {
                let factor = row[step].neg();
                for (entry, other) in row.iter_mut().zip(&scaled) {
                    *entry = add(entry, &multiply(&factor, other, limits)?, limits)?;
                }
            }
            rows[step] = scaled;
        }
        Self::of_rows(rows.iter().map(|row| row[size..].to_vec()).collect())
    }

    pub(super) fn trace(&self, limits: &Limits) -> Result<Fraction> {
        let diagonal = self.entries.iter().step_by(self.size_for("a trace")? + 1);
        diagonal
            .into_iter()
            .try_fold(Fraction::constant(self.ring(), 0), |sum, entry| add(&sum, entry, limits))
    }

    pub(super) fn dot(&self, other: &Self, limits: &Limits) -> Result<Fraction> {
        if !self.is_vector() || !other.is_vector() || self.entries.len() != other.entries.len() {
            let shapes = format!("{} and {}", self.shape(), other.shape());
            return Err(Error::invalid(format!("`dot` needs two vectors of one length, not {shapes}")));
        }
        sum_of_products(self.ring(), self.entries.iter().zip(&other.entries), limits)
    }

    /// In the plane it has one entry, the signed area.
    pub(super) fn cross(&self, other: &Self, limits: &Limits) -> Result<Self> {
        let (a, b) = (&self.entries, &other.entries);
        let planes: &[(usize, usize)] = match (a.len(), b.len()) {
            (2, 2) => &[(0, 1)],
            (3, 3) => &[(1, 2), (2, 0), (0, 1)],
            _ => {
                let shapes = format!("{} and {}", self.shape(), other.shape());
                return Err(Error::invalid(format!(
                    "`cross` needs two vectors of 2 or of 3 entries, not {shapes}"
                )));
            }
        };
        let area = |&(i, j): &(usize, usize)| {
            sum_of_products(self.ring(), [(&a[i], &b[j]), (&a[j].neg(), &b[i])], limits)
        };
        planes.iter().map(area).try_collect().map(Self::column)
    }
}

fn sum_of_products<'a>(
    ring: &Arc<Ring>,
    pairs: impl IntoIterator<Item = (&'a Fraction, &'a Fraction)>,
    limits: &Limits,
) -> Result<Fraction> {
    let mut sum = Fraction::constant(ring, 0);
    for (a, b) in pairs {
        sum = add(&sum, &multiply(a, b, limits)?, limits)?;
    }
    Ok(sum)
}
