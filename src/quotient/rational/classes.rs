//! Rational roots in classes of conjugates.

use itertools::Itertools;

use super::lifting::lifted;
use crate::algebra::{Integer, Prime, factors, univariate};
use crate::error::Result;
use crate::field::{Field, WordField};
use crate::quotient::class::Class;
use crate::quotient::components::Component;
use crate::run::{Budget, Options, threads};

/// The classes of a component. Each has a minimal polynomial that is primitive, and numerators and a
/// denominator without a common integer factor.
pub(crate) fn conjugacy_classes(
    component: &Component<Integer>,
    options: &Options,
) -> Result<Vec<Class<Integer>>> {
    options.stage("factoring", 1).advance(0)?;
    let irreducible = factors::over_the_integers(&component.polynomial);
    if irreducible.len() == 1 && !Class::<Integer>::is_small(component.degree()) {
        let derivative = univariate::derivative(&component.polynomial);
        let multiplicity = component.multiplicity;
        let numerators = component.numerators.clone();
        return Ok(vec![normalized(Class {
            multiplicity,
            minimal: component.polynomial.clone(),
            denominator: derivative,
            numerators,
        })]);
    }
    threads::try_map_shared(&irreducible, |factor| class_of(component, factor, options))
}

/// Dividing by the other factors would swell the coefficients on the way, so it is done modulo primes.
fn class_of(component: &Component<Integer>, factor: &[Integer], options: &Options) -> Result<Class<Integer>> {
    let kernel = options.chosen_kernel()?;
    let mut random = fastrand::Rng::with_seed(options.seed ^ component.hash());
    // The denominator travels as one more numerator.
    let image = |prime: Prime| {
        let field = WordField::new(prime, kernel);
        let factor = factor.iter().map(|c| field.integer(c)).collect_vec();
        let reduced = component.map(|c| field.integer(c));
        let class = Class::within(&field, &reduced, &factor, Budget::new(options))?;
        Ok(class.map(|class| vec![class.into_component().residues(&field)]))
    };
    let Component { multiplicity, polynomial, mut numerators } =
        lifted(&image, &mut random, options)?.remove(0);
    let denominator = numerators.remove(0);
    Ok(normalized(Class { multiplicity, minimal: polynomial, denominator, numerators }))
}

fn normalized(mut class: Class<Integer>) -> Class<Integer> {
    remove_content(std::slice::from_mut(&mut class.minimal));
    class.numerators.push(class.denominator);
    remove_content(&mut class.numerators);
    class.denominator = class.numerators.pop().unwrap_or_default();
    class
}

fn remove_content(polynomials: &mut [Vec<Integer>]) {
    let content = polynomials.iter().flatten().fold(Integer::default(), |content, c| content.gcd(c));
    for coefficient in polynomials.iter_mut().flatten() {
        *coefficient = coefficient.div_floor(&content);
    }
}
