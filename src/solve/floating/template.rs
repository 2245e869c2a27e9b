//! A solver that learns an [elimination template](crate::quotient::ActionTemplate) once, and then takes one
//! elimination and one eigenproblem for each value of the parameters.

use std::cmp::Ordering;

use itertools::Itertools;
use num_complex::Complex64;

use super::FloatRoot;
use super::candidates::Candidates;
use super::eigen::Eigensolver;
use super::family::ParametricFamily;
use super::newton::Table;
use super::solved::Solved;
use crate::error::{Error, Result};
use crate::field::lanes::compensated::DOUBLES;
use crate::field::lanes::with_instructions;
use crate::quotient::{ActionTemplate, Quotient};
use crate::run::{Budget, Kernel, Options, threads};
use crate::system::{Equations, counted};

/// Each linear form is tried on so many random rows, and the first that solves all of them is taken.
const TRIAL_ROWS: usize = 16;

/// The rows that a thread takes at once.
const ROWS_IN_A_CHUNK: usize = 64;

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

/// The roots of a system with parameters, in floating point, at many values of those.
///
/// It takes any number of equations, with denominators, lines `!=` and angles. For general values of the parameters
/// the roots must be finitely many and simple.
///
/// ```
/// use rescomplex::{Options, TemplateSolver};
/// let circles = "eliminate: x, y\n x^2 + y^2 = 25\n (x - a)^2 + y^2 = b".parse()?;
/// let solver = TemplateSolver::new(&circles, &Options::default())?;
/// let found = solver.solve(&[[6.0, 25.0], [0.0, 25.0]])?;
/// assert!(found[0].is_complete && (found[0].roots[1].point[1] - 4.0).norm() < 1e-12);
/// assert!(!found[1].is_complete);
/// # Ok::<(), rescomplex::Error>(())
/// ```
pub struct TemplateSolver {
    family: ParametricFamily,
    action: Action,
    kernel: Kernel,
    options: Options,
}

/// Multiplication by a linear form.
struct Action {
    template: ActionTemplate,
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

impl TemplateSolver {
    /// Learns the template.
    ///
    /// # Errors
    /// If the system has a modulus, radicals or algebraic numbers; if its roots for general values of the parameters are
    /// none, infinitely many or multiple; or if the template is over a limit.
    pub fn new(equations: &Equations, options: &Options) -> Result<Self> {
        let equations = &*equations.exact(&options.limits)?;
        if equations.domain.is_restricted() {
            return Err(Error::invalid(
                "roots in floating point take no absolute value and no complex parts",
            ));
        }
        let family = ParametricFamily::new(equations)?;
        let kernel = options.chosen_kernel()?;
        let mut random = fastrand::Rng::with_seed(options.seed ^ family.fingerprint());
        let (field, ideal) = family.at_a_random_point(kernel, &mut random);
        let quotient = Quotient::new(&field, &ideal, Budget::new(options))?;

        let action = Action::best_of_trials(&family, &quotient, ideal.variables, &mut random)?;
        Ok(Self { family, action, kernel, options: options.clone() })
    }

    /// The names of the parameters, in the order of a row.
    pub fn parameters(&self) -> &[String] {
        &self.family.parameters
    }

    /// The names of the coordinates of a root.
    pub fn variables(&self) -> &[String] {
        &self.family.variables
    }

    /// The number of roots for general values of the parameters.
    pub fn root_count(&self) -> usize {
        self.action.template.roots
    }

    /// The rows and the columns of the template.
    pub fn template_size(&self) -> (usize, usize) {
        let rows = self.action.template.rows.len();
        (rows, rows + self.root_count())
    }

