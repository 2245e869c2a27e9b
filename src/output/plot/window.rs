//! The part of a plane that a picture shows.

use std::str::FromStr;

use itertools::Itertools;

use crate::error::{Error, Result};

/// A window is so many times as wide as the points that it is fitted to, to show how the curves go on.
const ROOM: f64 = 1.8;

/// A rectangle in the plane. As text it is `left,right,bottom,top`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Window {
    pub(crate) low: [f64; 2],
    pub(crate) high: [f64; 2],
}

impl Window {
    /// A square around the points; around the origin if there are none.
    pub(super) fn around(points: &[[f64; 2]]) -> Self {
        let finite = || points.iter().filter(|point| point.iter().all(|x| (ROOM * ROOM * x).is_finite()));
        let ranges =
            [0, 1].map(|axis| finite().map(|point| point[axis]).minmax().into_option().unwrap_or_default());
        let centre = ranges.map(|(low, high)| low.midpoint(high));
        let spread = ranges.iter().map(|(low, high)| high - low).fold(0.0, f64::max);
        // Points that doubles can hardly tell apart are one point, which has no scale of its own.
        let distance = centre[0].abs().max(centre[1].abs());
        let has_scale = spread > f64::EPSILON.sqrt() * distance;
        let radius = ROOM * if has_scale { spread / 2.0 } else { distance.max(1.0) };
        Self { low: centre.map(|x| x - radius), high: centre.map(|x| x + radius) }
    }

    pub(crate) fn contains(&self, point: [f64; 2]) -> bool {
        (0..2).all(|axis| (self.low[axis]..=self.high[axis]).contains(&point[axis]))
    }

    /// The point at these shares of the width and of the height.
    pub(super) fn at(&self, shares: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| self.low[axis] + shares[axis] * (self.high[axis] - self.low[axis]))
    }

    /// The inverse of [`at`](Self::at).
    pub(crate) fn shares(&self, point: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| (point[axis] - self.low[axis]) / (self.high[axis] - self.low[axis]))
    }
}

impl FromStr for Window {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let numbers: Option<Vec<f64>> = text.split(',').map(|word| word.trim().parse().ok()).collect();
        let is_range = |low: f64, high: f64| low < high && (high - low).is_finite();
        match numbers.as_deref() {
            Some(&[left, right, bottom, top]) if is_range(left, right) && is_range(bottom, top) => {
                Ok(Self { low: [left, bottom], high: [right, top] })
            }
            _ => Err(Error::invalid("a window is left,right,bottom,top, with left < right and bottom < top")),
        }
    }
}
