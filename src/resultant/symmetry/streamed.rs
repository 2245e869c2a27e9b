//! Results in the form in which their route leaves them.

use std::fmt::{self, Debug, Display, Formatter};

use super::sliced::Sliced;
use crate::algebra::{Chunked, Expanded, Fraction, Integer, Polynomial};
use crate::error::Result;
use crate::run::Options;

/// A polynomial, in either form.
pub(crate) enum WholeOrSliced {
    Whole(Polynomial),
    Sliced(Sliced),
}

impl WholeOrSliced {
    pub(crate) fn into_polynomial(self, options: &Options) -> Result<Polynomial> {
        match self {
            Self::Whole(polynomial) => Ok(polynomial),
            Self::Sliced(sliced) => sliced.into_polynomial(options),
        }
    }

    /// Whether it is in slices, and worth keeping so.
    pub(crate) fn is_long(&self) -> bool {
        matches!(self, Self::Sliced(sliced) if sliced.is_long())
    }

    pub(crate) fn neg(self) -> Self {
        match self {
            Self::Whole(polynomial) => Self::Whole(polynomial.neg()),
            Self::Sliced(sliced) => Self::Sliced(sliced.neg()),
        }
    }
}

impl Chunked for WholeOrSliced {
    fn chunk_count(&self) -> usize {
        match self {
            Self::Whole(polynomial) => polynomial.chunk_count(),
            Self::Sliced(sliced) => sliced.chunk_count(),
        }
    }

    fn read_chunk(&self, chunk: usize, read: impl FnMut(&Integer, &[u64])) {
        match self {
            Self::Whole(polynomial) => polynomial.read_chunk(chunk, read),
            Self::Sliced(sliced) => sliced.read_chunk(chunk, read),
        }
    }
}

/// A result that is only to be written, by [`Report`](crate::Report) or `Display`.
///
/// It is written exactly as its [`Fraction`] would be. But a large generic polynomial is never put together: its terms
/// are brought into order as they are written, which takes a third of the memory.
///
/// ```
/// use rescomplex::{Format, Options, Report, streamed_discriminant};
/// let octic = "eliminate: x\n x^8 + a*x^7 + b*x^6 + c*x^5 + d*x^4 + e*x^3 + f*x^2 + g*x + h".parse()?;
/// let mut file = Vec::new();
/// streamed_discriminant(&octic, &Options::default())?.write(Format::Text, &mut file)?;
/// assert!(file.starts_with(b"-823543*a^8*h^6 + "));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Streamed(pub(crate) Form);

pub(crate) enum Form {
    Whole(Fraction),
    Sliced(Sliced),
}

impl Streamed {
    pub(crate) fn of(polynomial: WholeOrSliced, options: &Options) -> Result<Self> {
        match polynomial {
            WholeOrSliced::Sliced(sliced) if sliced.is_long() => Ok(Self(Form::Sliced(sliced))),
            short => Ok(Fraction::from(short.into_polynomial(options)?).into()),
        }
    }

    /// The result, if it is held whole. A number always is.
    pub fn whole(&self) -> Option<&Fraction> {
        match &self.0 {
            Form::Whole(fraction) => Some(fraction),
            Form::Sliced(_) => None,
        }
    }

    pub(crate) fn into_fraction(self, options: &Options) -> Result<Fraction> {
        match self.0 {
            Form::Whole(fraction) => Ok(fraction),
            Form::Sliced(sliced) => Ok(sliced.into_polynomial(options)?.into()),
        }
    }

    /// The numerator, of a result that has no denominator.
    pub(crate) fn into_numerator(self) -> WholeOrSliced {
        match self.0 {
            Form::Whole(fraction) => WholeOrSliced::Whole(fraction.into_numerator()),
            Form::Sliced(sliced) => WholeOrSliced::Sliced(sliced),
        }
    }
}

impl From<Fraction> for Streamed {
    fn from(fraction: Fraction) -> Self {
        Self(Form::Whole(fraction))
    }
}

impl Sliced {
    pub(crate) fn spelled<'a>(&'a self, names: &'a [String]) -> impl Display {
        Expanded { polynomial: self, divisor: 1.into(), names }
    }
}

impl Display for Streamed {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Form::Whole(fraction) => Display::fmt(fraction, f),
            Form::Sliced(sliced) => sliced.spelled(sliced.ring().variables()).fmt(f),
        }
    }
}

impl Debug for Streamed {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
