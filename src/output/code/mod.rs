//! Results for a paper or a program: as [`latex`], and as a [`program`] in C or for NumPy.
//!
//! All start from the text of a polynomial or a formula, which is read back into its [`syntax`]. [`results`] says which
//! lines and which functions each kind of result has.

mod c;
mod graph;
mod latex;
mod names;
mod numpy;
mod program;
mod results;
mod statements;
mod syntax;

use std::io::{Error, ErrorKind, Result, Write};

pub(super) use self::results::Value;

use self::results::Typeset;
use super::Format;

/// In one of the three formats.
pub(super) fn write(result: &impl Typeset, format: Format, out: &mut dyn Write) -> Result<()> {
    match format {
        Format::C => c::write(&result.program()?, out),
        Format::Numpy => numpy::write(&result.program()?, out),
        _ => latex::write_lines(&result.latex()?, out),
    }
}

/// For a result that has none of them.
pub(super) fn unsupported() -> Error {
    Error::new(ErrorKind::Unsupported, "LaTeX, C and NumPy are only for polynomials, formulas and roots")
}
