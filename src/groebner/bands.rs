//! Sparse rows, stored so that a block of dense rows can be combined from them within the cache.
//!
//! The rows are cut into *bands*, and each band is stored by columns. All sums of a band read the multipliers of its own
//! rows only, and its own coefficients.

use std::borrow::Borrow;
use std::ops::Range;

use itertools::Itertools;

use crate::field::{Field, NARROW_WIDTH, Term};
use crate::run::{costs, threads};

/// The multipliers of so many rows, for 64 combinations, take 200 kB and stay in the cache. With fewer, each sum would be
/// too short to pay for its reduction. The unit tests cut any matrix.
const ROWS_OF_A_BAND: usize = if cfg!(test) { 5 } else { 384 };

/// So many dense rows fill a vector of any kernel.
pub(super) const WHOLE_VECTOR: usize = NARROW_WIDTH;

/// The columns of a band are cut into so many parts for each thread, which evens out their times.
const PARTS_FOR_A_THREAD: usize = 2;

/// A multiple of a polynomial: the column of each of its coefficients.
#[derive(Clone, Default)]
pub(super) struct Row {
    pub(super) first_coefficient: usize,
    pub(super) columns: Vec<u32>,
}

/// The row within its band in the low bits, and the place within that row in the others.
type Entry = u32;

pub(super) const BYTES_FOR_AN_ENTRY: usize = size_of::<Entry>();

pub(super) struct Band {
    pub(super) rows: Range<usize>,
    row_bits: u32,
    first_coefficients: Vec<usize>,
    entries: Vec<Entry>,
    /// Those that have entries, in ascending order, each with the end of these.
    columns: Vec<(u32, u32)>,
}

impl Band {
    /// Each row is taken without so many `skipped` entries.
    fn new(first: usize, rows: &[&Row], skipped: usize, width: usize) -> Self {
        let mut next = vec![0u32; width];
        for row in rows {
            for &column in &row.columns[skipped..] {
                next[column as usize] = next[column as usize].wrapping_add(1);
            }
        }
        let mut columns = Vec::new();
        let mut end = 0;
        for (column, place) in (0..).zip(&mut next).filter(|(_, count)| **count > 0) {
            let count = std::mem::replace(place, end);
            end += count;
            columns.push((column, end));
        }

        let row_bits = rows.len().next_power_of_two().ilog2();
        let mut entries = vec![0; end as usize];
        for (index, row) in (0..).zip(rows) {
            for (position, &column) in row.columns.iter().enumerate().skip(skipped) {
                let place = &mut next[column as usize];
                entries[*place as usize] = (position as u32) << row_bits | index;
                *place = place.wrapping_add(1);
            }
        }
        let first_coefficients = rows.iter().map(|row| row.first_coefficient).collect();
        Self { rows: first..first + rows.len(), row_bits, first_coefficients, entries, columns }
    }

    /// The columns with these indices, each with its entries.
    fn columns(&self, indices: Range<usize>) -> impl Iterator<Item = (usize, &[Entry])> {
        let mut start = self.entries_before(indices.start);
        self.columns[indices].iter().map(move |&(column, end)| {
            let entries = &self.entries[start..end as usize];
            start = end as usize;
            (column as usize, entries)
        })
    }

    fn entries_before(&self, index: usize) -> usize {
        self.columns[..index].last().map_or(0, |&(_, end)| end as usize)
    }

    /// The number of those before this one that have entries.
    fn columns_before(&self, column: usize) -> usize {
        self.columns.partition_point(|&(own, _)| (own as usize) < column)
    }

    /// Within the band.
    #[inline]
    fn row_of(&self, entry: Entry) -> usize {
        (entry & (1u32 << self.row_bits).wrapping_sub(1)) as usize
    }

    #[inline]
    fn position_of(&self, entry: Entry) -> usize {
        (entry >> self.row_bits) as usize
    }

    /// An entry as a summand, where each row of the band has so many multipliers.
    #[inline]
    fn term(&self, entry: Entry, height: usize) -> Term {
        let row = self.row_of(entry);
        let weight = self.first_coefficients[row].wrapping_add(self.position_of(entry));
        Term { weight, start: row.wrapping_mul(height) }
    }

