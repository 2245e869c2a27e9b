//! A problem that is not split any further, in the quotient.

use crate::algebra::Integer;
use crate::error::Result;
use crate::field::{PrimeField, with_prime_field};
use crate::groebner::{Groebner, Ideal};
use crate::quotient::{Roots, finite, rational};
use crate::run::{Budget, Options};
use crate::split::Locus;

pub(super) fn isolated_roots(locus: &Locus, options: &Options) -> Result<Roots<Integer>> {
    let ideal = locus.ideal(&[]);
    let inverses = locus.excluded.len();
    match locus.ring.modulus() {
        None => rational::isolated_roots(&ideal, inverses..ideal.variables, options),
        Some(prime) => {
            with_prime_field!(prime, options.chosen_kernel()?, field => modulo(field, &ideal, inverses, options))
        }
    }
}

/// The choices follow the input and not the seed, since exact roots show them.
fn modulo<F: PrimeField>(
    field: &F,
    ideal: &Ideal<Integer>,
    inverses: usize,
    options: &Options,
) -> Result<Roots<Integer>> {
    let mut random = fastrand::Rng::with_seed(ideal.fingerprint() as u64);
    let budget = Budget::new(options);
    let ideal = ideal.over(field);
    let groebner = Groebner::new(field, &ideal, budget)?;
    let found =
        finite::isolated_roots(field, &ideal, groebner, inverses..ideal.variables, &mut random, budget)?;
    let components = found.components.iter().map(|component| component.residues(field)).collect();
    Ok(Roots { components, dimension: found.dimension })
}
