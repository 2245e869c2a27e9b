//! The value of an expression: a fraction, or a matrix of them.

use super::checked::{add, multiply};
use super::matrix::Matrix;
use crate::algebra::Fraction;
use crate::error::{Error, Result};
use crate::run::Limits;

#[derive(Clone)]
pub(super) enum Value {
    Scalar(Fraction),
    /// It has more than one entry.
    Matrix(Matrix),
}

impl From<Fraction> for Value {
    fn from(scalar: Fraction) -> Self {
        Self::Scalar(scalar)
    }
}

impl From<Matrix> for Value {
    fn from(matrix: Matrix) -> Self {
        match matrix.entries() {
            [only] => Self::Scalar(only.clone()),
            _ => Self::Matrix(matrix),
        }
    }
}

impl Value {
    /// By rows.
    pub(super) fn entries(&self) -> &[Fraction] {
        match self {
            Self::Scalar(scalar) => std::slice::from_ref(scalar),
            Self::Matrix(matrix) => matrix.entries(),
        }
    }

    /// `user` is what needs it.
    pub(super) fn into_scalar(self, user: &str) -> Result<Fraction> {
        match self {
            Self::Scalar(scalar) => Ok(scalar),
            Self::Matrix(matrix) => {
                Err(Error::invalid(format!("{user} needs a scalar, not {}", matrix.shape())))
            }
        }
    }

    pub(super) fn into_matrix(self) -> Matrix {
        match self {
            Self::Scalar(scalar) => Matrix::column(vec![scalar]),
            Self::Matrix(matrix) => matrix,
        }
    }

    pub(super) fn map(&self, image: impl Fn(&Fraction) -> Result<Fraction>) -> Result<Self> {
        match self {
            Self::Scalar(scalar) => image(scalar).map(Self::Scalar),
            Self::Matrix(matrix) => matrix.map(image).map(Self::Matrix),
        }
    }

    /// Of all scalars, only 0 can be added to a matrix.
    pub(super) fn plus(self, other: Self, limits: &Limits) -> Result<Self> {
        match (self, other) {
            (Self::Scalar(a), Self::Scalar(b)) => add(&a, &b, limits).map(Self::Scalar),
            (Self::Matrix(a), Self::Matrix(b)) => a.plus(&b, limits).map(Self::Matrix),
            (Self::Scalar(scalar), Self::Matrix(matrix)) | (Self::Matrix(matrix), Self::Scalar(scalar)) => {
                if scalar.is_zero() {
                    return Ok(Self::Matrix(matrix));
                }
                Err(Error::invalid(format!(
                    "a scalar beside {} could stand for each entry, or for a multiple of the identity; write out the \
                     entries, or use `eye(n)`",
                    matrix.shape()
                )))
            }
        }
    }

    pub(super) fn times(&self, other: &Self, limits: &Limits) -> Result<Self> {
        match (self, other) {
            (Self::Matrix(a), Self::Matrix(b)) => a.times(b, limits).map(Self::from),
            (Self::Scalar(scalar), value) | (value, Self::Scalar(scalar)) => {
                value.map(|entry| multiply(scalar, entry, limits))
            }
        }
    }

    /// For an inequality, in which a scalar is compared with each entry of a vector.
    pub(super) fn excess_over(&self, smaller: &Self, limits: &Limits) -> Result<Self> {
        if [self, smaller].iter().any(|side| matches!(side, Self::Matrix(matrix) if !matrix.is_vector())) {
            return Err(Error::invalid(
                "an inequality with a matrix could be about its entries, or say that it is definite; write those \
                 entries, or its minors",
            ));
        }
        match (self, smaller) {
            (_, Self::Scalar(least)) => self.map(|entry| add(entry, &least.neg(), limits)),
            (Self::Scalar(most), _) => smaller.map(|entry| add(most, &entry.neg(), limits)),
            _ => self.clone().plus(smaller.map(|entry| Ok(entry.neg()))?, limits),
        }
    }
}
