//! A small resultant of long coefficients: compute it for indeterminates, and substitute.
//!
//! Interpolation reads all input terms for each term of the result, which takes quadratic time even
//! for the resultant f − g of x − f and x − g.

use std::sync::Arc;

use itertools::Itertools;

use super::bounds::generic_terms;
use super::reduction::Reduction;
use crate::algebra::{Polynomial, Ring, Size};
use crate::error::{Error, Result};
use crate::run::{Options, costs};

/// The reduced resultant; `None` where interpolation is likely to be faster. `compute` gives that of
/// coefficients that are numbers or variables.
pub(super) fn substituted(
    reduction: &Reduction,
    coefficients: &[Vec<Polynomial>],
    ring: &Arc<Ring>,
    options: &Options,
    compute: impl FnOnce(&[Vec<Polynomial>], &Arc<Ring>) -> Result<Polynomial>,
) -> Result<Option<Polynomial>> {
    let varying = || coefficients.iter().flatten().filter(|coefficient| !coefficient.is_constant());
    let lengths = varying().map(|coefficient| coefficient.term_count() as f64).collect_vec();
    let longest = lengths.iter().copied().fold(0.0, f64::max);
    // A result has about as many terms as the longest coefficient, or more.
    let interpolation = longest * lengths.iter().sum::<f64>();
    let terms = || generic_terms(reduction, |j, k| !coefficients[j][k].is_zero());
    if longest < options.thresholds.terms_for_composition
        || costs::READINGS_FOR_A_GENERIC_TERM * terms() > interpolation
    {
        return Ok(None);
    }
    let generic = Ring::new((0..lengths.len()).map(|k| format!("c{k}")).collect(), ring.modulus().cloned());
    let mut variables = 0..;
    let placeholders = reduction.family.map(|j, k| match &coefficients[j][k] {
        number if number.is_constant() => Polynomial::constant(&generic, number.leading_coefficient()),
        _ => Polynomial::variable(&generic, variables.next().unwrap_or_default()),
    });
    let small = match compute(&placeholders, &generic) {
        Err(Error::TooLarge { .. }) => return Ok(None),
        small => small?,
    };

    let products =
        |exponents: Vec<u64>| lengths.iter().zip(exponents).map(|(t, e)| t.powf(e as f64)).product::<f64>();
    // Squares are let through: they have several times the terms that were assumed above.
    if small.terms().map(|(_, exponents)| products(exponents)).sum::<f64>() > 2.0 * interpolation {
        return Ok(None);
    }
    let images = varying().cloned().collect_vec();
    let (bytes, degree) = Size::of_composition(&small, &images);
    if degree > Polynomial::LARGEST_EXPONENT as f64 || bytes > options.limits.result_size as f64 {
        return Ok(None);
    }
    options.log_route("the generic resultant, with the coefficients substituted");
    options.stage("expanding", 1).advance(0)?;
    Ok(Some(small.compose(ring, &images)))
}
