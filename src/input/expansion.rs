//! The values of a parser: products and sums that are expanded late, and never beyond the limits.
//!
//! Most input is a long sum of monomials. Those are only collected, and sorted once at the end,
//! so that reading takes time linear in the length up to the sort.

use std::sync::Arc;

use itertools::Itertools;

use super::checked::{add, check_exponent, check_size, division_by_zero, multiply};
use super::matrix::Matrix;
use super::value::Value;
use crate::algebra::{Fraction, Integer, Polynomial, Rational, Ring, Size};
use crate::error::{Limit, Result};
use crate::run::Limits;

/// What an exponent can be attached to.
pub(super) enum Operand {
    Number(Rational),
    Variable(usize),
    Group(Fraction),
    Matrix(Box<Matrix>),
}

impl From<Fraction> for Operand {
    fn from(value: Fraction) -> Self {
        value.to_rational().map_or(Self::Group(value), Self::Number)
    }
}

impl From<Value> for Operand {
    fn from(value: Value) -> Self {
        match value {
            Value::Scalar(scalar) => scalar.into(),
            Value::Matrix(matrix) => Self::Matrix(Box::new(matrix)),
        }
    }
}

impl Operand {
    /// The ring has no modulus.
    pub(super) fn into_value(self, ring: &Arc<Ring>) -> Value {
        match self {
            Self::Number(number) => {
                Fraction::from_rational(ring, &number).expect("no modulus divides its denominator").into()
            }
            Self::Variable(index) => Fraction::variable(ring, index).into(),
            Self::Group(fraction) => fraction.into(),
            Self::Matrix(matrix) => Value::Matrix(*matrix),
        }
    }
}

/// A number times a Laurent monomial times, perhaps, a fraction and matrices.
pub(super) struct OpenTerm {
    coefficient: Rational,
    powers: Vec<(usize, i64)>,
    rest: Option<Fraction>,
    matrices: Option<Value>,
}

impl Default for OpenTerm {
    fn default() -> Self {
        Self { coefficient: 1.into(), powers: Vec::new(), rest: None, matrices: None }
    }
}

impl OpenTerm {
    pub(super) fn negate(&mut self) {
        self.coefficient = -std::mem::take(&mut self.coefficient);
    }

    /// From the right.
    pub(super) fn multiply_by_a_matrix(&mut self, matrix: Matrix, limits: &Limits) -> Result<()> {
        let factor = Value::from(matrix);
        self.matrices = Some(match &self.matrices {
            Some(before) => before.times(&factor, limits)?,
            None => factor,
        });
        Ok(())
    }

    /// Multiplies by `operand` to the power `exponent`.
    pub(super) fn multiply(&mut self, operand: Operand, exponent: i64, limits: &Limits) -> Result<()> {
        let size = exponent.unsigned_abs();
        match operand {
            Operand::Variable(index) => self.powers.push((index, exponent)),
            Operand::Number(number) => {
                let bits =
                    |number: &Rational| (number.numerator().bits() + number.denominator().bits()) as f64;
                let bits_of_the_product = bits(&self.coefficient) + bits(&number) * size as f64;
                limits.check(Limit::Expansion, bits_of_the_product / 8.0)?;
                let power = if size == 1 { number } else { number.pow(size) };
                self.coefficient = if exponent < 0 {
                    self.coefficient.checked_div(&power).ok_or_else(division_by_zero)?
                } else {
                    &self.coefficient * &power
                };
            }
            Operand::Matrix(matrix) => self.multiply_by_a_matrix(matrix.power(exponent, limits)?, limits)?,
            Operand::Group(group) => {
                if size > 1 {
                    check_size(Size::of_power(group.numerator(), size), limits)?;
                    check_size(Size::of_power(group.denominator(), size), limits)?;
                }
                let power =
                    if exponent == 1 { group } else { group.pow(exponent).ok_or_else(division_by_zero)? };
                self.rest = Some(match &self.rest {
                    Some(rest) => multiply(rest, &power, limits)?,
                    None => power,
                });
            }
        }
        Ok(())
    }
}

/// A sum of products.
#[derive(Default)]
pub(super) struct Sum {
    coefficients: Vec<Rational>,
    /// The powers of all monomials, and where those of each end.
    powers: Vec<(u32, i32)>,
    ends: Vec<usize>,
    /// Partial sums of the other products, each at most half as long as the one before.
    fractions: Vec<Fraction>,
    /// The sum of the products that are matrices.
    matrix: Option<Value>,
}

