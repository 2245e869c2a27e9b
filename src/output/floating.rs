//! The roots at each row of a table, in floating point.

use std::io::{self, Write};

use itertools::Itertools;
use num_complex::Complex64;

use super::json::{array, object};
use super::text::set;
use super::{Format, Report};
use crate::input::in_place;
use crate::solve::{FloatRoot, FloatSolutions};

/// The roots at each row, with the names of their coordinates. As text it is a CSV table with a line for each root; a
/// row that failed, is missing or has no root to show has a line without one.
#[derive(Debug)]
pub struct FloatTable<'a> {
    variables: &'a [String],
    rows: &'a [FloatSolutions],
    missing: &'a [usize],
}

impl<'a> FloatTable<'a> {
    /// The `variables` are those of the solver.
    pub fn new(variables: &'a [String], rows: &'a [FloatSolutions]) -> Self {
        Self { variables, rows, missing: &[] }
    }

    /// With further rows that are [`missing`](crate::Table::missing).
    #[must_use]
    pub fn with_missing(self, missing: &'a [usize]) -> Self {
        Self { missing, ..self }
    }

    fn all_rows(&self) -> impl Iterator<Item = Option<&'a FloatSolutions>> + use<'a> {
        in_place(self.rows.iter(), self.missing)
    }

    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut table = csv::Writer::from_writer(out);
        table.write_record(
            ["row", "status"]
                .into_iter()
                .chain(self.variables.iter().map(String::as_str))
                .chain(["residual"]),
        )?;
        for (number, row) in (1usize..).zip(self.all_rows()) {
            let status = row.map_or("missing", |row| if row.is_complete { "ok" } else { "failed" });
            let start = || [number.to_string(), status.into()].into_iter();
            let roots = row.map_or(&[][..], |row| &row.roots);
            if roots.is_empty() {
                table.write_record(start().chain(vec![String::new(); self.variables.len() + 1]))?;
            }
            for root in roots {
                let coordinates = root.point.iter().map(|&coordinate| spelled(coordinate, "j"));
                table.write_record(start().chain(coordinates).chain([format!("{:.1e}", root.residual)]))?;
            }
        }
        table.flush()
    }
}

fn spelled(Complex64 { re, im }: Complex64, unit: &str) -> String {
    // Adding zero turns −0 into 0.
    let re = re + 0.0;
    if im == 0.0 { format!("{re:?}") } else { format!("{re:?}{im:+?}{unit}") }
}

impl Report for FloatTable<'_> {
    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            // A pipe that has closed must still be known as one.
            Format::Text => self.write_csv(out).map_err(|error| {
                match error.downcast::<csv::Error>().map(csv::Error::into_kind) {
                    Ok(csv::ErrorKind::Io(error)) | Err(error) => error,
                    Ok(other) => io::Error::other(format!("{other:?}")),
                }
            }),
            Format::Json => {
                let root = |root: &FloatRoot| {
                    let point = array(root.point.iter().map(|coordinate| [coordinate.re, coordinate.im]));
                    object! { "point" => point, "real" => root.is_real(), "residual" => root.residual }
                };
                let row = |row: Option<&FloatSolutions>| {
                    object! {
                        "ok" => row.is_some_and(|row| row.is_complete),
                        "missing" if row.is_none() => true,
                        "solutions" => array(row.map_or(&[][..], |row| &row.roots).iter().map(root)),
                    }
                };
                object! { "variables" => self.variables, "rows" => array(self.all_rows().map(row)) }
                    .write(out)
            }
            Format::Macaulay2 => {
                let point =
                    |root: &FloatRoot| set(root.point.iter().map(|&coordinate| spelled(coordinate, "*ii")));
                let row = |row: Option<&FloatSolutions>| match row {
                    Some(row) => format!("({}, {})", row.is_complete, set(row.roots.iter().map(point))),
                    None => "null".into(),
                };
                writeln!(out, "result = {{{}}}", self.all_rows().map(row).format(",\n"))
            }
            Format::Latex | Format::C | Format::Numpy => Err(super::code::unsupported()),
        }
    }
}
