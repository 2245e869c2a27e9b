//! The isolated complex roots, as certified decimals.

use itertools::Itertools;

use super::blocks::{Combination, blocks, choices};
use super::check::decimals::DecimalCheck;
use super::conditions::Verdict;
use super::deflation::{Powers, isolated_powers};
use super::isolated::check_exclusions;
use super::points::exact_sources;
use super::principal::{Principal, PrincipalPoint};
use super::radicals::{PrincipalRoots, Way, principal_roots};
use super::roots::{Coordinate, Point, Representation};
use super::{Decimal, Root, Solutions, Tally, approximation, locus_of, names, with_relations};
use crate::algebra::roots::roots_of_a_number;
use crate::algebra::{Dyadic, Integer, Numbers, Rational};
use crate::error::{Error, Result};
use crate::quotient::product_of_multiplicities;
use crate::run::{Options, threads};
use crate::system::{Boundary, Dimension, Equations, Reality};

/// The isolated complex roots of any number of equations, to so many significant digits.
///
/// Radicals have their principal values, and an angle has its real part in (−π, π]. The generator of an extension is
/// one more coordinate. With an inequality or an absolute value, the unknowns are real, but for those that are complex
/// by name. An angle that is bounded on both sides is listed at each turn between its bounds.
///
/// ```
/// use rescomplex::{Options, solve};
/// let found = solve(&"x^2 + y^2 = 2\n x + y = 2".parse()?, 15, &Options::default())?;
/// assert_eq!((found.roots.len(), found.roots[0].multiplicity), (1, 2));
/// assert_eq!(found.roots[0].point[0][0].to_string(), "1");
/// # Ok::<(), rescomplex::Error>(())
/// ```
///
/// # Errors
/// If there is a parameter or a modulus, or the job is over a limit or is cancelled.
pub fn solve(equations: &Equations, digits: u32, options: &Options) -> Result<Solutions> {
    let digits = digits.max(1);
    let variables = variables_of(equations)?;
    if equations.modulus().is_some() {
        return Err(Error::invalid(
            "complex roots have no modulus; `solve_modular` finds those in the field",
        ));
    }
    if equations.residues.is_some() {
        return Err(Error::invalid(
            "complex roots have no modulus; `solve_residues` finds those in the ring",
        ));
    }
    // The generator of an extension takes all its values, and so joins the blocks.
    let blocks = if equations.numbers.extension().is_some() { None } else { blocks(equations, options)? };
    let Found { roots, mut dimension, tally } = match blocks {
        Some(blocks) => in_blocks(equations, &variables, &blocks, digits, options)?,
        None => in_one_block(equations, &variables, digits, options)?,
    };
    if dimension.is_positive()
        && let Some(narrowed) = off_the_strict_boundaries(equations)
    {
        dimension = solve(&narrowed, 1, &options.silent())?.dimension;
    }
    let is_an_angle = |name: &&String| equations.angles.iter().any(|angle| angle.name == **name);
    Ok(Solutions {
        roots: in_order(roots),
        positive_dimensional: Some(dimension.is_positive()),
        dimension,
        tally: equations.domain.is_restricted().then_some(tally),
        angles: variables.iter().filter(is_an_angle).cloned().collect(),
        shows_degrees: equations.domain.has_degrees,
        variables,
        digits,
    })
}

/// With `f != 0` for each `f > 0`, and no other inequality; `None` if there is no such one.
fn off_the_strict_boundaries(equations: &Equations) -> Option<Equations> {
    let mut narrowed = equations.clone();
    let mut strict = std::mem::take(&mut narrowed.domain.inequalities);
    strict.retain(|inequality| inequality.boundary == Boundary::Excluded);
    narrowed.domain.bounds.clear();
    narrowed.inequations.extend(strict.iter().map(|inequality| inequality.value.clone()));
    (!strict.is_empty()).then_some(narrowed)
}

/// The names of the coordinates.
fn variables_of(equations: &Equations) -> Result<Vec<String>> {
    let mut plain = with_relations(equations)?;
    let unknowns = locus_of(&plain)?.unknowns;
    if !Principal::is_needed(equations) {
        return Ok(names(&plain, &unknowns));
    }
    Ok(Principal::new(equations, &mut plain, &equations.numbers).names().to_vec())
}

