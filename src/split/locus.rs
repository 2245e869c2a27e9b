//! The form in which a problem is split.

use std::sync::Arc;

use itertools::Itertools;

use crate::algebra::{Embedding, Integer, Numbers, Polynomial, Ring};
use crate::groebner::Ideal;
use crate::run::Options;
use crate::system::Equations;

/// The multipliers of a random combination of equations are below this. An unlucky choice is then rare, and the
/// coefficients grow by only 20 bits.
const LARGEST_MULTIPLIER: u64 = 1 << 20;

/// The roots of some polynomials at which none of the excluded ones vanishes. The symbols that are not unknowns are
/// parameters.
#[derive(Clone)]
pub(crate) struct Locus {
    pub(crate) ring: Arc<Ring>,
    pub(crate) polynomials: Vec<Polynomial>,
    pub(crate) excluded: Vec<Polynomial>,
    pub(crate) unknowns: Vec<usize>,
}

impl Locus {
    /// Numbers, radicals and angles are symbols like any other, without their relations.
    pub(crate) fn of(equations: &Equations, unknowns: &[usize]) -> Self {
        Self {
            ring: equations.ring.clone(),
            polynomials: equations.numerators(),
            excluded: equations.excluded(),
            unknowns: unknowns.to_vec(),
        }
    }

    /// The same conditions, for what takes them as equations.
    pub(crate) fn to_equations(&self) -> Equations {
        let differences = self.polynomials.iter().cloned().map_into().collect();
        Equations {
            cancelled: self.excluded.clone(),
            ..Equations::of_fractions(self.ring.clone(), differences, self.unknowns.clone())
        }
    }

    pub(crate) fn parameters(&self) -> Vec<usize> {
        let is_unknown = self.is_unknown();
        (0..is_unknown.len()).filter(|&symbol| !is_unknown[symbol]).collect()
    }

    /// For each symbol.
    pub(super) fn is_unknown(&self) -> Vec<bool> {
        let mut is_unknown = vec![false; self.ring.variable_count()];
        for &unknown in &self.unknowns {
            is_unknown[unknown] = true;
        }
        is_unknown
    }

    /// Its variables are an inverse for each excluded polynomial, the unknowns, and these `parameters`. Any others are
    /// set to 1.
    pub(crate) fn ideal(&self, parameters: &[usize]) -> Ideal<Integer> {
        Ideal::of_roots(&self.polynomials, &self.excluded, &[&self.unknowns, parameters].concat())
    }

    /// Random choices that follow a hash of the problem, so that no input can be made to suit them.
    pub(crate) fn randomness(&self, options: &Options) -> fastrand::Rng {
        fastrand::Rng::with_seed(self.ideal(&self.parameters()).fingerprint() as u64 ^ options.seed)
    }

    pub(crate) fn is_square(&self) -> bool {
        self.polynomials.len() == self.unknowns.len()
    }

    /// No more equations than unknowns, of which each simple root of the locus is a simple root too.
    pub(crate) fn squared_up(&self, random: &mut fastrand::Rng) -> Self {
        self.squared_up_before(self.polynomials.len(), random)
    }

    /// The same, but the equations from this index on stay as they are. They must be independent at each root.
    ///
    /// Of the others, those of the highest degrees get random multiples of the rest, which are first brought to their
    /// size.
    pub(crate) fn squared_up_before(&self, first_kept: usize, random: &mut fastrand::Rng) -> Self {
        let Some(surplus @ 1..) = self.polynomials.len().checked_sub(self.unknowns.len()) else {
            return self.clone();
        };
        let (mixed, kept) = self.polynomials.split_at(first_kept);
        let by_degree = mixed.iter().sorted_by_key(|own| std::cmp::Reverse(own.total_degree())).collect_vec();
        let (highest, others) = by_degree.split_at(first_kept - surplus);
        let combination = |polynomial: &&Polynomial| {
            let summands = || others.iter().chain([polynomial]);
            let bits = summands().map(|own| own.norm().bits()).max().unwrap_or(0);
            let multiple = |own: &&Polynomial| {
                let multiplier = Integer::from(random.u64(LARGEST_MULTIPLIER / 2..LARGEST_MULTIPLIER));
                let signed = if random.bool() { -&multiplier } else { multiplier };
                own.scale(&signed.shifted((bits - own.norm().bits()) as i64))
            };
            summands().map(multiple).fold(Polynomial::zero(&self.ring), |sum, own| sum.add(&own))
        };
        Self {
            polynomials: highest.iter().map(combination).chain(kept.iter().cloned()).collect(),
            ..self.clone()
        }
    }

