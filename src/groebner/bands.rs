//! Sparse rows, stored so that a block of dense rows can be combined from them within the cache.
//!
//! The rows are cut into *bands*, and each band is stored by columns. All sums of a band read the multipliers of its own
//! rows only, and its own coefficients.

use std::ops::Range;

use crate::field::Term;
use crate::run::{costs, threads};

/// The multipliers of so many rows, for 64 combinations, fit in half a megabyte. With fewer, each sum would be too short
/// to pay for its reduction. The unit tests cut any matrix.
const ROWS_OF_A_BAND: usize = if cfg!(test) { 5 } else { 768 };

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
    fn new(first: usize, rows: Vec<Row>, skipped: usize, width: usize) -> Self {
        let mut next = vec![0u32; width];
        for row in &rows {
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
        for (index, row) in (0..).zip(&rows) {
            for (position, &column) in row.columns.iter().enumerate().skip(skipped) {
                let place = &mut next[column as usize];
                entries[*place as usize] = (position as u32) << row_bits | index;
                *place = place.wrapping_add(1);
            }
        }
        let first_coefficients = rows.iter().map(|row| row.first_coefficient).collect();
        Self { rows: first..first + rows.len(), row_bits, first_coefficients, entries, columns }
    }

    /// Each with its entries.
    pub(super) fn columns(&self) -> impl Iterator<Item = (usize, &[Entry])> {
        let starts = [0].into_iter().chain(self.columns.iter().map(|&(_, end)| end));
        let with_entries = |(&(column, end), start): (&(u32, u32), u32)| {
            (column as usize, &self.entries[start as usize..end as usize])
        };
        self.columns.iter().zip(starts).map(with_entries)
    }

    /// Within the band.
    #[inline]
    pub(super) fn row_of(&self, entry: Entry) -> usize {
        (entry & (1u32 << self.row_bits).wrapping_sub(1)) as usize
    }

    #[inline]
    fn position_of(&self, entry: Entry) -> usize {
        (entry >> self.row_bits) as usize
    }

    /// An entry as a summand, where each row of the band has so many multipliers.
    #[inline]
    pub(super) fn term(&self, entry: Entry, height: usize) -> Term {
        let row = self.row_of(entry);
        let weight = self.first_coefficients[row].wrapping_add(self.position_of(entry));
        Term { weight, start: row.wrapping_mul(height) }
    }
}

pub(super) struct Bands {
    pub(super) bands: Vec<Band>,
    pub(super) entry_count: usize,
}

impl Bands {
    /// Each row is taken without so many `skipped` entries. It is freed once its band is made.
    pub(super) fn new(rows: Vec<Row>, skipped: usize, width: usize) -> Self {
        let entry_count: usize = rows.iter().map(|row| row.columns.len() - skipped).sum();
        let longest = rows.iter().map(|row| row.columns.len()).max().unwrap_or(0);
        let most_rows = 1 << (Entry::BITS - longest.next_power_of_two().ilog2().max(1));

        let mut cuts: Vec<(usize, Vec<Row>)> = Vec::new();
        let mut entries = 0;
        for (index, row) in rows.into_iter().enumerate() {
            // Making a band takes a pass over all columns, so one of short rows has more of them.
            let is_full =
                |own: &[Row]| own.len() == most_rows || (own.len() >= ROWS_OF_A_BAND && entries >= width);
            if cuts.last().is_none_or(|(_, own)| is_full(own)) {
                cuts.push((index, Vec::new()));
                entries = 0;
            }
            entries += row.columns.len();
            let last = cuts.len() - 1;
            cuts[last].1.push(row);
        }
        let work = costs::TRANSPOSED_ENTRY * entry_count as f64;
        Self {
            bands: threads::map(cuts, work, |(first, rows)| Band::new(first, rows, skipped, width)),
            entry_count,
        }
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
            for (column, entries) in band.columns() {
                for &entry in entries {
                    rows[band.row_of(entry)].columns[band.position_of(entry)] = column as u32;
                }
            }
        }
        all
    }
}
