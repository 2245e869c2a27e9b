//! JSON. Integers of the geometry are numbers of any length; coefficients are strings.

use std::fmt::Display;
use std::io::{Result, Write};

use serde::ser::{Error as _, SerializeMap};
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use super::{Export, Summary};
use crate::algebra::{Chunked, Factorization, Fraction, Polynomial, Rational, Ring};
use crate::complex::Entry;
use crate::eliminate::EliminationIdeal;
use crate::input::{COMPLEX_FORMAT, FORMAT_VERSION};
use crate::resultant::symmetry::Sliced;

/// An object with these keys in this order. A key with `if` is there only on that condition.
macro_rules! object {
    ($($key:literal $(if $condition:expr)? => $value:expr),* $(,)?) => {
        $crate::output::json::Object(vec![$((true $(&& $condition)?).then(|| ($key, $crate::output::json::raw(&$value)))),*])
    };
}

pub(super) use object;

pub(super) struct Object(pub(super) Vec<Option<Member>>);

type Member = (&'static str, serde_json::Result<Box<RawValue>>);

pub(super) fn raw(value: &impl Serialize) -> serde_json::Result<Box<RawValue>> {
    serde_json::value::to_raw_value(value)
}

impl Serialize for Object {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        for (key, value) in self.0.iter().flatten() {
            map.serialize_entry(key, value.as_ref().map_err(S::Error::custom)?)?;
        }
        map.end()
    }
}

impl Object {
    fn and(mut self, more: Self) -> Self {
        self.0.extend(more.0);
        self
    }

    pub(super) fn write(&self, out: &mut dyn Write) -> Result<()> {
        serde_json::to_writer(&mut *out, self)?;
        writeln!(out)
    }
}

/// An array whose items are made as they are written.
pub(super) struct Array<I>(std::cell::Cell<Option<I>>);

pub(super) fn array<I: IntoIterator>(items: I) -> Array<I> {
    Array(Some(items).into())
}

impl<I: IntoIterator<Item: Serialize>> Serialize for Array<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.take().ok_or_else(|| S::Error::custom("an array is written once"))?)
    }
}

/// A string.
pub(super) struct Text<T>(pub(super) T);

impl<T: Display> Serialize for Text<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

/// A number if it is an integer, and otherwise a string such as `"1/2"`.
pub(super) struct Number<T>(pub(super) T);

impl<T: Display> Serialize for Number<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        let text = self.0.to_string();
        if text.contains('/') {
            text.serialize(serializer)
        } else {
            RawValue::from_string(text).map_err(S::Error::custom)?.serialize(serializer)
        }
    }
}

/// The terms of `polynomial` over the constant `divisor`.
fn terms(polynomial: &impl Chunked, divisor: Option<&Polynomial>) -> impl Serialize {
    #[derive(Serialize)]
    struct Term {
        coefficient: Option<Text<Rational>>,
        exponents: Vec<u64>,
    }
    let divisor = divisor.map_or(1.into(), Polynomial::leading_coefficient);
    array(polynomial.terms_in_order().map(move |(coefficient, exponents)| Term {
        coefficient: Rational::new(coefficient, divisor.clone()).map(Text),
        exponents,
    }))
}

pub(super) fn ideal(ideal: &EliminationIdeal, out: &mut dyn Write) -> Result<()> {
    let polynomial = |polynomial| object! { "text" => Text(polynomial), "terms" => terms(polynomial, None) };
    object! {
        "variables" => ideal.variables(),
        "modulus" => ideal.ring().modulus().map(Number),
        "basis" => array(ideal.basis.iter().map(polynomial)),
    }
    .write(out)
}

/// Unlike an [`Object`], this holds no member as text, since a polynomial may fill gigabytes.
fn rational_function(
    ring: &Ring,
    text: impl Display,
    numerator: &impl Chunked,
    denominator: Option<&Polynomial>,
    out: &mut dyn Write,
) -> Result<()> {
    let mut serializer = serde_json::Serializer::new(&mut *out);
    let mut members = serializer.serialize_map(None)?;
    members.serialize_entry("variables", ring.variables())?;
    members.serialize_entry("modulus", &ring.modulus().or(ring.residues()).map(Number))?;
    members.serialize_entry("text", &Text(text))?;
    match denominator {
        Some(polynomial) if !polynomial.is_constant() => {
            members.serialize_entry("terms", &terms(numerator, None))?;
            members.serialize_entry("denominator", &terms(polynomial, None))?;
        }
        constant => members.serialize_entry("terms", &terms(numerator, constant))?,
    }
    members.end()?;
    writeln!(out)
}

