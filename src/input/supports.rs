//! Supports as JSON, or as a Macaulay2 list. Values are kept as raw text until they are needed,
//! so that numbers stay exact and errors know their place.

use std::ops::Range;

use itertools::Itertools;
use serde::Deserialize;
use serde_json::value::RawValue;

use super::atoms::Atoms;
use super::field::{BaseField, RING_OR_FIELD, parse_field_size};
use super::lexer::{Lexer, is_blank, is_fence, is_line_end};
use super::parser::read_number;
use super::reader::Reader;
use super::symbols::Symbols;
use super::translation::{Purpose, Translation, Usage};
use super::{InputOptions, check_version, translation};
use crate::algebra::{Fraction, Rational};
use crate::error::{Error, Limit, Result};
use crate::system::{ExtraPolytope, Family, Flaw, Lift, Shift, SquareFamily, System};

/// The value of the key `format` in an exported complex.
pub(crate) const COMPLEX_FORMAT: &str = "rescomplex-complex";

const KEYS: [&str; 9] =
    ["supports", "coefficients", "modulus", "extension", "lift", "shift", "extra", "parameters", "version"];

/// The further keys of an exported complex. All follow from the others, and are computed again.
const DERIVED_KEYS: [&str; 7] = ["format", "ranks", "cells", "terms", "differentials", "minors", "sign"];

/// The length of the comment that starts the text, or of its line that opens or closes a Markdown fence.
fn comment_length(text: &str) -> Option<usize> {
    if let Some(inside) = text.strip_prefix("/*") {
        return inside.find("*/").map(|end| end + "/**/".len());
    }
    let is_comment =
        text.starts_with('#') || text.starts_with("--") || text.starts_with("//") || is_fence(text);
    is_comment.then(|| text.find(is_line_end).unwrap_or(text.len()))
}

/// The length of the string that starts the text, with its quotes.
fn string_length(text: &str) -> usize {
    let mut characters = text.char_indices().skip(1);
    while let Some((place, c)) = characters.next() {
        match c {
            '"' => return place + 1,
            '\\' => _ = characters.next(),
            _ => {}
        }
    }
    text.len()
}

/// The text with white space in place of comments, unusual blanks and trailing commas, byte for byte.
fn blanked(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut last_comma = None;
    while let Some(c) = text[plain.len()..].chars().next() {
        let rest = &text[plain.len()..];
        let space = (is_blank(c) || is_line_end(c)).then_some(c.len_utf8());
        if let Some(length) = space.or_else(|| comment_length(rest)) {
            plain.extend(std::iter::repeat_n(' ', length));
            continue;
        }
        if let Some(comma) = last_comma.filter(|_| c == ']' || c == '}') {
            plain.replace_range(comma..=comma, " ");
        }
        last_comma = (c == ',').then_some(plain.len());
        plain += &rest[..if c == '"' { string_length(rest) } else { c.len_utf8() }];
    }
    plain
}

/// The text from its first character that is no blank and no comment.
fn content(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(|c| is_blank(c) || is_line_end(c));
        // Two minus signs before a polynomial are taken for a comment here, which only means that it is no list.
        match comment_length(text) {
            Some(length) => text = &text[length..],
            None => return text,
        }
    }
}

/// Whether the text starts like a JSON object or a nested list, which no polynomial does.
pub(super) fn recognise(text: &str) -> bool {
    let mut characters = content(text).chars();
    match (characters.next(), content(characters.as_str()).chars().next()) {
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
        let entry = |list: Self, index: usize| list.list().ok()?.get(index).copied();
        let flawed = path.into_iter().fold(self, |value, index| entry(value, index).unwrap_or(value));
        flawed.blame(error)
    }
}

/// The keys of a text, with their values.
type Keyed<'a> = [(String, Value<'a>)];

fn entry<'a>(entries: &Keyed<'a>, key: &str) -> Option<Value<'a>> {
    entries.iter().find(|(name, value)| name == key && value.raw != "null").map(|(_, value)| *value)
}

