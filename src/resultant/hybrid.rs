//! One small matrix of Sylvester's and Bézout's kind in place of the Koszul complex, where many values are needed.

use super::reduction::Reduction;
use super::specialization::{Specialization, over_the_integers};
use crate::algebra::{Polynomial, Prime};
use crate::complex::{BasedComplex, Determinant, Multihomogeneous};
use crate::error::{Error, Result};
use crate::modular::Points;
use crate::run::{Forced, Options, Outcome, costs, within};

/// That of one value. The entries of a hybrid matrix are long sums, whose terms cost less than those of short ones.
pub(super) fn value_work(specialization: &Specialization) -> f64 {
    specialization.engine.cost() + costs::SHARE_OF_LONG_SUMS * specialization.program.cost()
}

/// The matrix of a Weyman complex with two terms, if there is one and its values cost less than those of `koszul`.
pub(super) fn instead_of(
    koszul: &Specialization,
    reduction: &Reduction,
    coefficients: &[Vec<Polynomial>],
    evaluations: f64,
    options: &Options,
) -> Result<Option<Specialization>> {
    let is_forced = options.route() == Some(Forced::Hybrid);
    let work = if is_forced { f64::INFINITY } else { evaluations * koszul.cost() };
    if work < options.thresholds.work_for_a_hybrid || options.resumes_earlier_release() {
        return Ok(None);
    }

    let allowance = options.thresholds.share_for_hybrid_entries * work;
    let complex = match within(allowance, options, |options| with_two_terms(reduction, coefficients, options))
    {
        Ok(Outcome::Done(Some(complex))) => complex,
        Ok(_) | Err(Error::TooLarge { .. }) => return Ok(None),
        Err(error) => return Err(error),
    };
    let size = complex.ranks.iter().copied().max().unwrap_or(0);
    let Some(hybrid) = agreeing_with(koszul, complex, evaluations, options)? else { return Ok(None) };

    let is_faster = options.thresholds.gain_for_a_hybrid * value_work(&hybrid) < value_work(koszul);
    if !(is_faster || is_forced) {
        return Ok(None);
    }
    options.log_size(|| format!("the hybrid matrix has size {size}"));
    Ok(Some(hybrid))
}

/// The same matrix whatever it costs, for a worker whose caller has chosen it.
pub(super) fn as_chosen(
    koszul: &Specialization,
    reduction: &Reduction,
    coefficients: &[Vec<Polynomial>],
    evaluations: f64,
    options: &Options,
) -> Result<Option<Specialization>> {
    match with_two_terms(reduction, coefficients, options) {
        Ok(Some(complex)) => agreeing_with(koszul, complex, evaluations, options),
        Ok(None) | Err(Error::TooLarge { .. }) => Ok(None),
        Err(error) => Err(error),
    }
}

/// The smallest Weyman complex at these coefficients, if it is a single matrix that is not empty.
fn with_two_terms(
    reduction: &Reduction,
    coefficients: &[Vec<Polynomial>],
    options: &Options,
) -> Result<Option<BasedComplex>> {
    if !reduction.is_default() || reduction.family.dimension() < 2 {
        return Ok(None);
    }
    let Some(family) = Multihomogeneous::recognise(&reduction.family) else { return Ok(None) };
    let twisted = family.smallest(options)?;
    if !twisted.ranks.has_two_terms() {
        return Ok(None);
    }
    let complex = twisted.at(&over_the_integers(coefficients), options)?;
    Ok((!complex.values.is_empty()).then_some(complex))
}

/// Traces the determinant of `complex`. It gets its sign from `koszul`, and is checked against that, at a random point.
fn agreeing_with(
    koszul: &Specialization,
    mut complex: BasedComplex,
    evaluations: f64,
    options: &Options,
) -> Result<Option<Specialization>> {
    let mut random = fastrand::Rng::with_seed(options.seed ^ koszul.program.fingerprint());
    let prime = Prime::random(Prime::REMAINDER_BITS, &mut random);
    let point = Points::random(prime, koszul.program.variables(), &mut random);
    let expected = koszul.values(&point)?[0];

    let mut hybrid = Specialization::of(&Determinant::of(&complex), &complex.values, options)?;
    if hybrid.values(&point)?[0] != expected {
        complex.negate();
        hybrid = Specialization::of(&Determinant::of(&complex), &complex.values, options)?;
    }

    let entries = hybrid.engine.run_program(&hybrid.program, &point);
    let value = hybrid.engine.learn(prime, &entries, evaluations)?;
    Ok((value == expected && value != 0).then_some(hybrid))
}
