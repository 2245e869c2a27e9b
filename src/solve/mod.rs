//! The roots of any number of equations: as decimals, exactly, or in a prime field.

mod approximation;
mod blocks;
mod cases;
mod check;
mod class;
mod complex;
mod components;
mod decimal;
mod deflation;
mod exact;
mod expression;
mod field_points;
mod floating;
mod formulas;
mod isolated;
mod modular;
mod over_numbers;
mod parameters;
mod principal;
mod radicals;
mod roots;
mod solved_form;
mod specialization;
mod splitting;
mod substitution;

pub use cases::{Case, Cases, solve_cases};
pub use class::RootClass;
pub use complex::{Root, Solutions, solve};
pub use components::{Component, Components, solve_components};
pub use decimal::Decimal;
pub use exact::{ExactSolutions, solve_exact};
pub use expression::Expression;
pub use floating::{FloatRoot, FloatSolutions, FloatSolver, TemplateSolver};
pub use formulas::{FormulaRoot, FormulaSolutions, solve_formulas};
pub use modular::{ModularRoot, ModularSolutions, solve_modular, solve_modular_all};
pub use solved_form::SolvedForm;

use itertools::Itertools;

use crate::algebra::{Numbers, natural_order};
use crate::error::{Advice, Error, Result};
use crate::split::Locus;
use crate::system::Equations;

/// The symbols that the user solves for: those that are declared, or else all in the natural order of their names.
fn own_unknowns(equations: &Equations) -> Vec<usize> {
    let name = |symbol: usize| match equations.angle_of(symbol) {
        Some(angle) => &angle.name,
        None => &equations.symbols()[symbol],
    };
    equations.unknowns.clone().unwrap_or_else(|| {
        let free = (0..equations.symbols().len()).filter(|symbol| !equations.dependent().contains(symbol));
        free.rev().sorted_by(|&a, &b| natural_order(name(a), name(b))).collect()
    })
}

/// The same roots by polynomials over the prime field alone. Numbers and radicals become the last unknowns, and take
/// all their values. Of an angle that is a parameter, the sine stays one.
fn with_relations(equations: &Equations) -> Result<Equations> {
    let mut unknowns = own_unknowns(equations);
    if unknowns.is_empty() {
        return Err(Error::invalid("there is no unknown to solve for"));
    }
    let mut plain = Equations {
        numbers: Numbers::default(),
        radicals: Vec::new(),
        angles: Vec::new(),
        ..equations.clone()
    };
    for angle in &equations.angles {
        plain.differences.push(angle.relation(&equations.ring).into());
        if !unknowns.contains(&angle.cosine) {
            unknowns.push(angle.cosine);
        }
    }
    for radical in &equations.radicals {
        plain.differences.push(radical.relation());
        unknowns.push(radical.variable);
    }
    for (index, minimal) in equations.numbers.relations(&equations.ring) {
        plain.differences.push(minimal.into());
        unknowns.push(index);
    }
    Ok(Equations { unknowns: Some(unknowns), ..plain })
}

/// The numbers that are no coordinates of exact answers: all but the generator of an extension of the rationals.
fn hidden_numbers(equations: &Equations) -> Numbers {
    let is_a_coordinate = equations.numbers.extension().is_some() && equations.modulus().is_none();
    if is_a_coordinate { Numbers::default() } else { equations.numbers.clone() }
}

/// The indices of the symbols that are solved for, and of the others.
fn unknowns_and_parameters(equations: &Equations) -> (Vec<usize>, Vec<usize>) {
    let unknowns = own_unknowns(equations);
    let parameters = (0..equations.symbols().len()).filter(|symbol| !unknowns.contains(symbol)).collect();
    (unknowns, parameters)
}

fn names(equations: &Equations, symbols: &[usize]) -> Vec<String> {
    symbols.iter().map(|&index| equations.symbols()[index].clone()).collect()
}

/// For equations over the prime field, whose symbols must all be unknowns.
fn locus_of(plain: &Equations) -> Result<Locus> {
    let (unknowns, parameters) = unknowns_and_parameters(plain);
    if let Some(name) = names(plain, &parameters).first() {
        let cause = format!("`{name}` is a parameter, and only exact roots can have parameters");
        return Err(Error::invalid(cause).advising(Advice::Exact));
    }
    Ok(Locus::of(plain, &unknowns))
}
