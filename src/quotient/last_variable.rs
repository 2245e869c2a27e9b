//! The polynomial whose roots are the values of the last variable t at the roots of an ideal.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::shape::Wiedemann;
use crate::error::Result;
use crate::field::Field;
use crate::groebner::{Basis, Groebner, Monomial, Monomials, NormalForms, Preprocessing, Staircase};
use crate::linear::{Operator, Space, wiedemann};
use crate::run::Budget;

/// The random choices of Wiedemann's method are repeated until they have been drawn from so many bits.
const WIEDEMANN_BITS: f64 = 16.0;

/// How often a value must be a root of the polynomial.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Multiplicities {
    /// As often as it occurs: the characteristic polynomial. The roots must be finitely many.
    Exact,
    /// At least once. The values must be finitely many.
    Any,
}

/// The way from the coefficients of a basis to the polynomial, at any prime.
pub(super) enum LastVariable {
    Wiedemann(Box<Wiedemann>),
    /// The first dependency among the powers of t, which comes after `degree` of them.
    Krylov {
        multiples: NormalForms,
        multiplicities: Multiplicities,
        degree: usize,
    },
}

impl LastVariable {
    /// The way, and the polynomial. The ideal must have a root.
    pub(super) fn learn<F: Field>(
        field: &F,
        groebner: &mut Groebner<F::Element>,
        multiplicities: Multiplicities,
        random: &mut fastrand::Rng,
        budget: Budget<'_>,
    ) -> Result<(Self, Vec<F::Element>)> {
        if !groebner.unbounded_variables().is_empty() {
            return Self::learn_beside_curves(field, groebner, budget);
        }
        let staircase = Staircase::whole(&mut groebner.basis, budget)?;
        let wiedemann = Wiedemann::new(&mut groebner.basis, &staircase, 0..0, budget)?;
        let budget = budget.holding(groebner.basis.bytes() + wiedemann.bytes())?;
        for _ in 0..wiedemann_attempts(field, staircase.len(), budget) {
            let coefficients = groebner.coefficients.clone();
            if let Some(polynomial) =
                wiedemann.characteristic_polynomial(field, coefficients, random, budget)?
            {
                return Ok((Self::Wiedemann(Box::new(wiedemann)), polynomial));
            }
        }
        let multiples = wiedemann.multiples;
        let polynomial = krylov(field, &multiples, multiplicities, &groebner.coefficients, budget)?;
        Ok((Self::Krylov { multiples, multiplicities, degree: polynomial.len() - 1 }, polynomial))
    }

    /// The quotient has infinite dimension, but the powers of t span only a part of it. So the standard
    /// monomials that k multiplications can reach are taken for growing k, until a dependency comes within k.
    fn learn_beside_curves<F: Field>(
        field: &F,
        groebner: &mut Groebner<F::Element>,
        budget: Budget<'_>,
    ) -> Result<(Self, Vec<F::Element>)> {
        let basis = &mut groebner.basis;
        let last = basis.monomials.variables() - 1;
        let mut reached = vec![Monomials::ONE];
        let mut known = FxHashSet::from_iter([Monomials::ONE]);
        let mut multiplied = 0;
        let mut steps = 0usize;
        loop {
            let next = reached_from(basis, &reached[multiplied..], budget)?;
            multiplied = reached.len();
            reached.extend(next.into_iter().filter(|&monomial| known.insert(monomial)));
            budget.options.limits.check_quotient(reached.len())?;
            steps += 1;

            let is_closed = reached.len() == multiplied;
            if is_closed || steps.is_power_of_two() {
                let staircase = Staircase::of(reached.clone());
                let factors = &reached[..multiplied];
                let multiples = NormalForms::of_products(basis, &staircase, last..last + 1, factors, budget)?;
                let multiplicities = Multiplicities::Any;
                let polynomial = krylov(field, &multiples, multiplicities, &groebner.coefficients, budget)?;
                let degree = polynomial.len() - 1;
                if is_closed || degree <= steps {
                    return Ok((Self::Krylov { multiples, multiplicities, degree }, polynomial));
                }
            }
        }
    }

    /// About the multiply-adds at one prime.
    pub(super) fn work(&self) -> f64 {
        match self {
            Self::Wiedemann(wiedemann) => wiedemann.work(),
            Self::Krylov { multiples, degree, .. } => {
                let vectors = *degree as f64 * (multiples.dense_count() + degree) as f64;
                multiples.work() + vectors * multiples.dimension as f64
            }
        }
    }

    /// `None` if the random choices fail.
    pub(super) fn polynomial<F: Field>(
        &self,
        field: &F,
        coefficients: Vec<F::Element>,
        random: &mut fastrand::Rng,
        budget: Budget<'_>,
    ) -> Result<Option<Vec<F::Element>>> {
        match self {
            Self::Wiedemann(wiedemann) => {
                wiedemann.characteristic_polynomial(field, coefficients, random, budget)
            }
            Self::Krylov { multiples, multiplicities, .. } => {
                krylov(field, multiples, *multiplicities, &coefficients, budget).map(Some)
            }
        }
    }
}

fn wiedemann_attempts(field: &impl Field, dimension: usize, budget: Budget<'_>) -> usize {
    if dimension < budget.options.thresholds.dimension_for_wiedemann {
        0
    } else {
        (WIEDEMANN_BITS / field.bits()).ceil() as usize
    }
}

/// That of a whole multiplication matrix.
pub(super) fn characteristic_polynomial<F: Field>(
    field: &F,
    t: &Operator<F::Element>,
    random: &mut fastrand::Rng,
    budget: Budget<'_>,
) -> Result<Vec<F::Element>> {
    let dimension = t.images.len();
    let budget = budget.holding_table(t.rows.len(), 1, field.element_bytes())?;
    for _ in 0..wiedemann_attempts(field, dimension, budget) {
        if let Some(polynomial) = wiedemann::of_operator(field, t, random, budget)? {
            return Ok(polynomial);
        }
    }
    Space { field, dimension, budget }.characteristic_polynomial(t)
}

/// The standard monomials that can occur in the normal forms of t times these.
fn reached_from(basis: &mut Basis, monomials: &[Monomial], budget: Budget<'_>) -> Result<Vec<Monomial>> {
    let t = basis.monomials.variable(basis.monomials.variables() - 1);
    let products: Vec<Monomial> =
        monomials.iter().map(|&monomial| basis.monomials.product(monomial, t)).collect();
    let (mut standard, others): (Vec<_>, Vec<_>) =
        products.into_iter().partition(|&product| basis.is_standard(product));
    let mut preprocessing = Preprocessing::new(basis, budget);
    for product in others {
        preprocessing.add_normal_form(product)?;
    }
    standard.extend(preprocessing.finish()?.1);
    Ok(standard)
}

fn krylov<F: Field>(
    field: &F,
    multiples: &NormalForms,
    multiplicities: Multiplicities,
    coefficients: &[F::Element],
    budget: Budget<'_>,
) -> Result<Vec<F::Element>> {
    let rows = multiples.dense_rows(field, coefficients, budget)?;
    let budget = budget.holding_table(rows.len(), 1, field.element_bytes())?;
    let t = Operator { images: multiples.images.clone(), rows: Arc::new(rows) };
    let space = Space { field, dimension: multiples.dimension, budget };
    match multiplicities {
        Multiplicities::Exact => space.characteristic_polynomial(&t),
        Multiplicities::Any => space.minimal_polynomial(&t, space.one()),
    }
}
