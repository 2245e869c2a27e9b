//! From expressions with [atoms](super::atoms) to fractions in independent numbers, radicals, sines, cosines, constants,
//! and real and imaginary parts.

use std::collections::BTreeMap;
use std::sync::Arc;

use itertools::Itertools;

use super::atoms::{Atom, Atoms, Combination, Findings, Occurrence};
use super::checked::multiply;
use super::field::BaseField;
use super::needed::{AtomVariables, NeededRadical, binomial, exponent_in_root, root_name};
use super::symbols::Symbols;
use crate::algebra::{
    Constant, ConstantAngle, CosineField, Fraction, Integer, Meaning, Numbers, Polynomial, Rational, Ring,
    natural_order,
};
use crate::error::{Error, Limit, Result};
use crate::run::Limits;
use crate::system::{Angle, Radical, check_algebraic, parts_of};

/// Each is a variable of every term while it is read, and no system with more could be solved.
const MOST_ATOMS: usize = 1024;

/// The input is read again whenever the spare variables run out, so they grow by this large factor.
const SPARE_GROWTH: usize = 4;

/// A term of an expanded sine takes so many bytes, and at most one more for each step of the angle.
const BYTES_FOR_A_TERM: f64 = 16.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Equations,
    /// The coefficients are fractions in parameters and algebraic numbers.
    System,
}

/// How an input uses its names, beyond what its atoms show.
pub(super) struct Usage {
    pub(super) purpose: Purpose,
    /// The name for the imaginary unit.
    pub(super) unit: &'static str,
    /// The names that stand for two real ones.
    pub(super) complex: Vec<String>,
    /// Whether π is a variable. It is none if it occurs only in angles.
    pub(super) keeps_pi: bool,
}

/// The ring of an input, and the way into it from that in which it was read.
pub(super) struct Translation {
    pub(super) ring: Arc<Ring>,
    pub(super) numbers: Numbers,
    pub(super) radicals: Vec<Radical>,
    pub(super) angles: Vec<Angle>,
    pub(super) constants: Vec<Constant>,
    pub(super) complex: Vec<String>,
    pub(super) findings: Findings,
    /// Of each variable that it was read in; none if each is its own.
    images: Vec<Polynomial>,
    /// The index in which each angle was read, and an occurrence of it.
    angle_names: BTreeMap<usize, Occurrence>,
    /// For a system, the further way from constant sines and cosines to one number.
    cosines: Option<CosineField>,
}

/// Calls `read` with ever more spare variables, until they suffice.
pub(super) fn read<T>(
    symbols: &Symbols,
    declared: &[String],
    read: impl Fn(&Atoms) -> Result<T>,
) -> Result<(T, Atoms)> {
    let names = symbols.ring(declared);
    let mut atoms = Atoms::new(&names, declared, 0);
    loop {
        let outcome = read(&atoms);
        if atoms.findings().atoms.len() <= atoms.spare() {
            return Ok((outcome?, atoms));
        }
        if atoms.spare() >= MOST_ATOMS {
            return Err(Error::too_large(format!(
                "there are more than {MOST_ATOMS} different roots, sines and cosines"
            )));
        }
        atoms = Atoms::new(&names, declared, SPARE_GROWTH * atoms.spare().max(1));
    }
}

/// The variables of the input, in natural order. `principal` has the minimal polynomials of its numbers.
fn variable_names(
    atoms: &Atoms,
    found: &[Occurrence],
    needed: &AtomVariables,
    usage: &Usage,
    principal: &[Polynomial],
) -> Result<Vec<String>> {
    let mut names = Vec::new();
    for (index, name) in atoms.names().iter().enumerate() {
        if needed.angles.contains_key(&index) {
            names.extend([format!("sin({name})"), format!("cos({name})")]);
        } else if usage.complex.contains(name) {
            names.extend(parts_of(name));
        } else if usage.keeps_pi || !atoms.pi.contains(&index) {
            names.push(name.clone());
        }
    }
    names.extend(principal.iter().map(|minimal| minimal.variables()[0].clone()));
    names.extend(needed.radicals.iter().map(|radical| radical.name.clone()));
    for (Occurrence { atom, .. }, spelling) in found.iter().zip(&needed.spellings[atoms.names().len()..]) {
        match atom {
            Atom::Constant(Meaning::Pi) if !usage.keeps_pi || !atoms.pi.is_empty() => {}
            Atom::Constant(_) => names.push(spelling.clone()),
            _ => {}
        }
    }
    if let Some(name) = names.iter().duplicates().next() {
        return Err(Error::invalid(format!(
            "`{name}` is declared as a name, but also stands for its usual value"
        )));
    }
    names.sort_by(|a, b| natural_order(a, b));
    Ok(names)
}

