//! The isolated roots as formulas.
//!
//! Each class of conjugate roots has a field. The [`search`] builds a [`tower`] of radicals up to it, the coordinates are
//! written in those, and their [`branches`] are the roots.

mod branches;
mod search;
mod tower;

use itertools::Itertools;

use self::tower::{Radical, Tower};
use super::blocks::{Combination, blocks, choices};
use super::expression::Expression;
use super::over_numbers::RootField;
use super::solved_form::add_factors;
use super::specialization::solve_exact_by_specializing;
use super::{
    ExactSolutions, RootClass, hidden_numbers, names, solve_exact, unknowns_and_parameters, with_relations,
};
use crate::algebra::factors::{self, Degrees};
use crate::algebra::{Fraction, Integer, Numbers, Polynomial, Prime};
use crate::error::Result;
use crate::quotient::product_of_multiplicities;
use crate::run::{Options, briefly};
use crate::system::{Dimension, Equations};

/// The search in a class of more than two roots is given up after some seconds. Its formulas would fill pages.
const WORK_FOR_A_TOWER: f64 = 3e10;

/// So many images of a minimal polynomial are factored, to see that radicals cannot solve it.
const TRIALS_FOR_A_GROUP: usize = 8;

/// An isolated root, as formulas.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FormulaRoot {
    /// One for each variable.
    pub point: Vec<Expression>,
    /// For general values of the parameters.
    pub multiplicity: u64,
}

/// All isolated roots of a system, as formulas where they have any.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FormulaSolutions {
    /// Those that have formulas.
    pub roots: Vec<FormulaRoot>,
    /// Irreducible polynomials in the parameters. Wherever none vanishes, each formula has a value, and is a root.
    pub nonzero: Vec<Polynomial>,
    /// The roots that have none, with the names of the variables and the dimension of all solutions.
    pub others: ExactSolutions,
    pub(crate) has_a_modulus: bool,
}

/// The isolated roots as formulas in the parameters: rational ones, or with nested square roots and pure n-th roots.
/// Modulo a prime only the rational ones exist. The coordinates are those of [`solve_exact`].
///
/// ```
/// use rescomplex::{Options, solve_formulas};
/// let found = solve_formulas(&"eliminate: x\n a*x^2 + b*x + c".parse()?, &Options::default())?;
/// assert_eq!(found.roots[1].point[0].to_string(), "(-b + sqrt(-4*a*c + b^2))/(2*a)");
/// assert_eq!(found.nonzero[0].to_string(), "a");
/// # Ok::<(), rescomplex::Error>(())
/// ```
///
/// # Errors
/// As for [`solve_exact`].
pub fn solve_formulas(equations: &Equations, options: &Options) -> Result<FormulaSolutions> {
    let equations = &*super::for_exact_roots(equations, options)?;
    let plain = with_relations(equations)?;
    let is_plain = plain.unknowns.as_ref().map(Vec::len)
        == Some(super::own_unknowns(equations).len() + hidden_numbers(equations).minimal().len());
    let blocks = if is_plain { blocks(equations, options)? } else { None };
    if let Some(blocks) = blocks
        && let Some(found) = in_blocks(equations, &blocks, options)?
    {
        return Ok(found);
    }
    in_one_block(equations, options)
}

/// `None` if some root has no formula. Its class is then one of the whole system.
fn in_blocks(
    equations: &Equations,
    blocks: &[Equations],
    options: &Options,
) -> Result<Option<FormulaSolutions>> {
    let parts: Vec<FormulaSolutions> =
        blocks.iter().map(|block| in_one_block(block, options)).try_collect()?;
    let has_roots = |part: &FormulaSolutions| !part.roots.is_empty() || !part.others.classes.is_empty();
    if parts.iter().all(has_roots) && parts.iter().any(|part| !part.others.classes.is_empty()) {
        return Ok(None);
    }

    let (unknowns, others) = unknowns_and_parameters(equations);
    let variables = names(equations, &unknowns);
    let combination = Combination::new(&variables, parts.iter().map(|part| &part.others.variables[..]));
    let mut roots = Vec::new();
    for choice in choices(&parts.iter().map(|part| &part.roots[..]).collect_vec(), options)? {
        roots.push(FormulaRoot {
            point: combination.point(&choice.iter().map(|root| &root.point[..]).collect_vec()),
            multiplicity: choice
                .iter()
                .map(|root| root.multiplicity)
                .try_fold(1, product_of_multiplicities)?,
        });
    }
    let mut nonzero = Vec::new();
    for polynomial in parts.iter().flat_map(|part| &part.nonzero).filter(|_| !roots.is_empty()) {
        add_factors(&mut nonzero, &polynomial.moved_to(&equations.ring), options)?;
    }

    let dimension =
        parts.iter().map(|part| part.others.dimension).fold(Dimension::Exactly(0), Dimension::of_product);
    let parameters =
        others.into_iter().filter(|symbol| !equations.dependent().contains(symbol)).collect_vec();
    let others = ExactSolutions {
        variables,
        parameters: names(equations, &parameters),
        generator: super::exact::unused_name(equations.symbols()),
        classes: Vec::new(),
        positive_dimensional: dimension.is_positive(),
        dimension,
    };
    Ok(Some(FormulaSolutions { roots, nonzero, others, has_a_modulus: equations.modulus().is_some() }))
}

