//! The eliminant, the implicit equation, and the whole elimination ideal.
//!
//! A [`Task`] is brought down step by step to polynomials over a prime field in affine space:
//!
//! | If it has | Then |
//! |---|---|
//! | homogeneous coordinates | each chart is a task |
//! | [`angles`] that are kept | the tangents of their halves take their place |
//! | [`algebraic`] numbers | a multiple of the eliminant is factored over their field |
//!
//! There [`routes`] lets three ways to the eliminant race.

mod algebraic;
mod angles;
mod escapes;
mod gradings;
mod groebner;
mod ideal;
mod lines;
mod parametrisation;
mod presolve;
mod projection;
mod resultants;
mod routes;
mod task;

pub(crate) use escapes::Escapes;
pub(crate) use groebner::reduced_basis_over;
pub use ideal::EliminationIdeal;
pub(crate) use projection::add_new;

use itertools::Itertools;

use self::parametrisation::Parametrisation;
use self::projection::Image;
use self::task::Task;
use crate::algebra::Polynomial;
use crate::error::{Error, Result};
use crate::input::declared_unknowns;
use crate::run::{Options, briefly, measured};
use crate::split::Locus;
use crate::system::{Equations, Note};

/// The search for roots beside the hypersurface only leads to a note. It gets a few milliseconds, and a
/// share of the work of the eliminant.
const WORK_FOR_A_NOTE: f64 = 3e7;
const SHARE_FOR_A_NOTE: f64 = 0.1;

/// The hypersurface of parameter values over which a system has a root in affine space.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Elimination {
    /// Its equation: square-free, and primitive with a positive leading coefficient, or monic modulo
    /// a prime. It is 0 if there are roots for almost all values, and 1 if there is no hypersurface.
    pub equation: Polynomial,
    /// The irreducible factors of the equation. If an angle is kept, they need not be irreducible; nor need a
    /// binomial be whose degree is too high to factor it within the limits.
    pub factors: Vec<Polynomial>,
    /// The factors that were dropped from a resultant, and why the equation is 0 or 1.
    pub notes: Vec<Note>,
    /// Whether a brief search has shown roots over values outside the hypersurface. Those have codimension
    /// two or more, and [`elimination_ideal`] gives their equations.
    pub has_smaller_parts: bool,
}

/// Eliminates the unknowns from any number of equations. Denominators do not vanish at a root.
///
/// ```
/// use rescomplex::{Note, Options, eliminate};
/// let found = eliminate(&"eliminate: x\n c*x^2 - a\n c*x - b".parse()?, &Options::default())?;
/// assert_eq!(found.equation.to_string(), "a*c - b^2");
/// assert_eq!(found.notes, [Note::DroppedFactor("c".into())]);
/// # Ok::<(), rescomplex::Error>(())
/// ```
///
/// # Errors
/// If no unknowns are declared, or the job is over a limit or is cancelled.
pub fn eliminate(equations: &Equations, options: &Options) -> Result<Elimination> {
    let equations = &*equations.exact(&options.limits)?;
    hypersurface(&Task::new(equations, declared_unknowns(equations)?), None, options)
}

/// All polynomials in the parameters that follow from the equations, where denominators do not vanish.
///
/// ```
/// use rescomplex::{Options, elimination_ideal};
/// let found = elimination_ideal(&"eliminate: x\n x^2 - a\n x - b\n b*c".parse()?, &Options::default())?;
/// assert_eq!(found.basis.iter().map(|f| f.to_string()).collect::<Vec<_>>(), ["b*c", "a*c", "-a + b^2"]);
/// # Ok::<(), rescomplex::Error>(())
/// ```
///
/// # Errors
/// As for [`eliminate`].
pub fn elimination_ideal(equations: &Equations, options: &Options) -> Result<EliminationIdeal> {
    let equations = &*equations.exact(&options.limits)?;
    Task::new(equations, declared_unknowns(equations)?).ideal(options)
}

/// The implicit equation of a rational curve or hypersurface, from equations `x = …`. Unless
/// unknowns are declared, they are all symbols that are not on a left side.
///
/// ```
/// use rescomplex::{Options, implicitize};
/// let circle = "x = (1 - t^2)/(1 + t^2)\n y = 2*t/(1 + t^2)".parse()?;
/// assert_eq!(implicitize(&circle, &Options::default())?.equation.to_string(), "x^2 + y^2 - 1");
/// # Ok::<(), rescomplex::Error>(())
/// ```
///
/// # Errors
/// If an equation does not define a coordinate of its own, or the job is over a limit or is cancelled.
pub fn implicitize(equations: &Equations, options: &Options) -> Result<Elimination> {
    let equations = &*equations.exact(&options.limits)?;
    let parametrisation = Parametrisation::new(equations)?;
    hypersurface(&Task::new(equations, &parametrisation.unknowns), Some(parametrisation), options)
}

