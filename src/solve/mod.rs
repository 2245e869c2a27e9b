//! The roots of any number of equations: as decimals, exactly, in a finite field, or modulo any number.

mod alike;
mod approximation;
mod blocks;
mod cases;
mod check;
mod class;
mod complex;
mod components;
mod conditions;
mod count;
mod decimal;
mod deflation;
mod exact;
mod expression;
mod field_points;
mod fitting;
mod floating;
mod formulas;
mod in_the_extension;
mod isolated;
mod method;
mod modular;
mod over_numbers;
mod parameters;
mod points;
mod principal;
mod radicals;
mod residues;
mod roots;
mod solutions;
mod solved_form;
mod specialization;
mod splitting;
mod substitution;
mod tolerance;

pub use cases::{Case, Cases, solve_cases};
pub use class::RootClass;
pub(crate) use complex::rounded_roots;
pub use complex::{solve, solve_by};
pub use components::{Component, Components, solve_components};
pub(crate) use count::distinct_root_count;
pub use decimal::Decimal;
pub use exact::{ExactSolutions, solve_exact};
pub use expression::Expression;
pub use floating::{FloatRoot, FloatSolutions, FloatSolver, TemplateSolver};
pub use formulas::{FormulaRoot, FormulaSolutions, solve_formulas};
pub use method::Method;
pub use modular::{ModularRoot, ModularSolutions, solve_modular, solve_modular_all};
pub use residues::{ResidueSolutions, solve_residues};
pub use solutions::{Root, Solutions, Tally};
pub use solved_form::SolvedForm;
pub use tolerance::solve_within;

use std::borrow::Cow;

use itertools::Itertools;

use crate::algebra::{Numbers, natural_order};
use crate::error::{Advice, Error, Result};
use crate::run::Options;
use crate::split::Locus;
use crate::system::Equations;

/// The symbols that the user solves for: those that are declared, or else all in the natural order of their names.
fn own_unknowns(equations: &Equations) -> Vec<usize> {
    equations.unknowns.clone().unwrap_or_else(|| {
        let dependent = equations.dependent();
        let free = (0..equations.symbols().len()).filter(|symbol| !dependent.contains(symbol));
        free.rev().sorted_by(|&a, &b| natural_order(equations.name_of(a), equations.name_of(b))).collect()
    })
}

/// The equations for an exact answer, which holds all complex roots. To it, π is a parameter.
fn for_exact_roots<'a>(equations: &'a Equations, options: &Options) -> Result<Cow<'a, Equations>> {
    let mut exact = equations.exact(&options.limits)?;
    if equations.domain.is_restricted() {
        return Err(Error::invalid(
            "with an absolute value or complex parts only the real roots count, and only plain `solve` picks those",
        ));
    }
    if equations.constants.iter().filter(|constant| constant.angle().is_none()).count() > 1 {
        return Err(Error::invalid("π is written in two ways; keep one of them"));
    }
    if !equations.constants.is_empty() {
        let unknowns = names(equations, &own_unknowns(equations));
        let own = exact.to_mut();
        own.unknowns = Some(unknowns.iter().filter_map(|name| own.ring.index_of(name)).collect());
        own.constants.clear();
    }
    Ok(exact)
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

/// For equations over the prime field, whose symbols must all be unknowns or constants.
fn locus_of(plain: &Equations) -> Result<Locus> {
    let (unknowns, mut parameters) = unknowns_and_parameters(plain);
    parameters.retain(|&symbol| plain.constant(&plain.symbols()[symbol]).is_none());
    if let Some(name) = names(plain, &parameters).first() {
        if plain.residues.is_some() || plain.domain.is_restricted() {
            return Err(Error::invalid(format!(
                "`{name}` is a parameter, and these roots need a value for it"
            )));
        }
        let cause = format!("`{name}` is a parameter, and only exact roots can have parameters");
        return Err(Error::invalid(cause).advising(Advice::Exact));
    }
    Ok(Locus::of(plain, &unknowns))
}
