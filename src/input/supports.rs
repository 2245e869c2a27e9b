//! Supports as JSON, or as a Macaulay2 list. Values are kept as raw text until they are needed,
//! so that numbers stay exact and errors know their place.

use std::ops::Range;

use itertools::Itertools;
use serde::Deserialize;
use serde_json::value::RawValue;

use super::expression::Reader;
use super::lexer::{Lexer, is_blank, is_line_end};
use super::symbols::Symbols;
use super::{InputOptions, check_version, parse_modulus};
use crate::algebra::{Fraction, Integer, Rational, Ring};
use crate::error::{Error, Limit, Result};
use crate::system::{ExtraPolytope, Family, Flaw, Lift, Shift, System};

/// The value of the key `format` in an exported complex.
pub(crate) const COMPLEX_FORMAT: &str = "rescomplex-complex";

const KEYS: [&str; 8] =
    ["supports", "coefficients", "modulus", "lift", "shift", "extra", "parameters", "version"];

/// The further keys of an exported complex. All follow from the others, and are computed again.
const DERIVED_KEYS: [&str; 7] = ["format", "ranks", "cells", "terms", "differentials", "minors", "sign"];

/// The text with white space in place of comments and unusual blanks, byte for byte.
fn blanked(text: &str) -> String {
    let (mut plain, mut in_string, mut in_comment) = (String::with_capacity(text.len()), false, false);
    for (position, c) in text.char_indices() {
        in_comment = !is_line_end(c)
            && (in_comment || (!in_string && (c == '#' || text[position..].starts_with("--"))));
        in_string ^= !in_comment && c == '"' && !plain.ends_with('\\');
        if in_comment || (!in_string && (is_blank(c) || is_line_end(c))) {
            plain.extend(std::iter::repeat_n(' ', c.len_utf8()));
        } else {
            plain.push(c);
        }
    }
    plain
}

/// Whether the text starts like a JSON object or a nested list, which no polynomial does.
pub(super) fn recognise(text: &str) -> bool {
    let lines = text
        .split(is_line_end)
        .map(|line| line.trim_start_matches(is_blank))
        .filter(|line| !line.starts_with('#') && !line.starts_with("--"));
    let mut characters = lines.flat_map(str::chars).filter(|&c| !is_blank(c));
    match (characters.next(), characters.next()) {
        (Some('{'), Some('"' | '}') | None) => true,
        // A nested list with names in it is a list of polynomials.
        (Some('{'), Some('{')) | (Some('['), Some('[')) => !blanked(text).contains(char::is_alphabetic),
        _ => false,
    }
}

/// The keys of an object in their order, repeated ones included.
struct Object<'a>(Vec<(&'a RawValue, &'a RawValue)>);

impl<'de> Deserialize<'de> for Object<'de> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        struct Entries;
        impl<'de> serde::de::Visitor<'de> for Entries {
            type Value = Object<'de>;
            fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str("an object")
            }
            fn visit_map<A: serde::de::MapAccess<'de>>(
                self,
                mut map: A,
            ) -> std::result::Result<Object<'de>, A::Error> {
                std::iter::from_fn(|| map.next_entry().transpose()).try_collect().map(Object)
            }
        }
        deserializer.deserialize_map(Entries)
    }
}

/// A JSON value, as a stretch of the input.
#[derive(Clone, Copy)]
struct Value<'a> {
    /// The user's text, and the same as plain JSON.
    text: &'a str,
    json: &'a str,
    raw: &'a str,
}

impl<'a> Value<'a> {
    fn span(self) -> Range<usize> {
        let start = self.raw.as_ptr().addr() - self.json.as_ptr().addr();
        start..start + self.raw.len()
    }

    fn blame(self, error: Error) -> Error {
        error.at(self.text, self.span())
    }

    fn within(self, raw: &'a RawValue) -> Self {
        Self { raw: raw.get(), ..self }
    }

    fn decode<T: Deserialize<'a>>(self) -> Result<T> {
        serde_json::from_str(self.raw).map_err(|error| {
            // The plain JSON is one line, so the column is a byte count.
            let position = self.span().start + error.column().saturating_sub(1);
            let message = error.to_string();
            Error::invalid(message.split(" at line ").next().unwrap_or_default())
                .at(self.text, position..position + 1)
        })
    }

    fn list(self) -> Result<Vec<Self>> {
        if !self.raw.starts_with('[') {
            return Err(self.blame(Error::invalid("expected a list")));
        }
        Ok(self.decode::<Vec<&RawValue>>()?.into_iter().map(|raw| self.within(raw)).collect())
    }

    /// Reads a list of lists.
    fn table<T>(self, read: impl Fn(Self) -> Result<T>) -> Result<Vec<Vec<T>>> {
        self.list()?.into_iter().map(|row| row.list()?.into_iter().map(&read).collect()).collect()
    }

    /// A number as written, or the content of a string.
    fn scalar(self) -> Result<String> {
        match self.raw.as_bytes().first() {
            Some(b'"') => self.decode(),
            Some(b'-' | b'0'..=b'9') => Ok(self.raw.into()),
            _ => Err(self.blame(Error::invalid("expected a number or a string"))),
        }
    }

    fn parse<T>(self, parse: impl FnOnce(&str) -> Result<T>) -> Result<T> {
        parse(&self.scalar()?).map_err(|error| self.blame(error))
    }

    /// Points a flaw at the entry of this nested list that it names.
    fn locate(self, (path, error): Flaw) -> Error {
        path.iter()
            .fold(self, |value, &index| {
                value.list().ok().and_then(|list| list.get(index).copied()).unwrap_or(value)
            })
            .blame(error)
    }
}

