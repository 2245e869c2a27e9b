//! Taking out the unknowns that an equation defines, as long as the others stay short.
//!
//! An equation c·x = r with a number c changes neither the roots nor their multiplicities when r/c takes the place of x.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::Locus;
use crate::algebra::Polynomial;
use crate::error::{Error, Result};
use crate::run::{Options, costs};

/// A longer linear equation fills the others with its unknowns. The engines take dense systems faster, modulo primes.
const MOST_UNKNOWNS: usize = 5;

/// A sum of two terms goes into no higher power, which would make a sparse polynomial dense.
const HIGHEST_POWER: u64 = 8;

/// The unknown is the `value` over the `divisor`.
#[derive(Clone)]
pub(crate) struct Definition {
    pub(crate) unknown: usize,
    pub(crate) value: Polynomial,
    /// A number, but for general values of parameters.
    pub(crate) divisor: Polynomial,
}

impl Definition {
    /// `None` unless the unknown occurs only in one term c·x.
    pub(crate) fn new(equation: &Polynomial, unknown: usize) -> Option<Self> {
        Self::with_any_coefficient(equation, unknown).filter(|definition| definition.divisor.is_constant())
    }

    /// `None` unless the equation has degree 1 in the unknown.
    pub(crate) fn with_any_coefficient(equation: &Polynomial, unknown: usize) -> Option<Self> {
        let mut coefficients = equation.coefficients_in(unknown).into_iter();
        let (_, divisor) = coefficients.next().filter(|(power, _)| *power == 1)?;
        let value =
            coefficients.next().map_or_else(|| Polynomial::zero(equation.ring()), |(_, rest)| rest.neg());
        Some(Self { unknown, value, divisor })
    }

    pub(crate) fn equation(&self) -> Polynomial {
        Polynomial::variable(self.value.ring(), self.unknown).mul(&self.divisor).sub(&self.value)
    }

    /// The polynomial without the unknown, up to a number.
    pub(crate) fn put_into(&self, polynomial: &Polynomial, options: &Options) -> Result<Polynomial> {
        options.check_cancelled()?;
        let result = polynomial.substitute(self.unknown, &self.value, &self.divisor, &options.limits)?;
        options.spend(costs::SUBSTITUTED_TERM * (polynomial.term_count() + result.term_count()) as f64)?;
        Ok(result.primitive())
    }
}

/// A problem in fewer unknowns, and the way back.
pub(crate) struct Substituted {
    /// It lies in the same ring. Its excluded polynomials are the same in number and order.
    pub(crate) rest: Locus,
    /// Each uses only the unknowns of the rest, and those that are defined before it.
    pub(crate) definitions: Vec<Definition>,
}

/// The exponents of the unknowns, and a coefficient in the parameters.
type Term = (Vec<u64>, Polynomial);

/// Which definitions are taken.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// Of an unknown as a number.
    Constant,
    /// All that keep the other polynomials short.
    Short,
    /// By any linear equation, for general values of the parameters.
    Linear,
}

impl Locus {
    pub(crate) fn substituted(&self, options: &Options) -> Result<Substituted> {
        Substitution::new(self, Kind::Short, options).run()
    }

    /// For general values of the parameters. `None` if the linear equations are too few to leave one unknown at most.
    pub(crate) fn without_linear_equations(&self, options: &Options) -> Result<Option<Substituted>> {
        let locus = self.with_linear_differences(options)?;
        let substitution = Substitution::new(&locus, Kind::Linear, options);
        let linear =
            substitution.conditions[..self.polynomials.len()].iter().flatten().filter(|own| own.is_linear);
        if linear.count() + 1 < self.unknowns.len() {
            return Ok(None);
        }
        substitution.run().map(Some)
    }

