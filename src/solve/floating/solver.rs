//! A solver that is set up once for equations with parameters, and then takes little time for each value of those. It
//! uses a [template](super::template) where one is small and stable, and otherwise [paths](super::paths).

use itertools::Itertools;

use super::family::ParametricFamily;
use super::paths;
use super::rows::FloatSolutions;
use super::template::Action;
use crate::error::{Error, Result};
use crate::field::lanes::with_instructions;
use crate::homotopy::ParameterHomotopy;
use crate::quotient::Quotient;
use crate::run::{Budget, Kernel, Options, threads};
use crate::system::{Equations, counted};

/// Each engine is tried on so many random rows, and the first that solves all of them is taken.
const TRIAL_ROWS: usize = 16;

/// The rows that a thread takes at once for a template, and the paths for the homotopy.
const ROWS_IN_A_CHUNK: usize = 64;
const PATHS_IN_A_CHUNK: usize = 128;

/// A template is small if it is learnt within these bytes, which hold 1,500 monomials. A larger one takes seconds to
/// learn, and longer for a row than the paths do.
const BYTES_FOR_A_SMALL_TEMPLATE: u64 = 36_000_000;

/// The roots of a system with parameters, in floating point, at many values of those.
///
/// It takes any number of equations, with denominators, lines `!=` and angles. For general values of the parameters
/// the roots must be finitely many and simple. It learns an elimination template, or where none is small and stable, finds
/// the roots at random complex values, from which it follows paths.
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
    engine: Engine,
    root_count: usize,
    kernel: Kernel,
    options: Options,
}

enum Engine {
    Template(Action),
    Paths(Box<ParameterHomotopy>),
}

impl TemplateSolver {
    /// Sets it up.
    ///
    /// # Errors
    /// If the system has a modulus, radicals or algebraic numbers; if its roots for general values of the parameters are
    /// none, infinitely many or multiple; or if the job is over a limit.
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

        let engine = Engine::best(&family, &quotient, ideal.variables, &mut random, options)?;
        Ok(Self { family, engine, root_count: quotient.root_count(), kernel, options: options.clone() })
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
        self.root_count
    }

    /// The rows and the columns of the template. Both are 0 if paths are followed instead.
    pub fn template_size(&self) -> (usize, usize) {
        let Engine::Template(action) = &self.engine else { return (0, 0) };
        let rows = action.template.rows.len();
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
            let found = match &self.engine {
                Engine::Template(action) => with_instructions(
                    self.kernel,
                    #[inline(always)]
                    || action.solve(&self.family, rows),
                ),
                Engine::Paths(homotopy) => {
                    paths::solve(homotopy, &self.family, self.root_count, rows, &self.options)?
                }
            };
            stage.advance(rows.len()).map(|()| found)
        };
        let length = match self.engine {
            Engine::Template(_) => ROWS_IN_A_CHUNK,
            Engine::Paths(_) => PATHS_IN_A_CHUNK.div_ceil(self.root_count),
        };
        let chunks: Vec<Vec<FloatSolutions>> = threads::try_map_shared(rows.chunks(length), chunk)?;
        Ok(chunks.into_iter().flatten().collect())
    }
}

impl std::fmt::Debug for TemplateSolver {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("TemplateSolver").field("parameters", &self.parameters()).finish_non_exhaustive()
    }
}

impl Engine {
    fn best(
        family: &ParametricFamily,
        quotient: &Quotient<'_>,
        unknowns: usize,
        random: &mut fastrand::Rng,
        options: &Options,
    ) -> Result<Self> {
        let random_row = |_| family.parameters.iter().map(|_| 2.0 * random.f64() - 1.0).collect_vec();
        let trials = (0..TRIAL_ROWS).map(random_row).collect_vec();

        let mut frugal = options.clone();
        frugal.limits.matrix_size = frugal.limits.matrix_size.min(BYTES_FOR_A_SMALL_TEMPLATE);
        let small =
            Action::best_of(&trials, family, &quotient.within(Budget::new(&frugal)), unknowns, random);
        let solved_by_a_template = match &small {
            Ok(Some((_, solved))) => *solved,
            Ok(None) | Err(Error::TooLarge { .. }) => 0,
            Err(error) => return Err(error.clone()),
        };
        if solved_by_a_template < TRIAL_ROWS
            && let Some(homotopy) =
                Self::better_paths(solved_by_a_template, &trials, family, quotient, random, options)?
        {
            options.log_route("the parameter homotopy");
            return Ok(Self::Paths(Box::new(homotopy)));
        }

        let template = small.or_else(|_| Action::best_of(&trials, family, quotient, unknowns, random))?;
        options.log_route("an elimination template");
        template.map(|(action, _)| Self::Template(action)).ok_or_else(|| {
            Error::invalid(
                "for general values of the parameters the roots are multiple, or too ill-conditioned for floating point",
            )
        })
    }

    /// `None` unless they solve more of the `trials` than a `rival` does.
    fn better_paths(
        rival: usize,
        trials: &[Vec<f64>],
        family: &ParametricFamily,
        quotient: &Quotient<'_>,
        random: &mut fastrand::Rng,
        options: &Options,
    ) -> Result<Option<ParameterHomotopy>> {
        let count = quotient.root_count();
        let homotopy = match family.homotopy(count, random, options) {
            Ok(Some(homotopy)) => homotopy,
            Ok(None) | Err(Error::TooLarge { .. }) => return Ok(None),
            Err(error) => return Err(error),
        };
        let solved = paths::solve(&homotopy, family, count, trials, options)?;
        Ok((solved.iter().filter(|row| row.is_complete).count() > rival).then_some(homotopy))
    }
}
