//! Monomials as combinations of the standard ones. Those of the products of a variable with the standard
//! monomials are the rows of its multiplication matrix.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::basis::Basis;
use super::combinations::Combinations;
use super::macaulay::Macaulay;
use super::monomials::Monomial;
use super::preprocessing::Preprocessing;
use super::staircase::Staircase;
use crate::error::Result;
use crate::field::Field;
use crate::linear::{RowPlace, unit};
use crate::run::Budget;

/// How the normal forms of some monomials follow from the coefficients of a basis, at any prime.
pub(crate) struct NormalForms {
    /// One for each monomial.
    pub(crate) images: Vec<RowPlace>,
    pub(crate) dimension: usize,
    /// It has a row for each dense image.
    matrix: Macaulay,
    /// The index in the staircase of each free column.
    places: Vec<usize>,
}

impl NormalForms {
    /// The staircase must hold all standard monomials up to the degree of these `monomials`.
    pub(super) fn new(
        basis: &mut Basis,
        staircase: &Staircase,
        monomials: &[Monomial],
        budget: Budget<'_>,
    ) -> Result<Self> {
        let (preprocessing, images) = Self::rows(basis, staircase, monomials, budget)?;
        Ok(Self::of_rows(preprocessing.finish()?, images, staircase))
    }

