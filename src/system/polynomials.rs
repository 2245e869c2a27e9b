//! A family of supports with a coefficient at each point.

use std::cmp::Reverse;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::{ExtraPolytope, Family, Lift, Note, Shift, counted, residues_not_taken};
use crate::algebra::{Fraction, Integer, Numbers, Polynomial, Rational, Residues, Ring};
use crate::error::{Advice, Error, Limit, Result};
use crate::run::Limits;

/// n + 1 Laurent polynomials in n unknowns, whose coefficients are fractions in parameters.
///
/// A system is read from text with [`System::parse`] or [`str::parse`], or built on a [`Family`] or
/// [from polynomials](System::with_polynomials).
///
/// ```
/// use rescomplex::System;
/// let system: System = "eliminate: x\n x^2 - a\n x - b".parse()?;
/// assert_eq!(system.parameters(), ["a", "b"]);
/// # Ok::<(), rescomplex::Error>(())
/// ```
#[derive(Clone)]
pub struct System {
    family: Family,
    ring: Arc<Ring>,
    coefficients: Vec<Vec<Fraction>>,
    /// A polynomial without terms. The origin stands in for its support.
    zero_polynomial: Option<usize>,
    pub(crate) lift: Option<Lift>,
    pub(crate) shift: Option<Shift>,
    pub(crate) extra: Option<ExtraPolytope>,
    /// The variables of the ring that are algebraic numbers.
    pub(crate) numbers: Numbers,
    /// The integers modulo N, if they are the ring. Only the results are reduced.
    pub(crate) residues: Option<Residues>,
    /// Their names, if it was read from polynomials.
    pub(crate) unknowns: Vec<String>,
    pub(crate) notes: Vec<Note>,
}

/// Terms in the unknowns, with coefficients in the parameters.
#[derive(Clone, Debug)]
pub(crate) struct LaurentPolynomial {
    pub(crate) terms: Vec<(Vec<i64>, Fraction)>,
}

impl LaurentPolynomial {
    /// Splits a fraction by the variables with indices `unknowns`. The other variables, in their
    /// order, are those of `parameters`. Terms come in descending lexicographic order.
    pub(crate) fn new(fraction: &Fraction, unknowns: &[usize], parameters: &Arc<Ring>) -> Result<Self> {
        let Ok((power, denominator)) =
            Self::split(fraction.denominator(), unknowns, parameters).into_iter().exactly_one()
        else {
            return Err(Error::invalid(
                "the unknowns may occur in a denominator only as a monomial; multiply the equation by it",
            ));
        };
        let mut terms = Vec::new();
        for (exponent, numerator) in Self::split(fraction.numerator(), unknowns, parameters) {
            let exponent = exponent.iter().zip(&power).map(|(up, down)| up - down).collect();
            let coefficient =
                Fraction::new(numerator, denominator.clone()).expect("part of a nonzero denominator");
            terms.push((exponent, coefficient));
        }
        Ok(Self { terms })
    }

    /// The monomials in the unknowns, in descending order, each with its coefficient.
    fn split(
        polynomial: &Polynomial,
        unknowns: &[usize],
        parameters: &Arc<Ring>,
    ) -> Vec<(Vec<i64>, Polynomial)> {
        let others: Vec<usize> =
            (0..polynomial.variables().len()).filter(|index| !unknowns.contains(index)).collect();
        let mut all = vec![0; polynomial.variables().len()];
        let mut exponents = Vec::with_capacity(polynomial.term_count() * unknowns.len());
        for term in 0..polynomial.term_count() {
            polynomial.read_exponents(term, &mut all);
            exponents.extend(unknowns.iter().map(|&index| all[index] as i64));
        }
        let monomial = |term: usize| &exponents[term * unknowns.len()..][..unknowns.len()];
        let mut terms = (0..polynomial.term_count()).collect_vec();
        terms.sort_by_key(|&term| Reverse(monomial(term)));

        let mut rest = vec![0; others.len()];
        let mut coefficient = |terms: &[usize]| {
            Polynomial::collect(parameters, |push| {
                for &term in terms {
                    polynomial.read_exponents(term, &mut all);
                    for (exponent, &index) in rest.iter_mut().zip(&others) {
                        *exponent = all[index];
                    }
                    push(&polynomial.coefficients()[term], &rest);
                }
            })
        };
        let groups = terms.chunk_by(|&a, &b| monomial(a) == monomial(b));
        groups.map(|group| (monomial(group[0]).to_vec(), coefficient(group))).collect()
    }
}

pub(crate) fn check_size_of_modulus(modulus: &Integer) -> Result<()> {
    /// A test of primality takes seconds beyond this, and nobody computes modulo such a prime.
    const LARGEST_BITS: u64 = 16_384;
    if modulus.bits() > LARGEST_BITS {
        return Err(Error::too_large(format!("the modulus has more than {LARGEST_BITS} bits")));
    }
    Ok(())
}

