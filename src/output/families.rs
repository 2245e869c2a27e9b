//! Components, formulas and cases.

use std::fmt::{self, Display, Formatter};
use std::io::{Result, Write};

use itertools::Itertools;

use super::json::{Text, array, object};
use super::solutions::{assignments, class_object, remarks};
use super::spelling::relation;
use super::text::set;
use super::{Format, Report, code, macaulay2};
use crate::algebra::Polynomial;
use crate::solve::{Case, Cases, Component, Components, FormulaRoot, FormulaSolutions, SolvedForm};
use crate::system::Dimension;

/// As `x = y + 1, y^2 = 2, z free`.
impl Display for SolvedForm {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let values = self.values.iter().map(|(name, value)| format!("{name} = {value}"));
        let equations = self.equations.iter().map(|own| relation(own, "="));
        let free = self.free.iter().map(|name| format!("{name} free"));
        write!(f, "{}", values.chain(equations).chain(free).format(", "))
    }
}

/// As `x = 0, y free  (dimension 1, degree 1)`.
impl Display for Component {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}  (dimension {}, degree {}", self.solved, self.dimension, self.degree)?;
        if !self.solved.denominators.is_empty() {
            let poles = self.solved.denominators.iter().map(|own| relation(own, "="));
            write!(f, "; with its limits where {}", poles.format(" or "))?;
        }
        write!(f, ")")
    }
}

/// As `if a = 1 and b != 0: x^2 = 2  (2 roots)`.
impl Display for Case {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let zero = self.zero.iter().map(|own| relation(own, "="));
        match zero.chain(self.nonzero.iter().map(|own| relation(own, "!="))).join(" and ").as_str() {
            "" => write!(f, "always: ")?,
            conditions => write!(f, "if {conditions}: ")?,
        }
        let Some(solved) = &self.solved else { return write!(f, "no root") };
        match self.count {
            Some(1) if solved.equations.is_empty() => write!(f, "{solved}"),
            Some(1) => write!(f, "{solved}  (1 root)"),
            Some(count) => write!(f, "{solved}  ({count} roots)"),
            None => write!(f, "{solved}  (dimension {})", as_a_number(self.dimension)),
        }
    }
}

/// −1 for no solution.
fn as_a_number(dimension: Dimension) -> i64 {
    dimension.least().map_or(-1, |own| own as i64)
}

fn texts(polynomials: &[Polynomial]) -> impl serde::Serialize {
    array(polynomials.iter().map(Text))
}

fn solved_object(solved: &SolvedForm) -> impl serde::Serialize {
    object! {
        "values" => array(solved.values.iter().map(|(name, value)| (name, Text(value)))),
        "equations" => texts(&solved.equations),
        "free" => solved.free,
    }
}

/// Writes the ring `A` of the polynomials, and gives the code of a list of them.
fn macaulay2_lists(
    first: Option<&Polynomial>,
    out: &mut dyn Write,
) -> Result<impl Fn(&[Polynomial]) -> String + use<>> {
    let names = match first {
        Some(first) => macaulay2::ring(first.ring(), out)?,
        None => writeln!(out, "A = QQ[];").map(|()| Vec::new())?,
    };
    Ok(move |list: &[Polynomial]| set(list.iter().map(|own| format!("0_A + {}", own.spelled(&names)))))
}

impl Report for Components {
    fn write(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        match format {
            Format::Text => self.components.iter().try_for_each(|component| writeln!(out, "{component}")),
            Format::Json => {
                let component = |own: &Component| {
                    object! {
                        "dimension" => own.dimension,
                        "degree" => own.degree,
                        "equations" => texts(&own.equations),
                        "solved" => solved_object(&own.solved),
                    }
                };
                object! {
                    "variables" => self.variables,
                    "parameters" if !self.parameters.is_empty() => self.parameters,
                    "components" => array(self.components.iter().map(component)),
                }
                .write(out)
            }
            Format::Macaulay2 => {
                let list =
                    macaulay2_lists(self.components.iter().flat_map(|own| &own.equations).next(), out)?;
                let ideal = |own: &Component| format!("ideal matrix(A, {{{}}})", list(&own.equations));
                writeln!(out, "result = {}", set(self.components.iter().map(ideal)))
            }
            Format::Latex | Format::C | Format::Numpy => code::write(self, format, out),
        }
    }
}

impl Report for Cases {
    fn write(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        match format {
            Format::Text => self.cases.iter().try_for_each(|case| writeln!(out, "{case}")),
            Format::Json => {
                let case = |own: &Case| {
                    object! {
                        "zero" => texts(&own.zero),
                        "nonzero" => texts(&own.nonzero),
                        "dimension" => as_a_number(own.dimension),
                        "count" => own.count,
                        "solved" => own.solved.as_ref().map(solved_object),
                    }
                };
                object! {
                    "variables" => self.variables,
                    "parameters" => self.parameters,
                    "cases" => array(self.cases.iter().map(case)),
                }
                .write(out)
            }
            Format::Macaulay2 => {
                let list = macaulay2_lists(
                    self.cases.iter().flat_map(|own| own.zero.iter().chain(&own.nonzero)).next(),
                    out,
                )?;
                let case = |own: &Case| {
                    let count = own.count.map_or("infinity".into(), |count| count.to_string());
                    format!(
                        "({}, {}, {}, {count})",
                        list(&own.zero),
                        list(&own.nonzero),
                        as_a_number(own.dimension)
                    )
                };
                writeln!(out, "result = {}", set(self.cases.iter().map(case)))
            }
            Format::Latex | Format::C | Format::Numpy => code::write(self, format, out),
        }
    }
}

impl Report for FormulaSolutions {
    fn write(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        let others = &self.others;
        match format {
            Format::Text => {
                for FormulaRoot { point, multiplicity } in &self.roots {
                    writeln!(out, "{}{}", assignments(&others.variables, point), remarks([], *multiplicity))?;
                }
                others.write(format, out)?;
                if !self.nonzero.is_empty() {
                    writeln!(
                        out,
                        "provided {}",
                        self.nonzero.iter().map(|own| relation(own, "!=")).format(" and ")
                    )?;
                }
                Ok(())
            }
            Format::Json => {
                let root = |own: &FormulaRoot| {
                    object! { "point" => array(own.point.iter().map(Text)), "multiplicity" => own.multiplicity }
                };
                object! {
                    "variables" => others.variables,
                    "parameters" if !others.parameters.is_empty() => others.parameters,
                    "solutions" => array(self.roots.iter().map(root)),
                    "nonzero" => texts(&self.nonzero),
                    "generator" => others.generator,
                    "classes" => array(others.classes.iter().map(class_object)),
                    "positive_dimensional" => others.positive_dimensional,
                }
                .write(out)
            }
            // Macaulay2 has no radicals of polynomials.
            Format::Macaulay2 => {
                let quoted = |own: &dyn Display| format!("\"{own}\"");
                let root = |own: &FormulaRoot| {
                    format!("({}, {})", set(own.point.iter().map(|value| quoted(value))), own.multiplicity)
                };
                writeln!(out, "formulas = {};", set(self.roots.iter().map(root)))?;
                writeln!(out, "nonzero = {};", set(self.nonzero.iter().map(|own| quoted(own))))?;
                others.write(format, out)
            }
            Format::Latex | Format::C | Format::Numpy => code::write(self, format, out),
        }
    }
}
