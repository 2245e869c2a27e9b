//! Problems whose degrees are high only because of their exponents.
//!
//! Binomials x^a = c are linear equations in the logarithms, so Euclid's algorithm on their exponents solves them:
//! Eisenbud and Sturmfels, "Binomial ideals".

use itertools::Itertools;

use super::Locus;
use crate::algebra::{Fraction, Integer, Polynomial, Size};
use crate::error::{Error, Result};
use crate::run::Options;

/// Euclid's algorithm takes powers of the constants. Beyond so many bits a Gröbner basis modulo primes does better.
const MOST_BITS: f64 = 1e6;

impl Locus {
    /// For each unknown, the greatest common divisor of its exponents without the powers of the characteristic. It is 1
    /// for an unknown that does not occur.
    pub(crate) fn steps(&self) -> Vec<u64> {
        let mut steps = vec![0; self.unknowns.len()];
        for (_, exponents) in self.polynomials.iter().chain(&self.excluded).flat_map(Polynomial::terms) {
            for (step, &unknown) in steps.iter_mut().zip(&self.unknowns) {
                *step = gcd(*step, exponents[unknown]);
            }
        }
        let characteristic = self.ring.modulus().and_then(Integer::to_u64);
        let separable = |mut step: u64| {
            while let Some(p) = characteristic.filter(|&p| step.is_multiple_of(p)) {
                step /= p;
            }
            step
        };
        steps.into_iter().map(|step| separable(step.max(1))).collect()
    }

    /// With each unknown x in place of its power x^step.
    pub(crate) fn deflated(&self, steps: &[u64]) -> Self {
        let deflated = |polynomial: &Polynomial| {
            polynomial.map_exponents(&self.ring, |mut exponents| {
                for (&unknown, step) in self.unknowns.iter().zip(steps) {
                    exponents[unknown] /= step;
                }
                exponents
            })
        };
        Self {
            polynomials: self.polynomials.iter().map(deflated).collect(),
            excluded: self.excluded.iter().map(deflated).collect(),
            ..self.clone()
        }
    }

    /// The same roots by equations x_i^d = c · (a monomial in the later unknowns). `None` unless the equations are as
    /// many binomials as there are symbols, with finitely many roots and no zero coordinate.
    pub(crate) fn triangular_binomials(&self, options: &Options) -> Result<Option<Self>> {
        let count = self.ring.variable_count();
        if self.polynomials.len() != count || !self.polynomials.iter().all(|own| own.term_count() == 2) {
            return Ok(None);
        }
        if !self.keeps_to_the_torus() {
            return Ok(None);
        }
        let Some(rows) = hermite_form(self.polynomials.iter().map(Binomial::new).collect()) else {
            return Ok(None);
        };
        let diagonal = rows.iter().enumerate().map(|(index, row)| row.exponents[index] as f64);
        options.limits.check_estimated_roots(diagonal.product())?;
        let polynomials = rows.iter().map(Binomial::to_polynomial).collect::<Option<_>>();
        Ok(polynomials.map(|polynomials| Self { polynomials, ..self.clone() }))
    }

    /// If one term of a binomial is not zero, then no unknown of the other is.
    fn keeps_to_the_torus(&self) -> bool {
        let support =
            |(_, exponents): (_, Vec<u64>)| exponents.into_iter().positions(|own| own > 0).collect_vec();
        let sides = self.polynomials.iter().map(|own| own.terms().map(support).collect_vec()).collect_vec();
        let mut is_nonzero = vec![false; self.ring.variable_count()];
        loop {
            let is_known = |side: &Vec<usize>| side.iter().all(|&symbol| is_nonzero[symbol]);
            let Some(telling) = sides.iter().find(|pair| is_known(&pair[0]) != is_known(&pair[1])) else {
                return !is_nonzero.contains(&false);
            };
            for &symbol in telling.iter().flatten() {
                is_nonzero[symbol] = true;
            }
        }
    }
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// The equation x^`exponents` = `value`, which is a number.
#[derive(Clone)]
struct Binomial {
    exponents: Vec<i64>,
    value: Fraction,
}

impl Binomial {
    fn new(polynomial: &Polynomial) -> Self {
        let [(a, above), (b, below)] = polynomial.terms().collect_array().expect("a binomial");
        let [a, b] = [a.clone(), -b].map(|number| Polynomial::constant(polynomial.ring(), number));
        let exponents = above.into_iter().zip(below).map(|(up, down)| up as i64 - down as i64).collect();
        Self { exponents, value: Fraction::new(b, a).expect("a coefficient is not zero") }
    }

