//! What lies behind a resultant: ranks, matrices and parts.

use pyo3::prelude::*;
use rescomplex::{Entry, Formula, Lift, Note, Options, ResultantComplex, System, WeymanComplex};

use crate::failure::Failure;
use crate::request::{Noted, Request, Written, sentences};
use crate::values::{Ratio, Value, ratio};

/// The size, and the row, the column and the value of each entry.
type Matrix = (usize, Vec<(usize, usize, Value)>);

/// Those on the input, and one if the resultant is 0.
fn notes_on(system: &System, options: &Options) -> rescomplex::Result<Vec<Note>> {
    Ok(system.notes().iter().cloned().chain(system.note_on_vanishing(options)?).collect())
}

#[pyfunction]
pub fn ranks(py: Python<'_>, request: Request, formula: &str) -> PyResult<Noted<Vec<usize>>> {
    let formula: Formula = formula.parse().map_err(Failure::from)?;
    request.run(py, move |input, options| {
        let system = input.system()?;
        // The differentials are never asked for, so their size does not matter.
        let mut options = options.clone();
        options.limits.matrix_size = u64::MAX;
        let ranks = match formula {
            Formula::Weyman => WeymanComplex::of(&system, &options)?.ranks(),
            _ => ResultantComplex::of(&system, &options)?.ranks(),
        };
        Ok((ranks, sentences(system.notes())))
    })
}

#[pyfunction]
pub fn weyman_matrix(py: Python<'_>, request: Request) -> PyResult<Noted<Matrix>> {
    request.run(py, move |input, options| {
        let system = input.system()?;
        let matrix = WeymanComplex::of(&system, options)?.matrix(&system, options)?;
        let entries = matrix
            .entries()
            .iter()
            .map(|(row, column, value)| (*row, *column, Value::of(value, input.wants_text)));
        Ok(((matrix.size(), entries.collect()), sentences(&notes_on(&system, options)?)))
    })
}

/// The matrix, the indices of its minor, the sign, and the monomial of each column.
type Quotient = (Matrix, Vec<usize>, i64, Vec<Vec<i64>>);

#[pyfunction]
pub fn formula_matrix(py: Python<'_>, request: Request, formula: &str) -> PyResult<Noted<Quotient>> {
    let formula: Formula = formula.parse().map_err(Failure::from)?;
    request.run(py, move |input, options| {
        let system = input.system()?;
        let matrix = formula.matrix(&system, options)?;
        let coefficients: Vec<_> = system.coefficients().iter().flatten().collect();
        let entry =
            |own: Entry| (own.row, own.column, Value::of(coefficients[own.coefficient], input.wants_text));
        let entries = matrix.entries().into_iter().map(entry).collect();
        let monomials = matrix.rows().iter().map(|row| row.point.clone()).collect();
        let notes = sentences(notes_on(&system, options)?.iter().chain(matrix.notes()));
        Ok((((matrix.size(), entries), matrix.minor(), matrix.sign(), monomials), notes))
    })
}

/// The order, the initial part, and the cells.
type Initial = (Ratio, Value, Vec<Vec<Vec<usize>>>);

/// The weights are the lift.
#[pyfunction]
pub fn initial_form(py: Python<'_>, request: Request) -> PyResult<Noted<Written<Initial>>> {
    request.run(py, move |input, options| {
        let system = input.system()?;
        let weights: &Lift =
            system.lift().ok_or_else(|| Failure::invalid("an initial form needs `weights`".into()))?;
        let answer = input.written(rescomplex::initial_form(&system, weights, options)?, |found| {
            (ratio(&found.order), Value::of_factors(&found.initial_part, input.wants_text), found.cells)
        })?;
        Ok((answer, sentences(&notes_on(&system, options)?)))
    })
}

#[pyfunction]
pub fn product_formula(py: Python<'_>, request: Request) -> PyResult<Noted<Written<Value>>> {
    request.run(py, move |input, options| {
        let system = input.system()?;
        let product = rescomplex::product_formula(&system, options)?;
        let answer = input.written(product, |own| Value::of_factors(&own, input.wants_text))?;
        Ok((answer, sentences(&notes_on(&system, options)?)))
    })
}
