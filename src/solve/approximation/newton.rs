//! The proof of any simple root in long numbers, by the interval Newton method: Moore, "Interval analysis".

use itertools::Itertools;

use super::boxes::ProvedBox;
use super::square::Evaluation;
use crate::algebra::Ball;
use crate::solve::roots::Point;

/// A box is wider than Newton's step by so many bits, so that the next step stays inside it.
const WIDENING_BITS: i64 = 8;

/// Newton's method doubles the bits at each step, but may need so many more to get going.
const FIRST_STEPS: u32 = 4;

/// A step that is not shorter than the last by so many bits is slow. Next to a double root, each gains one.
const LEAST_GAIN_BITS: i64 = 2;

/// Why there is no proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Failure {
    /// The steps are known well enough, and do not converge as to a simple root.
    NoRootNearby,
    /// More bits may do better.
    TooFewBits,
}

/// If x − J(X)⁻¹·f(x) lies inside a box X around x, then it holds the one root of X.
pub(super) fn proved_box(system: &Evaluation<'_>, start: &Point) -> Result<ProvedBox, Failure> {
    let zeros = start.coordinates.iter().positions(|own| own.is_zero()).collect();
    let newton = Newton { system, face: system.invariant_face(zeros) };
    let (centre, order) = newton.converged(start)?;
    let around = centre.iter().map(|own| own.clone().with_error(order + WIDENING_BITS)).collect_vec();
    let sides = newton.minus(&centre, &newton.step(&centre, &around)?);
    let is_inside = around.iter().zip(&sides).all(|(outer, inner)| outer.surrounds(inner));
    // With real coefficients and a real centre, the box holds the conjugate of its root too.
    let is_real = centre.iter().all(Ball::may_be_real);
    is_inside.then_some(ProvedBox { sides, is_real }).ok_or(Failure::TooFewBits)
}

struct Newton<'a> {
    system: &'a Evaluation<'a>,
    /// The coordinates that stay 0.
    face: Vec<usize>,
}

impl Newton<'_> {
    /// J(X)⁻¹·f(x), for the Jacobian matrix anywhere `around` the `centre` x.
    fn step(&self, centre: &[Ball], around: &[Ball]) -> Result<Vec<Ball>, Failure> {
        let jacobian = self.system.jacobian(around);
        let values = self.system.equations(centre);
        let mut step = Ball::solve(&jacobian, &values, self.system.bits).ok_or(Failure::TooFewBits)?;
        for &place in &self.face {
            step[place] = Ball::integer(&0.into());
        }
        Ok(step)
    }

    fn minus(&self, point: &[Ball], step: &[Ball]) -> Vec<Ball> {
        let mut moved = point.to_vec();
        for (coordinate, step) in moved.iter_mut().zip(step) {
            coordinate.add_multiple(&(-1).into(), step, self.system.bits);
        }
        moved
    }

    /// Iterates until the step is lost in the rounding. Gives the last point, and the order of its step.
    fn converged(&self, start: &Point) -> Result<(Vec<Ball>, i64), Failure> {
        let bits = self.system.bits;
        let largest = |balls: &[Ball]| balls.iter().filter_map(Ball::upper_order).max();
        let mut centre = start.coordinates.iter().map(Ball::exact).collect_vec();
        let mut last_order = i64::MAX;
        let mut slow_steps = 0;
        let mut all_are_well_known = true;
        for _ in 0..FIRST_STEPS + bits.ilog2() {
            let step = self.step(&centre, &centre)?;
            let rounding = largest(&centre).unwrap_or(0) - bits;
            let order = largest(&step).unwrap_or(rounding).max(rounding);
            let is_lost =
                |own: &Ball| own.contains_zero() || own.upper_order() <= Some(rounding + WIDENING_BITS);
            if step.iter().all(is_lost) {
                return Ok((centre, order));
            }

            let is_well_known = step.iter().any(|own| own.upper_order() == Some(order) && !is_lost(own));
            all_are_well_known &= is_well_known;
            if is_well_known && order > last_order - LEAST_GAIN_BITS {
                slow_steps += 1;
            }
            if slow_steps > FIRST_STEPS {
                // A step that is mostly rounding may have thrown the point far from an ill-conditioned root.
                return Err(if all_are_well_known { Failure::NoRootNearby } else { Failure::TooFewBits });
            }
            last_order = order;
            centre = self.minus(&centre, &step).iter().map(Ball::without_error).collect();
        }
        Err(Failure::TooFewBits)
    }
}