/// Calls `read` with the supports of a text, and all its keys.
fn with_entries<T>(
    text: &str,
    options: &InputOptions,
    read: impl FnOnce(Value<'_>, &Keyed<'_>) -> Result<T>,
) -> Result<T> {
    if options.eliminate.is_some() {
        return Err(Error::invalid("the input is a list of supports, which has no names to eliminate"));
    }
    if options.homogeneous {
        return Err(Error::invalid("the input is a list of supports, which has no homogeneous coordinates"));
    }
    let mut json = blanked(text);
    let is_list = json.trim_start()[1..].trim_start().starts_with(['{', '[']);
    if is_list {
        json = json.replace('{', "[").replace('}', "]").trim_end().trim_end_matches(';').into();
    }
    let root = Value { text, json: &json, raw: json.trim() };
    let entries = if is_list { vec![("supports".into(), root)] } else { entries(root)? };
    if let Some(version) = entry(&entries, "version") {
        version.parse(check_version)?;
    }
    let missing = || root.blame(Error::invalid("the key `supports` is missing"));
    read(entry(&entries, "supports").ok_or_else(missing)?, &entries)
}

/// Only the supports count.
pub(super) fn read_square(text: &str, options: &InputOptions) -> Result<SquareFamily> {
    with_entries(text, options, |supports, _| {
        SquareFamily::checked(read_points(supports, options)?).map_err(|flaw| supports.locate(flaw))
    })
}

pub(super) fn read(text: &str, options: &InputOptions) -> Result<System> {
    with_entries(text, options, |supports, entries| read_system(supports, entries, options))
}

fn read_system(supports: Value<'_>, entries: &Keyed<'_>, options: &InputOptions) -> Result<System> {
    let get = |key: &str| entry(entries, key);
    let family = Family::checked(read_points(supports, options)?).map_err(|flaw| supports.locate(flaw))?;

    let field = read_field(get("modulus"), get("extension"), options)?;
    let residues = field.residues.clone();
    let mut system = match get("coefficients") {
        Some(coefficients) => {
            let mut declared =
                get("parameters").map(Value::decode).transpose()?.unwrap_or_else(Vec::<String>::new);
            declared.extend(field.generator().cloned());
            with_coefficients(family, coefficients, &declared, field, options)?
        }
        None => {
            // Each indeterminate has an exponent for every other.
            options.limits.check(Limit::Expansion, (family.point_count() as f64).powi(2))?;
            System::generic_modulo(family, field.modulus)
        }
    };
    for setting in options.set.iter().flat_map(|list| list.split([',', ';'])) {
        system = with_setting(system, setting, options)
            .map_err(|error| error.about(&format!("the setting `{setting}`")))?;
    }
    system.residues = residues;
    if let Some(value) = get("lift").filter(|_| options.lift.is_none()) {
        system.lift = Some(read_lift(value, system.family())?);
    }
    if let Some(value) = get("shift").filter(|_| options.shift.is_none()) {
        system.shift = Some(read_shift(value, system.family())?);
    }
    if let Some(value) = get("extra") {
        system.extra = Some(read_extra(value, system.family())?);
    }
    Ok(system)
}

/// Gives a parameter a rational value. The supports stay as they are.
fn with_setting(system: System, setting: &str, options: &InputOptions) -> Result<System> {
    let (name, value) = setting.split_once('=').ok_or_else(|| Error::invalid("expected `name=value`"))?;
    let name = name.trim_end_matches(':').trim();
    let ring = system.ring();
    let parameter = ring.index_of(name).filter(|own| system.numbers.others(ring).contains(own));
    let parameter = parameter.ok_or_else(|| Error::invalid(format!("`{name}` is no parameter")))?;
    let value = Fraction::from_rational(ring, &read_number(value, &options.limits)?)
        .ok_or_else(|| Error::invalid("the modulus divides its denominator"))?;

    let smaller = ring.without(&[parameter]);
    let image = |own: &Fraction| Ok(own.substituted(parameter, &value, &options.limits)?.moved_to(&smaller));
    let row = |row: &Vec<Fraction>| row.iter().map(image).collect::<Result<_>>();
    let mut fixed = System::new(
        system.family().clone(),
        smaller.clone(),
        system.coefficients().iter().map(row).try_collect()?,
    );
    fixed.numbers = system.numbers;
    fixed.notes = system.notes;
    Ok(fixed)
}

