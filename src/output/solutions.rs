//! Roots.

use std::fmt::Display;
use std::io::{Result, Write};

use itertools::Itertools;

use super::json::{Number, Object, Text, array, object};
use super::spelling::complex;
use super::text::set;
use super::{Format, Report, code};
use crate::algebra::Integer;
use crate::solve::{
    Decimal, ExactSolutions, ModularRoot, ModularSolutions, ResidueSolutions, RootClass, Solutions,
};

/// Macaulay2 reads a decimal at 53 bits, which hold so many digits, unless it states a precision.
const DIGITS_OF_A_DOUBLE: u32 = 16;

/// A complex number as Macaulay2 reads it with room for so many `digits`. A real integer is exact as it is, but as a
/// part of a complex number it would bring the whole down to 53 bits.
fn with_precision([real, imaginary]: &[Decimal; 2], digits: u32) -> String {
    let mut parts = [real.to_string(), imaginary.to_string()];
    let is_real = parts[1] == "0";
    let is_an_integer = is_real && !parts[0].contains(['.', 'e']);
    if digits > DIGITS_OF_A_DOUBLE && !is_an_integer {
        let precision = format!("p{}", (u64::from(digits) + 2) * 10 / 3);
        for part in &mut parts[..if is_real { 1 } else { 2 }] {
            part.insert_str(part.find('e').unwrap_or(part.len()), &precision);
        }
    }
    complex(parts, "ii")
}

/// `x = 1, y = 2`.
pub(super) fn assignments(names: &[String], values: impl IntoIterator<Item: Display>) -> String {
    names.iter().zip(values).map(|(name, value)| format!("{name} = {value}")).join(", ")
}

/// `  (real, multiplicity 2)`, or nothing.
pub(super) fn remarks(first: impl IntoIterator<Item = String>, multiplicity: u64) -> String {
    let mut remarks = first.into_iter().collect_vec();
    if multiplicity > 1 {
        remarks.push(format!("multiplicity {multiplicity}"));
    }
    if remarks.is_empty() { String::new() } else { format!("  ({})", remarks.join(", ")) }
}

impl Report for ResidueSolutions {
    fn write(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        match format {
            Format::Text => {
                self.roots.iter().try_for_each(|root| writeln!(out, "{}", assignments(&self.variables, root)))
            }
            Format::Json => {
                let solution = |root: &Vec<Integer>| object! { "point" => array(root.iter().map(Text)) };
                object! {
                    "variables" => self.variables,
                    "modulus" => Text(&self.modulus),
                    "solutions" => array(self.roots.iter().map(solution)),
                    "count" => self.roots.len(),
                    "complete" => self.is_complete,
                    "factor" if self.factor.is_some() => self.factor.as_ref().map(Text),
                }
                .write(out)
            }
            Format::Macaulay2 => {
                writeln!(
                    out,
                    "result = {}",
                    set(self.roots.iter().map(|root| format!("({}, null)", set(root))))
                )
            }
            Format::Latex | Format::C | Format::Numpy => code::write(self, format, out),
        }
    }
}

impl Report for Solutions {
    fn write(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        match format {
            Format::Text => self.roots.iter().try_for_each(|root| {
                let coordinates = assignments(&self.variables, self.coordinates_of(root, "i"));
                let kind = if root.is_real { "real" } else { "complex" };
                let residual = root.residual.as_ref().map(|own| format!("residual {own}"));
                writeln!(
                    out,
                    "{coordinates}{}",
                    remarks([kind.into()].into_iter().chain(residual), root.multiplicity)
                )
            }),
            Format::Json => {
                let solutions = self.roots.iter().map(|root| {
                    let point = root.point.iter().map(|parts| parts.each_ref().map(Number));
                    object! {
                        "point" => array(point),
                        "real" => root.is_real,
                        "multiplicity" => root.multiplicity,
                        "residual" if root.residual.is_some() => root.residual.as_ref().map(Number),
                    }
                });
                object! {
                    "variables" => self.variables,
                    "solutions" => array(solutions),
                    "positive_dimensional" => self.positive_dimensional,
                    "complete" => self.is_complete,
                }
                .write(out)
            }
            Format::Macaulay2 => {
                let number = |value: &[Decimal; 2]| with_precision(value, self.digits);
                let pairs = self
                    .roots
                    .iter()
                    .map(|root| format!("({}, {})", set(root.point.iter().map(number)), root.multiplicity));
                writeln!(out, "result = {}", set(pairs))
            }
            Format::Latex | Format::C | Format::Numpy => code::write(self, format, out),
        }
    }
}

