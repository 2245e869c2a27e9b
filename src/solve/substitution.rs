//! The roots for general values of the parameters, where linear equations leave one unknown at most. Elimination by hand
//! and one factorisation then take the place of an interpolation in all parameters.

use itertools::Itertools;

use super::class::{Classes, RootClass};
use super::{names, unknowns_and_parameters};
use crate::algebra::{Fraction, Polynomial, Ring};
use crate::error::Result;
use crate::run::Options;
use crate::split::{Definition, Locus, Substituted};
use crate::system::{Dimension, Equations};

/// `None` if more unknowns are left, or the roots are infinitely many or inseparable.
pub(super) fn classes(equations: &Equations, generator: &str, options: &Options) -> Result<Option<Classes>> {
    let (unknowns, parameters) = unknowns_and_parameters(equations);
    let Some(Substituted { rest, definitions }) =
        Locus::of(equations, &unknowns).without_linear_equations(options)?
    else {
        return Ok(None);
    };
    let none = Classes { classes: Vec::new(), dimension: Dimension::Empty };
    let Some(rest) = rest.tidied() else { return Ok(Some(none)) };

    // The generator takes the place of the unknown that is left, or else of the first.
    let left = rest.unknowns.first().copied().unwrap_or(unknowns[0]);
    let powers = match (&rest.unknowns[..], &rest.polynomials[..]) {
        ([], []) => vec![(Polynomial::variable(&rest.ring, left), 1)],
        ([], _) => return Ok(Some(none)),
        ([_], [_, ..]) => {
            Polynomial::checked_content(&rest.ring, &rest.polynomials, &options.limits)?
                .factor(&options.limits)?
                .1
        }
        _ => return Ok(None),
    };
    options.log_route("linear equations by substitution, and one factorisation");

    let symbols = [&[left], &parameters[..]].concat();
    let ring = Ring::new(
        [vec![generator.into()], names(equations, &parameters)].concat(),
        equations.modulus().cloned(),
    );
    let mut classes = Vec::new();
    for (minimal, multiplicity) in powers.into_iter().filter(|(factor, _)| factor.involves(&[left])) {
        if minimal.derivative(left).is_zero() {
            return Ok(None);
        }
        if rest.unknowns.is_empty()
            || rest.excluded.iter().all(|excluded| excluded.quotient(&minimal).is_none())
        {
            let point = point(&minimal, left, &definitions, options)?;
            let coordinates = unknowns.iter().map(|&unknown| point[unknown].clone()).collect_vec();
            let moved = |polynomial: &Polynomial| polynomial.restricted_to(&ring, &symbols);
            let (numerators, denominator) = Fraction::common_denominator(&rest.ring, &coordinates);
            // A single root has its first coordinate as the generator.
            let minimal = match minimal.degrees()[left] {
                1 => Fraction::from(Polynomial::variable(&rest.ring, left))
                    .sub(&coordinates[0])
                    .into_numerator(),
                _ => minimal,
            };
            classes.push(RootClass {
                minimal: moved(&minimal).primitive(),
                denominator: moved(&denominator),
                numerators: numerators.iter().map(moved).collect(),
                multiplicity,
                real_count: None,
            });
        }
    }
    Ok(Some(if classes.is_empty() { none } else { Classes { classes, dimension: Dimension::Exactly(0) } }))
}

/// The value of each symbol, at a root of the `minimal` polynomial in the unknown that is `left`.
fn point(
    minimal: &Polynomial,
    left: usize,
    definitions: &[Definition],
    options: &Options,
) -> Result<Vec<Fraction>> {
    let ring = minimal.ring();
    let mut point = vec![None; ring.variable_count()];
    point[left] = Some(match Definition::with_any_coefficient(minimal, left) {
        Some(Definition { value, divisor, .. }) => Fraction::checked(value, divisor, &options.limits)?,
        None => Polynomial::variable(ring, left).into(),
    });
    for Definition { unknown, value, divisor } in definitions {
        options.check_cancelled()?;
        let mut sum = Fraction::constant(ring, 0);
        let mut rest = value.clone();
        for symbol in value.occurring() {
            if let Some(known) = &point[symbol] {
                sum = sum.add(&known.mul(&rest.coefficient_of(symbol, 1).into()));
                rest = rest.coefficient_of(symbol, 0);
            }
        }
        let sum = sum.add(&rest.into());
        point[*unknown] = Some(Fraction::checked(
            sum.numerator().clone(),
            sum.denominator().mul(divisor),
            &options.limits,
        )?);
    }
    Ok(point.into_iter().map(|value| value.unwrap_or_else(|| Fraction::constant(ring, 0))).collect())
}
