//! The number of distinct roots at values of the parameters, without the roots.

use super::splitting::isolated_roots;
use crate::algebra::{Integer, Polynomial, Prime, Rational, Ring};
use crate::error::{Error, Result};
use crate::run::Options;
use crate::split::Locus;

/// For a locus over the rationals, modulo a random prime. Each parameter that has none of the `values` gets a random one.
/// `None` if the roots are infinitely many.
pub(crate) fn distinct_root_count(
    locus: &Locus,
    values: &[(usize, &Rational)],
    options: &Options,
) -> Result<Option<u64>> {
    let mut random = locus.randomness(options);
    let prime = Prime::random(Prime::REMAINDER_BITS, &mut random);
    let modulus = Integer::from(prime.get());
    let ring = Ring::new(locus.ring.variables().to_vec(), Some(modulus.clone()));
    let reduced =
        |list: &[Polynomial]| list.iter().map(|own| own.clone().reduce_into(&ring)).collect::<Vec<_>>();
    let mut image = Locus {
        polynomials: reduced(&locus.polynomials),
        excluded: reduced(&locus.excluded),
        unknowns: locus.unknowns.clone(),
        ring: ring.clone(),
    };

    let one = Polynomial::constant(&ring, 1);
    for parameter in locus.parameters() {
        let residue = match values.iter().find(|(symbol, _)| *symbol == parameter) {
            Some((_, value)) => value.residue(&modulus).ok_or(Error::SpecialPoint)?,
            None => prime.random_unit(&mut random).into(),
        };
        let value = Polynomial::constant(&ring, residue);
        for polynomial in image.polynomials.iter_mut().chain(&mut image.excluded) {
            *polynomial = polynomial.substitute(parameter, &value, &one, &options.limits)?;
        }
    }
    let found = isolated_roots(&image, options)?;
    Ok((!found.dimension.is_positive()).then(|| found.components.iter().map(|own| own.degree() as u64).sum()))
}
