//! The commands whose result is an equation: `eliminate`, `implicitize` and `discriminant`.

use rescomplex::{Answer, Elimination, Equations, Fraction, Note};

use super::arguments::{Discriminant, Equation, Projection};
use super::failure::Failure;
use super::job::Job;

pub fn eliminate(Projection { all, factored }: &Projection) -> Result<(), Failure> {
    let job = Job::start(&factored.common)?;
    let equations = job.equations()?;
    if *all {
        job.note(equations.notes_on(Answer::Ideal));
        return job.report(&rescomplex::elimination_ideal(&equations, &job.options)?);
    }
    let found = rescomplex::eliminate(&equations, &job.options)?;
    job.note(equations.notes_on(Answer::Eliminant(&found)));
    report_hypersurface(&job, &equations, found, factored)
}

pub fn implicitize(Projection { all, factored }: &Projection) -> Result<(), Failure> {
    let job = Job::start(&factored.common)?;
    let equations = job.affine_equations()?;
    // Here the left sides are coordinates, whatever their names.
    job.note(equations.notes().iter().filter(|note| !matches!(note, Note::LooksLikeLabel(_))));
    if *all {
        job.note(equations.notes_on(Answer::Ideal));
        return job.report(&rescomplex::implicit_ideal(&equations, &job.options)?);
    }
    let found = rescomplex::implicitize(&equations, &job.options)?;
    job.note(equations.notes_on(Answer::ImplicitEquation(&found)));
    report_hypersurface(&job, &equations, found, factored)
}

pub fn discriminant(Discriminant { principal, factored: arguments }: &Discriminant) -> Result<(), Failure> {
    let job = Job::start(&arguments.common)?;
    let equations = job.equations()?;
    if *principal {
        let found = rescomplex::principal_discriminant(&equations, &job.options)?;
        job.note(equations.notes_on(Answer::PrincipalDiscriminant(&found)));
        return job.report(&found);
    }
    let is_dense = job.common.dense;
    if arguments.factor {
        let find = if is_dense { rescomplex::dense_discriminant } else { rescomplex::discriminant };
        let result = find(&equations, &job.options)?;
        job.note(equations.notes_on(Answer::Discriminant(&result)));
        return job.report(&equations.factor(&result, &job.options)?);
    }
    let find =
        if is_dense { rescomplex::streamed_dense_discriminant } else { rescomplex::streamed_discriminant };
    let result = find(&equations, &job.options)?;
    if let Some(whole) = result.whole() {
        job.note(equations.notes_on(Answer::Discriminant(whole)));
    }
    job.report(&result)
}

fn report_hypersurface(
    job: &Job<'_>,
    equations: &Equations,
    found: Elimination,
    arguments: &Equation,
) -> Result<(), Failure> {
    let equation = Fraction::from(found.equation);
    if arguments.factor {
        job.report(&equations.factor(&equation, &job.options)?)
    } else {
        job.report(&equation)
    }
}