impl Translation {
    pub(super) fn new(atoms: &Atoms, usage: Usage, field: &BaseField, limits: &Limits) -> Result<Self> {
        let findings = atoms.findings();
        let found = &findings.atoms;
        let needed = AtomVariables::new(atoms, found, usage.unit, limits)?;
        let mut principal = needed.real_numbers().collect_vec();
        if !usage.complex.is_empty() || found.iter().any(|occurrence| occurrence.atom == Atom::ImaginaryUnit)
        {
            principal.push(binomial(usage.unit.into(), 2, &(-1).into()));
        }
        if field.extension.is_some() && !usage.complex.is_empty() {
            return Err(Error::invalid("the generator of an `extension:` has no real and imaginary parts"));
        }
        check_field(field, found, &principal)?;
        check_complex(atoms, &findings, &needed, &usage.complex)?;

        let names = variable_names(atoms, found, &needed, &usage, &principal)?;
        let numbers = field.extension.clone().map_or(Numbers::principal(principal), Numbers::of_extension);
        let ring = Ring::with_numbers(names, field.modulus.clone(), numbers.minimal());
        let index_of = |name: &str| ring.index_of(name).expect("the ring has each name");
        let angle = |&index: &usize| {
            let name = &atoms.names()[index];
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
            constants: Vec::new(),
            complex: usage.complex,
            findings,
            images: Vec::new(),
            angle_names: needed.angles.clone(),
            cosines: None,
            ring: ring.clone(),
        };
        if atoms.ring.variables() != ring.variables() {
            translation.images = translation.images(atoms, &needed, limits)?;
        }
        for radical in &needed.radicals {
            translation.radicals.push(translation.radical(radical, limits)?);
        }
        if field.is_of_characteristic_zero() {
            translation.constants = translation.constants(atoms, &needed, limits)?;
        }
        if usage.purpose == Purpose::System {
            translation.make_exact()?;
        }
        Ok(translation)
    }

    /// Zero for a name that is no variable.
    fn variable(&self, name: &str) -> Polynomial {
        self.ring
            .index_of(name)
            .map_or(Polynomial::zero(&self.ring), |index| Polynomial::variable(&self.ring, index))
    }

    fn unit(&self) -> Option<usize> {
        self.ring.index_of(self.numbers.imaginary_unit()?)
    }

    fn conjugate(&self, value: &Polynomial) -> Polynomial {
        let Some(unit) = self.unit() else { return value.clone() };
        let term = |(own, exponents): (&Integer, Vec<u64>)| {
            (if exponents[unit].is_multiple_of(2) { own.clone() } else { -own }, exponents)
        };
        Polynomial::from_terms(&self.ring, value.terms().map(term))
    }

    fn images(&self, atoms: &Atoms, needed: &AtomVariables, limits: &Limits) -> Result<Vec<Polynomial>> {
        let names = atoms.ring.variables();
        let image = |name: &String| match self.unit().filter(|_| self.complex.contains(name)) {
            Some(unit) => {
                let [real, imaginary] = parts_of(name).map(|part| self.variable(&part));
                real.add(&imaginary.mul(&Polynomial::variable(&self.ring, unit)))
            }
            None => self.variable(name),
        };
        let mut images = names.iter().map(image).collect_vec();
        for (variable, occurrence) in (atoms.names().len()..).zip(&self.findings.atoms) {
            images[variable] = match &occurrence.atom {
                Atom::RealRoot(integer, index) => self.real_root(needed, integer, *index),
                Atom::Root(radicand, index) => {
                    let (name, common) = needed.radical(radicand).expect("it is among the needed ones");
                    self.variable(name).pow(common / index)
                }
                Atom::Sine(combination) => self.rotation(combination, names, limits)?.sine,
                Atom::Cosine(combination) => self.rotation(combination, names, limits)?.cosine,
                Atom::Conjugate(name) => self.conjugate(&images[*name]),
                _ => self.variable(&needed.spellings[variable]),
            };
        }
        Ok(images)
    }

