//! The essential subfamily in its own lattice. The resultant is a power of its resultant:
//! D'Andrea and Sombra, "A Poisson formula for the sparse resultant", Proposition 3.13.

use itertools::Itertools;

use super::{difference, overflow};
use crate::algebra::{Lattice, Polynomial};
use crate::error::Result;
use crate::system::Family;

/// The polynomials that the resultant depends on.
pub(crate) struct Essential {
    pub(crate) indices: Vec<usize>,
    /// Their supports, point for point, in a basis of the lattice that they generate. The basis
    /// is in echelon form, so the lexicographic order, and with it the sign, stays the same.
    pub(crate) family: Family,
}

impl Essential {
    /// The essential subfamily consists of the polynomials of positive degree; `None` if there
    /// are none, and the resultant is 1.
    pub(crate) fn new(family: &Family, degrees: &[u64]) -> Result<Option<Self>> {
        let indices = degrees.iter().positions(|&degree| degree > 0).collect_vec();
        if indices.is_empty() {
            return Ok(None);
        }
        let n = family.dimension();
        let edges = |j: usize| {
            family.supports()[j].points().iter().map(move |point| difference(point, family.point(j, 0)))
        };
        let lattice = Lattice::generated_by(n, indices.iter().flat_map(|&j| edges(j)))?;
        if lattice.is_everything(n) {
            return Ok(Some(Self { indices, family: family.clone() }));
        }
        let supports: Vec<Vec<Vec<i64>>> = indices
            .iter()
            .map(|&j| edges(j).map(|mut edge| lattice.reduce(&mut edge)).collect())
            .try_collect()?;
        if supports.iter().flatten().flatten().any(|x| x.unsigned_abs() > 4 * Polynomial::LARGEST_EXPONENT) {
            return Err(overflow());
        }
        Ok(Some(Self { indices, family: Family::derived(supports) }))
    }
}
