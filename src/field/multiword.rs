//! The field of a prime of two to four words: FLINT's `mpn_mod` behind the trait [`Field`].
//!
//! FLINT reduces a whole sum of products once, if the factors of each side lie next to each other. So they are copied first.

use std::cell::Cell;

use super::{Field, LargeField, PrimeField, Rows};
use crate::algebra::Integer;
use crate::algebra::multiword::{MOST_WORDS, MultiwordModulus, Words};
use crate::run::costs;

thread_local! {
    /// The memory for the left and the right factors, which is kept from one sum to the next.
    static FACTORS: Cell<[Vec<u64>; 2]> = Cell::default();
}

fn with_empty_factors<T>(work: impl FnOnce(&mut Vec<u64>, &mut Vec<u64>) -> T) -> T {
    let [mut left, mut right] = FACTORS.take();
    left.clear();
    right.clear();
    let result = work(&mut left, &mut right);
    FACTORS.set([left, right]);
    result
}

pub(crate) struct Multiword {
    plain: LargeField,
    modulus: MultiwordModulus,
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

fn integer_of(words: &Words) -> Integer {
    words.iter().rev().fold(Integer::default(), |high, &word| high.shifted(64) + Integer::from(word))
}

impl Multiword {
    /// `None` if the prime fits one word, or is too long.
    pub(crate) fn new(prime: &Integer) -> Option<Self> {
        Some(Self {
            modulus: MultiwordModulus::new(prime)?,
            plain: LargeField::new(prime),
            one: words_of(&1.into()),
            minus_one: words_of(&(prime - &Integer::from(1))),
        })
    }

    /// All words are copied and the unused ones dropped, because a copy of a fixed length needs no call.
    #[inline(always)]
    fn push(&self, factors: &mut Vec<u64>, element: &Words) {
        let end = factors.len() + self.modulus.words();
        factors.extend_from_slice(element);
        factors.truncate(end);
    }
}

impl Field for Multiword {
    type Element = Words;
    /// As many bytes as a block of a word field.
    const BLOCK: usize = super::WordField::BLOCK / MOST_WORDS;

    fn cost(&self) -> f64 {
        costs::WORD_PRODUCT * self.modulus.words().pow(2) as f64
    }

    fn residue(&self, a: &Words) -> Option<Integer> {
        Some(integer_of(a))
    }

    fn bits(&self) -> f64 {
        self.plain.bits()
    }

    fn small_characteristic(&self) -> Option<usize> {
        None
    }

    fn one(&self) -> &Words {
        &self.one
    }

    fn minus_one(&self) -> &Words {
        &self.minus_one
    }

    fn integer(&self, value: &Integer) -> Words {
        words_of(&self.plain.integer(value))
    }

    fn random(&self, random: &mut fastrand::Rng) -> Words {
        words_of(&self.plain.random(random))
    }

    fn invert(&self, a: &Words) -> Words {
        words_of(&self.plain.invert(&integer_of(a)))
    }

    fn add(&self, a: &Words, b: &Words) -> Words {
        self.modulus.add(a, b)
    }

    fn mul(&self, a: &Words, b: &Words) -> Words {
        self.modulus.mul(a, b)
    }

    fn sum<'a>(&'a self, start: &Words, products: impl Iterator<Item = (&'a Words, &'a Words)>) -> Words {
        with_empty_factors(|left, right| {
            for (a, b) in products {
                self.push(left, a);
                self.push(right, b);
            }
            self.modulus.dot(start, left, right)
        })
    }

    fn dot(&self, start: &Words, a: &[Words], b: &[Words]) -> Words {
        if self.modulus.words() == MOST_WORDS {
            self.modulus.dot(start, a.as_flattened(), b.as_flattened())
        } else {
            self.sum(start, a.iter().zip(b))
        }
    }

    /// Each row of `left` and each column of `right` is copied only once.
    fn multiply_add(&self, out: &mut [Words], height: usize, left: &[Words], right: Rows<'_, Words>) {
        let width = out.len() / height;
        let depth = left.len() / height;
        let row_words = depth * self.modulus.words();
        with_empty_factors(|rows, column| {
            for i in 0..height {
                (0..depth).for_each(|k| self.push(rows, &left[k * height + i]));
            }
            for j in 0..width {
                column.clear();
                (0..depth).for_each(|k| self.push(column, &right.entries[k * right.stride + j]));
                for i in 0..height {
                    let entry = &mut out[i * width + j];
                    *entry = self.modulus.dot(entry, &rows[i * row_words..][..row_words], column);
                }
            }
        });
    }
}

impl PrimeField for Multiword {
    fn modulus(&self) -> Integer {
        self.plain.modulus()
    }

    fn residues(&self, elements: &[Words]) -> Vec<Integer> {
        elements.iter().map(integer_of).collect()
    }
}
