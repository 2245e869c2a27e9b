//! A program in C99.

use std::io::{Result, Write};

use itertools::Itertools;

use super::program::{Output, Program, Routine};
use super::statements::{Language, Statements};
use super::syntax::Function;

/// The arithmetic of wide numbers, with a paragraph for each function.
const WIDE: &str = include_str!("wide.c.in");

/// So many variables are declared on a line.
const VARIABLES_ON_A_LINE: usize = 12;

struct C;

impl Language for C {
    const IMAGINARY_UNIT: &str = "I";

    /// Adding a complex zero turns an imaginary part −0 into +0, so that the root is the principal one.
    fn root(radicand: &str, index: u64, is_complex: bool) -> String {
        match (index, is_complex) {
            (2, false) => format!("sqrt({radicand})"),
            (_, false) => format!("pow({radicand}, 1.0 / {index})"),
            (2, true) => format!("csqrt({radicand} + 0.0 * I)"),
            (_, true) => format!("cpow({radicand} + 0.0 * I, 1.0 / {index})"),
        }
    }

    fn function(function: Function, is_complex: bool) -> String {
        let prefix = match function {
            _ if is_complex => "c",
            Function::Size => "f",
            _ => "",
        };
        format!("{prefix}{}", function.name())
    }
}

fn number(is_complex: bool) -> &'static str {
    if is_complex { "double complex" } else { "double" }
}

pub(super) fn write(program: &Program, out: &mut dyn Write) -> Result<()> {
    let mut routines = Vec::new();
    for routine in &program.routines {
        writeln!(routines)?;
        write_routine(program, routine, &mut routines)?;
    }
    if program.is_complex {
        writeln!(out, "#include <complex.h>")?;
    }
    writeln!(out, "#include <math.h>")?;
    if program.is_wide {
        write_wide_arithmetic(&String::from_utf8_lossy(&routines), program.is_complex, out)?;
    }
    out.write_all(&routines)
}

/// Only the functions that the `code` calls, since a compiler warns of the others.
fn write_wide_arithmetic(code: &str, is_complex: bool, out: &mut dyn Write) -> Result<()> {
    let mut arithmetic = WIDE
        .replace("NUMBER", number(is_complex))
        .replace("SIZE", &C::function(Function::Size, is_complex))
        .replace("POWER", if is_complex { "cpow" } else { "pow" });
    for function in Function::ALL {
        let value = format!("{}(wide_double(x, 0))", C::function(function, is_complex));
        arithmetic += &format!(
            "\nstatic wide wide_{}(wide x)\n{{\n    return wide_number({value}, 0);\n}}\n",
            function.name()
        );
    }
    for paragraph in arithmetic.split("\n\n") {
        let operation =
            paragraph.strip_prefix("static wide ").and_then(|rest| rest.split_inclusive('(').next());
        if operation.is_none_or(|call| code.contains(call)) {
            writeln!(out, "\n{}", paragraph.trim_end())?;
        }
    }
    Ok(())
}

fn write_routine(program: &Program, routine: &Routine, out: &mut dyn Write) -> Result<()> {
    let name = &routine.name;
    let comment = routine.comment().iter().map(|line| format!("// {line}")).join("\n");
    match &routine.output {
        Output::Roots(_, rows) if rows.is_empty() => {
            return writeln!(out, "{comment}\nenum {{ {name}_count = 0 }};");
        }
        Output::Roots(_, rows) => writeln!(out, "enum {{ {name}_count = {} }};\n", rows.len())?,
        Output::Value(_) => writeln!(out, "const long {name}_scale = {};\n", routine.scale())?,
    }
    let statements = Statements::new::<C>(routine, program.is_wide);
    if !program.is_wide {
        writeln!(out, "{comment}\n{}", signature(routine, name, number(routine.is_complex())))?;
        return write_body(routine, &statements, number, out);
    }

    writeln!(out, "// As {name}, but in wide numbers and divided by nothing.")?;
    writeln!(out, "{}", signature(routine, &format!("{name}_wide"), "wide"))?;
    write_body(routine, &statements, |_| "wide", out)?;
    writeln!(out, "\n{comment}\n{}\n{{", signature(routine, name, number(program.is_complex)))?;
    let arguments = routine.identifiers();
    match &routine.output {
        Output::Value(_) => writeln!(
            out,
            "    return wide_double({name}_wide({}), {});",
            arguments.join(", "),
            routine.scale()
        )?,
        Output::Roots(names, rows) => {
            writeln!(out, "    wide wide_values[{}][{}];", rows.len(), names.len())?;
            writeln!(
                out,
                "    {name}_wide({});",
                arguments.iter().map(String::as_str).chain(["wide_values"]).format(", ")
            )?;
            writeln!(out, "    for (int row = 0; row < {}; row++)", rows.len())?;
            writeln!(out, "        for (int column = 0; column < {}; column++)", names.len())?;
            writeln!(out, "            values[row][column] = wide_double(wide_values[row][column], 0);")?;
        }
    }
    writeln!(out, "}}")
}

/// A value of this `kind` is returned, and roots are written into an array.
fn signature(routine: &Routine, name: &str, kind: &str) -> String {
    let declared = routine.graph.arguments.iter().zip(routine.identifiers());
    let mut arguments =
        declared.map(|(own, identifier)| format!("{} {identifier}", number(own.is_complex))).collect_vec();
    match &routine.output {
        Output::Value(_) if arguments.is_empty() => format!("{kind} {name}(void)"),
        Output::Value(_) => format!("{kind} {name}({})", arguments.join(", ")),
        Output::Roots(names, rows) => {
            arguments.push(format!("{kind} values[{}][{}]", rows.len(), names.len()));
            format!("void {name}({})", arguments.join(", "))
        }
    }
}

/// `kind` gives the type of a real and of a complex variable.
fn write_body(
    routine: &Routine,
    statements: &Statements,
    kind: fn(bool) -> &'static str,
    out: &mut dyn Write,
) -> Result<()> {
    writeln!(out, "{{")?;
    for is_complex in [false, true] {
        let variables = statements.variables.iter().filter(|own| own.is_complex == is_complex);
        for line in &variables.map(|own| &own.name).chunks(VARIABLES_ON_A_LINE) {
            writeln!(out, "    {} {};", kind(is_complex), line.format(", "))?;
        }
    }
    for (identifier, _) in
        routine.identifiers().iter().zip(&statements.is_used).filter(|(_, is_used)| !**is_used)
    {
        writeln!(out, "    (void){identifier};")?;
    }
    for assignment in &statements.assignments {
        writeln!(out, "    {assignment};")?;
    }
    match &routine.output {
        Output::Value(_) => writeln!(out, "    return {};", statements.results[0])?,
        Output::Roots(names, _) => {
            for (index, result) in statements.results.iter().enumerate() {
                writeln!(out, "    values[{}][{}] = {result};", index / names.len(), index % names.len())?;
            }
        }
    }
    writeln!(out, "}}")
}
