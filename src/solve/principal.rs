//! From the roots at which radicals take all their values, to those where they have the principal ones; from sines and
//! cosines to angles, and from real and imaginary parts to complex numbers.

use std::f64::consts::{PI, TAU};

use itertools::Itertools;

use super::conditions::{Conditions, Verdict};
use super::points::{Conjugates, PointSource, with_enough_bits};
use super::roots::Coordinate;
use super::{Decimal, Root, RootClass, own_unknowns};
use crate::algebra::angle::{Side, angle};
use crate::algebra::{Ball, Dyadic, Fraction, Integer, Numbers, Polynomial};
use crate::error::Result;
use crate::quotient::Component;
use crate::run::Options;
use crate::system::{Equations, parts_of};

/// Bits beyond those of the result, so that a first round mostly suffices for the angles and for what is real.
pub(super) const SPARE_BITS: u64 = 64;

/// The conjugates of the cosine of a rational angle that is taken exactly are much further from it than this.
const DISTANCE_OF_COSINES: f64 = 1e-9;

/// What is shown of some coordinates of the polynomial system, which are named by their places.
enum Shown {
    Value(usize),
    Angle { sine: usize, cosine: usize },
    Complex { real: usize, imaginary: usize },
}

enum Radicand {
    Positive,
    Negative,
    Coordinate(usize),
}

/// What a coordinate must be.
enum Branch {
    /// The principal root of this index.
    Root { place: usize, index: u64, radicand: Radicand },
    /// The cosine with about this value.
    Cosine { place: usize, value: f64 },
}

#[derive(Default)]
pub(super) struct Principal {
    names: Vec<String>,
    shown: Vec<Shown>,
    branches: Vec<Branch>,
    conditions: Conditions,
}

/// A root in the user's coordinates.
pub(super) struct PrincipalPoint {
    pub(super) coordinates: Vec<Coordinate>,
    pub(super) multiplicity: u64,
    pub(super) verdict: Verdict,
}

impl PrincipalPoint {
    pub(super) fn is_real(&self) -> bool {
        self.coordinates.iter().all(|coordinate| coordinate.is_real)
    }
}

impl Principal {
    /// Whether the roots of the equations [with their relations](super::with_relations) are not wanted as they are.
    pub(super) fn is_needed(equations: &Equations) -> bool {
        let has_principal_numbers = !equations.numbers.is_empty() && equations.numbers.extension().is_none();
        let has_functions = !equations.radicals.is_empty() || !equations.angles.is_empty();
        has_principal_numbers || has_functions || equations.domain.is_restricted()
    }

    /// `plain` is the same system with its relations, and gets each radicand as one more unknown. The `numbers` are those
    /// of the equations, and any that are no coordinates.
    pub(super) fn new(equations: &Equations, plain: &mut Equations, numbers: &Numbers) -> Self {
        let mut unknowns = own_unknowns(plain);
        let places = unknowns.clone();
        let place =
            |symbol: usize| places.iter().position(|&unknown| unknown == symbol).expect("it is an unknown");
        let mut found = Self::default();
        for symbol in own_unknowns(equations).into_iter().unique_by(|&symbol| equations.name_of(symbol)) {
            let name = equations.name_of(symbol);
            let shown =
                match (equations.angle_of(symbol), parts_of(name).map(|part| equations.ring.index_of(&part)))
                {
                    (Some(angle), _) => Shown::Angle { sine: place(angle.sine), cosine: place(angle.cosine) },
                    (None, [Some(real), Some(imaginary)]) if equations.domain.complex.contains(name) => {
                        Shown::Complex { real: place(real), imaginary: place(imaginary) }
                    }
                    _ => Shown::Value(place(symbol)),
                };
            found.show(name, shown);
        }
        for (symbol, minimal) in
            equations.numbers.indices(&equations.ring).into_iter().zip(equations.numbers.minimal())
        {
            if equations.numbers.extension().is_some() {
                found.show(&equations.symbols()[symbol], Shown::Value(place(symbol)));
            } else {
                found.branches.push(Branch::of_number(&equations.numbers, minimal, place(symbol)));
            }
        }

        let first_radicand = plain.ring.variable_count();
        *plain = plain.moved_to(&plain.ring.with_more(equations.radicals.len()));
        for (symbol, radical) in (first_radicand..).zip(&equations.radicals) {
            let power = Polynomial::variable(&plain.ring, radical.variable).pow(radical.index);
            plain.differences.push(Fraction::from(Polynomial::variable(&plain.ring, symbol).sub(&power)));
            let radicand = Radicand::Coordinate(unknowns.len());
            found.branches.push(Branch::Root {
                place: place(radical.variable),
                index: radical.index,
                radicand,
            });
            unknowns.push(symbol);
        }
        plain.unknowns = Some(unknowns);
        let angles = found.angles().map(|place| found.names[place].clone()).collect();
        found.conditions = Conditions::new(equations, plain, numbers, angles);
        found
    }

