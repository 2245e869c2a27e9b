//! A program in Python, whose arguments are numbers or arrays of NumPy.

use std::io::{Result, Write};

use itertools::Itertools;

use super::program::{Output, Program, Routine};
use super::statements::{Language, Statements};
use super::syntax::Function;

const HEAD: &str = r#"import numpy as np


def doubles(*arguments):
    """As arrays of one shape, in double precision."""
    return np.broadcast_arrays(*(np.asarray(x, complex if np.iscomplexobj(x) else float) for x in arguments))
"#;

/// The arithmetic of wide numbers.
const WIDE: &str = include_str!("wide.py.in");

struct Numpy;

impl Language for Numpy {
    const IMAGINARY_UNIT: &str = "1j";

    /// Adding a complex zero turns an imaginary part −0 into +0, so that the root is the principal one.
    fn root(radicand: &str, index: u64, is_complex: bool) -> String {
        let zero = if is_complex { " + 0j" } else { "" };
        match index {
            2 => format!("np.sqrt({radicand}{zero})"),
            _ => format!("np.power({radicand}{zero}, 1 / {index})"),
        }
    }

    fn function(function: Function, _: bool) -> String {
        format!("np.{}", function.name())
    }
}

pub(super) fn write(program: &Program, out: &mut dyn Write) -> Result<()> {
    write!(out, "{HEAD}")?;
    if program.is_wide {
        write!(out, "\n\n{}", WIDE.replace("ZERO", if program.is_complex { "0j" } else { "0" }))?;
        for name in Function::ALL.map(Function::name) {
            writeln!(
                out,
                "\n\ndef wide_{name}(x):\n    return wide_number(np.{name}(wide_double(x, 0)), 0)"
            )?;
        }
    }
    program.routines.iter().try_for_each(|routine| write_routine(program, routine, out))
}

fn write_routine(program: &Program, routine: &Routine, out: &mut dyn Write) -> Result<()> {
    let name = &routine.name;
    let arguments = routine.identifiers().join(", ");
    let comment = routine.comment().iter().map(|line| format!("# {line}")).join("\n");
    match &routine.output {
        Output::Value(_) => writeln!(out, "\n\n{name}_scale = {}\n\n", routine.scale())?,
        Output::Roots(_, rows) => writeln!(out, "\n\n{name}_count = {}\n\n", rows.len())?,
    }
    if !program.is_wide {
        writeln!(out, "{comment}\ndef {name}({arguments}):")?;
        return write_body(program, routine, out);
    }
    writeln!(out, "# As {name}, but in wide numbers and divided by nothing.\ndef {name}_wide({arguments}):")?;
    write_body(program, routine, out)?;
    writeln!(out, "\n\n{comment}\ndef {name}({arguments}):")?;
    writeln!(out, "    return wide_double({name}_wide({arguments}), {})", routine.scale())
}

fn write_body(program: &Program, routine: &Routine, out: &mut dyn Write) -> Result<()> {
    let statements = Statements::new::<Numpy>(routine, program.is_wide);
    let identifiers = routine.identifiers();
    if !identifiers.is_empty() {
        writeln!(out, "    [{0}] = doubles({0})", identifiers.join(", "))?;
    }
    for assignment in &statements.assignments {
        writeln!(out, "    {assignment}")?;
    }

    let shape = identifiers.first().map_or("()".into(), |first| format!("{first}.shape"));
    let Output::Roots(names, rows) = &routine.output else {
        let is_constant = !identifiers.is_empty() && !statements.is_used.contains(&true) && !program.is_wide;
        let result = &statements.results[0];
        return if is_constant {
            writeln!(out, "    return np.full({shape}, {result})")
        } else {
            writeln!(out, "    return {result}")
        };
    };
    let kind =
        if routine.is_complex() || program.is_wide && program.is_complex { "complex" } else { "float" };
    let array = |kind: &str| format!("np.empty({shape} + ({}, {}), {kind})", rows.len(), names.len());
    if program.is_wide {
        writeln!(out, "    values = {}, {}", array(kind), array("np.int64"))?;
    } else {
        writeln!(out, "    values = {}", array(kind))?;
    }
    for (index, result) in statements.results.iter().enumerate() {
        let place = format!("[..., {}, {}]", index / names.len(), index % names.len());
        if program.is_wide {
            writeln!(out, "    values[0]{place}, values[1]{place} = {result}")?;
        } else {
            writeln!(out, "    values{place} = {result}")?;
        }
    }
    writeln!(out, "    return values")
}
