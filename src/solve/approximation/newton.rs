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

/// If x − J(X)⁻¹·f(x) lies inside a box X around x, then it holds the one root of X.
pub(super) fn proved_box(system: &Evaluation<'_>, start: &Point) -> Option<ProvedBox> {
    let zeros = start.coordinates.iter().positions(|own| own.is_zero()).collect();
    let newton = Newton { system, face: system.invariant_face(zeros) };
    let (centre, order) = newton.converged(start)?;
    let around = centre.iter().map(|own| own.clone().with_error(order + WIDENING_BITS)).collect_vec();
    let sides = newton.minus(&centre, &newton.step(&centre, &around)?);
    let is_inside = around.iter().zip(&sides).all(|(outer, inner)| outer.surrounds(inner));
    // With real coefficients and a real centre, the box holds the conjugate of its root too.
    let is_real = centre.iter().all(Ball::may_be_real);
    is_inside.then_some(ProvedBox { sides, is_real })
}

struct Newton<'a> {
    system: &'a Evaluation<'a>,
    /// The coordinates that stay 0.
    face: Vec<usize>,
}

impl Newton<'_> {
    /// J(X)⁻¹·f(x), for the Jacobian matrix anywhere `around` the `centre` x.
    fn step(&self, centre: &[Ball], around: &[Ball]) -> Option<Vec<Ball>> {
        let mut step =
            Ball::solve(&self.system.jacobian(around), &self.system.equations(centre), self.system.bits)?;
        for &place in &self.face {
            step[place] = Ball::integer(&0.into());
        }
        Some(step)
    }

    fn minus(&self, point: &[Ball], step: &[Ball]) -> Vec<Ball> {
        let mut moved = point.to_vec();
        for (coordinate, step) in moved.iter_mut().zip(step) {
            coordinate.add_multiple(&(-1).into(), step, self.system.bits);
        }
        moved
    }

    /// Iterates until the step is lost in the rounding. Gives the last point, and the order of its step.
    fn converged(&self, start: &Point) -> Option<(Vec<Ball>, i64)> {
        let bits = self.system.bits;
        let largest = |balls: &[Ball]| balls.iter().filter_map(Ball::upper_order).max();
        let mut centre = start.coordinates.iter().map(Ball::exact).collect_vec();
        for _ in 0..FIRST_STEPS + bits.ilog2() {
            let step = self.step(&centre, &centre)?;
            let rounding = largest(&centre).unwrap_or(0) - bits;
            let order = largest(&step).unwrap_or(rounding).max(rounding);
            let is_lost =
                |own: &Ball| own.contains_zero() || own.upper_order() <= Some(rounding + WIDENING_BITS);
            if step.iter().all(is_lost) {
                return Some((centre, order));
            }
            centre = self.minus(&centre, &step).iter().map(Ball::without_error).collect();
        }
        None
    }
}
