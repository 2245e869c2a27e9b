//! Elimination at a single point, with a search for pivots. Here the lanes of a vector hold
//! neighbouring entries of one row, all modulo the same prime.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::schedule::{Level, Relations};
use crate::complex::Choice;
use crate::error::{Limit, Result};
use crate::field::lanes::{LONG_ROW, Lanes, STREAMED_ROWS, Words, vectorized};
use crate::linear::combine;
use crate::run::costs;
use crate::run::{Options, threads};

/// A nonsingular maximal minor of a differential, in bordered block triangular form.
#[derive(Clone, Debug, Default)]
pub(super) struct Pivots {
    /// The diagonal blocks, which express their monomials by earlier and by free ones.
    pub(super) blocks: Vec<Block>,
    pub(super) free: Vec<u32>,
    /// One more relation for each free monomial. They make the Schur complement of the blocks.
    pub(super) closing: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Block {
    /// Pairs of a relation and a monomial, in an order that needs no further pivoting.
    pub(super) pivots: Vec<(usize, u32)>,
    /// How many monomials had been freed by then.
    pub(super) width: usize,
}

impl Pivots {
    pub(super) fn choice(&self) -> Choice {
        let pairs = self
            .blocks
            .iter()
            .flat_map(|block| block.pivots.iter().copied())
            .chain(self.closing.iter().copied().zip(self.free.iter().copied()));
        let (columns, rows) = pairs.map(|(relation, monomial)| (relation, monomial as usize)).unzip();
        Choice { rows, columns }
    }
}

/// Crout's LU decomposition of a rectangular matrix. Each monomial in turn takes the first relation
/// that still contains it, so nothing is ever swapped.
struct Decomposition<L: Lanes> {
    lanes: L,
    monomials: usize,
    /// For each monomial, its entries in all relations; later the negated multipliers of its pivot.
    columns: Vec<L::Vector>,
    column_length: usize,
    /// For each pivot, its reduced relation.
    rows: Vec<L::Vector>,
    row_length: usize,
    /// The relation, the monomial, and the word of minus the inverse of each pivot.
    pivots: Vec<(usize, usize, u64)>,
    /// The product of all pivots since the decomposition was made.
    determinant: L::Vector,
    /// Sparse systems meet the same few pivots again and again.
    inverses: FxHashMap<u64, u64>,
}

/// A list of (word, offset) for [`combine`], of which zero words are left out.
#[derive(Default)]
struct Combination(Vec<(u64, usize)>);

impl Combination {
    fn set(&mut self, terms: impl Iterator<Item = (u64, usize)>) -> &Self {
        self.0.clear();
        self.0.extend(terms.filter(|&(word, _)| word != 0));
        self
    }

    /// Adds the combination to `out`.
    fn add_to<L: Lanes>(&self, lanes: L, out: &mut [L::Vector], source: &[L::Vector]) {
        if self.0.is_empty() {
            return;
        }
        let entries = out.len() * L::WIDTH;
        if entries < LONG_ROW {
            return add_terms(lanes, out, &self.0, source);
        }
        let streamed = |out: &mut [L::Vector], source: &[L::Vector]| {
            for terms in self.0.chunks(STREAMED_ROWS) {
                add_terms(lanes, out, terms, source);
            }
        };
        if !threads::are_worth_while_awake((entries * self.0.len()) as f64) {
            return streamed(out, source);
        }
        let share = out.len().div_ceil(rayon::current_num_threads()).next_multiple_of(L::SUMS);
        threads::map_shared(out.chunks_mut(share).enumerate(), |(index, out)| {
            streamed(out, &source[index * share..])
        });
    }
}

fn add_terms<L: Lanes>(lanes: L, out: &mut [L::Vector], terms: &[(u64, usize)], source: &[L::Vector]) {
    vectorized!(
        lanes,
        combine(
            lanes,
            out,
            true,
            source,
            terms.len(),
            #[inline(always)]
            |index| (lanes.splat(terms[index].0), terms[index].1)
        )
    );
}

fn scale<L: Lanes>(lanes: L, row: &mut [L::Vector], word: u64) {
    vectorized!(
        lanes,
        for entry in row {
            *entry = lanes.mul(*entry, lanes.splat(word));
        }
    );
}

impl<L: Lanes> Decomposition<L> {
    fn new(lanes: L) -> Self {
        let (columns, rows, pivots, inverses) = Default::default();
        Self {
            lanes,
            monomials: 0,
            columns,
            column_length: 0,
            rows,
            row_length: 0,
            pivots,
            determinant: lanes.one(),
            inverses,
        }
    }

