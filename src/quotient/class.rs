//! The roots over one irreducible factor of a component, in the form that reads best.

use itertools::Itertools;

use super::components::{Component, flattened};
use crate::error::Result;
use crate::field::{Field, Univariate};
use crate::linear::{Echelon, Insertion};
use crate::run::Budget;

/// Up to this degree the coordinates are polynomials in the generator. Over the rationals their
/// coefficients grow with the degree, so beyond it fractions are shorter.
const LARGEST_SMALL_DEGREE: usize = 6;

/// Conjugate roots: the fractions at the roots of an irreducible polynomial.
#[derive(Clone, Debug)]
pub(crate) struct Class<E> {
    pub(crate) multiplicity: u64,
    pub(crate) minimal: Vec<E>,
    pub(crate) denominator: Vec<E>,
    pub(crate) numerators: Vec<Vec<E>>,
}

impl<E: Clone + Default> Class<E> {
    pub(crate) fn is_small(degree: usize) -> bool {
        degree <= LARGEST_SMALL_DEGREE
    }

    /// The roots of a component at which a `factor` of its polynomial vanishes. `None` if the polynomial
    /// has lost its degree or is not square-free, as modulo an unlucky prime.
    pub(crate) fn within<F: Field<Element = E>>(
        field: &F,
        component: &Component<E>,
        factor: &[E],
        budget: Budget<'_>,
    ) -> Result<Option<Self>> {
        let ring = Univariate::new(field, budget);
        if component.polynomial.last().is_none_or(F::is_zero) {
            return Ok(None);
        }
        let minimal = ring.monic(factor);
        let Some(inverse) = ring.inverse_modulo(&ring.derivative(&component.polynomial), &minimal)? else {
            return Ok(None);
        };
        let is_small = Self::is_small(minimal.len() - 1);
        let denominator = if is_small { ring.one() } else { ring.derivative(&minimal) };
        let factor = ring.mul_modulo(&inverse, &denominator, &minimal);
        let numerator =
            |above: &Vec<E>| ring.mul_modulo(&ring.remainder(above.clone(), &minimal), &factor, &minimal);
        let numerators = component.numerators.iter().map(numerator).collect_vec();

        let class = Self { multiplicity: component.multiplicity, minimal, denominator, numerators };
        let generated_by = |coordinate: &Vec<E>| class.generated_by(field, &ring, coordinate);
        let simpler = if is_small { class.numerators.iter().find_map(generated_by) } else { None };
        Ok(Some(simpler.unwrap_or(class)))
    }

    /// The coordinates at the roots of an irreducible `factor`, as polynomials in the last, which must have its degree.
    pub(crate) fn in_powers_of_last<F: Field<Element = E>>(
        field: &F,
        component: &Component<E>,
        factor: &[E],
        budget: Budget<'_>,
    ) -> Result<Vec<Vec<E>>> {
        let ring = Univariate::new(field, budget);
        let inverse =
            ring.inverse_modulo(&ring.derivative(&component.polynomial), factor)?.expect("it is square-free");
        let coordinate =
            |above: &Vec<E>| ring.mul_modulo(&ring.remainder(above.clone(), factor), &inverse, factor);
        let numerators = component.numerators.iter().map(coordinate).collect_vec();
        let class = Self {
            multiplicity: component.multiplicity,
            minimal: factor.to_vec(),
            denominator: ring.one(),
            numerators,
        };
        let last = &class.numerators[class.numerators.len() - 1];
        Ok(class.generated_by(field, &ring, last).expect("the last coordinate has the degree").numerators)
    }

    /// The coefficients of the minimal polynomial but its leading 1, of the denominator, and of the numerators:
    /// for each as many as the degree.
    pub(crate) fn flattened(self) -> Vec<E> {
        flattened(&[self.into_component()])
    }

    /// Only its form is that of a component: the denominator comes before the numerators.
    pub(super) fn into_component(self) -> Component<E> {
        let numerators = [vec![self.denominator], self.numerators].concat();
        Component { multiplicity: self.multiplicity, polynomial: self.minimal, numerators }
    }

    /// The same roots with another generator, if it has their degree. The denominator must be 1.
    fn generated_by<F: Field<Element = E>>(
        &self,
        field: &F,
        ring: &Univariate<'_, F>,
        generator: &[E],
    ) -> Option<Self> {
        let degree = self.minimal.len() - 1;
        let mut powers = Echelon::recording(field, degree, degree + 1);
        let mut power = ring.one();
        let minimal = loop {
            if let Insertion::Dependent(record) = powers.insert_marked(power.clone(), powers.rank()) {
                break record;
            }
            power = ring.mul_modulo(&power, generator, &self.minimal);
        };
        let in_powers =
            |old: &Vec<E>| ring.trimmed(field.scaled(&powers.record_of(old.clone()), field.minus_one()));
        let numerators = self.numerators.iter().map(in_powers).collect();
        powers.is_full().then(|| Self {
            multiplicity: self.multiplicity,
            minimal,
            denominator: ring.one(),
            numerators,
        })
    }
}
