//! The terms of a sparse polynomial modulo one prime.
//!
//! Each folding is made at a base point, and again with the coordinates multiplied by powers of a
//! root of unity ζ. A bucket with a single term then changes by ζ^K, where K spells the exponents in
//! mixed radix. A term that is read off is taken out of all foldings, which leaves others alone in
//! their buckets.

use std::ops::Range;

use itertools::Itertools;
use rayon::prelude::*;

use super::folding::{FEWEST_BUCKETS, Folding, fold, monomial_values};
use super::logarithm::Logarithm;
use super::{BlackBox, Bounds, map_each};
use crate::algebra::Prime;
use crate::error::Result;
use crate::run::{Options, threads};

/// The buckets of a folding for each missing term, before rounding up to a power of two. Peeling needs about 1.2 in
/// all, and three or four small foldings get there with less waste than one large one.
const BUCKETS_FOR_A_TERM: f64 = 0.35;

/// What all foldings come to for each term, with that rounding.
const ALL_BUCKETS_FOR_A_TERM: f64 = 1.6;

/// With fewer empty buckets, their share says little of the number of terms.
const FEWEST_EMPTY: usize = 4;

/// A folding with no empty bucket to go by is taken to have so many terms in each.
const TERMS_IN_A_FULL_BUCKET: f64 = 8.0;

/// The buckets of the first probe, and their growth. All probes before the last then cost a third of that.
pub(super) const FIRST_PROBE: f64 = 32.0;
const PROBE_GROWTH: f64 = 4.0;

/// The buckets that share one inversion, and that a thread takes at once.
const BUCKETS_IN_A_CHUNK: usize = 256;

/// Runs of variables whose exponents fit one logarithm each.
pub(super) struct Packing {
    groups: Vec<Range<usize>>,
    /// The bits of the largest packed exponent.
    pub(super) order: u32,
}

impl Packing {
    pub(super) fn new(bounds: &Bounds, bits: u32) -> Self {
        let mut groups = vec![0..0; 1];
        let mut size = 1u128;
        let mut largest = 2;
        for (variable, &degree) in bounds.degrees.iter().enumerate() {
            if size * u128::from(degree + 1) > 1 << bits {
                groups.push(variable..variable);
                size = 1;
            }
            size *= u128::from(degree + 1);
            largest = largest.max(size);
            groups.last_mut().expect("there is a first group").end += 1;
        }
        Self { groups, order: largest.next_power_of_two().ilog2() }
    }

    /// The evaluations that it takes to find a term.
    pub(super) fn evaluations_per_term(&self) -> f64 {
        ALL_BUCKETS_FOR_A_TERM * (1 + self.groups.len()) as f64
    }
}

/// A folding with what is left in its buckets, at each base point.
struct FoldedSums {
    folding: Folding,
    /// For each bucket in turn, its sum at each base point.
    sums: Vec<u64>,
    /// The buckets that have changed since they were last read.
    changed: Vec<u32>,
}

/// Terms that have been read off: their exponents, and their values at each base point.
#[derive(Default)]
struct Found {
    exponents: Vec<u32>,
    values: Vec<u64>,
}

pub(super) struct TermSearch<'a, B> {
    black_box: &'a B,
    bounds: &'a Bounds,
    packing: &'a Packing,
    options: &'a Options,
    prime: Prime,
    root: u64,
    /// The base point, and its multiple for each group.
    bases: Vec<Vec<u64>>,
}

/// The number of terms that leaves this many of the sums zero; `None` if too few are.
fn estimate_terms(sums: impl ExactSizeIterator<Item = u64>) -> Option<f64> {
    let buckets = sums.len() as f64;
    let empty = sums.filter(|&sum| sum == 0).count();
    (empty >= FEWEST_EMPTY).then(|| buckets * (buckets / empty as f64).ln())
}

impl<'a, B: BlackBox> TermSearch<'a, B> {
    /// The prime must be 1 modulo 2 to the order of the packing.
    pub(super) fn new(
        black_box: &'a B,
        bounds: &'a Bounds,
        packing: &'a Packing,
        prime: Prime,
        random: &mut fastrand::Rng,
        options: &'a Options,
    ) -> Self {
        let root = prime.root_of_unity(packing.order);
        let mut bases = vec![
            (0..bounds.variables()).map(|_| prime.random_unit(random)).collect_vec();
            1 + packing.groups.len()
        ];
        for (base, group) in bases[1..].iter_mut().zip(&packing.groups) {
            let mut factor = root;
            for variable in group.clone().rev() {
                base[variable] = prime.mul(base[variable], factor);
                factor = prime.pow(factor, bounds.degrees[variable] + 1);
            }
        }
        Self { black_box, bounds, packing, options, prime, root, bases }
    }