    /// Starts a matrix that has no monomials yet. Memory is touched only as they are added.
    fn reset(&mut self, relations: usize, monomials: usize) {
        (self.column_length, self.row_length) = (relations.div_ceil(L::WIDTH), monomials.div_ceil(L::WIDTH));
        self.monomials = 0;
        self.pivots.clear();
        for (buffer, length) in [(&mut self.columns, self.column_length), (&mut self.rows, self.row_length)] {
            buffer.clear();
            buffer.reserve(monomials * length);
        }
    }

    fn add_monomials(&mut self, count: usize) {
        self.monomials += count;
        self.columns.resize(self.monomials * self.column_length, L::Vector::ZERO);
    }

    fn entry(&self, relation: usize, monomial: usize) -> u64 {
        L::Vector::words(&self.columns)[monomial * self.column_length * L::WIDTH + relation]
    }

    fn set(&mut self, relation: usize, monomial: usize, word: u64) {
        L::Vector::words_mut(&mut self.columns)[monomial * self.column_length * L::WIDTH + relation] = word;
    }

    fn upper(&self, pivot: usize, monomial: usize) -> u64 {
        L::Vector::words(&self.rows)[pivot * self.row_length * L::WIDTH + monomial]
    }

    fn decompose(&mut self, terms: &mut Combination, options: &Options) -> Result<()> {
        let lanes = self.lanes;
        let length = self.column_length;
        for monomial in 0..self.monomials {
            options.check_cancelled()?;
            terms.set(
                self.pivots.iter().enumerate().map(|(k, pivot)| (self.upper(k, monomial), pivot.1 * length)),
            );
            let (before, column) = self.columns.split_at_mut(monomial * length);
            let column = &mut column[..length];
            terms.add_to(lanes, column, before);
            let Some((relation, &pivot)) =
                L::Vector::words(column).iter().enumerate().find(|(_, word)| **word != 0)
            else {
                continue;
            };

            let inverse = *self
                .inverses
                .entry(pivot)
                .or_insert_with(|| vectorized!(lanes, L::first(lanes.neg(lanes.invert(lanes.splat(pivot))))));
            scale(lanes, column, inverse);
            scale(lanes, std::slice::from_mut(&mut self.determinant), pivot);

            let start = self.pivots.len() * self.row_length;
            let skipped = (monomial + 1) / L::WIDTH;
            self.rows.resize(start + self.row_length, L::Vector::ZERO);
            for later in monomial + 1..self.monomials {
                L::Vector::words_mut(&mut self.rows)[start * L::WIDTH + later] = self.entry(relation, later);
            }
            terms.set(
                self.pivots
                    .iter()
                    .enumerate()
                    .map(|(k, pivot)| (self.entry(relation, pivot.1), k * self.row_length + skipped)),
            );
            let (before, row) = self.rows.split_at_mut(start);
            terms.add_to(lanes, &mut row[skipped..self.row_length], before);
            self.pivots.push((relation, monomial, inverse));
        }
        Ok(())
    }

    /// Replaces `rows`, one of `length` vectors for each pivot, by −A⁻¹ · `rows`.
    fn solve(&self, rows: &mut [L::Vector], length: usize, terms: &mut Combination) {
        for (k, &(relation, ..)) in self.pivots.iter().enumerate() {
            let (before, row) = rows.split_at_mut(k * length);
            terms
                .set(
                    self.pivots[..k]
                        .iter()
                        .enumerate()
                        .map(|(j, pivot)| (self.entry(relation, pivot.1), j * length)),
                )
                .add_to(self.lanes, &mut row[..length], before);
        }
        for (k, &(.., inverse)) in self.pivots.iter().enumerate().rev() {
            let (row, after) = rows[k * length..].split_at_mut(length);
            terms
                .set(
                    self.pivots[k + 1..]
                        .iter()
                        .enumerate()
                        .map(|(j, pivot)| (self.upper(k, pivot.1), j * length)),
                )
                .add_to(self.lanes, row, after);
            scale(self.lanes, row, inverse);
        }
    }
}

/// Each monomial as a combination of the free ones, in panels of columns narrow enough for the cache.
struct NormalForms<'a, L: Lanes> {
    lanes: L,
    relations: &'a Relations,
    words: &'a [u64],
    panels: Vec<Vec<L::Vector>>,
    free: Vec<u32>,
}

