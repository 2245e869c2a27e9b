//! What can go wrong, and where in the input it did.

use std::fmt;
use std::ops::Range;

/// The result of a fallible operation of this library.
pub type Result<T> = std::result::Result<T, Error>;

/// Why an operation gave no result.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is malformed, or has no mathematical meaning.
    #[error(
        "{}{message}{}",
        place.as_ref().map(|place| format!("{place}: ")).unwrap_or_default(),
        advice.map(|advice| format!("; {}", advice.for_the_library())).unwrap_or_default()
    )]
    #[non_exhaustive]
    Invalid {
        /// The cause.
        message: String,
        /// Where the cause lies, if the input was text.
        place: Option<Place>,
        /// What the caller probably wants.
        advice: Option<Advice>,
    },
    /// The job is well defined, but larger than a limit allows.
    #[error("{message}{}", limit.map(|limit| format!("; `Limits::{}` raises it", limit.name())).unwrap_or_default())]
    #[non_exhaustive]
    TooLarge {
        /// What is too large, and by how much.
        message: String,
        /// The limit that would have to be raised; `None` for a fixed one.
        limit: Option<Limit>,
        /// Where the cause lies, if the input was text.
        place: Option<Place>,
    },
    /// The caller cancelled the job.
    #[error("cancelled")]
    Cancelled,
    /// An algorithm gave up on a valid input, or a checkpoint could not be written.
    #[error("unable to {0}")]
    Unable(String),
    /// A random choice has turned out to be special. Whoever made it tries another, so a caller sees this only if all
    /// of them were.
    #[error("unable to find random points that are not special")]
    SpecialPoint,
    /// An answer has failed the check that comes before it is given. That is a fault of this library.
    #[error(
        "the answer failed its check, and is withheld: {0}; this is a fault in rescomplex, so please report it \
         with this input"
    )]
    FailedCheck(String),
}

impl Error {
    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::Invalid { message: message.into(), place: None, advice: None }
    }

    pub(crate) fn advising(mut self, way: Advice) -> Self {
        if let Self::Invalid { advice, .. } = &mut self {
            *advice = Some(way);
        }
        self
    }

    /// A size beyond what machine words can hold, which no option raises.
    pub(crate) fn too_large(message: impl Into<String>) -> Self {
        Self::TooLarge { message: message.into(), limit: None, place: None }
    }

    /// Points the error at `span` of `text`, unless it already has a place.
    pub(crate) fn at(mut self, text: &str, span: Range<usize>) -> Self {
        if let Self::Invalid { place, .. } | Self::TooLarge { place, .. } = &mut self {
            place.get_or_insert_with(|| Place::new(text, span));
        }
        self
    }

    /// Says in front of the message what the error is about, in place of a position.
    pub(crate) fn about(mut self, subject: &str) -> Self {
        if let Self::Invalid { message, place, .. } | Self::TooLarge { message, place, .. } = &mut self {
            *message = format!("{subject}: {message}");
            *place = None;
        }
        self
    }

    /// If something is too large, says in front of the message why it was needed.
    pub(crate) fn needed_for(mut self, purpose: &str) -> Self {
        if let Self::TooLarge { message, .. } = &mut self {
            *message = format!("{purpose}: {message}");
        }
        self
    }

    /// Where in the input text the cause lies.
    pub fn place(&self) -> Option<&Place> {
        match self {
            Self::Invalid { place, .. } | Self::TooLarge { place, .. } => place.as_ref(),
            _ => None,
        }
    }
}

/// A setting or a command that an error or a note points to. It prints in the words of the command line, and another
/// interface can put it into its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Advice {
    /// Name the unknowns.
    NameUnknowns,
    /// Ask for the classical resultant.
    Dense,
    /// Ask for exact roots.
    Exact,
    /// Take the unknowns as homogeneous coordinates.
    Homogeneous,
    /// Ask for the whole elimination ideal.
    WholeIdeal,
    /// Ask for the eliminant.
    Eliminate,
    /// Ask for the roots.
    Solve,
    /// Ask for either, which take any number of equations.
    SolveOrEliminate,
    /// Ask for the irreducible components.
    Components,
    /// Ask for the answer on each case of the parameters.
    Cases,
    /// Ask for the roots by the algebraic method.
    AlgebraicMethod,
    /// Ask for the points at which the equations nearly hold.
    Tolerance,
    /// Let a row of a table lack values.
    AllowMissing,
    /// Ask for so many digits.
    Digits(u32),
}

