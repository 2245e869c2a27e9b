//! The coefficients of a system as functions of its parameters: a table of monomials, each the
//! product of two earlier ones, and a sum of products for each coefficient.

use std::hash::{Hash, Hasher};
use std::ops::Range;

use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::Xxh3Default;

use crate::algebra::{Integer, Polynomial, Prime};
use crate::field::lanes::{Lanes, MAX_WIDTH, vectorized};
use crate::linear::combine;

/// The place in the table of the product of two entries.
type Products = FxHashMap<(usize, usize), usize>;

/// A list of integer polynomials, compiled for evaluation.
#[derive(Clone, Debug)]
pub(crate) struct StraightLineProgram {
    variables: usize,
    /// The table starts with 1 and the variables, and goes on with these products.
    products: Vec<(usize, usize)>,
    /// The monomial and the coefficient of each term, and where each polynomial ends.
    monomials: Vec<usize>,
    constants: Vec<Integer>,
    ends: Vec<usize>,
}

impl StraightLineProgram {
    /// Residues become the integers of least size, which keeps a result over the integers small.
    pub(crate) fn new<'a>(variables: usize, polynomials: impl IntoIterator<Item = &'a Polynomial>) -> Self {
        let mut program = Self::empty(variables);
        let mut known = FxHashMap::default();
        let mut exponents = vec![0; variables];
        for polynomial in polynomials {
            for (term, coefficient) in polynomial.integer_coefficients().enumerate() {
                polynomial.read_exponents(term, &mut exponents);
                program.push_term(coefficient, exponents.iter().copied(), &mut known);
            }
            program.ends.push(program.monomials.len());
        }
        program
    }

    /// The polynomials with these exponents, and 1 for each coefficient.
    pub(crate) fn of_supports(variables: usize, supports: &[Vec<Vec<u32>>]) -> Self {
        let mut program = Self::empty(variables);
        let mut known = FxHashMap::default();
        for support in supports {
            for exponents in support {
                program.push_term(1.into(), exponents.iter().copied().map(u64::from), &mut known);
            }
            program.ends.push(program.monomials.len());
        }
        program
    }

    fn empty(variables: usize) -> Self {
        Self {
            variables,
            products: Vec::new(),
            monomials: Vec::new(),
            constants: Vec::new(),
            ends: Vec::new(),
        }
    }

    fn push_term(
        &mut self,
        coefficient: Integer,
        exponents: impl Iterator<Item = u64>,
        known: &mut Products,
    ) {
        let mut monomial = 0;
        for (variable, exponent) in exponents.enumerate().filter(|&(_, exponent)| exponent > 0) {
            let power = self.power(1 + variable, exponent, known);
            monomial = self.product(monomial, power, known);
        }
        self.monomials.push(monomial);
        self.constants.push(coefficient);
    }

    /// The variables themselves.
    pub(crate) fn identity(variables: usize) -> Self {
        let indices = || (1..=variables).collect();
        Self {
            variables,
            products: Vec::new(),
            monomials: indices(),
            constants: vec![1.into(); variables],
            ends: indices(),
        }
    }

    fn product(&mut self, a: usize, b: usize, known: &mut Products) -> usize {
        if a == 0 {
            return b;
        }
        *known.entry((a, b)).or_insert_with(|| {
            self.products.push((a, b));
            self.variables + self.products.len()
        })
    }

    fn power(&mut self, base: usize, exponent: u64, known: &mut Products) -> usize {
        if exponent == 1 {
            return base;
        }
        let half = self.power(base, exponent / 2, known);
        let square = self.product(half, half, known);
        if exponent % 2 == 1 { self.product(square, base, known) } else { square }
    }

    pub(crate) fn variables(&self) -> usize {
        self.variables
    }

    /// A hash of the polynomials.
    pub(crate) fn fingerprint(&self) -> u64 {
        let mut hasher = Xxh3Default::new();
        (&self.products, &self.monomials, &self.ends).hash(&mut hasher);
        for constant in &self.constants {
            match constant.to_i64() {
                Some(small) => small.hash(&mut hasher),
                None => (constant.signum(), constant.words()).hash(&mut hasher),
            }
        }
        hasher.finish()
    }

    /// The number of polynomials.
    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn table_length(&self) -> usize {
        1 + self.variables + self.products.len()
    }

    pub(crate) fn products(&self) -> &[(usize, usize)] {
        &self.products
    }

    /// Those of the terms of all polynomials.
    pub(crate) fn constants(&self) -> &[Integer] {
        &self.constants
    }

    /// For each polynomial, the indices of its terms, and the places of their monomials in the table.
    #[inline(always)]
    pub(crate) fn polynomials(&self) -> impl Iterator<Item = (Range<usize>, &[usize])> {
        let starts = std::iter::once(&0).chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| (start..end, &self.monomials[start..end]))
    }

    /// The cost of a run, in multiply-adds.
    pub(crate) fn cost(&self) -> f64 {
        (4 * self.monomials.len() + 5 * (self.products.len() + self.len())) as f64
    }

    /// For each polynomial, whether it has a term.
    pub(super) fn present(&self) -> Vec<bool> {
        self.polynomials().map(|(terms, _)| !terms.is_empty()).collect()
    }

    /// The coefficients of the terms, as words modulo a prime that is in all lanes.
    pub(super) fn words<L: Lanes>(&self, lanes: L, prime: Prime) -> Vec<u64> {
        vectorized!(lanes, {
            let mut words = Vec::with_capacity(self.constants.len());
            for constant in &self.constants {
                words.push(L::first(lanes.encode(&[constant.residue(prime.get()); MAX_WIDTH])));
            }
            words
        })
    }

    /// Evaluates the polynomials. The variables stand in `table` from index 1 on.
    pub(super) fn run<L: Lanes>(
        &self,
        lanes: L,
        words: &[u64],
        table: &mut [L::Vector],
        values: &mut [L::Vector],
    ) {
        vectorized!(lanes, {
            table[0] = lanes.one();
            for (index, &(a, b)) in self.products.iter().enumerate() {
                table[1 + self.variables + index] = lanes.mul(table[a], table[b]);
            }
            let mut start = 0;
            for (value, &end) in values.chunks_mut(1).zip(&self.ends) {
                let words = &words[start..end];
                let monomials = &self.monomials[start..end];
                combine(
                    lanes,
                    &mut value[..1],
                    false,
                    table,
                    end - start,
                    #[inline(always)]
                    |index| (lanes.splat(words[index]), monomials[index]),
                );
                start = end;
            }
        });
    }
}
