//! Things a user should know about a result that is nevertheless right.

use std::fmt;

use super::{Dimension, Shift, counted};
use crate::algebra::Integer;
use crate::error::Advice;

/// A note shows so many characters of a factor, which are two or three lines.
const LONGEST_FACTOR: usize = 200;

/// A remark on the input, or on a choice that was made for it. It prints as a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Note {
    /// The polynomial with this index has no constant term.
    NoConstantTerm(usize),
    /// This unknown occurs in no polynomial.
    UnusedUnknown(String),
    /// This name was read as a parameter, but may be meant as a product of unknowns.
    LooksLikeProduct(String),
    /// This name was read as a parameter, but may be meant as the imaginary unit.
    LooksImaginary(String),
    /// The input was read in the format of this other solver.
    ForeignFormat(&'static str),
    /// The given lift is not tight, and was refined.
    LiftNotTight,
    /// The given shift puts a lattice point on a wall, and was moved to this one.
    ShiftMoved(Shift),
    /// This factor, as text, was dropped from an eliminant, since there is no root over it.
    DroppedFactor(String),
    /// This factor, as text, was kept in an eliminant without being confirmed.
    UndecidedFactor(String),
    /// There is a root for almost all values of the parameters.
    RootsEverywhere,
    /// It could not be decided whether that is so.
    PerhapsRootsEverywhere,
    /// There are roots only in codimension two or more, if at all.
    NoHypersurface,
    /// There are infinitely many roots.
    PositiveDimensional,
    /// It could not be decided whether that is so, or whether every root found is isolated.
    PerhapsPositiveDimensional,
    /// So many isolated roots modulo a prime have a coordinate outside its field.
    RootsInExtensions(u64),
    /// A denominator of the formula vanishes at the coefficients.
    LimitTaken,
    /// This name, and the others on the left sides, were read as parameters, but may be labels.
    LooksLikeLabel(String),
    /// The file announces so many polynomials, and has more.
    BeyondTheCount(usize),
    /// The field was built with this polynomial.
    ConwayPolynomial(String),
    /// The polynomial with this index is zero, and so is the resultant.
    ZeroPolynomial(usize),
    /// The resultant of numbers is zero.
    CommonRoot,
    /// The resultant is zero for all values of the parameters.
    AlwaysACommonRoot,
    /// The result is trivial because the polynomials are homogeneous in the unknowns.
    Homogeneous,
    /// There are also roots over values outside the hypersurface.
    SmallerParts,
    /// This radical, and any others, may take each of their values.
    AnyBranch(String),
    /// This radical, and any others, are further coordinates that take each of their values.
    AllConjugates(String),
    /// This name was read as any other, but may be meant as the number π.
    LooksLikePi(String),
    /// The modulus is this power of a prime, as text. It stands for a field, but may be meant as a ring of residues.
    FieldOfPrimePower(String),
    /// This line of a foreign file was read as a polynomial of its own, but may be meant to go on with the one before.
    LooksContinued(usize),
    /// The solutions have this positive dimension.
    Dimension(Dimension),
    /// So many roots are given as classes of conjugates, since no formula was found for them.
    WithoutFormulas(u64),
    /// Special values of the parameters may have other roots.
    GeneralValues,
    /// There are isolated roots, but none is asked for.
    NonePasses {
        /// How many there are.
        roots: u64,
        /// How many of them are real.
        real: u64,
    },
    /// Real roots are asked for, but the complex solutions are infinitely many.
    RealPointsOnCurves,
    /// This name is given to a number that no line uses. As a label, it makes that number an equation.
    UnusedConstant(String),
    /// This word of LaTeX was read as a product of its letters.
    SplitIntoLetters(String),
    /// This radical, and any others, were taken to be real.
    RealRadicals(String),
    /// The modulus of a ring could not be factored, so roots may be missing.
    PerhapsIncomplete,
    /// The modulus of a ring has this factor.
    FactorOfTheModulus(Integer),
    /// The homotopy has left out up to so many roots, since they are multiple.
    MultipleRootsLeftOut(u64),
    /// The homotopy has not reached, or not proved, up to so many simple roots.
    SimpleRootsLeftOut(u64),
    /// So many paths of the homotopy have led to no proved root, and the roots could not be counted otherwise.
    PathsWithoutRoots(u64),
    /// There is no root, but the equations are more than the unknowns and have decimals.
    PerhapsRounded,
    /// The discriminant of a system is zero.
    AlwaysAMultipleRoot,
    /// The Euler characteristic has this size in general, and drops just on the factors that are listed.
    AllDrops(u64),
    /// The same, but it may drop on others too.
    PerhapsMoreDrops(u64),
    /// The same, but it does drop on others.
    MissingDrops {
        /// Its size in general.
        euler: u64,
        /// That of the product of the others.
        degree: u64,
    },
    /// The discriminant of one polynomial is zero.
    AlwaysSingular,
    /// A table has these units.
    UnitsNotConverted(Vec<String>),
    /// The last row of a table has this label.
    LooksLikeATotal(String),
    /// Some rows of a table lack a value.
    MissingRows {
        /// How many do.
        missing: usize,
        /// How many there are in all.
        rows: usize,
    },
    /// A table has nothing below its header.
    NoRows,
    /// Some different roots have the same decimals.
    RootsLookAlike {
        /// How many have those of another.
        roots: u64,
        /// The fewest that tell all apart, if they could be found.
        digits: Option<u32>,
    },
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_statement(f)?;
        self.advice().map_or(Ok(()), |advice| write!(f, "; {advice}"))
    }
}

