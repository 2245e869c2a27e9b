//! The simple roots of as many equations as unknowns, with real coefficients that are known as balls. They are proved
//! by the interval Newton method: Moore, "Interval analysis".

use itertools::Itertools;

use super::{FACTOR_FOR_LOSSES, Values};
use crate::algebra::{Ball, Dyadic, Integer, Polynomial, Ring};
use crate::complex::StraightLineProgram;
use crate::error::Result;
use crate::run::{Options, threads};
use crate::solve::check::decimals::Balls;
use crate::solve::roots::{Point, Representation, with_conjugates};
use crate::solve::splitting::isolated_roots;
use crate::split::Locus;

/// The coefficients are first rounded to one word, since the exact solver is faster the shorter they are.
const FIRST_BITS: i64 = 64;

/// That is doubled so many times at most. Roots that need more are closer than any digits show.
const DOUBLINGS: u32 = 5;

/// A coefficient is computed with so many times its bits, since its terms may cancel.
const FACTOR_FOR_CANCELLATION: i64 = 4;

/// A box is wider than Newton's step by so many bits, so that the next step stays inside it.
const WIDENING_BITS: i64 = 8;

/// Newton's method doubles the bits at each step, but may need so many more to get going.
const FIRST_STEPS: u32 = 4;

/// It holds exactly one root, at which nothing excluded vanishes.
pub(super) struct ProvedBox {
    pub(super) sides: Vec<Ball>,
    pub(super) is_real: bool,
}

impl ProvedBox {
    pub(super) fn is_apart_from(&self, other: &Self) -> bool {
        self.sides.iter().zip(&other.sides).any(|(a, b)| !a.overlaps(b))
    }
}

impl Values {
    /// For each symbol of the ring. Those of the unknowns mean nothing.
    pub(super) fn symbols(&self, ring: &Ring, bits: i64) -> Vec<Ball> {
        let mut symbols = Balls { bits }.with_values(&self.numbers, &self.constants, ring);
        for &(sine, cosine) in &self.tangents {
            let mut below = Ball::integer(&1.into());
            below.add_multiple(&1.into(), &symbols[cosine], bits);
            symbols[sine] = symbols[sine].over(&below, bits);
        }
        symbols
    }
}

pub(super) fn with_unknowns(symbols: &[Ball], unknowns: &[usize], point: &[Ball]) -> Vec<Ball> {
    let mut symbols = symbols.to_vec();
    for (&unknown, value) in unknowns.iter().zip(point) {
        symbols[unknown] = value.clone();
    }
    symbols
}

/// Points from which Newton's method reaches each simple root once.
pub(super) struct SimpleRoots {
    locus: Locus,
    values: Values,
    equations: StraightLineProgram,
    /// By rows.
    jacobian: StraightLineProgram,
    excluded: StraightLineProgram,
    starts: Vec<Point>,
}

