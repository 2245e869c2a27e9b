//! The names of an input, found before any polynomial is read so that one ring holds them all.

use std::ops::Range;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::atoms::{CERTAIN_PI, PI};
use super::definitions::Definition;
use super::lexer::{Lexer, Token, is_blank, stem};
use super::operations::Operation;
use super::reader::Vocabulary;
use crate::algebra::{Ring, natural_order};
use crate::error::{Error, Result};
use crate::system::Note;

/// Each name, with the place where it first occurs.
#[derive(Default)]
pub(super) struct Symbols {
    places: FxHashMap<String, Range<usize>>,
    /// Each name that the tail of a number such as `2e1` spells, with the place of the number.
    lookalikes: FxHashMap<String, Range<usize>>,
    /// The same for the names of operations where they are called, and for a word for degrees after a factor.
    words: FxHashMap<String, Range<usize>>,
    /// The names that are defined. They have no places.
    defined: Vec<String>,
    /// Whether `i` stands for the imaginary unit.
    has_small_i: bool,
}

/// Names that other systems print for the imaginary unit. The first is that only in PHCpack's files, and beside
/// complex unknowns.
pub(crate) const IMAGINARY_UNITS: [&str; 5] = ["i", "I", "ii", "ⅈ", "ⅉ"];

/// Names of functions that are not taken, even where no bracket follows at once.
const OTHER_FUNCTIONS: [&str; 14] = [
    "cot", "sinh", "cosh", "tanh", "asin", "acos", "atan", "arcsin", "arccos", "arctan", "exp", "log", "ln",
    "mod",
];

/// Operations of other systems. Unlike those functions, each is also a fair name, so it is refused only before a bracket.
const OPERATIONS: [(&[&str], &str); 2] = [
    (&["arg"], "it is not algebraic; write the number as `r*(cos(t) + I*sin(t))`"),
    (&["sum", "product", "expand", "factor", "simplify"], "write out its value"),
];

/// Each is the unit of angles if the input has a sine or a cosine, and the word always follows a factor.
const DEGREES: [&str; 4] = ["deg", "degree", "degrees", "Degree"];

/// Whether a word has a meaning, or an error, in every input.
pub(super) fn is_a_word_of_its_own(word: &str) -> bool {
    Operation::named(word).is_some() || OTHER_FUNCTIONS.contains(&word) || DEGREES.contains(&word)
}

/// Why a name cannot stand before a bracket, if it is that of an operation.
pub(super) fn operation_not_taken(name: &str) -> Option<String> {
    let (_, way) = OPERATIONS.iter().find(|(names, _)| names.contains(&name.to_lowercase().as_str()))?;
    Some(format!("`{name}` is a function that is not taken: {way}"))
}

/// What Python and Sage put around a number.
const NUMBER_TYPES: [&str; 5] = ["Rational", "Fraction", "Integer", "S", "QQ"];

impl Symbols {
    /// For PHCpack's files, and for an input with a line `complex:`.
    pub(super) fn with_small_i() -> Self {
        Self { has_small_i: true, ..Self::default() }
    }

