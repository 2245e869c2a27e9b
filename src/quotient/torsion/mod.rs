//! The isolated roots of an ideal that has curves or surfaces too.
//!
//! In the quotient A, the elements that some polynomial in the last variable ℓ kills form an ideal H. If ℓ is unbounded
//! on every branch, H is the sum of the local algebras of the isolated roots, and of nilpotent elements at points that are
//! embedded in the larger components.
//!
//! The standard monomials are of two kinds. A power of ℓ takes those of a finite set T out of the staircase, and the others
//! span a free module over `K[ℓ]`. On T, multiplication by ℓ has a part M in T and parts C_j·ℓ^j in that module. An
//! element of H is determined by its part v in T, and v belongs to one exactly if Σ v·M^(k+j)·C_j = 0 for all k. So no
//! matrix is wider than T, however many monomials the larger components have.
//!
//! [`multiples`] finds H. The roots at [`simple`] eigenvalues of ℓ need only its matrix, and the others take [`dense`] linear
//! algebra.

mod dense;
mod multiples;
mod simple;

use std::ops::Range;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use self::multiples::{FreeMonomial, Multiples, Parts};
use self::simple::Split;
use super::algebra::Algebra;
use super::components::Component;
use super::separation::components_of;
use crate::error::Result;
use crate::field::Field;
use crate::groebner::{Descent, Groebner, Monomial, NormalForms, Staircase};
use crate::linear::{Operator, Space, add_combinations};
use crate::run::Budget;

/// Reducing a product costs about as much as reducing so many monomials, since their rows must be combined first.
const ROWS_FOR_A_PRODUCT: usize = 2;

/// How the algebra of the isolated roots follows from the coefficients of a basis, at any prime.
pub(super) struct Torsion {
    multiples: Multiples,
    /// Of the *support*: the monomials that elements of H can have, with all their divisors.
    descents: Vec<Descent>,
    /// The places in the support of T, and for each free monomial of its stem times each lower power of ℓ.
    finite_places: Vec<usize>,
    lower_places: Vec<Vec<usize>>,
    /// Of each variable times the support. The first columns are T.
    products: NormalForms,
    /// So many first variables generate the algebra that is wanted.
    variables: usize,
}

impl Torsion {
    /// `finite` is T. `None` if H is zero.
    pub(super) fn learn<F: Field>(
        field: &F,
        groebner: &mut Groebner<F::Element>,
        finite: Vec<Monomial>,
        variables: usize,
        random: &mut fastrand::Rng,
        budget: Budget<'_>,
    ) -> Result<Option<Self>> {
        budget
            .options
            .log_size(|| format!("{} standard monomials may belong to isolated roots", finite.len()));
        if finite.is_empty() {
            return Ok(None);
        }
        let basis = &mut groebner.basis;
        let last = basis.monomials.variables() - 1;
        let (normal_forms, further) = NormalForms::beyond(basis, &finite, last..last + 1, &finite, budget)?;
        let mut stems = FxHashMap::default();
        let mut free = Vec::new();
        let mut lower = Vec::new();
        for monomial in further {
            let mut exponents = basis.monomials.exponents(monomial).to_vec();
            let power = exponents[last];
            let next = stems.len();
            free.push(FreeMonomial {
                stem: *stems.entry(exponents[..last].to_vec()).or_insert(next),
                power: power as usize,
            });
            let with_power = |own: u32| {
                exponents[last] = own;
                basis.monomials.insert(&exponents)
            };
            lower.push((0..power).map(with_power).collect::<Result<Vec<_>>>()?);
        }
        let multiples = Multiples { normal_forms, free };
        if multiples.kernel(&multiples.at(field, &groebner.coefficients, budget)?, random)?.dimension() == 0 {
            return Ok(None);
        }

        let support = Staircase::with_divisors(basis, [finite.clone(), lower.concat()].concat(), budget)?;
        let places =
            |monomials: &Vec<Monomial>| monomials.iter().filter_map(|&own| support.index_of(own)).collect();
        Ok(Some(Self {
            multiples,
            descents: support.descents(&mut basis.monomials),
            finite_places: places(&finite),
            lower_places: lower.iter().map(places).collect(),
            products: NormalForms::beyond(basis, &finite, 0..last + 1, &support.monomials, budget)?.0,
            variables,
        }))
    }

    pub(super) fn bytes(&self) -> usize {
        self.multiples.normal_forms.bytes() + self.products.bytes()
    }

    /// The number of products, and that of T.
    pub(super) fn sizes(&self) -> (usize, usize) {
        (self.products.images.len(), self.finite_places.len())
    }

    fn support_size(&self) -> usize {
        self.descents.len() + 1
    }

