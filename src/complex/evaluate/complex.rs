//! The determinant of a based complex, with minors chosen for the point at hand.

use super::pivoting::eliminate;
use super::schedule::{Relations, Schedule};
use super::trace::EliminationTrace;
use crate::complex::{Choice, Entry, SignedCoefficient, Terms};
use crate::error::Result;
use crate::field::lanes::{Lanes, vectorized};
use crate::run::Options;
use crate::system::Family;

/// The differentials of a complex.
#[derive(Clone, Debug)]
pub(crate) enum Matrices {
    /// A resultant complex, and whether its determinant in these bases is minus the resultant. The
    /// differentials are made one at a time, since all together would be most of the memory.
    Koszul { family: Family, terms: Terms, negated: bool },
    /// Any complex, with the entries of each differential column by column.
    Listed { ranks: Vec<usize>, differentials: Vec<Vec<Entry>> },
}

impl Matrices {
    /// `negated` says whether the Cayley formula for the admissible sets is minus the resultant.
    pub(super) fn new(family: &Family, terms: Terms, negated: bool) -> Self {
        Self::Koszul { family: family.clone(), negated: negated ^ terms.is_odd(), terms }
    }

    pub(super) fn ranks(&self) -> Vec<usize> {
        match self {
            Self::Koszul { terms, .. } => terms.ranks(),
            Self::Listed { ranks, .. } => ranks.clone(),
        }
    }

    /// The rank of the first term that is not zero.
    pub(super) fn size(&self) -> usize {
        self.ranks().into_iter().find(|&rank| rank > 0).unwrap_or(0)
    }

    pub(super) fn is_negated(&self) -> bool {
        matches!(self, Self::Koszul { negated: true, .. })
    }

    pub(super) fn schedules(&self, present: &[bool]) -> Vec<Schedule> {
        match self {
            Self::Koszul { family, .. } => Schedule::candidates(family, present),
            Self::Listed { .. } => vec![Schedule::Greedy],
        }
    }

    /// Visits the row and the value of each entry in a column of d_`i`.
    #[inline]
    pub(super) fn column(&self, i: usize, column: usize, mut visit: impl FnMut(u32, SignedCoefficient)) {
        match self {
            Self::Koszul { terms, .. } => terms.image(&terms.bases[i][column], visit),
            Self::Listed { differentials, .. } => {
                let entries = &differentials[i - 1];
                let first = entries.partition_point(|entry| entry.column < column);
                for entry in entries[first..].iter().take_while(|entry| entry.column == column) {
                    visit(entry.row as u32, entry.signed());
                }
            }
        }
    }

    fn relations(&self, i: usize, used: &[usize], present: &[bool]) -> Relations {
        let most = match self {
            Self::Koszul { terms, .. } => {
                terms.bases[i].iter().map(|element| terms.image_length(element)).sum()
            }
            Self::Listed { differentials, .. } => differentials[i - 1].len(),
        };
        let ranks = self.ranks();
        let mut relations = Relations::new(ranks[i - 1], used, most);
        for column in 0..ranks[i] {
            self.column(i, column, |monomial, signed| relations.push(monomial, signed, present));
            relations.end_relation();
        }
        relations
    }

    /// The resultant as a numerator and a denominator, at the point whose coefficients are in every
    /// lane; `None` if the complex is not exact there, so that the resultant is 0.
    ///
    /// Coefficients that are not `present` must be zero. The pivots are recorded in `trace`.
    pub(super) fn eliminate<L: Lanes>(
        &self,
        lanes: L,
        coefficients: &[L::Vector],
        present: &[bool],
        schedule: &Schedule,
        mut trace: Option<&mut EliminationTrace>,
        options: &Options,
    ) -> Result<Option<[L::Vector; 2]>> {
        let words: Vec<u64> = coefficients
            .iter()
            .flat_map(|&value| [L::first(value), vectorized!(lanes, L::first(lanes.neg(value)))])
            .collect();
        let mut parts = [lanes.one(); 2];
        let mut choices = Vec::<Choice>::new();
        for i in 0..self.ranks().len() - 1 {
            let relations =
                self.relations(i + 1, choices.last().map_or(&[], |choice| &choice.columns), present);
            let levels = match (self, schedule) {
                (Self::Koszul { family, terms, .. }, Schedule::Graded(weights)) => {
                    relations.graded_levels(weights, &terms.bases[i], family, present)
                }
                _ => relations.greedy_levels(),
            };
            let Some((pivots, determinant)) = eliminate(lanes, &relations, &levels, &words, options)? else {
                return Ok(None);
            };
            if let Some(trace) = &mut trace {
                trace.push(&relations, &pivots);
            }
            parts[i % 2] = lanes.mul(parts[i % 2], determinant);
            choices.push(pivots.choice());
        }
        if self.is_negated() != Choice::shuffle_is_odd(&choices) {
            parts[0] = lanes.neg(parts[0]);
            if let Some(trace) = trace {
                trace.negate();
            }
        }
        Ok(Some(parts))
    }
}
