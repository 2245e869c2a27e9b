//! Other formulas for the resultant. They share the geometry, the evaluation of determinants and
//! the interpolation with the default, but none of them uses its value.

mod canny_emiris;
mod canonical;
mod curves;
mod determinants;
mod faces;
mod gcd;
mod initial;
mod locate;
mod minors;
mod partition;
mod poisson;
mod recursive;
mod residue;
mod sign;
mod single_lifting;
mod toric_residue;
mod weyman;
mod working;

pub use canny_emiris::{FormulaMatrix, MatrixRow};
pub use initial::{InitialForm, initial_form, product_formula};
pub use toric_residue::ToricResidue;
pub use weyman::{Twist, WeymanComplex, WeymanMatrix};
pub use working::{FactoredBlock, FactoredMinor, Working};

use self::determinants::Determinants;
use crate::algebra::{Factorization, Fraction};
use crate::complex::{Determinant, ResultantComplex};
use crate::error::{Error, Result};
use crate::geometry::MixedSubdivision;
use crate::resultant::symmetry::Streamed;
use crate::resultant::{Product, Reduction};
use crate::run::Options;
use crate::system::{Note, System};

/// A way to compute the resultant. All give the same value, with the same sign.
///
/// ```
/// use rescomplex::{Formula, Options, resultant};
/// let system = "{{{0,0},{1,0},{0,1}}, {{0,0},{2,0},{0,2}}, {{0,0},{2,0},{0,2},{1,1}}}".parse()?;
/// let options = Options::default();
/// let matrix = Formula::Macaulay.matrix(&system, &options)?;
/// assert_eq!((matrix.size(), matrix.minor().len()), (10, 2));
/// assert_eq!(Formula::Poisson.resultant(&system, &options)?, resultant(&system, &options)?);
/// # Ok::<(), rescomplex::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Formula {
    /// The determinant of the resultant complex, by whatever minors or other route is fastest. Any family.
    #[default]
    Cayley,
    /// The Canny–Emiris determinant over its non-mixed minor. Any family; a given lift must be one
    /// for which the quotient holds.
    Macaulay,
    /// D'Andrea's recursive quotient. Essential families.
    Recursive,
    /// Emiris and Konaxis' quotient from a single lifting. Generalised unmixed families.
    SingleLifting,
    /// The greatest common divisor of n + 1 Canny–Emiris determinants. Essential families.
    Gcd,
    /// The normal form of an element of toric residue ±1. Essential families that span the lattice
    /// and have codimension one in the critical degree.
    Residue,
    /// The product over the roots of the last n polynomials, times facet resultants. Any family.
    Poisson,
    /// The Cayley formula on Groh's admissible minors, for the lift and the shift of the system. Any family.
    Minors,
    /// The determinant of the smallest [`WeymanComplex`]. Multihomogeneous families, and those with a common
    /// normal fan.
    Weyman,
}

impl Formula {
    /// Each formula with its name.
    pub const NAMES: &[(&str, Self)] = &[
        ("cayley", Self::Cayley),
        ("macaulay", Self::Macaulay),
        ("recursive", Self::Recursive),
        ("single-lifting", Self::SingleLifting),
        ("gcd", Self::Gcd),
        ("residue", Self::Residue),
        ("poisson", Self::Poisson),
        ("minors", Self::Minors),
        ("weyman", Self::Weyman),
    ];

    /// The resultant by this formula.
    ///
    /// # Errors
    /// If a hypothesis of the formula fails, or the job is over a limit or is cancelled.
    pub fn resultant(self, system: &System, options: &Options) -> Result<Fraction> {
        system.in_its_ring(self.product(system, options)?.expand(options)?)
    }

    /// The resultant by this formula, for a caller who only writes it.
    ///
    /// # Errors
    /// As for [`resultant`](Self::resultant).
    pub fn streamed_resultant(self, system: &System, options: &Options) -> Result<Streamed> {
        if system.residues.is_some() {
            return self.resultant(system, options).map(Streamed::from);
        }
        self.product(system, options)?.stream(options)
    }

    /// The resultant by this formula, as a product of irreducible factors.
    ///
    /// # Errors
    /// As for [`resultant`](Self::resultant).
    pub fn factored_resultant(self, system: &System, options: &Options) -> Result<Factorization> {
        system.check_field()?;
        self.product(system, options)?.factor(options)
    }

