//! A subspace, with a basis in which the coordinates of a vector are some of its entries.

use super::echelon::Echelon;
use super::operator::{Operator, Space};
use crate::error::Result;
use crate::field::Field;

pub(crate) struct Subspace<E> {
    pub(crate) basis: Vec<Vec<E>>,
    /// For each vector of the basis, the column where it has a 1 and all others have a 0.
    columns: Vec<usize>,
}

impl<E: Clone + Default> Subspace<E> {
    pub(crate) fn orthogonal_to<F: Field<Element = E>>(rows: Echelon<'_, F>) -> Self {
        Self { columns: rows.free_columns(), basis: rows.kernel() }
    }

    pub(crate) fn spanned_by<F: Field<Element = E>>(field: &F, mut rows: Echelon<'_, F>) -> Self {
        rows.back_substitute();
        let basis = (0..rows.rank()).map(|index| field.scaled(rows.row(index), field.minus_one())).collect();
        Self { basis, columns: rows.pivots().to_vec() }
    }

    pub(crate) fn dimension(&self) -> usize {
        self.basis.len()
    }

    /// The vector must lie in the subspace.
    pub(crate) fn coordinates(&self, vector: &[E]) -> Vec<E> {
        self.columns.iter().map(|&column| vector[column].clone()).collect()
    }

    /// The operator on the subspace that has these images of its basis.
    pub(crate) fn operator(&self, images: &[Vec<E>]) -> Operator<E> {
        Operator::dense(self.dimension(), images.iter().flat_map(|image| self.coordinates(image)).collect())
    }

    /// An operator of the whole `space` that keeps the subspace, on that alone.
    pub(crate) fn restricted<F: Field<Element = E>>(
        &self,
        space: &Space<'_, F>,
        operator: &Operator<E>,
    ) -> Result<Operator<E>> {
        Ok(self.operator(&space.apply_to_all(operator, &self.basis)?))
    }

    pub(crate) fn random<F: Field<Element = E>>(
        &self,
        space: &Space<'_, F>,
        random: &mut fastrand::Rng,
    ) -> Vec<E> {
        let mut sum = F::zeros(space.dimension);
        for vector in &self.basis {
            space.field.add_multiple(&mut sum, &space.field.random(random), vector);
        }
        sum
    }
}
