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
        weight: impl Fn(usize, usize) -> &'a F::Element + Sync,
    ) where
        F::Element: 'a,
    {
        let count = sums.len();
        let is_shared =
            F::SHARES_THREADS && threads::are_worth_while_awake((count * self.entry_count()) as f64);

        // The sums go through the kernel in groups, with the weights of each group stored by rows of the matrix.
        let weights_of_group = |first: usize| {
            let group = first..count.min(first + TILE_HEIGHT);
            let mut weights = Vec::with_capacity(self.rows * group.len());
            for row in 0..self.rows {
                weights.extend(group.clone().map(|sum| weight(sum, row).clone()));
            }
            weights
        };
        let weights = threads::map_if(is_shared, (0..count).step_by(TILE_HEIGHT), weights_of_group);

        // Each panel gets its own part of each sum.
        let mut parts = self.panels.iter().map(|_| Vec::with_capacity(count)).collect_vec();
        for sum in sums {
            for (own, part) in parts.iter_mut().zip(sum.chunks_mut(Self::WIDTH)) {
                own.push(part);
            }
        }
        let on_panel = |(panel, mut parts): (&Panel<F::Element>, Vec<&mut [F::Element]>)| {
            let mut tile = F::zeros(TILE_HEIGHT * Self::WIDTH);
            for (group, weights) in parts.chunks_mut(TILE_HEIGHT).zip(&weights) {
                let height = group.len();
                for (row, part) in tile.chunks_mut(Self::WIDTH).zip(&*group) {
                    copy_front(part, row);
                }
                let rows = Rows { entries: &panel.entries, stride: Self::WIDTH };
                field.multiply_add(
                    &mut tile[..height * Self::WIDTH],
                    height,
                    &weights[panel.first_row * height..],
                    rows,
                );
                for (row, part) in tile.chunks(Self::WIDTH).zip(group) {
                    copy_front(row, part);
                }
            }
        };
        threads::map_if(is_shared, self.panels.iter().zip(parts), on_panel);
    }
}

/// Copies as far as the shorter goes.
fn copy_front<E: Clone>(from: &[E], to: &mut [E]) {
    let length = from.len().min(to.len());
    to[..length].clone_from_slice(&from[..length]);
}
