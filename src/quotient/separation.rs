//! The roots of any [`Algebra`], by dense linear algebra. Every answer is right, in any field.
//!
//! The characteristic polynomial of an element t has the value of t at each root, as often as the
//! multiplicity says. If the values are as many as the dimension modulo the nilpotent elements, then t
//! *separates* the roots, and modulo those elements each coordinate is a polynomial in t.

use std::ops::Range;

use itertools::Itertools;

use super::algebra::Algebra;
use super::components::Component;
use crate::error::Result;
use crate::field::{Field, Power};
use crate::linear::{Echelon, Operator};

/// What an element does to the roots.
pub(super) enum Separation<E> {
    Separates(Vec<Component<E>>),
    /// Two roots share a value. This is the characteristic polynomial.
    Collides(Vec<Power<E>>),
}

/// Those of the roots of an algebra, if there is one.
pub(super) fn components_of<F: Field>(
    algebra: Option<Algebra<'_, F>>,
    coordinates: Range<usize>,
    random: &mut fastrand::Rng,
) -> Result<Vec<Component<F::Element>>> {
    algebra.map_or(Ok(Vec::new()), |algebra| algebra.components(coordinates, random))
}

impl<'a, E: Clone + Default, F: Field<Element = E>> Algebra<'a, F> {
    /// What the element Σ `form[i]`·x_i does.
    pub(super) fn separate_by(&self, form: &[i64], coordinates: Range<usize>) -> Result<Separation<E>> {
        let field = self.space.field;
        let mut sum = F::zeros(self.space.dimension);
        for (&weight, variable) in form.iter().zip(&self.variables) {
            let coordinate = self.space.apply(variable, &self.space.one());
            field.add_multiple(&mut sum, &field.integer(&weight.into()), &coordinate);
        }
        self.separate(&self.multiplication_by(&sum)?, coordinates)
    }

    /// The nilpotent multiples of a `vector`, which cannot span more than `bound` dimensions. By
    /// Seidenberg's lemma, the square-free parts of the minimal polynomials of the variables generate them.
    fn nilpotent_multiples(&self, vector: &[E], bound: usize) -> Result<Echelon<'a, F>> {
        let mut span = self.space.recording_span();
        let mut next = 0;
        for variable in &self.variables {
            if span.rank() == bound {
                break;
            }
            let minimal = self.space.minimal_polynomial(variable, vector.to_vec())?;
            let square_free = self.space.ring().square_free_part(&minimal)?;
            span.insert(self.space.evaluate(&square_free, variable, vector)?);
            while next < span.rank() && span.rank() < bound {
                self.space.budget.check_cancelled()?;
                for factor in &self.variables {
                    span.insert(self.space.apply(factor, &span.row(next)[..self.space.dimension]));
                }
                next += 1;
            }
        }
        Ok(span)
    }

    fn separate(&self, t: &Operator<E>, coordinates: Range<usize>) -> Result<Separation<E>> {
        let ring = self.space.ring();
        let powers = ring.square_free_powers(&self.space.characteristic_polynomial(t)?)?;
        let values: usize = powers.iter().map(|power| power.base.len() - 1).sum();

        // Simple values have no nilpotent elements, so the search keeps to the others.
        let simple =
            powers.iter().find(|power| power.exponent == 1).map_or_else(|| ring.one(), |f| f.base.clone());
        let at_multiple_values = self.space.evaluate(&simple, t, &self.space.one())?;
        let mut span = self.nilpotent_multiples(&at_multiple_values, self.space.dimension - values)?;
        let nilpotent = span.rank();
        if nilpotent + values < self.space.dimension {
            return Ok(Separation::Collides(powers));
        }

        self.space.relative_minimal_polynomial(t, self.space.one(), &mut span)?;
        let negated_polynomial = |variable: &Operator<E>| {
            let coordinate = self.space.apply(variable, &self.space.one());
            let in_powers_of_t = span.record_of(coordinate).split_off(nilpotent);
            ring.trimmed(in_powers_of_t)
        };
        let negated = self.variables[coordinates].iter().map(negated_polynomial).collect_vec();
        let components =
            Component::of_fractions(&ring, powers, &negated, &[self.space.field.minus_one().clone()])?;
        Ok(Separation::Separates(components.expect("a constant vanishes nowhere")))
    }

    /// The roots, each component with an element of its own. A small field may have no element that
    /// separates them all; so where one fails, the algebra is split by the multiplicities of its values.
    fn components(self, coordinates: Range<usize>, random: &mut fastrand::Rng) -> Result<Vec<Component<E>>> {
        let mut components = Vec::new();
        let mut open = vec![self];
        while let Some(algebra) = open.pop() {
            let element =
                (0..algebra.space.dimension).map(|_| algebra.space.field.random(random)).collect_vec();
            let t = algebra.multiplication_by(&element)?;
            match algebra.separate(&t, coordinates.clone())? {
                Separation::Separates(found) => components.extend(found),
                Separation::Collides(powers) if powers.len() == 1 => open.push(algebra),
                Separation::Collides(powers) => open.extend(algebra.split(&t, &powers)?),
            }
        }
        Ok(components)
    }

    /// For each power in the characteristic polynomial of t, the algebra of the roots where it vanishes.
    fn split(&self, t: &Operator<E>, powers: &[Power<E>]) -> Result<Vec<Self>> {
        let part = |kept: usize| {
            let mut vector = self.space.one();
            for Power { base, exponent } in powers[..kept].iter().chain(&powers[kept + 1..]) {
                for _ in 0..*exponent {
                    vector = self.space.evaluate(base, t, &vector)?;
                }
            }
            self.generated_by(vector)
        };
        (0..powers.len()).map(part).collect()
    }
}
