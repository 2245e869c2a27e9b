//! What can be asked of an ideal at each value of its parameters, and how an answer is found again.

use std::ops::Range;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::generic::GenericIdeal;
use crate::error::Result;
use crate::field::{Field, Univariate};
use crate::groebner::{F4Trace, Groebner, Tracing};
use crate::quotient::border::Border;
use crate::quotient::components::{flattened, outline};
use crate::quotient::finite::Attempt;
use crate::quotient::last_variable::{LastVariable, Multiplicities, characteristic_polynomial};
use crate::quotient::poisson::{Form, FromTheStart, Poisson};
use crate::quotient::presentation::{Presentation, Presented};
use crate::quotient::root_finder::RootFinder;
use crate::run::Budget;
use crate::system::Dimension;

/// The answer to each is a list of rational functions of the parameters.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Question {
    /// The monic polynomial of the values that the last variable takes, which must be finitely many. It is
    /// square-free, but for powers of the characteristic.
    Eliminant,
    /// The characteristic polynomial of the last variable. There is none if the roots are infinitely many.
    Characteristic,
    /// The resultant of the generators, as forms of these degrees.
    Resultant { degrees: Vec<u32> },
    /// The isolated roots, [flattened]. There is no answer unless the last variable separates them.
    Roots { coordinates: Range<usize> },
}

/// The way from the coefficients of the generators to an answer.
pub(super) enum AnswerTrace {
    /// There are no roots, so the polynomial is 1.
    One,
    Eliminant(F4Trace, LastVariable),
    Characteristic(F4Trace, LastVariable),
    Poisson(Poisson),
    Roots(F4Trace, Box<FromBasisToRoots>),
}

pub(super) struct FromBasisToRoots {
    root_finder: RootFinder,
    /// The last variable, as a linear form.
    form: Vec<i64>,
    coordinates: Range<usize>,
    pub(super) outline: Vec<(u64, usize)>,
    pub(super) dimension: Dimension,
}

impl Question {
    /// Whether an answer at a special point is still the value of the rational functions, if it has their number.
    pub(super) fn holds_at_special_points(&self) -> bool {
        matches!(self, Self::Characteristic | Self::Resultant { .. })
    }

    /// The answer by the border, which is the fastest way for dense equations but leaves no method. `None` if it
    /// does not apply.
    pub(super) fn by_border<F: Field>(
        &self,
        field: &F,
        generic: &GenericIdeal,
        coefficients: &[F::Element],
        random: &mut fastrand::Rng,
        budget: Budget<'_>,
    ) -> Result<Option<Vec<F::Element>>> {
        match self {
            Self::Characteristic => {
                let Some(border) = Border::new(field, &generic.filled(coefficients), budget)? else {
                    return Ok(None);
                };
                characteristic_polynomial(field, &border.into_last_operator(), random, budget).map(Some)
            }
            Self::Resultant { degrees } => {
                let Some(forms) = Form::all_of(&generic.ideal, degrees) else { return Ok(None) };
                let from_the_start = FromTheStart { field, coefficients, tracing: Tracing::Off, budget };
                Ok(from_the_start.by_border(&forms)?.map(|value| vec![value]))
            }
            Self::Eliminant | Self::Roots { .. } => Ok(None),
        }
    }

    /// The method and the answer, from the start; `None` if there is no answer.
    pub(super) fn learn<F: Field>(
        &self,
        field: &F,
        generic: &GenericIdeal,
        coefficients: &[F::Element],
        tracing: Tracing,
        random: &mut fastrand::Rng,
        budget: Budget<'_>,
    ) -> Result<Option<(AnswerTrace, Vec<F::Element>)>> {
        if let Self::Resultant { degrees } = self {
            let Some(forms) = Form::all_of(&generic.ideal, degrees) else { return Ok(None) };
            let found = FromTheStart { field, coefficients, tracing, budget }.resultant(&forms)?;
            return Ok(found.map(|(poisson, value)| (AnswerTrace::Poisson(poisson), vec![value])));
        }
        let (mut groebner, trace) = Groebner::learn(field, &generic.filled(coefficients), tracing, budget)?;
        let budget = budget.holding(trace.bytes() + groebner.coefficients.len() * field.element_bytes())?;
        match self {
            Self::Roots { coordinates } => {
                let found = FromBasisToRoots::learn(field, groebner, coordinates.clone(), random, budget)?;
                Ok(found.map(|(method, answer)| (AnswerTrace::Roots(trace, Box::new(method)), answer)))
            }
            _ if !groebner.has_roots() => Ok(Some((AnswerTrace::One, vec![field.one().clone()]))),
            Self::Eliminant => {
                let (last, polynomial) =
                    LastVariable::learn(field, &mut groebner, Multiplicities::Any, random, budget)?;
                let radical = Univariate::new(field, budget).rational_radical(&polynomial)?;
                Ok(Some((AnswerTrace::Eliminant(trace, last), radical)))
            }
            _ if !groebner.unbounded_variables().is_empty() => Ok(None),
            _ => {
                let (last, polynomial) =
                    LastVariable::learn(field, &mut groebner, Multiplicities::Exact, random, budget)?;
                Ok(Some((AnswerTrace::Characteristic(trace, last), polynomial)))
            }
        }
    }
}

