//! The number in a cell, in the spellings of spreadsheets, Fortran and print.

use std::borrow::Cow;

use crate::algebra::Rational;
use crate::error::{Error, Result};
use crate::input::lexer::is_blank;

/// What programs and people write for a value that they lack, in lower case.
const GAPS: &str = "nan -nan +nan na n/a n.a. n.a <na> null none nil missing ? . - -- --- – — − ... …";

/// Whether a cell is empty or says that there is no value. A spreadsheet's errors do, such as `#DIV/0!`.
pub(super) fn is_a_gap(cell: &str) -> bool {
    let is_an_error =
        cell.strip_prefix('#').is_some_and(|rest| !rest.starts_with(|c: char| c.is_ascii_digit()));
    cell.is_empty() || is_an_error || GAPS.split(' ').any(|gap| cell.eq_ignore_ascii_case(gap))
}

/// Whether it begins as numbers do.
pub(super) fn looks_like_a_number(cell: &str) -> bool {
    in_ascii(cell).trim_start_matches(['-', '+', '.', ',']).starts_with(|c: char| c.is_ascii_digit())
}

/// With full-width characters, minus signs, apostrophes and blanks as those of ASCII.
fn in_ascii(cell: &str) -> Cow<'_, str> {
    /// The distance from a character of ASCII to its full-width form.
    const FULL_WIDTH: u32 = 0xfee0;
    let plain = |c: char| match c {
        '！'..='～' => char::from_u32(u32::from(c) - FULL_WIDTH).unwrap_or(c),
        '−' => '-',
        '’' | 'ʼ' => '\'',
        _ if is_blank(c) => ' ',
        _ => c,
    };
    if cell.is_ascii() { cell.into() } else { cell.chars().map(plain).collect() }
}

/// What a cell has around its number.
fn without_percent(cell: &str) -> Option<&str> {
    cell.strip_suffix('%').map(str::trim_end)
}

/// A number whose digits before the decimal mark stand in groups of three.
#[derive(Clone, Copy)]
struct Grouped {
    separator: char,
    decimal_mark: Option<char>,
    /// Whether its only mark could as well be a decimal one, as in `1,234`.
    is_doubtful: bool,
}

impl Grouped {
    fn recognise(number: &str) -> Option<Self> {
        let after_digits = |text| str::trim_start_matches(text, |c: char| c.is_ascii_digit());
        let unsigned = number.trim_start_matches(['-', '+']);
        let mut rest = after_digits(unsigned);
        let separator = rest.chars().next().filter(|c| matches!(c, ',' | '.' | ' ' | '\''))?;
        if !(1..=3).contains(&(unsigned.len() - rest.len())) || unsigned.starts_with('0') {
            return None;
        }
        let mut groups = 0;
        while let Some(group) = rest.strip_prefix(separator) {
            rest = after_digits(group);
            if group.len() - rest.len() != 3 {
                return None;
            }
            groups += 1;
        }
        let decimal_mark = rest.chars().next();
        let ends_well =
            rest.strip_prefix([',', '.']).is_some_and(|decimals| after_digits(decimals).is_empty());
        let is_doubtful = groups == 1 && decimal_mark.is_none() && matches!(separator, ',' | '.');
        (rest.is_empty() || ends_well).then_some(Self { separator, decimal_mark, is_doubtful })
    }
}

/// What some cell of a table shows about one of the two marks, the point and the comma.
#[derive(Clone, Copy, Default)]
struct Uses {
    is_decimal: bool,
    /// The same, in a number with thousands separators.
    is_decimal_beside_groups: bool,
    separates_thousands: bool,
}

/// What the cells of a table show about its marks.
pub(super) struct Marks {
    point: Uses,
    comma: Uses,
    /// Commas separate the cells. A comma in a quoted cell then takes more to pass for a decimal one.
    has_commas_between_cells: bool,
}

impl Marks {
    pub(super) fn new(has_commas_between_cells: bool) -> Self {
        Self { point: Uses::default(), comma: Uses::default(), has_commas_between_cells }
    }

    pub(super) fn observe(&mut self, cell: &str) {
        let cell = in_ascii(cell);
        let number = without_percent(&cell).unwrap_or(&cell);
        let Some(Grouped { separator, decimal_mark, is_doubtful }) = Grouped::recognise(number) else {
            if !is_a_gap(number) {
                self.point.is_decimal |= number.contains('.');
                self.comma.is_decimal |= number.contains(',');
            }
            return;
        };
        for (mark, other, uses) in [('.', ',', &mut self.point), (',', '.', &mut self.comma)] {
            if !is_doubtful && (decimal_mark == Some(mark) || separator == other) {
                uses.is_decimal = true;
                uses.is_decimal_beside_groups = true;
            }
            uses.separates_thousands |= !is_doubtful && separator == mark;
        }
    }

    /// What the mark in `1,234` or `1.234` does; `None` if the table leaves a doubt.
    fn role_of(&self, mark: char) -> Option<Role> {
        let Self { point, comma, has_commas_between_cells } = *self;
        let own = if mark == ',' { comma } else { point };
        if own.separates_thousands {
            return (!own.is_decimal).then_some(Role::Thousands);
        }
        let is_decimal = match mark {
            ',' if has_commas_between_cells => comma.is_decimal_beside_groups && !point.is_decimal,
            ',' => comma.is_decimal && !point.is_decimal,
            _ => !comma.is_decimal,
        };
        is_decimal.then_some(Role::Decimal)
    }

    /// With a point as its decimal mark, and no other.
    fn plain<'a>(&self, number: &'a str) -> Option<Cow<'a, str>> {
        let without_groups: Cow<'_, str> = match Grouped::recognise(number) {
            Some(own) if !own.is_doubtful || self.role_of(own.separator)? == Role::Thousands => {
                number.replace(own.separator, "").into()
            }
            _ => number.into(),
        };
        if !without_groups.contains([',', 'd', 'D']) {
            return Some(without_groups);
        }
        Some(without_groups.replace(',', ".").replace(['d', 'D'], "e").into())
    }

    pub(super) fn parse(&self, cell: &str) -> Result<Rational> {
        if cell.is_empty() {
            return Err(Error::invalid("the cell is empty"));
        }
        let ascii = in_ascii(cell);
        let percentage = without_percent(&ascii);
        let Some(plain) = self.plain(percentage.unwrap_or(&ascii)) else {
            return Err(Error::invalid(format!(
                "`{cell}` could have a decimal mark or a thousands separator; save numbers without separators, and with one kind of decimal mark"
            )));
        };
        let divides_by_zero = || {
            let below = plain.split_once('/').and_then(|(_, below)| below.parse::<Rational>().ok());
            below.is_some_and(|below| below.is_zero())
        };
        let value: Rational = plain.parse().map_err(|error| match error {
            Error::Invalid { .. } if !divides_by_zero() => {
                Error::invalid(format!("`{cell}` is not a number"))
            }
            other => other,
        })?;
        Ok(match percentage {
            Some(_) => value.checked_div(&100.into()).unwrap_or_default(),
            None => value,
        })
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Decimal,
    Thousands,
}
