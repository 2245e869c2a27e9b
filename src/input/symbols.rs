//! The names of an input, found before any polynomial is read so that one ring holds them all.

use std::ops::Range;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::lexer::{Lexer, Token};
use crate::algebra::{Ring, natural_order};
use crate::error::{Error, Result};
use crate::system::Note;

/// Each name, with the place where it first occurs.
#[derive(Default)]
pub(super) struct Symbols {
    places: FxHashMap<String, Range<usize>>,
    /// Each name that the tail of a number such as `2e1` spells, with the place of the number.
    lookalikes: FxHashMap<String, Range<usize>>,
}

/// Names that other systems print for the imaginary unit.
const IMAGINARY_UNITS: [&str; 4] = ["I", "ii", "ⅈ", "ⅉ"];

/// Names that stand for a function even where no bracket follows at once.
const FUNCTIONS: [&str; 19] = [
    "sin", "cos", "tan", "cot", "sinh", "cosh", "tanh", "asin", "acos", "atan", "arcsin", "arccos", "arctan",
    "exp", "log", "ln", "sqrt", "abs", "mod",
];

impl Symbols {
    pub(super) fn scan(&mut self, mut lexer: Lexer<'_>) -> Result<()> {
        loop {
            match lexer.next()? {
                (Token::End, _) => return Ok(()),
                (Token::Name(name), span) if !self.places.contains_key(&*name) => {
                    self.places.insert(name.into_owned(), span);
                }
                (Token::Number(_), span) => {
                    let number = &lexer.text()[span.clone()];
                    if let Some(start) = number.find(['e', 'E']) {
                        let tail = &number[start..];
                        self.lookalikes
                            .entry(tail.split(['+', '-']).next().unwrap_or(tail).into())
                            .or_insert(span);
                    }
                }
                _ => {}
            }
        }
    }

    /// Adds the names of another text.
    pub(super) fn absorb(&mut self, other: Self) {
        self.places.extend(other.places);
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
            let stem = name.split(['(', '[']).next().unwrap_or(name);
            let cause = match name.as_str() {
                _ if declared.contains(name) => continue,
                name if IMAGINARY_UNITS.contains(&name) => format!(
                    "`{name}` looks like the imaginary unit, and complex coefficients are not supported; \
                     if it is a parameter, declare it with `parameters: {name}`"
                ),
                name if name[stem.len()..].starts_with('(')
                    && (self.contains(stem) || declared.iter().any(|other| other == stem)) =>
                {
                    format!(
                        "`{name}` could be a name with an index, or `{stem}` times a number; write it with `*`, or with `_`"
                    )
                }
                name if ["Rational", "Fraction", "Integer", "S", "QQ"].contains(&stem) && stem != name => {
                    format!("write `{name}` as a plain number, such as 1/2")
                }
                name if FUNCTIONS.contains(&stem.to_lowercase().as_str()) => {
                    format!("`{name}` is a function; only polynomials and their quotients are allowed")
                }
                _ => continue,
            };
            return Err(Error::invalid(cause).at(text, span.clone()));
        }
        Ok(())
    }

    /// Refuses `i`, where the format makes it the imaginary unit.
    pub(super) fn check_real(&self, text: &str) -> Result<()> {
        let complex = |span: &Range<usize>| {
            Err(Error::invalid(
                "`i` is the imaginary unit in this format, and complex coefficients are not supported",
            )
            .at(text, span.clone()))
        };
        self.places.get("i").map_or(Ok(()), complex)
    }

    /// Remarks on names that are legal but may not be what was meant.
    pub(super) fn notes(&self, unknowns: &[String], declared: &[String]) -> Vec<Note> {
        let unused = unknowns.iter().filter(|name| !self.contains(name)).cloned().map(Note::UnusedUnknown);
        let doubtful = self.sorted().filter(|(name, _)| !declared.contains(name)).filter_map(|(name, _)| {
            if name == "i" || name == "j" {
                return Some(Note::LooksImaginary(name.clone()));
            }
            spells_product(name, unknowns).then(|| Note::LooksLikeProduct(name.clone()))
        });
        unused.chain(doubtful).collect()
    }

    /// The ring over the integers with these names and the `declared` ones, in natural order.
    pub(super) fn ring(&self, declared: &[String]) -> Arc<Ring> {
        let names = self.places.keys().chain(declared).sorted_unstable_by(|a, b| natural_order(a, b)).dedup();
        Ring::new(names.cloned().collect(), None)
    }
}

/// Whether `name` is unknowns in a row, each perhaps followed by digits, as Singular prints x²y.
fn spells_product(name: &str, unknowns: &[String]) -> bool {
    let (mut rest, mut factors) = (name, 0);
    while let Some(after) = unknowns
        .iter()
        .filter_map(|unknown| rest.strip_prefix(unknown.as_str()))
        .min_by_key(|after| after.len())
    {
        (rest, factors) = (after.trim_start_matches(|c: char| c.is_ascii_digit()), factors + 1);
    }
    rest.is_empty() && factors >= 1
}
