//! The distinct irreducible factors of a polynomial in one variable. Polynomials go from the constant
//! term up, and have no leading zero.

use flint3_sys::*;

use super::Integer;
use super::univariate::integer_view;

/// # Safety
/// So many initialised integers must lie at the address, which is not null.
pub(super) unsafe fn copied(coefficients: *const fmpz, length: slong) -> Vec<Integer> {
    // SAFETY: as the caller promises; and `Integer` is a transparent fmpz.
    unsafe { std::slice::from_raw_parts(coefficients.cast::<Integer>(), length as usize) }.to_vec()
}

/// Each is primitive, with a positive leading coefficient.
pub(crate) fn over_the_integers(polynomial: &[Integer]) -> Vec<Vec<Integer>> {
    powers_by(fmpz_poly_factor, polynomial).into_iter().map(|(factor, _)| factor).collect()
}

/// The coprime square-free polynomials whose powers make up one over the integers, with their exponents.
pub(crate) fn square_free_powers(polynomial: &[Integer]) -> Vec<(Vec<Integer>, u64)> {
    powers_by(fmpz_poly_factor_squarefree, polynomial)
}

type Factoring = unsafe extern "C" fn(*mut fmpz_poly_factor_struct, *const fmpz_poly_struct);

fn powers_by(factoring: Factoring, polynomial: &[Integer]) -> Vec<(Vec<Integer>, u64)> {
    let view = integer_view(polynomial);
    let mut raw = fmpz_poly_factor_struct::default();
    // SAFETY: the view is only read. `raw` is initialised, filled, read below its length, and cleared.
    unsafe {
        fmpz_poly_factor_init(&mut raw);
        factoring(&mut raw, &view);
        let power = |i| (copied((*raw.p.add(i)).coeffs, (*raw.p.add(i)).length), *raw.exp.add(i) as u64);
        let powers = (0..raw.num as usize).map(power).collect();
        fmpz_poly_factor_clear(&mut raw);
        powers
    }
}

/// Which factors are wanted.
#[derive(Clone, Copy)]
pub(crate) enum Degrees {
    Linear,
    All,
}

/// Each is monic. The coefficients must be residues modulo the prime.
pub(crate) fn modulo(prime: &Integer, polynomial: &[Integer], degrees: Degrees) -> Vec<Vec<Integer>> {
    let fmpz_poly_struct { coeffs, alloc, length } = integer_view(polynomial);
    let view = fmpz_mod_poly_struct { coeffs, alloc, length };
    let mut field = fmpz_mod_ctx_struct::default();
    let mut raw = fmpz_mod_poly_factor_struct::default();
    // SAFETY: the view is only read, and not zero. The context is that of a prime. It and `raw` are
    // initialised and cleared, and `raw` is read below its length.
    unsafe {
        fmpz_mod_ctx_init(&mut field, &prime.0);
        fmpz_mod_poly_factor_init(&mut raw, &field);
        match degrees {
            Degrees::Linear => fmpz_mod_poly_roots(&mut raw, &view, 0, &field),
            Degrees::All => fmpz_mod_poly_factor(&mut raw, &view, &field),
        }
        let factor = |i: usize| copied((*raw.poly.add(i)).coeffs, (*raw.poly.add(i)).length);
        let factors = (0..raw.num as usize).map(factor).collect();
        fmpz_mod_poly_factor_clear(&mut raw, &field);
        fmpz_mod_ctx_clear(&mut field);
        factors
    }
}
