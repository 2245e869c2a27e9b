//! Eliminants, implicit equations and discriminants.

use pyo3::prelude::*;
use rescomplex::{Answer, Equations, Fraction, Note, Options};

use crate::request::{Noted, Request, Written, sentences};
use crate::values::Value;

/// The result of `find`, which may change the notes on the equations.
fn equation(
    py: Python<'_>,
    request: Request,
    factor: bool,
    find: impl FnOnce(&Equations, &Options, &mut Vec<Note>) -> rescomplex::Result<Fraction> + Send + 'static,
) -> PyResult<Noted<Written<Value>>> {
    request.run(py, move |input, options| {
        let equations = input.equations()?;
        let mut notes = equations.notes().to_vec();
        let found = find(&equations, options, &mut notes)?;
        let value = match factor {
            true => input.written(equations.factor(&found, options)?, |own| {
                Value::of_factors(&own, input.wants_text)
            })?,
            false => input.written(found, |own| Value::of(&own, input.wants_text))?,
        };
        Ok((value, sentences(&notes)))
    })
}

/// In a parametrisation the left sides are coordinates, whatever their names.
fn drop_note_on_labels(notes: &mut Vec<Note>) {
    notes.retain(|note| !matches!(note, Note::LooksLikeLabel(_)));
}

/// Notes become warnings, and dropping a factor is what the caller asked for.
fn without_dropped_factors(notes: Vec<Note>) -> impl Iterator<Item = Note> {
    notes.into_iter().filter(|note| !matches!(note, Note::DroppedFactor(_)))
}

#[pyfunction]
pub fn eliminate(py: Python<'_>, request: Request, factor: bool) -> PyResult<Noted<Written<Value>>> {
    equation(py, request, factor, |equations, options, notes| {
        let found = rescomplex::eliminate(equations, options)?;
        notes.extend(without_dropped_factors(equations.notes_on(Answer::Eliminant(&found))));
        Ok(found.equation.into())
    })
}

#[pyfunction]
pub fn implicitize(py: Python<'_>, request: Request, factor: bool) -> PyResult<Noted<Written<Value>>> {
    equation(py, request, factor, |equations, options, notes| {
        drop_note_on_labels(notes);
        let found = rescomplex::implicitize(equations, options)?;
        notes.extend(without_dropped_factors(equations.notes_on(Answer::ImplicitEquation(&found))));
        Ok(found.equation.into())
    })
}

#[pyfunction]
pub fn ideal(
    py: Python<'_>,
    request: Request,
    is_parametrisation: bool,
) -> PyResult<Noted<Written<Vec<Value>>>> {
    request.run(py, move |input, options| {
        let equations = input.equations()?;
        let mut notes = equations.notes().to_vec();
        notes.extend(equations.notes_on(Answer::Ideal));
        let ideal = if is_parametrisation {
            drop_note_on_labels(&mut notes);
            rescomplex::implicit_ideal(&equations, options)?
        } else {
            rescomplex::elimination_ideal(&equations, options)?
        };
        let values = input.written(ideal, |ideal| {
            ideal
                .basis
                .into_iter()
                .map(|polynomial| Value::of(&polynomial.into(), input.wants_text))
                .collect()
        })?;
        Ok((values, sentences(&notes)))
    })
}

#[pyfunction]
pub fn discriminant(
    py: Python<'_>,
    request: Request,
    dense: bool,
    factor: bool,
) -> PyResult<Noted<Written<Value>>> {
    let find = if dense { rescomplex::dense_discriminant } else { rescomplex::discriminant };
    equation(py, request, factor, move |equations, options, notes| {
        let discriminant = find(equations, options)?;
        notes.extend(equations.notes_on(Answer::Discriminant(&discriminant)));
        Ok(discriminant)
    })
}

/// Each factor with its exponent and its Euler characteristic; the general one; and whether the list is complete.
type Principal = (Vec<(Value, Option<u64>, u64)>, u64, bool);

#[pyfunction]
pub fn principal_discriminant(py: Python<'_>, request: Request) -> PyResult<Noted<Written<Principal>>> {
    request.run(py, move |input, options| {
        let equations = input.equations()?;
        let found = rescomplex::principal_discriminant(&equations, options)?;
        // Notes become warnings, and a complete list needs none.
        let mut notes = equations.notes().to_vec();
        if !found.is_complete {
            notes.extend(equations.notes_on(Answer::PrincipalDiscriminant(&found)));
        }
        let factor = |own: rescomplex::PrincipalFactor| {
            (Value::of(&own.polynomial.into(), input.wants_text), own.exponent, own.euler)
        };
        let answer = input.written(found, |found| {
            (found.factors.into_iter().map(factor).collect(), found.euler, found.is_complete)
        })?;
        Ok((answer, sentences(&notes)))
    })
}
