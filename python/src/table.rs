//! A table of points.

use pyo3::prelude::*;
use rescomplex::{Gaps, Limits, Table};

use crate::failure::Failure;
use crate::request::{Noted, sentences};
use crate::values::{Ratio, ratio};

/// `None` for a missing one.
type Point = Option<Vec<Ratio>>;

/// From the bytes of its file.
#[pyfunction]
pub fn read_table(
    py: Python<'_>,
    bytes: &[u8],
    parameters: Vec<String>,
    allow_missing: bool,
) -> Result<Noted<Vec<Point>>, Failure> {
    py.detach(|| {
        let text = rescomplex::decode(bytes, &Limits::default())?;
        let table =
            Table::read(&text, &parameters, if allow_missing { Gaps::Allowed } else { Gaps::Refused })?;
        let points = table.rows.iter().map(|row| row.values.iter().map(ratio).collect());
        Ok((table.in_place(points), sentences(&table.notes)))
    })
}
