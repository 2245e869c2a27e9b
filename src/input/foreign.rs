//! The input files of other solvers, told by their first lines.
//!
//! | Format | First lines | Polynomials |
//! |---|---|---|
//! | msolve, DRSolve | the variables; the size of the field | separated by commas or line breaks |
//! | DRSolve's solver | the size of the field | the same |
//! | PHCpack | the number of equations, and perhaps of variables | each ends in `;`; what follows is ignored |
//!
//! The size of a field may be followed by a colon and the polynomial of its generator.

use std::ops::Range;

use itertools::Itertools;

use super::field::parse_field_size;
use super::lexer::{Lexer, Token, content_lines, parse_names};
use crate::error::{Error, Result};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Solver {
    MsolveOrDrsolve,
    Drsolve,
    Phcpack,
}

impl Solver {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::MsolveOrDrsolve => "msolve or DRSolve",
            Self::Drsolve => "DRSolve",
            Self::Phcpack => "PHCpack",
        }
    }
}

/// Where the parts of such a file are.
pub(super) struct Foreign {
    pub(super) solver: Solver,
    /// What its first lines amount to in our own format.
    pub(super) headers: Vec<(&'static str, Range<usize>)>,
    pub(super) body: Range<usize>,
    /// Whether a polynomial follows those that were announced.
    pub(super) has_more: bool,
}

/// With `has_unknowns`, the user has named unknowns, so a lone name or number may be a polynomial.
pub(super) fn recognise(text: &str, has_unknowns: bool) -> Result<Option<Foreign>> {
    if !has_unknowns {
        check_count(text)?;
    }
    let found = content_lines(text).next_tuple().and_then(|(first, second)| {
        phcpack(text, &first).or_else(|| with_a_field(text, first, second, has_unknowns))
    });
    // The count of PHCpack is often indented, and may then stand where an exponent would.
    let counted = found.as_ref().filter(|foreign| foreign.solver == Solver::Phcpack);
    let start = counted.map_or(0, |foreign| foreign.body.start);
    check_raised_exponents(text, start)?;
    Ok(found)
}

/// Whether there is a comma outside comments, and outside indices such as that of `x[1,2]`.
pub(super) fn has_separating_comma(text: &str, range: Range<usize>) -> bool {
    let part = &text[range];
    let has_one = |line: Range<usize>| {
        let mut lexer = Lexer::new(part, line);
        loop {
            match lexer.next() {
                Ok((Token::End, _)) => return false,
                Ok((_, span)) if &part[span.clone()] != "," => {}
                _ => return true,
            }
        }
    };
    content_lines(part).filter(|line| part[line.clone()].contains(',')).any(has_one)
}

/// Its polynomials have no header among them, and no comma between them.
fn looks_like_phcpack(text: &str, range: Range<usize>) -> bool {
    let part = &text[range.clone()];
    content_lines(part).all(|line| !part[line].contains(':')) && !has_separating_comma(text, range)
}

/// Refuses a file of PHCpack that lacks a polynomial. Its count would be taken for the size of a field.
fn check_count(text: &str) -> Result<()> {
    let Some(first) = content_lines(text).next() else { return Ok(()) };
    let Ok(announced) = text[first.clone()].trim().parse::<usize>() else { return Ok(()) };
    let found = text.matches(';').count();
    if (1..announced).contains(&found) && looks_like_phcpack(text, 0..text.len()) {
        let message =
            format!("the first line announces {announced} polynomials, but only {found} end in `;`");
        return Err(Error::invalid(message).at(text, first));
    }
    Ok(())
}

fn phcpack(text: &str, first: &Range<usize>) -> Option<Foreign> {
    let counts: Vec<usize> =
        text[first.clone()].split_whitespace().map(|word| word.parse().ok()).collect::<Option<_>>()?;
    let ([count] | [count, _]) = counts[..] else { return None };
    let (length, _) = text[first.end..].match_indices(';').nth(count.checked_sub(1)?)?;
    let body = first.end..first.end + length;
    if !looks_like_phcpack(text, body.clone()) {
        return None;
    }
    let rest = &text[body.end + 1..];
    let next = content_lines(rest).next().map(|line| &rest[line]);
    let has_more = next.is_some_and(|line| line.ends_with(';') && !line.contains(':'));
    Some(Foreign { solver: Solver::Phcpack, headers: Vec::new(), body, has_more })
}

/// The size, and perhaps the polynomial, if the line gives a field.
fn field_headers(text: &str, line: &Range<usize>) -> Option<Vec<(&'static str, Range<usize>)>> {
    let (size, polynomial) = text[line.clone()].split_once(':').unwrap_or((&text[line.clone()], ""));
    let size = size.trim_end();
    if size.is_empty() || !size.bytes().all(|byte| byte.is_ascii_digit() || byte == b'^') {
        return None;
    }
    let mut headers = Vec::new();
    if size != "0" {
        headers.push(("modulus", line.start..line.start + size.len()));
    }
    if !polynomial.is_empty() {
        headers.push(("extension", line.end - polynomial.len()..line.end));
    }
    Some(headers)
}

fn with_a_field(
    text: &str,
    first: Range<usize>,
    second: Range<usize>,
    has_unknowns: bool,
) -> Option<Foreign> {
    let has_commas = has_separating_comma(text, 0..text.len());
    if has_unknowns && !has_commas {
        return None;
    }
    // Without a comma, a first number that is the size of no field is more likely a polynomial.
    let is_size = |(name, span): &(&str, Range<usize>)| {
        *name != "modulus" || parse_field_size(&text[span.clone()]).is_ok()
    };
    let (solver, headers, end) = match field_headers(text, &first) {
        Some(headers) if has_commas || headers.iter().all(is_size) => (Solver::Drsolve, headers, first.end),
        _ => {
            let mut headers = field_headers(text, &second)?;
            parse_names(&text[first.clone()]).ok()?;
            headers.push(("eliminate", first));
            (Solver::MsolveOrDrsolve, headers, second.end)
        }
    };
    let rest = &text[end..];
    let is_ours =
        content_lines(rest).any(|line| rest[line].contains(':')) || content_lines(rest).next().is_none();
    (!is_ours).then_some(Foreign { solver, headers, body: end..text.len(), has_more: false })
}

/// Refuses the display of Macaulay2 and Maple, which puts exponents on a line of their own.
fn check_raised_exponents(text: &str, start: usize) -> Result<()> {
    for (above, below) in text[start..].split('\n').tuple_windows() {
        if are_exponents_of(above, below) {
            let start = above.as_ptr().addr() - text.as_ptr().addr();
            let message = "these look like exponents printed above their line; paste one-line output, as from `toString` in Macaulay2 or `lprint` in Maple";
            return Err(Error::invalid(message).at(text, start..start + above.len()));
        }
    }
    Ok(())
}

/// Whether the line `above` is indented numbers alone, each of which starts over a blank right after a base.
fn are_exponents_of(above: &str, below: &str) -> bool {
    let above = above.as_bytes();
    let below = below.as_bytes();
    if !above.starts_with(b" ")
        || !above.iter().all(|byte| byte.is_ascii_digit() || byte.is_ascii_whitespace())
    {
        return false;
    }
    let starts_a_number = |&column: &usize| above[column].is_ascii_digit() && above[column - 1] == b' ';
    let follows_a_base = |&column: &usize| {
        let is_base = below.get(column - 1).is_some_and(|base| base.is_ascii_alphabetic() || *base == b')');
        is_base && below.get(column).is_none_or(u8::is_ascii_whitespace)
    };
    let starts = (1..above.len()).filter(starts_a_number).collect_vec();
    !starts.is_empty() && starts.iter().all(follows_a_base)
}
