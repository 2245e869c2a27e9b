//! From the values of a black box at powers of a root of unity, to its terms folded into L buckets. Sparse interpolation
//! reads the terms off those buckets that hold only one.
//!
//! Substitute x_v = a_v·z^(r_v), and reduce modulo z^L − 1. The term c·x^e falls into the bucket
//! r·e mod L, as c·a^e. One Fourier transform of the values at the L-th roots of unity gives all
//! buckets. The method is that of van der Hoeven and Lecerf, "Sparse polynomial interpolation:
//! exploring fast heuristic algorithms over finite fields".

use itertools::Itertools;

use super::{BlackBox, Bounds, PointPattern, Sample, map_each};
use crate::algebra::Prime;
use crate::error::Result;
use crate::run::{Options, threads};

/// Primes for folding are 1 modulo 2 to this power at least, which bounds the number of buckets.
pub(super) const LARGEST_ORDER: u32 = 28;

/// With fewer buckets, the lanes of a piece would not be full.
pub(super) const FEWEST_BUCKETS: usize = 16;

/// A transform of this length stays in the first cache.
const LENGTH_IN_CACHE: usize = 2048;

/// The monomials that a thread takes at once.
const MONOMIALS_IN_A_CHUNK: usize = 1024;

/// A random way to fold into a power of two of buckets.
#[derive(Clone)]
pub(super) struct Folding {
    pub(super) buckets: usize,
    multipliers: Vec<u32>,
}

impl Folding {
    /// Has at least `buckets` buckets, up to the largest number possible.
    pub(super) fn random(buckets: f64, variables: usize, random: &mut fastrand::Rng) -> Self {
        let mut multipliers = (0..variables).map(|_| random.u32(..)).collect_vec();
        multipliers[random.usize(..variables)] |= 1;
        Self {
            buckets: (buckets as usize).clamp(FEWEST_BUCKETS, 1 << LARGEST_ORDER).next_power_of_two(),
            multipliers,
        }
    }

    pub(super) fn bucket(&self, exponents: &[u32]) -> usize {
        exponents.iter().zip(&self.multipliers).fold(0u32, |sum, (e, &r)| sum.wrapping_add(e.wrapping_mul(r)))
            as usize
            & (self.buckets - 1)
    }

    /// The points `base`·z^r, as z runs through the roots of unity.
    fn sample<'a>(&self, prime: Prime, base: &'a [u64]) -> Sample<'a> {
        let root = prime.root_of_unity(self.buckets.ilog2());
        let ratios = self.multipliers.iter().map(|&r| prime.pow(root, r.into())).collect();
        Sample { prime, count: self.buckets, points: PointPattern::Geometric { first: base, ratios } }
    }

    /// The sums in the buckets, from the values of the sample.
    fn sums(&self, bounds: &Bounds, prime: Prime, base: &[u64], mut values: Vec<u64>) -> Vec<u64> {
        let root = prime.root_of_unity(self.buckets.ilog2());
        let twiddles = prime.powers(prime.invert(root)).take(self.buckets / 2).collect_vec();
        transform(prime, &mut values, &twiddles);

        // Divide by the length and by the monomial of the orders, and undo the transform's shuffle.
        let common = base
            .iter()
            .zip(&bounds.orders)
            .fold(self.buckets as u64, |product, (&a, &order)| prime.mul(product, prime.pow(a, order)));
        let scale = prime.invert(common);
        let offset = self.bucket(&bounds.orders.iter().map(|&order| order as u32).collect_vec());
        let shuffled = |bucket: usize| {
            ((bucket + offset) & (self.buckets - 1)).reverse_bits() >> (usize::BITS - self.buckets.ilog2())
        };
        (0..self.buckets).map(|bucket| prime.mul(values[shuffled(bucket)], scale)).collect()
    }
}

/// For each folding with its prime and base point a, and each bucket, the sum of c·a^e over its
/// terms, with e counted from the orders.
pub(super) fn fold(
    black_box: &impl BlackBox,
    bounds: &Bounds,
    foldings: &[(&Folding, Prime, &[u64])],
    stage: &'static str,
    options: &Options,
) -> Result<Vec<Vec<u64>>> {
    let samples = foldings.iter().map(|&(folding, prime, base)| folding.sample(prime, base)).collect_vec();
    let count = samples.iter().map(|sample| sample.count).sum();
    let values = black_box.sample(&samples, &options.stage(stage, count))?;
    options.log_stage("interpolating");
    Ok(map_each(foldings.iter().zip(values).collect(), count, |(&(folding, prime, base), values)| {
        folding.sums(bounds, prime, base, values)
    }))
}

/// The Fourier transform, with its output in bit-reversed order. `twiddles` holds the first half of
/// the powers of a root of unity whose order is the length, or a power of two times it.
fn transform(prime: Prime, values: &mut [u64], twiddles: &[u64]) {
    let butterflies = |block: &mut [u64]| {
        let (low, high) = block.split_at_mut(block.len() / 2);
        let stride = twiddles.len() / low.len();
        for (k, (x, y)) in low.iter_mut().zip(high).enumerate() {
            (*x, *y) = (prime.add(*x, *y), prime.mul(prime.sub(*x, *y), twiddles[k * stride]));
        }
    };
    if values.len() <= LENGTH_IN_CACHE {
        for level in (1..=values.len().ilog2()).rev() {
            for block in values.chunks_exact_mut(1 << level) {
                butterflies(block);
            }
        }
        return;
    }
    butterflies(values);
    let (low, high) = values.split_at_mut(values.len() / 2);
    rayon::join(|| transform(prime, low, twiddles), || transform(prime, high, twiddles));
}

/// The value of each monomial at a point. `exponents` has one row for each.
pub(super) fn monomial_values(prime: Prime, point: &[u64], exponents: &[u32], bounds: &Bounds) -> Vec<u64> {
    let count = exponents.len() / point.len();
    let tables = point
        .iter()
        .zip(&bounds.degrees)
        .map(|(&x, &degree)| prime.powers(x).take(count.min(degree as usize + 1)).collect_vec())
        .collect_vec();
    let chunk = |rows: &[u32]| {
        // Variable by variable, so that the products of different monomials overlap.
        let mut values = vec![1; rows.len() / point.len()];
        for (variable, table) in tables.iter().enumerate() {
            for (value, row) in values.iter_mut().zip(rows.chunks_exact(point.len())) {
                let power = table
                    .get(row[variable] as usize)
                    .copied()
                    .unwrap_or_else(|| prime.pow(point[variable], row[variable].into()));
                *value = prime.mul(*value, power);
            }
        }
        values
    };
    if !threads::are_worth_items(count) {
        return chunk(exponents);
    }
    threads::map_shared(exponents.chunks(MONOMIALS_IN_A_CHUNK * point.len()), chunk).concat()
}
