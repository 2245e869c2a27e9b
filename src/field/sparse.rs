//! Polynomials in several variables as lists of terms, and the points of a field at which they are evaluated.

use super::Field;
use crate::algebra::Integer;

/// Coefficients, each with the exponents of its monomial. The monomials are distinct.
pub(crate) type SparsePolynomial<C> = Vec<(C, Vec<u32>)>;

/// Values of the parameters.
pub(crate) struct Point<'a, F: Field> {
    pub(crate) field: &'a F,
    pub(crate) coordinates: Vec<F::Element>,
}

impl<F: Field> Point<'_, F> {
    pub(crate) fn value_of(&self, terms: &SparsePolynomial<Integer>) -> F::Element {
        let Self { field, coordinates } = self;
        let add = |sum: F::Element, (c, exponents): &(Integer, Vec<u32>)| {
            field.sum(&sum, [(&field.integer(c), &field.monomial(coordinates, exponents))].into_iter())
        };
        terms.iter().fold(F::Element::default(), add)
    }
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
