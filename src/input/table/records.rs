//! From the text of a table to its rows of cells.

use std::ops::{ControlFlow, Range};

use crate::error::{Error, Result};
use crate::input::lexer::{is_blank, is_fence, is_line_end};

/// What stands between the cells of a row.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Separator {
    /// As in CSV, where a cell may be quoted.
    Delimiter(u8),
    /// In a table with so many columns.
    Blanks(usize),
}

/// A row, and the place of its line.
pub(super) struct Record<'a> {
    pub(super) cells: &'a csv::StringRecord,
    pub(super) text: &'a str,
    pub(super) span: Range<usize>,
}

impl Record<'_> {
    pub(super) fn cell(&self, column: usize) -> &str {
        trimmed(self.cells.get(column).unwrap_or(""))
    }

    pub(super) fn is_blank(&self) -> bool {
        self.cells.iter().all(|cell| cell.trim_matches(is_blank).is_empty())
    }

    pub(super) fn is_a_comment(&self) -> bool {
        is_a_comment(self.text)
    }

    pub(super) fn is_a_fence(&self) -> bool {
        is_fence(self.text.trim_start_matches(is_blank))
    }

    /// Whether it is made of what draws a horizontal line, as under the header in Markdown.
    pub(super) fn is_a_rule(&self) -> bool {
        let draws = |c: char| is_blank(c) || matches!(c, '-' | '=' | '+' | ':' | '|' | '─' | '═');
        self.text.chars().all(draws) && self.text.contains(['-', '=', '─', '═'])
    }
}

pub(super) fn trimmed(cell: &str) -> &str {
    cell.trim_matches(|c| is_blank(c) || c == '"')
}

/// Neither a quoted cell nor a spreadsheet's `#DIV/0!` begins one.
fn is_a_comment(line: &str) -> bool {
    line.trim_start_matches(|c| is_blank(c) && c != '\t').starts_with("# ")
}

