//! The fields GF(p^k): Conway's polynomials, and factoring over them.

use flint3_sys::*;

use super::univariate::modular_view;
use super::{Integer, Polynomial, Prime};
use crate::error::{Error, Result};

/// From the constant term up; `None` if FLINT's table lacks it.
pub(crate) fn conway(prime: Prime, degree: usize) -> Option<Vec<u64>> {
    let mut coefficients = vec![0; degree + 1];
    // SAFETY: a prime, and room for all coefficients.
    let found = unsafe { _nmod_poly_conway(coefficients.as_mut_ptr(), prime.get(), degree as slong) };
    (found != 0).then_some(coefficients)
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
    let mut field = fq_nmod_ctx_struct::default();
    let mut context = fq_nmod_mpoly_ctx_struct::default();
    let mut whole = fq_nmod_mpoly_struct::default();
    let mut factor = fq_nmod_mpoly_struct::default();
    let mut found = fq_nmod_mpoly_factor_struct::default();
    let mut element = nmod_poly_struct::default();
    let mut factors = Vec::new();
    // SAFETY: each object is initialised before its use and cleared after it. The views are only read, and end in a
    // coefficient that is not zero. There is an exponent for each variable, and lists are read below their lengths.
    let is_factored = unsafe {
        fq_nmod_ctx_init_modulus(&mut field, &view(minimal), c"g".as_ptr());
        fq_nmod_mpoly_ctx_init(&mut context, ring.variable_count() as slong, ordering_t_ORD_LEX, &field);
        fq_nmod_mpoly_init(&mut whole, &context);
        fq_nmod_mpoly_init(&mut factor, &context);
        fq_nmod_mpoly_factor_init(&mut found, &context);
        fq_nmod_init(&mut element, &field);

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

        fq_nmod_clear(&mut element, &field);
        fq_nmod_mpoly_factor_clear(&mut found, &context);
        fq_nmod_mpoly_clear(&mut factor, &context);
        fq_nmod_mpoly_clear(&mut whole, &context);
        fq_nmod_mpoly_ctx_clear(&mut context);
        fq_nmod_ctx_clear(&mut field);
        is_factored
    };
    if !is_factored {
        return Err(Error::Unable(format!("factor a polynomial of {} terms", polynomial.term_count())));
    }
    Ok(factors)
}
