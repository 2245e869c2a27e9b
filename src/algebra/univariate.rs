//! Polynomials in one variable, as slices of coefficients with the constant term first.

use flint3_sys::*;

use super::{Integer, Prime};

/// The product of two series of the same length, truncated to that length.
pub(crate) fn multiply_series(prime: Prime, a: &[u64], b: &[u64]) -> Vec<u64> {
    assert!(!a.is_empty() && a.len() == b.len());
    let mut product = vec![0; a.len()];
    let length = a.len() as slong;
    // SAFETY: three separate arrays of the stated, positive length.
    unsafe {
        _nmod_poly_mullow(product.as_mut_ptr(), a.as_ptr(), length, b.as_ptr(), length, length, prime.raw())
    };
    product
}

/// The determinant of Sylvester's matrix, over the integers or modulo a prime. The lengths of the
/// slices give the degrees, so a leading coefficient may be zero. Residues must be reduced.
pub(crate) fn resultant(f: &[Integer], g: &[Integer], modulus: Option<&Integer>) -> Integer {
    let reduce = |value: Integer| modulus.map_or_else(|| value.clone(), |modulus| value.modulo(modulus));
    let power = |base: &Integer, exponent: usize| match modulus {
        Some(modulus) => base.pow_modulo(exponent as u64, modulus),
        None => base.pow(exponent as u64),
    };
    let d = f.len() - 1;
    let e = g.len() - 1;
    let swapped = || {
        let value = resultant(g, f, modulus);
        if d % 2 == 1 && e % 2 == 1 { reduce(-value) } else { value }
    };
    if e == 0 {
        return power(&g[0], d);
    }
    if d == 0 {
        return swapped();
    }
    if g[e].is_zero() {
        if f[d].is_zero() {
            return Integer::default();
        }
        let degree = g.iter().rposition(|coefficient| !coefficient.is_zero()).unwrap_or(0);
        return reduce(power(&f[d], e - degree) * resultant(f, &g[..=degree], modulus));
    }
    if f[d].is_zero() || d < e {
        return swapped();
    }
    let f_length = f.len() as slong;
    let g_length = g.len() as slong;
    let mut value = Integer::default();
    match modulus.map(|modulus| (modulus, modulus.to_u64().and_then(Prime::new))) {
        // SAFETY: both leading coefficients are nonzero, and the first polynomial is no shorter.
        None => unsafe {
            _fmpz_poly_resultant(&mut value.0, f.as_ptr().cast(), f_length, g.as_ptr().cast(), g_length)
        },
        Some((_, Some(prime))) => {
            let [f, g] = [f, g].map(|h| h.iter().map(|c| c.residue(prime.get())).collect::<Vec<_>>());
            // SAFETY: as above, with reduced residues.
            value = unsafe { _nmod_poly_resultant(f.as_ptr(), f_length, g.as_ptr(), g_length, prime.raw()) }
                .into();
        }
        // SAFETY: as above; the context is initialised with a prime, and cleared.
        Some((modulus, None)) => unsafe {
            let mut field = fmpz_mod_ctx_struct::default();
            fmpz_mod_ctx_init(&mut field, &modulus.0);
            _fmpz_mod_poly_resultant(
                &mut value.0,
                f.as_ptr().cast(),
                f_length,
                g.as_ptr().cast(),
                g_length,
                &field,
            );
            fmpz_mod_ctx_clear(&mut field);
        },
    }
    value
}

/// FLINT's description of reduced residues without leading zeros, for reading.
pub(super) fn modular_view(prime: Prime, residues: &[u64]) -> nmod_poly_struct {
    assert_ne!(residues.last(), Some(&0));
    let length = residues.len() as slong;
    nmod_poly_struct { coeffs: residues.as_ptr().cast_mut(), alloc: length, length, mod_: prime.raw() }
}

/// FLINT's description of integers whose last is not zero, for reading.
pub(super) fn integer_view(coefficients: &[Integer]) -> fmpz_poly_struct {
    assert!(coefficients.last().is_some_and(|leading| !leading.is_zero()));
    let length = coefficients.len() as slong;
    fmpz_poly_struct { coeffs: coefficients.as_ptr().cast_mut().cast(), alloc: length, length }
}

/// Runs a FLINT function on views of reduced residues without leading zeros, and returns what it writes.
pub(super) fn modular<const N: usize>(
    prime: Prime,
    operands: [&[u64]; N],
    write: impl FnOnce(&mut nmod_poly_struct, [nmod_poly_struct; N]),
) -> Vec<u64> {
    let mut result = nmod_poly_struct::default();
    // SAFETY: `result` is initialised, written, read below its length, and cleared.
    unsafe {
        nmod_poly_init_mod(&mut result, prime.raw());
        write(&mut result, operands.map(|operand| modular_view(prime, operand)));
        let coefficients =
            (0..nmod_poly_length(&result)).map(|k| nmod_poly_get_coeff_ui(&result, k)).collect();
        nmod_poly_clear(&mut result);
        coefficients
    }
}

