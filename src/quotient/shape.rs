//! From a Gröbner basis to the roots, if the last variable t generates the quotient. That is the case of the shape lemma.
//!
//! Only the multiplication by t and the normal forms of the coordinates are needed, and
//! [block Wiedemann](crate::linear::wiedemann) does the rest.

use std::ops::Range;

use super::components::Component;
use crate::error::Result;
use crate::field::{Field, Univariate};
use crate::groebner::{Basis, Monomials, NormalForms, Staircase};
use crate::linear::{Multiplication, Series, unit};
use crate::run::Budget;
use crate::run::costs;

/// What the method needs of a basis, at any prime.
pub(super) struct Wiedemann {
    /// Of t times each standard monomial.
    pub(super) multiples: NormalForms,
    coordinates: NormalForms,
}

impl Wiedemann {
    /// The staircase is whole, and not empty.
    pub(super) fn new(
        basis: &mut Basis,
        staircase: &Staircase,
        coordinates: Range<usize>,
        budget: Budget<'_>,
    ) -> Result<Self> {
        let last = (0..basis.monomials.variables()).next_back();
        let multiples =
            NormalForms::of_products(basis, staircase, last.into_iter(), &staircase.monomials, budget)?;
        let coordinates = NormalForms::of_products(basis, staircase, coordinates, &[Monomials::ONE], budget)?;
        Ok(Self { multiples, coordinates })
    }

    pub(super) fn bytes(&self) -> usize {
        self.multiples.bytes() + self.coordinates.bytes()
    }

    /// About the multiply-adds at one prime.
    pub(super) fn work(&self) -> f64 {
        let vectors = self.multiples.dense_count()
            + costs::ROWS_FOR_A_COORDINATE * self.coordinates.images.len()
            + costs::ROWS_FOR_THE_RECURRENCE;
        vectors as f64 * (self.multiples.dimension as f64).powi(2)
    }

    /// `None` if t does not generate the quotient, or the random choices fail, as they often do in a
    /// very small field. An answer is always right.
    pub(super) fn components<F: Field>(
        &self,
        field: &F,
        coefficients: Vec<F::Element>,
        random: &mut fastrand::Rng,
        budget: Budget<'_>,
    ) -> Result<Option<Vec<Component<F::Element>>>> {
        let series = self.series(field, coefficients, random, budget)?;
        let Some(found) = series.fractions(field, 1 + self.coordinates.images.len(), budget)? else {
            return Ok(None);
        };
        let ring = Univariate::new(field, budget);
        let powers = ring.square_free_powers(&found.characteristic)?;
        Component::of_fractions(&ring, powers, &found.numerators[1..], &found.numerators[0])
    }

    /// The characteristic polynomial of t alone, which needs only that as many elements as there are forms generate the quotient over `K[t]`.
    pub(super) fn characteristic_polynomial<F: Field>(
        &self,
        field: &F,
        coefficients: Vec<F::Element>,
        random: &mut fastrand::Rng,
        budget: Budget<'_>,
    ) -> Result<Option<Vec<F::Element>>> {
        self.series(field, coefficients, random, budget)?.characteristic_polynomial(field, budget)
    }

    fn series<F: Field>(
        &self,
        field: &F,
        coefficients: Vec<F::Element>,
        random: &mut fastrand::Rng,
        budget: Budget<'_>,
    ) -> Result<Series<F::Element>> {
        let mut multiplication =
            Multiplication::new(field, &self.multiples.images, self.multiples.dense_count());
        let budget = multiplication.hold(self.coordinates.images.len(), budget)?;
        budget.spend(field, self.work())?;

        let building = budget.holding_table(coefficients.len(), 1, field.element_bytes())?;
        let coordinates = self.coordinates.vectors(field, &coefficients, building)?;
        self.multiples.for_each_dense(field, &coefficients, building, |row| multiplication.push(row))?;
        drop(coefficients);
        let one = unit(field, self.multiples.dimension, 0);
        multiplication.series([one].into_iter().chain(coordinates), random, budget)
    }
}
