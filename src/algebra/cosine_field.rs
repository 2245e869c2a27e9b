//! The sines and cosines of rational multiples of π, as polynomials in one algebraic number.
//!
//! If all angles are multiples of θ = 2π/N, then each cosine is a Chebyshev polynomial in cos θ, and each sine is the
//! cosine of another angle. The square root of a divisor of N may lie in that field too. It is then written in cos θ by
//! Gauss's sum, so that the numbers that are left are independent.

use std::sync::Arc;

use flint3_sys::*;
use itertools::Itertools;

use super::constants::multiple_of_pi;
use super::factors::copied;
use super::{Constant, Fraction, Integer, IntegerFactors, Numbers, Polynomial, Rational, RealRadical, Ring};
use crate::error::{Error, Result};
use crate::run::Limits;

/// It allows for tenths of a degree. The field then has degree 480, in which a single inverse takes minutes.
const LARGEST_ORDER: u64 = 3600;

/// The square root of a radicand `cofactor`²·`divisor`, where the square-free divisor divides the order of some angles.
///
/// By Gauss, √divisor is half the sum of cos(2π·k²/(4·divisor)) over 0 ≤ k < 4·divisor.
pub(super) struct GaussSum {
    pub(super) cofactor: Integer,
    pub(super) divisor: u64,
}

impl GaussSum {
    /// `None` if no power of the radical has to do with the roots of unity of this `order`, which has these `primes`.
    pub(super) fn of(radical: &RealRadical, order: &Integer, primes: &[Integer]) -> Option<Self> {
        let mut rest = radical.radicand.clone();
        let mut divisor = Integer::from(1);
        for prime in primes {
            if rest.remove(prime) % 2 == 1 {
                divisor = divisor * prime.clone();
            }
        }
        // The conductor of the square root of an even number is a multiple of 8.
        let is_out_of_reach = divisor.residue(2) == 0 && order.residue(8) != 0;
        if radical.index % 2 == 1 || is_out_of_reach {
            return None;
        }
        let cofactor = radical.radicand.div_exact(&divisor).exact_root(2)?;
        Some(Self { cofactor, divisor: divisor.to_u64()? })
    }

    /// That of its angles.
    pub(super) fn order(&self) -> u64 {
        4 * self.divisor
    }

    /// Its angles, in steps of 2π over its order.
    pub(super) fn steps(&self) -> impl Iterator<Item = u64> {
        let order = u128::from(self.order());
        (0..order).map(move |k| (k * k % order) as u64)
    }
}

/// The way from a ring with constants to one with numbers in their place.
pub(crate) struct CosineField {
    pub(crate) ring: Arc<Ring>,
    pub(crate) numbers: Numbers,
    /// It has the variables of both rings.
    wide: Arc<Ring>,
    /// The variables of the wide ring that go, with their values.
    images: Vec<(usize, Fraction)>,
}

/// A variable that is a `factor` times the sum of the cosines of these `turns`.
struct CosineSum {
    name: String,
    factor: Rational,
    turns: Vec<Rational>,
}

impl CosineField {
    /// `None` if none of the `constants` is algebraic.
    pub(crate) fn new(constants: &[Constant], numbers: &Numbers, ring: &Ring) -> Result<Option<Self>> {
        let cosine = |constant: &Constant| {
            let turns = vec![constant.turns_as_a_cosine()?];
            Some(CosineSum { name: constant.name.clone(), factor: 1.into(), turns })
        };
        let mut sums = constants.iter().filter_map(cosine).collect_vec();
        if sums.is_empty() {
            return Ok(None);
        }
        sums.extend(dependent_roots(numbers, ring, order_of(&sums)?)?);
        let order = order_of(&sums)?;

        let generates =
            |sum: &&CosineSum| sum.turns.len() == 1 && *sum.turns[0].denominator() == order.into();
        let (name, turns) = match sums.iter().find(generates) {
            Some(sum) => (sum.name.clone(), sum.turns[0].clone()),
            None => {
                let turns = Rational::new(1.into(), order.into()).unwrap_or_default();
                (format!("cos({})", multiple_of_pi(&(&turns + &turns))), turns)
            }
        };
        sums.retain(|sum| sum.name != name);

        let cosines = Cosines::new(&name, &turns, order);
        let is_kept = |variable: &&String| sums.iter().all(|sum| sum.name != **variable);
        let all = ring.variables().iter().chain([&name]).unique();
        let wide = Ring::new(all.sorted_by(|a, b| super::natural_order(a, b)).cloned().collect(), None);
        let kept = wide.variables().iter().filter(is_kept).cloned().collect_vec();
        let numbers = numbers.within(&Ring::new(kept.clone(), None)).with_cosine(cosines.minimal(), turns);
        let image = |sum: &CosineSum| Some((wide.index_of(&sum.name)?, cosines.sum(sum).moved_to(&wide)));
        let images = sums.iter().filter_map(image).collect();
        Ok(Some(Self { ring: Ring::with_numbers(kept, None, numbers.minimal()), numbers, wide, images }))
    }