    /// The same problem with the algebraic numbers as further unknowns, so that all their conjugates count.
    pub(crate) fn with_conjugates(&self, numbers: &Numbers) -> Self {
        let mut wider = self.clone();
        for (index, minimal) in numbers.relations(&self.ring) {
            wider.unknowns.push(index);
            wider.polynomials.push(minimal);
        }
        wider
    }

    /// The same, but many real radicals become residues modulo a prime, and then occur nowhere.
    pub(crate) fn embedded(&self, numbers: &Numbers, options: &Options) -> (Self, Option<Embedding>) {
        let mut wider = self.with_conjugates(numbers);
        let Some(radicals) = numbers.many_real_radicals(&self.ring).filter(|_| options.splits()) else {
            return (wider, None);
        };
        let embedding = Embedding::new(&radicals, &[], &self.ring, &mut self.randomness(options));
        wider.unknowns.retain(|&unknown| radicals.iter().all(|radical| radical.symbol != unknown));
        for polynomial in wider.polynomials.iter_mut().chain(&mut wider.excluded) {
            *polynomial = embedding.image(polynomial);
        }
        wider.ring = embedding.ring.clone();
        (wider, Some(embedding))
    }

    /// Whether an engine is done with it sooner than it could be split.
    pub(crate) fn is_small(&self, options: &Options) -> bool {
        let thresholds = &options.thresholds;
        self.unknowns.len() + self.excluded.len() <= thresholds.variables_for_splitting
            && self.bezout_number() <= thresholds.roots_for_splitting
    }

    /// The product of the highest degrees, of no more equations than there are unknowns.
    pub(crate) fn bezout_number(&self) -> f64 {
        let degrees = self.polynomials.iter().map(|polynomial| polynomial.total_degree().max(1) as f64);
        degrees.sorted_by(|a, b| b.total_cmp(a)).take(self.unknowns.len()).product()
    }

    /// Without the conditions that always hold; `None` if one never does.
    pub(crate) fn tidied(mut self) -> Option<Self> {
        self.polynomials.retain(|polynomial| !polynomial.is_zero());
        if self.polynomials.iter().any(Polynomial::is_constant)
            || self.excluded.iter().any(Polynomial::is_zero)
        {
            return None;
        }
        self.excluded.retain(|polynomial| !polynomial.is_constant());
        Some(self)
    }

    /// The same conditions in a ring of these symbols alone. The unknowns that are not among them are gone.
    pub(crate) fn restricted_to(&self, symbols: &[usize]) -> Self {
        if symbols.iter().copied().eq(0..self.ring.variable_count()) {
            return self.clone();
        }
        let ring = self.ring.of_variables(symbols);
        let restricted =
            |list: &[Polynomial]| list.iter().map(|own| own.restricted_to(&ring, symbols)).collect();
        let place = |unknown: &usize| symbols.iter().position(|symbol| symbol == unknown);
        Self {
            polynomials: restricted(&self.polynomials),
            excluded: restricted(&self.excluded),
            unknowns: self.unknowns.iter().filter_map(place).collect(),
            ring,
        }
    }

    /// In the ring of its unknowns, in their order. There must be no parameter.
    pub(crate) fn compacted(&self) -> Self {
        self.restricted_to(&self.unknowns)
    }
}
