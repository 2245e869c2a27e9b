//! The field GF(p^k), as FLINT's polynomials modulo p and an irreducible polynomial of degree k.

use super::Field;
use crate::algebra::{Integer, Prime, univariate};

/// The work of a product by FLINT, with its allocation, and of each coefficient in it.
const CALL_WORK: f64 = 500.0;
const COEFFICIENT_WORK: f64 = 50.0;

/// An element is its polynomial of degree below k, from the constant term up and without leading zeros.
pub(crate) struct Extension {
    prime: Prime,
    irreducible: Vec<u64>,
    one: Vec<u64>,
    minus_one: Vec<u64>,
}

pub(super) fn trimmed(mut coefficients: Vec<u64>) -> Vec<u64> {
    while coefficients.pop_if(|last| *last == 0).is_some() {}
    coefficients
}

impl Extension {
    pub(crate) fn new(prime: Prime, degree: usize) -> Self {
        Self::with_polynomial(prime, univariate::irreducible(prime, degree))
    }

    /// The polynomial must be monic and irreducible.
    pub(crate) fn with_polynomial(prime: Prime, irreducible: Vec<u64>) -> Self {
        Self { prime, irreducible, one: vec![1], minus_one: vec![prime.get() - 1] }
    }

    /// The root of that polynomial.
    pub(crate) fn generator(&self) -> Vec<u64> {
        univariate::remainder(self.prime, &[0, 1], &self.irreducible)
    }

    fn degree(&self) -> usize {
        self.irreducible.len() - 1
    }
}

impl Field for Extension {
    type Element = Vec<u64>;
    const BLOCK: usize = super::SCALAR_BLOCK;

    fn cost(&self) -> f64 {
        CALL_WORK + COEFFICIENT_WORK * self.degree() as f64
    }

    fn residue(&self, a: &Vec<u64>) -> Option<Integer> {
        (a.len() <= 1).then(|| a.first().copied().unwrap_or(0).into())
    }

    fn bits(&self) -> f64 {
        (self.prime.get() as f64).log2() * self.degree() as f64
    }

    fn small_characteristic(&self) -> Option<usize> {
        self.prime.get().try_into().ok()
    }

    fn element_bytes(&self) -> usize {
        size_of::<Vec<u64>>() + size_of_val(&self.irreducible[..])
    }

    fn one(&self) -> &Vec<u64> {
        &self.one
    }

    fn minus_one(&self) -> &Vec<u64> {
        &self.minus_one
    }

    fn integer(&self, value: &Integer) -> Vec<u64> {
        trimmed(vec![value.residue(self.prime.get())])
    }

    fn random(&self, random: &mut fastrand::Rng) -> Vec<u64> {
        trimmed((0..self.degree()).map(|_| random.u64(..self.prime.get())).collect())
    }

    fn invert(&self, a: &Vec<u64>) -> Vec<u64> {
        univariate::inverse_modulo(self.prime, a, &self.irreducible)
    }

    /// Frobenius' map has order k, so k − 1 more of it undo it.
    fn frobenius_root(&self, a: &Vec<u64>) -> Vec<u64> {
        let frobenius =
            |a: Vec<u64>| univariate::power_modulo(self.prime, &a, self.prime.get(), &self.irreducible);
        (1..self.degree()).fold(a.clone(), |power, _| frobenius(power))
    }

    fn sum<'a>(
        &'a self,
        start: &Vec<u64>,
        products: impl Iterator<Item = (&'a Vec<u64>, &'a Vec<u64>)>,
    ) -> Vec<u64> {
        let mut sum = start.clone();
        sum.resize(2 * self.degree(), 0);
        let mut product = Vec::new();
        for (a, b) in products {
            univariate::multiply_into(self.prime, &mut product, a, b);
            for (total, &coefficient) in sum.iter_mut().zip(&product) {
                *total = self.prime.add(*total, coefficient);
            }
        }
        univariate::remainder(self.prime, &trimmed(sum), &self.irreducible)
    }
}