    /// The value in the ring of the field, with its numbers reduced.
    pub(crate) fn apply(&self, value: &Fraction, limits: &Limits) -> Result<Fraction> {
        let mut value = value.moved_to(&self.wide);
        for (variable, image) in &self.images {
            value = self.numbers.reduced_fraction(value.substituted(*variable, image, limits)?, limits)?;
        }
        self.numbers.reduced_fraction(value.moved_to(&self.ring), limits)
    }
}

fn order_of(sums: &[CosineSum]) -> Result<u64> {
    let (_, order) = Rational::common_denominator(sums.iter().flat_map(|sum| &sum.turns).collect_vec());
    order.to_u64().filter(|&order| order <= LARGEST_ORDER).ok_or_else(|| {
        Error::too_large(format!(
            "the constant angles are multiples of 1/{order} of a turn, and their exact field is too large beyond \
             1/{LARGEST_ORDER}; plain `solve` takes them, and elsewhere a name can stand for an angle"
        ))
    })
}

/// The square roots among the numbers that may lie in the field of cosines of this `order`.
fn dependent_roots(numbers: &Numbers, ring: &Ring, order: u64) -> Result<Vec<CosineSum>> {
    let order = Integer::from(order);
    let primes = IntegerFactors::of(&order, &[]).primes.into_iter().map(|(prime, _)| prime).collect_vec();
    let mut sums = Vec::new();
    for radical in numbers.real_radicals(ring) {
        let Some(sum) = GaussSum::of(&radical, &order, &primes) else { continue };
        let name = ring.variables()[radical.symbol].clone();
        if radical.index > 2 {
            return Err(Error::invalid(format!(
                "a power of `{name}` is a sum of the constant sines and cosines; only plain `solve` takes both"
            )));
        }
        let turn = |step: u64| Rational::new(step.into(), sum.order().into()).unwrap_or_default();
        let factor = Rational::new(sum.cofactor.clone(), 2.into()).unwrap_or_default();
        sums.push(CosineSum { name, factor, turns: sum.steps().map(turn).collect() });
    }
    Ok(sums)
}

/// The cosines of the multiples of an angle θ, as polynomials in cos θ.
struct Cosines {
    ring: Arc<Ring>,
    order: u64,
    /// So many times θ is 2π over the order.
    step: Integer,
    /// That of y = 2·cos θ, which is monic.
    doubled_minimal: Vec<Integer>,
    /// For k up to half the order, 2·cos kθ in the powers of y.
    doubled: Vec<Vec<Integer>>,
}

impl Cosines {
    /// For θ = 2π·`turns`, whose denominator is the `order`.
    fn new(name: &str, turns: &Rational, order: u64) -> Self {
        let doubled_minimal = minimal_polynomial_of_twice_the_cosine(order);
        let degree = doubled_minimal.len() - 1;
        let times_y = |value: &[Integer]| {
            let leading = &value[degree - 1];
            let shifted = [Integer::default()].into_iter().chain(value[..degree - 1].iter().cloned());
            shifted.zip(&doubled_minimal).map(|(own, minimal)| own - leading * minimal).collect_vec()
        };
        let constant = |value: i64| [value.into()].into_iter().pad_using(degree, |_| 0.into()).collect_vec();

        // 2·cos (k + 1)θ = y · 2·cos kθ − 2·cos (k − 1)θ.
        let mut doubled = vec![constant(2), times_y(&constant(1))];
        for k in 1..order as usize / 2 {
            let next =
                times_y(&doubled[k]).into_iter().zip(&doubled[k - 1]).map(|(own, before)| own - before);
            doubled.push(next.collect());
        }
        let step = turns.numerator().inverse_modulo(&order.into()).expect("it is in lowest terms");
        Self { ring: Ring::new(vec![name.into()], None), order, step, doubled_minimal, doubled }
    }

    fn in_the_cosine(&self, in_y: &[Integer]) -> Polynomial {
        let scaled = (0..).zip(in_y).map(|(power, coefficient)| coefficient.shifted(power));
        Polynomial::from_dense(&self.ring, &scaled.collect_vec())
    }

    fn minimal(&self) -> Polynomial {
        self.in_the_cosine(&self.doubled_minimal).primitive()
    }

    fn sum(&self, CosineSum { factor, turns, .. }: &CosineSum) -> Fraction {
        let mut doubled = Polynomial::zero(&self.ring);
        for turn in turns {
            let steps = turn * &Rational::from(self.order);
            let multiple = (steps.numerator() * &self.step).residue(self.order);
            doubled =
                doubled.add(&self.in_the_cosine(&self.doubled[multiple.min(self.order - multiple) as usize]));
        }
        let below = Polynomial::constant(&self.ring, factor.denominator().shifted(1));
        Fraction::new(doubled.scale(factor.numerator()), below).expect("a denominator")
    }
}

fn minimal_polynomial_of_twice_the_cosine(order: u64) -> Vec<Integer> {
    let mut raw = fmpz_poly_struct::default();
    // SAFETY: `raw` is initialised, filled with a polynomial of positive degree, read below its length, and cleared.
    unsafe {
        fmpz_poly_init(&mut raw);
        fmpz_poly_cos_minpoly(&mut raw, order);
        let coefficients = copied(raw.coeffs, raw.length);
        fmpz_poly_clear(&mut raw);
        coefficients
    }
}
