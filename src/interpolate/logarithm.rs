//! Discrete logarithms to a root of unity of order 2^k, digit by digit as Pohlig and Hellman do.

use rustc_hash::FxHashMap;

use crate::algebra::Prime;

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
        let digits = order.div_ceil((count.max(256).ilog2() - 3).min(11));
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
        let (mut powers, mut current, mut done) = (Vec::new(), values.to_vec(), 0);
        for i in (0..digits).rev() {
            for _ in std::mem::replace(&mut done, self.squarings(i))..done {
                current.iter_mut().for_each(|x| *x = self.prime.mul(*x, *x));
            }
            powers.push(current.clone());
        }
        let mask = (1 << self.digit) - 1;
        let logarithm = |index: usize| {
            (0..digits).zip(powers.iter().rev()).zip(&self.corrections).try_fold(
                0u64,
                |known, ((i, powers), corrections)| {
                    let cancel = |x: u64, (j, table): (u32, &Vec<u64>)| {
                        self.prime.mul(x, table[(known >> (j * self.digit) & mask) as usize])
                    };
                    let top = *self.table.get(&(0..).zip(corrections).fold(powers[index], cancel))?;
                    Some(known | u64::from(top) << (self.order - self.digit - self.squarings(i)))
                },
            )
        };
        (0..values.len()).map(logarithm).collect()
    }
}
