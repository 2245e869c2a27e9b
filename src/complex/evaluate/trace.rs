//! An elimination whose pivots are fixed, compiled so that it can be replayed with a different
//! point or prime in each lane.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::pivoting::{Block, Pivots};
use super::schedule::Relations;
use crate::complex::SignedCoefficient;
use crate::field::lanes::{Arithmetic, Words, vectorized};
use crate::linear::{TILE, View, combine, factor, solve};
use crate::run::costs;

/// The Cayley formula for one choice of minors.
///
/// Its operands are the *values*: each coefficient and its negative, and then the `ratios`.
#[derive(Clone, Debug, Default)]
pub(super) struct EliminationTrace {
    /// The coefficients that are pivots on their own, each with its exponent in the formula.
    single_pivots: Vec<(SignedCoefficient, i64)>,
    ratios: Vec<Ratio>,
    minors: Vec<MinorTrace>,
    negated: bool,
    /// Twice the number of coefficients.
    signed_count: usize,
}

/// A signed coefficient over one of the single pivots.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Ratio {
    numerator: SignedCoefficient,
    pivot: usize,
}

/// The normal forms of the monomials fill a table: first the free ones, then one row for each
/// pivot that the closing relations need, and last the closing relations themselves.
#[derive(Clone, Debug, Default)]
struct MinorTrace {
    free: usize,
    /// For each row after the free ones, where its terms end.
    ends: Vec<usize>,
    /// A value, and the earlier row that it multiplies.
    terms: Vec<(u32, u32)>,
    steps: Vec<EliminationStep>,
    blocks: Vec<DenseBlock>,
}

/// Rows of the table that are computed together.
#[derive(Clone, Debug)]
struct EliminationStep {
    rows: Range<usize>,
    /// The columns beyond this one are zero.
    width: usize,
    /// The block that the rows are to be solved with.
    block: Option<usize>,
}

#[derive(Clone, Debug)]
struct DenseBlock {
    size: usize,
    /// Where it is kept among the factored blocks; `None` if only its determinant is needed.
    offset: Option<usize>,
    /// A position in the block, and the value there.
    entries: Vec<(u32, SignedCoefficient)>,
}

impl EliminationTrace {
    pub(super) fn new(coefficients: usize) -> Self {
        Self { signed_count: 2 * coefficients, ..Self::default() }
    }

    pub(super) fn negate(&mut self) {
        self.negated = !self.negated;
    }

    /// Adds the minor of the next differential.
    pub(super) fn push(&mut self, relations: &Relations, pivots: &Pivots) {
        let exponent = if self.minors.len().is_multiple_of(2) { 1 } else { -1 };
        let mut compiler = Compiler::new(relations, &pivots.free);
        let mut ratio_places: FxHashMap<Ratio, u32> =
            self.ratios.iter().copied().zip(self.signed_count as u32..).collect();

        for (block, is_needed) in pivots.blocks.iter().zip(needed_blocks(relations, pivots)) {
            let entries = compiler.entries_of(block);
            if block.pivots.len() > 1 {
                compiler.push_dense(block, entries, is_needed);
                continue;
            }
            let (_, signed_pivot) = entries[0];
            let pivot = self.single_pivot(signed_pivot, exponent);
            if is_needed {
                // The monomial is minus the rest of the relation over the pivot.
                compiler.push_rows(block, None, |signed| {
                    let numerator = if signed_pivot.is_negated() { signed } else { signed.negated() };
                    let ratio = Ratio { numerator, pivot };
                    *ratio_places.entry(ratio).or_insert_with(|| self.push_ratio(ratio))
                });
            }
        }
        self.minors.push(compiler.close(&pivots.closing));
    }

    /// Returns its place among the values.
    fn push_ratio(&mut self, ratio: Ratio) -> u32 {
        self.ratios.push(ratio);
        (self.signed_count + self.ratios.len() - 1) as u32
    }

    /// Records a 1×1 block, and returns the index of its coefficient among the single pivots.
    fn single_pivot(&mut self, signed: SignedCoefficient, exponent: i64) -> usize {
        let mut coefficient = signed;
        if signed.is_negated() {
            self.negate();
            coefficient = signed.negated();
        }
        let known = self.single_pivots.iter().position(|&(known, _)| known == coefficient);
        let index = known.unwrap_or(self.single_pivots.len());
        if known.is_none() {
            self.single_pivots.push((coefficient, 0));
        }
        self.single_pivots[index].1 += exponent;
        index
    }

