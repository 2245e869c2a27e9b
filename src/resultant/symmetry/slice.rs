//! The terms of one degree in one variable, while the recurrence still reads them.

use super::packed::{Monomial, Segment, Term};

/// Terms in descending order. They stay in the runs in which the threads found them, which spares a copy.
pub(super) struct Slice {
    /// None is empty.
    runs: Vec<Run>,
}

pub(super) struct Run {
    terms: Vec<Term>,
    largest_coefficient: u128,
    /// That of the last term, where a search finds it without reading the terms.
    lowest: Monomial,
}

impl Run {
    /// `None` if there are no terms.
    pub(super) fn new(terms: Vec<Term>) -> Option<Self> {
        let lowest = terms.last()?.monomial;
        let largest_coefficient = terms.iter().map(|term| term.coefficient.unsigned_abs()).max()?;
        Some(Self { terms, largest_coefficient, lowest })
    }
}

impl Slice {
    pub(super) fn new(runs: Vec<Run>) -> Self {
        Self { runs }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.runs.is_empty()
    }

    pub(super) fn term_count(&self) -> usize {
        self.runs.iter().map(|run| run.terms.len()).sum()
    }

    /// In absolute value.
    pub(super) fn largest_coefficient(&self) -> u128 {
        self.runs.iter().map(|run| run.largest_coefficient).max().unwrap_or(0)
    }

    /// The monomial of one term in every so many.
    pub(super) fn samples(&self, spacing: usize) -> Vec<Monomial> {
        self.runs.iter().flat_map(|run| &run.terms).step_by(spacing).map(|term| term.monomial).collect()
    }

    /// The terms in a segment, run by run.
    pub(super) fn within(&self, segment: Segment) -> impl Iterator<Item = &[Term]> {
        let first = self.runs.partition_point(|run| run.lowest >= segment.end);
        let last = self.runs.partition_point(|run| run.lowest >= segment.start);
        self.runs.iter().take(last + 1).skip(first).map(move |Run { terms, .. }| {
            let start = terms.partition_point(|term| term.monomial >= segment.end);
            let end = terms.partition_point(|term| term.monomial >= segment.start);
            &terms[start..end]
        })
    }
}
