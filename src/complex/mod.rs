//! The resultant complex: one graded piece of the Koszul complex of the system on its toric
//! variety. The source is Groh, "Resultant complexes of toric systems", §§2–3.

mod based;
mod differential;
mod evaluate;
mod minor;
mod terms;
mod weyman;

pub(crate) use based::BasedComplex;
pub(crate) use differential::SignedCoefficient;
pub use differential::{Differential, Entry};
pub use evaluate::Scaled;
pub(crate) use evaluate::{
    Arithmetic, Determinant, Engine, Float, FloatProgram, Homogeneity, RealProgram, StraightLineProgram,
};
pub use minor::Minor;
pub use terms::BasisElement;
pub(crate) use terms::{Choice, Terms};
pub(crate) use weyman::{Multihomogeneous, Twisted};

use crate::algebra::{Integer, Prime};
use crate::error::{Error, Result};
use crate::geometry::{Essential, Facet, MixedSubdivision, ShiftedSum, resultant_degree};
use crate::run::Options;
use crate::system::{Family, Lift, Note, Shift, System};

/// The complex 0 → C_n → … → C_1 → C_0 → 0 of a family, with Groh's admissible sets.
/// Its determinant is the resultant.
///
/// ```
/// use rescomplex::{Options, ResultantComplex, System};
/// let sturmfels: System = "{{{0,0},{2,2},{1,3}}, {{0,0},{2,0},{1,2}}, {{3,0},{1,1}}}".parse()?;
/// let shift = "0,2/3".parse()?;
/// let complex = ResultantComplex::new(sturmfels.family(), None, Some(&shift), &Options::default())?;
/// assert_eq!(complex.ranks(), [23, 27, 4]);
/// assert_eq!(complex.degrees(), [5, 7, 7]);
///
/// let sizes: Vec<usize> = complex.minors().iter().map(|minor| minor.size()).collect();
/// assert_eq!(sizes, [23, 4]);
/// # Ok::<(), rescomplex::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ResultantComplex {
    subdivision: MixedSubdivision,
    shift: Shift,
    terms: Terms,
    /// Whether the Cayley formula for the admissible sets gives minus the resultant.
    negated: bool,
    essential: Option<Vec<usize>>,
    multiplicity: u64,
    notes: Vec<Note>,
}

impl ResultantComplex {
    /// Builds the complex. Without a lift, the subdivision is the lexicographic one. Without a
    /// shift, it is the smallest that several tiny ones give.
    ///
    /// # Errors
    /// If the lift or the shift does not fit the family, or the complex is over a limit.
    pub fn new(
        family: &Family,
        lift: Option<&Lift>,
        shift: Option<&Shift>,
        options: &Options,
    ) -> Result<Self> {
        let subdivision = MixedSubdivision::new(family, lift, options)?;
        let sum = ShiftedSum::new(&subdivision, shift, options)?;
        let terms = Terms::new(family, &sum.contents, &options.limits)?;
        // The bases do not depend on the lift, and the lexicographic one has the sign we want.
        let negated = lift.is_some() && {
            let reference =
                ShiftedSum::new(&MixedSubdivision::new(family, None, options)?, Some(&sum.shift), options)?;
            terms.is_odd() != Terms::new(family, &reference.contents, &options.limits)?.is_odd()
        };

        let degrees = subdivision.degrees();
        let essential = Essential::new(family, &degrees)?;
        let multiplicity = match &essential {
            None => 0,
            Some(essential) if essential.family == *family => 1,
            Some(essential) => {
                degrees[essential.indices[0]] / resultant_degree(&essential.family, 0, options)?
            }
        };

        let notes = sum.repairs(&subdivision, shift);
        let essential = essential.map(|essential| essential.indices);
        Ok(Self { subdivision, shift: sum.shift, terms, negated, essential, multiplicity, notes })
    }

    /// The complex of a system's family, with the lift and the shift that it asks for.
    ///
    /// # Errors
    /// As for [`new`](Self::new), and if a polynomial has no terms.
    pub fn of(system: &System, options: &Options) -> Result<Self> {
        system.check_supports()?;
        Self::new(system.family(), system.lift(), system.shift(), options)
    }