    fn radical(&self, NeededRadical { atom, name }: &NeededRadical, limits: &Limits) -> Result<Radical> {
        let variable = self.ring.index_of(name).expect("the ring has each name");
        let inside = self.apply(atom.inside().expect("it is a radical").clone(), limits)?;
        if let Atom::Root(_, index) = *atom {
            let real = if self.needs_parts() { self.without_the_unit(inside.clone(), limits)? } else { None };
            return Ok(Radical { variable, index, radicand: real.unwrap_or(inside) });
        }
        let [above, below] = [inside.numerator(), inside.denominator()].map(|part| self.conjugate(part));
        let square = multiply(&inside, &Fraction::checked(above, below, limits)?, limits)?;
        Ok(Radical { variable, index: 2, radicand: self.numbers.reduced_fraction(square, limits)? })
    }

    fn constants(&self, atoms: &Atoms, needed: &AtomVariables, limits: &Limits) -> Result<Vec<Constant>> {
        let meaning = if atoms.has_pi_for_certain() { Meaning::Pi } else { Meaning::NamedPi };
        let words = atoms.pi.iter().map(|&index| &atoms.names()[index]).chain([&needed.pi]).unique();
        let kept = words.filter(|word| self.ring.index_of(word).is_some());
        let mut constants =
            kept.map(|name| Constant { name: name.clone(), meaning: meaning.clone() }).collect_vec();
        for (occurrence, name) in self.findings.atoms.iter().zip(&needed.spellings[atoms.names().len()..]) {
            let (function, written): (fn(ConstantAngle) -> Meaning, _) = match &occurrence.atom {
                Atom::Constant(Meaning::Sine(angle)) => (Meaning::Sine, angle),
                Atom::Constant(Meaning::Cosine(angle)) => (Meaning::Cosine, angle),
                _ => continue,
            };
            let angle = self.constant_angle(written, limits)?;
            if angle.radians.is_zero() && !written.radians.is_zero() {
                return Err(occurrence.refuse("the roots in this angle cancel; write it without them"));
            }
            constants.push(Constant { name: name.clone(), meaning: function(angle) });
        }
        Ok(constants)
    }

    pub(super) fn constant_angle(&self, angle: &ConstantAngle, limits: &Limits) -> Result<ConstantAngle> {
        let radians = self.numbers.normal_form(self.apply(angle.radians.clone(), limits)?, limits)?;
        Ok(ConstantAngle { half_turns: angle.half_turns.clone(), radians })
    }

