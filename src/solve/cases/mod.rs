//! The solutions for all values of the parameters, in disjoint cases.
//!
//! On an irreducible set of values, a Gröbner basis in which the unknowns come first stays one wherever its leading
//! coefficients do not vanish: Kapur, Sun and Wang, "A new algorithm for computing comprehensive Gröbner systems". That
//! fixes the dimension, and one more condition fixes the [`count`] of roots. Where a condition fails, the set is smaller,
//! and each of its components is treated in the same way.

mod count;

use std::cmp::Reverse;
use std::rc::Rc;
use std::sync::Arc;

use itertools::Itertools;

use self::count::{Quotient, rank_and_minor};
use super::solved_form::{SolvedForm, add_factors, single_variable};
use super::{names, own_unknowns};
use crate::algebra::{Fraction, Numbers, Polynomial, Ring};
use crate::decompose::{ExactIdeal, Primes, minimal_primes};
use crate::error::{Error, Result};
use crate::groebner::derivation::Goal;
use crate::groebner::{LeadingIdeal, graded_order};
use crate::run::{Options, Stage};
use crate::split::Locus;
use crate::system::{Dimension, Equations};

/// Some values of the parameters, and the solutions for each of them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Case {
    /// Polynomials in the parameters that all vanish.
    pub zero: Vec<Polynomial>,
    /// Polynomials in the parameters of which none does.
    pub nonzero: Vec<Polynomial>,
    /// That of the solutions over the algebraic closure. It is never a mere bound.
    pub dimension: Dimension,
    /// The number of distinct roots, if it is finite.
    pub count: Option<u64>,
    /// The solutions, if there are any. On a curve or a surface, those still count out at which a denominator of the
    /// equations or a line `!=` vanishes.
    pub solved: Option<SolvedForm>,
}

/// The solutions of a system for all values of its parameters.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cases {
    /// The names of the coordinates.
    pub variables: Vec<String>,
    /// The names of the other symbols.
    pub parameters: Vec<String>,
    /// Each value over the algebraic closure lies in exactly one. The general case is the first.
    pub cases: Vec<Case>,
    pub(crate) has_a_modulus: bool,
}

/// The general answer of equations with parameters, and every exception.
///
/// An angle has its sine and its cosine as coordinates. Radicals are further ones, and take all their values.
///
/// ```
/// use rescomplex::{Options, solve_cases};
/// let found = solve_cases(&"eliminate: x\n a*x = a^2".parse()?, &Options::default())?;
/// let lines: Vec<String> = found.cases.iter().map(ToString::to_string).collect();
/// assert_eq!(lines, ["if a != 0: x = a", "if a = 0: x free  (dimension 1)"]);
/// # Ok::<(), rescomplex::Error>(())
/// ```
///
/// # Errors
/// If the job is over a limit or is cancelled.
pub fn solve_cases(equations: &Equations, options: &Options) -> Result<Cases> {
    let equations = &*super::for_exact_roots(equations, options)?;
    let mut unknowns = own_unknowns(equations);
    if unknowns.is_empty() {
        return Err(Error::invalid("there is no unknown to solve for"));
    }
    unknowns.extend(equations.radicals.iter().map(|radical| radical.variable));
    let mut locus = Locus::of(equations, &unknowns);
    locus.polynomials.extend(equations.radicals.iter().map(|radical| radical.relation().into_numerator()));

    // Numbers are parameters too, with their relations as conditions of all cases.
    let mut known =
        equations.numbers.relations(&locus.ring).into_iter().map(|(_, minimal)| minimal).collect_vec();
    for angle in &equations.angles {
        let relations = if unknowns.contains(&angle.sine) { &mut locus.polynomials } else { &mut known };
        relations.push(angle.relation(&equations.ring));
    }
    let parameters = locus.parameters();
    let locus = locus.restricted_to(&[&unknowns[..], &parameters].concat());
    let space = equations.ring.of_variables(&parameters);
    let known = known.iter().map(|own| own.moved_to(&space)).collect_vec();

    let stage = options.stage("finding the cases", 1);
    let mut cases = Primes::for_a_job(equations.modulus(), locus.randomness(options), |primes| {
        let options = &options.silent();
        let search = Search {
            locus: &locus,
            space: &space,
            numbers: &equations.numbers,
            primes,
            stage: &stage,
            options,
        };
        search.cover(known.clone(), Vec::new())
    })?;
    cases.sort_by_key(|case| case.zero.len());
    for solved in cases.iter_mut().filter_map(|case| case.solved.as_mut()) {
        for polynomial in solved.equations.iter_mut().chain(&mut solved.denominators) {
            *polynomial = polynomial.moved_to(&equations.ring);
        }
    }
    let parameters =
        equations.numbers.others(&space).into_iter().map(|own| space.variables()[own].clone()).collect();
    Ok(Cases {
        variables: names(equations, &unknowns),
        parameters,
        cases,
        has_a_modulus: equations.modulus().is_some(),
    })
}