pub(super) fn fraction(value: &Fraction, out: &mut dyn Write) -> Result<()> {
    rational_function(value.ring(), value, value.numerator(), Some(value.denominator()), out)
}

pub(super) fn sliced(value: &Sliced, out: &mut dyn Write) -> Result<()> {
    rational_function(value.ring(), value.spelled(value.ring().variables()), value, None, out)
}

pub(super) fn factorization(value: &Factorization, out: &mut dyn Write) -> Result<()> {
    let factors = value.factors().iter().map(|(factor, exponent)| object! { "text" => Text(factor), "exponent" => exponent, "terms" => terms(factor, None) });
    object! {
        "variables" => value.ring().variables(),
        "modulus" => value.ring().modulus().map(Number),
        "text" => Text(value),
        "constant" => Text(value.constant()),
        "factors" => array(factors),
    }
    .write(out)
}

impl Summary<'_> {
    /// The keys of an input file that gives this complex.
    fn json_input(&self) -> Object {
        let system = self.system;
        let is_generic = self.system.is_generic();
        let parameters =
            system.numbers.others(system.ring()).into_iter().map(|index| &system.parameters()[index]);
        let parameters: Vec<_> = parameters.collect();
        // PHCpack's `i` would be read back as a parameter.
        let unit = system.numbers.minimal().iter().find(|minimal| minimal.variables() == ["i"]);
        let extension = system.numbers.extension().or(unit);
        object! {
            "supports" => array(system.family().supports().iter().map(|support| support.points())),
            "coefficients" if !is_generic => array(system.coefficients().iter().map(|row| array(row.iter().map(Text)))),
            "parameters" if !is_generic => parameters,
            "extension" if extension.is_some() => extension.map(Text),
            "modulus" if system.modulus().is_some() => system.modulus().map(Number),
            "lift" => array(self.lift.heights().iter().map(|heights| array(heights.iter().map(|height| height.as_ref().map(Number))))),
            "shift" => array(self.complex.shift().coordinates().iter().map(Text)),
        }
    }
}

pub(super) fn summary(summary: &Summary<'_>, out: &mut dyn Write) -> Result<()> {
    let complex = summary.complex;
    let facets = complex.facets().into_iter().map(|facet| {
        object! { "normal" => array(facet.normal.iter().map(Number)), "height" => Number(&facet.height), "divisor" => Number(&facet.divisor) }
    });
    object! {
        "ranks" => complex.ranks(),
        "degrees" => complex.degrees(),
        "essential" => complex.essential(),
        "multiplicity" => complex.multiplicity(),
        "cell_count" => complex.subdivision().cells().len(),
        "facets" => array(facets),
    }
    .and(summary.json_input())
    .write(out)
}

/// `[row, column, k]` for the coefficient c_|k| with the sign of k.
pub(super) fn triple(entry: Entry) -> (usize, usize, i64) {
    (entry.row, entry.column, (entry.coefficient as i64 + 1) * if entry.negated { -1 } else { 1 })
}

pub(super) fn complex(Export(summary): &Export<'_>, out: &mut dyn Write) -> Result<()> {
    let complex = summary.complex;
    let terms = complex.terms().iter().map(|basis| {
        array(basis.iter().map(|element| object! { "subset" => element.subset, "exponent" => element.exponent, "admissible" => element.admissible }))
    });
    let differentials = complex.differentials().into_iter().map(|d| object! { "rows" => d.rows(), "columns" => d.columns(), "entries" => array(d.entries().map(triple)) });
    let minors = complex.minors().into_iter().map(|minor| {
        object! { "rows" => minor.rows(), "columns" => minor.columns(), "blocks" => array(minor.blocks().iter().map(ExactSizeIterator::len)) }
    });
    let head = object! { "format" => COMPLEX_FORMAT, "version" => FORMAT_VERSION };
    let body = object! {
        "ranks" => complex.ranks(),
        "cells" => array(complex.subdivision().cells().iter().map(|cell| cell.faces())),
        "terms" => array(terms),
        "differentials" => array(differentials),
        "minors" => array(minors),
        "sign" => complex.sign(),
    };
    head.and(summary.json_input()).and(body).write(out)
}
