//! The answer of [`solve`](super::solve()).

use itertools::Itertools;

use super::Decimal;
use crate::system::{Dimension, Equations, Note};

/// An isolated root.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Root {
    /// The real and the imaginary part of each coordinate. The error is below one unit of the last
    /// digit asked for, of the larger part.
    pub point: Vec<[Decimal; 2]>,
    /// The same with each angle in degrees; `None` if there is no angle.
    pub in_degrees: Option<Vec<[Decimal; 2]>>,
    /// Whether all coordinates are real, exactly.
    pub is_real: bool,
    /// The multiplicity.
    pub multiplicity: u64,
    /// With a [tolerance](crate::solve_within), the largest value of an equation relative to the sizes of its terms.
    pub residual: Option<Decimal>,
}

/// How many of some roots, which are in order, have the decimals of another.
pub(super) fn alike_count(roots: &[Root]) -> usize {
    let runs = roots.iter().map(|root| &root.point).dedup_with_count();
    runs.map(|(count, _)| count).filter(|&count| count > 1).sum()
}

/// How many isolated roots there are, whether they are asked for or not.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// With absolute values or complex unknowns, only those count that are real where they must be.
    pub roots: u64,
    /// Those of them that are real where they must be.
    pub real: u64,
}

/// The isolated roots of a system that are asked for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solutions {
    /// The names of the coordinates.
    pub variables: Vec<String>,
    /// The real roots first, and otherwise in lexicographic order.
    pub roots: Vec<Root>,
    /// Whether there are also infinitely many other roots. It is `None` only if the homotopy was asked for, and could not
    /// count the roots.
    pub positive_dimensional: Option<bool>,
    /// Whether the list is known to hold every isolated root that is asked for. It is, unless the homotopy or a
    /// tolerance was asked for.
    pub is_complete: bool,
    /// That of all complex solutions that are not on the boundary of a strict inequality.
    pub dimension: Dimension,
    /// `None` if all complex roots are asked for.
    pub tally: Option<Tally>,
    /// The variables that are angles.
    pub angles: Vec<String>,
    /// Whether the text shows those in degrees. It does at first if the input has a degree.
    pub shows_degrees: bool,
    /// The significant digits of each coordinate. Zeros at their end are not written.
    pub(crate) digits: u32,
    pub(super) missing: Vec<Note>,
    /// The fewest digits that tell all roots apart, if these do not, and if they could be found.
    pub(super) telling_digits: Option<u32>,
}

impl Solutions {
    /// A complete list, which is in order.
    pub(super) fn new(
        equations: &Equations,
        variables: Vec<String>,
        roots: Vec<Root>,
        dimension: Dimension,
        tally: Tally,
        digits: u32,
    ) -> Self {
        let is_an_angle = |name: &&String| equations.angles.iter().any(|angle| angle.name == **name);
        Self {
            roots,
            positive_dimensional: (dimension != Dimension::UNKNOWN).then_some(dimension.is_positive()),
            is_complete: true,
            dimension,
            tally: equations.domain.is_restricted().then_some(tally),
            angles: variables.iter().filter(is_an_angle).cloned().collect(),
            shows_degrees: equations.domain.has_degrees,
            variables,
            digits,
            missing: Vec::new(),
            telling_digits: None,
        }
    }

    /// A remark if there are also infinitely many other roots.
    pub fn note(&self) -> Option<Note> {
        (self.positive_dimensional == Some(true)).then_some(Note::PositiveDimensional)
    }

    /// The remarks on the isolated roots that are or may be missing.
    pub fn notes_on_missing_roots(&self) -> Vec<Note> {
        self.missing.clone()
    }

    /// A remark if different roots have the same decimals, with the digits that tell them apart.
    pub fn note_on_digits(&self) -> Option<Note> {
        let roots = alike_count(&self.roots) as u64;
        (roots > 0).then_some(Note::RootsLookAlike { roots, digits: self.telling_digits })
    }

    /// The remarks on what the conditions have left out.
    pub fn notes_on_conditions(&self) -> Vec<Note> {
        match self.tally {
            Some(Tally { roots, real }) => {
                let none_passes =
                    (self.roots.is_empty() && roots > 0).then_some(Note::NonePasses { roots, real });
                none_passes
                    .into_iter()
                    .chain(self.dimension.is_positive().then_some(Note::RealPointsOnCurves))
                    .collect()
            }
            None => Vec::new(),
        }
    }
}
