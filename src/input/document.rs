//! Files of polynomials: header lines such as `eliminate: x, y`, and one polynomial a line.

use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::expansion::Sum;
use super::expression::Reader;
use super::lexer::{Lexer, Token, is_blank, is_line_end};
use super::symbols::Symbols;
use super::{InputOptions, UNKNOWNS_NOT_NAMED, check_version, parse_modulus};
use crate::algebra::Ring;
use crate::error::{Error, Result};
use crate::system::{Equations, LaurentPolynomial, Lift, Shift, System};

const HEADERS: [&str; 6] = ["eliminate", "modulus", "parameters", "lift", "shift", "version"];

/// Where the parts of a file are.
struct Document<'a> {
    text: &'a str,
    headers: FxHashMap<&'static str, Range<usize>>,
    polynomials: Vec<Range<usize>>,
}

impl<'a> Document<'a> {
    fn new(text: &'a str) -> Result<Self> {
        let mut document = Self { text, headers: FxHashMap::default(), polynomials: Vec::new() };
        let (mut body_start, mut start) = (0, 0);
        for line in text.split_inclusive(is_line_end) {
            let content = line.split('#').next().unwrap_or(line).trim_end_matches(is_line_end);
            if let Some((key, value)) = content.split_once(':') {
                document.split_polynomials(body_start..start)?;
                let value_start =
                    start + key.len() + 1 + (value.len() - value.trim_start_matches(is_blank).len());
                document.add_header(
                    start..start + key.len(),
                    value_start..value_start + value.trim_matches(is_blank).len(),
                )?;
                body_start = start + line.len();
            }
            start += line.len();
        }
        document.split_polynomials(body_start..text.len())?;
        Ok(document)
    }

    fn add_header(&mut self, key: Range<usize>, value: Range<usize>) -> Result<()> {
        let name = self.text[key.clone()].trim_matches(is_blank);
        let cause = match HEADERS.into_iter().find(|header| header.eq_ignore_ascii_case(name)) {
            Some(header) if self.headers.insert(header, value).is_none() => return Ok(()),
            Some(header) => format!("a second `{header}:` line"),
            None => format!(
                "unknown header; the headers are {}",
                HEADERS.iter().map(|header| format!("`{header}:`")).join(", ")
            ),
        };
        Err(Error::invalid(cause).at(self.text, key))
    }

    /// A polynomial ends at a separator, or with its line unless that is visibly unfinished.
    fn split_polynomials(&mut self, body: Range<usize>) -> Result<()> {
        let mut lexer = Lexer::new(self.text, body);
        let mut current: Option<Range<usize>> = None;
        let (mut depth, mut unfinished) = (0usize, false);
        loop {
            let (token, span) = lexer.next()?;
            match token {
                Token::LineEnd if depth > 0 || unfinished => continue,
                Token::Separator if depth > 0 => {}
                Token::LineEnd | Token::Separator | Token::End => {
                    self.polynomials.extend(current.take());
                    if token == Token::End {
                        return Ok(());
                    }
                    continue;
                }
                Token::Open(_) => depth += 1,
                Token::Close(_) => depth = depth.saturating_sub(1),
                _ => {}
            }
            unfinished = matches!(
                token,
                Token::Plus | Token::Minus | Token::Times | Token::Over | Token::Power | Token::Equals
            );
            current.get_or_insert(span.clone()).end = span.end;
        }
    }

    /// The value of a header, as `parse` reads it.
    fn header<T>(&self, name: &str, parse: impl FnOnce(&str) -> Result<T>) -> Result<Option<T>> {
        let read = |span: &Range<usize>| {
            parse(&self.text[span.clone()]).map_err(|error| error.at(self.text, span.clone()))
        };
        self.headers.get(name).map(read).transpose()
    }
}

/// Reads distinct names, separated by commas or spaces.
pub(super) fn parse_names(text: &str) -> Result<Vec<String>> {
    let (mut lexer, mut names) = (Lexer::new(text, 0..text.len()), Vec::<String>::new());
    loop {
        match lexer.next().map_err(|error| error.about("the list of names"))? {
            (Token::Name(name), _) if names.iter().any(|known| *known == name) => {
                return Err(Error::invalid(format!("`{name}` is listed twice")));
            }
            (Token::Name(name), _) => names.push(name.into()),
            (Token::Separator | Token::Open(_) | Token::Close(_), _) => {}
            (Token::End, _) if names.is_empty() => return Err(Error::invalid("expected at least one name")),
            (Token::End, _) => return Ok(names),
            (_, span) => return Err(Error::invalid(format!("expected a name, found `{}`", &text[span]))),
        }
    }
}

