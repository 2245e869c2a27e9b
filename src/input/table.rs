//! Points as CSV, the way spreadsheets save it: a header of parameter names, then a point a row.

use std::ops::Range;

use itertools::Itertools;

use super::lexer::{is_blank, is_line_end};
use crate::algebra::Rational;
use crate::error::{Error, Result};
use crate::system::counted;

/// More missing names than this would fill the screen.
const MOST_NAMED: usize = 10;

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

fn records(text: &str, delimiter: u8) -> impl Iterator<Item = (csv::StringRecord, Range<usize>)> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    std::iter::from_fn(move || {
        let start = reader.position().byte() as usize;
        let mut record = csv::StringRecord::new();
        // Reading valid UTF-8 from memory, with rows of any length, cannot fail.
        reader.read_record(&mut record).ok().filter(|&found| found)?;
        let line = text.get(start..reader.position().byte() as usize)?;
        let start = start + line.len() - line.trim_start_matches(is_line_end).len();
        Some((record, start..start + line.trim_matches(is_line_end).len()))
    })
}

/// Reads the points of a table whose header names all `parameters`, in any order.
///
/// Cells are separated by commas, semicolons or tabs. Lines above the header, empty rows and
/// columns with other names are passed over. Values are exact: `0.1` is 1/10.
///
/// ```
/// let rows = rescomplex::read_points("b;a\n0,5;3\n", &["a".into(), "b".into()])?;
/// assert_eq!(rows[0].values, ["3".parse()?, "1/2".parse()?]);
/// # Ok::<(), rescomplex::Error>(())
/// ```
///
/// # Errors
/// If there is no such header, or a cell is not a number or could be read in two ways.
pub fn read_points(text: &str, parameters: &[String]) -> Result<Vec<Row>> {
    let (delimiter, header, span) = find_header(text, parameters)?;
    let mut columns = Vec::new();
    for name in parameters {
        let column = columns_named(&header, name, parameters).into_iter().exactly_one();
        let twice = |_| Error::invalid(format!("the header has `{name}` twice")).at(text, span.clone());
        columns.push(column.map_err(twice)?);
    }

    if text.contains('"') {
        for (_, line) in records(text, delimiter).filter(|(_, line)| line.end > span.start) {
            check_quotes(text, line, delimiter)?;
        }
    }

    let is_a_point = |(record, line): &(csv::StringRecord, Range<usize>)| {
        line.start > span.start && !is_empty(record, &text[line.clone()])
    };
    let body = || records(text, delimiter).filter(is_a_point);
    let mut marks = Marks { point: delimiter == b',', comma: false };
    for (record, _) in body() {
        for cell in columns.iter().filter_map(|&column| record.get(column)) {
            marks.observe(cell);
        }
    }

    let read = |record: &csv::StringRecord| {
        check_length(record, header.len(), delimiter)?;
        let value = |(&column, name): (&usize, &String)| {
            let cell = record.get(column).unwrap_or("");
            marks.parse(cell).map_err(|error| error.about(&format!("column `{name}`")))
        };
        columns.iter().zip(parameters).map(value).collect::<Result<_>>()
    };
    let row = |(record, span): (csv::StringRecord, Range<usize>)| {
        let values = read(&record).map_err(|error| error.at(text, span.clone()))?;
        Ok(Row { values, span })
    };
    body().map(row).collect()
}

/// Refuses a row with content beyond the columns of the header.
fn check_length(record: &csv::StringRecord, columns: usize, delimiter: u8) -> Result<()> {
    if record.iter().skip(columns).all(|cell| cell.trim_matches(is_blank).is_empty()) {
        return Ok(());
    }
    let hint = if delimiter == b',' { "; with decimal commas, separate the cells by semicolons" } else { "" };
    let cells = counted(record.len(), "cell");
    Err(Error::invalid(format!("this row has {cells}, but the header has {columns}{hint}")))
}

