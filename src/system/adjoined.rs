//! Radicals, sines and cosines as further variables, with the equations that define them.

use std::sync::Arc;

use crate::algebra::{Fraction, Polynomial, Ring};

/// A variable whose power is a fraction in the symbols, the numbers and other radicals.
#[derive(Clone, Debug)]
pub(crate) struct Radical {
    pub(crate) variable: usize,
    pub(crate) index: u64,
    pub(crate) radicand: Fraction,
}

impl Radical {
    /// It is then the square root of the square of its size.
    pub(crate) fn is_an_absolute_value(&self, ring: &Ring) -> bool {
        ring.variables()[self.variable].starts_with("abs(")
    }

    pub(crate) fn relation(&self) -> Fraction {
        let power = Polynomial::variable(self.radicand.ring(), self.variable).pow(self.index);
        Fraction::from(power).sub(&self.radicand)
    }
}

/// A name that occurs only in sines and cosines, and so is no variable itself.
#[derive(Clone, Debug)]
pub(crate) struct Angle {
    pub(crate) name: String,
    pub(crate) sine: usize,
    pub(crate) cosine: usize,
}

impl Angle {
    pub(crate) fn relation(&self, ring: &Arc<Ring>) -> Polynomial {
        let square = |index: usize| Polynomial::variable(ring, index).pow(2);
        square(self.sine).add(&square(self.cosine)).sub(&Polynomial::constant(ring, 1))
    }
}
