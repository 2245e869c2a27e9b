//! A component, put into the equations as they were typed. Its generators get a Gröbner basis of their own, modulo a prime
//! that the way to them has not seen.

use crate::algebra::Polynomial;
use crate::decompose::{ExactIdeal, Primes};
use crate::error::{Error, Result};
use crate::run::Options;
use crate::split::Locus;
use crate::system::Dimension;

/// The `dimension` counts the parameters too.
pub(crate) fn check_component(
    locus: &Locus,
    generators: &[Polynomial],
    dimension: usize,
    options: &Options,
) -> Result<()> {
    // Nothing has been derived then.
    if generators == locus.polynomials {
        return Ok(());
    }
    let random = fastrand::Rng::with_seed(!options.seed ^ dimension as u64);
    Primes::for_a_job(locus.ring.modulus(), random, |primes| {
        let ideal = ExactIdeal::new(&locus.ring, generators, primes, options)?;
        if let Some(index) = ideal.contains_each(&locus.polynomials, options)?.iter().position(|holds| !holds)
        {
            return Err(Error::FailedCheck(format!("a component does not satisfy equation {}", index + 1)));
        }
        if ideal.contains_any(&locus.excluded, options)? {
            return Err(Error::FailedCheck(
                "a component makes a divisor zero, or breaks a line with `!=`".into(),
            ));
        }
        if ideal.leading.dimension(options)? != Dimension::Exactly(dimension) {
            return Err(Error::FailedCheck("a component has another dimension".into()));
        }
        Ok(())
    })
}
