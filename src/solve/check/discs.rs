//! Ball arithmetic in doubles, which takes a tenth of the time of Arb's.

use num_complex::Complex64;

use crate::algebra::{Ball, Integer};
use crate::complex::Arithmetic;

/// More than the relative error of one operation on complex numbers, with that of its radius.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// More than a product loses if it underflows.
const UNDERFLOW: f64 = f64::MIN_POSITIVE;

/// A smaller radius may be all underflow.
const LEAST_TELLING_RADIUS: f64 = 1e-200;

/// Its size and its radius are rounded themselves, so a proof must leave some room.
#[derive(Clone, Copy)]
pub(crate) struct Disc {
    pub(crate) centre: Complex64,
    /// At least the absolute value of the centre.
    pub(crate) size: f64,
    pub(crate) radius: f64,
}

impl Disc {
    /// Around a number with a relative `error`.
    pub(super) fn around(centre: Complex64, error: f64) -> Self {
        let size = centre.norm();
        Self { centre, size, radius: size * (error + ROUNDING) }
    }

    pub(crate) fn new(centre: Complex64, radius: f64) -> Self {
        Self { centre, size: centre.norm(), radius }
    }

    pub(crate) fn of_ball(ball: &Ball) -> Self {
        let (centre, radius) = ball.to_double();
        let size = centre.l1_norm();
        Self { centre, size, radius: radius + size * ROUNDING + UNDERFLOW }
    }

    /// Whether it holds 0, and says something: nothing has left the range of doubles.
    pub(super) fn shows_a_zero(&self) -> bool {
        (LEAST_TELLING_RADIUS..f64::INFINITY).contains(&self.radius) && self.centre.norm() <= self.radius
    }
}

pub(crate) struct Discs;

impl Arithmetic for Discs {
    type Value = Disc;

    fn integer(&self, value: &Integer) -> Disc {
        let near = match value.to_i64() {
            Some(word) => word as f64,
            None => {
                let (mantissa, exponent) = value.to_scaled_f64();
                mantissa * (exponent as f64).exp2()
            }
        };
        Disc { centre: near.into(), size: near.abs(), radius: near.abs() * ROUNDING }
    }

    fn mul(&self, a: &Disc, b: &Disc) -> Disc {
        let size = a.size * b.size;
        let radius = a.size * b.radius + a.radius * (b.size + b.radius) + size * ROUNDING + UNDERFLOW;
        Disc { centre: a.centre * b.centre, size, radius }
    }

    fn add_multiple(&self, sum: &mut Disc, factor: &Integer, value: &Disc) {
        let term = self.mul(&self.integer(factor), value);
        sum.centre += term.centre;
        sum.size = sum.centre.l1_norm();
        sum.radius += term.radius + sum.size * ROUNDING;
    }
}
