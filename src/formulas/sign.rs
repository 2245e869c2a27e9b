//! The sign of a formula that is the resultant up to sign.

use super::FormulaMatrix;
use super::curves::{Partial, TRIES};
use super::determinants::Determinants;
use crate::algebra::Prime;
use crate::error::Result;
use crate::geometry::MixedSubdivision;
use crate::modular::Points;
use crate::run::Options;

/// What a formula is, beside the resultant.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sign {
    Same,
    Opposite,
}

/// Compares with the lexicographic Canny–Emiris quotient at a random point modulo a random prime.
/// `None` if the formula is neither the resultant nor minus it.
pub(super) fn of(
    formula: &impl Partial,
    lexicographic: &MixedSubdivision,
    options: &Options,
) -> Result<Option<Sign>> {
    let reference = Determinants::quotient(&FormulaMatrix::lexicographic(lexicographic, options)?, options)?;
    let mut random = fastrand::Rng::with_seed(options.seed);
    for _ in 0..TRIES {
        let prime = Prime::random(Prime::CHECK_BITS, &mut random);
        let point = Points::random(prime, lexicographic.family().point_count(), &mut random);
        let Some(value) = formula.values(&point)?[0] else { continue };
        let Some(expected) = reference.values(&point)?[0] else { continue };
        if expected == 0 {
            continue;
        }
        return Ok(match value {
            _ if value == expected => Some(Sign::Same),
            _ if value == prime.neg(expected) => Some(Sign::Opposite),
            _ => None,
        });
    }
    Ok(None)
}
