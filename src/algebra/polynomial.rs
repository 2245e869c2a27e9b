//! Multivariate polynomials over the integers or a prime field.
//!
//! Both are stored as integer polynomials, with residues kept in `0..p`. Only the operations that
//! need a field pass through FLINT's modular type.

use std::ops::Range;
use std::sync::Arc;

use flint3_sys::*;

use super::modular::Modular;
use super::{Integer, Prime, Rational, Ring};
use crate::error::{Limit, Result};
use crate::run::Limits;

/// A power, the term that it goes into, the sum, and the scratch space of their products.
const BYTES_FOR_A_BIT: f64 = 4.0 / 8.0;

/// With more variables, most words of the exponents of a term are zero. FLINT would make an integer of each exponent.
const VARIABLES_FOR_SPARSE_TERMS: usize = 100;

/// A polynomial in named variables, with integer coefficients or residues modulo a prime.
///
/// Its terms are in descending lexicographic order. A program builds one by [`with_terms`](Self::with_terms) and arithmetic.
pub struct Polynomial {
    pub(super) ring: Arc<Ring>,
    pub(super) raw: fmpz_mpoly_struct,
}

// SAFETY: the polynomial owns its arrays, and FLINT lets any thread free an integer.
unsafe impl Send for Polynomial {}
// SAFETY: nothing is written through a shared reference.
unsafe impl Sync for Polynomial {}

impl Polynomial {
    pub(crate) fn zero(ring: &Arc<Ring>) -> Self {
        let mut raw = fmpz_mpoly_struct::default();
        // SAFETY: an initialised context.
        unsafe { fmpz_mpoly_init(&mut raw, &ring.raw) };
        Self { ring: ring.clone(), raw }
    }

    pub(crate) fn constant(ring: &Arc<Ring>, value: impl Into<Integer>) -> Self {
        let value: Integer = value.into();
        // SAFETY: a polynomial of this ring, and an initialised integer.
        Self::written_by(ring, |constant, ring| unsafe { fmpz_mpoly_set_fmpz(constant, &value.0, ring) })
    }

    pub(crate) fn variable(ring: &Arc<Ring>, index: usize) -> Self {
        let mut exponents = vec![0; ring.variable_count()];
        exponents[index] = 1;
        Self::from_terms(ring, [(1.into(), exponents)])
    }

    /// The sum of terms in any order.
    pub(crate) fn from_terms<E: AsRef<[u64]>>(
        ring: &Arc<Ring>,
        terms: impl IntoIterator<Item = (Integer, E)>,
    ) -> Self {
        Self::collect(ring, |push| {
            for (coefficient, exponents) in terms {
                push(&coefficient, exponents.as_ref());
            }
        })
    }

    /// The sum of the terms that `produce` pushes.
    pub(crate) fn collect(ring: &Arc<Ring>, produce: impl FnOnce(&mut dyn FnMut(&Integer, &[u64]))) -> Self {
        let mut sum = Self::zero(ring);
        let mut last = Vec::new();
        let mut is_sorted = true;
        produce(&mut |coefficient, exponents| {
            assert_eq!(exponents.len(), ring.variable_count());
            if is_sorted {
                is_sorted = sum.is_zero() || *last >= *exponents;
                exponents.clone_into(&mut last);
            }
            // SAFETY: there is one exponent for each variable.
            unsafe {
                fmpz_mpoly_push_term_fmpz_ui(&mut sum.raw, &coefficient.0, exponents.as_ptr(), &ring.raw)
            };
        });
        // FLINT sorts bit by bit.
        if !is_sorted
            && ring.variable_count() > VARIABLES_FOR_SPARSE_TERMS
            && sum.term_count() < ring.variable_count()
        {
            return sum.sum_of_terms(0..sum.term_count()).reduced();
        }
        // SAFETY: these two calls make any list of terms a valid polynomial.
        unsafe {
            if !is_sorted {
                fmpz_mpoly_sort_terms(&mut sum.raw, &ring.raw);
            }
            fmpz_mpoly_combine_like_terms(&mut sum.raw, &ring.raw);
        }
        sum.reduced()
    }

    /// Of some terms, which need not be in order, distinct or other than zero.
    fn sum_of_terms(&self, terms: Range<usize>) -> Self {
        let middle = terms.start.midpoint(terms.end);
        if terms.len() > 1 {
            return self.sum_of_terms(terms.start..middle).add(&self.sum_of_terms(middle..terms.end));
        }
        // SAFETY: two polynomials of the same ring, and a term that exists. The last call drops a zero.
        Self::written_by(&self.ring, |term, ring| unsafe {
            fmpz_mpoly_get_term(term, &self.raw, middle as slong, ring);
            fmpz_mpoly_combine_like_terms(term, ring);
        })
    }