    /// The cost of a replay, in multiply-adds.
    pub(super) fn cost(&self) -> f64 {
        costs::INVERSION + self.minors.iter().map(MinorTrace::cost).sum::<f64>()
    }

    /// The vectors of working memory that a replay needs.
    pub(super) fn memory(&self) -> usize {
        self.signed_count
            + self.ratios.len()
            + 2 * self.single_pivots.len()
            + self.minors.iter().map(|minor| minor.layout().iter().sum()).max().unwrap_or(0)
    }

    /// The numerator and the denominator of the formula. In a lane where either is 0, a pivot has
    /// failed and they mean nothing.
    pub(super) fn replay<L: Arithmetic>(
        &self,
        lanes: L,
        coefficients: &[L::Vector],
        work: &mut [L::Vector],
    ) -> [L::Vector; 2] {
        let (values, work) = work.split_at_mut(self.signed_count + self.ratios.len());
        let (inverses, work) = work.split_at_mut(self.single_pivots.len());
        vectorized!(lanes, {
            for (pair, &coefficient) in values.chunks_exact_mut(2).zip(coefficients) {
                pair.copy_from_slice(&[coefficient, lanes.neg(coefficient)]);
            }
            let mut parts = self.powers_of_single_pivots(lanes, values);
            let product = self.fill_ratios(lanes, values, inverses);
            // This cancels, but shows a zero pivot whose exponent is 0.
            parts = [lanes.mul(parts[0], product), lanes.mul(parts[1], product)];
            for (i, minor) in self.minors.iter().enumerate() {
                parts[i % 2] = lanes.mul(parts[i % 2], minor.replay(lanes, values, work));
            }
            parts
        })
    }

    /// Their share of the numerator, with the sign of the formula, and of the denominator.
    #[inline(always)]
    fn powers_of_single_pivots<L: Arithmetic>(&self, lanes: L, values: &[L::Vector]) -> [L::Vector; 2] {
        let mut parts = [if self.negated { lanes.neg(lanes.one()) } else { lanes.one() }, lanes.one()];
        for &(pivot, exponent) in &self.single_pivots {
            let part = &mut parts[usize::from(exponent < 0)];
            *part = lanes.mul(*part, lanes.pow(values[pivot.place() as usize], exponent.unsigned_abs()));
        }
        parts
    }

    /// Computes the ratios with one inversion, by Montgomery's trick. Returns the product of the single pivots.
    #[inline(always)]
    fn fill_ratios<L: Arithmetic>(
        &self,
        lanes: L,
        values: &mut [L::Vector],
        inverses: &mut [L::Vector],
    ) -> L::Vector {
        let mut product = lanes.one();
        for (before, &(pivot, _)) in inverses.iter_mut().zip(&self.single_pivots) {
            *before = product;
            product = lanes.mul(product, values[pivot.place() as usize]);
        }
        if self.ratios.is_empty() {
            return product;
        }
        let mut inverse = lanes.invert(product);
        for (before, &(pivot, _)) in inverses.iter_mut().zip(&self.single_pivots).rev() {
            *before = lanes.mul(inverse, *before);
            inverse = lanes.mul(inverse, values[pivot.place() as usize]);
        }
        for (index, &Ratio { numerator, pivot }) in self.ratios.iter().enumerate() {
            values[self.signed_count + index] =
                lanes.mul(values[numerator.place() as usize], inverses[pivot]);
        }
        product
    }
}

/// A [`MinorTrace`] in the making.
struct Compiler<'a> {
    relations: &'a Relations,
    minor: MinorTrace,
    /// For each monomial, its row of the table, once it has one.
    table_rows: Vec<Option<u32>>,
    /// For each monomial, its column in the block that is being read.
    columns: Vec<Option<u32>>,
    /// The entries of the factored blocks that are kept so far.
    kept: usize,
}

