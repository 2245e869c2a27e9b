//! The algebra of the isolated roots of an ideal, with a multiplication matrix for each variable.

use std::ops::Range;
use std::sync::Arc;

use super::algebra::{Algebra, WORKING_MATRICES};
use super::components::Component;
use super::separation::components_of;
use super::torsion::Torsion;
use crate::error::Result;
use crate::field::Field;
use crate::groebner::{Descent, Groebner, NormalForms, Staircase};
use crate::linear::{Operator, Space};
use crate::run::{Budget, costs};

/// How that algebra follows from the coefficients of a basis, at any prime.
pub(super) enum Presentation {
    /// The roots are finitely many, so it is the whole quotient.
    Whole {
        products: NormalForms,
        descents: Vec<Descent>,
    },
    BesideCurves(Box<Torsion>),
}

/// What a basis tells of the isolated roots.
pub(super) enum Presented {
    Roots(Box<Presentation>),
    NoRoots,
    /// There are curves or surfaces, and the last variable is bounded on a branch of one.
    NeedsAnotherForm,
}

impl Presentation {
    /// The algebra will have so many first `variables`, of which the last one must be a root of a polynomial.
    pub(super) fn learn<F: Field>(
        field: &F,
        groebner: &mut Groebner<F::Element>,
        variables: usize,
        random: &mut fastrand::Rng,
        budget: Budget<'_>,
    ) -> Result<Presented> {
        if !groebner.has_roots() {
            return Ok(Presented::NoRoots);
        }
        let basis = &mut groebner.basis;
        if basis.unbounded_variables().is_empty() {
            let staircase = Staircase::whole(basis, budget)?;
            let all = 0..basis.monomials.variables();
            let products = NormalForms::of_products(basis, &staircase, all, &staircase.monomials, budget)?;
            let descents = staircase.descents(&mut basis.monomials);
            return Ok(Presented::Roots(Box::new(Self::Whole { products, descents })));
        }
        if basis.is_a_cone_or_a_cylinder() {
            return Ok(Presented::NoRoots);
        }
        let Some(finite) = basis.killed_by_the_last(budget)? else { return Ok(Presented::NeedsAnotherForm) };
        Ok(match Torsion::learn(field, groebner, finite, variables, random, budget)? {
            Some(torsion) => Presented::Roots(Box::new(Self::BesideCurves(Box::new(torsion)))),
            None => Presented::NoRoots,
        })
    }

    pub(super) fn bytes(&self) -> usize {
        match self {
            Self::Whole { products, .. } => products.bytes(),
            Self::BesideCurves(torsion) => torsion.bytes(),
        }
    }

    /// About the multiply-adds of finding the roots at one prime.
    pub(super) fn work(&self) -> f64 {
        let (products, dimension) = match self {
            Self::Whole { products, .. } => (products.images.len(), products.dimension),
            Self::BesideCurves(torsion) => torsion.sizes(),
        };
        (products + costs::ELIMINATIONS_FOR_ISOLATED_ROOTS * dimension) as f64 * (dimension as f64).powi(2)
    }

    /// The isolated roots, with the values of the variables in `coordinates`.
    pub(super) fn roots<F: Field>(
        &self,
        field: &F,
        coefficients: &[F::Element],
        coordinates: Range<usize>,
        random: &mut fastrand::Rng,
        budget: Budget<'_>,
    ) -> Result<Vec<Component<F::Element>>> {
        match self {
            Self::Whole { .. } => {
                components_of(self.algebra(field, coefficients, random, budget)?, coordinates, random)
            }
            Self::BesideCurves(torsion) => {
                torsion.isolated_roots(field, coefficients, coordinates, random, budget)
            }
        }
    }

    /// The product of the local algebras of the isolated roots; `None` if there are none.
    pub(super) fn algebra<'a, F: Field>(
        &self,
        field: &'a F,
        coefficients: &[F::Element],
        random: &mut fastrand::Rng,
        budget: Budget<'a>,
    ) -> Result<Option<Algebra<'a, F>>> {
        let (products, descents) = match self {
            Self::Whole { products, descents } => (products, descents.clone()),
            Self::BesideCurves(torsion) => return torsion.isolated_part(field, coefficients, random, budget),
        };
        budget.options.log_route("the roots by dense linear algebra");
        let dimension = products.dimension;
        let budget = budget.holding_table(WORKING_MATRICES * dimension, dimension, field.element_bytes())?;
        let rows = Arc::new(products.dense_rows(field, coefficients, budget)?);
        let budget = budget.holding_table(rows.len(), 1, field.element_bytes())?;
        let operator = |images: &[_]| Operator { images: images.to_vec(), rows: rows.clone() };
        let variables = products.images.chunks(dimension).map(operator).collect();
        Ok(Some(Algebra { space: Space { field, dimension, budget }, variables, descents }))
    }
}