impl SimpleRoots {
    /// `None` unless so many are found.
    pub(super) fn find(
        locus: &Locus,
        values: &Values,
        count: usize,
        options: &Options,
    ) -> Result<Option<Self>> {
        let symbols = locus.ring.variable_count();
        let derivative = |(polynomial, &unknown): (&Polynomial, &usize)| polynomial.derivative(unknown);
        let derivatives =
            locus.polynomials.iter().cartesian_product(&locus.unknowns).map(derivative).collect_vec();
        let mut found = Self {
            locus: locus.clone(),
            values: values.clone(),
            equations: StraightLineProgram::new(symbols, &locus.polynomials),
            jacobian: StraightLineProgram::new(symbols, &derivatives),
            excluded: StraightLineProgram::new(symbols, &locus.excluded),
            starts: Vec::new(),
        };
        for bits in (0..=DOUBLINGS).map(|doublings| FIRST_BITS << doublings) {
            let nearby = found.nearby_roots(bits, options)?;
            let boxes = found.proved(&nearby, FACTOR_FOR_LOSSES as i64 * bits, options)?;
            let mut distinct: Vec<(Point, ProvedBox)> = Vec::new();
            for (start, own) in nearby.into_iter().zip(boxes) {
                if let Some(own) =
                    own.filter(|own| distinct.iter().all(|(_, known)| known.is_apart_from(own)))
                {
                    distinct.push((start, own));
                }
            }
            if distinct.len() == count {
                found.starts = distinct.into_iter().map(|(start, _)| start).collect();
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// With this working precision; `None` if that is not enough, or two boxes meet.
    pub(super) fn boxes(&self, bits: i64, options: &Options) -> Result<Option<Vec<ProvedBox>>> {
        let boxes: Option<Vec<_>> = self.proved(&self.starts, bits, options)?.into_iter().collect();
        Ok(boxes.filter(|all| all.iter().array_combinations().all(|[a, b]| a.is_apart_from(b))))
    }

    fn proved(&self, starts: &[Point], bits: i64, options: &Options) -> Result<Vec<Option<ProvedBox>>> {
        let newton = Newton {
            roots: self,
            symbols: self.values.symbols(&self.locus.ring, bits),
            balls: Balls { bits },
        };
        threads::try_map_shared(starts, |start| options.check_cancelled().map(|()| newton.proved_box(start)))
    }

    /// The simple roots of the equations with their coefficients rounded to so many bits, and without exclusions.
    fn nearby_roots(&self, bits: i64, options: &Options) -> Result<Vec<Point>> {
        let balls = Balls { bits: FACTOR_FOR_CANCELLATION * bits };
        let symbols = self.values.symbols(&self.locus.ring, balls.bits);
        let ring = self.locus.ring.of_variables(&self.locus.unknowns);
        let rounded = |polynomial: &Polynomial| {
            let (monomials, coefficients): (Vec<_>, Vec<_>) =
                polynomial.split(&self.locus.unknowns).into_iter().unzip();
            let values =
                StraightLineProgram::new(symbols.len(), &coefficients).substitute(&balls, symbols.clone());
            let dyadic = |(exact, value): (&Polynomial, &Ball)| match exact.is_constant() {
                true => Dyadic { real: exact.leading_coefficient(), ..Dyadic::default() },
                false => value.centre(bits).unwrap_or_default(),
            };
            let dyadics = coefficients.iter().zip(&values).map(dyadic).collect_vec();
            let lowest = dyadics.iter().map(|own| own.exponent).min().unwrap_or(0);
            let integer = |own: &Dyadic| -> Integer { own.real.shifted(own.exponent - lowest) };
            Polynomial::from_terms(&ring, dyadics.iter().map(integer).zip(monomials)).primitive()
        };
        let nearby = Locus {
            polynomials: self.locus.polynomials.iter().map(rounded).collect(),
            excluded: Vec::new(),
            unknowns: (0..ring.variable_count()).collect(),
            ring: ring.clone(),
        };

        let mut points = Vec::new();
        let options = &options.silent();
        for component in
            isolated_roots(&nearby, options)?.components.iter().filter(|own| own.multiplicity == 1)
        {
            points.extend(with_conjugates(
                Representation::of(component, options).points(bits as u64, options)?,
            ));
        }
        Ok(points)
    }
}

struct Newton<'a> {
    roots: &'a SimpleRoots,
    symbols: Vec<Ball>,
    balls: Balls,
}

impl Newton<'_> {
    fn at(&self, program: &StraightLineProgram, point: &[Ball]) -> Vec<Ball> {
        program.substitute(&self.balls, with_unknowns(&self.symbols, &self.roots.locus.unknowns, point))
    }

    /// J(X)⁻¹·f(x), for the Jacobian matrix anywhere `around` the `centre` x.
    fn step(&self, centre: &[Ball], around: &[Ball]) -> Option<Vec<Ball>> {
        Ball::solve(
            &self.at(&self.roots.jacobian, around),
            &self.at(&self.roots.equations, centre),
            self.balls.bits,
        )
    }

    fn minus(&self, point: &[Ball], step: &[Ball]) -> Vec<Ball> {
        let mut moved = point.to_vec();
        for (coordinate, step) in moved.iter_mut().zip(step) {
            coordinate.add_multiple(&(-1).into(), step, self.balls.bits);
        }
        moved
    }

    /// Iterates until the step is lost in the rounding. Gives the last point, and the order of its step.
    fn converged(&self, start: &Point) -> Option<(Vec<Ball>, i64)> {
        let bits = self.balls.bits;
        let largest = |balls: &[Ball]| balls.iter().filter_map(Ball::upper_order).max();
        let mut centre = start.coordinates.iter().map(Ball::exact).collect_vec();
        for _ in 0..FIRST_STEPS + bits.ilog2() {
            let step = self.step(&centre, &centre)?;
            let rounding = largest(&centre).unwrap_or(0) - bits;
            let order = largest(&step).unwrap_or(rounding).max(rounding);
            let is_lost =
                |own: &Ball| own.contains_zero() || own.upper_order() <= Some(rounding + WIDENING_BITS);
            if step.iter().all(is_lost) {
                return Some((centre, order));
            }
            centre = self.minus(&centre, &step).iter().map(Ball::without_error).collect();
        }
        None
    }

    /// If x − J(X)⁻¹·f(x) lies inside a box X around x, then it holds the one root of X.
    fn proved_box(&self, start: &Point) -> Option<ProvedBox> {
        let (centre, order) = self.converged(start)?;
        let around = centre.iter().map(|own| own.clone().with_error(order + WIDENING_BITS)).collect_vec();
        let sides = self.minus(&centre, &self.step(&centre, &around)?);
        let is_inside = around.iter().zip(&sides).all(|(outer, inner)| outer.surrounds(inner));
        // With real coefficients and a real centre, the box holds the conjugate of its root too.
        let is_real = centre.iter().all(Ball::may_be_real);
        let is_decided = is_real || !sides.iter().all(Ball::may_be_real);
        let is_allowed = !self.at(&self.roots.excluded, &sides).iter().any(Ball::contains_zero);
        (is_inside && is_decided && is_allowed).then_some(ProvedBox { sides, is_real })
    }
}
