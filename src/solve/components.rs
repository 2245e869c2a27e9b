//! The irreducible components of the solutions.

use std::cmp::Reverse;
use std::rc::Rc;
use std::sync::Arc;

use itertools::Itertools;

use super::blocks::blocks;
use super::check::ideals::check_component;
use super::solved_form::{Relation, SolvedForm, single_variable};
use super::{hidden_numbers, names, unknowns_and_parameters, with_relations};
use crate::algebra::{Fraction, Numbers, Polynomial};
use crate::decompose::{ExactIdeal, Fibre, Prime, Primes, minimal_primes, minimal_primes_by_pivots};
use crate::eliminate::reduced_basis_over;
use crate::error::{Error, Result};
use crate::groebner::derivation::Goal;
use crate::run::{Options, Route, briefly, race};
use crate::split::Locus;
use crate::system::Equations;

/// Formulas only make a component easier to read. They may cost so many times its basis, and a few milliseconds.
const BASES_FOR_FORMULAS: f64 = 3.0;
const WORK_FOR_FORMULAS: f64 = 1e8;

/// A component is checked if that costs no more than its hardest basis, and a few milliseconds.
const WORK_FOR_A_CHECK: f64 = 5e7;

/// The components of a block are counted beforehand if that takes a few milliseconds.
const WORK_FOR_A_COUNT: f64 = 5e7;

/// A part of the solutions that is irreducible over the field of the coefficients.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Component {
    /// 0 for a class of conjugate roots, 1 for a curve, and so on.
    pub dimension: usize,
    /// The number of its points on as many general hyperplanes as its dimension.
    pub degree: u64,
    /// Generators of its prime ideal. The whole space has none.
    pub equations: Vec<Polynomial>,
    /// Its points at which the denominators of this form do not vanish. The others are their limits.
    pub solved: SolvedForm,
}

/// All solutions of a system, as a union of components.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Components {
    /// The names of the coordinates.
    pub variables: Vec<String>,
    /// The names of the other symbols. The components are those for general values of them.
    pub parameters: Vec<String>,
    /// By descending dimension, and then by ascending degree. None lies in another.
    pub components: Vec<Component>,
}

/// The irreducible components of the solutions of any number of equations, over the rationals or a finite field.
///
/// One on which a denominator or a line `!=` vanishes everywhere is left out. The coordinates are those of
/// [`solve_exact`](crate::solve_exact).
///
/// ```
/// use rescomplex::{Options, solve_components};
/// let found = solve_components(&"x*(x - 1)\n x*(y - 2)".parse()?, &Options::default())?;
/// let [line, point] = &found.components[..] else { panic!() };
/// assert_eq!((line.dimension, line.equations[0].to_string()), (1, "x".into()));
/// assert_eq!(point.solved.to_string(), "x = 1, y = 2");
/// # Ok::<(), rescomplex::Error>(())
/// ```
///
/// # Errors
/// If the job is over a limit or is cancelled.
pub fn solve_components(equations: &Equations, options: &Options) -> Result<Components> {
    let equations = &*super::for_exact_roots(equations, options)?;
    let plain = with_relations(equations)?;
    let (unknowns, parameters) = unknowns_and_parameters(&plain);
    let locus = Locus::of(&plain, &unknowns).restricted_to(&[&unknowns[..], &parameters].concat());
    check_count(equations, &locus, options)?;
    let numbers = hidden_numbers(equations);
    let coordinates = unknowns.len() - numbers.minimal().len();

    let route = |way: Way| -> Route<Vec<Component>> {
        let locus = locus.clone();
        let numbers = numbers.clone();
        Arc::new(move |options| {
            let writer = Writer { locus: &locus, numbers: &numbers, coordinates, options: &options.silent() };
            Primes::for_a_job(locus.ring.modulus(), locus.randomness(options), |primes| {
                let found = way(&locus, primes, options)?;
                found.iter().map(|prime| writer.component(prime)).collect::<Result<_>>().map(Some)
            })
        })
    };
    let by_cells = route(|locus, primes, options| {
        Ok(minimal_primes(locus, primes, options)?.into_iter().map(Prime::whole).collect())
    });
    let routes =
        if options.splits() { vec![route(minimal_primes_by_pivots), by_cells] } else { vec![by_cells] };
    let mut components = race(&routes, options)?.expect("each route applies");
    for Component { equations: generators, solved, .. } in &mut components {
        for polynomial in generators.iter_mut().chain(&mut solved.equations).chain(&mut solved.denominators) {
            *polynomial = polynomial.moved_to(&equations.ring).primitive();
        }
    }
    components
        .sort_by_cached_key(|own| (Reverse(own.dimension), own.degree, own.equations.iter().join(", ")));
    Ok(Components {
        variables: names(&plain, &unknowns[..coordinates]),
        parameters: names(&plain, &parameters),
        components,
    })
}

