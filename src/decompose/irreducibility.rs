//! Quick proofs that an ideal is prime, from its finite sections.
//!
//! Let all components have the same dimension, and let a section have as many distinct roots as a general one. Then each
//! component has its full share of them, which is a set of conjugates. So the ideal is prime if no part of the roots is
//! closed under conjugation. Modulo a prime that shows in the degrees of the factors of their polynomial: Musser, "On the
//! efficiency of a polynomial irreducibility test".

use itertools::Itertools;

use super::exact::ExactIdeal;
use super::fibres::Fibre;
use crate::algebra::factors::{self, Degrees};
use crate::algebra::{Integer, Polynomial, Prime};
use crate::error::Result;
use crate::field::{PrimeField, with_prime_field};
use crate::groebner::{Groebner, Ideal};
use crate::quotient::{finite, rational};
use crate::run::{Budget, Options, costs};

/// With the full symmetric group, a proper part stays possible after each trial with probability about 2/3 at most.
const TRIALS: usize = 6;

/// Roots over the rationals cost more the more there are, so one further trial is worth it for so many of them.
const ROOTS_FOR_A_FURTHER_TRIAL: usize = 8;

/// A section over the rationals is taken at integers up to this. At few of them does an irreducible polynomial split.
const LARGEST_VALUE: i64 = 200;

/// What some sections have shown.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    Irreducible,
    /// There was a section with all its roots distinct, so the ideal is radical.
    Reduced,
    Unknown,
}

/// The sizes that a factor may still have.
pub(super) struct PossibleDegrees(Vec<bool>);

impl PossibleDegrees {
    pub(super) fn new(degree: usize) -> Self {
        Self(vec![true; degree + 1])
    }

    /// An image has irreducible factors of these degrees.
    pub(super) fn restrict(&mut self, degrees: impl IntoIterator<Item = usize>) {
        let mut is_a_sum = vec![false; self.0.len()];
        is_a_sum[0] = true;
        for degree in degrees {
            for sum in (degree..is_a_sum.len()).rev() {
                is_a_sum[sum] |= is_a_sum[sum - degree];
            }
        }
        for (is_possible, is_a_sum) in self.0.iter_mut().zip(is_a_sum) {
            *is_possible &= is_a_sum;
        }
    }

    pub(super) fn rule_out_factors(&self) -> bool {
        !self.0[1..self.0.len() - 1].contains(&true)
    }
}

/// An ideal whose last variables get values.
pub(super) struct Sections<'a> {
    ideal: &'a ExactIdeal,
    family: Ideal<Integer>,
    values: usize,
    /// The number of roots of a general one.
    length: usize,
}

impl<'a> Sections<'a> {
    /// Each component must have roots over general values of the free variables.
    pub(super) fn along(ideal: &'a ExactIdeal, fibre: &Fibre, options: &Options) -> Result<Self> {
        options.limits.check_estimated_roots(fibre.length() as f64)?;
        Ok(Self {
            ideal,
            family: ideal.family(&fibre.free),
            values: fibre.free.len(),
            length: fibre.length() as usize,
        })
    }

    /// By hyperplanes in random directions. All components must have this `dimension`.
    pub(super) fn by_hyperplanes(
        ideal: &'a ExactIdeal,
        dimension: usize,
        degree: u128,
        options: &Options,
    ) -> Result<Self> {
        options.limits.check_estimated_roots(degree as f64)?;
        let mut random = ideal.randomness();
        let mut family = ideal.family(&[]);
        let variables = family.variables;
        for _ in 0..dimension {
            let weight =
                |index| if index < variables { random.i64(-LARGEST_VALUE..=LARGEST_VALUE) } else { 0 };
            family = family.with_form((0..family.variables).map(weight).map_into().collect(), (-1).into());
        }
        Ok(Self { ideal, family, values: dimension, length: degree as usize })
    }

