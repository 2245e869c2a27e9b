//! Results as text, JSON, LaTeX and code, and as pictures.

mod code;
mod families;
mod floating;
mod json;
mod macaulay2;
mod market;
mod matrix;
mod plot;
mod regions;
mod solutions;
mod spelling;
mod svg;
mod text;
mod weyman;
mod working;

pub use floating::FloatTable;
pub use matrix::LabelledMatrix;
pub use plot::{Plot, Window};
pub use weyman::LabelledWeymanMatrix;

use std::io::{self, Write};

use self::code::Value;
use crate::algebra::{Factorization, Fraction};
use crate::complex::ResultantComplex;
use crate::eliminate::EliminationIdeal;
use crate::error::Result;
use crate::resultant::symmetry::{Form, Streamed};
use crate::system::{Lift, System};

/// A way to write a result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// For people; a polynomial is one line that reads back in.
    #[default]
    Text,
    /// One JSON object, with indices from 0.
    Json,
    /// Code that Macaulay2 loads.
    Macaulay2,
    /// For a paper, without the signs that begin and end mathematics. Like the next two, it is only for polynomials,
    /// formulas and roots.
    Latex,
    /// Functions of the parameters in C99, in doubles. There must be no modulus.
    C,
    /// The same in Python, for arrays.
    Numpy,
}

/// A result that can be written in each [`Format`].
///
/// ```
/// use rescomplex::{Format, Options, Report, resultant};
/// let value = resultant(&"eliminate: x\n x - a\n x - 2".parse()?, &Options::default())?;
/// let mut json = Vec::new();
/// value.write(Format::Json, &mut json)?;
/// assert!(json.starts_with(br#"{"variables":["a"],"#));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Report {
    /// Writes the result, with a line end after it.
    ///
    /// # Errors
    /// If writing fails. One of the kind [`Unsupported`](io::ErrorKind::Unsupported) says that the result has no form in
    /// LaTeX or code; nothing is written then.
    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()>;
}

impl Report for Fraction {
    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Text => writeln!(out, "{self}"),
            Format::Json => json::fraction(self, out),
            Format::Macaulay2 => macaulay2::fraction(self, out),
            Format::Latex | Format::C | Format::Numpy => {
                code::write(&Value(self, Some(self.numerator().ring())), format, out)
            }
        }
    }
}

impl Report for Streamed {
    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match (&self.0, format) {
            (Form::Whole(fraction), _) => fraction.write(format, out),
            (Form::Sliced(_), Format::Text) => writeln!(out, "{self}"),
            (Form::Sliced(sliced), Format::Json) => json::sliced(sliced, out),
            (Form::Sliced(sliced), Format::Macaulay2) => macaulay2::sliced(sliced, out),
            (Form::Sliced(sliced), Format::Latex | Format::C | Format::Numpy) => {
                code::write(&Value(self, Some(sliced.ring())), format, out)
            }
        }
    }
}

impl Report for Factorization {
    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Text => writeln!(out, "{self}"),
            Format::Json => json::factorization(self, out),
            Format::Macaulay2 => macaulay2::factorization(self, out),
            Format::Latex | Format::C | Format::Numpy => {
                let ring = self.factors().first().map(|(factor, _)| &**factor.ring());
                code::write(&Value(self, ring), format, out)
            }
        }
    }
}

impl Report for EliminationIdeal {
    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Text if self.basis.is_empty() => writeln!(out, "0"),
            Format::Text => self.basis.iter().try_for_each(|polynomial| writeln!(out, "{polynomial}")),
            Format::Json => json::ideal(self, out),
            Format::Macaulay2 => macaulay2::ideal(self, out),
            Format::Latex | Format::C | Format::Numpy => code::write(self, format, out),
        }
    }
}

/// The numbers that describe a complex: ranks, degrees, essential subfamily, multiplicity, cell
/// count, lift, shift and facets.
#[derive(Debug)]
pub struct Summary<'a> {
    complex: &'a ResultantComplex,
    system: &'a System,
    lift: Lift,
}

impl<'a> Summary<'a> {
    /// The summary of a complex of `system`.
    ///
    /// # Errors
    /// If the system has another family.
    pub fn new(complex: &'a ResultantComplex, system: &'a System) -> Result<Self> {
        system.check_field()?;
        system.check_family(complex.family())?;
        Ok(Self { complex, system, lift: complex.subdivision().lift()? })
    }
}

impl Report for Summary<'_> {
    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Text => text::summary(self, out),
            Format::Json => json::summary(self, out),
            Format::Macaulay2 => macaulay2::summary(self, out),
            Format::Latex | Format::C | Format::Numpy => Err(code::unsupported()),
        }
    }
}

/// A whole complex: cells, bases, differentials and minors. As JSON, it reads back in as the system.
#[derive(Debug)]
pub struct Export<'a>(pub Summary<'a>);

impl Report for Export<'_> {
    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        match format {
            Format::Text => text::complex(self, out),
            Format::Json => json::complex(self, out),
            Format::Macaulay2 => macaulay2::complex(self, out),
            Format::Latex | Format::C | Format::Numpy => Err(code::unsupported()),
        }
    }
}
