//! The command `regions`.

use std::path::Path;

use itertools::Itertools;
use rescomplex::{Equations, RootCounter};

use super::arguments::{Common, Format};
use super::failure::Failure;
use super::job::Job;
use super::source::{Source, check_one_standard_input};

pub fn run(at: Option<&Path>, common: &Common) -> Result<(), Failure> {
    if let Some(at) = at {
        check_one_standard_input(common.file.as_deref(), at)?;
    }
    let job = Job::start(common)?;
    let equations = job.affine_equations()?;
    job.note(equations.notes_for_solving());
    match at {
        Some(at) => at_each_row(&job, &equations, at),
        None => job.report(&rescomplex::regions(&equations, &job.options)?),
    }
}

fn at_each_row(job: &Job<'_>, equations: &Equations, at: &Path) -> Result<(), Failure> {
    let counter = RootCounter::new(equations, &job.options)?;
    let table = Source::read(Some(at), &job.options.limits)?;
    let rows =
        rescomplex::read_points(&table.text, counter.parameters()).map_err(|error| table.blame(error))?;
    let counts = counter.counts(&rows.iter().map(|row| &row.values[..]).collect_vec())?;
    if let infinite @ 1.. = counts.iter().filter(|count| count.is_none()).count() {
        job.note([format!(
            "at {infinite} of {} rows the complex roots are infinitely many, so the real ones are not counted",
            counts.len()
        )]);
    }
    let words = |infinite: &str| {
        counts.iter().map(|own| own.map_or(infinite.into(), |count| count.to_string())).collect_vec()
    };
    job.write(|out| match job.common.format {
        Format::Text | Format::MatrixMarket => {
            words("inf").iter().try_for_each(|count| writeln!(out, "{count}"))
        }
        Format::Json => writeln!(out, "{}", serde_json::json!({ "counts": counts })),
        Format::M2 => writeln!(out, "result = {{{}}}", words("infinity").join(", ")),
    })
}
