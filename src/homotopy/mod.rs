//! Homotopy continuation, which is the third engine. As many equations as unknowns go in, and points in doubles come out
//! that lie close to their simple roots. Its work grows with the number of roots, and not with its square. `solve` proves
//! those points, and that none is missing.
//!
//! | Step | Modules |
//! |---|---|
//! | arithmetic with a path in each lane | [`numbers`] |
//! | following the paths of any homotopy | [`tracker`], with [`newton`] |
//! | from binomials to the equations | [`polyhedral`], in the [`coordinates`] that suit them |
//! | those paths as pieces, and again where they have failed | [`job`], [`search`], with [`twins`](mod@twins) |
//! | from random values of the parameters to given ones | [`parameters`] |

mod coordinates;
mod job;
mod newton;
mod numbers;
mod parameters;
mod polyhedral;
mod search;
mod tracker;
mod twins;

#[cfg(test)]
mod tests;

pub(crate) use coordinates::{collected, scales};
pub(crate) use job::PathWorker;
pub(crate) use parameters::{Parameter, ParameterHomotopy};
pub(crate) use search::{Round, Search};
pub(crate) use tracker::Care;
pub(crate) use twins::twins;
