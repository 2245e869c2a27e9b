//! The determinant of a based complex, with minors chosen for the point at hand.

use super::lanes::{Lanes, vectorized};
use super::pivoting::eliminate;
use super::plan::Plan;
use super::schedule::{Relations, Schedule};
use crate::complex::{Choice, Terms};
use crate::error::Result;
use crate::options::Options;
use crate::system::Family;

/// A resultant complex, and the sign that makes its determinant the resultant.
#[derive(Clone, Debug)]
pub(crate) struct Matrices {
    pub(super) family: Family,
    /// The differentials are made from these one at a time, since all together are most of the memory.
    pub(super) terms: Terms,
    pub(super) negated: bool,
}

impl Matrices {
    /// `negated` says whether the Cayley formula for the admissible sets is minus the resultant.
    pub(super) fn new(family: &Family, terms: Terms, negated: bool) -> Self {
        Self { family: family.clone(), negated: negated ^ terms.is_odd(), terms }
    }

    /// The rank of C_0.
    pub(super) fn size(&self) -> usize {
        self.terms.bases[0].len()
    }

    /// The resultant as a numerator and a denominator, at the point whose coefficients are in every
    /// lane; `None` if the complex is not exact there, so that the resultant is 0.
    ///
    /// Coefficients that are not `present` must be zero. The pivots are recorded in `plan`.
    pub(super) fn eliminate<L: Lanes>(
        &self,
        lanes: L,
        coefficients: &[L::Vector],
        present: &[bool],
        schedule: &Schedule,
        mut plan: Option<&mut Plan>,
        options: &Options,
    ) -> Result<Option<[L::Vector; 2]>> {
        let words: Vec<u64> = coefficients
            .iter()
            .flat_map(|&value| [L::first(value), vectorized!(lanes, L::first(lanes.neg(value)))])
            .collect();
        let (mut parts, mut choices) = ([lanes.one(); 2], Vec::<Choice>::new());
        for (i, basis) in self.terms.bases[..self.family.dimension()].iter().enumerate() {
            let relations = Relations::new(
                &self.terms,
                i + 1,
                choices.last().map_or(&[], |choice| &choice.columns),
                present,
            );
            let levels = schedule.levels(&relations, basis, &self.family, present);
            let Some((pivots, determinant)) = eliminate(lanes, &relations, &levels, &words, options)? else {
                return Ok(None);
            };
            if let Some(plan) = &mut plan {
                plan.push(&relations, &pivots);
            }
            parts[i % 2] = lanes.mul(parts[i % 2], determinant);
            choices.push(pivots.choice());
        }
        if self.negated != Choice::shuffle_is_odd(&choices) {
            parts[0] = lanes.neg(parts[0]);
            plan.into_iter().for_each(|plan| plan.negated ^= true);
        }
        Ok(Some(parts))
    }
}
