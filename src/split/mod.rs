//! The step before every engine: what a person would see in the equations and do by hand. Polynomials go in, and smaller
//! problems come out. `solve`, `eliminate` and the resultant put the answers together again.
//!
//! | If | Then | Module |
//! |---|---|---|
//! | an unknown occurs linearly, with a number as its coefficient | it is substituted away | [`substitution`] |
//! | all unknowns follow from one, as in a cipher | they are polynomials in that one | [`chain`] |
//! | some equations share no unknown with the others | the solutions are a product | [`blocks`] |
//! | some unknowns occur in too few equations | no root is isolated | [`matching`] |
//! | an equation is a product | the solutions are a union | [`products`] |
//! | all equations are binomials, or exponents have a common divisor | the exponents are reduced | [`binomials`] |

pub(crate) mod binomials;
mod blocks;
mod chain;
mod locus;
mod matching;
mod products;
mod substitution;

pub(crate) use blocks::independent_blocks;
pub(crate) use locus::Locus;
pub(crate) use products::Factors;
pub(crate) use substitution::{Definition, Substituted};
