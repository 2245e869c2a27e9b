//! The isolated roots of n polynomials in n unknowns, certified.
//!
//! For a linear form ℓ, the resultant of the system and T − ℓ − s·x_i is a constant times the
//! product of T − ℓ(p) − s·p_i over the roots p. At s = 0 its factors give the values of ℓ with
//! their multiplicities, and its slope in s gives each p_i as a fraction in ℓ(p).

use std::fmt;
use std::sync::Arc;

use itertools::Itertools;

use super::affine::{self, random_like};
use super::groebner::Staircase;
use crate::algebra::{Fraction, Integer, Polynomial, Prime, Rational, Ring, roots};
use crate::error::{Error, Limit, Result};
use crate::options::Options;
use crate::system::{Equations, Note, counted};

/// A number rounded to a decimal. It prints as JSON and Macaulay2 read it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decimal {
    digits: Integer,
    exponent: i64,
}

impl Decimal {
    fn new(value: &Rational, mut exponent: i64) -> Self {
        let power = Rational::from(10).pow(exponent.unsigned_abs());
        let scaled =
            if exponent < 0 { value * &power } else { value.checked_div(&power).unwrap_or_default() };
        let (ten, twice) = (Integer::from(10), scaled.denominator() + scaled.denominator());
        let mut digits = (scaled.numerator() + scaled.numerator() + scaled.denominator()).div_floor(&twice);
        while !digits.is_zero() && digits.modulo(&ten).is_zero() {
            (digits, exponent) = (digits.div_floor(&ten), exponent + 1);
        }
        Self { exponent: if digits.is_zero() { 0 } else { exponent }, digits }
    }

    /// The nearest `f64`.
    pub fn to_f64(&self) -> f64 {
        self.to_string().parse().unwrap_or(f64::NAN)
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sign, digits) = (if self.digits.signum() < 0 { "-" } else { "" }, self.digits.abs().to_string());
        match (self.exponent, digits.len() as i64 + self.exponent) {
            (0.., ..=15) => write!(f, "{sign}{digits}{}", "0".repeat(self.exponent as usize)),
            (..0, point @ 1..) => {
                write!(f, "{sign}{}.{}", &digits[..point as usize], &digits[point as usize..])
            }
            (..0, point @ -4..) => write!(f, "{sign}0.{}{digits}", "0".repeat(-point as usize)),
            (_, point) => write!(
                f,
                "{sign}{}{}{}e{}",
                &digits[..1],
                if digits.len() > 1 { "." } else { "" },
                &digits[1..],
                point - 1
            ),
        }
    }
}

/// An isolated root.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Root {
    /// The real and the imaginary part of each coordinate. The error is below one unit of the last
    /// digit asked for, of the larger part.
    pub point: Vec<[Decimal; 2]>,
    /// Whether all coordinates are real, exactly.
    pub is_real: bool,
    /// The multiplicity.
    pub multiplicity: u64,
}

/// All isolated roots of a system.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solutions {
    /// The names of the coordinates.
    pub variables: Vec<String>,
    /// The real roots first, and otherwise in lexicographic order.
    pub roots: Vec<Root>,
    /// Whether there are also infinitely many other roots; `None` if that could not be decided.
    pub positive_dimensional: Option<bool>,
}

impl Solutions {
    /// A remark, unless these are known to be all the roots.
    pub fn note(&self) -> Option<Note> {
        self.positive_dimensional.map_or(Some(Note::PerhapsPositiveDimensional), |infinite| {
            infinite.then_some(Note::PositiveDimensional)
        })
    }
}

