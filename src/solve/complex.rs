//! The isolated complex roots, as certified decimals.

use itertools::Itertools;

use super::alike;
use super::approximation::Problem;
use super::blocks::{Combination, blocks, choices};
use super::check::decimals::DecimalCheck;
use super::conditions::Verdict;
use super::deflation::{Powers, isolated_powers};
use super::isolated::check_exclusions;
use super::method::{Method, Question, Solved};
use super::points::{Sources, exact_sources, with_enough_bits};
use super::principal::{Principal, PrincipalPoint, SPARE_BITS};
use super::radicals::{PrincipalRoots, Ways, principal_roots};
use super::roots::{Coordinate, Point, Representation};
use super::{Decimal, Root, Solutions, Tally, approximation, locus_of, names, own_unknowns, with_relations};
use crate::algebra::roots::roots_of_a_number;
use crate::algebra::{Dyadic, Fraction, Integer, Numbers, Rational};
use crate::error::{Error, Result};
use crate::quotient::product_of_multiplicities;
use crate::run::{Options, threads};
use crate::split::Locus;
use crate::system::{Boundary, Dimension, Equations, Note, Reality};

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
    solve_by(equations, Method::Auto, digits, options)
}

/// As [`solve()`], by a chosen method.
///
/// ```
/// use rescomplex::{Method, Options, solve_by};
/// let equations = "x^2*(x - 1) = 0\n y = x + 1".parse()?;
/// let found = solve_by(&equations, Method::Homotopy, 15, &Options::default())?;
/// assert_eq!((found.roots.len(), found.is_complete), (1, false));
/// # Ok::<(), rescomplex::Error>(())
/// ```
///
/// # Errors
/// As those of [`solve()`].
pub fn solve_by(equations: &Equations, method: Method, digits: u32, options: &Options) -> Result<Solutions> {
    let digits = digits.max(1);
    let mut found = rounded_roots(equations, method, digits, options)?;
    let again = |digits: u32| Ok(rounded_roots(equations, method, digits, &options.silent())?.roots);
    found.telling_digits = alike::telling_digits(&found.roots, digits, again)?;
    Ok(found)
}

/// The same without a search for the digits that tell them apart.
pub(crate) fn rounded_roots(
    equations: &Equations,
    method: Method,
    digits: u32,
    options: &Options,
) -> Result<Solutions> {
    let request = Request { method, digits, options };
    let variables = variables_of(equations)?;
    check_field(equations)?;
    // The generator of an extension takes all its values, and so joins the blocks. What the homotopy has missed is
    // counted for the whole.
    let is_whole = equations.numbers.extension().is_some() || method == Method::Homotopy;
    let blocks = if is_whole { None } else { blocks(equations, options)? };
    let Found { roots, mut dimension, tally, missing } = match blocks {
        Some(blocks) => request.in_blocks(equations, &variables, &blocks)?,
        None => request.in_one_block(equations, &variables)?,
    };
    if dimension.is_positive()
        && let Some(narrowed) = off_the_strict_boundaries(equations)
    {
        dimension = rounded_roots(&narrowed, method, 1, &options.silent())?.dimension;
    }
    let mut found = Solutions::new(equations, variables, in_order(roots), dimension, tally, digits);
    found.is_complete = missing.is_empty();
    found.missing = missing;
    if dimension == Dimension::Empty && has_surplus_decimals(equations, &found.variables) {
        found.missing.push(Note::PerhapsRounded);
    }
    Ok(found)
}

pub(super) fn check_field(equations: &Equations) -> Result<()> {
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
    Ok(())
}

/// Whether the equations are more than the real and the complex `variables`, and one has decimals. Those leave a factor 5
/// in its denominator, unless they happen to be halves or quarters.
fn has_surplus_decimals(equations: &Equations, variables: &[String]) -> bool {
    let has_decimals =
        |own: &Fraction| own.denominator().coefficients().iter().all(|number| number.residue(5) == 0);
    let unknowns = variables.len() + equations.domain.complex.len();
    equations.differences.len() > unknowns && equations.differences.iter().any(has_decimals)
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
pub(super) fn variables_of(equations: &Equations) -> Result<Vec<String>> {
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
    missing: Vec<Note>,
}

impl Found {
    fn new(roots: Vec<Root>, dimension: Dimension) -> Self {
        Self { roots, dimension, tally: Tally::default(), missing: Vec::new() }
    }
}

#[derive(Clone, Copy)]
struct Request<'a> {
    method: Method,
    digits: u32,
    options: &'a Options,
}