fn in_one_block(equations: &Equations, options: &Options) -> Result<FormulaSolutions> {
    let mut others = match solve_exact_by_specializing(equations, options)? {
        Some(found) => found,
        None => solve_exact(equations, options)?,
    };
    let numbers = hidden_numbers(equations);
    let mut roots = Vec::new();
    let mut nonzero = Vec::new();
    options.log_stage("finding the formulas");
    for class in std::mem::take(&mut others.classes) {
        let writer = |options: &Options| {
            Writer { equations, numbers: &numbers, variables: &others.variables, options }.of(&class)
        };
        let found = match class.degree() {
            1 => writer(options)?,
            _ if equations.modulus().is_some() => None,
            2 => writer(options)?,
            _ if numbers.is_empty() && is_unsolvable(&class.minimal) => None,
            _ => briefly(WORK_FOR_A_TOWER, options, writer)?.flatten(),
        };
        let Some(ClassFormulas { points, divisors }) = found else {
            others.classes.push(class);
            continue;
        };
        roots.extend(points.into_iter().map(|point| FormulaRoot { point, multiplicity: class.multiplicity }));
        for divisor in divisors {
            add_factors(&mut nonzero, &divisor.moved_to(&equations.ring), options)?;
        }
    }
    let parameters = numbers.others(&equations.ring);
    nonzero.retain(|polynomial| polynomial.involves(&parameters));
    Ok(FormulaSolutions { roots, nonzero, others, has_a_modulus: equations.modulus().is_some() })
}

/// Whether its Galois group has an element that no tower of ours allows. Modulo a prime, the degrees of the factors are
/// the lengths of the cycles of one. Their primes are no larger than those of the degree, and for a prime degree the
/// element is an affine map.
fn is_unsolvable(minimal: &Polynomial) -> bool {
    let largest_prime = |number: usize| {
        (2..=number).rev().find(|&own| number.is_multiple_of(own) && Prime::new(own as u64).is_some())
    };
    let degree = minimal.degrees()[0] as usize;
    let mut random = fastrand::Rng::with_seed(0);
    (0..TRIALS_FOR_A_GROUP).any(|_| {
        let prime = Prime::random(Prime::CHECK_BITS, &mut random);
        let point = minimal.variables().iter().map(|_| prime.random_unit(&mut random)).collect_vec();
        let mut image = vec![Integer::default(); degree + 1];
        for (power, coefficient) in minimal.coefficients_in(0) {
            image[power as usize] = coefficient.value_modulo(prime, &point).into();
        }
        if image[degree].is_zero() {
            return false;
        }
        let cycles = factors::modulo(&prime.get().into(), &image, Degrees::All)
            .iter()
            .map(|own| own.len() - 1)
            .collect_vec();
        let is_affine = cycles.len() == degree
            || (cycles.iter().filter(|&&own| own == 1).count() <= 1
                && cycles.iter().filter(|&&own| own > 1).all_equal());
        cycles.iter().any(|&own| largest_prime(own) > largest_prime(degree))
            || (largest_prime(degree) == Some(degree) && !is_affine)
    })
}

struct ClassFormulas {
    points: Vec<Vec<Expression>>,
    /// Polynomials in the parameters that must not vanish.
    divisors: Vec<Polynomial>,
}

struct Writer<'a> {
    equations: &'a Equations,
    numbers: &'a Numbers,
    variables: &'a [String],
    options: &'a Options,
}

impl Writer<'_> {
    /// `None` if no tower is found.
    fn of(&self, class: &RootClass) -> Result<Option<ClassFormulas>> {
        // Each radical at least doubles the degree.
        let ring = class.minimal.ring().with_more(class.degree().ilog2() as usize + 1);
        let minimal = class.minimal.moved_to(&ring);
        let field = RootField { minimal: &minimal, numbers: self.numbers, options: self.options };
        let mut tower = Tower::new(field, class.minimal.variables().len());

        let inverse = tower.inverse(&class.denominator.moved_to(&ring).into())?;
        let coordinate =
            |numerator: &Polynomial| tower.field.product(&numerator.moved_to(&ring).into(), &inverse);
        let coordinates: Vec<Fraction> = class.numerators.iter().map(coordinate).try_collect()?;
        // The product of the values of an excluded polynomial at all conjugates is a power of a constant term.
        let mut divisors = Vec::new();
        for polynomial in self.equations.excluded() {
            let value = self.value_of(&polynomial, &coordinates, &tower)?;
            divisors.push(tower.minimal_polynomial(&value)?.remove(0).into_numerator());
        }
        if !tower.complete(&coordinates)? {
            return Ok(None);
        }

        let formulas: Vec<Fraction> = coordinates.iter().map(|own| tower.formula_of(own)).try_collect()?;
        let radicands = tower.radicals.iter().filter_map(|radical| match radical {
            Radical::Root { radicand, .. } => Some(radicand),
            Radical::Unity { .. } => None,
        });
        divisors.splice(..0, formulas.iter().chain(radicands).map(|own| own.denominator().clone()));
        Ok(Some(ClassFormulas { points: tower.branches(&formulas)?, divisors }))
    }

    /// A polynomial of the equations at the `coordinates`.
    fn value_of(
        &self,
        polynomial: &Polynomial,
        coordinates: &[Fraction],
        tower: &Tower<'_>,
    ) -> Result<Fraction> {
        let mut sum = Fraction::constant(tower.ring(), 0);
        for (coefficient, exponents) in polynomial.terms() {
            let mut term = Fraction::constant(tower.ring(), coefficient.clone());
            for (name, exponent) in polynomial.variables().iter().zip(exponents).filter(|(_, own)| *own > 0) {
                let value = match self.variables.iter().position(|own| own == name) {
                    Some(place) => coordinates[place].clone(),
                    None => tower.variable(tower.ring().index_of(name).expect("a parameter or a number")),
                };
                for _ in 0..exponent {
                    term = tower.field.product(&term, &value)?;
                }
            }
            sum = sum.add(&term);
        }
        Ok(sum)
    }
}
