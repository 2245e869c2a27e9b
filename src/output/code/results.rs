//! The lines of LaTeX and the functions that each kind of result has.

use std::fmt::{self, Display, Write};
use std::io::{Error, ErrorKind, Result};

use super::latex::Latex;
use super::program::Program;
use super::syntax::{LONGEST_TEXT, NamedNumber, too_long};
use crate::algebra::{Polynomial, Ring};
use crate::discriminant::PrincipalDiscriminant;
use crate::eliminate::EliminationIdeal;
use crate::output::spelling::{complex, relation};
use crate::regions::Regions;
use crate::solve::{
    Cases, Components, Decimal, ExactSolutions, FormulaSolutions, ModularSolutions, ResidueSolutions,
    RootClass, Solutions, SolvedForm,
};

pub(in crate::output) trait Typeset {
    fn latex(&self) -> Result<Vec<String>>;
    fn program(&self) -> Result<Program>;
}

fn has_a_modulus() -> Error {
    Error::new(
        ErrorKind::Unsupported,
        "C and NumPy compute in doubles, so they cannot be used with a modulus",
    )
}

/// The variables that are no algebraic numbers, and a generator that would be taken for another number by its name.
fn symbols(ring: Option<&Ring>) -> Vec<String> {
    let Some(ring) = ring else { return Vec::new() };
    let is_what_its_name_says = |minimal: &Polynomial| {
        let name = &minimal.variables()[0];
        match NamedNumber::of(name) {
            None => true,
            Some(NamedNumber::ImaginaryUnit) => minimal.to_string() == format!("{name}^2 + 1"),
            Some(NamedNumber::Pi) => false,
        }
    };
    let is_a_number =
        |index: usize| ring.numbers().any(|(own, minimal)| own == index && is_what_its_name_says(minimal));
    ring.variables()
        .iter()
        .enumerate()
        .filter(|&(index, _)| !is_a_number(index))
        .map(|(_, name)| name.clone())
        .collect()
}

fn ring_of<'a>(polynomials: impl IntoIterator<Item = &'a Polynomial>) -> Option<&'a Ring> {
    polynomials.into_iter().next().map(|first| &**first.ring())
}

fn check_doubles(ring: Option<&Ring>) -> Result<()> {
    match ring.and_then(|ring| ring.modulus().or(ring.residues())) {
        Some(_) => Err(has_a_modulus()),
        None => Ok(()),
    }
}

/// For functions of the symbols of a ring.
fn program_in(ring: Option<&Ring>) -> Result<Program> {
    check_doubles(ring)?;
    Program::new(&symbols(ring))
}

/// A remark at the end of a line.
fn remark(words: impl Display) -> String {
    format!(" \\quad \\text{{({words})}}")
}

fn remark_on(multiplicity: u64) -> String {
    if multiplicity > 1 { remark(format!("multiplicity {multiplicity}")) } else { String::new() }
}

fn equalities(names: &[String], values: impl IntoIterator<Item: Display>) -> Vec<String> {
    names.iter().zip(values).map(|(name, value)| format!("{name} = {value}")).collect()
}

/// A polynomial, a fraction or a product. A constant product has no ring.
pub(in crate::output) struct Value<'a>(
    pub(in crate::output) &'a dyn Display,
    pub(in crate::output) Option<&'a Ring>,
);

impl Value<'_> {
    /// It stops early for one that is too long, which may be gigabytes.
    fn text(&self) -> Result<String> {
        struct Bounded(String);
        impl Write for Bounded {
            fn write_str(&mut self, more: &str) -> fmt::Result {
                self.0 += more;
                if self.0.len() > LONGEST_TEXT { Err(fmt::Error) } else { Ok(()) }
            }
        }
        let mut text = Bounded(String::new());
        write!(text, "{}", self.0).map_err(|_| too_long())?;
        Ok(text.0)
    }
}

impl Typeset for Value<'_> {
    fn latex(&self) -> Result<Vec<String>> {
        Ok(vec![Latex::new(&symbols(self.1)).formula(self.text()?)?])
    }

    fn program(&self) -> Result<Program> {
        let mut program = program_in(self.1)?;
        program.add_value("result", "The result", self.text()?)?;
        Ok(program)
    }
}

/// Some polynomials of one ring, a line or a function each.
struct List<'a>(Vec<&'a Polynomial>, &'static str);

impl Typeset for List<'_> {
    fn latex(&self) -> Result<Vec<String>> {
        let latex = Latex::new(&symbols(ring_of(self.0.iter().copied())));
        self.0.iter().map(|own| latex.formula(own)).collect()
    }

    fn program(&self) -> Result<Program> {
        let mut program = program_in(ring_of(self.0.iter().copied()))?;
        program.add_values("result", self.1, &self.0)?;
        Ok(program)
    }
}

impl EliminationIdeal {
    fn list(&self) -> List<'_> {
        List(self.basis.iter().collect(), "A generator of the ideal")
    }
}

