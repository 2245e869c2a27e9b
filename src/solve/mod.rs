//! The roots of any number of equations: as decimals, exactly, or in a prime field.

mod check;
mod class;
mod complex;
mod decimal;
mod exact;
mod floating;
mod isolated;
mod modular;
mod over_numbers;
mod parameters;
mod principal;
mod radicals;
mod roots;

pub use class::RootClass;
pub use complex::{Root, Solutions, solve};
pub use decimal::Decimal;
pub use exact::{ExactSolutions, solve_exact};
pub use floating::{FloatRoot, FloatSolutions, FloatSolver, TemplateSolver};
pub use modular::{ModularRoot, ModularSolutions, solve_modular, solve_modular_all};

use std::ops::Range;

use itertools::Itertools;

use crate::algebra::{Integer, Numbers, natural_order};
use crate::error::{Advice, Error, Result};
use crate::groebner::Ideal;
use crate::system::Equations;

/// Equations as an ideal. Each polynomial g that must not vanish brings a variable u and the equation
/// u·g = 1. These variables come first, and then the unknowns.
struct Problem {
    ideal: Ideal<Integer>,
    coordinates: Range<usize>,
    names: Vec<String>,
}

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

/// The indices of the symbols that are solved for, and of the others.
fn unknowns_and_parameters(equations: &Equations) -> (Vec<usize>, Vec<usize>) {
    let unknowns = own_unknowns(equations);
    let parameters = (0..equations.symbols().len()).filter(|symbol| !unknowns.contains(symbol)).collect();
    (unknowns, parameters)
}

fn names(equations: &Equations, symbols: &[usize]) -> Vec<String> {
    symbols.iter().map(|&index| equations.symbols()[index].clone()).collect()
}

impl Problem {
    /// There must be no other symbols.
    fn unknowns(equations: &Equations) -> Result<Vec<usize>> {
        let (unknowns, parameters) = unknowns_and_parameters(equations);
        if let Some(name) = names(equations, &parameters).first() {
            return Err(Error::invalid(format!(
                "`{name}` is a parameter, and only exact roots can have parameters"
            ))
            .advising(Advice::Exact));
        }
        Ok(unknowns)
    }

    fn new(equations: &Equations) -> Result<Self> {
        let unknowns = Self::unknowns(equations)?;
        let excluded = equations.excluded();
        let ideal = Ideal::of_roots(&equations.numerators(), &excluded, &unknowns);
        Ok(Self { coordinates: excluded.len()..ideal.variables, ideal, names: names(equations, &unknowns) })
    }
}
