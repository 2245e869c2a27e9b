//! The roots of a system in which one equation is a product, from those of each factor.
//!
//! Next to a root, the factors that do not vanish there are units. So a root on one factor alone is isolated, and has its
//! multiplicity, as in that branch. A root on several is found again from just the factors through it.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::conjugates::by_vanishing;
use super::engine;
use crate::algebra::{Integer, Polynomial};
use crate::error::Result;
use crate::quotient::{Component, Roots, product_of_multiplicities};
use crate::run::Options;
use crate::split::{Factors, Locus};

/// So many roots take about a second, and the unions that are alike can hardly all be empty.
const ROOTS_FOR_AN_ESTIMATE: usize = 2000;

/// The roots of a branch, given its equation and the factors of the branches before it.
type Solver<'a> = &'a dyn Fn(Polynomial, &[Polynomial]) -> Result<Roots<Integer>>;

/// The equations are those of the locus, some `others` that are products, and the product of the `factors`.
pub(super) struct Union<'a> {
    pub(super) locus: &'a Locus,
    pub(super) others: &'a [Factors],
    pub(super) factors: &'a Factors,
    /// The job has so many unions like this one.
    pub(super) alike: f64,
    pub(super) options: &'a Options,
}

impl Union<'_> {
    pub(super) fn roots(&self, solve: Solver<'_>) -> Result<Roots<Integer>> {
        let is_square = self.locus.polynomials.len() + self.others.len() + 1 == self.locus.unknowns.len();
        let bases = self.factors.bases().cloned().collect_vec();
        let mut all = Roots::none();
        let mut shared = Vec::new();
        let mut count = 0;
        for (place, (base, exponent)) in self.factors.0.iter().enumerate() {
            // In a complete intersection, a power of one equation only multiplies the multiplicities.
            let (inside, outside) = if is_square { (1, *exponent) } else { (*exponent, 1) };
            let found = solve(base.pow(inside), &bases[..place])?;

            all.dimension = all.dimension.of_union(found.dimension);
            for component in found.components {
                for (mut part, vanishes) in by_vanishing(component, &bases, self.options)? {
                    if vanishes[..place].contains(&true) {
                        continue;
                    }
                    count += part.degree();
                    self.check_count(count)?;
                    if vanishes[place + 1..].contains(&true) {
                        shared.push(part);
                    } else {
                        part.multiplicity = product_of_multiplicities(part.multiplicity, outside)?;
                        all.components.push(part);
                    }
                }
            }
        }
        if !shared.is_empty() {
            all.components.extend(self.isolated_among(shared)?);
        }
        Ok(all)
    }

    /// The whole tree is estimated from this part of it: Knuth, "Estimating the efficiency of backtrack programs".
    fn check_count(&self, count: usize) -> Result<()> {
        self.options.limits.check_quotient(count)?;
        if count >= ROOTS_FOR_AN_ESTIMATE {
            self.options.limits.check_estimated_roots(count as f64 * self.alike)?;
        }
        Ok(())
    }

    /// The isolated roots that lie on the same factors of all products as one of the `candidates`.
    fn isolated_among(&self, candidates: Vec<Component<Integer>>) -> Result<Vec<Component<Integer>>> {
        let products = || self.others.iter().chain([self.factors]);
        let bases = products().flat_map(Factors::bases).cloned().collect_vec();
        let mut patterns = BTreeSet::new();
        for candidate in candidates {
            patterns.extend(
                by_vanishing(candidate, &bases, self.options)?.into_iter().map(|(_, vanishes)| vanishes),
            );
        }

        let mut isolated = Vec::new();
        for pattern in patterns {
            let mut local = self.locus.clone();
            let mut vanishes = pattern.iter();
            for factors in products() {
                let through = factors.0.iter().zip(vanishes.by_ref()).filter(|(_, vanishes)| **vanishes);
                local.polynomials.push(Factors(through.map(|(power, _)| power.clone()).collect()).product());
            }
            for component in engine::isolated_roots(&local, self.options)?.components {
                let parts = by_vanishing(component, &bases, self.options)?;
                isolated.extend(parts.into_iter().filter(|(_, own)| *own == pattern).map(|(part, _)| part));
            }
        }
        Ok(isolated)
    }
}
