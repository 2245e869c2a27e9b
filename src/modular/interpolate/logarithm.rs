//! Discrete logarithms to a root of unity of order 2^k, digit by digit as Pohlig and Hellman do.

use rustc_hash::FxHashMap;

use crate::algebra::Prime;

/// A table has an entry for about eight logarithms, within sizes at which it is of use and stays in the cache.
const LOGARITHMS_FOR_AN_ENTRY: usize = 8;
const FEWEST_ENTRIES: usize = 32;
const MOST_ENTRIES: usize = 2048;

pub(super) struct Logarithm {
    prime: Prime,
    order: u32,
    /// The size of a digit in bits. The last digit may be shorter.
    digit: u32,
    /// The logarithm of each root of unity of order 2^`digit`.
    table: FxHashMap<u64, u32>,
    /// `corrections[i][j][d]` cancels the value d of digit j in the power that shows digit i.
    corrections: Vec<Vec<Vec<u64>>>,
}

impl Logarithm {
    /// Tables for about `count` logarithms to `root`, which has order 2^`order`.
    pub(super) fn new(prime: Prime, root: u64, order: u32, count: usize) -> Self {
        let entries = (count / LOGARITHMS_FOR_AN_ENTRY).clamp(FEWEST_ENTRIES, MOST_ENTRIES);
        let digits = order.div_ceil(entries.ilog2());
        let digit = order.div_ceil(digits);
        let mut logarithm =
            Self { prime, order, digit, table: FxHashMap::default(), corrections: Vec::new() };
        logarithm.table = prime.powers(prime.pow(root, 1 << (order - digit))).zip(0..1 << digit).collect();
        for i in 0..order.div_ceil(digit) {
            let base = |j: u32| prime.pow(prime.invert(root), 1 << (j * digit + logarithm.squarings(i)));
            logarithm
                .corrections
                .push((0..i).map(|j| prime.powers(base(j)).take(1 << digit).collect()).collect());
        }
        logarithm
    }

    /// How often to square so that digit `i` is the highest left.
    fn squarings(&self, i: u32) -> u32 {
        self.order.saturating_sub((i + 1) * self.digit)
    }

    /// The logarithm of each value that is a power of the root.
    pub(super) fn of_all(&self, values: &[u64]) -> Vec<Option<u64>> {
        // All values are squared together, so that the multiplications overlap.
        let digits = self.corrections.len() as u32;
        let mut powers = Vec::new();
        let mut current = values.to_vec();
        let mut done = 0;
        for i in (0..digits).rev() {
            for _ in done..self.squarings(i) {
                for x in current.iter_mut() {
                    *x = self.prime.mul(*x, *x);
                }
            }
            done = self.squarings(i);
            powers.push(current.clone());
        }
        powers.reverse();
        (0..values.len())
            .map(|index| self.digit_by_digit(powers.iter().map(|powers| powers[index])))
            .collect()
    }

    /// One logarithm, from the powers of the value that show each of its digits, the lowest first.
    fn digit_by_digit(&self, powers: impl Iterator<Item = u64>) -> Option<u64> {
        let mask = (1 << self.digit) - 1;
        let mut known = 0u64;
        for ((i, mut power), corrections) in (0..).zip(powers).zip(&self.corrections) {
            for (j, table) in (0..).zip(corrections) {
                let digit = known >> (j * self.digit) & mask;
                power = self.prime.mul(power, table[digit as usize]);
            }
            let top = *self.table.get(&power)?;
            known |= u64::from(top) << (self.order - self.digit - self.squarings(i));
        }
        Some(known)
    }
}
