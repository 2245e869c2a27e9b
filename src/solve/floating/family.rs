//! Equations with parameters as polynomials in the unknowns, whose coefficients a program computes.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use itertools::Itertools;
use num_complex::Complex64;

use super::newton::Monomials;
use crate::algebra::{Integer, Polynomial, Prime, Rational, Ring};
use crate::complex::{RealProgram, StraightLineProgram};
use crate::error::{Error, Result};
use crate::field::WordField;
use crate::groebner::Ideal;
use crate::homotopy::{Parameter, ParameterHomotopy};
use crate::run::{Kernel, Options};
use crate::split::Locus;
use crate::system::{Angle, Equations};

/// The table of monomials holds all divisors, and doubles could not hold the powers anyway.
const LARGEST_DEGREE: u32 = 300;

/// What is shown of a root, by the places of the polynomials' unknowns. It is to those what a parameter is to the symbols.
pub(super) type Coordinate = Parameter;

/// With their names. An angle stands where the first of its two symbols does.
fn coordinates(
    equations: &Equations,
    symbols: &[usize],
    first_place: usize,
) -> (Vec<String>, Vec<Coordinate>) {
    let place =
        |symbol: usize| first_place + symbols.iter().position(|&own| own == symbol).expect("it is listed");
    let named = |&symbol: &usize| match equations.angle_of(symbol) {
        Some(Angle { name, sine, cosine }) => {
            (name.clone(), Coordinate::Angle { sine: place(*sine), cosine: place(*cosine) })
        }
        None => (equations.symbols()[symbol].clone(), Coordinate::Value(place(symbol))),
    };
    symbols.iter().map(named).unique_by(|(name, _)| name.clone()).unzip()
}

pub(super) fn value_at(coordinate: Coordinate, point: &[Complex64]) -> Complex64 {
    match coordinate {
        Coordinate::Value(place) => point[place],
        Coordinate::Angle { sine, cosine } if point[sine].im == 0.0 && point[cosine].im == 0.0 => {
            point[sine].re.atan2(point[cosine].re).into()
        }
        Coordinate::Angle { sine, cosine } => {
            -Complex64::I * (point[cosine] + Complex64::I * point[sine]).ln()
        }
    }
}

/// A sum that is below this share of its terms may be zero, since decimals are rounded to doubles.
const CANCELLATION: f64 = 1e-13;

/// A polynomial in the symbols of the parameters that must not vanish. Its largest coefficient is 1.
struct Condition {
    terms: Vec<(f64, Vec<i32>)>,
}

impl Condition {
    /// The factor without `unknowns` of something excluded, unless that is a number.
    fn new(excluded: &Polynomial, unknowns: &[usize], symbols: &[usize]) -> Option<Self> {
        let content =
            Polynomial::content(excluded.ring(), &excluded.split(unknowns).into_values().collect_vec());
        let largest =
            content.coefficients().iter().map(Integer::abs).max().filter(|_| !content.is_constant())?;
        let term = |(coefficient, exponents): (&Integer, Vec<u64>)| {
            let share = Rational::new(coefficient.clone(), largest.clone()).unwrap_or_default();
            (share.to_f64(), symbols.iter().map(|&symbol| exponents[symbol] as i32).collect())
        };
        Some(Self { terms: content.terms().map(term).collect() })
    }

    fn holds_at(&self, symbols: &[f64]) -> bool {
        let mut sum = 0.0;
        let mut size = 0.0;
        for (coefficient, exponents) in &self.terms {
            let term = coefficient * symbols.iter().zip(exponents).map(|(x, &e)| x.powi(e)).product::<f64>();
            sum += term;
            size += term.abs();
        }
        sum.abs() > CANCELLATION * size
    }
}

pub(super) struct ParametricFamily {
    pub(super) parameters: Vec<String>,
    pub(super) variables: Vec<String>,
    pub(super) coordinates: Vec<Coordinate>,
    pub(super) program: RealProgram,
    pub(super) monomials: Monomials,
    /// For each parameter, its symbols.
    inputs: Vec<Coordinate>,
    symbol_count: usize,
    /// The number of unknowns that are inverses of what must not vanish.
    pub(super) inverses: usize,
    /// What must not vanish, and has no unknown in it.
    conditions: Vec<Condition>,
    /// The coefficients are polynomials in those symbols. The inverses of what must not vanish are the first unknowns.
    ideal: Ideal<Polynomial>,
    /// The same with the symbols as its last variables.
    whole: Ideal<Integer>,
    ring_of_symbols: Arc<Ring>,
}

