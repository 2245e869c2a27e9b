//! The isolated roots at the simple eigenvalues of ℓ on H, by [block Wiedemann](crate::linear::wiedemann).
//!
//! A simple eigenvalue belongs to one point. There a coordinate x is the ratio of x·v to v, for a random v in H. The point
//! is an isolated root if some element of H does not vanish at it, and otherwise it is embedded.

use std::ops::Range;

use itertools::Itertools;

use super::Torsion;
use super::multiples::Parts;
use crate::error::Result;
use crate::field::{Field, Power, Univariate};
use crate::linear::wiedemann::InPowers;
use crate::linear::{Echelon, Multiplication, Space, Subspace};
use crate::quotient::components::Component;

/// One point for each root of a square-free polynomial, which is the value of ℓ there.
struct Points<E> {
    eigenvalues: Vec<E>,
    /// Each variable as a polynomial in ℓ.
    variables: Vec<Vec<E>>,
}

/// H, split into two ideals.
pub(super) struct Split<E> {
    /// The isolated roots at simple eigenvalues.
    pub(super) simple: Vec<Component<E>>,
    /// The part of the multiple eigenvalues.
    pub(super) rest: Subspace<E>,
}

impl Torsion {
    /// `whole` is H. It is all left as the rest if the random choices fail, as they often do in a very small field.
    pub(super) fn split<F: Field>(
        &self,
        whole: Subspace<F::Element>,
        parts: &Parts<'_, F>,
        coefficients: &[F::Element],
        coordinates: Range<usize>,
        random: &mut fastrand::Rng,
    ) -> Result<Split<F::Element>> {
        let Some(points) = self.simple_points(&whole, parts, coefficients, random)? else {
            return Ok(Split { simple: Vec::new(), rest: whole });
        };
        parts.space.budget.options.log_route("the simple roots beside the curves by block Wiedemann");
        let ring = parts.space.ring();
        let isolated = ring.quotient(&points.eigenvalues, &self.embedded(&points, &whole, parts, random)?);
        let mut powers = vec![Power { base: isolated, exponent: 1 }];
        powers.retain(|power| power.base.len() > 1);
        let simple = Component::of_fractions(&ring, powers, &points.variables[coordinates], &ring.one())?;
        Ok(Split {
            simple: simple.expect("a constant vanishes nowhere"),
            rest: multiples_of(&points.eigenvalues, &whole, parts, random)?,
        })
    }

    /// `None` if no eigenvalue is simple, or the random choices fail.
    fn simple_points<F: Field>(
        &self,
        whole: &Subspace<F::Element>,
        parts: &Parts<'_, F>,
        coefficients: &[F::Element],
        random: &mut fastrand::Rng,
    ) -> Result<Option<Points<F::Element>>> {
        if whole.dimension() == 0 {
            return Ok(None);
        }
        let Space { field, budget, .. } = parts.space;
        let v = vec![whole.random(&parts.space, random)];
        let products = self.products(field, coefficients, &self.elements(parts, &v)?, budget)?.concat();
        let vectors = v.iter().chain(&products).map(|vector| whole.coordinates(vector)).collect_vec();
        let last = whole.restricted(&parts.space, &parts.inside)?;
        let count = vectors.len();
        let series = Multiplication::series_of(field, &last, vectors, random, budget)?;
        let Some(InPowers { characteristic, numerators }) = series.fractions(field, count, budget)? else {
            return Ok(None);
        };

        let ring = parts.space.ring();
        let powers = ring.square_free_powers(&characteristic)?;
        let Some(Power { base: eigenvalues, .. }) = powers.into_iter().find(|power| power.exponent == 1)
        else {
            return Ok(None);
        };
        let Some(inverse) = ring.inverse_modulo(&numerators[0], &eigenvalues)? else { return Ok(None) };
        let variables =
            numerators[1..].iter().map(|own| ring.mul_modulo(own, &inverse, &eigenvalues)).collect();
        Ok(Some(Points { eigenvalues, variables }))
    }

    /// The polynomial of the eigenvalues at whose points all of H vanishes. In a field of q elements, a random element
    /// vanishes at another point with probability at most 1/q.
    fn embedded<F: Field>(
        &self,
        points: &Points<F::Element>,
        whole: &Subspace<F::Element>,
        parts: &Parts<'_, F>,
        random: &mut fastrand::Rng,
    ) -> Result<Vec<F::Element>> {
        let Space { field, budget, .. } = parts.space;
        budget.holding_table(2 * self.support_size(), points.eigenvalues.len(), field.element_bytes())?;
        let ring = parts.space.ring();
        let mut embedded = points.eigenvalues.clone();
        for _ in 0..field.trials_for_certainty() {
            if embedded.len() == 1 {
                break;
            }
            budget.spend(field, self.support_size() as f64 * (embedded.len() as f64).powi(2))?;
            let element = self.elements(parts, &[whole.random(&parts.space, random)])?.remove(0);
            let variables =
                points.variables.iter().map(|own| ring.remainder(own.clone(), &embedded)).collect_vec();
            embedded = ring.gcd(&embedded, &self.value(&ring, element, &variables, &embedded))?;
        }
        Ok(embedded)
    }

    /// That of an element at these `variables`, by Horner's rule along the descents of the support.
    fn value<F: Field>(
        &self,
        ring: &Univariate<'_, F>,
        element: Vec<F::Element>,
        variables: &[Vec<F::Element>],
        modulus: &[F::Element],
    ) -> Vec<F::Element> {
        let mut sums = element.into_iter().map(|coefficient| vec![coefficient]).collect_vec();
        for descent in self.descents.iter().rev() {
            let child = ring.remainder(sums.pop().unwrap_or_default(), modulus);
            let factor = &variables[descent.variable];
            let parent = &mut sums[descent.parent];
            parent
                .resize(parent.len().max((child.len() + factor.len()).saturating_sub(1)), Default::default());
            ring.add_product(parent, 0, &child, factor);
        }
        ring.remainder(sums.remove(0), modulus)
    }
}

/// f(ℓ)·H, for a factor f of the characteristic polynomial that is prime to its cofactor.
fn multiples_of<F: Field>(
    f: &[F::Element],
    whole: &Subspace<F::Element>,
    Parts { space, inside, .. }: &Parts<'_, F>,
    random: &mut fastrand::Rng,
) -> Result<Subspace<F::Element>> {
    let dimension = whole.dimension() - (f.len() - 1);
    let mut span = Echelon::new(space.field, space.dimension);
    while span.rank() < dimension {
        space.budget.spend(space.field, f.len() as f64 * inside.rows.len() as f64)?;
        let mut multiple = space.evaluate(f, inside, &whole.random(space, random))?;
        while span.insert(multiple.clone()).is_independent() {
            space.budget.spend(space.field, (span.rank() * space.dimension + inside.rows.len()) as f64)?;
            multiple = space.apply(inside, &multiple);
        }
    }
    Ok(Subspace::spanned_by(space.field, span))
}
