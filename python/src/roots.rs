//! Roots: as decimals, in a finite field, and in classes of conjugates.

use pyo3::prelude::*;
use rescomplex::{Answer, Decimal, Equations, ExactSolutions, Method, Note, Options, RootClass};

use crate::failure::Failure;
use crate::request::{Input, Noted, Request, Written, sentences};
use crate::values::Value;

/// The real and imaginary parts of the coordinates, whether it is real, its multiplicity, and with a tolerance its
/// residual. An element of a finite field has no imaginary part, and a root on a curve no multiplicity.
type Root = (Vec<Vec<String>>, bool, Option<u64>, Option<f64>);

/// The names of the coordinates, the roots, and whether they are known to be all.
type Roots = (Vec<String>, Vec<Root>, bool);

/// What is asked of complex roots.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Wishes {
    digits: u32,
    method: String,
    tolerance: Option<f64>,
    degrees: bool,
    real: bool,
}

impl Wishes {
    fn method(&self) -> Result<Method, Failure> {
        match self.method.as_str() {
            "auto" => Ok(Method::Auto),
            "algebraic" => Ok(Method::Algebraic),
            "homotopy" => Ok(Method::Homotopy),
            other => Err(Failure::invalid(format!(
                "`method` is \"auto\", \"algebraic\" or \"homotopy\", found {other:?}"
            ))),
        }
    }
}

#[pyfunction]
pub fn solve(py: Python<'_>, request: Request, wishes: Wishes, all: bool) -> PyResult<Noted<Written<Roots>>> {
    request.run(py, move |input, options| {
        let equations = input.equations()?;
        check_real(&equations, wishes.real)?;
        let is_numerical = wishes.method()? == Method::Homotopy || wishes.tolerance.is_some();
        if is_numerical && equations.modulus().or(equations.ring_modulus()).is_some() {
            return Err(Failure::invalid("a tolerance or the homotopy cannot be used with a modulus".into()));
        }
        let (roots, notes) = match equations.modulus() {
            Some(_) => modular(input, &equations, all, options)?,
            None if equations.ring_modulus().is_some() => residues(input, &equations, options)?,
            None if all => {
                return Err(Failure::invalid(
                    "`all` lists the points of a finite field, so it needs a modulus".into(),
                ));
            }
            None => complex(input, &equations, &wishes, options)?,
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

type Found = Result<(Written<Roots>, Vec<Note>), Failure>;

fn complex(input: &Input, equations: &Equations, wishes: &Wishes, options: &Options) -> Found {
    let Wishes { digits, tolerance, degrees, real, .. } = *wishes;
    let mut found = match tolerance {
        Some(tolerance) => rescomplex::solve_within(equations, tolerance, wishes.method()?, digits, options)?,
        None => rescomplex::solve_by(equations, wishes.method()?, digits, options)?,
    };
    let mut notes = Vec::from_iter(found.note());
    notes.extend(found.dimension.note());
    notes.extend(found.notes_on_missing_roots());
    notes.extend(found.notes_on_conditions());
    found.roots.retain(|root| root.is_real || !real);
    found.shows_degrees = degrees;
    notes.extend(found.note_on_digits());

    let root = |root: &rescomplex::Root| {
        let shown = root.in_degrees.as_ref().filter(|_| degrees).unwrap_or(&root.point);
        let point = shown.iter().map(|parts| parts.iter().map(ToString::to_string).collect());
        (point.collect(), root.is_real, Some(root.multiplicity), root.residual.as_ref().map(Decimal::to_f64))
    };
    let roots = input.written(found, |found| {
        (found.variables, found.roots.iter().map(root).collect(), found.is_complete)
    })?;
    Ok((roots, notes))
}

fn residues(input: &Input, equations: &Equations, options: &Options) -> Found {
    let found = rescomplex::solve_residues(equations, options)?;
    let notes = found.notes();
    let roots = input.written(found, |found| {
        let points = found.roots.iter().map(|root| root.iter().map(|own| vec![own.to_string()]).collect());
        (found.variables, points.map(|point| (point, false, None, None)).collect(), found.is_complete)
    })?;
    Ok((roots, notes))
}

fn modular(input: &Input, equations: &Equations, all: bool, options: &Options) -> Found {
    let solve = if all { rescomplex::solve_modular_all } else { rescomplex::solve_modular };
    let found = solve(equations, options)?;
    let unlisted = (found.positive_dimensional && !all).then_some(Note::PositiveDimensional);
    let dimension = found.dimension.note().filter(|_| !all);
    let notes = unlisted.into_iter().chain(dimension).chain(found.note()).collect();
    let roots = input.written(found, |found| {
        let root = |root: &rescomplex::ModularRoot| {
            (
                root.point.iter().map(|element| vec![found.element(element)]).collect(),
                false,
                root.multiplicity,
                None,
            )
        };
        (found.variables.clone(), found.roots.iter().map(root).collect(), true)
    })?;
    Ok((roots, notes))
}

/// The minimal polynomial, the denominator, the numerators, the multiplicity and the number of real roots.
type Class = (Value, Value, Vec<Value>, u64, Option<u64>);

/// The names of the coordinates and of the generator, whether there is a modulus, and the classes.
pub type Classes = (Vec<String>, String, bool, Vec<Class>);

#[pyfunction]
pub fn solve_exact(py: Python<'_>, request: Request, real: bool) -> PyResult<Noted<Written<Classes>>> {
    request.run(py, move |input, options| {
        let equations = input.equations()?;
        check_real(&equations, real)?;
        let mut found = rescomplex::solve_exact(&equations, options)?;
        if real && !found.parameters.is_empty() {
            return Err(Failure::invalid(
                "`real` cannot be used with parameters, since it depends on their values".into(),
            ));
        }
        let notes = equations.notes_on(Answer::ExactRoots(&found));
        let notes =
            sentences(equations.notes_for_solving().iter().chain(&notes).chain(&found.dimension.note()));
        found.classes.retain(|class| class.real_count != Some(0) || !real);
        Ok((input.written(found, |found| classes(found, &equations))?, notes))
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
