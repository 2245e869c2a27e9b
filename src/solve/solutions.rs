//! The answer of [`solve`](super::solve()).

use super::Decimal;
use crate::system::{Dimension, Note};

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
    /// Whether there are also infinitely many other roots. It is always decided, and so never `None`.
    pub positive_dimensional: Option<bool>,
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
}

impl Solutions {
    /// A remark, unless these are known to be all the roots.
    pub fn note(&self) -> Option<Note> {
        match self.positive_dimensional {
            Some(false) => None,
            Some(true) => Some(Note::PositiveDimensional),
            None => Some(Note::PerhapsPositiveDimensional),
        }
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
