//! The kinds of determinant that an engine can evaluate.

use std::sync::Arc;

use itertools::Itertools;

use super::complex::Matrices;
use crate::complex::{BasedComplex, Entry, Terms};
use crate::error::Result;
use crate::modular::Points;
use crate::system::Family;

/// A way to get the resultant of a family from its coefficients.
#[derive(Clone)]
pub(crate) enum Determinant {
    /// Two polynomials in one unknown. Each coefficient has a place in their dense vectors, which
    /// are laid end to end; the first has length `split`. One coefficient in no unknown is the case
    /// of a constant and the polynomial x.
    Sylvester {
        places: Vec<usize>,
        split: usize,
        length: usize,
    },
    Complex(Arc<Matrices>),
    /// A function that gives the values at lists of coefficients. It needs a large prime.
    Formula(Arc<Values>),
}

type Values = dyn Fn(&Points) -> Result<Vec<u64>> + Send + Sync;

impl Determinant {
    /// For a family of dimension 0 or 1.
    pub(crate) fn sylvester(family: &Family) -> Self {
        if family.dimension() == 0 {
            return Self::Sylvester { places: vec![0], split: 1, length: 3 };
        }
        let mut places = Vec::new();
        let mut ends = vec![0];
        for support in family.supports() {
            let (low, high) =
                support.points().iter().map(|point| point[0]).minmax().into_option().unwrap_or_default();
            let start = ends[ends.len() - 1];
            places.extend(support.points().iter().map(|point| start + (point[0] - low) as usize));
            ends.push(start + (high - low) as usize + 1);
        }
        Self::Sylvester { places, split: ends[1], length: ends[2] }
    }

    /// The determinant of one matrix, which is a complex of two terms.
    pub(crate) fn square(size: usize, entries: &[Entry]) -> Self {
        // The rows of our matrices are the relations, and a transpose has the same determinant.
        let transposed = entries.iter().map(|&entry| Entry { row: entry.column, column: entry.row, ..entry });
        let differentials = vec![transposed.sorted_by_key(|entry| entry.column).collect()];
        Self::Complex(Arc::new(Matrices::Listed { ranks: vec![size; 2], differentials }))
    }

    /// That of any complex, as a function of its values.
    pub(crate) fn of(BasedComplex { ranks, differentials, .. }: &BasedComplex) -> Self {
        Self::Complex(Arc::new(Matrices::Listed {
            ranks: ranks.clone(),
            differentials: differentials.clone(),
        }))
    }

    /// `negated` says whether the Cayley formula for the admissible sets is minus the resultant.
    pub(crate) fn complex(family: &Family, terms: Terms, negated: bool) -> Self {
        Self::Complex(Arc::new(Matrices::new(family, terms, negated)))
    }
}
