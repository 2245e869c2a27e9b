//! All roots modulo a power p^k of a prime, singular ones too, by Hensel's lifting.
//!
//! The search keeps classes x_j ≡ a_j (mod p^e_j), with the equations in the unknowns y_j = (x_j − a_j)/p^e_j. An equation
//! that is a multiple of p^v is divided by that, and then says something modulo p. Each root of those images gives one
//! more digit of the unknowns that occur in them. A class without equations consists of roots. So x² ≡ 0 takes k/2 steps,
//! and not one for each of its roots: Kopp, Randall, Rojas and Zhu, "Randomized polynomial-time root counting in prime
//! power rings".

use std::sync::Arc;

use itertools::Itertools;

use super::RootCheck;
use crate::algebra::{Integer, Polynomial, Rational, Ring, Size, times_power};
use crate::error::{Limit, Result};
use crate::run::Options;
use crate::solve::solve_modular_all;
use crate::split::Locus;
use crate::system::Equations;

/// So many points are tried sooner than a Gröbner basis is set up.
const POINTS_FOR_TRYING: f64 = 256.0;

/// The x with x_j ≡ `offsets[j]` modulo p^`exponents[j]`.
#[derive(Clone)]
struct Class {
    offsets: Vec<Integer>,
    exponents: Vec<u64>,
    /// In the y. They must vanish modulo p^k.
    equations: Vec<Polynomial>,
    /// The same for those that must not vanish modulo p, and are not yet known to.
    units: Vec<Polynomial>,
}

struct Lifting<'a> {
    locus: &'a Locus,
    prime: &'a Integer,
    exponent: u64,
    modulus: Integer,
    /// The ring of the locus, modulo the prime.
    field: Arc<Ring>,
    options: &'a Options,
}

/// The locus has only its unknowns as variables, and what it excludes must be a unit.
pub(super) fn roots(
    locus: &Locus,
    prime: &Integer,
    exponent: u64,
    options: &Options,
) -> Result<Vec<Vec<Integer>>> {
    options.log_route("Hensel's lifting");
    let field = Ring::new(locus.ring.variables().to_vec(), Some(prime.clone()));
    let lifting =
        Lifting { locus, prime, exponent, modulus: prime.pow(exponent), field, options: &options.silent() };
    let count = locus.unknowns.len();
    let mut waiting = vec![Class {
        offsets: vec![Integer::default(); count],
        exponents: vec![0; count],
        equations: locus.polynomials.clone(),
        units: locus.excluded.clone(),
    }];
    let mut whole_classes = Vec::new();
    let mut tried = 0.0;
    while let Some(class) = waiting.pop() {
        options.check_cancelled()?;
        let Some(class) = lifting.simplified(class) else { continue };
        if class.equations.is_empty() && class.units.is_empty() {
            tried += lifting.size(&class);
            whole_classes.push(class);
        } else {
            let smaller = lifting.refined(&class)?;
            if !smaller.is_empty() {
                options.limits.check(Limit::Points, lifting.count_if_smooth(&class))?;
            }
            tried += smaller.len() as f64;
            waiting.extend(smaller);
        }
        options.limits.check(Limit::Points, tried)?;
    }
    Ok(whole_classes.iter().flat_map(|class| lifting.members(class)).collect())
}

