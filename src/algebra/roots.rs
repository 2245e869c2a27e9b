//! The complex roots of a polynomial, by FLINT's ball arithmetic.

use flint3_sys::*;

use super::{Ball, Dyadic, Integer};

/// The roots of a square-free polynomial that are not below the real axis, each with at least so many
/// correct bits. The imaginary part of a real root is zero.
pub(crate) fn upper_roots(polynomial: &[Integer], precision: u64) -> Vec<Dyadic> {
    let length = polynomial.len() as slong;
    assert!(length > 1 && polynomial.last().is_some_and(|leading| !leading.is_zero()));
    let view = fmpz_poly_struct { coeffs: polynomial.as_ptr().cast_mut().cast(), alloc: length, length };
    let middle = |part: &arb_struct| {
        let mut mantissa = Integer::default();
        let mut exponent = Integer::default();
        // SAFETY: two initialised integers, and the finite midpoint of a root.
        unsafe { arf_get_fmpz_2exp(&mut mantissa.0, &mut exponent.0, &part.mid) };
        (mantissa, exponent.to_i64().unwrap_or_default())
    };
    let centre = |ball: &acb_struct| {
        let (real, real_exponent) = middle(&ball.real);
        let (imaginary, imaginary_exponent) = middle(&ball.imag);
        let exponent = real_exponent.min(imaginary_exponent);
        let real = real.shifted(real_exponent - exponent);
        Dyadic { real, imaginary: imaginary.shifted(imaginary_exponent - exponent), exponent }
    };
    // SAFETY: the polynomial is square-free and only read. There is a ball for each root, and they are
    // initialised, written, read and cleared.
    let centres: Vec<Dyadic> = unsafe {
        let balls = _acb_vec_init(length - 1);
        arb_fmpz_poly_complex_roots(balls, &view, 0, precision as slong);
        let centres = std::slice::from_raw_parts(balls, polynomial.len() - 1).iter().map(centre).collect();
        _acb_vec_clear(balls, length - 1);
        centres
    };
    centres.into_iter().filter(|centre| centre.imaginary.signum() >= 0).collect()
}

/// The roots of this index of a number that is not zero: the principal one, and on against the clock. Each has a relative
/// error below 2^−`bits`.
pub(crate) fn roots_of_a_number(number: &Dyadic, index: u64, bits: u64) -> Vec<Dyadic> {
    /// More than the few roundings lose.
    const GUARD_BITS: i64 = 32;

    let precision = bits as i64 + GUARD_BITS;
    let principal = Ball::exact(number).principal_root(index, precision);
    let root = |turns: u64| {
        let angle = Ball::integer(&(2 * turns).into()).over(&Ball::integer(&index.into()), precision);
        // SAFETY: initialised balls.
        let rotation = Ball::written_by(|rotation| unsafe { acb_exp_pi_i(rotation, &angle.0, precision) });
        principal.mul(&rotation, precision).centre(bits as i64).expect("the guard bits suffice")
    };
    (0..index).map(root).collect()
}
