//! The proof of a well-conditioned root, with its Jacobian matrix in doubles: Krawczyk, "Newton-Algorithmen zur
//! Bestimmung von Nullstellen mit Fehlerschranken".
//!
//! Let Y be near the inverse of the Jacobian matrix J at a point c, and let the unit ball of a norm be a product X of discs
//! around c. If ‖1 − Y·J‖ ≤ κ < 1 on X, and ‖Y·f(c)‖ ≤ 1 − κ, then x ↦ x − Y·f(x) contracts X into itself. Its fixed
//! point is the one root in X, and each step brings x closer to it by the factor κ. Only the values f(x) need long
//! numbers.

use itertools::{Itertools, izip};
use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;

use super::boxes::ProvedBox;
use super::square::Evaluation;
use crate::algebra::{Ball, double};
use crate::solve::check::discs::Disc;
use crate::solve::roots::Point;

/// With a larger κ, Newton's method in long numbers takes less time than these steps.
const LARGEST_CONTRACTION: f64 = 1.0 / 1024.0;

/// The same holds beyond this working precision, where the steps would also leave the range of doubles.
const MOST_BITS: i64 = 1024;

/// A disc is wider than the first step by this factor, and than what a rounding of the point would move the root.
const WIDENING: f64 = 8.0;

/// Each bound is rounded itself, and is multiplied by this to make up for that.
const ROOM: f64 = 2.0;

/// No coordinate or radius may lie outside 2^± this, so that no product of two leaves the range of doubles.
const RANGE: i64 = 250;

/// The box has relative errors below 2^−`accuracy`, as far as the working precision allows. `None` if doubles cannot prove
/// a root next to the `start`.
pub(super) fn proved_box(system: &Evaluation<'_>, start: &Point, accuracy: i64) -> Option<ProvedBox> {
    let centre = start.coordinates.iter().map(|own| own.to_complex()).collect_vec();
    let zeros = start.coordinates.iter().positions(|own| own.is_zero()).collect_vec();
    let fits = |(place, own): (usize, &Complex64)| zeros.contains(&place) || is_in_range(own.l1_norm());
    if system.bits > MOST_BITS || !centre.iter().enumerate().all(fits) {
        return None;
    }
    let mut point = centre.iter().copied().map(Ball::of_double).collect_vec();
    let mut values = system.equations(&point);
    let contraction = Contraction::new(system, &centre, &values)?;
    let face = system.invariant_face(zeros);

    let mut travelled = 0.0;
    let mut last_error = f64::INFINITY;
    loop {
        let step = contraction.step(&values);
        let length = contraction.norm(step.iter().map(|own| own.size + own.radius))?;
        travelled += length;
        if ROOM * travelled > 1.0 {
            return None;
        }
        for (place, (coordinate, step)) in point.iter_mut().zip(&step).enumerate() {
            if !face.contains(&place) {
                coordinate.add_multiple(&(-1).into(), &Ball::of_double(step.centre), system.bits);
            }
        }
        let error =
            ROOM * (contraction.factor * length + contraction.norm(step.iter().map(|own| own.radius))?);
        let has_stalled = ROOM * error > last_error;
        if has_stalled || contraction.is_accurate(&point, &face, error, accuracy) {
            return Some(ProvedBox {
                sides: contraction.around(point, &face, error),
                is_real: start.is_real,
            });
        }
        last_error = error;
        point = point.iter().map(Ball::without_error).collect();
        values = system.equations(&point);
    }
}

fn is_in_range(size: f64) -> bool {
    double::order(size).abs() <= RANGE
}

/// The map x ↦ x − Y·f(x) on the discs X.
struct Contraction {
    /// Y. It is real if the centre is.
    inverse: DMatrix<Complex64>,
    /// Bounds on its entries.
    sizes: DMatrix<f64>,
    radii: DVector<f64>,
    /// κ.
    factor: f64,
}

