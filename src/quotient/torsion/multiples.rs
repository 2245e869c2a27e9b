//! The multiplication of T by ℓ, and from it the parts in T of the elements of H.

use std::sync::Arc;

use itertools::Itertools;

use crate::error::Result;
use crate::field::Field;
use crate::groebner::NormalForms;
use crate::linear::{Echelon, Operator, RowPlace, Space, Subspace};
use crate::quotient::algebra::WORKING_MATRICES;
use crate::run::Budget;

/// A monomial of the free module, as a monomial without ℓ times a power of ℓ.
pub(super) struct FreeMonomial {
    /// The number of the monomial without ℓ.
    pub(super) stem: usize,
    pub(super) power: usize,
}

/// The multiplication of T by ℓ. Its columns are T, and then the free monomials that occur.
pub(super) struct Multiples {
    pub(super) normal_forms: NormalForms,
    pub(super) free: Vec<FreeMonomial>,
}

/// The same at one prime.
pub(super) struct Parts<'a, F: Field> {
    pub(super) space: Space<'a, F>,
    pub(super) inside: Operator<F::Element>,
    /// The rows of all C_j together that are not zero, each with its index in T.
    pub(super) outside: Vec<(usize, Vec<F::Element>)>,
}

impl Multiples {
    pub(super) fn at<'a, F: Field>(
        &self,
        field: &'a F,
        coefficients: &[F::Element],
        budget: Budget<'a>,
    ) -> Result<Parts<'a, F>> {
        let NormalForms { images, dimension: width, .. } = &self.normal_forms;
        let dimension = images.len();
        let budget = budget.holding_table(self.normal_forms.dense_count(), *width, field.element_bytes())?;
        let budget = budget.holding_table(WORKING_MATRICES * dimension, dimension, field.element_bytes())?;
        let mut indices = images.iter().positions(|image| matches!(image, RowPlace::Dense(_)));
        let mut rows = Vec::new();
        let mut outside = Vec::new();
        self.normal_forms.for_each_dense(field, coefficients, budget, |mut row| {
            outside.extend(indices.next().map(|index| (index, row.split_off(dimension))));
            rows.extend(row);
        })?;
        let inside = Operator { images: images.clone(), rows: Arc::new(rows) };
        Ok(Parts { space: Space { field, dimension, budget }, inside, outside })
    }

    pub(super) fn highest_power(&self) -> usize {
        self.free.iter().map(|monomial| monomial.power).max().unwrap_or(0)
    }

    /// The parts in T of the elements of H.
    pub(super) fn kernel<F: Field>(
        &self,
        parts: &Parts<'_, F>,
        random: &mut fastrand::Rng,
    ) -> Result<Subspace<F::Element>> {
        let Parts { space, inside, .. } = parts;
        let mut conditions = Echelon::new(space.field, space.dimension);
        let mut without_gain = 0;
        while without_gain < space.field.trials_for_certainty() && !conditions.is_full() {
            without_gain += 1;
            let mut condition = self.random_condition(parts, random);
            while conditions.insert(condition.clone()).is_independent() {
                space.budget.check_cancelled()?;
                space
                    .budget
                    .spend(space.field, (conditions.rank() * space.dimension + inside.rows.len()) as f64)?;
                without_gain = 0;
                condition = space.apply_transposed(inside, &condition);
            }
        }
        Ok(Subspace::orthogonal_to(conditions))
    }

    /// A random combination of the entries of Σ v·M^j·C_j, as a linear form in v.
    fn random_condition<F: Field>(
        &self,
        parts: &Parts<'_, F>,
        random: &mut fastrand::Rng,
    ) -> Vec<F::Element> {
        let Parts { space, inside, outside } = parts;
        let weights = space.field.random_point(self.free.len(), random);
        let mut condition = F::zeros(space.dimension);
        for power in (0..=self.highest_power()).rev() {
            condition = space.apply_transposed(inside, &condition);
            let weight = |own: &FreeMonomial| {
                if own.power == power { weights[own.stem].clone() } else { Default::default() }
            };
            let weights = self.free.iter().map(weight).collect_vec();
            for (index, row) in outside {
                condition[*index] = space.field.dot(&condition[*index], row, &weights);
            }
        }
        condition
    }
}
