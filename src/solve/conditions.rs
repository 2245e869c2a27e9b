//! Whether a root is asked for: whether it is real where it must be, and satisfies the inequalities.
//!
//! A sign is that of a ball. Where a ball has 0 in it, the roots at which the polynomial vanishes are counted modulo a
//! prime. Once just so many balls have 0 in them, those are the zeros; until then the precision is raised.

use std::cmp::Ordering;
use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use itertools::{Itertools, izip};

use super::check::decimals::Balls;
use super::points::PointSource;
use super::roots::Coordinate;
use crate::algebra::{Ball, Fraction, Integer, Numbers};
use crate::complex::StraightLineProgram;
use crate::error::Result;
use crate::run::Options;
use crate::system::{AngleBound, Equations, Reality};

/// An offset of a bound is computed to so many bits to tell the turns that it allows.
const ROUGH_BITS: i64 = 64;

pub(super) enum Verdict {
    Passes,
    NotReal,
    /// It is real, but fails an inequality.
    Outside,
    /// It passes with each of these lists of angles in place of its own.
    InTurns(Vec<Vec<Coordinate>>),
}

/// The domain of some equations, for points whose coordinates are the `unknowns`.
#[derive(Default)]
pub(super) struct Conditions {
    /// `None` if all roots are asked for.
    plain: Option<Equations>,
    /// All algebraic numbers, whether they are coordinates or not.
    numbers: Numbers,
    unknowns: Vec<usize>,
    /// The coordinates that must be real.
    real: Vec<usize>,
    /// The coordinates that are radicals in an inequality. It fails unless they are real.
    compared_radicals: Vec<usize>,
    /// For each of the fractions of the domain, its numerator and its denominator.
    programs: Vec<StraightLineProgram>,
    /// The names of the angles, in the order in which they are given.
    angles: Vec<String>,
}

impl Conditions {
    /// `plain` has the `equations` with their relations, and its unknowns are the coordinates.
    pub(super) fn new(
        equations: &Equations,
        plain: &Equations,
        numbers: &Numbers,
        angles: Vec<String>,
    ) -> Self {
        let domain = &plain.domain;
        if !domain.is_restricted() {
            return Self::default();
        }
        let unknowns = super::own_unknowns(plain);
        let own = super::own_unknowns(equations);
        let is_a_radical =
            |symbol: usize| equations.radicals.iter().any(|radical| radical.variable == symbol);
        let is_the_generator =
            |symbol: usize| numbers.extension().is_some() && numbers.indices(&plain.ring) == [symbol];
        let must_be_real = |&symbol: &usize| match &domain.reality {
            Reality::Named(names) => own.contains(&symbol) && names.contains(equations.name_of(symbol)),
            Reality::Everything if is_a_radical(symbol) => true,
            _ => own.contains(&symbol) || is_the_generator(symbol),
        };
        let is_compared =
            |&symbol: &usize| is_a_radical(symbol) && domain.fractions().any(|own| own.involves(&[symbol]));
        let program = |own: &Fraction| {
            StraightLineProgram::new(plain.ring.variable_count(), [own.numerator(), own.denominator()])
        };
        Self {
            real: unknowns.iter().positions(must_be_real).collect(),
            compared_radicals: unknowns.iter().positions(is_compared).collect(),
            programs: domain.fractions().map(program).collect(),
            plain: Some(plain.clone()),
            numbers: numbers.clone(),
            unknowns,
            angles,
        }
    }

    /// For all `points` of a source, whose relative errors are below 2^−`bits`.
    pub(super) fn at<'a>(
        &'a self,
        source: &'a dyn PointSource,
        points: &'a [Vec<Coordinate>],
        bits: u64,
    ) -> Signs<'a> {
        let balls = Balls { bits: bits as i64 };
        let symbols =
            self.plain.as_ref().map(|own| balls.with_values(&self.numbers, &own.constants, &own.ring));
        let settled = vec![false; self.programs.len()];
        Signs { conditions: self, source, points, symbols: symbols.unwrap_or_default(), balls, settled }
    }

    /// How many whole turns may be added to an angle. That is none, unless it is bounded on both sides.
    fn turns(&self, name: &String, bounds: &[AngleBound]) -> RangeInclusive<i64> {
        let mut lowest = f64::NEG_INFINITY;
        let mut highest = f64::INFINITY;
        for AngleBound { multipliers, offset, .. } in bounds {
            let offset = Balls { bits: ROUGH_BITS }.of_angle(offset).midpoint(-ROUGH_BITS).to_complex().re;
            match &multipliers[..] {
                [(own, 1)] if own == name => lowest = lowest.max(-offset),
                [(own, -1)] if own == name => highest = highest.min(offset),
                _ => {}
            }
        }
        if lowest == f64::NEG_INFINITY || highest == f64::INFINITY {
            return 0..=0;
        }
        (lowest / TAU - 0.5).floor() as i64..=(highest / TAU + 0.5).ceil() as i64
    }
}

/// The signs of the conditions at the points of one source, at one precision. A method gives `None` if that is too low.
pub(super) struct Signs<'a> {
    conditions: &'a Conditions,
    source: &'a dyn PointSource,
    points: &'a [Vec<Coordinate>],
    symbols: Vec<Ball>,
    balls: Balls,
    /// For each fraction, whether its numerator is known to vanish wherever its ball has 0 in it.
    settled: Vec<bool>,
}

