//! A set of solutions as people read it: values for some unknowns, equations for others, and the rest free.

use itertools::Itertools;

use super::expression::Expression;
use crate::algebra::{Fraction, Polynomial};
use crate::error::Result;
use crate::run::Options;

/// Solutions in the form `x = y + 1, y^2 = a, z free`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SolvedForm {
    /// Unknowns with their values, in which no unknown of this list occurs.
    pub values: Vec<(String, Expression)>,
    /// Polynomials in the other unknowns that vanish.
    pub equations: Vec<Polynomial>,
    /// The unknowns that have no value and occur in no equation.
    pub free: Vec<String>,
    /// The irreducible factors of the denominators of the values.
    pub denominators: Vec<Polynomial>,
}

/// A polynomial that vanishes, and the unknown for which it is to be solved. It has degree 1 in that.
pub(super) type Relation = (Polynomial, Option<usize>);

/// The variable that a leading monomial is, if it is one. The monomial has the exponents of these `variables`.
pub(super) fn single_variable(monomial: &[u32], variables: &[usize]) -> Option<usize> {
    let place = monomial.iter().position(|&exponent| exponent > 0)?;
    (monomial.iter().sum::<u32>() == 1).then_some(variables[place])
}

impl SolvedForm {
    /// No relation has an unknown for which a later one is solved. `simplified` gives the same value on the solutions.
    pub(super) fn new(
        relations: Vec<Relation>,
        unknowns: &[usize],
        names: &[String],
        simplified: &dyn Fn(Fraction) -> Result<Fraction>,
        options: &Options,
    ) -> Result<Self> {
        let mut values: Vec<(usize, Fraction)> = Vec::new();
        let mut equations = Vec::new();
        for (mut polynomial, solved_for) in relations {
            for (unknown, value) in &values {
                polynomial = polynomial.substitute(
                    *unknown,
                    value.numerator(),
                    value.denominator(),
                    &options.limits,
                )?;
            }
            let Some(unknown) = solved_for else {
                equations.push(simplified(polynomial.into())?.numerator().primitive());
                continue;
            };
            let [above, below] = [0, 1].map(|power| polynomial.coefficient_of(unknown, power));
            values.push((unknown, simplified(Fraction::checked(above.neg(), below, &options.limits)?)?));
        }

        let is_free = |&unknown: &usize| {
            values.iter().all(|(own, _)| *own != unknown)
                && !equations.iter().any(|own| own.involves(&[unknown]))
        };
        let free = unknowns.iter().copied().filter(is_free).map(|unknown| names[unknown].clone()).collect();
        let mut form = Self { equations, free, ..Self::default() };
        for (unknown, value) in
            values.iter().sorted_by_key(|(own, _)| unknowns.iter().position(|other| other == own))
        {
            form.values.push((names[*unknown].clone(), Expression::of(value, names, &[], options)?));
            add_factors(&mut form.denominators, value.denominator(), options)?;
        }
        Ok(form)
    }
}

/// Adds the irreducible factors of positive degree that are not yet `known`.
pub(super) fn add_factors(
    known: &mut Vec<Polynomial>,
    polynomial: &Polynomial,
    options: &Options,
) -> Result<()> {
    let factors = polynomial.factor(&options.limits)?.1.into_iter().map(|(factor, _)| factor);
    for factor in factors.sorted_by_cached_key(|own| (own.total_degree(), own.term_count(), own.to_string()))
    {
        if !known.contains(&factor) {
            known.push(factor);
        }
    }
    Ok(())
}
