//! The field of a prime of up to 256 bits, in the form of Montgomery, "Modular multiplication without trial division".
//!
//! With n words to a prime, a residue a is kept as a·R for R = 2^(64·(n + 1)). That one spare word lets a whole sum
//! of products be reduced at once.

use super::{Field, LargeField, PrimeField};
use crate::algebra::Integer;
use crate::run::costs;

/// The primes of cryptography have up to 256 bits. Beyond that, a call to GMP costs little beside its products.
const MOST_WORDS: usize = 4;

/// Primes of at most so many words have shorter loops of their own.
const FEW_WORDS: usize = 2;

/// The products whose words are multiplied column by column, so that a column stays in the registers.
const BATCH: usize = 32;

/// From the lowest up.
type Words = [u64; MOST_WORDS];

/// A sum of products, and room for the carries of its reduction.
type LongSum = [u64; 2 * MOST_WORDS + 2];

pub(crate) struct Montgomery {
    plain: LargeField,
    prime: Words,
    words: usize,
    /// −1/p modulo 2^64.
    negative_inverse: u64,
    r_squared: Words,
    one: Words,
    minus_one: Words,
}

fn words_of(value: &Integer) -> Words {
    let mut words = Words::default();
    for (word, own) in words.iter_mut().zip(value.words()) {
        *word = own;
    }
    words
}

/// Adds a number of three words to the first of `total`. The result must fit.
#[inline(always)]
fn add_into(total: &mut [u64], summand: [u64; 3]) {
    let mut carry = false;
    for (place, word) in total.iter_mut().enumerate() {
        (*word, carry) = word.carrying_add(summand.get(place).copied().unwrap_or(0), carry);
    }
}

/// Adds Σ a·b to `total`, for numbers of `N` words.
#[inline(always)]
fn add_products<const N: usize>(total: &mut LongSum, pairs: &[(&Words, &Words)]) {
    for column in 0..2 * N - 1 {
        let mut sum = 0u128;
        let mut carries = 0u64;
        for (a, b) in pairs {
            for i in column.saturating_sub(N - 1)..N.min(column + 1) {
                let (next, carry) = sum.overflowing_add(u128::from(a[i]) * u128::from(b[column - i]));
                sum = next;
                carries = carries.wrapping_add(carry.into());
            }
        }
        add_into(&mut total[column..=2 * N], [sum as u64, (sum >> 64) as u64, carries]);
    }
}

impl Montgomery {
    /// `None` if the prime is 2, or too long.
    pub(crate) fn new(prime: &Integer) -> Option<Self> {
        let words = [FEW_WORDS, MOST_WORDS].into_iter().find(|&words| prime.bits() <= 64 * words as u64)?;
        let inverse = prime.inverse_modulo(&Integer::from(1).shifted(64))?.to_u64()?;
        let r = Integer::from(1).shifted(64 * (words as i64 + 1)).modulo(prime);
        Some(Self {
            plain: LargeField::new(prime),
            prime: words_of(prime),
            words,
            negative_inverse: inverse.wrapping_neg(),
            r_squared: words_of(&(&r * &r).modulo(prime)),
            one: words_of(&r),
            minus_one: words_of(&(prime - &r)),
        })
    }

    fn decode(&self, element: &Words) -> Integer {
        let residue = self.mul(element, &words_of(&1.into()));
        residue.iter().rev().fold(Integer::default(), |high, &word| high.shifted(64) + Integer::from(word))
    }

    #[inline(always)]
    fn sum_of<'a, const N: usize>(
        &self,
        start: &Words,
        mut products: impl Iterator<Item = (&'a Words, &'a Words)>,
    ) -> Words {
        let mut total = LongSum::default();
        let mut batch = [(&[0; MOST_WORDS], &[0; MOST_WORDS]); BATCH];
        loop {
            let mut count = 0;
            for pair in products.by_ref().take(BATCH) {
                batch[count] = pair;
                count += 1;
            }
            add_products::<N>(&mut total, &batch[..count]);
            if count < BATCH {
                return self.added::<N>(&self.over_r::<N>(total), start);
            }
        }
    }

    /// Adds the multiple of p that clears the lowest n + 1 words, and drops them.
    #[inline(always)]
    fn over_r<const N: usize>(&self, mut total: LongSum) -> Words {
        for place in 0..=N {
            let multiplier = total[place].wrapping_mul(self.negative_inverse);
            let mut carry = 0;
            for (word, &digit) in total[place..].iter_mut().zip(&self.prime[..N]) {
                (*word, carry) = multiplier.carrying_mul_add(digit, *word, carry);
            }
            add_into(&mut total[place + N..2 * N + 2], [carry, 0, 0]);
        }
        let mut quotient = Words::default();
        quotient[..N].copy_from_slice(&total[N + 1..=2 * N]);
        self.below_prime::<N>(quotient, total[2 * N + 1] != 0)
    }

    #[inline(always)]
    fn added<const N: usize>(&self, a: &Words, b: &Words) -> Words {
        let mut sum = Words::default();
        let mut carry = false;
        for place in 0..N {
            (sum[place], carry) = a[place].carrying_add(b[place], carry);
        }
        self.below_prime::<N>(sum, carry)
    }

    /// For a number below 2p, whose highest bit may have been carried out.
    #[inline(always)]
    fn below_prime<const N: usize>(&self, number: Words, carry: bool) -> Words {
        let mut difference = Words::default();
        let mut borrow = false;
        for place in 0..N {
            (difference[place], borrow) = number[place].borrowing_sub(self.prime[place], borrow);
        }
        if borrow && !carry { number } else { difference }
    }
}

impl Field for Montgomery {
    type Element = Words;
    /// As many bytes as a block of a word field.
    const BLOCK: usize = super::WordField::BLOCK / MOST_WORDS;

    fn cost(&self) -> f64 {
        costs::WORD_PRODUCT * (self.words * self.words) as f64
    }

    fn residue(&self, a: &Words) -> Option<Integer> {
        Some(self.decode(a))
    }

    fn bits(&self) -> f64 {
        self.plain.bits()
    }

    fn small_characteristic(&self) -> Option<usize> {
        self.plain.small_characteristic()
    }

    fn one(&self) -> &Words {
        &self.one
    }

    fn minus_one(&self) -> &Words {
        &self.minus_one
    }

    fn integer(&self, value: &Integer) -> Words {
        self.mul(&words_of(&self.plain.integer(value)), &self.r_squared)
    }

    fn random(&self, random: &mut fastrand::Rng) -> Words {
        words_of(&self.plain.random(random))
    }

    fn invert(&self, a: &Words) -> Words {
        self.integer(&self.plain.invert(&self.decode(a)))
    }

    fn add(&self, a: &Words, b: &Words) -> Words {
        self.added::<MOST_WORDS>(a, b)
    }

    fn sum<'a>(&'a self, start: &Words, products: impl Iterator<Item = (&'a Words, &'a Words)>) -> Words {
        match self.words {
            FEW_WORDS => self.sum_of::<FEW_WORDS>(start, products),
            _ => self.sum_of::<MOST_WORDS>(start, products),
        }
    }
}

impl PrimeField for Montgomery {
    fn modulus(&self) -> Integer {
        self.plain.modulus()
    }

    fn residues(&self, elements: &[Words]) -> Vec<Integer> {
        elements.iter().map(|element| self.decode(element)).collect()
    }
}