    /// Refuses all that is no algebraic number, and makes one of the constant sines and cosines.
    fn make_exact(&mut self) -> Result<()> {
        self.check_only_numbers()?;
        let is_transcendental = |own: &&Occurrence| matches!(&own.atom, Atom::Constant(Meaning::Sine(angle) | Meaning::Cosine(angle)) if !angle.radians.is_zero());
        if let (Err(Error::Invalid { message, .. }), Some(first)) =
            (check_algebraic(&self.constants), self.findings.atoms.iter().find(is_transcendental))
        {
            return Err(first.refuse(message));
        }
        self.cosines = CosineField::new(&self.constants, &self.numbers, &self.ring)?;
        if let Some(field) = &self.cosines {
            self.ring = field.ring.clone();
            self.numbers = field.numbers.clone();
        }
        Ok(())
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
                "`{}` is an angle here and a length elsewhere, which makes the equations transcendental; `:=` \
                 gives an angle a value",
                value.variables()[name]
            )));
        }
        let image = |part: &Polynomial| part.checked_compose(&self.images, Limit::Expansion, limits);
        let value = Fraction::checked(image(value.numerator())?, image(value.denominator())?, limits)?;
        match &self.cosines {
            Some(field) => field.apply(&value, limits),
            None => self.numbers.reduced_fraction(value, limits),
        }
    }

    /// The same value without the imaginary unit; `None` if it is not real for all real values of the other symbols.
    pub(super) fn without_the_unit(&self, value: Fraction, limits: &Limits) -> Result<Option<Fraction>> {
        let Some(unit) = self.unit().filter(|&unit| value.involves(&[unit])) else { return Ok(Some(value)) };
        let normal = self.numbers.normal_form(value, limits)?;
        Ok(Some(normal).filter(|own| !own.involves(&[unit])))
    }

    fn has(&self, is_sought: impl Fn(&Atom) -> bool) -> bool {
        self.findings.atoms.iter().any(|occurrence| is_sought(&occurrence.atom))
    }

    /// Whether it has a meaning only for real values of its symbols.
    pub(super) fn needs_parts(&self) -> bool {
        !self.complex.is_empty() || self.has(|atom| matches!(atom, Atom::Conjugate(_)))
    }

    /// The length of a vector is one too.
    pub(super) fn has_absolute_values(&self) -> bool {
        self.findings.has_lengths || self.has(|atom| matches!(atom, Atom::AbsoluteValue(_)))
    }

    /// Whether no other radical is there.
    pub(super) fn has_only_absolute_values(&self) -> bool {
        !self.has(|atom| matches!(atom, Atom::Root(..)))
    }

    pub(super) fn has_a_radical_in_an_absolute_value(&self) -> bool {
        let (lengths, roots): (Vec<_>, Vec<_>) =
            self.radicals.iter().partition(|own| own.is_an_absolute_value(&self.ring));
        let roots = roots.iter().map(|own| own.variable).collect_vec();
        lengths.iter().any(|own| own.radicand.involves(&roots))
    }

    pub(super) fn is_certainly_pi(&self, symbol: usize) -> bool {
        self.constants
            .iter()
            .any(|own| own.meaning == Meaning::Pi && own.name == self.ring.variables()[symbol])
    }

    /// Refuses radicals, angles and complex parts, where coefficients must be numbers or parameters.
    pub(super) fn check_only_numbers(&self) -> Result<()> {
        let is_a_number = |atom: &Atom| match atom {
            Atom::Conjugate(_) => self.complex.is_empty(),
            Atom::ImaginaryUnit | Atom::RealRoot(..) | Atom::Constant(_) | Atom::Placeholder { .. } => true,
            _ => false,
        };
        match self.findings.atoms.iter().find(|occurrence| !is_a_number(&occurrence.atom)) {
            Some(occurrence) => Err(occurrence.refuse(super::FUNCTION_NOT_TAKEN)),
            None if !self.complex.is_empty() => Err(Error::invalid(super::FUNCTION_NOT_TAKEN)),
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
    let is_harmless = |atom: &Atom| matches!(atom, Atom::Placeholder { .. } | Atom::Constant(Meaning::Pi));
    let Some(first) = found.iter().find(|own| !is_harmless(&own.atom)) else { return Ok(()) };
    if !field.is_of_characteristic_zero() {
        return Err(first.refuse(
            "modulo a prime, roots and angles have no principal values; name a root by a line such as \
             `extension: g^2 + 1`, or by one more equation",
        ));
    }
    let is_a_sine =
        |own: &Occurrence| matches!(own.atom, Atom::Constant(Meaning::Sine(_) | Meaning::Cosine(_)));
    if field.extension.is_some() && (!principal.is_empty() || found.iter().any(is_a_sine)) {
        return Err(first.refuse(
            "beside an `extension:`, other algebraic numbers might depend on its generator; write them all in one",
        ));
    }
    Ok(())
}

/// Refuses the complex names and the conjugates that have no algebraic meaning.
fn check_complex(
    atoms: &Atoms,
    findings: &Findings,
    needed: &AtomVariables,
    complex: &[String],
) -> Result<()> {
    for (index, name) in atoms.names().iter().enumerate() {
        let conjugate = findings.atoms.iter().find(|own| own.atom == Atom::Conjugate(index));
        if let Some(angle) =
            needed.angles.get(&index).filter(|_| complex.contains(name) || conjugate.is_some())
        {
            return Err(angle.refuse(format!(
                "`{name}` is an angle here and has complex parts elsewhere, which makes the equations transcendental"
            )));
        }
        if complex.contains(name) && findings.taken_for_real.contains(&index) {
            let message =
                format!("`{name}` is complex, so a conjugate or an absolute value has no derivative by it");
            return Err(conjugate.map_or(Error::invalid(message.clone()), |own| own.refuse(message)));
        }
    }
    Ok(())
}
