//! The real roots of polynomials over the integers, each between two rationals. They are found by Descartes' rule of signs
//! and bisection: Collins and Akritas, "Polynomial real root isolation using Descartes' rule of signs".
//!
//! Polynomials go from the constant term up, and have no leading zero.

use std::sync::Arc;

use flint3_sys::_fmpz_poly_taylor_shift;
use itertools::Itertools;

use super::{Integer, Rational};
use crate::error::Result;
use crate::run::Options;

/// The one root of its polynomial between two rationals. Those are equal if they are the root, and otherwise no roots.
#[derive(Clone)]
pub(crate) struct RealRoot {
    /// The place of its polynomial among those that were isolated together.
    pub(crate) owner: usize,
    pub(crate) low: Rational,
    pub(crate) high: Rational,
    polynomial: Arc<[Integer]>,
    sign_below: i64,
}

pub(crate) fn sign_at(polynomial: &[Integer], point: &Rational) -> i64 {
    let mut value = Integer::default();
    let mut power = Integer::from(1);
    for coefficient in polynomial.iter().rev() {
        value = value * point.numerator();
        value.add_mul(coefficient, &power);
        power = power * point.denominator();
    }
    value.signum()
}

impl RealRoot {
    /// Those of square-free polynomials of which no two have a root in common. They ascend, and no two intervals meet.
    pub(crate) fn all(polynomials: Vec<Vec<Integer>>, options: &Options) -> Result<Vec<Self>> {
        let mut roots = Vec::new();
        for (owner, polynomial) in polynomials.into_iter().enumerate() {
            roots.extend(Self::of_one(owner, polynomial, options)?);
        }
        loop {
            options.check_cancelled()?;
            roots.sort_by(|a, b| a.low.cmp(&b.low));
            let meeting =
                (1..roots.len()).filter(|&next| roots[next - 1].high >= roots[next].low).collect_vec();
            if meeting.is_empty() {
                return Ok(roots);
            }
            for next in meeting {
                let wider = if roots[next - 1].width() > roots[next].width() { next - 1 } else { next };
                assert!(!roots[wider].is_exact() || roots[next - 1].high != roots[next].low, "a common root");
                roots[wider].halve();
            }
        }
    }

    /// A root that lies at the end of an interval is divided out, and the search begins again.
    fn of_one(owner: usize, mut polynomial: Vec<Integer>, options: &Options) -> Result<Vec<Self>> {
        let mut roots = Vec::new();
        let intervals = loop {
            match intervals(&polynomial, options)? {
                Isolated::Intervals(found) => break found,
                Isolated::Hit(root) => {
                    polynomial = without_the_root(&polynomial, &root);
                    roots.push(Self {
                        owner,
                        low: root.clone(),
                        high: root,
                        polynomial: Arc::new([]),
                        sign_below: 0,
                    });
                }
            }
        };
        let polynomial: Arc<[Integer]> = polynomial.into();
        for [low, high] in intervals {
            let sign_below = sign_at(&polynomial, &low);
            roots.push(Self { owner, low, high, polynomial: polynomial.clone(), sign_below });
        }
        Ok(roots)
    }

    pub(crate) fn is_exact(&self) -> bool {
        self.low == self.high
    }

    fn width(&self) -> Rational {
        &self.high - &self.low
    }

    pub(crate) fn middle(&self) -> Rational {
        (&self.low + &self.high) * fraction(1.into(), -1)
    }

    fn halve(&mut self) {
        self.split_at(self.middle());
    }

    /// Keeps the side of a point on which the root is.
    fn split_at(&mut self, point: Rational) {
        if point <= self.low || point >= self.high {
            return;
        }
        match sign_at(&self.polynomial, &point) * self.sign_below {
            0 => (self.low, self.high) = (point.clone(), point),
            1 => self.low = point,
            _ => self.high = point,
        }
    }

    /// Until the relative error of its middle is below 2^−`bits`.
    pub(crate) fn refine(&mut self, bits: i64) {
        let size = |own: &Rational| own.numerator().bits() as i64 - own.denominator().bits() as i64;
        while !self.is_exact() && (self.low.is_zero() || size(&self.width()) > size(&self.low) - bits - 2) {
            self.halve();
        }
    }
}