impl Signs<'_> {
    /// The `angles` are those of the point, with relative errors below 2^−`bits`.
    pub(super) fn verdict(
        &mut self,
        point: &[Coordinate],
        angles: &[Coordinate],
        bits: u64,
        options: &Options,
    ) -> Result<Option<Verdict>> {
        let Conditions { plain: Some(plain), real, compared_radicals, .. } = self.conditions else {
            return Ok(Some(Verdict::Passes));
        };
        if real.iter().any(|&place| !point[place].is_real) {
            return Ok(Some(Verdict::NotReal));
        }
        if compared_radicals.iter().any(|&place| !point[place].is_real) {
            return Ok(Some(Verdict::Outside));
        }
        for (index, inequality) in plain.domain.inequalities.iter().enumerate() {
            let Some(sign) = self.sign(index, plain, point, options)? else { return Ok(None) };
            if !inequality.boundary.allows(sign as i64) {
                return Ok(Some(Verdict::Outside));
            }
        }
        if plain.domain.bounds.is_empty() {
            return Ok(Some(Verdict::Passes));
        }
        self.in_turns(plain, point, angles, bits as i64, options)
    }

    /// The numerator and the denominator of a fraction of the domain.
    fn parts(&self, index: usize, point: &[Coordinate]) -> Vec<Ball> {
        let mut symbols = self.symbols.clone();
        for (&unknown, coordinate) in self.conditions.unknowns.iter().zip(point) {
            symbols[unknown] = Ball::around(&coordinate.value, self.balls.bits);
        }
        self.conditions.programs[index].substitute(&self.balls, symbols)
    }

    /// That of a fraction of the domain, at a point where it is real.
    fn sign(
        &mut self,
        index: usize,
        plain: &Equations,
        point: &[Coordinate],
        options: &Options,
    ) -> Result<Option<Ordering>> {
        let parts = self.parts(index, point);
        let Some(below) = parts[1].sign() else { return Ok(None) };
        if let Some(above) = parts[0].sign() {
            return Ok(Some(if below.is_lt() { above.reverse() } else { above }));
        }
        let is_exactly_zero = parts[0].upper_order().is_none();
        if !is_exactly_zero && !self.settled[index] {
            let perhaps_zero =
                self.points.iter().filter(|own| self.parts(index, own)[0].contains_zero()).count();
            let fraction = plain.domain.fractions().nth(index).expect("it has a program");
            self.settled[index] = perhaps_zero == self.source.zero_count(fraction.numerator(), options)?;
        }
        Ok((is_exactly_zero || self.settled[index]).then_some(Ordering::Equal))
    }

    fn in_turns(
        &mut self,
        plain: &Equations,
        point: &[Coordinate],
        angles: &[Coordinate],
        bits: i64,
        options: &Options,
    ) -> Result<Option<Verdict>> {
        let Conditions { angles: names, .. } = self.conditions;
        let ranges = names.iter().map(|name| self.conditions.turns(name, &plain.domain.bounds)).collect_vec();
        let length =
            |range: &RangeInclusive<i64>| (*range.end() as f64 - *range.start() as f64 + 1.0).max(0.0);
        options.limits.check_estimated_roots(ranges.iter().map(length).product())?;

        let precision = self.balls.bits;
        let pi = Ball::pi(precision);
        let turned = |(angle, &turns): (&Coordinate, &i64)| {
            let mut ball = Ball::around(&angle.value, bits);
            ball.add_multiple(&Integer::from(turns).shifted(1), &pi, precision);
            ball
        };
        // After a whole turn the angle is at least π in size, and so no less exact than before.
        let coordinate = |(angle, ball, &turns): (&Coordinate, &Ball, &i64)| match turns {
            0 => angle.clone(),
            _ => Coordinate { value: ball.parts()[0].midpoint(-precision), is_real: true },
        };
        let mut passing = Vec::new();
        for turns in ranges.into_iter().multi_cartesian_product() {
            let candidate = angles.iter().zip(&turns).map(turned).collect_vec();
            options.check_cancelled()?;
            let Some(is_inside) = self.is_within_bounds(plain, point, &candidate, options)? else {
                return Ok(None);
            };
            if is_inside {
                passing.push(izip!(angles, &candidate, &turns).map(coordinate).collect());
            }
        }
        Ok(Some(if passing.is_empty() { Verdict::Outside } else { Verdict::InTurns(passing) }))
    }

    fn is_within_bounds(
        &mut self,
        plain: &Equations,
        point: &[Coordinate],
        angles: &[Ball],
        options: &Options,
    ) -> Result<Option<bool>> {
        for (index, bound) in (plain.domain.inequalities.len()..).zip(&plain.domain.bounds) {
            let mut value = self.balls.of_angle(&bound.offset);
            for (name, multiplier) in &bound.multipliers {
                let place = self.conditions.angles.iter().position(|own| own == name);
                let Some(place) = place else { return Ok(None) };
                value.add_multiple(&(*multiplier).into(), &angles[place], self.balls.bits);
            }
            // Below 1 in size, an angle is 0 just if its sine is.
            let is_small = value.upper_order() <= Some(0);
            let sign = match value.sign() {
                None if is_small => self.sign(index, plain, point, options)?.filter(|own| own.is_eq()),
                sign => sign,
            };
            let Some(sign) = sign else { return Ok(None) };
            if !bound.boundary.allows(sign as i64) {
                return Ok(Some(false));
            }
        }
        Ok(Some(true))
    }
}
