//! The determinant of a complex in floating point, with the minors chosen by partial pivoting.

use std::fmt;

use itertools::Itertools;
use nalgebra::{ComplexField, DMatrix, DVector};
use num_complex::Complex64;

use super::Determinant;
use crate::algebra::{Integer, Polynomial, double};
use crate::complex::Choice;

/// Any double that is not zero is normal once it is shifted by this.
const INTO_NORMAL_DOUBLES: i64 = 64;

/// A shift by this exponent takes every double to zero or to infinity, and a third of it is a double.
const BEYOND_ALL_DOUBLES: i64 = 2400;

/// Up to this exponent a value is a normal double, with room to spare.
const PLAIN_EXPONENT: i64 = 1000;

/// `f64` or `Complex64`.
pub(crate) trait Float: ComplexField<RealField = f64> + Copy {}

impl Float for f64 {}
impl Float for Complex64 {}

/// The number `mantissa` · 2^`exponent`. Resultants leave the range of `f64` at modest degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scaled<T> {
    /// Zero, or between 1 and 2 in the larger of its real and imaginary parts.
    pub mantissa: T,
    /// The power of two; 0 if the mantissa is.
    pub exponent: i64,
}

/// Multiplies by 2^`exponent`, in steps that no `f64` overflows.
fn shifted<T: Float>(value: T, exponent: i64) -> T {
    let exponent = exponent.clamp(-BEYOND_ALL_DOUBLES, BEYOND_ALL_DOUBLES);
    let third = exponent / 3;
    let steps = [third, third, exponent - 2 * third];
    steps.into_iter().fold(value, |value, step| value.scale(double::power_of_two(step)))
}

#[allow(private_bounds)]
impl<T: Float> Scaled<T> {
    /// The value as a plain number, which may overflow to infinity or underflow to zero.
    pub fn value(self) -> T {
        shifted(self.mantissa, self.exponent)
    }

    pub(crate) fn new(value: T, exponent: i64) -> Self {
        let size = value.real().abs().max(value.imaginary().abs());
        if size == 0.0 || !size.is_finite() {
            return Self { mantissa: if size == 0.0 { T::zero() } else { value }, exponent: 0 };
        }
        let order = if size.is_normal() {
            double::order(size)
        } else {
            double::order(shifted(size, INTO_NORMAL_DOUBLES)) - INTO_NORMAL_DOUBLES
        };
        Self { mantissa: shifted(value, -order), exponent: exponent.saturating_add(order) }
    }

    pub(crate) fn mul(self, other: Self) -> Self {
        Self::new(self.mantissa * other.mantissa, self.exponent.saturating_add(other.exponent))
    }

    pub(crate) fn div(self, other: Self) -> Self {
        Self::new(self.mantissa / other.mantissa, self.exponent.saturating_sub(other.exponent))
    }

    fn add(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self };
        }
        let exponent = self.exponent.max(other.exponent);
        Self::new(self.relative_to(exponent) + other.relative_to(exponent), exponent)
    }

    pub(crate) fn pow(self, exponent: u64) -> Self {
        let mut power = Self::new(T::one(), 0);
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = power.mul(power);
            if exponent >> bit & 1 == 1 {
                power = power.mul(self);
            }
        }
        power
    }

    pub(crate) fn is_zero(self) -> bool {
        self.mantissa.is_zero()
    }

    /// The value divided by 2^`exponent`.
    pub(crate) fn relative_to(self, exponent: i64) -> T {
        shifted(self.mantissa, self.exponent.saturating_sub(exponent))
    }
}

/// Prints in scientific notation, with a power of ten of any size.
impl fmt::Display for Scaled<f64> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.exponent.abs() < PLAIN_EXPONENT {
            return write!(f, "{:e}", self.value());
        }
        let tens = (self.exponent as f64 * std::f64::consts::LOG10_2) as i64;
        let power = Self::new(10.0, 0).pow(tens.unsigned_abs());
        let text = format!("{:e}", if tens < 0 { self.mul(power) } else { self.div(power) }.value());
        let (digits, rest) = text.split_once('e').ok_or(fmt::Error)?;
        write!(f, "{digits}e{}", tens + rest.parse::<i64>().map_err(|_| fmt::Error)?)
    }
}

