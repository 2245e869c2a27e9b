//! The quotient by n dense polynomials in n variables that have no root at infinity, without a Gröbner basis:
//! after Mourrain, "A new criterion for normal form algorithms".
//!
//! The *border* consists of the products of a variable and a standard monomial that are not standard. Their
//! normal forms are the rows of the multiplication matrices, and each [`degree`] of them follows from the lower
//! ones by products of dense matrices. The number of standard monomials in each degree is known beforehand,
//! so no row is reduced to zero.
//!
//! The result proves itself. Every relation that is used lies in the ideal and keeps its degree. If no
//! standard monomial is left in some degree, the leading forms have no common root, so the quotient has
//! Bézout's dimension, and the so many monomials that span it are a basis.

mod degree;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use self::degree::{Degree, Rules};
use crate::error::Result;
use crate::field::{Field, SparsePolynomial};
use crate::groebner::{Ideal, Monomial, Monomials};
use crate::linear::{Operator, Panels, RowPlace, determinant};
use crate::run::Budget;
use crate::system::monomial_count;

/// With a smaller share of all monomials up to their degree, polynomials may have a sparse Gröbner basis.
const DENSE_SHARE: f64 = 0.5;

/// Coordinates in the standard monomials.
type Vector<F> = Vec<<F as Field>::Element>;

/// The multiplication by one variable, as far as it is known.
struct Table<F: Field> {
    /// Of the first standard monomials.
    images: Vec<RowPlace>,
    dense: Panels<F>,
    /// For each dense row, the standard monomial whose image it is.
    factors: Vec<usize>,
}

/// Horner's step f = s + Σ x_i·f_i.
struct HornerStep<F: Field> {
    /// The standard terms s.
    standard_part: Vector<F>,
    /// Each i with the normal form of f_i, unless that has no terms.
    cofactors: Vec<(usize, Vector<F>)>,
}

pub(super) struct Border<'a, F: Field> {
    field: &'a F,
    monomials: Monomials,
    variables: Vec<Monomial>,
    /// By rising degree.
    standard: Vec<Monomial>,
    index_of: FxHashMap<Monomial, usize>,
    tables: Vec<Table<F>>,
}

fn total_degree<C>(terms: &SparsePolynomial<C>) -> usize {
    terms.iter().map(|(_, exponents)| exponents.iter().map(|&e| e as usize).sum()).max().unwrap_or(0)
}

/// Whether the generators are as many as the variables, and dense.
fn is_square_and_dense<C>(ideal: &Ideal<C>) -> bool {
    let is_dense = |terms: &SparsePolynomial<C>| {
        let degree = total_degree(terms);
        let monomials = monomial_count(ideal.variables, degree as f64);
        degree > 0 && terms.len() as f64 >= DENSE_SHARE * monomials
    };
    ideal.generators.len() == ideal.variables && ideal.generators.iter().all(is_dense)
}

/// The coefficients of ∏ (1 + z + … + z^(d−1)): the number of standard monomials in each degree.
fn hilbert_function(degrees: &[usize]) -> Vec<usize> {
    let mut counts = vec![1];
    for &degree in degrees {
        let mut product = vec![0; counts.len() + degree - 1];
        for ((power, count), step) in counts.iter().enumerate().cartesian_product(0..degree) {
            product[power + step] += count;
        }
        counts = product;
    }
    counts
}

impl<'a, F: Field> Border<'a, F> {
    /// `None` unless the generators are as many as the variables, dense, and without a root at infinity.
    pub(super) fn new(field: &'a F, ideal: &Ideal<F::Element>, budget: Budget<'_>) -> Result<Option<Self>> {
        let degrees = ideal.generators.iter().map(total_degree).collect_vec();
        let dimension = degrees.iter().copied().fold(1, usize::saturating_mul);
        // Roots at infinity may leave a smaller quotient, so the limit is for another method to judge.
        if !is_square_and_dense(ideal) || budget.options.limits.check_quotient(dimension).is_err() {
            return Ok(None);
        }

        let counts = hilbert_function(&degrees);
        budget.options.log_route("the quotient by its border, degree by degree");
        budget.options.log_size(|| format!("the quotient has dimension {dimension}"));
        let stage = budget.options.stage("building the quotient", counts.len());
        let mut border = Self::in_degree_zero(field, ideal.variables);
        let mut rules = Rules::none();
        for degree in 1..=counts.len() {
            let generators =
                ideal.generators.iter().filter(|terms| total_degree(terms) == degree).collect_vec();
            let standard_count = counts.get(degree).copied().unwrap_or(0);
            let budget = budget.holding(border.bytes())?;
            let next = Degree::above(&mut border, &rules).settle(&generators, standard_count, budget)?;
            let Some(next) = next else { return Ok(None) };
            rules = next;
            stage.advance(1)?;
        }
        Ok(Some(border))
    }

    fn in_degree_zero(field: &'a F, variables: usize) -> Self {
        let mut monomials = Monomials::new(variables);
        let table = |_| Table { images: Vec::new(), dense: Panels::new(), factors: Vec::new() };
        Self {
            field,
            variables: (0..variables).map(|index| monomials.variable(index)).collect(),
            monomials,
            standard: vec![Monomials::ONE],
            index_of: FxHashMap::from_iter([(Monomials::ONE, 0)]),
            tables: (0..variables).map(table).collect(),
        }
    }