/// `number`·2^`exponent`.
fn fraction(number: Integer, exponent: i64) -> Rational {
    Rational::new(number.shifted(exponent.max(0)), Integer::from(1).shifted((-exponent).max(0)))
        .unwrap_or_default()
}

enum Isolated {
    Intervals(Vec<[Rational; 2]>),
    /// A rational root.
    Hit(Rational),
}

/// The open interval from `index`·2^`exponent` to the next multiple, and the polynomial that has its roots in (0, 1).
struct Piece {
    polynomial: Vec<Integer>,
    index: Integer,
    exponent: i64,
}

fn intervals(polynomial: &[Integer], options: &Options) -> Result<Isolated> {
    match polynomial {
        [] | [_] => return Ok(Isolated::Intervals(Vec::new())),
        [constant, slope] => {
            return Ok(Isolated::Hit(Rational::new(-constant, slope.clone()).unwrap_or_default()));
        }
        [constant, ..] if constant.is_zero() => return Ok(Isolated::Hit(Rational::default())),
        _ => {}
    }
    let exponent = bound_on_the_roots(polynomial);
    let mut found = Vec::new();
    for side in [-1i64, 1] {
        let signed = |index: &Integer, exponent: i64| fraction(index * &side.into(), exponent);
        let mirrored = polynomial
            .iter()
            .enumerate()
            .map(|(power, own)| if side < 0 && power % 2 == 1 { -own } else { own.clone() });
        let mut open =
            vec![Piece { polynomial: stretched(mirrored.collect(), exponent), index: 0.into(), exponent }];
        while let Some(Piece { polynomial, index, exponent }) = open.pop() {
            options.check_cancelled()?;
            match sign_changes(&shifted_by_one(polynomial.iter().rev().cloned().collect())) {
                0 => {}
                1 => {
                    let mut ends = [signed(&index, exponent), signed(&(&index + &1.into()), exponent)];
                    ends.sort();
                    found.push(ends);
                }
                _ => {
                    let left = stretched(polynomial, -1);
                    let right = shifted_by_one(left.clone());
                    let middle = index.shifted(1) + Integer::from(1);
                    if right[0].is_zero() {
                        return Ok(Isolated::Hit(signed(&middle, exponent - 1)));
                    }
                    open.push(Piece { polynomial: left, index: index.shifted(1), exponent: exponent - 1 });
                    open.push(Piece { polynomial: right, index: middle, exponent: exponent - 1 });
                }
            }
        }
    }
    Ok(Isolated::Intervals(found))
}

/// An exponent e such that all roots are below 2^e in size, by Fujiwara's bound.
fn bound_on_the_roots(polynomial: &[Integer]) -> i64 {
    let leading = polynomial[polynomial.len() - 1].bits() as i64;
    let others = (1..).zip(polynomial.iter().rev().skip(1)).filter(|(_, own)| !own.is_zero());
    2 + others
        .map(|(distance, own): (i64, _)| (own.bits() as i64 - leading + 1).div_euclid(distance))
        .max()
        .unwrap_or(0)
}

/// A multiple of f(2^`exponent`·x).
fn stretched(polynomial: Vec<Integer>, exponent: i64) -> Vec<Integer> {
    let least = (exponent * (polynomial.len() as i64 - 1)).min(0);
    (0..).zip(polynomial).map(|(power, own): (i64, _)| own.shifted(power * exponent - least)).collect()
}

/// f(x + 1).
fn shifted_by_one(mut polynomial: Vec<Integer>) -> Vec<Integer> {
    // SAFETY: so many initialised integers, each of which is a transparent fmpz, are changed in place.
    unsafe {
        _fmpz_poly_taylor_shift(polynomial.as_mut_ptr().cast(), &Integer::from(1).0, polynomial.len() as _)
    };
    polynomial
}

fn sign_changes(polynomial: &[Integer]) -> usize {
    polynomial.iter().map(Integer::signum).filter(|&sign| sign != 0).dedup().count().saturating_sub(1)
}