impl Note {
    /// What the user probably wants.
    pub fn advice(&self) -> Option<Advice> {
        match self {
            Self::NoConstantTerm(_) => Some(Advice::Dense),
            Self::RootsInExtensions(_) => Some(Advice::Exact),
            Self::SmallerParts => Some(Advice::WholeIdeal),
            Self::CommonRoot => Some(Advice::Solve),
            Self::AlwaysACommonRoot => Some(Advice::Eliminate),
            Self::Homogeneous => Some(Advice::Homogeneous),
            Self::Dimension(_) => Some(Advice::Components),
            Self::GeneralValues => Some(Advice::Cases),
            Self::MultipleRootsLeftOut(_) | Self::SimpleRootsLeftOut(_) | Self::PathsWithoutRoots(_) => {
                Some(Advice::AlgebraicMethod)
            }
            Self::PerhapsRounded => Some(Advice::Tolerance),
            Self::RootsLookAlike { digits, .. } => digits.map(Advice::Digits),
            _ => None,
        }
    }

    /// The sentence without its [`advice`](Self::advice).
    pub fn statement(&self) -> String {
        fmt::from_fn(|f| self.write_statement(f)).to_string()
    }

    fn write_statement(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let brief = |factor: &str| match factor.char_indices().nth(LONGEST_FACTOR) {
            Some((end, _)) => format!("{}… ({} terms)", &factor[..end], factor.matches(' ').count() / 2 + 1),
            None => factor.into(),
        };
        match self {
            Self::DroppedFactor(factor) => write!(
                f,
                "dropped the factor {}, over which there is no affine root in general",
                brief(factor)
            ),
            Self::UndecidedFactor(factor) => {
                write!(f, "kept the factor {}, which could be neither confirmed nor refuted", brief(factor))
            }
            Self::RootsEverywhere => write!(
                f,
                "there is a root for all parameter values, or all outside a hypersurface, so the equation is 0"
            ),
            Self::PerhapsRootsEverywhere => {
                write!(f, "it could not be decided whether there is a root for all parameter values")
            }
            Self::NoHypersurface => write!(
                f,
                "there are roots only in codimension two or more, or none at all, so the equation is 1"
            ),
            Self::PositiveDimensional => {
                write!(f, "the solution set is positive-dimensional; only its isolated roots are listed")
            }
            Self::Dimension(Dimension::Empty) => write!(f, "there is no solution"),
            Self::Dimension(Dimension::Exactly(own)) => write!(f, "the solutions have dimension {own}"),
            Self::Dimension(Dimension::AtLeast(own)) => {
                write!(f, "the solutions have dimension {own} or more")
            }
            Self::WithoutFormulas(count) => {
                write!(
                    f,
                    "no formula was found for {count} roots, which are given by their minimal polynomials"
                )
            }
            Self::NonePasses { roots, real } => write!(
                f,
                "without the conditions there {} {}, {real} real; none satisfies them",
                if *roots == 1 { "is" } else { "are" },
                counted(*roots as usize, "isolated root")
            ),
            Self::RealPointsOnCurves => {
                write!(
                    f,
                    "real points on those complex curves or surfaces are not listed, even if they stand alone"
                )
            }
            Self::UnusedConstant(name) => {
                write!(
                    f,
                    "no line uses `{name}`, so it is only a label, and its value is read as an equation"
                )
            }
            Self::SplitIntoLetters(word) => write!(
                f,
                "in LaTeX, `{word}` is a product of letters; for one name, write `\\mathrm{{{word}}}`"
            ),
            Self::RealRadicals(name) => write!(
                f,
                "beside complex parts or inside an absolute value a radical must be real, so roots at which one such \
                 as `{name}` is not are left out"
            ),
            Self::PerhapsIncomplete => write!(
                f,
                "the modulus could not be factored, so only the roots that linear factors give are listed; the list \
                 may not be complete"
            ),
            Self::FactorOfTheModulus(factor) => write!(f, "the modulus has the factor {factor}"),
            Self::MultipleRootsLeftOut(count) => write!(
                f,
                "the list is not complete: the homotopy proves only simple roots, and has left out up to {}",
                counted(*count as usize, "multiple root")
            ),
            Self::SimpleRootsLeftOut(count) => write!(
                f,
                "the list is not complete: the homotopy could not prove up to {}",
                counted(*count as usize, "simple root")
            ),
            Self::PathsWithoutRoots(count) => write!(
                f,
                "the list may not be complete: {} led to infinity, a curve or a root that could not be proved, and \
                 counting the roots would take long",
                counted(*count as usize, "path")
            ),
            Self::PerhapsRounded => write!(
                f,
                "there are more equations than unknowns, and if their decimals are rounded they cannot agree exactly"
            ),
            Self::AlwaysAMultipleRoot => write!(
                f,
                "the discriminant is 0 because for all values of the parameters some root is multiple or not isolated"
            ),
            Self::AllDrops(euler) => write!(
                f,
                "the Euler characteristic has size {euler} in general, and drops on each factor; the list is complete"
            ),
            Self::PerhapsMoreDrops(euler) => write!(
                f,
                "the Euler characteristic has size {euler} in general, and drops on each factor; the list is not known \
                 to be complete, since showing that would take long"
            ),
            Self::MissingDrops { euler, degree } => write!(
                f,
                "the Euler characteristic has size {euler} in general, and drops on each factor; the list is not complete: \
                 further factors of total degree {degree} are too costly to find, unless --set leaves fewer parameters"
            ),
            Self::AlwaysSingular => write!(
                f,
                "the discriminant is 0 because the polynomial has a multiple root or a singular point, perhaps at infinity, \
                 whatever the values of any parameters"
            ),
            Self::UnitsNotConverted(units) => write!(
                f,
                "the table has units ({}), which are not converted: each number is taken as it stands",
                units.join(", ")
            ),
            Self::LooksLikeATotal(label) => {
                write!(f, "the last row of the table is labelled `{label}`, but is answered like any other")
            }
            Self::MissingRows { missing, rows } => write!(
                f,
                "{missing} of {} {} a value, and {} marked as missing",
                counted(*rows, "row"),
                if *missing == 1 { "lacks" } else { "lack" },
                if *missing == 1 { "is" } else { "are" }
            ),
            Self::NoRows => {
                write!(f, "the table has no rows below its header, so there is nothing to answer")
            }
            Self::RootsLookAlike { roots, .. } => {
                write!(f, "{roots} roots are different, but look alike at these digits")
            }
            Self::GeneralValues => write!(f, "special values of the parameters may have other roots"),
            Self::PerhapsPositiveDimensional => write!(
                f,
                "the solution set may be positive-dimensional, and a listed root may not be isolated"
            ),
            Self::RootsInExtensions(count) => {
                write!(f, "not listed: {} outside the field", counted(*count as usize, "isolated root"))
            }
            Self::NoConstantTerm(index) => write!(
                f,
                "polynomial {} has no constant term, so roots with a zero coordinate are not seen",
                index + 1
            ),
            Self::UnusedUnknown(name) => write!(f, "the unknown `{name}` occurs in no polynomial"),
            Self::LooksLikeProduct(name) => {
                write!(
                    f,
                    "`{name}` is read as one parameter; if it is a product or a power of unknowns, write it with `*` and `^`"
                )
            }
            Self::LooksImaginary(name) => {
                write!(f, "`{name}` is read as a parameter, not as the imaginary unit")
            }
            Self::LooksLikePi(name) => {
                write!(f, "`{name}` is read as a name like any other, not as the number 3.14159…")
            }
            Self::FieldOfPrimePower(size) => write!(
                f,
                "the modulus {size} stands for the finite field GF({size}), which is not the integers modulo {size}"
            ),
            Self::LooksContinued(line) => write!(
                f,
                "line {line} is read as a new polynomial, as in DRSolve; if it goes on with the one before, as in \
                 msolve, join the two lines"
            ),
            Self::ForeignFormat(name) => write!(f, "the input is read in the format of {name}"),
            Self::LooksLikeLabel(name) => write!(
                f,
                "`{name} = …` is read as an equation with the parameter `{name}`; if that is only a label, write \
                 `{name} := …` or leave it out"
            ),
            Self::BeyondTheCount(count) => {
                write!(
                    f,
                    "the first line announces {}, so the further ones are ignored",
                    counted(*count, "polynomial")
                )
            }
            Self::ConwayPolynomial(polynomial) => {
                write!(f, "the generator of the field is a root of Conway's polynomial {polynomial}")
            }
            Self::ZeroPolynomial(index) => {
                write!(f, "the resultant is 0 because polynomial {} is zero", index + 1)
            }
            Self::CommonRoot => {
                write!(
                    f,
                    "the resultant is 0 because the polynomials have a common root, perhaps at infinity"
                )
            }
            Self::AlwaysACommonRoot => write!(
                f,
                "the resultant is 0 because the polynomials have a common root for all parameter values, perhaps at infinity"
            ),
            Self::Homogeneous => write!(
                f,
                "the input is homogeneous in the unknowns, but was taken in affine space, where the origin is a root \
                 and each root lies on a line of them"
            ),
            Self::SmallerParts => write!(f, "there are roots over a set of codimension two or more"),
            Self::AnyBranch(name) => {
                write!(
                    f,
                    "each radical, such as `{name}`, may take any of its values, and not only the principal one"
                )
            }
            Self::AllConjugates(name) => write!(
                f,
                "each radical, such as `{name}`, is one more coordinate and takes all its values; the roots of the \
                 input are those where it has the principal one"
            ),
            Self::LimitTaken => write!(
                f,
                "a minor in the denominator vanishes at these coefficients, so the limit along a line is taken"
            ),
            Self::LiftNotTight => write!(f, "the lift is not tight; it was refined lexicographically"),
            Self::ShiftMoved(shift) => {
                write!(
                    f,
                    "the shift puts a lattice point on a wall of the subdivision; it was moved to {shift}"
                )
            }
        }
    }
}
