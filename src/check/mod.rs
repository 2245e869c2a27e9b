//! The check that an answer passes before it is given.
//!
//! It takes the answer and the equations as they were typed, and nothing of the way between them. So it also shows
//! faults that a second computation would repeat. A right answer passes; one that fails becomes
//! [`Error::FailedCheck`](crate::Error::FailedCheck).
//!
//! An eliminant, an ideal or a discriminant must vanish at a [`planted`] point. The check of roots lies beside them, in
//! `solve`, and shares the choice of [`fields`].

mod fields;
mod planted;
mod values;

pub(crate) use fields::{Coefficients, Trial, Verdict};
pub(crate) use planted::{Claim, Variety};
pub(crate) use values::Checked;

#[cfg(test)]
mod tests;