    /// The names that stand for it unless they are declared.
    fn imaginary_units(&self) -> impl Iterator<Item = &'static str> {
        let is_free = |unit: &&str| !self.is_defined(unit);
        IMAGINARY_UNITS.into_iter().skip(usize::from(!self.has_small_i)).filter(is_free)
    }

    /// The spelling of the input, or else one that is free.
    pub(super) fn imaginary_unit(&self, declared: &[String]) -> &'static str {
        let free = || self.imaginary_units().filter(|unit| declared.iter().all(|name| name != unit));
        free().find(|unit| self.contains(unit)).or_else(|| free().next()).unwrap_or("I")
    }

    pub(super) fn vocabulary(&self, declared: &[String]) -> Vocabulary {
        Vocabulary {
            declared: declared.to_vec(),
            imaginary_units: self.imaginary_units().collect(),
            degrees: DEGREES.into_iter().filter(|word| self.words.contains_key(*word)).collect(),
        }
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &String> {
        self.places.keys()
    }

    fn has_a_meaning(&self, name: &str) -> bool {
        self.imaginary_units().any(|unit| unit == name) || name == CERTAIN_PI
    }

    /// The `parameters` of a function are no names of the input.
    pub(super) fn scan(&mut self, mut lexer: Lexer<'_>, parameters: &[String]) -> Result<()> {
        let mut follows_a_factor = false;
        let mut is_an_exponent = false;
        loop {
            let (token, span) = lexer.next()?;
            let is_a_factor =
                matches!(token, Token::Number(_) | Token::Name(_) | Token::Close(_) | Token::Times);
            let is_a_power = matches!(token, Token::Power);
            match (token, span) {
                (Token::End, _) => return Ok(()),
                // Of a matrix, it is the transpose.
                (Token::Name(name), _) if is_an_exponent && name == "T" => {}
                (Token::Name(name), span) if !self.places.contains_key(&*name) => {
                    let is_a_word = Operation::called(&name, &lexer.text()[span.end..]).is_some()
                        || (follows_a_factor && DEGREES.contains(&&*name));
                    if parameters.iter().all(|parameter| *parameter != name) {
                        let list = if is_a_word { &mut self.words } else { &mut self.places };
                        list.entry(name.into_owned()).or_insert(span);
                    }
                }
                (Token::Number(_), span) => {
                    if let Some(name) = name_in(&lexer.text()[span.clone()]) {
                        self.lookalikes.entry(name.into()).or_insert(span);
                    }
                }
                _ => {}
            }
            follows_a_factor = is_a_factor;
            is_an_exponent = is_a_power;
        }
    }

    /// Adds the names of a later text.
    pub(super) fn absorb(&mut self, later: Self) {
        for (name, span) in later.places {
            self.places.entry(name).or_insert(span);
        }
        for (name, span) in later.words {
            self.words.entry(name).or_insert(span);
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

    /// Once all is scanned: decides what the words are, checks the names, and takes away those that are defined.
    pub(super) fn settle(
        &mut self,
        text: &str,
        declared: &[String],
        definitions: &[Definition],
    ) -> Result<()> {
        let is_a_sine = |word: &String| Operation::named(stem(word)).is_some_and(Operation::is_trigonometric);
        let has_angles = self.words.keys().any(is_a_sine);
        let is_a_complex_part = |word: &String| {
            !declared.contains(word) && Operation::named(word).is_some_and(Operation::is_a_complex_part)
        };
        self.has_small_i |= self.words.keys().any(is_a_complex_part);
        for (word, span) in std::mem::take(&mut self.words) {
            let is_no_unit = DEGREES.contains(&&*word) && (!has_angles || self.contains(&word));
            let list =
                if is_no_unit || declared.contains(&word) { &mut self.places } else { &mut self.words };
            list.entry(word).or_insert(span);
        }

        let functions: FxHashSet<&str> =
            definitions.iter().filter(|own| own.is_function()).map(|own| &*own.name).collect();
        self.places.retain(|name, _| !functions.contains(stem(name)) || declared.contains(name));
        self.defined = definitions.iter().map(|own| own.name.clone()).sorted_unstable().collect();
        self.check(text, declared)?;
        for name in &self.defined {
            self.places.remove(name);
        }
        Ok(())
    }

    fn is_defined(&self, name: &str) -> bool {
        self.defined.binary_search_by(|own| own.as_str().cmp(name)).is_ok()
    }

    /// Refuses names that would be misread. `declared` names are taken at the user's word.
    fn check(&self, text: &str, declared: &[String]) -> Result<()> {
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
        if declared.contains(name) || self.has_a_meaning(name) || self.is_defined(name) {
            return None;
        }
        let stem = stem(name);
        if self.is_defined(stem) && name[stem.len()..].starts_with('[') {
            return Some(format!(
                "`{name}` could be a name, or an entry of `{stem}`, counted from 0 or from 1; give that entry a name, \
                 or pick it by `dot`"
            ));
        }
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