impl Sum {
    /// Moves `product` into the sum, and leaves 1 in its place.
    pub(super) fn add(&mut self, product: &mut OpenTerm, ring: &Arc<Ring>, limits: &Limits) -> Result<()> {
        if product.matrices.is_some() {
            return self.add_matrices(product, ring, limits);
        }
        if let Some(rest) = product.rest.take() {
            let mut monomial = Self::default();
            monomial.add(product, ring, limits)?;
            return self.add_fraction(multiply(&monomial.expand(ring, limits)?, &rest, limits)?, limits);
        }
        product.powers.sort_unstable();
        for run in product.powers.chunk_by(|a, b| a.0 == b.0) {
            let exponent: i64 = run.iter().map(|(_, exponent)| exponent).sum();
            check_exponent(exponent.unsigned_abs() as f64, limits)?;
            self.powers.push((run[0].0 as u32, exponent as i32));
        }
        product.powers.clear();
        self.ends.push(self.powers.len());
        self.coefficients.push(std::mem::replace(&mut product.coefficient, 1.into()));
        Ok(())
    }

    fn add_matrices(&mut self, product: &mut OpenTerm, ring: &Arc<Ring>, limits: &Limits) -> Result<()> {
        let Some(matrices) = product.matrices.take() else { return Ok(()) };
        let mut scalar = Self::default();
        scalar.add(product, ring, limits)?;
        let term = matrices.times(&scalar.expand(ring, limits)?.into(), limits)?;
        if let Value::Scalar(scalar) = term {
            return self.add_fraction(scalar, limits);
        }
        self.matrix = Some(match self.matrix.take() {
            Some(sum) => sum.plus(term, limits)?,
            None => term,
        });
        Ok(())
    }

    pub(super) fn matrix(&self) -> Option<&Value> {
        self.matrix.as_ref()
    }

    pub(super) fn value(&self, ring: &Arc<Ring>, limits: &Limits) -> Result<Value> {
        let scalar = Value::from(self.expand(ring, limits)?);
        match &self.matrix {
            Some(matrix) => matrix.clone().plus(scalar, limits),
            None => Ok(scalar),
        }
    }

    fn add_fraction(&mut self, mut fraction: Fraction, limits: &Limits) -> Result<()> {
        let length = |fraction: &Fraction| fraction.numerator().term_count();
        while let Some(last) = self.fractions.pop_if(|last| length(last) <= 2 * length(&fraction)) {
            fraction = add(&last, &fraction, limits)?;
            check_size(Size::of(fraction.numerator()), limits)?;
        }
        self.fractions.push(fraction);
        Ok(())
    }

    /// The monomials that were written as terms of their own, in the order written.
    pub(super) fn monomials(&self) -> impl Iterator<Item = &[(u32, i32)]> {
        std::iter::once(&0).chain(&self.ends).tuple_windows().map(|(&start, &end)| &self.powers[start..end])
    }

    /// Those of the least monomial that clears all negative exponents.
    fn denominator_exponents(&self, ring: &Ring) -> Vec<u64> {
        let mut lowest = vec![0u64; ring.variable_count()];
        for &(index, exponent) in self.powers.iter().filter(|(_, exponent)| *exponent < 0) {
            lowest[index as usize] = lowest[index as usize].max(exponent.unsigned_abs().into());
        }
        lowest
    }

    /// That of the coefficients. It lengthens every term, so the size is checked as it grows.
    fn common_denominator(&self, ring: &Ring, limits: &Limits) -> Result<Integer> {
        let mut common = Integer::from(1);
        for coefficient in &self.coefficients {
            if !coefficient.denominator().is_one() {
                common = common.lcm(coefficient.denominator());
            }
            let bytes_for_a_term = ring.variable_count() as f64 + common.bits() as f64 / 8.0;
            limits.check(Limit::Expansion, self.ends.len() as f64 * bytes_for_a_term)?;
        }
        Ok(common)
    }

    /// The terms that are no matrices.
    fn expand(&self, ring: &Arc<Ring>, limits: &Limits) -> Result<Fraction> {
        let lowest = self.denominator_exponents(ring);
        let common = self.common_denominator(ring, limits)?;
        let mut exponents = lowest.clone();
        let numerator = Polynomial::collect(ring, |push| {
            for (coefficient, monomial) in self.coefficients.iter().zip(self.monomials()) {
                exponents.copy_from_slice(&lowest);
                for &(index, exponent) in monomial {
                    exponents[index as usize] =
                        exponents[index as usize].wrapping_add_signed(exponent.into());
                }
                push(&(common.div_floor(coefficient.denominator()) * coefficient.numerator()), &exponents);
            }
        });
        let monomials = Fraction::new(numerator, Polynomial::from_terms(ring, [(common, lowest)]))
            .ok_or_else(division_by_zero)?;
        self.fractions.iter().rev().try_fold(monomials, |sum, fraction| add(&sum, fraction, limits))
    }
}
