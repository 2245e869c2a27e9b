//! Roots as decimals, put into their equations in ball arithmetic.
//!
//! Each coordinate stands for the ball that its digits promise. Radicals, sines and cosines are computed from those
//! balls, so a wrong branch shows as well as a wrong digit.

use std::cmp::Ordering;

use num_complex::Complex64;

use super::discs::{Disc, Discs};
use crate::algebra::{Ball, Constant, ConstantAngle, Integer, Meaning, Numbers, Polynomial, Rational, Ring};
use crate::complex::{Arithmetic, StraightLineProgram};
use crate::error::{Error, Result};
use crate::solve::Root;
use crate::system::{Equations, parts_of};

/// Balls are rounded so far below the error of the digits, that the rounding hardly widens them.
const GUARD_BITS: i64 = 12;

pub(crate) struct Balls {
    pub(crate) bits: i64,
}

impl Balls {
    /// A value for each symbol of the ring: the principal one for a number, its own for a constant, and 0 for the others.
    pub(crate) fn with_values(&self, numbers: &Numbers, constants: &[Constant], ring: &Ring) -> Vec<Ball> {
        let mut symbols = vec![Ball::integer(&0.into()); ring.variable_count()];
        let mut set = |name: &String, value: Ball| {
            if let Some(symbol) = ring.index_of(name) {
                symbols[symbol] = value;
            }
        };
        for minimal in numbers.binomials() {
            set(&minimal.variables()[0], self.principal_root(minimal));
        }
        if let Some((name, turns)) = numbers.cosine() {
            set(name, self.times_pi(&(turns + turns)).cosine(self.bits));
        }
        for Constant { name, meaning } in constants {
            match meaning {
                Meaning::Pi | Meaning::NamedPi => set(name, Ball::pi(self.bits)),
                Meaning::Sine(angle) => set(name, self.of_angle(angle).sine(self.bits)),
                Meaning::Cosine(angle) => set(name, self.of_angle(angle).cosine(self.bits)),
            }
        }
        symbols
    }

    /// Of x^index − radicand.
    fn principal_root(&self, minimal: &Polynomial) -> Ball {
        Ball::integer(&-&minimal.coefficients()[1]).principal_root(minimal.degrees()[0], self.bits)
    }

    fn times_pi(&self, factor: &Rational) -> Ball {
        Ball::rational(factor, self.bits).mul(&Ball::pi(self.bits), self.bits)
    }

    /// With an absolute error of about 2^−`bits`, so that its sine has one too.
    pub(crate) fn of_angle(&self, ConstantAngle { half_turns, radians }: &ConstantAngle) -> Ball {
        let wider = Self { bits: self.bits + radians.numerator().norm().bits() as i64 };
        let ring = radians.ring();
        let mut symbols = vec![Ball::integer(&0.into()); ring.variable_count()];
        for (symbol, minimal) in ring.numbers().filter(|(symbol, _)| radians.involves(&[*symbol])) {
            symbols[symbol] = wider.principal_root(minimal);
        }
        let program = StraightLineProgram::new(symbols.len(), [radians.numerator(), radians.denominator()]);
        let parts = program.substitute(&wider, symbols);
        let mut angle = parts[0].over(&parts[1], wider.bits);
        angle.add_multiple(&1.into(), &wider.times_pi(half_turns), wider.bits);
        angle
    }
}

impl Arithmetic for Balls {
    type Value = Ball;

    fn integer(&self, value: &Integer) -> Ball {
        Ball::integer(value)
    }

    fn mul(&self, a: &Ball, b: &Ball) -> Ball {
        a.mul(b, self.bits)
    }

    fn add_multiple(&self, sum: &mut Ball, factor: &Integer, value: &Ball) {
        sum.add_multiple(factor, value, self.bits);
    }
}

/// The symbols that a coordinate gives their values.
enum Target {
    Symbol(usize),
    Angle {
        sine: usize,
        cosine: usize,
    },
    /// The real and the imaginary part.
    Parts([usize; 2]),
}

/// Equations without parameters, ready for many roots.
pub(crate) struct DecimalCheck<'a> {
    equations: &'a Equations,
    /// The numerators of the equations, and the minimal polynomial of an extension.
    program: StraightLineProgram,
    /// For each radical, the numerator and the denominator of its radicand.
    radicands: Vec<StraightLineProgram>,
    /// The numerator and the denominator of each inequality.
    inequalities: StraightLineProgram,
    targets: Vec<Target>,
    /// The relative accuracy of a coordinate.
    accuracy: i64,
    balls: Balls,
}