impl Contraction {
    /// The equations have these `values` at the `centre`.
    fn new(system: &Evaluation<'_>, centre: &[Complex64], values: &[Ball]) -> Option<Self> {
        let n = centre.len();
        let jacobian_on = |radii: &DVector<f64>| {
            let discs = centre.iter().zip(radii).map(|(&own, &radius)| Disc::new(own, radius)).collect_vec();
            system.jacobian_in_doubles(&discs)
        };
        let centres = |discs: &[Disc]| DMatrix::from_row_iterator(n, n, discs.iter().map(|own| own.centre));

        let scales = scales(centre);
        let at_the_centre = centres(&jacobian_on(&DVector::zeros(n)));
        let inverse = inverse(&at_the_centre, &scales)?;
        let sizes = inverse.map(|entry| entry.l1_norm());
        let mut contraction = Self { inverse, sizes, radii: DVector::zeros(n), factor: f64::INFINITY };

        let by_rounding =
            &contraction.sizes * (at_the_centre.map(|entry| entry.l1_norm()) * scales) * f64::EPSILON;
        let first_step = contraction.step(values).into_iter().map(|own| own.size + own.radius);
        contraction.radii = (by_rounding + DVector::from_iterator(n, first_step)) * WIDENING;
        if !contraction.radii.iter().copied().all(is_in_range) {
            return None;
        }

        let on_the_discs = jacobian_on(&contraction.radii);
        let defect = DMatrix::identity(n, n) - &contraction.inverse * centres(&on_the_discs);
        let spreads = DMatrix::from_row_iterator(n, n, on_the_discs.iter().map(|own| spread(own, n)));
        let moved = defect.map(|entry| entry.l1_norm()) * &contraction.radii
            + &contraction.sizes * (spreads * &contraction.radii);
        contraction.factor = ROOM * contraction.norm(moved.iter().copied())?;
        (contraction.factor <= LARGEST_CONTRACTION).then_some(contraction)
    }

    /// Y·f(x), from the `values` f(x).
    fn step(&self, values: &[Ball]) -> Vec<Disc> {
        let n = values.len();
        let discs = values.iter().map(Disc::of_ball).collect_vec();
        let centres = &self.inverse * DVector::from_iterator(n, discs.iter().map(|own| own.centre));
        let radii = &self.sizes * DVector::from_iterator(n, discs.iter().map(|own| spread(own, n)));
        let disc = |(&centre, &radius): (&Complex64, &f64)| Disc {
            centre,
            size: centre.l1_norm(),
            radius: radius + f64::MIN_POSITIVE,
        };
        centres.iter().zip(&radii).map(disc).collect()
    }

    /// That of a vector with entries of these sizes; `None` unless it is finite.
    fn norm(&self, sizes: impl Iterator<Item = f64>) -> Option<f64> {
        let mut shares = sizes.zip(&self.radii).map(|(size, radius)| size / radius);
        shares.try_fold(0.0, |largest: f64, share| share.is_finite().then_some(largest.max(share)))
    }

    /// Whether an `error` in the norm leaves so many bits of each coordinate off the `face`.
    fn is_accurate(&self, point: &[Ball], face: &[usize], error: f64, accuracy: i64) -> bool {
        let allowed =
            |coordinate: &Ball| coordinate.to_double().0.l1_norm() * double::power_of_two(-accuracy);
        izip!(0.., point, &self.radii)
            .all(|(place, own, radius)| face.contains(&place) || error * radius <= allowed(own))
    }

    fn around(&self, point: Vec<Ball>, face: &[usize], error: f64) -> Vec<Ball> {
        let side = |(place, coordinate, radius): (usize, Ball, &f64)| match face.contains(&place) {
            true => coordinate,
            false => coordinate.with_error(double::order(error * radius) + 1),
        };
        izip!(0.., point, &self.radii).map(side).collect()
    }
}

/// The radius of a disc, with the rounding error that it brings into a sum of n products.
fn spread(disc: &Disc, n: usize) -> f64 {
    disc.radius + disc.size * (n + 2) as f64 * f64::EPSILON
}

/// The size of each coordinate. One that is 0 counts as the smallest other.
fn scales(centre: &[Complex64]) -> DVector<f64> {
    let sizes = DVector::from_iterator(centre.len(), centre.iter().map(Complex64::l1_norm));
    let smallest = sizes.iter().copied().filter(|&size| size > 0.0).reduce(f64::min).unwrap_or(1.0);
    sizes.map(|size| size.max(smallest))
}

/// With each row first divided by its size at these `scales`, so that pivots can be compared.
fn inverse(matrix: &DMatrix<Complex64>, scales: &DVector<f64>) -> Option<DMatrix<Complex64>> {
    let n = scales.len();
    let sizes = matrix.map(|entry| entry.l1_norm()) * scales;
    let balanced =
        DMatrix::from_fn(n, n, |row, column| matrix[(row, column)] * (scales[column] / sizes[row]));
    let inverse = balanced.lu().try_inverse()?;
    Some(DMatrix::from_fn(n, n, |row, column| inverse[(row, column)] * (scales[row] / sizes[column])))
}
