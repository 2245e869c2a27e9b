//! Points in doubles that are one and the same, found by sorting.

use itertools::Itertools;
use num_complex::Complex64;

/// Two ends at one root agree to this share of each coordinate, unless the root is very ill-conditioned.
const AGREEMENT: f64 = 1e-9;

/// Pairs of indices of points that agree, the earlier in the order of their keys first. Each point that agrees with an
/// earlier one is the second of one pair.
pub(crate) fn twins(points: &[impl AsRef<[Complex64]>]) -> Vec<[usize; 2]> {
    let point = |index: usize| points[index].as_ref();
    let agree = |a: usize, b: usize| {
        point(a).iter().zip(point(b)).all(|(x, y)| (x - y).l1_norm() <= AGREEMENT * x.l1_norm())
    };
    let keyed = (0..points.len()).map(|index| (key(point(index)), index));
    let keyed = keyed.sorted_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1))).collect_vec();

    let mut pairs = Vec::new();
    for (place, &(own_key, index)) in keyed.iter().enumerate() {
        let reach = 2.0 * AGREEMENT * point(index).len() as f64;
        let mut near = keyed[..place].iter().rev().take_while(|(key, _)| own_key - key <= reach);
        if let Some(&(_, twin)) = near.find(|&&(_, other)| agree(index, other)) {
            pairs.push([twin, index]);
        }
    }
    pairs
}

/// A combination of the logarithms of the coordinates, with unrelated weights below 1.
fn key(point: &[Complex64]) -> f64 {
    let summand = |(index, coordinate): (usize, &Complex64)| {
        let size = coordinate.l1_norm().max(f64::MIN_POSITIVE);
        (size.ln() + coordinate.re / size / 2.0) / (index as f64 + 2.0).sqrt()
    };
    point.iter().enumerate().map(summand).sum()
}
