//! The names of LaTeX, with their subscripts and exponents.

use itertools::Itertools;

use super::{Context, Transcriber};
use crate::error::Result;
use crate::input::lexer::{as_header, is_blank, is_line_end};
use crate::input::operations::Operation;
use crate::input::symbols::is_a_word_of_its_own;
use crate::system::Note;

const GREEK: &str = "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi rho \
     varrho sigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Sigma Upsilon Phi Psi Omega ell hbar";

/// The commands that only choose the typeface of a word.
pub(super) const TYPEFACES: &str = "text textrm textit textbf mbox rm bf mathrm mathit mathbf mathsf mathbb mathcal \
     boldsymbol bm vec operatorname";

/// So many letters in a row are more likely a word than a product, unless they are in the order of the alphabet.
const LETTERS_OF_A_WORD: usize = 4;

pub(super) fn is_among(words: &str, word: &str) -> bool {
    words.split_whitespace().contains(&word)
}

pub(super) fn is_greek(word: &str) -> bool {
    is_among(GREEK, word)
}

pub(super) fn is_a_conjunction(text: &str) -> bool {
    let words =
        text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).join(" ").to_lowercase();
    ["and", "with", "where", "for", "such that", "subject to", "s t"].contains(&&*words)
}

fn is_part_of_a_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

pub(super) fn words_of(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !is_part_of_a_name(c)).filter(|word| word.starts_with(char::is_alphabetic))
}

/// The words of the headers, and those that are defined, with their parameters.
pub(super) fn known_in(text: &str) -> impl Iterator<Item = &str> {
    let in_headers = text.split(is_line_end).filter_map(as_header).flat_map(|(_, value)| words_of(value));
    let assignments = [":=", "\\coloneqq"].into_iter().flat_map(|sign| text.match_indices(sign));
    let heads = assignments.flat_map(|(place, _)| {
        let before = text[..place].trim_end_matches(|c| is_blank(c) || c == '&');
        let is_in_the_list = |c: char| is_part_of_a_name(c) || matches!(c, ',' | ' ' | '\\');
        let called =
            before.strip_suffix(')').and_then(|own| own.trim_end_matches(is_in_the_list).strip_suffix('('));
        let start = called.unwrap_or(before).trim_end_matches(is_part_of_a_name).len();
        words_of(&before[start..])
    });
    in_headers.chain(heads)
}

/// The letters and digits of a subscript or of a word in some typeface.
pub(super) fn bare(text: &str) -> String {
    let mut pieces = text.split('\\');
    let first = pieces.next().unwrap_or_default();
    let without_typeface = |piece: &str| {
        let command = piece.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
        piece[if is_among(TYPEFACES, command) { command.len() } else { 0 }..].to_owned()
    };
    let mut joined = first.to_owned() + &pieces.map(without_typeface).join("");
    joined.retain(|c| !is_blank(c) && !matches!(c, '{' | '}'));
    joined
}

impl<'a> Transcriber<'a> {
    /// Whether the last word is that of an operation, which its bracket must follow at once.
    pub(super) fn ends_in_an_operation(&self) -> bool {
        let text = &self.out.text;
        Operation::named(&text[text.trim_end_matches(is_part_of_a_name).len()..]).is_some()
    }