    /// Writes the summands of those entries whose row `is_used` to the `room`, without a branch to mispredict.
    #[inline]
    fn terms<'a>(
        &self,
        entries: &[Entry],
        is_used: &[bool],
        height: usize,
        room: &'a mut [Term],
    ) -> &'a [Term] {
        let mut count = 0;
        for &entry in entries {
            room[count] = self.term(entry, height);
            count = count.wrapping_add(is_used[self.row_of(entry)].into());
        }
        &room[..count]
    }

    /// Row i has its pivot in column i. The entries of a block in those columns go in, and the multipliers that cancel
    /// them come out.
    pub(super) fn solve<F: Field>(
        &self,
        field: &F,
        coefficients: &[F::Element],
        at_the_pivots: &mut [F::Element],
    ) {
        let height = at_the_pivots.len() / self.rows.len();
        let mut is_used = Vec::with_capacity(self.rows.len());
        let mut room = vec![Term::default(); self.rows.len() + 1];
        for (column, entries) in self.columns(0..self.columns_before(self.rows.end)) {
            // The multipliers in all columns before this one are final.
            let (before, rest) = at_the_pivots.split_at_mut((column - self.rows.start) * height);
            is_used.extend(are_used::<F>(&before[is_used.len() * height..], height));
            let terms = self.terms(entries, &is_used, height, &mut room);
            if !terms.is_empty() {
                field.gather(&mut rest[..height], terms, coefficients, before);
            }
        }
    }

    /// Adds the rows, each times its `multipliers`, to a `block` that is stored by columns and begins with the `first`.
    pub(super) fn add_multiples<F: Field>(
        &self,
        field: &F,
        coefficients: &[F::Element],
        multipliers: &[F::Element],
        mut block: &mut [F::Element],
        first: usize,
    ) {
        let height = multipliers.len() / self.rows.len();
        let is_used = are_used::<F>(multipliers, height).collect_vec();
        let narrow = field.narrow().filter(|_| height.is_multiple_of(NARROW_WIDTH));
        let narrowed = narrow.map(|narrow| narrow.narrowed(multipliers)).unwrap_or_default();
        let add = |(indices, part, first): (Range<usize>, &mut [F::Element], usize)| {
            let mut room = vec![Term::default(); self.rows.len() + 1];
            for (column, entries) in self.columns(indices) {
                let sums = &mut part[(column - first) * height..][..height];
                match (self.terms(entries, &is_used, height, &mut room), narrow) {
                    ([], _) => {}
                    (terms, Some(narrow)) => narrow.gather(sums, terms, coefficients, &narrowed),
                    (terms, None) => field.gather(sums, terms, coefficients, multipliers),
                }
            }
        };

        let indices = self.columns_before(first)..self.columns.len();
        if !F::SHARES_THREADS || !threads::are_worth_while_awake((self.entries.len() * height) as f64) {
            return add((indices, block, first));
        }
        let mut parts = Vec::new();
        for indices in self.cut(indices).into_iter().rev() {
            let column = self.columns[indices.start].0 as usize;
            let (before, part) = block.split_at_mut((column - first) * height);
            parts.push((indices, part, column));
            block = before;
        }
        threads::map_shared(parts, add);
    }

    /// The last columns, in parts of about as many entries. None is empty.
    fn cut(&self, indices: Range<usize>) -> Vec<Range<usize>> {
        let before = self.entries_before(indices.start);
        let count = PARTS_FOR_A_THREAD * rayon::current_num_threads();
        let share = (self.entries.len() - before).div_ceil(count);
        let start =
            |part: usize| self.columns.partition_point(|&(_, end)| end as usize <= before + part * share);
        (0..=count).map(start).dedup().tuple_windows().map(|(start, end)| start..end).collect()
    }
}

/// For each row of a band, whether one of its so many multipliers is not zero.
fn are_used<F: Field>(multipliers: &[F::Element], height: usize) -> impl Iterator<Item = bool> {
    multipliers.chunks_exact(height).map(|own| !own.iter().all(F::is_zero))
}

pub(super) struct Bands {
    pub(super) bands: Vec<Band>,
    pub(super) entry_count: usize,
}

impl Bands {
    /// Each row is taken without so many `skipped` entries. It is freed once its band is made.
    pub(super) fn new<R: Borrow<Row> + Send>(rows: Vec<R>, skipped: usize, width: usize) -> Self {
        let length = |row: &R| row.borrow().columns.len();
        let entry_count: usize = rows.iter().map(|row| length(row) - skipped).sum();
        let longest = rows.iter().map(length).max().unwrap_or(0);
        let most_rows = 1 << (Entry::BITS - longest.next_power_of_two().ilog2().max(1));

        let mut cuts: Vec<(usize, Vec<R>)> = Vec::new();
        let mut entries = 0;
        for (index, row) in rows.into_iter().enumerate() {
            // Making a band takes a pass over all columns, so one of short rows has more of them.
            let is_full =
                |own: &[R]| own.len() == most_rows || (own.len() >= ROWS_OF_A_BAND && entries >= width);
            if cuts.last().is_none_or(|(_, own)| is_full(own)) {
                cuts.push((index, Vec::new()));
                entries = 0;
            }
            entries += length(&row);
            let last = cuts.len() - 1;
            cuts[last].1.push(row);
        }
        let work = costs::TRANSPOSED_ENTRY * entry_count as f64;
        let band = |(first, rows): (usize, Vec<R>)| {
            Band::new(first, &rows.iter().map(R::borrow).collect_vec(), skipped, width)
        };
        Self { bands: threads::map(cuts, work, band), entry_count }
    }

    pub(super) fn bytes(&self) -> usize {
        let of_a_band =
            |band: &Band| size_of_val(&band.columns[..]) + size_of_val(&band.first_coefficients[..]);
        BYTES_FOR_AN_ENTRY * self.entry_count + self.bands.iter().map(of_a_band).sum::<usize>()
    }

    /// The rows again, if row i had the one skipped entry in column i.
    pub(super) fn with_pivots(&self) -> Vec<Row> {
        let mut all = Vec::new();
        for band in &self.bands {
            let mut lengths = vec![1; band.rows.len()];
            for &entry in &band.entries {
                lengths[band.row_of(entry)] += 1;
            }
            for ((pivot, length), &first_coefficient) in
                band.rows.clone().zip(lengths).zip(&band.first_coefficients)
            {
                all.push(Row { first_coefficient, columns: vec![pivot as u32; length] });
            }
            let rows = &mut all[band.rows.clone()];
            for (column, entries) in band.columns(0..band.columns.len()) {
                for &entry in entries {
                    rows[band.row_of(entry)].columns[band.position_of(entry)] = column as u32;
                }
            }
        }
        all
    }
}
