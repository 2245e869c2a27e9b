//! The command `resultant`, which also runs if none is named.

use itertools::Itertools;
use rescomplex::{Formula, Fraction, MixedSubdivision, Note, System, WeymanComplex, Working};

use super::arguments::{Format, Resultant};
use super::failure::Failure;
use super::job::{Job, check_no_code};

pub fn run(arguments: &Resultant) -> Result<(), Failure> {
    if arguments.ranks || arguments.working {
        check_no_code(&arguments.common, if arguments.ranks { "--ranks" } else { "--working" })?;
    }
    let job = Job::start(&arguments.common)?;
    let system = if arguments.working { job.system_with_its_remark()? } else { job.system()? };
    let outcome = if arguments.ranks {
        ranks(&job, &system, arguments.formula)
    } else if arguments.working {
        working(&job, &system, arguments.formula)
    } else {
        value(&job, &system, arguments)
    };
    // The process is about to end, so freeing a large system would only take time.
    std::mem::forget(system);
    outcome
}

fn ranks(job: &Job<'_>, system: &System, formula: Formula) -> Result<(), Failure> {
    let ranks = match formula {
        Formula::Weyman => WeymanComplex::of(system, &job.options)?.ranks(),
        _ => job.complex_without_matrices(system)?.ranks(),
    };
    job.write(|out| match job.common.format {
        Format::Json => writeln!(out, "[{}]", ranks.iter().join(",")),
        Format::M2 => writeln!(out, "{{{}}}", ranks.iter().join(",")),
        _ => writeln!(out, "{}", ranks.iter().join(" ")),
    })
}

fn working(job: &Job<'_>, system: &System, formula: Formula) -> Result<(), Failure> {
    if ![Formula::Cayley, Formula::Minors].contains(&formula) {
        return Err(Failure::usage("--working shows the formula `minors` only"));
    }
    job.report(&Working::new(&job.complex(system)?, system, &job.options)?)
}

fn value(
    job: &Job<'_>,
    system: &System,
    &Resultant { formula, factor, .. }: &Resultant,
) -> Result<(), Failure> {
    job.note(formula.notes(system, &job.options)?);
    // The result does not depend on the lift, but a faulty one should not pass in silence.
    if formula != Formula::Minors
        && system.lift().is_some()
        && !MixedSubdivision::new(system.family(), system.lift(), &job.options)?.is_tight()
    {
        job.note([Note::LiftNotTight]);
    }

    if factor {
        let product = formula.factored_resultant(system, &job.options)?;
        job.note(system.notes_on(Some(&Fraction::from(product.constant().clone()))));
        return job.report(&product);
    }
    let value = formula.streamed_resultant(system, &job.options)?;
    job.note(system.notes_on(value.whole()));
    job.report(&value)
}