    /// The product of the local algebras of the isolated roots; `None` if there are none.
    pub(super) fn isolated_part<'a, F: Field>(
        &self,
        field: &'a F,
        coefficients: &[F::Element],
        random: &mut fastrand::Rng,
        budget: Budget<'a>,
    ) -> Result<Option<Algebra<'a, F>>> {
        let parts = self.multiples.at(field, coefficients, budget)?;
        let kernel = self.multiples.kernel(&parts, random)?;
        self.algebra_of(&kernel, &parts, coefficients, random)
    }

    /// The isolated roots, with the values of the variables in `coordinates`.
    pub(super) fn isolated_roots<F: Field>(
        &self,
        field: &F,
        coefficients: &[F::Element],
        coordinates: Range<usize>,
        random: &mut fastrand::Rng,
        budget: Budget<'_>,
    ) -> Result<Vec<Component<F::Element>>> {
        let parts = self.multiples.at(field, coefficients, budget)?;
        let kernel = self.multiples.kernel(&parts, random)?;
        let Split { simple, rest } = self.split(kernel, &parts, coefficients, coordinates.clone(), random)?;
        let others =
            components_of(self.algebra_of(&rest, &parts, coefficients, random)?, coordinates, random)?;
        Ok([simple, others].concat())
    }

    /// The element of H with each part v in T, on the support. Its free part is −Σ v·M^k·C_j·ℓ^(j−k−1), over all k < j.
    fn elements<F: Field>(
        &self,
        parts: &Parts<'_, F>,
        kernel: &[Vec<F::Element>],
    ) -> Result<Vec<Vec<F::Element>>> {
        let Parts { space, inside, outside } = parts;
        let field = space.field;
        let mut elements = vec![F::zeros(self.support_size()); kernel.len()];
        for (element, vector) in elements.iter_mut().zip(kernel) {
            for (&place, entry) in self.finite_places.iter().zip(vector) {
                element[place] = entry.clone();
            }
        }

        let width = self.lower_places.len();
        space.budget.holding_table(outside.len() + kernel.len(), width, field.element_bytes())?;
        let rows = outside.iter().flat_map(|(_, row)| row).cloned().collect_vec();
        let starts = (0..outside.len()).map(|index| index * width).collect_vec();
        let mut multiples = kernel.iter().map(|vector| field.scaled(vector, field.minus_one())).collect_vec();
        for k in 0..self.multiples.highest_power() {
            let on_the_rows = |multiple: &Vec<F::Element>| {
                outside.iter().map(|(index, _)| multiple[*index].clone()).collect()
            };
            let weights = multiples.iter().map(on_the_rows).collect_vec();
            let mut free_parts = vec![F::zeros(width); kernel.len()];
            add_combinations(field, &mut free_parts, &weights, &rows, &starts);
            for (element, free_part) in elements.iter_mut().zip(free_parts) {
                for (places, entry) in
                    self.lower_places.iter().zip(&free_part).filter(|(own, _)| own.len() > k)
                {
                    let place = places[places.len() - k - 1];
                    element[place] = field.add(&element[place], entry);
                }
            }
            multiples = space.apply_to_all(inside, &multiples)?;
        }
        Ok(elements)
    }

    /// For each variable, the parts in T of its products with the `elements`.
    fn products<F: Field>(
        &self,
        field: &F,
        coefficients: &[F::Element],
        elements: &[Vec<F::Element>],
        budget: Budget<'_>,
    ) -> Result<Vec<Vec<Vec<F::Element>>>> {
        let width = self.finite_places.len();
        let of_each_variable = self.products.images.chunks(self.support_size());
        let count = of_each_variable.len() * elements.len();
        let budget = budget.holding_table(count, width, field.element_bytes())?;

        // Few products are reduced themselves, and many are combined from the normal forms of the monomials.
        if count < self.products.dense_count() / ROWS_FOR_A_PRODUCT {
            let sums = of_each_variable.cartesian_product(elements).collect_vec();
            let products = self.products.combinations(field, coefficients, &sums, width, budget)?;
            return Ok(products.chunks(elements.len()).map(<[_]>::to_vec).collect());
        }
        let budget = budget.holding_table(self.products.dense_count(), width, field.element_bytes())?;
        let mut dense = Vec::new();
        self.products
            .for_each_dense(field, coefficients, budget, |row| dense.extend_from_slice(&row[..width]))?;
        let rows = Arc::new(dense);
        let in_t = Space { field, dimension: width, budget };
        let operators =
            of_each_variable.map(|images| Operator { images: images.to_vec(), rows: rows.clone() });
        operators.map(|operator| in_t.apply_to_all(&operator, elements)).collect()
    }
}
