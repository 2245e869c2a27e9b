//! The structure of a formula that this library has printed.
//!
//! The parser of the input expands all it reads. This one keeps factors, fractions and radicals as they stand.

use std::io::{Error, ErrorKind, Result};

use crate::algebra::Rational;
use crate::input::IMAGINARY_UNITS;

/// No compiler and no typesetter takes a longer formula, and its tree would take gigabytes.
pub(super) const LONGEST_TEXT: usize = 64 << 20;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Function {
    Sine,
    Cosine,
    Tangent,
    Size,
}

impl Function {
    pub(super) const ALL: [Self; 4] = [Self::Sine, Self::Cosine, Self::Tangent, Self::Size];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Sine => "sin",
            Self::Cosine => "cos",
            Self::Tangent => "tan",
            Self::Size => "abs",
        }
    }

    fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|own| own.name() == name)
    }
}

pub(super) enum Syntax<'a> {
    /// An integer or a decimal without a sign, and its value.
    Number(&'a str, Rational),
    /// With its index, if it has one.
    Name(&'a str),
    Negative(Box<Self>),
    Sum(Vec<Self>),
    Product(Vec<Self>),
    Quotient(Box<[Self; 2]>),
    /// The exponent as its numerator and its denominator.
    Power(Box<Self>, i64, u64),
    Call(Function, Box<Self>),
    Degrees(Box<Self>),
}

/// A number that a name stands for, unless it is one of the user's own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum NamedNumber {
    ImaginaryUnit,
    Pi,
}

impl NamedNumber {
    pub(super) fn of(name: &str) -> Option<Self> {
        match name {
            "pi" | "π" => Some(Self::Pi),
            _ => IMAGINARY_UNITS.contains(&name).then_some(Self::ImaginaryUnit),
        }
    }
}

/// The user's own names in a symbol of a ring, such as `a`, `cos(a)` or `sqrt(a + I)`.
///
/// Each name in a radical is a symbol by itself too. An angle is not, so it counts whatever it is called.
pub(super) fn own_names(symbol: &str) -> Result<Vec<&str>> {
    let syntax = Syntax::of(symbol)?;
    let has_no_numbers = matches!(
        syntax,
        Syntax::Name(_) | Syntax::Call(Function::Sine | Function::Cosine | Function::Tangent, _)
    );
    let mut names = Vec::new();
    syntax.for_each_name(&mut |name| names.push(name));
    names.retain(|name| has_no_numbers || NamedNumber::of(name).is_none());
    Ok(names)
}

pub(super) fn too_long() -> Error {
    Error::new(
        ErrorKind::Unsupported,
        "the result has over 64 MB of text, which is too long for LaTeX or code",
    )
}

impl<'a> Syntax<'a> {
    pub(super) fn of(text: &'a str) -> Result<Self> {
        if text.len() > LONGEST_TEXT {
            return Err(too_long());
        }
        let mut parser = Parser { rest: text };
        let unreadable = || {
            Error::new(
                ErrorKind::Unsupported,
                "a name or a number of the result has no form in LaTeX or code",
            )
        };
        parser.sum().filter(|_| parser.rest.is_empty()).ok_or_else(unreadable)
    }

    /// Visits them from left to right.
    fn for_each_name(&self, visit: &mut impl FnMut(&'a str)) {
        let parts = match self {
            Self::Number(..) => return,
            Self::Name(name) => return visit(name),
            Self::Sum(parts) | Self::Product(parts) => &parts[..],
            Self::Quotient(parts) => &parts[..],
            Self::Negative(part) | Self::Power(part, ..) | Self::Call(_, part) | Self::Degrees(part) => {
                std::slice::from_ref(&**part)
            }
        };
        for part in parts {
            part.for_each_name(visit);
        }
    }

    /// The one part, or all as a `whole`.
    fn joined(mut parts: Vec<Self>, whole: fn(Vec<Self>) -> Self) -> Self {
        if parts.len() == 1 { parts.remove(0) } else { whole(parts) }
    }
}

struct Parser<'a> {
    rest: &'a str,
}

