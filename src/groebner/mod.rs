//! Gröbner bases over a finite field. The generators of an [`ideal`] go in, and a basis comes out.
//!
//! | Step | Modules |
//! |---|---|
//! | a [`basis`], whose [`monomials`] are stored once | [`f4`], with [`pairs`], [`preprocessing`], [`macaulay`] in [`bands`], random [`combinations`], the [`hilbert`] function and a [`forecast`] |
//! | the dimension and the degree | [`leading`] |
//! | the same basis at another prime or point | [`trace`] |
//! | the standard monomials, and others in terms of them | [`staircase`], [`normal_forms`] |
//! | a basis over the rationals, and an elimination ideal | [`derivation`], [`elimination`] |

mod bands;
mod basis;
mod combinations;
pub(crate) mod derivation;
pub(crate) mod elimination;
mod f4;
mod forecast;
mod hilbert;
mod ideal;
mod leading;
mod macaulay;
mod monomials;
mod normal_forms;
mod pairs;
mod preprocessing;
mod staircase;
mod trace;

pub(crate) use basis::Basis;
pub(crate) use f4::Groebner;
pub(crate) use ideal::Ideal;
pub(crate) use leading::LeadingIdeal;
pub(crate) use monomials::{Monomial, Monomials, divides, graded_order};
pub(crate) use normal_forms::NormalForms;
pub(crate) use preprocessing::Preprocessing;
pub(crate) use staircase::{Descent, Staircase};
pub(crate) use trace::{F4Trace, Tracing};
