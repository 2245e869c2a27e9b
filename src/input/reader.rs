//! What the names of an input stand for while its expressions are read.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::atoms::Atoms;
use super::definitions::Definition;
use super::divisors::Divisors;
use super::operations::Operation;
use super::value::Value;
use crate::algebra::Ring;
use crate::run::Limits;

/// The names that mean something of their own in one input.
#[derive(Default)]
pub(super) struct Vocabulary {
    /// Those that a header lists. They are variables, whatever else they could mean.
    pub(super) declared: Vec<String>,
    pub(super) imaginary_units: Vec<&'static str>,
    /// The words for the unit of angles.
    pub(super) degrees: Vec<&'static str>,
}

pub(super) enum Binding<'a> {
    Variable(usize),
    /// A definition without parameters. It is read once, however often it is used.
    Value(Box<Defined>),
    /// Its body, in this text, is read again at each call.
    Function(&'a Definition),
    ImaginaryUnit,
    Degree,
}

/// A value, and what was divided by on the way to it.
#[derive(Clone)]
pub(super) struct Defined {
    pub(super) value: Value,
    pub(super) divisors: Divisors,
}

/// Reads expressions in the variables of one ring. Its methods for that are those of the [parser](super::parser).
pub(super) struct Reader<'a> {
    pub(super) atoms: &'a Atoms,
    pub(super) limits: &'a Limits,
    bindings: FxHashMap<&'a str, Binding<'a>>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(atoms: &'a Atoms, vocabulary: &'a Vocabulary, limits: &'a Limits) -> Self {
        let mut bindings = FxHashMap::default();
        bindings.extend(vocabulary.imaginary_units.iter().map(|&unit| (unit, Binding::ImaginaryUnit)));
        bindings.extend(vocabulary.degrees.iter().map(|&word| (word, Binding::Degree)));
        for (index, name) in atoms.names().iter().enumerate() {
            // A name such as `re` is a variable only where no bracket follows.
            if Operation::named(name).is_none() || vocabulary.declared.contains(name) {
                bindings.insert(name.as_str(), Binding::Variable(index));
            }
        }
        Self { atoms, limits, bindings }
    }

    pub(super) fn ring(&self) -> &'a Arc<Ring> {
        &self.atoms.ring
    }

    #[inline]
    pub(super) fn binding(&self, name: &str) -> Option<&Binding<'a>> {
        self.bindings.get(name)
    }

    pub(super) fn bind(&mut self, name: &'a str, binding: Binding<'a>) {
        self.bindings.insert(name, binding);
    }

    /// Whether the order in which expressions are read makes no difference.
    pub(super) fn has_no_atoms(&self) -> bool {
        self.atoms.spare() == 0
    }
}
