//! From text, or from polynomials that a program has built, to [`Equations`] or a [`System`]. The form of a text is
//! recognised from its content.

mod angles;
mod arithmetic;
mod atoms;
mod building;
mod checked;
mod conjunctions;
mod decode;
mod definitions;
mod derivative;
pub(crate) mod determinant;
mod divisors;
mod document;
mod equations;
mod expansion;
mod field;
mod foreign;
mod forms;
mod latex;
mod layout;
mod lexer;
mod lines;
mod matrix;
mod needed;
mod operations;
mod parser;
mod parts;
mod reader;
mod sketch;
mod source;
mod statements;
mod supports;
mod symbols;
mod system;
mod table;
mod translation;
mod value;

use std::str::FromStr;

use self::source::Source;
use crate::algebra::Integer;
use crate::error::{Advice, Error, Limit, Result};
use crate::run::Limits;
use crate::system::{Equations, ExtraPolytope, Lift, Shift, SquareFamily, System};

pub use decode::decode;
pub use field::{parse_field_size, parse_modulus};
pub(crate) use forms::dehomogenized;
pub(crate) use supports::COMPLEX_FORMAT;
pub(crate) use symbols::IMAGINARY_UNITS;
pub(crate) use table::in_place;
pub use table::{Gaps, Row, Table, read_points};

/// The version of the input formats, and of the exported complex, that this release writes.
pub(crate) const FORMAT_VERSION: u64 = 1;

pub(crate) fn unknowns_not_named() -> Error {
    Error::invalid("the unknowns are not named").advising(Advice::NameUnknowns)
}

pub(crate) fn declared_unknowns(equations: &Equations) -> Result<&[usize]> {
    equations.eliminated().ok_or_else(unknowns_not_named)
}

pub(crate) const FUNCTION_NOT_TAKEN: &str = "only `solve`, `eliminate` and `implicitize` take angles, complex \
     parts, absolute values, and roots of anything but a positive rational or −1; and they do so only in affine space";

pub(crate) const INEQUATION_NOT_TAKEN: &str =
    "only `solve`, `eliminate` and `implicitize` take a line with `!=`";

const NO_ORDER: &str = "residues have no order, so there can be no inequality";

/// Settings that override those of the input.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct InputOptions {
    /// The unknowns. An entry may itself be a list, such as `x,y`.
    pub eliminate: Option<Vec<String>>,
    /// A prime, or a power of one for the field of that size.
    pub modulus: Option<Integer>,
    /// An irreducible polynomial in one name, which then stands for a root of it.
    pub extension: Option<String>,
    /// The integers modulo any number, such as `Z/2^32`.
    pub ring: Option<String>,
    /// Settings such as `a=1/2`. Each takes the place of a definition, or gives a parameter its value.
    pub set: Vec<String>,
    /// Whether the unknowns are homogeneous coordinates.
    pub homogeneous: bool,
    /// The lift.
    pub lift: Option<Lift>,
    /// The shift.
    pub shift: Option<Shift>,
    /// The extra polytope of the recursive construction.
    pub extra: Option<ExtraPolytope>,
    /// Whether to fill the supports as [`System::dense`] does.
    pub dense: bool,
    /// The sizes beyond which the input is refused.
    pub limits: Limits,
}

impl InputOptions {
    fn check(&self, text: &str) -> Result<()> {
        self.limits.check(Limit::InputSize, text.len() as f64)?;
        self.modulus.as_ref().map_or(Ok(()), |size| field::characteristic(size).map(drop))
    }
}

impl System {
    /// Reads polynomials under an `eliminate:` line, or supports as JSON or a Macaulay2 list.
    ///
    /// ```
    /// use rescomplex::{InputOptions, System};
    /// let mut options = InputOptions::default();
    /// options.eliminate = Some(vec!["t".into()]);
    /// let parabola = System::parse("x = t\n y = t^2", &options)?;
    /// assert_eq!(parabola.parameters(), ["x", "y"]);
    ///
    /// let error = System::parse("x = t\n y = t^^2", &options).unwrap_err();
    /// assert_eq!(error.place().map(|place| (place.line, place.column)), Some((2, 8)));
    /// # Ok::<(), rescomplex::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the text is not a system, or is over a limit.
    pub fn parse(text: &str, options: &InputOptions) -> Result<Self> {
        options.check(text)?;
        let mut system = if supports::recognise(text) {
            supports::read(text, options)?
        } else {
            read_polynomials(text, options, system::read)?
        };
        if options.dense {
            let given = system.family().point_count();
            system = system.dense(&options.limits)?;
            if system.family().point_count() != given && system.lift.is_some() && options.lift.is_none() {
                return Err(Error::invalid(
                    "the lift of the input does not fit the dense supports; remove it",
                ));
            }
        }
        if let Some(lift) = &options.lift {
            lift.check(system.family()).map_err(|(_, error)| error)?;
            system.lift = Some(lift.clone());
        }
        if let Some(shift) = &options.shift {
            shift.check(system.family())?;
            system.shift = Some(shift.clone());
        }
        if let Some(extra) = &options.extra {
            extra.check(system.family())?;
            system.extra = Some(extra.clone());
        }
        Ok(system)
    }
}

impl FromStr for System {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text, &InputOptions::default())
    }
}

impl Equations {
    /// Reads equations, one a line. Of the options, it uses all but the lift, the shift, the extra polytope and `dense`.
    /// Supports stand for their polynomials in unknowns without names.
    ///
    /// # Errors
    /// If the text is not a list of equations, or is over a limit.
    pub fn parse(text: &str, options: &InputOptions) -> Result<Self> {
        options.check(text)?;
        if supports::recognise(text) {
            Ok(Self::from_system(&supports::read(text, options)?))
        } else {
            read_polynomials(text, options, equations::read)
        }
    }
}

impl FromStr for Equations {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text, &InputOptions::default())
    }
}

impl SquareFamily {
    /// Reads n supports in dimension n, or n polynomials in n unknowns. The unknowns are all names, unless some are
    /// declared. Denominators are left out.
    ///
    /// # Errors
    /// If the text is neither, or is over a limit.
    pub fn parse(text: &str, options: &InputOptions) -> Result<Self> {
        options.check(text)?;
        if supports::recognise(text) {
            return supports::read_square(text, options);
        }
        Self::of_equations(&read_polynomials(text, options, equations::read)?, &options.limits)
    }
}

impl FromStr for SquareFamily {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text, &InputOptions::default())
    }
}

fn read_polynomials<T>(
    text: &str,
    options: &InputOptions,
    read: fn(&Source<'_>, &InputOptions) -> Result<T>,
) -> Result<T> {
    let source = Source::new(text, options)?;
    read(&source, options).map_err(|error| source.blame(error))
}

fn check_version(version: &str) -> Result<()> {
    match version.trim().parse::<u64>() {
        Ok(1..=FORMAT_VERSION) => Ok(()),
        _ => Err(Error::invalid(format!(
            "format version `{}` is unknown; this release reads up to {FORMAT_VERSION}",
            version.trim()
        ))),
    }
}
