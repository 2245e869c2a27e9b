//! Complex coefficients come as real ones, with an unknown i and the equation i² + 1. The roots with −i are the conjugates
//! of those with i, so paths need to be followed only for one value.

use itertools::Itertools;

use crate::algebra::Dyadic;
use crate::field::SparsePolynomial;
use crate::groebner::Ideal;
use crate::homotopy::collected;

/// Its place among the unknowns.
#[derive(Clone, Copy)]
pub(super) struct ImaginaryUnit(usize);

impl ImaginaryUnit {
    /// If there is one, and the other equations with its value in them. Those must be some, and none may be 0.
    pub(super) fn substituted(equations: &Ideal<Dyadic>) -> Option<(Self, Ideal<Dyadic>)> {
        let (index, unit) = equations
            .generators
            .iter()
            .enumerate()
            .find_map(|(index, own)| Some((index, Self::defined_by(own)?)))?;
        let others = equations.generators.iter().enumerate().filter(|&(other, _)| other != index);
        let generators =
            others.map(|(_, terms)| collected(terms.iter().map(|term| unit.put_into(term)))).collect_vec();
        let is_proper = !generators.is_empty() && generators.iter().all(|terms| !terms.is_empty());
        is_proper.then_some((unit, Ideal { variables: equations.variables - 1, generators }))
    }

    fn defined_by(equation: &SparsePolynomial<Dyadic>) -> Option<Self> {
        let [(a, square), (b, one)] = &equation[..] else { return None };
        let place = square.iter().positions(|&exponent| exponent > 0).exactly_one().ok()?;
        (square[place] == 2 && one.iter().all(|&exponent| exponent == 0) && a.sub(b).is_zero())
            .then_some(Self(place))
    }

    fn put_into(self, (coefficient, exponents): &(Dyadic, Vec<u32>)) -> (Dyadic, Vec<u32>) {
        let mut exponents = exponents.clone();
        let (real, imaginary) = [(1, 0), (0, 1), (-1, 0), (0, -1)][exponents.remove(self.0) as usize % 4];
        (coefficient.mul(&Dyadic::gaussian(real, imaginary)), exponents)
    }

    pub(super) fn insert_into(self, points: &mut [Vec<Dyadic>]) {
        for point in points {
            point.insert(self.0, Dyadic::gaussian(0, 1));
        }
    }
}
