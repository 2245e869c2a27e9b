//! The names of an input, found before any polynomial is read so that one ring holds them all.

use std::ops::Range;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::atoms::{Function, PI};
use super::lexer::{Lexer, Token, is_blank, stem};
use crate::algebra::{Ring, natural_order};
use crate::error::{Error, Result};
use crate::system::Note;

/// Each name, with the place where it first occurs.
#[derive(Default)]
pub(super) struct Symbols {
    places: FxHashMap<String, Range<usize>>,
    /// Each name that the tail of a number such as `2e1` spells, with the place of the number.
    lookalikes: FxHashMap<String, Range<usize>>,
    /// Whether `i` stands for the imaginary unit.
    has_small_i: bool,
}

/// Names that other systems print for the imaginary unit. The first is that only in PHCpack's files.
pub(super) const IMAGINARY_UNITS: [&str; 5] = ["i", "I", "ii", "ⅈ", "ⅉ"];

/// Names of functions that are not taken, even where no bracket follows at once.
const OTHER_FUNCTIONS: [&str; 15] = [
    "cot", "sinh", "cosh", "tanh", "asin", "acos", "atan", "arcsin", "arccos", "arctan", "exp", "log", "ln",
    "abs", "mod",
];

/// Operations of other systems. Unlike those functions, each is also a fair name, so it is refused only before a bracket.
const OPERATIONS: [(&[&str], &str); 3] = [
    (
        &["det", "determinant", "trace", "transpose", "dot", "cross", "norm"],
        "there are no matrices or vectors; write it out",
    ),
    (
        &["conjugate", "conj", "re", "im", "real", "imag", "arg"],
        "it is not algebraic; write each complex unknown as `x + I*y`, and split the equations into their parts",
    ),
    (&["diff", "derivative", "sum", "product", "expand", "factor", "simplify"], "write out its value"),
];

/// Why a name cannot stand before a bracket, if it is that of an operation.
pub(super) fn operation_not_taken(name: &str) -> Option<String> {
    let (_, way) = OPERATIONS.iter().find(|(names, _)| names.contains(&name.to_lowercase().as_str()))?;
    Some(format!("`{name}` is a function that is not taken: {way}"))
}

/// What Python and Sage put around a number.
const NUMBER_TYPES: [&str; 5] = ["Rational", "Fraction", "Integer", "S", "QQ"];

impl Symbols {
    pub(super) fn for_phcpack() -> Self {
        Self { has_small_i: true, ..Self::default() }
    }

