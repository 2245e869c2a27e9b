//! The ranks of a Weyman complex by Bott's formula, and the twist that makes them smallest.
//!
//! On a projective space of dimension l, O(a) has only H^0 if a ≥ 0, only H^l if a < −l, and no cohomology in
//! between. On a product, the degrees add up and the ranks multiply.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use itertools::Itertools;

use super::{Multihomogeneous, Ranks};
use crate::error::{Limit, Result};
use crate::run::Options;

/// So many pairs of a twist and a summand are tried in a tenth of a second. Beyond that the search is local.
const EXHAUSTIVE_STEPS: f64 = 5e6;

/// The cohomology of a line bundle, which lies in one degree.
struct Cohomology {
    degree: i64,
    rank: f64,
}

/// `None` if there is none.
fn cohomology(dimension: i64, twist: i64) -> Option<Cohomology> {
    let monomials =
        |degree: i64| (1..=dimension).fold(1.0, |count, i| count * (degree + i) as f64 / i as f64);
    if twist >= 0 {
        Some(Cohomology { degree: 0, rank: monomials(twist) })
    } else if twist < -dimension {
        Some(Cohomology { degree: dimension, rank: monomials(-twist - dimension - 1) })
    } else {
        None
    }
}

/// All subsets of the polynomials that have the same size and the same sum of degrees.
struct Summand {
    size: i64,
    /// Minus that sum.
    degrees: Vec<i64>,
    count: f64,
}

struct TwistSearch<'a> {
    family: &'a Multihomogeneous,
    summands: Vec<Summand>,
}

impl<'a> TwistSearch<'a> {
    fn new(family: &'a Multihomogeneous) -> Self {
        let zero = vec![0; family.groups.len()];
        let subsets = 0..1u32 << family.degrees.len();
        let counts = subsets.map(|subset| (subset.count_ones(), family.twisted(&zero, subset))).counts();
        let summand = |((size, degrees), count): ((u32, _), usize)| Summand {
            size: size.into(),
            degrees,
            count: count as f64,
        };
        Self { family, summands: counts.into_iter().sorted().map(summand).collect() }
    }

    /// The rank of each K_ν that is not zero.
    fn ranks(&self, twist: &[i64]) -> BTreeMap<i64, f64> {
        let term_of = |summand: &Summand| {
            let mut index = summand.size;
            let mut rank = summand.count;
            for ((group, twist), degree) in self.family.groups.iter().zip(twist).zip(&summand.degrees) {
                let factor = cohomology(group.len() as i64, twist + degree)?;
                index -= factor.degree;
                rank *= factor.rank;
            }
            Some((index, rank))
        };
        let mut ranks = BTreeMap::new();
        for (index, rank) in self.summands.iter().filter_map(term_of) {
            *ranks.entry(index).or_default() += rank;
        }
        ranks
    }

    /// Two terms beat more, and then the lower rank wins.
    fn cost(&self, twist: &[i64]) -> (bool, u64) {
        let ranks = self.ranks(twist);
        (ranks.keys().any(|index| ![0, 1].contains(index)), ranks.values().sum::<f64>() as u64)
    }

    /// Beyond these twists in one group, all summands have the same cohomology there, and only grow.
    fn range(&self, group: usize) -> RangeInclusive<i64> {
        let total: i64 = self.family.degrees.iter().map(|degrees| degrees[group]).sum();
        -1 - self.family.groups[group].len() as i64..=total
    }

    /// The twist of Dickenstein and Emiris, "Multihomogeneous resultant formulae by means of complexes", at which
    /// the groups lose their sections one after the other.
    fn staircase(&self) -> Vec<i64> {
        let mut polynomials = 0;
        let mut twist = Vec::new();
        for (index, group) in self.family.groups.iter().enumerate() {
            polynomials += group.len();
            let total: i64 = self.family.degrees[..polynomials].iter().map(|degrees| degrees[index]).sum();
            twist.push(total - group.len() as i64);
        }
        twist
    }

    /// Of equally good twists the highest is taken, since it has the most rows of Sylvester's kind.
    fn best_of(&self, twists: impl Iterator<Item = Vec<i64>>) -> Vec<i64> {
        let key = |twist: &Vec<i64>| (self.cost(twist), std::cmp::Reverse(twist.clone()));
        twists.min_by_key(key).expect("every range has a twist")
    }

    /// Changes one entry at a time, as long as that helps.
    fn descend(&self, mut twist: Vec<i64>, options: &Options) -> Result<Vec<i64>> {
        loop {
            options.check_cancelled()?;
            let with_entry = |group: usize, entry: i64| {
                let mut changed = twist.clone();
                changed[group] = entry;
                changed
            };
            let changes =
                (0..twist.len()).flat_map(|group| self.range(group).map(move |entry| (group, entry)));
            let best = self.best_of(changes.map(|(group, entry)| with_entry(group, entry)));
            if self.cost(&best) >= self.cost(&twist) {
                return Ok(twist);
            }
            twist = best;
        }
    }
}

/// The twist of the smallest complex, and its ranks. K_0 and K_1 are always among them.
pub(super) fn best_twist(family: &Multihomogeneous, options: &Options) -> Result<(Vec<i64>, Ranks)> {
    let search = TwistSearch::new(family);
    let ranges = (0..family.groups.len()).map(|group| search.range(group)).collect_vec();
    let lengths = ranges.iter().map(|range| (range.end() - range.start() + 1) as f64).collect_vec();
    // No complex is smaller than the degrees allow, and this keeps even the local search short.
    options.limits.check(Limit::Rank, lengths.iter().sum::<f64>() / family.degrees.len() as f64)?;
    let twist = if lengths.iter().product::<f64>() * search.summands.len() as f64 <= EXHAUSTIVE_STEPS {
        search.best_of(ranges.into_iter().multi_cartesian_product())
    } else {
        search.descend(search.staircase(), options)?
    };

    let ranks = search.ranks(&twist);
    options.limits.check(Limit::Rank, ranks.values().sum())?;
    let lowest = ranks.keys().copied().fold(0, i64::min);
    let highest = ranks.keys().copied().fold(1, i64::max);
    let ranks = (lowest..=highest).map(|index| ranks.get(&index).map_or(0, |&rank| rank as usize)).collect();
    Ok((twist, Ranks { lowest, ranks }))
}
