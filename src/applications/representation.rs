//! The roots of a system as fractions in the roots of one polynomial.
//!
//! For a linear form ℓ, the resultant of the system and T − ℓ − s·x_i is a constant times the
//! product of T − ℓ(p) − s·p_i over the roots p. At s = 0 its factors give the values of ℓ with
//! their multiplicities, and its slope in s gives each p_i as a fraction in ℓ(p).

use std::sync::Arc;

use itertools::Itertools;

use super::affine::{self, random_like};
use super::groebner::Staircase;
use super::{Decimal, Root};
use crate::algebra::{Fraction, Integer, Polynomial, Prime, Rational, Ring, roots};
use crate::error::{Limit, Result};
use crate::options::Options;
use crate::system::Equations;

/// A linear polynomial over an integer.
type Coordinate = (Polynomial, Integer);

/// Takes out linear equations in the first n variables, as long as an unknown is left, and sorts the
/// others by size. Returns the unknowns that remain, and all n coordinates in terms of them.
fn substitute_linear(
    polynomials: &mut Vec<Polynomial>,
    n: usize,
    options: &Options,
) -> Result<(Vec<usize>, Vec<Coordinate>)> {
    let ring = polynomials[0].ring().clone();
    let (mut unknowns, mut coordinates) = (
        (0..n).collect_vec(),
        (0..n).map(|i| (Polynomial::variable(&ring, i), Integer::from(1))).collect_vec(),
    );
    let degree = |polynomial: &Polynomial| {
        polynomial.terms().map(|(_, exponents)| exponents.iter().sum::<u64>()).max()
    };
    while unknowns.len() > 1
        && let Some(index) = polynomials.iter().position(|polynomial| degree(polynomial) == Some(1))
    {
        let (linear, mut rest) = (&polynomials[index], unknowns.clone());
        let unknown = rest
            .remove(rest.iter().position(|&unknown| linear.involves(&[unknown])).expect("its degree is 1"));
        let (above, below) = (linear.coefficient_of(unknown, 0).neg(), linear.coefficient_of(unknown, 1));
        let others = polynomials.iter().enumerate().filter(|&(other, _)| other != index);
        let substituted: Vec<Polynomial> = others
            .map(|(_, other)| other.substitute(unknown, &above, &below, &options.limits))
            .try_collect()?;
        // Substituting can fill sparse polynomials in. With many unknowns, nothing else would finish.
        if rest.len() < 7
            && affine::root_count(&substituted, &rest, options)?
                > affine::root_count(polynomials, &unknowns, options)?
        {
            break;
        }
        (*polynomials, unknowns) = (substituted, rest);
        for (numerator, denominator) in
            coordinates.iter_mut().filter(|(numerator, _)| numerator.involves(&[unknown]))
        {
            *numerator = numerator.substitute(unknown, &above, &below, &options.limits)?;
            *denominator = &*denominator * &below.leading_coefficient();
        }
    }
    polynomials.sort_by_key(degree);
    Ok((unknowns, coordinates))
}

/// For each unknown, the resultant in T and s.
pub(super) struct Representation {
    resultants: Vec<Polynomial>,
    /// By which the coordinate was multiplied to make it integral.
    denominators: Vec<Integer>,
    pub(super) is_perturbed: bool,
}

/// The indices of T and s in the ring of a [`Representation`].
const T: usize = 0;
const S: usize = 1;

impl Representation {
    /// For a random ℓ with coefficients up to `size`; `None` if it does not separate the roots.
    pub(super) fn new(
        equations: &Equations,
        size: i64,
        random: &mut fastrand::Rng,
        options: &Options,
    ) -> Result<Option<Self>> {
        let (n, ring) = (equations.symbols().len(), equations.ring.with_more(2));
        let (variable, plane) =
            (|index| Polynomial::variable(&ring, index), ring.without(&(0..n).collect_vec()));
        let mut polynomials =
            equations.numerators().iter().map(|polynomial| polynomial.moved_to(&ring)).collect_vec();
        let (unknowns, coordinates) = substitute_linear(&mut polynomials, n, options)?;
        let form = unknowns.iter().fold(variable(n + T), |form, &i| {
            form.sub(&variable(i).scale(&(random.i64(1..=size) * [1, -1][random.usize(..2)]).into()))
        });
        // As few polynomials as will do are perturbed, since each adds to the degree in ε.
        let mut directions = vec![Polynomial::zero(&ring); unknowns.len() + 1];
        let (mut representation, mut unperturbed) =
            (Self { resultants: Vec::new(), denominators: Vec::new(), is_perturbed: false }, unknowns.len());
        for (coordinate, denominator) in coordinates {
            polynomials.truncate(unknowns.len());
            polynomials.push(form.sub(&variable(n + S).mul(&coordinate)));
            let plain = if representation.is_perturbed {
                None
            } else {
                affine::plain(&polynomials, &unknowns, options)?
            };
            let mut value = match plain {
                Some(powers) => Some(
                    powers
                        .iter()
                        .filter(|(base, _)| !base.is_constant())
                        .fold(Polynomial::constant(&ring, 1), |product, (base, exponent)| {
                            product.mul(&base.pow(*exponent as u64))
                        }),
                ),
                None if representation.is_perturbed => {
                    affine::perturbed(&polynomials, &directions, &unknowns, options)?
                }
                None => None,
            };
            while value.is_none() && representation.resultants.is_empty() && unperturbed > 0 {
                (unperturbed, representation.is_perturbed) = (unperturbed - 1, true);
                directions[unperturbed] = random_like(&polynomials[unperturbed], &unknowns, random);
                value = affine::perturbed(&polynomials, &directions, &unknowns, options)?;
            }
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
            representation.denominators.push(denominator);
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
    pub(super) fn orbits(&self) -> Result<Vec<Orbit>> {
        let orbit = |(minimal, multiplicity): (Polynomial, u64)| {
            let quotient = |(value, denominator): (&Polynomial, &Integer)| {
                let derive = |power: u64, times: u64| {
                    (0..times).fold(value.coefficient_of(S, power), |polynomial, _| polynomial.derivative(T))
                };
                (derive(1, multiplicity - 1).neg(), derive(0, multiplicity).scale(denominator))
            };
            let quotients = self.resultants.iter().zip(&self.denominators).map(quotient).collect_vec();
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
pub(super) struct Orbit {
    minimal: Polynomial,
    multiplicity: u64,
    numerators: Vec<Polynomial>,
    denominator: Polynomial,
}

impl Orbit {
    /// Whether a polynomial in the unknowns vanishes on the orbit.
    pub(super) fn annuls(&self, polynomial: &Polynomial) -> bool {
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
    pub(super) fn is_isolated(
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

    pub(super) fn roots(&self, order: &[usize], digits: u32, options: &Options) -> Result<Vec<Root>> {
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
