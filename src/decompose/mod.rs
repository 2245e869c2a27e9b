//! The irreducible components of a variety over the rationals or a prime field. Polynomials go in, and the prime ideals
//! of the components come out. `solve --components` and `--cases` ask for them.
//!
//! The variety is cut into *cells*: the roots of an ideal at which some polynomials do not vanish. The cell of the highest
//! dimension takes the first of these steps that applies.
//!
//! | Step | Module |
//! |---|---|
//! | it lies in a component that is known, or is too small to hold one: drop it | [`cells`] |
//! | a polynomial of its basis factors: take a cell for each factor | [`factorizing`] |
//! | choose free variables, and peel off the part that has roots over general values of them | [`fibres`], [`cells`] |
//! | a section of that part is irreducible: it is a component | [`irreducibility`] |
//! | otherwise the minimal polynomial of some element factors | [`minimal`] |
//!
//! All of it is done on [`exact`] ideals. Where equations are linear in some unknowns, [`pivots`] first leave far smaller
//! problems for that.

mod cells;
mod exact;
mod factorizing;
mod fibres;
mod irreducibility;
mod minimal;
mod pivots;

pub(crate) use cells::minimal_primes;
pub(crate) use exact::{ExactIdeal, Primes};
pub(crate) use fibres::Fibre;
pub(crate) use pivots::{Prime, minimal_primes_by_pivots};
