//! Sines and cosines, as polynomials in [atoms](super::atoms). An angle is an integer combination of names plus a
//! constant, and the addition theorems take the two apart.

use std::collections::BTreeSet;

use super::atoms::{Atom, Atoms, Combination, Span, not_algebraic_in};
use super::checked::check_exponent;
use crate::algebra::{ConstantAngle, Fraction, Integer, Meaning, Polynomial, Rational};
use crate::error::{Error, Result};
use crate::run::Limits;

const NEEDS: &str = "an angle must be an integer combination of names, such as `a - 2*b`, plus a constant";

pub(super) struct WrittenAngle {
    pub(super) combination: Combination,
    pub(super) constant: ConstantAngle,
}

/// A sine and a cosine.
struct Rotation {
    sine: Fraction,
    cosine: Fraction,
}

impl Rotation {
    fn plus(&self, other: &Self) -> Self {
        Self {
            sine: self.sine.mul(&other.cosine).add(&self.cosine.mul(&other.sine)),
            cosine: self.cosine.mul(&other.cosine).sub(&self.sine.mul(&other.sine)),
        }
    }
}

fn ratio(above: i64, below: i64) -> Rational {
    Rational::new(above.into(), below.into()).unwrap_or_default()
}

impl Atoms {
    pub(super) fn is_pi(&self, variable: usize) -> bool {
        self.pi.contains(&variable) || self.atom(variable) == Some(Atom::Constant(Meaning::Pi))
    }

    /// π/180.
    pub(super) fn degree(&self, span: &Span<'_>) -> Result<Fraction> {
        self.record(|findings| findings.has_degrees = true);
        Ok(self.variable(Atom::Constant(Meaning::Pi), span)?.mul(&self.number(&ratio(1, 180))))
    }

    /// The names that occur in a sine or a cosine.
    pub(super) fn angle_names(&self) -> BTreeSet<usize> {
        let mut names = BTreeSet::new();
        for occurrence in &self.findings().atoms {
            if let Atom::Sine(combination) | Atom::Cosine(combination) = &occurrence.atom {
                names.extend(combination.iter().map(|&(name, _)| name));
            }
        }
        names
    }

    pub(super) fn angle(&self, value: &Fraction, limits: &Limits) -> Result<WrittenAngle> {
        let is_a_root = |variable: &usize| matches!(self.atom(*variable), Some(Atom::RealRoot(..)));
        let mut constant = ConstantAngle { half_turns: 0.into(), radians: self.number(&0.into()) };
        if value.occurring().iter().all(is_a_root) {
            constant.radians = value.clone();
            return Ok(WrittenAngle { combination: Vec::new(), constant });
        }
        let transcendental =
            || Error::invalid(format!("{NEEDS}; anything else makes the equation transcendental"));
        if !value.denominator().is_constant() {
            return Err(transcendental());
        }

        let mut combination = Vec::new();
        for (coefficient, exponents) in value.numerator().terms() {
            let multiplier = Rational::new(coefficient.clone(), value.denominator().leading_coefficient());
            let multiplier = multiplier.unwrap_or_default();
            let monomial =
                Fraction::from(Polynomial::from_terms(&self.ring, [(Integer::from(1), exponents)]));
            if monomial.occurring().iter().all(is_a_root) {
                constant.radians = constant.radians.add(&monomial.mul(&self.number(&multiplier)));
                continue;
            }
            let variable = monomial.as_variable().ok_or_else(transcendental)?;
            match self.atom(variable) {
                _ if self.is_pi(variable) => {
                    self.record(|findings| findings.has_pi_in_an_angle = true);
                    constant.half_turns = constant.half_turns + multiplier;
                }
                None => combination.push((variable, whole_multiplier(&multiplier, limits)?)),
                Some(Atom::Placeholder { parameter, .. }) => return Err(not_algebraic_in(&parameter)),
                Some(_) => return Err(transcendental()),
            }
        }
        Ok(WrittenAngle { combination, constant })
    }

    pub(super) fn sine(&self, angle: &WrittenAngle, span: &Span<'_>) -> Result<Fraction> {
        let WrittenAngle { combination, constant } = angle;
        // sin a = cos(a − π/2).
        let constant = ConstantAngle { half_turns: &constant.half_turns - &ratio(1, 2), ..constant.clone() };
        self.cosine(&WrittenAngle { combination: combination.clone(), constant }, span)
    }

