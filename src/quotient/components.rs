//! Roots as fractions in the roots of one polynomial: Rouillier, "Solving zero-dimensional systems
//! through the rational univariate representation".

use crate::algebra::Integer;
use crate::error::{Error, Result};
use crate::field::{Field, Power, PrimeField, Univariate};
use crate::system::Dimension;

/// Distinct roots of one multiplicity. There is one for each root θ of the polynomial f, and its
/// coordinates are N_i(θ)/f′(θ). Over the rationals this denominator keeps the numerators as short as f.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Component<E> {
    pub(crate) multiplicity: u64,
    /// The square-free polynomial f, from the constant term up.
    pub(crate) polynomial: Vec<E>,
    /// The N_i, of lower degree.
    pub(crate) numerators: Vec<Vec<E>>,
}

/// The isolated roots of an ideal over the algebraic closure.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Roots<E> {
    /// No two have a root in common.
    pub(crate) components: Vec<Component<E>>,
    /// That of all solutions.
    pub(crate) dimension: Dimension,
}

impl<E> Roots<E> {
    pub(crate) fn none() -> Self {
        Self::finite(Vec::new())
    }

    /// There are no other solutions.
    pub(crate) fn finite(components: Vec<Component<E>>) -> Self {
        let dimension = if components.is_empty() { Dimension::Empty } else { Dimension::Exactly(0) };
        Self { components, dimension }
    }
}

pub(crate) fn product_of_multiplicities(a: u64, b: u64) -> Result<u64> {
    a.checked_mul(b).ok_or_else(|| Error::too_large("a multiplicity is beyond 64 bits"))
}

impl<E> Component<E> {
    /// The number of roots.
    pub(crate) fn degree(&self) -> usize {
        self.polynomial.len() - 1
    }

    pub(crate) fn map<T>(&self, mut change: impl FnMut(&E) -> T) -> Component<T> {
        let mut each = |coefficients: &Vec<E>| coefficients.iter().map(&mut change).collect();
        Component {
            multiplicity: self.multiplicity,
            polynomial: each(&self.polynomial),
            numerators: self.numerators.iter().map(each).collect(),
        }
    }
}

impl Component<Integer> {
    /// The one point of a space without coordinates.
    pub(crate) fn without_coordinates() -> Self {
        Self { multiplicity: 1, polynomial: vec![0.into(), 1.into()], numerators: Vec::new() }
    }

    /// A hash of the polynomial, so that no input can be made to suit the choices that follow it.
    pub(crate) fn hash(&self) -> u64 {
        let digits: Vec<String> =
            self.polynomial.iter().map(|coefficient| format!("{coefficient:x}")).collect();
        xxhash_rust::xxh3::xxh3_64(digits.join(" ").as_bytes())
    }
}

impl<E: Clone + Default> Component<E> {
    /// The coordinates at a root of the polynomial.
    pub(crate) fn point_at<F: Field<Element = E>>(&self, field: &F, root: &E) -> Vec<E> {
        let powers: Vec<E> = field.powers(root).take(self.degree()).collect();
        let slopes: Vec<E> =
            (1u64..).zip(&powers).map(|(k, power)| field.mul(power, &field.integer(&k.into()))).collect();
        let inverse = field.invert(&field.dot(&E::default(), &self.polynomial[1..], &slopes));
        self.numerators
            .iter()
            .map(|above| field.mul(&field.dot(&E::default(), above, &powers), &inverse))
            .collect()
    }

    pub(crate) fn residues<F: PrimeField<Element = E>>(&self, field: &F) -> Component<Integer> {
        Component {
            multiplicity: self.multiplicity,
            polynomial: field.residues(&self.polynomial),
            numerators: self.numerators.iter().map(|numerator| field.residues(numerator)).collect(),
        }
    }

    /// A component for each power, whose coordinates are the `numerators` over the `denominator`.
    /// `None` if that vanishes at a root.
    pub(super) fn of_fractions<F: Field<Element = E>>(
        ring: &Univariate<'_, F>,
        powers: Vec<Power<E>>,
        numerators: &[Vec<E>],
        denominator: &[E],
    ) -> Result<Option<Vec<Self>>> {
        let mut components = Vec::new();
        for Power { base, exponent } in powers {
            let Some(inverse) = ring.inverse_modulo(denominator, &base)? else { return Ok(None) };
            let factor = ring.mul_modulo(&inverse, &ring.derivative(&base), &base);
            let numerator =
                |above: &Vec<E>| ring.mul_modulo(&ring.remainder(above.clone(), &base), &factor, &base);
            let numerators = numerators.iter().map(numerator).collect();
            components.push(Self { multiplicity: exponent, polynomial: base, numerators });
        }
        Ok(Some(components))
    }
}

/// The coefficients of the components in one list, without the leading 1 of each polynomial.
pub(crate) fn flattened<E: Clone + Default>(components: &[Component<E>]) -> Vec<E> {
    let mut all = Vec::new();
    for component in components {
        for coefficients in [&component.polynomial].into_iter().chain(&component.numerators) {
            let end = all.len() + component.degree();
            all.extend_from_slice(coefficients);
            all.resize(end, E::default());
        }
    }
    all
}

/// The multiplicity and the degree of each component.
pub(super) fn outline<E>(components: &[Component<E>]) -> Vec<(u64, usize)> {
    components.iter().map(|component| (component.multiplicity, component.degree())).collect()
}
