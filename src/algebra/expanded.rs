//! A polynomial as text: expanded on one line, with `*` and `^`.
//!
//! Printing takes as long as computing for many generic resultants. So the text of each small power is made once,
//! threads share the terms, and one batch is written while the next is made.

use std::fmt::{self, Display, Formatter};

use itertools::Itertools;

use super::{Chunked, Integer, Rational};
use crate::run::threads;

/// A batch is a few megabytes of text, which are still in the cache when they are written.
const CHUNKS_IN_A_BATCH: usize = 16;

/// Generic results have no higher exponents.
const POWERS_IN_THE_TABLE: u64 = 32;

/// A copy of this fixed length is one instruction.
const SHORT_TEXT: usize = 16;

/// A polynomial divided by a positive integer, in variables spelled as `names`.
pub(crate) struct Expanded<'a, P> {
    pub(crate) polynomial: &'a P,
    pub(crate) divisor: Integer,
    pub(crate) names: &'a [String],
}

/// A power as a further factor, such as `*x^2`.
fn factor(name: &str, exponent: u64) -> String {
    let root = name.strip_suffix(')').and_then(|rest| rest.rsplit_once("^(1/"));
    match (exponent, root) {
        (0, _) => String::new(),
        (1, _) => format!("*{name}"),
        // The square of 2^(1/3) is 2^(2/3).
        (_, Some((base, index))) if index.bytes().all(|byte| byte.is_ascii_digit()) => {
            format!("*{base}^({exponent}/{index})")
        }
        _ => format!("*{name}^{exponent}"),
    }
}

/// The text of a [`factor`], padded.
struct ShortFactor {
    bytes: [u8; SHORT_TEXT],
    length: usize,
}

/// For a variable, its factors by their exponents, as far as they are short.
fn table(name: &str) -> Vec<ShortFactor> {
    let short = |text: String| {
        let mut bytes = [0; SHORT_TEXT];
        bytes.get_mut(..text.len())?.copy_from_slice(text.as_bytes());
        Some(ShortFactor { bytes, length: text.len() })
    };
    (0..POWERS_IN_THE_TABLE).map_while(|exponent| short(factor(name, exponent))).collect()
}

impl<P: Chunked> Expanded<'_, P> {
    /// Appends the absolute value of a coefficient.
    fn push_size(&self, coefficient: &Integer, text: &mut Vec<u8>) {
        match coefficient.to_i128().filter(|_| self.divisor.is_one()).map(i128::unsigned_abs) {
            Some(size) if size <= u64::MAX.into() => {
                text.extend(itoa::Buffer::new().format(size as u64).as_bytes())
            }
            Some(size) => text.extend(itoa::Buffer::new().format(size).as_bytes()),
            None => {
                let size =
                    Rational::new(coefficient.abs(), self.divisor.clone()).expect("the divisor is positive");
                text.extend(size.to_string().as_bytes());
            }
        }
    }

    /// Appends a term with the sign that joins it to the one before.
    #[inline]
    fn push_term(
        &self,
        coefficient: &Integer,
        exponents: &[u64],
        tables: &[Vec<ShortFactor>],
        text: &mut Vec<u8>,
    ) {
        text.extend(if coefficient.signum() < 0 { b" - " } else { b" + " });
        let start = text.len();
        self.push_size(coefficient, text);
        for ((&exponent, table), name) in exponents.iter().zip(tables).zip(self.names) {
            match table.get(exponent as usize) {
                Some(ShortFactor { bytes, length }) => {
                    let end = text.len() + length;
                    text.extend_from_slice(bytes);
                    text.truncate(end);
                }
                None if exponent == 0 => {}
                None => text.extend(factor(name, exponent).as_bytes()),
            }
        }
        if text[start..].starts_with(b"1*") {
            text.drain(start..start + "1*".len());
        }
    }

    /// Replaces `text` by that of a chunk, in the same memory.
    fn spell_chunk(&self, chunk: usize, tables: &[Vec<ShortFactor>], text: &mut String) {
        let mut bytes = std::mem::take(text).into_bytes();
        bytes.clear();
        self.polynomial.read_chunk(chunk, |coefficient, exponents| {
            self.push_term(coefficient, exponents, tables, &mut bytes);
        });
        *text = String::from_utf8(bytes).expect("it is made of strings");
    }

    /// Without threads or tables.
    fn write_alone(&self, line: &mut Line<'_, '_>) -> fmt::Result {
        let no_tables = self.names.iter().map(|_| Vec::new()).collect_vec();
        let mut text = String::new();
        for chunk in 0..self.polynomial.chunk_count() {
            self.spell_chunk(chunk, &no_tables, &mut text);
            line.append(&text)?;
        }
        Ok(())
    }

    fn write_in_batches(&self, line: &mut Line<'_, '_>) -> fmt::Result {
        let tables = self.names.iter().map(|name| table(name)).collect_vec();
        let spell_batch = |batch: &[usize], texts: &mut Vec<String>| {
            texts.resize(batch.len(), String::new());
            threads::map_shared(batch.iter().zip(texts), |(&chunk, text)| {
                self.spell_chunk(chunk, &tables, text)
            });
        };

        let chunks = (0..self.polynomial.chunk_count()).collect_vec();
        let mut ready: Vec<String> = Vec::new();
        let mut next = Vec::new();
        for batch in chunks.chunks(CHUNKS_IN_A_BATCH) {
            rayon::in_place_scope(|scope| {
                scope.spawn(|_| spell_batch(batch, &mut next));
                ready.iter().try_for_each(|text| line.append(text))
            })?;
            std::mem::swap(&mut ready, &mut next);
        }
        ready.iter().try_for_each(|text| line.append(text))
    }
}

/// The line that is being written.
struct Line<'a, 'b> {
    out: &'a mut Formatter<'b>,
    has_terms: bool,
}

impl Line<'_, '_> {
    /// The first term has none before it to be joined to.
    fn append(&mut self, terms: &str) -> fmt::Result {
        if self.has_terms || terms.is_empty() {
            return self.out.write_str(terms);
        }
        self.has_terms = true;
        let (joint, rest) = terms.split_at(" + ".len());
        if joint == " - " {
            self.out.write_str("-")?;
        }
        self.out.write_str(rest)
    }
}

impl<P: Chunked> Display for Expanded<'_, P> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut line = Line { out: f, has_terms: false };
        if self.polynomial.chunk_count() <= 1 {
            self.write_alone(&mut line)?;
        } else {
            self.write_in_batches(&mut line)?;
        }
        if line.has_terms { Ok(()) } else { f.write_str("0") }
    }
}
