//! The resultant as the determinant of a Weyman complex, in which higher cohomology makes up for a lower twist.

use std::sync::Arc;

use itertools::Itertools;

use super::canonical::{Canonical, other_fan};
use super::curves::Partial;
use super::sign::Sign;
use super::{hypothesis, sign};
use crate::algebra::{Fraction, Polynomial, Ring};
use crate::complex::{BasedComplex, Determinant, Engine, Multihomogeneous, Twisted};
use crate::error::{Error, Result};
use crate::geometry::MixedSubdivision;
use crate::modular::Points;
use crate::resultant::{Product, Reduction};
use crate::run::Options;
use crate::system::{Family, System};

/// The line bundle by which the Koszul complex is twisted.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Twist {
    /// O(`degrees`) on a product of projective spaces.
    #[non_exhaustive]
    Product {
        /// The indices of the unknowns of each space.
        groups: Vec<Vec<usize>>,
        /// The degree on each space.
        degrees: Vec<i64>,
    },
    /// The canonical class plus those of all polynomials.
    Canonical,
}

#[derive(Clone, Debug)]
enum Kind {
    Product(Twisted),
    Canonical(Canonical),
}

/// The smallest Weyman complex of a family. Its determinant is the resultant.
///
/// ```
/// use rescomplex::{Options, System, WeymanComplex};
/// let square = "{{0,0},{1,0},{0,1},{1,1}}";
/// let bilinear: System = format!("{{{square}, {square}, {square}}}").parse()?;
/// let options = Options::default();
/// let complex = WeymanComplex::new(bilinear.family(), &options)?;
/// assert_eq!(complex.ranks(), [2, 2]);
/// assert_eq!(complex.matrix(&bilinear, &options)?.entries().len(), 4);
/// # Ok::<(), rescomplex::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct WeymanComplex {
    family: Family,
    kind: Kind,
}

/// A square matrix whose determinant is exactly the resultant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WeymanMatrix {
    size: usize,
    entries: Vec<(usize, usize, Fraction)>,
}

impl WeymanMatrix {
    /// The number of rows, and of columns.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The row, the column and the value of each entry that is not zero, row by row.
    pub fn entries(&self) -> &[(usize, usize, Fraction)] {
        &self.entries
    }
}

impl WeymanComplex {
    /// On a product of projective spaces it searches the twists, and prefers a complex of two terms. For other
    /// polytopes with a common normal fan it takes the canonical twist.
    ///
    /// # Errors
    /// If the family is of neither kind, or the complex is over a limit.
    pub fn new(family: &Family, options: &Options) -> Result<Self> {
        let kind = match Multihomogeneous::recognise(family) {
            Some(product) => Kind::Product(product.smallest(options)?),
            None => {
                let lexicographic = MixedSubdivision::new(family, None, options)?;
                if let Some(j) = other_fan(&lexicographic)? {
                    let needs = "Newton polytopes that are products of the same standard simplices, or that have a \
                                 common normal fan, since no formula gives the cohomology of others";
                    let cause =
                        format!("{needs}; that of polynomial {} has another fan than their sum", j + 1);
                    return Err(hypothesis("weyman", &cause));
                }
                Kind::Canonical(Canonical::new(&lexicographic, options)?)
            }
        };
        Ok(Self { family: family.clone(), kind })
    }

    /// The complex of a system's family.
    ///
    /// # Errors
    /// As for [`new`](Self::new), and if a polynomial has no terms.
    pub fn of(system: &System, options: &Options) -> Result<Self> {
        system.check_supports()?;
        Self::new(system.family(), options)
    }

    /// The twist that was chosen.
    pub fn twist(&self) -> Twist {
        match &self.kind {
            Kind::Product(Twisted { family, twist, .. }) => {
                Twist::Product { groups: family.groups.clone(), degrees: twist.clone() }
            }
            Kind::Canonical(_) => Twist::Canonical,
        }
    }

    /// The index ν of the first term K_ν, which is 0 or negative.
    pub fn lowest(&self) -> i64 {
        match &self.kind {
            Kind::Product(twisted) => twisted.ranks.lowest,
            Kind::Canonical(_) => 0,
        }
    }

    /// The ranks of the terms, from the [`lowest`](Self::lowest) on.
    pub fn ranks(&self) -> Vec<usize> {
        match &self.kind {
            Kind::Product(twisted) => twisted.ranks.ranks.clone(),
            Kind::Canonical(canonical) => canonical.ranks(),
        }
    }

