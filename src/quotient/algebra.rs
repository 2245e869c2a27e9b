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

/// So many vectors share each reading of a matrix.
const PARENTS_AT_ONCE: usize = 64;

impl<'a, E: Clone + Default, F: Field<Element = E>> Algebra<'a, F> {
    /// The multiples of a vector by 1, and then by the monomials with these `descents`.
    pub(super) fn multiples(&self, vector: &[E], mut descents: &[Descent]) -> Result<Vec<Vec<E>>> {
        let mut multiples = vec![vector.to_vec()];
        while !descents.is_empty() {
            // Those whose parents are known go through each variable together.
            let known = multiples.len();
            let (next, later) =
                descents.split_at(descents.iter().take_while(|own| own.parent < known).count());
            multiples.resize(known + next.len(), Vec::new());
            for variable in next.iter().map(|own| own.variable).unique() {
                let places = next.iter().positions(|own| own.variable == variable).collect_vec();
                let parents = places.iter().map(|&place| multiples[next[place].parent].clone()).collect_vec();
                let products = self.space.apply_to_all(&self.variables[variable], &parents)?;
                for (place, product) in places.into_iter().zip(products) {
                    multiples[known + place] = product;
                }
            }
            descents = later;
        }
        Ok(multiples)
    }

    pub(super) fn multiplication_by(&self, element: &[E]) -> Result<Operator<E>> {
        Ok(Operator::dense(self.space.dimension, self.multiples(element, &self.descents)?.concat()))
    }

    /// The multiples of a vector, as the algebra in which that vector is 1. It must not be zero.
    pub(super) fn generated_by(&self, vector: Vec<E>) -> Result<Self> {
        let Space { field, dimension, budget } = self.space;
        let mut span = self.space.recording_span();
        span.insert_marked(vector.clone(), 0);
        let mut basis = vec![vector];
        let mut descents = Vec::new();
        let mut images = vec![Vec::new(); self.variables.len()];
        let mut combinations = Vec::new();

        let mut done = 0;
        while done < basis.len() {
            budget.holding_table(2 * combinations.len(), basis.len(), field.element_bytes())?;
            let parents = done..basis.len().min(done + PARENTS_AT_ONCE);
            done = parents.end;
            let times = |operator| self.space.apply_to_all(operator, &basis[parents.clone()]);
            let products: Vec<_> = self.variables.iter().map(times).try_collect()?;
            let steps = parents.clone().cartesian_product(0..self.variables.len()).collect_vec();
            let multiple =
                |&(parent, variable): &(usize, usize)| products[variable][parent - parents.start].clone();

            for steps in steps.chunks(PARENTS_AT_ONCE) {
                budget.spend(field, (steps.len() * span.rank()) as f64 * dimension as f64)?;
                for (step, reduced) in steps.iter().zip(span.reduce_all(steps.iter().map(multiple).collect()))
                {
                    let &(parent, variable) = step;
                    match span.insert_marked(reduced, basis.len()) {
                        Insertion::Independent => {
                            images[variable].push(RowPlace::Unit(basis.len()));
                            descents.push(Descent { parent, variable });
                            basis.push(multiple(step));
                        }
                        Insertion::Dependent(record) => {
                            images[variable].push(RowPlace::Dense(combinations.len()));
                            combinations.push(field.scaled(&record[..basis.len()], field.minus_one()));
                        }
                    }
                }
            }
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
