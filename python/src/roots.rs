//! Roots: as decimals, in a finite field, and in classes of conjugates.

use pyo3::prelude::*;
use rescomplex::{Answer, Equations, ExactSolutions, Note, Options, RootClass};

use crate::failure::Failure;
use crate::request::{Noted, Request, sentences};
use crate::values::Value;

/// The real and imaginary parts of the coordinates, whether it is real, and its multiplicity. An element of a
/// finite field has no imaginary part, and a root on a curve no multiplicity.
type Root = (Vec<Vec<String>>, bool, Option<u64>);

/// The names of the coordinates, and the roots.
type Roots = (Vec<String>, Vec<Root>);

#[pyfunction]
pub fn solve(
    py: Python<'_>,
    request: Request,
    digits: u32,
    real: bool,
    all: bool,
    degrees: bool,
) -> PyResult<Noted<Roots>> {
    request.run(py, move |input, options| {
        let equations = input.equations()?;
        check_real(&equations, real)?;
        let (roots, notes) = match equations.modulus() {
            Some(_) => modular(&equations, all, options)?,
            None if equations.ring_modulus().is_some() => residues(&equations, options)?,
            None if all => {
                return Err(Failure::invalid(
                    "`all` lists the points of a finite field, so it needs a modulus".into(),
                ));
            }
            None => complex(&equations, digits, degrees, options)?,
        };
        Ok((roots, sentences(equations.notes_for_solving().iter().chain(&notes))))
    })
}

/// In decimal digits.
#[pyfunction]
pub fn mixed_volume(py: Python<'_>, request: Request, affine: bool) -> PyResult<Noted<String>> {
    request.run(py, move |input, options| {
        let given = input.square_family()?;
        let family = if affine { given.with_origins()? } else { given };
        Ok((rescomplex::mixed_volume(&family, options)?.to_string(), Vec::new()))
    })
}

fn check_real(equations: &Equations, real: bool) -> Result<(), Failure> {
    match equations.modulus().or(equations.ring_modulus()) {
        Some(_) if real => Err(Failure::invalid("`real` cannot be used with a modulus".into())),
        _ => Ok(()),
    }
}

fn complex(
    equations: &Equations,
    digits: u32,
    degrees: bool,
    options: &Options,
) -> rescomplex::Result<(Roots, Vec<Note>)> {
    let found = rescomplex::solve(equations, digits, options)?;
    let notes =
        found.note().into_iter().chain(found.dimension.note()).chain(found.notes_on_conditions()).collect();
    let roots = found.roots.iter().map(|root| {
        let shown = root.in_degrees.as_ref().filter(|_| degrees).unwrap_or(&root.point);
        let point = shown.iter().map(|parts| parts.iter().map(ToString::to_string).collect());
        (point.collect(), root.is_real, Some(root.multiplicity))
    });
    Ok(((found.variables, roots.collect()), notes))
}

fn residues(equations: &Equations, options: &Options) -> rescomplex::Result<(Roots, Vec<Note>)> {
    let found = rescomplex::solve_residues(equations, options)?;
    let roots =
        found.roots.iter().map(|root| (root.iter().map(|own| vec![own.to_string()]).collect(), false, None));
    Ok(((found.variables.clone(), roots.collect()), found.notes()))
}

fn modular(equations: &Equations, all: bool, options: &Options) -> rescomplex::Result<(Roots, Vec<Note>)> {
    let solve = if all { rescomplex::solve_modular_all } else { rescomplex::solve_modular };
    let found = solve(equations, options)?;
    let unlisted = (found.positive_dimensional && !all).then_some(Note::PositiveDimensional);
    let dimension = found.dimension.note().filter(|_| !all);
    let notes = unlisted.into_iter().chain(dimension).chain(found.note()).collect();
    let roots = found.roots.iter().map(|root| {
        (root.point.iter().map(|element| vec![found.element(element)]).collect(), false, root.multiplicity)
    });
    Ok(((found.variables.clone(), roots.collect()), notes))
}

/// The minimal polynomial, the denominator, the numerators, the multiplicity and the number of real roots.
type Class = (Value, Value, Vec<Value>, u64, Option<u64>);

/// The names of the coordinates and of the generator, whether there is a modulus, and the classes.
pub type Classes = (Vec<String>, String, bool, Vec<Class>);

#[pyfunction]
pub fn solve_exact(py: Python<'_>, request: Request, real: bool) -> PyResult<Noted<Classes>> {
    request.run(py, move |input, options| {
        let equations = input.equations()?;
        check_real(&equations, real)?;
        let found = rescomplex::solve_exact(&equations, options)?;
        if real && !found.parameters.is_empty() {
            return Err(Failure::invalid(
                "`real` cannot be used with parameters, since it depends on their values".into(),
            ));
        }
        let notes = equations.notes_on(Answer::ExactRoots(&found));
        let notes =
            sentences(equations.notes_for_solving().iter().chain(&notes).chain(&found.dimension.note()));
        Ok((classes(found, &equations), notes))
    })
}

pub fn classes(found: ExactSolutions, equations: &Equations) -> Classes {
    let class = |RootClass { minimal, denominator, numerators, multiplicity, real_count, .. }| {
        let value = |polynomial: rescomplex::Polynomial| Value::of(&polynomial.into(), false);
        (
            value(minimal),
            value(denominator),
            numerators.into_iter().map(value).collect(),
            multiplicity,
            real_count,
        )
    };
    let classes = found.classes.into_iter().map(class).collect();
    (found.variables, found.generator, equations.modulus().is_some(), classes)
}
