//! Monomials, each stored once and named by its index, in the graded reverse lexicographic order or
//! in a graded order that eliminates some variables.

use std::cmp::{Ordering, Reverse};

use crate::error::{Error, Result};

/// A small system never has to grow its table.
const FIRST_SLOTS: usize = 256;

/// An index into [`Monomials`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Monomial(u32);

impl Monomial {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// What is asked of a monomial more often than its exponents.
#[derive(Clone, Copy)]
struct Summary {
    /// Linear in the exponents, so that the hash of a product is a sum.
    hash: u64,
    /// A bit for each of some powers of variables that divide the monomial.
    divisors: u64,
    degree: u64,
}

/// The largest degree, at which a sum of two exponents still fits.
const LARGEST_DEGREE: u64 = (1 << 31) - 1;

/// 2^64 over the golden ratio, as in Knuth's multiplicative hashing.
const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;

/// Marks a slot of the hash table that holds no monomial.
const VACANT: u32 = u32::MAX;

/// How monomials of one degree compare. What is left open, the reverse lexicographic order decides.
#[derive(Clone, Copy)]
pub(super) enum Order {
    Graded,
    /// By their degree in so many first variables. A homogeneous polynomial whose leading monomial lacks those lacks them
    /// altogether.
    Eliminating(usize),
    /// By their parts in so many first variables, which compare in the graded order.
    Blocks(usize),
}

pub(crate) struct Monomials {
    /// The hash of each variable.
    weights: Vec<u64>,
    order: Order,
    exponents: Vec<u32>,
    summaries: Vec<Summary>,
    /// The exponents of each monomial as the digits of one word, in the `base`. The last is the highest.
    codes: Vec<u64>,
    base: u64,
    /// A hash table with linear probing, at most half full. Its size is a power of two.
    slots: Vec<u32>,
}

impl Monomials {
    pub(crate) const ONE: Monomial = Monomial(0);

    pub(crate) fn new(variables: usize) -> Self {
        Self::in_order(Order::Graded, variables)
    }

    pub(super) fn in_order(order: Order, variables: usize) -> Self {
        let mut random = fastrand::Rng::with_seed(0);
        let weights = (0..variables).map(|_| random.u64(..)).collect();
        let mut table = Self {
            weights,
            order,
            exponents: Vec::new(),
            summaries: Vec::new(),
            codes: Vec::new(),
            base: (63.0 / variables.max(1) as f64).exp2() as u64,
            slots: vec![VACANT; FIRST_SLOTS],
        };
        table.intern(0, &vec![0; variables]);
        table
    }

    pub(crate) fn variables(&self) -> usize {
        self.weights.len()
    }

    pub(super) fn len(&self) -> usize {
        self.summaries.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        let summaries = size_of_val(&self.summaries[..]) + size_of_val(&self.codes[..]);
        size_of_val(&self.exponents[..]) + summaries + size_of_val(&self.slots[..])
    }

    #[inline]
    pub(crate) fn exponents(&self, monomial: Monomial) -> &[u32] {
        let variables = self.variables();
        &self.exponents[monomial.index().wrapping_mul(variables)..][..variables]
    }

    pub(crate) fn degree(&self, monomial: Monomial) -> u64 {
        self.summaries[monomial.index()].degree
    }

    /// Those of a divisor are among those of its multiple.
    pub(super) fn divisor_bits(&self, monomial: Monomial) -> u64 {
        self.summaries[monomial.index()].divisors
    }

    /// The code of a product is the sum of the codes.
    #[inline]
    pub(super) fn code(&self, monomial: Monomial) -> u64 {
        self.codes[monomial.index()]
    }

    /// Whether no two monomials up to this degree have the same code.
    pub(super) fn has_distinct_codes(&self, degree: u64) -> bool {
        degree < self.base
    }

    /// # Errors
    /// If the degree is beyond 31 bits, or there are 2^31 monomials. Products of monomials that have
    /// passed this check never exceed them in degree where F4 forms them.
    pub(crate) fn insert(&mut self, exponents: &[u32]) -> Result<Monomial> {
        if exponents.iter().map(|&exponent| u64::from(exponent)).sum::<u64>() > LARGEST_DEGREE {
            return Err(Error::too_large("a degree in the Gröbner basis is beyond 31 bits"));
        }
        let terms = self.weights.iter().zip(exponents).map(|(weight, &e)| weight.wrapping_mul(e.into()));
        Ok(self.intern(terms.fold(0, u64::wrapping_add), exponents))
    }

    pub(crate) fn variable(&mut self, index: usize) -> Monomial {
        let mut exponents = vec![0; self.variables()];
        exponents[index] = 1;
        self.intern(self.weights[index], &exponents)
    }

    /// Where the search for a hash begins. Mixing spreads the hashes of a lattice of exponents evenly.
    #[inline]
    fn home(&self, hash: u64) -> usize {
        let mixed = (hash ^ (hash >> 32)).wrapping_mul(MIXER);
        (mixed >> (64 - self.slots.len().trailing_zeros())) as usize
    }

    /// The monomial with this hash whose exponents pass the test, or else the slot where it belongs.
    #[inline]
    fn find(&self, hash: u64, matches: impl Fn(&[u32]) -> bool) -> std::result::Result<Monomial, usize> {
        let mut slot = self.home(hash);
        while self.slots[slot] != VACANT {
            let candidate = Monomial(self.slots[slot]);
            if self.summaries[candidate.index()].hash == hash && matches(self.exponents(candidate)) {
                return Ok(candidate);
            }
            slot = slot.wrapping_add(1) & self.slots.len().wrapping_sub(1);
        }
        Err(slot)
    }

