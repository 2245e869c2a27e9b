//! From a black box that evaluates a polynomial modulo primes to the polynomial itself.
//! Nothing here knows of resultants.

mod dense;
mod folding;
mod known_support;
mod logarithm;
mod sparse;
mod unknown_support;

use rayon::prelude::*;

pub(crate) use dense::point_count;
pub(crate) use sparse::PACKED_BITS;

use crate::algebra::{Integer, Prime};
use crate::error::{Limit, Result};
use crate::options::{Options, Stage};

/// A polynomial with integer coefficients that can be evaluated modulo any prime.
pub(crate) trait BlackBox: Sync {
    /// The cost of one value, in multiply-adds.
    fn cost(&self) -> f64;

    /// The number of points to evaluate at a time: enough to hide the set-up, few enough to share
    /// out evenly, and a multiple of every kernel's lanes.
    fn piece_length(&self) -> usize {
        ((1e6 / self.cost()) as usize).clamp(1, 64) * 8
    }

    /// Evaluates at as many points as there are `values`. `points` holds the first coordinates of
    /// all points, then the second, and so on.
    fn evaluate(&self, prime: Prime, points: &[u64], values: &mut [u64]) -> Result<()>;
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
        options.limits.check(Limit::ResultSize, terms * (16.0 + 4.0 * self.variables() as f64 + bits / 4.0))
    }
}

/// The terms of a polynomial, with exponents counted from the [`Bounds::orders`].
pub(crate) struct Terms {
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
) -> Result<Terms> {
    let modulus = modulus.filter(|prime| bounds.degrees.iter().all(|&degree| degree + 1 < prime.get()));
    let (points, primes) =
        (dense::point_count(bounds), if modulus.is_some() { 1 } else { Prime::count_for(bounds.bits) });
    let dense_size = bounds.check_size(points, 48.0 * primes as f64, options);
    let budget = if dense_size.is_ok() { points * primes as f64 } else { f64::INFINITY };
    // A polynomial in one variable is dense unless its degree is out of all proportion.
    if (dense_size.is_err() || points > if bounds.variables() == 1 { 20_000.0 } else { 500.0 })
        && let Some(terms) = sparse::interpolate(black_box, bounds, budget, options)?
    {
        return Ok(terms);
    }
    dense_size?;
    dense::interpolate(black_box, bounds, modulus, options)
}

/// Evaluates at `count` points on all threads. `fill` writes the coordinates of the points from a
/// given index on, in the layout of [`BlackBox::evaluate`].
fn sample(
    black_box: &impl BlackBox,
    prime: Prime,
    variables: usize,
    count: usize,
    stage: &Stage<'_>,
    fill: impl Fn(usize, &mut [u64]) + Sync,
) -> Result<Vec<u64>> {
    let piece = black_box.piece_length();
    let mut values = vec![0; count];
    let evaluate = |(index, values): (usize, &mut [u64])| {
        let mut points = vec![0; variables * values.len()];
        fill(index * piece, &mut points);
        black_box.evaluate(prime, &points, values)?;
        stage.advance(values.len())
    };
    if count <= piece {
        evaluate((0, &mut values))
    } else {
        values.par_chunks_mut(piece).with_max_len(1).enumerate().try_for_each(evaluate)
    }?;
    Ok(values)
}
