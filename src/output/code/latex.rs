//! Formulas in LaTeX.

use std::io::{Result, Write};

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::names::{in_latex, literally};
use super::syntax::{Function, NamedNumber, Syntax, own_names};

/// Several lines need the package amsmath.
pub(super) fn write_lines(lines: &[String], out: &mut dyn Write) -> Result<()> {
    match lines {
        [] => writeln!(out, "\\emptyset"),
        [only] => writeln!(out, "{only}"),
        _ => writeln!(out, "\\begin{{aligned}}\n& {}\n\\end{{aligned}}", lines.iter().format(" \\\\\n& ")),
    }
}

/// Writes formulas in some names.
pub(super) struct Latex {
    spellings: FxHashMap<String, String>,
}

impl Latex {
    /// Names that would look alike, as `x1` and `x_1` do, are written letter by letter. Where `I` is none of them, it is
    /// the imaginary unit.
    pub(super) fn new<'a>(symbols: impl IntoIterator<Item = &'a String>) -> Self {
        // A symbol that cannot be read is refused where a formula has it.
        let names =
            symbols.into_iter().flat_map(|own| own_names(own).unwrap_or_default()).unique().collect_vec();
        let counts = names.iter().map(|name| in_latex(name)).counts();
        let spelled = |name: &str| if counts[&in_latex(name)] > 1 { literally(name) } else { in_latex(name) };
        Self { spellings: names.into_iter().map(|name| (name.into(), spelled(name))).collect() }
    }

    pub(super) fn formula(&self, text: impl ToString) -> Result<String> {
        Ok(self.sum(&Syntax::of(&text.to_string())?))
    }

    /// `f = g` or `f != g`.
    pub(super) fn relation(&self, text: &str) -> Result<String> {
        for (sign, command) in [(" != ", "\\ne"), (" = ", "=")] {
            if let Some((left, right)) = text.split_once(sign) {
                return Ok(format!("{} {command} {}", self.formula(left)?, self.formula(right)?));
            }
        }
        self.formula(text)
    }

    /// Some relations, with commas between them.
    pub(super) fn relations(&self, texts: impl IntoIterator<Item = String>) -> Result<String> {
        let all: Vec<_> = texts.into_iter().map(|text| self.relation(&text)).try_collect()?;
        Ok(all.join(", \\quad "))
    }

    fn name(&self, name: &str) -> String {
        match self.spellings.get(name) {
            Some(spelling) => spelling.clone(),
            None if NamedNumber::of(name) == Some(NamedNumber::ImaginaryUnit) => "\\mathrm{i}".into(),
            None => in_latex(name),
        }
    }

    fn sum(&self, syntax: &Syntax<'_>) -> String {
        let summands = if let Syntax::Sum(own) = syntax { &own[..] } else { std::slice::from_ref(syntax) };
        let mut text = String::new();
        for summand in summands {
            let (sign, size) = match summand {
                Syntax::Negative(size) => (if text.is_empty() { "-" } else { " - " }, &**size),
                _ => (if text.is_empty() { "" } else { " + " }, summand),
            };
            text += sign;
            text += &self.factor(size);
        }
        text
    }

    fn in_brackets(&self, syntax: &Syntax<'_>) -> String {
        format!("\\left({}\\right)", self.sum(syntax))
    }

    fn factor(&self, syntax: &Syntax<'_>) -> String {
        match syntax {
            Syntax::Number(number, _) => match number.split_once('e') {
                Some((mantissa, exponent)) => format!("{mantissa} \\cdot 10^{{{exponent}}}"),
                None => (*number).into(),
            },
            Syntax::Name(name) => self.name(name),
            Syntax::Sum(_) | Syntax::Negative(_) => self.in_brackets(syntax),
            Syntax::Product(factors) => {
                let mut text = self.factor(&factors[0]);
                for factor in factors[1..].iter().map(|own| self.factor(own)) {
                    let needs_a_dot =
                        factor.starts_with(|c: char| c.is_ascii_digit()) || factor.starts_with("\\frac");
                    text += if needs_a_dot { " \\cdot " } else { " " };
                    text += &factor;
                }
                text
            }
            Syntax::Quotient(parts) => {
                format!("\\frac{{{}}}{{{}}}", self.sum(&parts[0]), self.sum(&parts[1]))
            }
            Syntax::Power(base, 1, 2) => format!("\\sqrt{{{}}}", self.sum(base)),
            Syntax::Power(base, above, 1) => format!("{}^{{{above}}}", self.base(base)),
            // A radical sign would suggest the real root of a negative number, and not the principal one.
            Syntax::Power(base, above, below) => format!("{}^{{{above}/{below}}}", self.base(base)),
            Syntax::Call(Function::Size, argument) => format!("\\left|{}\\right|", self.sum(argument)),
            Syntax::Call(function, argument) => {
                format!("\\{}{}", function.name(), self.in_brackets(argument))
            }
            Syntax::Degrees(angle) => format!("{}^\\circ", self.base(angle)),
        }
    }

    fn base(&self, syntax: &Syntax<'_>) -> String {
        match syntax {
            Syntax::Name(name) if name.ends_with('\'') => format!("{{{}}}", self.name(name)),
            Syntax::Name(name) => self.name(name),
            Syntax::Number(number, _) if !number.contains('e') => (*number).into(),
            _ => self.in_brackets(syntax),
        }
    }
}
