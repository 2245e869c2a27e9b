//! How large a product or a power of polynomials can be, known before FLINT allocates it.

use super::{Lattice, Polynomial};
use crate::error::{Error, Limit, Result};
use crate::run::Limits;

/// A binomial coefficient of more factors is beyond every limit.
const MOST_FACTORS: u64 = 1000;

/// A smaller estimate is within every limit, and not worth a lattice.
const TERMS_FOR_A_LATTICE: f64 = 1e4;

/// Beside the digits of its coefficient and a byte for each exponent, a term has the word of each.
const BYTES_FOR_A_TERM: f64 = 16.0;

/// Upper bounds on a polynomial that has not been computed yet.
pub(crate) struct Size {
    terms: f64,
    /// The binary logarithm of the largest coefficient.
    bits: f64,
    degrees: Vec<f64>,
}

impl Size {
    pub(crate) fn of(polynomial: &Polynomial) -> Self {
        Self {
            terms: polynomial.term_count() as f64,
            bits: polynomial.norm().log2().max(0.0),
            degrees: polynomial.degrees().into_iter().map(|degree| degree as f64).collect(),
        }
    }

    pub(crate) fn of_power(base: &Polynomial, exponent: u64) -> Self {
        let mut size = Self::of(base);
        let power = exponent as f64;
        if exponent == 1 {
            return size;
        }
        // The monomials of this degree in its terms: a binomial coefficient, taken over its fewer factors.
        let others = (size.terms - 1.0).max(0.0);
        let factors = exponent.min(others as u64).min(MOST_FACTORS);
        size.terms = (1..=factors).map(|i| (others.max(power) + i as f64) / i as f64).product();
        size.bits = base.modulus().map_or(size.bits * power, |p| p.log2());
        for degree in size.degrees.iter_mut() {
            *degree *= power;
        }
        if size.terms > TERMS_FOR_A_LATTICE
            && let Some(points) = size.points_in_the_lattice_of(base)
        {
            size.terms = size.terms.min(points);
        }
        size
    }

    /// The exponents of a power stay in a lattice, whose pivots count them better than the whole box.
    fn points_in_the_lattice_of(&self, base: &Polynomial) -> Option<f64> {
        let mut rows = base.terms().map(|(_, exponents)| exponents);
        let first = rows.next()?;
        let differences =
            rows.map(|row| row.iter().zip(&first).map(|(&a, &b)| a as i64 - b as i64).collect());
        let lattice = Lattice::generated_by(first.len(), differences).ok()?;
        let side = |(step, &pivot): (&Vec<i64>, &usize)| self.degrees[pivot] / step[pivot] as f64 + 1.0;
        Some(lattice.basis().iter().zip(lattice.pivots()).map(side).product())
    }

    /// The bytes and the largest degree of a polynomial once each variable is replaced by its image.
    pub(crate) fn of_composition(outer: &Polynomial, images: &[Polynomial]) -> (f64, f64) {
        let mut bytes = 0.0;
        let mut degree = 0.0;
        for (coefficient, exponents) in outer.terms() {
            let powers = images.iter().zip(exponents).filter(|(_, exponent)| *exponent > 0);
            let number = Self::of(&Polynomial::constant(images[0].ring(), coefficient.clone()));
            let size =
                powers.fold(number, |size, (base, exponent)| size.times(&Self::of_power(base, exponent)));
            bytes += size.bytes();
            degree = size.degree().max(degree);
        }
        (bytes, degree)
    }

    pub(crate) fn times(mut self, other: &Self) -> Self {
        for (degree, other) in self.degrees.iter_mut().zip(&other.degrees) {
            *degree += other;
        }
        Self { terms: self.terms * other.terms, bits: self.bits + other.bits, ..self }
    }

    /// Refuses a result of this size.
    pub(crate) fn check(&self, limits: &Limits) -> Result<()> {
        if self.degree() > Polynomial::LARGEST_EXPONENT as f64 {
            return Err(Error::too_large("the result has an exponent beyond 31 bits"));
        }
        limits.check(Limit::ResultSize, self.bytes())
    }

    /// The largest degree in a variable.
    pub(crate) fn degree(&self) -> f64 {
        self.degrees.iter().copied().fold(0.0, f64::max)
    }

    pub(crate) fn bytes(&self) -> f64 {
        let terms = self.terms.min(self.degrees.iter().map(|degree| degree + 1.0).product());
        terms * (BYTES_FOR_A_TERM + self.bits / 8.0 + self.degrees.len() as f64)
    }
}
