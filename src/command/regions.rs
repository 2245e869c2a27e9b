//! The command `regions`.

use std::path::Path;

use itertools::Itertools;
use rescomplex::{Equations, RootCounter};

use super::arguments::{Common, Format, Missing};
use super::failure::Failure;
use super::job::{Job, check_no_code};
use super::points::Points;
use super::source::check_one_standard_input;

pub fn run(at: Option<&Path>, missing: &Missing, common: &Common) -> Result<(), Failure> {
    if let Some(at) = at {
        check_one_standard_input(common.file.as_deref(), at)?;
        check_no_code(common, "--at")?;
    }
    let job = Job::start(common)?;
    let equations = job.affine_equations()?;
    job.note(equations.notes_for_solving());
    match at {
        Some(at) => at_each_row(&job, &equations, at, missing),
        None => job.report(&rescomplex::regions(&equations, &job.options)?),
    }
}

fn at_each_row(job: &Job<'_>, equations: &Equations, at: &Path, missing: &Missing) -> Result<(), Failure> {
    let counter = RootCounter::new(equations, &job.options)?;
    let points = Points::read(job, at, missing, counter.parameters())?;
    let counts = counter.counts(&points.table.rows.iter().map(|row| &row.values[..]).collect_vec())?;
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
        Format::Json => writeln!(out, "{}", points.json("counts", &counts)),
        Format::M2 => writeln!(out, "result = {}", points.list_for_macaulay2(&words("infinity"))),
        _ => points.write_lines(&words("inf"), out),
    })
}
