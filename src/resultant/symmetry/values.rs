//! Sums of packed terms at a point modulo a prime, without unpacking them.
//!
//! Each bit of a monomial stands for a power of one coordinate. So the value of a monomial is a product of one table
//! entry for each *window* of its bits.

use super::compact::Block;
use super::packed::{Monomial, Packing, Term};
use crate::algebra::Prime;

/// The two lowest tables, which every term reads, then fill the first-level cache.
const WINDOW_BITS: usize = 11;
const LOW_WINDOWS: usize = 2;

/// The terms of so many blocks, each a word times a residue of so many bits, add up to less than 2^127.
pub(super) const BLOCKS_IN_A_SUM: usize = 256;
const LONGEST_PRIME: u32 = 48;

pub(super) struct MonomialValues {
    prime: Prime,
    /// For each window from the lowest up, the value of each pattern of its bits.
    tables: Vec<Vec<u64>>,
}

impl MonomialValues {
    /// `None` if the prime is too long.
    pub(super) fn new(packing: &Packing, prime: Prime, point: &[u64]) -> Option<Self> {
        if prime.get() >> LONGEST_PRIME != 0 {
            return None;
        }
        let mut of_bits = Vec::new();
        for (place, &coordinate) in packing.places.iter().zip(point).rev() {
            of_bits.extend((0..place.bits()).map(|bit| prime.pow(coordinate, 1 << bit)));
        }
        of_bits.resize(of_bits.len().max(LOW_WINDOWS * WINDOW_BITS), 1);

        let table = |window: &[u64]| {
            let mut table = vec![1];
            for &power in window {
                let with_this_bit: Vec<u64> = table.iter().map(|&value| prime.mul(value, power)).collect();
                table.extend(with_this_bit);
            }
            table
        };
        Some(Self { prime, tables: of_bits.chunks(WINDOW_BITS).map(table).collect() })
    }

    #[inline]
    fn entry(&self, monomial: Monomial, window: usize) -> u64 {
        self.tables[window][(monomial >> (window * WINDOW_BITS)) as usize % (1 << WINDOW_BITS)]
    }

    /// Neighbours mostly share all but the low windows. So a run of them is summed as integers, and then reduced and
    /// multiplied by the high windows.
    pub(super) fn sum(&self, blocks: &[Block]) -> u64 {
        assert!(blocks.len() <= BLOCKS_IN_A_SUM);
        let prime = self.prime;
        let value_of_run = |sum: i128, monomial: Monomial| {
            let high_windows = LOW_WINDOWS..self.tables.len();
            high_windows
                .fold(self.residue(sum), |value, window| prime.mul(value, self.entry(monomial, window)))
        };
        let mut total = 0;
        let mut run_start = 0;
        let mut run_sum = 0i128;
        for block in blocks {
            for Term { monomial, coefficient } in block.terms() {
                if (monomial ^ run_start) >> (LOW_WINDOWS * WINDOW_BITS) != 0 {
                    total = prime.add(total, value_of_run(run_sum, run_start));
                    run_start = monomial;
                    run_sum = 0;
                }
                let low = prime.mul(self.entry(monomial, 0), self.entry(monomial, 1));
                let short = i64::try_from(coefficient).unwrap_or_else(|_| self.residue(coefficient) as i64);
                run_sum = run_sum.wrapping_add(i128::from(short).wrapping_mul((low as i64).into()));
            }
        }
        prime.add(total, value_of_run(run_sum, run_start))
    }

    #[inline]
    fn residue(&self, integer: i128) -> u64 {
        let size = integer.unsigned_abs();
        let high = self.prime.reduce(size >> u64::BITS);
        let residue = self.prime.reduce(u128::from(high) << u64::BITS | u128::from(size as u64));
        std::hint::select_unpredictable(integer < 0, self.prime.neg(residue), residue)
    }
}