    /// Times a power of another. `None` if the exponents or the value would be too large.
    fn times(&self, other: &Self, power: i64) -> Option<Self> {
        let bits = [other.value.numerator(), other.value.denominator()].map(|part| part.norm().log2());
        if other.value.ring().modulus().is_none() && (bits[0] + bits[1]) * power.abs() as f64 > MOST_BITS {
            return None;
        }
        let sum = |(own, its): (&i64, &i64)| own.checked_add(its.checked_mul(power)?);
        let exponents = self.exponents.iter().zip(&other.exponents).map(sum).collect::<Option<_>>()?;
        Some(Self { exponents, value: self.value.mul(&other.value.pow(power)?) })
    }

    fn to_polynomial(&self) -> Option<Polynomial> {
        if self.exponents.iter().any(|exponent| exponent.unsigned_abs() > Polynomial::LARGEST_EXPONENT) {
            return None;
        }
        let side =
            |sign: i64| self.exponents.iter().map(|exponent| (sign * exponent).max(0) as u64).collect_vec();
        let [above, below] =
            [self.value.numerator(), self.value.denominator()].map(Polynomial::leading_coefficient);
        Some(Polynomial::from_terms(self.value.ring(), [(below, side(1)), (-above, side(-1))]))
    }
}

/// With a positive diagonal, and above each entry d of it only exponents in (−d, 0]. `None` if the rows are dependent, or
/// grow too large.
fn hermite_form(mut rows: Vec<Binomial>) -> Option<Vec<Binomial>> {
    for column in 0..rows.len() {
        for lower in column + 1..rows.len() {
            while rows[lower].exponents[column] != 0 {
                let quotient = rows[column].exponents[column] / rows[lower].exponents[column];
                rows[column] = rows[column].times(&rows[lower], -quotient)?;
                rows.swap(column, lower);
            }
        }
        match rows[column].exponents[column].signum() {
            0 => return None,
            // Its inverse.
            -1 => rows[column] = rows[column].times(&rows[column], -2)?,
            _ => {}
        }
        for upper in 0..column {
            let power = (-rows[upper].exponents[column]).div_euclid(rows[column].exponents[column]);
            rows[upper] = rows[upper].times(&rows[column], power)?;
        }
    }
    Some(rows)
}

/// The resultant of an essential family of binomials in its own lattice, at these `coefficients`. Its leading term has
/// these exponents, and the other has the opposite coefficient of each polynomial.
///
/// At a root, the quotient of the monomials of a binomial is minus that of its coefficients. The one relation between
/// the exponents makes a product of powers of those quotients equal to 1.
pub(crate) fn resultant(
    leading: &[Vec<u64>],
    coefficients: &[Vec<Polynomial>],
    options: &Options,
) -> Result<Polynomial> {
    let term = |exponents: Vec<u64>| {
        let mut product = Polynomial::constant(coefficients[0][0].ring(), 1);
        for (base, exponent) in coefficients.iter().flatten().zip(exponents) {
            Size::of(&product).times(&Size::of_power(base, exponent)).check(&options.limits)?;
            product = product.mul(&base.pow(exponent));
        }
        Ok::<_, Error>(product)
    };
    let first = term(leading.concat())?;
    let second = term(leading.iter().flat_map(|pair| [pair[1], pair[0]]).collect())?;
    let degree: u64 = leading.iter().flatten().sum();
    Ok(if degree.is_multiple_of(2) { first.sub(&second) } else { first.add(&second) })
}
