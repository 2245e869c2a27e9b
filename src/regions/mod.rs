//! For real parameters: how many real roots satisfy the inequalities, and where.
//!
//! | Step | Module |
//! |---|---|
//! | the polynomials on which that number can change | [`boundary`] |
//! | those on which their own roots can meet, down to one parameter | [`projection`] |
//! | a rational point in each open cell of the complement | [`cylinders`] |
//! | the number of roots at one point | [`counter`], with [`one_unknown`] |
//! | all of it, without the polynomials on which nothing changes | [`atlas`] |

mod atlas;
mod boundary;
mod counter;
mod cylinders;
mod one_unknown;
mod projection;

pub(crate) use atlas::{Atlas, Order, Strip};
pub use counter::RootCounter;

use crate::algebra::{Polynomial, Rational};
use crate::error::Result;
use crate::run::Options;
use crate::solve::Decimal;
use crate::system::Equations;

/// The open regions of the real parameters, in each of which the number of roots is the same.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Regions {
    /// The names of the coordinates of a sample.
    pub parameters: Vec<String>,
    /// Irreducible polynomials, by their degrees. The regions are the connected parts of the values at which none
    /// vanishes, within the inequalities that have no unknown.
    pub boundary: Vec<Polynomial>,
    /// At least one for each region. With one parameter there is exactly one, and they ascend.
    pub regions: Vec<Region>,
}

/// A point in a region.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Region {
    /// A value for each parameter.
    pub sample: Vec<Rational>,
    /// The number of distinct real roots that satisfy the inequalities.
    pub count: u64,
    /// With one parameter, the lower end of its interval, to 16 digits; `None` for −∞, or with more parameters.
    pub from: Option<Decimal>,
    /// The same for the upper end.
    pub to: Option<Decimal>,
}

/// How many real roots satisfy the inequalities, for all real values of the parameters off a boundary.
///
/// ```
/// use rescomplex::{Options, regions};
/// let found = regions(&"eliminate: x\n x^3 - 3*x = a".parse()?, &Options::default())?;
/// assert_eq!(found.regions.iter().map(|region| region.count).collect::<Vec<_>>(), [1, 3, 1]);
/// assert_eq!(found.regions[1].to.as_ref().map(ToString::to_string).as_deref(), Some("2"));
/// # Ok::<(), rescomplex::Error>(())
/// ```
///
/// # Errors
/// As for [`RootCounter::new`]; if the roots are infinitely many for general values; or if the job is over a limit or is
/// cancelled.
pub fn regions(equations: &Equations, options: &Options) -> Result<Regions> {
    let counter = RootCounter::new(equations, options)?;
    Ok(Atlas::new(&counter, Order::Cheapest, options)?.regions())
}