impl Lifting<'_> {
    /// How often the prime divides an integer that is not 0.
    fn valuation(&self, integer: &Integer) -> u64 {
        integer.clone().remove(self.prime)
    }

    fn size(&self, class: &Class) -> f64 {
        self.power(self.free_digits(class))
    }

    /// How many digits of the unknowns a class leaves open, all together.
    fn free_digits(&self, class: &Class) -> u64 {
        class.exponents.iter().map(|known| self.exponent - known).sum()
    }

    /// For a class whose images have a root. If those are linear, they are independent, and Hensel's lemma counts the
    /// roots in it. Otherwise this is 0.
    fn count_if_smooth(&self, class: &Class) -> f64 {
        if !class.units.is_empty() || class.equations.iter().any(|own| self.image(own).total_degree() > 1) {
            return 0.0;
        }
        let fixed: u64 =
            class.equations.iter().map(|own| self.exponent - self.valuation(&own.integer_content())).sum();
        self.power(self.free_digits(class).saturating_sub(fixed))
    }

    /// Of the prime.
    fn power(&self, exponent: u64) -> f64 {
        Rational::from(self.prime.clone()).to_f64().powf(exponent as f64).min(f64::MAX)
    }

    /// What an equation says modulo the prime, once it is divided by that as often as it can be.
    fn image(&self, equation: &Polynomial) -> Polynomial {
        let power = self.prime.pow(self.valuation(&equation.integer_content()));
        equation.divide(&Polynomial::constant(equation.ring(), power)).reduce_into(&self.field)
    }

    fn members(&self, class: &Class) -> impl Iterator<Item = Vec<Integer>> {
        let values = |(offset, &known): (&Integer, &u64)| {
            let step = self.prime.pow(known);
            let all = std::iter::successors(Some(offset.clone()), |value| Some(value + &step));
            all.take_while(|value| *value < self.modulus).collect_vec()
        };
        class.offsets.iter().zip(&class.exponents).map(values).multi_cartesian_product()
    }

    /// With its equations in echelon form; `None` if a unit is none anywhere in it.
    fn simplified(&self, mut class: Class) -> Option<Class> {
        class.units = class.units.iter().map(|unit| unit.coefficients_modulo(self.prime)).collect();
        if class.units.iter().any(Polynomial::is_zero) {
            return None;
        }
        class.units.retain(|unit| !unit.is_constant());
        class.equations = self.echelon(&class.equations);
        Some(class)
    }

    /// Gauss's elimination on the coefficients, with pivots of least valuation. Equations that agree modulo p then show
    /// their difference at once.
    fn echelon(&self, equations: &[Polynomial]) -> Vec<Polynomial> {
        let mut rest = equations.iter().map(|own| own.coefficients_modulo(&self.modulus)).collect_vec();
        let mut done = Vec::new();
        loop {
            rest.retain(|equation| !equation.is_zero());
            let least = |equation: &Polynomial| self.valuation(&equation.integer_content());
            let Some(place) = rest.iter().map(least).position_min() else { return done };
            let pivot = rest.swap_remove(place);
            let power = self.prime.pow(least(&pivot));
            let is_lowest =
                |(own, _): &(&Integer, Vec<u64>)| !own.div_exact(&power).modulo(self.prime).is_zero();
            let (leading, monomial) =
                pivot.terms().find(is_lowest).expect("one has the valuation of the content");
            let unit = leading.div_exact(&power);
            for equation in &mut rest {
                let own =
                    equation.terms().find(|(_, own)| *own == monomial).map(|(own, _)| own.div_exact(&power));
                if let Some(own) = own {
                    *equation =
                        equation.scale(&unit).sub(&pivot.scale(&own)).coefficients_modulo(&self.modulus);
                }
            }
            done.push(pivot);
        }
    }

    /// The smaller classes that may have roots.
    fn refined(&self, class: &Class) -> Result<Vec<Class>> {
        let field = &self.field;
        let images = class.equations.iter().map(|equation| self.image(equation)).collect_vec();
        if images.iter().any(Polynomial::is_constant) {
            return Ok(Vec::new());
        }
        // The units wait until the equations have fixed as much of them as they do.
        let telling = if images.is_empty() { &class.units } else { &images };
        let occurring =
            telling.iter().flat_map(Polynomial::occurring).sorted_unstable().dedup().collect_vec();
        let ring = field.of_variables(&occurring);
        let is_decided = |unit: &&Polynomial| unit.occurring().iter().all(|own| occurring.contains(own));
        let units = class.units.iter().filter(is_decided).map(|unit| unit.clone().reduce_into(field));
        let locus = Locus {
            polynomials: images.iter().map(|own| own.restricted_to(&ring, &occurring)).collect(),
            excluded: units.map(|own| own.restricted_to(&ring, &occurring)).collect(),
            unknowns: (0..occurring.len()).collect(),
            ring,
        };
        let points = self.points_of(&locus)?;
        points.iter().map(|digits| self.with_digits(class, &occurring, digits)).collect()
    }

    /// All those in the prime field.
    fn points_of(&self, locus: &Locus) -> Result<Vec<Vec<Integer>>> {
        let count = self.power(locus.unknowns.len() as u64);
        if count > POINTS_FOR_TRYING && !locus.polynomials.is_empty() {
            let differences = locus.polynomials.iter().cloned().map_into().collect();
            let equations = Equations {
                cancelled: locus.excluded.clone(),
                ..Equations::of_fractions(locus.ring.clone(), differences, locus.unknowns.clone())
            };
            return Ok(solve_modular_all(&equations, self.options)?
                .roots
                .into_iter()
                .map(|root| root.point)
                .collect());
        }
        self.options.limits.check(Limit::Points, count)?;
        let check = RootCheck::new(locus, self.prime);
        let digits = (0..self.prime.to_u64().unwrap_or_default()).map(Integer::from);
        let all = locus.unknowns.iter().map(|_| digits.clone()).multi_cartesian_product();
        Ok(all.filter(|point| check.holds_at(point)).collect())
    }

    /// With y ← digit + p·y for each of these `unknowns`.
    fn with_digits(&self, class: &Class, unknowns: &[usize], digits: &[Integer]) -> Result<Class> {
        let ring = &self.locus.ring;
        let mut smaller = Class { equations: Vec::new(), units: Vec::new(), ..class.clone() };
        let mut images = (0..ring.variable_count()).map(|own| Polynomial::variable(ring, own)).collect_vec();
        for (&unknown, digit) in unknowns.iter().zip(digits) {
            smaller.offsets[unknown].add_mul(digit, &self.prime.pow(class.exponents[unknown]));
            smaller.exponents[unknown] += 1;
            images[unknown] =
                images[unknown].scale(self.prime).add(&Polynomial::constant(ring, digit.clone()));
        }
        let last_digits = unknowns.iter().filter(|&&unknown| smaller.exponents[unknown] == self.exponent);
        for &unknown in last_digits {
            images[unknown] = images[unknown].coefficient_of(unknown, 0);
        }
        let image = |own: &Polynomial| self.composed(own, &images);
        smaller.equations = class.equations.iter().map(image).try_collect()?;
        smaller.units = class.units.iter().map(image).try_collect()?;
        Ok(smaller)
    }

    /// Modulo p^k. Powers are reduced as they grow, which keeps them to k terms, however high the degree.
    fn composed(&self, polynomial: &Polynomial, images: &[Polynomial]) -> Result<Polynomial> {
        let product = |a: &Polynomial, b: &Polynomial| {
            Size::of(a).times(&Size::of(b)).check(&self.options.limits)?;
            Ok(a.mul(b).coefficients_modulo(&self.modulus))
        };
        let mut value = polynomial.clone();
        for variable in polynomial.occurring() {
            // By Horner's rule.
            let mut sum = Polynomial::zero(polynomial.ring());
            let mut pending = value.degrees()[variable];
            for (power, coefficient) in value.coefficients_in(variable) {
                sum = times_power(sum, &images[variable], pending - power, product)?.add(&coefficient);
                pending = power;
            }
            value = times_power(sum, &images[variable], pending, product)?;
        }
        Ok(value)
    }
}