impl Request<'_> {
    fn bits(self) -> u64 {
        Decimal::bits_for(self.digits)
    }

    fn in_one_block(self, equations: &Equations, variables: &[String]) -> Result<Found> {
        let check = DecimalCheck::new(equations, variables, self.digits);
        if approximation::applies(equations, self.options) {
            let inner = approximation::without_real_radicals(equations);
            let way = |request: Self, plain: &Equations| request.with_rounded_values(equations, plain);
            match self.by_principal_values(&inner, &equations.numbers, &way, &check) {
                Err(Error::Unable(_)) if approximation::degree_of_the_field(equations).is_finite() => {}
                outcome => return outcome,
            }
        }

        if equations.involve(&equations.constant_symbols()) {
            let exact = equations.with_cosines_as_numbers(&self.options.limits)?;
            return self.by_principal_values(&exact, &exact.numbers, &Self::over_the_rationals, &check);
        }
        if Principal::is_needed(equations) {
            return self.by_principal_values(
                equations,
                &equations.numbers,
                &Self::over_the_rationals,
                &check,
            );
        }
        self.all_roots(equations, &check)
    }

    /// For the `equations`, which are `plain` once they have all relations but those of their real radicals.
    fn with_rounded_values(self, equations: &Equations, plain: &Equations) -> Result<Sources> {
        let locus = Locus::of(plain, &own_unknowns(plain));
        let problem = Problem::new(locus.clone(), &equations.numbers, &equations.constants, self.options);
        let unproved = || {
            Error::Unable(
                "prove these roots; some are closer than any digits show, or multiple only by a relation between the \
                 constants, which should then be written in terms of one"
                    .into(),
            )
        };
        let owned = equations.clone();
        let by_rounding = move |options: &Options| problem.by_rounding(&owned, options)?.ok_or_else(unproved);
        self.sources(locus, &equations.numbers, equations, by_rounding)
    }

    /// For equations in which no constant occurs outside the inequalities.
    fn over_the_rationals(self, plain: &Equations) -> Result<Sources> {
        let owned = plain.clone();
        self.sources(locus_of(plain)?, &plain.numbers, plain, move |options| exact_sources(&owned, options))
    }

    fn sources(
        self,
        locus: Locus,
        numbers: &Numbers,
        equations: &Equations,
        algebraically: impl Fn(&Options) -> Result<Sources> + Send + Sync + 'static,
    ) -> Result<Sources> {
        let question =
            Question { locus, numbers, constants: &equations.constants, bits: self.bits() + SPARE_BITS };
        question.solve(self.method, algebraically, self.options).map(Solved::either)
    }

    /// The `numbers` are those of the equations, and any that are to be no coordinates.
    fn by_principal_values(
        self,
        equations: &Equations,
        numbers: &Numbers,
        way: &dyn Fn(Self, &Equations) -> Result<Sources>,
        check: &DecimalCheck<'_>,
    ) -> Result<Found> {
        let mut plain = with_relations(equations)?;
        let principal = Principal::new(equations, &mut plain, numbers);
        let method = if self.method == Method::Homotopy { Method::Auto } else { self.method };
        let ways = Ways {
            asked_for: &|plain| way(self, plain),
            for_all_roots: &|plain| way(Self { method, ..self }, plain),
        };
        let PrincipalRoots { points, dimension, missing } =
            principal_roots(equations, &plain, &principal, ways, self.bits(), self.options)?;
        let checked = |point: &PrincipalPoint| {
            let roots = principal.rounded(point, self.digits);
            roots.iter().try_for_each(|root| check.check(root)).map(|()| roots)
        };

        let real = points.iter().filter(|point| !matches!(point.verdict, Verdict::NotReal)).count() as u64;
        let has_only_real_roots = equations.domain.reality == Reality::Everything
            || equations.radicals.iter().any(|radical| radical.is_an_absolute_value(&equations.ring));
        let tally = Tally { roots: if has_only_real_roots { real } else { points.len() as u64 }, real };
        Ok(Found { roots: threads::try_map_shared(&points, checked)?.concat(), dimension, tally, missing })
    }

    /// For equations over the rationals or an extension, whose roots are all wanted as they are.
    fn all_roots(self, equations: &Equations, check: &DecimalCheck<'_>) -> Result<Found> {
        let options = self.options;
        let locus = locus_of(&with_relations(equations)?)?;
        let locus = if equations.constants.is_empty() { locus } else { locus.compacted() };
        let question = Question {
            locus: locus.clone(),
            numbers: &Numbers::default(),
            constants: &[],
            bits: self.bits(),
        };
        let mut roots = Vec::new();
        match question.solve(self.method, move |options| checked_powers(&locus, options), options)? {
            Solved::Algebraically((all, dimension)) => {
                for Powers { component, steps } in &all {
                    let points = Representation::of(component, options).points(self.bits(), options)?;
                    roots.extend(self.roots_over(points, steps, component.multiplicity, check)?);
                }
                Ok(Found::new(roots, dimension))
            }
            Solved::ByPaths(Sources { sets, dimension, missing }) => {
                for source in sets {
                    let points = with_enough_bits(self.bits(), |bits| source.upper_points(bits, options))?;
                    let steps = vec![1; points.first().map_or(0, |point| point.coordinates.len())];
                    roots.extend(self.roots_over(points, &steps, source.multiplicity(), check)?);
                }
                Ok(Found { missing, ..Found::new(roots, dimension) })
            }
        }
    }

    fn in_blocks(self, equations: &Equations, variables: &[String], blocks: &[Equations]) -> Result<Found> {
        let mut names = Vec::new();
        let mut parts = Vec::new();
        let mut dimension = Dimension::Exactly(0);
        let mut tally = Tally { roots: 1, real: 1 };
        for block in blocks {
            let own_names = variables_of(block)?;
            let found = self.in_one_block(block, &own_names)?;
            dimension = dimension.of_product(found.dimension);
            if dimension == Dimension::Empty {
                return Ok(Found::new(Vec::new(), dimension));
            }
            tally.roots = tally.roots.saturating_mul(found.tally.roots);
            tally.real = tally.real.saturating_mul(found.tally.real);
            names.push(own_names);
            parts.push(found.roots);
        }

        let combination = Combination::new(variables, names.iter().map(Vec::as_slice));
        let check = DecimalCheck::new(equations, variables, self.digits);
        let combined = |choice: Vec<&Root>| {
            let in_degrees = choice.iter().map(|root| &root.in_degrees.as_ref().unwrap_or(&root.point)[..]);
            let root = Root {
                point: combination.point(&choice.iter().map(|root| &root.point[..]).collect_vec()),
                in_degrees: (!equations.angles.is_empty())
                    .then(|| combination.point(&in_degrees.collect_vec())),
                is_real: choice.iter().all(|root| root.is_real),
                multiplicity: choice
                    .iter()
                    .map(|root| root.multiplicity)
                    .try_fold(1, product_of_multiplicities)?,
                residual: None,
            };
            check.check(&root).map(|()| root)
        };
        let all = choices(&parts.iter().map(Vec::as_slice).collect_vec(), self.options)?;
        Ok(Found { tally, ..Found::new(threads::try_map_shared(all, combined)?, dimension) })
    }

    /// All roots whose coordinates have one of the `points`, or its conjugate, as their powers by these `steps`.
    fn roots_over(
        self,
        points: Vec<Point>,
        steps: &[u64],
        multiplicity: u64,
        check: &DecimalCheck<'_>,
    ) -> Result<Vec<Root>> {
        let root = |coordinates: &[&Coordinate], change: fn(&Dyadic) -> Dyadic| Root {
            point: coordinates
                .iter()
                .map(|own| Decimal::parts_of(&change(&own.value), self.digits))
                .collect(),
            is_real: coordinates.iter().all(|own| own.is_real),
            multiplicity,
            in_degrees: None,
            residual: None,
        };
        let over_one = |Point { is_real, coordinates }: Point| {
            let values = |(power, &step)| {
                values_with_the_power(Coordinate { value: power, is_real }, step, self.bits())
            };
            let values = coordinates.into_iter().zip(steps).map(values).collect_vec();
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
        Ok(threads::try_map_shared(points, over_one)?.concat())
    }
}

/// The exact roots, unless they are too many to list.
fn checked_powers(locus: &Locus, options: &Options) -> Result<(Vec<Powers>, Dimension)> {
    let (all, dimension) = isolated_powers(locus, options)?;
    let count = all.iter().fold(Integer::default(), |sum, powers| sum + powers.count());
    options.limits.check_estimated_roots(Rational::from(count).to_f64())?;
    let whole = all.iter().filter(|powers| powers.steps.iter().all(|&step| step == 1));
    check_exclusions(locus, whole.map(|powers| &powers.component), options)?;
    Ok((all, dimension))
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
pub(super) fn in_order(roots: Vec<Root>) -> Vec<Root> {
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
