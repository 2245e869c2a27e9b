//! The variables that some [atoms](super::atoms) need, with their names.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::atoms::{Atom, Atoms, Combination, Occurrence, PI};
use super::checked::check_exponent;
use crate::algebra::{Fraction, Integer, Meaning, Polynomial, Rational, Ring};
use crate::error::Result;
use crate::run::Limits;

pub(super) fn root_name(base: &str, index: u64) -> String {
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
pub(super) fn exponent_in_root(base: &Integer, integer: &Integer, index: u64) -> Rational {
    let times = integer.clone().remove(base);
    Rational::new(times.into(), index.into()).unwrap_or_default()
}

/// The variables that the atoms need.
pub(super) struct AtomVariables {
    /// Each base with the index of its root, which may be 1. These roots are independent of each other and of the
    /// imaginary unit (Besicovitch, "On the linear independence of fractional powers of integers").
    pub(super) real_roots: Vec<(Integer, u64)>,
    /// Inner ones come first.
    pub(super) radicals: Vec<NeededRadical>,
    /// The index in which each angle was read, and an occurrence of it.
    pub(super) angles: BTreeMap<usize, Occurrence>,
    /// That of each variable that the input was read in.
    pub(super) spellings: Vec<String>,
    /// The word that stands for π where the input has a degree.
    pub(super) pi: String,
}

/// An absolute value, or the one root of a radicand of which all that occur are powers.
pub(super) struct NeededRadical {
    pub(super) atom: Atom,
    pub(super) name: String,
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
    pub(super) fn new(atoms: &Atoms, found: &[Occurrence], unit: &str, limits: &Limits) -> Result<Self> {
        let written = atoms.pi.first().map(|&index| atoms.names()[index].as_str());
        let free = || PI.into_iter().find(|word| atoms.ring.index_of(word).is_none());
        let mut needed = Self {
            real_roots: independent_real_roots(found, limits)?,
            radicals: Vec::new(),
            angles: BTreeMap::new(),
            spellings: atoms.ring.variables().to_vec(),
            pi: written.or_else(free).unwrap_or(super::atoms::CERTAIN_PI).into(),
        };
        // An atom is named by what it is made of, in which the inner atoms have their names already.
        for (variable, occurrence) in (atoms.names().len()..).zip(found) {
            let spellings = &needed.spellings;
            needed.spellings[variable] = match &occurrence.atom {
                Atom::ImaginaryUnit => unit.into(),
                Atom::RealRoot(integer, index) => root_name(&integer.to_string(), *index),
                Atom::Root(radicand, index) => {
                    let text = radicand.spelled(spellings).to_string();
                    needed.add_radical(radicand, &text, found, limits)?;
                    root_name(&text, *index)
                }
                Atom::AbsoluteValue(inside) => {
                    let name = format!("abs({})", inside.spelled(spellings));
                    needed.radicals.push(NeededRadical { atom: occurrence.atom.clone(), name: name.clone() });
                    name
                }
                Atom::Sine(combination) => format!("sin({})", angle(combination, &atoms.ring)),
                Atom::Cosine(combination) => format!("cos({})", angle(combination, &atoms.ring)),
                Atom::Constant(Meaning::Sine(angle)) => format!("sin({})", angle.spelled(spellings)),
                Atom::Constant(Meaning::Cosine(angle)) => format!("cos({})", angle.spelled(spellings)),
                Atom::Constant(Meaning::Pi | Meaning::NamedPi) => needed.pi.clone(),
                Atom::Conjugate(name) => format!("conj({})", spellings[*name]),
                Atom::Placeholder { .. } => continue,
            };
            if let Atom::Sine(combination) | Atom::Cosine(combination) = &occurrence.atom {
                for &(name, _) in combination {
                    needed.angles.entry(name).or_insert_with(|| occurrence.clone());
                }
            }
        }
        Ok(needed)
    }

    /// The name and the index of the one root of a radicand.
    pub(super) fn radical(&self, radicand: &Fraction) -> Option<(&String, u64)> {
        self.radicals.iter().find_map(|NeededRadical { atom, name }| match atom {
            Atom::Root(own, index) if own == radicand => Some((name, *index)),
            _ => None,
        })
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
                atom: Atom::Root(radicand.clone(), index),
                name: root_name(text, index),
            });
        }
        Ok(())
    }

    /// The minimal polynomial x^index − base of each real root that is no integer.
    pub(super) fn real_numbers(&self) -> impl Iterator<Item = Polynomial> {
        let irrational = self.real_roots.iter().filter(|(_, index)| *index > 1);
        irrational.map(|(base, index)| binomial(root_name(&base.to_string(), *index), *index, base))
    }
}

pub(super) fn binomial(name: String, index: u64, base: &Integer) -> Polynomial {
    Polynomial::from_terms(&Ring::new(vec![name], None), [(1.into(), [index]), (-base, [0])])
}
