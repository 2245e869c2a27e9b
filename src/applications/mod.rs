//! What resultants are for: equations without extraneous factors, discriminants, and roots.

mod check;
mod discriminant;
mod eliminate;
mod floating;
mod plot;
mod solve;

pub use discriminant::{
    dense_discriminant, discriminant, streamed_dense_discriminant, streamed_discriminant,
};
pub use eliminate::{
    Elimination, EliminationIdeal, eliminate, elimination_ideal, implicit_ideal, implicitize,
};
pub use floating::{FloatRoot, FloatSolutions, FloatSolver, TemplateSolver};
pub(crate) use plot::{Mark, Panel};
pub use plot::{Plot, Window};
pub use solve::{
    Decimal, ExactSolutions, ModularRoot, ModularSolutions, Root, RootClass, Solutions, solve, solve_exact,
    solve_modular, solve_modular_all,
};

use crate::input::declared_unknowns;
