//! Generic resultants and discriminants from their symmetries.
//!
//! A translation of the unknowns changes the coefficients, but neither the resultant nor the discriminant. So a
//! derivation in the coefficients kills both, and that is a [`recurrence`] for the coefficients of the powers of one
//! variable. It starts from the value where that variable is zero: a smaller problem of the same kind, which the caller
//! solves. Kimura, "Computing the longest polynomial in the world", does this for the discriminant in one unknown.
//! Here it is done for every [`Flow`] that the supports have.

mod compact;
mod flow;
mod packed;
mod recurrence;
mod size;
mod slice;
mod sliced;
mod streamed;
mod values;

use std::cmp::Reverse;
use std::sync::Arc;

use itertools::Itertools;

pub(crate) use flow::Flow;
pub(crate) use size::estimated_terms;
pub(crate) use sliced::Sliced;
pub use streamed::Streamed;
pub(crate) use streamed::{Form, WholeOrSliced};

use self::flow::Edge;
use self::packed::Packing;
use self::recurrence::{Derivation, Summand};
use self::sliced::BYTES_FOR_A_TERM;
use crate::algebra::{Integer, Polynomial, Ring};
use crate::error::{Limit, Result};
use crate::run::Options;

/// Factors of the coefficients are below this, which leaves the recurrence room in its words.
const LARGEST_FACTOR: u64 = 1 << 20;

/// An integer, or an integer times a variable.
#[derive(Clone, Copy)]
struct Coefficient {
    factor: i64,
    variable: Option<usize>,
}

/// The coefficients of all polynomials, in one list. No variable occurs twice.
#[derive(Clone)]
pub(crate) struct Generic {
    coefficients: Vec<Coefficient>,
    /// For each variable, a bound on the degree of the result in it.
    degrees: Vec<u64>,
}

/// The use of one flow, to get the result from its value where one coefficient is zero.
#[derive(Clone, Copy)]
pub(crate) struct RecurrenceStep<'a> {
    pub(crate) flow: &'a Flow,
    /// The index of that coefficient.
    pub(crate) cleared: usize,
    /// That of the coefficient by which the flow changes it. The recurrence divides by this one.
    pub(crate) divisor: usize,
}

/// The result where the cleared coefficient of a [`RecurrenceStep`] is zero: a product, over the integers.
pub(crate) struct Start {
    pub(crate) polynomial: WholeOrSliced,
    /// A single term, or 0.
    pub(crate) factor: Polynomial,
}

impl Start {
    pub(crate) fn without_a_factor(polynomial: WholeOrSliced, ring: &Arc<Ring>) -> Self {
        Self { polynomial, factor: Polynomial::constant(ring, 1) }
    }
}

impl Generic {
    /// Each coefficient comes with the degree of the result in its polynomial. `None` if they are not of this
    /// kind. Modulo a prime, only 0 and 1 are taken as factors, since the work is done over the integers.
    pub(crate) fn recognise<'a>(
        coefficients: impl IntoIterator<Item = (&'a Polynomial, u64)>,
    ) -> Option<Self> {
        let mut coefficients = coefficients.into_iter().peekable();
        let ring = coefficients.peek()?.0.ring().clone();
        let largest = if ring.modulus().is_some() { 1 } else { LARGEST_FACTOR };
        let mut found = Self { coefficients: Vec::new(), degrees: vec![0; ring.variable_count()] };
        for (coefficient, degree) in coefficients {
            let factor = coefficient
                .leading_coefficient()
                .to_i64()
                .filter(|factor| factor.unsigned_abs() <= largest)?;
            let exponents = coefficient.degrees();
            if coefficient.term_count() > 1 || exponents.iter().sum::<u64>() > 1 {
                return None;
            }
            let variable = exponents.iter().position(|&exponent| exponent == 1);
            if let Some(variable) = variable {
                if found.degrees[variable] > 0 || degree == 0 {
                    return None;
                }
                found.degrees[variable] = degree;
            }
            found.coefficients.push(Coefficient { factor, variable });
        }
        Packing::new(&found.degrees).map(|_| found)
    }

    pub(crate) fn is_zero(&self, index: usize) -> bool {
        self.coefficients[index].factor == 0
    }

