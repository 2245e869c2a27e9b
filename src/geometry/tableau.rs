//! The simplex method's tableau, with integer pivoting: every entry is a minor of the given
//! vectors, so entries stay as small as the volumes they measure.

use super::overflow;
use crate::algebra::Matrix;
use crate::error::Result;

/// Volumes are below this, so that two of them add up within a word.
pub(super) const LARGEST_VOLUME: u64 = 1 << 62;

/// Vectors written in a basis chosen among them: vector j is Σ_i entry(i, j)/volume · vector `basis[i]`.
#[derive(Clone)]
pub(super) struct Tableau {
    entries: Vec<i64>,
    columns: usize,
    pub(super) basis: Vec<usize>,
    /// The absolute determinant of the basis, if the vectors span their space.
    pub(super) volume: i64,
}

impl Tableau {
    /// The vectors are the rows of `vectors`. The first basis is the earliest one.
    pub(super) fn new(vectors: &Matrix) -> Result<Self> {
        let echelon = vectors.transpose().echelon_form();
        let basis = echelon.pivots();
        let sign = echelon[0][basis[0]].signum();
        let fitting = |entry: &crate::algebra::Integer| {
            entry.to_i64().filter(|entry| entry.unsigned_abs() < LARGEST_VOLUME)
        };
        let entries: Option<Vec<i64>> =
            echelon.rows().flatten().map(|entry| Some(fitting(entry)? * sign)).collect();
        let entries = entries.ok_or_else(overflow)?;
        Ok(Self { volume: entries[basis[0]], entries, columns: vectors.row_count(), basis })
    }

    pub(super) fn rank(&self) -> usize {
        self.basis.len()
    }

    pub(super) fn columns(&self) -> usize {
        self.columns
    }

    pub(super) fn row(&self, row: usize) -> &[i64] {
        &self.entries[row * self.columns..][..self.columns]
    }

    pub(super) fn entry(&self, row: usize, column: usize) -> i64 {
        self.entries[row * self.columns + column]
    }

    /// The linear relation between a vector outside the basis and the basis, positive on the former.
    pub(super) fn circuit(&self, column: usize) -> impl Iterator<Item = (usize, i64)> {
        let others =
            self.basis.iter().enumerate().map(move |(row, &vector)| (vector, -self.entry(row, column)));
        others.filter(|(_, coefficient)| *coefficient != 0).chain([(column, self.volume)])
    }

    /// Replaces the basis vector of `row` by `column`, whose entry there is not zero.
    pub(super) fn pivot(&mut self, row: usize, column: usize) -> Result<()> {
        let sign = self.entry(row, column).signum();
        let pivot_row: Vec<i64> = self.row(row).iter().map(|entry| entry * sign).collect();
        let pivot = i128::from(pivot_row[column]);
        let volume = self.volume;
        for (index, entries) in self.entries.chunks_mut(self.columns).enumerate() {
            if index == row {
                entries.copy_from_slice(&pivot_row);
                continue;
            }
            let factor = i128::from(entries[column]);
            if factor == 0 && pivot == volume.into() {
                continue;
            }
            for (entry, &above) in entries.iter_mut().zip(&pivot_row) {
                let scaled = pivot * i128::from(*entry) - factor * i128::from(above);
                let minor = i64::try_from(scaled)
                    .map_or_else(|_| scaled / i128::from(volume), |small| (small / volume).into());
                if minor.unsigned_abs() >= LARGEST_VOLUME.into() {
                    return Err(overflow());
                }
                *entry = minor as i64;
            }
        }
        self.basis[row] = column;
        self.volume = pivot_row[column];
        Ok(())
    }

    /// Whether the vector `column` is a nonnegative combination of the `allowed` ones, which must
    /// not include it. This is the dual simplex method with Bland's rule.
    pub(super) fn is_in_cone(&mut self, column: usize, allowed: impl Fn(usize) -> bool) -> Result<bool> {
        for row in 0..self.rank() {
            if !allowed(self.basis[row])
                && let Some(other) = (0..self.columns).find(|&j| allowed(j) && self.entry(row, j) != 0)
            {
                self.pivot(row, other)?;
            }
        }
        if (0..self.rank()).any(|row| !allowed(self.basis[row]) && self.entry(row, column) != 0) {
            return Ok(false);
        }
        while let Some(row) =
            (0..self.rank()).filter(|&row| self.entry(row, column) < 0).min_by_key(|&row| self.basis[row])
        {
            match (0..self.columns).find(|&j| self.entry(row, j) < 0 && allowed(j)) {
                Some(other) => self.pivot(row, other)?,
                None => return Ok(false),
            }
        }
        Ok(true)
    }
}
