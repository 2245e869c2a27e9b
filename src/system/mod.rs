//! Supports, families of supports, and polynomial systems on them.

mod adjoined;
mod dimension;
mod equations;
mod family;
mod note;
mod polynomials;

pub(crate) use adjoined::{Angle, Radical};
pub use dimension::Dimension;
pub use equations::Equations;
pub(crate) use family::Flaw;
pub use family::{ExtraPolytope, Family, Lift, Shift, Support};
pub use note::Note;
pub use polynomials::System;
pub(crate) use polynomials::{LaurentPolynomial, check_modulus, monomial_count, monomials_up_to};

/// `1 polynomial`, `2 polynomials`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
