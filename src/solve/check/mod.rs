//! The [check](crate::check) of roots, which puts them into the equations as they were typed.
//!
//! | Roots | Check | Module |
//! |---|---|---|
//! | as decimals | the equations may vanish on the balls that the digits stand for | [`decimals`], with [`discs`] |
//! | exact, or in a finite field | the equations vanish, and what is excluded does not | [`residues`] |
//! | as components | the equations lie in the ideal, and what is excluded does not | [`ideals`] |

pub(super) mod decimals;
pub(super) mod discs;
pub(super) mod ideals;
pub(super) mod residues;
#[cfg(test)]
mod tests;
