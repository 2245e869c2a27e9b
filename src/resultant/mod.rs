//! The main job: the resultant of a system, exactly.
//!
//! The family is first reduced to its essential part ([`reduction`]), and the parameters to as few
//! as its homogeneities allow ([`parameters`]). What is left is evaluated modulo primes, within
//! proved [`bounds`], and interpolated. The evaluations come in independent [pieces](crate::run).

mod binary_field;
mod bounds;
mod composition;
mod evaluator;
mod factoring;
mod hybrid;
mod lines;
mod numeric;
mod parameters;
mod product;
mod reduction;
mod routes;
mod sampler;
mod specialization;
mod square;
mod subresultants;
mod symmetric;
pub(crate) mod symmetry;
#[cfg(test)]
mod tests;
mod through_quotient;
mod worker;

pub use evaluator::Evaluator;
pub(crate) use factoring::irreducible_factors;
pub(crate) use product::Product;
pub(crate) use reduction::Reduction;
pub(crate) use square::determinant;
pub use symmetry::Streamed;
pub use worker::Worker;

use crate::algebra::{Factorization, Fraction};
use crate::complex::ResultantComplex;
use crate::error::Result;
use crate::run::Options;
use crate::system::{Equations, System};

/// The sparse resultant of a system: the generic resultant of its supports, at its coefficients.
///
/// The sign makes the lexicographically leading monomial of the generic resultant positive, which
/// for one unknown is Sylvester's sign. The lift and the shift of the system play no part.
///
/// ```
/// use rescomplex::{Options, resultant};
/// let circle_and_line = "eliminate: x\n x^2 + y^2 - 1\n x - a*y - 1/2".parse()?;
/// let value = resultant(&circle_and_line, &Options::default())?;
/// assert_eq!(value.to_string(), "a^2*y^2 + a*y + y^2 - 3/4");
/// # Ok::<(), rescomplex::Error>(())
/// ```
///
/// # Errors
/// If the job is over a limit, or is cancelled.
pub fn resultant(system: &System, options: &Options) -> Result<Fraction> {
    system.in_its_ring(Product::of(system, options)?.expand(options)?)
}

/// The [`resultant`] as a product of irreducible factors. A multiplicity is never expanded.
///
/// ```
/// use rescomplex::{Options, factored_resultant};
/// let system = "eliminate: x\n x^2 - a^2\n 3*x^2 - 3*b^2".parse()?;
/// assert_eq!(factored_resultant(&system, &Options::default())?.to_string(), "9*(a + b)^2*(a - b)^2");
/// # Ok::<(), rescomplex::Error>(())
/// ```
///
/// # Errors
/// If the job is over a limit, or is cancelled.
pub fn factored_resultant(system: &System, options: &Options) -> Result<Factorization> {
    system.check_field()?;
    Product::of(system, options)?.factor(options)
}

impl ResultantComplex {
    /// The determinant of this very complex at the coefficients of `system`. It equals the
    /// [`resultant`], which gets there faster by building a smaller complex if there is one.
    ///
    /// # Errors
    /// If the system has another family, or the job is over a limit or is cancelled.
    pub fn determinant(&self, system: &System, options: &Options) -> Result<Fraction> {
        system.check_family(self.family())?;
        // The determinant is then 1 even at the points, of codimension two, where the complex is not exact.
        if self.essential().is_none() {
            return system.in_its_ring(Fraction::constant(system.ring(), 1));
        }
        system.in_its_ring(Product::reduced(system, &Reduction::unreduced(self), options)?.expand(options)?)
    }
}

impl Equations {
    /// The irreducible factors of a result for these equations, over the field of their coefficients.
    ///
    /// # Errors
    /// If the job is over a limit or is cancelled, or FLINT gives up.
    pub fn factor(&self, result: &Fraction, options: &Options) -> Result<Factorization> {
        Product::of_fraction(result, &self.exact(&options.limits)?.numbers).factor(options)
    }
}
