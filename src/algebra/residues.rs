//! The integers modulo any number. They are no field, so polynomials stay over the integers and are reduced at the end.

use super::{Fraction, Integer, Polynomial};
use crate::error::{Error, Result};

#[derive(Clone, Debug)]
pub(crate) struct Residues {
    /// It is above 1.
    pub(crate) modulus: Integer,
    /// The numbers that it was written with, which may share factors with it.
    pub(crate) hints: Vec<Integer>,
}

impl Residues {
    /// The inverse, or an error that tells the factor which the number shares with the modulus.
    pub(crate) fn inverse(&self, number: &Integer) -> Result<Integer> {
        number.inverse_modulo(&self.modulus).ok_or_else(|| {
            let factor = number.gcd(&self.modulus);
            Error::invalid(format!(
                "a denominator has no inverse: it shares the factor {factor} with the modulus"
            ))
        })
    }

    /// With coefficients in `0..N`, in a ring that tells the output so. The denominator must be a number.
    pub(crate) fn reduced(&self, value: &Fraction) -> Result<Fraction> {
        if !value.denominator().is_constant() {
            return Err(Error::invalid(
                "the integers modulo a number have no fractions in parameters; multiply the equations by their \
                 denominators",
            ));
        }
        let scaled = value.numerator().scale(&self.inverse(&value.denominator().leading_coefficient())?);
        Ok(scaled
            .coefficients_modulo(&self.modulus)
            .reduce_into(&value.ring().of_residues(&self.modulus))
            .into())
    }
}

impl Polynomial {
    /// In the same ring, with each coefficient in `0..modulus`.
    pub(crate) fn coefficients_modulo(&self, modulus: &Integer) -> Self {
        Self::from_terms(self.ring(), self.terms().map(|(own, exponents)| (own.modulo(modulus), exponents)))
    }
}