    /// Estimates the number of terms from ever larger foldings; `None` once one would have more
    /// than `budget` buckets.
    pub(super) fn probe(&self, budget: f64, random: &mut fastrand::Rng) -> Result<Option<f64>> {
        let mut buckets = FIRST_PROBE;
        while buckets <= budget {
            let folding = Folding::random(buckets, self.bounds.variables(), random);
            let foldings = [(&folding, self.prime, &self.bases[0][..])];
            let sums = fold(self.black_box, self.bounds, &foldings, "counting terms", self.options)?;
            if let Some(terms) = estimate_terms(sums[0].iter().copied()) {
                return Ok(Some(terms));
            }
            // With hardly a bucket empty, each holds about ln(buckets) terms or more.
            let terms = buckets * (buckets / FEWEST_EMPTY as f64).ln();
            self.bounds.check_size(terms, 0.0, self.options)?;
            self.black_box.foresee(terms * self.packing.evaluations_per_term())?;
            buckets *= PROBE_GROWTH;
        }
        Ok(None)
    }

    /// The exponents in descending order, and the coefficients, of about `terms` terms.
    pub(super) fn run(&self, terms: f64, random: &mut fastrand::Rng) -> Result<(Vec<u32>, Vec<u64>)> {
        let versions = self.bases.len();
        let logarithm = Logarithm::new(self.prime, self.root, self.packing.order, terms as usize);
        let mut foldings = Vec::new();
        let mut found = Found::default();
        let mut missing = terms;
        let mut fewest = FEWEST_BUCKETS as f64;
        loop {
            self.bounds.check_size(missing.max(fewest), 0.0, self.options)?;
            let buckets = fewest.max(BUCKETS_FOR_A_TERM * missing);
            let mut folded = self.folded(Folding::random(buckets, self.bounds.variables(), random))?;
            self.remove(&found, &mut folded);
            let unknown = estimate_terms(folded.sums.iter().copied().step_by(versions))
                .unwrap_or(TERMS_IN_A_FULL_BUCKET * folded.folding.buckets as f64);
            foldings.push(folded);

            let new_terms = self.read_lone_terms(&mut foldings, &logarithm, &mut found)?;
            if foldings.iter().all(|folded| folded.sums.iter().all(|&sum| sum == 0)) {
                return Ok(self.coefficients(&found));
            }
            missing = unknown - new_terms as f64;
            // Exponents that agree modulo a power of two share a bucket in every small folding.
            if new_terms == 0 {
                fewest *= 2.0;
            }
        }
    }

    /// Reads the folded sums with the most changed buckets, and takes its terms out of all, until nothing changes.
    /// Returns the number of new terms.
    fn read_lone_terms(
        &self,
        foldings: &mut [FoldedSums],
        logarithm: &Logarithm,
        found: &mut Found,
    ) -> Result<usize> {
        let before = found.values.len();
        while let Some(index) = foldings.iter().position_max_by_key(|folded| folded.changed.len())
            && !foldings[index].changed.is_empty()
        {
            self.options.check_cancelled()?;
            let new = self.read(&mut foldings[index], logarithm);
            map_each(foldings.iter_mut().collect(), new.values.len(), |folded| self.remove(&new, folded));
            foldings[index].changed.clear();
            found.exponents.extend(new.exponents);
            found.values.extend(new.values);
        }
        Ok((found.values.len() - before) / self.bases.len())
    }

    fn folded(&self, folding: Folding) -> Result<FoldedSums> {
        let foldings = self.bases.iter().map(|base| (&folding, self.prime, &base[..])).collect_vec();
        let versions = fold(self.black_box, self.bounds, &foldings, "finding terms", self.options)?;
        let sums =
            (0..folding.buckets).flat_map(|bucket| versions.iter().map(move |sums| sums[bucket])).collect();
        Ok(FoldedSums { changed: (0..folding.buckets as u32).collect(), folding, sums })
    }