    /// Brings the coefficients into `0..p`, if there is a modulus.
    fn reduced(mut self) -> Self {
        if let Some(modulus) = self.ring.modulus() {
            // SAFETY: the first `length` coefficients are initialised; the last call drops zeros.
            unsafe {
                _fmpz_vec_scalar_mod_fmpz(self.raw.coeffs, self.raw.coeffs, self.raw.length, &modulus.0);
                fmpz_mpoly_combine_like_terms(&mut self.raw, &self.ring.raw);
            }
        }
        self
    }

    /// The same integer coefficients, read in a ring with as many variables.
    pub(crate) fn reduce_into(mut self, ring: &Arc<Ring>) -> Self {
        assert_eq!(self.ring.variable_count(), ring.variable_count());
        self.ring = ring.clone();
        self.reduced()
    }

    /// The polynomial that a FLINT function writes, given its output and the context.
    pub(super) fn written_by(
        ring: &Arc<Ring>,
        write: impl FnOnce(&mut fmpz_mpoly_struct, &fmpz_mpoly_ctx_struct),
    ) -> Self {
        let mut result = Self::zero(ring);
        write(&mut result.raw, &ring.raw);
        result.reduced()
    }

    fn binary(&self, other: &Self, operation: Binary) -> Self {
        assert!(self.ring == other.ring, "polynomials of different rings");
        // SAFETY: three polynomials of the same ring.
        Self::written_by(&self.ring, |result, ring| unsafe { operation(result, &self.raw, &other.raw, ring) })
    }

    pub(crate) fn ring(&self) -> &Arc<Ring> {
        &self.ring
    }

    /// The names of the variables, in the order of the exponents.
    pub fn variables(&self) -> &[String] {
        self.ring.variables()
    }

    /// The prime, if the coefficients are residues.
    pub fn modulus(&self) -> Option<&Integer> {
        self.ring.modulus()
    }

    /// The number of terms.
    pub fn term_count(&self) -> usize {
        self.raw.length as usize
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.term_count() == 0
    }

    pub(crate) fn is_constant(&self) -> bool {
        // SAFETY: a polynomial and its context.
        unsafe { fmpz_mpoly_is_fmpz(&self.raw, &self.ring.raw) != 0 }
    }

    pub(crate) fn is_one(&self) -> bool {
        self.is_constant() && self.leading_coefficient().is_one()
    }

    /// The coefficient of the first term, or 0.
    pub(crate) fn leading_coefficient(&self) -> Integer {
        self.coefficients().first().cloned().unwrap_or_default()
    }

    pub(crate) fn coefficients(&self) -> &[Integer] {
        if self.is_zero() {
            return &[];
        }
        // SAFETY: the first `length` coefficients are initialised, and `Integer` is a transparent fmpz.
        unsafe { std::slice::from_raw_parts(self.raw.coeffs.cast(), self.term_count()) }
    }

