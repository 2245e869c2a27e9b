//! Exact roots, eliminants, discriminants and sparse (toric) resultants of polynomial systems.
//!
//! The library answers three questions, and `examples/` has a program for each:
//!
//! - *Where are the solutions?* [`solve()`] gives every isolated root, with proved digits, and [`solve_components`]
//!   the curves and surfaces too.
//! - *For which parameters is there one, or what is the equation of this shape?* [`eliminate()`] and [`implicitize`]
//!   give that equation, with no extraneous factor.
//! - *What is the resultant or the discriminant?* [`resultant()`] and [`discriminant()`] give it with its multiplicity
//!   and a fixed sign, for any supports.
//!
//! Three engines do the work. One takes the determinant of the *resultant complex* of n + 1 polynomials in n unknowns
//! (Groh, "Resultant complexes of toric systems"). Another computes in the *quotient algebra* of any equations. The third
//! follows the paths of a *homotopy* to thousands of roots, which are then proved.
//!
//! ```
//! use rescomplex::{Equations, Options, System, resultant, solve};
//! let options = Options::default();
//!
//! let circle_and_line: Equations = "x^2 + y^2 = 25, y = x + 1".parse()?;
//! let found = solve(&circle_and_line, 10, &options)?;
//! let [real_part, _] = &found.roots[0].point[0];
//! assert_eq!(real_part.to_string(), "-4");
//!
//! let whitney_umbrella: System = "
//!     eliminate: s, t
//!     x = s*t
//!     y = s
//!     z = t^2
//! ".parse()?;
//! assert_eq!(resultant(&whitney_umbrella, &options)?.to_string(), "-x^2 + y^2*z");
//! # Ok::<(), rescomplex::Error>(())
//! ```
//!
//! | To get | Use |
//! |---|---|
//! | a polynomial | [`Polynomial::with_terms`], [`Polynomial::named`], [`Polynomial::plus`] and its kin |
//! | any equations | [`Equations::parse`], [`Equations::new`], [`Equations::parametrisation`] |
//! | a system for a resultant | [`System::parse`], [`System::with_polynomials`], [`System::generic`], [`System::with_numbers`] |
//! | its resultant | [`resultant()`], [`factored_resultant`] |
//! | values at many points | [`Evaluator`], and [`Table`] to read them |
//! | the complex, degrees and multiplicity | [`ResultantComplex`], [`MixedSubdivision`] |
//! | other formulas and their matrices | [`Formula`], [`Working`], [`WeymanComplex`], [`ToricResidue`], [`initial_form`], [`product_formula`] |
//! | an eliminant | [`eliminate()`], [`implicitize`], [`discriminant()`] |
//! | roots | [`solve()`], [`solve_exact`], [`solve_modular`] |
//! | roots by a chosen method, or of rounded data | [`solve_by`], [`solve_within`] |
//! | families, formulas and cases | [`solve_components`], [`solve_formulas`], [`solve_cases`] |
//! | how many roots are real, and where | [`regions()`], [`RootCounter`] |
//! | Landau singularities, or the principal A-determinant | [`principal_discriminant`] |
//! | roots in floating point, for many data | [`TemplateSolver`], [`FloatSolver`] |
//! | the remarks on an answer | [`Equations::notes_on`], [`System::notes_on`] |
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
mod split;

mod homotopy;

mod decompose;
mod resultant;

mod formulas;

mod check;

mod eliminate;

mod discriminant;

mod solve;

mod regions;

mod notes;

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
    PrincipalDiscriminant, PrincipalFactor, dense_discriminant, discriminant, principal_discriminant,
    streamed_dense_discriminant, streamed_discriminant,
};
pub use eliminate::{
    Elimination, EliminationIdeal, eliminate, elimination_ideal, implicit_ideal, implicitize,
};
pub use error::{Advice, Error, Limit, Place, Result};
pub use formulas::{
    FactoredBlock, FactoredMinor, Formula, FormulaMatrix, InitialForm, MatrixRow, ToricResidue, Twist,
    WeymanComplex, WeymanMatrix, Working, initial_form, product_formula,
};
pub use geometry::{Facet, MixedCell, MixedSubdivision, mixed_volume};
pub use input::{Gaps, InputOptions, Row, Table, decode, parse_field_size, parse_modulus, read_points};
pub use notes::Answer;
pub use num_complex::Complex64;
pub use output::{
    Export, FloatTable, Format, LabelledMatrix, LabelledWeymanMatrix, Plot, Report, Summary, Window,
};
pub use regions::{Region, Regions, RootCounter, regions};
pub use resultant::{Evaluator, Streamed, Worker, factored_resultant, resultant};
pub use run::{
    Checkpoint, Deliver, Event, EventCallback, Kernel, Limits, Options, Progress, ProgressCallback, Workers,
};
pub use solve::{
    Case, Cases, Component, Components, Decimal, ExactSolutions, Expression, FloatRoot, FloatSolutions,
    FloatSolver, FormulaRoot, FormulaSolutions, Method, ModularRoot, ModularSolutions, ResidueSolutions,
    Root, RootClass, Solutions, SolvedForm, Tally, TemplateSolver, solve, solve_by, solve_cases,
    solve_components, solve_exact, solve_formulas, solve_modular, solve_modular_all, solve_residues,
    solve_within,
};
pub use system::{
    Dimension, Equations, ExtraPolytope, Family, Lift, Note, Shift, SquareFamily, Support, System,
};

/// For this project's benchmarks only: not part of the API, and free to change.
#[doc(hidden)]
pub mod throughput {
    pub use crate::linear::throughput::*;
}
