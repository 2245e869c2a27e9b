//! Products of matrices and sums of rows modulo a prime below 2^31, with each residue in 32 bits.
//!
//! The [`Avx2`](super::Avx2) lanes keep a residue in a double. A matrix that is read many times is worth converting: it
//! takes half the memory, and one product of integers stands for two of doubles.

use std::arch::x86_64::*;

use super::HALVED_BITS;
use crate::algebra::Prime;
use crate::field::{NARROW_WIDTH, Narrow, TILE_HEIGHT, Term};
use crate::run::Kernel;

/// After adding this to a residue, the low bits of the double are that integer.
const INTEGER_OFFSET: f64 = (3u64 << 51) as f64;

/// The lowest bit of this double is worth 2^32, and it has the bit that flips the sign of an upper half.
const UPPER_OFFSET: f64 = ((1u128 << 84) + (1 << 63)) as f64;

const WORDS_OF_A_CACHE_LINE: usize = 8;

/// The lanes leave a residue up to so much over p/2.
const SLACK: u64 = 4;

const HALF_WORD: u64 = 1 << 32;

#[inline]
fn narrowed(word: u64) -> i32 {
    (f64::from_bits(word) + INTEGER_OFFSET).to_bits() as i32
}

/// A value of this type proves that the processor has the instructions.
pub(crate) struct NarrowAvx2 {
    prime: f64,
    reciprocal: f64,
    /// The residue of 2^32 of least size.
    half_word: i64,
    /// So many products can be added to a folded sum.
    terms: usize,
}

impl NarrowAvx2 {
    /// `None` unless the lanes of this kernel and prime are doubles, and the prime is short enough.
    pub(crate) fn new(kernel: Kernel, prime: Prime) -> Option<Self> {
        let p = prime.get();
        if kernel != Kernel::Avx2 || !kernel.is_available() || p == 2 || p >> HALVED_BITS > 0 {
            return None;
        }
        let largest = p / 2 + SLACK;
        let folded = HALF_WORD / 2 * largest + HALF_WORD;
        Some(Self {
            prime: p as f64,
            reciprocal: 1.0 / p as f64,
            half_word: ((HALF_WORD + p / 2) % p) as i64 - (p / 2) as i64,
            terms: ((i64::MAX as u64 - folded) / largest.pow(2)).min(HALF_WORD / 2) as usize,
        })
    }

