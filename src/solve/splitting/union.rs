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

/// The roots of a branch, given the factors of the branches before it.
type Solver<'a> = &'a dyn Fn(Locus, Vec<Polynomial>) -> Result<Roots<Integer>>;

/// The equation of this `index` has these `factors`.
pub(super) fn roots(
    locus: &Locus,
    index: usize,
    factors: &Factors,
    solve: Solver<'_>,
    options: &Options,
) -> Result<Roots<Integer>> {
    let bases = factors.bases().cloned().collect_vec();
    let mut all = Roots::none();
    let mut shared = Vec::new();
    let mut count = 0;
    for (place, (base, exponent)) in factors.0.iter().enumerate() {
        // In a complete intersection, a power of one equation only multiplies the multiplicities.
        let (inside, outside) = if locus.is_square() { (1, *exponent) } else { (*exponent, 1) };
        let mut branch = locus.clone();
        branch.polynomials[index] = base.pow(inside);
        let found = solve(branch, bases[..place].to_vec())?;

        all.dimension = all.dimension.of_union(found.dimension);
        for component in found.components {
            for (mut part, vanishes) in by_vanishing(component, &bases, options)? {
                if vanishes[..place].contains(&true) {
                    continue;
                }
                count += part.degree();
                options.limits.check_quotient(count)?;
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
        all.components.extend(isolated_among(shared, locus, options)?);
    }
    Ok(all)
}

/// The isolated roots that lie on the same factors of all equations as one of the `candidates`.
fn isolated_among(
    candidates: Vec<Component<Integer>>,
    locus: &Locus,
    options: &Options,
) -> Result<Vec<Component<Integer>>> {
    let factored: Vec<Factors> = locus.polynomials.iter().map(|own| Factors::of(own, options)).try_collect()?;
    let bases = factored.iter().flat_map(Factors::bases).cloned().collect_vec();
    let mut patterns = BTreeSet::new();
    for candidate in candidates {
        patterns.extend(by_vanishing(candidate, &bases, options)?.into_iter().map(|(_, vanishes)| vanishes));
    }

    let mut isolated = Vec::new();
    for pattern in patterns {
        let mut vanishes = pattern.iter();
        let vanishing_part = |factors: &Factors| {
            let powers = factors.0.iter().zip(vanishes.by_ref()).filter(|(_, vanishes)| **vanishes);
            let one = Polynomial::constant(&locus.ring, 1);
            powers.fold(one, |product, ((base, exponent), _)| product.mul(&base.pow(*exponent)))
        };
        let local = Locus { polynomials: factored.iter().map(vanishing_part).collect(), ..locus.clone() };
        for component in engine::isolated_roots(&local, options)?.components {
            let parts = by_vanishing(component, &bases, options)?;
            isolated.extend(parts.into_iter().filter(|(_, own)| *own == pattern).map(|(part, _)| part));
        }
    }
    Ok(isolated)
}
