//! Some vectors that stay, and the values that ever new linear forms take on them. That is the hot loop of
//! [block Wiedemann](super::wiedemann).

use crate::field::{Field, NARROW_WIDTH, Narrow, Rows, TILE_HEIGHT};
use crate::run::threads;

/// The kernel passes over a panel once for each tile, so it gets only as many rows at a time as stay in the cache.
const CACHED_ROWS: usize = 248;

/// Some elements of the quotient, as the columns of a matrix. It is cut into panels as wide as a tile,
/// each stored by rows and only as far down as it is not zero.
pub(super) struct Elements<'a, F: Field> {
    field: &'a F,
    /// The number of forms.
    height: usize,
    count: usize,
    panels: Vec<Panel<F::Element>>,
    waiting: Vec<Vec<F::Element>>,
}

enum Panel<E> {
    Whole {
        width: usize,
        entries: Vec<E>,
    },
    /// Columns of zeros fill it up.
    Narrow(Vec<i32>),
}

/// Linear forms, stored by columns, as each kind of panel takes them.
pub(super) struct Forms<'a, E> {
    whole: &'a [E],
    narrow: Vec<i32>,
}

impl<'a, E: Clone + Default + PartialEq + Send + Sync, F: Field<Element = E>> Elements<'a, F> {
    /// None yet. They will be given so many forms at a time.
    pub(super) fn new(field: &'a F, height: usize) -> Self {
        Self { field, height, count: 0, panels: Vec::new(), waiting: Vec::new() }
    }

    pub(super) fn of(field: &'a F, height: usize, elements: impl IntoIterator<Item = Vec<E>>) -> Self {
        let mut all = Self::new(field, height);
        for element in elements {
            all.push(element);
        }
        all.close_panel();
        all
    }

    fn narrow(&self) -> Option<&'a dyn Narrow<E>> {
        self.field.narrow().filter(|_| self.height == TILE_HEIGHT)
    }

    fn panel_width(&self) -> usize {
        if self.narrow().is_some() { NARROW_WIDTH } else { (F::BLOCK / self.height).max(1) }
    }

    pub(super) fn push(&mut self, element: Vec<E>) {
        self.count += 1;
        self.waiting.push(element);
        if self.waiting.len() == self.panel_width() {
            self.close_panel();
        }
    }

    /// It must follow the last element.
    pub(super) fn close_panel(&mut self) {
        let length =
            |element: &Vec<E>| element.iter().rposition(|entry| *entry != E::default()).map_or(0, |k| k + 1);
        let Some(depth) = self.waiting.iter().map(length).max() else { return };
        let width = if self.narrow().is_some() { NARROW_WIDTH } else { self.waiting.len() };
        let mut entries = F::zeros(depth * width);
        for (k, row) in entries.chunks_mut(width).enumerate() {
            for (entry, element) in row.iter_mut().zip(&self.waiting) {
                *entry = element[k].clone();
            }
        }
        self.panels.push(match self.narrow() {
            Some(narrow) => Panel::Narrow(narrow.narrowed(&entries)),
            None => Panel::Whole { width, entries },
        });
        self.waiting.clear();
    }

    /// They serve all elements of this field and height.
    pub(super) fn forms<'b>(&self, by_columns: &'b [E]) -> Forms<'b, E> {
        let narrow = self.narrow().map(|narrow| narrow.narrowed(by_columns));
        Forms { whole: by_columns, narrow: narrow.unwrap_or_default() }
    }

    /// For each element, the value of each form.
    pub(super) fn values(&self, forms: &Forms<'_, E>) -> Vec<E> {
        let on_panel = |panel: &Panel<E>| match (panel, self.narrow()) {
            (Panel::Whole { width, entries }, _) => self.values_on(forms.whole, entries, *width),
            (Panel::Narrow(entries), Some(narrow)) => narrow.product(&forms.narrow, entries),
            (Panel::Narrow(_), None) => unreachable!("only that kernel makes such a panel"),
        };
        let work = self.panels.len() * self.panel_width() * forms.whole.len();
        let is_shared = F::SHARES_THREADS && threads::are_worth_while_awake(work as f64);
        let mut values = threads::map_if(is_shared, &self.panels, on_panel).concat();
        values.truncate(self.count * self.height);
        values
    }

    /// The same on one whole panel.
    fn values_on(&self, forms: &[E], entries: &[E], width: usize) -> Vec<E> {
        let height = self.height;
        let mut by_rows = F::zeros(height * width);
        let reached = &forms[..entries.len() / width * height];
        for (forms, entries) in reached.chunks(CACHED_ROWS * height).zip(entries.chunks(CACHED_ROWS * width))
        {
            self.field.multiply_add(&mut by_rows, height, forms, Rows { entries, stride: width });
        }
        (0..width).flat_map(|element| by_rows.iter().skip(element).step_by(width)).cloned().collect()
    }
}