    fn show(&mut self, name: &str, shown: Shown) {
        self.names.push(name.into());
        self.shown.push(shown);
    }

    pub(super) fn names(&self) -> &[String] {
        &self.names
    }

    /// Their places among the user's coordinates.
    fn angles(&self) -> impl Iterator<Item = usize> {
        self.shown.iter().positions(|shown| matches!(shown, Shown::Angle { .. }))
    }

    /// Each coordinate has a relative error below 2^−`wanted`.
    pub(super) fn points_of(
        &self,
        source: &dyn PointSource,
        wanted: u64,
        options: &Options,
    ) -> Result<Vec<PrincipalPoint>> {
        with_enough_bits(wanted + SPARE_BITS, |known| match source.decided_points(known, options)? {
            Some(points) => self.among(source, &points, known, wanted.max(known / 2), options),
            None => Ok(None),
        })
    }

    /// For all `points` of a source, with relative errors below 2^−`known`; `None` if that is not enough.
    fn among(
        &self,
        source: &dyn PointSource,
        points: &[Vec<Coordinate>],
        known: u64,
        wanted: u64,
        options: &Options,
    ) -> Result<Option<Vec<PrincipalPoint>>> {
        let mut signs = self.conditions.at(source, points, known);
        let mut found = Vec::new();
        for point in points.iter().filter(|point| self.branches.iter().all(|branch| branch.holds_at(point))) {
            let coordinates: Option<Vec<_>> =
                self.shown.iter().map(|shown| shown.at(point, known, wanted)).collect();
            let Some(coordinates) = coordinates else { return Ok(None) };
            let angles = self.angles().map(|place| coordinates[place].clone()).collect_vec();
            let Some(verdict) = signs.verdict(point, &angles, wanted, options)? else { return Ok(None) };
            found.push(PrincipalPoint { coordinates, multiplicity: source.multiplicity(), verdict });
        }
        Ok(Some(found))
    }

    /// The roots that a point stands for: none if it is not asked for, and one for each turn of bounded angles.
    pub(super) fn rounded(&self, point: &PrincipalPoint, digits: u32) -> Vec<Root> {
        let root = |coordinates: &[Coordinate]| {
            let decimals = coordinates.iter().map(|own| Decimal::parts_of(&own.value, digits)).collect_vec();
            let mut in_degrees = None;
            for place in self.angles() {
                let degrees = degrees(&coordinates[place].value, Decimal::bits_for(digits) as i64);
                in_degrees.get_or_insert_with(|| decimals.clone())[place] =
                    Decimal::parts_of(&degrees, digits);
            }
            Root {
                point: decimals,
                in_degrees,
                is_real: point.is_real(),
                multiplicity: point.multiplicity,
                residual: None,
            }
        };
        let turned = |angles: &Vec<Coordinate>| {
            let mut coordinates = point.coordinates.clone();
            for (place, angle) in self.angles().zip(angles) {
                coordinates[place] = angle.clone();
            }
            root(&coordinates)
        };
        match &point.verdict {
            Verdict::Passes => vec![root(&point.coordinates)],
            Verdict::InTurns(all) => all.iter().map(turned).collect(),
            Verdict::NotReal | Verdict::Outside => Vec::new(),
        }
    }
}

/// It adds a relative error far below 2^−`bits`.
fn degrees(radians: &Dyadic, bits: i64) -> Dyadic {
    let precision = bits + 2 * SPARE_BITS as i64;
    let half_turns = Ball::exact(radians).over(&Ball::pi(precision), precision);
    half_turns
        .mul(&Ball::integer(&180.into()), precision)
        .centre(bits + SPARE_BITS as i64)
        .unwrap_or_default()
}

/// For a class over the rationals whose last coordinates are conjugates of the `numbers`: at how many of its roots those
/// have their principal values, and all others are real.
pub(super) fn real_count(class: &RootClass, numbers: &Numbers, options: &Options) -> Result<u64> {
    let shown = class.numerators.len() - numbers.minimal().len();
    let branch = |(minimal, place)| Branch::of_number(numbers, minimal, place);
    let principal = Principal {
        shown: (0..shown).map(Shown::Value).collect(),
        branches: numbers.minimal().iter().zip(shown..).map(branch).collect(),
        ..Principal::default()
    };
    let component = over_the_derivative(class);
    let source = Conjugates { component, unknowns: Vec::new(), constants: Vec::new(), seed: options.seed };
    let roots = principal.points_of(&source, Decimal::bits_for(1), options)?;
    Ok(roots.iter().filter(|root| root.is_real()).count() as u64)
}