impl Report for ModularSolutions {
    fn write(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        let elements =
            |root: &ModularRoot| root.point.iter().map(|coordinate| self.element(coordinate)).collect_vec();
        match format {
            Format::Text => self.roots.iter().try_for_each(|root| {
                let remarks = match root.multiplicity {
                    Some(multiplicity) => remarks([], multiplicity),
                    None => remarks(["not isolated".into()], 1),
                };
                writeln!(out, "{}{remarks}", assignments(&self.variables, elements(root)))
            }),
            Format::Json => {
                let solution = |root: &ModularRoot| {
                    object! { "point" => elements(root), "multiplicity" => root.multiplicity }
                };
                object! {
                    "variables" => self.variables,
                    "modulus" => Text(&self.modulus),
                    "extension" if self.extension.is_some() => self.extension.as_ref().map(Text),
                    "solutions" => array(self.roots.iter().map(solution)),
                    "count" => self.count,
                    "positive_dimensional" => self.positive_dimensional,
                }
                .write(out)
            }
            Format::Macaulay2 => {
                let mut generator = None;
                if let Some(minimal) = &self.extension {
                    let names = super::macaulay2::ring(minimal.ring(), out)?;
                    writeln!(out, "A = A/ideal({});", minimal.spelled(&names))?;
                    generator = Some(&minimal.variables()[0]);
                }
                let in_ring = |text: String| {
                    generator.map_or(text.clone(), |name| format!("0_A + {}", text.replace(name, "A_0")))
                };
                let pair = |root: &ModularRoot| {
                    let multiplicity = root.multiplicity.map_or("null".into(), |count| count.to_string());
                    format!("({}, {multiplicity})", set(elements(root).into_iter().map(in_ring)))
                };
                writeln!(out, "result = {}", set(self.roots.iter().map(pair)))
            }
            Format::Latex | Format::C | Format::Numpy => code::write(self, format, out),
        }
    }
}

/// `x = t, y = 2*t  where t^2 - 2 = 0  (2 roots, 2 real)`, or for a single root `x = 1/2, y = 3`.
fn class_line(class: &RootClass, variables: &[String]) -> String {
    let coordinates = assignments(variables, class.spelled_coordinates());
    if class.degree() == 1 {
        return format!("{coordinates}{}", remarks([], class.multiplicity));
    }
    let counts = [format!("{} roots", class.degree())]
        .into_iter()
        .chain(class.real_count.map(|count| format!("{count} real")));
    format!("{coordinates}  where {} = 0{}", class.minimal, remarks(counts, class.multiplicity))
}

pub(super) fn class_object(class: &RootClass) -> Object {
    object! {
        "minimal" => Text(&class.minimal),
        "degree" => class.degree(),
        "denominator" => Text(&class.denominator),
        "numerators" => array(class.numerators.iter().map(Text)),
        "multiplicity" => class.multiplicity,
        "real_count" => class.real_count,
    }
}

impl Report for ExactSolutions {
    fn write(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        match format {
            Format::Text => self
                .classes
                .iter()
                .try_for_each(|class| writeln!(out, "{}", class_line(class, &self.variables))),
            Format::Json => object! {
                "variables" => self.variables,
                "parameters" if !self.parameters.is_empty() => self.parameters,
                "generator" => self.generator,
                "positive_dimensional" => self.positive_dimensional,
                "classes" => array(self.classes.iter().map(class_object)),
            }
            .write(out),
            Format::Macaulay2 => super::macaulay2::classes(&self.classes, out),
            Format::Latex | Format::C | Format::Numpy => code::write(self, format, out),
        }
    }
}
