//! The dimension of the solutions, where no root is asked for.
//!
//! A Gröbner basis tells it, but with few equations that is far harder to find than the basis of a section. A variety
//! meets k general hyperplanes exactly if its dimension is at least k.

use std::sync::Arc;

use itertools::Itertools;

use crate::algebra::{Integer, Polynomial};
use crate::error::Result;
use crate::field::{AnyField, Field, in_field};
use crate::groebner::{Groebner, Ideal};
use crate::modular::Evidence;
use crate::run::{Budget, Options, Route, briefly, race};
use crate::split::Locus;
use crate::system::Dimension;

/// Up to so many exclusions each get an unknown. Those also take away what is not wanted, which often saves work.
pub(super) const FEW_EXCLUSIONS: usize = 4;

/// The `unmatched` unknowns are as many as the least dimension of a component.
pub(super) fn with_too_few_equations(
    locus: &Locus,
    unmatched: &[usize],
    options: &Options,
) -> Result<Dimension> {
    let thresholds = &options.thresholds;
    if let Some(dimension) =
        briefly(thresholds.work_for_a_first_basis, options, |options| exactly(locus, options))?
    {
        return Ok(dimension);
    }

    let least = unmatched.len();
    let has_a_root = has_the_origin(locus) || has_a_root_over_a_point(locus, unmatched, options)?;
    let shared = locus.clone();
    let by_basis: Route<Dimension> = Arc::new(move |options| exactly(&shared, options).map(Some));
    let shared = locus.clone();
    let by_sections: Route<Dimension> = Arc::new(move |options| {
        let lowest = least + usize::from(has_a_root);
        let found = highest_section(&shared, lowest, options)?;
        Ok(found.or(has_a_root.then_some(least)).map(Dimension::Exactly))
    });

    if !has_a_root {
        return Ok(race(&[by_basis, by_sections], options)?.expect("a basis always applies"));
    }
    let found =
        briefly(thresholds.work_for_a_dimension, options, |options| race(&[by_sections, by_basis], options))?;
    Ok(found.flatten().unwrap_or(Dimension::AtLeast(least)))
}

/// Of many exclusions, only those count that vanish on a largest component.
pub(super) fn exactly(locus: &Locus, options: &Options) -> Result<Dimension> {
    if locus.excluded.len() <= FEW_EXCLUSIONS {
        return by_basis(locus, options);
    }
    let mut relevant = Locus { excluded: Vec::new(), ..locus.clone() };
    let mut dimension = by_basis(&relevant, options)?;
    let mut others = locus.excluded.iter().collect_vec();
    let mut next = 0;
    while dimension != Dimension::Empty && next < others.len() {
        let mut cut = relevant.clone();
        cut.polynomials.push(others[next].clone());
        if by_basis(&cut, options)? != dimension {
            next += 1;
            continue;
        }
        relevant.excluded.push(others.remove(next).clone());
        let before = std::mem::replace(&mut dimension, by_basis(&relevant, options)?);
        if dimension != before {
            next = 0;
        }
    }
    Ok(dimension)
}

fn by_basis(locus: &Locus, options: &Options) -> Result<Dimension> {
    let ideal = locus.ideal(&[]);
    let any = AnyField::new(locus.ring.modulus(), 0.0, &mut locus.randomness(options), options)?;
    let basis =
        in_field!(any, field => Groebner::new(field, &ideal.over(field), Budget::new(options))?.basis);
    basis.dimension(options)
}

fn has_the_origin(locus: &Locus) -> bool {
    let vanishes = |polynomial: &Polynomial| {
        polynomial.terms().all(|(_, exponents)| exponents.iter().any(|&exponent| exponent > 0))
    };
    locus.polynomials.iter().all(vanishes) && !locus.excluded.iter().any(vanishes)
}

/// With random values for the `free` unknowns. If there is none, there may still be roots elsewhere.
fn has_a_root_over_a_point(locus: &Locus, free: &[usize], options: &Options) -> Result<bool> {
    let others = locus.unknowns.iter().copied().filter(|unknown| !free.contains(unknown)).collect();
    let ideal = Locus { unknowns: others, ..locus.clone() }.ideal(free);
    let mut random = locus.randomness(options);
    in_field!(AnyField::new(locus.ring.modulus(), 0.0, &mut random, options)?, field => {
        let fibre = ideal.over(field).at(field, &field.random_point(free.len(), &mut random));
        Ok(Groebner::new(field, &fibre, Budget::new(options))?.has_roots())
    })
}

/// The most hyperplanes that the solutions meet, if those are at least `lowest`.
fn highest_section(locus: &Locus, lowest: usize, options: &Options) -> Result<Option<usize>> {
    let ideal = locus.ideal(&[]);
    let mut random = locus.randomness(options);
    for hyperplanes in (lowest..=locus.unknowns.len()).rev() {
        let trial = |any: &AnyField, random: &mut fastrand::Rng| in_field!(*any, field => has_a_root_on(field, &ideal, hyperplanes, random, options));
        if Evidence::against(ideal.bezout_bound()).agreed(
            locus.ring.modulus(),
            &mut random,
            options,
            trial,
        )? {
            return Ok(Some(hyperplanes));
        }
    }
    Ok(None)
}

fn has_a_root_on<F: Field>(
    field: &F,
    ideal: &Ideal<Integer>,
    hyperplanes: usize,
    random: &mut fastrand::Rng,
    options: &Options,
) -> Result<bool> {
    let section = ideal.over(field).with_hyperplanes(field, hyperplanes, random);
    Ok(Groebner::new(field, &section, Budget::new(options))?.has_roots())
}