    /// The names that stand for it unless they are declared.
    pub(super) fn imaginary_units(&self) -> &'static [&'static str] {
        &IMAGINARY_UNITS[usize::from(!self.has_small_i)..]
    }

    /// The spelling of the input, or else one that is free.
    pub(super) fn imaginary_unit(&self, declared: &[String]) -> Option<&'static str> {
        let free =
            || self.imaginary_units().iter().copied().filter(|unit| declared.iter().all(|name| name != unit));
        free().find(|unit| self.contains(unit)).or_else(|| free().next())
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &String> {
        self.places.keys()
    }

    fn has_a_meaning(&self, name: &str) -> bool {
        self.imaginary_units().contains(&name) || Function::named(name).is_some()
    }

    pub(super) fn scan(&mut self, mut lexer: Lexer<'_>) -> Result<()> {
        loop {
            match lexer.next()? {
                (Token::End, _) => return Ok(()),
                (Token::Name(name), span) if !self.places.contains_key(&*name) => {
                    self.places.insert(name.into_owned(), span);
                }
                (Token::Number(_), span) => {
                    if let Some(name) = name_in(&lexer.text()[span.clone()]) {
                        self.lookalikes.entry(name.into()).or_insert(span);
                    }
                }
                _ => {}
            }
        }
    }

    /// Adds the names of a later text.
    pub(super) fn absorb(&mut self, later: Self) {
        for (name, span) in later.places {
            self.places.entry(name).or_insert(span);
        }
        for (name, span) in later.lookalikes {
            self.lookalikes.entry(name).or_insert(span);
        }
    }

    pub(super) fn contains(&self, name: &str) -> bool {
        self.places.contains_key(name)
    }

    fn sorted(&self) -> impl Iterator<Item = (&String, &Range<usize>)> {
        self.places.iter().sorted_unstable_by(|a, b| natural_order(a.0, b.0))
    }

    /// Refuses names that would be misread. `declared` names are taken at the user's word.
    pub(super) fn check(&self, text: &str, declared: &[String]) -> Result<()> {
        for (name, span) in self.sorted() {
            if let Some(number) = self.lookalikes.get(name) {
                let message = format!(
                    "`{}` could be one number or contain the name `{name}`; write it with `*`, or with `10^`",
                    &text[number.clone()]
                );
                return Err(Error::invalid(message).at(text, number.clone()));
            }
            if let Some(cause) = self.objection_to(name, &text[span.end..], declared) {
                return Err(Error::invalid(cause).at(text, span.clone()));
            }
        }
        Ok(())
    }

    /// Why a name would be misread before the `rest` of the text, if it would.
    fn objection_to(&self, name: &String, rest: &str, declared: &[String]) -> Option<String> {
        if declared.contains(name) || self.has_a_meaning(name) {
            return None;
        }
        let stem = stem(name);
        let stem_is_a_name = self.contains(stem) || declared.iter().any(|other| other == stem);
        if stem_is_a_name && name[stem.len()..].starts_with('(') {
            return Some(format!(
                "`{name}` could be a name with an index, or `{stem}` times a number; write it with `*`, or with `_`"
            ));
        }
        if rest.trim_start_matches(is_blank).starts_with(['(', '['])
            && let Some(cause) = operation_not_taken(name)
        {
            return Some(cause);
        }
        if NUMBER_TYPES.contains(&stem) && stem != name {
            return Some(format!("write `{name}` as a plain number, such as 1/2"));
        }
        if OTHER_FUNCTIONS.contains(&stem.to_lowercase().as_str()) {
            return Some(format!(
                "`{name}` is a function that is not taken; beside polynomials and their quotients, only roots, \
                 `sin`, `cos` and `tan` lead to algebraic equations"
            ));
        }
        None
    }

    /// Remarks on names that are legal but may not be what was meant.
    pub(super) fn notes(&self, unknowns: &[String], declared: &[String]) -> Vec<Note> {
        let unused = unknowns.iter().filter(|name| !self.contains(name));
        let mut notes = unused.cloned().map(Note::UnusedUnknown).collect_vec();
        for (name, _) in self.sorted() {
            if declared.contains(name) || self.has_a_meaning(name) {
                continue;
            }
            if name == "i" || name == "j" {
                notes.push(Note::LooksImaginary(name.clone()));
            } else if PI.contains(&name.as_str()) {
                notes.push(Note::LooksLikePi(name.clone()));
            } else if spells_product(name, unknowns) {
                notes.push(Note::LooksLikeProduct(name.clone()));
            }
        }
        notes
    }

    /// The ring over the integers with these names and the `declared` ones, in natural order.
    pub(super) fn ring(&self, declared: &[String]) -> Arc<Ring> {
        let plain = self.names().filter(|name| !self.has_a_meaning(name));
        let names = plain.chain(declared).sorted_unstable_by(|a, b| natural_order(a, b)).dedup();
        Ring::new(names.cloned().collect(), None)
    }
}

/// The name that the tail of a number spells: `e1` in `2e1`.
fn name_in(number: &str) -> Option<&str> {
    let start = number.bytes().position(|byte| matches!(byte, b'e' | b'E' | b'p'))?;
    number[start..].split(['+', '-']).next()
}

/// Whether `name` is unknowns in a row, each perhaps followed by digits, as Singular prints x²y.
fn spells_product(name: &str, unknowns: &[String]) -> bool {
    let mut rest = name;
    while !rest.is_empty() {
        let starts = unknowns.iter().filter(|unknown| rest.starts_with(unknown.as_str()));
        let Some(longest) = starts.map(String::len).max() else { return false };
        rest = rest[longest..].trim_start_matches(|c: char| c.is_ascii_digit());
    }
    true
}
