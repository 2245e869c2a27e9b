//! What F4 did at one prime, to be done again at others without the symbolic work and without the rows
//! that reduced to zero: Traverso, "Gröbner trace algorithms".

use super::macaulay::Macaulay;
use crate::error::Result;
use crate::field::Field;
use crate::run::Budget;

/// Whether a computation keeps its trace.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Tracing {
    /// It will be done again with other numbers.
    On,
    /// Only its result is used, so it needs no trace.
    Off,
}

/// A row of an echelon form that became a polynomial, and the columns where it was not zero.
pub(super) struct Addition {
    pub(super) row: usize,
    pub(super) columns: Vec<u32>,
}

struct F4Step {
    /// Only the rows that added to the rank.
    matrix: Macaulay,
    additions: Vec<Addition>,
}

#[derive(Default)]
pub(crate) struct F4Trace {
    steps: Vec<F4Step>,
    /// The number of coefficients that the steps add.
    added: usize,
    bytes: usize,
}

impl F4Trace {
    pub(super) fn push(&mut self, matrix: Macaulay, additions: Vec<Addition>) {
        let added: usize = additions.iter().map(|addition| addition.columns.len()).sum();
        self.added += added;
        self.bytes += matrix.bytes() + added * size_of::<u32>();
        self.steps.push(F4Step { matrix, additions });
    }

    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }

    /// A bound on the multiply-adds of a replay.
    pub(crate) fn work(&self) -> f64 {
        self.steps.iter().map(|step| step.matrix.work() as f64).sum()
    }

    /// From the coefficients of the generators to those of the whole basis. `None` if a polynomial
    /// has other terms than it had, so that this prime or the first is unlucky.
    pub(crate) fn replay<F: Field>(
        &self,
        field: &F,
        mut coefficients: Vec<F::Element>,
        budget: Budget<'_>,
    ) -> Result<Option<Vec<F::Element>>> {
        let budget = budget.holding_table(coefficients.len() + self.added, 1, field.element_bytes())?;
        coefficients.reserve_exact(self.added);
        for F4Step { matrix, additions } in &self.steps {
            let (echelon, _) = matrix.echelon_form(field, &coefficients, budget)?;
            if echelon.rank() < matrix.row_count() {
                return Ok(None);
            }
            for Addition { row, columns } in additions {
                let entries = echelon.row(*row);
                let start = coefficients.len();
                coefficients.extend(columns.iter().map(|&column| entries[column as usize].clone()));

                let nonzero =
                    |entries: &[F::Element]| entries.iter().filter(|entry| !F::is_zero(entry)).count();
                let has_other_terms = nonzero(entries) > nonzero(&coefficients[start..]);
                if has_other_terms || echelon.pivots()[*row] != columns[0] as usize {
                    return Ok(None);
                }
            }
        }
        Ok(Some(coefficients))
    }
}
