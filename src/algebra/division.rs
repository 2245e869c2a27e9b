//! Exact quotients, greatest common divisors and factorisations of polynomials.

use std::sync::Arc;

use flint3_sys::*;
use itertools::Itertools;

use super::dense_size::check_gcd;
use super::modular::Modular;
use super::{Integer, Polynomial, Ring, dense_size};
use crate::error::{Error, Result};
use crate::run::Limits;

/// A constant, and irreducible polynomials with their exponents.
type Irreducibles = (Integer, Vec<(Polynomial, u64)>);

impl Polynomial {
    /// The quotient, if `divisor` is not zero and divides this.
    pub(crate) fn quotient(&self, divisor: &Self) -> Option<Self> {
        assert!(self.ring == divisor.ring, "polynomials of different rings");
        if divisor.is_zero() {
            return None;
        }
        if divisor.is_one() {
            return Some(self.clone());
        }
        if self.modulus().is_some() {
            return Modular::new(&self.ring).quotient(self, divisor);
        }
        let mut divides = 0;
        // SAFETY: three polynomials of the same ring, and a nonzero divisor.
        let quotient = Self::written_by(&self.ring, |quotient, ring| unsafe {
            divides = fmpz_mpoly_divides(quotient, &self.raw, &divisor.raw, ring);
        });
        (divides != 0).then_some(quotient)
    }

    /// The quotient by a polynomial that is known to divide this one.
    pub(crate) fn divide(&self, divisor: &Self) -> Self {
        self.quotient(divisor).expect("the division is exact")
    }

    /// The greatest common divisor: with a positive leading coefficient, and monic over a field.
    pub(crate) fn gcd(&self, other: &Self) -> Self {
        assert!(self.ring == other.ring, "polynomials of different rings");
        if self.is_one() || other.is_one() {
            return Self::constant(&self.ring, 1);
        }
        let is_a_unit = |polynomial: &Self| polynomial.is_constant() && !polynomial.is_zero();
        if self.modulus().is_some() && (is_a_unit(self) || is_a_unit(other)) {
            return Self::constant(&self.ring, 1);
        }
        // FLINT fails only on exponents beyond a word, which `LARGEST_EXPONENT` excludes.
        if self.modulus().is_some() {
            return Modular::new(&self.ring).gcd(self, other).expect("word-size exponents");
        }
        Self::written_by(&self.ring, |gcd, ring| {
            // SAFETY: three polynomials of the same ring.
            let found = unsafe { fmpz_mpoly_gcd(gcd, &self.raw, &other.raw, ring) };
            assert!(found != 0);
        })
    }

    /// The greatest common divisor of a list; 0 if all are zero.
    pub(crate) fn content(ring: &Arc<Ring>, polynomials: &[Self]) -> Self {
        let nonzero = || polynomials.iter().filter(|polynomial| !polynomial.is_zero());
        let mut content = nonzero()
            .min_by_key(|polynomial| polynomial.term_count())
            .cloned()
            .unwrap_or_else(|| Self::zero(ring));
        for polynomial in nonzero() {
            if content.is_one() {
                break;
            }
            content = content.gcd(polynomial);
        }
        content
    }

    /// The greatest common divisor of the coefficients.
    pub(crate) fn integer_content(&self) -> Integer {
        self.coefficients().iter().fold(Integer::default(), |content, coefficient| content.gcd(coefficient))
    }

    /// Without a common factor of its coefficients, and with a positive leading one. Modulo a prime it is monic.
    pub(crate) fn primitive(&self) -> Self {
        if self.is_zero() {
            return self.clone();
        }
        let leading = self.leading_coefficient();
        match self.modulus() {
            Some(prime) => self.scale(&leading.inverse_modulo(prime).expect("a residue that is not zero")),
            None => {
                let divisor = self.integer_content() * Integer::from(leading.signum());
                // SAFETY: two polynomials of the same ring, and a divisor of all coefficients.
                Self::written_by(&self.ring, |quotient, ring| unsafe {
                    fmpz_mpoly_scalar_divexact_fmpz(quotient, &self.raw, &divisor.0, ring);
                })
            }
        }
    }

