//! The half words beside the [`Avx2`] lanes, whose elements are doubles of about the least size.

use std::arch::x86_64::*;

use super::{HALF_WORD, HalfLanes};
use crate::algebra::Prime;
use crate::field::NARROW_WIDTH;
use crate::field::lanes::{Avx2, Lanes, simd};

/// After adding this to a residue, the low bits of the double are that integer.
const INTEGER_OFFSET: f64 = (3u64 << 51) as f64;

/// The lowest bit of this double is worth 2^32, and it has the bit that flips the sign of an upper half.
const UPPER_OFFSET: f64 = ((1u128 << 84) + (1 << 63)) as f64;

#[derive(Clone, Copy)]
pub(super) struct Halves {
    lanes: Avx2,
    prime: f64,
    reciprocal: f64,
}

impl Halves {
    #[inline(always)]
    fn lower(self, sums: __m256i) -> __m256i {
        simd!(_mm256_and_si256(sums, _mm256_set1_epi64x(HALF_WORD as i64 - 1)))
    }

    #[inline(always)]
    fn upper(self, sums: __m256i) -> __m256i {
        simd!(_mm256_srli_epi64::<32>(sums))
    }

    /// A half becomes the low bits of a large double, which is then subtracted.
    #[inline(always)]
    fn as_double(self, half: __m256i, offset: f64) -> __m256d {
        simd!(
            let offset = _mm256_set1_pd(offset);
            _mm256_sub_pd(_mm256_xor_pd(_mm256_castsi256_pd(half), offset), offset)
        )
    }

    #[inline(always)]
    fn centred(self, a: __m256d) -> __m256d {
        const NEAREST: i32 = _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC;
        simd!(
            let quotient = _mm256_round_pd::<NEAREST>(_mm256_mul_pd(a, _mm256_set1_pd(self.reciprocal)));
            _mm256_fnmadd_pd(quotient, _mm256_set1_pd(self.prime), a)
        )
    }

    #[inline(always)]
    fn add_four(self, elements: &mut [u64; 4], sums: __m256i) {
        let upper = self.centred(self.as_double(self.upper(sums), UPPER_OFFSET));
        let lower = self.as_double(self.lower(sums), INTEGER_OFFSET);
        let place = elements.as_mut_ptr().cast();
        simd!(
            let total = _mm256_add_pd(upper, _mm256_add_pd(lower, _mm256_loadu_pd(place)));
            _mm256_storeu_pd(place, self.centred(total));
        );
    }
}

impl HalfLanes for Halves {
    type FullLanes = Avx2;
    /// The even entries, and the odd ones.
    type Vector = [__m256i; 2];

    const SUMS: usize = 4;

    fn new(prime: Prime) -> Self {
        Self { lanes: Avx2::new(&[prime]), prime: prime.get() as f64, reciprocal: 1.0 / prime.get() as f64 }
    }

    #[inline(always)]
    fn full_lanes(self) -> Avx2 {
        self.lanes
    }

    #[inline(always)]
    fn narrowed(self, word: u64) -> i32 {
        (f64::from_bits(word) + INTEGER_OFFSET).to_bits() as i32
    }

    #[inline(always)]
    fn zero(self) -> Self::Vector {
        [simd!(_mm256_setzero_si256()); 2]
    }

    #[inline(always)]
    fn load(self, entries: &[i32; NARROW_WIDTH]) -> Self::Vector {
        let even = simd!(_mm256_loadu_si256(entries.as_ptr().cast()));
        [even, self.upper(even)]
    }

    #[inline(always)]
    fn mul_add(self, mut sums: Self::Vector, weight: i32, entries: Self::Vector) -> Self::Vector {
        for (sums, entries) in sums.iter_mut().zip(entries) {
            *sums = simd!(_mm256_add_epi64(*sums, _mm256_mul_epi32(_mm256_set1_epi32(weight), entries)));
        }
        sums
    }

    #[inline(always)]
    fn folded(self, [even, odd]: Self::Vector, factor: i32) -> Self::Vector {
        self.mul_add([self.lower(even), self.lower(odd)], factor, [self.upper(even), self.upper(odd)])
    }

    #[inline(always)]
    fn add_to(self, elements: &mut [u64; NARROW_WIDTH], [even, odd]: Self::Vector) {
        let in_order = simd!(
            let outer = _mm256_unpacklo_epi64(even, odd);
            let inner = _mm256_unpackhi_epi64(even, odd);
            [_mm256_permute2x128_si256::<0x20>(outer, inner), _mm256_permute2x128_si256::<0x31>(outer, inner)]
        );
        for (four, sums) in elements.as_chunks_mut().0.iter_mut().zip(in_order) {
            self.add_four(four, sums);
        }
    }
}
