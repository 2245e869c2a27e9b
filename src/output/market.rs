//! The coordinate format of Boisvert, Pozo and Remington, "The Matrix Market exchange formats: initial design". A file
//! is ASCII, and its lines have at most 1,024 characters.

use itertools::Itertools;

use crate::algebra::{Fraction, Integer};

/// The characters of a comment or an entry that leave room in a line for a mark, or for two indices.
const LONGEST_CONTENT: usize = 980;

/// The value, if it is an integer that fits a line.
pub(super) fn integer(value: &Fraction) -> Option<Integer> {
    let number = value.to_rational().filter(|number| number.denominator().is_one())?;
    (number.to_string().len() <= LONGEST_CONTENT).then(|| number.numerator().clone())
}

/// The lines of a comment. One that ends in a backslash goes on in the next, and Greek letters are escaped.
fn comment_lines(comment: &str) -> Vec<String> {
    let escaped = |c: char| if c.is_ascii() { c.to_string() } else { c.escape_unicode().to_string() };
    let ascii: String = comment.chars().map(escaped).collect();
    let starts = (0..ascii.len()).step_by(LONGEST_CONTENT);
    let line = |start: usize| match ascii.get(start..start + LONGEST_CONTENT + 1) {
        Some(longer) => format!("% {}\\", &longer[..LONGEST_CONTENT]),
        None => format!("% {}", &ascii[start..]),
    };
    starts.map(line).collect()
}

/// A square matrix, whose `entries` count rows and columns from 0. Readers take integers of 64 bits only, so with
/// a longer one the matrix is declared real. All digits are still written.
pub(super) fn text(
    size: usize,
    entries: &[(usize, usize, Integer)],
    modulus: Option<&Integer>,
    comments: &[String],
) -> String {
    let fit_words = entries.iter().all(|(.., value)| value.to_i64().is_some());
    let field = if fit_words { "integer" } else { "real" };
    let mut lines = vec![format!("%%MatrixMarket matrix coordinate {field} general")];
    if let Some(modulus) = modulus {
        lines.extend(comment_lines(&format!("modulus: {modulus}")));
    }
    if !fit_words {
        lines.push(
            "% entries are exact integers, some beyond 63 bits; read as floating point, they are rounded"
                .into(),
        );
    }
    lines.extend(comments.iter().flat_map(|comment| comment_lines(comment)));
    lines.push(format!("{size} {size} {}", entries.len()));
    lines.extend(entries.iter().map(|(row, column, value)| format!("{} {} {value}", row + 1, column + 1)));
    lines.iter().join("\n") + "\n"
}
