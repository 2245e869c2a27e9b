//! Refusing a basis before its last and costliest matrices, once it is plain that the roots are too many.
//!
//! Bézout's number is only a bound, and many systems stay far below it. It is reached if the forms of the highest
//! degrees are a regular sequence, and then the standard monomials have the Hilbert series Π(1 − z^d)/(1 − z)^n:
//! Bardet, Faugère and Salvy, "On the complexity of the F5 Gröbner basis algorithm".

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::basis::Basis;
use super::ideal::Ideal;
use super::monomials::Monomials;
use crate::error::Result;
use crate::run::Budget;

/// The matrices of a regular sequence grow so much within two degrees, which leaves no room for a surprise.
const GROWTH_OF_A_MATRIX: usize = 30;

/// The basis is complete below the `degree` of its next matrix, which has so many `bytes`.
pub(super) fn check_roots<C>(
    ideal: &Ideal<C>,
    basis: &mut Basis,
    degree: u64,
    bytes: usize,
    budget: Budget<'_>,
) -> Result<()> {
    if ideal.generators.len() > ideal.variables || budget.holding_table(GROWTH_OF_A_MATRIX, bytes, 1).is_ok()
    {
        return Ok(());
    }
    let degrees = ideal.degrees().collect_vec();
    let refusal = budget.options.limits.check_estimated_roots(ideal.bezout_bound());
    // Up to their own degrees, any independent generators look regular.
    let has_evidence = degrees.iter().all(|&own| own + 1 < degree);
    if refusal.is_err()
        && has_evidence
        && has_series(basis, &regular_series(&degrees, ideal.variables, degree))
    {
        return refusal;
    }
    Ok(())
}

/// So many first coefficients.
fn regular_series(degrees: &[u64], variables: usize, length: u64) -> Vec<f64> {
    let mut series = vec![0.0; length as usize];
    series[0] = 1.0;
    for &degree in degrees {
        for power in (degree as usize..series.len()).rev() {
            series[power] -= series[power - degree as usize];
        }
    }
    for _ in 0..variables {
        for power in 1..series.len() {
            series[power] += series[power - 1];
        }
    }
    series
}

/// Whether it has so many standard monomials of each degree.
fn has_series(basis: &mut Basis, series: &[f64]) -> bool {
    let variables = (0..basis.monomials.variables()).map(|own| basis.monomials.variable(own)).collect_vec();
    let mut standard = FxHashSet::from_iter([Monomials::ONE]);
    series[1..].iter().all(|&count| {
        let products = standard.iter().cartesian_product(&variables);
        standard =
            products.map(|(&monomial, &variable)| basis.monomials.product(monomial, variable)).collect();
        standard.retain(|&monomial| basis.is_standard(monomial));
        standard.len() as f64 == count
    })
}
