//! The terms of a finished slice of the recurrence, packed into about a third of their working memory and read back in order.
//!
//! A term is two numbers: the fall from the monomial before, and the coefficient. Each is written in as few bytes as
//! it needs, after one byte that holds both lengths.

use super::packed::{Monomial, Term};

/// A merge unpacks whole blocks at the ends of its segment, so they are short; but long enough to hide their header.
pub(super) const TERMS_IN_A_BLOCK: usize = 64;

/// A number is always read and written at this full length, which is one instruction.
const NUMBER_BYTES: usize = size_of::<u128>();

/// Some consecutive terms, in descending order.
pub(super) struct Block {
    pub(super) highest: Monomial,
    pub(super) lowest: Monomial,
    /// Followed by the padding that the last number needs.
    bytes: Box<[u8]>,
}

impl Block {
    pub(super) fn cut(terms: &[Term]) -> Vec<Self> {
        terms.chunks(TERMS_IN_A_BLOCK).map(Self::new).collect()
    }

    fn new(terms: &[Term]) -> Self {
        let mut bytes = [0; TERMS_IN_A_BLOCK * (1 + 2 * NUMBER_BYTES) + NUMBER_BYTES];
        let mut end = 0;
        let highest = terms[0].monomial;
        let mut monomial = highest;
        for term in terms {
            let lengths_at = end;
            end += 1;
            let lengths = [monomial.abs_diff(term.monomial), without_sign(term.coefficient)].map(|number| {
                let length = (number | 1).ilog2() as usize / 8 + 1;
                bytes[end..end + NUMBER_BYTES].copy_from_slice(&number.to_le_bytes());
                end += length;
                length
            });
            bytes[lengths_at] = ((lengths[0] - 1) * NUMBER_BYTES + lengths[1] - 1) as u8;
            monomial = term.monomial;
        }
        Self { highest, lowest: monomial, bytes: bytes[..end + NUMBER_BYTES].into() }
    }

    pub(super) fn terms(&self) -> impl Iterator<Item = Term> {
        let mut rest = &self.bytes[..];
        let mut monomial = self.highest;
        std::iter::from_fn(move || {
            if rest.len() == NUMBER_BYTES {
                return None;
            }
            let lengths = usize::from(*rest.split_off_first()?);
            monomial -= take_number(&mut rest, lengths / NUMBER_BYTES + 1) as Monomial;
            let coefficient = with_sign(take_number(&mut rest, lengths % NUMBER_BYTES + 1));
            Some(Term { monomial, coefficient })
        })
    }
}

#[inline]
fn take_number(bytes: &mut &[u8], length: usize) -> u128 {
    let whole = u128::from_le_bytes(*bytes.first_chunk().expect("a block is padded"));
    *bytes = &bytes[length..];
    whole & u128::MAX >> (8 * (NUMBER_BYTES - length))
}

/// Counts 0, −1, 1, −2, … as 0, 1, 2, 3, …, so that small numbers of either sign are short.
fn without_sign(number: i128) -> u128 {
    ((number << 1) ^ (number >> (i128::BITS - 1))) as u128
}

fn with_sign(count: u128) -> i128 {
    (count >> 1) as i128 ^ -((count & 1) as i128)
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    #[test]
    fn terms_of_every_length_come_back() {
        let mut random = fastrand::Rng::with_seed(1);
        let monomials =
            (0..1000).map(|_| random.i128(0..1 << 126) >> random.u32(..126)).sorted().rev().dedup();
        let mut terms = monomials
            .map(|monomial| Term { monomial, coefficient: random.i128(..) >> random.u32(..128) })
            .collect_vec();
        terms[0].coefficient = i128::MIN;
        terms[1].coefficient = i128::MAX;
        assert_eq!(Block::cut(&terms).iter().flat_map(Block::terms).collect_vec(), terms);
    }
}