/// The polynomial of least degree with these values at distinct nodes.
pub(crate) fn interpolate(prime: Prime, nodes: &[u64], values: &[u64]) -> Vec<u64> {
    assert_eq!(nodes.len(), values.len());
    // SAFETY: two arrays of the stated length.
    modular(prime, [], |result, []| unsafe {
        nmod_poly_interpolate_nmod_vec_fast(result, nodes.as_ptr(), values.as_ptr(), nodes.len() as slong)
    })
}

/// The monic greatest common divisor.
pub(crate) fn gcd(prime: Prime, a: &[u64], b: &[u64]) -> Vec<u64> {
    // SAFETY: polynomials modulo one prime.
    modular(prime, [a, b], |result, [a, b]| unsafe { nmod_poly_gcd(result, &a, &b) })
}

pub(crate) fn quotient(prime: Prime, a: &[u64], divisor: &[u64]) -> Vec<u64> {
    assert!(!divisor.is_empty(), "division by zero");
    // SAFETY: polynomials modulo one prime, and a nonzero divisor.
    modular(prime, [a, divisor], |result, [a, divisor]| unsafe { nmod_poly_div(result, &a, &divisor) })
}

pub(crate) fn remainder(prime: Prime, a: &[u64], divisor: &[u64]) -> Vec<u64> {
    assert!(!divisor.is_empty(), "division by zero");
    // SAFETY: polynomials modulo one prime, and a nonzero divisor.
    modular(prime, [a, divisor], |result, [a, divisor]| unsafe { nmod_poly_rem(result, &a, &divisor) })
}

/// Replaces `product` by a·b.
pub(crate) fn multiply_into(prime: Prime, product: &mut Vec<u64>, a: &[u64], b: &[u64]) {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    product.resize(if short.is_empty() { 0 } else { a.len() + b.len() - 1 }, 0);
    if !short.is_empty() {
        let [long_length, short_length] = [long, short].map(|factor| factor.len() as slong);
        // SAFETY: the first factor is no shorter than the second, which is not empty, and the product has room.
        unsafe {
            _nmod_poly_mul(
                product.as_mut_ptr(),
                long.as_ptr(),
                long_length,
                short.as_ptr(),
                short_length,
                prime.raw(),
            )
        };
    }
}

/// The inverse modulo a polynomial of larger degree, and 0 for 0. It has no meaning if they have a common factor.
pub(crate) fn inverse_modulo(prime: Prime, a: &[u64], irreducible: &[u64]) -> Vec<u64> {
    assert!(irreducible.len() > a.len().max(1));
    if a.is_empty() {
        return Vec::new();
    }
    // SAFETY: polynomials modulo one prime, and a modulus of positive degree.
    modular(prime, [a, irreducible], |result, [a, irreducible]| unsafe {
        nmod_poly_invmod(result, &a, &irreducible);
    })
}

pub(crate) fn power_modulo(prime: Prime, base: &[u64], exponent: u64, modulus: &[u64]) -> Vec<u64> {
    assert!(!modulus.is_empty(), "division by zero");
    // SAFETY: polynomials modulo one prime, and a nonzero modulus.
    modular(prime, [base, modulus], |result, [base, modulus]| unsafe {
        nmod_poly_powmod_ui_binexp(result, &base, exponent, &modulus)
    })
}

/// A monic irreducible polynomial, the same on every call. About one in `degree` of all are irreducible.
pub(crate) fn irreducible(prime: Prime, degree: usize) -> Vec<u64> {
    assert!(degree > 0);
    let mut random = fastrand::Rng::with_seed(0);
    loop {
        let mut candidate: Vec<u64> = (0..degree).map(|_| random.u64(..prime.get())).collect();
        candidate.push(1);
        // SAFETY: a polynomial modulo a prime, which is only read.
        if unsafe { nmod_poly_is_irreducible(&modular_view(prime, &candidate)) } != 0 {
            return candidate;
        }
    }
}

pub(crate) fn derivative(polynomial: &[Integer]) -> Vec<Integer> {
    (0u64..).zip(polynomial).skip(1).map(|(k, coefficient)| coefficient * &Integer::from(k)).collect()
}

/// The monic polynomial with these roots.
pub(crate) fn with_roots(prime: Prime, roots: &[u64]) -> Vec<u64> {
    // SAFETY: an array of the stated length.
    modular(prime, [], |result, []| unsafe {
        nmod_poly_product_roots_nmod_vec(result, roots.as_ptr(), roots.len() as slong)
    })
}

/// The values of a polynomial, which may have leading zeros.
pub(crate) fn values(prime: Prime, polynomial: &[u64], points: &[u64]) -> Vec<u64> {
    let mut values = vec![0; points.len()];
    // SAFETY: arrays of the stated lengths, with room for a value at each point.
    unsafe {
        _nmod_poly_evaluate_nmod_vec(
            values.as_mut_ptr(),
            polynomial.as_ptr(),
            polynomial.len() as slong,
            points.as_ptr(),
            points.len() as slong,
            prime.raw(),
        );
    }
    values
}
