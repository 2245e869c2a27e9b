//! Certified complex roots, in FLINT's ball arithmetic.

use flint3_sys::*;

use super::{Integer, Rational};

/// A vector of complex balls.
struct Balls(acb_ptr, usize);

impl Balls {
    fn new(length: usize) -> Self {
        // SAFETY: any positive length is allowed.
        Self(unsafe { _acb_vec_init(length.max(1) as slong) }, length.max(1))
    }

    fn at(&self, index: usize) -> acb_ptr {
        assert!(index < self.1);
        self.0.wrapping_add(index)
    }
}

impl Drop for Balls {
    fn drop(&mut self) {
        // SAFETY: initialised with this length, and never used again.
        unsafe { _acb_vec_clear(self.0, self.1 as slong) };
    }
}

/// The values of some quotients at one root, as real and imaginary parts.
pub(crate) struct RootValues {
    pub(crate) is_real: bool,
    pub(crate) values: Vec<[Rational; 2]>,
}

/// At each root of a square-free polynomial, the values of `numerators` over `denominator`, with a
/// relative error below 2^−`bits`. A part that cannot be told from 0 is 0.
///
/// A numerator must be empty or have no root in common with the polynomial, nor may the denominator.
/// `None` if `precision` bits are too few.
pub(crate) fn at_roots(
    polynomial: &[Integer],
    numerators: &[Vec<Integer>],
    denominator: &[Integer],
    bits: u64,
    precision: u64,
) -> Option<Vec<RootValues>> {
    let (degree, precision) = (polynomial.len() - 1, precision as slong);
    assert!(degree > 0 && !polynomial[degree].is_zero());
    let (roots, scratch, length) = (Balls::new(degree), Balls::new(2), polynomial.len() as slong);
    let view = fmpz_poly_struct { coeffs: polynomial.as_ptr().cast_mut().cast(), alloc: length, length };
    let (value, divisor) = (scratch.at(0), scratch.at(1));
    // SAFETY: the polynomial is square-free and only read, there is a ball for each root, and a
    // midpoint is converted only once the ball is known to be finite.
    unsafe {
        arb_fmpz_poly_complex_roots(roots.0, &view, 0, precision);
        let middle = |part: &arb_struct| {
            let mut middle = Rational::default();
            if arb_contains_zero(part) == 0 {
                arf_get_fmpq((&raw mut middle).cast(), &part.mid);
            }
            middle
        };
        let at_root = |index: usize| {
            let evaluate = |out, f: &[Integer]| {
                _arb_fmpz_poly_evaluate_acb(
                    out,
                    f.as_ptr().cast(),
                    f.len() as slong,
                    roots.at(index),
                    precision,
                )
            };
            evaluate(divisor, denominator);
            let quotient = |numerator: &Vec<Integer>| {
                if numerator.is_empty() {
                    return Some(Default::default());
                }
                evaluate(value, numerator);
                acb_div(value, value, divisor, precision);
                (acb_rel_accuracy_bits(value) >= bits as slong)
                    .then(|| [middle(&(*value).real), middle(&(*value).imag)])
            };
            Some(RootValues {
                is_real: acb_is_real(roots.at(index)) != 0,
                values: numerators.iter().map(quotient).collect::<Option<_>>()?,
            })
        };
        (0..degree).map(at_root).collect()
    }
}