    /// The roots at each row of values, on all threads.
    ///
    /// # Errors
    /// If a row has the wrong length, or the job is cancelled.
    pub fn solve<P: AsRef<[f64]> + Sync>(&self, rows: &[P]) -> Result<Vec<FloatSolutions>> {
        let expected = self.parameters().len();
        if let Some(index) = rows.iter().position(|row| row.as_ref().len() != expected) {
            let found = rows[index].as_ref().len();
            let message =
                format!("expected {}, one for each parameter, found {found}", counted(expected, "value"));
            return Err(Error::invalid(message).about(&format!("row {}", index + 1)));
        }
        let stage = self.options.stage("solving", rows.len());
        let chunk = |rows: &[P]| {
            let found = with_instructions(
                self.kernel,
                #[inline(always)]
                || self.action.solve(&self.family, rows),
            );
            stage.advance(rows.len()).map(|()| found)
        };
        let chunks: Vec<Vec<FloatSolutions>> = threads::try_map_shared(rows.chunks(ROWS_IN_A_CHUNK), chunk)?;
        Ok(chunks.into_iter().flatten().collect())
    }
}

impl std::fmt::Debug for TemplateSolver {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("TemplateSolver").field("parameters", &self.parameters()).finish_non_exhaustive()
    }
}

impl Action {
    /// The form in n unknowns that solves the most random rows.
    fn best_of_trials(
        family: &ParametricFamily,
        quotient: &Quotient<'_>,
        n: usize,
        random: &mut fastrand::Rng,
    ) -> Result<Self> {
        let mut signed = || 2.0 * random.f64() - 1.0;
        let random_row = |_| family.parameters.iter().map(|_| signed()).collect_vec();
        let trials = (0..TRIAL_ROWS).map(random_row).collect_vec();

        // One unknown makes the smallest template, if it tells the roots apart.
        let forms = (0..n).rev().map(|unknown| vec![unknown]).chain([(0..n).collect()]);
        let mut best = None;
        let mut most_solved = 0;
        for acting in forms {
            let weights = acting.iter().map(|_| 1.0 + 0.5 * signed()).collect();
            let action = Self { template: quotient.template(&acting)?, weights };
            let solved = action.solve(family, &trials).iter().filter(|found| found.is_complete).count();
            if solved == TRIAL_ROWS {
                return Ok(action);
            }
            if solved > most_solved {
                most_solved = solved;
                best = Some(action);
            }
        }
        best.ok_or_else(|| {
            Error::invalid(
                "for general values of the parameters the roots are multiple, or too ill-conditioned for floating point",
            )
        })
    }

    #[inline(always)]
    fn solve(&self, family: &ParametricFamily, rows: &[impl AsRef<[f64]>]) -> Vec<FloatSolutions> {
        let mut workspace = Workspace::default();
        let [mut table, mut values] = family.program.memory();
        let mut coefficients = Vec::new();
        let mut found = Vec::with_capacity(rows.len());
        for rows in rows.chunks(DOUBLES) {
            let points = rows.iter().map(|row| family.symbols_at(row.as_ref())).collect_vec();
            family.program.run(&points, &mut table, &mut values);
            for (lane, point) in points.iter().enumerate() {
                coefficients.clear();
                coefficients.extend(values.iter().map(|value| value[lane]));
                family.normalize(&mut coefficients);
                let candidates = if family.program.takes(point) && !family.excludes(point) {
                    self.eigenpoints(&coefficients, &mut workspace)
                } else {
                    Candidates::default()
                };
                let roots = candidates.confirmed(family, &coefficients, &mut workspace.table);
                found.push(self.shown(family, roots));
            }
        }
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

    /// The roots in the user's coordinates, and in order.
    #[inline(always)]
    fn shown(&self, family: &ParametricFamily, mut roots: Vec<FloatRoot>) -> FloatSolutions {
        if family.has_other_coordinates() {
            for root in &mut roots {
                root.point = family.coordinates.iter().map(|shown| shown.at(&root.point)).collect();
            }
        }
        roots.sort_by(compare);
        FloatSolutions { is_complete: roots.len() == self.template.roots, roots }
    }
}

/// The real ones first, and otherwise by the first coordinate and then the last.
fn compare(a: &FloatRoot, b: &FloatRoot) -> Ordering {
    let key = |root: &FloatRoot| (!root.is_real(), root.point[0].re, root.point[0].im);
    let last = |root: &FloatRoot| root.point[root.point.len() - 1].re;
    let by_first = key(a).partial_cmp(&key(b)).unwrap_or(Ordering::Equal);
    by_first.then_with(|| last(a).total_cmp(&last(b)))
}
