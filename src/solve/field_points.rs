//! The points with coordinates in a finite field: among isolated roots, and on curves and surfaces.
//!
//! The generator of an extension is the last unknown of the problem, so each root comes once for each conjugate.

use itertools::Itertools;

use super::deflation::Powers;
use super::splitting::points_in_the_field;
use crate::algebra::factors::Degrees;
use crate::algebra::{Integer, Polynomial, factors};
use crate::error::{Limit, Result};
use crate::field::PrimeField;
use crate::groebner::{Groebner, Ideal};
use crate::quotient::{Class, Component, finite};
use crate::run::{Budget, Options, threads};
use crate::split::Locus;

/// From the lowest up.
pub(super) fn digits(number: &Integer, base: &Integer) -> Vec<Integer> {
    let quotients = std::iter::successors(Some(number.clone()), |rest| Some(rest.div_floor(base)));
    quotients.take_while(|rest| !rest.is_zero()).map(|rest| rest.modulo(base)).collect()
}

pub(super) fn from_digits(digits: &[Integer], base: &Integer) -> Integer {
    digits.iter().rev().fold(Integer::default(), |sum, digit| sum * base + digit)
}

/// The residues with this power. With g = gcd(k, p − 1), the power k/g permutes the g-th powers.
fn roots_of_a_residue(value: &Integer, index: u64, prime: &Integer) -> Vec<Integer> {
    if index == 1 {
        return vec![value.clone()];
    }
    let units = prime - &Integer::from(1);
    let common = units.gcd(&index.into());
    let powers = units.div_exact(&common);
    if !value.long_power_modulo(&powers, prime).is_one() {
        return Vec::new();
    }
    let inverse = Integer::from(index).div_exact(&common).inverse_modulo(&powers).unwrap_or_default();
    let degree = common.to_u64().expect("it divides the index") as usize;
    let mut binomial = vec![Integer::default(); degree + 1];
    binomial[0] = prime - &value.long_power_modulo(&inverse, prime);
    binomial[degree] = 1.into();
    factors::modulo(prime, &binomial, Degrees::Linear).iter().map(|factor| prime - &factor[0]).collect()
}

pub(super) struct PointSearch<'a, F> {
    pub(super) field: &'a F,
    pub(super) extension: Option<&'a Polynomial>,
    pub(super) locus: &'a Locus,
}

/// Some coordinates, each with a value.
type Assignment = Vec<(usize, u64)>;

/// What is left of the system once some coordinates have values.
enum Fibre {
    Points(Vec<Vec<Integer>>),
    /// It has infinitely many roots, so each value of this coordinate is tried next.
    Branches(usize),
}