impl Typeset for EliminationIdeal {
    fn latex(&self) -> Result<Vec<String>> {
        if self.basis.is_empty() { Ok(vec!["0".into()]) } else { self.list().latex() }
    }

    fn program(&self) -> Result<Program> {
        self.list().program()
    }
}

impl Typeset for PrincipalDiscriminant {
    fn latex(&self) -> Result<Vec<String>> {
        let latex = Latex::new(&symbols(ring_of(self.factors.iter().map(|own| &own.polynomial))));
        let with_exponent = self.factors.iter().map(|own| match own.exponent {
            None | Some(1) => own.polynomial.to_string(),
            Some(exponent) => format!("({})^{exponent}", own.polynomial),
        });
        with_exponent.map(|text| latex.formula(text)).collect()
    }

    fn program(&self) -> Result<Program> {
        List(self.factors.iter().map(|own| &own.polynomial).collect(), "A factor, without its exponent")
            .program()
    }
}

impl Typeset for Regions {
    fn latex(&self) -> Result<Vec<String>> {
        let latex = Latex::new(&self.parameters);
        let mut lines = Vec::new();
        for region in &self.regions {
            let sample = latex.relations(equalities(&self.parameters, &region.sample))?;
            lines.push(sample + &remark(crate::system::counted(region.count as usize, "root")));
        }
        for factor in &self.boundary {
            lines.push(latex.relation(&format!("{factor} = 0"))? + &remark("boundary"));
        }
        Ok(lines)
    }

    fn program(&self) -> Result<Program> {
        List(self.boundary.iter().collect(), "A factor of the boundary").program()
    }
}

impl Typeset for Solutions {
    fn latex(&self) -> Result<Vec<String>> {
        let names = Latex::new(&self.variables);
        let numbers = Latex::new([]);
        let mut lines = Vec::new();
        for root in &self.roots {
            let mut coordinates = Vec::new();
            for (name, value) in self.variables.iter().zip(self.coordinates_of(root, "I")) {
                coordinates.push(format!("{} = {}", names.formula(name)?, numbers.formula(value)?));
            }
            lines.push(coordinates.join(", \\quad ") + &remark_on(root.multiplicity));
        }
        Ok(lines)
    }

    fn program(&self) -> Result<Program> {
        let number = |parts: &[Decimal; 2]| complex(parts.each_ref().map(Decimal::to_string), "I");
        let roots = self.roots.iter().map(|root| root.point.iter().map(number).collect());
        let mut program = Program::new([])?;
        program.add_roots("result", "A row for each root", &self.variables, roots)?;
        Ok(program)
    }
}

impl Typeset for ModularSolutions {
    fn latex(&self) -> Result<Vec<String>> {
        let latex = Latex::new(&self.variables);
        let mut lines = Vec::new();
        for root in &self.roots {
            let point = latex
                .relations(equalities(&self.variables, root.point.iter().map(|own| self.element(own))))?;
            lines.push(point + &root.multiplicity.map_or_else(|| remark("not isolated"), remark_on));
        }
        Ok(lines)
    }

    fn program(&self) -> Result<Program> {
        Err(has_a_modulus())
    }
}

impl Typeset for ResidueSolutions {
    fn latex(&self) -> Result<Vec<String>> {
        let latex = Latex::new(&self.variables);
        self.roots.iter().map(|root| latex.relations(equalities(&self.variables, root))).collect()
    }

    fn program(&self) -> Result<Program> {
        Err(has_a_modulus())
    }
}

impl ExactSolutions {
    fn writer(&self) -> Latex {
        Latex::new(self.variables.iter().chain(&self.parameters).chain([&self.generator]))
    }

    /// With some further roots that have `formulas`.
    fn program_with(&self, formulas: impl Iterator<Item = Vec<String>>) -> Result<Program> {
        check_doubles(ring_of(self.classes.iter().map(|class| &class.minimal)))?;
        let (single, conjugate): (Vec<_>, Vec<_>) =
            self.classes.iter().partition(|class| class.degree() == 1);
        let mut program = Program::new(&self.parameters)?;
        let roots = formulas.chain(single.into_iter().map(RootClass::spelled_coordinates));
        program.add_roots("result", "A row for each root that has a formula", &self.variables, roots)?;
        for (number, class) in (1..).zip(conjugate) {
            let name = format!("result_class_{number}");
            let purpose =
                format!("The polynomial in {} whose zeros give the roots of a class", self.generator);
            program.add_value(&format!("{name}_minimal"), &purpose, &class.minimal)?;
            program.add_roots(
                &name,
                "The root at such a zero",
                &self.variables,
                [class.spelled_coordinates()],
            )?;
        }
        Ok(program)
    }
}

