//! The result of a recurrence, whose slices are merged only as they are read.
//!
//! The recurrence rises in the degree of one variable, and the terms of a result fall in lexicographic order. So no
//! term can be written before the last slice is known; but the merged polynomial never needs to exist.

use std::cmp::Reverse;
use std::sync::Arc;

use super::compact::{Block, TERMS_IN_A_BLOCK};
use super::packed::{Packing, Segment, Term, segments};
use super::values::{BLOCKS_IN_A_SUM, MonomialValues};
use crate::algebra::{Chunked, Integer, Polynomial, Prime, Ring};
use crate::error::{Limit, Result};
use crate::run::{Options, threads};

/// So many terms are merged at once, and stay in the second-level cache.
const TERMS_IN_A_MERGE: usize = 1 << 12;

/// The memory for each term of the result: its compact form, and its share of the slices that are being read.
pub(super) const BYTES_FOR_A_TERM: f64 = 16.0;

/// A polynomial as a sum of slices that have no monomial in common.
pub(crate) struct Sliced {
    /// The slices are over the integers, whatever its modulus.
    ring: Arc<Ring>,
    packing: Packing,
    slices: Vec<Vec<Block>>,
    /// One for each chunk.
    segments: Vec<Segment>,
    is_negated: bool,
}

impl Sliced {
    pub(super) fn new(ring: &Arc<Ring>, packing: Packing, slices: Vec<Vec<Block>>) -> Self {
        let samples = slices.iter().flatten().map(|block| block.highest);
        let segments = segments(samples, TERMS_IN_A_MERGE / TERMS_IN_A_BLOCK);
        Self { ring: ring.clone(), packing, slices, segments, is_negated: false }
    }

    pub(crate) fn ring(&self) -> &Arc<Ring> {
        &self.ring
    }

    pub(super) fn neg(self) -> Self {
        Self { is_negated: !self.is_negated, ..self }
    }

    /// Whether its terms fill more than a chunk. Modulo a prime, any number of them may vanish.
    pub(super) fn is_long(&self) -> bool {
        let has_terms = |&chunk: &usize| {
            let mut found = false;
            self.read_chunk(chunk, |_, _| found = true);
            found
        };
        (0..self.chunk_count()).filter(has_terms).nth(1).is_some()
    }

    /// Slice after slice.
    fn unmerged(&self, chunk: usize) -> Vec<Term> {
        let segment = &self.segments[chunk];
        let mut terms = Vec::new();
        for blocks in &self.slices {
            let first = blocks.partition_point(|block| block.lowest >= segment.end);
            for block in blocks[first..].iter().take_while(|block| block.highest >= segment.start) {
                let not_below = block.terms().take_while(|term| term.monomial >= segment.start);
                terms.extend(not_below.filter(|term| term.monomial < segment.end));
            }
        }
        terms
    }

    #[inline]
    fn read_integers(&self, chunk: usize, mut read: impl FnMut(Integer, &[u64])) {
        let mut terms = self.unmerged(chunk);
        // This sort merges the runs that it finds.
        terms.sort_by_key(|term| Reverse(term.monomial));
        let mut exponents = vec![0; self.ring.variable_count()];
        for Term { monomial, coefficient } in terms {
            self.packing.unpack(monomial, &mut exponents);
            read(Integer::from_i128(if self.is_negated { -coefficient } else { coefficient }), &exponents);
        }
    }

    /// The value at a point modulo a prime, from the slices as they are. `None` if the prime is too long for that.
    pub(crate) fn value_modulo(&self, prime: Prime, point: &[u64]) -> Option<u64> {
        let monomials = MonomialValues::new(&self.packing, prime, point)?;
        let sum_of = |blocks: &[Block]| monomials.sum(blocks);
        let runs = self.slices.iter().flat_map(|blocks| blocks.chunks(BLOCKS_IN_A_SUM));
        let sum = threads::map_shared(runs, sum_of).into_iter().fold(0, |total, sum| prime.add(total, sum));
        Some(if self.is_negated { prime.neg(sum) } else { sum })
    }

    pub(super) fn into_polynomial(self, options: &Options) -> Result<Polynomial> {
        let lengths = threads::map_shared(0..self.chunk_count(), |chunk| self.unmerged(chunk).len());
        let bytes = lengths.iter().sum::<usize>() as f64 * Polynomial::bytes_of_a_short_term(&self.ring);
        options.limits.check(Limit::ResultSize, bytes)?;

        let integers = Ring::new(self.ring.variables().to_vec(), None);
        let polynomial =
            Polynomial::from_segments(&integers, self.packing.highest_degree(), &lengths, |chunk, out| {
                self.read_integers(chunk, |coefficient, exponents| out.push(coefficient, exponents));
            });
        Ok(polynomial.reduce_into(&self.ring))
    }
}

impl Chunked for Sliced {
    fn chunk_count(&self) -> usize {
        self.segments.len()
    }

    fn read_chunk(&self, chunk: usize, mut read: impl FnMut(&Integer, &[u64])) {
        self.read_integers(chunk, |mut coefficient, exponents| {
            if let Some(prime) = self.ring.modulus() {
                coefficient = coefficient.modulo(prime);
            }
            if !coefficient.is_zero() {
                read(&coefficient, exponents);
            }
        });
    }
}
