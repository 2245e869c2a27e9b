//! Errors on their way to Python, which gives them their class and their place.

use pyo3::exceptions::PyException;
use pyo3::prelude::*;
use rescomplex::{Advice, Error, Limit, Limits};

pyo3::create_exception!(rescomplex._core, CoreError, PyException, "A kind, a cause, a place and a limit.");

pub struct Failure {
    kind: &'static str,
    cause: String,
    /// The line and the column in the input.
    place: Option<(usize, usize)>,
    limit: Option<&'static str>,
}

impl Failure {
    pub fn invalid(cause: String) -> Self {
        Self { kind: "invalid", cause, place: None, limit: None }
    }

    pub fn unable(cause: String) -> Self {
        Self { kind: "unable", ..Self::invalid(cause) }
    }

    /// Says that the failure is about the point with this index.
    pub fn at_point(self, index: usize) -> Self {
        Self { cause: format!("point {}: {}", index + 1, self.cause), ..self }
    }
}

/// Each limit with its name in Python.
pub fn named(limits: &mut Limits) -> [(&'static str, Limit, &mut u64); 9] {
    [
        ("input_size", Limit::InputSize, &mut limits.input_size),
        ("nesting", Limit::Nesting, &mut limits.nesting),
        ("exponent", Limit::Exponent, &mut limits.exponent),
        ("expansion", Limit::Expansion, &mut limits.expansion),
        ("cells", Limit::Cells, &mut limits.cells),
        ("rank", Limit::Rank, &mut limits.rank),
        ("matrix_size", Limit::MatrixSize, &mut limits.matrix_size),
        ("result_size", Limit::ResultSize, &mut limits.result_size),
        ("points", Limit::Points, &mut limits.points),
    ]
}

/// A sentence, and what the caller probably wants in the words of this package.
pub fn advised(sentence: String, advice: Option<Advice>) -> String {
    let way = match advice {
        None => return sentence,
        Some(Advice::NameUnknowns) => "pass `unknowns`".into(),
        Some(Advice::Dense) => "dense=True gives the classical resultant, which sees them".into(),
        Some(Advice::Exact) => "exact=True gives them all".into(),
        Some(Advice::Homogeneous) => "homogeneous=True takes the unknowns as homogeneous coordinates".into(),
        Some(Advice::WholeIdeal) => "all=True gives its equations too".into(),
        Some(Advice::Components) => "`components` describes them".into(),
        Some(Advice::AlgebraicMethod) => "method=\"algebraic\" gives all isolated roots".into(),
        Some(Advice::Tolerance) => "tolerance=1e-6 gives the points at which they hold to that error".into(),
        Some(Advice::Cases) => "`cases` gives the answer for all values".into(),
        Some(Advice::AllowMissing) => "allow_missing=True marks such a row as missing".into(),
        Some(Advice::Digits(digits)) => format!("digits={digits} tells them apart"),
        // The functions have the names of the commands.
        Some(command) => command.to_string(),
    };
    format!("{sentence}; {way}")
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let place = error.place().map(|place| (place.line, place.column));
        match error {
            Error::Invalid { message, advice, .. } => {
                Self { place, ..Self::invalid(advised(message, advice)) }
            }
            Error::TooLarge { message, limit, .. } => {
                let limit = named(&mut Limits::default())
                    .iter()
                    .find(|entry| Some(entry.1) == limit)
                    .map(|entry| entry.0);
                Self { kind: "too large", cause: message, place, limit }
            }
            other => Self::unable(other.to_string()),
        }
    }
}

impl From<Failure> for PyErr {
    fn from(Failure { kind, cause, place, limit }: Failure) -> Self {
        CoreError::new_err((kind, cause, place, limit))
    }
}
