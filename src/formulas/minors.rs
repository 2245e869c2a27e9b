//! The Cayley formula as Groh writes it, in "Resultant complexes of toric systems", §3:
//!
//! ```text
//! Res = ± det M_1 / det M_2 · det M_3 / …
//! ```
//!
//! for the admissible minors M_i. Each is block triangular, and the same diagonal blocks come up again and again,
//! within a minor and in its neighbours. So each distinct block is evaluated once, with its net exponent. If the
//! family is not essential, those exponents carry the multiplicity.

use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::curves;
use super::determinants::Determinants;
use crate::algebra::{Factorization, Fraction, Polynomial, Prime};
use crate::complex::{Determinant, Engine, Entry, Minor, ResultantComplex};
use crate::error::Result;
use crate::modular::Points;
use crate::resultant::{Product, Reduction, determinant};
use crate::run::Options;
use crate::system::System;

/// In a field of at least so many bits, a determinant that vanishes at a random point does so everywhere.
const GENERIC_BITS: u32 = 40;

/// A diagonal block, with the signs of its rows and columns chosen in a way that depends on the block alone.
pub(super) struct Block {
    pub(super) size: usize,
    pub(super) entries: Vec<Entry>,
}

impl Block {
    /// Also returns whether its determinant is minus that of the block as it stands in the minor.
    fn new(minor: &Minor, range: &Range<usize>) -> (Self, bool) {
        let mut entries = minor.block(range);
        entries.sort_unstable_by_key(|entry| (entry.column, entry.row));

        // The first row keeps its sign, and each other line gets the one that makes its first link positive.
        let mut rows = vec![None; range.len()];
        let mut columns = vec![None; range.len()];
        rows[0] = Some(false);
        while rows.iter().chain(&columns).contains(&None) {
            for entry in &entries {
                match (rows[entry.row], columns[entry.column]) {
                    (Some(row), None) => columns[entry.column] = Some(row != entry.negated),
                    (None, Some(column)) => rows[entry.row] = Some(column != entry.negated),
                    _ => {}
                }
            }
        }
        for entry in &mut entries {
            entry.negated ^= rows[entry.row] != columns[entry.column];
        }
        let negations = rows.iter().chain(&columns).filter(|&&line| line == Some(true)).count();
        (Self { size: range.len(), entries }, negations % 2 == 1)
    }
}

/// How one admissible minor is made of the distinct blocks.
pub(super) struct Decomposition {
    pub(super) size: usize,
    /// The index of a block, and how often it stands on the diagonal.
    pub(super) counts: Vec<(usize, usize)>,
    /// Whether the determinant is minus the product of theirs.
    pub(super) is_negated: bool,
}

/// The admissible minors of a complex, block by block.
pub(super) struct Blocks {
    pub(super) distinct: Vec<Block>,
    pub(super) minors: Vec<Decomposition>,
}

/// That of det M_(i+1) in the formula.
pub(super) fn exponent_of_minor(i: usize) -> i64 {
    if i.is_multiple_of(2) { 1 } else { -1 }
}

impl Blocks {
    pub(super) fn new(complex: &ResultantComplex) -> Self {
        let mut distinct = Vec::new();
        let mut index_of = FxHashMap::default();
        let mut minors = Vec::new();
        for minor in complex.minors() {
            let mut indices = Vec::new();
            let mut is_negated = false;
            for range in minor.blocks() {
                let (block, negates) = Block::new(&minor, range);
                is_negated ^= negates;
                let key =
                    block.entries.iter().map(|e| (e.row, e.column, e.coefficient, e.negated)).collect_vec();
                indices.push(*index_of.entry(key).or_insert_with(|| {
                    distinct.push(block);
                    distinct.len() - 1
                }));
            }
            indices.sort_unstable();
            let counts =
                indices.into_iter().dedup_with_count().map(|(count, index)| (index, count)).collect();
            minors.push(Decomposition { size: minor.size(), counts, is_negated });
        }
        Self { distinct, minors }
    }

    /// The blocks that do not cancel, with their exponents.
    fn remaining(&self) -> Vec<(&Block, i64)> {
        let mut exponents = vec![0; self.distinct.len()];
        for (i, minor) in self.minors.iter().enumerate() {
            for &(index, count) in &minor.counts {
                exponents[index] += exponent_of_minor(i) * count as i64;
            }
        }
        self.distinct.iter().zip(exponents).filter(|(_, exponent)| *exponent != 0).collect()
    }

