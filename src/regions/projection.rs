//! From polynomials in some variables to those in one fewer, off which their real roots in the last neither meet nor leave
//! for infinity. For open cells, leading coefficients, discriminants and resultants are enough: McCallum, "Solving
//! polynomial strict inequalities using cylindrical algebraic decomposition".

use itertools::Itertools;

use crate::algebra::Polynomial;
use crate::eliminate::add_new;
use crate::error::{Error, Limit, Result};
use crate::resultant::Product;
use crate::run::{Options, threads};
use crate::system::System;

/// A resultant is factored, and its roots are isolated. That takes so many times its own bytes.
const ROOM_FOR_FACTORING: f64 = 32.0;

/// The irreducible factors of a polynomial that is not 0, each primitive and with a positive leading coefficient.
pub(super) fn irreducible(polynomial: &Polynomial, options: &Options) -> Result<Vec<Polynomial>> {
    if polynomial.is_constant() {
        return Ok(Vec::new());
    }
    Ok(polynomial.factor(&options.limits)?.1.into_iter().map(|(factor, _)| factor.primitive()).collect())
}

/// For distinct irreducible polynomials that all have the `variable`. The results are such too, but without it.
pub(super) fn projected(
    polynomials: &[Polynomial],
    variable: usize,
    options: &Options,
) -> Result<Vec<Polynomial>> {
    // The resultant of a polynomial and its derivative has the leading coefficient as a factor.
    let derivatives = polynomials.iter().map(|own| own.derivative(variable)).collect_vec();
    let pairs = polynomials
        .iter()
        .zip(&derivatives)
        .chain(polynomials.iter().array_combinations().map(|[f, g]| (f, g)))
        .collect_vec();
    let bytes: f64 = pairs.iter().map(|(f, g)| bytes_of_a_resultant(f, g, variable)).sum();
    options
        .limits
        .check(Limit::ResultSize, ROOM_FOR_FACTORING * bytes)
        .map_err(|error| explained(error, polynomials))?;

    let stage = options.stage("projecting the boundary", pairs.len());
    let silent = &options.silent().unmetered();
    let factors = |(f, g): (&Polynomial, &Polynomial)| {
        let found = irreducible(&resultant(f, g, variable, silent)?, silent)?;
        stage.advance(1).map(|()| found)
    };
    let mut found = Vec::new();
    add_new(&mut found, threads::try_map_shared(pairs, factors)?.into_iter().flatten());
    Ok(found)
}

/// Up to a constant, and of a `g` without the variable only up to a power.
fn resultant(f: &Polynomial, g: &Polynomial, variable: usize, options: &Options) -> Result<Polynomial> {
    let degree = |own: &Polynomial| own.degrees()[variable];
    let (lower, higher) = if degree(f) < degree(g) { (f, g) } else { (g, f) };
    match degree(lower) {
        0 => Ok(lower.clone()),
        1 => {
            let [constant, slope] = [0, 1].map(|power| lower.coefficient_of(variable, power));
            higher.substitute(variable, &constant.neg(), &slope, &options.limits)
        }
        _ => {
            let system = System::with_origin(&[f.clone(), g.clone()], &[variable])?;
            Ok(Product::of(&system, options)?.expand(options)?.numerator().moved_to(f.ring()))
        }
    }
}

/// As if it were dense within its degrees.
fn bytes_of_a_resultant(f: &Polynomial, g: &Polynomial, variable: usize) -> f64 {
    let [of_f, of_g] = [f, g].map(Polynomial::degrees);
    let mixed = |in_f: f64, in_g: f64| of_g[variable] as f64 * in_f + of_f[variable] as f64 * in_g;
    let others = (0..of_f.len()).filter(|&own| own != variable && of_f[own] + of_g[own] > 0).collect_vec();
    let in_a_box: f64 = others.iter().map(|&own| 1.0 + mixed(of_f[own] as f64, of_g[own] as f64)).product();
    let total_degree = f.total_degree() as f64 * g.total_degree() as f64;
    let in_a_simplex: f64 = (1..=others.len()).map(|index| 1.0 + total_degree / index as f64).product();
    let products = (f.term_count() as f64).powi(of_g[variable] as i32)
        * (g.term_count() as f64).powi(of_f[variable] as i32);
    let bits = mixed(f.norm().log2(), g.norm().log2());
    in_a_box.min(in_a_simplex).min(products) * (size_of::<u64>() as f64 + bits / 8.0)
}

fn explained(error: Error, polynomials: &[Polynomial]) -> Error {
    let degree: u64 = polynomials.iter().map(Polynomial::total_degree).sum();
    let variables = polynomials.iter().flat_map(Polynomial::occurring).unique().count();
    error.needed_for(&format!(
        "the regions need the projection of a boundary of degree {degree} in {variables} parameters, unless some get \
         values or the roots are counted at given points"
    ))
}