impl FromBasisToRoots {
    fn learn<F: Field>(
        field: &F,
        mut groebner: Groebner<F::Element>,
        coordinates: Range<usize>,
        random: &mut fastrand::Rng,
        budget: Budget<'_>,
    ) -> Result<Option<(Self, Vec<F::Element>)>> {
        let dimension = groebner.basis.dimension(budget.options)?;
        let variables = groebner.basis.monomials.variables();
        let form = (1..=variables).map(|count| i64::from(count == variables)).collect_vec();
        let (root_finder, components) =
            match groebner.by_wiedemann(field, coordinates.clone(), random, budget)? {
                Attempt::Solved(wiedemann, components) => {
                    (RootFinder::Wiedemann(wiedemann), Some(components))
                }
                _ => {
                    let root_finder =
                        match Presentation::learn(field, &mut groebner, variables, random, budget)? {
                            Presented::Roots(presentation) => RootFinder::Dense(presentation),
                            Presented::NoRoots => RootFinder::NoRoots,
                            Presented::NeedsAnotherForm => return Ok(None),
                        };
                    let components = root_finder.components(
                        field,
                        groebner.coefficients,
                        &form,
                        &coordinates,
                        random,
                        budget,
                    )?;
                    (root_finder, components)
                }
            };
        let Some(components) = components else { return Ok(None) };
        let method = Self { root_finder, form, coordinates, outline: outline(&components), dimension };
        Ok(Some((method, flattened(&components))))
    }
}

impl AnswerTrace {
    /// About the multiply-adds of one answer.
    pub(super) fn work(&self) -> f64 {
        match self {
            Self::One => 0.0,
            Self::Eliminant(trace, last) | Self::Characteristic(trace, last) => trace.work() + last.work(),
            Self::Poisson(poisson) => poisson.work(),
            Self::Roots(trace, method) => trace.work() + method.root_finder.work(),
        }
    }

    /// `None` if these coefficients cannot follow the method.
    pub(super) fn answer<F: Field>(
        &self,
        field: &F,
        coefficients: Vec<F::Element>,
        random: &mut fastrand::Rng,
        budget: Budget<'_>,
    ) -> Result<Option<Vec<F::Element>>> {
        match self {
            Self::One => Ok(Some(vec![field.one().clone()])),
            Self::Poisson(poisson) => {
                Ok(poisson.resultant(field, &coefficients, budget)?.map(|value| vec![value]))
            }
            Self::Characteristic(trace, last) | Self::Eliminant(trace, last) => {
                let Some(basis) = trace.replay(field, coefficients, budget)? else { return Ok(None) };
                match last.polynomial(field, basis, random, budget)? {
                    Some(polynomial) if matches!(self, Self::Eliminant(..)) => {
                        Univariate::new(field, budget).rational_radical(&polynomial).map(Some)
                    }
                    polynomial => Ok(polynomial),
                }
            }
            Self::Roots(trace, method) => {
                let Some(basis) = trace.replay(field, coefficients, budget)? else { return Ok(None) };
                let FromBasisToRoots { root_finder, form, coordinates, .. } = &**method;
                let found = root_finder.components(field, basis, form, coordinates, random, budget)?;
                Ok(found.filter(|found| outline(found) == method.outline).map(|found| flattened(&found)))
            }
        }
    }
}
