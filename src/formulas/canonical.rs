//! The Weyman complex at the canonical twist, for polytopes with a common normal fan: Cattani, Dickenstein and
//! Sturmfels, "Residues and resultants".
//!
//! The Koszul complex is then made of interior points, and only its last term has higher cohomology. That has
//! rank 1 and joins K_1, where it maps to an element of toric residue ±1.

use std::collections::BTreeMap;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::faces;
use super::partition::Partition;
use super::toric_residue::InteriorPoints;
use crate::algebra::Polynomial;
use crate::complex::BasedComplex;
use crate::error::{Error, Limit, Result};
use crate::geometry::{MixedSubdivision, sum};
use crate::run::Options;
use crate::system::Family;

/// A subset of the polynomials, and an interior point of the sum of the others.
type Element = (Vec<usize>, Vec<i64>);

/// Coefficients by their exponents.
type Laurent = BTreeMap<Vec<i64>, Polynomial>;

#[derive(Clone, Debug)]
pub(super) struct Canonical {
    family: Family,
    /// Of the Koszul complex.
    bases: Vec<Vec<Element>>,
    /// Those of the partition matrix whose determinant is that element.
    colours: Vec<Vec<usize>>,
}

/// The first polynomial whose normal fan is not that of the Minkowski sum. Those agree if each facet of the sum
/// is parallel to one of the polytope, and the vertices of both lie on the same sets of facets.
pub(super) fn other_fan(lexicographic: &MixedSubdivision) -> Result<Option<usize>> {
    let family = lexicographic.family();
    let n = family.dimension();
    let facets = faces::facets(lexicographic);
    let everything = family.map(|_, k| k);
    for j in 0..=n {
        if faces::lattice(family, &everything, [j])?.basis().len() < n {
            return Ok(Some(j));
        }
        for facet in &facets {
            if faces::lattice(family, facet, [j])?.basis().len() < n - 1 {
                return Ok(Some(j));
            }
        }
        // Where facets meet in the polytope, they must meet in every summand.
        for k in 0..family.supports()[j].len() {
            let around = facets.iter().filter(|facet| facet[j].contains(&k)).collect_vec();
            let meet_in = |other: usize| {
                everything[other].iter().any(|point| around.iter().all(|facet| facet[other].contains(point)))
            };
            if !(0..=n).all(meet_in) {
                return Ok(Some(j));
            }
        }
    }
    Ok(None)
}

impl Canonical {
    /// The polytopes must have a common normal fan.
    pub(super) fn new(lexicographic: &MixedSubdivision, options: &Options) -> Result<Self> {
        let family = lexicographic.family();
        let n = family.dimension();
        let interior = InteriorPoints::new(lexicographic, options)?;
        let mut bases = Vec::new();
        let mut total = 0;
        for size in 0..=n {
            let mut basis = Vec::new();
            for subset in (0..=n).combinations(size) {
                options.check_cancelled()?;
                basis.extend(interior.without(&subset).into_iter().map(|point| (subset.clone(), point)));
                options.limits.check(Limit::Rank, (total + basis.len()) as f64)?;
            }
            total += basis.len();
            bases.push(basis);
        }
        while bases.len() > 2 && bases.last().is_some_and(Vec::is_empty) {
            bases.pop();
        }
        let partition = Partition::find(lexicographic, options)?
            .ok_or_else(|| Error::Unable("find an element of toric residue 1".into()))?;
        Ok(Self { family: family.clone(), bases, colours: partition.colours })
    }

    pub(super) fn ranks(&self) -> Vec<usize> {
        let mut ranks = self.bases.iter().map(Vec::len).collect_vec();
        ranks[1] += 1;
        ranks
    }

    /// The complex at these coefficients.
    pub(super) fn at(&self, coefficients: &[Vec<Polynomial>], options: &Options) -> Result<BasedComplex> {
        let mut complex = BasedComplex::new(self.ranks());
        for (map, (targets, sources)) in self.bases.iter().tuple_windows().enumerate() {
            let row_of: FxHashMap<&Element, usize> = targets.iter().zip(0..).collect();
            for (column, source) in sources.iter().enumerate() {
                options.check_cancelled()?;
                for (target, value) in self.koszul(source, coefficients) {
                    complex.push(map, row_of[&target], column, value);
                }
            }
            if map == 0 {
                for (point, value) in self.element(coefficients, options)? {
                    complex.push(map, row_of[&(Vec::new(), point)], sources.len(), value);
                }
            }
        }
        Ok(complex)
    }

    fn koszul(
        &self,
        (subset, point): &Element,
        coefficients: &[Vec<Polynomial>],
    ) -> Vec<(Element, Polynomial)> {
        let mut image = Vec::new();
        for (place, &j) in subset.iter().enumerate() {
            let rest = subset.iter().copied().filter(|&other| other != j).collect_vec();
            for (monomial, coefficient) in self.family.supports()[j].points().iter().zip(&coefficients[j]) {
                let value = if place.is_multiple_of(2) { coefficient.clone() } else { coefficient.neg() };
                image.push(((rest.clone(), sum(point, monomial)), value));
            }
        }
        image
    }

    /// det(f_jk), where f_jk is the part of f_j of colour k. It is expanded one row at a time, with a minor for
    /// each set of colours. Terms that cannot be completed are carried along, and drop out with their minor.
    fn element(&self, coefficients: &[Vec<Polynomial>], options: &Options) -> Result<Laurent> {
        let one = Polynomial::constant(coefficients[0][0].ring(), 1);
        let mut minors = BTreeMap::from([(0u64, Laurent::from([(vec![0; self.family.dimension()], one)]))]);
        for (j, support) in self.family.supports().iter().enumerate() {
            let mut larger = BTreeMap::<u64, Laurent>::new();
            let mut terms = 0;
            for (&taken, minor) in &minors {
                for (k, &colour) in self.colours[j].iter().enumerate().filter(|(_, c)| taken >> **c & 1 == 0)
                {
                    let is_even = (taken >> colour).count_ones().is_multiple_of(2);
                    let factor = if is_even { coefficients[j][k].clone() } else { coefficients[j][k].neg() };
                    let target = larger.entry(taken | 1 << colour).or_default();
                    for (point, value) in minor {
                        terms += value.term_count() * factor.term_count();
                        let zero = || Polynomial::zero(factor.ring());
                        let total = target.entry(sum(point, &support.points()[k])).or_insert_with(zero);
                        *total = total.add(&value.mul(&factor));
                    }
                    options
                        .limits
                        .check(Limit::MatrixSize, (terms * (64 + factor.variables().len())) as f64)?;
                    options.check_cancelled()?;
                }
            }
            minors = larger;
        }
        Ok(minors.into_values().next().unwrap_or_default())
    }
}