pub(crate) fn check_modulus(modulus: &Integer) -> Result<()> {
    check_size_of_modulus(modulus)?;
    if modulus.is_prime() {
        Ok(())
    } else {
        Err(Error::invalid(format!("the modulus {modulus} is not a prime")))
    }
}

impl System {
    /// `coefficients` has the shape of the family, and lies in `ring`.
    pub(crate) fn new(family: Family, ring: Arc<Ring>, coefficients: Vec<Vec<Fraction>>) -> Self {
        Self {
            family,
            ring,
            coefficients,
            zero_polynomial: None,
            lift: None,
            shift: None,
            extra: None,
            numbers: Numbers::default(),
            residues: None,
            unknowns: Vec::new(),
            notes: Vec::new(),
        }
    }

    /// The system whose coefficients are indeterminates `c_1`, `c_2`, … in the order of the points.
    pub fn generic(family: Family) -> Self {
        Self::generic_modulo(family, None)
    }

    pub(crate) fn generic_modulo(family: Family, modulus: Option<Integer>) -> Self {
        let ring = Ring::new((1..=family.point_count()).map(|k| format!("c_{k}")).collect(), modulus);
        let offsets = family.offsets();
        let coefficients = family.map(|j, k| Polynomial::variable(&ring, offsets[j] + k).into());
        Self::new(family, ring, coefficients)
    }

    /// The system with a number at each point, over the rationals or modulo a prime.
    /// A coefficient of 0 stays in the support.
    ///
    /// # Errors
    /// If the coefficients do not have the shape of the family, or the modulus is not a prime or
    /// divides a denominator.
    pub fn with_numbers(
        family: Family,
        coefficients: &[Vec<Rational>],
        modulus: Option<Integer>,
    ) -> Result<Self> {
        family.check_shape(coefficients, "coefficient").map_err(|(_, error)| error)?;
        modulus.as_ref().map(check_modulus).transpose()?;
        let ring = Ring::new(Vec::new(), modulus);
        let convert = |value| {
            Fraction::from_rational(&ring, value)
                .ok_or_else(|| Error::invalid(format!("the modulus divides the denominator of {value}")))
        };
        let coefficients =
            coefficients.iter().map(|list| list.iter().map(convert).collect()).try_collect()?;
        Ok(Self::new(family, ring, coefficients))
    }

    /// The system of n + 1 polynomials in n ≥ 1 unknowns, with coefficients in `ring`.
    pub(crate) fn from_polynomials(
        polynomials: Vec<LaurentPolynomial>,
        n: usize,
        ring: Arc<Ring>,
    ) -> Result<Self> {
        if polynomials.len() != n + 1 {
            let unknowns = counted(n, "unknown");
            let found = polynomials.len();
            return Err(Error::invalid(format!(
                "eliminating {unknowns} needs {} polynomials, found {found}",
                n + 1
            ))
            .advising(Advice::SolveOrEliminate));
        }
        let zero_polynomial = polynomials.iter().position(|polynomial| polynomial.terms.is_empty());
        let (supports, coefficients) = polynomials
            .into_iter()
            .map(|LaurentPolynomial { terms }| {
                if terms.is_empty() {
                    (vec![vec![0; n]], vec![Fraction::constant(&ring, 0)])
                } else {
                    terms.into_iter().unzip()
                }
            })
            .unzip();
        Ok(Self { zero_polynomial, ..Self::new(Family::new(supports)?, ring, coefficients) })
    }

    /// The same polynomials, with every monomial up to their total degree in their supports.
    /// Its resultant is the classical one of Sylvester and Macaulay. The added points follow the
    /// given ones, and have coefficient 0.
    ///
    /// # Errors
    /// If an exponent is negative, or the supports would be over a limit.
    pub fn dense(mut self, limits: &Limits) -> Result<Self> {
        let n = self.family.dimension();
        let mut supports = Vec::new();
        for (j, support) in self.family.supports().iter().enumerate() {
            if support.points().iter().flatten().any(|&exponent| exponent < 0) {
                return Err(Error::invalid(format!(
                    "polynomial {} has a negative exponent, so it has no dense form",
                    j + 1
                )));
            }
            let degree: i64 = support.points().iter().map(|point| point.iter().sum()).max().unwrap_or(0);
            // Each monomial of one polynomial is a basis element of the complex.
            limits.check(Limit::Rank, monomial_count(n, degree as f64))?;
            let given: FxHashSet<&Vec<i64>> = support.points().iter().collect();
            let added = monomials_up_to(n, degree).into_iter().rev().filter(|point| !given.contains(point));
            supports.push(support.points().iter().cloned().chain(added).collect_vec());
            self.coefficients[j].resize(supports[j].len(), Fraction::constant(&self.ring, 0));
        }
        self.family = Family::derived(supports);
        Ok(self)
    }

