//! Refusing a basis before its last and costliest matrices, once it is plain that the roots are too many.
//!
//! Bézout's number is only a bound, and many systems stay far below it. It is reached if the forms of the highest
//! degrees are a regular sequence, of which the [Hilbert function](super::hilbert) so far is evidence.

use super::basis::Basis;
use super::hilbert::HilbertFunction;
use super::ideal::Ideal;
use crate::error::Result;
use crate::run::Budget;

/// The matrices of a regular sequence grow so much within two degrees, which leaves no room for a surprise.
const GROWTH_OF_A_MATRIX: usize = 30;

/// The basis is complete below the `degree` of its next matrix, which has so many `bytes`.
pub(super) fn check_roots<C>(
    ideal: &Ideal<C>,
    basis: &mut Basis,
    hilbert: &mut HilbertFunction,
    degree: u64,
    bytes: usize,
    budget: Budget<'_>,
) -> Result<()> {
    if ideal.generators.len() > ideal.variables || budget.holding_table(GROWTH_OF_A_MATRIX, bytes, 1).is_ok()
    {
        return Ok(());
    }
    let refusal = budget.options.limits.check_estimated_roots(ideal.bezout_bound());
    // Up to their own degrees, any independent generators look regular.
    let has_evidence = ideal.degrees().all(|own| own + 1 < degree);
    if refusal.is_err() && has_evidence && hilbert.excess(basis, degree, usize::MAX, budget)?.is_some() {
        return refusal;
    }
    Ok(())
}
