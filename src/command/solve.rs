//! The command `solve`, in all its forms.

use std::path::Path;

use rayon::prelude::*;
use rescomplex::{Answer, Equations, FloatTable, Note, RootClass, TemplateSolver};

use super::arguments::{Method, Solve};
use super::evaluate::doubles;
use super::failure::Failure;
use super::job::{Job, check_no_code};
use super::points::Points;
use super::source::check_one_standard_input;

pub fn run(arguments: &Solve) -> Result<(), Failure> {
    if let Some(at) = &arguments.at {
        check_one_standard_input(arguments.common.file.as_deref(), at)?;
        check_no_code(&arguments.common, "--at")?;
    }
    let job = Job::start(&arguments.common)?;
    let equations = job.affine_equations()?;
    if let Some(at) = &arguments.at {
        job.note(equations.notes());
        return floating(&job, &equations, at, arguments);
    }
    job.note(equations.notes_for_solving());
    match equations.modulus().or(equations.ring_modulus()) {
        Some(_) if arguments.real => Err(Failure::usage("--real cannot be used with a modulus")),
        Some(_) if arguments.tolerance.is_some() => {
            Err(Failure::usage("--tolerance cannot be used with a modulus"))
        }
        Some(_) if arguments.method == Method::Homotopy => Err(Failure::usage(
            "--method homotopy follows complex paths, so it cannot be used with a modulus",
        )),
        None if arguments.all => {
            Err(Failure::usage("--all lists the points of a finite field, so it needs a modulus"))
        }
        _ if arguments.components => components(&job, &equations),
        _ if arguments.formulas => formulas(&job, &equations),
        _ if arguments.cases => cases(&job, &equations),
        _ if arguments.exact => exact(&job, &equations, arguments),
        Some(_) if equations.ring_modulus().is_some() => residues(&job, &equations),
        Some(_) => modular(&job, &equations, arguments),
        None => complex(&job, &equations, arguments),
    }
}

/// More names than this would bury the count.
const MOST_NAMED: usize = 12;

fn listed(names: &[String]) -> String {
    match names {
        [first, second, .., last] if names.len() > MOST_NAMED => {
            format!("{first}, {second}, …, {last} ({} names)", names.len())
        }
        _ => names.join(", "),
    }
}

/// How many roots, components or cases are given.
struct Count {
    kind: &'static str,
    roots: u64,
    /// How many of them are real, where that is news.
    real: Option<u64>,
}

impl Count {
    fn isolated(roots: u64, real: Option<u64>, arguments: &Solve) -> Self {
        match real {
            Some(real) if arguments.real => Self { kind: "isolated real root", roots: real, real: None },
            _ => Self { kind: "isolated root", roots, real },
        }
    }

    /// Says what was solved for, and what was found.
    fn note(&self, job: &Job<'_>, unknowns: &[String], parameters: &[String]) {
        let Self { kind, roots, real } = *self;
        let mut found = match roots {
            0 => format!("there is no {kind}"),
            1 => format!("1 {kind}"),
            _ if kind.contains("root") => format!("{roots} {}", kind.replace("root", "roots")),
            _ => format!("{roots} {kind}s"),
        };
        if let Some(real) = real.filter(|_| roots > 0) {
            found += &format!(", {real} real");
        }
        if !parameters.is_empty() {
            found += &format!(" for general values of {}", listed(parameters));
        }
        job.note([format!("solved for {}: {found}", listed(unknowns))]);
    }
}

fn complex(job: &Job<'_>, equations: &Equations, arguments: &Solve) -> Result<(), Failure> {
    let method = arguments.method.into();
    let mut solutions = match arguments.tolerance {
        Some(tolerance) => {
            rescomplex::solve_within(equations, tolerance, method, arguments.digits, &job.options)?
        }
        None => rescomplex::solve_by(equations, method, arguments.digits, &job.options)?,
    };
    job.note(solutions.note());
    job.note(solutions.dimension.note());
    job.note(solutions.notes_on_missing_roots());
    job.note(solutions.notes_on_conditions());
    solutions.roots.retain(|root| root.is_real || !arguments.real);
    job.note(solutions.note_on_digits());
    solutions.shows_degrees = arguments.degrees || (solutions.shows_degrees && !arguments.radians);
    let roots = solutions.roots.len() as u64;
    let count = match solutions.tally {
        _ if arguments.tolerance.is_some() => {
            Count { kind: "isolated root within the tolerance", roots, real: None }
        }
        Some(_) => Count { kind: "isolated root within the conditions", roots, real: None },
        None => Count::isolated(
            roots,
            Some(solutions.roots.iter().filter(|root| root.is_real).count() as u64),
            arguments,
        ),
    };
    let is_partial = !solutions.is_complete && arguments.tolerance.is_none();
    let count = if is_partial { Count { kind: "proved root", ..count } } else { count };
    count.note(job, &solutions.variables, &[]);
    job.report(&solutions)
}

