//! The fields GF(p^k) of FLINT's `fq_nmod`: Conway's polynomials, arithmetic, and factoring over them.

use flint3_sys::*;

use super::univariate::{modular, modular_view};
use super::{Integer, Polynomial, Prime};
use crate::error::{Error, Result};

/// From the constant term up; `None` if FLINT's table lacks it.
pub(crate) fn conway(prime: Prime, degree: usize) -> Option<Vec<u64>> {
    let mut coefficients = vec![0; degree + 1];
    // SAFETY: a prime, and room for all coefficients.
    let found = unsafe { _nmod_poly_conway(coefficients.as_mut_ptr(), prime.get(), degree as slong) };
    (found != 0).then_some(coefficients)
}

/// An element is a polynomial modulo p of degree below k, from the constant term up and without leading zeros.
pub(crate) struct GaloisField {
    prime: Prime,
    degree: usize,
    raw: fq_nmod_ctx_struct,
}

// SAFETY: the context owns its arrays.
unsafe impl Send for GaloisField {}
// SAFETY: FLINT only reads a context.
unsafe impl Sync for GaloisField {}

impl GaloisField {
    /// The field of a root of `minimal`, which must be monic and irreducible.
    pub(crate) fn new(prime: Prime, minimal: &[u64]) -> Self {
        assert!(minimal.len() > 1);
        let mut raw = fq_nmod_ctx_struct::default();
        // SAFETY: a polynomial of positive degree and a name, which are both copied.
        unsafe { fq_nmod_ctx_init_modulus(&mut raw, &modular_view(prime, minimal), c"g".as_ptr()) };
        Self { prime, degree: minimal.len() - 1, raw }
    }

    pub(crate) fn degree(&self) -> usize {
        self.degree
    }

    /// The element that a polynomial of degree below 2k stands for.
    pub(crate) fn reduced(&self, polynomial: &[u64]) -> Vec<u64> {
        assert!(polynomial.len() <= 2 * self.degree);
        // SAFETY: a copy is reduced, and it is no longer than FLINT's inverse of the minimal polynomial allows.
        modular(self.prime, [polynomial], |result, [polynomial]| unsafe {
            nmod_poly_set(result, &polynomial);
            fq_nmod_reduce(result, &self.raw);
        })
    }

    /// The inverse, and 0 for 0.
    pub(crate) fn inverse(&self, element: &[u64]) -> Vec<u64> {
        assert!(element.len() <= self.degree);
        if element.is_empty() {
            return Vec::new();
        }
        // SAFETY: an element of this field that is not zero.
        modular(self.prime, [element], |result, [element]| unsafe {
            fq_nmod_inv(result, &element, &self.raw)
        })
    }

    pub(crate) fn pth_root(&self, element: &[u64]) -> Vec<u64> {
        assert!(element.len() <= self.degree);
        // SAFETY: an element of this field.
        modular(self.prime, [element], |result, [element]| unsafe {
            fq_nmod_pth_root(result, &element, &self.raw)
        })
    }
}

impl Drop for GaloisField {
    fn drop(&mut self) {
        // SAFETY: initialised, and never used again.
        unsafe { fq_nmod_ctx_clear(&mut self.raw) };
    }
}

/// The irreducible factors of a polynomial that is not zero, with their exponents. Its variable `generator` is a root
/// of the monic and irreducible polynomial `minimal`, and occurs below the degree of that.
pub(crate) fn factor(
    prime: Prime,
    minimal: &[u64],
    polynomial: &Polynomial,
    generator: usize,
) -> Result<Vec<(Polynomial, u64)>> {
    let ring = polynomial.ring();
    let view = |coefficients: &[u64]| modular_view(prime, coefficients);
    let galois = GaloisField::new(prime, minimal);
    let field = &galois.raw;
    let mut context = fq_nmod_mpoly_ctx_struct::default();
    let mut whole = fq_nmod_mpoly_struct::default();
    let mut factor = fq_nmod_mpoly_struct::default();
    let mut found = fq_nmod_mpoly_factor_struct::default();
    let mut element = nmod_poly_struct::default();
    let mut factors = Vec::new();
    // SAFETY: each object is initialised before its use and cleared after it. The views are only read, and end in a
    // coefficient that is not zero. There is an exponent for each variable, and lists are read below their lengths.
    let is_factored = unsafe {
        fq_nmod_mpoly_ctx_init(&mut context, ring.variable_count() as slong, ordering_t_ORD_LEX, field);
        fq_nmod_mpoly_init(&mut whole, &context);
        fq_nmod_mpoly_init(&mut factor, &context);
        fq_nmod_mpoly_factor_init(&mut found, &context);
        fq_nmod_init(&mut element, field);

        for (coefficient, mut exponents) in polynomial.terms() {
            let mut power = vec![0; std::mem::take(&mut exponents[generator]) as usize];
            power.push(coefficient.residue(prime.get()));
            fq_nmod_mpoly_push_term_fq_nmod_ui(&mut whole, &view(&power), exponents.as_ptr(), &context);
        }
        fq_nmod_mpoly_sort_terms(&mut whole, &context);
        fq_nmod_mpoly_combine_like_terms(&mut whole, &context);
        let is_factored = fq_nmod_mpoly_factor(&mut found, &whole, &context) != 0;

        for index in 0..fq_nmod_mpoly_factor_length(&found, &context) {
            fq_nmod_mpoly_factor_get_base(&mut factor, &found, index, &context);
            let mut terms = Vec::new();
            for term in 0..fq_nmod_mpoly_length(&factor, &context) {
                let mut exponents = vec![0; ring.variable_count()];
                fq_nmod_mpoly_get_term_exp_ui(exponents.as_mut_ptr(), &factor, term, &context);
                fq_nmod_mpoly_get_term_coeff_fq_nmod(&mut element, &factor, term, &context);
                for power in 0..nmod_poly_length(&element) {
                    exponents[generator] = power as u64;
                    terms.push((Integer::from(nmod_poly_get_coeff_ui(&element, power)), exponents.clone()));
                }
            }
            let exponent = fq_nmod_mpoly_factor_get_exp_si(&mut found, index, &context);
            factors.push((Polynomial::from_terms(ring, terms), exponent as u64));
        }

        fq_nmod_clear(&mut element, field);
        fq_nmod_mpoly_factor_clear(&mut found, &context);
        fq_nmod_mpoly_clear(&mut factor, &context);
        fq_nmod_mpoly_clear(&mut whole, &context);
        fq_nmod_mpoly_ctx_clear(&mut context);
        is_factored
    };
    if !is_factored {
        return Err(Error::Unable(format!("factor a polynomial of {} terms", polynomial.term_count())));
    }
    Ok(factors)
}
