//! The field GF(p^k): FLINT's `fq_nmod` behind the trait [`Field`]. A sum of products is reduced once, at its end.
//!
//! FLINT's `fq_zech` needs a table as large as the field, and these fields are chosen to be large enough for random points.

use super::Field;
use crate::algebra::finite_field::GaloisField;
use crate::algebra::{Integer, Prime, univariate};
use crate::run::costs;

/// An element is its polynomial of degree below k, from the constant term up and without leading zeros.
pub(crate) struct Extension {
    prime: Prime,
    galois: GaloisField,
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
        Self {
            prime,
            galois: GaloisField::new(prime, &irreducible),
            one: vec![1],
            minus_one: vec![prime.get() - 1],
        }
    }

    /// The root of that polynomial.
    pub(crate) fn generator(&self) -> Vec<u64> {
        self.galois.reduced(&[0, 1])
    }

    fn degree(&self) -> usize {
        self.galois.degree()
    }
}

impl Field for Extension {
    type Element = Vec<u64>;
    const BLOCK: usize = super::SCALAR_BLOCK;

    fn cost(&self) -> f64 {
        costs::EXTENSION_CALL + costs::EXTENSION_COEFFICIENT * self.degree() as f64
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
        size_of::<Vec<u64>>() + size_of::<u64>() * (self.degree() + 1)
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
        self.galois.inverse(a)
    }

    fn frobenius_root(&self, a: &Vec<u64>) -> Vec<u64> {
        self.galois.pth_root(a)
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
        self.galois.reduced(&trimmed(sum))
    }
}
