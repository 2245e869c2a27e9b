//! Roots, sines, conjugates and their like while they are read. Each gets a spare variable, until all of them are known.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use itertools::Itertools;

use super::checked::{check_exponent, division_by_zero};
use crate::algebra::{Fraction, Integer, Meaning, Polynomial, Rational, Ring};
use crate::error::{Error, Limit, Result};
use crate::run::Limits;

/// The words for π, unless they are declared.
pub(super) const PI: [&str; 4] = ["pi", "Pi", "PI", "π"];

/// A letter that is the number π in every case, for programs that write an input.
pub(super) const CERTAIN_PI: &str = "ℼ";

/// A stretch of a text.
pub(super) type Span<'a> = (&'a str, Range<usize>);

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
    /// π, or the sine or the cosine of a constant angle.
    Constant(Meaning),
    AbsoluteValue(Fraction),
    /// That of the name with this index, which may turn out to be real.
    Conjugate(usize),
    /// It stands for a parameter of a function while the body is differentiated by that.
    Placeholder {
        function: String,
        parameter: String,
    },
}

impl Atom {
    /// The radicand, or what stands between the bars.
    pub(super) fn inside(&self) -> Option<&Fraction> {
        match self {
            Self::Root(inside, _) | Self::AbsoluteValue(inside) => Some(inside),
            _ => None,
        }
    }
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

/// What the reading has shown of the names, by their indices.
#[derive(Clone, Default)]
pub(super) struct Findings {
    /// Inner ones come before those around them. If they are more than the spare variables, reading has failed.
    pub(super) atoms: Vec<Occurrence>,
    /// Those that occur in an argument of `conj`, `re` or `im`.
    pub(super) in_complex_arguments: BTreeSet<usize>,
    /// Those that are such an argument by themselves.
    pub(super) complex_arguments: BTreeSet<usize>,
    /// Those by which a conjugate or an absolute value was differentiated.
    pub(super) taken_for_real: BTreeSet<usize>,
    pub(super) has_pi_in_an_angle: bool,
    pub(super) has_degrees: bool,
    pub(super) has_lengths: bool,
}

pub(super) struct Atoms {
    /// The names, and then the spare variables.
    pub(super) ring: Arc<Ring>,
    names: usize,
    /// The names that are words for π.
    pub(super) pi: Vec<usize>,
    findings: Mutex<Findings>,
}

impl Atoms {
    pub(super) fn new(names: &Ring, declared: &[String], spare: usize) -> Self {
        let is_pi = |name: &String| PI.contains(&name.as_str()) && !declared.contains(name);
        Self {
            ring: names.with_more(spare),
            names: names.variable_count(),
            pi: names.variables().iter().positions(is_pi).collect(),
            findings: Mutex::default(),
        }
    }

    /// With the same variables, of which none is in use.
    pub(super) fn afresh(&self) -> Self {
        Self { ring: self.ring.clone(), names: self.names, pi: self.pi.clone(), findings: Mutex::default() }
    }

    pub(super) fn names(&self) -> &[String] {
        &self.ring.variables()[..self.names]
    }

    pub(super) fn spare(&self) -> usize {
        self.ring.variable_count() - self.names
    }

    fn lock(&self) -> MutexGuard<'_, Findings> {
        self.findings.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Those so far.
    pub(super) fn findings(&self) -> Findings {
        self.lock().clone()
    }

    pub(super) fn record(&self, finding: impl FnOnce(&mut Findings)) {
        finding(&mut self.lock());
    }

    /// Whether the input has π in a way that no name could stand for.
    pub(super) fn has_pi_for_certain(&self) -> bool {
        let findings = self.lock();
        findings.has_pi_in_an_angle
            || findings.atoms.iter().any(|own| own.atom == Atom::Constant(Meaning::Pi))
    }

    /// The one that a variable stands for, unless that is a name.
    pub(super) fn atom(&self, variable: usize) -> Option<Atom> {
        Some(self.lock().atoms.get(variable.checked_sub(self.names)?)?.atom.clone())
    }

    pub(super) fn variable(&self, atom: Atom, (text, span): &Span<'_>) -> Result<Fraction> {
        let found = &mut self.lock().atoms;
        let index = found.iter().position(|known| known.atom == atom).unwrap_or_else(|| {
            found.push(Occurrence { atom, marker: Error::invalid("").at(text, span.clone()) });
            found.len() - 1
        });
        if index >= self.spare() {
            return Err(Error::invalid("expected a rational number or polynomial"));
        }
        Ok(Polynomial::variable(&self.ring, self.names + index).into())
    }

    /// The ring has no modulus.
    pub(super) fn number(&self, number: &Rational) -> Fraction {
        Fraction::from_rational(&self.ring, number).expect("no modulus divides its denominator")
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

    pub(super) fn root(&self, base: Fraction, index: u64, span: &Span<'_>) -> Result<Fraction> {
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

    /// f and −f share one atom.
    pub(super) fn absolute_value(&self, value: Fraction, span: &Span<'_>) -> Result<Fraction> {
        let value = if value.numerator().leading_coefficient().signum() < 0 { value.neg() } else { value };
        if value.to_rational().is_some() {
            Ok(value)
        } else {
            self.variable(Atom::AbsoluteValue(value), span)
        }
    }

    /// That of a vector, from its `square`. Like an absolute value, it makes the unknowns real.
    pub(super) fn length(&self, square: Fraction, span: &Span<'_>) -> Result<Fraction> {
        self.lock().has_lengths |= square.to_rational().is_none();
        self.root(square, 2, span)
    }

    /// Takes note of an argument of `conj`, `re` or `im`.
    pub(super) fn take_for_complex(&self, argument: &Fraction) {
        let is_a_name = |variable: &usize| *variable < self.names && !self.pi.contains(variable);
        let mut findings = self.lock();
        findings.in_complex_arguments.extend(argument.occurring().into_iter().filter(is_a_name));
        findings.complex_arguments.extend(argument.as_variable().filter(is_a_name));
    }

    /// Radicals and angles count as real.
    pub(super) fn conjugate(&self, value: &Fraction, span: &Span<'_>, limits: &Limits) -> Result<Fraction> {
        let own = |variable: usize| Polynomial::variable(&self.ring, variable);
        let mut images = (0..self.ring.variable_count()).map(own).collect_vec();
        for variable in value.occurring() {
            images[variable] = match self.atom(variable) {
                None if self.pi.contains(&variable) => continue,
                None => self.variable(Atom::Conjugate(variable), span)?.into_numerator(),
                Some(Atom::Conjugate(name)) => own(name),
                Some(Atom::ImaginaryUnit) => own(variable).neg(),
                Some(Atom::Placeholder { parameter, .. }) => return Err(not_algebraic_in(&parameter)),
                Some(_) => continue,
            };
        }
        if images.is_empty() {
            return Ok(value.clone());
        }
        let image = |part: &Polynomial| part.checked_compose(&images, Limit::Expansion, limits);
        Fraction::checked(image(value.numerator())?, image(value.denominator())?, limits)
    }
}

pub(super) fn not_algebraic_in(parameter: &str) -> Error {
    Error::invalid(format!(
        "a function that differentiates by its parameter `{parameter}` must be rational in it, or be applied to the \
         name `{parameter}` itself"
    ))
}
