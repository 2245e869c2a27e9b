//! A class of conjugate roots, which is the form of every exact answer.

use crate::algebra::{Fraction, Polynomial};
use crate::system::Dimension;

/// Conjugate roots: one for each root of `minimal`, with the `numerators` over the `denominator` as its
/// coordinates. All are polynomials in the [generator](crate::ExactSolutions::generator), and then the parameters and
/// the algebraic numbers of the equations.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RootClass {
    /// Irreducible; primitive with a positive leading coefficient, or monic modulo a prime.
    pub minimal: Polynomial,
    /// Free of the generator if the degree is small. Otherwise it may be a multiple of the derivative of `minimal`.
    pub denominator: Polynomial,
    /// One for each variable, of lower degree than `minimal`.
    pub numerators: Vec<Polynomial>,
    /// That of each of the roots.
    pub multiplicity: u64,
    /// How many of the roots are real; `None` with a modulus or parameters.
    pub real_count: Option<u64>,
}

impl RootClass {
    /// The number of roots.
    pub fn degree(&self) -> u64 {
        self.minimal.degrees()[0]
    }

    /// The coordinates, as fractions in the generator.
    pub fn coordinates(&self) -> Vec<Fraction> {
        self.numerators
            .iter()
            .filter_map(|above| Fraction::new(above.clone(), self.denominator.clone()))
            .collect()
    }
}

/// The isolated roots, without the names.
pub(super) struct Classes {
    pub(super) classes: Vec<RootClass>,
    pub(super) dimension: Dimension,
}
