//! The Koszul differentials, as sparse matrices whose entries are coefficients up to sign.

use itertools::Itertools;
use sprs::CsMatI;

use super::Terms;
use crate::system::Family;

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

    pub(crate) fn entry_count(&self) -> usize {
        self.matrix.nnz()
    }

    pub(crate) fn entries_in(&self, column: usize) -> impl Iterator<Item = Entry> {
        let (rows, codes) = self.column(column);
        rows.iter().zip(codes).map(move |(&row, &code)| Entry {
            row: row as usize,
            column,
            coefficient: code as usize / 2,
            negated: code % 2 == 1,
        })
    }

    /// The rows of a column's entries, and their codes: 2k for coefficient k, 2k + 1 for its negative.
    pub(crate) fn column(&self, column: usize) -> (&[u32], &[u32]) {
        let range = self.matrix.indptr().outer_inds_sz(column);
        (&self.matrix.indices()[range.clone()], &self.matrix.data()[range])
    }
}

impl Terms {
    pub(crate) fn differentials(&self, family: &Family) -> Vec<Differential> {
        let monomials = |(support, offset): (&crate::system::Support, usize)| {
            let ascending = support.descending().into_iter().rev();
            ascending
                .map(|k| (self.index.exponent_key(&support.points()[k]), 2 * (offset + k) as u32))
                .collect_vec()
        };
        let monomials = family.supports().iter().zip(family.offsets()).map(monomials).collect_vec();
        let differential = |(target, source): (&Vec<_>, &Vec<super::BasisElement>)| {
            let count = source.iter().flat_map(|element| &element.subset).map(|&j| monomials[j].len()).sum();
            let (mut starts, mut rows, mut codes) =
                (vec![0], Vec::with_capacity(count), Vec::with_capacity(count));
            for element in source {
                // Dropping the last member first, with ascending monomials, visits the rows in order.
                for (k, &j) in element.subset.iter().enumerate().rev() {
                    let key = self.index.key(element).wrapping_sub(self.index.subset_keys[j]);
                    rows.extend(
                        monomials[j]
                            .iter()
                            .map(|(monomial, _)| self.index.positions[&key.wrapping_add(*monomial)]),
                    );
                    codes.extend(monomials[j].iter().map(|(_, code)| code | (k as u32 & 1)));
                }
                starts.push(rows.len());
            }
            Differential { matrix: CsMatI::new_csc((target.len(), source.len()), starts, rows, codes) }
        };
        self.bases.iter().tuple_windows().map(differential).collect()
    }
}
