//! From a family to the smallest determinant whose power is its resultant.

use std::fmt::Display;
use std::sync::{Arc, OnceLock};

use itertools::Itertools;

use crate::algebra::{Integer, Polynomial, Prime};
use crate::complex::{BasedComplex, Determinant, ResultantComplex, Terms};
use crate::error::{Limit, Result};
use crate::geometry::{Essential, MixedCell, MixedSubdivision, ShiftedSum, Simplices};
use crate::run::{Limits, Options, costs};
use crate::system::Family;

/// The formulas choose random lines, which in a smaller field would too often be special.
const BITS_FOR_A_FORMULA: u32 = 40;

/// The essential subfamily in its own lattice, ready to be evaluated.
pub(crate) struct Reduction {
    pub(super) indices: Vec<usize>,
    pub(super) family: Family,
    pub(super) multiplicity: u64,
    /// The exponents of one monomial of the reduced resultant.
    pub(super) monomial: Vec<Vec<u64>>,
    /// That of `family`; `None` if the determinant is a caller's own.
    geometry: Option<Geometry>,
    /// It is built when it is first needed, since the quotient does without.
    determinant: OnceLock<Determinant>,
    /// Takes the place of `determinant` if the entries of the complex are not the coefficients themselves.
    pub(super) builder: Option<Builder>,
}

/// From coefficients over the integers to a complex whose determinant is their resultant.
pub(crate) type Builder = Arc<dyn Fn(&[Vec<Polynomial>], &Options) -> Result<BasedComplex> + Send + Sync>;

/// The lexicographic subdivision, or what stands in for it.
enum Geometry {
    Simplices(Simplices),
    Subdivision(MixedSubdivision),
}

impl Geometry {
    fn new(family: &Family, options: &Options) -> Result<Self> {
        Ok(match Simplices::recognise(family) {
            Some(simplices) => Self::Simplices(simplices),
            None => Self::Subdivision(MixedSubdivision::new(family, None, options)?),
        })
    }

    fn leading_monomial(&self, family: &Family) -> Result<Vec<Vec<u64>>> {
        match self {
            Self::Simplices(simplices) => simplices.leading_exponents(family),
            Self::Subdivision(subdivision) => Ok(subdivision.initial_exponents().to_vec()),
        }
    }

    fn complex(&self, family: &Family, options: &Options) -> Result<Determinant> {
        let rank = match self {
            Self::Simplices(simplices) => simplices.rank(),
            Self::Subdivision(subdivision) => subdivision.cells().iter().map(MixedCell::volume).sum(),
        };
        options.spend(costs::LISTED_MONOMIAL * rank * family.dimension() as f64)?;
        let contents = match self {
            Self::Simplices(simplices) => simplices.contents(&options.limits)?,
            Self::Subdivision(subdivision) => ShiftedSum::new(subdivision, None, options)?.contents,
        };
        Ok(Determinant::complex(family, Terms::new(family, &contents, &options.limits)?, false))
    }
}

fn degrees(monomial: &[Vec<u64>]) -> Vec<u64> {
    monomial.iter().map(|exponents| exponents.iter().sum()).collect()
}

fn sylvester(family: &Family, monomial: &[Vec<u64>], options: &Options) -> Result<Determinant> {
    options.limits.check(Limit::Rank, degrees(monomial).iter().sum::<u64>() as f64)?;
    Ok(Determinant::sylvester(family))
}

impl Reduction {
    /// `None` if the resultant is 1.
    pub(super) fn new(whole: &Family, options: &Options) -> Result<Option<Self>> {
        let mut geometry = Geometry::new(whole, options)?;
        let whole_degrees = degrees(&geometry.leading_monomial(whole)?);
        let Some(Essential { indices, family }) = Essential::new(whole, &whole_degrees)? else {
            return Ok(None);
        };
        if family != *whole {
            geometry = Geometry::new(&family, options)?;
        }
        let monomial = geometry.leading_monomial(&family)?;
        let mut determinant = OnceLock::new();
        // Binomials mostly need no determinant, however high their degrees. Who lowers the limit still wants them refused.
        let is_lowered = options.limits.rank < Limits::default().rank;
        if family.dimension() <= 1 && (is_lowered || !family.is_binomial()) {
            determinant = sylvester(&family, &monomial, options)?.into();
        }
        Ok(Some(Self {
            multiplicity: whole_degrees[indices[0]] / degrees(&monomial)[0],
            indices,
            family,
            monomial,
            geometry: Some(geometry),
            determinant,
            builder: None,
        }))
    }