impl<'a> DecimalCheck<'a> {
    /// The roots will have coordinates of these `names`, to so many `digits`.
    pub(crate) fn new(equations: &'a Equations, names: &[String], digits: u32) -> Self {
        let ring = &equations.ring;
        let symbol = |name: &String| ring.index_of(name).expect("a coordinate is made of symbols");
        let target = |name: &String| match equations.angles.iter().find(|angle| angle.name == *name) {
            Some(angle) => Target::Angle { sine: angle.sine, cosine: angle.cosine },
            None if equations.domain.complex.contains(name) => {
                Target::Parts(parts_of(name).each_ref().map(symbol))
            }
            None => Target::Symbol(symbol(name)),
        };
        let extension = equations.numbers.extension().map(|minimal| minimal.moved_to(ring));
        let numerators = equations.differences.iter().map(|difference| difference.numerator());
        let radicands = equations.radicals.iter().map(|radical| {
            StraightLineProgram::new(
                ring.variable_count(),
                [radical.radicand.numerator(), radical.radicand.denominator()],
            )
        });
        let compared = equations
            .domain
            .inequalities
            .iter()
            .flat_map(|own| [own.value.numerator(), own.value.denominator()]);
        let accuracy = (f64::from(digits - 1) * std::f64::consts::LOG2_10) as i64;
        Self {
            equations,
            program: StraightLineProgram::new(ring.variable_count(), numerators.chain(&extension)),
            radicands: radicands.collect(),
            inequalities: StraightLineProgram::new(ring.variable_count(), compared),
            targets: names.iter().map(target).collect(),
            accuracy,
            balls: Balls { bits: accuracy + GUARD_BITS },
        }
    }

    pub(crate) fn check(&self, root: &Root) -> Result<()> {
        if self.passes_in_doubles(root) {
            return Ok(());
        }
        let symbols = self.symbols_at(root);
        let values = self.program.substitute(&self.balls, symbols.clone());
        if let Some(index) = values.iter().position(|value| !value.contains_zero()) {
            return Err(Error::FailedCheck(format!("a root does not satisfy equation {}", index + 1)));
        }
        let is_negative =
            |parts: &[Ball]| parts[0].mul(&parts[1], self.balls.bits).sign() == Some(Ordering::Less);
        match self.inequalities.substitute(&self.balls, symbols).chunks(2).position(is_negative) {
            Some(index) => {
                Err(Error::FailedCheck(format!("a root does not satisfy inequality {}", index + 1)))
            }
            None => Ok(()),
        }
    }

    /// For polynomial equations, and no more digits than a double has. Arb decides all else, and every failure.
    fn passes_in_doubles(&self, root: &Root) -> bool {
        let symbols = self.equations.symbols().len();
        let is_plain = symbols == self.targets.len() && !self.equations.domain.has_inequalities();
        if !is_plain || self.accuracy > f64::MANTISSA_DIGITS.into() {
            return false;
        }
        let error = (-self.accuracy as f64).exp2();
        let mut point = vec![Discs.integer(&0.into()); symbols];
        for (target, [real, imaginary]) in self.targets.iter().zip(&root.point) {
            if let Target::Symbol(symbol) = *target {
                point[symbol] = Disc::around(Complex64::new(real.to_f64(), imaginary.to_f64()), error);
            }
        }
        self.program.substitute(&Discs, point).iter().all(Disc::shows_a_zero)
    }

    fn symbols_at(&self, root: &Root) -> Vec<Ball> {
        let Equations { ring, numbers, radicals, constants, .. } = self.equations;
        let bits = self.balls.bits;
        let mut symbols = self.balls.with_values(numbers, constants, ring);
        for (target, [real, imaginary]) in self.targets.iter().zip(&root.point) {
            let centre = Ball::decimal([real.parts(), imaginary.parts()], bits);
            let value = centre.widened(self.accuracy, root.is_real);
            match *target {
                Target::Symbol(symbol) => symbols[symbol] = value,
                Target::Parts([real, imaginary]) => [symbols[real], symbols[imaginary]] = value.parts(),
                Target::Angle { sine, cosine } => {
                    symbols[sine] = value.sine(bits);
                    symbols[cosine] = value.cosine(bits);
                }
            }
        }
        // Inner radicals come first.
        for (radical, program) in radicals.iter().zip(&self.radicands) {
            let parts = program.substitute(&self.balls, symbols.clone());
            symbols[radical.variable] = parts[0].over(&parts[1], bits).principal_root(radical.index, bits);
        }
        symbols
    }
}
