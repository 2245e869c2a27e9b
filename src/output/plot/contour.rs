//! The real points of a plane curve, by marching squares.
//!
//! The signs on the grid are exact: the grid is made of integers, and so are the values. Rounding would show
//! false branches wherever the terms of an equation cancel.

use itertools::Itertools;

use super::Window;
use crate::algebra::{Integer, Polynomial};
use crate::error::{Limit, Result};
use crate::run::{Options, threads};

/// The cells along a side: about one for each pixel of a panel. It is prime, so that the simple fractions at which
/// curves like to cross are no nodes.
const CELLS: usize = 401;

/// The nodes are rounded to this many bits below the side of the window, far less than a pixel.
const NODE_BITS: i64 = 20;

pub(super) type Segment = [[f64; 2]; 2];

/// A value, which may be beyond the range of doubles.
#[derive(Clone, Copy)]
struct Height {
    is_negative: bool,
    logarithm: f64,
}

/// The nodes of one axis, as integers over 2^`bits`.
struct Nodes {
    numerators: Vec<Integer>,
    bits: u64,
}

impl Nodes {
    fn new(window: &Window, axis: usize) -> Self {
        let side = window.high[axis] - window.low[axis];
        let bits = (NODE_BITS - side.log2().floor() as i64).max(0) as u64;
        // For a tiny window the whole scale is beyond the doubles, though the scaled nodes are not.
        let half_scale = 2f64.powf(bits as f64 / 2.0);
        let node = |k: usize| window.at([k as f64 / CELLS as f64; 2])[axis] * half_scale * half_scale;
        let integer = |x: f64| format!("{x:.0}").parse().expect("a finite double has digits");
        Self { numerators: (0..=CELLS).map(node).map(integer).collect(), bits }
    }

    /// What makes the term of this power an integer, in a polynomial of that degree.
    fn scale(&self, power: u64, degree: u64) -> Integer {
        Integer::from(2).pow(self.bits * (degree - power))
    }
}

fn horner(coefficients: &[Integer], x: &Integer) -> Integer {
    coefficients.iter().rev().fold(Integer::default(), |value, coefficient| &value * x + coefficient)
}

/// The values at the nodes, column by column, all times the same power of two.
fn heights(curve: &Polynomial, window: &Window, options: &Options) -> Result<Vec<Vec<Height>>> {
    let [xs, ys] = [0, 1].map(|axis| Nodes::new(window, axis));
    let degrees = curve.degrees();
    let entries = (degrees[0] + 1) as f64 * (degrees[1] + 1) as f64;
    let bits = (degrees[0] * (xs.bits + 1) + degrees[1] * (ys.bits + 1)) as f64;
    options.limits.check(Limit::ResultSize, entries * (size_of::<Integer>() as f64 + bits / 8.0))?;

    let mut by_power_of_y = vec![vec![Integer::default(); degrees[0] as usize + 1]; degrees[1] as usize + 1];
    for (coefficient, powers) in curve.terms() {
        let scale = xs.scale(powers[0], degrees[0]) * ys.scale(powers[1], degrees[1]);
        by_power_of_y[powers[1] as usize][powers[0] as usize] = coefficient * &scale;
    }
    let stage = options.stage("tracing the curve", xs.numerators.len());
    let column = |x: &Integer| {
        stage.advance(1)?;
        let in_y = by_power_of_y.iter().map(|in_x| horner(in_x, x)).collect_vec();
        let height = |value: Integer| Height { is_negative: value.signum() < 0, logarithm: value.log2() };
        Ok(ys.numerators.iter().map(|y| height(horner(&in_y, y))).collect())
    };
    threads::try_map_shared(&xs.numerators, column)
}

/// Short segments that follow a square-free polynomial in two variables where it changes its sign.
pub(super) fn segments(curve: &Polynomial, window: &Window, options: &Options) -> Result<Vec<Segment>> {
    let heights = heights(curve, window, options)?;
    let crossing = |(from, to): ([usize; 2], [usize; 2])| {
        let [start, end] = [from, to].map(|[i, j]| heights[i][j]);
        if start.is_negative == end.is_negative {
            return None;
        }
        let share = 1.0 / (1.0 + (end.logarithm - start.logarithm).exp2());
        let between = |axis: usize| from[axis] as f64 + share * (to[axis] as f64 - from[axis] as f64);
        Some(window.at([0, 1].map(|axis| between(axis) / CELLS as f64)))
    };

    let mut segments = Vec::new();
    for (i, j) in (0..CELLS).cartesian_product(0..CELLS) {
        let corners = [[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1]];
        match corners.into_iter().circular_tuple_windows().filter_map(crossing).collect_vec()[..] {
            [a, b] => segments.push([a, b]),
            // Two branches meet in this cell, as far as the picture can tell.
            [a, b, c, d] => segments.extend([[a, c], [b, d]]),
            _ => {}
        }
    }
    Ok(segments)
}