impl<'a> Compiler<'a> {
    fn new(relations: &'a Relations, free: &[u32]) -> Self {
        let mut table_rows = vec![None; relations.row_count];
        for (row, &monomial) in (0..).zip(free) {
            table_rows[monomial as usize] = Some(row);
        }
        let minor = MinorTrace { free: free.len(), ..MinorTrace::default() };
        Self { relations, minor, table_rows, columns: vec![None; relations.row_count], kept: 0 }
    }

    /// Each with its position in the block, row by row.
    fn entries_of(&mut self, block: &Block) -> Vec<(u32, SignedCoefficient)> {
        let size = block.pivots.len() as u32;
        for (column, &(_, monomial)) in (0..).zip(&block.pivots) {
            self.columns[monomial as usize] = Some(column);
        }
        let mut entries = Vec::new();
        for (row, &(relation, _)) in (0..).zip(&block.pivots) {
            for term in self.relations.terms(relation) {
                if let Some(column) = self.columns[term.monomial as usize] {
                    entries.push((row * size + column, term.signed));
                }
            }
        }
        for &(_, monomial) in &block.pivots {
            self.columns[monomial as usize] = None;
        }
        entries
    }

    fn push_dense(&mut self, block: &Block, entries: Vec<(u32, SignedCoefficient)>, is_needed: bool) {
        let size = block.pivots.len();
        self.minor.blocks.push(DenseBlock { size, offset: is_needed.then_some(self.kept), entries });
        if is_needed {
            self.kept += size * size;
            self.push_rows(block, Some(self.minor.blocks.len() - 1), SignedCoefficient::place);
        }
    }

    /// Gives the monomials of a block their rows. `value` says which value stands for an entry.
    fn push_rows(
        &mut self,
        block: &Block,
        dense: Option<usize>,
        mut value: impl FnMut(SignedCoefficient) -> u32,
    ) {
        let first = self.row_count();
        for &(relation, _) in &block.pivots {
            self.push_row(relation, &mut value);
        }
        for (row, &(_, monomial)) in (first as u32..).zip(&block.pivots) {
            self.table_rows[monomial as usize] = Some(row);
        }
        self.minor.steps.push(EliminationStep {
            rows: first..self.row_count(),
            width: block.width,
            block: dense,
        });
    }

    fn push_row(&mut self, relation: usize, mut value: impl FnMut(SignedCoefficient) -> u32) {
        for term in self.relations.terms(relation) {
            if let Some(row) = self.table_rows[term.monomial as usize] {
                self.minor.terms.push((value(term.signed), row));
            }
        }
        self.minor.ends.push(self.minor.terms.len());
    }

    fn row_count(&self) -> usize {
        self.minor.free + self.minor.ends.len()
    }

    fn close(mut self, closing: &[usize]) -> MinorTrace {
        let first = self.row_count();
        for &relation in closing {
            self.push_row(relation, SignedCoefficient::place);
        }
        self.minor.steps.push(EliminationStep {
            rows: first..self.row_count(),
            width: self.minor.free,
            block: None,
        });
        self.minor
    }
}

/// For each block, whether a closing relation depends on one of its monomials.
fn needed_blocks(relations: &Relations, pivots: &Pivots) -> Vec<bool> {
    let mut is_needed = vec![false; relations.row_count];
    let need = |relation: usize, is_needed: &mut [bool]| {
        for term in relations.terms(relation).iter() {
            is_needed[term.monomial as usize] = true;
        }
    };
    for &relation in pivots.closing.iter() {
        need(relation, &mut is_needed);
    }
    let mut needed = vec![false; pivots.blocks.len()];
    for (block, needed) in pivots.blocks.iter().zip(&mut needed).rev() {
        // Before any monomial is free, normal forms are zero.
        *needed = block.width > 0 && block.pivots.iter().any(|&(_, monomial)| is_needed[monomial as usize]);
        if *needed {
            for &(relation, _) in block.pivots.iter() {
                need(relation, &mut is_needed);
            }
        }
    }
    needed
}

/// Of an LU decomposition, which reduces each entry twice and inverts once for each tile.
fn factoring_cost(size: usize) -> f64 {
    let reductions = 2.0 * costs::REDUCED_SUM as f64 * (size * size) as f64;
    (size as f64).powi(3) / 3.0 + reductions + costs::INVERSION * size.div_ceil(TILE) as f64
}

/// The most columns that the table has at a time.
const PANEL: usize = 8;