/// The isolated roots that are asked for, in any order.
struct Found {
    roots: Vec<Root>,
    dimension: Dimension,
    tally: Tally,
}

fn in_one_block(
    equations: &Equations,
    variables: &[String],
    digits: u32,
    options: &Options,
) -> Result<Found> {
    let check = DecimalCheck::new(equations, variables, digits);
    if approximation::applies(equations, options) {
        let unproved = || {
            Error::Unable(
                "prove these roots, some of which are multiple only by a relation between the constants; write \
                 related constants in terms of one"
                    .into(),
            )
        };
        let way = |plain: &Equations| approximation::sources(equations, plain, options)?.ok_or_else(unproved);
        let inner = approximation::without_real_radicals(equations);
        match by_principal_values(&inner, &equations.numbers, &way, &check, digits, options) {
            Err(Error::Unable(_)) if approximation::degree_of_the_field(equations).is_finite() => {}
            outcome => return outcome,
        }
    }

    let exactly = |plain: &Equations| exact_sources(plain, options);
    if equations.involve(&equations.constant_symbols()) {
        let exact = equations.with_cosines_as_numbers(&options.limits)?;
        return by_principal_values(&exact, &exact.numbers, &exactly, &check, digits, options);
    }
    if Principal::is_needed(equations) {
        return by_principal_values(equations, &equations.numbers, &exactly, &check, digits, options);
    }
    all_roots(equations, &check, digits, options)
}

/// The `numbers` are those of the equations, and any that are to be no coordinates.
fn by_principal_values(
    equations: &Equations,
    numbers: &Numbers,
    way: Way<'_>,
    check: &DecimalCheck<'_>,
    digits: u32,
    options: &Options,
) -> Result<Found> {
    let mut plain = with_relations(equations)?;
    let principal = Principal::new(equations, &mut plain, numbers);
    let PrincipalRoots { points, dimension } =
        principal_roots(equations, &plain, &principal, way, Decimal::bits_for(digits), options)?;
    let checked = |point: &PrincipalPoint| {
        let roots = principal.rounded(point, digits);
        roots.iter().try_for_each(|root| check.check(root)).map(|()| roots)
    };

    let real = points.iter().filter(|point| !matches!(point.verdict, Verdict::NotReal)).count() as u64;
    let has_only_real_roots = equations.domain.reality == Reality::Everything
        || equations.radicals.iter().any(|radical| radical.is_an_absolute_value(&equations.ring));
    let tally = Tally { roots: if has_only_real_roots { real } else { points.len() as u64 }, real };
    Ok(Found { roots: threads::try_map_shared(&points, checked)?.concat(), dimension, tally })
}

/// For equations over the rationals or an extension, whose roots are all wanted as they are.
fn all_roots(
    equations: &Equations,
    check: &DecimalCheck<'_>,
    digits: u32,
    options: &Options,
) -> Result<Found> {
    let locus = locus_of(&with_relations(equations)?)?;
    let locus = if equations.constants.is_empty() { locus } else { locus.compacted() };
    let (all, dimension) = isolated_powers(&locus, options)?;
    let count = all.iter().fold(Integer::default(), |sum, powers| sum + powers.count());
    options.limits.check_estimated_roots(Rational::from(count).to_f64())?;
    let whole = all.iter().filter(|powers| powers.steps.iter().all(|&step| step == 1));
    check_exclusions(&locus, whole.map(|powers| &powers.component), options)?;
    let mut roots = Vec::new();
    for powers in &all {
        roots.extend(roots_of(powers, digits, check, options)?);
    }
    Ok(Found { roots, dimension, tally: Tally::default() })
}

