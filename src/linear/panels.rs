//! A matrix that grows by ever longer rows, and combinations of its rows.

use itertools::Itertools;

use crate::field::{Field, Rows, TILE_HEIGHT};
use crate::run::threads;

/// A full panel grows by at least a quarter. Doubling would waste more, since unused room in a huge page is memory too.
const GROWTH_DIVISOR: usize = 4;

/// Some neighbouring columns, by rows, from the first row that reaches them.
struct Panel<E> {
    first_row: usize,
    entries: Vec<E>,
}

impl<E> Panel<E> {
    fn make_room(&mut self, count: usize) {
        if self.entries.len() + count > self.entries.capacity() {
            self.entries.reserve_exact(count.max(self.entries.len() / GROWTH_DIVISOR));
        }
    }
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

    /// The rows have one length.
    pub(crate) fn of_rows(rows: &[impl AsRef<[F::Element]>]) -> Self {
        let mut panels = Self::new();
        panels.extend(rows);
        panels
    }

    pub(crate) fn entry_count(&self) -> usize {
        self.panels.iter().map(|panel| panel.entries.len()).sum()
    }

    /// The rows have one length, which is no less than that of those before them.
    pub(crate) fn extend(&mut self, rows: &[impl AsRef<[F::Element]>]) {
        let Some(length) = rows.first().map(|row| row.as_ref().len()) else { return };
        let panel_count = length.div_ceil(Self::WIDTH);
        assert!(panel_count >= self.panels.len(), "the rows do not get shorter");
        self.panels.resize_with(panel_count, || Panel { first_row: self.rows, entries: Vec::new() });
        for (panel, first_column) in self.panels.iter_mut().zip((0..).step_by(Self::WIDTH)) {
            panel.make_room(rows.len() * Self::WIDTH);
            for row in rows {
                let end = panel.entries.len() + Self::WIDTH;
                let part = &row.as_ref()[first_column..length.min(first_column + Self::WIDTH)];
                panel.entries.extend_from_slice(part);
                panel.entries.resize(end, F::Element::default());
            }
        }
        self.rows += rows.len();
    }

    /// One row after the other, each with zeros up to this positive `length`.
    pub(crate) fn by_rows(&self, length: usize) -> Vec<F::Element> {
        let mut entries = F::zeros(self.rows * length);
        for (index, row) in entries.chunks_mut(length).enumerate() {
            let reached = self.panels.iter().take_while(|panel| panel.first_row <= index);
            for (panel, part) in reached.zip(row.chunks_mut(Self::WIDTH)) {
                copy_front(&panel.entries[(index - panel.first_row) * Self::WIDTH..], part);
            }
        }
        entries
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
