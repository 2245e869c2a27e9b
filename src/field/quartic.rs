//! The field GF(p^4) in machine words. It is large enough for random points from p = 67 on, and an element
//! needs no memory of its own, which makes it many times faster than an [`Extension`](super::Extension).

use super::Field;
use super::extension::trimmed;
use crate::algebra::{Integer, Prime, univariate};
use crate::run::costs;

/// The coefficients of 1, g, g² and g³, for a root g of the irreducible polynomial.
type Element = [u32; 4];

pub(crate) struct Quartic {
    prime: Prime,
    irreducible: Vec<u64>,
    /// g⁴, g⁵ and g⁶.
    higher_powers: [Element; 3],
    one: Element,
    minus_one: Element,
}

fn element(residues: &[u64]) -> Element {
    std::array::from_fn(|k| residues.get(k).map_or(0, |&residue| residue as u32))
}

impl Quartic {
    pub(super) const DEGREE: usize = 4;

    /// Whether a sum of four products fits a word.
    pub(super) fn takes(prime: Prime) -> bool {
        prime.get() < 1 << 31
    }

    pub(crate) fn new(prime: Prime) -> Self {
        let irreducible = univariate::irreducible(prime, Self::DEGREE);
        let power = |exponent| element(&univariate::power_modulo(prime, &[0, 1], exponent, &irreducible));
        let higher_powers = [4, 5, 6].map(power);
        Self { prime, irreducible, higher_powers, one: element(&[1]), minus_one: element(&[prime.get() - 1]) }
    }
}

impl Field for Quartic {
    type Element = Element;
    const BLOCK: usize = super::SCALAR_BLOCK;

    fn cost(&self) -> f64 {
        costs::QUARTIC_PRODUCT
    }

    fn residue(&self, a: &Element) -> Option<Integer> {
        (a[1..] == [0; 3]).then(|| u64::from(a[0]).into())
    }

    fn bits(&self) -> f64 {
        Self::DEGREE as f64 * (self.prime.get() as f64).log2()
    }

    fn small_characteristic(&self) -> Option<usize> {
        self.prime.get().try_into().ok()
    }

    fn one(&self) -> &Element {
        &self.one
    }

    fn minus_one(&self) -> &Element {
        &self.minus_one
    }

    fn integer(&self, value: &Integer) -> Element {
        element(&[value.residue(self.prime.get())])
    }

    fn random(&self, random: &mut fastrand::Rng) -> Element {
        std::array::from_fn(|_| random.u32(..self.prime.get() as u32))
    }

    fn invert(&self, a: &Element) -> Element {
        let polynomial = trimmed(a.map(u64::from).to_vec());
        element(&univariate::inverse_modulo(self.prime, &polynomial, &self.irreducible))
    }

    /// Frobenius' map has order 4, so three more of it undo it.
    fn frobenius_root(&self, a: &Element) -> Element {
        (0..3).fold(*a, |power, _| self.pow(&power, self.prime.get()))
    }

    fn sum<'a>(
        &'a self,
        start: &Element,
        products: impl Iterator<Item = (&'a Element, &'a Element)>,
    ) -> Element {
        let mut totals = [0u128; 7];
        for (a, b) in products {
            let mut product = [0u64; 7];
            for i in 0..4 {
                for j in 0..4 {
                    product[i + j] = product[i + j].wrapping_add(u64::from(a[i]) * u64::from(b[j]));
                }
            }
            for (total, coefficient) in totals.iter_mut().zip(product) {
                *total = total.wrapping_add(coefficient.into());
            }
        }
        let higher = [4, 5, 6].map(|k| self.prime.reduce(totals[k]));
        std::array::from_fn(|k| {
            let folded: u64 =
                higher.iter().zip(&self.higher_powers).map(|(c, power)| c * u64::from(power[k])).sum();
            self.prime.reduce(totals[k] + u128::from(folded + u64::from(start[k]))) as u32
        })
    }
}