/// The quotient by the primitive linear polynomial of a root.
fn without_the_root(polynomial: &[Integer], root: &Rational) -> Vec<Integer> {
    let mut quotient = Vec::new();
    let mut carried = Integer::default();
    for coefficient in polynomial[1..].iter().rev() {
        let next = (coefficient + &carried).div_exact(root.denominator());
        carried = &next * root.numerator();
        quotient.push(next);
    }
    quotient.reverse();
    quotient
}

/// The rational with the least denominator, and then the least size, strictly between two neighbouring roots. A root
/// that is `None` is at infinity.
pub(crate) fn simplest_between<'a>(
    mut below: Option<&'a mut RealRoot>,
    mut above: Option<&'a mut RealRoot>,
) -> Rational {
    loop {
        let candidate =
            simplest_within(below.as_ref().map(|own| &own.low), above.as_ref().map(|own| &own.high));
        for root in [&mut below, &mut above].into_iter().flatten() {
            root.split_at(candidate.clone());
        }
        let is_above = below.as_ref().is_none_or(|own| own.low < candidate && own.high <= candidate);
        let is_below = above.as_ref().is_none_or(|own| candidate < own.high && candidate <= own.low);
        if is_above && is_below {
            return candidate;
        }
        // Candidates alone would close in on a root only as fast as its continued fraction allows.
        for root in [&mut below, &mut above].into_iter().flatten() {
            root.halve();
        }
    }
}

/// The same for an open interval, by the continued fractions of its ends.
pub(crate) fn simplest_within(low: Option<&Rational>, high: Option<&Rational>) -> Rational {
    let zero = Rational::default();
    let Some(low) = low.filter(|own| **own >= zero) else {
        return match high.filter(|own| **own <= zero) {
            Some(high) => -simplest_within(Some(&-high.clone()), low.map(|own| -own.clone()).as_ref()),
            None => zero,
        };
    };
    let mut low = low.clone();
    let mut high = high.cloned();
    let mut quotients = Vec::new();
    let last = loop {
        let floor = Rational::from(low.numerator().div_floor(low.denominator()));
        let next = &floor + &Rational::from(1);
        let Some(upper) = high.filter(|own| *own <= next) else { break next };
        high = Rational::from(1).checked_div(&(&low - &floor));
        low = Rational::from(1).checked_div(&(&upper - &floor)).expect("the interval is not empty");
        quotients.push(floor);
    };
    let step = |rest: Rational, quotient: Rational| {
        quotient + Rational::from(1).checked_div(&rest).unwrap_or_default()
    };
    quotients.into_iter().rev().fold(last, step)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::factors::over_the_integers;
    use crate::algebra::roots::upper_roots;

    /// Small coefficients give rational roots, and roots at the ends of intervals.
    #[test]
    fn roots_are_flints_and_samples_are_the_simplest() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let lower = (0..random.usize(1..8)).map(|_| Integer::from(random.i64(-6..=6))).collect_vec();
            let drawn = [lower, vec![random.i64(1..5).into()]].concat();
            let (base, _) = crate::algebra::factors::square_free_powers(&drawn).remove(0);
            let approximate = upper_roots(&base, 80).into_iter().filter(|own| own.imaginary.is_zero());
            let expected = approximate.map(|own| own.to_complex().re).sorted_by(f64::total_cmp).collect_vec();

            for polynomials in [over_the_integers(&base), vec![base]] {
                let mut roots = RealRoot::all(polynomials, &Options::default()).unwrap();
                for (root, expected) in roots.clone().iter_mut().zip_eq(&expected) {
                    root.refine(50);
                    assert!((root.middle().to_f64() - expected).abs() <= 1e-14 * expected.abs());
                }
                if let [below, above, ..] = &mut roots[..] {
                    let sample = simplest_between(Some(below), Some(above));
                    let is_between = |x: f64| expected[0] + 1e-12 < x && x < expected[1] - 1e-12;
                    let has_a_fraction =
                        |q: &u64| is_between(((expected[0] + 1e-12) * *q as f64).ceil() / *q as f64);
                    assert!(is_between(sample.to_f64()));
                    assert_eq!((1..).find(has_a_fraction), sample.denominator().to_u64());
                }
            }
        }
    }
}
