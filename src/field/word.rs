//! The field of one prime below 2^64, with the vector lanes along each row.

use super::kernels::{AnyLanes, Layout, in_lanes, load_words, store_words};
#[cfg(x86_kernels)]
use super::lanes::narrow_kernel;
use super::lanes::wide::WeightedRow;
use super::lanes::{Lanes, MAX_WIDTH, Words, fits_vectors, wide};
use super::{Field, PrimeField, Rows, Term, kernels};
use crate::algebra::{Integer, Prime};
use crate::run::Kernel;
use crate::run::costs;

/// A sum of fewer rows does not pay for putting the limbs of a [`wide`] one together.
const ROWS_FOR_LIMBS: usize = 24;

/// An element is the word that its kernel keeps in a lane.
pub(crate) struct WordField {
    prime: Prime,
    kernel: Kernel,
    lanes: AnyLanes,
    #[cfg(x86_kernels)]
    narrow: Option<Box<dyn super::Narrow<u64>>>,
    one: u64,
    minus_one: u64,
}

/// Neighbouring elements in neighbouring lanes.
#[derive(Clone, Copy)]
struct Along;

impl<L: Lanes> Layout<L> for Along {
    type Element = u64;
    const PER_VECTOR: usize = L::WIDTH;

    #[inline(always)]
    fn load(self, elements: &[u64]) -> L::Vector {
        load_words::<L>(elements)
    }

    #[inline(always)]
    fn store(self, vector: L::Vector, elements: &mut [u64]) {
        store_words::<L>(vector, elements);
    }

    #[inline(always)]
    fn spread(self, lanes: L, element: &u64) -> L::Vector {
        lanes.splat(*element)
    }
}

impl WordField {
    /// The kernel must be available.
    pub(crate) fn new(prime: Prime, kernel: Kernel) -> Self {
        let mut field = Self {
            prime,
            kernel,
            lanes: AnyLanes::new(kernel, &[prime]),
            #[cfg(x86_kernels)]
            narrow: narrow_kernel(kernel, prime),
            one: 0,
            minus_one: 0,
        };
        field.one = field.encode(1);
        field.minus_one = field.encode(prime.get() - 1);
        field
    }

    pub(crate) fn prime(&self) -> Prime {
        self.prime
    }

    pub(crate) fn encode(&self, residue: u64) -> u64 {
        in_lanes!(&self.lanes, lanes => first(lanes, lanes.encode(&[residue; MAX_WIDTH])))
    }

    pub(crate) fn decode(&self, element: u64) -> u64 {
        let mut residues = [0; MAX_WIDTH];
        in_lanes!(&self.lanes, lanes => lanes.decode(lanes.splat(element), &mut residues));
        residues[0]
    }

    pub(crate) fn decode_all(&self, elements: &[u64]) -> Vec<u64> {
        elements.iter().map(|&element| self.decode(element)).collect()
    }

    /// The width of a tile of the [`wide`] kernel, if that is the one for a sum of so many rows.
    fn wide_tile(&self, rows: usize, width: usize) -> Option<usize> {
        let is_too_long_for_lanes = self.prime.get() >> Prime::REMAINDER_BITS > 0;
        wide::tile_width(self.kernel)
            .filter(|&tile| is_too_long_for_lanes && rows >= ROWS_FOR_LIMBS && width >= tile)
    }

    /// Adds a sum of rows to each row of `out`. A last tile that overlaps the one before is summed aside.
    fn add_wide(&self, tile: usize, out: &mut [u64], sums: &[Vec<WeightedRow>], source: &[u64]) {
        let width = out.len() / sums.len();
        for column in (0..width).step_by(tile) {
            let overlap = (column + tile).saturating_sub(width);
            for (row, terms) in out.chunks_exact_mut(width).zip(sums) {
                let aside = &mut [0; 2 * MAX_WIDTH][..tile];
                let own = &mut row[column..column + tile - overlap];
                aside[overlap..].copy_from_slice(own);
                wide::add_tile(self.kernel, self.prime, aside, terms, &source[column - overlap..]);
                own.copy_from_slice(&aside[overlap..]);
            }
        }
    }
}

#[inline(always)]
fn first<L: Lanes>(_: &L, vector: L::Vector) -> u64 {
    L::first(vector)
}

