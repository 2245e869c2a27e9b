//! The whole elimination ideal, and the eliminant as the common factor of its polynomials.

use std::sync::Arc;

use itertools::Itertools;

use super::groebner::reduced_basis_over;
use super::projection::Image;
use super::resultants::add_factors;
use crate::algebra::{Integer, Numbers, Polynomial, Ring};
use crate::error::Result;
use crate::field::SparsePolynomial;
use crate::groebner::{elimination, graded_order};
use crate::run::{Options, briefly};
use crate::split::Locus;

/// A job that is over a limit gets a tenth of a second to show that its eliminant is a binomial.
const WORK_FOR_A_BINOMIAL: f64 = 1e9;

/// All polynomials in the parameters that follow from the equations.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EliminationIdeal {
    /// The reduced Gröbner basis for the graded reverse lexicographic order, by ascending leading monomial.
    /// Each polynomial is primitive, and the coefficient of that monomial is positive, or 1 modulo a prime.
    /// The zero ideal has none.
    pub basis: Vec<Polynomial>,
    ring: Arc<Ring>,
}

impl EliminationIdeal {
    /// The names of the parameters, in natural order.
    pub fn variables(&self) -> &[String] {
        self.ring.variables()
    }

    pub(crate) fn ring(&self) -> &Arc<Ring> {
        &self.ring
    }

    pub(super) fn of(projection: &Locus, options: &Options) -> Result<Self> {
        let ring = projection.ring.without(&projection.unknowns);
        if projection.has_roots_over(None, options)? {
            return Ok(Self { basis: Vec::new(), ring });
        }
        let ideal = projection.ideal(&projection.parameters());
        let basis = elimination::eliminate(&ideal, projection.eliminated_count(), ring.modulus(), options)?;
        let polynomial = |terms: SparsePolynomial<Integer>| {
            let widened = |exponents: Vec<u32>| exponents.into_iter().map(u64::from).collect_vec();
            Polynomial::from_terms(&ring, terms.into_iter().map(|(c, exponents)| (c, widened(exponents))))
        };
        Ok(Self { basis: basis.into_iter().map(polynomial).collect(), ring })
    }

    /// The same ideal from a basis in which algebraic `numbers` are variables.
    pub(super) fn over(self, numbers: &Numbers, options: &Options) -> Result<Self> {
        Ok(Self { basis: reduced_basis_over(numbers, &self.basis, options)?, ring: self.ring })
    }

    /// The zero ideal.
    pub(super) fn zero(ring: Arc<Ring>) -> Self {
        Self { basis: Vec::new(), ring }
    }

    /// The multiples of a primitive polynomial.
    pub(super) fn principal(generator: &Polynomial) -> Self {
        let ring = generator.ring().clone();
        let largest = generator.terms().max_by_key(|(_, exponents)| graded_order(exponents));
        let Some((leading, _)) = largest else { return Self::zero(ring) };
        let unit = match generator.modulus() {
            Some(prime) => leading.inverse_modulo(prime).unwrap_or_default(),
            None => leading.signum().into(),
        };
        Self { basis: vec![generator.scale(&unit)], ring }
    }
}

/// The route for small problems in small fields, where random points would need a slow extension.
pub(super) fn image(projection: &Locus, options: &Options) -> Result<Image> {
    let EliminationIdeal { basis, ring } = EliminationIdeal::of(projection, options)?;
    if basis.is_empty() {
        return Ok(Image::Everything);
    }
    let common = Polynomial::checked_content(&ring, &basis, &options.limits)?;
    let mut factors = Vec::new();
    add_factors(&mut factors, vec![common.moved_to(&projection.ring)], options)?;
    Ok(Image::Hypersurface { factors, dropped: Vec::new() })
}

/// For an eliminant whose degree is too high to factor it: a monomial times a binomial that is visibly square-free,
/// which stays whole. `None` for any other, or if the ideal is not found at once.
pub(super) fn binomial_image(projection: &Locus, options: &Options) -> Result<Option<Image>> {
    let found = briefly(WORK_FOR_A_BINOMIAL, options, |options| EliminationIdeal::of(projection, options))?;
    let Some(EliminationIdeal { basis, .. }) = found else { return Ok(None) };
    let [generator] = &basis[..] else { return Ok(None) };
    let (monomial, binomial) = generator.moved_to(&projection.ring).split_off_monomial();
    // A derivative that is not zero is a monomial, and so has no factor in common with it.
    let is_separable = || projection.parameters().into_iter().any(|x| !binomial.derivative(x).is_zero());
    if binomial.term_count() != 2 || !is_separable() {
        return Ok(None);
    }
    let mut factors = Vec::new();
    add_factors(&mut factors, vec![monomial], options)?;
    factors.push(binomial.divide(&Polynomial::constant(&projection.ring, binomial.unit())));
    Ok(Some(Image::Hypersurface { factors, dropped: Vec::new() }))
}
