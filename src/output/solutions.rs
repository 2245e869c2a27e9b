//! Roots.

use std::io::{Result, Write};

use itertools::Itertools;

use super::json::{Number, array, object};
use super::text::set;
use super::{Format, Report};
use crate::applications::{Decimal, Solutions};

/// `1.5`, or `1.5 - 2*i` with this name for the unit.
fn complex([real, imaginary]: &[Decimal; 2], unit: &str) -> String {
    match imaginary.to_string().as_str() {
        "0" => real.to_string(),
        part => format!(
            "{real} {} {}*{unit}",
            if part.starts_with('-') { '-' } else { '+' },
            part.trim_start_matches('-')
        ),
    }
}

impl Report for Solutions {
    fn write(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        match format {
            Format::Text => self.roots.iter().try_for_each(|root| {
                let mut coordinates = self
                    .variables
                    .iter()
                    .zip(&root.point)
                    .map(|(name, value)| format!("{name} = {}", complex(value, "i")));
                let multiplicity = if root.multiplicity > 1 {
                    format!(", multiplicity {}", root.multiplicity)
                } else {
                    String::new()
                };
                writeln!(
                    out,
                    "{}  ({}{multiplicity})",
                    coordinates.join(", "),
                    if root.is_real { "real" } else { "complex" }
                )
            }),
            Format::Json => {
                let solutions = self.roots.iter().map(|root| {
                    let point = root.point.iter().map(|parts| parts.each_ref().map(Number));
                    object! { "point" => array(point), "real" => root.is_real, "multiplicity" => root.multiplicity }
                });
                object! { "variables" => self.variables, "solutions" => array(solutions), "positive_dimensional" => self.positive_dimensional }.write(out)
            }
            Format::Macaulay2 => {
                let pairs = self.roots.iter().map(|root| {
                    format!(
                        "({}, {})",
                        set(root.point.iter().map(|value| complex(value, "ii"))),
                        root.multiplicity
                    )
                });
                writeln!(out, "result = {}", set(pairs))
            }
        }
    }
}
