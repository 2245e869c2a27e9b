//! Roots in floating point, where one system is solved for many data.
//!
//! | Solver | Is built for | Takes |
//! |---|---|---|
//! | [`TemplateSolver`] | any equations with parameters | values of the parameters |
//! | [`FloatSolver`] | n supports in n unknowns | general coefficients |

mod candidates;
mod eigen;
mod family;
pub(super) mod newton;
mod paths;
mod rows;
mod solved;
mod solver;
mod supports;
mod template;

pub use rows::FloatSolutions;
pub use solver::TemplateSolver;
pub use supports::FloatSolver;

use num_complex::Complex64;

/// An approximate root.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FloatRoot {
    /// The coordinates.
    pub point: Vec<Complex64>,
    /// The largest value of a polynomial there, relative to the sum of the sizes of its terms.
    pub residual: f64,
}

impl FloatRoot {
    /// Whether no coordinate has an imaginary part.
    pub fn is_real(&self) -> bool {
        self.point.iter().all(|coordinate| coordinate.im == 0.0)
    }
}