impl<L: Lanes> NormalForms<'_, L> {
    const PANEL: usize = L::SUMS * L::WIDTH;

    fn set_free(&mut self, monomial: u32) {
        let panel = self.free.len() / Self::PANEL;
        let column = self.free.len() % Self::PANEL;
        if column == 0 {
            self.panels.push(vec![L::Vector::ZERO; self.relations.row_count * L::SUMS]);
        }
        L::Vector::words_mut(&mut self.panels[panel])[monomial as usize * Self::PANEL + column] =
            L::first(self.lanes.one());
        self.free.push(monomial);
    }

    /// One panel of the normal form of a relation. Monomials without a normal form yet count as 0.
    fn reduce(&self, relation: usize, panel: &[L::Vector], out: &mut [L::Vector]) {
        let lanes = self.lanes;
        let terms = self.relations.terms(relation);
        vectorized!(
            lanes,
            combine(
                lanes,
                out,
                false,
                panel,
                terms.len(),
                #[inline(always)]
                |index| {
                    (
                        lanes.splat(self.words[terms[index].signed.place() as usize]),
                        terms[index].monomial as usize * L::SUMS,
                    )
                }
            )
        );
    }

    /// The free monomials that a panel has columns for.
    fn width(&self, panel: usize) -> usize {
        (self.free.len() - panel * Self::PANEL).min(Self::PANEL)
    }

    /// Finds the normal forms of the monomials of a block, which `dense` has decomposed.
    fn extend(&mut self, pivots: &[(usize, u32)], dense: &Decomposition<L>) {
        let terms: usize = pivots.iter().map(|&(relation, _)| self.relations.terms(relation).len()).sum();
        let mut panels = std::mem::take(&mut self.panels);
        let fill = |(index, panel): (usize, &mut Vec<L::Vector>)| {
            let length = self.width(index).div_ceil(L::WIDTH);
            let mut rows = vec![L::Vector::ZERO; pivots.len() * length];
            for (&(relation, _), row) in pivots.iter().zip(rows.chunks_mut(length)) {
                self.reduce(relation, panel, row);
            }
            dense.solve(&mut rows, length, &mut Combination::default());
            for (&(_, monomial), row) in pivots.iter().zip(rows.chunks(length)) {
                panel[monomial as usize * L::SUMS..][..length].copy_from_slice(row);
            }
        };
        if threads::are_worth_while_awake(((pivots.len().pow(2) + terms) * self.free.len()) as f64) {
            threads::map_shared(panels.iter_mut().enumerate(), fill);
        } else {
            panels.iter_mut().enumerate().for_each(fill);
        }
        self.panels = panels;
    }
}

/// Finds a nonsingular minor on all rows, and its determinant; `None` if there is none.
/// `words` holds the value of each signed coefficient, at its place.
pub(super) fn eliminate<L: Lanes>(
    lanes: L,
    relations: &Relations,
    levels: &[Level],
    words: &[u64],
    options: &Options,
) -> Result<Option<(Pivots, L::Vector)>> {
    let mut elimination = Elimination {
        forms: NormalForms { lanes, relations, words, panels: Vec::new(), free: Vec::new() },
        dense: Decomposition::new(lanes),
        terms: Combination::default(),
        blocks: Vec::new(),
        spare: Vec::new(),
        positions: vec![None; relations.row_count],
        options,
    };
    for level in levels {
        elimination.check_size(level)?;
        elimination.decompose_block(level)?;
        elimination.keep_block(level);
    }
    elimination.close()
}

/// An elimination between two levels.
struct Elimination<'a, L: Lanes> {
    forms: NormalForms<'a, L>,
    dense: Decomposition<L>,
    terms: Combination,
    blocks: Vec<Block>,
    /// The relations that no block has used.
    spare: Vec<usize>,
    /// For each monomial of the level that has no pivot yet, its column in the block.
    positions: Vec<Option<u32>>,
    options: &'a Options,
}

