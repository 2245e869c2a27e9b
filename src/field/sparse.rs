//! Polynomials in several variables as lists of terms, and the points of a field at which they are evaluated.

use super::Field;

/// Coefficients, each with the exponents of its monomial. The monomials are distinct.
pub(crate) type SparsePolynomial<C> = Vec<(C, Vec<u32>)>;

/// Values of the parameters.
pub(crate) struct Point<'a, F: Field> {
    pub(crate) field: &'a F,
    pub(crate) coordinates: Vec<F::Element>,
}

/// The coefficients of a polynomial in one variable, whose terms ascend.
pub(crate) fn dense<F: Field>(terms: SparsePolynomial<F::Element>) -> Vec<F::Element> {
    let length = terms.last().map_or(0, |(_, exponents)| exponents[0] as usize + 1);
    let mut coefficients = F::zeros(length);
    for (coefficient, exponents) in terms {
        coefficients[exponents[0] as usize] = coefficient;
    }
    coefficients
}
