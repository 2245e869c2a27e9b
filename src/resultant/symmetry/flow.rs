//! The one-parameter groups that act on the coefficients, and leave resultants and discriminants alone.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::algebra::{Integer, Lattice};
use crate::error::Result;
use crate::geometry::difference;

/// The coefficient `to` changes at the rate `weight` times the coefficient `from`. The indices run through all
/// supports, one after the other.
pub(super) struct Edge {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) weight: i64,
}

/// A nilpotent linear vector field on the coefficients. No two of its edges end at the same one.
pub(crate) struct Flow {
    pub(super) edges: Vec<Edge>,
}

/// A support, with the index that each of its points has among those of all.
struct Indexed<'a> {
    points: &'a [Vec<i64>],
    indices: FxHashMap<&'a [i64], usize>,
}

impl<'a> Indexed<'a> {
    fn all(supports: &[&'a [Vec<i64>]]) -> Vec<Self> {
        let mut next = 0..;
        let indexed = |&points: &&'a [Vec<i64>]| Self {
            points,
            indices: points.iter().map(Vec::as_slice).zip(&mut next).collect(),
        };
        supports.iter().map(indexed).collect()
    }

    /// The index of `point` + `times` · `step`, if that is in the support.
    fn index(&self, point: &[i64], step: &[i64], times: i64) -> Option<usize> {
        let moved = point.iter().zip(step).map(|(x, step)| x + times * step).collect_vec();
        self.indices.get(&moved[..]).copied()
    }
}

impl Flow {
    /// The flows from automorphisms of the toric variety: one for each root of Demazure, "Sous-groupes algébriques
    /// de rang maximum du groupe de Cremona".
    pub(crate) fn of_roots(supports: &[&[Vec<i64>]]) -> Result<Vec<Self>> {
        let supports = Indexed::all(supports);
        let pairs =
            supports.iter().flat_map(|support| support.points.iter().cartesian_product(support.points));
        let roots = pairs.filter(|(a, b)| a != b).map(|(a, b)| difference(a, b)).unique();
        roots.filter_map(|root| Self::of_root(&supports, &root).transpose()).collect()
    }

    /// Call the number of steps by m that a point can take within its support its height. If that is an affine
    /// function with the same linear part on all supports, then x^a ↦ x^a·(1 + t·x^m)^height is a change of coordinates
    /// that keeps the supports.
    fn of_root(supports: &[Indexed<'_>], root: &[i64]) -> Result<Option<Self>> {
        let mut edges = Vec::new();
        let mut graph = Vec::new();
        for support in supports {
            let height = |point: &[i64]| {
                (1..).take_while(|&times| support.index(point, root, times).is_some()).count() as i64
            };
            let base = &support.points[0];
            let height_of_base = height(base);
            for point in support.points {
                let weight = height(point);
                graph.push([difference(point, base), vec![weight - height_of_base]].concat());
                if let Some(to) = support.index(point, root, 1) {
                    edges.push(Edge { from: support.indices[&point[..]], to, weight });
                }
            }
        }
        let is_affine = !Lattice::generated_by(root.len() + 1, graph)?.pivots().contains(&root.len());
        Ok(is_affine.then_some(Self { edges }))
    }

    /// The flows that add a monomial times one polynomial to another, within the support of that.
    pub(crate) fn of_multiples(supports: &[&[Vec<i64>]]) -> Vec<Self> {
        let supports = Indexed::all(supports);
        let mut flows = Vec::new();
        for pair in supports.iter().permutations(2) {
            let [added, changed] = [pair[0], pair[1]];
            for target in changed.points {
                let monomial = difference(target, &added.points[0]);
                let edge = |point: &Vec<i64>| {
                    Some(Edge {
                        from: added.indices[&point[..]],
                        to: changed.index(point, &monomial, 1)?,
                        weight: 1,
                    })
                };
                if let Some(edges) = added.points.iter().map(edge).collect() {
                    flows.push(Self { edges });
                }
            }
        }
        flows
    }

    /// Moves integer coefficients along the flow for this `time`, by the exponential series.
    pub(crate) fn advance(&self, coefficients: &mut [Integer], time: &Integer) {
        let mut term = coefficients.to_vec();
        for order in 1u64.. {
            let mut next = vec![Integer::default(); term.len()];
            for edge in &self.edges {
                next[edge.to] =
                    (&term[edge.from] * time * Integer::from(edge.weight)).div_floor(&order.into());
                coefficients[edge.to] = &coefficients[edge.to] + &next[edge.to];
            }
            if next.iter().all(Integer::is_zero) {
                return;
            }
            term = next;
        }
    }
}