    /// The map from K_1 to K_0 at the coefficients of `system`, with a row for each basis element of K_1.
    ///
    /// # Errors
    /// If the complex has more than two terms, the system has another family, or the entries are over a limit.
    pub fn matrix(&self, system: &System, options: &Options) -> Result<WeymanMatrix> {
        system.check_field()?;
        system.check_family(&self.family)?;
        let ranks = self.ranks();
        if ranks.len() > 2 {
            return Err(Error::invalid(format!(
                "no Weyman complex of these supports with two terms is known; the smallest has the ranks {}",
                ranks.iter().join(" ")
            )));
        }
        let sign = self.sign(&MixedSubdivision::new(&self.family, None, options)?, options)?;

        // Each entry is linear in the polynomials that it involves, so their inverse denominators can be symbols.
        let ring = system.ring();
        let wider = ring.with_more(self.family.supports().len());
        let mut coefficients = Vec::new();
        let mut denominators = Vec::new();
        for (inverse, fractions) in (ring.variable_count()..).zip(system.coefficients()) {
            let (numerators, denominator) = Fraction::common_denominator(ring, fractions);
            let inverse = Polynomial::variable(&wider, inverse);
            coefficients.push(numerators.iter().map(|above| above.moved_to(&wider).mul(&inverse)).collect());
            denominators.push(denominator);
        }
        let complex = self.signed(sign, &coefficients, options)?;

        let inverses = (ring.variable_count()..wider.variable_count()).collect_vec();
        let mut entries = Vec::new();
        for entry in &complex.differentials[0] {
            let (powers, above) =
                complex.values[entry.coefficient].split(&inverses).pop_first().expect("an entry is not zero");
            let above = if entry.negated { above.neg() } else { above };
            let involved = denominators.iter().zip(powers).filter(|(_, power)| *power > 0);
            let below =
                involved.fold(Polynomial::constant(ring, 1), |product, (factor, _)| product.mul(factor));
            let value = Fraction::new(above.moved_to(ring), below).expect("a product of denominators");
            let value = system.numbers.normal_form(value, &options.limits)?;
            if !value.is_zero() {
                entries.push((entry.column, entry.row, value));
            }
        }
        Ok(WeymanMatrix { size: ranks[0], entries })
    }

    fn unsigned(&self, coefficients: &[Vec<Polynomial>], options: &Options) -> Result<BasedComplex> {
        match &self.kind {
            Kind::Product(twisted) => twisted.at(coefficients, options),
            Kind::Canonical(canonical) => canonical.at(coefficients, options),
        }
    }

    fn signed(&self, sign: i64, coefficients: &[Vec<Polynomial>], options: &Options) -> Result<BasedComplex> {
        let mut complex = self.unsigned(coefficients, options)?;
        if sign < 0 {
            complex.negate();
        }
        Ok(complex)
    }

    /// The resultant over the determinant in our bases.
    fn sign(&self, lexicographic: &MixedSubdivision, options: &Options) -> Result<i64> {
        let unsigned = Unsigned { complex: self.clone(), options: options.clone() };
        match sign::of(&unsigned, lexicographic, options)? {
            Some(Sign::Opposite) => Ok(-1),
            Some(Sign::Same) => Ok(1),
            None => Err(Error::Unable("build a Weyman complex whose determinant is the resultant".into())),
        }
    }

    pub(super) fn product(self, system: &System, options: &Options) -> Result<Product> {
        let lexicographic = MixedSubdivision::new(&self.family, None, options)?;
        let sign = self.sign(&lexicographic, options)?;
        let build = move |coefficients: &[Vec<Polynomial>], options: &Options| {
            self.signed(sign, coefficients, options)
        };
        Product::reduced(system, &Reduction::built_by(&lexicographic, Arc::new(build)), options)
    }
}

/// The determinant in our bases, with a complex of its own at each point.
struct Unsigned {
    complex: WeymanComplex,
    options: Options,
}

impl Partial for Unsigned {
    fn values(&self, points: &Points) -> Result<Vec<Option<u64>>> {
        let prime = points.prime;
        let field = Ring::new(Vec::new(), Some(prime.get().into()));
        let family = &self.complex.family;
        let offsets = family.offsets();
        let value = |index: usize| {
            let point = points.point(index);
            let coefficients = family.map(|j, k| Polynomial::constant(&field, point[offsets[j] + k]));
            let complex = self.complex.unsigned(&coefficients, &self.options)?;
            let residues = complex.values.iter().map(|value| value.value_modulo(prime, &[])).collect_vec();
            let engine = Engine::new(&Determinant::of(&complex), vec![true; residues.len()], &self.options)?;
            engine.value(prime, &residues).map(Some)
        };
        (0..points.count).map(value).collect()
    }
}