impl MinorTrace {
    fn cost(&self) -> f64 {
        let steps: f64 = self.steps.iter().map(|step| self.step_cost(step)).sum();
        let blocks: f64 = self.blocks.iter().map(|block| factoring_cost(block.size)).sum();
        steps + blocks + factoring_cost(self.free)
    }

    fn step_cost(&self, step: &EliminationStep) -> f64 {
        let rows = step.rows.len();
        let combining = self.terms_of(step.rows.clone()).len() + costs::REDUCED_SUM * rows;
        let solving = if step.block.is_some() { rows * (rows + 3 * costs::REDUCED_SUM) } else { 0 };
        (step.width * (combining + solving)) as f64
    }

    #[inline(always)]
    fn terms_of(&self, rows: Range<usize>) -> &[(u32, u32)] {
        let start = |row: usize| (row - self.free).checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.terms[start(rows.start)..start(rows.end)]
    }

    /// The lengths of: the kept blocks, the matrix being factored, the table, and the scratch space.
    fn layout(&self) -> [usize; 4] {
        let kept = self
            .blocks
            .iter()
            .filter(|block| block.offset.is_some())
            .map(|block| block.size * block.size)
            .sum();
        let passing = self
            .blocks
            .iter()
            .filter(|block| block.offset.is_none())
            .map(|block| block.size)
            .fold(self.free, usize::max);
        let largest = self.blocks.iter().map(|block| block.size).fold(self.free, usize::max);
        [kept, passing * passing, (self.free + self.ends.len()) * PANEL.min(self.free), TILE * largest]
    }

    fn replay<L: Arithmetic>(&self, lanes: L, values: &[L::Vector], work: &mut [L::Vector]) -> L::Vector {
        let [kept, passing, table, _] = self.layout();
        let (kept, work) = work.split_at_mut(kept);
        let (passing, work) = work.split_at_mut(passing);
        let (table, scratch) = work.split_at_mut(table);
        vectorized!(lanes, {
            let mut determinant = lanes.one();
            for block in &self.blocks {
                let matrix = &mut block.offset.map_or(&mut *passing, |offset| &mut kept[offset..])
                    [..block.size * block.size];
                matrix.fill(L::Vector::ZERO);
                for &(position, value) in &block.entries {
                    matrix[position as usize] = values[value.place() as usize];
                }
                determinant = lanes
                    .mul(determinant, factor(lanes, matrix, block.size, block.offset.is_some(), scratch));
            }
            for start in (0..self.free).step_by(PANEL) {
                let width = PANEL.min(self.free - start);
                self.fill_table(lanes, values, kept, table, start..start + width);
                for (row, closing) in passing
                    .chunks_exact_mut(self.free)
                    .zip(table[self.ends.len() * width..].chunks_exact(width))
                    .take(self.free)
                {
                    row[start..start + width].copy_from_slice(closing);
                }
            }
            lanes.mul(determinant, factor(lanes, passing, self.free, false, scratch))
        })
    }

    /// Computes some columns of the table.
    #[inline(always)]
    fn fill_table<L: Arithmetic>(
        &self,
        lanes: L,
        values: &[L::Vector],
        kept: &mut [L::Vector],
        table: &mut [L::Vector],
        columns: Range<usize>,
    ) {
        let width = columns.len();
        let active = self.steps.partition_point(|step| step.width <= columns.start);
        table[..self.steps[active].rows.start * width].fill(L::Vector::ZERO);
        for (column, row) in columns.enumerate() {
            table[row * width + column] = lanes.one();
        }
        for step in &self.steps[active..] {
            for row in step.rows.clone() {
                let terms = self.terms_of(row..row + 1);
                let (before, out) = table.split_at_mut(row * width);
                combine(
                    lanes,
                    &mut out[..width],
                    false,
                    before,
                    terms.len(),
                    #[inline(always)]
                    |index| (values[terms[index].0 as usize], (terms[index].1 as usize).wrapping_mul(width)),
                );
            }
            if let Some(&DenseBlock { size, offset: Some(offset), .. }) =
                step.block.map(|block| &self.blocks[block])
            {
                solve(
                    lanes,
                    View::new(&mut kept[offset..], size),
                    size,
                    View::new(&mut table[step.rows.start * width..], width),
                    width,
                );
            }
        }
    }
}
