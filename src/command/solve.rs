//! The command `solve`, in its four forms.

use std::path::Path;

use rayon::prelude::*;
use rescomplex::{Equations, FloatTable, Note, TemplateSolver};

use super::arguments::Solve;
use super::evaluate::doubles;
use super::failure::Failure;
use super::job::Job;
use super::source::{Source, check_one_standard_input};

pub fn run(arguments: &Solve) -> Result<(), Failure> {
    if let Some(at) = &arguments.at {
        check_one_standard_input(arguments.common.file.as_deref(), at)?;
    }
    let job = Job::start(&arguments.common)?;
    let equations = job.affine_equations()?;
    job.note(equations.notes());
    if let Some(at) = &arguments.at {
        return floating(&job, &equations, at, arguments);
    }
    match equations.modulus() {
        Some(_) if arguments.real => Err(Failure::usage("--real cannot be used with a modulus")),
        None if arguments.all => {
            Err(Failure::usage("--all lists the points of a finite field, so it needs a modulus"))
        }
        _ if arguments.exact => exact(&job, &equations, arguments),
        Some(_) => modular(&job, &equations, arguments),
        None => complex(&job, &equations, arguments),
    }
}

fn note_no_root(job: &Job<'_>, arguments: &Solve) {
    job.note([if arguments.real { "there is no isolated real root" } else { "there is no isolated root" }]);
}

fn complex(job: &Job<'_>, equations: &Equations, arguments: &Solve) -> Result<(), Failure> {
    let mut solutions = rescomplex::solve(equations, arguments.digits, &job.options)?;
    solutions.roots.retain(|root| root.is_real || !arguments.real);
    job.note(solutions.note());
    if solutions.roots.is_empty() {
        note_no_root(job, arguments);
    }
    job.report(&solutions)
}

fn exact(job: &Job<'_>, equations: &Equations, arguments: &Solve) -> Result<(), Failure> {
    let mut solutions = rescomplex::solve_exact(equations, &job.options)?;
    if arguments.real && !solutions.parameters.is_empty() {
        return Err(Failure::usage(
            "--real cannot be used with parameters, since it depends on their values",
        ));
    }
    solutions.classes.retain(|class| class.real_count != Some(0) || !arguments.real);
    job.note(equations.conjugates_note());
    job.note(solutions.note());
    if solutions.classes.is_empty() {
        note_no_root(job, arguments);
    }
    job.report(&solutions)
}

fn modular(job: &Job<'_>, equations: &Equations, arguments: &Solve) -> Result<(), Failure> {
    let solve = if arguments.all { rescomplex::solve_modular_all } else { rescomplex::solve_modular };
    let solutions = solve(equations, &job.options)?;
    if solutions.positive_dimensional && !arguments.all {
        job.note([format!("{}, unless --all is given", Note::PositiveDimensional)]);
    }
    job.note(solutions.note());
    if solutions.roots.is_empty() && arguments.all {
        job.note(["there is no root in the field"]);
    } else if solutions.count == 0 && !arguments.all {
        note_no_root(job, arguments);
    }
    job.report(&solutions)
}

fn floating(job: &Job<'_>, equations: &Equations, at: &Path, arguments: &Solve) -> Result<(), Failure> {
    let table = Source::read(Some(at), &job.options.limits)?;
    let solver = TemplateSolver::new(equations, &job.options)?;
    let rows =
        rescomplex::read_points(&table.text, solver.parameters()).map_err(|error| table.blame(error))?;
    let points: Vec<Vec<f64>> = rows.into_par_iter().map(|row| doubles(&row.values)).collect();
    let mut found = solver.solve(&points)?;

    let failed = found.iter().filter(|row| !row.is_complete).count();
    if failed > 0 {
        job.note([format!(
            "{failed} of {} rows are marked as failed: their values are special or ill-conditioned, so roots may be missing",
            found.len()
        )]);
    }
    for row in &mut found {
        row.roots.retain(|root| root.is_real() || !arguments.real);
    }
    job.report(&FloatTable::new(solver.variables(), &found))
}