/// All polynomials that vanish on the image of equations `x = …`, which may have any dimension.
///
/// ```
/// use rescomplex::{Options, implicit_ideal};
/// let curve = implicit_ideal(&"x = t^4\n y = t^3\n z = t^2".parse()?, &Options::default())?;
/// assert_eq!(curve.basis.iter().map(|f| f.to_string()).collect::<Vec<_>>(), ["-x + z^2", "-x*z + y^2"]);
/// # Ok::<(), rescomplex::Error>(())
/// ```
///
/// # Errors
/// As for [`implicitize`].
pub fn implicit_ideal(equations: &Equations, options: &Options) -> Result<EliminationIdeal> {
    let equations = &*equations.exact(&options.limits)?;
    let parametrisation = Parametrisation::new(equations)?;
    let task = Task::new(equations, &parametrisation.unknowns);
    // The ideal is prime, so the equation of a hypersurface generates it, and is found far sooner.
    if task.is_plain() && equations.differences.len() <= parametrisation.unknowns.len() + 1 {
        let equation = hypersurface(&task, Some(parametrisation), options)?.equation;
        if !equation.is_one() {
            return Ok(EliminationIdeal::principal(&equation));
        }
    }
    task.ideal(options)
}

/// The irreducible factors of the eliminant of a locus over a prime field, in its own ring. `None` if there is a root over
/// a general point.
pub(crate) fn eliminant_factors(locus: &Locus, options: &Options) -> Result<Option<Vec<Polynomial>>> {
    Ok(match routes::image(locus, None, options)? {
        Image::Everything => None,
        Image::Hypersurface { factors, .. } => {
            Some(factors.iter().map(|own| own.moved_to(&locus.ring)).collect())
        }
    })
}

/// The locus of some equations, with their radicals and the angles among the `unknowns` as further unknowns.
pub(crate) fn with_relations(equations: &Equations, unknowns: &[usize]) -> Locus {
    Task::new(equations, unknowns).projection
}

fn hypersurface(
    task: &Task,
    parametrisation: Option<Parametrisation>,
    options: &Options,
) -> Result<Elimination> {
    let parametrisation = parametrisation.filter(|_| task.is_plain());
    let is_irreducible = parametrisation.is_some();
    let parameters = task.parameters();
    let (image, work) = measured(options, |options| match task.image(parametrisation, options) {
        Err(error @ Error::TooLarge { .. }) if task.is_plain() => {
            ideal::binomial_image(&task.projection, options)?.ok_or(error)
        }
        outcome => outcome,
    })?;
    let Image::Hypersurface { factors, dropped } = image else {
        let equation = Polynomial::zero(&parameters);
        return Ok(Elimination {
            equation,
            factors: Vec::new(),
            notes: vec![Note::RootsEverywhere],
            has_smaller_parts: false,
        });
    };

    let factors = factors.iter().map(|factor| factor.moved_to(&task.projection.ring)).collect_vec();
    let can_have_more = task.dimension() >= 2 && (factors.is_empty() || !is_irreducible);
    let has_smaller_parts = can_have_more && has_roots_beside(task, &factors, work, options)?;
    let mut notes = dropped.iter().map(|factor| Note::DroppedFactor(factor.to_string())).collect_vec();
    if factors.is_empty() {
        notes.push(Note::NoHypersurface);
    }
    let factors = factors.iter().map(|factor| factor.moved_to(&parameters)).collect_vec();
    let equation =
        factors.iter().fold(Polynomial::constant(&parameters, 1), |product, factor| product.mul(factor));
    let equation = task.normal_form(&equation, options)?;
    task.check_eliminant(&equation, work, options)?;
    Ok(Elimination { equation, factors, notes, has_smaller_parts })
}

fn has_roots_beside(task: &Task, factors: &[Polynomial], work: f64, options: &Options) -> Result<bool> {
    let allowance = WORK_FOR_A_NOTE + SHARE_FOR_A_NOTE * work;
    Ok(briefly(allowance, options, |options| task.has_roots_beside(factors, options))?.unwrap_or(false))
}

#[cfg(test)]
mod tests;