    /// A sum with the same residue and room for more products.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn folded(&self, sum: __m256i) -> __m256i {
        let upper = _mm256_mul_epi32(_mm256_srli_epi64::<32>(sum), _mm256_set1_epi64x(self.half_word));
        _mm256_add_epi64(_mm256_and_si256(sum, _mm256_set1_epi64x(HALF_WORD as i64 - 1)), upper)
    }

    /// The residues of `start` + `sum`, as doubles.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn reduced(&self, start: __m256d, sum: __m256i) -> __m256d {
        const NEAREST: i32 = _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC;
        let centre = |a: __m256d| {
            let quotient = _mm256_round_pd::<NEAREST>(_mm256_mul_pd(a, _mm256_set1_pd(self.reciprocal)));
            _mm256_fnmadd_pd(quotient, _mm256_set1_pd(self.prime), a)
        };
        // Each half becomes the low bits of a large double, which is then subtracted.
        let as_double = |half: __m256i, offset: f64| {
            let offset = _mm256_set1_pd(offset);
            _mm256_sub_pd(_mm256_xor_pd(_mm256_castsi256_pd(half), offset), offset)
        };
        let upper = as_double(_mm256_srli_epi64::<32>(sum), UPPER_OFFSET);
        let lower =
            as_double(_mm256_and_si256(sum, _mm256_set1_epi64x(HALF_WORD as i64 - 1)), INTEGER_OFFSET);
        centre(_mm256_add_pd(centre(upper), _mm256_add_pd(lower, start)))
    }

    /// [`Narrow::gather`] on so many vectors of the rows.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn gather_tile<const VECTORS: usize>(
        &self,
        out: &mut [u64],
        terms: &[Term],
        weights: &[u64],
        source: &[i32],
    ) {
        let mut sums = [[_mm256_setzero_si256(); 2]; VECTORS];
        for (index, terms) in terms.chunks(self.terms).enumerate() {
            if index > 0 {
                for sum in sums.as_flattened_mut() {
                    *sum = self.folded(*sum);
                }
            }
            for term in terms {
                let weight = _mm256_set1_epi32(narrowed(weights[term.weight]));
                let row = &source[term.start..][..VECTORS * NARROW_WIDTH];
                for ([of_even, of_odd], part) in sums.iter_mut().zip(row.as_chunks::<NARROW_WIDTH>().0) {
                    // SAFETY: the part has the size of a vector.
                    let even = unsafe { _mm256_loadu_si256(part.as_ptr().cast()) };
                    *of_even = _mm256_add_epi64(*of_even, _mm256_mul_epi32(weight, even));
                    *of_odd =
                        _mm256_add_epi64(*of_odd, _mm256_mul_epi32(weight, _mm256_srli_epi64::<32>(even)));
                }
            }
        }

        let out = out[..VECTORS * NARROW_WIDTH].as_chunks_mut::<4>().0.as_chunks_mut::<2>().0;
        for (halves, [even, odd]) in out.iter_mut().zip(sums) {
            let outer = _mm256_unpacklo_epi64(even, odd);
            let inner = _mm256_unpackhi_epi64(even, odd);
            let in_order = [
                _mm256_permute2x128_si256::<0x20>(outer, inner),
                _mm256_permute2x128_si256::<0x31>(outer, inner),
            ];
            for (half, sum) in halves.iter_mut().zip(in_order) {
                let half = half.as_mut_ptr().cast();
                // SAFETY: the half has the size of a vector.
                unsafe { _mm256_storeu_pd(half, self.reduced(_mm256_loadu_pd(half), sum)) };
            }
        }
    }

    /// In the widest tiles that the registers hold.
    #[target_feature(enable = "avx2,fma")]
    fn gather_tiles(&self, out: &mut [u64], terms: &[Term], weights: &[u64], source: &[i32]) {
        // The sums are far apart in memory, and arrive while the products are formed.
        for line in out.iter().step_by(WORDS_OF_A_CACHE_LINE) {
            _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(line).cast());
        }
        for (index, out) in out.chunks_mut(4 * NARROW_WIDTH).enumerate() {
            let source = &source[index.wrapping_mul(4 * NARROW_WIDTH)..];
            match out.len() / NARROW_WIDTH {
                4 => self.gather_tile::<4>(out, terms, weights, source),
                3 => self.gather_tile::<3>(out, terms, weights, source),
                2 => self.gather_tile::<2>(out, terms, weights, source),
                _ => self.gather_tile::<1>(out, terms, weights, source),
            }
        }
    }

    /// For each row of `left`, the sums for the even columns of `right` and those for the odd ones.
    #[target_feature(enable = "avx2,fma")]
    fn sums(
        &self,
        left: &[[i32; TILE_HEIGHT]],
        right: &[[i32; NARROW_WIDTH]],
    ) -> [[[i64; 4]; 2]; TILE_HEIGHT] {
        let mut sums = [[_mm256_setzero_si256(); 2]; TILE_HEIGHT];
        for (left, right) in left.chunks(self.terms).zip(right.chunks(self.terms)) {
            for sum in sums.as_flattened_mut() {
                *sum = self.folded(*sum);
            }
            for (weights, row) in left.iter().zip(right) {
                // SAFETY: the row has the size of a vector.
                let even = unsafe { _mm256_loadu_si256(row.as_ptr().cast()) };
                let odd = _mm256_srli_epi64::<32>(even);
                for ([of_even, of_odd], &weight) in sums.iter_mut().zip(weights) {
                    let weight = _mm256_set1_epi32(weight);
                    *of_even = _mm256_add_epi64(*of_even, _mm256_mul_epi32(weight, even));
                    *of_odd = _mm256_add_epi64(*of_odd, _mm256_mul_epi32(weight, odd));
                }
            }
        }
        // SAFETY: the sizes agree, and every bit pattern is an integer.
        unsafe { std::mem::transmute(sums) }
    }

    #[target_feature(enable = "avx2,fma")]
    fn tile(&self, left: &[i32], right: &[i32]) -> [[u64; TILE_HEIGHT]; NARROW_WIDTH] {
        let centre = |a: f64| (-(a * self.reciprocal).round_ties_even()).mul_add(self.prime, a);
        let sums = self.sums(left.as_chunks().0, right.as_chunks().0);
        let mut tile = [[0; TILE_HEIGHT]; NARROW_WIDTH];
        for (column, entries) in tile.iter_mut().enumerate() {
            for (entry, of_the_row) in entries.iter_mut().zip(&sums) {
                let sum = of_the_row[column % 2][column / 2];
                let upper = f64::from((sum >> 32) as i32) * HALF_WORD as f64;
                *entry = centre(centre(upper) + f64::from(sum as u32)).to_bits();
            }
        }
        tile
    }
}