    pub(super) fn determinant(&self, options: &Options) -> Result<&Determinant> {
        if let Some(known) = self.determinant.get() {
            return Ok(known);
        }
        let geometry = self.geometry.as_ref().expect("a caller's own determinant is known");
        let complex = match self.family.dimension() {
            1 => sylvester(&self.family, &self.monomial, options)?,
            _ => geometry.complex(&self.family, options)?,
        };
        Ok(self.determinant.get_or_init(|| complex))
    }

    /// Whether it is what [`new`](Self::new) makes of its family, and not a caller's own determinant.
    pub(super) fn is_default(&self) -> bool {
        self.geometry.is_some()
    }

    /// If the polynomials are dense, and the determinant is ours to choose.
    pub(super) fn simplices(&self) -> Option<&Simplices> {
        match &self.geometry {
            Some(Geometry::Simplices(simplices)) => Some(simplices),
            _ => None,
        }
    }

    /// No reduction at all: a determinant for the whole family of the subdivision.
    pub(crate) fn whole(subdivision: &MixedSubdivision, determinant: Determinant) -> Self {
        Self { determinant: determinant.into(), ..Self::bare(subdivision) }
    }

    /// The same for a complex that is built for each system.
    pub(crate) fn built_by(subdivision: &MixedSubdivision, builder: Builder) -> Self {
        Self { builder: Some(builder), ..Self::bare(subdivision) }
    }

    fn bare(subdivision: &MixedSubdivision) -> Self {
        let family = subdivision.family().clone();
        Self {
            indices: (0..=family.dimension()).collect(),
            family,
            multiplicity: 1,
            monomial: subdivision.initial_exponents().to_vec(),
            geometry: None,
            determinant: OnceLock::new(),
            builder: None,
        }
    }

    /// The complex as it is.
    pub(super) fn unreduced(complex: &ResultantComplex) -> Self {
        let (terms, negated) = complex.signed_terms();
        Self::whole(complex.subdivision(), Determinant::complex(complex.family(), terms.clone(), negated))
    }

    /// The modulus, if the determinant can be evaluated modulo it. Others are reached through the integers.
    pub(super) fn word_prime(&self, modulus: Option<&Integer>) -> Option<Prime> {
        modulus?.to_u64().and_then(Prime::new).filter(|prime| {
            !matches!(self.determinant.get(), Some(Determinant::Formula(_)))
                || prime.get() >> BITS_FOR_A_FORMULA > 0
        })
    }

    /// What identifies the values of this resultant at these coefficients, for a checkpoint.
    pub(super) fn fingerprint<T: Display>(&self, coefficients: &[Vec<T>], modulus: Option<&Integer>) -> u128 {
        let points = self
            .family
            .supports()
            .iter()
            .map(|support| support.points().iter().map(|point| point.iter().join(",")).join(";"))
            .join("|");
        let text = format!(
            "{points} {} {}",
            coefficients.iter().flatten().join(";"),
            modulus.cloned().unwrap_or_default()
        );
        xxhash_rust::xxh3::xxh3_128(text.as_bytes())
    }

    /// The degrees of the reduced resultant.
    pub(super) fn degrees(&self) -> Vec<u64> {
        degrees(&self.monomial)
    }

    /// The determinant as that of a complex even for one unknown, where Euclid's algorithm is
    /// faster but unstable in floating point.
    pub(super) fn stable_determinant(&self, options: &Options) -> Result<Determinant> {
        if self.family.dimension() == 1 {
            Geometry::new(&self.family, options)?.complex(&self.family, options)
        } else {
            self.determinant(options).cloned()
        }
    }
}