    pub(super) fn verdict(&self, options: &Options) -> Result<Verdict> {
        if self.length == 1 {
            return Ok(Verdict::Irreducible);
        }
        let modulus = self.ideal.ring.modulus();
        let mut random = self.ideal.randomness();
        let mut possible = PossibleDegrees::new(self.length);
        let mut verdict = Verdict::Unknown;
        let is_all_the_same = self.values == 0 && modulus.is_some();
        let trials = if is_all_the_same { 1 } else { TRIALS + self.length / ROOTS_FOR_A_FURTHER_TRIAL };
        for trial in 0..trials {
            let drawn = Prime::random(Prime::REMAINDER_BITS, &mut random).get().into();
            let prime = modulus.unwrap_or(&drawn);
            match with_prime_field!(prime, options.chosen_kernel()?, field => self.degrees(field, &mut random, options)?)
            {
                Some(degrees) => possible.restrict(degrees),
                // Only a small field has many special values.
                None if trial == 0 && prime.bits() > Prime::REMAINDER_BITS as u64 / 2 => return Ok(verdict),
                None => continue,
            }
            if possible.rule_out_factors() {
                return Ok(Verdict::Irreducible);
            }
            verdict = Verdict::Reduced;
        }
        if modulus.is_none() && self.is_irreducible_at_integers(&mut random, options)? {
            return Ok(Verdict::Irreducible);
        }
        Ok(verdict)
    }

    /// Those of the classes of conjugates in a random section. `None` unless it has all roots, and they are distinct.
    fn degrees<F: PrimeField>(
        &self,
        field: &F,
        random: &mut fastrand::Rng,
        options: &Options,
    ) -> Result<Option<Vec<usize>>> {
        let budget = Budget::new(options);
        let section = self.family.over(field).at(field, &field.random_point(self.values, random));
        let groebner = Groebner::new(field, &section, budget)?;
        if !groebner.unbounded_variables().is_empty()
            || groebner.basis.leading_ideal().standard_count() != self.length as u128
        {
            return Ok(None);
        }
        let last = section.variables - 1..section.variables;
        let found = finite::isolated_roots(field, &section, groebner, last, random, budget)?;
        if found.components.iter().any(|component| component.multiplicity > 1) {
            return Ok(None);
        }
        options.spend(costs::UNIVARIATE_FACTORING * field.bits() * (self.length as f64).powi(2))?;
        let mut degrees = Vec::new();
        for component in &found.components {
            let factors =
                factors::modulo(&field.modulus(), &field.residues(&component.polynomial), Degrees::All);
            degrees.extend(factors.iter().map(|factor| factor.len() - 1));
        }
        Ok(Some(degrees))
    }

    /// This decides it too if the Galois group is small, as that of several square roots is.
    fn is_irreducible_at_integers(&self, random: &mut fastrand::Rng, options: &Options) -> Result<bool> {
        let kept = self.family.variables - self.values;
        let values = (0..self.values).map(|_| Integer::from(random.i64(2..=LARGEST_VALUE))).collect_vec();
        let ring =
            self.ideal.ring.without(&(0..self.ideal.ring.variable_count()).collect_vec()).with_more(kept);
        let at_the_values = |terms: &Vec<(Integer, Vec<u32>)>| {
            let term = |(coefficient, exponents): &(Integer, Vec<u32>)| {
                let powers =
                    values.iter().zip(&exponents[kept..]).map(|(value, &power)| value.pow(power.into()));
                let monomial = exponents[..kept].iter().map(|&power| u64::from(power)).collect_vec();
                (powers.fold(coefficient.clone(), |product, power| product * power), monomial)
            };
            Polynomial::from_terms(&ring, terms.iter().map(term))
        };
        let section =
            super::exact::as_ideal(&self.family.generators.iter().map(at_the_values).collect_vec(), &ring);
        let found = rational::isolated_roots(&section, 0..kept, options)?;
        let [component] = &found.components[..] else { return Ok(false) };
        let is_general = !found.dimension.is_positive()
            && component.multiplicity == 1
            && component.degree() == self.length;
        Ok(is_general && factors::over_the_integers(&component.polynomial).len() == 1)
    }
}
