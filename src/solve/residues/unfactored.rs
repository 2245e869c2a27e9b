//! Roots modulo a number whose factors are unknown. All arithmetic goes as if it were prime, until some number has no
//! inverse; that one shares a factor with it.
//!
//! To find all roots of a polynomial is as hard as to factor the modulus. So only those are found that linear factors
//! give: of the equations modulo the number, as in Franklin and Reiter's attack on related messages, or over the
//! rationals.

use std::sync::Arc;

use itertools::Itertools;

use super::RootCheck;
use crate::algebra::{Integer, Polynomial, Rational};
use crate::error::{Error, Result};
use crate::field::{Field, LargeField, Univariate};
use crate::groebner::Groebner;
use crate::quotient::{Component, finite};
use crate::run::{Budget, Options, briefly};
use crate::solve::solve_exact;
use crate::split::Locus;
use crate::system::Equations;

/// The search for rational roots gets about a tenth of a second.
const WORK_FOR_RATIONAL_ROOTS: f64 = 1e9;

pub(super) enum Outcome {
    Roots(Vec<Vec<Integer>>),
    /// A proper factor of the modulus.
    Factor(Integer),
}

/// The locus has only its unknowns as variables, and what it excludes must be a unit.
pub(super) fn roots(locus: &Locus, modulus: &Integer, options: &Options) -> Result<Outcome> {
    let proper_factor =
        |number: &Integer| Some(number.gcd(modulus)).filter(|own| !own.is_one() && own != modulus);
    if let Some(factor) = locus.polynomials.iter().flat_map(|own| own.coefficients()).find_map(proper_factor)
    {
        return Ok(Outcome::Factor(factor));
    }

    let field = Arc::new(LargeField::new(modulus));
    let found = linear_roots(locus, &field, &stopping_at_a_factor(&field, options));
    if let Some(factor) = field.zero_divisor().and_then(proper_factor) {
        return Ok(Outcome::Factor(factor));
    }
    let mut roots = found?;
    roots.extend(rational_roots(locus, modulus, options)?);
    roots.push(vec![Integer::default(); locus.unknowns.len()]);
    let check = RootCheck::new(locus, modulus);
    roots.retain(|root| check.holds_at(root));
    roots.sort();
    roots.dedup();

    // Two roots that agree modulo one prime give it away.
    let differences =
        roots.iter().array_combinations().flat_map(|[a, b]| a.iter().zip(b).map(|(a, b)| a - b));
    let factor = differences.into_iter().find_map(|difference| proper_factor(&difference));
    Ok(factor.map_or(Outcome::Roots(roots), Outcome::Factor))
}

/// Once an inverse has failed, all that follows means nothing.
fn stopping_at_a_factor(field: &Arc<LargeField>, options: &Options) -> Options {
    let watched = field.clone();
    let outer = options.clone();
    let meter = move |work| match watched.zero_divisor() {
        Some(_) => Err(Error::Cancelled),
        None => outer.announce(work),
    };
    Options { meter: Some(Arc::new(meter)), checkpoint: None, ..options.silent() }
}

fn linear_roots(locus: &Locus, field: &LargeField, options: &Options) -> Result<Vec<Vec<Integer>>> {
    let budget = Budget::new(options);
    let polynomials = Univariate::new(field, budget);
    if locus.unknowns.len() == 1 {
        let mut common = Vec::new();
        for polynomial in &locus.polynomials {
            options.limits.check_quotient(polynomial.total_degree() as usize)?;
            let dense = polynomial.dense_coefficients().iter().map(|own| field.integer(own)).collect();
            let dense = polynomials.trimmed(dense);
            if !dense.is_empty() {
                common = polynomials.gcd(&dense, &common)?;
            }
        }
        let powers = if common.len() > 1 { polynomials.square_free_powers(&common)? } else { Vec::new() };
        return Ok(powers
            .iter()
            .filter_map(|power| root_of(field, &power.base))
            .map(|root| vec![root])
            .collect());
    }

    let ideal = locus.ideal(&[]).over(field);
    let groebner = Groebner::new(field, &ideal, budget)?;
    options.spend(0.0)?;
    let coordinates = locus.excluded.len()..ideal.variables;
    let found =
        finite::isolated_roots(field, &ideal, groebner, coordinates, &mut locus.randomness(options), budget)?;
    let point = |Component { polynomial, numerators, .. }: &Component<Integer>| {
        let [_, slope] = &polynomial[..] else { return None };
        let coordinate =
            |own: &Vec<Integer>| field.mul(&own.first().cloned().unwrap_or_default(), &field.invert(slope));
        Some(numerators.iter().map(coordinate).collect())
    };
    Ok(found.components.iter().filter_map(point).collect())
}

/// That of a linear factor that shows: the polynomial is linear, or is so once its variable is divided out.
fn root_of(field: &LargeField, polynomial: &[Integer]) -> Option<Integer> {
    let lowest = polynomial.iter().position(|own| !own.is_zero())?;
    let [constant, slope] = &polynomial[lowest..] else { return None };
    Some(field.mul(&-constant, &field.invert(slope)))
}

/// Those of the equations over the rationals, with their coefficients as small as the modulus allows.
fn rational_roots(locus: &Locus, modulus: &Integer, options: &Options) -> Result<Vec<Vec<Integer>>> {
    let small = |own: &Polynomial| {
        let terms =
            own.terms().map(|(coefficient, exponents)| (coefficient.symmetric_modulo(modulus), exponents));
        Polynomial::from_terms(&locus.ring, terms).into()
    };
    let differences = locus.polynomials.iter().map(small).collect();
    let equations = Equations::of_fractions(locus.ring.clone(), differences, locus.unknowns.clone());
    let found =
        briefly(WORK_FOR_RATIONAL_ROOTS, &options.silent(), |options| solve_exact(&equations, options))?;
    let residue = |value: Option<Rational>| value?.residue(modulus);
    let single = found.iter().flat_map(|own| &own.classes).filter(|class| class.degree() == 1);
    Ok(single
        .filter_map(|class| class.coordinates().iter().map(|own| residue(own.to_rational())).collect())
        .collect())
}
