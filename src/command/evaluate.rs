//! The command `evaluate`: the resultant at each row of a table.

use rayon::prelude::*;
use rescomplex::{Evaluator, Integer, Rational, Row};

use super::arguments::{Evaluate, Format};
use super::failure::Failure;
use super::job::{Job, check_no_code};
use super::points::Points;
use super::source::check_one_standard_input;

pub fn run(Evaluate { at, float, missing, common }: &Evaluate) -> Result<(), Failure> {
    check_one_standard_input(common.file.as_deref(), at)?;
    check_no_code(common, "`evaluate`")?;
    let job = Job::start(common)?;
    let system = job.system()?;
    if *float && system.modulus().is_some() {
        return Err(Failure::usage("--float cannot be used with a modulus"));
    }
    let points = Points::read(&job, at, missing, system.parameters())?;

    let evaluator = Evaluator::new(&system, &job.options)?;
    job.note(system.notes_on_values(&evaluator, &job.options)?);
    let values = match system.modulus().and_then(|prime| in_lanes(&evaluator, &points.table.rows, prime)) {
        Some(residues) => residues,
        None if *float => in_floating_point(&evaluator, &points)?,
        None => row_by_row(&points, |values| evaluator.exact(values))?,
    };
    job.write(|out| match common.format {
        Format::Json => writeln!(out, "{}", points.json("values", &values)),
        Format::M2 => writeln!(out, "{}", points.list_for_macaulay2(&values)),
        _ => points.write_lines(&values, out),
    })
}

/// Residues go through the vector lanes together. If that fails, the rows one by one show where.
fn in_lanes(evaluator: &Evaluator, rows: &[Row], prime: &Integer) -> Option<Vec<String>> {
    let point = |row: &Row| row.values.iter().map(|value| value.residue(prime)?.to_u64()).collect();
    let points: Vec<Vec<u64>> = rows.iter().map(point).collect::<Option<_>>()?;
    let residues = evaluator.modular(prime.to_u64()?, &points).ok()?;
    Some(residues.iter().map(u64::to_string).collect())
}

pub fn doubles(values: &[Rational]) -> Vec<f64> {
    values.iter().map(Rational::to_f64).collect()
}

/// As for residues.
fn in_floating_point(evaluator: &Evaluator, points: &Points) -> Result<Vec<String>, Failure> {
    let rounded: Vec<Vec<f64>> = points.table.rows.par_iter().map(|row| doubles(&row.values)).collect();
    match evaluator.reals(&rounded) {
        Ok(values) => Ok(values.par_iter().map(ToString::to_string).collect()),
        Err(_) => row_by_row(points, |values| evaluator.real(&doubles(values))),
    }
}

/// The first row that fails is the one blamed.
fn row_by_row<T: ToString>(
    points: &Points,
    value: impl Fn(&[Rational]) -> rescomplex::Result<T> + Sync,
) -> Result<Vec<String>, Failure> {
    let rows = &points.table.rows;
    let results: Vec<_> =
        rows.par_iter().map(|row| value(&row.values).map(|value| value.to_string())).collect();
    results
        .into_iter()
        .zip(rows)
        .map(|(result, row)| result.map_err(|error| points.blame(row, error)))
        .collect()
}