    fn remove(&self, terms: &Found, folded: &mut FoldedSums) {
        for (exponents, values) in terms
            .exponents
            .chunks_exact(self.bounds.variables())
            .zip(terms.values.chunks_exact(self.bases.len()))
        {
            let bucket = folded.folding.bucket(exponents);
            for (sum, &value) in folded.sums[bucket * values.len()..].iter_mut().zip(values) {
                *sum = self.prime.sub(*sum, value);
            }
            folded.changed.push(bucket as u32);
        }
    }

    /// The terms that are alone in a changed bucket.
    fn read(&self, folded: &mut FoldedSums, logarithm: &Logarithm) -> Found {
        let versions = self.bases.len();
        let sums = |bucket: u32| &folded.sums[bucket as usize * versions..][..versions];
        folded.changed.retain(|&bucket| sums(bucket)[0] != 0);
        folded.changed.sort_unstable();
        folded.changed.dedup();
        let read_chunk = |buckets: &[u32]| {
            let mut inverses = buckets.iter().map(|&bucket| sums(bucket)[0]).collect_vec();
            self.prime.invert_all(&mut inverses);
            let ratios = buckets.iter().zip(inverses).flat_map(|(&bucket, inverse)| {
                sums(bucket)[1..].iter().map(move |&sum| self.prime.mul(sum, inverse))
            });
            let mut found = Found::default();
            let mut exponents = vec![0; self.bounds.variables()];
            for (&bucket, packed) in
                buckets.iter().zip(logarithm.of_all(&ratios.collect_vec()).chunks(versions - 1))
            {
                if self.unpack(packed, &mut exponents).is_some()
                    && folded.folding.bucket(&exponents) == bucket as usize
                {
                    found.exponents.extend_from_slice(&exponents);
                    found.values.extend_from_slice(sums(bucket));
                }
            }
            found
        };
        // A logarithm is the work of a few items.
        let chunks = folded.changed.chunks(BUCKETS_IN_A_CHUNK).collect();
        let parts = map_each(chunks, 2 * versions * folded.changed.len(), read_chunk);
        let (exponents, values): (Vec<_>, Vec<_>) =
            parts.into_iter().map(|found| (found.exponents, found.values)).unzip();
        Found { exponents: exponents.concat(), values: values.concat() }
    }

    fn unpack(&self, packed: &[Option<u64>], exponents: &mut [u32]) -> Option<()> {
        for (packed, group) in packed.iter().zip(&self.packing.groups) {
            let mut rest = (*packed)?;
            for variable in group.clone().rev() {
                let radix = self.bounds.degrees[variable] + 1;
                exponents[variable] = (rest % radix) as u32;
                rest /= radix;
            }
            if rest != 0 {
                return None;
            }
        }
        Some(())
    }

    /// Sorts the terms. A sum that was mistaken for a term is later found with the opposite sign,
    /// and cancels here.
    fn coefficients(&self, found: &Found) -> (Vec<u32>, Vec<u64>) {
        let k = self.bounds.variables();
        let prime = self.prime;
        let row = |term: usize| &found.exponents[term * k..][..k];
        let leading = |term: usize| {
            self.packing.groups[0]
                .clone()
                .fold(0, |packed, v| packed * (self.bounds.degrees[v] + 1) + u64::from(row(term)[v]))
        };
        let mut order = (0..found.exponents.len() / k).map(|term| (leading(term), term)).collect_vec();
        let descending =
            |a: &(u64, usize), b: &(u64, usize)| b.0.cmp(&a.0).then_with(|| row(b.1).cmp(row(a.1)));
        if threads::are_worth_items(order.len()) {
            order.par_sort_unstable_by(descending);
        } else {
            order.sort_unstable_by(descending);
        }
        let mut exponents = Vec::with_capacity(found.exponents.len());
        let mut values = Vec::with_capacity(order.len());
        for run in order.chunk_by(|a, b| descending(a, b).is_eq()) {
            let value =
                run.iter().fold(0, |sum, &(_, term)| prime.add(sum, found.values[term * self.bases.len()]));
            if value != 0 {
                exponents.extend_from_slice(row(run[0].1));
                values.push(value);
            }
        }
        let inverse_base = self.bases[0].iter().map(|&a| prime.invert(a)).collect_vec();
        let scales = monomial_values(prime, &inverse_base, &exponents, self.bounds);
        (exponents, values.iter().zip(scales).map(|(&value, scale)| prime.mul(value, scale)).collect())
    }
}
