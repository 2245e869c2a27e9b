//! Exact sparse (toric) resultants.
//!
//! Given n + 1 Laurent polynomials in n unknowns, the resultant is the polynomial in their
//! coefficients that vanishes when they have a common root in the toric variety of their Newton
//! polytopes. This library computes it as the determinant of the *resultant complex* (Groh,
//! "Resultant complexes of toric systems"), with its multiplicity and a fixed sign, for any supports.
//!
//! ```
//! use rescomplex::{Options, ResultantComplex, System, resultant};
//!
//! let whitney_umbrella: System = "
//!     eliminate: s, t
//!     x = s*t
//!     y = s
//!     z = t^2
//! ".parse()?;
//! let options = Options::default();
//! assert_eq!(resultant(&whitney_umbrella, &options)?.to_string(), "-x^2 + y^2*z");
//! assert_eq!(ResultantComplex::of(&whitney_umbrella, &options)?.degrees(), [2, 2, 1]);
//! # Ok::<(), rescomplex::Error>(())
//! ```
//!
//! | To get | Use |
//! |---|---|
//! | a system | [`System::parse`], [`System::generic`], [`System::with_numbers`] |
//! | its resultant | [`resultant()`], [`factored_resultant`] |
//! | values at many points | [`Evaluator`] |
//! | the complex, degrees and multiplicity | [`ResultantComplex`], [`MixedSubdivision`] |
//! | other formulas and their matrices | [`Formula`], [`Working`], [`WeymanComplex`], [`ToricResidue`], [`initial_form`], [`product_formula`] |
//! | equations | [`eliminate()`], [`implicitize`], [`discriminant()`] |
//! | roots | [`solve()`], [`solve_exact`], [`solve_modular`] |
//! | roots in floating point, for many data | [`TemplateSolver`], [`FloatSolver`] |
//! | a picture of a curve or of roots | [`Plot`] |
//! | text, JSON or Macaulay2 code | [`Report`] |
//! | millions of terms, written in little memory | [`Streamed`] |
//! | a long job resumed, or shared between machines | [`Checkpoint`], [`Workers`] |
//!
//! The library neither prints nor exits, and bad input gives an [`Error`]. Limits, progress and
//! cancellation come in through [`Options`].

// Each module uses only those above it.
mod error;

mod run;

mod algebra;

mod system;

mod input;

mod geometry;

mod field;

mod linear;

mod modular;

mod complex;

mod groebner;

mod quotient;

mod resultant;

mod formulas;

mod check;

mod eliminate;

mod discriminant;

mod solve;

mod output;

// The command names the library as any other program would. Beside what is public, it uses only the hook for memory.
#[cfg(feature = "cli")]
extern crate self as rescomplex;

/// For the executable and the Python package only: not part of the API, and free to change.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod command;

pub use algebra::{Factorization, Fraction, Integer, Polynomial, Rational};
pub use complex::{BasisElement, Differential, Entry, Minor, ResultantComplex, Scaled};
pub use discriminant::{
    dense_discriminant, discriminant, streamed_dense_discriminant, streamed_discriminant,
};
pub use eliminate::{
    Elimination, EliminationIdeal, eliminate, elimination_ideal, implicit_ideal, implicitize,
};
pub use error::{Advice, Error, Limit, Place, Result};
pub use formulas::{
    FactoredBlock, FactoredMinor, Formula, FormulaMatrix, InitialForm, MatrixRow, ToricResidue, Twist,
    WeymanComplex, WeymanMatrix, Working, initial_form, product_formula,
};
pub use geometry::{Facet, MixedCell, MixedSubdivision};
pub use input::{InputOptions, Row, decode, parse_field_size, parse_modulus, read_points};
pub use num_complex::Complex64;
pub use output::{
    Export, FloatTable, Format, LabelledMatrix, LabelledWeymanMatrix, Plot, Report, Summary, Window,
};
pub use resultant::{Evaluator, Streamed, Worker, factored_resultant, resultant};
pub use run::{
    Checkpoint, Deliver, Event, EventCallback, Kernel, Limits, Options, Progress, ProgressCallback, Workers,
};
pub use solve::{
    Decimal, ExactSolutions, FloatRoot, FloatSolutions, FloatSolver, ModularRoot, ModularSolutions, Root,
    RootClass, Solutions, TemplateSolver, solve, solve_exact, solve_modular, solve_modular_all,
};
pub use system::{Equations, ExtraPolytope, Family, Lift, Note, Shift, Support, System};

/// For this project's benchmarks only: not part of the API, and free to change.
#[doc(hidden)]
pub mod throughput {
    pub use crate::linear::throughput::*;
}
