//! From images modulo primes and at points to the answer itself. Nothing here knows what the images are of.
//!
//! | From | To | Modules |
//! |---|---|---|
//! | residues modulo many primes | fractions | [`reconstruction`] |
//! | values modulo primes that we may choose | a polynomial over the integers | [`interpolate`] |
//! | values in any field | rational functions | [`functions`] |
//! | trials that agree | the decision to believe an answer | [`belief`] |
//!
//! The values are asked for at [`points`], in [`pieces`] that a checkpoint can keep and a worker can take.

mod belief;
pub(crate) mod functions;
pub(crate) mod interpolate;
mod pieces;
mod points;
mod reconstruction;
mod walk;

pub(crate) use belief::{Evidence, RANDOM_BITS};
pub(crate) use pieces::{PointPiece, Primes};
pub(crate) use points::Points;
pub(crate) use reconstruction::{FEWEST_IN_A_ROUND, Fractions, GROWTH, ModularImage, Numbers, reconstruct};