fn residues(job: &Job<'_>, equations: &Equations) -> Result<(), Failure> {
    let solutions = rescomplex::solve_residues(equations, &job.options)?;
    job.note(solutions.notes());
    let kind = if solutions.is_complete { "root in the ring" } else { "known root in the ring" };
    Count { kind, roots: solutions.roots.len() as u64, real: None }.note(job, &solutions.variables, &[]);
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
    job.note(equations.notes_on(Answer::ExactRoots(&solutions)));
    job.note(solutions.dimension.note());
    let roots = solutions.classes.iter().map(RootClass::degree).sum();
    let real = solutions.classes.iter().map(|class| class.real_count).sum();
    Count::isolated(roots, real, arguments).note(job, &solutions.variables, &solutions.parameters);
    job.report(&solutions)
}

fn components(job: &Job<'_>, equations: &Equations) -> Result<(), Failure> {
    let found = rescomplex::solve_components(equations, &job.options)?;
    job.note(equations.notes_on(Answer::AllSolutions));
    let count = Count { kind: "component", roots: found.components.len() as u64, real: None };
    count.note(job, &found.variables, &found.parameters);
    job.report(&found)
}

fn formulas(job: &Job<'_>, equations: &Equations) -> Result<(), Failure> {
    let found = rescomplex::solve_formulas(equations, &job.options)?;
    job.note(equations.notes_on(Answer::Formulas(&found)));
    let roots = found.roots.len() as u64 + found.others.classes.iter().map(RootClass::degree).sum::<u64>();
    Count { kind: "isolated root", roots, real: None }.note(
        job,
        &found.others.variables,
        &found.others.parameters,
    );
    job.report(&found)
}

fn cases(job: &Job<'_>, equations: &Equations) -> Result<(), Failure> {
    let found = rescomplex::solve_cases(equations, &job.options)?;
    job.note(equations.notes_on(Answer::AllSolutions));
    Count { kind: "case", roots: found.cases.len() as u64, real: None }.note(job, &found.variables, &[]);
    job.report(&found)
}

fn modular(job: &Job<'_>, equations: &Equations, arguments: &Solve) -> Result<(), Failure> {
    let solve = if arguments.all { rescomplex::solve_modular_all } else { rescomplex::solve_modular };
    let solutions = solve(equations, &job.options)?;
    if solutions.positive_dimensional && !arguments.all {
        job.note([format!("{}, unless --all is given", Note::PositiveDimensional)]);
        job.note(solutions.dimension.note());
    }
    job.note(solutions.note());
    let kind = match (arguments.all, solutions.count) {
        (true, _) => "root in the field",
        (false, 0) => "isolated root",
        (false, _) => "isolated root in the field",
    };
    Count { kind, roots: solutions.roots.len() as u64, real: None }.note(job, &solutions.variables, &[]);
    job.report(&solutions)
}

fn floating(job: &Job<'_>, equations: &Equations, at: &Path, arguments: &Solve) -> Result<(), Failure> {
    let solver = TemplateSolver::new(equations, &job.options)?;
    let mut table = Points::read(job, at, &arguments.missing, solver.parameters())?.table;
    let points: Vec<Vec<f64>> = table.rows.par_drain(..).map(|row| doubles(&row.values)).collect();
    let mut found = solver.solve(&points)?;

    let count = Count { kind: "root", roots: solver.root_count() as u64, real: None };
    count.note(job, solver.variables(), solver.parameters());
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
    job.report(&FloatTable::new(solver.variables(), &found).with_missing(&table.missing))
}
