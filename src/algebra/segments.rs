//! Reading and writing the packed exponents of FLINT's polynomials, for results of millions of terms.

use std::mem::MaybeUninit;
use std::sync::Arc;

use flint3_sys::*;

use super::{Integer, Polynomial, Ring};
use crate::run::threads;

/// FLINT gives an exponent at least so many bits.
const FEWEST_BITS: u32 = 8;

/// In lexicographic order, FLINT fills the words of a term from the lowest bits up, with the last variable first.
#[derive(Clone, Copy)]
struct Layout {
    bits: u32,
    in_a_word: usize,
    words: usize,
}

impl Layout {
    #[inline]
    fn new(variables: usize, bits: u32) -> Self {
        // The usual case is spared two divisions.
        if bits == FEWEST_BITS {
            return Self { bits, in_a_word: size_of::<u64>(), words: variables.div_ceil(size_of::<u64>()) };
        }
        let in_a_word = (u64::BITS / bits) as usize;
        Self { bits, in_a_word, words: variables.div_ceil(in_a_word) }
    }
}

/// Room for some consecutive terms of a polynomial.
pub(crate) struct Segment<'a> {
    layout: Layout,
    coefficients: &'a mut [Integer],
    exponents: &'a mut [MaybeUninit<u64>],
    length: usize,
}

impl Segment<'_> {
    /// The coefficient must not be zero, and the monomial must be below the one before.
    #[inline]
    pub(crate) fn push(&mut self, coefficient: Integer, exponents: &[u64]) {
        let Self { layout, length, .. } = *self;
        assert_eq!(exponents.len().div_ceil(layout.in_a_word), layout.words);
        let words = &mut self.exponents[length * layout.words..][..layout.words];
        for (word, fields) in words.iter_mut().zip(exponents.rchunks(layout.in_a_word)) {
            word.write(fields.iter().fold(0u64, |word, exponent| word.wrapping_shl(layout.bits) | exponent));
        }
        self.coefficients[length] = coefficient;
        self.length += 1;
    }
}

impl Polynomial {
    /// The memory that a term takes if its coefficient fits a word and each exponent a byte.
    pub(crate) fn bytes_of_a_short_term(ring: &Ring) -> f64 {
        8.0 * (1 + Layout::new(ring.variable_count(), FEWEST_BITS).words) as f64
    }

    /// A polynomial over the integers, whose terms are written in segments of these `lengths`, on all threads. No
    /// exponent may be above `highest`.
    pub(crate) fn from_segments(
        ring: &Arc<Ring>,
        highest: u64,
        lengths: &[usize],
        fill: impl Fn(usize, &mut Segment<'_>) + Sync,
    ) -> Self {
        assert!(ring.modulus().is_none() && ring.variable_count() > 0 && highest <= Self::LARGEST_EXPONENT);
        let count: usize = lengths.iter().sum();
        let mut polynomial = Self::zero(ring);
        if count == 0 {
            return polynomial;
        }
        // FLINT keeps the top bit of each exponent free.
        let bits = FEWEST_BITS.max(highest.max(1).ilog2() + 2);
        let layout = Layout::new(ring.variable_count(), bits);
        // SAFETY: FLINT makes room for so many terms in this layout, and sets the coefficients to zero.
        // Nothing else refers to either array while the slices live.
        let (mut coefficients, mut exponents) = unsafe {
            let raw = &mut polynomial.raw;
            fmpz_mpoly_fit_length_reset_bits(raw, count as slong, bits.into(), &ring.raw);
            (
                std::slice::from_raw_parts_mut(raw.coeffs.cast::<Integer>(), count),
                std::slice::from_raw_parts_mut(raw.exps.cast::<MaybeUninit<u64>>(), count * layout.words),
            )
        };

        let segment = |&length: &usize| Segment {
            layout,
            coefficients: coefficients.split_off_mut(..length).expect("the lengths add up"),
            exponents: exponents.split_off_mut(..length * layout.words).expect("the lengths add up"),
            length: 0,
        };
        let segments: Vec<Segment<'_>> = lengths.iter().map(segment).collect();
        threads::map_shared(segments.into_iter().enumerate(), |(index, mut segment)| {
            fill(index, &mut segment);
            assert_eq!(segment.length, segment.coefficients.len());
        });
        polynomial.raw.length = count as slong;
        polynomial
    }

    /// `None` if an exponent takes a whole word.
    pub(super) fn degrees_of_sparse_terms(&self) -> Option<Vec<u64>> {
        let mut degrees = vec![0; self.ring.variable_count()];
        if self.raw.bits >= u64::BITS.into() || self.is_zero() {
            return self.is_zero().then_some(degrees);
        }
        let layout = Layout::new(degrees.len(), self.raw.bits as u32);
        // SAFETY: there are terms, and each takes so many words.
        let words = unsafe { std::slice::from_raw_parts(self.raw.exps, self.term_count() * layout.words) };
        for (place, &(mut word)) in words.iter().enumerate().filter(|(_, word)| **word != 0) {
            let end = degrees.len() - place % layout.words * layout.in_a_word;
            for degree in degrees[..end].iter_mut().rev().take(layout.in_a_word) {
                *degree = (word & ((1 << layout.bits) - 1)).max(*degree);
                word >>= layout.bits;
            }
        }
        Some(degrees)
    }

    #[inline]
    pub(crate) fn read_exponents(&self, term: usize, exponents: &mut [u64]) {
        assert!(term < self.term_count() && exponents.len() == self.ring.variable_count());
        if self.raw.bits >= u64::BITS.into() || exponents.is_empty() {
            // SAFETY: the term exists, and there is room for each variable. Exponents are checked
            // against `LARGEST_EXPONENT` wherever they can grow, so they fit a word.
            return unsafe {
                fmpz_mpoly_get_term_exp_ui(exponents.as_mut_ptr(), &self.raw, term as slong, &self.ring.raw)
            };
        }
        let layout = Layout::new(exponents.len(), self.raw.bits as u32);
        // SAFETY: the term exists, and takes so many words.
        let words =
            unsafe { std::slice::from_raw_parts(self.raw.exps.add(term * layout.words), layout.words) };
        for (&(mut word), fields) in words.iter().zip(exponents.rchunks_mut(layout.in_a_word)) {
            for exponent in fields.iter_mut().rev() {
                *exponent = word & ((1 << layout.bits) - 1);
                word >>= layout.bits;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    #[test]
    fn the_layout_is_that_of_flint() {
        let mut random = fastrand::Rng::with_seed(1);
        for (variables, highest) in
            (1..20).cartesian_product([1, 127, 128, 5000, Polynomial::LARGEST_EXPONENT])
        {
            let ring = Ring::new((0..variables).map(|index| format!("x{index}")).collect(), None);
            let draws = (0..9).map(|_| (0..variables).map(|_| random.u64(..=highest)).collect_vec());
            let monomials = draws.sorted().rev().dedup().collect_vec();
            let by_flint =
                Polynomial::from_terms(&ring, monomials.iter().map(|monomial| (7.into(), monomial)));
            let ours =
                Polynomial::from_segments(&ring, highest, &vec![1; monomials.len()], |index, segment| {
                    segment.push(7.into(), &monomials[index]);
                });
            assert_eq!(ours, by_flint);
            assert!(by_flint.terms().map(|(_, exponents)| exponents).eq(monomials));
        }
    }
}
