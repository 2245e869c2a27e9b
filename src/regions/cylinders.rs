//! A rational point in each open cell of a cylindrical decomposition.
//!
//! The *level* of a polynomial is that of its last variable. Over a point in the variables before it, the real roots of the
//! polynomials of one level are *sections*, which cut the line into *sectors*. Together they are a *stack*. Once the lower
//! levels hold the [projections](super::projection), all points of a cell have stacks of the same shape.

use itertools::Itertools;

use super::projection::projected;
use crate::algebra::{Integer, Polynomial, Rational, RealRoot, sign_at, simplest_between, simplest_within};
use crate::eliminate::add_new;
use crate::error::{Limit, Result};
use crate::run::{Options, threads};
use crate::system::Inequality;

/// A random sample lies in one of so many equal parts of its sector.
const PARTS_OF_A_SECTOR: u64 = 1 << 20;

/// A polynomial, ready for values of the variables before its last.
struct Restrictable {
    degrees: Vec<u64>,
    terms: Vec<(Integer, Vec<u64>)>,
}

impl Restrictable {
    fn new(polynomial: &Polynomial) -> Self {
        let terms = polynomial.terms().map(|(coefficient, exponents)| (coefficient.clone(), exponents));
        Self { degrees: polynomial.degrees(), terms: terms.collect() }
    }

    /// A positive multiple of it on the line over a point, from the constant term up.
    fn over(&self, base: &[Rational]) -> Vec<Integer> {
        let cleared_powers = |(value, &degree): (&Rational, &u64)| {
            (0..=degree)
                .map(|power| value.numerator().pow(power) * value.denominator().pow(degree - power))
                .collect_vec()
        };
        let powers = base.iter().zip(&self.degrees).map(cleared_powers).collect_vec();
        let mut coefficients = vec![Integer::default(); self.degrees[base.len()] as usize + 1];
        for (coefficient, exponents) in &self.terms {
            let factors = powers.iter().zip(exponents).map(|(own, &exponent)| &own[exponent as usize]);
            let value = factors.fold(Integer::from(1), |product, factor| product * factor);
            coefficients[exponents[base.len()] as usize].add_mul(coefficient, &value);
        }
        while coefficients.pop_if(|last| last.is_zero()).is_some() {}
        coefficients
    }
}

#[derive(Default)]
pub(super) struct Level {
    /// Distinct and irreducible.
    pub(super) polynomials: Vec<Polynomial>,
    restrictable: Vec<Restrictable>,
    /// Those that must be positive.
    conditions: Vec<Restrictable>,
}

impl Level {
    /// Over a point of a cell of the level before.
    pub(super) fn sections(&self, base: &[Rational], options: &Options) -> Result<Vec<RealRoot>> {
        RealRoot::all(self.restrictable.iter().map(|own| own.over(base)).collect(), options)
    }

    /// Whether a point in the variables up to this level is in a cell.
    pub(super) fn avoids(&self, point: &[Rational]) -> bool {
        let Some((last, base)) = point.split_last() else { return true };
        self.restrictable.iter().all(|own| sign_at(&own.over(base), last) != 0)
    }
}

pub(super) struct Stack {
    pub(super) base: Vec<Rational>,
    pub(super) sections: Vec<RealRoot>,
    /// The sample of each, unless it is outside the conditions. They are one more than the sections.
    pub(super) sectors: Vec<Option<Rational>>,
}

impl Stack {
    pub(super) fn samples(&self) -> impl Iterator<Item = Vec<Rational>> {
        self.sectors.iter().flatten().map(|value| [&self.base[..], std::slice::from_ref(value)].concat())
    }
}

#[derive(Clone, Copy)]
pub(super) enum Sampling {
    Simplest,
    /// By this seed.
    Random(u64),
}

