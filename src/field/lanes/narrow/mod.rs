//! Products of matrices and sums of rows modulo a prime below 2^31, with each residue in 32 bits.
//!
//! The lanes keep a residue in a word. A matrix that is read many times is worth converting: it takes half the memory, and
//! one product of integers stands for the two that the lanes need.

mod avx2;
mod avx512;

use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
use std::hint::black_box;

use super::{Arithmetic, HALVED_BITS, vectorized};
use crate::algebra::Prime;
use crate::field::{NARROW_WIDTH, Narrow, TILE_HEIGHT, Term};
use crate::run::Kernel;

const WORDS_OF_A_CACHE_LINE: usize = 8;

/// A narrowed residue may be up to so much over p/2.
const SLACK: u64 = 4;

const HALF_WORD: u64 = 1 << 32;

/// `None` unless the kernel has vectors, and the prime is odd and short enough. The kernel must be available.
pub(crate) fn narrow_kernel(kernel: Kernel, prime: Prime) -> Option<Box<dyn Narrow<u64>>> {
    if prime.get() == 2 || prime.get() >> HALVED_BITS > 0 {
        return None;
    }
    match kernel {
        Kernel::Avx512 => Some(Box::new(Tiles::<avx512::Halves>::new(prime))),
        Kernel::Avx2 => Some(Box::new(Tiles::<avx2::Halves>::new(prime))),
        Kernel::Portable => None,
    }
}

/// [`NARROW_WIDTH`] signed words in registers. A value of such a type proves that the processor has the instructions.
trait HalfLanes: Copy + Send + Sync {
    /// The lanes with a residue in each word, which have the same instructions.
    type FullLanes: Arithmetic;
    type Vector: Copy;

    /// How many vectors of sums fit in the registers beside their operands: 4 or 8.
    const SUMS: usize;

    /// Panics without the instructions.
    fn new(prime: Prime) -> Self;

    fn full_lanes(self) -> Self::FullLanes;

    /// An element of the lanes as an integer of about the least size.
    fn narrowed(self, word: u64) -> i32;

    fn zero(self) -> Self::Vector;
    fn load(self, entries: &[i32; NARROW_WIDTH]) -> Self::Vector;
    fn mul_add(self, sums: Self::Vector, weight: i32, entries: Self::Vector) -> Self::Vector;

    /// The lower half of each sum, plus its upper half times the `factor`.
    fn folded(self, sums: Self::Vector, factor: i32) -> Self::Vector;

    /// Adds the sums to elements of the lanes.
    fn add_to(self, elements: &mut [u64; NARROW_WIDTH], sums: Self::Vector);
}

#[inline(always)]
fn prefetch(word: *const u64) {
    // SAFETY: every x86-64 processor has this instruction, and it takes any address.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(word.cast()) };
}

struct Tiles<L> {
    lanes: L,
    /// The residue of 2^32 of least size. Folding by it keeps the residue of a sum, and makes room for more products.
    half_word: i32,
    /// So many products can be added to a folded sum, which then still has room for p.
    terms: usize,
}

impl<L: HalfLanes> Tiles<L> {
    fn new(prime: Prime) -> Self {
        let p = prime.get();
        let largest = p / 2 + SLACK;
        let folded = HALF_WORD / 2 * largest + HALF_WORD;
        Self {
            lanes: L::new(prime),
            half_word: ((HALF_WORD + p / 2) % p) as i32 - (p / 2) as i32,
            terms: ((i64::MAX as u64 - folded - p) / largest.pow(2)).min(HALF_WORD / 2) as usize,
        }
    }

    #[inline(always)]
    fn fold(&self, all: &mut [L::Vector]) {
        for sums in all {
            *sums = self.lanes.folded(*sums, self.half_word);
        }
    }

    /// [`Narrow::gather`] on so many first vectors of the rows. It returns their number of entries.
    #[inline(always)]
    fn gather_tile<const VECTORS: usize>(
        &self,
        out: &mut [u64],
        terms: &[Term],
        weights: &[u64],
        source: &[i32],
    ) -> usize {
        let lanes = self.lanes;
        let width = VECTORS * NARROW_WIDTH;
        let mut tile = [lanes.zero(); VECTORS];
        let mut room = self.terms;
        for term in terms {
            if room == 0 {
                self.fold(&mut tile);
                room = self.terms;
            }
            room = room.wrapping_sub(1);
            // The weights of a row of F4 lie in the order of its columns, so later sums read the next line.
            prefetch(weights.as_ptr().wrapping_add(term.weight).wrapping_add(WORDS_OF_A_CACHE_LINE));
            let weight = lanes.narrowed(weights[term.weight]);
            for (sums, entries) in tile.iter_mut().zip(source[term.start..][..width].as_chunks().0) {
                *sums = lanes.mul_add(*sums, weight, lanes.load(entries));
            }
        }
        for (elements, sums) in out[..width].as_chunks_mut().0.iter_mut().zip(tile) {
            lanes.add_to(elements, sums);
        }
        width
    }

