//! How large a set of solutions is.

use super::Note;

/// The dimension of the solutions over the algebraic closure, which is that of their largest component.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dimension {
    /// There is no solution.
    Empty,
    /// 0 for finitely many roots, 1 for a curve, and so on.
    Exactly(usize),
    /// A lower bound. With too few equations that is all that the roots need, so the search for more is brief. It is 0,
    /// and says nothing, only where the homotopy was asked for and could not count the roots.
    AtLeast(usize),
}

impl Dimension {
    pub(crate) const UNKNOWN: Self = Self::AtLeast(0);

    /// Whether there are infinitely many solutions.
    pub fn is_positive(self) -> bool {
        self.least().is_some_and(|least| least > 0)
    }

    /// A remark that states it, if it is positive.
    pub fn note(self) -> Option<Note> {
        self.is_positive().then_some(Note::Dimension(self))
    }

    /// `None` if there is no solution.
    pub(crate) fn least(self) -> Option<usize> {
        match self {
            Self::Empty => None,
            Self::Exactly(least) | Self::AtLeast(least) => Some(least),
        }
    }

    pub(crate) fn of_union(self, other: Self) -> Self {
        match (self, other) {
            (Self::Empty, only) | (only, Self::Empty) => only,
            _ => self.combined(other, usize::max),
        }
    }

    pub(crate) fn of_product(self, other: Self) -> Self {
        self.combined(other, |a, b| a + b)
    }

    fn combined(self, other: Self, combine: fn(usize, usize) -> usize) -> Self {
        match (self, other) {
            (Self::Empty, _) | (_, Self::Empty) => Self::Empty,
            (Self::Exactly(a), Self::Exactly(b)) => Self::Exactly(combine(a, b)),
            (Self::Exactly(a) | Self::AtLeast(a), Self::Exactly(b) | Self::AtLeast(b)) => {
                Self::AtLeast(combine(a, b))
            }
        }
    }
}
