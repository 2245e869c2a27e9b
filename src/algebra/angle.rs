//! A complex angle from its sine and its cosine, by FLINT's ball arithmetic.

use flint3_sys::*;

use super::{Dyadic, Integer};

/// A centre is rounded so far below its error that the rounding does not count.
const ROUNDING_BITS: i64 = 4;

/// The same for the sum and the logarithm, below the error of their operands.
const GUARD_BITS: i64 = 16;

/// A complex number with a bound on its error.
struct Ball(acb_struct);

impl Ball {
    /// The ball that a FLINT function writes.
    fn written_by(write: impl FnOnce(&mut acb_struct)) -> Self {
        let mut ball = Self(acb_struct::default());
        // SAFETY: it is cleared when it is dropped.
        unsafe { acb_init(&mut ball.0) };
        write(&mut ball.0);
        ball
    }

    /// Around a number with a relative error below 2^−`bits`. The number is less than twice its `centre`.
    fn around(centre: &Dyadic, bits: i64) -> Self {
        let exponent = Integer::from(centre.exponent);
        Self::written_by(|ball| {
            for (part, mantissa) in [(&mut ball.real, &centre.real), (&mut ball.imag, &centre.imaginary)] {
                // SAFETY: an initialised ball, and two initialised integers.
                unsafe {
                    arb_set_fmpz_2exp(part, &mantissa.0, &exponent.0);
                    if !centre.is_zero() {
                        arb_add_error_2exp_si(part, centre.upper_order() + 1 - bits);
                    }
                }
            }
        })
    }

    /// `None` unless its relative error is below 2^−`bits`.
    fn centre(&self, bits: i64) -> Option<Dyadic> {
        // SAFETY: an initialised ball.
        if unsafe { acb_rel_accuracy_bits(&self.0) } <= bits {
            return None;
        }
        let parts = [&self.0.real.mid, &self.0.imag.mid];
        // SAFETY: the midpoints of a ball with some accuracy are finite.
        let order = parts.map(|part| unsafe { arf_abs_bound_lt_2exp_si(part) }).into_iter().max()?;
        let exponent = order - bits - ROUNDING_BITS;
        let [real, imaginary] = parts.map(|part| {
            let mut mantissa = Integer::default();
            // SAFETY: as above, and an initialised integer.
            unsafe { arf_get_fmpz_fixed_si(&mut mantissa.0, part, exponent) };
            mantissa
        });
        Some(Dyadic { real, imaginary, exponent })
    }
}

impl Drop for Ball {
    fn drop(&mut self) {
        // SAFETY: initialised, and never used again.
        unsafe { acb_clear(&mut self.0) };
    }
}

/// Where z = cos a + i·sin a lies.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Side {
    /// Exactly on the negative real axis, where the real part of the angle is π.
    OnTheCut,
    Elsewhere,
}

/// The angle −i·log z with its real part in (−π, π], to a relative error below 2^−`wanted`. Sine and cosine have one
/// below 2^−`known`; `None` if that is not enough. The angle must not be 0.
pub(crate) fn angle(sine: &Dyadic, cosine: &Dyadic, side: Side, known: i64, wanted: i64) -> Option<Dyadic> {
    let sine = Ball::around(sine, known);
    let cosine = Ball::around(cosine, known);
    let precision = known + GUARD_BITS;
    // SAFETY: initialised balls, which FLINT lets stand for both an operand and the result.
    let angle = Ball::written_by(|z| unsafe {
        acb_mul_onei(z, &sine.0);
        acb_add(z, z, &cosine.0, precision);
        if side == Side::OnTheCut {
            arb_zero(&mut z.imag);
        }
        acb_log(z, z, precision);
        acb_div_onei(z, z);
    });
    angle.centre(wanted)
}
