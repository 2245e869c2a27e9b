//! The field GF(2^k) for k < 64, with carry-less multiplication and Barrett's reduction.

use super::lanes::carryless::{Carryless, Instruction, Shifts};
use super::{Field, Rows, Term};
use crate::algebra::Integer;
use crate::run::Kernel;
use crate::run::costs;

/// x^63 + x + 1, which is irreducible.
const LARGEST_POLYNOMIAL: u64 = 1 << 63 | 0b11;

/// The entries of a row that are summed side by side, so that each weight is read once for all.
const TILE_WIDTH: usize = 8;

/// An element is its polynomial of degree below k, with the coefficient of x^i in bit i.
pub(crate) struct Binary {
    degree: u32,
    irreducible: u64,
    /// The quotient of x^(2k) by that polynomial.
    reciprocal: u64,
    instruction: Option<Instruction>,
}

/// Evaluates `$body` with `$way` bound to the fastest way to multiply.
macro_rules! multiplying {
    ($field:expr, $way:ident => $body:expr) => {
        match $field.instruction {
            Some(instruction) => instruction.run(
                #[inline(always)]
                |$way| $body,
            ),
            None => {
                let $way = Shifts;
                $body
            }
        }
    };
}

impl Binary {
    pub(crate) const LARGEST_DEGREE: usize = 63;

    /// The largest of these fields, whose arithmetic costs no more than that of the others.
    pub(crate) fn largest(kernel: Kernel) -> Self {
        Self::new(LARGEST_POLYNOMIAL, kernel)
    }

    /// For an irreducible polynomial, from its constant term up; `None` if its degree is too high.
    pub(crate) fn with_polynomial(coefficients: &[u64], kernel: Kernel) -> Option<Self> {
        let bits = || coefficients.iter().rev().fold(0, |high, bit| high << 1 | bit);
        (coefficients.len() <= Self::LARGEST_DEGREE + 1).then(|| Self::new(bits(), kernel))
    }

    fn new(irreducible: u64, kernel: Kernel) -> Self {
        let degree = irreducible.ilog2();
        let mut rest = 1u128 << (2 * degree);
        let mut reciprocal = 0;
        while let Some(shift) = rest.checked_ilog2().and_then(|top| top.checked_sub(degree)) {
            reciprocal |= 1 << shift;
            rest ^= u128::from(irreducible) << shift;
        }
        Self { degree, irreducible, reciprocal, instruction: Instruction::of(kernel) }
    }

    /// The root of the irreducible polynomial.
    pub(crate) fn generator(&self) -> u64 {
        self.reduce(Shifts, 0b10)
    }

    /// The powers of the generator that add up to an element.
    pub(crate) fn powers_in(element: u64) -> impl Iterator<Item = u32> {
        (0..u64::BITS).filter(move |power| element >> power & 1 == 1)
    }

    /// For a polynomial of degree below 2k, the estimate of the quotient is exact.
    #[inline(always)]
    fn reduce(&self, way: impl Carryless, wide: u128) -> u64 {
        let quotient = way.mul((wide >> self.degree) as u64, self.reciprocal) >> self.degree;
        (wide ^ way.mul(quotient as u64, self.irreducible)) as u64
    }

    /// `out[j]` += Σ weight · `source[start + j]`, over the pairs of a weight and a start.
    #[inline(always)]
    fn add_rows(
        &self,
        way: impl Carryless,
        out: &mut [u64],
        terms: impl Iterator<Item = (u64, usize)> + Clone,
        source: &[u64],
    ) {
        let (tiles, rest) = out.as_chunks_mut::<TILE_WIDTH>();
        let mut column = 0;
        for tile in tiles {
            self.add_tile(way, tile, terms.clone(), source, column);
            column += TILE_WIDTH;
        }
        for entry in rest {
            self.add_tile(way, std::array::from_mut(entry), terms.clone(), source, column);
            column += 1;
        }
    }

    #[inline(always)]
    fn add_tile<const WIDTH: usize>(
        &self,
        way: impl Carryless,
        out: &mut [u64; WIDTH],
        terms: impl Iterator<Item = (u64, usize)>,
        source: &[u64],
        column: usize,
    ) {
        let mut sums = out.map(|entry| way.start(entry));
        for (weight, start) in terms {
            for (sum, &entry) in sums.iter_mut().zip(&source[start + column..][..WIDTH]) {
                *sum = way.mul_add(*sum, weight, entry);
            }
        }
        for (entry, sum) in out.iter_mut().zip(sums) {
            *entry = self.reduce(way, way.finish(sum));
        }
    }
}

/// A remainder of Euclid's algorithm, as a multiple of the element that is inverted.
struct Remainder {
    value: u64,
    multiplier: u64,
}

impl Field for Binary {
    type Element = u64;
    const BLOCK: usize = 2 * TILE_WIDTH;

    fn cost(&self) -> f64 {
        costs::CARRYLESS_PRODUCT
    }

    fn residue(&self, a: &u64) -> Option<Integer> {
        (*a <= 1).then(|| (*a).into())
    }

    fn bits(&self) -> f64 {
        self.degree.into()
    }

    fn small_characteristic(&self) -> Option<usize> {
        Some(2)
    }

    fn one(&self) -> &u64 {
        &1
    }

    fn minus_one(&self) -> &u64 {
        &1
    }

    fn integer(&self, value: &Integer) -> u64 {
        value.residue(2)
    }

    fn random(&self, random: &mut fastrand::Rng) -> u64 {
        random.u64(..) >> (u64::BITS - self.degree)
    }

    fn add(&self, a: &u64, b: &u64) -> u64 {
        a ^ b
    }

    fn neg(&self, a: &u64) -> u64 {
        *a
    }

    /// By Euclid's algorithm.
    fn invert(&self, a: &u64) -> u64 {
        let mut older = Remainder { value: self.irreducible, multiplier: 0 };
        let mut newer = Remainder { value: *a, multiplier: 1 };
        while newer.value > 1 {
            while let Some(shift) = newer.value.leading_zeros().checked_sub(older.value.leading_zeros()) {
                older.value ^= newer.value << shift;
                older.multiplier ^= newer.multiplier << shift;
            }
            std::mem::swap(&mut older, &mut newer);
        }
        newer.multiplier
    }

    /// Squaring has order k, so k − 1 more of it undo it.
    fn frobenius_root(&self, a: &u64) -> u64 {
        (1..self.degree).fold(*a, |power, _| self.mul(&power, &power))
    }

    fn sum<'a>(&'a self, start: &u64, products: impl Iterator<Item = (&'a u64, &'a u64)>) -> u64 {
        multiplying!(self, way => {
            let mut sum = way.start(*start);
            for (a, b) in products {
                sum = way.mul_add(sum, *a, *b);
            }
            self.reduce(way, way.finish(sum))
        })
    }

    fn gather(&self, out: &mut [u64], terms: &[Term], weights: &[u64], source: &[u64]) {
        let terms = terms.iter().map(|term| (weights[term.weight], term.start));
        multiplying!(self, way => self.add_rows(way, out, terms, source));
    }

    fn multiply_add(&self, out: &mut [u64], height: usize, left: &[u64], right: Rows<'_, u64>) {
        let width = out.len() / height;
        for (i, out) in out.chunks_exact_mut(width.max(1)).enumerate() {
            let terms =
                left.chunks_exact(height).enumerate().map(|(k, column)| (column[i], k * right.stride));
            multiplying!(self, way => self.add_rows(way, out, terms, right.entries));
        }
    }
}