impl<L: Lanes> Elimination<'_, L> {
    /// It holds the normal forms, which later give way to the closing relations, and the block of this level.
    fn check_size(&self, level: &Level) -> Result<()> {
        let size = level.monomials.len();
        let free = self.forms.free.len() + size.saturating_sub(level.relations.len());
        let forms = self.forms.relations.row_count.max(self.spare.len() + free) * free;
        let block = (level.relations.len() + size) * size;
        self.options.limits.check(Limit::MatrixSize, (forms + block) as f64 * size_of::<u64>() as f64)
    }

    /// That of the relations of a level in its own monomials.
    fn decompose_block(&mut self, level: &Level) -> Result<()> {
        self.dense.reset(level.relations.len(), level.monomials.len());
        self.dense.add_monomials(level.monomials.len());
        for (position, &monomial) in (0..).zip(&level.monomials) {
            self.positions[monomial as usize] = Some(position);
        }
        for (index, &relation) in level.relations.iter().enumerate() {
            for term in self.forms.relations.terms(relation) {
                if let Some(position) = self.positions[term.monomial as usize] {
                    self.dense.set(index, position as usize, self.forms.words[term.signed.place() as usize]);
                }
            }
        }
        self.dense.decompose(&mut self.terms, self.options)
    }

    /// The monomials with a pivot get their normal forms. The others become free, and the other relations spare.
    fn keep_block(&mut self, level: &Level) {
        let mut is_used = vec![false; level.relations.len()];
        let mut pivots = Vec::with_capacity(self.dense.pivots.len());
        for &(relation, monomial, _) in &self.dense.pivots {
            is_used[relation] = true;
            self.positions[level.monomials[monomial] as usize] = None;
            pivots.push((level.relations[relation], level.monomials[monomial]));
        }
        self.spare.extend(is_used.iter().positions(|used| !used).map(|index| level.relations[index]));
        for &monomial in &level.monomials {
            if self.positions[monomial as usize].take().is_some() {
                self.forms.set_free(monomial);
            }
        }
        if !pivots.is_empty() {
            self.forms.extend(&pivots, &self.dense);
            self.blocks.push(Block { pivots, width: self.forms.free.len() });
        }
    }

    /// Decomposes the spare relations in the free monomials, each of which needs a pivot there.
    fn close(mut self) -> Result<Option<(Pivots, L::Vector)>> {
        self.dense.reset(self.spare.len(), self.forms.free.len());
        let mut panels = std::mem::take(&mut self.forms.panels).into_iter().enumerate();
        // Each panel is given up as soon as its columns are known.
        while panels.len() > 0 {
            let round = panels.by_ref().take(rayon::current_num_threads()).collect_vec();
            self.options.check_cancelled()?;
            let work = (round.len() * self.spare.len()) as f64 * costs::ITEM;
            for (width, rows) in threads::map(round, work, |(index, panel)| self.spare_rows(index, &panel)) {
                self.add_columns(width, &rows);
            }
        }
        self.dense.decompose(&mut self.terms, self.options)?;

        let closing = self.dense.pivots.iter().map(|&(relation, ..)| self.spare[relation]).collect_vec();
        if closing.len() < self.forms.free.len() {
            return Ok(None);
        }
        Ok(Some((Pivots { blocks: self.blocks, free: self.forms.free, closing }, self.dense.determinant)))
    }

    /// The width of a panel, and its part of the normal form of each spare relation.
    fn spare_rows(&self, index: usize, panel: &[L::Vector]) -> (usize, Vec<L::Vector>) {
        let width = self.forms.width(index);
        let length = width.div_ceil(L::WIDTH);
        let mut rows = vec![L::Vector::ZERO; self.spare.len() * length];
        for (&relation, row) in self.spare.iter().zip(rows.chunks_mut(length)) {
            self.forms.reduce(relation, panel, row);
        }
        (width, rows)
    }

    fn add_columns(&mut self, width: usize, rows: &[L::Vector]) {
        let first = self.dense.monomials;
        self.dense.add_monomials(width);
        for (position, row) in rows.chunks(width.div_ceil(L::WIDTH)).enumerate() {
            for (column, &word) in (first..first + width).zip(L::Vector::words(row)) {
                self.dense.set(position, column, word);
            }
        }
    }
}
