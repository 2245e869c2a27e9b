//! Newton polytopes, their mixed volumes and subdivisions, and the lattice points of their shifted sums.

mod essential;
mod facets;
mod lattice_points;
mod mixed_volume;
mod nearly_dense;
mod simplices;
mod subdivision;
mod tableau;
mod triangulation;
mod tropical;
mod vertices;
mod witness;

pub(crate) use essential::Essential;
pub use facets::Facet;
pub(crate) use lattice_points::{Content, ShiftedSum};
pub use mixed_volume::mixed_volume;
pub(crate) use mixed_volume::{EdgeCell, mixed_cells, resultant_degree, resultant_degrees};
pub(crate) use nearly_dense::NearlyDense;
pub(crate) use simplices::Simplices;
pub use subdivision::{MixedCell, MixedSubdivision};
pub(crate) use vertices::vertices;

use crate::error::Error;

fn overflow() -> Error {
    Error::too_large("the Newton polytopes are too large: a volume is beyond 62 bits")
}

pub(crate) fn difference(a: &[i64], b: &[i64]) -> Vec<i64> {
    a.iter().zip(b).map(|(a, b)| a - b).collect()
}

pub(crate) fn sum(a: &[i64], b: &[i64]) -> Vec<i64> {
    a.iter().zip(b).map(|(a, b)| a + b).collect()
}