/// The isolated complex roots of n equations in n unknowns, to so many significant digits.
///
/// ```
/// use rescomplex::{Options, solve};
/// let found = solve(&"x^2 + y^2 = 2\n x + y = 2".parse()?, 15, &Options::default())?;
/// assert_eq!((found.roots.len(), found.roots[0].multiplicity), (1, 2));
/// assert_eq!(found.roots[0].point[0][0].to_string(), "1");
/// # Ok::<(), rescomplex::Error>(())
/// ```
///
/// # Errors
/// If there is a parameter or a modulus, the equations are not as many as the unknowns, or the job
/// is over a limit or is cancelled.
pub fn solve(equations: &Equations, digits: u32, options: &Options) -> Result<Solutions> {
    let (n, names) = (equations.symbols().len(), equations.symbols());
    let order = equations.unknowns.clone().unwrap_or_else(|| (0..n).collect());
    if let Some(parameter) = (0..n).find(|symbol| !order.contains(symbol)) {
        return Err(Error::invalid(format!(
            "`{}` is a parameter, but roots are found only for numbers",
            names[parameter]
        )));
    }
    if equations.ring.modulus().is_some() {
        return Err(Error::invalid("roots are complex numbers, so there can be no modulus"));
    }
    if equations.differences.len() != n {
        let found = equations.differences.len();
        return Err(Error::invalid(format!(
            "solving for {} ({}) needs as many equations, found {found}",
            counted(n, "unknown"),
            names.join(", ")
        )));
    }
    let (mut roots, mut random) = (Vec::new(), fastrand::Rng::with_seed(options.seed));
    let representation = (0..40).find_map(|attempt| {
        Representation::new(equations, 4 << (attempt / 2), &mut random, options).transpose()
    });
    let representation = representation
        .unwrap_or_else(|| Err(Error::Unable("find a linear form that separates the roots".into())))?;
    let mut positive_dimensional =
        if representation.is_perturbed { is_infinite(equations, &mut random, options)? } else { Some(false) };
    for orbit in representation.orbits()? {
        if orbit.annuls(&equations.denominator()) {
            continue;
        }
        match if positive_dimensional == Some(false) {
            Some(true)
        } else {
            orbit.is_isolated(equations, &mut random, options)?
        } {
            Some(false) => positive_dimensional = Some(true),
            verdict => {
                positive_dimensional = verdict.and(positive_dimensional);
                roots.extend(orbit.roots(&order, digits.max(1), options)?);
            }
        }
    }
    let key = |root: &Root| root.point.iter().flatten().map(Decimal::to_f64).collect_vec();
    roots.sort_by(|a, b| {
        b.is_real
            .cmp(&a.is_real)
            .then_with(|| key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal))
    });
    Ok(Solutions {
        variables: order.iter().map(|&index| names[index].clone()).collect(),
        roots,
        positive_dimensional,
    })
}

/// Whether there are infinitely many roots, modulo a random prime.
fn is_infinite(equations: &Equations, random: &mut fastrand::Rng, options: &Options) -> Result<Option<bool>> {
    let prime = Prime::random(62, random);
    let ring = Ring::new(equations.ring.with_more(1).variables().to_vec(), Some(prime.get().into()));
    let inverse = Polynomial::variable(&ring, equations.symbols().len());
    let mut ideal = equations.numerators().iter().map(|polynomial| polynomial.moved_to(&ring)).collect_vec();
    ideal.push(equations.denominator().moved_to(&ring).mul(&inverse).sub(&Polynomial::constant(&ring, 1)));
    Ok(Staircase::new(&ideal, prime, options)?.map(|staircase| !staircase.is_finite()))
}

/// For each unknown, the resultant in T and s.
struct Representation {
    resultants: Vec<Polynomial>,
    is_perturbed: bool,
}

/// The indices of T and s in the ring of a [`Representation`].
const T: usize = 0;
const S: usize = 1;