    /// Whether a block that is left in the denominator is singular at the coefficients of the system.
    pub(super) fn need_a_limit(&self, system: &System, options: &Options) -> Result<bool> {
        let mut random = fastrand::Rng::with_seed(options.seed);
        let is_large = |prime: &Prime| system.parameters().is_empty() || prime.get() >> GENERIC_BITS > 0;
        let modulus = system.modulus().and_then(|p| Prime::new(p.to_u64()?)).filter(is_large);
        let prime = modulus.unwrap_or_else(|| Prime::random(Prime::CHECK_BITS, &mut random));
        let point = Points::random(prime, system.parameters().len(), &mut random).coordinates;
        let numerators = Coefficients::of(system).numerators;
        let residues = numerators.iter().map(|numerator| numerator.value_modulo(prime, &point)).collect_vec();

        for (block, _) in self.remaining().into_iter().filter(|(_, exponent)| *exponent < 0) {
            let determinant = Determinant::square(block.size, &block.entries);
            if Engine::new(&determinant, vec![true; residues.len()], options)?.value(prime, &residues)? == 0 {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// Each coefficient as a numerator over the common denominator of its polynomial.
pub(super) struct Coefficients<'a> {
    system: &'a System,
    numerators: Vec<Polynomial>,
    denominators: Vec<Polynomial>,
}

impl<'a> Coefficients<'a> {
    pub(super) fn of(system: &'a System) -> Self {
        let mut all = Self { system, numerators: Vec::new(), denominators: Vec::new() };
        for fractions in system.coefficients() {
            let (numerators, denominator) = Fraction::common_denominator(system.ring(), fractions);
            all.denominators.extend(std::iter::repeat_n(denominator, numerators.len()));
            all.numerators.extend(numerators);
        }
        all
    }

    /// All terms of the determinant have the degrees of the diagonal in each polynomial.
    pub(super) fn determinant(&self, block: &Block, options: &Options) -> Result<Factorization> {
        let mut powers = vec![(determinant(block.size, &block.entries, &self.numerators, options)?, 1)];
        let diagonal = block.entries.iter().filter(|entry| entry.row == entry.column);
        powers.extend(diagonal.map(|entry| (self.denominators[entry.coefficient].clone(), -1)));
        Product::of_powers(self.system, powers).factor(options)
    }
}

/// The resultant from the admissible minors of this complex of the system.
pub(super) fn product(complex: &ResultantComplex, system: &System, options: &Options) -> Result<Product> {
    let blocks = Blocks::new(complex);
    let is_negated = blocks.minors.iter().fold(complex.sign() < 0, |sign, minor| sign ^ minor.is_negated);
    if complex.multiplicity() > 1
        && let Some(product) = by_factors(&blocks, system, options)?
    {
        return Ok(product.times(Product::constant(system, if is_negated { -1 } else { 1 })));
    }

    let unforeseeable = options.following(system.fingerprint());
    let mut formula = Determinants::new(complex.family().point_count());
    formula.negated = is_negated;
    for (block, exponent) in blocks.remaining() {
        formula.multiply((block.size, block.entries.clone()), exponent, &unforeseeable)?;
    }
    let determinant = curves::everywhere(formula, complex.degrees().iter().sum(), &unforeseeable);
    Product::reduced(system, &Reduction::whole(complex.subdivision(), determinant), options)
}

/// A multiple resultant is far larger than its blocks. So those are expanded and factored, and the irreducible resultant is left
/// with its multiplicity. `None` if a denominator vanishes.
fn by_factors(blocks: &Blocks, system: &System, options: &Options) -> Result<Option<Product>> {
    let coefficients = Coefficients::of(system);
    let mut powers = Vec::new();
    for (block, exponent) in blocks.remaining() {
        let determinant = coefficients.determinant(block, options)?;
        if exponent < 0 && determinant.constant().is_zero() {
            return Ok(None);
        }
        powers.push((determinant, exponent));
    }
    let powers = powers.iter().map(|(determinant, exponent)| (determinant, *exponent));
    Ok(Some(Product::of_powers(system, Factorization::product(system.ring(), powers).into_powers())))
}
