//! Sublattices of Z^n, by their Hermite bases.

use super::{Integer, Matrix};
use crate::error::{Error, Result};

/// A lattice with its echelon basis: pivots are positive, and entries above them are reduced.
#[derive(Clone, Debug)]
pub(crate) struct Lattice {
    basis: Vec<Vec<i64>>,
    pivots: Vec<usize>,
}

fn overflow() -> Error {
    Error::too_large("the exponents are too large: a lattice basis is beyond 63 bits")
}

impl Lattice {
    pub(crate) fn generated_by(
        dimension: usize,
        vectors: impl IntoIterator<Item = Vec<i64>>,
    ) -> Result<Self> {
        let mut lattice = Self { basis: Vec::new(), pivots: Vec::new() };
        let mut pending = Vec::new();
        // Most generators of a long list are redundant, and never reach FLINT.
        for mut vector in vectors {
            lattice.reduce(&mut vector)?;
            if vector.iter().any(|&x| x != 0) {
                pending.push(vector);
            }
            if pending.len() == dimension.max(1) {
                lattice = lattice.extended(dimension, std::mem::take(&mut pending))?;
                if lattice.is_everything(dimension) {
                    break;
                }
            }
        }
        if pending.is_empty() { Ok(lattice) } else { lattice.extended(dimension, pending) }
    }

    /// All vectors of Z^n that are orthogonal to the given ones.
    pub(crate) fn orthogonal_to(n: usize, vectors: &[Vec<i64>]) -> Result<Self> {
        // The rows (⟨e_i, v⟩ for each v, e_i) span the graph of the pairing. Its echelon basis ends in the kernel.
        let row = |i: usize| {
            vectors.iter().map(|vector| vector[i]).chain((0..n).map(|k| i64::from(k == i))).collect()
        };
        let graph = Self::generated_by(vectors.len() + n, (0..n).map(row))?;
        let first = graph.pivots.partition_point(|&pivot| pivot < vectors.len());
        Self::generated_by(n, graph.basis[first..].iter().map(|vector| vector[vectors.len()..].to_vec()))
    }

    fn extended(self, dimension: usize, vectors: Vec<Vec<i64>>) -> Result<Self> {
        let hermite = Matrix::from_rows(dimension, self.basis.into_iter().chain(vectors)).hermite_form();
        let basis: Option<_> = hermite.rows().map(|row| row.iter().map(Integer::to_i64).collect()).collect();
        Ok(Self { basis: basis.ok_or_else(overflow)?, pivots: hermite.pivots() })
    }

    pub(crate) fn basis(&self) -> &[Vec<i64>] {
        &self.basis
    }

    /// The position of the first nonzero entry of each basis vector.
    pub(crate) fn pivots(&self) -> &[usize] {
        &self.pivots
    }

    /// Whether this is all of Z^`dimension`.
    pub(crate) fn is_everything(&self, dimension: usize) -> bool {
        self.basis.len() == dimension && self.basis.iter().enumerate().all(|(i, vector)| vector[i] == 1)
    }

    /// Replaces `vector` by the least member of its coset, which is zero for a vector of the
    /// lattice. Returns the coordinates of what was subtracted.
    pub(crate) fn reduce(&self, vector: &mut [i64]) -> Result<Vec<i64>> {
        let mut coordinates = Vec::with_capacity(self.basis.len());
        for (step, &pivot) in self.basis.iter().zip(&self.pivots) {
            let times = vector[pivot].div_euclid(step[pivot]);
            coordinates.push(times);
            if times == 0 {
                continue;
            }
            for (x, &entry) in vector[pivot..].iter_mut().zip(&step[pivot..]) {
                let subtracted = entry.checked_mul(times).ok_or_else(overflow)?;
                *x = x.checked_sub(subtracted).ok_or_else(overflow)?;
            }
        }
        Ok(coordinates)
    }
}
