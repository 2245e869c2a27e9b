//! The determinant of a complex at many points.
//!
//! The Cayley formula holds for any choice of nonsingular minors, and Groh's choice fails at many
//! special coefficients. So the minors are chosen by elimination at one point ([`pivoting`]), in an
//! order that keeps the dense part small ([`schedule`]). What was done there is compiled into a
//! [`trace`] and replayed with one point, or one prime, in each vector lane. A lane that meets a
//! zero pivot is eliminated again on its own.

mod batch;
mod complex;
mod determinant;
mod euclid;
mod float;
mod pivoting;
mod program;
mod reals;
mod schedule;
mod substitution;
mod trace;

pub(crate) use batch::Engine;
pub(crate) use determinant::Determinant;
pub use float::Scaled;
pub(crate) use float::{Float, FloatProgram};
pub(crate) use program::StraightLineProgram;
pub(crate) use reals::{Homogeneity, RealProgram};
pub(crate) use substitution::Arithmetic;