    /// Of two equations whose terms of higher degree are proportional, as those of two spheres, one becomes linear.
    fn with_linear_differences(&self, options: &Options) -> Result<Self> {
        let mut locus = self.clone();
        let mut earlier: Vec<(&Polynomial, Vec<Term>)> = Vec::new();
        for (own, polynomial) in locus.polynomials.iter_mut().zip(&self.polynomials) {
            options.check_cancelled()?;
            let terms = polynomial.split(&self.unknowns).into_iter();
            let higher = terms.filter(|(exponents, _)| exponents.iter().sum::<u64>() > 1).collect_vec();
            let Some((_, first)) = higher.first() else { continue };
            let is_proportional = |others: &[Term]| {
                let pairs = || higher.iter().zip(others);
                others.len() == higher.len()
                    && pairs().all(|(a, b)| a.0 == b.0)
                    && pairs().all(|(a, b)| a.1.mul(&others[0].1) == b.1.mul(first))
            };
            match earlier.iter().find(|(_, others)| is_proportional(others)) {
                Some((other, others)) => *own = polynomial.mul(&others[0].1).sub(&other.mul(first)),
                None => earlier.push((polynomial, higher)),
            }
        }
        Ok(locus)
    }

    pub(crate) fn with_constants_substituted(&self, options: &Options) -> Result<Substituted> {
        Substitution::new(self, Kind::Constant, options).run()
    }
}

/// An equation or an excluded polynomial.
struct Condition {
    polynomial: Polynomial,
    /// Those that occur, each with its degree.
    unknowns: Vec<(usize, u64)>,
    /// In the unknowns.
    is_linear: bool,
}

impl Condition {
    fn new(polynomial: Polynomial, is_unknown: &[bool]) -> Self {
        let degrees = polynomial.degrees().into_iter().enumerate();
        let unknowns = degrees.filter(|&(symbol, degree)| degree > 0 && is_unknown[symbol]).collect_vec();
        let has_low_degree = |(_, exponents): (_, Vec<u64>)| {
            unknowns.iter().map(|&(unknown, _)| exponents[unknown]).sum::<u64>() <= 1
        };
        let is_linear = unknowns.iter().all(|&(_, degree)| degree == 1)
            && (unknowns.len() <= 1 || polynomial.terms().all(has_low_degree));
        Self { polynomial, unknowns, is_linear }
    }

    fn degree_in(&self, unknown: usize) -> u64 {
        self.unknowns.iter().find(|(own, _)| *own == unknown).map_or(0, |&(_, degree)| degree)
    }
}

struct Substitution<'a> {
    locus: &'a Locus,
    kind: Kind,
    is_unknown: Vec<bool>,
    /// The equations, and then the excluded polynomials. An equation that has been used is `None`.
    conditions: Vec<Option<Condition>>,
    /// For each symbol, the conditions in which it occurs.
    places: Vec<BTreeSet<usize>>,
    /// The equations that are yet to be looked at, each after the number of its unknowns.
    waiting: BTreeSet<(usize, usize)>,
    options: &'a Options,
}

impl<'a> Substitution<'a> {
    fn new(locus: &'a Locus, kind: Kind, options: &'a Options) -> Self {
        let is_unknown = locus.is_unknown();
        let places = vec![BTreeSet::new(); is_unknown.len()];
        let mut state = Self {
            locus,
            kind,
            is_unknown,
            conditions: Vec::new(),
            places,
            waiting: BTreeSet::new(),
            options,
        };
        for (index, polynomial) in locus.polynomials.iter().chain(&locus.excluded).enumerate() {
            state.conditions.push(None);
            state.insert(index, polynomial.clone());
        }
        state
    }

    fn run(mut self) -> Result<Substituted> {
        let mut definitions = Vec::new();
        while let Some((_, index)) = self.waiting.pop_first() {
            if let Some(definition) = self.definition_by(index)
                && self.apply(&definition, index)?
            {
                definitions.push(definition);
            }
        }
        definitions.reverse();

        let polynomial = |condition: Option<Condition>| Some(condition?.polynomial);
        let excluded = self.conditions.split_off(self.locus.polynomials.len());
        let rest = Locus {
            ring: self.locus.ring.clone(),
            polynomials: self.conditions.into_iter().filter_map(polynomial).collect(),
            excluded: excluded.into_iter().filter_map(polynomial).collect(),
            unknowns: self
                .locus
                .unknowns
                .iter()
                .copied()
                .filter(|&unknown| self.is_unknown[unknown])
                .collect(),
        };
        Ok(Substituted { rest, definitions })
    }