impl Narrow<u64> for NarrowAvx2 {
    fn narrowed(&self, elements: &[u64]) -> Vec<i32> {
        elements.iter().map(|&word| narrowed(word)).collect()
    }

    fn product(&self, left: &[i32], right: &[i32]) -> Vec<u64> {
        // SAFETY: `self` exists, so `new` has found the instructions.
        unsafe { self.tile(left, right) }.as_flattened().to_vec()
    }

    fn gather(&self, out: &mut [u64], terms: &[Term], weights: &[u64], source: &[i32]) {
        // SAFETY: `self` exists, so `new` has found the instructions.
        unsafe { self.gather_tiles(out, terms, weights, source) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::{Field, WordField};

    /// The longest sums of the largest residues, of either sign, and random ones.
    #[test]
    fn products_are_those_of_the_lanes() {
        let mut random = fastrand::Rng::with_seed(1);
        for p in [3, 257, 65_521, 536_870_923, 1_073_741_827, (1 << 31) - 1] {
            let prime = Prime::new(p).unwrap();
            let Some(narrow) = NarrowAvx2::new(Kernel::Avx2, prime) else { return };
            let field = WordField::new(prime, Kernel::Avx2);
            for depth in [0, 1, 5, 6, 27, 28, 1000] {
                let left = [p / 2, p / 2 + 1, 0].map(|residue| field.encode(residue));
                let mut draw = |fixed: &[u64]| [fixed, &field.random_point(1, &mut random)].concat();
                let left: Vec<_> = (0..depth).flat_map(|_| draw(&left)).collect();
                let right = [p / 2, p / 2 + 1, 0, 1, p - 1, p / 3, 2].map(|residue| field.encode(residue));
                let right: Vec<_> = (0..depth).flat_map(|_| draw(&right)).collect();

                let found = narrow.product(&narrow.narrowed(&left), &narrow.narrowed(&right));
                for (index, entry) in found.into_iter().enumerate() {
                    let row = left.iter().skip(index % TILE_HEIGHT).step_by(TILE_HEIGHT);
                    let column = right.iter().skip(index / TILE_HEIGHT).step_by(NARROW_WIDTH);
                    let expected = field.decode(field.sum(&0, row.zip(column)));
                    assert_eq!((field.decode(entry), entry == 0), (expected, expected == 0), "{p}, {depth}");
                }
            }
        }
    }

    /// With the largest residues of one sign, and with random ones, for each width of a last tile.
    #[test]
    fn sums_of_rows_are_those_of_the_lanes() {
        let mut random = fastrand::Rng::with_seed(1);
        for p in [3, 257, 65_521, 536_870_923, 1_073_741_827, (1 << 31) - 1] {
            let prime = Prime::new(p).unwrap();
            let Some(narrow) = NarrowAvx2::new(Kernel::Avx2, prime) else { return };
            let field = WordField::new(prime, Kernel::Avx2);
            for (count, width) in [(0, 8), (1, 16), (6, 24), (28, 32), (5, 40), (1000, 64)] {
                let extremes = [p / 2, p / 2 + 1, 0].map(|residue| field.encode(residue));
                let row =
                    |_| [&extremes[..], &field.random_point(width - extremes.len(), &mut random)].concat();
                let source: Vec<_> = (0..count).flat_map(row).collect();
                let terms: Vec<_> =
                    (0..count).map(|index| Term { weight: index, start: index * width }).collect();
                for weights in [vec![extremes[0]; count], field.random_point(count, &mut random)] {
                    let mut expected = field.random_point(width, &mut random);
                    let mut found = expected.clone();
                    field.gather(&mut expected, &terms, &weights, &source);
                    narrow.gather(&mut found, &terms, &weights, &narrow.narrowed(&source));
                    assert_eq!(field.decode_all(&found), field.decode_all(&expected), "{p}, {count}");
                    assert!(found.iter().all(|&entry| (entry == 0) == (field.decode(entry) == 0)));
                }
            }
        }
    }
}
