//! The order of elimination.
//!
//! Read each column of a differential as a linear relation among the monomials that index its
//! rows. Monomials are taken level by level, and a relation belongs to the last level that it
//! touches. The relations of a level express some of its monomials by earlier ones, and the others
//! stay *free*. In the end only a dense matrix on the free monomials is left, so a good schedule
//! leaves few.

use std::collections::VecDeque;

use itertools::Itertools;

use crate::complex::{BasisElement, SignedCoefficient};
use crate::system::Family;

/// A differential, without the rows that the minor before used as columns and without the
/// coefficients that are known to be zero.
pub(super) struct Relations {
    /// The rows that are left.
    pub(super) monomials: Vec<u32>,
    pub(super) row_count: usize,
    is_left: Vec<bool>,
    starts: Vec<usize>,
    terms: Vec<Term>,
}

/// An entry of a relation.
#[derive(Clone, Copy, Debug)]
pub(super) struct Term {
    pub(super) monomial: u32,
    pub(super) signed: SignedCoefficient,
}

impl Relations {
    /// No relations yet, and room for `capacity` terms.
    pub(super) fn new(row_count: usize, used: &[usize], capacity: usize) -> Self {
        let mut is_left = vec![true; row_count];
        for &row in used.iter() {
            is_left[row] = false;
        }
        let monomials = is_left.iter().positions(|&left| left).map(|row| row as u32).collect();
        Self { monomials, row_count, is_left, starts: vec![0], terms: Vec::with_capacity(capacity) }
    }

    #[inline]
    pub(super) fn push(&mut self, monomial: u32, signed: SignedCoefficient, present: &[bool]) {
        if self.is_left[monomial as usize] && present[signed.coefficient()] {
            self.terms.push(Term { monomial, signed });
        }
    }

    pub(super) fn end_relation(&mut self) {
        self.starts.push(self.terms.len());
    }

    pub(super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn terms(&self, relation: usize) -> &[Term] {
        &self.terms[self.starts[relation]..self.starts[relation + 1]]
    }
}

/// A rule that gives each monomial its level.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Schedule {
    /// One monomial a level: one that some relation determines on its own, whenever there is one.
    /// This suits polynomials with few terms.
    Greedy,
    /// By degree for these weights of the unknowns. The levels are the complexes of the forms at
    /// infinity, as in Poisson's formula. This suits dense polynomials.
    Graded(Vec<i64>),
}

/// The monomials of one level, and the relations that end there.
pub(super) struct Level {
    pub(super) monomials: Vec<u32>,
    pub(super) relations: Vec<usize>,
}

fn weight(weights: &[i64], exponent: &[i64]) -> i64 {
    weights.iter().zip(exponent).map(|(w, x)| w * x).sum()
}

/// The points of each support whose coefficients are present.
fn present_points<'a>(family: &'a Family, present: &[bool]) -> Vec<Vec<&'a [i64]>> {
    let mut flags = present.iter();
    family
        .supports()
        .iter()
        .map(|support| {
            support.points().iter().filter(|_| flags.next() == Some(&true)).map(Vec::as_slice).collect()
        })
        .collect()
}

impl Schedule {
    /// The schedules worth trying, the most promising first.
    pub(super) fn candidates(family: &Family, present: &[bool]) -> Vec<Self> {
        let n = family.dimension();
        let supports = present_points(family, present);
        // A grading is good if the top faces are large, so that a level's relations cover it.
        let top_terms = |weights: &Vec<i64>| {
            supports
                .iter()
                .map(|points| points.iter().max_set_by_key(|point| weight(weights, point)).len())
                .fold(1, usize::saturating_mul)
        };
        let axes = (0..n).map(|axis| (0..n).map(|i| i64::from(i == axis)).collect_vec());
        let directions = [vec![1; n]]
            .into_iter()
            .chain(axes)
            .flat_map(|weights| [weights.clone(), weights.iter().map(|w| -w).collect()]);
        let best = directions.min_by_key(|weights| std::cmp::Reverse(top_terms(weights))).unwrap_or_default();
        // From three terms on each top face, on average, grading won on dense and on box supports.
        if top_terms(&best) >= 3usize.saturating_pow(n as u32 + 1) {
            vec![Self::Graded(best), Self::Greedy]
        } else {
            vec![Self::Greedy, Self::Graded(best)]
        }
    }
}

impl Relations {
    pub(super) fn greedy_levels(&self) -> Vec<Level> {
        self.levels(greedy_order(self).into_iter().map(|monomial| vec![monomial]))
    }

