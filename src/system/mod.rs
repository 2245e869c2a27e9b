//! Supports, families of supports, and polynomial systems on them.

mod adjoined;
mod dimension;
mod display;
mod domain;
mod equations;
mod exactness;
mod family;
mod note;
mod polynomials;
mod square;

pub(crate) use adjoined::{Angle, Radical};
pub use dimension::Dimension;
pub(crate) use domain::{AngleBound, Boundary, Domain, Inequality, Reality, parts_of};
pub use equations::Equations;
pub(crate) use exactness::{INEQUALITY_NOT_TAKEN, check_algebraic, residues_not_taken};
pub(crate) use family::Flaw;
pub use family::{ExtraPolytope, Family, Lift, Shift, Support};
pub use note::Note;
pub use polynomials::System;
pub(crate) use polynomials::{
    LaurentPolynomial, check_modulus, check_size_of_modulus, monomial_count, monomials_up_to,
};
pub use square::SquareFamily;

/// `1 polynomial`, `2 polynomials`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
