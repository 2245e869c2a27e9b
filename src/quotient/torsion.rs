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

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::algebra::{Algebra, WORKING_MATRICES};
use crate::error::Result;
use crate::field::Field;
use crate::groebner::{Descent, Groebner, Monomial, NormalForms, Staircase};
use crate::linear::{Echelon, Operator, RowPlace, Space, add_combinations, unit};
use crate::run::Budget;

/// A monomial of the free module, as a monomial without ℓ times a power of ℓ.
struct FreeMonomial {
    /// The number of the monomial without ℓ.
    stem: usize,
    power: usize,
}

/// The multiplication of T by ℓ. Its columns are T, and then the free monomials that occur.
struct Multiples {
    normal_forms: NormalForms,
    free: Vec<FreeMonomial>,
}

/// The same at one prime.
struct Parts<'a, F: Field> {
    space: Space<'a, F>,
    inside: Operator<F::Element>,
    /// The rows of all C_j together that are not zero, each with its index in T.
    outside: Vec<(usize, Vec<F::Element>)>,
}

impl Multiples {
    fn at<'a, F: Field>(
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

    fn highest_power(&self) -> usize {
        self.free.iter().map(|monomial| monomial.power).max().unwrap_or(0)
    }

    /// A basis of the parts in T of the elements of H.
    fn kernel<F: Field>(
        &self,
        parts: &Parts<'_, F>,
        random: &mut fastrand::Rng,
    ) -> Result<Vec<Vec<F::Element>>> {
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
        Ok(conditions.kernel())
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
        if multiples.kernel(&multiples.at(field, &groebner.coefficients, budget)?, random)?.is_empty() {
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
        if kernel.is_empty() {
            return Ok(None);
        }
        let budget =
            parts.space.budget.holding_table(2 * kernel.len(), self.support_size(), field.element_bytes())?;
        let elements = self.elements(&parts, &kernel)?;
        let variables = self.operators(field, coefficients, &kernel, &elements, budget)?;

        // H has no 1, so it is only a module, which the variables act on.
        let space = Space { field, dimension: kernel.len(), budget };
        let mut module = Algebra { space, variables, descents: Vec::new() };
        let generator = self.without_embedded_points(&module, &elements, random)?;
        if generator.iter().all(F::is_zero) {
            return Ok(None);
        }
        module.variables.truncate(self.variables);
        module.generated_by(generator).map(Some)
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

    /// The multiplication of the `elements` by each variable. The `kernel` has their parts in T.
    fn operators<F: Field>(
        &self,
        field: &F,
        coefficients: &[F::Element],
        kernel: &[Vec<F::Element>],
        elements: &[Vec<F::Element>],
        budget: Budget<'_>,
    ) -> Result<Vec<Operator<F::Element>>> {
        let width = self.finite_places.len();
        let variables = self.products.images.len() / self.support_size();
        let budget = budget.holding_table(
            self.products.dense_count() + variables * kernel.len(),
            width,
            field.element_bytes(),
        )?;
        let mut dense = Vec::new();
        self.products
            .for_each_dense(field, coefficients, budget, |row| dense.extend_from_slice(&row[..width]))?;
        let dense = Arc::new(dense);
        let mut span = Echelon::recording(field, width, kernel.len());
        for (mark, vector) in kernel.iter().enumerate() {
            span.insert_marked(vector.clone(), mark);
        }

        let in_t = Space { field, dimension: width, budget };
        let mut operators = Vec::new();
        for images in self.products.images.chunks(self.support_size()) {
            let products =
                in_t.apply_to_all(&Operator { images: images.to_vec(), rows: dense.clone() }, elements)?;
            let in_the_basis = |reduced: Vec<F::Element>| field.scaled(&reduced[width..], field.minus_one());
            let rows = span.reduce_all(products).into_iter().flat_map(in_the_basis).collect();
            operators.push(Operator::dense(kernel.len(), rows));
        }
        Ok(operators)
    }

    /// That of each of the `elements` by g, from the multiples of g by the support.
    fn multiplication_by<F: Field>(
        &self,
        g: &[F::Element],
        module: &Algebra<'_, F>,
        elements: &[Vec<F::Element>],
    ) -> Result<Operator<F::Element>> {
        let Space { field, dimension, .. } = module.space;
        let multiples = module.multiples(g, &self.descents)?.concat();
        let starts = (0..self.support_size()).map(|index| index * dimension).collect_vec();
        let mut rows = vec![F::zeros(dimension); dimension];
        add_combinations(field, &mut rows, elements, &multiples, &starts);
        Ok(Operator::dense(dimension, rows.concat()))
    }

    /// A generator of the local algebras of the isolated roots.
    ///
    /// An element g of H vanishes at the embedded points. If g^a·ψ(g) kills it and ψ(0) ≠ 0, then g^(a+1) generates the
    /// local algebras where it does not vanish, and ψ(g) is zero just there. So adding ψ(g)·h for a random h in H keeps
    /// those roots, and in a field of q elements gains each other isolated root with probability at least 1 − 1/q.
    fn without_embedded_points<F: Field>(
        &self,
        module: &Algebra<'_, F>,
        elements: &[Vec<F::Element>],
        random: &mut fastrand::Rng,
    ) -> Result<Vec<F::Element>> {
        let Space { field, dimension, .. } = module.space;
        let mut g = F::zeros(dimension);
        let mut power_of_g = g.clone();
        let mut gain = field.random_point(dimension, random);
        for _ in 0..field.trials_for_certainty() {
            field.add_multiple(&mut g, field.one(), &gain);
            let operator = self.multiplication_by(&g, module, elements)?;
            let minimal = module.space.minimal_polynomial(&operator, g.clone())?;
            let a = minimal.iter().take_while(|coefficient| F::is_zero(coefficient)).count();
            power_of_g = module.space.evaluate(&unit(field, a + 1, a), &operator, &g)?;
            let has_all = minimal.len() - 1 - a == dimension;
            if has_all {
                break;
            }
            gain = module.space.evaluate(&minimal[a..], &operator, &field.random_point(dimension, random))?;
        }
        Ok(power_of_g)
    }
}