impl<'a> Parser<'a> {
    fn takes(&mut self, sign: char) -> bool {
        let after = self.rest.trim_start().strip_prefix(sign);
        self.rest = after.map_or(self.rest, str::trim_start);
        after.is_some()
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn sum(&mut self) -> Option<Syntax<'a>> {
        let mut summands = Vec::new();
        loop {
            if self.takes('-') {
                summands.push(Syntax::Negative(Box::new(self.product()?)));
            } else if summands.is_empty() || self.takes('+') {
                summands.push(self.product()?);
            } else {
                return Some(Syntax::joined(summands, Syntax::Sum));
            }
        }
    }

    fn product(&mut self) -> Option<Syntax<'a>> {
        let mut factors = vec![self.power()?];
        loop {
            if self.takes('*') {
                factors.push(self.power()?);
            } else if self.takes('/') {
                let above = Syntax::joined(factors, Syntax::Product);
                factors = vec![Syntax::Quotient(Box::new([above, self.power()?]))];
            } else {
                return Some(Syntax::joined(factors, Syntax::Product));
            }
        }
    }

    fn power(&mut self) -> Option<Syntax<'a>> {
        let mut value = self.atom()?;
        if self.takes('°') {
            value = Syntax::Degrees(Box::new(value));
        }
        while self.takes('^') {
            let length =
                if self.rest.starts_with('(') { self.bracket_length(0)? } else { self.digits_length(0) };
            let exponent: Rational = self.take(length).trim_matches(['(', ')']).parse().ok()?;
            value = Syntax::Power(
                Box::new(value),
                exponent.numerator().to_i64()?,
                exponent.denominator().to_u64()?,
            );
        }
        Some(value)
    }

    fn in_brackets(&mut self) -> Option<Syntax<'a>> {
        self.takes('(').then(|| self.sum())?.filter(|_| self.takes(')'))
    }

    fn atom(&mut self) -> Option<Syntax<'a>> {
        if self.rest.starts_with('(') {
            return self.in_brackets();
        }
        if self.rest.starts_with(|c: char| c.is_ascii_digit()) {
            let text = self.take(self.number_length());
            return Some(Syntax::Number(text, text.parse().ok()?));
        }
        let mut length = self.rest.find(|c| " +-*/^()[{°".contains(c)).unwrap_or(self.rest.len());
        let word = &self.rest[..length];
        if self.rest[length..].starts_with('(') && (word == "sqrt" || Function::named(word).is_some()) {
            self.take(length);
            let argument = Box::new(self.in_brackets()?);
            return Some(match Function::named(word) {
                Some(function) => Syntax::Call(function, argument),
                None => Syntax::Power(argument, 1, 2),
            });
        }
        while self.rest[length..].starts_with(['(', '[', '{']) {
            length = self.bracket_length(length)?;
            length +=
                self.rest[length..].find(|c| " +-*/^()[{°".contains(c)).unwrap_or(self.rest.len() - length);
        }
        (length > 0).then(|| Syntax::Name(self.take(length)))
    }

    /// Up to the end of the digits that begin at this byte.
    fn digits_length(&self, start: usize) -> usize {
        self.rest.len()
            - self.rest[start..].trim_start_matches(|c: char| c.is_ascii_digit() || c == '.').len()
    }

    fn number_length(&self) -> usize {
        let mantissa = self.digits_length(0);
        match self.rest[mantissa..].strip_prefix('e') {
            Some(exponent) => self.digits_length(mantissa + 1 + usize::from(exponent.starts_with('-'))),
            None => mantissa,
        }
    }

    /// Up to the end of the bracket that opens at this byte.
    fn bracket_length(&self, start: usize) -> Option<usize> {
        let mut depth = 0;
        let closes = |c: char| {
            depth += i64::from("([{".contains(c)) - i64::from(")]}".contains(c));
            depth == 0
        };
        Some(start + self.rest[start..].find(closes)? + 1)
    }
}
