//! Things a user should know about a result that is nevertheless right.

use std::fmt;

use super::Shift;

/// A remark on the input, or on a choice that was made for it. It prints as a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Note {
    /// The polynomial with this index has no constant term.
    NoConstantTerm(usize),
    /// This unknown occurs in no polynomial.
    UnusedUnknown(String),
    /// This name was read as a parameter, but may be meant as a product of unknowns.
    LooksLikeProduct(String),
    /// This name was read as a parameter, but may be meant as the imaginary unit.
    LooksImaginary(String),
    /// The given lift is not tight, and was refined.
    LiftNotTight,
    /// The given shift puts a lattice point on a wall, and was moved to this one.
    ShiftMoved(Shift),
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoConstantTerm(index) => write!(
                f,
                "polynomial {} has no constant term, so roots with a zero coordinate are not seen; \
                 --dense gives the classical resultant, which sees them",
                index + 1
            ),
            Self::UnusedUnknown(name) => write!(f, "the unknown `{name}` occurs in no polynomial"),
            Self::LooksLikeProduct(name) => {
                write!(
                    f,
                    "`{name}` is read as one parameter; if it is a product or a power of unknowns, write it with `*` and `^`"
                )
            }
            Self::LooksImaginary(name) => {
                write!(f, "`{name}` is read as a parameter, not as the imaginary unit")
            }
            Self::LiftNotTight => write!(f, "the lift is not tight; it was refined lexicographically"),
            Self::ShiftMoved(shift) => {
                write!(
                    f,
                    "the shift puts a lattice point on a wall of the subdivision; it was moved to {shift}"
                )
            }
        }
    }
}
