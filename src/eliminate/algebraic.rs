//! The eliminant over a field of algebraic numbers: factor a multiple of it over that field, and keep each factor
//! over which there is a root. A [`race`] picks the multiple.
//!
//! | Multiple | Wins with |
//! |---|---|
//! | the eliminant itself, in the quotient over the field | a finite field, and one parameter |
//! | the resultant, with the numbers as parameters | few unknowns |
//! | the norm, which is the eliminant with the numbers as unknowns | many unknowns, or a resultant that is zero |

use std::sync::Arc;

use super::projection::{Image, add_new};
use super::resultants::Multiples;
use super::routes;
use crate::algebra::{Numbers, Polynomial, Prime};
use crate::error::Result;
use crate::field::{Binary, Extension, Field, Point};
use crate::quotient::{Parametric, Question};
use crate::resultant::irreducible_factors;
use crate::run::{Options, Route, race};
use crate::split::Locus;

/// Polynomials whose product vanishes wherever there is a root.
enum Multiple {
    /// There is a root over a general point.
    Zero,
    /// It vanishes nowhere else.
    Exact(Polynomial),
    WithOthers(Vec<Polynomial>),
}

type Way = fn(&Locus, &Numbers, &Options) -> Result<Option<Multiple>>;

/// The numbers, if there are any, are among the parameters of the projection.
pub(super) fn image(projection: &Locus, numbers: &Numbers, options: &Options) -> Result<Image> {
    if numbers.is_empty() {
        return routes::image(projection, None, options);
    }
    let route = |way: Way| -> Route<Multiple> {
        let projection = projection.clone();
        let numbers = numbers.clone();
        Arc::new(move |options| way(&projection, &numbers, options))
    };
    let winner = race(&[route(in_the_quotient), route(by_resultant), route(by_norm)], options)?;
    let (multiples, is_exact) = match winner.expect("the norm always applies") {
        Multiple::Zero => return Ok(Image::Everything),
        Multiple::Exact(eliminant) => (vec![eliminant], true),
        Multiple::WithOthers(multiples) => (multiples, false),
    };

    let mut candidates = Vec::new();
    for multiple in &multiples {
        let powers = irreducible_factors(numbers, multiple, options)?;
        add_new(&mut candidates, powers.into_iter().map(|(factor, _)| factor));
    }
    let mut factors = Vec::new();
    for candidate in candidates {
        if is_exact || projection.has_roots_with(numbers, Some(&candidate), options)? {
            factors.push(candidate);
        }
    }
    Ok(Image::Hypersurface { factors, dropped: Vec::new() })
}

fn in_the_quotient(projection: &Locus, numbers: &Numbers, options: &Options) -> Result<Option<Multiple>> {
    let Some((prime, minimal)) = numbers.over_a_word_prime() else { return Ok(None) };
    let [parameter] = projection.with_conjugates(numbers).parameters()[..] else { return Ok(None) };
    let generator = numbers.indices(&projection.ring)[0];
    let ideal = projection.ideal(&[parameter, generator]);
    let line = Parametric::new(ideal, projection.eliminated_count() + 1, Question::Eliminant);
    let Some(eliminant) = eliminant_in_extension(&line, prime, minimal, options)? else { return Ok(None) };

    let mut terms = Vec::new();
    for (degree, element) in (0..).zip(eliminant) {
        for (power, residue) in (0..).zip(element) {
            let mut exponents = vec![0; projection.ring.variable_count()];
            exponents[parameter] = degree;
            exponents[generator] = power;
            terms.push((residue.into(), exponents));
        }
    }
    Ok(Some(Multiple::Exact(Polynomial::from_terms(&projection.ring, terms))))
}

/// Each coefficient comes as its own coefficients in the generator of the field.
fn eliminant_in_extension(
    line: &Parametric,
    prime: Prime,
    minimal: Vec<u64>,
    options: &Options,
) -> Result<Option<Vec<Vec<u64>>>> {
    let kernel = options.chosen_kernel()?;
    if prime.get() == 2
        && let Some(field) = Binary::with_polynomial(&minimal, kernel)
    {
        let Some(eliminant) = eliminant_at(line, &field, field.generator(), options)? else {
            return Ok(None);
        };
        let bits = |element: u64| (0..minimal.len()).map(|power| element >> power & 1).collect();
        return Ok(Some(eliminant.into_iter().map(bits).collect()));
    }
    let field = Extension::with_polynomial(prime, minimal);
    eliminant_at(line, &field, field.generator(), options)
}

fn eliminant_at<F: Field>(
    line: &Parametric,
    field: &F,
    generator: F::Element,
    options: &Options,
) -> Result<Option<Vec<F::Element>>> {
    line.afresh(&Point { field, coordinates: vec![generator] }, options)
}

fn by_resultant(projection: &Locus, numbers: &Numbers, options: &Options) -> Result<Option<Multiple>> {
    if projection.has_roots_with(numbers, None, options)? {
        return Ok(Some(Multiple::Zero));
    }
    let Some(Multiples { own, mixed }) = Multiples::of(projection, options)? else { return Ok(None) };
    let reduce = |multiple: &Polynomial| Ok(numbers.reduced(multiple, &options.limits)?.numerator().clone());
    let reduced: Vec<Polynomial> = own.iter().chain(&mixed).map(reduce).collect::<Result<_>>()?;
    if reduced.iter().any(Polynomial::is_zero) {
        return Ok(None);
    }
    Ok(Some(Multiple::WithOthers(reduced)))
}

fn by_norm(projection: &Locus, numbers: &Numbers, options: &Options) -> Result<Option<Multiple>> {
    Ok(match routes::image(&projection.with_conjugates(numbers), None, options)? {
        Image::Hypersurface { factors, .. } => Some(Multiple::WithOthers(factors)),
        Image::Everything => Some(Multiple::Zero),
    })
}
