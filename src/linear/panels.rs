//! A matrix that grows by ever longer rows, and combinations of its rows.

use itertools::Itertools;

use crate::field::{Field, Rows, TILE_HEIGHT};
use crate::run::threads;

/// Some neighbouring columns, by rows, from the first row that reaches them.
struct Panel<E> {
    first_row: usize,
    entries: Vec<E>,
}

/// It is cut into panels as wide as a tile of the kernels, so that each stays in the cache while it is used.
pub(crate) struct Panels<F: Field> {
    rows: usize,
    panels: Vec<Panel<F::Element>>,
}

impl<F: Field> Panels<F> {
    const WIDTH: usize = F::BLOCK.div_ceil(TILE_HEIGHT);

    pub(crate) fn new() -> Self {
        Self { rows: 0, panels: Vec::new() }
    }

    pub(crate) fn rows(&self) -> usize {
        self.rows
    }

    pub(crate) fn entry_count(&self) -> usize {
        self.panels.iter().map(|panel| panel.entries.len()).sum()
    }

    /// The row must be no shorter than those before it.
    pub(crate) fn push(&mut self, row: &[F::Element]) {
        while self.panels.len() * Self::WIDTH < row.len() {
            self.panels.push(Panel { first_row: self.rows, entries: Vec::new() });
        }
        for (panel, part) in self.panels.iter_mut().zip(row.chunks(Self::WIDTH)) {
            let end = panel.entries.len() + Self::WIDTH;
            panel.entries.extend_from_slice(part);
            panel.entries.resize(end, F::Element::default());
        }
        self.rows += 1;
    }

    /// A row, with zeros up to this `length`.
    pub(crate) fn row(&self, index: usize, length: usize) -> Vec<F::Element> {
        let mut row = Vec::new();
        for panel in self.panels.iter().take_while(|panel| panel.first_row <= index) {
            row.extend_from_slice(&panel.entries[(index - panel.first_row) * Self::WIDTH..][..Self::WIDTH]);
        }
        row.resize(length, F::Element::default());
        row
    }

    /// `sums[s]` += Σ_r `weight(s, r)` · row r. Each sum must be as long as the longest row.
    pub(crate) fn add_combinations<'a>(
        &self,
        field: &F,
        sums: &mut [Vec<F::Element>],
        weight: impl Fn(usize, usize) -> &'a F::Element,
    ) where
        F::Element: 'a,
    {
        // The sums go through the kernel in groups, with the weights of each group stored by rows of the matrix.
        let weights_of_group = |first: usize| {
            let group = first..sums.len().min(first + TILE_HEIGHT);
            (0..self.rows).cartesian_product(group).map(|(row, sum)| weight(sum, row).clone()).collect_vec()
        };
        let weights = (0..sums.len()).step_by(TILE_HEIGHT).map(weights_of_group).collect_vec();

        let on_panel = |(index, panel): (usize, &Panel<F::Element>)| {
            let mut block = F::zeros(sums.len() * Self::WIDTH);
            for (part, sum) in block.chunks_mut(Self::WIDTH).zip(&*sums) {
                copy_front(&sum[index * Self::WIDTH..], part);
            }
            for (group, weights) in block.chunks_mut(TILE_HEIGHT * Self::WIDTH).zip(&weights) {
                let height = group.len() / Self::WIDTH;
                let rows = Rows { entries: &panel.entries, stride: Self::WIDTH };
                field.multiply_add(group, height, &weights[panel.first_row * height..], rows);
            }
            block
        };
        let blocks: Vec<_> = if F::SHARES_THREADS
            && threads::are_worth_while_awake((sums.len() * self.entry_count()) as f64)
        {
            threads::map_shared(self.panels.iter().enumerate(), on_panel)
        } else {
            self.panels.iter().enumerate().map(on_panel).collect()
        };

        for (index, block) in blocks.iter().enumerate() {
            for (part, sum) in block.chunks(Self::WIDTH).zip(&mut *sums) {
                copy_front(part, &mut sum[index * Self::WIDTH..]);
            }
        }
    }
}

/// Copies as far as the shorter goes.
fn copy_front<E: Clone>(from: &[E], to: &mut [E]) {
    let length = from.len().min(to.len());
    to[..length].clone_from_slice(&from[..length]);
}