    /// The same polynomials in a family that has more points after theirs.
    pub(crate) fn padded_to(&self, family: Family) -> Self {
        let zero = Fraction::constant(&self.ring, 0);
        let coefficients = family.map(|j, k| self.coefficients[j].get(k).unwrap_or(&zero).clone());
        Self { numbers: self.numbers.clone(), ..Self::new(family, self.ring.clone(), coefficients) }
    }

    /// The supports. The origin stands in for the support of a polynomial without terms.
    pub fn family(&self) -> &Family {
        &self.family
    }

    /// The coefficient at each point, support by support.
    pub fn coefficients(&self) -> &[Vec<Fraction>] {
        &self.coefficients
    }

    /// The names of the parameters, in natural order. Algebraic numbers, such as `I` or the generator of an extension,
    /// are among them.
    pub fn parameters(&self) -> &[String] {
        self.ring.variables()
    }

    /// The prime, if the coefficients are residues.
    pub fn modulus(&self) -> Option<&Integer> {
        self.ring.modulus()
    }

    /// The N of a line `ring: Z/N`.
    pub fn ring_modulus(&self) -> Option<&Integer> {
        self.residues.as_ref().map(|residues| &residues.modulus)
    }

    /// A result over the integers, in the ring of the system.
    pub(crate) fn in_its_ring(&self, value: Fraction) -> Result<Fraction> {
        match &self.residues {
            Some(residues) => residues.reduced(&value),
            None => Ok(value),
        }
    }

    /// Refuses the integers modulo N.
    pub(crate) fn check_field(&self) -> Result<()> {
        if self.residues.is_some() { Err(residues_not_taken()) } else { Ok(()) }
    }

    /// The lift that the input asked for.
    pub fn lift(&self) -> Option<&Lift> {
        self.lift.as_ref()
    }

    /// The shift that the input asked for.
    pub fn shift(&self) -> Option<&Shift> {
        self.shift.as_ref()
    }

    /// Remarks on how the input was read.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// A hash of the coefficients.
    pub(crate) fn fingerprint(&self) -> u64 {
        xxhash_rust::xxh3::xxh3_64(self.coefficients.iter().flatten().join(";").as_bytes())
    }

    pub(crate) fn ring(&self) -> &Arc<Ring> {
        &self.ring
    }

    /// Refuses a system that has a polynomial without terms.
    pub(crate) fn check_supports(&self) -> Result<()> {
        self.zero_polynomial.map_or(Ok(()), |index| {
            Err(Error::invalid(format!("polynomial {} is zero, so it has no support", index + 1)))
        })
    }

    /// Refuses what was built for other supports.
    pub(crate) fn check_family(&self, family: &Family) -> Result<()> {
        if self.family == *family { Ok(()) } else { Err(Error::invalid("the system has other supports")) }
    }

    /// The index of a polynomial that has no terms at all.
    pub(crate) fn zero_polynomial(&self) -> Option<usize> {
        self.zero_polynomial
    }

    /// Whether the coefficients are `c_1`, `c_2`, … in order.
    pub(crate) fn is_generic(&self) -> bool {
        self.parameters().len() == self.family.point_count()
            && self.coefficients
                == Self::generic_modulo(self.family.clone(), self.modulus().cloned()).coefficients
    }
}

impl std::fmt::Debug for System {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("System")
            .field("family", &self.family)
            .field("coefficients", &self.coefficients)
            .field("modulus", &self.modulus())
            .finish_non_exhaustive()
    }
}

/// The number of [`monomials_up_to`] this degree.
pub(crate) fn monomial_count(n: usize, degree: f64) -> f64 {
    (1..=n).map(|i| (degree + i as f64) / i as f64).product::<f64>().round()
}

/// The exponents of total degree at most `degree` in n variables, in lexicographic order.
pub(crate) fn monomials_up_to(n: usize, degree: i64) -> Vec<Vec<i64>> {
    let mut monomials = Vec::new();
    let mut current = vec![0; n];
    let mut total = 0;
    while total <= degree {
        monomials.push(current.clone());
        // Raise the last exponent; once the degree is used up, carry into the one before the last nonzero.
        let raised = if total < degree {
            n.checked_sub(1)
        } else {
            current.iter().rposition(|&e| e > 0).and_then(|i| i.checked_sub(1))
        };
        let Some(raised) = raised else { break };
        current[raised] += 1;
        current[raised + 1..].fill(0);
        total = current.iter().sum();
    }
    monomials
}