    fn intern(&mut self, hash: u64, exponents: &[u32]) -> Monomial {
        let slot = match self.find(hash, |known| known == exponents) {
            Ok(known) => return known,
            Err(slot) => slot,
        };
        let new = Monomial(self.len() as u32);
        let degree = exponents.iter().map(|&exponent| u64::from(exponent)).sum();
        self.slots[slot] = new.0;
        self.exponents.extend_from_slice(exponents);
        self.summaries.push(Summary { hash, divisors: divisor_bits(exponents), degree });
        let append = |code: u64, &digit: &u32| code.wrapping_mul(self.base).wrapping_add(digit.into());
        self.codes.push(exponents.iter().rev().fold(0, append));
        if 2 * self.len() > self.slots.len() {
            self.grow();
        }
        new
    }

    fn grow(&mut self) {
        self.slots = vec![VACANT; 2 * self.slots.len()];
        for index in 0..self.len() {
            if let Err(slot) = self.find(self.summaries[index].hash, |_| false) {
                self.slots[slot] = index as u32;
            }
        }
    }

    #[inline]
    pub(crate) fn product(&mut self, a: Monomial, b: Monomial) -> Monomial {
        let hash = self.summaries[a.index()].hash.wrapping_add(self.summaries[b.index()].hash);
        let sums = self.exponents(a).iter().zip(self.exponents(b)).map(|(a, b)| a.wrapping_add(*b));
        // Without a branch for each exponent, since equal hashes nearly always mean equal monomials.
        let is_product =
            |known: &[u32]| sums.clone().zip(known).fold(0, |any, (sum, e)| any | (sum ^ e)) == 0;
        match self.find(hash, is_product) {
            Ok(known) => known,
            Err(_) => {
                let exponents: Vec<u32> = sums.collect();
                self.intern(hash, &exponents)
            }
        }
    }

    /// `a` over its divisor `b`.
    pub(crate) fn quotient(&mut self, a: Monomial, b: Monomial) -> Monomial {
        let hash = self.summaries[a.index()].hash.wrapping_sub(self.summaries[b.index()].hash);
        let exponents: Vec<u32> =
            self.exponents(a).iter().zip(self.exponents(b)).map(|(a, b)| a - b).collect();
        self.intern(hash, &exponents)
    }

    /// The exponents of the least common multiple.
    #[inline]
    pub(super) fn lcm(&self, a: Monomial, b: Monomial) -> impl Iterator<Item = u32> {
        self.exponents(a).iter().zip(self.exponents(b)).map(|(a, b)| *a.max(b))
    }

    #[inline]
    pub(super) fn lcm_degree(&self, a: Monomial, b: Monomial) -> u64 {
        self.lcm(a, b).map(u64::from).sum()
    }

    #[inline]
    pub(super) fn divides(&self, a: Monomial, b: Monomial) -> bool {
        self.summaries[a.index()].divisors & !self.summaries[b.index()].divisors == 0
            && divides(self.exponents(a), self.exponents(b))
    }

    #[inline]
    pub(crate) fn compare(&self, a: Monomial, b: Monomial) -> Ordering {
        self.degree(a).cmp(&self.degree(b)).then_with(|| match self.order {
            // The last exponent that differs decides, and the lower one wins. It is the highest digit that differs.
            Order::Graded if self.has_distinct_codes(self.degree(a)) => self.code(b).cmp(&self.code(a)),
            _ => self.compare_in_one_degree(a, b),
        })
    }

    fn compare_in_one_degree(&self, a: Monomial, b: Monomial) -> Ordering {
        let from_the_last =
            |end: usize| self.exponents(b)[..end].iter().rev().cmp(self.exponents(a)[..end].iter().rev());
        let by_degree_in = |end: usize| {
            self.exponents(a)[..end].iter().sum::<u32>().cmp(&self.exponents(b)[..end].iter().sum())
        };
        let by_the_first = match self.order {
            Order::Graded => Ordering::Equal,
            Order::Eliminating(first) => by_degree_in(first),
            Order::Blocks(first) => by_degree_in(first).then_with(|| from_the_last(first)),
        };
        by_the_first.then_with(|| from_the_last(self.variables()))
    }
}

/// Sorts exponents by the graded reverse lexicographic order.
pub(crate) fn graded_order(exponents: &[u64]) -> (u64, Reverse<Vec<u64>>) {
    (exponents.iter().sum(), Reverse(exponents.iter().rev().copied().collect()))
}

#[inline]
pub(crate) fn divides(a: &[u32], b: &[u32]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

/// The variables share the 64 bits, and each counts its exponent in unary as far as its bits go. So
/// the bits of a divisor are among those of its multiple.
fn divisor_bits(exponents: &[u32]) -> u64 {
    let each = (64 / exponents.len().max(1)).clamp(1, 32) as u32;
    let unary = |exponent: u32| (1u64 << exponent.min(each)) - 1;
    exponents.iter().fold(0, |bits: u64, &exponent| bits.rotate_left(each) | unary(exponent))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// With many variables, the degrees pass those up to which the codes are distinct.
    #[test]
    fn monomials_compare_as_their_exponents_do() {
        let mut random = fastrand::Rng::with_seed(0);
        for variables in [1, 2, 7, 15, 21, 40, 70] {
            let mut table = Monomials::new(variables);
            for degree in (0..30).cycle().take(3000) {
                let [a, b] = [(); 2].map(|()| {
                    let mut exponents = vec![0; variables];
                    let used = random.usize(1..=variables);
                    for _ in 0..degree {
                        exponents[random.usize(..used)] += 1;
                    }
                    exponents
                });
                let [first, second] = [&a, &b].map(|exponents| table.insert(exponents).unwrap());
                assert_eq!(table.compare(first, second), b.iter().rev().cmp(a.iter().rev()), "{a:?} {b:?}");
            }
        }
    }
}