/// The level of each variable, for irreducible polynomials. The `conditions` have all their factors among those.
pub(super) fn levels(
    variables: usize,
    polynomials: &[Polynomial],
    conditions: &[Inequality],
    options: &Options,
) -> Result<Vec<Level>> {
    let level_of = |polynomial: &Polynomial| polynomial.occurring().last().copied().unwrap_or(0);
    let mut levels = (0..variables).map(|_| Level::default()).collect_vec();
    let products =
        conditions.iter().map(|own| own.value.numerator().mul(own.value.denominator())).collect_vec();
    for (condition, product) in conditions.iter().zip(&products) {
        if !product.is_zero() || !condition.boundary.allows(0) {
            levels[level_of(product)].conditions.push(Restrictable::new(product));
        }
    }
    let is_a_variable = |own: &&Polynomial| {
        own.term_count() == 1 && own.total_degree() == 1 && own.leading_coefficient().signum() > 0
    };
    let positive = products.iter().filter(is_a_variable).map(level_of).collect_vec();

    let mut new = polynomials.to_vec();
    for variable in (0..variables).rev() {
        for polynomial in new.into_iter().filter(|own| !has_one_sign(own, &positive)) {
            add_new(&mut levels[level_of(&polynomial)].polynomials, [polynomial]);
        }
        let level = &mut levels[variable];
        level.restrictable = level.polynomials.iter().map(Restrictable::new).collect();
        new = if variable > 0 { projected(&level.polynomials, variable, options)? } else { Vec::new() };
    }
    Ok(levels)
}

/// Whether its terms show that it is positive wherever the `positive` variables are. Those themselves are needed.
fn has_one_sign(polynomial: &Polynomial, positive: &[usize]) -> bool {
    let others = |exponents: &[u64]| {
        exponents
            .iter()
            .enumerate()
            .filter(|(variable, _)| !positive.contains(variable))
            .map(|(_, &own)| own)
            .collect_vec()
    };
    let is_never_negative = |(coefficient, exponents): (&Integer, Vec<u64>)| {
        coefficient.signum() > 0 && others(&exponents).iter().all(|own| own % 2 == 0)
    };
    let is_positive = |(_, exponents): (&Integer, Vec<u64>)| others(&exponents).iter().all(|&own| own == 0);
    polynomial.term_count() > 1
        && polynomial.terms().all(is_never_negative)
        && polynomial.terms().any(is_positive)
}

/// For each level, the stack over each sample of the one before.
pub(super) fn stacks(levels: &[Level], sampling: Sampling, options: &Options) -> Result<Vec<Vec<Stack>>> {
    let mut all: Vec<Vec<Stack>> = Vec::new();
    let mut bases = vec![Vec::new()];
    for level in levels {
        let stage = options.stage("sampling the cells", bases.len());
        let stack = |(index, base): (u64, Vec<Rational>)| {
            let sampling = match sampling {
                Sampling::Simplest => sampling,
                Sampling::Random(seed) => Sampling::Random(seed ^ index ^ (all.len() as u64).reverse_bits()),
            };
            stage.advance(1).and_then(|()| stack_over(base, level, sampling, options))
        };
        let stacks = threads::try_map_shared((0..).zip(bases), stack)?;
        bases = stacks.iter().flat_map(Stack::samples).collect_vec();
        options.limits.check(Limit::Cells, bases.len() as f64)?;
        all.push(stacks);
    }
    Ok(all)
}

fn stack_over(base: Vec<Rational>, level: &Level, sampling: Sampling, options: &Options) -> Result<Stack> {
    let mut sections = level.sections(&base, options)?;
    let conditions = level.conditions.iter().map(|own| own.over(&base)).collect_vec();
    let mut random = match sampling {
        Sampling::Simplest => None,
        Sampling::Random(seed) => Some(fastrand::Rng::with_seed(seed)),
    };
    let mut sectors = Vec::new();
    for index in 0..=sections.len() {
        let (before, after) = sections.split_at_mut(index);
        let sample = match &mut random {
            None => simplest_between(before.last_mut(), after.first_mut()),
            Some(random) => random_between(before.last(), after.first(), random),
        };
        sectors.push(conditions.iter().all(|own| sign_at(own, &sample) > 0).then_some(sample));
    }
    Ok(Stack { base, sections, sectors })
}

fn random_between(
    below: Option<&RealRoot>,
    above: Option<&RealRoot>,
    random: &mut fastrand::Rng,
) -> Rational {
    let one = Rational::from(1);
    let low = below.map(|own| own.high.clone()).or(above.map(|own| &own.low - &one)).unwrap_or_default();
    let high = above.map_or(&low + &one, |own| own.low.clone());
    let part = random.u64(..PARTS_OF_A_SECTOR);
    let [from, to] = [part, part + 1].map(|own| {
        &low + &((&high - &low) * Rational::new(own.into(), PARTS_OF_A_SECTOR.into()).unwrap_or_default())
    });
    simplest_within(Some(&from), Some(&to))
}
