//! Any number of equations in any number of unknowns.

use std::sync::Arc;

use itertools::Itertools;

use super::{Angle, LaurentPolynomial, Note, Radical, Support, System};
use crate::algebra::{Fraction, Integer, Numbers, Polynomial, Ring};
use crate::error::Result;

/// Equations between fractions in named symbols, of which some may be declared as the unknowns.
/// They are read with [`Equations::parse`] or [`str::parse`], or built by [`Equations::new`].
#[derive(Clone, Debug)]
pub struct Equations {
    pub(crate) ring: Arc<Ring>,
    /// Each left side minus its right side.
    pub(crate) differences: Vec<Fraction>,
    /// The same for each line `left != right`.
    pub(crate) inequations: Vec<Fraction>,
    /// What a line divides by, though it has cancelled from the denominator.
    pub(crate) cancelled: Vec<Polynomial>,
    /// For each equation, the symbol that is its whole left side, if there is one.
    pub(crate) left_sides: Vec<Option<usize>>,
    pub(crate) unknowns: Option<Vec<usize>>,
    /// Whether the last unknown is solved for, but not eliminated.
    pub(crate) keeps_last: bool,
    pub(crate) numbers: Numbers,
    pub(crate) radicals: Vec<Radical>,
    pub(crate) angles: Vec<Angle>,
    /// Whether the unknowns are homogeneous coordinates.
    pub(crate) are_forms: bool,
    pub(crate) notes: Vec<Note>,
}

impl Equations {
    /// The names of all symbols, in natural order. Algebraic numbers, radicals, sines and cosines are among them.
    pub fn symbols(&self) -> &[String] {
        self.ring.variables()
    }

    /// The prime, if the coefficients are residues.
    pub fn modulus(&self) -> Option<&Integer> {
        self.ring.modulus()
    }

    /// Remarks on how the input was read.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The angle whose sine or cosine this symbol is.
    pub(crate) fn angle_of(&self, symbol: usize) -> Option<&Angle> {
        self.angles.iter().find(|angle| [angle.sine, angle.cosine].contains(&symbol))
    }

    /// The algebraic numbers and the radicals, which are neither unknowns nor parameters.
    pub(crate) fn dependent(&self) -> Vec<usize> {
        self.numbers
            .indices(&self.ring)
            .into_iter()
            .chain(self.radicals.iter().map(|radical| radical.variable))
            .collect()
    }

    pub(crate) fn from_system(system: &System) -> Self {
        let family = system.family();
        let first = system.parameters().len();
        let ring = system.ring().with_more(family.dimension());
        let polynomial = |(support, coefficients): (&Support, &Vec<Fraction>)| {
            let mut sum = Fraction::constant(&ring, 0);
            for (point, coefficient) in support.points().iter().zip(coefficients) {
                let mut term = coefficient.moved_to(&ring);
                for (unknown, &exponent) in (first..).zip(point) {
                    let power = Fraction::from(Polynomial::variable(&ring, unknown)).pow(exponent);
                    term = term.mul(&power.expect("a variable is not zero"));
                }
                sum = sum.add(&term);
            }
            sum
        };
        let differences = family.supports().iter().zip(system.coefficients()).map(polynomial).collect_vec();
        let unknowns = (first..ring.variable_count()).collect();
        Self {
            numbers: system.numbers.clone(),
            notes: system.notes().to_vec(),
            ..Self::of_fractions(ring, differences, unknowns)
        }
    }

    /// The equations that set each of these to zero.
    pub(crate) fn of_fractions(ring: Arc<Ring>, differences: Vec<Fraction>, unknowns: Vec<usize>) -> Self {
        Self {
            ring,
            left_sides: vec![None; differences.len()],
            differences,
            inequations: Vec::new(),
            cancelled: Vec::new(),
            unknowns: Some(unknowns),
            keeps_last: false,
            numbers: Numbers::default(),
            radicals: Vec::new(),
            angles: Vec::new(),
            are_forms: false,
            notes: Vec::new(),
        }
    }

    pub(crate) fn eliminated(&self) -> Option<&[usize]> {
        self.unknowns.as_deref().map(|unknowns| &unknowns[..unknowns.len() - usize::from(self.keeps_last)])
    }

    pub(crate) fn numerators(&self) -> Vec<Polynomial> {
        self.differences.iter().map(|difference| difference.numerator().clone()).collect()
    }

    /// What must not vanish at a root: the divisors, and the differences of the inequations. Variables
    /// are split off as factors of their own, which keeps the degrees low.
    pub(crate) fn excluded(&self) -> Vec<Polynomial> {
        let radicands = self.radicals.iter().map(|radical| &radical.radicand);
        let denominators =
            self.differences.iter().chain(&self.inequations).chain(radicands).map(Fraction::denominator);
        let mut excluded = Vec::new();
        let unequal = self.inequations.iter().map(Fraction::numerator);
        for polynomial in denominators.filter(|own| !own.is_constant()).chain(unequal).chain(&self.cancelled)
        {
            let (monomial, rest) = polynomial.split_off_monomial();
            let occurring = monomial.degrees().into_iter().positions(|power| power > 0);
            let variables = occurring.map(|index| Polynomial::variable(&self.ring, index));
            for factor in variables.chain([rest]) {
                if (factor.is_zero() || !factor.is_constant()) && !excluded.contains(&factor) {
                    excluded.push(factor);
                }
            }
        }
        excluded
    }
}

impl System {
    /// The system of n + 1 polynomials in the variables `unknowns`. Each support has the origin
    /// too, with coefficient 0 if there is no constant term.
    pub(crate) fn with_origin(polynomials: &[Polynomial], unknowns: &[usize]) -> Result<Self> {
        let parameters = polynomials[0].ring().without(unknowns);
        let origin = vec![0; unknowns.len()];
        let split = |polynomial: &Polynomial| {
            let mut split = LaurentPolynomial::new(&polynomial.clone().into(), unknowns, &parameters)?;
            if split.terms.iter().all(|(point, _)| *point != origin) {
                split.terms.push((origin.clone(), Fraction::constant(&parameters, 0)));
            }
            Ok(split)
        };
        Self::from_polynomials(
            polynomials.iter().map(split).collect::<Result<_>>()?,
            unknowns.len(),
            parameters,
        )
    }
}
