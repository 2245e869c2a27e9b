//! A table of points, as spreadsheets, NumPy and papers have it: a [`header`] of parameter names, then a point a row.
//! The text is cut into [`records`], and their cells are read as [`numbers`].

mod header;
mod numbers;
mod records;

use std::ops::{ControlFlow, Range};

use itertools::Itertools;

use self::header::Header;
use self::numbers::{Marks, is_a_gap, looks_like_a_number};
use self::records::{Record, Separator, check_quotes};
use super::lexer::is_blank;
use crate::algebra::Rational;
use crate::error::{Advice, Error, Result};
use crate::system::{Note, counted};

/// A row with one of these words first in a label sums up the others.
const SUMMARIES: &str = "total totals sum sums subtotal grand summe gesamt mean average avg σ ∑";

/// A longer cell is no unit.
const LONGEST_UNIT: usize = 24;

/// One point of a table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// The value of each parameter.
    pub values: Vec<Rational>,
    span: Range<usize>,
}

impl Row {
    /// Points an error at this row of the text that it was read from.
    pub fn blame(&self, error: Error, text: &str) -> Error {
        error.at(text, self.span.clone())
    }
}

/// What becomes of a row that lacks a value, or has a word such as `NaN`, `n/a` or `#DIV/0!` in its place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Gaps {
    /// It is an error.
    #[default]
    Refused,
    /// It is listed as [missing](Table::missing).
    Allowed,
}

/// The points of a table.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Table {
    /// Those that have all their values.
    pub rows: Vec<Row>,
    /// The indices of the others, among all rows.
    pub missing: Vec<usize>,
    /// The remarks on how it was read.
    pub notes: Vec<Note>,
}

impl Table {
    /// Reads a table whose header names all `parameters`, in any order.
    ///
    /// Cells are separated by commas, semicolons, tabs, bars or blanks. Lines above the header, empty rows, units and
    /// columns with other names are passed over. Values are exact: `0.1` is 1/10.
    ///
    /// ```
    /// use rescomplex::{Gaps, Table};
    /// let table = Table::read("# a b\n5% 2\nNaN 3\n", &["a".into(), "b".into()], Gaps::Allowed)?;
    /// assert_eq!(table.rows[0].values, ["1/20".parse()?, "2".parse()?]);
    /// assert_eq!(table.in_place(["first"]), [Some("first"), None]);
    /// # Ok::<(), rescomplex::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no such header, or a cell is not a number or could be read in two ways.
    pub fn read(text: &str, parameters: &[String], gaps: Gaps) -> Result<Self> {
        let header = Header::find(text, parameters)?;
        Body { text, parameters, header, gaps }.table()
    }

    /// An answer for each of the [`rows`](Self::rows), with `None` in the places of the missing ones.
    pub fn in_place<T>(&self, answers: impl IntoIterator<Item = T>) -> Vec<Option<T>> {
        in_place(answers.into_iter(), &self.missing).collect()
    }

    fn len(&self) -> usize {
        self.rows.len() + self.missing.len()
    }

    fn push_missing(&mut self, count: usize) {
        let first = self.len();
        self.missing.extend(first..first + count);
    }
}

/// Some `answers`, with `None` put in at the `missing` indices, which ascend.
pub(crate) fn in_place<'a, I: Iterator>(
    mut answers: I,
    missing: &'a [usize],
) -> impl Iterator<Item = Option<I::Item>> + use<'a, I> {
    let mut missing = missing.iter().peekable();
    (0..).map_while(move |index| match missing.next_if_eq(&&index) {
        Some(_) => Some(None),
        None => answers.next().map(Some),
    })
}

/// The rows of a [`Table`] without gaps.
///
/// ```
/// let rows = rescomplex::read_points("b;a\n0,5;3\n", &["a".into(), "b".into()])?;
/// assert_eq!(rows[0].values, ["3".parse()?, "1/2".parse()?]);
/// # Ok::<(), rescomplex::Error>(())
/// ```
///
/// # Errors
/// As for [`Table::read`].
pub fn read_points(text: &str, parameters: &[String]) -> Result<Vec<Row>> {
    Ok(Table::read(text, parameters, Gaps::Refused)?.rows)
}

