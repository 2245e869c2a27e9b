//! How many polynomials a step of F4 can add: Traverso, "Hilbert functions and the Buchberger algorithm".
//!
//! If the forms of the highest degrees are a regular sequence, the standard monomials have the Hilbert series
//! Π(1 − z^d)/(1 − z)^n. For any generators, the first coefficient that differs from it is larger: Fröberg, "An inequality
//! for Hilbert series of graded algebras", for the homogenized ones. So once a degree has no more standard monomials than
//! the series says, its other pairs reduce to zero.

use itertools::Itertools;

use super::basis::Basis;
use super::ideal::Ideal;
use super::monomials::{Monomial, Monomials};
use crate::error::Result;
use crate::run::Budget;

/// The standard monomials of a growing basis, for as long as they follow that series.
pub(super) struct HilbertFunction {
    /// Those of the generators.
    degrees: Vec<u64>,
    /// The degree that has been compared last, and its standard monomials.
    reached: u64,
    standard: Vec<Monomial>,
    is_regular: bool,
}

impl HilbertFunction {
    pub(super) fn new<C>(ideal: &Ideal<C>) -> Self {
        Self {
            degrees: ideal.degrees().collect(),
            reached: 0,
            standard: vec![Monomials::ONE],
            is_regular: true,
        }
    }

    /// A polynomial has a lower degree than its step, so the basis is no longer that of the homogenized generators.
    pub(super) fn note_a_fall(&mut self) {
        self.is_regular = false;
    }

    /// The standard monomials of this `degree` beyond those of the series. The basis must be complete below it. `None` if
    /// it has left the series, or if telling takes more than so many `products` of monomials.
    pub(super) fn excess(
        &mut self,
        basis: &mut Basis,
        degree: u64,
        mut products: usize,
        budget: Budget<'_>,
    ) -> Result<Option<usize>> {
        let variables = basis.monomials.variables();
        if !self.is_regular || degree <= self.reached || degree > products as u64 {
            return Ok(None);
        }
        let Some(series) = regular_series(&self.degrees, variables, degree as usize + 1) else {
            return Ok(None);
        };
        loop {
            let Some(left) = products.checked_sub(self.standard.len() * variables) else { return Ok(None) };
            products = left;
            budget.check_cancelled()?;
            let next = standard_above(basis, &self.standard);
            let excess = (next.len() as i64).saturating_sub(series[self.reached as usize + 1]);
            if self.reached + 1 == degree {
                return Ok(usize::try_from(excess).ok());
            }
            if excess != 0 {
                self.is_regular = false;
                return Ok(None);
            }
            self.standard = next;
            self.reached += 1;
        }
    }
}

/// So many first coefficients; `None` if they overflow.
fn regular_series(degrees: &[u64], variables: usize, length: usize) -> Option<Vec<i64>> {
    let mut series = vec![0i64; length];
    series[0] = 1;
    // The factors alternate, which keeps the numbers small.
    for index in 0..degrees.len().max(variables) {
        if index < variables {
            for power in 1..length {
                series[power] = series[power].checked_add(series[power - 1])?;
            }
        }
        if let Some(&degree) = degrees.get(index) {
            for power in (degree as usize..length).rev() {
                series[power] = series[power].checked_sub(series[power - degree as usize])?;
            }
        }
    }
    Some(series)
}

/// The standard monomials of the next degree. Each is reached once, as a product with its last variable.
fn standard_above(basis: &mut Basis, standard: &[Monomial]) -> Vec<Monomial> {
    let variables = (0..basis.monomials.variables()).map(|own| basis.monomials.variable(own)).collect_vec();
    let mut above = Vec::new();
    for &monomial in standard {
        let last =
            basis.monomials.exponents(monomial).iter().rposition(|&exponent| exponent > 0).unwrap_or(0);
        above.extend(variables[last..].iter().map(|&variable| basis.monomials.product(monomial, variable)));
    }
    above.retain(|&monomial| basis.is_standard(monomial));
    above
}