    /// It makes no atom that it does not use.
    pub(super) fn cosine(&self, angle: &WrittenAngle, span: &Span<'_>) -> Result<Fraction> {
        let WrittenAngle { combination, constant } = angle;
        if combination.is_empty() && constant.radians.is_zero() {
            return self.cosine_of_half_turns(&constant.half_turns, span);
        }
        let Rotation { sine, cosine } = self.constant_rotation(constant, span)?;
        if combination.is_empty() {
            return Ok(cosine);
        }
        let times = |factor: Fraction, atom: Atom| match factor.is_zero() {
            true => Ok(factor),
            false => self.variable(atom, span).map(|variable| variable.mul(&factor)),
        };
        Ok(times(cosine, Atom::Cosine(combination.clone()))?
            .sub(&times(sine, Atom::Sine(combination.clone()))?))
    }

    fn constant_rotation(&self, angle: &ConstantAngle, span: &Span<'_>) -> Result<Rotation> {
        let algebraic = Rotation {
            sine: self.cosine_of_half_turns(&(&ratio(1, 2) - &angle.half_turns), span)?,
            cosine: self.cosine_of_half_turns(&angle.half_turns, span)?,
        };
        let sign = angle.radians.numerator().leading_coefficient().signum();
        if sign == 0 {
            return Ok(algebraic);
        }
        let sign = self.number(&sign.into());
        let size = ConstantAngle { half_turns: 0.into(), radians: angle.radians.mul(&sign) };
        let transcendental = Rotation {
            sine: self.variable(Atom::Constant(Meaning::Sine(size.clone())), span)?.mul(&sign),
            cosine: self.variable(Atom::Constant(Meaning::Cosine(size)), span)?,
        };
        Ok(algebraic.plus(&transcendental))
    }

    /// By an angle of at most 45°, or for a multiple of 15° by square roots.
    fn cosine_of_half_turns(&self, half_turns: &Rational, span: &Span<'_>) -> Result<Fraction> {
        let below = half_turns.denominator();
        let within_a_half_turn = half_turns.numerator().symmetric_modulo(&below.shifted(1)).abs();
        let half_turns = Rational::new(within_a_half_turn, below.clone()).unwrap_or_default();
        if half_turns > ratio(1, 2) {
            return Ok(self.cosine_of_half_turns(&(Rational::from(1) - half_turns), span)?.neg());
        }
        let steps = &half_turns * &Rational::from(12);
        if let Some(steps) = steps.numerator().to_u64().filter(|_| steps.denominator().is_one()) {
            return self.cosine_of_steps_of_15_degrees(steps, span);
        }
        let angle = |half_turns| ConstantAngle { half_turns, radians: self.number(&0.into()) };
        let meaning = if half_turns > ratio(1, 4) {
            Meaning::Sine(angle(ratio(1, 2) - half_turns))
        } else {
            Meaning::Cosine(angle(half_turns))
        };
        self.variable(Atom::Constant(meaning), span)
    }

    fn cosine_of_steps_of_15_degrees(&self, steps: u64, span: &Span<'_>) -> Result<Fraction> {
        // Four times the cosine, as multiples of square roots.
        let terms: &[(i64, i64)] = match steps {
            0 => &[(4, 1)],
            1 => &[(1, 6), (1, 2)],
            2 => &[(2, 3)],
            3 => &[(2, 2)],
            4 => &[(2, 1)],
            5 => &[(1, 6), (-1, 2)],
            _ => &[],
        };
        let mut sum = self.number(&0.into());
        for &(quarters, radicand) in terms {
            let root = self.root(self.number(&radicand.into()), 2, span)?;
            sum = sum.add(&root.mul(&self.number(&ratio(quarters, 4))));
        }
        Ok(sum)
    }
}

fn whole_multiplier(multiplier: &Rational, limits: &Limits) -> Result<i64> {
    if !multiplier.denominator().is_one() {
        return Err(Error::invalid(format!(
            "{NEEDS}; for a part of an angle, give that part a name of its own"
        )));
    }
    check_exponent(multiplier.to_f64().abs(), limits)?;
    Ok(multiplier.numerator().to_i64().unwrap_or_default())
}
