//! First guesses at the roots of a polynomial: points on circles whose radii are the slopes of its Newton polygon. See
//! Bini, "Numerical computation of polynomial zeros by means of Aberth's method".

use std::f64::consts::TAU;

use itertools::Itertools;
use num_complex::Complex64;

use crate::algebra::Dyadic;

/// A complex number of any size.
pub(super) struct Polar {
    /// The binary logarithm of its size.
    pub(super) logarithm: f64,
    turns: f64,
}

impl Polar {
    pub(super) fn to_complex(&self) -> Complex64 {
        Complex64::from_polar(self.logarithm.exp2(), TAU * self.turns)
    }

    pub(super) fn to_dyadic(&self) -> Dyadic {
        let whole = self.logarithm.floor();
        Dyadic::of_scaled(
            Complex64::from_polar((self.logarithm - whole).exp2(), TAU * self.turns),
            whole as i64,
        )
    }
}

#[derive(Clone, Copy)]
struct Vertex {
    power: usize,
    logarithm: f64,
}

fn slope(from: Vertex, to: Vertex) -> f64 {
    (to.logarithm - from.logarithm) / (to.power - from.power) as f64
}

/// A point for each root that is not zero, from the smallest up. The coefficients come from the constant term up, as the
/// binary `logarithms` of their sizes.
pub(super) fn starting_points(logarithms: impl Iterator<Item = f64>) -> Vec<Polar> {
    let mut hull: Vec<Vertex> = Vec::new();
    for (power, logarithm) in logarithms.enumerate().filter(|(_, logarithm)| logarithm.is_finite()) {
        let point = Vertex { power, logarithm };
        while let [.., before, last] = hull[..]
            && slope(before, last) <= slope(last, point)
        {
            hull.pop();
        }
        hull.push(point);
    }

    // Turning each circle by the golden angle keeps the points off the axes and away from each other.
    let golden = (5f64.sqrt() - 1.0) / 2.0;
    let mut points = Vec::new();
    for (circle, (from, to)) in hull.into_iter().tuple_windows().enumerate() {
        let count = to.power - from.power;
        let turns = |k: usize| k as f64 / count as f64 + golden * (circle + 1) as f64;
        points.extend((0..count).map(|k| Polar { logarithm: -slope(from, to), turns: turns(k) }));
    }
    points
}