pub(super) fn read(text: &str, options: &InputOptions) -> Result<System> {
    if options.eliminate.is_some() {
        return Err(Error::invalid("the input is a list of supports, which has no names to eliminate"));
    }
    let mut json = blanked(text);
    let is_list = json.trim_start()[1..].trim_start().starts_with(['{', '[']);
    if is_list {
        json = json.replace('{', "[").replace('}', "]").trim_end().trim_end_matches(';').into();
    }
    let root = Value { text, json: &json, raw: json.trim() };
    let entries = if is_list { vec![("supports".into(), root)] } else { entries(root)? };
    let get = |key: &str| {
        entries.iter().find(|(name, value)| name == key && value.raw != "null").map(|(_, value)| *value)
    };

    get("version").map(|version| version.parse(check_version)).transpose()?;
    let supports =
        get("supports").ok_or_else(|| root.blame(Error::invalid("the key `supports` is missing")))?;
    let coordinate = |text: &str| {
        let value: Rational = text.parse()?;
        options.limits.check(Limit::Exponent, value.to_f64().abs())?;
        value
            .numerator()
            .to_i64()
            .filter(|_| value.denominator().is_one())
            .ok_or_else(|| Error::invalid("an exponent must be an integer"))
    };
    let points = supports.table(|point| point.list()?.into_iter().map(|x| x.parse(coordinate)).collect())?;
    let family = Family::checked(points).map_err(|flaw| supports.locate(flaw))?;

    let modulus = match get("modulus") {
        Some(modulus) if options.modulus.is_none() => Some(modulus.parse(parse_modulus)?),
        _ => options.modulus.clone(),
    };
    let mut system = match get("coefficients") {
        Some(coefficients) => {
            let declared =
                get("parameters").map(Value::decode).transpose()?.unwrap_or_else(Vec::<String>::new);
            with_coefficients(family, coefficients, &declared, modulus, options)?
        }
        None => {
            options.limits.check(Limit::Expansion, (family.point_count() as f64).powi(2))?;
            System::generic_modulo(family, modulus)
        }
    };
    if let Some(value) = get("lift").filter(|_| options.lift.is_none()) {
        let lift = Lift::new(
            value.table(|height| (height.raw != "null").then(|| height.parse(str::parse)).transpose())?,
        );
        lift.check(system.family()).map_err(|flaw| value.locate(flaw))?;
        system.lift = Some(lift);
    }
    if let Some(value) = get("shift").filter(|_| options.shift.is_none()) {
        let shift = Shift::new(value.list()?.into_iter().map(|x| x.parse(str::parse)).try_collect()?);
        shift.check(system.family()).map_err(|error| value.blame(error))?;
        system.shift = Some(shift);
    }
    if let Some(value) = get("extra") {
        let extra = ExtraPolytope::new(value.table(|x| x.parse(str::parse))?);
        extra.check(system.family()).map_err(|error| value.blame(error))?;
        system.extra = Some(extra);
    }
    Ok(system)
}

fn entries(root: Value<'_>) -> Result<Vec<(String, Value<'_>)>> {
    let Object(pairs) = root.decode()?;
    let is_complex = pairs
        .iter()
        .any(|(key, value)| key.get() == "\"format\"" && value.get().trim_matches('"') == COMPLEX_FORMAT);
    let mut entries: Vec<(String, Value<'_>)> = Vec::new();
    for (key, value) in pairs {
        let key = root.within(key);
        let name: String = key.decode()?;
        if !(KEYS.contains(&&*name) || is_complex && DERIVED_KEYS.contains(&&*name)) {
            let known = KEYS.iter().map(|key| format!("`{key}`")).join(", ");
            return Err(key.blame(Error::invalid(format!("unknown key `{name}`; the keys are {known}"))));
        }
        if entries.iter().any(|(known, _)| *known == name) {
            return Err(key.blame(Error::invalid(format!("the key `{name}` is repeated"))));
        }
        entries.push((name, root.within(value)));
    }
    Ok(entries)
}

fn with_coefficients(
    family: Family,
    table: Value<'_>,
    declared: &[String],
    modulus: Option<Integer>,
    options: &InputOptions,
) -> Result<System> {
    let texts = table.table(|value| Ok((value, value.scalar()?)))?;
    family.check_shape(&texts, "coefficient").map_err(|flaw| table.locate(flaw))?;
    let within = |value: Value<'_>, error: Error| value.blame(error.about("in this coefficient"));
    let mut symbols = Symbols::default();
    for (value, text) in texts.iter().flatten() {
        let mut own = Symbols::default();
        own.scan(Lexer::new(text, 0..text.len()))
            .and_then(|()| own.check(text, declared))
            .map_err(|error| within(*value, error))?;
        symbols.absorb(own);
    }
    let integral = symbols.ring(declared);
    let ring = Ring::new(integral.variables().to_vec(), modulus);
    let reader = Reader::new(&integral, &options.limits);
    let read = |(value, text): &(Value<'_>, String)| -> Result<Fraction> {
        reader
            .read(text, 0..text.len())
            .and_then(|fraction| fraction.reduce_into(&ring))
            .map_err(|error| within(*value, error))
    };
    let coefficients = texts.iter().map(|row| row.iter().map(read).collect()).try_collect()?;
    let mut system = System::new(family, ring, coefficients);
    system.notes = symbols.notes(&[], declared);
    Ok(system)
}
