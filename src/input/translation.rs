//! From expressions with [atoms](super::atoms) to fractions in independent numbers, radicals, sines and cosines.

use std::collections::BTreeMap;
use std::sync::Arc;

use itertools::Itertools;

use super::atoms::{Atom, Atoms, Combination, Occurrence};
use super::expansion::check_exponent;
use super::expression::Reader;
use super::field::BaseField;
use super::symbols::Symbols;
use crate::algebra::{Fraction, Integer, Numbers, Polynomial, Rational, Ring, natural_order};
use crate::error::{Error, Limit, Result};
use crate::run::Limits;
use crate::system::{Angle, Radical};

/// Each is a variable of every term while it is read, and no system with more could be solved.
const MOST_ATOMS: usize = 1024;

/// The input is read again whenever the spare variables run out, so they grow by this large factor.
const SPARE_GROWTH: usize = 4;

/// A term of an expanded sine takes so many bytes, and at most one more for each step of the angle.
const BYTES_FOR_A_TERM: f64 = 16.0;

/// The ring of an input, and the way into it from that in which it was read.
pub(super) struct Translation {
    pub(super) ring: Arc<Ring>,
    pub(super) numbers: Numbers,
    pub(super) radicals: Vec<Radical>,
    pub(super) angles: Vec<Angle>,
    /// Of each variable that it was read in; none if there are no atoms.
    images: Vec<Polynomial>,
    atoms: Vec<Occurrence>,
    /// The index in which each angle was read, and an occurrence of it.
    angle_names: BTreeMap<usize, Occurrence>,
}

