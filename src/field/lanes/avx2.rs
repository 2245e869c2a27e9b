//! Four lanes of AVX2 with FMA. A residue is a double of size about p/2 at most, and every
//! operation on it is exact.
//!
//! The shorter the primes, the fewer operations a sum of products takes:
//!
//! | Bits | A sum is | Operations for a product |
//! |---|---|---|
//! | 48 | a high double that starts at 3·2^99, so that adding a product rounds it to a multiple of 2^48, and a low one for what was rounded away | 4 |
//! | 31 | a double for each half of the first factor | 2 |
//! | 23 | one double | 1 |

use std::arch::x86_64::*;

use super::{Arithmetic, Lanes, Words, fits_vectors, simd, words};
use crate::algebra::Prime;
use crate::run::Kernel;

words!(__m256d, 4);

const HIGH_OFFSET: f64 = (3u128 << 99) as f64;
/// The double whose low 52 bits are the integer that was added to it.
const INTEGER_OFFSET: f64 = (1u64 << 52) as f64;

/// The sizes of primes for which there are shorter sums.
pub(crate) const SHORT_BITS: u32 = 23;
pub(crate) const HALVED_BITS: u32 = 31;

/// Adding this rounds a residue to a multiple of 2^15.
const HALF_OFFSET: f64 = (3u128 << 66) as f64;

/// For primes of at most so many bits. All sizes keep a residue in the same form.
#[derive(Clone, Copy)]
pub(crate) struct Avx2<const BITS: u32 = { Prime::REMAINDER_BITS }> {
    p: __m256d,
    reciprocal: __m256d,
    /// The bits of the integer p − 2.
    exponent: __m256d,
    bits: u32,
}

impl<const BITS: u32> Avx2<BITS> {
    #[inline(always)]
    fn constant(self, value: f64) -> __m256d {
        simd!(_mm256_set1_pd(value))
    }

    /// Subtracts the nearest multiple of p, from an integer below 2^53·p.
    #[inline(always)]
    fn centre(self, a: __m256d) -> __m256d {
        const NEAREST: i32 = _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC;
        simd!(_mm256_fnmadd_pd(_mm256_round_pd::<NEAREST>(_mm256_mul_pd(a, self.reciprocal)), self.p, a))
    }
}

impl<const BITS: u32> Lanes for Avx2<BITS> {
    const WIDTH: usize = 4;

    fn new(primes: &[Prime]) -> Self {
        assert!(Kernel::Avx2.is_available() && primes.iter().all(|&prime| fits_vectors(prime)));
        assert!(primes.iter().all(|prime| prime.get() >> BITS == 0));
        let each = |word: fn(u64) -> u64| {
            let mut vector = [__m256d::ZERO];
            for (lane, prime) in Words::words_mut(&mut vector).iter_mut().zip(primes.iter().cycle()) {
                *lane = word(prime.get());
            }
            vector[0]
        };
        Self {
            p: each(|p| (p as f64).to_bits()),
            reciprocal: each(|p| (1.0 / p as f64).to_bits()),
            exponent: each(|p| p - 2),
            bits: primes.iter().map(|p| p.get().ilog2() + 1).max().unwrap_or(0),
        }
    }

    #[inline(always)]
    fn encode(self, residues: &[u64]) -> __m256d {
        let offset = self.constant(INTEGER_OFFSET);
        self.centre(simd!(_mm256_sub_pd(
            _mm256_or_pd(_mm256_loadu_pd(residues[..4].as_ptr().cast()), offset),
            offset
        )))
    }

    #[inline(always)]
    fn decode(self, vector: __m256d, residues: &mut [u64]) {
        let offset = self.constant(INTEGER_OFFSET);
        simd!(
            let positive = _mm256_blendv_pd(vector, _mm256_add_pd(vector, self.p), vector);
            _mm256_storeu_pd(residues[..4].as_mut_ptr().cast(), _mm256_xor_pd(_mm256_add_pd(positive, offset), offset));
        );
    }

    #[inline(always)]
    fn splat(self, word: u64) -> __m256d {
        self.constant(f64::from_bits(word))
    }
}

impl<const BITS: u32> Arithmetic for Avx2<BITS> {
    type Vector = __m256d;
    type Sum = (__m256d, __m256d);

    /// Short products are a hair over 2^44 at most, halved ones over 2^45 units, and their sums must stay below
    /// 2^53. Whole ones are a hair over 2^94, and the high part must move by less than 2^99.
    const SUM_TERMS: usize = match BITS {
        SHORT_BITS => 500,
        HALVED_BITS => 250,
        _ => 31,
    };
    const SUMS: usize = if BITS == SHORT_BITS { 8 } else { 4 };

    #[inline(always)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,fma")]
        fn call<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        simd!(call(work))
    }

    #[inline(always)]
    fn one(self) -> __m256d {
        self.constant(1.0)
    }

    /// A subtraction, because flipping the sign bit would make a second zero.
    #[inline(always)]
    fn neg(self, a: __m256d) -> __m256d {
        simd!(_mm256_sub_pd(Words::ZERO, a))
    }

    #[inline(always)]
    fn mul(self, a: __m256d, b: __m256d) -> __m256d {
        simd!(
            let rounded = _mm256_mul_pd(a, b);
            self.centre(_mm256_add_pd(self.centre(rounded), _mm256_fmsub_pd(a, b, rounded)))
        )
    }

    /// Fermat's a^(p−2), with each lane following the bits of its own exponent.
    #[inline(always)]
    fn invert(self, mut a: __m256d) -> __m256d {
        let mut power = self.one();
        for bit in 0..self.bits {
            power = self.mul(power, simd!(
                let on_top = _mm256_sllv_epi64(_mm256_castpd_si256(self.exponent), _mm256_set1_epi64x(63 - i64::from(bit)));
                _mm256_blendv_pd(self.one(), a, _mm256_castsi256_pd(on_top))
            ));
            a = self.mul(a, a);
        }
        power
    }

    #[inline(always)]
    fn start(self, a: __m256d) -> Self::Sum {
        match BITS {
            SHORT_BITS | HALVED_BITS => (a, Words::ZERO),
            _ => (a, self.constant(HIGH_OFFSET)),
        }
    }

    #[inline(always)]
    fn mul_add(self, (low, high): Self::Sum, a: __m256d, b: __m256d) -> Self::Sum {
        match BITS {
            SHORT_BITS => simd!((_mm256_fmadd_pd(a, b, low), high)),
            HALVED_BITS => simd!(
                let offset = self.constant(HALF_OFFSET);
                let upper = _mm256_sub_pd(_mm256_add_pd(a, offset), offset);
                (_mm256_fmadd_pd(_mm256_sub_pd(a, upper), b, low), _mm256_fmadd_pd(upper, b, high))
            ),
            _ => simd!(
                let raised = _mm256_fmadd_pd(a, b, high);
                (_mm256_add_pd(low, _mm256_fmadd_pd(a, b, _mm256_sub_pd(high, raised))), raised)
            ),
        }
    }

    #[inline(always)]
    fn reduce(self, (low, high): Self::Sum) -> __m256d {
        let high = match BITS {
            SHORT_BITS => return self.centre(low),
            HALVED_BITS => high,
            _ => simd!(_mm256_sub_pd(high, self.constant(HIGH_OFFSET))),
        };
        self.centre(simd!(_mm256_add_pd(low, self.centre(high))))
    }
}
