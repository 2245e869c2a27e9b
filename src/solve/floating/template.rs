//! The roots at a row of values by an [elimination template](crate::quotient::ActionTemplate), which takes one
//! elimination and one eigenproblem.

use num_complex::Complex64;

use super::candidates::Candidates;
use super::eigen::Eigensolver;
use super::family::ParametricFamily;
use super::newton::Table;
use super::rows::{FloatSolutions, for_each_row};
use super::solved::Solved;
use crate::error::Result;
use crate::quotient::{ActionTemplate, Quotient};

/// Multiplication by a linear form.
pub(super) struct Action {
    pub(super) template: ActionTemplate,
    /// Of the unknowns that the template has products for.
    weights: Vec<f64>,
}

/// The memory for one row after another.
#[derive(Default)]
struct Workspace {
    /// The template with its numbers, by rows.
    matrix: Vec<f64>,
    eigensolver: Eigensolver,
    eigenvalues: Vec<Complex64>,
    eigenvector: Vec<Complex64>,
    table: Table,
}

impl Action {
    /// The form in n unknowns that solves the most `trials`, with their number. `None` if none solves any.
    pub(super) fn best_of(
        trials: &[Vec<f64>],
        family: &ParametricFamily,
        quotient: &Quotient<'_>,
        n: usize,
        random: &mut fastrand::Rng,
    ) -> Result<Option<(Self, usize)>> {
        // One unknown makes the smallest template, if it tells the roots apart.
        let forms = (0..n).rev().map(|unknown| vec![unknown]).chain([(0..n).collect()]);
        let mut best = None;
        let mut most_solved = 0;
        for acting in forms {
            let weights = acting.iter().map(|_| 0.5 + random.f64()).collect();
            let action = Self { template: quotient.template(&acting)?, weights };
            let solved = action.solve(family, trials).iter().filter(|found| found.is_complete).count();
            if solved > most_solved {
                most_solved = solved;
                best = Some((action, solved));
            }
            if solved == trials.len() {
                break;
            }
        }
        Ok(best)
    }

    #[inline(always)]
    pub(super) fn solve(&self, family: &ParametricFamily, rows: &[impl AsRef<[f64]>]) -> Vec<FloatSolutions> {
        let mut workspace = Workspace::default();
        let mut found = Vec::with_capacity(rows.len());
        for_each_row(
            family,
            rows,
            #[inline(always)]
            |row| {
                let mut roots = Vec::new();
                if let Some(row) = row {
                    let candidates = self.eigenpoints(row.coefficients, &mut workspace);
                    roots = candidates.confirmed(family, row.coefficients, &mut workspace.table);
                }
                found.push(FloatSolutions::new(family, roots, self.template.roots));
            },
        );
        found
    }

    /// One point for each real eigenvalue, and for each conjugate pair.
    #[inline(always)]
    fn eigenpoints(&self, coefficients: &[f64], workspace: &mut Workspace) -> Candidates {
        let Workspace { matrix, eigensolver, eigenvalues, eigenvector, .. } = workspace;
        let solved = Solved::new(&self.template, coefficients, matrix);
        solved.write_multiplication(&self.weights, &mut eigensolver.matrix);
        if !eigensolver.eigenvalues(eigenvalues) {
            return Candidates::default();
        }

        // An eigenvector holds the basis monomials at a root, times a factor. The first of them is 1.
        let mut points = Vec::with_capacity(self.template.roots);
        for &eigenvalue in &*eigenvalues {
            eigensolver.eigenvector(eigenvalue, eigenvector);
            let scale = eigenvector[0].inv();
            let coordinate = |&column: &usize| solved.monomial_at(column, eigenvector) * scale;
            points.push(self.template.unknowns.iter().map(coordinate).collect());
        }
        Candidates { points, least_pivot: solved.least_pivot }
    }
}
