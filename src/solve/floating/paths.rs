//! The roots at a row of values by the parameter homotopy. A row that lacks a root tries the next way there.

use itertools::Itertools;
use num_complex::Complex64;

use super::FloatRoot;
use super::candidates::Candidates;
use super::family::ParametricFamily;
use super::newton::Table;
use super::rows::{FloatSolutions, for_each_row};
use crate::error::Result;
use crate::homotopy::ParameterHomotopy;
use crate::run::Options;

struct Pending {
    index: usize,
    symbols: Vec<f64>,
    coefficients: Vec<f64>,
    /// The points that the ways so far have reached.
    ends: Vec<Vec<Complex64>>,
}

/// For a family with `count` roots in general, on this thread.
pub(super) fn solve(
    homotopy: &ParameterHomotopy,
    family: &ParametricFamily,
    count: usize,
    rows: &[impl AsRef<[f64]>],
    options: &Options,
) -> Result<Vec<FloatSolutions>> {
    let mut roots: Vec<Vec<FloatRoot>> = Vec::new();
    let mut pending = Vec::new();
    for_each_row(family, rows, |row| {
        pending.extend(row.map(|row| Pending {
            index: roots.len(),
            symbols: row.symbols.to_vec(),
            coefficients: row.coefficients.to_vec(),
            ends: Vec::new(),
        }));
        roots.push(Vec::new());
    });

    let mut table = Table::default();
    for way in 0..ParameterHomotopy::WAYS {
        let targets = pending.iter().map(|row| &row.symbols[..]).collect_vec();
        let reached = homotopy.roots_at(way, &targets, options)?;
        for (row, ends) in pending.iter_mut().zip(reached) {
            row.ends.extend(ends);
            roots[row.index] =
                Candidates::of_ends(row.ends.clone()).confirmed(family, &row.coefficients, &mut table);
        }
        pending.retain(|row| roots[row.index].len() < count);
    }
    Ok(roots.into_iter().map(|own| FloatSolutions::new(family, own, count)).collect())
}
