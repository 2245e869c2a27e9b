//! Sums of rows modulo a prime of up to 64 bits, whose products no lane can hold.
//!
//! A weight is cut into three limbs of 22 bits, and an entry into two of 32. Each of the six products of limbs has
//! a sum of its own, which is exact in a lane. They are put together and reduced once for each entry.

use crate::algebra::Prime;
use crate::run::Kernel;

const LIMB_BITS: u32 = 22;

/// So many products of 22 and 32 bits add up to less than 2^64.
const MOST_TERMS: usize = 1 << 10;

/// The vectors in a tile. With six sums each, two of them fill the registers of AVX2.
const VECTORS: usize = 2;

/// One summand: a weight, and where the row starts that it multiplies.
#[derive(Clone, Copy)]
pub(crate) struct WeightedRow {
    limbs: [u64; 3],
    start: usize,
}

impl WeightedRow {
    pub(crate) fn new(weight: u64, start: usize) -> Self {
        let limb = |index: u32| weight >> (index * LIMB_BITS) & ((1 << LIMB_BITS) - 1);
        Self { limbs: [limb(0), limb(1), limb(2)], start }
    }
}

/// Vectors of unsigned words. A value of such a type proves that the processor has the instructions.
trait WordLanes: Copy {
    type Vector: Copy;
    const WIDTH: usize;

    fn splat(self, word: u64) -> Self::Vector;
    fn load(self, words: &[u64]) -> Self::Vector;
    fn store(self, vector: Self::Vector, words: &mut [u64]);
    fn upper_halves(self, a: Self::Vector) -> Self::Vector;
    /// Adds the products of the lower halves.
    fn mul_add(self, sum: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;
}

/// How many entries the kernel takes at once; `None` if it has no vectors.
pub(crate) fn tile_width(kernel: Kernel) -> Option<usize> {
    match kernel {
        Kernel::Avx512 => Some(VECTORS * 8),
        Kernel::Avx2 => Some(VECTORS * 4),
        Kernel::Portable => None,
    }
}

/// `out[j]` += Σ weight · `source[start + j]`, for one [tile](tile_width) of residues. The kernel must be available.
pub(crate) fn add_tile(kernel: Kernel, prime: Prime, out: &mut [u64], terms: &[WeightedRow], source: &[u64]) {
    assert!(kernel.is_available() && Some(out.len()) == tile_width(kernel));
    for terms in terms.chunks(MOST_TERMS) {
        match kernel {
            // SAFETY: the kernel is available.
            #[cfg(x86_kernels)]
            Kernel::Avx512 => unsafe { x86::on_avx512(prime, out, terms, source) },
            // SAFETY: the kernel is available.
            #[cfg(x86_kernels)]
            Kernel::Avx2 => unsafe { x86::on_avx2(prime, out, terms, source) },
            _ => unreachable!("it has no tiles"),
        }
    }
}

#[inline(always)]
fn add_terms<L: WordLanes>(lanes: L, prime: Prime, out: &mut [u64], terms: &[WeightedRow], source: &[u64]) {
    // By vector, by half of the entry, and by limb of the weight.
    let mut sums = [[[lanes.splat(0); 3]; 2]; VECTORS];
    for term in terms {
        let row = &source[term.start..][..VECTORS * L::WIDTH];
        for (vector, sums) in sums.iter_mut().enumerate() {
            let lower = lanes.load(&row[vector * L::WIDTH..]);
            let upper = lanes.upper_halves(lower);
            for (index, &limb) in term.limbs.iter().enumerate() {
                let limb = lanes.splat(limb);
                sums[0][index] = lanes.mul_add(sums[0][index], limb, lower);
                sums[1][index] = lanes.mul_add(sums[1][index], limb, upper);
            }
        }
    }

    for (out, sums) in out.chunks_exact_mut(L::WIDTH).zip(sums) {
        let mut words = [[[0; super::MAX_WIDTH]; 3]; 2];
        for (words, &sum) in words.as_flattened_mut().iter_mut().zip(sums.as_flattened()) {
            lanes.store(sum, words);
        }
        for (lane, entry) in out.iter_mut().enumerate() {
            // Each is below 2^109, which a prime above 2^48 can reduce.
            let [lower, upper] = words.each_ref().map(|[low, middle, high]| {
                u128::from(low[lane])
                    + (u128::from(middle[lane]) << LIMB_BITS)
                    + (u128::from(high[lane]) << (2 * LIMB_BITS))
            });
            *entry = prime.reduce((u128::from(prime.reduce(upper)) << 32) + lower + u128::from(*entry));
        }
    }
}

#[cfg(x86_kernels)]
mod x86 {
    use std::arch::x86_64::*;

    use super::{Prime, WeightedRow, WordLanes, add_terms};
    use crate::field::lanes::simd;

    #[target_feature(enable = "avx2")]
    pub(super) fn on_avx2(prime: Prime, out: &mut [u64], terms: &[WeightedRow], source: &[u64]) {
        add_terms(FourWords, prime, out, terms, source);
    }

    #[target_feature(enable = "avx512f")]
    pub(super) fn on_avx512(prime: Prime, out: &mut [u64], terms: &[WeightedRow], source: &[u64]) {
        add_terms(EightWords, prime, out, terms, source);
    }

    #[derive(Clone, Copy)]
    struct FourWords;

    impl WordLanes for FourWords {
        type Vector = __m256i;
        const WIDTH: usize = 4;

        #[inline(always)]
        fn splat(self, word: u64) -> __m256i {
            simd!(_mm256_set1_epi64x(word as i64))
        }

        #[inline(always)]
        fn load(self, words: &[u64]) -> __m256i {
            simd!(_mm256_loadu_si256(words[..Self::WIDTH].as_ptr().cast()))
        }

        #[inline(always)]
        fn store(self, vector: __m256i, words: &mut [u64]) {
            simd!(_mm256_storeu_si256(words[..Self::WIDTH].as_mut_ptr().cast(), vector));
        }

        #[inline(always)]
        fn upper_halves(self, a: __m256i) -> __m256i {
            simd!(_mm256_srli_epi64::<32>(a))
        }

        #[inline(always)]
        fn mul_add(self, sum: __m256i, a: __m256i, b: __m256i) -> __m256i {
            simd!(_mm256_add_epi64(sum, _mm256_mul_epu32(a, b)))
        }
    }

    #[derive(Clone, Copy)]
    struct EightWords;

    impl WordLanes for EightWords {
        type Vector = __m512i;
        const WIDTH: usize = 8;

        #[inline(always)]
        fn splat(self, word: u64) -> __m512i {
            simd!(_mm512_set1_epi64(word as i64))
        }

        #[inline(always)]
        fn load(self, words: &[u64]) -> __m512i {
            simd!(_mm512_loadu_si512(words[..Self::WIDTH].as_ptr().cast()))
        }

        #[inline(always)]
        fn store(self, vector: __m512i, words: &mut [u64]) {
            simd!(_mm512_storeu_si512(words[..Self::WIDTH].as_mut_ptr().cast(), vector));
        }

        #[inline(always)]
        fn upper_halves(self, a: __m512i) -> __m512i {
            simd!(_mm512_srli_epi64::<32>(a))
        }

        #[inline(always)]
        fn mul_add(self, sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
            simd!(_mm512_add_epi64(sum, _mm512_mul_epu32(a, b)))
        }
    }
}
