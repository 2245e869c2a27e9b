//! Any number of equations in any number of unknowns.

use std::sync::Arc;

use itertools::Itertools;

use super::{Angle, Domain, LaurentPolynomial, Note, Radical, Support, System};
use crate::algebra::{Constant, Fraction, Integer, Numbers, Polynomial, Residues, Ring};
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
    pub(crate) constants: Vec<Constant>,
    pub(crate) domain: Domain,
    /// The integers modulo N, if they are the ring. The coefficients are integers all the same.
    pub(crate) residues: Option<Residues>,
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

    /// The N of a line `ring: Z/N`.
    pub fn ring_modulus(&self) -> Option<&Integer> {
        self.residues.as_ref().map(|residues| &residues.modulus)
    }

    /// Remarks on how the input was read.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The same, for [`solve`](crate::solve()) and its exact forms, to which `pi` is the number.
    pub fn notes_for_solving(&self) -> Vec<Note> {
        let is_untrue =
            |note: &&Note| matches!(note, Note::LooksLikePi(name) if self.constant(name).is_some());
        self.notes.iter().filter(|note| !is_untrue(note)).cloned().collect()
    }

    pub(crate) fn constant(&self, name: &str) -> Option<&Constant> {
        self.constants.iter().find(|constant| constant.name == name)
    }

    /// The symbols that are constants.
    pub(crate) fn constant_symbols(&self) -> Vec<usize> {
        self.constants.iter().filter_map(|constant| self.ring.index_of(&constant.name)).collect()
    }

    /// The name that the user knows a symbol by: that of its angle, of its complex number, or its own.
    pub(crate) fn name_of(&self, symbol: usize) -> &String {
        let own = &self.symbols()[symbol];
        match self.angle_of(symbol) {
            Some(angle) => &angle.name,
            None => self.domain.complex_name_of(own).unwrap_or(own),
        }
    }

    /// The angle whose sine or cosine this symbol is.
    pub(crate) fn angle_of(&self, symbol: usize) -> Option<&Angle> {
        self.angles.iter().find(|angle| [angle.sine, angle.cosine].contains(&symbol))
    }

    /// The algebraic numbers, the radicals and the constants, which are neither unknowns nor parameters.
    pub(crate) fn dependent(&self) -> Vec<usize> {
        self.numbers
            .indices(&self.ring)
            .into_iter()
            .chain(self.radicals.iter().map(|radical| radical.variable))
            .chain(self.constant_symbols())
            .collect()
    }

    /// With the `image` of each fraction, in a ring that has the unknowns, the radicals and the angles by their names.
    pub(crate) fn mapped(
        &self,
        ring: &Arc<Ring>,
        image: &dyn Fn(&Fraction) -> Result<Fraction>,
    ) -> Result<Self> {
        let place = |symbol: usize| ring.index_of(&self.symbols()[symbol]);
        let kept = |symbol: usize| place(symbol).expect("the ring has it");
        let radical = |own: &Radical| {
            Ok(Radical { variable: kept(own.variable), index: own.index, radicand: image(&own.radicand)? })
        };
        let angle =
            |own: &Angle| Angle { name: own.name.clone(), sine: kept(own.sine), cosine: kept(own.cosine) };
        let divisor = |own: &Polynomial| image(&own.clone().into()).map(Fraction::into_numerator);
        Ok(Self {
            ring: ring.clone(),
            differences: self.differences.iter().map(image).try_collect()?,
            inequations: self.inequations.iter().map(image).try_collect()?,
            cancelled: self.cancelled.iter().map(divisor).try_collect()?,
            left_sides: self.left_sides.iter().map(|side| place((*side)?)).collect(),
            unknowns: self.unknowns.as_ref().map(|own| own.iter().copied().map(kept).collect()),
            keeps_last: self.keeps_last,
            numbers: self.numbers.within(ring),
            radicals: self.radicals.iter().map(radical).collect::<Result<_>>()?,
            angles: self.angles.iter().map(angle).collect(),
            constants: self.constants_within(ring),
            domain: self.domain.mapped(image)?,
            residues: self.residues.clone(),
            are_forms: self.are_forms,
            notes: self.notes.clone(),
        })
    }

    /// In a ring that has, by name, every symbol that they use.
    pub(crate) fn moved_to(&self, ring: &Arc<Ring>) -> Self {
        self.mapped(ring, &|value| Ok(value.moved_to(ring))).expect("moving does not fail")
    }

    pub(crate) fn constants_within(&self, ring: &Ring) -> Vec<Constant> {
        self.constants.iter().filter(|constant| ring.index_of(&constant.name).is_some()).cloned().collect()
    }

    /// Whether one of these symbols occurs in an equation, a radicand, or what is excluded.
    pub(crate) fn involve(&self, symbols: &[usize]) -> bool {
        let radicands = self.radicals.iter().map(|radical| &radical.radicand);
        let mut fractions = self.differences.iter().chain(&self.inequations).chain(radicands);
        fractions.any(|own| own.involves(symbols)) || self.cancelled.iter().any(|own| own.involves(symbols))
    }

    pub(crate) fn from_system(system: &System) -> Self {
        let family = system.family();
        let first = system.parameters().len();
        let ring = system.ring().with_more(family.dimension());
        let polynomial = |(support, coefficients): (&Support, &Vec<Fraction>)| {
            let term = |(point, coefficient): (&Vec<i64>, &Fraction)| {
                let mut term = coefficient.moved_to(&ring);
                for (unknown, &exponent) in (first..).zip(point) {
                    let power = Fraction::variable(&ring, unknown).pow(exponent);
                    term = term.mul(&power.expect("a variable is not zero"));
                }
                term
            };
            let terms = support.points().iter().zip(coefficients).map(term);
            terms.tree_reduce(|a, b| a.add(&b)).expect("a support is not empty")
        };
        let differences = family.supports().iter().zip(system.coefficients()).map(polynomial).collect_vec();
        let unknowns = (first..ring.variable_count()).collect();
        Self {
            numbers: system.numbers.clone(),
            residues: system.residues.clone(),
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
            constants: Vec::new(),
            domain: Domain::default(),
            residues: None,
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
