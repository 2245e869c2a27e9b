//! The input files of other solvers, told by their first lines.
//!
//! | Format | First lines | Polynomials |
//! |---|---|---|
//! | msolve, DRSolve | the variables; the characteristic | separated by commas |
//! | DRSolve's solver | the characteristic | separated by commas |
//! | PHCpack | the number of equations, and perhaps of variables | each ends in `;`; what follows is ignored |

use std::ops::Range;

use itertools::Itertools;

use super::document::parse_names;
use super::lexer::{is_blank, is_line_end};
use crate::error::{Error, Result};

/// Where the parts of such a file are.
pub(super) struct Foreign {
    pub(super) format: &'static str,
    pub(super) variables: Option<Range<usize>>,
    pub(super) characteristic: Option<Range<usize>>,
    pub(super) body: Range<usize>,
}

pub(super) const PHCPACK: &str = "PHCpack";

/// The lines that have content, without comments and blanks around them.
pub(super) fn content_lines(text: &str) -> impl Iterator<Item = Range<usize>> {
    let lines =
        text.split(is_line_end).map(|line| line.split('#').next().unwrap_or(line).trim_matches(is_blank));
    lines.filter(|line| !line.is_empty()).map(move |line| {
        let start = line.as_ptr().addr() - text.as_ptr().addr();
        start..start + line.len()
    })
}

/// With `has_unknowns`, the user has named unknowns, so a lone name or number may be a polynomial.
pub(super) fn recognise(text: &str, has_unknowns: bool) -> Result<Option<Foreign>> {
    check_raised_exponents(text)?;
    let Some((first, second)) = content_lines(text).next_tuple() else { return Ok(None) };
    let counts: Option<Vec<usize>> =
        text[first.clone()].split_whitespace().map(|word| word.parse().ok()).collect();
    if let Some(&[count @ 1..=usize::MAX] | &[count @ 1..=usize::MAX, _]) = counts.as_deref()
        && let Some((end, _)) = text[first.end..].match_indices(';').nth(count - 1)
        && !text[first.end..][..end].contains([':', ','])
    {
        let (body, rest) = (first.end..first.end + end, &text[first.end + end + 1..]);
        if let Some(line) = content_lines(rest)
            .next()
            .filter(|line| rest[line.clone()].ends_with(';') && !rest[line.clone()].contains(':'))
        {
            let span = body.end + 1 + line.start..body.end + 1 + line.end;
            return Err(Error::invalid(format!(
                "the first line announces {count} polynomials, as in PHCpack's format, but there are more"
            ))
            .at(text, span));
        }
        return Ok(Some(Foreign { format: PHCPACK, variables: None, characteristic: None, body }));
    }
    let is_field =
        |line: &Range<usize>| text[line.clone()].bytes().all(|byte| byte.is_ascii_digit() || byte == b'^');
    let foreign = |format, variables, field: Range<usize>| {
        let is_plain = content_lines(text).any(|line| text[line].contains(':'))
            || content_lines(&text[field.end..]).next().is_none();
        (!is_plain).then_some(Foreign {
            format,
            variables,
            body: field.end..text.len(),
            characteristic: Some(field),
        })
    };
    let has_commas = || content_lines(text).any(|line| text[line].contains(','));
    Ok(if is_field(&first) && has_commas() {
        foreign("DRSolve", None, first)
    } else if is_field(&second)
        && parse_names(&text[first.clone()]).is_ok()
        && (!has_unknowns || has_commas())
    {
        foreign("msolve or DRSolve", Some(first), second)
    } else {
        None
    })
}

/// Refuses the display of Macaulay2 and Maple, which puts exponents on a line of their own.
fn check_raised_exponents(text: &str) -> Result<()> {
    for (above, below) in text.split('\n').tuple_windows() {
        let is_digits = above.starts_with(' ')
            && above.bytes().all(|byte| byte.is_ascii_digit() || byte.is_ascii_whitespace());
        let follows_base = |(column, byte): (usize, u8)| {
            let starts_exponent = byte.is_ascii_digit() && above.as_bytes()[column - 1] == b' ';
            let base = below
                .as_bytes()
                .get(column.wrapping_sub(1))
                .is_some_and(|base| base.is_ascii_alphabetic() || *base == b')');
            starts_exponent.then(|| base && below.as_bytes().get(column).is_none_or(u8::is_ascii_whitespace))
        };
        if is_digits
            && above
                .bytes()
                .enumerate()
                .filter_map(follows_base)
                .all_equal_value()
                .is_ok_and(|aligned| aligned)
        {
            let start = above.as_ptr().addr() - text.as_ptr().addr();
            let message = "these look like exponents printed above their line; paste one-line output, as from `toString` in Macaulay2 or `lprint` in Maple";
            return Err(Error::invalid(message).at(text, start..start + above.len()));
        }
    }
    Ok(())
}
