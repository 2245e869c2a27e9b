//! The irreducible polynomials in the parameters off which the count is locally constant: Lazard and Rouillier, "Solving
//! parametric polynomial systems". It can change only where
//!
//! - two roots meet,
//! - a root leaves for infinity, or for what is excluded,
//! - or a root crosses a *wall*, which is the boundary of an inequality.
//!
//! Radicals and algebraic numbers are unknowns that take all their values, which can only add polynomials.

use itertools::Itertools;

use super::projection::{irreducible, projected};
use crate::algebra::{Polynomial, Ring};
use crate::discriminant::jacobian;
use crate::eliminate::{Escapes, add_new, eliminant_factors, with_relations};
use crate::error::{Error, Result};
use crate::run::Options;
use crate::solve::distinct_root_count;
use crate::split::Locus;
use crate::system::Equations;

/// The coefficients of a linear form that is to tell the roots apart are at first below this.
const FIRST_COEFFICIENTS: i64 = 16;

/// The equations with their relations, over the rationals alone.
pub(super) fn locus_of(equations: &Equations) -> Locus {
    let own = with_relations(equations, equations.unknowns.as_deref().unwrap_or_default());
    let mut locus = own.with_conjugates(&equations.numbers);
    locus.ring = Ring::new(locus.ring.variables().to_vec(), None);
    locus.polynomials.retain(|polynomial| !polynomial.is_zero());
    for polynomial in locus.polynomials.iter_mut().chain(&mut locus.excluded) {
        *polynomial = polynomial.moved_to(&locus.ring);
    }
    locus
}

/// In the ring of the locus.
pub(super) struct Factors {
    pub(super) all: Vec<Polynomial>,
    /// Those of them on which roots meet, and nothing else happens.
    pub(super) only_meeting: Vec<Polynomial>,
}

pub(super) fn factors(equations: &Equations, locus: &Locus, options: &Options) -> Result<Factors> {
    let mut random = locus.randomness(options);
    let Some(roots) = locus.root_count_over(None, &mut random, options)? else {
        return Err(Error::invalid(
            "there are infinitely many complex roots for general values of the parameters, so they cannot be counted; a line \
             `a != b` can leave out those that are not wanted",
        ));
    };
    options.log_size(|| format!("there are {roots} complex roots for general values"));

    let mut found = Vec::new();
    let mut walls = Vec::new();
    for polynomial in
        sides(equations).iter().map(|own| own.moved_to(&locus.ring)).filter(|own| !own.is_zero())
    {
        add_new(&mut walls, irreducible(&polynomial, options)?);
    }
    add_new(&mut found, walls.extract_if(.., |wall| !wall.involves(&locus.unknowns)));
    if roots == 0 {
        add_new(&mut found, eliminant_factors(locus, options)?.unwrap_or_default());
        return Ok(Factors { all: found, only_meeting: Vec::new() });
    }
    add_new(&mut found, where_roots_escape(locus, roots, &mut random, options)?);
    for wall in walls {
        add_new(&mut found, where_roots_cross(locus, wall, options)?);
    }
    let others = found.len();
    add_new(&mut found, where_roots_meet(locus, &mut random, options)?);
    Ok(Factors { only_meeting: found[others..].to_vec(), all: found })
}

/// The polynomials whose signs the conditions ask for. An angle with a bound also jumps where its sine is 0.
fn sides(equations: &Equations) -> Vec<Polynomial> {
    let domain = &equations.domain;
    let parts = domain.fractions().flat_map(|own| [own.numerator().clone(), own.denominator().clone()]);
    let is_bounded =
        |name: &String| domain.bounds.iter().flat_map(|own| &own.multipliers).any(|(own, _)| own == name);
    let bounded = equations.angles.iter().filter(|angle| is_bounded(&angle.name));
    parts.chain(bounded.map(|angle| Polynomial::variable(&equations.ring, angle.sine))).collect()
}

fn with_the_equation(locus: &Locus, polynomial: Polynomial) -> Locus {
    let mut narrower = locus.clone();
    narrower.polynomials.push(polynomial);
    narrower
}

