//! The half words beside the [`Avx512`] lanes. They keep Montgomery's form, so a sum of their products is reduced as
//! one of the lanes is.

use std::arch::x86_64::*;

use super::{HALF_WORD, HalfLanes};
use crate::algebra::Prime;
use crate::field::NARROW_WIDTH;
use crate::field::lanes::{Arithmetic, Avx512, Lanes, simd};

#[derive(Clone, Copy)]
pub(super) struct Halves {
    lanes: Avx512,
    prime: i32,
    /// The largest multiple of p below 2^63. After adding it, no sum is negative.
    bias: i64,
}

impl HalfLanes for Halves {
    type FullLanes = Avx512;
    type Vector = __m512i;

    const SUMS: usize = 8;

    fn new(prime: Prime) -> Self {
        let p = prime.get() as i64;
        Self { lanes: Avx512::new(&[prime]), prime: p as i32, bias: i64::MAX / p * p }
    }

    #[inline(always)]
    fn full_lanes(self) -> Avx512 {
        self.lanes
    }

    /// Without a branch, which would be mispredicted every other time.
    #[inline(always)]
    fn narrowed(self, word: u64) -> i32 {
        let residue = word as i32;
        std::hint::select_unpredictable(residue > self.prime / 2, residue.wrapping_sub(self.prime), residue)
    }

    #[inline(always)]
    fn zero(self) -> __m512i {
        simd!(_mm512_setzero_si512())
    }

    #[inline(always)]
    fn load(self, entries: &[i32; NARROW_WIDTH]) -> __m512i {
        simd!(_mm512_cvtepu32_epi64(_mm256_loadu_si256(entries.as_ptr().cast())))
    }

    #[inline(always)]
    fn mul_add(self, sums: __m512i, weight: i32, entries: __m512i) -> __m512i {
        simd!(_mm512_add_epi64(sums, _mm512_mul_epi32(_mm512_set1_epi32(weight), entries)))
    }

    #[inline(always)]
    fn folded(self, sums: __m512i, factor: i32) -> __m512i {
        let lower = simd!(_mm512_and_si512(sums, self.lanes.splat(HALF_WORD - 1)));
        self.mul_add(lower, factor, simd!(_mm512_srli_epi64::<32>(sums)))
    }

    #[inline(always)]
    fn add_to(self, elements: &mut [u64; NARROW_WIDTH], sums: __m512i) {
        let place = elements.as_mut_ptr().cast();
        simd!(
            let low = _mm512_add_epi64(sums, _mm512_set1_epi64(self.bias));
            _mm512_storeu_epi64(place, self.lanes.reduce((low, _mm512_loadu_epi64(place))));
        );
    }
}
