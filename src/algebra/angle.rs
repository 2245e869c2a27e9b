//! A complex angle from its sine and its cosine, by FLINT's ball arithmetic.

use flint3_sys::*;

use super::{Ball, Dyadic};

/// The sum and the logarithm are rounded so far below the error of their operands that the rounding does not count.
const GUARD_BITS: i64 = 16;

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
