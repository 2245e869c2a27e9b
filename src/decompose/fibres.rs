//! An ideal at general values of some of its variables, which are then called *free*.

use itertools::Itertools;

use super::exact::ExactIdeal;
use crate::algebra::Integer;
use crate::error::Result;
use crate::field::{AnyField, Field, in_field};
use crate::groebner::{Groebner, Ideal, LeadingIdeal};
use crate::modular::Evidence;
use crate::run::{Budget, Options, briefly, costs};

/// Of the independent sets that the leading monomials show, so many are tried.
const CANDIDATES: usize = 4;

/// The search for better free variables may cost so many times the basis of the ideal, and a few milliseconds.
const BASES_FOR_A_SEARCH: f64 = 2.0;
const WORK_FOR_A_SEARCH: f64 = 5e7;

/// The fibre of an ideal over a general value of the free variables.
#[derive(Clone)]
pub(crate) struct Fibre {
    /// Both are in ascending order.
    pub(crate) free: Vec<usize>,
    pub(crate) dependent: Vec<usize>,
    /// In the dependent variables.
    pub(crate) leading: LeadingIdeal,
}

impl Fibre {
    /// The number of its roots with their multiplicities, which must be finite.
    pub(crate) fn length(&self) -> u128 {
        self.leading.standard_count()
    }
}

impl ExactIdeal {
    fn others(&self, variables: &[usize]) -> Vec<usize> {
        (0..self.ring.variable_count()).filter(|variable| !variables.contains(variable)).collect()
    }

    /// The generators, with the `free` variables last.
    pub(super) fn family(&self, free: &[usize]) -> Ideal<Integer> {
        Ideal::of_roots(&self.generators, &[], &[&self.others(free), free].concat())
    }

    /// Choices that the output shows follow the ideal, and not the seed.
    pub(super) fn randomness(&self) -> fastrand::Rng {
        fastrand::Rng::with_seed(self.family(&[]).fingerprint() as u64)
    }

    pub(crate) fn fibre(&self, free: &[usize], options: &Options) -> Result<Fibre> {
        let dependent = self.others(free);
        if free.is_empty() {
            return Ok(Fibre { free: Vec::new(), dependent, leading: self.leading.clone() });
        }
        let family = self.family(free);
        let trial = |any: &AnyField, random: &mut fastrand::Rng| {
            leading_at_a_point(&family, free.len(), any, random, options)
        };
        let evidence = Evidence::against(family.bezout_bound());
        let monomials = evidence.agreed(self.ring.modulus(), &mut self.randomness(), options, trial)?;
        let leading = LeadingIdeal { variables: dependent.len(), monomials };
        Ok(Fibre { free: free.to_vec(), dependent, leading })
    }

    /// A finite fibre that is not empty, and has few roots. `over` is one that is not empty either, and its free
    /// variables stay free.
    pub(crate) fn short_fibre(&self, over: &Fibre, options: &Options) -> Result<Fibre> {
        let top = over.leading.top_dimension(options)?.expect("the fibre has roots");
        if top.dimension == 0 {
            return Ok(over.clone());
        }
        let with_given = |places: &Vec<usize>| {
            places
                .iter()
                .map(|&place| over.dependent[place])
                .chain(over.free.iter().copied())
                .sorted()
                .collect_vec()
        };
        let mut search = Search {
            ideal: self,
            random: self.randomness(),
            best: with_given(&top.independent[0]),
            length: u128::MAX,
        };
        let allowance = WORK_FOR_A_SEARCH + BASES_FOR_A_SEARCH * self.work;
        briefly(allowance, options, |options| {
            for candidate in top.independent.iter().take(CANDIDATES) {
                search.try_out(with_given(candidate), options)?;
            }
            search.exchange(&over.dependent, options)
        })?;
        self.fibre(&search.best, options)
    }
}

/// The leading monomials at random values of so many last variables, in a fixed order.
fn leading_at_a_point(
    family: &Ideal<Integer>,
    free: usize,
    any: &AnyField,
    random: &mut fastrand::Rng,
    options: &Options,
) -> Result<Vec<Vec<u32>>> {
    options.spend(costs::SMALL_BASIS + costs::SPECIALIZED_TERM * family.coefficients().count() as f64)?;
    let basis = in_field!(*any, field => {
        let fibre = family.over(field).at(field, &field.random_point(free, random));
        Groebner::new(field, &fibre, Budget::new(options))?.basis
    });
    Ok(basis.leading_ideal().monomials.into_iter().sorted().collect())
}

/// For free variables over which there are few roots. With a single one, the others are rational functions of them.
struct Search<'a> {
    ideal: &'a ExactIdeal,
    random: fastrand::Rng,
    best: Vec<usize>,
    length: u128,
}

impl Search<'_> {
    /// Says whether they are the best so far.
    fn try_out(&mut self, free: Vec<usize>, options: &Options) -> Result<bool> {
        if self.length == 1 {
            return Ok(false);
        }
        let family = self.ideal.family(&free);
        let evidence = Evidence::against(family.bezout_bound());
        let any = evidence.field_for_a_trial(self.ideal.ring.modulus(), &mut self.random, options)?;
        let monomials = leading_at_a_point(&family, free.len(), &any, &mut self.random, options)?;
        let length = LeadingIdeal { variables: family.variables - free.len(), monomials }.standard_count();
        let is_better = 0 < length && length < self.length;
        if is_better {
            self.best = free;
            self.length = length;
        }
        Ok(is_better)
    }

    /// Exchanges one free variable for another as long as that helps. Only the `movable` ones take part.
    fn exchange(&mut self, movable: &[usize], options: &Options) -> Result<()> {
        'search: loop {
            let occurring = movable
                .iter()
                .copied()
                .filter(|&own| self.ideal.generators.iter().any(|g| g.involves(&[own])));
            let (free, dependent): (Vec<_>, Vec<_>) = occurring.partition(|own| self.best.contains(own));
            for (&entering, &leaving) in dependent.iter().rev().cartesian_product(&free) {
                let kept = self.best.iter().copied().filter(|&own| own != leaving);
                if self.try_out(kept.chain([entering]).sorted().collect(), options)? {
                    continue 'search;
                }
            }
            return Ok(());
        }
    }
}