    /// The variable in the coefficient with this index.
    pub(crate) fn variable(&self, index: usize) -> Option<usize> {
        self.coefficients[index].variable
    }

    /// The same with one more coefficient zero.
    pub(crate) fn without(&self, index: usize) -> Self {
        let mut smaller = self.clone();
        smaller.coefficients[index] = Coefficient { factor: 0, variable: None };
        smaller
    }

    /// The edges along which a flow changes something; none if it would change a number.
    fn moving_edges<'a>(&self, flow: &'a Flow) -> Vec<&'a Edge> {
        let moving = flow.edges.iter().filter(|edge| !self.is_zero(edge.from)).collect_vec();
        if moving.iter().all(|edge| self.variable(edge.to).is_some()) { moving } else { Vec::new() }
    }

    /// All steps that the flows allow.
    pub(crate) fn steps<'a>(&self, flows: &'a [Flow]) -> Vec<RecurrenceStep<'a>> {
        let of_flow = |flow: &'a Flow| {
            self.moving_edges(flow).into_iter().map(move |edge| RecurrenceStep {
                flow,
                cleared: edge.to,
                divisor: edge.from,
            })
        };
        flows.iter().flat_map(of_flow).collect()
    }

    /// Of the steps that are `allowed`, one that leaves the most flows for the smaller problem; and of those, one
    /// with the shortest recurrence.
    pub(crate) fn best_step<'a>(
        &self,
        flows: &'a [Flow],
        allowed: impl Fn(&RecurrenceStep<'_>) -> bool,
    ) -> Option<RecurrenceStep<'a>> {
        let rank = |step: &RecurrenceStep<'_>| {
            let smaller = self.without(step.cleared);
            let left = flows.iter().filter(|flow| !smaller.moving_edges(flow).is_empty()).count();
            (Reverse(left), self.moving_edges(step.flow).len(), self.variable(step.cleared))
        };
        self.steps(flows).into_iter().filter(|step| allowed(step)).min_by_key(rank)
    }

    /// Refuses a result of so many terms, before any of them is computed.
    pub(crate) fn check_size(terms: f64, options: &Options) -> Result<()> {
        options.limits.check(Limit::ResultSize, terms * BYTES_FOR_A_TERM)
    }

    /// The result in `ring`, from its value at the start of the step. `None` if its coefficients outgrow 128 bits, or
    /// if no polynomial that the flow leaves alone has this `start`.
    pub(crate) fn extend(
        &self,
        step: RecurrenceStep<'_>,
        start: Start,
        ring: &Arc<Ring>,
        options: &Options,
    ) -> Result<Option<WholeOrSliced>> {
        let packing = Packing::new(&self.degrees).expect("it was checked when they were recognised");
        let Some(derivation) = self.derivation(step) else { return Ok(None) };
        let check_size = |terms: usize| Self::check_size(terms as f64, options);
        let slices = recurrence::slices(&derivation, &packing, start, check_size, options)?;
        Ok(slices.map(|slices| WholeOrSliced::Sliced(Sliced::new(ring, packing, slices))))
    }

    /// In the variables, with its denominators cleared.
    fn derivation(&self, step: RecurrenceStep<'_>) -> Option<Derivation> {
        let edges = self.moving_edges(step.flow);
        let factor = |index: usize| Integer::from(self.coefficients[index].factor);
        let common = edges.iter().fold(factor(step.cleared), |common, edge| common.lcm(&factor(edge.to)));
        let summand = |edge: &Edge| {
            let weight = common.div_floor(&factor(edge.to)) * factor(edge.from) * Integer::from(edge.weight);
            Some(Summand {
                weight: weight.to_i64().filter(|weight| weight.unsigned_abs() <= LARGEST_FACTOR.pow(2))?,
                multiplier: self.variable(edge.from),
                differentiated: self.variable(edge.to)?,
            })
        };
        let (pivot, others): (Vec<&Edge>, Vec<&Edge>) =
            edges.into_iter().partition(|edge| edge.to == step.cleared);
        Some(Derivation {
            pivot: summand(pivot[0])?,
            others: others.into_iter().map(summand).collect::<Option<_>>()?,
        })
    }
}
