//! Linear operators on a space of finite dimension, and the polynomials that annihilate them.

use std::sync::Arc;

use itertools::Itertools;

use super::echelon::{Echelon, Insertion};
use super::products::{add_combinations, gather};
use crate::error::Result;
use crate::field::{Field, Term, Univariate};
use crate::run::Budget;

/// Where a vector is found. Most rows of a multiplication matrix are unit vectors, and take no room.
#[derive(Clone, Copy)]
pub(crate) enum RowPlace {
    /// It is the basis vector with this index.
    Unit(usize),
    /// It is the dense row with this index.
    Dense(usize),
}

pub(crate) fn unit<F: Field>(field: &F, dimension: usize, index: usize) -> Vec<F::Element> {
    let mut vector = F::zeros(dimension);
    vector[index] = field.one().clone();
    vector
}

/// The multiplication by one element.
#[derive(Clone)]
pub(crate) struct Operator<E> {
    /// Of each basis vector. No two are the same unit vector, and missing ones are zero.
    pub(crate) images: Vec<RowPlace>,
    /// The dense rows, which operators may share.
    pub(crate) rows: Arc<Vec<E>>,
}

impl<E> Operator<E> {
    /// From a dense row for each of so many basis vectors.
    pub(crate) fn dense(dimension: usize, rows: Vec<E>) -> Self {
        Self { images: (0..dimension).map(RowPlace::Dense).collect(), rows: Arc::new(rows) }
    }
}

/// A part of a quotient, whose first basis vector is 1.
pub(crate) struct Space<'a, F> {
    pub(crate) field: &'a F,
    pub(crate) dimension: usize,
    pub(crate) budget: Budget<'a>,
}

impl<'a, E: Clone + Default, F: Field<Element = E>> Space<'a, F> {
    pub(crate) fn one(&self) -> Vec<E> {
        unit(self.field, self.dimension, 0)
    }

    pub(crate) fn apply(&self, operator: &Operator<E>, vector: &[E]) -> Vec<E> {
        let mut product = F::zeros(self.dimension);
        let mut terms = Vec::new();
        for (index, image) in
            operator.images.iter().enumerate().filter(|(index, _)| !F::is_zero(&vector[*index]))
        {
            match *image {
                RowPlace::Unit(target) => product[target] = vector[index].clone(),
                RowPlace::Dense(row) => terms.push(Term { weight: index, start: row * self.dimension }),
            }
        }
        gather(self.field, &mut product, &terms, vector, &operator.rows);
        product
    }

    /// The same for many vectors, which is faster. Unit vectors beyond the space are left out.
    pub(crate) fn apply_to_all(&self, operator: &Operator<E>, vectors: &[Vec<E>]) -> Result<Vec<Vec<E>>> {
        let mut products = vec![F::zeros(self.dimension); vectors.len()];
        let mut weights = vec![Vec::new(); vectors.len()];
        let mut starts = Vec::new();
        for (index, image) in operator.images.iter().enumerate() {
            match *image {
                RowPlace::Unit(target) if target >= self.dimension => {}
                RowPlace::Unit(target) => {
                    for (product, vector) in products.iter_mut().zip(vectors) {
                        product[target] = vector[index].clone();
                    }
                }
                RowPlace::Dense(row) => {
                    starts.push(row * self.dimension);
                    for (weights, vector) in weights.iter_mut().zip(vectors) {
                        weights.push(vector[index].clone());
                    }
                }
            }
        }
        let used = weights.iter().flatten().filter(|weight| !F::is_zero(weight)).count();
        self.budget.check_cancelled()?;
        self.budget.spend(self.field, used as f64 * self.dimension as f64)?;
        add_combinations(self.field, &mut products, &weights, &operator.rows, &starts);
        Ok(products)
    }

    /// The linear form that applies the operator first, and then this `form`.
    pub(crate) fn apply_transposed(&self, operator: &Operator<E>, form: &[E]) -> Vec<E> {
        let value = |image: &RowPlace| match *image {
            RowPlace::Unit(target) => form[target].clone(),
            RowPlace::Dense(row) => {
                self.field.dot(&E::default(), form, &operator.rows[row * self.dimension..])
            }
        };
        let mut composed = operator.images.iter().map(value).collect_vec();
        composed.resize(self.dimension, E::default());
        composed
    }

    /// The polynomial in the operator, applied to the vector.
    pub(crate) fn evaluate(&self, polynomial: &[E], operator: &Operator<E>, vector: &[E]) -> Result<Vec<E>> {
        let mut value = F::zeros(self.dimension);
        for coefficient in polynomial.iter().rev() {
            self.budget.check_cancelled()?;
            value = self.apply(operator, &value);
            self.field.add_multiple(&mut value, coefficient, vector);
        }
        Ok(value)
    }

    /// An empty span, with a recording column for each vector that can go into it.
    pub(crate) fn recording_span(&self) -> Echelon<'a, F> {
        Echelon::recording(self.field, self.dimension, self.dimension + 1)
    }

    /// The monic polynomial of least degree in the operator that takes the vector into the span. The
    /// lower powers are added to the span, each marked with the rank before it.
    pub(crate) fn relative_minimal_polynomial(
        &self,
        operator: &Operator<E>,
        mut vector: Vec<E>,
        span: &mut Echelon<'a, F>,
    ) -> Result<Vec<E>> {
        let first = span.rank();
        loop {
            let step = operator.rows.len() + 2 * span.rank() * self.dimension;
            self.budget.spend(self.field, step as f64)?;
            self.budget.holding(span.bytes())?;
            if let Insertion::Dependent(record) = span.insert_marked(vector.clone(), span.rank()) {
                return Ok(record[first..=span.rank()].to_vec());
            }
            vector = self.apply(operator, &vector);
        }
    }

    pub(crate) fn minimal_polynomial(&self, operator: &Operator<E>, vector: Vec<E>) -> Result<Vec<E>> {
        self.relative_minimal_polynomial(operator, vector, &mut self.recording_span())
    }

    pub(crate) fn ring(&self) -> Univariate<'a, F> {
        Univariate::new(self.field, self.budget)
    }

    pub(crate) fn characteristic_polynomial(&self, t: &Operator<E>) -> Result<Vec<E>> {
        let mut span = self.recording_span();
        let mut product = self.ring().one();
        for index in 0..self.dimension {
            if !span.is_full() {
                let vector = unit(self.field, self.dimension, index);
                product = self.ring().mul(&product, &self.relative_minimal_polynomial(t, vector, &mut span)?);
            }
        }
        Ok(product)
    }
}