impl Representation {
    /// For a random ℓ with coefficients up to `size`; `None` if it does not separate the roots.
    fn new(
        equations: &Equations,
        size: i64,
        random: &mut fastrand::Rng,
        options: &Options,
    ) -> Result<Option<Self>> {
        let (n, ring) = (equations.symbols().len(), equations.ring.with_more(2));
        let (unknowns, variable) = ((0..n).collect_vec(), |index| Polynomial::variable(&ring, index));
        let form = (0..n).fold(variable(n + T), |form, i| {
            form.sub(&variable(i).scale(&(random.i64(1..=size) * [1, -1][random.usize(..2)]).into()))
        });
        let mut polynomials =
            equations.numerators().iter().map(|polynomial| polynomial.moved_to(&ring)).collect_vec();
        let mut directions =
            polynomials.iter().map(|polynomial| random_like(polynomial, &unknowns, random)).collect_vec();
        directions.push(Polynomial::zero(&ring));
        let (mut representation, plane) =
            (Self { resultants: Vec::new(), is_perturbed: false }, ring.without(&unknowns));
        for i in 0..n {
            polynomials.truncate(n);
            polynomials.push(form.sub(&variable(n + S).mul(&variable(i))));
            let plain = if representation.is_perturbed {
                None
            } else {
                affine::plain(&polynomials, &unknowns, options)?
            };
            representation.is_perturbed = plain.is_none();
            let value = match plain {
                Some(powers) => Some(
                    powers
                        .iter()
                        .filter(|(base, _)| !base.is_constant())
                        .fold(Polynomial::constant(&ring, 1), |product, (base, exponent)| {
                            product.mul(&base.pow(*exponent as u64))
                        }),
                ),
                None => affine::perturbed(&polynomials, &directions, &unknowns, options)?,
            };
            // Roots at infinity give factors without T. One that vanishes at s = 0 means that ℓ is special.
            let Some(value) = value
                .map(|value| value.moved_to(&plane))
                .filter(|value| !value.coefficient_of(S, 0).is_zero())
            else {
                return Ok(None);
            };
            let distinct = |polynomial: &Polynomial| {
                polynomial.degrees()[T] - polynomial.gcd(&polynomial.derivative(T)).degrees()[T]
            };
            let at_zero = distinct(&value.coefficient_of(S, 0));
            if at_zero < value.degrees()[T] && at_zero < distinct(&value) {
                return Ok(None);
            }
            representation.resultants.push(value);
        }
        // Each coordinate must speak of the same values of ℓ.
        let first = representation.resultants[0].coefficient_of(S, 0);
        let is_same = |value: &Polynomial| {
            Fraction::new(value.coefficient_of(S, 0), first.clone())
                .is_some_and(|ratio| ratio.to_rational().is_some())
        };
        Ok(representation.resultants.iter().all(is_same).then_some(representation))
    }

    /// At a root of multiplicity m, p_i = −∂_s ∂_T^(m−1) R / ∂_T^m R.
    fn orbits(&self) -> Result<Vec<Orbit>> {
        let orbit = |(minimal, multiplicity): (Polynomial, u64)| {
            let quotient = |value: &Polynomial| {
                let derive = |power: u64, times: u64| {
                    (0..times).fold(value.coefficient_of(S, power), |polynomial, _| polynomial.derivative(T))
                };
                (derive(1, multiplicity - 1).neg(), derive(0, multiplicity))
            };
            let quotients = self.resultants.iter().map(quotient).collect_vec();
            // The denominators differ by constants only.
            let scale = quotients
                .iter()
                .fold(Integer::from(1), |scale, (_, below)| scale.lcm(&below.leading_coefficient()));
            let factor = |below: &Polynomial| scale.div_floor(&below.leading_coefficient());
            let numerators = quotients.iter().map(|(above, below)| above.scale(&factor(below))).collect();
            Orbit {
                minimal,
                multiplicity,
                numerators,
                denominator: quotients[0].1.scale(&factor(&quotients[0].1)),
            }
        };
        Ok(self.resultants[0].coefficient_of(S, 0).factor()?.1.into_iter().map(orbit).collect())
    }
}

/// Conjugate roots: the fractions at the roots of an irreducible polynomial in T.
struct Orbit {
    minimal: Polynomial,
    multiplicity: u64,
    numerators: Vec<Polynomial>,
    denominator: Polynomial,
}

