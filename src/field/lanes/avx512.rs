//! Eight lanes of AVX-512 IFMA. A residue x is held in Montgomery's form, x·2^52 mod p, and a sum
//! as the separate totals of the low and the high 52 bits of its products.

use std::arch::x86_64::*;

use super::{Arithmetic, Lanes, Words, fits_vectors, simd, words};
use crate::algebra::Prime;
use crate::run::Kernel;

words!(__m512i, 8);

const LOW_BITS: u64 = (1 << 52) - 1;

#[derive(Clone, Copy)]
pub(crate) struct Avx512 {
    p: __m512i,
    /// 1/p modulo 2^52.
    inverse: __m512i,
    /// A little less than 1/p.
    reciprocal: __m512d,
    /// 2^52 and 2^104 modulo p.
    radix: __m512i,
    radix_squared: __m512i,
    bits: u32,
}

impl Avx512 {
    /// The multiple of p that has the same low 52 bits as `low`, shifted down by 52 bits.
    #[inline(always)]
    fn correction(self, low: __m512i) -> __m512i {
        simd!(_mm512_madd52hi_epu64(
            Words::ZERO,
            _mm512_madd52lo_epu64(Words::ZERO, low, self.inverse),
            self.p
        ))
    }

    /// Brings a difference of residues into `0..p`.
    #[inline(always)]
    fn difference(self, a: __m512i, b: __m512i) -> __m512i {
        simd!(
            let difference = _mm512_sub_epi64(a, b);
            _mm512_min_epu64(difference, _mm512_add_epi64(difference, self.p))
        )
    }
}

impl Lanes for Avx512 {
    const WIDTH: usize = 8;

    fn new(primes: &[Prime]) -> Self {
        assert!(Kernel::Avx512.is_available() && primes.iter().all(|&prime| fits_vectors(prime)));
        let each = |word: &dyn Fn(Prime) -> u64| {
            let mut vector = [__m512i::ZERO];
            for (lane, &prime) in Words::words_mut(&mut vector).iter_mut().zip(primes.iter().cycle()) {
                *lane = word(prime);
            }
            vector[0]
        };
        let newton = |p: u64| (0..5).fold(p, |x, _| x.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(x))));
        Self {
            p: each(&Prime::get),
            inverse: each(&|p| newton(p.get()) & LOW_BITS),
            reciprocal: simd!(_mm512_castsi512_pd(each(&|p| ((1.0 - 1e-12) / p.get() as f64).to_bits()))),
            radix: each(&|p| p.reduce(1 << 52)),
            radix_squared: each(&|p| p.pow(p.reduce(1 << 52), 2)),
            bits: primes.iter().map(|p| p.get().ilog2() + 1).max().unwrap_or(0),
        }
    }

    #[inline(always)]
    fn encode(self, residues: &[u64]) -> __m512i {
        self.mul(simd!(_mm512_loadu_epi64(residues[..8].as_ptr().cast())), self.radix_squared)
    }

    #[inline(always)]
    fn decode(self, vector: __m512i, residues: &mut [u64]) {
        simd!(_mm512_storeu_epi64(residues[..8].as_mut_ptr().cast(), self.neg(self.correction(vector))));
    }

    #[inline(always)]
    fn splat(self, word: u64) -> __m512i {
        simd!(_mm512_set1_epi64(word as i64))
    }
}

impl Arithmetic for Avx512 {
    type Vector = __m512i;
    type Sum = (__m512i, __m512i);

    const SUM_TERMS: usize = 2048;
    const SUMS: usize = 8;

    #[inline(always)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx512f,avx512dq,avx512ifma")]
        fn call<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        simd!(call(work))
    }

    #[inline(always)]
    fn one(self) -> __m512i {
        self.radix
    }

    #[inline(always)]
    fn neg(self, a: __m512i) -> __m512i {
        self.difference(Words::ZERO, a)
    }

    #[inline(always)]
    fn mul(self, a: __m512i, b: __m512i) -> __m512i {
        let (low, high) = self.mul_add((Words::ZERO, Words::ZERO), a, b);
        self.difference(high, self.correction(low))
    }

    /// Fermat's a^(p−2), with each lane following the bits of its own exponent.
    #[inline(always)]
    fn invert(self, mut a: __m512i) -> __m512i {
        let exponent = simd!(_mm512_sub_epi64(self.p, self.splat(2)));
        let mut power = self.one();
        for bit in 0..self.bits {
            power = self.mul(
                power,
                simd!(_mm512_mask_blend_epi64(
                    _mm512_test_epi64_mask(exponent, self.splat(1 << bit)),
                    self.one(),
                    a
                )),
            );
            // Squares may stay below 2p, which shortens the chain that all else waits for.
            a = simd!(
                let low = _mm512_madd52lo_epu64(Words::ZERO, a, a);
                _mm512_sub_epi64(_mm512_madd52hi_epu64(self.p, a, a), self.correction(low))
            );
        }
        power
    }

    #[inline(always)]
    fn start(self, a: __m512i) -> Self::Sum {
        (Words::ZERO, a)
    }

    #[inline(always)]
    fn mul_add(self, (low, high): Self::Sum, a: __m512i, b: __m512i) -> Self::Sum {
        simd!((_mm512_madd52lo_epu64(low, a, b), _mm512_madd52hi_epu64(high, a, b)))
    }

    /// Montgomery's step leaves a few hundred times p at most, and a float finds that multiple.
    #[inline(always)]
    fn reduce(self, (low, high): Self::Sum) -> __m512i {
        simd!(
            let carried = _mm512_add_epi64(_mm512_add_epi64(high, self.p), _mm512_srli_epi64::<52>(low));
            let value = _mm512_sub_epi64(carried, self.correction(low));
            let multiple = _mm512_cvttpd_epu64(_mm512_mul_pd(_mm512_cvtepu64_pd(value), self.reciprocal));
            let minus_p = _mm512_sub_epi64(Words::ZERO, self.p);
            let rest = _mm512_and_si512(_mm512_madd52lo_epu64(value, multiple, minus_p), self.splat(LOW_BITS));
            _mm512_min_epu64(rest, _mm512_sub_epi64(rest, self.p))
        )
    }
}