/// The equations, with each one's terms as they were written.
fn read_parts<'a>(text: &'a str, options: &InputOptions) -> Result<(Document<'a>, Equations, Vec<Sum>)> {
    let document = Document::new(text)?;
    document.header("version", check_version)?;
    if document.polynomials.is_empty() {
        return Err(Error::invalid("the input has no polynomials"));
    }
    let unknowns = match &options.eliminate {
        Some(names) => {
            Some(parse_names(&names.join(",")).map_err(|error| error.about("the unknowns to eliminate"))?)
        }
        None => document.header("eliminate", parse_names)?,
    };
    let modulus = if options.modulus.is_some() {
        options.modulus.clone()
    } else {
        document.header("modulus", parse_modulus)?
    };
    let declared =
        unknowns.iter().chain(&document.header("parameters", parse_names)?).flatten().cloned().collect_vec();

    let mut symbols = Symbols::default();
    document.polynomials.iter().try_for_each(|range| symbols.scan(Lexer::new(text, range.clone())))?;
    symbols.check(text, &declared)?;
    let integral = symbols.ring(&declared);
    let ring = Ring::new(integral.variables().to_vec(), modulus);
    let reader = Reader::new(&integral, &options.limits);
    let read = |range: &Range<usize>| {
        let mut lexer = Lexer::new(text, range.clone());
        let sum = reader.read_sum(lexer.clone())?;
        let left_side = match (lexer.next()?.0, lexer.next()?.0) {
            (Token::Name(name), Token::Equals) => ring.index_of(&name),
            _ => None,
        };
        Ok((sum.expand(&integral, &options.limits)?.reduce_into(&ring)?, left_side, sum))
    };
    let parts = document
        .polynomials
        .iter()
        .map(|range| read(range).map_err(|error: Error| error.at(text, range.clone())));
    let (differences, left_sides, sums) = parts.process_results(|parts| parts.multiunzip())?;
    let notes = symbols.notes(unknowns.as_deref().unwrap_or(&[]), &declared);
    let unknowns = unknowns.map(|names| names.iter().filter_map(|name| ring.index_of(name)).collect());
    drop(reader);
    Ok((document, Equations { ring, differences, left_sides, unknowns, notes }, sums))
}

pub(super) fn read_equations(text: &str, options: &InputOptions) -> Result<Equations> {
    Ok(read_parts(text, options)?.1)
}

pub(super) fn read_system(text: &str, options: &InputOptions) -> Result<System> {
    let (document, Equations { ring, differences, unknowns, notes, .. }, sums) = read_parts(text, options)?;
    let unknowns = unknowns
        .ok_or_else(|| Error::invalid(UNKNOWNS_NOT_NAMED).at(text, document.polynomials[0].clone()))?;
    let (parameters, mut polynomials) = (ring.without(&unknowns), Vec::new());
    for (difference, sum, range) in itertools::izip!(differences, sums, &document.polynomials) {
        let mut polynomial = LaurentPolynomial::new(&difference, &unknowns, &parameters)
            .map_err(|error| error.at(text, range.clone()))?;
        sort_as_written(&mut polynomial, &sum, &unknowns);
        polynomials.push(polynomial);
    }
    let culprit = document
        .polynomials
        .get(unknowns.len() + 1)
        .or(document.polynomials.last())
        .cloned()
        .unwrap_or_default();
    let mut system = System::from_polynomials(polynomials, unknowns.len(), parameters)
        .map_err(|error| error.at(text, culprit))?;

    system.notes = notes;
    if options.lift.is_none() {
        let fit = |lift: Lift| lift.check(system.family()).map(|()| lift.clone()).map_err(|(_, error)| error);
        system.lift = document.header("lift", |text| fit(text.parse()?))?;
    }
    if options.shift.is_none() {
        let fit = |shift: Shift| shift.check(system.family()).map(|()| shift.clone());
        system.shift = document.header("shift", |text| fit(text.parse()?))?;
    }
    Ok(system)
}

/// Puts the terms in the order in which their monomials were written, since a lift follows that
/// order. Terms that only come from expanding brackets go last.
fn sort_as_written(polynomial: &mut LaurentPolynomial, written: &Sum, unknowns: &[usize]) {
    let mut ranks: FxHashMap<Vec<i64>, usize> = FxHashMap::default();
    for (rank, monomial) in written.monomials().enumerate() {
        let exponent = |&unknown: &usize| {
            monomial.iter().find(|power| power.0 as usize == unknown).map_or(0, |power| power.1.into())
        };
        ranks.entry(unknowns.iter().map(exponent).collect()).or_insert(rank);
    }
    polynomial.terms.sort_by_cached_key(|(exponent, _)| ranks.get(exponent).copied().unwrap_or(usize::MAX));
}