impl<F: PrimeField> PointSearch<'_, F> {
    /// That of the field over the prime field.
    fn degree(&self) -> u64 {
        self.extension.map_or(1, |minimal| minimal.degrees()[0])
    }

    /// The number of the user's unknowns.
    fn coordinates(&self) -> usize {
        self.locus.unknowns.len() - usize::from(self.extension.is_some())
    }

    /// In an extension, all steps must be 1.
    pub(super) fn among(
        &self,
        Powers { component, steps }: &Powers,
        options: &Options,
    ) -> Result<Vec<Vec<Integer>>> {
        let prime = self.field.modulus();
        let mut points = Vec::new();
        for powers in self.points_of(component, Budget::new(options))? {
            let roots =
                powers.iter().zip(steps).map(|(value, &step)| roots_of_a_residue(value, step, &prime));
            let roots = roots.collect_vec();
            let count: f64 = roots.iter().map(|own| own.len() as f64).product();
            options.limits.check_estimated_roots(points.len() as f64 + count)?;
            points.extend(roots.into_iter().multi_cartesian_product());
        }
        Ok(points)
    }

    /// The roots of a component that lie in the field.
    fn points_of(&self, component: &Component<Integer>, budget: Budget<'_>) -> Result<Vec<Vec<Integer>>> {
        let field = self.field;
        let prime = field.modulus();
        if self.extension.is_none() {
            return Ok(points_in_the_field(component, &prime));
        }

        // The conjugates of a point of the field are no more than those of the generator.
        let all = factors::modulo(&prime, &component.polynomial, Degrees::All);
        let component = component.map(|residue| field.integer(residue));
        let mut points = Vec::new();
        for factor in all.iter().filter(|factor| factor.len() as u64 == self.degree() + 1) {
            let factor = factor.iter().map(|coefficient| field.integer(coefficient)).collect_vec();
            let in_generator = Class::in_powers_of_last(field, &component, &factor, budget)?;
            let number = |powers: &Vec<F::Element>| from_digits(&field.residues(powers), &prime);
            points.push(in_generator[..self.coordinates()].iter().map(number).collect());
        }
        Ok(points)
    }

    /// Every point of the field on the variety, by giving coordinates each value until finitely many are left.
    pub(super) fn all_points(&self, options: &Options) -> Result<Vec<Vec<Integer>>> {
        let ideal = self.locus.ideal(&[]).over(self.field);
        let size = (self.field.bits() * self.degree() as f64).exp2().min(f64::MAX).round();
        // The many small bases report no progress of their own.
        let silent = options.silent();
        let mut points = Vec::new();
        let mut tried = 0.0;
        let mut level: Vec<Assignment> = vec![Vec::new()];
        while !level.is_empty() {
            let stage = options.stage("listing points", level.len());
            let examine = |assignment: &Assignment| {
                stage.advance(1)?;
                self.fibre(&ideal, assignment, Budget::new(&silent))
            };
            let fibres: Vec<Fibre> = threads::try_map_shared(&level, examine)?;

            let mut branching = Vec::new();
            for (assignment, fibre) in level.into_iter().zip(fibres) {
                match fibre {
                    Fibre::Points(found) => points.extend(found),
                    Fibre::Branches(coordinate) => branching.push((assignment, coordinate)),
                }
            }
            tried += branching.len() as f64 * size;
            options.limits.check(Limit::Points, tried)?;
            let with_each_value = |(assignment, coordinate): (Assignment, usize)| {
                (0..size as u64).map(move |value| [&assignment[..], &[(coordinate, value)]].concat())
            };
            level = branching.into_iter().flat_map(with_each_value).collect();
        }
        Ok(points)
    }

    fn fibre(&self, ideal: &Ideal<F::Element>, assignment: &Assignment, budget: Budget<'_>) -> Result<Fibre> {
        let field = self.field;
        let variables = ideal.variables;
        let power = |variable: usize, exponent: u32| {
            (0..variables).map(|i| if i == variable { exponent } else { 0 }).collect()
        };
        let mut ideal = ideal.clone();
        for &(coordinate, value) in assignment {
            let mut terms = vec![(field.minus_one().clone(), power(coordinate, 1))];
            for (exponent, digit) in (0..).zip(digits(&value.into(), &field.modulus())) {
                terms.push((field.integer(&digit), power(variables - 1, exponent)));
            }
            ideal.generators.push(terms);
        }
        let groebner = Groebner::new(field, &ideal, budget)?;
        let unbounded = groebner.unbounded_variables();
        let inverses = self.locus.excluded.len();
        let coordinates = inverses..inverses + self.coordinates();
        let unassigned = coordinates.filter(|&own| assignment.iter().all(|(other, _)| *other != own));
        if !unbounded.is_empty()
            && let Some(coordinate) = unassigned.max_by_key(|coordinate| unbounded.contains(coordinate))
        {
            return Ok(Fibre::Branches(coordinate));
        }
        let mut random = fastrand::Rng::with_seed(0);
        let found =
            finite::isolated_roots(field, &ideal, groebner, inverses..variables, &mut random, budget)?;
        let points: Vec<_> = found
            .components
            .iter()
            .map(|component| self.points_of(&component.residues(field), budget))
            .try_collect()?;
        Ok(Fibre::Points(points.concat()))
    }
}
