//! Boxes that each hold a root, and which of them meet.

use itertools::Itertools;

use crate::algebra::Ball;
use crate::solve::check::discs::Disc;

/// It holds a simple root. If that is not real, it stands for its conjugate too.
#[derive(Clone)]
pub(super) struct ProvedBox {
    pub(super) sides: Vec<Ball>,
    pub(super) is_real: bool,
}

impl ProvedBox {
    /// The roots that it stands for.
    pub(super) fn count(&self) -> usize {
        if self.is_real { 1 } else { 2 }
    }

    /// Whether those are seen to be distinct.
    pub(super) fn is_decided(&self) -> bool {
        self.is_real || !self.sides.iter().all(Ball::may_be_real)
    }

    /// Whether some coordinate is seen neither to be 0, nor not to be.
    pub(super) fn has_a_doubtful_zero(&self) -> bool {
        self.sides.iter().any(|side| side.contains_zero() && side.upper_order().is_some())
    }

    /// Also from its conjugate.
    fn is_apart_from(&self, other: &Self) -> bool {
        let pairs = || self.sides.iter().zip(&other.sides);
        pairs().any(|(a, b)| !a.overlaps(b)) && pairs().any(|(a, b)| !a.overlaps(&b.conjugate()))
    }

    /// The least and the largest value of a function that is the same at conjugates, and seldom at other points.
    fn shadow(&self) -> [f64; 2] {
        // Far more than the rounding errors of the sums.
        const ROUNDING: f64 = 1e-12;
        let mut centre = 0.0;
        let mut radius = 0.0;
        for (index, side) in self.sides.iter().enumerate() {
            let disc = Disc::of_ball(side);
            let weight = 1.0 / (index as f64 + 2.0).sqrt();
            centre += weight * (disc.centre.re + weight * disc.centre.im.abs());
            radius += 2.0 * disc.radius + ROUNDING * disc.size;
        }
        if radius.is_finite() {
            [centre - radius, centre + radius]
        } else {
            [f64::NEG_INFINITY, f64::INFINITY]
        }
    }
}

/// For each box, whether it is kept. Those that are kept are apart, and each other one meets one of them.
pub(super) fn distinct<'a>(boxes: impl IntoIterator<Item = &'a ProvedBox>) -> Vec<bool> {
    let shadows = boxes.into_iter().enumerate().map(|(index, own)| (own.shadow(), index, own));
    let shadows = shadows.sorted_by(|a, b| a.0[0].total_cmp(&b.0[0])).collect_vec();
    let mut is_kept = vec![false; shadows.len()];
    let mut within_reach: Vec<(f64, &ProvedBox)> = Vec::new();
    for ([least, largest], index, own) in shadows {
        within_reach.retain(|&(end, _)| end >= least);
        if within_reach.iter().all(|(_, other)| own.is_apart_from(other)) {
            within_reach.push((largest, own));
            is_kept[index] = true;
        }
    }
    is_kept
}

pub(super) fn are_apart(boxes: &[ProvedBox]) -> bool {
    boxes.iter().all(ProvedBox::is_decided) && !distinct(boxes).contains(&false)
}