    /// The supports.
    pub fn family(&self) -> &Family {
        self.subdivision.family()
    }

    /// The subdivision that chose the admissible sets.
    pub fn subdivision(&self) -> &MixedSubdivision {
        &self.subdivision
    }

    /// The shift in use.
    pub fn shift(&self) -> &Shift {
        &self.shift
    }

    /// Remarks on changes to the given lift and shift.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The ranks of C_0, …, C_n.
    pub fn ranks(&self) -> Vec<usize> {
        self.terms.ranks()
    }

    /// The bases of C_0, …, C_n, each sorted by subset and then by exponent.
    pub fn terms(&self) -> &[Vec<BasisElement>] {
        &self.terms.bases
    }

    /// The differentials d_1, …, d_n, where d_i maps C_i to C_(i−1).
    pub fn differentials(&self) -> Vec<Differential> {
        self.terms.differentials()
    }

    /// The admissible minors of d_1, …, d_n.
    pub fn minors(&self) -> Vec<Minor> {
        self.differentials()
            .iter()
            .zip(&self.terms.admissible)
            .map(|(differential, choice)| Minor::new(differential, choice))
            .collect()
    }

    /// The sign s in Res = s · det M_1 / det M_2 · det M_3 / …, for the [`minors`](Self::minors)
    /// M_i. It is 1 for the lexicographic subdivision.
    pub fn sign(&self) -> i64 {
        if self.negated { -1 } else { 1 }
    }

    /// The degree of the resultant in the coefficients of each polynomial.
    pub fn degrees(&self) -> Vec<u64> {
        self.subdivision.degrees()
    }

    /// The indices of the essential subfamily, or `None` if the resultant is 1.
    pub fn essential(&self) -> Option<&[usize]> {
        self.essential.as_deref()
    }

    /// The exponent of the irreducible polynomial whose power the generic resultant is; 0 if the resultant is 1.
    pub fn multiplicity(&self) -> u64 {
        self.multiplicity
    }

    /// The facets of the Minkowski sum, with the coefficients of the Canny–Emiris divisor.
    pub fn facets(&self) -> Vec<Facet> {
        self.subdivision.facets(&self.shift)
    }

    /// The Cayley formula as it is written, with FLINT's determinants of the diagonal blocks, at
    /// one integer for each point of the supports in turn. With a `prime`, the value is a residue.
    /// It is `None` where a minor in the denominator vanishes.
    ///
    /// This is the definition that faster methods are tested against;
    /// [`determinant`](Self::determinant) has a value everywhere.
    ///
    /// # Errors
    /// If the number of coefficients is wrong, or `prime` is not a prime.
    pub fn cayley_formula(&self, coefficients: &[Integer], prime: Option<u64>) -> Result<Option<Integer>> {
        if coefficients.len() != self.family().point_count() {
            return Err(Error::invalid(format!(
                "expected {} coefficients, found {}",
                self.family().point_count(),
                coefficients.len()
            )));
        }
        let prime = prime
            .map(|p| Prime::new(p).ok_or_else(|| Error::invalid(format!("{p} is not a prime"))))
            .transpose()?;
        let mut parts = [Integer::from(self.sign()), Integer::from(1)];
        for (i, minor) in self.minors().iter().enumerate() {
            parts[i % 2] = &parts[i % 2] * &minor.determinant(coefficients, prime);
        }
        let [numerator, denominator] = parts;
        Ok(match prime.map(|prime| Integer::from(prime.get())) {
            Some(p) => denominator.inverse_modulo(&p).map(|inverse| (inverse * numerator).modulo(&p)),
            None => (!denominator.is_zero()).then(|| numerator.div_floor(&denominator)),
        })
    }

    /// The bases, and whether their Cayley formula has the opposite sign of the resultant.
    pub(crate) fn signed_terms(&self) -> (&Terms, bool) {
        (&self.terms, self.negated)
    }
}
