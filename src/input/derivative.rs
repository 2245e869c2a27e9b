//! Derivatives of expressions, by the chain rule through their [atoms](super::atoms).

use std::collections::{BTreeMap, BTreeSet};

use super::atoms::{Atom, Atoms, Combination, Span};
use super::checked::{add, division_by_zero, multiply};
use crate::algebra::Fraction;
use crate::error::{Error, Result};
use crate::run::Limits;

impl Atoms {
    /// The variables of a value, and those inside its atoms. Inner ones come first.
    pub(super) fn variables_within(&self, value: &Fraction) -> BTreeSet<usize> {
        let mut found = BTreeSet::new();
        let mut waiting = value.occurring();
        while let Some(variable) = waiting.pop() {
            if found.insert(variable)
                && let Some(inside) = self.atom(variable).as_ref().and_then(Atom::inside)
            {
                waiting.extend(inside.occurring());
            }
        }
        found
    }

    pub(super) fn derivative(
        &self,
        value: &Fraction,
        name: &Fraction,
        span: &Span<'_>,
        limits: &Limits,
    ) -> Result<Fraction> {
        let is_free =
            |&variable: &usize| matches!(self.atom(variable), None | Some(Atom::Placeholder { .. }));
        let by = name.as_variable().filter(is_free).ok_or_else(|| {
            Error::invalid(
                "a derivative is taken by a name, and that must not be defined or be given a value",
            )
        })?;
        let mut rule = ChainRule { atoms: self, by, known: BTreeMap::new(), span, limits };
        for variable in self.variables_within(value) {
            let derivative = rule.of_variable(variable)?;
            rule.known.insert(variable, derivative);
        }
        rule.of(value)
    }
}

struct ChainRule<'a> {
    atoms: &'a Atoms,
    by: usize,
    /// The derivatives of variables.
    known: BTreeMap<usize, Fraction>,
    span: &'a Span<'a>,
    limits: &'a Limits,
}

impl ChainRule<'_> {
    fn times(&self, a: &Fraction, b: &Fraction) -> Result<Fraction> {
        multiply(a, b, self.limits)
    }

    fn over(&self, a: &Fraction, b: &Fraction) -> Result<Fraction> {
        self.times(a, &b.pow(-1).ok_or_else(division_by_zero)?)
    }

    /// The derivatives of its variables are known.
    fn of(&self, value: &Fraction) -> Result<Fraction> {
        let mut sum = self.atoms.number(&0.into());
        for variable in value.occurring().into_iter().filter(|variable| !self.known[variable].is_zero()) {
            // (p/q)′ = (p′ − q′·p/q)/q.
            let [above, below] =
                [value.numerator(), value.denominator()].map(|part| part.derivative(variable));
            let difference = add(&above.into(), &self.times(&below.neg().into(), value)?, self.limits)?;
            let partial = self.over(&difference, &value.denominator().clone().into())?;
            sum = add(&sum, &self.times(&partial, &self.known[&variable])?, self.limits)?;
        }
        Ok(sum)
    }

    fn of_variable(&self, variable: usize) -> Result<Fraction> {
        let Self { atoms, by, span, limits, .. } = *self;
        let number = |value: i64| atoms.number(&value.into());
        let own = || Fraction::variable(&atoms.ring, variable);
        match atoms.atom(variable) {
            _ if variable == by => Ok(number(1)),
            Some(Atom::Root(radicand, index)) => {
                let logarithmic = self.over(&self.of(&radicand)?, &radicand.mul(&number(index as i64)))?;
                self.times(&own(), &logarithmic)
            }
            Some(Atom::Sine(angle)) => self.turned(&angle, 1, Atom::Cosine),
            Some(Atom::Cosine(angle)) => self.turned(&angle, -1, Atom::Sine),
            Some(Atom::Conjugate(name)) if name == by => {
                atoms.record(|findings| findings.taken_for_real.extend([by]));
                Ok(number(1))
            }
            Some(Atom::AbsoluteValue(inside)) => {
                // |f|′ = |f|·re(f′/f).
                let logarithmic = self.over(&self.of(&inside)?, &inside)?;
                if !logarithmic.is_zero() {
                    atoms.record(|findings| findings.taken_for_real.extend([by]));
                }
                let twice = add(&logarithmic, &atoms.conjugate(&logarithmic, span, limits)?, limits)?;
                self.over(&self.times(&own(), &twice)?, &number(2))
            }
            _ => Ok(number(0)),
        }
    }

    /// The `other` function of an angle, times a sign and the derivative of the angle.
    fn turned(&self, angle: &Combination, sign: i64, other: fn(Combination) -> Atom) -> Result<Fraction> {
        let Some((_, multiplier)) = angle.iter().find(|(name, _)| *name == self.by) else {
            return Ok(self.atoms.number(&0.into()));
        };
        let factor = self.atoms.number(&(sign * multiplier).into());
        Ok(self.atoms.variable(other(angle.clone()), self.span)?.mul(&factor))
    }
}
