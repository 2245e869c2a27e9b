//! From a black box that evaluates a polynomial modulo primes to the polynomial itself.
//! Nothing here knows of resultants. [`functions`](super::functions) does the same for rational functions in any field.

mod dense;
mod folding;
mod known_support;
mod logarithm;
mod sparse;
mod unknown_support;

use std::ops::Range;

use itertools::Itertools;

pub(crate) use dense::point_count;
pub(crate) use sparse::PACKED_BITS;

use super::pieces::PointPiece;
use super::points::Points;
use super::walk::{LowerSet, Walk};
use crate::algebra::{Integer, Prime};
use crate::error::{Limit, Result};
use crate::run::costs;
use crate::run::{Options, Stage, threads};

/// A polynomial with integer coefficients that can be evaluated modulo any prime.
pub(crate) trait BlackBox: Sync {
    /// One value, worked out afresh, as a check of the others.
    fn value(&self, prime: Prime, point: &[u64]) -> Result<u64>;

    /// A hash of the polynomial as it was given.
    fn fingerprint(&self) -> u64;

    /// Learns that at least so many more values will be asked for.
    fn foresee(&self, values: f64) -> Result<()>;

    /// The values of each sample. The more are asked for at once, the better they can be shared out.
    fn sample(&self, samples: &[Sample<'_>], stage: &Stage<'_>) -> Result<Vec<Vec<u64>>>;
}

/// Points modulo one prime, which are made only when they are needed.
pub(crate) struct Sample<'a> {
    pub(crate) prime: Prime,
    pub(crate) count: usize,
    pub(crate) points: PointPattern<'a>,
}

pub(crate) enum PointPattern<'a> {
    /// Each coordinate runs through a geometric progression.
    Geometric { first: &'a [u64], ratios: Vec<u64> },
    /// The `rows` are all of the `exponents` in order. An entry k stands for the node origin · ratio^k of its variable.
    Grid { exponents: &'a LowerSet, rows: &'a [u32], origins: Vec<u64>, ratios: Vec<u64> },
    /// It gives the first coordinates of a range of the points, then the second, and so on.
    Listed(Box<dyn Fn(Range<usize>) -> Vec<u64> + Sync + 'a>),
}

impl Sample<'_> {
    pub(crate) fn piece(&self, range: Range<usize>) -> PointPiece {
        let prime = self.prime;
        let count = range.len();
        match &self.points {
            PointPattern::Listed(coordinates) => {
                PointPiece::Listed(Points { prime, count, coordinates: coordinates(range) })
            }
            PointPattern::Geometric { first, ratios } => {
                let advanced = |(&x, &ratio)| prime.mul(x, prime.pow(ratio, range.start as u64));
                let first = first.iter().zip(ratios).map(advanced).collect();
                PointPiece::Geometric { prime, count, first, ratios: ratios.clone() }
            }
            PointPattern::Grid { exponents, rows, origins, ratios } => {
                let variables = origins.len();
                let walk = Walk {
                    exponents: LowerSet::clone(exponents),
                    start: rows[range.start * variables..][..variables].to_vec(),
                    origins: origins.clone(),
                    ratios: ratios.clone(),
                };
                PointPiece::Grid { prime, count, walk }
            }
        }
    }
}

/// What is known of the polynomial beforehand. All of it must be true.
#[derive(Clone, Debug)]
pub(crate) struct Bounds {
    /// The least exponent of each variable. The rest is about the polynomial divided by that monomial.
    pub(crate) orders: Vec<u64>,
    pub(crate) degrees: Vec<u64>,
    pub(crate) total_degree: u64,
    /// The binary logarithm of the largest coefficient.
    pub(crate) bits: f64,
}

impl Bounds {
    fn variables(&self) -> usize {
        self.degrees.len()
    }

    /// Refuses a result that has this many terms, with coefficients of that size.
    pub(crate) fn check_size(&self, terms: f64, bits: f64, options: &Options) -> Result<()> {
        // A coefficient is held twice, as residues and as an integer.
        let coefficient = 2.0 * (size_of::<u64>() as f64 + bits / 8.0);
        let exponents = (size_of::<u32>() * self.variables()) as f64;
        options.limits.check(Limit::ResultSize, terms * (coefficient + exponents))
    }
}

/// The terms of a polynomial, with exponents counted from the [`Bounds::orders`].
#[derive(Default)]
pub(crate) struct Interpolant {
    /// One row for each term.
    pub(crate) exponents: Vec<u32>,
    pub(crate) coefficients: Vec<Integer>,
}

/// The terms of the polynomial. With a `modulus`, the coefficients are right only modulo it.
///
/// Dense interpolation is proved by the bounds. It is used unless probing shows so few terms that
/// sparse interpolation, whose result is checked at random points, takes fewer evaluations.
pub(crate) fn interpolate(
    black_box: &impl BlackBox,
    bounds: &Bounds,
    modulus: Option<Prime>,
    options: &Options,
) -> Result<Interpolant> {
    let modulus = modulus.filter(|prime| bounds.degrees.iter().all(|&degree| degree + 1 < prime.get()));
    let points = dense::point_count(bounds);
    let primes = if modulus.is_some() { 1 } else { Prime::count_for(bounds.bits) };
    options.log_size(|| {
        let degrees = bounds.degrees.iter().join(", ");
        format!("the degrees are at most {degrees}, and the coefficients take up to {primes} primes")
    });
    let dense_size = bounds.check_size(points, f64::from(Prime::REMAINDER_BITS) * primes as f64, options);
    let budget = if dense_size.is_ok() { points * primes as f64 } else { f64::INFINITY };

    let small_grid = match bounds.variables() {
        1 => options.thresholds.degree_for_probing,
        _ => options.thresholds.points_for_probing,
    };
    if (dense_size.is_err() || points > small_grid)
        && let Some(terms) = sparse::interpolate(black_box, bounds, budget, options)?
    {
        return Ok(terms);
    }
    dense_size?;
    black_box.foresee(budget)?;
    options.log_route("dense interpolation");
    dense::interpolate(black_box, bounds, modulus, options)
}

/// Maps items that have so many `values` in all, on all threads if that is worth it.
fn map_each<T: Send, U: Send>(items: Vec<T>, values: usize, map: impl Fn(T) -> U + Send + Sync) -> Vec<U> {
    threads::map(items, values as f64 * costs::ITEM, map)
}

#[cfg(test)]
mod tests;