    /// Takes the longest name that is known, or else letters with the digits after them.
    fn known_word(&mut self) -> Option<&'a str> {
        let rest = self.rest();
        let prefix = |keep: fn(char) -> bool| &rest[..rest.find(|c| !keep(c)).unwrap_or(rest.len())];
        let candidates =
            [prefix(is_part_of_a_name), prefix(char::is_alphanumeric), prefix(char::is_alphabetic)];
        let is_known = |word: &&str| {
            !word.ends_with('_') && (!self.splits_words || self.known.contains(word))
                || is_greek(word)
                || is_a_word_of_its_own(word)
        };
        let word = candidates.into_iter().filter(|word| !word.is_empty()).find(is_known)?;
        self.position += word.len();
        Some(word)
    }

    /// At a letter.
    pub(super) fn word(&mut self) -> Result<()> {
        if let Some(word) = self.known_word() {
            return self.name(word);
        }
        let letters = self.take_while(char::is_alphabetic);
        if is_a_conjunction(letters) {
            self.emit(",");
            return Ok(());
        }
        let count = letters.chars().count();
        if !letters.chars().is_sorted() && count >= LETTERS_OF_A_WORD {
            let product = letters.chars().join(" ");
            return self.fail(format!(
                "in LaTeX, `{letters}` could be the product `{product}` or the name `\\mathrm{{{letters}}}`; write one \
                 of those, or put `#` before a line of text"
            ));
        }
        if !letters.chars().is_sorted() && count == LETTERS_OF_A_WORD - 1 {
            self.note(Note::SplitIntoLetters(letters.into()));
        }
        let (last, _) = letters.char_indices().next_back().unwrap_or_default();
        for (offset, letter) in letters[..last].char_indices() {
            self.out
                .push(&format!(" {letter}"), self.start + offset..self.start + offset + letter.len_utf8());
        }
        self.start += last;
        self.take_while(|c| c.is_ascii_digit());
        self.name(&self.source[self.start..self.position])
    }

    /// With the subscript and the primes that follow, which may stand after an exponent.
    pub(super) fn name(&mut self, stem: &str) -> Result<()> {
        let after_the_stem = self.position;
        let is_raised_first = self.skip_an_exponent() && self.rest().starts_with('_');
        if !is_raised_first {
            self.position = after_the_stem;
        }
        let mut name = format!(" {stem}");
        name += self.take_while(|c| c == '\'');
        if self.rest().trim_start_matches(is_blank).starts_with('_') {
            self.take_while(is_blank);
            name += &self.subscript()?;
            name += self.take_while(|c| c == '\'');
        }
        self.check_not_a_call(stem)?;
        self.emit(&name);
        if is_raised_first {
            let end = std::mem::replace(&mut self.position, after_the_stem + 1);
            self.exponent()?;
            self.position = end;
        }
        Ok(())
    }

    fn skip_an_exponent(&mut self) -> bool {
        if !self.eat("^") {
            return false;
        }
        if self.rest().starts_with(|c: char| c.is_ascii_alphanumeric()) {
            self.position += 1;
            return true;
        }
        self.braced().is_some()
    }

    /// At its underscore, which it starts with too.
    fn subscript(&mut self) -> Result<String> {
        self.eat("_");
        self.take_while(is_blank);
        let first = self.position;
        let index = match self.rest().chars().next() {
            Some('{') => bare(self.raw_argument()?),
            Some('0'..='9') => self.take_while(|c| c.is_ascii_digit()).into(),
            Some('\\') => {
                self.eat("\\");
                if is_among(TYPEFACES, self.take_while(|c| c.is_ascii_alphabetic())) {
                    self.raw_argument()?;
                }
                bare(&self.source[first..self.position])
            }
            other => {
                self.position += other.map_or(0, char::len_utf8);
                self.source[first..self.position].into()
            }
        };
        if index.split(',').any(|part| part.is_empty() || !part.chars().all(is_part_of_a_name)) {
            return self.fail("a subscript is a part of a name, so it can only have letters and digits");
        }
        Ok(format!("_{}", index.replace(',', "_")))
    }

    /// `x(y + 1)` is a product, but `f(x)` and `f(x, y)` are meant as calls.
    fn check_not_a_call(&self, stem: &str) -> Result<()> {
        let rest = self.rest().strip_prefix("\\left").unwrap_or(self.rest());
        let Some(inside) = rest.strip_prefix('(') else { return Ok(()) };
        let end = inside.find(|c: char| !is_part_of_a_name(c) && !matches!(c, ',' | ' ' | '\\')).unwrap_or(0);
        let list = inside[..end].trim_end_matches("\\right").trim();
        let is_one_symbol = list.chars().count() == 1 || is_greek(list.trim_start_matches('\\'));
        let is_a_call = inside[end..].starts_with(')') && (is_one_symbol || list.contains(','));
        if is_a_call && !self.known.contains(stem) && !is_a_word_of_its_own(stem) && self.splits_words {
            return self.fail(format!(
                "`{stem}({list})` could be the value of a function or a product; define `{stem}(t) := …`, or write \
                 `\\cdot`"
            ));
        }
        Ok(())
    }

    /// After its `^`.
    pub(super) fn exponent(&mut self) -> Result<()> {
        self.take_while(is_blank);
        if let Some(mark) = self.raised_mark() {
            self.emit(mark);
            return Ok(());
        }
        self.emit("^");
        if self.eat("-") {
            self.emit("-");
        }
        match self.rest().as_bytes() {
            [b'0'..=b'9', b'0'..=b'9', ..] | [b'0'..=b'9', b'.', b'0'..=b'9', ..] => {
                let digits = self.take_while(|c| c.is_ascii_digit() || c == '.');
                let (first, others) = digits.split_at(1);
                self.fail(format!(
                    "this could be `^{{{digits}}}`, or as LaTeX prints it `^{{{first}}} \\cdot {others}`; add braces"
                ))
            }
            [b'(' | b'{', ..] => self.item(Context::Rows),
            _ => match self.known_word() {
                Some(word) => self.name(word),
                None => self.argument(),
            },
        }
    }

    /// Takes a raised circle or a sign of transposition, and gives its plain spelling.
    fn raised_mark(&mut self) -> Option<&'static str> {
        let start = self.position;
        let raw = if self.eat("\\") {
            self.take_while(|c| c.is_ascii_alphabetic())
        } else if self.eat("T") {
            "T"
        } else {
            self.braced().unwrap_or_default()
        };
        match &*bare(raw) {
            "circ" => Some("°"),
            "T" | "top" | "intercal" => Some("^T "),
            _ => {
                self.position = start;
                None
            }
        }
    }
}