/// Refuses a quote that opens a cell and is not closed at its end. The rows below would become part of that cell.
fn check_quotes(text: &str, line: Range<usize>, delimiter: u8) -> Result<()> {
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

/// Neither a quoted cell nor a spreadsheet's `#DIV/0!` begins one.
fn is_a_comment(line: &str) -> bool {
    line.trim_start_matches(|c| is_blank(c) && c != '\t').starts_with("# ")
}

/// Whether a record, which was read from this `line`, is blank or a comment.
fn is_empty(record: &csv::StringRecord, line: &str) -> bool {
    record.iter().all(|cell| cell.trim_matches(is_blank).is_empty()) || is_a_comment(line)
}

/// The columns with this name. Letter case counts only where it tells names apart.
fn columns_named(header: &csv::StringRecord, name: &str, parameters: &[String]) -> Vec<usize> {
    let cells = header
        .iter()
        .map(|cell| cell.trim_matches(|c| is_blank(c) || c == '"').replace(' ', ""))
        .collect_vec();
    let is_alike = |other: &String| other.to_lowercase() == name.to_lowercase();
    if cells.iter().any(|cell| cell == name) || parameters.iter().filter(|other| is_alike(other)).count() > 1
    {
        return cells.iter().positions(|cell| cell == name).collect();
    }
    cells.iter().positions(is_alike).collect()
}

/// The first row, under any delimiter, that names every parameter.
fn find_header(text: &str, parameters: &[String]) -> Result<(u8, csv::StringRecord, Range<usize>)> {
    /// A title above the header is shorter.
    const SEARCHED_ROWS: usize = 100;
    let missing = |record: &csv::StringRecord| {
        parameters.iter().filter(|name| columns_named(record, name, parameters).is_empty()).collect_vec()
    };
    let candidates = b";,\t|".iter().flat_map(|&delimiter| {
        records(text, delimiter)
            .filter(|(record, line)| !is_empty(record, &text[line.clone()]))
            .take(SEARCHED_ROWS)
            .map(move |(record, span)| (delimiter, record, span))
    });
    // A single column reads alike under all; then a comma can only be a decimal one, as the first assumes.
    let best = candidates
        .min_by_key(|(_, record, span)| (missing(record).len(), span.start, std::cmp::Reverse(record.len())));
    let (delimiter, record, span) = best.ok_or_else(|| {
        Error::invalid("the table is empty; it needs a header with the names of the parameters")
    })?;
    let missing = missing(&record);
    if missing.is_empty() {
        return Ok((delimiter, record, span));
    }
    let list = missing.iter().take(MOST_NAMED).map(|name| format!("`{name}`")).join(", ");
    Err(Error::invalid(format!("the header lacks {}: {list}", counted(missing.len(), "parameter")))
        .at(text, span))
}

/// What the cells of a table show about its decimal mark.
struct Marks {
    /// Whether some number can only have a decimal point, or only a decimal comma.
    point: bool,
    comma: bool,
}

/// Whether the only mark of a number could as well separate thousands, as in `1,234`.
fn could_be_grouped(cell: &str, mark: char) -> bool {
    let digits = |part: &str, lengths: std::ops::RangeInclusive<usize>| {
        lengths.contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_digit())
    };
    cell.trim_start_matches(['-', '+', '−'])
        .split_once(mark)
        .is_some_and(|(whole, rest)| digits(whole, 1..=3) && !whole.starts_with('0') && digits(rest, 3..=3))
}

impl Marks {
    fn observe(&mut self, cell: &str) {
        let shows = |mark: char| cell.contains(mark) && !could_be_grouped(cell.trim_matches(is_blank), mark);
        self.point |= shows('.');
        self.comma |= shows(',');
    }

    fn parse(&self, cell: &str) -> Result<Rational> {
        let cell = cell.trim_matches(|c| is_blank(c) || c == '"');
        if cell.is_empty() {
            return Err(Error::invalid("the cell is empty"));
        }
        let has_only_commas = self.comma && !self.point;
        let has_a_doubtful_comma = could_be_grouped(cell, ',') && !has_only_commas;
        let has_a_doubtful_point = could_be_grouped(cell, '.') && self.comma;
        if has_a_doubtful_comma || has_a_doubtful_point {
            return Err(Error::invalid(format!(
                "`{cell}` could have a decimal mark or a thousands separator; save numbers without separators, and with one kind of decimal mark"
            )));
        }
        let plain = cell.replace(',', ".").replace('−', "-");
        let divides_by_zero = || {
            let below = plain.split_once('/').and_then(|(_, below)| below.parse::<Rational>().ok());
            below.is_some_and(|below| below.is_zero())
        };
        plain.parse().map_err(|error| match error {
            Error::Invalid { .. } if !divides_by_zero() => {
                Error::invalid(format!("`{cell}` is not a number"))
            }
            other => other,
        })
    }
}