/// The same class, with the derivative of its polynomial as the denominator.
fn over_the_derivative(
    RootClass { minimal, denominator, numerators, multiplicity, .. }: &RootClass,
) -> Component<Integer> {
    // The denominator is a number, or a number times the derivative.
    let derivative = minimal.derivative(0);
    let factor = if denominator.is_constant() {
        derivative
    } else {
        Polynomial::constant(minimal.ring(), derivative.leading_coefficient())
    };
    let remainders =
        numerators.iter().map(|numerator| numerator.mul(&factor).remainder(minimal)).collect_vec();
    let common = remainders.iter().fold(Integer::from(1), |common, (scale, _)| common.lcm(scale));
    let numerator = |(scale, remainder): &(Integer, Polynomial)| {
        let mut coefficients = remainder.scale(&common.div_floor(scale)).dense_coefficients();
        coefficients.resize(minimal.degrees()[0] as usize, Integer::default());
        coefficients
    };
    Component {
        multiplicity: *multiplicity,
        polynomial: minimal.scale(&(&common * &denominator.leading_coefficient())).dense_coefficients(),
        numerators: remainders.iter().map(numerator).collect(),
    }
}

/// In (−π, π]. The sign of an imaginary part is right, however small that is.
fn argument(Coordinate { value, is_real }: &Coordinate) -> f64 {
    if *is_real {
        return if value.real.signum() < 0 { PI } else { 0.0 };
    }
    let (mantissa, _) = value.to_scaled();
    mantissa.arg().abs() * value.imaginary.signum() as f64
}

impl Branch {
    /// For one of the `numbers`. Unless it is their cosine, its minimal polynomial is x^index − radicand.
    fn of_number(numbers: &Numbers, minimal: &Polynomial, place: usize) -> Self {
        if let Some((_, turns)) = numbers.cosine().filter(|(name, _)| *name == minimal.variables()[0]) {
            return Self::Cosine { place, value: (TAU * turns.to_f64()).cos() };
        }
        let radicand =
            if minimal.coefficients()[1].signum() < 0 { Radicand::Positive } else { Radicand::Negative };
        Self::Root { place, index: minimal.degrees()[0], radicand }
    }

    fn holds_at(&self, point: &[Coordinate]) -> bool {
        match *self {
            Self::Cosine { place, value } => {
                (point[place].value.to_complex() - value).norm() < DISTANCE_OF_COSINES
            }
            // The other roots lie at least 2π/index away from the principal one.
            Self::Root { place, index, ref radicand } => {
                let whole = match *radicand {
                    Radicand::Positive => 0.0,
                    Radicand::Negative => PI,
                    Radicand::Coordinate(own) => argument(&point[own]),
                };
                (argument(&point[place]) * index as f64 - whole).abs() < PI
            }
        }
    }
}

impl Shown {
    /// To a relative error below 2^−`wanted`, from one below 2^−`known`; `None` if that is not enough.
    fn at(&self, point: &[Coordinate], known: u64, wanted: u64) -> Option<Coordinate> {
        let (sine, cosine) = match *self {
            Self::Value(place) => return Some(point[place].clone()),
            Self::Complex { real, imaginary } => {
                let [real, imaginary] = [&point[real], &point[imaginary]];
                let unit = Dyadic { imaginary: 1.into(), ..Dyadic::default() };
                let value = real.value.add(&imaginary.value.mul(&unit));
                return Some(Coordinate { value, is_real: real.is_real && imaginary.value.is_zero() });
            }
            Self::Angle { sine, cosine } => (&point[sine], &point[cosine]),
        };
        let is_real = sine.is_real && cosine.is_real;
        let is_negative = cosine.value.real.signum() < 0;
        if sine.value.is_zero() && !is_negative {
            return Some(Coordinate { value: Dyadic::default(), is_real });
        }
        // With a real cosine, the sine is real or purely imaginary.
        let is_on_an_axis = cosine.is_real && (sine.value.is_zero() || !sine.is_real);
        let side = if is_on_an_axis && is_negative { Side::OnTheCut } else { Side::Elsewhere };
        let mut value = angle(&sine.value, &cosine.value, side, known as i64, wanted as i64)?;
        if is_real {
            value.imaginary = Integer::default();
        }
        Some(Coordinate { value, is_real })
    }
}
