//! As many supports as unknowns.

use itertools::Itertools;

use super::family::{Flaw, checked_dimension};
use super::{Equations, Support, counted};
use crate::algebra::Fraction;
use crate::error::{Error, Result};
use crate::run::Limits;

/// The supports of n polynomials in n unknowns, which have a [mixed volume](crate::mixed_volume()). They are read with
/// [`SquareFamily::parse`] or [`str::parse`], or built by [`SquareFamily::new`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SquareFamily {
    supports: Vec<Support>,
}

impl SquareFamily {
    /// The family with these lists of points.
    ///
    /// # Errors
    /// Unless there are n nonempty lists of distinct points of Z^n, with n ≥ 1 and coordinates below 2^31 in size.
    pub fn new(supports: Vec<Vec<Vec<i64>>>) -> Result<Self> {
        Self::checked(supports).map_err(|(_, error)| error)
    }

    pub(crate) fn checked(supports: Vec<Vec<Vec<i64>>>) -> std::result::Result<Self, Flaw> {
        let n = checked_dimension(&supports)?;
        if supports.len() != n {
            let [unknowns, found] = [counted(n, "unknown"), counted(supports.len(), "support")];
            let message =
                format!("a mixed volume needs as many supports as unknowns, found {found} in {unknowns}");
            return Err((Vec::new(), Error::invalid(message)));
        }
        Ok(Self { supports: supports.into_iter().map(Support::of).collect() })
    }

    /// Those of the numerators, in the declared unknowns or else in all names.
    pub(crate) fn of_equations(equations: &Equations, limits: &Limits) -> Result<Self> {
        let is_plain =
            equations.radicals.is_empty() && equations.angles.is_empty() && equations.inequations.is_empty();
        if !is_plain || equations.domain.is_restricted() {
            return Err(Error::invalid(
                "a mixed volume is that of polynomials, so it takes no radical, angle, absolute value or condition",
            ));
        }
        let dependent = equations.dependent();
        let all = || (0..equations.symbols().len()).filter(|symbol| !dependent.contains(symbol)).collect();
        let unknowns: Vec<usize> = equations.unknowns.clone().unwrap_or_else(all);

        // A coefficient may be 0 by the relations of its sines and cosines.
        let exact = equations.exact(limits)?;
        let unknowns =
            unknowns.iter().filter_map(|&own| exact.ring.index_of(&equations.symbols()[own])).collect_vec();
        let support = |difference: &Fraction| {
            let monomials = difference.numerator().split(&unknowns).into_keys();
            monomials.map(|exponents| exponents.into_iter().map(|own| own as i64).collect()).collect()
        };
        match exact.differences.iter().position(Fraction::is_zero) {
            Some(index) => {
                Err(Error::invalid(format!("polynomial {} is zero, so it has no support", index + 1)))
            }
            None => Self::new(exact.differences.iter().map(support).collect()),
        }
    }

    /// In the order given.
    pub fn supports(&self) -> &[Support] {
        &self.supports
    }

    /// With the origin in each support. The mixed volume then bounds all isolated roots, also those with a coordinate 0:
    /// Li and Wang, "The BKK root count in C^n".
    ///
    /// # Errors
    /// If an exponent is negative.
    pub fn with_origins(&self) -> Result<Self> {
        let origin = vec![0; self.supports.len()];
        let mut supports = Vec::new();
        for (index, support) in self.supports.iter().enumerate() {
            if support.corner().iter().any(|&least| least < 0) {
                let message = format!(
                    "support {} has a negative exponent, so it has no value where that coordinate is 0",
                    index + 1
                );
                return Err(Error::invalid(message));
            }
            supports.push(Support::of(support.points().iter().chain([&origin]).unique().cloned().collect()));
        }
        Ok(Self { supports })
    }
}
