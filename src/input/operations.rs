//! The functions that every input may call.

use itertools::Itertools;

use super::atoms::{Atom, Atoms, Span};
use super::checked::{add, check_exponent, division_by_zero, multiply};
use super::determinant::determinant;
use super::lexer::{is_blank, stem};
use super::matrix::Matrix;
use super::value::Value;
use crate::algebra::Fraction;
use crate::error::{Error, Result};
use crate::run::Limits;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operation {
    Sqrt,
    Sin,
    Cos,
    Tan,
    Abs,
    Conjugate,
    RealPart,
    ImaginaryPart,
    Derivative,
    Determinant,
    Trace,
    Transpose,
    Inverse,
    Dot,
    Cross,
    Norm,
    Identity,
    /// `Matrix(…)`, as other systems put it around one.
    Wrapper,
}

/// Where a name stands for its operation. Elsewhere it is a name like any other.
#[derive(Clone, Copy, PartialEq)]
enum Use {
    Always,
    BeforeABracket,
    /// A blank before the bracket makes it a product.
    RightBeforeABracket,
}

const NAMES: [(&[&str], Operation, Use); 19] = [
    (&["sqrt"], Operation::Sqrt, Use::Always),
    (&["sin"], Operation::Sin, Use::Always),
    (&["cos"], Operation::Cos, Use::Always),
    (&["tan"], Operation::Tan, Use::Always),
    (&["abs"], Operation::Abs, Use::Always),
    (&["conj", "conjugate"], Operation::Conjugate, Use::BeforeABracket),
    (&["re", "real"], Operation::RealPart, Use::BeforeABracket),
    (&["im", "imag"], Operation::ImaginaryPart, Use::BeforeABracket),
    (&["diff", "derivative"], Operation::Derivative, Use::BeforeABracket),
    (&["det", "determinant"], Operation::Determinant, Use::BeforeABracket),
    (&["trace"], Operation::Trace, Use::BeforeABracket),
    (&["tr"], Operation::Trace, Use::RightBeforeABracket),
    (&["transpose"], Operation::Transpose, Use::BeforeABracket),
    (&["inv", "inverse"], Operation::Inverse, Use::RightBeforeABracket),
    (&["dot"], Operation::Dot, Use::BeforeABracket),
    (&["cross"], Operation::Cross, Use::BeforeABracket),
    (&["norm"], Operation::Norm, Use::BeforeABracket),
    (&["eye"], Operation::Identity, Use::RightBeforeABracket),
    (&["matrix", "vector"], Operation::Wrapper, Use::RightBeforeABracket),
];

/// Where an operation is applied.
pub(super) struct Call<'a> {
    pub(super) atoms: &'a Atoms,
    pub(super) limits: &'a Limits,
    pub(super) span: Span<'a>,
}

fn look_up(word: &str) -> Option<(Operation, Use)> {
    let (_, operation, usage) =
        NAMES.iter().find(|(names, ..)| names.iter().any(|name| name.eq_ignore_ascii_case(word)))?;
    Some((*operation, *usage))
}

impl Operation {
    /// In any letter case.
    pub(super) fn named(word: &str) -> Option<Self> {
        look_up(word).map(|(operation, _)| operation)
    }

    /// The one that a name stands for before the `rest` of the text. The lexer takes the argument of `sqrt(3)` for an
    /// index; `re[1]` has one indeed.
    pub(super) fn called(name: &str, rest: &str) -> Option<Self> {
        let (operation, usage) = look_up(stem(name))?;
        let opens = |rest: &str| {
            rest.starts_with(['(', '[']) || (operation == Self::Wrapper && rest.starts_with('{'))
        };
        let is_called = match usage {
            Use::Always => true,
            _ if stem(name) != name => operation == Self::Identity && name.ends_with(')'),
            Use::BeforeABracket => opens(rest.trim_start_matches(is_blank)),
            Use::RightBeforeABracket => opens(rest),
        };
        is_called.then_some(operation)
    }

    pub(super) fn is_trigonometric(self) -> bool {
        matches!(self, Self::Sin | Self::Cos | Self::Tan)
    }

    pub(super) fn is_a_complex_part(self) -> bool {
        matches!(self, Self::Conjugate | Self::RealPart | Self::ImaginaryPart)
    }

    /// There is at least one argument.
    pub(super) fn apply(self, mut arguments: Vec<Value>, call: &Call<'_>) -> Result<Value> {
        let first = arguments.remove(0);
        match (self, &arguments[..]) {
            (Self::Derivative, [_, ..]) => derivative(first, arguments, call),
            (Self::Derivative, []) => {
                Err(Error::invalid("expected a function and a name, as in `diff(f, x)`"))
            }
            (Self::Dot, [second]) => {
                first.into_matrix().dot(&second.clone().into_matrix(), call.limits).map(Value::from)
            }
            (Self::Cross, [second]) => {
                first.into_matrix().cross(&second.clone().into_matrix(), call.limits).map(Value::from)
            }
            (Self::Dot | Self::Cross, _) => Err(Error::invalid("expected two vectors")),
            (_, []) => self.of_one(first, call),
            _ => Err(Error::invalid(format!("expected one argument, found {}", arguments.len() + 1))),
        }
    }