impl ParametricFamily {
    pub(super) fn new(equations: &Equations) -> Result<Self> {
        check_coefficients(equations)?;
        let unknowns = equations.unknowns.as_deref().ok_or_else(crate::input::unknowns_not_named)?;
        let symbols =
            (0..equations.symbols().len()).filter(|symbol| !unknowns.contains(symbol)).collect_vec();
        let mut polynomials = equations.numerators();
        let angles = equations.angles.iter().filter(|angle| unknowns.contains(&angle.sine));
        polynomials.extend(angles.map(|angle| angle.relation(&equations.ring)));
        let mut excluded = equations.excluded();
        let condition = |factor: &Polynomial| Condition::new(factor, unknowns, &symbols);
        let conditions = excluded.iter().filter_map(condition).collect();
        excluded.retain(|factor| factor.is_zero() || factor.involves(unknowns));

        let whole = Ideal::of_roots(&polynomials, &excluded, &[unknowns, &symbols].concat());
        let ring_of_symbols = equations.ring.without(unknowns);
        let ideal = split(&whole, &ring_of_symbols);
        check_degrees(&ideal)?;

        let mut supports = Vec::new();
        for terms in &ideal.generators {
            supports.push(terms.iter().map(|(_, exponents)| exponents).collect_vec());
        }
        let coefficients = || ideal.generators.iter().flatten().map(|(coefficient, _)| coefficient);
        let degree = coefficients().map(Polynomial::total_degree).max().unwrap_or(0);
        let (parameters, inputs) = coordinates(equations, &symbols, 0);
        let (variables, coordinates) = coordinates(equations, unknowns, excluded.len());
        Ok(Self {
            parameters,
            variables,
            coordinates,
            program: RealProgram::new(StraightLineProgram::new(symbols.len(), coefficients()), degree),
            monomials: Monomials::new(ideal.variables, &supports),
            inputs,
            symbol_count: symbols.len(),
            inverses: excluded.len(),
            conditions,
            ideal,
            whole,
            ring_of_symbols,
        })
    }

    pub(super) fn fingerprint(&self) -> u64 {
        self.program.fingerprint()
    }

    /// Whether a root is shown by something else than the unknowns of the polynomials.
    pub(super) fn has_other_coordinates(&self) -> bool {
        self.coordinates.len() != self.ideal.variables
    }

