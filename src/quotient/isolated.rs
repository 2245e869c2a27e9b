//! The algebra of the isolated roots of any ideal I, from its Gröbner basis by linear algebra.
//!
//! In the quotient `A = K[x]/I`, the elements whose multiples span a space of finite dimension form an
//! ideal H. It is the sum of the local algebras of the isolated roots, and of nilpotent elements at
//! points that are embedded in curves and surfaces.
//!
//! Multiplying by a variable cannot raise the largest degree in H. So the leading form of an element of
//! that degree lies in the socle of the graded ring of A, and the socle of the staircase bounds its degree.

use std::sync::Arc;

use super::algebra::{Algebra, WORKING_MATRICES};
use crate::error::Result;
use crate::field::Field;
use crate::groebner::{Basis, Descent, NormalForms, Staircase};
use crate::linear::{Echelon, Operator, Space, unit};
use crate::run::Budget;
use crate::run::costs;

/// An isolated root is missed with a probability below 2 to minus this.
const CERTAINTY_BITS: f64 = 80.0;

/// The multiplication matrices of a basis, at any prime: on all of A if its dimension is finite, and
/// otherwise on a part that contains H.
pub(super) struct Presentation {
    products: NormalForms,
    descents: Vec<Descent>,
    /// The number of standard monomials that are multiplied. Standard monomials of higher degree occur only as products.
    factors: usize,
}

impl Presentation {
    /// `None` if H is zero for its staircase alone.
    pub(super) fn new(basis: &mut Basis, budget: Budget<'_>) -> Result<Option<Self>> {
        let Some(degree) = basis.socle_degree(budget)? else { return Ok(None) };
        let staircase = Staircase::up_to_degree(basis, degree + 1, budget)?;
        let factors =
            staircase.monomials.partition_point(|&monomial| basis.monomials.degree(monomial) <= degree);
        let variables = 0..basis.monomials.variables();
        let products =
            NormalForms::of_products(basis, &staircase, variables, &staircase.monomials[..factors], budget)?;
        Ok(Some(Self { products, descents: staircase.descents(&mut basis.monomials), factors }))
    }

    pub(super) fn bytes(&self) -> usize {
        self.products.bytes()
    }

    /// About the multiply-adds of finding the roots at one prime.
    pub(super) fn work(&self) -> f64 {
        let rows = self.products.images.len() + costs::ELIMINATIONS_FOR_ISOLATED_ROOTS * self.factors;
        rows as f64 * (self.products.dimension as f64).powi(2)
    }

    /// The product of the local algebras of the isolated roots; `None` if there are none.
    pub(super) fn isolated_part<'a, F: Field>(
        &self,
        field: &'a F,
        coefficients: &[F::Element],
        random: &mut fastrand::Rng,
        budget: Budget<'a>,
    ) -> Result<Option<Algebra<'a, F>>> {
        budget.options.log_route("the roots by dense linear algebra");
        let dimension = self.products.dimension;
        let budget = budget.holding_table(WORKING_MATRICES * dimension, dimension, field.element_bytes())?;
        let rows = Arc::new(self.products.dense_rows(field, coefficients, budget)?);
        let budget = budget.holding_table(rows.len(), 1, field.element_bytes())?;
        let operator = |images: &[_]| Operator { images: images.to_vec(), rows: rows.clone() };
        let variables = self.products.images.chunks(self.factors).map(operator).collect();
        let algebra =
            Algebra { space: Space { field, dimension, budget }, variables, descents: self.descents.clone() };

        if self.factors == dimension {
            return Ok(Some(algebra));
        }
        let finite_part = finite_part(&algebra, self.factors)?;
        without_embedded_points(&algebra, &finite_part, random)
    }
}

/// A basis of H: the largest space among the first so many basis vectors that the variables map into
/// itself. Its equations say that no multiple reaches the further basis vectors.
fn finite_part<F: Field>(algebra: &Algebra<'_, F>, factors: usize) -> Result<Vec<Vec<F::Element>>> {
    let mut equations = Echelon::new(algebra.space.field, algebra.space.dimension);
    for index in factors..algebra.space.dimension {
        equations.insert(unit(algebra.space.field, algebra.space.dimension, index));
    }
    let mut next = 0;
    while next < equations.rank() && !equations.is_full() {
        algebra.space.budget.check_cancelled()?;
        for operator in &algebra.variables {
            equations.insert(algebra.space.apply_transposed(operator, equations.row(next)));
        }
        next += 1;
    }
    Ok(equations.kernel())
}

/// An element g of H vanishes at the embedded points. If its minimal polynomial is T^a·ψ with ψ(0) ≠ 0,
/// then g^a generates the local algebras where it does not vanish, and ψ(g) is zero just there. So
/// adding ψ(g)·h for a random h in H keeps those roots, and in a field of q elements gains each other
/// isolated root with probability at least 1 − 1/q.
fn without_embedded_points<'a, F: Field>(
    algebra: &Algebra<'a, F>,
    finite_part: &[Vec<F::Element>],
    random: &mut fastrand::Rng,
) -> Result<Option<Algebra<'a, F>>> {
    let field = algebra.space.field;
    let mut random_element = || {
        let mut sum = F::zeros(algebra.space.dimension);
        for vector in finite_part {
            field.add_multiple(&mut sum, &field.random(random), vector);
        }
        sum
    };
    let mut g = F::zeros(algebra.space.dimension);
    let mut power_of_g = g.clone();
    let mut gain = random_element();
    for _ in 0..(CERTAINTY_BITS / field.bits()).ceil() as usize {
        field.add_multiple(&mut g, field.one(), &gain);
        let operator = algebra.multiplication_by(&g)?;
        let minimal = algebra.space.minimal_polynomial(&operator, algebra.space.one())?;
        let a = minimal.iter().take_while(|coefficient| F::is_zero(coefficient)).count();
        power_of_g = algebra.space.evaluate(&unit(field, a + 1, a), &operator, &algebra.space.one())?;
        gain = algebra.space.evaluate(&minimal[a..], &operator, &random_element())?;

        let has_all = minimal.len() - 1 - a == finite_part.len();
        if has_all {
            break;
        }
    }
    if power_of_g.iter().all(F::is_zero) {
        return Ok(None);
    }
    Ok(Some(algebra.generated_by(power_of_g)?))
}