/// Calls `read` with ever more spare variables, until they suffice.
pub(super) fn read<T>(
    symbols: &Symbols,
    declared: &[String],
    field: &BaseField,
    limits: &Limits,
    read: impl Fn(&Reader<'_>) -> Result<T>,
) -> Result<(T, Translation)> {
    let names = symbols.ring(declared);
    let mut atoms = Atoms::new(&names, 0);
    loop {
        let outcome = read(&Reader::new(&atoms, symbols.imaginary_units(), limits));
        let found = atoms.found();
        if found.len() <= atoms.spare() {
            let unit = symbols.imaginary_unit(declared).unwrap_or("I");
            return Ok((outcome?, Translation::new(&atoms, found, unit, field, limits)?));
        }
        if atoms.spare() >= MOST_ATOMS {
            return Err(Error::too_large(format!(
                "there are more than {MOST_ATOMS} different roots, sines and cosines"
            )));
        }
        atoms = Atoms::new(&names, SPARE_GROWTH * atoms.spare().max(1));
    }
}

fn root_name(base: &str, index: u64) -> String {
    match index {
        2 => format!("sqrt({base})"),
        _ if base.chars().all(|character| character.is_alphanumeric() || character == '_') => {
            format!("{base}^(1/{index})")
        }
        _ => format!("({base})^(1/{index})"),
    }
}

fn least_common_multiple(indices: impl Iterator<Item = u64>, limits: &Limits) -> Result<u64> {
    let multiple = indices.fold(Integer::from(1), |multiple, index| multiple.lcm(&index.into()));
    check_exponent(Rational::from(multiple.clone()).to_f64(), limits)?;
    Ok(multiple.to_u64().unwrap_or_default())
}

/// Coprime integers that are no powers, and whose powers make up all of these.
fn coprime_base(mut waiting: Vec<Integer>) -> Vec<Integer> {
    let mut base: Vec<Integer> = Vec::new();
    while let Some(next) = waiting.pop() {
        if next.is_one() {
            continue;
        }
        match base.iter().position(|known| !known.gcd(&next).is_one()) {
            Some(place) => {
                let known = base.swap_remove(place);
                let common = known.gcd(&next);
                waiting.extend([known.div_floor(&common), next.div_floor(&common), common]);
            }
            None => base.push(next.as_power().0),
        }
    }
    base
}

/// How often `base` divides the integer, over the index of the root.
fn exponent_in_root(base: &Integer, integer: &Integer, index: u64) -> Rational {
    let mut rest = integer.clone();
    let mut times = 0u64;
    while rest.modulo(base).is_zero() {
        rest = rest.div_floor(base);
        times += 1;
    }
    Rational::new(times.into(), index.into()).unwrap_or_default()
}

/// The variables that the atoms need.
struct AtomVariables {
    /// Each base with the index of its root, which may be 1. These roots are independent of each other and of the
    /// imaginary unit (Besicovitch, "On the linear independence of fractional powers of integers").
    real_roots: Vec<(Integer, u64)>,
    radicals: Vec<NeededRadical>,
    angles: BTreeMap<usize, Occurrence>,
}

/// The one root of a radicand of which all that occur are powers.
struct NeededRadical {
    radicand: Fraction,
    index: u64,
    name: String,
}

/// For [`AtomVariables::real_roots`].
fn independent_real_roots(found: &[Occurrence], limits: &Limits) -> Result<Vec<(Integer, u64)>> {
    let mut roots = Vec::new();
    for occurrence in found {
        if let Atom::RealRoot(integer, index) = &occurrence.atom {
            roots.push((integer, *index));
        }
    }
    let mut independent = Vec::new();
    for base in coprime_base(roots.iter().map(|&(integer, _)| integer.clone()).collect()) {
        let exponents = roots.iter().map(|&(integer, index)| exponent_in_root(&base, integer, index));
        let indices = exponents.map(|exponent| exponent.denominator().to_u64().unwrap_or_default());
        let index = least_common_multiple(indices, limits)?;
        independent.push((base, index));
    }
    Ok(independent)
}

fn angle(combination: &Combination, ring: &Arc<Ring>) -> Polynomial {
    let term = |&(name, times): &(usize, i64)| Polynomial::variable(ring, name).scale(&times.into());
    combination.iter().map(term).fold(Polynomial::zero(ring), |sum, term| sum.add(&term))
}

impl AtomVariables {
    fn new(atoms: &Atoms, found: &[Occurrence], unit: &str, limits: &Limits) -> Result<Self> {
        let real_roots = independent_real_roots(found, limits)?;
        let mut needed = Self { real_roots, radicals: Vec::new(), angles: BTreeMap::new() };

        // A radical is named by its radicand, in which the inner atoms have their names already.
        let mut spellings = atoms.ring.variables().to_vec();
        for (variable, occurrence) in (spellings.len() - atoms.spare()..).zip(found) {
            spellings[variable] = match &occurrence.atom {
                Atom::ImaginaryUnit => unit.into(),
                Atom::RealRoot(integer, index) => root_name(&integer.to_string(), *index),
                Atom::Root(radicand, index) => {
                    let text = radicand.spelled(&spellings).to_string();
                    needed.add_radical(radicand, &text, found, limits)?;
                    root_name(&text, *index)
                }
                Atom::Sine(combination) => format!("sin({})", angle(combination, &atoms.ring)),
                Atom::Cosine(combination) => format!("cos({})", angle(combination, &atoms.ring)),
            };
            if let Atom::Sine(combination) | Atom::Cosine(combination) = &occurrence.atom {
                for &(name, _) in combination {
                    needed.angles.entry(name).or_insert_with(|| occurrence.clone());
                }
            }
        }
        Ok(needed)
    }

    fn radical(&self, radicand: &Fraction) -> Option<&NeededRadical> {
        self.radicals.iter().find(|radical| radical.radicand == *radicand)
    }

    /// The variables of the input, in natural order. `principal` has the minimal polynomials of its numbers.
    fn names(&self, read_names: &[String], principal: &[Polynomial]) -> Result<Vec<String>> {
        let mut names = Vec::new();
        for (index, name) in read_names.iter().enumerate() {
            if self.angles.contains_key(&index) {
                names.extend([format!("sin({name})"), format!("cos({name})")]);
            } else {
                names.push(name.clone());
            }
        }
        names.extend(principal.iter().map(|minimal| minimal.variables()[0].clone()));
        names.extend(self.radicals.iter().map(|radical| radical.name.clone()));
        if let Some(name) = names.iter().duplicates().next() {
            return Err(Error::invalid(format!(
                "`{name}` is declared as a name, but also stands for its usual value"
            )));
        }
        names.sort_by(|a, b| natural_order(a, b));
        Ok(names)
    }

    /// All roots of one radicand are powers of one variable.
    fn add_radical(
        &mut self,
        radicand: &Fraction,
        text: &str,
        found: &[Occurrence],
        limits: &Limits,
    ) -> Result<()> {
        if self.radical(radicand).is_none() {
            let indices = found.iter().filter_map(|occurrence| match &occurrence.atom {
                Atom::Root(own, index) if own == radicand => Some(*index),
                _ => None,
            });
            let index = least_common_multiple(indices, limits)?;
            self.radicals.push(NeededRadical {
                radicand: radicand.clone(),
                index,
                name: root_name(text, index),
            });
        }
        Ok(())
    }

    /// The minimal polynomial x^index − base of each real root that is no integer.
    fn real_numbers(&self) -> impl Iterator<Item = Polynomial> {
        let irrational = self.real_roots.iter().filter(|(_, index)| *index > 1);
        irrational.map(|(base, index)| binomial(root_name(&base.to_string(), *index), *index, base))
    }
}

fn binomial(name: String, index: u64, base: &Integer) -> Polynomial {
    Polynomial::from_terms(&Ring::new(vec![name], None), [(1.into(), [index]), (-base, [0])])
}

impl Translation {
    fn new(
        atoms: &Atoms,
        found: Vec<Occurrence>,
        unit: &str,
        field: &BaseField,
        limits: &Limits,
    ) -> Result<Self> {
        let needed = AtomVariables::new(atoms, &found, unit, limits)?;
        let mut principal = needed.real_numbers().collect_vec();
        if found.iter().any(|occurrence| occurrence.atom == Atom::ImaginaryUnit) {
            principal.push(binomial(unit.into(), 2, &(-1).into()));
        }
        check_field(field, &found, &principal)?;

        let read_names = &atoms.ring.variables()[..atoms.ring.variable_count() - atoms.spare()];
        let names = needed.names(read_names, &principal)?;
        let numbers = field.extension.clone().map_or(Numbers::principal(principal), Numbers::of_extension);
        let ring = Ring::with_numbers(names, field.modulus.clone(), numbers.minimal());
        let index_of = |name: &str| ring.index_of(name).expect("the ring has each name");
        let angle = |&index: &usize| {
            let name = &read_names[index];
            Angle {
                name: name.clone(),
                sine: index_of(&format!("sin({name})")),
                cosine: index_of(&format!("cos({name})")),
            }
        };
        let mut translation = Self {
            numbers,
            radicals: Vec::new(),
            angles: needed.angles.keys().map(angle).collect(),
            images: Vec::new(),
            atoms: found,
            angle_names: needed.angles.clone(),
            ring: ring.clone(),
        };
        if atoms.spare() > 0 {
            translation.images = translation.images(atoms, &needed, unit, limits)?;
        }
        for NeededRadical { radicand, index, name } in needed.radicals {
            let radicand = translation.apply(radicand, limits)?;
            translation.radicals.push(Radical { variable: index_of(&name), index, radicand });
        }
        Ok(translation)
    }

    /// Zero for a name that is no variable.
    fn variable(&self, name: &str) -> Polynomial {
        self.ring
            .index_of(name)
            .map_or(Polynomial::zero(&self.ring), |index| Polynomial::variable(&self.ring, index))
    }

    fn images(
        &self,
        atoms: &Atoms,
        needed: &AtomVariables,
        unit: &str,
        limits: &Limits,
    ) -> Result<Vec<Polynomial>> {
        let names = atoms.ring.variables();
        let mut images = names.iter().map(|name| self.variable(name)).collect_vec();
        for (image, occurrence) in images[names.len() - atoms.spare()..].iter_mut().zip(&self.atoms) {
            *image = match &occurrence.atom {
                Atom::ImaginaryUnit => self.variable(unit),
                Atom::RealRoot(integer, index) => self.real_root(needed, integer, *index),
                Atom::Root(radicand, index) => {
                    let common = needed.radical(radicand).expect("it is among the needed ones");
                    self.variable(&common.name).pow(common.index / index)
                }
                Atom::Sine(combination) => self.rotation(combination, names, limits)?.sine,
                Atom::Cosine(combination) => self.rotation(combination, names, limits)?.cosine,
            };
        }
        Ok(images)
    }

    fn real_root(&self, needed: &AtomVariables, integer: &Integer, index: u64) -> Polynomial {
        let mut product = Polynomial::constant(&self.ring, 1);
        for (base, common) in &needed.real_roots {
            let root = match common {
                1 => Polynomial::constant(&self.ring, base.clone()),
                _ => self.variable(&root_name(&base.to_string(), *common)),
            };
            let exponent = exponent_in_root(base, integer, index) * Rational::from(*common);
            product = product.mul(&root.pow(exponent.numerator().to_u64().unwrap_or_default()));
        }
        product
    }

    /// By the addition theorems.
    fn rotation(&self, combination: &Combination, names: &[String], limits: &Limits) -> Result<Rotation> {
        let sizes = || combination.iter().map(|(_, times)| times.unsigned_abs() as f64);
        let terms: f64 = sizes().map(|times| times + 1.0).product();
        limits.check(Limit::Expansion, terms * (BYTES_FOR_A_TERM + sizes().sum::<f64>()))?;

        let mut total =
            Rotation { sine: Polynomial::zero(&self.ring), cosine: Polynomial::constant(&self.ring, 1) };
        for &(name, times) in combination {
            let sine = self.variable(&format!("sin({})", names[name])).scale(&times.signum().into());
            let step = Rotation { sine, cosine: self.variable(&format!("cos({})", names[name])) };
            for _ in 0..times.unsigned_abs() {
                total = total.plus(&step);
            }
        }
        Ok(total)
    }

    /// The value in the ring of the input, with its numbers reduced.
    pub(super) fn apply(&self, value: Fraction, limits: &Limits) -> Result<Fraction> {
        if self.images.is_empty() {
            return self.numbers.reduced_fraction(value.reduce_into(&self.ring)?, limits);
        }
        if let Some((&name, occurrence)) = self.angle_names.iter().find(|(name, _)| value.involves(&[**name]))
        {
            return Err(occurrence.refuse(format!(
                "`{}` is an angle here and a length elsewhere, which makes the equations transcendental",
                value.variables()[name]
            )));
        }
        let image = |part: &Polynomial| part.checked_compose(&self.images, Limit::Expansion, limits);
        let value = Fraction::checked(image(value.numerator())?, image(value.denominator())?, limits)?;
        self.numbers.reduced_fraction(value, limits)
    }

    /// Refuses radicals and angles, where coefficients must be numbers or parameters.
    pub(super) fn check_only_numbers(&self) -> Result<()> {
        let is_function =
            |occurrence: &&Occurrence| !matches!(occurrence.atom, Atom::ImaginaryUnit | Atom::RealRoot(..));
        match self.atoms.iter().find(is_function) {
            Some(occurrence) => Err(occurrence.refuse(super::FUNCTION_NOT_TAKEN)),
            None => Ok(()),
        }
    }
}

struct Rotation {
    sine: Polynomial,
    cosine: Polynomial,
}

impl Rotation {
    fn plus(&self, other: &Self) -> Self {
        Self {
            sine: self.sine.mul(&other.cosine).add(&self.cosine.mul(&other.sine)),
            cosine: self.cosine.mul(&other.cosine).sub(&self.sine.mul(&other.sine)),
        }
    }
}

fn check_field(field: &BaseField, found: &[Occurrence], principal: &[Polynomial]) -> Result<()> {
    let Some(first) = found.first() else { return Ok(()) };
    if field.modulus.is_some() {
        return Err(first.refuse(
            "modulo a prime, roots and angles have no principal values; name a root by a line such as \
             `extension: g^2 + 1`, or by one more equation",
        ));
    }
    if field.extension.is_some() && !principal.is_empty() {
        return Err(first.refuse(
            "beside an `extension:`, other algebraic numbers might depend on its generator; write them all in one",
        ));
    }
    Ok(())
}