    /// The values of the symbols at a row of parameters.
    pub(super) fn symbols_at<'a>(&self, row: &'a [f64]) -> Cow<'a, [f64]> {
        if self.inputs.len() == self.symbol_count {
            return row.into();
        }
        let mut values = vec![0.0; self.symbol_count];
        for (&input, &value) in self.inputs.iter().zip(row) {
            match input {
                Coordinate::Value(place) => values[place] = value,
                Coordinate::Angle { sine, cosine } => (values[sine], values[cosine]) = value.sin_cos(),
            }
        }
        values.into()
    }

    /// Whether these values of the symbols make a divisor zero, or break a line `!=`, whatever the unknowns are.
    #[inline(always)]
    pub(super) fn excludes(&self, symbols: &[f64]) -> bool {
        self.conditions.iter().any(|condition| !condition.holds_at(symbols))
    }

    /// Divides each equation by its largest coefficient, so that pivots can be compared.
    #[inline(always)]
    pub(super) fn normalize(&self, mut coefficients: &mut [f64]) {
        for terms in &self.ideal.generators {
            let own = coefficients.split_off_mut(..terms.len()).unwrap_or_default();
            let inverse = 1.0 / own.iter().map(|c| c.abs()).fold(f64::MIN_POSITIVE, f64::max);
            for coefficient in own {
                *coefficient *= inverse;
            }
        }
    }

    /// For a family with so many `roots` in general; `None` unless it finds them all.
    pub(super) fn homotopy(
        &self,
        roots: usize,
        random: &mut fastrand::Rng,
        options: &Options,
    ) -> Result<Option<ParameterHomotopy>> {
        let ring = Ring::new(Vec::new(), None).with_more(self.whole.variables);
        let polynomial = |terms: &Vec<(Integer, Vec<u32>)>| {
            let widened = |exponents: &[u32]| exponents.iter().copied().map(u64::from).collect_vec();
            Polynomial::from_terms(
                &ring,
                terms.iter().map(|(own, exponents)| (own.clone(), widened(exponents))),
            )
        };
        let polynomials =
            self.whole.generators.iter().filter(|terms| !terms.is_empty()).map(polynomial).collect();
        let locus =
            Locus { polynomials, excluded: Vec::new(), unknowns: (0..self.ideal.variables).collect(), ring };
        let in_the_unknowns = |own: &Locus| split(&own.ideal(&own.parameters()), &self.ring_of_symbols);
        let square = in_the_unknowns(&locus.squared_up(random));
        ParameterHomotopy::new(&in_the_unknowns(&locus), &square, &self.inputs, roots, random, options)
    }

    /// Modulo a random prime. An angle gets a point of the circle, from the tangent of its half.
    pub(super) fn at_a_random_point(
        &self,
        kernel: Kernel,
        random: &mut fastrand::Rng,
    ) -> (WordField, Ideal<u64>) {
        let prime = Prime::random(Prime::REMAINDER_BITS, random);
        let mut point = vec![0; self.symbol_count];
        for &input in &self.inputs {
            let t = prime.random_unit(random);
            match input {
                Coordinate::Value(place) => point[place] = t,
                Coordinate::Angle { sine, cosine } => {
                    let square = prime.mul(t, t);
                    let inverse = prime.invert(prime.add(1, square));
                    point[sine] = prime.mul(prime.add(t, t), inverse);
                    point[cosine] = prime.mul(prime.sub(1, square), inverse);
                }
            }
        }
        let field = WordField::new(prime, kernel);
        let ideal = self.ideal.map(|coefficient| field.encode(coefficient.value_modulo(prime, &point)));
        (field, ideal)
    }
}

fn check_coefficients(equations: &Equations) -> Result<()> {
    if equations.modulus().is_some() {
        return Err(Error::invalid("roots in floating point have no modulus"));
    }
    if let Some(&symbol) = equations.dependent().first() {
        return Err(Error::invalid(format!(
            "roots in floating point need rational coefficients, but `{}` is none; put a parameter in its place, or \
             an unknown with its equation",
            equations.symbols()[symbol]
        )));
    }
    Ok(())
}

fn check_degrees(ideal: &Ideal<Polynomial>) -> Result<()> {
    for (_, exponents) in ideal.generators.iter().flatten() {
        let degree: u64 = exponents.iter().map(|&exponent| u64::from(exponent)).sum();
        if degree > LARGEST_DEGREE.into() {
            return Err(Error::too_large(format!(
                "floating point takes equations up to degree {LARGEST_DEGREE}"
            )));
        }
    }
    Ok(())
}

/// The last variables of an ideal, which are those of `ring`, go into its coefficients.
fn split(ideal: &Ideal<Integer>, ring: &Arc<Ring>) -> Ideal<Polynomial> {
    let variables = ideal.variables - ring.variable_count();
    let generator = |terms: &Vec<(Integer, Vec<u32>)>| {
        let mut coefficients = BTreeMap::<&[u32], Vec<(Integer, Vec<u64>)>>::new();
        for (number, exponents) in terms {
            let (own, in_parameters) = exponents.split_at(variables);
            let in_parameters = in_parameters.iter().map(|&exponent| exponent.into()).collect();
            coefficients.entry(own).or_default().push((number.clone(), in_parameters));
        }
        let term = |(own, terms): (&[u32], Vec<_>)| (Polynomial::from_terms(ring, terms), own.to_vec());
        coefficients.into_iter().map(term).collect()
    };
    Ideal { variables, generators: ideal.generators.iter().map(generator).collect() }
}