/// A list of polynomials, compiled for evaluation in floating point without overflow.
pub(crate) struct FloatProgram(Vec<Vec<FloatTerm>>);

struct FloatTerm {
    coefficient: Scaled<f64>,
    /// The variables that occur, with their exponents.
    powers: Vec<(usize, u64)>,
}

impl FloatTerm {
    fn new((coefficient, exponents): (&Integer, Vec<u64>)) -> Self {
        let (mantissa, exponent) = coefficient.to_scaled_f64();
        let powers = exponents.into_iter().enumerate().filter(|&(_, exponent)| exponent > 0).collect();
        Self { coefficient: Scaled::new(mantissa, exponent), powers }
    }

    fn at<T: Float>(&self, point: &[Scaled<T>]) -> Scaled<T> {
        let mut product = Scaled::new(T::from_real(self.coefficient.mantissa), self.coefficient.exponent);
        for &(variable, exponent) in &self.powers {
            product = product.mul(point[variable].pow(exponent));
        }
        product
    }
}

impl FloatProgram {
    pub(crate) fn new<'a>(polynomials: impl IntoIterator<Item = &'a Polynomial>) -> Self {
        let compile = |polynomial: &Polynomial| polynomial.terms().map(FloatTerm::new).collect();
        Self(polynomials.into_iter().map(compile).collect())
    }

    pub(crate) fn run<T: Float>(&self, point: &[T]) -> Vec<Scaled<T>> {
        let point = point.iter().map(|&x| Scaled::new(x, 0)).collect_vec();
        let zero = Scaled::new(T::zero(), 0);
        let value = |terms: &Vec<FloatTerm>| terms.iter().map(|term| term.at(&point)).fold(zero, Scaled::add);
        self.0.iter().map(value).collect()
    }
}

impl Determinant {
    /// The entries of the largest dense matrix that [`float`](Self::float) allocates.
    pub(crate) fn dense_entries(&self) -> f64 {
        let Self::Complex(matrices) = self else { return 1.0 };
        matrices.ranks().into_iter().map(|rank| rank as f64 * rank as f64).fold(0.0, f64::max)
    }

    /// The resultant at coefficients of comparable sizes. A complex must be at hand, unless there
    /// is no unknown.
    pub(crate) fn float<T: Float>(&self, coefficients: &[T]) -> Scaled<T> {
        let Self::Complex(matrices) = self else { return Scaled::new(coefficients[0], 0) };
        let mut value = Scaled::new(T::one(), 0);
        let mut choices = Vec::<Choice>::new();
        let mut rows = (0..matrices.size()).collect_vec();
        for (i, (target, source)) in matrices.ranks().into_iter().tuple_windows().enumerate() {
            let mut positions = vec![None; target];
            for (position, &row) in rows.iter().enumerate() {
                positions[row] = Some(position);
            }
            // Transposed, so that the row exchanges of an LU decomposition choose the columns.
            let mut matrix = DMatrix::zeros(source, rows.len());
            for column in 0..source {
                matrices.column(i + 1, column, |row, signed| {
                    if let Some(position) = positions[row as usize] {
                        let value = coefficients[signed.coefficient()];
                        matrix[(column, position)] = if signed.is_negated() { -value } else { value };
                    }
                });
            }
            let decomposition = matrix.lu();
            let mut order = DVector::from_fn(source, |index, _| index);
            decomposition.p().permute_rows(&mut order);
            for k in 0..rows.len() {
                let pivot = Scaled::new(decomposition.lu_internal()[(k, k)], 0);
                if pivot.is_zero() {
                    return pivot;
                }
                value = if i % 2 == 0 { value.mul(pivot) } else { value.div(pivot) };
            }
            let (columns, rest) = order.as_slice().split_at(rows.len());
            choices.push(Choice { rows, columns: columns.to_vec() });
            rows = rest.to_vec();
        }
        if matrices.is_negated() != Choice::shuffle_is_odd(&choices) {
            value.mantissa = -value.mantissa;
        }
        value
    }
}
