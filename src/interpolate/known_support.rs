//! The coefficients of a sparse polynomial whose exponents are known, modulo further primes.
//! Which term is alone in which bucket does not depend on the prime, so it is worked out once.

use itertools::Itertools;

use super::folding::{Folding, fold, monomial_values};
use super::{BlackBox, Bounds, map_each};
use crate::algebra::Prime;
use crate::error::Result;
use crate::options::Options;

pub(super) struct Peeling<'a> {
    exponents: &'a [u32],
    bounds: &'a Bounds,
    foldings: Vec<Folding>,
    /// Each term, with a folding in whose bucket it is alone once the terms before are gone.
    order: Vec<(u32, u32)>,
}

impl<'a> Peeling<'a> {
    pub(super) fn new(
        exponents: &'a [u32],
        bounds: &'a Bounds,
        random: &mut fastrand::Rng,
        options: &Options,
    ) -> Result<Self> {
        let mut peeling = Self { exponents, bounds, foldings: Vec::new(), order: Vec::new() };
        let mut is_open = vec![true; exponents.len() / bounds.variables()];
        // For each bucket, the number of open terms and the exclusive or of their indices.
        let (mut tallies, mut fewest) = (Vec::<Vec<(u32, u32)>>::new(), 16.0f64);
        while peeling.order.len() < is_open.len() {
            options.check_cancelled()?;
            bounds.check_size(fewest, 0.0, options)?;
            let before = peeling.order.len();
            let folding = Folding::random(
                fewest.max(0.3 * (is_open.len() - before) as f64),
                bounds.variables(),
                random,
            );
            let mut tally = vec![(0, 0); folding.buckets];
            for term in is_open.iter().positions(|&open| open) {
                let (count, sum) = &mut tally[folding.bucket(peeling.row(term as u32))];
                (*count, *sum) = (*count + 1, *sum ^ term as u32);
            }
            let mut alone = tally
                .iter()
                .filter(|(count, _)| *count == 1)
                .map(|&(_, term)| (term, tallies.len() as u32))
                .collect_vec();
            peeling.foldings.push(folding);
            tallies.push(tally);
            while let Some((term, source)) = alone.pop() {
                if !std::mem::take(&mut is_open[term as usize]) {
                    continue;
                }
                peeling.order.push((term, source));
                for ((index, folding), tally) in (0..).zip(&peeling.foldings).zip(&mut tallies) {
                    let (count, sum) = &mut tally[folding.bucket(peeling.row(term))];
                    (*count, *sum) = (*count - 1, *sum ^ term);
                    alone.extend((*count == 1).then_some((*sum, index)));
                }
            }
            if peeling.order.len() == before {
                fewest *= 2.0;
            }
        }
        Ok(peeling)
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
        let mut sums = fold(black_box, self.bounds, &foldings, "lifting coefficients", options)?.into_iter();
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