    /// In the widest tiles that the registers hold.
    #[inline(always)]
    fn gather_tiles(&self, out: &mut [u64], terms: &[Term], weights: &[u64], source: &[i32]) {
        // The sums are far apart in memory, and arrive while the products are formed.
        for line in out.iter().step_by(WORDS_OF_A_CACHE_LINE) {
            prefetch(line);
        }
        let mut done = 0;
        while done < out.len() {
            let out = &mut out[done..];
            let source = &source[done..];
            done += match (out.len() / NARROW_WIDTH).min(L::SUMS) {
                8.. => self.gather_tile::<8>(out, terms, weights, source),
                4.. => self.gather_tile::<4>(out, terms, weights, source),
                3 => self.gather_tile::<3>(out, terms, weights, source),
                2 => self.gather_tile::<2>(out, terms, weights, source),
                _ => self.gather_tile::<1>(out, terms, weights, source),
            };
        }
    }

    /// [`Narrow::product`].
    #[inline(always)]
    fn product_tile(&self, left: &[[i32; TILE_HEIGHT]], right: &[[i32; NARROW_WIDTH]]) -> Vec<u64> {
        let lanes = self.lanes;
        let mut tile = [lanes.zero(); TILE_HEIGHT];
        for (left, right) in left.chunks(self.terms).zip(right.chunks(self.terms)) {
            self.fold(&mut tile);
            for (weights, row) in left.iter().zip(right) {
                let entries = lanes.load(row);
                for (sums, &weight) in tile.iter_mut().zip(weights) {
                    *sums = lanes.mul_add(*sums, weight, entries);
                }
            }
        }

        let mut rows = [[0; NARROW_WIDTH]; TILE_HEIGHT];
        for (row, sums) in rows.iter_mut().zip(tile) {
            lanes.add_to(row, sums);
        }
        (0..NARROW_WIDTH).flat_map(|column| rows.map(|row| row[column])).collect()
    }
}

impl<L: HalfLanes> Narrow<u64> for Tiles<L> {
    fn narrowed(&self, elements: &[u64]) -> Vec<i32> {
        let mut halves = vec![0; elements.len()];
        let lanes = self.lanes;
        vectorized!(self.lanes.full_lanes(), {
            for (half, &word) in halves.iter_mut().zip(elements) {
                *half = lanes.narrowed(word);
            }
        });
        halves
    }

    fn product(&self, left: &[i32], right: &[i32]) -> Vec<u64> {
        vectorized!(self.lanes.full_lanes(), self.product_tile(left.as_chunks().0, right.as_chunks().0))
    }

    fn gather(&self, out: &mut [u64], terms: &[Term], weights: &[u64], source: &[i32]) {
        vectorized!(self.lanes.full_lanes(), self.gather_tiles(out, terms, weights, source));
    }

    fn run_in_registers(&self, rounds: usize) -> usize {
        let lanes = self.lanes;
        vectorized!(self.lanes.full_lanes(), {
            let operands = black_box([lanes.load(&[1; NARROW_WIDTH]); TILE_HEIGHT]);
            // The weights change from round to round, or the compiler would multiply only once.
            let weights = black_box([1; 16]);
            let mut tile = [lanes.zero(); TILE_HEIGHT];
            for round in 0..rounds {
                for (sums, entries) in tile.iter_mut().zip(operands) {
                    *sums = lanes.mul_add(*sums, weights[round % weights.len()], entries);
                }
            }
            black_box(tile);
        });
        rounds * TILE_HEIGHT * NARROW_WIDTH
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::{Field, WordField};

    fn fields() -> Vec<WordField> {
        let primes =
            [3, 257, 65_521, 536_870_923, 1_073_741_827, (1 << 31) - 1].map(|p| Prime::new(p).unwrap());
        let kernels = Kernel::available().into_iter().filter(|&kernel| kernel != Kernel::Portable);
        kernels.flat_map(|kernel| primes.map(|prime| WordField::new(prime, kernel))).collect()
    }

    /// The two elements whose narrowed forms are the largest. Some lanes keep a residue times a constant.
    fn largest(field: &WordField) -> [u64; 2] {
        let prime = field.prime();
        let one = field.narrow().unwrap().narrowed(&[*field.one()])[0];
        let inverse = prime.invert(i64::from(one).rem_euclid(prime.get() as i64) as u64);
        [prime.get() / 2, prime.get() / 2 + 1].map(|half| field.encode(prime.mul(half, inverse)))
    }

    /// The longest sums of the largest residues, of either sign, and random ones.
    #[test]
    fn products_are_those_of_the_lanes() {
        let mut random = fastrand::Rng::with_seed(1);
        for field in fields() {
            let p = field.prime().get();
            let narrow = field.narrow().unwrap();
            for depth in [0, 1, 5, 6, 27, 28, 1000] {
                let [highest, lowest] = largest(&field);
                let left = [highest, lowest, 0];
                let mut draw = |fixed: &[u64]| [fixed, &field.random_point(1, &mut random)].concat();
                let left: Vec<_> = (0..depth).flat_map(|_| draw(&left)).collect();
                let others = [0, 1, p - 1, p / 3, 2].map(|residue| field.encode(residue));
                let right = [&[highest, lowest], &others[..]].concat();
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
        for field in fields() {
            let p = field.prime().get();
            let narrow = field.narrow().unwrap();
            for (count, width) in [(0, 8), (1, 16), (6, 24), (28, 32), (5, 40), (1000, 64), (33, 120)] {
                let [highest, lowest] = largest(&field);
                let extremes = [highest, lowest, 0];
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