    /// A row for each monomial outside the staircase.
    fn rows<'a>(
        basis: &'a mut Basis,
        staircase: &Staircase,
        monomials: &[Monomial],
        budget: Budget<'a>,
    ) -> Result<(Preprocessing<'a>, Vec<RowPlace>)> {
        let mut preprocessing = Preprocessing::new(basis, budget);
        let mut dense = FxHashMap::default();
        let mut images = Vec::new();
        for &monomial in monomials {
            if let Some(index) = staircase.index_of(monomial) {
                images.push(RowPlace::Unit(index));
                continue;
            }
            if !dense.contains_key(&monomial) {
                preprocessing.add_normal_form(monomial)?;
                dense.insert(monomial, dense.len());
            }
            images.push(RowPlace::Dense(dense[&monomial]));
        }
        Ok((preprocessing, images))
    }

    /// As [`of_products`](Self::of_products), in some `first` standard monomials and as many others as occur. Those
    /// others come with it.
    pub(crate) fn beyond(
        basis: &mut Basis,
        first: &[Monomial],
        variables: impl Iterator<Item = usize>,
        factors: &[Monomial],
        budget: Budget<'_>,
    ) -> Result<(Self, Vec<Monomial>)> {
        let products = products(basis, variables, factors, budget)?;
        let standard = products.iter().filter(|&&product| basis.is_standard(product));
        let known = Staircase::of(first.iter().chain(standard).copied().unique().collect());
        let (preprocessing, images) = Self::rows(basis, &known, &products, budget)?;
        let (matrix, free) = preprocessing.finish()?;
        let all = Staircase::of(known.monomials.iter().chain(&free).copied().unique().collect());
        Ok((Self::of_rows((matrix, free), images, &all), all.monomials[first.len()..].to_vec()))
    }

    /// Those of a polynomial of the basis times each standard monomial, which must be finitely many.
    pub(crate) fn of_multiples(
        basis: &mut Basis,
        staircase: &Staircase,
        polynomial: usize,
        budget: Budget<'_>,
    ) -> Result<Self> {
        let mut preprocessing = Preprocessing::new(basis, budget);
        for &monomial in &staircase.monomials {
            preprocessing.add_row(polynomial, monomial)?;
        }
        Ok(Self::of_rows(
            preprocessing.finish()?,
            (0..staircase.len()).map(RowPlace::Dense).collect(),
            staircase,
        ))
    }

    fn of_rows(
        (matrix, free): (Macaulay, Vec<Monomial>),
        images: Vec<RowPlace>,
        staircase: &Staircase,
    ) -> Self {
        let place = |&monomial: &Monomial| staircase.index_of(monomial).expect("reduction raises no degree");
        Self { images, dimension: staircase.len(), matrix, places: free.iter().map(place).collect() }
    }

    /// Those of each of the `variables` times each of the `factors`, variable by variable.
    pub(crate) fn of_products(
        basis: &mut Basis,
        staircase: &Staircase,
        variables: impl Iterator<Item = usize>,
        factors: &[Monomial],
        budget: Budget<'_>,
    ) -> Result<Self> {
        let products = products(basis, variables, factors, budget)?;
        Self::new(basis, staircase, &products, budget)
    }

    pub(crate) fn dense_count(&self) -> usize {
        self.matrix.row_count()
    }

    /// A bound on the multiply-adds of all dense rows.
    pub(crate) fn work(&self) -> f64 {
        self.matrix.work() as f64
    }

    pub(crate) fn bytes(&self) -> usize {
        self.matrix.bytes() + size_of_val(&self.images[..])
    }

    /// Hands the dense rows to `take`, in order.
    pub(crate) fn for_each_dense<F: Field>(
        &self,
        field: &F,
        coefficients: &[F::Element],
        budget: Budget<'_>,
        mut take: impl FnMut(Vec<F::Element>),
    ) -> Result<()> {
        self.matrix.reduce(field, coefficients, budget, |reduced| {
            let mut row = F::zeros(self.dimension);
            for (&place, entry) in self.places.iter().zip(reduced) {
                row[place] = entry;
            }
            take(row);
            Ok(())
        })
    }

    /// The dense rows, one after the other.
    pub(crate) fn dense_rows<F: Field>(
        &self,
        field: &F,
        coefficients: &[F::Element],
        budget: Budget<'_>,
    ) -> Result<Vec<F::Element>> {
        let budget = budget.holding_table(self.dense_count(), self.dimension, field.element_bytes())?;
        let mut rows = Vec::with_capacity(self.dense_count() * self.dimension);
        self.for_each_dense(field, coefficients, budget, |row| rows.extend(row))?;
        Ok(rows)
    }

    /// The first entries, up to this `width`, of some sums of normal forms. Each sum has some of the `images`, with a weight
    /// for each.
    pub(crate) fn combinations<F: Field>(
        &self,
        field: &F,
        coefficients: &[F::Element],
        sums: &[(&[RowPlace], &Vec<F::Element>)],
        width: usize,
        budget: Budget<'_>,
    ) -> Result<Vec<Vec<F::Element>>> {
        let budget = budget.holding_table(sums.len(), self.dense_count() + width, field.element_bytes())?;
        let mut vectors = vec![F::zeros(width); sums.len()];
        let mut of_the_rows = vec![F::zeros(self.dense_count()); sums.len()];
        for (index, &(images, weights)) in sums.iter().enumerate() {
            for (image, weight) in images.iter().zip(weights) {
                let entry = match *image {
                    RowPlace::Unit(place) if place >= width => continue,
                    RowPlace::Unit(place) => &mut vectors[index][place],
                    RowPlace::Dense(row) => &mut of_the_rows[index][row],
                };
                *entry = field.add(entry, weight);
            }
        }

        let combinations = Combinations::new(&self.matrix, &self.matrix.rows, budget)?;
        for (vector, reduced) in
            vectors.iter_mut().zip(combinations.reduce(field, coefficients, &of_the_rows)?)
        {
            for (&place, entry) in self.places.iter().zip(&reduced).filter(|(place, _)| **place < width) {
                vector[place] = field.add(&vector[place], entry);
            }
        }
        Ok(vectors)
    }

    /// The normal form of each monomial.
    pub(crate) fn vectors<F: Field>(
        &self,
        field: &F,
        coefficients: &[F::Element],
        budget: Budget<'_>,
    ) -> Result<Vec<Vec<F::Element>>> {
        let budget = budget.holding_table(2 * self.images.len(), self.dimension, field.element_bytes())?;
        let mut dense = Vec::new();
        self.for_each_dense(field, coefficients, budget, |row| dense.push(row))?;
        let vector = |image: &RowPlace| match *image {
            RowPlace::Unit(index) => unit(field, self.dimension, index),
            RowPlace::Dense(index) => dense[index].clone(),
        };
        Ok(self.images.iter().map(vector).collect_vec())
    }
}

/// Each of the `variables` times each of the `factors`, variable by variable.
fn products(
    basis: &mut Basis,
    variables: impl Iterator<Item = usize>,
    factors: &[Monomial],
    budget: Budget<'_>,
) -> Result<Vec<Monomial>> {
    let mut products = Vec::new();
    for variable in variables {
        let variable = basis.monomials.variable(variable);
        products.extend(factors.iter().map(|&factor| basis.monomials.product(factor, variable)));
        budget.holding(basis.bytes() + products.len() * size_of::<(Monomial, RowPlace)>())?;
    }
    Ok(products)
}