/// The options come before what the input says.
fn read_field(
    modulus: Option<Value<'_>>,
    extension: Option<Value<'_>>,
    options: &InputOptions,
) -> Result<BaseField> {
    if let Some(ring) = BaseField::ring_of(options)? {
        return extension.map_or(Ok(ring), |own| Err(own.blame(Error::invalid(RING_OR_FIELD))));
    }
    let size = match modulus {
        Some(modulus) if options.modulus.is_none() => Some(modulus.parse(parse_field_size)?),
        _ => options.modulus.clone(),
    };
    let field = |extension: Option<&str>| BaseField::new(size.as_ref(), extension, "g", &options.limits);
    match extension {
        Some(extension) if options.extension.is_none() => extension.parse(|text| field(Some(text))),
        _ => field(options.extension.as_deref()),
    }
}

fn read_points(supports: Value<'_>, options: &InputOptions) -> Result<Vec<Vec<Vec<i64>>>> {
    let coordinate = |text: &str| {
        let value: Rational = text.parse()?;
        options.limits.check(Limit::Exponent, value.to_f64().abs())?;
        let whole = value.numerator().to_i64().filter(|_| value.denominator().is_one());
        whole.ok_or_else(|| Error::invalid("an exponent must be an integer"))
    };
    supports.table(|point| point.list()?.into_iter().map(|x| x.parse(coordinate)).collect())
}

fn read_lift(value: Value<'_>, family: &Family) -> Result<Lift> {
    let heights =
        value.table(|height| (height.raw != "null").then(|| height.parse(str::parse)).transpose())?;
    let lift = Lift::new(heights);
    lift.check(family).map_err(|flaw| value.locate(flaw))?;
    Ok(lift)
}

fn read_shift(value: Value<'_>, family: &Family) -> Result<Shift> {
    let shift = Shift::new(value.list()?.into_iter().map(|x| x.parse(str::parse)).try_collect()?);
    shift.check(family).map_err(|error| value.blame(error))?;
    Ok(shift)
}

fn read_extra(value: Value<'_>, family: &Family) -> Result<ExtraPolytope> {
    let extra = ExtraPolytope::new(value.table(|x| x.parse(str::parse))?);
    extra.check(family).map_err(|error| value.blame(error))?;
    Ok(extra)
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
    field: BaseField,
    options: &InputOptions,
) -> Result<System> {
    let texts = table.table(|value| Ok((value, value.scalar()?)))?;
    family.check_shape(&texts, "coefficient").map_err(|flaw| table.locate(flaw))?;
    let within = |value: Value<'_>, error: Error| value.blame(error.about("in this coefficient"));
    let mut symbols = Symbols::default();
    for (value, text) in texts.iter().flatten() {
        let mut own = Symbols::default();
        own.scan(Lexer::new(text, 0..text.len()), &[])
            .and_then(|()| own.settle(text, declared, &[]))
            .map_err(|error| within(*value, error))?;
        symbols.absorb(own);
    }
    let vocabulary = symbols.vocabulary(declared);
    let read_all = |atoms: &Atoms| {
        let reader = Reader::new(atoms, &vocabulary, &options.limits);
        let read =
            |(value, text): &(Value<'_>, String)| reader.read(text).map_err(|error| within(*value, error));
        texts.iter().flatten().map(read).collect::<Result<Vec<_>>>()
    };
    let (fractions, atoms) =
        translation::read(&symbols, declared, read_all).map_err(|error| table.blame(error))?;
    let usage = Usage {
        purpose: Purpose::System,
        unit: symbols.imaginary_unit(declared),
        complex: atoms
            .findings()
            .in_complex_arguments
            .iter()
            .map(|&own| atoms.names()[own].clone())
            .collect(),
        keeps_pi: !atoms.has_pi_for_certain()
            || fractions.iter().flat_map(Fraction::occurring).any(|own| atoms.is_pi(own)),
    };
    // Places within a coefficient mean nothing in the file.
    let translation = Translation::new(&atoms, usage, &field, &options.limits)
        .map_err(|error| table.blame(error.about("in these coefficients")))?;

    let mut fractions = fractions.into_iter();
    let mut coefficients = Vec::new();
    for row in &texts {
        let translated = |((value, _), fraction): (&(Value<'_>, String), _)| {
            translation.apply(fraction, &options.limits).map_err(|error| within(*value, error))
        };
        coefficients.push(row.iter().zip(&mut fractions).map(translated).try_collect()?);
    }
    let mut system = System::new(family, translation.ring, coefficients);
    system.numbers = translation.numbers;
    system.notes = symbols.notes(&[], declared);
    system.notes.extend(field.notes);
    Ok(system)
}