impl Orbit {
    /// Whether a polynomial in the unknowns vanishes on the orbit.
    fn annuls(&self, polynomial: &Polynomial) -> bool {
        let degree =
            polynomial.terms().map(|(_, exponents)| exponents.iter().sum::<u64>()).max().unwrap_or(0);
        let form = polynomial.map_exponents(&polynomial.ring().with_more(1), |mut exponents| {
            exponents.push(degree - exponents.iter().sum::<u64>());
            exponents
        });
        form.compose(
            self.minimal.ring(),
            &[&self.numerators[..], std::slice::from_ref(&self.denominator)].concat(),
        )
        .quotient(&self.minimal)
        .is_some()
    }

    /// A root of multiplicity m is isolated exactly if the system keeps at most m roots when the
    /// (m + 1)-th powers of its local coordinates are added. This is asked modulo a prime where the
    /// root exists.
    fn is_isolated(
        &self,
        equations: &Equations,
        random: &mut fastrand::Rng,
        options: &Options,
    ) -> Result<Option<bool>> {
        loop {
            options.check_cancelled()?;
            let prime = Prime::random(62, random);
            let modular = |ring: &Arc<Ring>| Ring::new(ring.variables().to_vec(), Some(prime.get().into()));
            let (line, ring) = (modular(self.minimal.ring()), modular(&equations.ring));
            let Some((linear, _)) = self
                .minimal
                .moved_to(&line)
                .factor()?
                .1
                .into_iter()
                .find(|(factor, _)| factor.degrees()[T] == 1)
            else {
                continue;
            };
            let images =
                [Polynomial::constant(&ring, -&linear.dense_coefficients()[0]), Polynomial::zero(&ring)];
            let at_root = |polynomial: &Polynomial| polynomial.moved_to(&line).compose(&ring, &images);
            let local = |(i, numerator)| {
                Polynomial::variable(&ring, i)
                    .mul(&at_root(&self.denominator))
                    .sub(&at_root(numerator))
                    .pow(self.multiplicity + 1)
            };
            let ideal = equations
                .numerators()
                .iter()
                .map(|polynomial| polynomial.moved_to(&ring))
                .chain(self.numerators.iter().enumerate().map(local))
                .collect_vec();
            return Ok(Staircase::new(&ideal, prime, options)?
                .map(|staircase| staircase.has_roots() && !staircase.exceeds(self.multiplicity as usize)));
        }
    }

    fn roots(&self, order: &[usize], digits: u32, options: &Options) -> Result<Vec<Root>> {
        let numerator = |&i: &usize| {
            if self.numerators[i].quotient(&self.minimal).is_some() {
                Vec::new()
            } else {
                self.numerators[i].dense_coefficients()
            }
        };
        let (minimal, numerators) =
            (self.minimal.dense_coefficients(), order.iter().map(numerator).collect_vec());
        let bits = u64::from(digits) * 10 / 3 + 40;
        let mut precision = 2 * bits;
        let values = loop {
            options.check_cancelled()?;
            options
                .limits
                .check(Limit::ResultSize, precision as f64 * (minimal.len() * (order.len() + 4)) as f64)?;
            match roots::at_roots(
                &minimal,
                &numerators,
                &self.denominator.dense_coefficients(),
                bits,
                precision,
            ) {
                Some(values) => break values,
                None => precision *= 2,
            }
        };
        let round = |parts: &[Rational; 2]| {
            let size = parts
                .iter()
                .map(|part| part.numerator().log2() - part.denominator().log2())
                .fold(f64::MIN, f64::max);
            let leading =
                if size == f64::MIN { 0 } else { (size * std::f64::consts::LOG10_2).floor() as i64 };
            parts.each_ref().map(|part| Decimal::new(part, leading + 1 - i64::from(digits)))
        };
        Ok(values
            .into_iter()
            .map(|root| Root {
                point: root.values.iter().map(round).collect(),
                is_real: root.is_real,
                multiplicity: self.multiplicity,
            })
            .collect())
    }
}
