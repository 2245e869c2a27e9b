//! The isolated complex roots, as certified decimals.

use itertools::Itertools;

use super::blocks::{Combination, blocks, choices};
use super::check::decimals::DecimalCheck;
use super::deflation::{Powers, isolated_powers};
use super::isolated::check_exclusions;
use super::principal::{Principal, PrincipalPoint};
use super::roots::{Coordinate, Point, Representation};
use super::{Decimal, approximation, locus_of, names, radicals, with_relations};
use crate::algebra::roots::roots_of_a_number;
use crate::algebra::{Dyadic, Integer, Rational};
use crate::error::{Error, Result};
use crate::quotient::{Component, product_of_multiplicities};
use crate::run::{Options, threads};
use crate::split::Locus;
use crate::system::{Dimension, Equations, Note};

/// An isolated root.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Root {
    /// The real and the imaginary part of each coordinate. The error is below one unit of the last
    /// digit asked for, of the larger part.
    pub point: Vec<[Decimal; 2]>,
    /// Whether all coordinates are real, exactly.
    pub is_real: bool,
    /// The multiplicity.
    pub multiplicity: u64,
}

/// All isolated roots of a system.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solutions {
    /// The names of the coordinates.
    pub variables: Vec<String>,
    /// The real roots first, and otherwise in lexicographic order.
    pub roots: Vec<Root>,
    /// Whether there are also infinitely many other roots. It is always decided, and so never `None`.
    pub positive_dimensional: Option<bool>,
    /// That of all solutions.
    pub dimension: Dimension,
    /// The significant digits of each coordinate. Zeros at their end are not written.
    pub(crate) digits: u32,
}

impl Solutions {
    /// A remark, unless these are known to be all the roots.
    pub fn note(&self) -> Option<Note> {
        match self.positive_dimensional {
            Some(false) => None,
            Some(true) => Some(Note::PositiveDimensional),
            None => Some(Note::PerhapsPositiveDimensional),
        }
    }
}

/// The isolated complex roots of any number of equations, to so many significant digits.
///
/// Radicals have their principal values, and an angle has its real part in (−π, π]. The generator of an extension is
/// one more coordinate.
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
    let whole = Problem::new(equations)?;
    if equations.modulus().is_some() {
        return Err(Error::invalid(
            "complex roots have no modulus; `solve_modular` finds those in the field",
        ));
    }
    // The generator of an extension takes all its values, and so joins the blocks.
    let blocks = if equations.numbers.extension().is_some() { None } else { blocks(equations, options)? };
    let (roots, dimension) = match blocks {
        Some(blocks) => whole.in_blocks(&blocks, digits, options)?,
        None => whole.roots(digits, options)?,
    };
    let positive_dimensional = Some(dimension.is_positive());
    Ok(Solutions {
        variables: whole.variables,
        roots: in_order(roots),
        positive_dimensional,
        dimension,
        digits,
    })
}

/// Equations, and the same as polynomials over the rationals.
struct Problem<'a> {
    equations: &'a Equations,
    plain: Equations,
    locus: Locus,
    principal: Option<Principal>,
    /// The names of the coordinates.
    variables: Vec<String>,
}

impl<'a> Problem<'a> {
    fn new(equations: &'a Equations) -> Result<Self> {
        let mut plain = with_relations(equations)?;
        let principal = Principal::new(equations, &mut plain);
        let locus = locus_of(&plain)?;
        let variables =
            principal.as_ref().map_or_else(|| names(&plain, &locus.unknowns), |own| own.names().to_vec());
        Ok(Self { equations, plain, locus, principal, variables })
    }

    /// The isolated roots in any order, and the dimension of all solutions.
    fn roots(&self, digits: u32, options: &Options) -> Result<(Vec<Root>, Dimension)> {
        let check = DecimalCheck::new(self.equations, &self.variables, digits);
        let exactly = |nearby: &Equations, digits: u32| Ok(solve(nearby, digits, &options.silent())?.roots);
        if let Some(roots) = approximation::roots(self.equations, digits, &exactly, options)? {
            roots.iter().try_for_each(|root| check.check(root))?;
            let dimension = if roots.is_empty() { Dimension::Empty } else { Dimension::Exactly(0) };
            return Ok((roots, dimension));
        }
        if let Some(principal) = &self.principal {
            let bits = Decimal::bits_for(digits);
            let found = radicals::principal_roots(self.equations, &self.plain, principal, bits, options)?;
            let checked = |point: &PrincipalPoint| {
                let root = point.rounded(digits);
                check.check(&root).map(|()| root)
            };
            return Ok((threads::try_map_shared(&found.points, checked)?, found.dimension));
        }

        let (all, dimension) = isolated_powers(&self.locus, options)?;
        let count = all.iter().fold(Integer::default(), |sum, powers| sum + powers.count());
        options.limits.check_estimated_roots(Rational::from(count).to_f64())?;
        let whole = all.iter().filter(|powers| powers.steps.iter().all(|&step| step == 1));
        check_exclusions(&self.locus, whole.map(|powers| &powers.component), options)?;
        let mut roots = Vec::new();
        for powers in &all {
            roots.extend(roots_of(powers, digits, &check, options)?);
        }
        Ok((roots, dimension))
    }

    fn in_blocks(
        &self,
        blocks: &[Equations],
        digits: u32,
        options: &Options,
    ) -> Result<(Vec<Root>, Dimension)> {
        let mut variables = Vec::new();
        let mut parts = Vec::new();
        let mut dimension = Dimension::Exactly(0);
        for block in blocks {
            let problem = Problem::new(block)?;
            let (roots, own_dimension) = problem.roots(digits, options)?;
            dimension = dimension.of_product(own_dimension);
            if dimension == Dimension::Empty {
                return Ok((Vec::new(), dimension));
            }
            variables.push(problem.variables);
            parts.push(roots);
        }

        let combination = Combination::new(&self.variables, variables.iter().map(Vec::as_slice));
        let check = DecimalCheck::new(self.equations, &self.variables, digits);
        let combined = |choice: Vec<&Root>| {
            let root = Root {
                point: combination.point(&choice.iter().map(|root| &root.point[..]).collect_vec()),
                is_real: choice.iter().all(|root| root.is_real),
                multiplicity: choice
                    .iter()
                    .map(|root| root.multiplicity)
                    .try_fold(1, product_of_multiplicities)?,
            };
            check.check(&root).map(|()| root)
        };
        let all = choices(&parts.iter().map(Vec::as_slice).collect_vec(), options)?;
        Ok((threads::try_map_shared(all, combined)?, dimension))
    }
}

fn roots_of(powers: &Powers, digits: u32, check: &DecimalCheck<'_>, options: &Options) -> Result<Vec<Root>> {
    let Component { multiplicity, polynomial, numerators } = &powers.component;
    let representation =
        Representation { polynomial, numerators, seed: options.seed ^ powers.component.hash() };
    let bits = Decimal::bits_for(digits);
    let points = representation.points(bits, options)?;

    let root = |coordinates: &[&Coordinate], change: fn(&Dyadic) -> Dyadic| Root {
        point: coordinates.iter().map(|own| Decimal::parts_of(&change(&own.value), digits)).collect(),
        is_real: coordinates.iter().all(|own| own.is_real),
        multiplicity: *multiplicity,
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
