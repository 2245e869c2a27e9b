//! From a row of values to the coefficients there, and from its roots to what is shown of them.

use std::cmp::Ordering;

use itertools::Itertools;

use super::FloatRoot;
use super::family::{ParametricFamily, value_at};
use crate::field::lanes::compensated::DOUBLES;

/// The roots for one value of the parameters.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FloatSolutions {
    /// Distinct points with a residual below 10^−10, at which nothing excluded vanishes. The real ones come first.
    pub roots: Vec<FloatRoot>,
    /// Whether they are as many as for general values. If not, these values are special or ill-conditioned, and roots
    /// may be missing.
    pub is_complete: bool,
}

impl FloatSolutions {
    /// The roots in the user's coordinates, and in order. For general values there are `count` of them.
    #[inline(always)]
    pub(super) fn new(family: &ParametricFamily, mut roots: Vec<FloatRoot>, count: usize) -> Self {
        if family.has_other_coordinates() {
            for root in &mut roots {
                root.point = family.coordinates.iter().map(|&shown| value_at(shown, &root.point)).collect();
            }
        }
        roots.sort_by(compare);
        Self { is_complete: roots.len() == count, roots }
    }
}

/// The real ones first, and otherwise by the first coordinate and then the last.
fn compare(a: &FloatRoot, b: &FloatRoot) -> Ordering {
    let key = |root: &FloatRoot| (!root.is_real(), root.point[0].re, root.point[0].im);
    let last = |root: &FloatRoot| root.point[root.point.len() - 1].re;
    let by_first = key(a).partial_cmp(&key(b)).unwrap_or(Ordering::Equal);
    by_first.then_with(|| last(a).total_cmp(&last(b)))
}

pub(super) struct Row<'a> {
    pub(super) symbols: &'a [f64],
    /// The largest of each equation is 1.
    pub(super) coefficients: &'a [f64],
}

/// Visits each row in turn, with `None` for one that is excluded, or that doubles cannot hold.
#[inline(always)]
pub(super) fn for_each_row(
    family: &ParametricFamily,
    rows: &[impl AsRef<[f64]>],
    mut visit: impl FnMut(Option<Row<'_>>),
) {
    let [mut table, mut values] = family.program.memory();
    let mut coefficients = Vec::new();
    for rows in rows.chunks(DOUBLES) {
        let points = rows.iter().map(|row| family.symbols_at(row.as_ref())).collect_vec();
        family.program.run(&points, &mut table, &mut values);
        for (lane, symbols) in points.iter().enumerate() {
            coefficients.clear();
            coefficients.extend(values.iter().map(|value| value[lane]));
            family.normalize(&mut coefficients);
            let is_taken = family.program.takes(symbols) && !family.excludes(symbols);
            visit(is_taken.then_some(Row { symbols, coefficients: &coefficients }));
        }
    }
}