    /// A constant and the irreducible factors of positive degree, with their exponents.
    pub(crate) fn factor(&self, limits: &Limits) -> Result<Irreducibles> {
        if dense_size::check_whole_factoring(self, limits).is_ok() {
            return self.factor_whole();
        }
        // Too large at first sight. But what has a low degree in one variable, and no content in it, is cheap.
        let (monomial, rest) = self.split_off_monomial();
        let degrees = rest.degrees();
        let Some(variable) = (0..degrees.len()).filter(|&i| degrees[i] > 0).min_by_key(|&i| degrees[i])
        else {
            return self.factor_whole();
        };
        let content =
            Self::checked_content(&self.ring, &rest.split(&[variable]).into_values().collect_vec(), limits)?;
        let primitive = rest.divide(&content);
        let (mut unit, mut factors) = if degrees[variable] == 1 {
            let unit = primitive.unit();
            let irreducible = primitive.divide(&Self::constant(&self.ring, unit.clone()));
            (unit, vec![(irreducible, 1)])
        } else {
            dense_size::check_primitive_factoring(&primitive, limits)?;
            primitive.factor_whole()?
        };
        for (other_unit, others) in [content.factor(limits)?, monomial.factor_whole()?] {
            unit = Self::constant(&self.ring, unit * other_unit).leading_coefficient();
            factors.extend(others);
        }
        Ok((unit, factors))
    }

    /// The product of the distinct irreducible factors, up to a constant. There must be no modulus.
    pub(crate) fn square_free_part(&self, limits: &Limits) -> Result<Self> {
        if self.is_constant() {
            return Ok(self.clone());
        }
        let derivatives = (0..self.ring.variable_count()).map(|variable| self.derivative(variable));
        let with_derivatives = derivatives.chain([self.clone()]).collect_vec();
        let repeated = Self::checked_content(&self.ring, &with_derivatives, limits)?;
        let part = self.divide(&repeated);
        Ok(part.scale(&part.unit()))
    }

    /// What the leading coefficient is divided by to make it positive, or 1 modulo a prime.
    pub(crate) fn unit(&self) -> Integer {
        let leading = self.leading_coefficient();
        if self.modulus().is_some() { leading } else { leading.signum().into() }
    }

    /// The highest monomial that divides this, and the quotient.
    pub(crate) fn split_off_monomial(&self) -> (Self, Self) {
        // SAFETY: two polynomials of the same ring.
        let term = Self::written_by(&self.ring, |term, ring| unsafe {
            fmpz_mpoly_term_content(term, &self.raw, ring)
        });
        let lowest = term.degrees();
        let rest =
            self.map_exponents(&self.ring, |own| own.iter().zip(&lowest).map(|(a, b)| a - b).collect());
        (Self::from_terms(&self.ring, [(1.into(), lowest)]), rest)
    }

    /// The [`content`](Self::content), unless it would take too much memory to find.
    pub(crate) fn checked_content(ring: &Arc<Ring>, polynomials: &[Self], limits: &Limits) -> Result<Self> {
        check_gcd(polynomials, limits)?;
        Ok(Self::content(ring, polynomials))
    }

    /// A number s and the polynomial r of least degree in the leading monomial of the `divisor`, such that
    /// s · self − r is a multiple of it. Modulo a prime the divisor must be monic.
    pub(crate) fn remainder(&self, divisor: &Self) -> (Integer, Self) {
        assert!(self.ring == divisor.ring && !divisor.is_zero());
        let mut scale = Integer::default();
        let mut quotient = Self::zero(&self.ring);
        // SAFETY: four polynomials of the same ring, an initialised integer, and a nonzero divisor.
        let remainder = Self::written_by(&self.ring, |remainder, ring| unsafe {
            fmpz_mpoly_quasidivrem(&mut scale.0, &mut quotient.raw, remainder, &self.raw, &divisor.raw, ring);
        });
        (scale, remainder)
    }

    fn factor_whole(&self) -> Result<Irreducibles> {
        let unable = || Error::Unable(format!("factor a polynomial of {} terms", self.term_count()));
        if self.is_constant() {
            return Ok((self.leading_coefficient(), Vec::new()));
        }
        if self.modulus().is_some() {
            return Modular::new(&self.ring).factor(self).ok_or_else(unable);
        }
        let mut raw = fmpz_mpoly_factor_struct::default();
        let mut constant = Integer::default();
        let ring = &self.ring.raw;
        // SAFETY: `raw` is initialised, filled, read below its length, and cleared in this ring.
        unsafe {
            fmpz_mpoly_factor_init(&mut raw, ring);
            let found = fmpz_mpoly_factor(&mut raw, &self.raw, ring) != 0;
            fmpz_mpoly_factor_get_constant_fmpz(&mut constant.0, &raw, ring);
            let mut factors = Vec::new();
            for index in 0..fmpz_mpoly_factor_length(&raw, ring) {
                let base = Self::written_by(&self.ring, |base, ring| {
                    fmpz_mpoly_factor_swap_base(base, &mut raw, index, ring)
                });
                factors.push((base, fmpz_mpoly_factor_get_exp_si(&mut raw, index, ring) as u64));
            }
            fmpz_mpoly_factor_clear(&mut raw, ring);
            found.then_some((constant, factors)).ok_or_else(unable)
        }
    }
}