impl Separator {
    /// Visits the rows from the byte `start` on, but for empty lines.
    pub(super) fn for_each<B>(
        self,
        text: &str,
        start: usize,
        mut visit: impl FnMut(&Record<'_>) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let mut cells = csv::StringRecord::new();
        match self {
            Self::Delimiter(delimiter) => {
                let mut builder = csv::ReaderBuilder::new();
                builder.has_headers(false).flexible(true).delimiter(delimiter);
                let mut reader = builder.from_reader(&text.as_bytes()[start..]);
                let mut end = start;
                // Reading valid UTF-8 from memory, with rows of any length, cannot fail.
                while reader.read_record(&mut cells).is_ok_and(|found| found) {
                    let begin = std::mem::replace(&mut end, start + reader.position().byte() as usize);
                    let line = text[begin..end].trim_start_matches(is_line_end);
                    let begin = end - line.len();
                    let line = line.trim_end_matches(is_line_end);
                    visit(&Record { cells: &cells, text: line, span: begin..begin + line.len() })?;
                }
            }
            Self::Blanks(columns) => {
                let mut begin = start;
                let mut spans = Vec::new();
                for with_its_end in text[start..].split_inclusive(is_line_end) {
                    let line = with_its_end.trim_end_matches(is_line_end);
                    split_at_blanks(line, columns, &mut spans);
                    cells.clear();
                    cells.extend(spans.iter().map(|span| &line[span.clone()]));
                    if !line.is_empty() {
                        visit(&Record { cells: &cells, text: line, span: begin..begin + line.len() })?;
                    }
                    begin += with_its_end.len();
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// Where a cell stands in the whole text; at the end of its row, if that lacks it.
    pub(super) fn span_of(self, record: &Record<'_>, column: usize) -> Range<usize> {
        let mut spans = Vec::new();
        match self {
            Self::Delimiter(delimiter) => spans = split_at(record.text, char::from(delimiter)),
            Self::Blanks(columns) => split_at_blanks(record.text, columns, &mut spans),
        }
        let Some(span) = spans.get(column) else { return record.span.end..record.span.end };
        let cell = record.text[span.clone()].trim_start_matches(is_blank);
        let start = record.span.start + span.end - cell.len();
        start..start + cell.trim_end_matches(is_blank).len()
    }
}

/// The cells of a line of CSV, with their quotes.
fn split_at(line: &str, delimiter: char) -> Vec<Range<usize>> {
    let mut spans = Vec::new();
    let mut start = 0;
    loop {
        let quoted = line[start..].strip_prefix('"').and_then(split_at_closing_quote);
        let rest = quoted.map_or(&line[start..], |(_, after)| after);
        let end = line.len() - rest.len() + rest.find(delimiter).unwrap_or(rest.len());
        spans.push(start..end);
        if end == line.len() {
            return spans;
        }
        start = end + 1;
    }
}

/// The blanks that separate cells. Narrow and unbreakable spaces rather stand inside a number, and so may a single one.
#[derive(Clone, Copy)]
pub(super) enum Blanks {
    Ordinary,
    Wide,
    Any,
}

impl Blanks {
    /// The cells of a line. Brackets and quotes hold theirs together, and a bracket belongs to the word before it.
    pub(super) fn split(self, line: &str, spans: &mut Vec<Range<usize>>) {
        spans.clear();
        let mut closing = None;
        let mut gap = 0..0;
        for (place, c) in line.char_indices() {
            let end = place + c.len_utf8();
            if closing.is_none() && is_blank(c) {
                gap.end = end;
                continue;
            }
            match spans.last_mut() {
                Some(cell) if !self.separates(&line[gap]) || matches!(c, '(' | '[') => cell.end = end,
                _ => spans.push(place..end),
            }
            gap = end..end;
            closing = match (closing, c) {
                (Some(awaited), _) => (c != awaited).then_some(awaited),
                (None, '(') => Some(')'),
                (None, '[') => Some(']'),
                (None, '"') if spans.last().is_some_and(|cell| cell.start == place) => Some('"'),
                (None, _) => None,
            };
        }
    }

    fn separates(self, gap: &str) -> bool {
        match self {
            Self::Ordinary => gap.contains([' ', '\t', '\u{3000}']),
            Self::Wide => gap.contains('\t') || gap.chars().nth(1).is_some(),
            Self::Any => !gap.is_empty(),
        }
    }
}

/// In a way that gives so many `columns`, if there is one.
fn split_at_blanks(line: &str, columns: usize, spans: &mut Vec<Range<usize>>) {
    for blanks in [Blanks::Ordinary, Blanks::Wide, Blanks::Any] {
        blanks.split(line, spans);
        if spans.len() == columns {
            return;
        }
    }
}

/// Refuses a quote that opens a cell and is not closed at its end. The rows below would become part of that cell.
pub(super) fn check_quotes(text: &str, line: Range<usize>, delimiter: u8) -> Result<()> {
    let delimiter = char::from(delimiter);
    let mut rest = &text[line.clone()];
    if is_a_comment(rest) && !rest.contains(is_line_end) {
        return Ok(());
    }
    loop {
        if let Some(quoted) = rest.strip_prefix('"') {
            let opening = line.end - rest.len();
            let ends_the_cell = |&(inside, after): &(&str, &str)| {
                let after = after.trim_start_matches(|c| is_blank(c) && c != delimiter);
                !inside.contains(is_line_end) || after.is_empty() || after.starts_with(delimiter)
            };
            let Some((_, after)) = split_at_closing_quote(quoted).filter(ends_the_cell) else {
                return Err(Error::invalid("this quote is never closed").at(text, opening..opening + 1));
            };
            rest = after;
        }
        let Some((_, next)) = rest.split_once(delimiter) else { return Ok(()) };
        rest = next;
    }
}

/// The text before and after the first quote that is not doubled.
fn split_at_closing_quote(quoted: &str) -> Option<(&str, &str)> {
    let mut position = quoted.find('"')?;
    while quoted[position + 1..].starts_with('"') {
        position += 2 + quoted[position + 2..].find('"')?;
    }
    Some((&quoted[..position], &quoted[position + 1..]))
}
