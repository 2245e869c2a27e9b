//! Classes of roots with both parameters and algebraic numbers, from those with the numbers as further parameters.
//!
//! That is far cheaper than [taking the numbers as coordinates](super::over_numbers). The general roots stay roots at the
//! numbers, with no lower multiplicities, wherever their formulas have values. So they are all the roots if both their
//! count and the sum of their multiplicities are right, which one point of the parameters shows.

use itertools::Itertools;

use super::check::residues::check_classes;
use super::isolated::isolated_roots;
use super::over_numbers::RootField;
use super::{
    ExactSolutions, RootClass, hidden_numbers, names, solve_exact, unknowns_and_parameters, with_relations,
};
use crate::algebra::{Numbers, Polynomial, Ring};
use crate::error::{Error, Result};
use crate::resultant::irreducible_factors;
use crate::run::Options;
use crate::split::Locus;
use crate::system::{Dimension, Equations};

/// The point is special with a probability of at most the degree of the special values over this.
const VALUES_OF_A_PARAMETER: u64 = 1 << 62;

/// `None` if the equations lack parameters or numbers, or if the numbers are special values for them.
pub(super) fn solve_exact_by_specializing(
    equations: &Equations,
    options: &Options,
) -> Result<Option<ExactSolutions>> {
    let plain = with_relations(equations)?;
    let numbers = hidden_numbers(equations);
    let (_, parameters) = unknowns_and_parameters(&plain);
    if numbers.is_empty() || parameters.is_empty() || equations.modulus().is_some() {
        return Ok(None);
    }
    let unknowns = Some(super::own_unknowns(equations));
    let general =
        solve_exact(&Equations { numbers: Numbers::default(), unknowns, ..equations.clone() }, options)?;
    if general.dimension != Dimension::Exactly(0) {
        return Ok(None);
    }

    let mut classes = Vec::new();
    for class in &general.classes {
        let Some(parts) = specialized(class, &numbers, options)? else { return Ok(None) };
        classes.extend(parts);
    }
    let degrees = classes.iter().map(|class| (class.degree() * numbers.degree(), class.multiplicity));
    if counts_at_a_point(&plain, options)? != Some(counts(degrees)) {
        return Ok(None);
    }
    match check_classes(&plain, &numbers, &general.variables, &classes, options) {
        // Something excluded vanishes at the numbers.
        Err(Error::FailedCheck(_)) => return Ok(None),
        checked => checked?,
    }
    classes.sort_by_key(RootClass::degree);
    Ok(Some(ExactSolutions { parameters: names(&plain, &parameters), classes, ..general }))
}

/// The classes into which it splits; `None` if its denominator vanishes.
fn specialized(class: &RootClass, numbers: &Numbers, options: &Options) -> Result<Option<Vec<RootClass>>> {
    let others = class.minimal.variables().iter().filter(|name| !numbers.names().contains(name));
    let ring = Ring::with_numbers(others.chain(numbers.names()).cloned().collect(), None, numbers.minimal());
    let numerators = class.numerators.iter().map(|numerator| numerator.moved_to(&ring)).collect_vec();
    let denominator = class.denominator.moved_to(&ring);
    let whole = numbers.reduced(&class.minimal.moved_to(&ring), &options.limits)?.into_numerator();
    if whole.is_zero() {
        return Ok(None);
    }

    let mut parts = Vec::new();
    let factors = irreducible_factors(numbers, &whole, options)?.into_iter().map(|(factor, _)| factor);
    for minimal in
        factors.filter(|own| own.involves(&[RootField::GENERATOR])).unique_by(Polynomial::to_string)
    {
        let field = RootField { minimal: &minimal, numbers, options };
        if field.reduced(&denominator)?.is_zero() {
            return Ok(None);
        }
        let (numerators, denominator) = field.coordinates(&numerators, &denominator)?;
        parts.push(RootClass { minimal, denominator, numerators, ..class.clone() });
    }
    let degree: u64 = parts.iter().map(RootClass::degree).sum();
    Ok((degree == class.degree()).then_some(parts))
}

/// The number of roots and the sum of their multiplicities, from the degree and the multiplicity of each class.
fn counts(classes: impl Iterator<Item = (u64, u64)>) -> (u64, u64) {
    classes.fold((0, 0), |(count, sum), (degree, multiplicity)| (count + degree, sum + degree * multiplicity))
}

/// The same at random values of the parameters; `None` if the roots are infinitely many.
fn counts_at_a_point(plain: &Equations, options: &Options) -> Result<Option<(u64, u64)>> {
    let (unknowns, parameters) = unknowns_and_parameters(plain);
    let mut random = Locus::of(plain, &unknowns).randomness(options);
    let mut at_a_point = Equations { unknowns: Some([&unknowns[..], &parameters].concat()), ..plain.clone() };
    for parameter in parameters {
        let value = Polynomial::constant(&plain.ring, random.u64(..VALUES_OF_A_PARAMETER));
        at_a_point.differences.push(Polynomial::variable(&plain.ring, parameter).sub(&value).into());
    }
    let found = isolated_roots(&at_a_point, &options.silent())?;
    let classes = found.components.iter().map(|own| (own.degree() as u64, own.multiplicity));
    Ok((!found.dimension.is_positive()).then(|| counts(classes)))
}