fn where_roots_meet(locus: &Locus, random: &mut fastrand::Rng, options: &Options) -> Result<Vec<Polynomial>> {
    if locus.is_square()
        && let Some(found) = eliminant_factors(&with_the_equation(locus, jacobian(locus, options)?), options)?
    {
        return Ok(found);
    }
    // There are surplus equations, or a root is always multiple. Where roots meet, so do the values of any linear form.
    // Where only those meet depends on the form.
    let count = distinct_root_count(locus, &[], options)?;
    let mut for_each_form = Vec::new();
    let mut range = FIRST_COEFFICIENTS;
    while for_each_form.len() < 2 {
        let term =
            |&unknown: &usize| Polynomial::variable(&locus.ring, unknown).scale(&random.i64(1..range).into());
        let form =
            locus.unknowns.iter().map(term).fold(Polynomial::zero(&locus.ring), |sum, own| sum.add(&own));
        let Values { variable, minimal, others } = Values::of(locus, &form, options)?;
        if Some(minimal.iter().map(|own| own.degrees()[variable]).sum()) == count {
            let factors = [projected(&minimal, variable, options)?, others].concat();
            for_each_form.push(factors.iter().map(|own| own.moved_to(&locus.ring)).collect_vec());
        }
        range = range.checked_mul(2).ok_or(Error::SpecialPoint)?;
    }
    Ok(for_each_form[0].iter().filter(|own| for_each_form[1].contains(own)).cloned().collect())
}

fn where_roots_escape(
    locus: &Locus,
    roots: u64,
    random: &mut fastrand::Rng,
    options: &Options,
) -> Result<Vec<Polynomial>> {
    if let ([unknown], [polynomial], []) = (&locus.unknowns[..], &locus.polynomials[..], &locus.excluded[..])
    {
        return irreducible(&polynomial.coefficients_in(*unknown)[0].1, options);
    }
    let mut escapes = Escapes::survey(locus, roots, f64::INFINITY, options)?;
    let mut found = escapes.rest(options)?;
    for hyperplane in escapes.hidden_hyperplanes() {
        // With surplus equations, further roots may make up for those that have left.
        if !locus.is_square() || locus.root_count_over(Some(&hyperplane), random, options)? != Some(roots) {
            found.push(hyperplane);
        }
    }
    Ok(found)
}

fn where_roots_cross(locus: &Locus, wall: Polynomial, options: &Options) -> Result<Vec<Polynomial>> {
    if let Some(found) = eliminant_factors(&with_the_equation(locus, wall.clone()), options)? {
        return Ok(found);
    }
    // Some roots lie on the wall for all values. The others have values there that are roots of other polynomials.
    let Values { variable, minimal, .. } = Values::of(locus, &wall, options)?;
    let mut found = Vec::new();
    for constant in minimal.iter().map(|own| own.coefficient_of(variable, 0)).filter(|own| !own.is_zero()) {
        found.extend(irreducible(&constant.moved_to(&locus.ring), options)?);
    }
    Ok(found)
}

/// The irreducible polynomials of the values that a function takes at the roots, in one more variable.
struct Values {
    variable: usize,
    minimal: Vec<Polynomial>,
    /// Those without the variable, over which the values are infinitely many.
    others: Vec<Polynomial>,
}

impl Values {
    fn of(locus: &Locus, function: &Polynomial, options: &Options) -> Result<Self> {
        let variable = locus.ring.variable_count();
        let ring = locus.ring.with_more(1);
        let moved = |list: &[Polynomial]| list.iter().map(|own| own.moved_to(&ring)).collect_vec();
        let mut polynomials = moved(&locus.polynomials);
        polynomials.push(function.moved_to(&ring).sub(&Polynomial::variable(&ring, variable)));
        let graph =
            Locus { polynomials, excluded: moved(&locus.excluded), unknowns: locus.unknowns.clone(), ring };
        let factors = eliminant_factors(&graph, options)?.ok_or(Error::SpecialPoint)?;
        let (minimal, others) = factors.into_iter().partition(|own| own.involves(&[variable]));
        Ok(Self { variable, minimal, others })
    }
}
