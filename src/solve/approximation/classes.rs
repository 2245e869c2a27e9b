//! Multiple roots as the simple roots of other equations, by taking the constants for parameters.
//!
//! Each class of roots for general values is a root of its minimal polynomial with formulas for the coordinates, which is
//! a system with simple roots. At the constants those stay roots, of no lower multiplicity. So they are all the roots if
//! there are as many of each multiplicity as modulo a prime.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::simple::SimpleRoots;
use super::values::Values;
use crate::algebra::{Constant, Integer, Meaning, Polynomial, Ring};
use crate::error::Result;
use crate::quotient::Component;
use crate::run::{Options, briefly};
use crate::solve::{RootClass, solve_exact};
use crate::split::Locus;
use crate::system::Dimension;

/// Where the exact way is open too, this one gets about a third of a second.
const BRIEF_WORK: f64 = 3e9;

/// Systems with simple roots, each with the multiplicity that those have in the locus.
pub(super) type Systems = Vec<(u64, SimpleRoots)>;

/// As [`simple_systems`], but `None` if that takes long.
pub(super) fn briefly_sought(
    locus: &Locus,
    values: &Values,
    images: &[Component<Integer>],
    dimension: Dimension,
    options: &Options,
) -> Result<Option<Systems>> {
    Ok(briefly(BRIEF_WORK, options, |options| simple_systems(locus, values, images, dimension, options))?
        .flatten())
}

/// The `images` are the isolated roots modulo a prime, where all have this `dimension`. `None` if the constants are
/// special values.
pub(super) fn simple_systems(
    locus: &Locus,
    values: &Values,
    images: &[Component<Integer>],
    dimension: Dimension,
    options: &Options,
) -> Result<Option<Systems>> {
    options.log_route("the constants as parameters, and the interval Newton method");
    let values = Values { tangents: sines_and_cosines(&values.constants, locus), ..values.clone() };
    let locus = in_half_angles(locus, &values.tangents, options)?;
    let general =
        Locus { ring: Ring::new(locus.ring.variables().to_vec(), None), ..locus.clone() }.to_equations();
    let general = solve_exact(&general.moved_to(&general.ring), &options.silent())?;

    let found = counts(general.classes.iter().map(|class| (class.multiplicity, class.degree() as usize)));
    if general.dimension != dimension
        || found != counts(images.iter().map(|own| (own.multiplicity, own.degree())))
    {
        return Ok(None);
    }
    let mut systems = Vec::new();
    for class in &general.classes {
        let system = system_of(class, &general.generator, &locus);
        let Some(roots) = SimpleRoots::by_rounding(&system, &values, class.degree() as usize, options)?
        else {
            return Ok(None);
        };
        systems.push((class.multiplicity, roots));
    }
    Ok(Some(systems))
}

/// The number of roots of each multiplicity.
fn counts(parts: impl Iterator<Item = (u64, usize)>) -> BTreeMap<u64, usize> {
    parts.into_grouping_map().sum().into_iter().collect()
}

/// The symbols of the sine and the cosine of each angle that has both.
fn sines_and_cosines(constants: &[Constant], locus: &Locus) -> Vec<(usize, usize)> {
    let pair = |(a, b): (&Constant, &Constant)| match (&a.meaning, &b.meaning) {
        (Meaning::Sine(own), Meaning::Cosine(other)) if own == other => {
            locus.ring.index_of(&a.name).zip(locus.ring.index_of(&b.name))
        }
        _ => None,
    };
    constants.iter().cartesian_product(constants).filter_map(pair).collect()
}

/// With 2t/(1 + t²) and (1 − t²)/(1 + t²) for each such pair, so that their relation holds for all values.
fn in_half_angles(locus: &Locus, tangents: &[(usize, usize)], options: &Options) -> Result<Locus> {
    let mut locus = locus.clone();
    let one = Polynomial::constant(&locus.ring, 1);
    for &(sine, cosine) in tangents {
        let tangent = Polynomial::variable(&locus.ring, sine);
        let below = one.add(&tangent.pow(2));
        for polynomial in locus.polynomials.iter_mut().chain(&mut locus.excluded) {
            let with_the_sine =
                polynomial.substitute(sine, &tangent.scale(&2.into()), &below, &options.limits)?;
            *polynomial =
                with_the_sine.substitute(cosine, &one.sub(&tangent.pow(2)), &below, &options.limits)?;
            while let Some(shorter) = polynomial.quotient(&below).filter(|own| !own.is_zero()) {
                *polynomial = shorter;
            }
        }
    }
    Ok(locus)
}

/// Its unknowns are those of the locus, and then the `generator`.
fn system_of(class: &RootClass, generator: &str, locus: &Locus) -> Locus {
    let ring = locus.ring.with_variables([locus.ring.variables(), &[generator.to_owned()]].concat());
    let denominator = class.denominator.moved_to(&ring);
    let formula = |(&unknown, numerator): (&usize, &Polynomial)| {
        Polynomial::variable(&ring, unknown).mul(&denominator).sub(&numerator.moved_to(&ring))
    };
    let formulas = locus.unknowns.iter().zip(&class.numerators).map(formula);
    Locus {
        polynomials: formulas.chain([class.minimal.moved_to(&ring)]).collect(),
        excluded: locus.excluded.iter().map(|own| own.moved_to(&ring)).chain([denominator.clone()]).collect(),
        unknowns: [&locus.unknowns[..], &[locus.ring.variable_count()]].concat(),
        ring: ring.clone(),
    }
}
