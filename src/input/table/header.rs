//! The header of a table: where it is, how its cells are separated, and which column has each parameter.

use std::cmp::Reverse;
use std::ops::{ControlFlow, Range};

use itertools::Itertools;

use super::numbers::looks_like_a_number;
use super::records::{Blanks, Record, Separator, trimmed};
use crate::error::{Error, Result};
use crate::input::lexer::is_blank;
use crate::system::counted;

/// A title above the header is shorter.
const SEARCHED_ROWS: usize = 100;

/// More missing names than this would fill the screen.
const MOST_NAMED: usize = 10;

/// A single column reads alike under all; then a comma can only be a decimal one, as the first assumes.
const DELIMITERS: [u8; 4] = *b";,\t|";

pub(super) struct Header {
    pub(super) separator: Separator,
    pub(super) span: Range<usize>,
    /// The number of its cells.
    pub(super) width: usize,
    /// One for each parameter.
    pub(super) columns: Vec<Column>,
}

pub(super) struct Column {
    pub(super) index: usize,
    pub(super) unit: Option<String>,
}

/// How a cell may differ from the name that it stands for.
#[derive(Clone, Copy, PartialEq)]
enum Spelling {
    /// In blanks and letter case.
    Plain,
    /// It may also have a unit in brackets, or Markdown's emphasis.
    Decorated,
}

/// A row that may be the header.
struct Candidate {
    separator: Separator,
    span: Range<usize>,
    width: usize,
    /// For each parameter, the columns that have its name.
    named: Vec<Vec<Column>>,
}

impl Header {
    /// A row with the bare names wins over one that has them behind `#`, with units or between blanks, since that may
    /// be a title.
    pub(super) fn find(text: &str, parameters: &[String]) -> Result<Self> {
        let search = Search { text, parameters };
        let rank = |own: &Candidate| (own.lacking().count(), own.span.start, Reverse(own.width));
        let mut best = DELIMITERS.into_iter().flat_map(|own| search.bare(own)).min_by_key(rank);
        if best.as_ref().is_none_or(|own| !own.is_whole()) {
            let delimited = DELIMITERS.into_iter().filter_map(|own| search.last_above_the_data(Some(own)));
            let others = delimited.min_by_key(|own| (Reverse(own.span.start), Reverse(own.width)));
            best = others.or_else(|| search.last_above_the_data(None)).or(best);
        }
        let empty =
            || Error::invalid("the table is empty; it needs a header with the names of the parameters");
        let best = best.ok_or_else(empty)?;
        let span = best.span.clone();
        best.into_header(parameters).map_err(|error| error.at(text, span))
    }
}

impl Candidate {
    fn lacking(&self) -> impl Iterator<Item = usize> {
        self.named.iter().positions(Vec::is_empty)
    }

    fn is_whole(&self) -> bool {
        self.lacking().next().is_none()
    }

    fn into_header(self, parameters: &[String]) -> Result<Header> {
        if !self.is_whole() {
            let list = self.lacking().take(MOST_NAMED).map(|own| format!("`{}`", parameters[own])).join(", ");
            let count = counted(self.lacking().count(), "parameter");
            return Err(Error::invalid(format!("the header lacks {count}: {list}")));
        }
        let only = |(columns, name): (Vec<Column>, &String)| {
            columns
                .into_iter()
                .exactly_one()
                .map_err(|_| Error::invalid(format!("the header has `{name}` twice")))
        };
        let columns = self.named.into_iter().zip(parameters).map(only).try_collect()?;
        Ok(Header { separator: self.separator, span: self.span, width: self.width, columns })
    }
}

struct Search<'a> {
    text: &'a str,
    parameters: &'a [String],
}