    fn insert(&mut self, index: usize, polynomial: Polynomial) {
        let condition = Condition::new(polynomial, &self.is_unknown);
        for &(unknown, _) in &condition.unknowns {
            self.places[unknown].insert(index);
        }
        self.conditions[index] = Some(condition);
        self.look_again_at(index);
    }

    fn remove(&mut self, index: usize) {
        for (unknown, _) in self.conditions[index].take().into_iter().flat_map(|condition| condition.unknowns)
        {
            self.places[unknown].remove(&index);
            if let Ok(&last) = self.places[unknown].iter().exactly_one() {
                self.look_again_at(last);
            }
        }
    }

    fn look_again_at(&mut self, index: usize) {
        if let Some(equation) =
            self.conditions[index].as_ref().filter(|_| index < self.locus.polynomials.len())
        {
            self.waiting.insert((equation.unknowns.len(), index));
        }
    }

    /// Of the unknown that occurs in the fewest other places.
    fn definition_by(&self, index: usize) -> Option<Definition> {
        let equation = self.conditions[index].as_ref()?;
        let linear =
            equation.unknowns.iter().filter(|&&(_, degree)| degree == 1).map(|&(unknown, _)| unknown);
        let suitable = linear.filter(|&unknown| self.suits(equation, index, unknown));
        // Of equals the last, so that the first unknowns are left.
        let mut ascending = suitable.rev().sorted_by_key(|&unknown| self.places[unknown].len());
        let polynomial = &equation.polynomial;
        match self.kind {
            Kind::Constant => {
                Definition::new(polynomial, ascending.next()?).filter(|own| own.value.is_constant())
            }
            Kind::Short => ascending.find_map(|unknown| Definition::new(polynomial, unknown)),
            Kind::Linear => Definition::with_any_coefficient(polynomial, ascending.next()?),
        }
    }

    fn suits(&self, equation: &Condition, index: usize, unknown: usize) -> bool {
        let length = equation.unknowns.len();
        match self.kind {
            Kind::Constant => return length == 1,
            Kind::Linear => return equation.is_linear,
            Kind::Short => {}
        }
        let is_a_renaming = length <= 2 && equation.polynomial.term_count() <= 2;
        let stays_short = |other: &Condition| match length {
            1 => true,
            2 => is_a_renaming || other.degree_in(unknown) <= HIGHEST_POWER,
            _ => length <= MOST_UNKNOWNS && other.is_linear,
        };
        let others = self.places[unknown].iter().filter(|&&place| place != index);
        others
            .filter_map(|&place| self.conditions[place].as_ref())
            .all(|other| equation.is_linear && stays_short(other))
    }

    /// A factor in the parameters does not vanish at general values, and would double in length with each step.
    fn without_content(&self, polynomial: Polynomial) -> Result<Polynomial> {
        if self.kind != Kind::Linear || polynomial.is_zero() {
            return Ok(polynomial);
        }
        let unknowns =
            polynomial.occurring().into_iter().filter(|&symbol| self.is_unknown[symbol]).collect_vec();
        let coefficients = polynomial.split(&unknowns).into_values().collect_vec();
        Ok(polynomial.divide(&Polynomial::checked_content(
            polynomial.ring(),
            &coefficients,
            &self.options.limits,
        )?))
    }

    /// Says whether it did, which it does not if a result would be over a limit.
    fn apply(&mut self, definition: &Definition, index: usize) -> Result<bool> {
        let mut results = Vec::new();
        for &place in self.places[definition.unknown].iter().filter(|&&place| place != index) {
            let Some(other) = &self.conditions[place] else { continue };
            match definition.put_into(&other.polynomial, self.options) {
                Err(Error::TooLarge { .. }) => return Ok(false),
                result => results.push((place, self.without_content(result?)?)),
            }
        }
        self.remove(index);
        for (place, result) in results {
            self.remove(place);
            self.insert(place, result);
        }
        self.is_unknown[definition.unknown] = false;
        Ok(true)
    }
}