    pub(super) fn graded_levels(
        &self,
        weights: &[i64],
        basis: &[BasisElement],
        family: &Family,
        present: &[bool],
    ) -> Vec<Level> {
        let tops = present_points(family, present)
            .iter()
            .map(|points| points.iter().map(|point| weight(weights, point)).max().unwrap_or(0))
            .collect_vec();
        let degree = |element: &BasisElement| {
            weight(weights, &element.exponent) + element.subset.iter().map(|&j| tops[j]).sum::<i64>()
        };
        let sorted = self
            .monomials
            .iter()
            .map(|&monomial| (degree(&basis[monomial as usize]), monomial))
            .sorted_unstable()
            .collect_vec();
        self.levels(
            sorted
                .chunk_by(|a, b| a.0 == b.0)
                .map(|run| run.iter().rev().map(|(_, monomial)| *monomial).collect()),
        )
    }

    fn levels(&self, groups: impl Iterator<Item = Vec<u32>>) -> Vec<Level> {
        let mut levels = groups.map(|monomials| Level { monomials, relations: Vec::new() }).collect_vec();
        let mut level_of = vec![0u32; self.row_count];
        for (index, level) in (0..).zip(&levels) {
            for &monomial in level.monomials.iter() {
                level_of[monomial as usize] = index;
            }
        }
        for relation in 0..self.len() {
            if let Some(last) = self.terms(relation).iter().map(|term| level_of[term.monomial as usize]).max()
            {
                levels[last as usize].relations.push(relation);
            }
        }
        levels
    }
}

/// A relation with the fewest open monomials counts so many times as much as one with one more. Any weight above
/// 1 gives a right order.
const WEIGHT_OF_THE_CLOSEST: u32 = 4;

/// Orders the monomials greedily. When no relation has a single open monomial, the one that is
/// freed is the one that occurs most in the relations closest to that state.
fn greedy_order(relations: &Relations) -> Vec<u32> {
    let mut state = GreedyOrder::new(relations);
    while state.order.len() < relations.monomials.len() {
        let next = state.determined().unwrap_or_else(|| state.best_to_free());
        state.take(next);
    }
    state.order
}

/// A monomial is *open* until it has its place in the order.
struct GreedyOrder<'a> {
    relations: &'a Relations,
    order: Vec<u32>,
    is_taken: Vec<bool>,
    /// For each monomial, the relations that it occurs in.
    occurrences: Vec<Vec<u32>>,
    /// For each relation, the number of its open monomials.
    open: Vec<u32>,
    /// The relations that have come down to one.
    ready: VecDeque<usize>,
}

impl<'a> GreedyOrder<'a> {
    fn new(relations: &'a Relations) -> Self {
        let mut occurrences = vec![Vec::new(); relations.row_count];
        for relation in 0..relations.len() {
            for term in relations.terms(relation) {
                occurrences[term.monomial as usize].push(relation as u32);
            }
        }
        let open = (0..relations.len()).map(|relation| relations.terms(relation).len() as u32).collect_vec();
        let ready = open.iter().positions(|&count| count == 1).collect();
        Self {
            relations,
            order: Vec::new(),
            is_taken: vec![false; relations.row_count],
            occurrences,
            open,
            ready,
        }
    }

    fn open_monomials(&self, relation: usize) -> impl Iterator<Item = u32> {
        let monomials = self.relations.terms(relation).iter().map(|term| term.monomial);
        monomials.filter(|&monomial| !self.is_taken[monomial as usize])
    }

    /// The only open monomial of some relation.
    fn determined(&mut self) -> Option<u32> {
        while let Some(relation) = self.ready.pop_front() {
            if let Some(monomial) = self.open_monomials(relation).next() {
                return Some(monomial);
            }
        }
        None
    }

    fn best_to_free(&self) -> u32 {
        let fewest = self.open.iter().copied().filter(|&count| count > 0).min().unwrap_or(0);
        let mut scores = vec![0u32; self.relations.row_count];
        for relation in self.open.iter().positions(|&count| count > 0 && count <= fewest + 1) {
            let weight = if self.open[relation] == fewest { WEIGHT_OF_THE_CLOSEST } else { 1 };
            for monomial in self.open_monomials(relation) {
                scores[monomial as usize] += weight;
            }
        }
        let open =
            self.relations.monomials.iter().copied().filter(|&monomial| !self.is_taken[monomial as usize]);
        open.max_by_key(|&monomial| scores[monomial as usize]).expect("a monomial is left")
    }

    fn take(&mut self, monomial: u32) {
        self.order.push(monomial);
        self.is_taken[monomial as usize] = true;
        for &relation in &self.occurrences[monomial as usize] {
            self.open[relation as usize] -= 1;
            if self.open[relation as usize] == 1 {
                self.ready.push_back(relation as usize);
            }
        }
    }
}
