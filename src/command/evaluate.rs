//! The command `evaluate`: the resultant at each row of a table.

use rayon::prelude::*;
use rescomplex::{Evaluator, Integer, Rational, Row};

use super::arguments::{Evaluate, Format};
use super::failure::Failure;
use super::job::Job;
use super::source::{Source, check_one_standard_input};

pub fn run(Evaluate { at, float, common }: &Evaluate) -> Result<(), Failure> {
    check_one_standard_input(common.file.as_deref(), at)?;
    let job = Job::start(common)?;
    let system = job.system()?;
    if *float && system.modulus().is_some() {
        return Err(Failure::usage("--float cannot be used with a modulus"));
    }
    let table = Source::read(Some(at), &job.options.limits)?;
    let rows =
        rescomplex::read_points(&table.text, system.parameters()).map_err(|error| table.blame(error))?;
    job.note(system.notes_on(None));

    let evaluator = Evaluator::new(&system, &job.options)?;
    let values = match system.modulus().and_then(|prime| in_lanes(&evaluator, &rows, prime)) {
        Some(residues) => residues,
        None if *float => in_floating_point(&evaluator, &rows, &table)?,
        None => row_by_row(&rows, &table, |values| evaluator.exact(values))?,
    };
    job.write(|out| match common.format {
        Format::Text | Format::MatrixMarket => values.iter().try_for_each(|value| writeln!(out, "{value}")),
        Format::Json => writeln!(out, "{}", serde_json::json!({ "values": values })),
        Format::M2 => writeln!(out, "{{{}}}", values.join(", ")),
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
fn in_floating_point(evaluator: &Evaluator, rows: &[Row], table: &Source) -> Result<Vec<String>, Failure> {
    let points: Vec<Vec<f64>> = rows.par_iter().map(|row| doubles(&row.values)).collect();
    match evaluator.reals(&points) {
        Ok(values) => Ok(values.par_iter().map(ToString::to_string).collect()),
        Err(_) => row_by_row(rows, table, |values| evaluator.real(&doubles(values))),
    }
}

/// The first row that fails is the one blamed.
fn row_by_row<T: ToString>(
    rows: &[Row],
    table: &Source,
    value: impl Fn(&[Rational]) -> rescomplex::Result<T> + Sync,
) -> Result<Vec<String>, Failure> {
    let results: Vec<_> =
        rows.par_iter().map(|row| value(&row.values).map(|value| value.to_string())).collect();
    let blame = |row: &Row, error| table.blame(row.blame(error, &table.text));
    results.into_iter().zip(rows).map(|(result, row)| result.map_err(|error| blame(row, error))).collect()
}