impl Typeset for ExactSolutions {
    fn latex(&self) -> Result<Vec<String>> {
        let latex = self.writer();
        let mut lines = Vec::new();
        for class in &self.classes {
            let mut line = latex.relations(equalities(&self.variables, class.spelled_coordinates()))?;
            if class.degree() > 1 {
                line += &format!(" \\quad \\text{{where }} {} = 0", latex.formula(&class.minimal)?);
            }
            lines.push(line + &remark_on(class.multiplicity));
        }
        Ok(lines)
    }

    fn program(&self) -> Result<Program> {
        self.program_with(std::iter::empty())
    }
}

impl Typeset for FormulaSolutions {
    fn latex(&self) -> Result<Vec<String>> {
        let latex = self.others.writer();
        let mut lines = Vec::new();
        for root in &self.roots {
            lines.push(
                latex.relations(equalities(&self.others.variables, &root.point))?
                    + &remark_on(root.multiplicity),
            );
        }
        lines.extend(self.others.latex()?);
        if !self.nonzero.is_empty() {
            let conditions = latex.relations(self.nonzero.iter().map(|own| relation(own, "!=")))?;
            lines.push(format!("\\text{{provided }} {conditions}"));
        }
        Ok(lines)
    }

    fn program(&self) -> Result<Program> {
        if self.has_a_modulus {
            return Err(has_a_modulus());
        }
        let formulas = self.roots.iter().map(|root| root.point.iter().map(ToString::to_string).collect());
        let mut program = self.others.program_with(formulas)?;
        program.add_values("result_nonzero", "A polynomial that must not vanish", &self.nonzero)?;
        Ok(program)
    }
}

impl SolvedForm {
    fn in_latex(&self, latex: &Latex) -> Result<String> {
        let values = self.values.iter().map(|(name, value)| format!("{name} = {value}"));
        let mut parts = Vec::new();
        for text in values.chain(self.equations.iter().map(|own| relation(own, "="))) {
            parts.push(latex.relation(&text)?);
        }
        for name in &self.free {
            parts.push(format!("{} \\text{{ free}}", latex.formula(name)?));
        }
        Ok(parts.join(", \\quad "))
    }

    /// Its functions take the `parameters` and the unknowns that have no value.
    fn add_to(
        &self,
        program: &mut Program,
        name: &str,
        variables: &[String],
        parameters: &[String],
    ) -> Result<()> {
        let (names, values): (Vec<_>, Vec<_>) =
            self.values.iter().map(|(name, value)| (name.clone(), value.to_string())).unzip();
        program.take_arguments(variables.iter().filter(|own| !names.contains(own)).chain(parameters))?;
        if !names.is_empty() {
            program.add_roots(name, "The unknowns that have values", &names, [values])?;
        }
        program.add_values(
            &format!("{name}_equation"),
            "A polynomial that vanishes at the others",
            &self.equations,
        )
    }
}

impl Typeset for Components {
    fn latex(&self) -> Result<Vec<String>> {
        let latex = Latex::new(self.variables.iter().chain(&self.parameters));
        let mut lines = Vec::new();
        for own in &self.components {
            lines.push(
                own.solved.in_latex(&latex)?
                    + &remark(format!("dimension {}, degree {}", own.dimension, own.degree)),
            );
        }
        Ok(lines)
    }

    fn program(&self) -> Result<Program> {
        check_doubles(ring_of(self.components.iter().flat_map(|own| &own.equations)))?;
        let mut program = Program::new([])?;
        for (number, own) in (1..).zip(&self.components) {
            own.solved.add_to(
                &mut program,
                &format!("result_{number}"),
                &self.variables,
                &self.parameters,
            )?;
        }
        Ok(program)
    }
}

impl Typeset for Cases {
    fn latex(&self) -> Result<Vec<String>> {
        let latex = Latex::new(self.variables.iter().chain(&self.parameters));
        let mut lines = Vec::new();
        for case in &self.cases {
            let zero = case.zero.iter().map(|own| relation(own, "="));
            let conditions =
                latex.relations(zero.chain(case.nonzero.iter().map(|own| relation(own, "!="))))?;
            let answer =
                case.solved.as_ref().map_or(Ok("\\text{no root}".into()), |own| own.in_latex(&latex))?;
            lines.push(match conditions.as_str() {
                "" => answer,
                _ => format!("\\text{{if }} {conditions}: \\quad {answer}"),
            });
        }
        Ok(lines)
    }

    fn program(&self) -> Result<Program> {
        if self.has_a_modulus {
            return Err(has_a_modulus());
        }
        let mut program = Program::new([])?;
        for (number, case) in (1..).zip(&self.cases) {
            let name = format!("result_{number}");
            program.take_arguments(&self.parameters)?;
            program.add_values(
                &format!("{name}_zero"),
                "A polynomial that vanishes in this case",
                &case.zero,
            )?;
            program.add_values(
                &format!("{name}_nonzero"),
                "A polynomial that does not vanish in this case",
                &case.nonzero,
            )?;
            if let Some(solved) = &case.solved {
                solved.add_to(&mut program, &name, &self.variables, &self.parameters)?;
            }
        }
        Ok(program)
    }
}