    fn of_one(self, argument: Value, call: &Call<'_>) -> Result<Value> {
        let Call { atoms, limits, span } = call;
        Ok(match (self, argument) {
            (Self::Wrapper, any) => any,
            (_, any) if self.is_a_complex_part() => any.map(|entry| self.complex_part(entry, call))?,
            (Self::Determinant, any) => determinant(&any.into_matrix(), limits)?.into(),
            (Self::Trace, any) => any.into_matrix().trace(limits)?.into(),
            (Self::Transpose, any) => any.into_matrix().transposed().into(),
            (Self::Inverse, any) => any.into_matrix().power(-1, limits)?.into(),
            (Self::Identity, any) => Matrix::identity(&atoms.ring, count(any, "a size")?, limits)?.into(),
            (Self::Abs | Self::Norm, Value::Matrix(vector)) if vector.is_vector() => {
                let conjugate = vector.map(|entry| atoms.conjugate(entry, span, limits))?;
                atoms.length(vector.dot(&conjugate, limits)?, span)?.into()
            }
            (Self::Abs, Value::Matrix(square)) if span.0[span.1.clone()].starts_with('|') => {
                determinant(&square, limits)?.into()
            }
            (_, any) => self.of_a_scalar(any.into_scalar("this function")?, call)?.into(),
        })
    }

    fn of_a_scalar(self, argument: Fraction, call: &Call<'_>) -> Result<Fraction> {
        let Call { atoms, limits, span } = call;
        let angle = || atoms.angle(&argument, limits);
        match self {
            Self::Sqrt => atoms.root(argument, 2, span),
            Self::Sin => atoms.sine(&angle()?, span),
            Self::Cos => atoms.cosine(&angle()?, span),
            Self::Tan => {
                let secant = atoms.cosine(&angle()?, span)?.pow(-1).ok_or_else(division_by_zero)?;
                Ok(atoms.sine(&angle()?, span)?.mul(&secant))
            }
            _ => atoms.absolute_value(argument, span),
        }
    }

    fn complex_part(self, value: &Fraction, call: &Call<'_>) -> Result<Fraction> {
        let Call { atoms, limits, span } = call;
        atoms.take_for_complex(value);
        let conjugate = atoms.conjugate(value, span, limits)?;
        let half = Fraction::constant(&atoms.ring, 2).pow(-1).expect("2 is not 0");
        match self {
            Self::RealPart => multiply(&add(value, &conjugate, limits)?, &half, limits),
            Self::ImaginaryPart => {
                let factor = half.mul(&atoms.variable(Atom::ImaginaryUnit, span)?);
                multiply(&add(&conjugate, &value.neg(), limits)?, &factor, limits)
            }
            _ => Ok(conjugate),
        }
    }
}

/// A positive integer, which stands for `what`.
fn count(value: Value, what: &str) -> Result<usize> {
    let number = value.into_scalar(what)?.to_rational().filter(|number| number.denominator().is_one());
    let count = number.and_then(|number| usize::try_from(number.numerator().to_u64()?).ok());
    count
        .filter(|&count| count > 0)
        .ok_or_else(|| Error::invalid(format!("{what} must be a positive integer")))
}

/// `diff(f, x, y)`, `diff(f, x, 2)`, or by a vector of names the gradient or the Jacobian matrix.
fn derivative(mut value: Value, by: Vec<Value>, call: &Call<'_>) -> Result<Value> {
    let Call { atoms, limits, span } = call;
    let partial =
        |value: &Value, name: &Fraction| value.map(|entry| atoms.derivative(entry, name, span, limits));
    let is_a_number = |next: &Value| next.entries().iter().all(|entry| entry.to_rational().is_some());
    let mut by = by.into_iter().peekable();
    while let Some(names) = by.next() {
        let Value::Scalar(name) = &names else {
            if matches!(&value, Value::Matrix(matrix) if !matrix.is_vector()) {
                return Err(Error::invalid("a matrix has no derivative by a vector"));
            }
            let column = |name: &Fraction| partial(&value, name).map(|own| own.entries().to_vec());
            let columns = Matrix::of_rows(names.entries().iter().map(column).try_collect()?)?;
            value = if columns.is_vector() { columns.into() } else { columns.transposed().into() };
            continue;
        };
        let order =
            by.next_if(is_a_number).map_or(Ok(1), |order| count(order, "the order of a derivative"))?;
        // Each derivative of a fraction may lengthen all its coefficients.
        check_exponent((order as f64).powi(2), limits)?;
        for _ in 0..order {
            value = partial(&value, name)?;
        }
    }
    Ok(value)
}