#[inline(always)]
fn sum<'a, L: Lanes>(lanes: L, start: u64, products: impl Iterator<Item = (&'a u64, &'a u64)>) -> u64 {
    L::first(kernels::sum(
        lanes,
        lanes.splat(start),
        products,
        #[inline(always)]
        |(a, b)| (lanes.splat(*a), lanes.splat(*b)),
    ))
}

/// Whole vectors are multiplied lane by lane; then the lanes and the last few products are added up.
#[inline(always)]
fn dot<L: Lanes>(lanes: L, start: u64, a: &[u64], b: &[u64]) -> u64 {
    let whole = a.len().min(b.len()) / L::WIDTH * L::WIDTH;
    let mut total = start;
    if whole > 0 {
        let partial = [kernels::dot(lanes, Along, L::Vector::ZERO, a, b)];
        let one = L::first(lanes.one());
        total = sum(lanes, total, L::Vector::words(&partial).iter().map(|word| (word, &one)));
    }
    sum(lanes, total, a[whole..].iter().zip(&b[whole..]))
}

impl Field for WordField {
    type Element = u64;
    /// Eight vectors of the widest kernel.
    const BLOCK: usize = 8 * MAX_WIDTH;

    /// The same for every kernel, so that all of them take the same routes.
    fn cost(&self) -> f64 {
        if fits_vectors(self.prime) { 1.0 } else { costs::LONG_PRIME_PRODUCT }
    }

    #[cfg(x86_kernels)]
    fn narrow(&self) -> Option<&dyn super::Narrow<u64>> {
        self.narrow.as_deref()
    }

    fn word_prime(&self) -> Option<Prime> {
        Some(self.prime)
    }

    fn residue(&self, a: &u64) -> Option<Integer> {
        Some(self.decode(*a).into())
    }

    fn bits(&self) -> f64 {
        (self.prime.get() as f64).log2()
    }

    fn small_characteristic(&self) -> Option<usize> {
        self.prime.get().try_into().ok()
    }

    fn one(&self) -> &u64 {
        &self.one
    }

    fn minus_one(&self) -> &u64 {
        &self.minus_one
    }

    fn integer(&self, value: &Integer) -> u64 {
        self.encode(value.residue(self.prime.get()))
    }

    fn random(&self, random: &mut fastrand::Rng) -> u64 {
        self.encode(random.u64(..self.prime.get()))
    }

    fn invert(&self, a: &u64) -> u64 {
        self.encode(self.prime.invert(self.decode(*a)))
    }

    fn sum<'a>(&'a self, start: &u64, products: impl Iterator<Item = (&'a u64, &'a u64)>) -> u64 {
        in_lanes!(&self.lanes, lanes => sum(*lanes, *start, products))
    }

    fn dot(&self, start: &u64, a: &[u64], b: &[u64]) -> u64 {
        in_lanes!(&self.lanes, lanes => dot(*lanes, *start, a, b))
    }

    fn gather(&self, out: &mut [u64], terms: &[Term], weights: &[u64], source: &[u64]) {
        if let Some(tile) = self.wide_tile(terms.len(), out.len()) {
            let rows = terms.iter().map(|term| WeightedRow::new(weights[term.weight], term.start));
            return self.add_wide(tile, out, &[rows.collect()], source);
        }
        in_lanes!(&self.lanes, lanes => kernels::gather(lanes, Along, out, terms, weights, source));
    }

    fn multiply_add(&self, out: &mut [u64], height: usize, left: &[u64], right: Rows<'_, u64>) {
        if let Some(tile) = self.wide_tile(left.len() / height, out.len() / height) {
            let sum = |i: usize| {
                let columns = left.chunks_exact(height).enumerate();
                columns.map(|(k, column)| WeightedRow::new(column[i], k * right.stride)).collect()
            };
            return self.add_wide(tile, out, &(0..height).map(sum).collect::<Vec<_>>(), right.entries);
        }
        in_lanes!(&self.lanes, lanes => kernels::multiply_add(lanes, Along, out, height, left, &right));
    }
}

impl PrimeField for WordField {
    fn modulus(&self) -> Integer {
        self.prime.get().into()
    }

    fn residues(&self, elements: &[u64]) -> Vec<Integer> {
        elements.iter().map(|&element| self.decode(element).into()).collect()
    }
}