/// What a row below the header is.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Point,
    Units,
    /// It has nothing but separators.
    Empty,
    /// A comment, a rule, a fence or the prose after it.
    Other,
}

/// All below the header.
struct Body<'a> {
    text: &'a str,
    parameters: &'a [String],
    header: Header,
    gaps: Gaps,
}

impl Body<'_> {
    fn table(&self) -> Result<Table> {
        self.check_quotes()?;
        let marks = self.marks()?;
        let mut table = Table::default();
        let mut units = self.header.columns.iter().filter_map(|own| own.unit.clone()).collect_vec();
        let mut start_of_the_last_point = None;
        // Empty rows count only if a point follows.
        let mut empty_rows = 0;
        let mut end_of_the_last = None;
        self.for_each(|record, kind| {
            empty_rows +=
                end_of_the_last.replace(record.span.end).map_or(0, |end| self.empty_cells(end, record));
            match kind {
                Kind::Units => {
                    units.extend(self.cells(record).filter(|own| !is_a_gap(own)).map(String::from))
                }
                Kind::Empty => empty_rows += usize::from(!record.text.trim_matches(is_blank).is_empty()),
                Kind::Other => {}
                Kind::Point => {
                    if self.gaps == Gaps::Allowed {
                        table.push_missing(std::mem::take(&mut empty_rows));
                    }
                    match self.values(record, &marks)? {
                        Some(values) => table.rows.push(Row { values, span: record.span.clone() }),
                        None => table.push_missing(1),
                    }
                    start_of_the_last_point = Some(record.span.start);
                }
            }
            Ok(())
        })?;

        if !units.is_empty() {
            table.notes.push(Note::UnitsNotConverted(units.into_iter().unique().collect()));
        }
        if let Some(label) = start_of_the_last_point.and_then(|start| self.summary_label(start)) {
            table.notes.push(Note::LooksLikeATotal(label));
        }
        if !table.missing.is_empty() {
            table.notes.push(Note::MissingRows { missing: table.missing.len(), rows: table.len() });
        }
        if table.len() == 0 {
            table.notes.push(Note::NoRows);
        }
        Ok(table)
    }

    fn for_each(&self, mut visit: impl FnMut(&Record<'_>, Kind) -> Result<()>) -> Result<()> {
        let mut has_begun = false;
        let mut is_after_a_fence = false;
        let outcome = self.header.separator.for_each(self.text, self.header.span.end, |record| {
            is_after_a_fence |= record.is_a_fence();
            let is_prose =
                is_after_a_fence && (record.is_a_fence() || !record.text.contains(char::is_numeric));
            // Further down, a short rule is rather a row of dashes for missing values.
            let is_a_rule = record.is_a_rule()
                && (!has_begun || record.text.contains("----") || record.text.contains('='));
            let kind = if record.is_a_comment() || is_prose || is_a_rule {
                Kind::Other
            } else if record.is_blank() {
                Kind::Empty
            } else if !has_begun && self.has_units(record) {
                Kind::Units
            } else {
                Kind::Point
            };
            has_begun |= kind == Kind::Point;
            visit(record, kind).map_or_else(ControlFlow::Break, ControlFlow::Continue)
        });
        outcome.break_value().map_or(Ok(()), Err)
    }

    /// Those of the parameters.
    fn cells<'r>(&self, record: &'r Record<'_>) -> impl Iterator<Item = &'r str> {
        self.header.columns.iter().map(|column| record.cell(column.index))
    }

    fn check_quotes(&self) -> Result<()> {
        let Separator::Delimiter(delimiter) = self.header.separator else { return Ok(()) };
        if !self.text.contains('"') {
            return Ok(());
        }
        check_quotes(self.text, self.header.span.clone(), delimiter)?;
        self.for_each(|record, _| check_quotes(self.text, record.span.clone(), delimiter))
    }

    fn marks(&self) -> Result<Marks> {
        let mut marks = Marks::new(self.header.separator == Separator::Delimiter(b','));
        self.for_each(|record, kind| {
            for cell in self.cells(record).filter(|_| kind == Kind::Point) {
                marks.observe(cell);
            }
            Ok(())
        })?;
        Ok(marks)
    }

    /// Whether each parameter has a unit or nothing, and some have one.
    fn has_units(&self, record: &Record<'_>) -> bool {
        let is_a_unit = |cell: &str| {
            let symbols = cell.strip_prefix("1/").unwrap_or(cell);
            let is_a_word =
                symbols.contains(|c: char| c.is_alphabetic() || matches!(c, '%' | '‰' | '°' | '$' | '€'));
            let is_infinite = symbols.to_lowercase().trim_start_matches(['-', '+']).starts_with("inf");
            is_a_word
                && !is_infinite
                && !is_a_gap(cell)
                && !looks_like_a_number(symbols)
                && cell.len() <= LONGEST_UNIT
        };
        self.cells(record).any(is_a_unit) && self.cells(record).all(|cell| is_a_unit(cell) || is_a_gap(cell))
    }

    /// In a single column, a spreadsheet saves an empty cell as an empty line. This counts those from the `end` of the
    /// row before.
    fn empty_cells(&self, end: usize, record: &Record<'_>) -> usize {
        if self.header.width > 1 || self.gaps == Gaps::Refused {
            return 0;
        }
        self.text[end..record.span.start].lines().count().saturating_sub(1)
    }

    /// `None` for a row with a gap, if that is allowed.
    fn values(&self, record: &Record<'_>, marks: &Marks) -> Result<Option<Vec<Rational>>> {
        // Between blanks, nothing shows which cell a short row lacks.
        let is_short =
            matches!(self.header.separator, Separator::Blanks(_)) && record.cells.len() < self.header.width;
        let is_long =
            record.cells.iter().skip(self.header.width).any(|cell| !cell.trim_matches(is_blank).is_empty());
        match self.gaps {
            _ if is_long => return Err(self.wrong_length(record)),
            Gaps::Refused if is_short => {
                return Err(self.wrong_length(record).advising(Advice::AllowMissing));
            }
            Gaps::Allowed if is_short => return Ok(None),
            _ => {}
        }

        let mut values = Vec::with_capacity(self.parameters.len());
        for (column, name) in self.header.columns.iter().zip(self.parameters) {
            let cell = record.cell(column.index);
            match marks.parse(cell) {
                Ok(value) => values.push(value),
                Err(_) if is_a_gap(cell) && self.gaps == Gaps::Allowed => {}
                Err(error) => {
                    let error = if is_a_gap(cell) { error.advising(Advice::AllowMissing) } else { error };
                    let span = self.header.separator.span_of(record, column.index);
                    return Err(error.about(&format!("column `{name}`")).at(self.text, span));
                }
            }
        }
        Ok((values.len() == self.parameters.len()).then_some(values))
    }

    fn wrong_length(&self, record: &Record<'_>) -> Error {
        let has_commas = self.header.separator == Separator::Delimiter(b',');
        let hint = if has_commas { "; with decimal commas, separate the cells by semicolons" } else { "" };
        let cells = counted(record.cells.len(), "cell");
        let message = format!("this row has {cells}, but the header has {}{hint}", self.header.width);
        Error::invalid(message).at(self.text, record.span.clone())
    }

    /// A cell such as `Total`, in the row that begins at this byte.
    fn summary_label(&self, start: usize) -> Option<String> {
        let sums_up = |cell: &&str| {
            let first = cell.split(|c: char| !c.is_alphabetic() && c != '∑').find(|word| !word.is_empty());
            first.is_some_and(|word| SUMMARIES.split(' ').contains(&word.to_lowercase().as_str()))
        };
        let label = |record: &Record<'_>| {
            record.cells.iter().find(sums_up).map(|own| own.trim_matches(is_blank).into())
        };
        self.header
            .separator
            .for_each(self.text, start, |record| ControlFlow::Break(label(record)))
            .break_value()?
    }
}
