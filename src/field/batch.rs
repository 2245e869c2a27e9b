//! Several prime fields that are treated as one, with a prime in each vector lane. The primes may be equal.
//!
//! An element counts as zero if it is zero modulo all the primes, so a computation takes the branches
//! that it would take over the rationals. It goes wrong only by dividing by an element that vanishes
//! modulo some of them, and the batch remembers that.

use std::sync::atomic::{AtomicBool, Ordering};

use super::kernels::Layout;
use super::lanes::{Lanes, MAX_WIDTH, Words, vectorized};
use super::{Field, Rows, Term, kernels};
use crate::algebra::{Integer, Prime};

/// A word for each prime, in the form of its kernel.
#[derive(Clone, Copy)]
pub(crate) struct Residues<V>(V);

impl<V: Words> Residues<V> {
    fn words(&self) -> &[u64] {
        V::words(std::slice::from_ref(&self.0))
    }
}

impl<V: Words> Default for Residues<V> {
    fn default() -> Self {
        Self(V::ZERO)
    }
}

impl<V: Words> PartialEq for Residues<V> {
    fn eq(&self, other: &Self) -> bool {
        self.words().iter().zip(other.words()).fold(0, |any, (a, b)| any | (a ^ b)) == 0
    }
}

pub(crate) struct Batch<L: Lanes> {
    primes: Vec<Prime>,
    lanes: L,
    one: Residues<L::Vector>,
    minus_one: Residues<L::Vector>,
    is_spoiled: AtomicBool,
}

/// Each element is a whole vector.
#[derive(Clone, Copy)]
struct Across;

impl<L: Lanes> Layout<L> for Across {
    type Element = Residues<L::Vector>;
    const PER_VECTOR: usize = 1;

    #[inline(always)]
    fn load(self, elements: &[Self::Element]) -> L::Vector {
        elements[0].0
    }

    #[inline(always)]
    fn store(self, vector: L::Vector, elements: &mut [Self::Element]) {
        elements[0].0 = vector;
    }

    #[inline(always)]
    fn spread(self, _: L, element: &Self::Element) -> L::Vector {
        element.0
    }
}

impl<L: Lanes> Batch<L> {
    /// There is a prime for each lane, and the kernel must be available.
    pub(crate) fn new(primes: &[Prime]) -> Self {
        let lanes = L::new(primes);
        let [one, minus_one] = vectorized!(lanes, [lanes.one(), lanes.neg(lanes.one())]).map(Residues);
        Self { primes: primes.to_vec(), lanes, one, minus_one, is_spoiled: AtomicBool::new(false) }
    }

    /// Whether there has been a division by zero modulo one of the primes.
    pub(crate) fn is_spoiled(&self) -> bool {
        self.is_spoiled.load(Ordering::Relaxed)
    }

    /// The element with a residue for each prime.
    pub(crate) fn with_residues(&self, residues: impl Iterator<Item = u64>) -> Residues<L::Vector> {
        let mut words = [0; MAX_WIDTH];
        for (word, residue) in words.iter_mut().zip(residues) {
            *word = residue;
        }
        Residues(vectorized!(self.lanes, self.lanes.encode(&words)))
    }

    /// For each prime, the residues of the elements.
    pub(crate) fn decode(&self, elements: &[Residues<L::Vector>]) -> Vec<Vec<u64>> {
        let mut by_prime = vec![vec![0; elements.len()]; L::WIDTH];
        let mut residues = [0; MAX_WIDTH];
        for (index, element) in elements.iter().enumerate() {
            vectorized!(self.lanes, self.lanes.decode(element.0, &mut residues));
            for (own, residue) in by_prime.iter_mut().zip(residues) {
                own[index] = residue;
            }
        }
        by_prime
    }
}

impl<L: Lanes> Field for Batch<L> {
    type Element = Residues<L::Vector>;
    /// Eight vectors, as for a [`WordField`](super::WordField).
    const BLOCK: usize = 8;
    /// Each thread has a batch of its own.
    const SHARES_THREADS: bool = false;

    fn cost(&self) -> f64 {
        L::WIDTH as f64
    }

    fn residue(&self, _: &Self::Element) -> Option<Integer> {
        None
    }

    fn bits(&self) -> f64 {
        self.primes.iter().map(|prime| (prime.get() as f64).log2()).fold(f64::INFINITY, f64::min)
    }

    fn small_characteristic(&self) -> Option<usize> {
        None
    }

    fn one(&self) -> &Self::Element {
        &self.one
    }

    fn minus_one(&self) -> &Self::Element {
        &self.minus_one
    }

    fn integer(&self, value: &Integer) -> Self::Element {
        self.with_residues(self.primes.iter().map(|prime| value.residue(prime.get())))
    }

    fn random(&self, random: &mut fastrand::Rng) -> Self::Element {
        self.with_residues(self.primes.iter().map(|prime| random.u64(..prime.get())))
    }

    fn invert(&self, a: &Self::Element) -> Self::Element {
        if a.words().contains(&0) {
            self.is_spoiled.store(true, Ordering::Relaxed);
        }
        Residues(vectorized!(self.lanes, self.lanes.invert(a.0)))
    }

    fn sum<'a>(
        &'a self,
        start: &Self::Element,
        products: impl Iterator<Item = (&'a Self::Element, &'a Self::Element)>,
    ) -> Self::Element {
        Residues(vectorized!(self.lanes, kernels::sum(self.lanes, start.0, products, |(a, b)| (a.0, b.0))))
    }

    fn dot(&self, start: &Self::Element, a: &[Self::Element], b: &[Self::Element]) -> Self::Element {
        Residues(vectorized!(self.lanes, kernels::dot(self.lanes, Across, start.0, a, b)))
    }

    fn gather(
        &self,
        out: &mut [Self::Element],
        terms: &[Term],
        weights: &[Self::Element],
        source: &[Self::Element],
    ) {
        kernels::gather(&self.lanes, Across, out, terms, weights, source);
    }

    fn multiply_add(
        &self,
        out: &mut [Self::Element],
        height: usize,
        left: &[Self::Element],
        right: Rows<'_, Self::Element>,
    ) {
        kernels::multiply_add(&self.lanes, Across, out, height, left, &right);
    }
}
