//! Roots, sines and cosines while they are read. Each gets a spare variable, until all of them are known.

use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use super::expansion::{check_exponent, division_by_zero};
use super::lexer::stem;
use crate::algebra::{Fraction, Integer, Polynomial, Rational, Ring};
use crate::error::{Error, Result};
use crate::run::Limits;

/// Names for a constant that no angle should be mistaken for.
pub(super) const PI: [&str; 4] = ["pi", "Pi", "PI", "π"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Function {
    Sqrt,
    Sin,
    Cos,
    Tan,
}

impl Function {
    /// In any letter case. The lexer takes the argument of `sqrt(3)` for an index.
    pub(super) fn named(name: &str) -> Option<Self> {
        let stem = stem(name);
        let known = [("sqrt", Self::Sqrt), ("sin", Self::Sin), ("cos", Self::Cos), ("tan", Self::Tan)];
        known.into_iter().find(|(own, _)| own.eq_ignore_ascii_case(stem)).map(|(_, function)| function)
    }
}

/// An integer combination of names: their indices with their multipliers.
pub(super) type Combination = Vec<(usize, i64)>;

#[derive(Clone, PartialEq)]
pub(super) enum Atom {
    ImaginaryUnit,
    /// The real root of an integer above 1, with this index.
    RealRoot(Integer, u64),
    /// The principal root of anything else.
    Root(Fraction, u64),
    Sine(Combination),
    Cosine(Combination),
}

/// An atom, and an error that points at its first occurrence.
#[derive(Clone)]
pub(super) struct Occurrence {
    pub(super) atom: Atom,
    marker: Error,
}

impl Occurrence {
    pub(super) fn refuse(&self, message: impl Into<String>) -> Error {
        Error::Invalid { message: message.into(), place: self.marker.place().cloned(), advice: None }
    }
}

/// A stretch of a text.
pub(super) type Span<'a> = (&'a str, Range<usize>);

pub(super) struct Atoms {
    /// The names, and then the spare variables.
    pub(super) ring: Arc<Ring>,
    names: usize,
    /// Inner ones come before those around them. If they are more than the spare variables, reading has failed.
    found: Mutex<Vec<Occurrence>>,
}

impl Atoms {
    pub(super) fn new(names: &Ring, spare: usize) -> Self {
        Self { ring: names.with_more(spare), names: names.variable_count(), found: Mutex::default() }
    }

    pub(super) fn spare(&self) -> usize {
        self.ring.variable_count() - self.names
    }

    pub(super) fn found(&self) -> Vec<Occurrence> {
        self.found.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(super) fn variable(&self, atom: Atom, (text, span): &Span<'_>) -> Result<Fraction> {
        let mut found = self.found.lock().unwrap_or_else(PoisonError::into_inner);
        let index = found.iter().position(|known| known.atom == atom).unwrap_or_else(|| {
            found.push(Occurrence { atom, marker: Error::invalid("").at(text, span.clone()) });
            found.len() - 1
        });
        if index >= self.spare() {
            return Err(Error::invalid("expected a rational number or polynomial"));
        }
        Ok(Polynomial::variable(&self.ring, self.names + index).into())
    }

    /// The principal value of a power whose exponent is no integer.
    pub(super) fn power(
        &self,
        base: Fraction,
        exponent: &Rational,
        span: &Span<'_>,
        limits: &Limits,
    ) -> Result<Fraction> {
        check_exponent(Rational::from(exponent.numerator().abs()).to_f64(), limits)?;
        check_exponent(Rational::from(exponent.denominator().clone()).to_f64(), limits)?;
        let root = self.root(base, exponent.denominator().to_u64().unwrap_or_default(), span)?;
        root.pow(exponent.numerator().to_i64().unwrap_or_default()).ok_or_else(division_by_zero)
    }

    fn root(&self, base: Fraction, index: u64, span: &Span<'_>) -> Result<Fraction> {
        let number = base.to_rational().filter(|number| number.numerator().signum() >= 0 || index == 2);
        let Some(number) = number else { return self.variable(Atom::Root(base, index), span) };
        let real_root = |integer: Integer| match integer.to_u64() {
            Some(0 | 1) => Ok(Fraction::constant(&self.ring, integer)),
            _ => self.variable(Atom::RealRoot(integer, index), span),
        };
        let below = real_root(number.denominator().clone())?.pow(-1).ok_or_else(division_by_zero)?;
        let size = real_root(number.numerator().abs())?.mul(&below);
        if number.numerator().signum() < 0 {
            return Ok(size.mul(&self.variable(Atom::ImaginaryUnit, span)?));
        }
        Ok(size)
    }

    pub(super) fn apply(
        &self,
        function: Function,
        argument: Fraction,
        span: &Span<'_>,
        limits: &Limits,
    ) -> Result<Fraction> {
        let sine = || self.variable(Atom::Sine(self.combination(&argument, limits)?), span);
        let cosine = || self.variable(Atom::Cosine(self.combination(&argument, limits)?), span);
        match function {
            Function::Sqrt => self.root(argument, 2, span),
            Function::Sin => sine(),
            Function::Cos => cosine(),
            Function::Tan => Ok(sine()?.mul(&cosine()?.pow(-1).ok_or_else(division_by_zero)?)),
        }
    }

    fn combination(&self, angle: &Fraction, limits: &Limits) -> Result<Combination> {
        const NEEDS: &str = "an angle must be an integer combination of names, such as `a - 2*b`";
        let mut combination = Vec::new();
        for (multiplier, exponents) in angle.numerator().terms() {
            let name =
                exponents.iter().position(|&exponent| exponent > 0).filter(|&index| index < self.names);
            let cause = match name {
                _ if exponents.iter().all(|&exponent| exponent == 0) => {
                    "the sine of a number is transcendental"
                }
                Some(index) if PI.contains(&self.ring.variables()[index].as_str()) => {
                    "π is not known here, so write out the sine and the cosine of its multiple"
                }
                Some(index) if exponents.iter().sum::<u64>() == 1 && angle.denominator().is_one() => {
                    check_exponent(Rational::from(multiplier.abs()).to_f64(), limits)?;
                    combination.push((index, multiplier.to_i64().unwrap_or_default()));
                    continue;
                }
                _ if angle.denominator().is_constant() && !angle.denominator().is_one() => {
                    "for a part of an angle, give that part a name of its own"
                }
                _ => "anything else makes the equation transcendental",
            };
            return Err(Error::invalid(format!("{NEEDS}; {cause}")));
        }
        Ok(combination)
    }
}
