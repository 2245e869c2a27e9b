//! Which of the points from the eigenvectors or the paths of one row are roots.
//!
//! A small residual is not enough at special values. A multiple root splits into several points, a root at infinity
//! comes as a huge one, and an excluded root as a huge inverse of what must not vanish. All of these move far when the
//! equations are changed by their rounding errors. That takes the Jacobian matrix, so it is asked only on suspicion.

use itertools::Itertools;
use num_complex::Complex64;

use super::FloatRoot;
use super::family::ParametricFamily;
use super::newton::{LARGEST_RESIDUAL, Table, size};

/// Points that differ by less than this share of their size may be one root that was found twice. A double root is
/// only determined to about the square root of the residual.
const LEAST_SEPARATION: f64 = 1e-5;

/// A coordinate that should be 0 may be off by this share of the largest one.
const NOISE: f64 = 1e-7;

/// A root of multiplicity m splits into points that are 2π/m·residual^(1/m) apart, which is never more than this share
/// of their size.
const SUSPICIOUS_SEPARATION: f64 = 0.1;

/// A root at infinity of multiplicity up to four comes with a larger coordinate than this.
const SUSPICIOUS_SIZE: f64 = 1e3;

/// With a smaller pivot the template may be singular, as it is where the roots are infinitely many.
const SUSPICIOUS_PIVOT: f64 = 1e-9;

/// The points of a multiple root are at most 2π times their error apart. A root must be further from the others, and
/// larger than its error, by this factor.
const MARGIN: f64 = 32.0;

/// Points that stand for their conjugates too.
#[derive(Default)]
pub(super) struct Candidates {
    pub(super) points: Vec<Vec<Complex64>>,
    pub(super) least_pivot: f64,
}

impl Candidates {
    /// No pivot vouches for the ends of paths, so all of them are suspects. One that is not apart from its conjugate is
    /// real, if it is a simple root at all.
    pub(super) fn of_ends(mut points: Vec<Vec<Complex64>>) -> Self {
        for point in &mut points {
            if !are_apart(point, &point.iter().map(Complex64::conj).collect_vec()) {
                for coordinate in point {
                    coordinate.im = 0.0;
                }
            }
        }
        Self { points, least_pivot: 0.0 }
    }

    /// Those that are distinct roots, once they are polished, with their conjugates.
    #[inline(always)]
    pub(super) fn confirmed(
        self,
        family: &ParametricFamily,
        coefficients: &[f64],
        table: &mut Table,
    ) -> Vec<FloatRoot> {
        let own = family.inverses..;
        let sizes =
            self.points.iter().map(|point| size(point)).sorted_unstable_by(f64::total_cmp).collect_vec();
        let usual_size = sizes.get(sizes.len() / 2).copied().filter(|size| size.is_finite()).unwrap_or(0.0);
        let mut roots: Vec<FloatRoot> = Vec::with_capacity(2 * self.points.len());
        let mut suspects = Vec::new();
        let is_special = family.inverses > 0 || self.least_pivot < SUSPICIOUS_PIVOT;
        for mut point in self.points {
            let residual = family.monomials.polish(coefficients, &mut point, usual_size, table);
            if residual > LARGEST_RESIDUAL {
                continue;
            }
            let own_size = size(&point[own.clone()]);
            let root = FloatRoot { point, residual };
            let conjugate = (!root.is_real())
                .then(|| FloatRoot { point: root.point.iter().map(Complex64::conj).collect(), residual });
            for root in [root].into_iter().chain(conjugate) {
                let is_close = |known: &FloatRoot| {
                    let mut pairs = known.point[own.clone()].iter().zip(&root.point[own.clone()]);
                    pairs.all(|(x, y)| (x - y).l1_norm() <= SUSPICIOUS_SEPARATION * own_size)
                };
                let neighbours = roots.iter().positions(is_close).collect_vec();
                if neighbours
                    .iter()
                    .all(|&known| are_apart(&roots[known].point[own.clone()], &root.point[own.clone()]))
                {
                    if is_special || own_size > SUSPICIOUS_SIZE || !neighbours.is_empty() {
                        suspects.push(roots.len());
                        suspects.extend(neighbours);
                    }
                    roots.push(root);
                }
            }
        }
        if suspects.is_empty() {
            roots
        } else {
            without_the_uncertain(roots, suspects, family, coefficients, table)
        }
    }
}

/// In some coordinate, beside its own size and the rounding errors of the others.
fn are_apart(a: &[Complex64], b: &[Complex64]) -> bool {
    let differs = |(x, y): (&Complex64, &Complex64)| {
        let distance = (x - y).l1_norm();
        distance > LEAST_SEPARATION * x.l1_norm() && distance > NOISE * size(a)
    };
    a.iter().zip(b).any(differs)
}

fn without_the_uncertain(
    roots: Vec<FloatRoot>,
    suspects: Vec<usize>,
    family: &ParametricFamily,
    coefficients: &[f64],
    table: &mut Table,
) -> Vec<FloatRoot> {
    let mut is_certain = |index: usize| {
        let FloatRoot { point, residual } = &roots[index];
        let Some(errors) = family.monomials.errors(coefficients, point, *residual, table) else {
            return false;
        };
        let (inverses, own) = point.split_at(family.inverses);
        let (errors_of_inverses, own_errors) = errors.split_at(family.inverses);

        let is_allowed =
            inverses.iter().zip(errors_of_inverses).all(|(u, error)| MARGIN * error < u.l1_norm());
        let is_finite = own_errors.iter().all(|error| MARGIN * error < size(own) || size(own) == 0.0);
        let is_beyond_the_errors = |other: &FloatRoot| {
            let distances = own.iter().zip(&other.point[family.inverses..]).map(|(x, y)| (x - y).l1_norm());
            distances.zip(own_errors).any(|(distance, error)| distance > MARGIN * error)
        };
        let mut others = roots[..index].iter().chain(&roots[index + 1..]);
        is_allowed && is_finite && others.all(is_beyond_the_errors)
    };
    let uncertain = suspects.into_iter().unique().filter(|&index| !is_certain(index)).collect_vec();
    roots
        .into_iter()
        .enumerate()
        .filter(|(index, _)| !uncertain.contains(index))
        .map(|(_, root)| root)
        .collect()
}
