//! From the roots at which radicals take all their values, to those where they have the principal ones; and from sines
//! and cosines to angles.

use std::f64::consts::PI;

use itertools::Itertools;

use super::roots::{Coordinate, Representation};
use super::{Decimal, Root, RootClass, own_unknowns};
use crate::algebra::angle::{Side, angle};
use crate::algebra::{Dyadic, Fraction, Integer, Numbers, Polynomial};
use crate::error::Result;
use crate::quotient::Component;
use crate::run::Options;
use crate::system::Equations;

/// Bits beyond those of the result, so that a first round mostly suffices for the angles and for what is real.
const SPARE_BITS: u64 = 64;

/// What is shown of some coordinates of the polynomial system, which are named by their places.
enum Shown {
    Value(usize),
    Angle { sine: usize, cosine: usize },
}

enum Radicand {
    Positive,
    Negative,
    Coordinate(usize),
}

/// The coordinate `root` must be the principal root of this index.
struct Branch {
    root: usize,
    index: u64,
    radicand: Radicand,
}

pub(super) struct Principal {
    names: Vec<String>,
    shown: Vec<Shown>,
    branches: Vec<Branch>,
}

/// A root in the user's coordinates.
pub(super) struct PrincipalPoint {
    pub(super) coordinates: Vec<Coordinate>,
    pub(super) multiplicity: u64,
}

impl PrincipalPoint {
    fn is_real(&self) -> bool {
        self.coordinates.iter().all(|coordinate| coordinate.is_real)
    }

    pub(super) fn rounded(&self, digits: u32) -> Root {
        Root {
            point: self
                .coordinates
                .iter()
                .map(|coordinate| Decimal::parts_of(&coordinate.value, digits))
                .collect(),
            is_real: self.is_real(),
            multiplicity: self.multiplicity,
        }
    }
}

impl Principal {
    /// `plain` is the same system [with its relations](super::with_relations), and gets each radicand as one more
    /// unknown. `None` if its roots are wanted as they are.
    pub(super) fn new(equations: &Equations, plain: &mut Equations) -> Option<Self> {
        let has_principal_numbers = !equations.numbers.is_empty() && equations.numbers.extension().is_none();
        if !has_principal_numbers && equations.radicals.is_empty() && equations.angles.is_empty() {
            return None;
        }
        let mut unknowns = own_unknowns(plain);
        let places = unknowns.clone();
        let place =
            |symbol: usize| places.iter().position(|&unknown| unknown == symbol).expect("it is an unknown");
        let mut found = Self { names: Vec::new(), shown: Vec::new(), branches: Vec::new() };
        for symbol in own_unknowns(equations) {
            match equations.angle_of(symbol) {
                None => found.show(&equations.symbols()[symbol], Shown::Value(place(symbol))),
                Some(angle) if angle.sine == symbol => {
                    let shown = Shown::Angle { sine: place(angle.sine), cosine: place(angle.cosine) };
                    found.show(&angle.name, shown);
                }
                Some(_) => {}
            }
        }
        for (symbol, minimal) in equations.numbers.relations(&equations.ring) {
            if equations.numbers.extension().is_some() {
                found.show(&equations.symbols()[symbol], Shown::Value(place(symbol)));
            } else {
                found.branches.push(Branch::of_number(&minimal, place(symbol)));
            }
        }

        let ring = plain.ring.with_more(equations.radicals.len());
        for fraction in plain.differences.iter_mut().chain(&mut plain.inequations) {
            *fraction = fraction.moved_to(&ring);
        }
        for divisor in &mut plain.cancelled {
            *divisor = divisor.moved_to(&ring);
        }
        for (symbol, radical) in (plain.ring.variable_count()..).zip(&equations.radicals) {
            let power = Polynomial::variable(&ring, radical.variable).pow(radical.index);
            plain.differences.push(Fraction::from(Polynomial::variable(&ring, symbol).sub(&power)));
            let radicand = Radicand::Coordinate(unknowns.len());
            found.branches.push(Branch { root: place(radical.variable), index: radical.index, radicand });
            unknowns.push(symbol);
        }
        plain.ring = ring;
        plain.unknowns = Some(unknowns);
        Some(found)
    }

    fn show(&mut self, name: &str, shown: Shown) {
        self.names.push(name.into());
        self.shown.push(shown);
    }

    pub(super) fn names(&self) -> &[String] {
        &self.names
    }

    /// Each coordinate has a relative error below 2^−`wanted`.
    pub(super) fn points_of(
        &self,
        component: &Component<Integer>,
        wanted: u64,
        options: &Options,
    ) -> Result<Vec<PrincipalPoint>> {
        let Component { multiplicity, polynomial, numerators } = component;
        let representation = Representation { polynomial, numerators, seed: options.seed ^ component.hash() };
        let root = |point: &Vec<Coordinate>, known: u64| {
            let coordinates =
                self.shown.iter().map(|shown| shown.at(point, known, wanted)).collect::<Option<_>>()?;
            Some(PrincipalPoint { coordinates, multiplicity: *multiplicity })
        };

        let mut known = wanted + SPARE_BITS;
        loop {
            if let Some(points) = representation.decided_points(known, options)? {
                let principal =
                    points.iter().filter(|point| self.branches.iter().all(|branch| branch.holds_at(point)));
                if let Some(roots) = principal.map(|point| root(point, known)).collect::<Option<Vec<_>>>() {
                    return Ok(roots);
                }
            }
            known *= 2;
        }
    }
}

/// For a class over the rationals whose last coordinates are conjugates of the `numbers`: at how many of its roots those
/// have their principal values, and all others are real.
pub(super) fn real_count(class: &RootClass, numbers: &Numbers, options: &Options) -> Result<u64> {
    let shown = class.numerators.len() - numbers.minimal().len();
    let branch = |(minimal, place)| Branch::of_number(minimal, place);
    let principal = Principal {
        names: Vec::new(),
        shown: (0..shown).map(Shown::Value).collect(),
        branches: numbers.minimal().iter().zip(shown..).map(branch).collect(),
    };
    let roots = principal.points_of(&over_the_derivative(class), Decimal::bits_for(1), options)?;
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
    /// For the minimal polynomial x^index − radicand.
    fn of_number(minimal: &Polynomial, root: usize) -> Self {
        let radicand =
            if minimal.coefficients()[1].signum() < 0 { Radicand::Positive } else { Radicand::Negative };
        Self { root, index: minimal.degrees().into_iter().sum(), radicand }
    }

    /// The other roots lie at least 2π/index away from the principal one.
    fn holds_at(&self, point: &[Coordinate]) -> bool {
        let whole = match self.radicand {
            Radicand::Positive => 0.0,
            Radicand::Negative => PI,
            Radicand::Coordinate(place) => argument(&point[place]),
        };
        (argument(&point[self.root]) * self.index as f64 - whole).abs() < PI
    }
}

impl Shown {
    /// To a relative error below 2^−`wanted`, from one below 2^−`known`; `None` if that is not enough.
    fn at(&self, point: &[Coordinate], known: u64, wanted: u64) -> Option<Coordinate> {
        let (sine, cosine) = match *self {
            Self::Value(place) => return Some(point[place].clone()),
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
