//! A [`StraightLineProgram`] in any arithmetic, a point at a time. The checks of answers put roots into their equations by it.

use super::StraightLineProgram;
use crate::algebra::Integer;

/// A commutative ring, as a small object that works on plain values.
pub(crate) trait Arithmetic {
    type Value;

    fn integer(&self, value: &Integer) -> Self::Value;
    fn mul(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    fn add_multiple(&self, sum: &mut Self::Value, factor: &Integer, value: &Self::Value);
}

impl StraightLineProgram {
    /// The value of each polynomial.
    pub(crate) fn substitute<A: Arithmetic>(&self, arithmetic: &A, point: Vec<A::Value>) -> Vec<A::Value> {
        let mut table = Vec::with_capacity(self.table_length());
        table.push(arithmetic.integer(&1.into()));
        table.extend(point);
        for &(a, b) in self.products() {
            table.push(arithmetic.mul(&table[a], &table[b]));
        }

        let mut values = Vec::with_capacity(self.len());
        for (terms, monomials) in self.polynomials() {
            let mut sum = arithmetic.integer(&0.into());
            for (coefficient, &monomial) in self.constants()[terms].iter().zip(monomials) {
                arithmetic.add_multiple(&mut sum, coefficient, &table[monomial]);
            }
            values.push(sum);
        }
        values
    }
}
