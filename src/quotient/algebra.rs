//! A commutative algebra of finite dimension, given by its multiplication matrices.

use std::sync::Arc;

use itertools::Itertools;

use crate::error::Result;
use crate::field::{Extension, Field};
use crate::groebner::Descent;
use crate::linear::{Insertion, Operator, RowPlace, Space, unit};
use crate::run::Budget;

pub(super) struct Algebra<'a, F: Field> {
    pub(super) space: Space<'a, F>,
    /// The multiplication by each variable.
    pub(super) variables: Vec<Operator<F::Element>>,
    /// Of each basis vector but the first.
    pub(super) descents: Vec<Descent>,
}

/// The square matrices that the algorithms on an algebra hold at once, beside those of the variables:
/// one for an element, an echelon form with its record, and the vectors that went into it.
pub(super) const WORKING_MATRICES: usize = 5;

impl<'a, E: Clone + Default, F: Field<Element = E>> Algebra<'a, F> {
    pub(super) fn multiplication_by(&self, element: &[E]) -> Result<Operator<E>> {
        let dimension = self.space.dimension;
        let mut rows = Vec::with_capacity(dimension * dimension);
        rows.extend_from_slice(element);
        for &Descent { parent, variable } in &self.descents {
            self.space.budget.check_cancelled()?;
            let row = self.space.apply(&self.variables[variable], &rows[parent * dimension..][..dimension]);
            rows.extend(row);
        }
        Ok(Operator::dense(dimension, rows))
    }

    /// The multiples of a vector, as the algebra in which that vector is 1. It must not be zero.
    pub(super) fn generated_by(&self, vector: Vec<E>) -> Result<Self> {
        let mut span = self.space.recording_span();
        span.insert_marked(vector.clone(), 0);
        let mut basis = vec![vector];
        let mut descents = Vec::new();
        let mut images = vec![Vec::new(); self.variables.len()];
        let mut combinations = Vec::new();

        let mut parent = 0;
        while parent < basis.len() {
            for (variable, operator) in self.variables.iter().enumerate() {
                self.space.budget.holding_table(
                    2 * combinations.len(),
                    basis.len(),
                    self.space.field.element_bytes(),
                )?;
                let multiple = self.space.apply(operator, &basis[parent]);
                match span.insert_marked(multiple.clone(), basis.len()) {
                    Insertion::Independent => {
                        images[variable].push(RowPlace::Unit(basis.len()));
                        descents.push(Descent { parent, variable });
                        basis.push(multiple);
                    }
                    Insertion::Dependent(record) => {
                        images[variable].push(RowPlace::Dense(combinations.len()));
                        combinations.push(
                            self.space.field.scaled(&record[..basis.len()], self.space.field.minus_one()),
                        );
                    }
                }
            }
            parent += 1;
        }

        let padded = |row: Vec<E>| row.into_iter().pad_using(basis.len(), |_| E::default());
        let rows = Arc::new(combinations.into_iter().flat_map(padded).collect_vec());
        let budget = self.space.budget.holding_table(rows.len(), 1, self.space.field.element_bytes())?;
        let variables = images.into_iter().map(|images| Operator { images, rows: rows.clone() }).collect();
        Ok(Self {
            space: Space { field: self.space.field, dimension: basis.len(), budget },
            variables,
            descents,
        })
    }
}

impl Algebra<'_, Extension> {
    /// The same space as a module over the prime `field`. Each basis vector gives so many as the `degree` of the
    /// extension: its multiples by the powers of the generator.
    pub(super) fn over_the_prime_field<'a, F: Field>(
        &self,
        field: &'a F,
        degree: usize,
        budget: Budget<'a>,
    ) -> Result<Algebra<'a, F>> {
        let extension = self.space.field;
        let dimension = self.space.dimension * degree;
        let matrices = self.variables.len() + WORKING_MATRICES;
        let budget = budget.holding_table(matrices * dimension, dimension, field.element_bytes())?;
        let digits = |entry: &Vec<u64>| entry.clone().into_iter().pad_using(degree, |_| 0);

        let mut variables = Vec::new();
        for operator in &self.variables {
            let mut rows = Vec::new();
            for index in 0..self.space.dimension {
                budget.check_cancelled()?;
                let mut image = self.space.apply(operator, &unit(extension, self.space.dimension, index));
                for _ in 0..degree {
                    rows.extend(image.iter().flat_map(digits).map(|digit| field.integer(&digit.into())));
                    image = extension.scaled(&image, &extension.generator());
                }
            }
            variables.push(Operator::dense(dimension, rows));
        }
        Ok(Algebra { space: Space { field, dimension, budget }, variables, descents: Vec::new() })
    }
}