    /// Remarks on how this formula gets its value for a system: changes to the lift and the shift, and a limit
    /// that is taken.
    ///
    /// # Errors
    /// If the lift or the shift does not fit, or the complex is over a limit.
    pub fn notes(self, system: &System, options: &Options) -> Result<Vec<Note>> {
        if self != Self::Minors || system.zero_polynomial().is_some() {
            return Ok(Vec::new());
        }
        let complex = ResultantComplex::of(system, options)?;
        let mut notes = complex.notes().to_vec();
        if minors::Blocks::new(&complex).need_a_limit(system, options)? {
            notes.push(Note::LimitTaken);
        }
        Ok(notes)
    }

    /// The matrix M and its principal submatrix E, for a formula that is ± det M / det E.
    ///
    /// # Errors
    /// If the formula is no such quotient, a hypothesis fails, or the matrix is over a limit.
    pub fn matrix(self, system: &System, options: &Options) -> Result<FormulaMatrix> {
        system.check_field()?;
        system.check_supports()?;
        self.matrix_for(system, &MixedSubdivision::new(system.family(), None, options)?, options)
    }

    fn matrix_for(
        self,
        system: &System,
        lexicographic: &MixedSubdivision,
        options: &Options,
    ) -> Result<FormulaMatrix> {
        let mut matrix = match self {
            Self::Macaulay => canny_emiris::matrix(system, options)?,
            Self::Recursive => recursive::matrix(system, lexicographic, options)?,
            Self::SingleLifting => single_lifting::matrix(system, lexicographic, options)?,
            _ => {
                return Err(Error::invalid(
                    "this formula is not a quotient of two determinants; `macaulay`, `recursive` and `single-lifting` are, and `weyman` may be a single determinant",
                ));
            }
        };
        if self != Self::Macaulay || system.lift().is_some() {
            let quotient = Determinants::quotient(&matrix, options)?;
            let sign =
                sign::of(&quotient, lexicographic, options)?.ok_or_else(|| self.not_the_resultant())?;
            matrix.negated = sign == sign::Sign::Opposite;
        }
        Ok(matrix)
    }

    /// Why a quotient of determinants is not the resultant.
    fn not_the_resultant(self) -> Error {
        if self != Self::Macaulay {
            return Error::Unable("build a matrix whose quotient is the resultant".into());
        }
        hypothesis(
            "macaulay",
            "an admissible subdivision, but for this lift det M / det E is not the resultant; without a lift, an admissible one is built",
        )
    }

    fn product(self, system: &System, options: &Options) -> Result<Product> {
        if self == Self::Cayley || system.zero_polynomial().is_some() {
            return Product::of(system, options);
        }
        match self {
            Self::Minors => minors::product(&ResultantComplex::of(system, options)?, system, options),
            Self::Weyman => WeymanComplex::of(system, options)?.product(system, options),
            _ => self.on_the_lexicographic_subdivision(system, options),
        }
    }

    fn on_the_lexicographic_subdivision(self, system: &System, options: &Options) -> Result<Product> {
        let lexicographic = MixedSubdivision::new(system.family(), None, options)?;
        let determinant =
            self.determinant(system, &lexicographic, &options.following(system.fingerprint()))?;
        Product::reduced(system, &Reduction::whole(&lexicographic, determinant), options)
    }

    fn determinant(
        self,
        system: &System,
        lexicographic: &MixedSubdivision,
        options: &Options,
    ) -> Result<Determinant> {
        let degree = lexicographic.degrees().iter().sum();
        Ok(match self {
            Self::Gcd => curves::everywhere(gcd::formula(system, lexicographic, options)?, degree, options),
            Self::Residue => curves::everywhere(residue::formula(lexicographic, options)?, degree, options),
            Self::Poisson => curves::everywhere(poisson::formula(system.family(), options)?, degree, options),
            _ => curves::everywhere(
                Determinants::quotient(&self.matrix_for(system, lexicographic, options)?, options)?,
                degree,
                options,
            ),
        })
    }
}

/// Reads a formula's name as the command line has it, such as `single-lifting`.
impl std::str::FromStr for Formula {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let unknown = || {
            let names = Self::NAMES.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(", ");
            Error::invalid(format!("unknown formula `{name}`; the formulas are {names}"))
        };
        Self::NAMES.iter().find(|(known, _)| *known == name).map(|&(_, formula)| formula).ok_or_else(unknown)
    }
}

fn hypothesis(formula: &str, needs: &str) -> Error {
    Error::invalid(format!("the formula `{formula}` needs {needs}"))
}

fn check_essential(formula: &str, subdivision: &MixedSubdivision) -> Result<()> {
    match subdivision.degrees().iter().position(|&degree| degree == 0) {
        Some(j) => Err(hypothesis(
            formula,
            &format!("an essential family, but the resultant does not depend on polynomial {}", j + 1),
        )),
        None => Ok(()),
    }
}