impl Search<'_> {
    fn candidate(
        &self,
        separator: Separator,
        span: Range<usize>,
        cells: &[&str],
        spelling: Spelling,
    ) -> Candidate {
        let named = self.parameters.iter().map(|name| self.columns_named(cells, name, spelling)).collect();
        Candidate { separator, span, width: cells.len(), named }
    }

    /// The first rows that are neither blank nor comments.
    fn bare(&self, delimiter: u8) -> Vec<Candidate> {
        let separator = Separator::Delimiter(delimiter);
        let mut candidates = Vec::new();
        let _ = separator.for_each(self.text, 0, |record| {
            if !record.is_blank() && !record.is_a_comment() {
                let cells = record.cells.iter().collect_vec();
                candidates.push(self.candidate(separator, record.span.clone(), &cells, Spelling::Plain));
            }
            if candidates.len() < SEARCHED_ROWS { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        candidates
    }

    /// Of the rows that name all parameters in any way, the last before the first numbers. Without a `delimiter`, the
    /// cells stand between blanks.
    fn last_above_the_data(&self, delimiter: Option<u8>) -> Option<Candidate> {
        let separator = delimiter.map_or(Separator::Blanks(0), Separator::Delimiter);
        let mut readings: Vec<Candidate> = Vec::new();
        let mut rows = 0;
        let _ = separator.for_each(self.text, 0, |record| {
            let whole =
                self.readings(record, delimiter).into_iter().filter(Candidate::is_whole).collect_vec();
            let has_numbers =
                !record.is_a_comment() && record.cells.iter().map(trimmed).any(looks_like_a_number);
            if !whole.is_empty() {
                readings = whole;
            } else if has_numbers && !readings.is_empty() {
                readings.sort_by_key(|own| !self.fits(own, record));
                return ControlFlow::Break(());
            }
            rows += usize::from(!record.is_a_comment());
            if rows < SEARCHED_ROWS { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        readings.into_iter().next()
    }

    /// The ways to take a row for the header, without a `#` before it.
    fn readings(&self, record: &Record<'_>, delimiter: Option<u8>) -> Vec<Candidate> {
        let uncommented = |text| str::trim_start_matches(text, |c| is_blank(c) || c == '#');
        let reading = |separator, cells: &[&str]| {
            self.candidate(separator, record.span.clone(), cells, Spelling::Decorated)
        };
        if let Some(delimiter) = delimiter {
            let mut cells = record.cells.iter().collect_vec();
            cells[0] = uncommented(cells[0]);
            return vec![reading(Separator::Delimiter(delimiter), &cells)];
        }
        let line = uncommented(record.text);
        let between = |blanks: Blanks| {
            let mut spans = Vec::new();
            blanks.split(line, &mut spans);
            reading(
                Separator::Blanks(spans.len()),
                &spans.iter().map(|span| &line[span.clone()]).collect_vec(),
            )
        };
        [Blanks::Any, Blanks::Wide].map(between).into()
    }

    /// Whether a row has as many cells as this header.
    fn fits(&self, header: &Candidate, row: &Record<'_>) -> bool {
        let count =
            header.separator.for_each(self.text, row.span.start, |own| ControlFlow::Break(own.cells.len()));
        count == ControlFlow::Break(header.width)
    }

    /// A cell that is the very name of a parameter, as `x(1)` may be, has no unit.
    fn columns_named(&self, cells: &[&str], name: &str, spelling: Spelling) -> Vec<Column> {
        let squeezed = |cell: &str| trimmed(cell).replace(' ', "");
        let bare = cells.iter().map(|cell| squeezed(cell)).collect_vec();
        let found = self.positions_of(name, &bare);
        if !found.is_empty() || spelling == Spelling::Plain {
            return found.into_iter().map(|index| Column { index, unit: None }).collect();
        }
        let decorated = |cell: &&str| {
            let cell = without_emphasis(cell);
            let parts = split_off_unit(cell).filter(|_| !self.parameters.contains(&squeezed(cell)));
            let (own, unit) = parts.map_or((cell, None), |(own, unit)| (own, Some(unit.to_owned())));
            (squeezed(without_emphasis(own)), unit)
        };
        let (names, units): (Vec<_>, Vec<_>) = cells.iter().map(decorated).unzip();
        self.positions_of(name, &names)
            .into_iter()
            .map(|index| Column { index, unit: units[index].clone() })
            .collect()
    }

    /// Letter case counts only where it tells names apart.
    fn positions_of(&self, name: &str, names: &[String]) -> Vec<usize> {
        let is_alike = |other: &String| other.to_lowercase() == name.to_lowercase();
        let has_a_twin = self.parameters.iter().filter(|other| is_alike(other)).count() > 1;
        if has_a_twin || names.iter().any(|own| own == name) {
            return names.iter().positions(|own| own == name).collect();
        }
        names.iter().positions(is_alike).collect()
    }
}

fn without_emphasis(cell: &str) -> &str {
    trimmed(cell).trim_matches(['*', '`', '$'])
}

/// `a (mm)` or `b [kg]` as the name and the unit. The index in `x(1)` is no unit.
fn split_off_unit(cell: &str) -> Option<(&str, &str)> {
    let (opening, closing) = [('(', ')'), ('[', ']')].into_iter().find(|&(_, own)| cell.ends_with(own))?;
    let mut depth = 0i64;
    let (start, _) = cell.char_indices().rev().find(|&(_, c)| {
        depth += i64::from(c == closing) - i64::from(c == opening);
        depth == 0
    })?;
    let name = &cell[..start];
    let unit = &cell[start + 1..cell.len() - 1];
    let is_an_index = !name.ends_with(is_blank) && unit.chars().all(|c| c.is_ascii_digit() || c == ',');
    (!is_an_index).then_some((name, unit))
}
