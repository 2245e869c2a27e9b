//! The way from the coefficients of a basis to the components of its roots, at any prime.

use std::ops::Range;

use super::components::Component;
use super::presentation::Presentation;
use super::separation::Separation;
use super::shape::Wiedemann;
use crate::error::Result;
use crate::field::Field;
use crate::run::Budget;

pub(super) enum RootFinder {
    Wiedemann(Box<Wiedemann>),
    Dense(Box<Presentation>),
    NoRoots,
}

impl RootFinder {
    /// About the multiply-adds at one prime.
    pub(super) fn work(&self) -> f64 {
        match self {
            Self::Wiedemann(wiedemann) => wiedemann.work(),
            Self::Dense(presentation) => presentation.work(),
            Self::NoRoots => 0.0,
        }
    }

    pub(super) fn bytes(&self) -> usize {
        match self {
            Self::Wiedemann(wiedemann) => wiedemann.bytes(),
            Self::Dense(presentation) => presentation.bytes(),
            Self::NoRoots => 0,
        }
    }

    /// `None` if the linear `form` does not separate the roots. For Wiedemann's method it is the last variable.
    pub(super) fn components<F: Field>(
        &self,
        field: &F,
        coefficients: Vec<F::Element>,
        form: &[i64],
        coordinates: &Range<usize>,
        random: &mut fastrand::Rng,
        budget: Budget<'_>,
    ) -> Result<Option<Vec<Component<F::Element>>>> {
        let isolated_part = match self {
            Self::Wiedemann(wiedemann) => return wiedemann.components(field, coefficients, random, budget),
            Self::Dense(presentation) => presentation.algebra(field, &coefficients, random, budget)?,
            Self::NoRoots => None,
        };
        let Some(algebra) = isolated_part else { return Ok(Some(Vec::new())) };
        Ok(match algebra.separate_by(form, coordinates.clone())? {
            Separation::Separates(components) => Some(components),
            Separation::Collides(_) => None,
        })
    }
}
