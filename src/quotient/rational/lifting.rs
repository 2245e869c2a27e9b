//! Components over the rationals that follow from others. Exact division by a polynomial would swell the coefficients on
//! the way, so they are found modulo primes.

use itertools::Itertools;

use crate::algebra::{Integer, Prime};
use crate::error::{Error, Result};
use crate::modular::{FEWEST_IN_A_ROUND, GROWTH, ModularImage, Numbers, reconstruct};
use crate::quotient::components::{Component, flattened, outline};
use crate::run::{Options, threads};

/// The components of which `image` gives the residues, with monic polynomials; or `None` at an unlucky prime. There must
/// be one. The first image is the witness for the others.
pub(crate) fn lifted(
    image: &(dyn Fn(Prime) -> Result<Option<Vec<Component<Integer>>>> + Sync),
    random: &mut fastrand::Rng,
    options: &Options,
) -> Result<Vec<Component<Integer>>> {
    let (prime, witness) = loop {
        let prime = Prime::random(Prime::REMAINDER_BITS, random);
        if let Some(witness) = image(prime)? {
            break (prime, witness);
        }
    };
    let shape = outline(&witness);
    let residues = |prime: Prime, components: &[Component<Integer>]| {
        ModularImage::new(prime, flattened(components).iter().map(|own| own.residue(prime.get())).collect())
    };
    let lucky_image = |prime: Prime| {
        options.check_cancelled()?;
        Ok(image(prime)?.filter(|found| outline(found) == shape).map(|found| residues(prime, &found)))
    };
    let more = |known: usize| {
        let count = FEWEST_IN_A_ROUND + (GROWTH * known as f64) as usize;
        let primes = (0..count).map(|_| Prime::random(Prime::REMAINDER_BITS, random)).collect_vec();
        Ok(threads::try_map_shared(primes, lucky_image)?.into_iter().flatten().collect())
    };
    let fractions = reconstruct(&residues(prime, &witness), Numbers::Fractions, options, more)?;
    let fractions =
        fractions.ok_or_else(|| Error::Unable("find primes that agree on a class of roots".into()))?;
    Ok(super::unflattened(fractions, &shape, witness[0].numerators.len()))
}
