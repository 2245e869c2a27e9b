//! The eliminant from a resultant: factor it, and keep each factor over which there is a root.
//!
//! With the origin in every support, the resultant vanishes at every affine root. So if it is not zero,
//! it is a multiple of the eliminant.

use itertools::Itertools;

use super::parametrisation::{Parametrisation, Verdict};
use super::presolve::Presolved;
use super::projection::Image;
use crate::algebra::Polynomial;
use crate::error::Result;
use crate::geometry::resultant_degrees;
use crate::resultant::Product;
use crate::run::Options;
use crate::run::costs;
use crate::split::Locus;
use crate::system::System;

/// Weights for surplus equations are below this, so that they do not swell the resultant.
const LARGEST_WEIGHT: i64 = 1 << 16;

/// Polynomials whose product vanishes wherever there is a root.
pub(super) struct Multiples {
    pub(super) own: Vec<Polynomial>,
    /// Those that depend on our weights for surplus equations.
    pub(super) mixed: Vec<Polynomial>,
}

impl Multiples {
    /// `None` if there are too few equations for a resultant, or if it is zero.
    pub(super) fn of(projection: &Locus, options: &Options) -> Result<Option<Self>> {
        let presolved = Presolved::new(projection.polynomials.clone(), &projection.unknowns, options)?;
        let mut found = Self { own: presolved.suspects.clone(), mixed: Vec::new() };
        if !presolved.is_settled() {
            let Some(multiples) = multiples(&presolved, options)? else { return Ok(None) };
            let has_surplus = presolved.polynomials.len() > presolved.unknowns.len() + 1;
            if has_surplus { found.mixed = multiples } else { found.own.extend(multiples) }
        }
        Ok(Some(found))
    }
}

/// There must be no root over a general point. `None` if there are no [`Multiples`].
pub(super) fn image(
    projection: &Locus,
    parametrisation: Option<&Parametrisation>,
    options: &Options,
) -> Result<Option<Image>> {
    let Some(Multiples { own, mixed }) = Multiples::of(projection, options)? else { return Ok(None) };

    // Only the problem's own factors are worth a note, not those of our weights.
    let mut candidates = Vec::new();
    add_factors(&mut candidates, own, options)?;
    let own_count = candidates.len();
    add_factors(&mut candidates, mixed, options)?;

    let mut factors = Vec::new();
    let mut dropped = Vec::new();
    let mut random = projection.randomness(options);
    for (index, factor) in candidates.into_iter().enumerate() {
        let verdict =
            parametrisation.map_or(Ok(Verdict::Unknown), |map| map.has_equation(&factor, &mut random))?;
        let is_kept = match verdict {
            Verdict::Yes => true,
            Verdict::No => false,
            Verdict::Unknown => projection.has_roots_over(Some(&factor), options)?,
        };
        if is_kept {
            factors.push(factor);
        } else if index < own_count {
            dropped.push(factor);
        }
    }
    Ok(Some(Image::Hypersurface { factors, dropped }))
}

/// Adds the irreducible factors of the `multiples` that are not yet `known`.
pub(super) fn add_factors(
    known: &mut Vec<Polynomial>,
    multiples: Vec<Polynomial>,
    options: &Options,
) -> Result<()> {
    options.stage("factoring", 1).advance(0)?;
    for mut multiple in multiples.into_iter().sorted_by_key(Polynomial::term_count) {
        // Dividing by what is known is much cheaper than factoring it again.
        for factor in known.iter() {
            while let Some(quotient) = multiple.quotient(factor) {
                multiple = quotient;
            }
        }
        options.spend(costs::FACTORED_TERM * multiple.term_count() as f64)?;
        known.extend(multiple.factor(&options.limits)?.1.into_iter().map(|(factor, _)| factor));
    }
    Ok(())
}

/// Polynomials whose product is the resultant, once surplus equations are mixed into the others.
fn multiples(
    Presolved { polynomials, unknowns, .. }: &Presolved,
    options: &Options,
) -> Result<Option<Vec<Polynomial>>> {
    let Some((square, surplus)) = polynomials.split_at_checked(unknowns.len() + 1) else { return Ok(None) };
    // Any weights give a multiple, so they need not follow the input or the seed.
    let mut random = fastrand::Rng::with_seed(0);
    let mut square = square.to_vec();
    for polynomial in &mut square {
        for other in surplus {
            *polynomial = polynomial.add(&other.scale(&random.i64(1..LARGEST_WEIGHT).into()));
        }
    }
    if square.iter().any(Polynomial::is_zero) {
        return Ok(None);
    }

    let system = System::with_origin(&square, unknowns)?;
    let bases =
        Product::of(&system, options)?.take_powers(options)?.into_iter().map(|(base, _)| base).collect_vec();
    // A resultant that is 1 for all coefficients says nothing either.
    let is_trivial = bases.iter().all(Polynomial::is_constant)
        && resultant_degrees(system.family(), options)?.iter().all(|&degree| degree == 0);
    if is_trivial || bases.iter().any(Polynomial::is_zero) {
        return Ok(None);
    }
    Ok(Some(bases.iter().map(|base| base.moved_to(square[0].ring())).collect()))
}
