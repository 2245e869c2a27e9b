//! The coefficients of a sparse polynomial whose exponents are known, modulo further primes.
//! Which term is alone in which bucket does not depend on the prime, so it is worked out once.

use itertools::Itertools;

use super::folding::{FEWEST_BUCKETS, Folding, fold, monomial_values};
use super::{BlackBox, Bounds, map_each};
use crate::algebra::Prime;
use crate::error::Result;
use crate::run::Options;

/// The buckets of a folding for each term that is still open, before rounding up to a power of two. Peeling needs
/// about 1.2 in all, and three or four small foldings get there with less waste than one large one.
const BUCKETS_FOR_A_TERM: f64 = 0.3;

pub(super) struct KnownSupport<'a> {
    exponents: &'a [u32],
    bounds: &'a Bounds,
    foldings: Vec<Folding>,
    /// Each term, with a folding in whose bucket it is alone once the terms before are gone.
    order: Vec<(u32, u32)>,
}

/// The open terms in a bucket.
#[derive(Clone, Copy, Default)]
struct Tally {
    count: u32,
    /// The exclusive or of their indices, which is the index if there is only one.
    indices: u32,
}

impl Tally {
    fn add(&mut self, term: u32) {
        self.count += 1;
        self.indices ^= term;
    }

    fn remove(&mut self, term: u32) {
        self.count -= 1;
        self.indices ^= term;
    }

    fn only_term(self) -> Option<u32> {
        (self.count == 1).then_some(self.indices)
    }
}

impl<'a> KnownSupport<'a> {
    /// Adds foldings until every term has been alone in a bucket.
    pub(super) fn new(
        exponents: &'a [u32],
        bounds: &'a Bounds,
        random: &mut fastrand::Rng,
        options: &Options,
    ) -> Result<Self> {
        let mut support = Self { exponents, bounds, foldings: Vec::new(), order: Vec::new() };
        let mut is_open = vec![true; exponents.len() / bounds.variables()];
        let mut tallies = Vec::new();
        let mut fewest = FEWEST_BUCKETS as f64;
        while support.order.len() < is_open.len() {
            options.check_cancelled()?;
            bounds.check_size(fewest, 0.0, options)?;
            let before = support.order.len();
            let buckets = fewest.max(BUCKETS_FOR_A_TERM * (is_open.len() - before) as f64);
            let folding = Folding::random(buckets, bounds.variables(), random);
            tallies.push(support.tally(&folding, &is_open));
            support.foldings.push(folding);
            support.close_lone_terms(&mut tallies, &mut is_open);
            if support.order.len() == before {
                fewest *= 2.0;
            }
        }
        Ok(support)
    }

    fn tally(&self, folding: &Folding, is_open: &[bool]) -> Vec<Tally> {
        let mut tally = vec![Tally::default(); folding.buckets];
        for term in is_open.iter().positions(|&open| open) {
            tally[folding.bucket(self.row(term as u32))].add(term as u32);
        }
        tally
    }

    /// Closes the terms that are alone in the newest folding, and all that this leaves alone in any.
    fn close_lone_terms(&mut self, tallies: &mut [Vec<Tally>], is_open: &mut [bool]) {
        let newest = tallies.len() - 1;
        let lone_terms = tallies[newest].iter().filter_map(|bucket| bucket.only_term());
        let mut alone = lone_terms.map(|term| (term, newest as u32)).collect_vec();
        while let Some((term, source)) = alone.pop() {
            if !is_open[term as usize] {
                continue;
            }
            is_open[term as usize] = false;
            self.order.push((term, source));
            for ((index, folding), tally) in (0..).zip(&self.foldings).zip(&mut *tallies) {
                let bucket = &mut tally[folding.bucket(self.row(term))];
                bucket.remove(term);
                if let Some(next) = bucket.only_term() {
                    alone.push((next, index));
                }
            }
        }
    }

    fn row(&self, term: u32) -> &'a [u32] {
        &self.exponents[term as usize * self.bounds.variables()..][..self.bounds.variables()]
    }

    /// The coefficients modulo each of the primes.
    pub(super) fn coefficients(
        &self,
        black_box: &impl BlackBox,
        primes: &[Prime],
        options: &Options,
    ) -> Result<Vec<Vec<u64>>> {
        let base = |&prime: &Prime| {
            let mut random = fastrand::Rng::with_seed(options.seed ^ prime.get());
            (prime, (0..self.bounds.variables()).map(|_| prime.random_unit(&mut random)).collect_vec())
        };
        let bases = primes.iter().map(base).collect_vec();
        let foldings = itertools::iproduct!(&bases, &self.foldings)
            .map(|((prime, base), folding)| (folding, *prime, &base[..]))
            .collect_vec();
        let mut sums = fold(black_box, self.bounds, &foldings, "finding coefficients", options)?.into_iter();
        let images =
            bases.iter().map(|base| (base, sums.by_ref().take(self.foldings.len()).collect())).collect();
        Ok(map_each(images, primes.len() * self.order.len(), |((prime, base), sums)| {
            self.peel(*prime, base, sums)
        }))
    }

    /// The coefficients, from the `sums` of each folding at the base point.
    fn peel(&self, prime: Prime, base: &[u64], mut sums: Vec<Vec<u64>>) -> Vec<u64> {
        let mut coefficients = monomial_values(
            prime,
            &base.iter().map(|&a| prime.invert(a)).collect_vec(),
            self.exponents,
            self.bounds,
        );
        for &(term, source) in &self.order {
            let row = self.row(term);
            let value = sums[source as usize][self.foldings[source as usize].bucket(row)];
            for (folding, sums) in self.foldings.iter().zip(&mut sums) {
                let sum = &mut sums[folding.bucket(row)];
                *sum = prime.sub(*sum, value);
            }
            coefficients[term as usize] = prime.mul(coefficients[term as usize], value);
        }
        coefficients
    }
}