fn in_blocks(
    equations: &Equations,
    variables: &[String],
    blocks: &[Equations],
    digits: u32,
    options: &Options,
) -> Result<Found> {
    let mut names = Vec::new();
    let mut parts = Vec::new();
    let mut dimension = Dimension::Exactly(0);
    let mut tally = Tally { roots: 1, real: 1 };
    for block in blocks {
        let own_names = variables_of(block)?;
        let found = in_one_block(block, &own_names, digits, options)?;
        dimension = dimension.of_product(found.dimension);
        if dimension == Dimension::Empty {
            return Ok(Found { roots: Vec::new(), dimension, tally: Tally::default() });
        }
        tally.roots = tally.roots.saturating_mul(found.tally.roots);
        tally.real = tally.real.saturating_mul(found.tally.real);
        names.push(own_names);
        parts.push(found.roots);
    }

    let combination = Combination::new(variables, names.iter().map(Vec::as_slice));
    let check = DecimalCheck::new(equations, variables, digits);
    let combined = |choice: Vec<&Root>| {
        let in_degrees = choice.iter().map(|root| &root.in_degrees.as_ref().unwrap_or(&root.point)[..]);
        let root = Root {
            point: combination.point(&choice.iter().map(|root| &root.point[..]).collect_vec()),
            in_degrees: (!equations.angles.is_empty()).then(|| combination.point(&in_degrees.collect_vec())),
            is_real: choice.iter().all(|root| root.is_real),
            multiplicity: choice
                .iter()
                .map(|root| root.multiplicity)
                .try_fold(1, product_of_multiplicities)?,
        };
        check.check(&root).map(|()| root)
    };
    let all = choices(&parts.iter().map(Vec::as_slice).collect_vec(), options)?;
    Ok(Found { roots: threads::try_map_shared(all, combined)?, dimension, tally })
}

fn roots_of(powers: &Powers, digits: u32, check: &DecimalCheck<'_>, options: &Options) -> Result<Vec<Root>> {
    let bits = Decimal::bits_for(digits);
    let points = Representation::of(&powers.component, options).points(bits, options)?;

    let root = |coordinates: &[&Coordinate], change: fn(&Dyadic) -> Dyadic| Root {
        point: coordinates.iter().map(|own| Decimal::parts_of(&change(&own.value), digits)).collect(),
        is_real: coordinates.iter().all(|own| own.is_real),
        multiplicity: powers.component.multiplicity,
        in_degrees: None,
    };
    let roots_over = |Point { is_real, coordinates }: Point| {
        let values = |(power, &step)| values_with_the_power(Coordinate { value: power, is_real }, step, bits);
        let values = coordinates.into_iter().zip(&powers.steps).map(values).collect_vec();
        let mut roots = Vec::new();
        for choice in values.iter().map(|own| own.iter()).multi_cartesian_product() {
            roots.push(root(&choice, Dyadic::clone));
            // The coefficients are real, so the conjugate needs no check of its own.
            check.check(&roots[roots.len() - 1])?;
            if !is_real {
                roots.push(root(&choice, Dyadic::conjugate));
            }
        }
        Ok(roots)
    };
    Ok(threads::try_map_shared(points, roots_over)?.concat())
}

/// A root has a smaller relative error than its power, which leaves room for its own rounding.
fn values_with_the_power(power: Coordinate, index: u64, bits: u64) -> Vec<Coordinate> {
    if index == 1 {
        return vec![power];
    }
    // The root of number j has the argument (arg + 2πj)/index.
    let half_turns = u64::from(power.value.real.signum() < 0);
    let coordinate = |(turns, mut value): (u64, Dyadic)| {
        let is_real = power.is_real && (half_turns + 2 * turns).is_multiple_of(index);
        if is_real {
            value.imaginary = Integer::default();
        }
        Coordinate { value, is_real }
    };
    (0..).zip(roots_of_a_number(&power.value, index, bits + 1)).map(coordinate).collect()
}

/// The real roots first, and otherwise by their doubles. Further digits only break ties.
fn in_order(roots: Vec<Root>) -> Vec<Root> {
    let roughly = |root: &Root| {
        let parts = root.point.iter().flatten().map(Decimal::to_f64).collect_vec();
        (!root.is_real, parts)
    };
    let exactly = |root: &Root| {
        let parts = root.point.iter().flatten().map(Decimal::to_rational).collect_vec();
        (parts, root.multiplicity)
    };
    let mut keyed = threads::map_shared(roots, |root| (roughly(&root), root));
    keyed.sort_by(|(a_key, a), (b_key, b)| match a_key.partial_cmp(b_key) {
        Some(order) if order.is_ne() => order,
        _ => exactly(a).cmp(&exactly(b)),
    });
    keyed.into_iter().map(|(_, root)| root).collect()
}
