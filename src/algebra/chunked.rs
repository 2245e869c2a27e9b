//! Polynomials whose terms are read in chunks, so that threads can share them and none needs to hold them all.

use super::{Integer, Polynomial};

/// Some tens of microseconds of printing, which is enough to be worth handing to a thread.
const TERMS_IN_A_CHUNK: usize = 1024;

/// The terms of a polynomial in descending order, cut into chunks that can be read apart. A chunk may be empty.
pub(crate) trait Chunked: Sync {
    fn chunk_count(&self) -> usize;

    /// Gives `read` the coefficient and the exponents of each term in one chunk.
    fn read_chunk(&self, chunk: usize, read: impl FnMut(&Integer, &[u64]));

    fn terms_in_order(&self) -> impl Iterator<Item = (Integer, Vec<u64>)> {
        (0..self.chunk_count()).flat_map(|chunk| {
            let mut terms = Vec::new();
            self.read_chunk(chunk, |coefficient, exponents| {
                terms.push((coefficient.clone(), exponents.to_vec()))
            });
            terms
        })
    }
}

impl Chunked for Polynomial {
    fn chunk_count(&self) -> usize {
        self.term_count().div_ceil(TERMS_IN_A_CHUNK)
    }

    fn read_chunk(&self, chunk: usize, mut read: impl FnMut(&Integer, &[u64])) {
        let mut exponents = vec![0; self.ring.variable_count()];
        let terms = self.coefficients().iter().enumerate();
        for (term, coefficient) in terms.skip(chunk * TERMS_IN_A_CHUNK).take(TERMS_IN_A_CHUNK) {
            self.read_exponents(term, &mut exponents);
            read(coefficient, &exponents);
        }
    }
}
