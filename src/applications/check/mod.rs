//! The check that an answer passes before it is given.
//!
//! It takes the answer and the equations as they were typed, and nothing of the way between them. So it also shows
//! faults that a second computation would repeat. A right answer passes; one that fails becomes
//! [`Error::FailedCheck`](crate::Error::FailedCheck).
//!
//! | Answer | Check | Module |
//! |---|---|---|
//! | roots as decimals | the equations may vanish on the balls that the digits stand for | [`decimals`] |
//! | exact roots, and roots in a finite field | the equations vanish, and what is excluded does not | [`residues`] |
//! | an eliminant, an ideal or a discriminant | it vanishes at the parameters of a random root | [`planted`] |

pub(super) mod decimals;
mod discs;
mod fields;
pub(super) mod planted;
pub(super) mod residues;
mod values;

#[cfg(test)]
mod tests;