    /// Each term as its coefficient and the exponents of the [`variables`](Self::variables).
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&Integer, Vec<u64>)> {
        self.coefficients().iter().enumerate().map(|(term, coefficient)| {
            let mut exponents = vec![0; self.ring.variable_count()];
            self.read_exponents(term, &mut exponents);
            (coefficient, exponents)
        })
    }

    /// The degree in each variable; 0 for the zero polynomial.
    pub fn degrees(&self) -> Vec<u64> {
        if self.ring.variable_count() > VARIABLES_FOR_SPARSE_TERMS
            && let Some(degrees) = self.degrees_of_sparse_terms()
        {
            return degrees;
        }
        let mut degrees = vec![0; self.ring.variable_count()];
        // SAFETY: there is room for each variable.
        unsafe { fmpz_mpoly_degrees_si(degrees.as_mut_ptr(), &self.raw, &self.ring.raw) };
        degrees.into_iter().map(|degree| degree.max(0) as u64).collect()
    }

    pub(crate) fn total_degree(&self) -> u64 {
        self.terms().map(|(_, exponents)| exponents.iter().sum()).max().unwrap_or(0)
    }

    /// The sum of the absolute values of the coefficients, with the integers of least size for residues.
    pub(crate) fn norm(&self) -> Integer {
        self.integer_coefficients().fold(Integer::default(), |sum, coefficient| sum + coefficient.abs())
    }

    /// The coefficients, with the integers of least size for residues.
    pub(crate) fn integer_coefficients(&self) -> impl Iterator<Item = Integer> {
        self.coefficients()
            .iter()
            .map(|c| self.modulus().map_or_else(|| c.clone(), |p| c.symmetric_modulo(p)))
    }

    /// The largest exponent that a polynomial may hold, so that sums of exponents fit a word.
    pub(crate) const LARGEST_EXPONENT: u64 = (1 << 31) - 1;

    pub(crate) fn pow(&self, exponent: u64) -> Self {
        if exponent == 1 {
            return self.clone();
        }
        if self.modulus().is_some() {
            return Modular::new(&self.ring).pow(self, exponent);
        }
        // SAFETY: two polynomials of the same ring.
        Self::written_by(&self.ring, |power, ring| unsafe {
            fmpz_mpoly_pow_ui(power, &self.raw, exponent, ring);
        })
    }

    pub(crate) fn scale(&self, factor: &Integer) -> Self {
        // SAFETY: two polynomials of the same ring, and an initialised integer.
        Self::written_by(&self.ring, |product, ring| unsafe {
            fmpz_mpoly_scalar_mul_fmpz(product, &self.raw, &factor.0, ring)
        })
    }

    /// The value at a point modulo a prime, with the integers of least size for residues.
    pub(crate) fn value_modulo(&self, prime: Prime, point: &[u64]) -> u64 {
        let mut sum = 0;
        for (coefficient, (_, exponents)) in self.integer_coefficients().zip(self.terms()) {
            let powers = point.iter().zip(exponents).map(|(&x, exponent)| prime.pow(x, exponent));
            let term = powers.fold(coefficient.residue(prime.get()), |term, power| prime.mul(term, power));
            sum = prime.add(sum, term);
        }
        sum
    }

    /// The value at a point. If there is a modulus, the point must consist of residues, and the
    /// value is right only modulo it.
    pub(crate) fn evaluate(&self, point: &[Rational], limits: &Limits) -> Result<Rational> {
        let power = |x: &Rational, exponent: u64| match self.modulus() {
            _ if exponent == 1 => Ok(x.clone()),
            Some(p) => Ok(x.numerator().pow_modulo(exponent, p).into()),
            None => {
                let bits = x.numerator().log2().max(0.0) + x.denominator().log2();
                limits.check(Limit::ResultSize, BYTES_FOR_A_BIT * bits * exponent as f64)?;
                Ok(x.pow(exponent))
            }
        };
        let mut sum = Rational::default();
        for (coefficient, exponents) in self.terms() {
            let mut term = Rational::from(coefficient.clone());
            for (x, exponent) in point.iter().zip(exponents).filter(|(_, exponent)| *exponent > 0) {
                term = term * power(x, exponent)?;
            }
            sum = sum + term;
        }
        Ok(sum)
    }
}

type Binary = unsafe extern "C" fn(
    *mut fmpz_mpoly_struct,
    *const fmpz_mpoly_struct,
    *const fmpz_mpoly_struct,
    *const fmpz_mpoly_ctx_struct,
);

/// Both operands lie in one ring. [`plus`](Self::plus) and its kin are for those that need not.
impl Polynomial {
    pub(crate) fn add(&self, other: &Self) -> Self {
        self.binary(other, fmpz_mpoly_add)
    }

    pub(crate) fn mul(&self, other: &Self) -> Self {
        self.binary(other, fmpz_mpoly_mul)
    }

    pub(crate) fn neg(&self) -> Self {
        self.scale(&(-1).into())
    }
}

impl Clone for Polynomial {
    fn clone(&self) -> Self {
        let mut copy = Self::zero(&self.ring);
        // SAFETY: two polynomials of the same ring.
        unsafe { fmpz_mpoly_set(&mut copy.raw, &self.raw, &self.ring.raw) };
        copy
    }
}

impl Drop for Polynomial {
    fn drop(&mut self) {
        // SAFETY: initialised, and never used again.
        unsafe { fmpz_mpoly_clear(&mut self.raw, &self.ring.raw) };
    }
}

impl PartialEq for Polynomial {
    fn eq(&self, other: &Self) -> bool {
        // SAFETY: reached only with two polynomials of the same ring.
        self.ring == other.ring && unsafe { fmpz_mpoly_equal(&self.raw, &other.raw, &self.ring.raw) } != 0
    }
}

impl Eq for Polynomial {}