struct Search<'a> {
    /// Its first symbols are the unknowns.
    locus: &'a Locus,
    /// The ring of the parameters.
    space: &'a Arc<Ring>,
    numbers: &'a Numbers,
    primes: &'a Rc<Primes>,
    stage: &'a Stage<'a>,
    options: &'a Options,
}

/// An irreducible set of values of the parameters.
struct Values {
    prime: Rc<ExactIdeal>,
    basis: Vec<Polynomial>,
}

/// The fibres of an ideal over such a set, wherever none of the `conditions` vanishes.
struct Fibres {
    /// In the parameters.
    conditions: Vec<Polynomial>,
    /// In ascending order. If there is no root, it is one polynomial in the parameters.
    basis: Vec<Polynomial>,
    leading: LeadingIdeal,
}

impl Search<'_> {
    /// Cases for the values at which all of `zero` vanish, and none of `nonzero`.
    fn cover(&self, mut zero: Vec<Polynomial>, nonzero: Vec<Polynomial>) -> Result<Vec<Case>> {
        self.stage.advance(0)?;
        let unknowns = (0..self.space.variable_count()).collect();
        let set = Locus {
            ring: self.space.clone(),
            polynomials: zero.clone(),
            excluded: nonzero.clone(),
            unknowns,
        };
        let primes = minimal_primes(&set, self.primes, self.options)?;
        let Some(prime) = primes.first() else { return Ok(Vec::new()) };
        let values = Values { prime: prime.clone(), basis: prime.reduced_basis(self.options)? };
        let mut cases = self.on(&values, nonzero.clone())?;

        // Outside that component, some polynomial of its basis is the first that does not vanish.
        if primes.len() > 1 {
            for polynomial in values.basis {
                let mut nonzero = nonzero.clone();
                add_factors(&mut nonzero, &polynomial, self.options)?;
                cases.extend(self.cover(zero.clone(), nonzero)?);
                zero.push(polynomial);
            }
        }
        Ok(cases)
    }

    /// The general case of an irreducible set, and its exceptions.
    fn on(&self, values: &Values, given: Vec<Polynomial>) -> Result<Vec<Case>> {
        let (mut general, conditions) = self.general_case(values)?;
        let mut nonzero = self.distinct_factors(values, &given)?;
        let mut exceptions = Vec::new();
        for condition in self.distinct_factors(values, &conditions)? {
            if !nonzero.contains(&condition) {
                exceptions.extend(self.cover(
                    [&values.basis[..], std::slice::from_ref(&condition)].concat(),
                    nonzero.clone(),
                )?);
                nonzero.push(condition);
            }
        }

        general.nonzero = self.without_needless(values, nonzero)?;
        for polynomial in &values.basis {
            let reduced = self.numbers.reduced(polynomial, &self.options.limits)?;
            if !reduced.is_zero() {
                general.zero.push(reduced.into_numerator());
            }
        }
        general.zero.sort_by_cached_key(|own| (own.total_degree(), own.to_string()));
        Ok([vec![general], exceptions].concat())
    }

    /// A case that is yet without its conditions, and the polynomials that must not vanish.
    fn general_case(&self, values: &Values) -> Result<(Case, Vec<Polynomial>)> {
        let Locus { ring, polynomials, excluded, .. } = self.locus;
        let generators = values
            .basis
            .iter()
            .map(|own| own.moved_to(ring))
            .chain(polynomials.iter().cloned())
            .collect_vec();
        let mut ideal = ExactIdeal::new(ring, &generators, self.primes, self.options)?;
        for polynomial in excluded {
            ideal = ideal.saturated(polynomial, self.options)?;
        }
        let Fibres { mut conditions, basis, leading } = self.fibres(&ideal, values)?;
        let dimension = leading.dimension(self.options)?;
        let mut case =
            Case { zero: Vec::new(), nonzero: Vec::new(), dimension, count: Some(0), solved: None };
        if dimension == Dimension::Empty {
            return Ok((case, conditions));
        }

        // The roots at which something excluded vanishes have a lower dimension, as long as theirs stays the same.
        for polynomial in excluded {
            let cut = ideal.with(std::slice::from_ref(polynomial), self.options)?;
            conditions.extend(self.fibres(&cut, values)?.conditions);
        }
        let unknowns = &self.locus.unknowns;
        let solved_for = leading.monomials.iter().map(|own| single_variable(own, unknowns));
        let mut relations = basis.iter().cloned().zip(solved_for).collect_vec();
        case.count = None;
        if !dimension.is_positive() {
            let mut quotient = Quotient::new(&basis, &leading, self.options)?;
            let is_zero = |entries: &[Polynomial]| self.vanish_on(values, entries);
            let (count, minor) = rank_and_minor(&quotient.counting_matrix()?, is_zero, self.options)?;
            case.count = Some(count);
            conditions.push(minor.moved_to(self.space));

            // One multiple root is the mean of all.
            if count == 1
                && leading.standard_count() > 1
                && let Some(root) = quotient.mean()?
            {
                let relation = |(&unknown, value): (&usize, Fraction)| {
                    let difference = Fraction::from(Polynomial::variable(ring, unknown)).sub(&value);
                    (difference.into_numerator(), Some(unknown))
                };
                relations = unknowns.iter().zip(root).map(relation).collect();
            }
        }

        let simplified = |value: Fraction| self.simplified(values, value);
        case.solved =
            Some(SolvedForm::new(relations, unknowns, ring.variables(), &simplified, self.options)?);
        Ok((case, conditions))
    }

    fn fibres(&self, ideal: &Rc<ExactIdeal>, values: &Values) -> Result<Fibres> {
        let unknowns = &self.locus.unknowns;
        let found = ideal.in_blocks(unknowns, Goal::InBlocks(unknowns.len()), self.options)?;
        let mut members = Vec::new();
        for (polynomial, monomial) in
            found.polynomials(self.options)?.into_iter().zip(found.leading_monomials())
        {
            let exponents = monomial.iter().map(|&exponent| u64::from(exponent)).collect_vec();
            let coefficient =
                polynomial.split(unknowns).remove(&exponents).expect("its leading term").moved_to(self.space);
            // Only those of the set itself have a leading coefficient that vanishes on it.
            if !values.prime.contains(&coefficient, self.options)? {
                members.push((graded_order(&exponents), coefficient, monomial, polynomial));
            }
        }
        members.sort_by_key(|(order, coefficient, ..)| {
            (order.clone(), coefficient.total_degree(), coefficient.term_count())
        });

        let leading = LeadingIdeal { variables: unknowns.len(), monomials: Vec::new() };
        let mut fibres = Fibres { conditions: Vec::new(), basis: Vec::new(), leading };
        for (_, coefficient, monomial, polynomial) in members {
            if !fibres.leading.contains(&monomial) {
                fibres.conditions.push(coefficient);
                fibres.basis.push(polynomial);
                fibres.leading.monomials.push(monomial);
            }
        }
        Ok(fibres)
    }

    fn vanish_on(&self, values: &Values, polynomials: &[Polynomial]) -> Result<Vec<bool>> {
        values.prime.contains_each(
            &polynomials.iter().map(|own| own.moved_to(self.space)).collect_vec(),
            self.options,
        )
    }

    /// A fraction with the same values on the set, and mostly a shorter one.
    fn simplified(&self, values: &Values, value: Fraction) -> Result<Fraction> {
        let ring = value.ring().clone();
        let [mut above, mut below] = [value.numerator().clone(), value.denominator().clone()];
        for divisor in values.basis.iter().sorted_by_key(|own| Reverse(own.total_degree())) {
            let divisor = divisor.moved_to(&ring).primitive();
            let (scale_above, rest_above) = above.remainder(&divisor);
            let (scale_below, rest_below) = below.remainder(&divisor);
            if rest_above.term_count() + rest_below.term_count() <= above.term_count() + below.term_count() {
                above = rest_above.scale(&scale_below);
                below = rest_below.scale(&scale_above);
            }
        }
        Fraction::checked(above, below, &self.options.limits)
    }

    /// Irreducible polynomials that vanish on the set where these do.
    fn distinct_factors(&self, values: &Values, polynomials: &[Polynomial]) -> Result<Vec<Polynomial>> {
        let mut irreducible = Vec::new();
        for polynomial in polynomials {
            add_factors(&mut irreducible, polynomial, self.options)?;
        }
        let mut factors = Vec::new();
        for polynomial in irreducible {
            add_factors(&mut factors, self.simplified(values, polynomial.into())?.numerator(), self.options)?;
        }
        Ok(factors)
    }

    /// Without those that vanish nowhere on the set, unless another does. The longest are tried first.
    fn without_needless(&self, values: &Values, mut nonzero: Vec<Polynomial>) -> Result<Vec<Polynomial>> {
        // Distinct irreducible polynomials are all needed in the whole space.
        if values.basis.is_empty() {
            return Ok(nonzero);
        }
        for index in (0..nonzero.len()).rev() {
            let polynomial = nonzero.remove(index);
            let mut vanishing = values.prime.with(std::slice::from_ref(&polynomial), self.options)?;
            for other in &nonzero {
                vanishing = vanishing.saturated(other, self.options)?;
            }
            if !vanishing.is_whole_ring() {
                nonzero.insert(index, polynomial);
            }
        }
        Ok(nonzero)
    }
}