/// Independent blocks have at least the product of their numbers of components.
fn check_count(equations: &Equations, locus: &Locus, options: &Options) -> Result<()> {
    let bezout = locus.polynomials.iter().map(|own| own.total_degree().max(1) as f64).product();
    if options.limits.check_estimated_roots(bezout).is_ok() {
        return Ok(());
    }
    let mut count = 1.0;
    for block in blocks(equations, options)?.unwrap_or_default() {
        let found =
            briefly(WORK_FOR_A_COUNT, &options.silent(), |options| solve_components(&block, options))?;
        count *= found.map_or(1, |own| own.components.len()) as f64;
    }
    options.limits.check_estimated_components(count)
}

type Way = fn(&Locus, &Rc<Primes>, &Options) -> Result<Vec<Prime>>;

struct Writer<'a> {
    /// Its symbols are the coordinates, the numbers and the parameters.
    locus: &'a Locus,
    numbers: &'a Numbers,
    coordinates: usize,
    options: &'a Options,
}

impl Writer<'_> {
    fn component(&self, prime: &Prime) -> Result<Component> {
        let Prime { ideal, .. } = prime;
        let fibre = ideal.fibre(&self.locus.parameters(), self.options)?;
        let top = fibre.leading.top_dimension(self.options)?.expect("a component is not empty");
        let degree = u64::try_from(top.degree).map_err(|_| Error::too_large("a degree is beyond 64 bits"))?;

        let mut equations = ideal.short_generators(self.options)?;
        let check = |options: &Options| {
            check_component(self.locus, &equations, top.dimension + fibre.free.len(), options)
        };
        briefly(WORK_FOR_A_CHECK + ideal.work, self.options, check)?;
        let relations = if self.numbers.is_empty() {
            self.relations(prime)?
        } else {
            equations = reduced_basis_over(self.numbers, &equations, self.options)?;
            self.without_substitution(&equations)
        };

        let simplified = |value: Fraction| self.numbers.normal_form(value, &self.options.limits);
        let unknowns = (0..self.coordinates).collect_vec();
        let solved =
            SolvedForm::new(relations, &unknowns, ideal.ring.variables(), &simplified, self.options)?;
        Ok(Component { dimension: top.dimension, degree: degree / self.numbers.degree(), equations, solved })
    }

    /// With as many unknowns solved for as is cheap.
    fn relations(&self, Prime { base, definitions, .. }: &Prime) -> Result<Vec<Relation>> {
        let mut relations = self.without_substitution(&base.short_generators(self.options)?);
        // One polynomial has no pivot, or it would have been taken.
        if relations.len() > 1 && relations.iter().any(|(_, solved_for)| solved_for.is_none()) {
            let fibre = base.fibre(&self.locus.parameters(), self.options)?;
            let allowance = WORK_FOR_FORMULAS + BASES_FOR_FORMULAS * base.work;
            let found = briefly(allowance, self.options, |options| parametrisation(base, &fibre, options))?;
            relations = found.flatten().unwrap_or(relations);
        }
        relations.extend(definitions.iter().map(|own| (own.equation(), Some(own.unknown))));
        Ok(relations)
    }

    /// Each is solved for an unknown that has a number as its coefficient and occurs nowhere else, if there is one.
    fn without_substitution(&self, equations: &[Polynomial]) -> Vec<Relation> {
        let relation = |polynomial: &Polynomial| {
            let degrees = polynomial.degrees();
            let is_defined = |&unknown: &usize| {
                degrees[unknown] == 1
                    && polynomial.coefficient_of(unknown, 1).is_constant()
                    && equations.iter().filter(|other| other.involves(&[unknown])).count() == 1
            };
            (polynomial.clone(), (0..self.coordinates).find(is_defined))
        };
        equations.iter().map(relation).collect()
    }
}

/// Relations that give all other unknowns as rational functions of some; `None` if no such unknowns are found.
fn parametrisation(prime: &Rc<ExactIdeal>, over: &Fibre, options: &Options) -> Result<Option<Vec<Relation>>> {
    let fibre = prime.short_fibre(over, options)?;
    if fibre.length() > 1 {
        return Ok(None);
    }
    let basis = prime.in_blocks(&fibre.dependent, Goal::OverTheOthers(&fibre.leading), options)?;
    let solved_for = basis.leading_monomials().into_iter().map(|own| single_variable(&own, &fibre.dependent));
    let relations = basis.polynomials(options)?.into_iter().zip(solved_for);
    Ok(Some(relations.sorted_by_key(|(_, unknown)| Reverse(*unknown)).collect()))
}
