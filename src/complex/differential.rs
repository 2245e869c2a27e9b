//! The Koszul differentials, as sparse matrices whose entries are coefficients up to sign.

use itertools::Itertools;
use sprs::CsMatI;

use super::{BasisElement, Terms};

/// A nonzero entry of a matrix of coefficients.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// The row, counted from 0.
    pub row: usize,
    /// The column, counted from 0.
    pub column: usize,
    /// The coefficient, counted from 0 through the points of all supports in turn.
    pub coefficient: usize,
    /// Whether the entry is minus that coefficient.
    pub negated: bool,
}

/// The matrix of d_i: C_i → C_(i−1), which sends χ^m e_ν to Σ_k (−1)^k χ^m f_(ν_k) e_(ν∖ν_k).
#[derive(Clone, Debug, PartialEq)]
pub struct Differential {
    /// Column by column. An entry is twice the index of its coefficient, plus 1 if it is negated.
    matrix: CsMatI<u32, u32, usize>,
}

impl Differential {
    /// The rank of C_(i−1).
    pub fn rows(&self) -> usize {
        self.matrix.rows()
    }

    /// The rank of C_i.
    pub fn columns(&self) -> usize {
        self.matrix.cols()
    }

    /// The nonzero entries, column by column.
    pub fn entries(&self) -> impl Iterator<Item = Entry> {
        (0..self.columns()).flat_map(|column| self.entries_in(column))
    }

    pub(crate) fn entries_in(&self, column: usize) -> impl Iterator<Item = Entry> {
        self.matrix.indptr().outer_inds_sz(column).map(move |index| {
            let (row, code) = (self.matrix.indices()[index] as usize, self.matrix.data()[index]);
            Entry { row, column, coefficient: code as usize / 2, negated: code % 2 == 1 }
        })
    }
}

impl Terms {
    /// The number of terms in the image of a basis element.
    pub(crate) fn image_length(&self, element: &BasisElement) -> usize {
        element.subset.iter().map(|&j| self.monomials[j].len()).sum()
    }

    /// Visits the terms of the image of a basis element, by ascending row. The second argument is
    /// a code: 2k for coefficient k, and 2k + 1 for its negative.
    #[inline]
    pub(crate) fn image(&self, element: &BasisElement, mut visit: impl FnMut(u32, u32)) {
        for (k, &j) in element.subset.iter().enumerate().rev() {
            let key = self.index.key(element).wrapping_sub(self.index.subset_keys[j]);
            for &(monomial, coefficient) in &self.monomials[j] {
                visit(self.index.positions[&key.wrapping_add(monomial)], 2 * coefficient + (k as u32 & 1));
            }
        }
    }

    pub(crate) fn differentials(&self) -> Vec<Differential> {
        let differential = |(target, source): (&Vec<_>, &Vec<BasisElement>)| {
            let (mut starts, mut rows, mut codes) = (vec![0], Vec::new(), Vec::new());
            for element in source {
                self.image(element, |row, code| {
                    rows.push(row);
                    codes.push(code);
                });
                starts.push(rows.len());
            }
            Differential { matrix: CsMatI::new_csc((target.len(), source.len()), starts, rows, codes) }
        };
        self.bases.iter().tuple_windows().map(differential).collect()
    }
}
