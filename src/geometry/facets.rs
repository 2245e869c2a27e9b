//! The facets of the Minkowski sum, and the Canny–Emiris divisor: Groh, "Resultant complexes of
//! toric systems", §2.1.

use std::collections::BTreeSet;

use super::MixedSubdivision;
use crate::algebra::{Integer, Rational};
use crate::system::Shift;

/// A facet of the Minkowski sum Q, and with it a ray of the fan of the toric variety.
///
/// The lattice points of Q + δ are the m with `normal`·m ≤ `height` + `divisor` for all facets.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Facet {
    /// The primitive outer normal u.
    pub normal: Vec<Integer>,
    /// The largest value of u on Q.
    pub height: Integer,
    /// ⌊u·δ⌋, the coefficient of the ray in the Canny–Emiris divisor.
    pub divisor: Integer,
}

impl MixedSubdivision {
    /// The primitive outer normals of the facets, in lexicographic order.
    pub(crate) fn facet_normals(&self) -> BTreeSet<Vec<Integer>> {
        let mut normals = BTreeSet::new();
        for cell in self.cells().iter().filter(|cell| !cell.boundary.is_empty()) {
            let forms = cell.edge_coordinates(self.family());
            for &(polynomial, point) in &cell.boundary {
                let face = &cell.faces()[polynomial];
                let first_edge: usize = cell.faces()[..polynomial].iter().map(|face| face.len() - 1).sum();
                // The barycentric coordinate of the point falls towards the opposite wall.
                let coordinate = |i: usize| match face[1..].iter().position(|&other| other == point) {
                    Some(edge) => -&forms[first_edge + edge][i],
                    None => (0..face.len() - 1)
                        .fold(Integer::default(), |sum, edge| sum + &forms[first_edge + edge][i]),
                };
                let normal: Vec<Integer> = (0..self.family().dimension()).map(coordinate).collect();
                let content = normal.iter().fold(Integer::default(), |content, entry| content.gcd(entry));
                normals.insert(normal.iter().map(|entry| entry.div_floor(&content)).collect());
            }
        }
        normals
    }

    pub(crate) fn facets(&self, shift: &Shift) -> Vec<Facet> {
        let (numerators, denominator) = Rational::common_denominator(shift.coordinates());
        let facet = |normal: Vec<Integer>| {
            let heights = self.family().supports().iter().filter_map(|support| {
                support.points().iter().map(|point| Integer::dot(&normal, point)).max()
            });
            let moved = normal.iter().zip(&numerators).fold(Integer::default(), |sum, (u, x)| sum + u * x);
            Facet {
                height: heights.fold(Integer::default(), |sum, height| sum + height),
                divisor: moved.div_floor(&denominator),
                normal,
            }
        };
        self.facet_normals().into_iter().map(facet).collect()
    }
}
