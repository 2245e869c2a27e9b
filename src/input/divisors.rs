//! What an expression divides by. A fraction in lowest terms has forgotten it, but x = 1 is no root of
//! (x² − 1)/(x − 1) = 2.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::checked::division_by_zero;
use super::expansion::Operand;
use crate::algebra::{Fraction, Polynomial, Ring, check_gcd};
use crate::error::Result;
use crate::run::Limits;

/// The divisors that are not numbers.
#[derive(Clone, Default)]
pub(super) struct Divisors {
    variables: BTreeSet<usize>,
    polynomials: Vec<Polynomial>,
}

impl Divisors {
    /// Takes note of a factor `operand`^`exponent`.
    #[inline]
    pub(super) fn observe(&mut self, operand: &Operand, exponent: i64) {
        match operand {
            Operand::Variable(index) if exponent < 0 => {
                self.variables.insert(*index);
            }
            Operand::Group(fraction) => {
                // A tangent, or a negative power of a radical, comes with a denominator that was not written.
                self.add(fraction.denominator());
                if exponent < 0 {
                    self.add(fraction.numerator());
                }
            }
            _ => {}
        }
    }

    pub(super) fn observe_denominators(&mut self, entries: &[Fraction]) {
        for entry in entries {
            self.add(entry.denominator());
        }
    }

    pub(super) fn absorb(&mut self, other: &Self) {
        self.variables.extend(&other.variables);
        for polynomial in &other.polynomials {
            self.add(polynomial);
        }
    }

    /// Those of the same expression after a substitution.
    pub(super) fn map(self, ring: &Arc<Ring>, image: impl Fn(&Fraction) -> Result<Fraction>) -> Result<Self> {
        let mut images = Self::default();
        for divisor in self.into_polynomials(ring) {
            let image = image(&divisor.into())?;
            if image.is_zero() {
                return Err(division_by_zero());
            }
            images.add(image.numerator());
        }
        Ok(images)
    }

    fn add(&mut self, divisor: &Polynomial) {
        if !divisor.is_constant() && !self.polynomials.contains(divisor) {
            self.polynomials.push(divisor.clone());
        }
    }

    /// As polynomials of the ring that they were read in.
    pub(super) fn into_polynomials(self, ring: &Arc<Ring>) -> Vec<Polynomial> {
        let variables = self.variables.into_iter().map(|index| Polynomial::variable(ring, index));
        variables.chain(self.polynomials).collect()
    }
}

/// The factors of a `divisor` that have cancelled from a `denominator`.
pub(super) fn cancelled(
    mut divisor: Polynomial,
    denominator: &Polynomial,
    limits: &Limits,
) -> Result<Polynomial> {
    check_gcd([&divisor, denominator], limits)?;
    let mut shared = divisor.gcd(denominator);
    while !divisor.is_zero() && !shared.is_constant() {
        divisor = divisor.divide(&shared);
        shared = divisor.gcd(&shared);
    }
    Ok(divisor)
}
