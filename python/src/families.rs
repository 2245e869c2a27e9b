//! Components, formulas and cases. Formulas travel as text.

use pyo3::prelude::*;
use rescomplex::{Answer, Dimension, Polynomial, SolvedForm};

use crate::request::{Input, Noted, Request, Written, sentences};
use crate::roots::{Classes, classes};
use crate::values::Value;

fn values(polynomials: &[Polynomial], input: &Input) -> Vec<Value> {
    polynomials.iter().map(|own| Value::of(&own.clone().into(), input.wants_text)).collect()
}

/// Unknowns with their values, the equations of the others, and the free ones.
type Solved = (Vec<(String, String)>, Vec<Value>, Vec<String>);

fn solved(form: &SolvedForm, input: &Input) -> Solved {
    let formulas = form.values.iter().map(|(name, value)| (name.clone(), value.to_string())).collect();
    (formulas, values(&form.equations, input), form.free.clone())
}

/// The dimension, the degree, the generators, the solved form, and the line of the command.
type Component = (usize, u64, Vec<Value>, Solved, String);

#[pyfunction]
pub fn components(py: Python<'_>, request: Request) -> PyResult<Noted<Written<Vec<Component>>>> {
    request.run(py, move |input, options| {
        let equations = input.equations()?;
        let found = rescomplex::solve_components(&equations, options)?;
        let component = |own: &rescomplex::Component| {
            (
                own.dimension,
                own.degree,
                values(&own.equations, input),
                solved(&own.solved, input),
                own.to_string(),
            )
        };
        let notes =
            sentences(equations.notes_for_solving().iter().chain(&equations.notes_on(Answer::AllSolutions)));
        Ok((input.written(found, |found| found.components.iter().map(component).collect())?, notes))
    })
}

/// What vanishes and what does not, the dimension, the count, the solved form, and the line of the command.
type Case = (Vec<Value>, Vec<Value>, i64, Option<u64>, Option<Solved>, String);

#[pyfunction]
pub fn cases(py: Python<'_>, request: Request) -> PyResult<Noted<Written<Vec<Case>>>> {
    request.run(py, move |input, options| {
        let equations = input.equations()?;
        let found = rescomplex::solve_cases(&equations, options)?;
        let case = |own: &rescomplex::Case| {
            let dimension = if let Dimension::Exactly(own) = own.dimension { own as i64 } else { -1 };
            let form = own.solved.as_ref().map(|form| solved(form, input));
            (
                values(&own.zero, input),
                values(&own.nonzero, input),
                dimension,
                own.count,
                form,
                own.to_string(),
            )
        };
        let notes =
            sentences(equations.notes_for_solving().iter().chain(&equations.notes_on(Answer::AllSolutions)));
        Ok((input.written(found, |found| found.cases.iter().map(case).collect())?, notes))
    })
}

/// The points with their multiplicities, what must not vanish, and the roots without formulas.
type Formulas = (Vec<(Vec<String>, u64)>, Vec<Value>, Classes);

#[pyfunction]
pub fn formulas(py: Python<'_>, request: Request) -> PyResult<Noted<Written<Formulas>>> {
    request.run(py, move |input, options| {
        let equations = input.equations()?;
        let found = rescomplex::solve_formulas(&equations, options)?;
        // A warning on every call with parameters would say nothing.
        let mut notes = equations.notes_on(Answer::Formulas(&found));
        notes.retain(|note| *note != rescomplex::Note::GeneralValues);
        let answer = input.written(found, |found| {
            let roots = found
                .roots
                .iter()
                .map(|root| (root.point.iter().map(ToString::to_string).collect(), root.multiplicity));
            (roots.collect(), values(&found.nonzero, input), classes(found.others, &equations))
        })?;
        Ok((answer, sentences(equations.notes_for_solving().iter().chain(&notes))))
    })
}