    pub(super) fn dimension(&self) -> usize {
        self.standard.len()
    }

    fn bytes(&self) -> usize {
        let entries: usize = self.tables.iter().map(|table| table.dense.entry_count()).sum();
        entries * self.field.element_bytes() + self.monomials.bytes()
    }

    /// A variable times each vector. Coordinates whose images are not yet known are left out.
    fn times(&self, variable: usize, vectors: &[&Vector<F>], budget: Budget<'_>) -> Result<Vec<Vector<F>>> {
        let table = &self.tables[variable];
        budget.spend(self.field, (vectors.len() * table.dense.entry_count()) as f64)?;
        // The vectors and their products.
        budget.holding_table(2 * vectors.len(), self.dimension(), self.field.element_bytes())?;
        let unit_part = |vector: &&Vector<F>| {
            let mut product = F::zeros(self.dimension());
            for (image, coordinate) in table.images.iter().zip(*vector) {
                if let RowPlace::Unit(target) = *image {
                    product[target] = coordinate.clone();
                }
            }
            product
        };
        let mut products = vectors.iter().map(unit_part).collect_vec();
        let weight = |vector: usize, row: usize| &vectors[vector][table.factors[row]];
        table.dense.add_combinations(self.field, &mut products, weight);
        Ok(products)
    }

    /// The same for vectors that each come with their own variable.
    fn products(&self, factors: &[(usize, &Vector<F>)], budget: Budget<'_>) -> Result<Vec<Vector<F>>> {
        let mut products = vec![Vec::new(); factors.len()];
        for variable in 0..self.variables.len() {
            let places = factors.iter().positions(|(own, _)| *own == variable).collect_vec();
            let vectors = places.iter().map(|&place| factors[place].1).collect_vec();
            if !places.is_empty() {
                for (place, product) in places.into_iter().zip(self.times(variable, &vectors, budget)?) {
                    products[place] = product;
                }
            }
        }
        Ok(products)
    }

    fn split(&mut self, terms: SparsePolynomial<F::Element>, budget: Budget<'_>) -> Result<HornerStep<F>> {
        let mut standard_part = F::zeros(self.dimension());
        let mut cofactors = vec![Vec::new(); self.variables.len()];
        for (coefficient, mut exponents) in terms {
            if let Some(&index) = self.index_of.get(&self.monomials.insert(&exponents)?) {
                standard_part[index] = coefficient;
            } else {
                let variable = last_variable(&exponents);
                exponents[variable] -= 1;
                cofactors[variable].push((coefficient, exponents));
            }
        }
        let mut normal_forms = Vec::new();
        for (variable, cofactor) in cofactors.into_iter().enumerate().filter(|(_, terms)| !terms.is_empty()) {
            normal_forms.push((variable, self.normal_form(cofactor, budget)?));
        }
        Ok(HornerStep { standard_part, cofactors: normal_forms })
    }

    /// Of a polynomial of a degree that is settled.
    fn normal_form(&mut self, terms: SparsePolynomial<F::Element>, budget: Budget<'_>) -> Result<Vector<F>> {
        let HornerStep { standard_part: mut sum, cofactors } = self.split(terms, budget)?;
        for (variable, cofactor) in cofactors {
            let product = self.times(variable, &[&cofactor], budget)?.remove(0);
            self.field.add_multiple(&mut sum, self.field.one(), &product);
        }
        Ok(sum)
    }

    /// The determinant of the multiplication by a polynomial.
    pub(super) fn norm(
        mut self,
        terms: SparsePolynomial<F::Element>,
        budget: Budget<'_>,
    ) -> Result<F::Element> {
        let dimension = self.dimension();
        let budget = budget.holding(self.bytes())?;
        // The matrix, with room for the factors and the products of a round.
        let budget = budget.holding_table(3 * dimension, dimension, self.field.element_bytes())?;
        budget.spend(self.field, (dimension as f64).powi(3) / 2.0)?;

        // The row of a standard monomial is a variable times the row of one of lower degree.
        let mut rows = vec![self.normal_form(terms, budget)?];
        while rows.len() < dimension {
            let mut parents = Vec::new();
            for &monomial in &self.standard[rows.len()..] {
                let variable = last_variable(self.monomials.exponents(monomial));
                let parent = self.index_of[&self.monomials.quotient(monomial, self.variables[variable])];
                let Some(row) = rows.get(parent) else { break };
                parents.push((variable, row));
            }
            let products = self.products(&parents, budget)?;
            rows.extend(products);
        }

        determinant(self.field, rows, budget)
    }

    /// The multiplication by the last variable.
    pub(super) fn into_last_operator(mut self) -> Operator<F::Element> {
        let table = self.tables.pop().expect("there is a variable");
        self.tables.clear();
        Operator { images: table.images, rows: Arc::new(table.dense.by_rows(self.dimension())) }
    }
}

/// The last that occurs in a monomial other than 1. Its table has the fewest dense rows.
fn last_variable(exponents: &[u32]) -> usize {
    exponents.iter().rposition(|&exponent| exponent > 0).expect("1 is standard")
}