impl Advice {
    /// An [`Error`] prints it in these words.
    fn for_the_library(self) -> String {
        match self {
            Self::NameUnknowns => {
                "add a line such as `eliminate: x, y`, or pass them to `Equations::new`".into()
            }
            Self::Exact => "`solve_exact` gives them all".into(),
            Self::Components => "`solve_components` describes them".into(),
            Self::Cases => "`solve_cases` gives the answer for all values".into(),
            Self::AlgebraicMethod => "`Method::Algebraic` gives all isolated roots".into(),
            Self::Tolerance => "`solve_within` gives the points at which they nearly hold".into(),
            Self::AllowMissing => "`Gaps::Allowed` marks such a row as missing".into(),
            other => other.to_string(),
        }
    }
}

impl fmt::Display for Advice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NameUnknowns => "add a line such as `eliminate: x, y`, or use --eliminate",
            Self::Dense => "--dense gives the classical resultant, which sees them",
            Self::Exact => "--exact gives them all",
            Self::Homogeneous => "--homogeneous takes the unknowns as homogeneous coordinates",
            Self::WholeIdeal => "--all gives its equations too",
            Self::Eliminate => "`eliminate` gives the condition for a root in affine space",
            Self::Components => "--components describes them",
            Self::Cases => "--cases gives the answer for all values",
            Self::AlgebraicMethod => "--method algebraic gives all isolated roots",
            Self::Tolerance => "--tolerance gives the points at which they nearly hold",
            Self::AllowMissing => "--allow-missing marks such a row as missing, and answers the others",
            Self::Digits(digits) => return write!(f, "--digits {digits} tells them apart"),
            Self::Solve => "`solve` lists the roots in affine space",
            Self::SolveOrEliminate => "`solve` and `eliminate` take any number of equations",
        })
    }
}

/// A part of the input text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The line, counted from 1.
    pub line: usize,
    /// The character within the line, counted from 1.
    pub column: usize,
    /// The bytes of the text.
    pub span: Range<usize>,
}

impl Place {
    pub(crate) fn new(text: &str, span: Range<usize>) -> Self {
        let span = text.floor_char_boundary(span.start)..text.ceil_char_boundary(span.end);
        let before = &text[..span.start];
        let line_start = before.rfind(['\n', '\r']).map_or(0, |end| end + 1);
        let breaks = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        Self { line: breaks + 1, column: before[line_start..].chars().count() + 1, span }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}

/// The name of one of the [`Limits`](crate::Limits).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// The size of the input in bytes.
    InputSize,
    /// The depth of nested brackets.
    Nesting,
    /// The size of an exponent in the input.
    Exponent,
    /// The bytes that a product or power in the input takes once expanded.
    Expansion,
    /// The number of cells of a mixed subdivision.
    Cells,
    /// The sum of the ranks of a complex, or the dimension of a quotient.
    Rank,
    /// The bytes that the matrices of one elimination or one Gröbner basis take.
    MatrixSize,
    /// The bytes that the result is estimated to take.
    ResultSize,
    /// The values that are tried to list the points of a finite field on curves and surfaces.
    Points,
}

impl Limit {
    /// That of its field in [`Limits`](crate::Limits).
    pub fn name(self) -> &'static str {
        match self {
            Self::InputSize => "input_size",
            Self::Nesting => "nesting",
            Self::Exponent => "exponent",
            Self::Expansion => "expansion",
            Self::Cells => "cells",
            Self::Rank => "rank",
            Self::MatrixSize => "matrix_size",
            Self::ResultSize => "result_size",
            Self::Points => "points",
        }
    }
}
