//! All that a file of polynomials says. [`equations`](super::equations) and [`system`](super::system) take it from here.

use itertools::Itertools;

use super::atoms::{Atom, Atoms};
use super::field::{BaseField, RING_OR_FIELD, parse_field_size};
use super::foreign::Solver;
use super::layout::Layout;
use super::lexer::parse_names;
use super::lines::{self, Kind, Line};
use super::reader::Vocabulary;
use super::sketch::reader_with;
use super::source::Source;
use super::statements::Statement;
use super::symbols::Symbols;
use super::translation::{self, Purpose, Translation, Usage};
use super::{InputOptions, NO_ORDER, check_version, forms, unknowns_not_named};
use crate::algebra::Polynomial;
use crate::error::{Error, Result};
use crate::run::{Limits, costs, threads};
use crate::system::{Note, parts_of};

/// What coordinates are usually called. On the left of each equation, other names are more likely labels.
const COORDINATES: [char; 6] = ['x', 'y', 'z', 'u', 'v', 'w'];

/// Reads each item, which takes this much `work` in all. The first error in order is the one returned.
pub(super) fn map_each<T: Send, U: Send>(
    items: Vec<T>,
    work: f64,
    read: impl Fn(T) -> Result<U> + Sync + Send,
) -> Result<Vec<U>> {
    threads::map(items, work, read).into_iter().collect()
}

pub(super) struct Document<'a> {
    pub(super) layout: Layout<'a>,
    /// There is at least one.
    pub(super) lines: Vec<Line>,
    pub(super) names: Declared,
    /// Of the variables that the lines were read in.
    pub(super) read_names: Vec<String>,
    pub(super) translation: Translation,
    pub(super) field: BaseField,
    pub(super) notes: Vec<Note>,
}

/// The names that headers and options list.
pub(super) struct Declared {
    pub(super) unknowns: Option<Vec<String>>,
    parameters: Vec<String>,
    pub(super) complex: Vec<String>,
    pub(super) real: Vec<String>,
}

impl Declared {
    fn read(layout: &Layout<'_>, source: &Source<'_>, options: &InputOptions) -> Result<Self> {
        let unknowns = match &options.eliminate {
            Some(names) => {
                let names = source.option(&names.join(","), options).and_then(|names| parse_names(&names));
                Some(names.map_err(|error| error.about("the unknowns to eliminate"))?)
            }
            None => layout.header("eliminate", parse_names)?,
        };
        for name in unknowns.iter().flatten() {
            layout.check_not_defined(name, "an unknown")?;
        }
        let list = |header: &str| {
            let mut names = layout.header(header, parse_names)?.unwrap_or_default();
            names.retain(|name| !layout.definition(name).is_some_and(|own| own.is_setting));
            names.iter().try_for_each(|name| {
                layout.check_not_defined(name, &format!("a name of the line `{header}:`"))
            })?;
            Ok::<_, Error>(names)
        };
        let declared = Self {
            unknowns,
            parameters: list("parameters")?,
            complex: list("complex")?,
            real: list("real")?,
        };
        match declared.real.iter().find(|name| declared.complex.contains(name)) {
            Some(name) => {
                Err(layout.blame_header("real", Error::invalid(format!("`{name}` is listed as complex too"))))
            }
            None => Ok(declared),
        }
    }

    fn all(&self) -> impl Iterator<Item = &String> {
        self.unknowns.iter().flatten().chain(&self.parameters).chain(&self.complex).chain(&self.real)
    }
}

pub(super) fn reading_work(layout: &Layout<'_>) -> f64 {
    costs::INPUT_BYTE * layout.text.len() as f64
}

/// Without the names that are defined.
fn read_symbols(layout: &Layout<'_>, declared: &[String]) -> Result<Symbols> {
    let scan = |(statement, parameters): (&Statement, &[String])| {
        let mut own = Symbols::default();
        own.scan(statement.lexer(layout.text), parameters)?;
        Ok(own)
    };
    let bodies = layout.definitions.iter().map(|own| (&own.body, &own.parameters[..]));
    let all = layout.polynomials.iter().map(|own| (own, &[][..])).chain(bodies);
    let has_small_i = layout.solver == Some(Solver::Phcpack) || layout.headers.contains_key("complex");
    let mut symbols = if has_small_i { Symbols::with_small_i() } else { Symbols::default() };
    for own in map_each(all.sorted_by_key(|(own, _)| own.range.start).collect(), reading_work(layout), scan)?
    {
        symbols.absorb(own);
    }
    symbols.settle(layout.text, declared, &layout.definitions)?;
    Ok(symbols)
}

/// An option for a modulus or a ring takes the place of both headers.
fn read_field(layout: &Layout<'_>, options: &InputOptions) -> Result<BaseField> {
    if let Some(ring) = BaseField::ring_of(options)? {
        return layout.check_no_headers(&["extension"], RING_OR_FIELD).map(|()| ring);
    }
    if options.modulus.is_none()
        && let Some(ring) = layout.header("ring", |text| BaseField::of_ring(text, options))?
    {
        return layout.check_no_headers(&["modulus", "extension"], RING_OR_FIELD).map(|()| ring);
    }
    let size = match &options.modulus {
        Some(size) => Some(size.clone()),
        None => layout.header("modulus", parse_field_size)?,
    };
    let generator = if layout.solver.is_some() { "t" } else { "g" };
    let field =
        |extension: Option<&str>| BaseField::new(size.as_ref(), extension, generator, &options.limits);
    match &options.extension {
        Some(text) => field(Some(text)),
        None => match layout.header("extension", |text| field(Some(text)))? {
            Some(extended) => Ok(extended),
            None => field(None),
        },
    }
}

fn read_lines(
    layout: &Layout<'_>,
    atoms: &Atoms,
    vocabulary: &Vocabulary,
    limits: &Limits,
) -> Result<Vec<Line>> {
    let reader = reader_with(layout.text, &layout.definitions, atoms, vocabulary, limits)?;
    let read = |statement| {
        lines::read(layout.text, statement, &reader).map_err(|error| layout.blame(statement, error))
    };
    let groups = if reader.has_no_atoms() {
        map_each(layout.polynomials.iter().collect(), reading_work(layout), read)?
    } else {
        layout.polynomials.iter().map(read).try_collect()?
    };
    let mut lines = groups.into_iter().flatten().collect_vec();
    lines::find_bounds(&mut lines, layout.text, atoms, limits)?;
    Ok(lines)
}

/// The names that stand for two real ones. Where all are complex and nothing asks for their parts, there are none.
fn complex_names(names: &Declared, lines: &[Line], atoms: &Atoms) -> Vec<String> {
    let findings = atoms.findings();
    let in_arguments =
        if names.complex.is_empty() { &findings.in_complex_arguments } else { &findings.complex_arguments };
    let in_arguments = in_arguments.iter().map(|&index| &atoms.names()[index]);
    let complex = names.complex.iter().chain(in_arguments.filter(|name| !names.real.contains(name)));

    let needs_parts = |atom: &Atom| matches!(atom, Atom::Conjugate(_) | Atom::AbsoluteValue(_));
    let is_holomorphic =
        !findings.atoms.iter().any(|own| needs_parts(&own.atom)) && !lines.iter().any(Line::is_an_inequality);
    let is_complex =
        |(index, name): (usize, &String)| names.complex.contains(name) || atoms.pi.contains(&index);
    if is_holomorphic && atoms.names().iter().enumerate().all(is_complex) {
        return Vec::new();
    }
    complex.unique().cloned().collect()
}

/// Whether π occurs outside the angles.
fn has_pi_as_a_length(lines: &[Line], atoms: &Atoms) -> bool {
    let divisors = lines.iter().flat_map(|line| &line.divisors).flat_map(Polynomial::occurring);
    let in_lines = lines.iter().flat_map(|line| line.difference.occurring());
    let in_atoms = atoms
        .findings()
        .atoms
        .iter()
        .flat_map(|own| own.atom.inside())
        .flat_map(|own| own.occurring())
        .collect_vec();
    in_lines.chain(divisors).chain(in_atoms).unique().any(|variable| atoms.is_pi(variable))
}

impl<'a> Document<'a> {
    pub(super) fn read(source: &'a Source<'_>, purpose: Purpose, options: &InputOptions) -> Result<Self> {
        let limits = &options.limits;
        let layout = Layout::new(source, options.eliminate.is_some(), limits)?;
        layout.header("version", check_version)?;
        if layout.polynomials.is_empty() {
            return Err(Error::invalid("the input has no polynomials"));
        }
        let names = Declared::read(&layout, source, options)?;
        let field = read_field(&layout, options)?;
        if let Some(name) = field.generator() {
            layout.check_not_defined(name, "the generator of the field")?;
            if names.unknowns.iter().flatten().contains(name) {
                return Err(Error::invalid(format!(
                    "`{name}` is the generator of the field, so it cannot be an unknown"
                )));
            }
        }
        let declared = names.all().chain(field.generator()).cloned().collect_vec();
        let symbols = read_symbols(&layout, &declared)?;
        let vocabulary = symbols.vocabulary(&declared);

        let (lines, atoms) =
            translation::read(&symbols, &declared, |atoms| read_lines(&layout, atoms, &vocabulary, limits))?;
        let usage = Usage {
            purpose,
            unit: symbols.imaginary_unit(&declared),
            complex: complex_names(&names, &lines, &atoms),
            keeps_pi: !atoms.has_pi_for_certain() || has_pi_as_a_length(&lines, &atoms),
        };
        check_ordered(&layout, &lines, &field)?;
        let translation = Translation::new(&atoms, usage, &field, limits)?;
        let lines = map_each(lines, reading_work(&layout), |line| {
            let statement = line.statement.clone();
            translated(line, &translation, &field, limits).map_err(|error| layout.blame(&statement, error))
        })?;

        let mut notes = symbols.notes(names.unknowns.as_deref().unwrap_or(&[]), &declared);
        notes.retain(|note| !matches!(note, Note::LooksLikePi(_)) || !atoms.has_pi_for_certain());
        notes.extend_from_slice(&layout.notes);
        notes.extend_from_slice(&field.notes);
        notes.extend(labels(&lines, &declared));
        let read_names = atoms.ring.variables().to_vec();
        Ok(Self { layout, lines, names, read_names, translation, field, notes })
    }

    /// An angle stands for its sine and its cosine, and a complex name for its two parts.
    pub(super) fn unknown_indices(&self) -> Option<Vec<usize>> {
        let Translation { ring, angles, complex, .. } = &self.translation;
        let indices = |name: &String| match angles.iter().find(|angle| angle.name == *name) {
            Some(angle) => vec![angle.sine, angle.cosine],
            None if complex.contains(name) => {
                parts_of(name).iter().filter_map(|own| ring.index_of(own)).collect()
            }
            None => ring.index_of(name).into_iter().collect(),
        };
        self.names.unknowns.as_ref().map(|names| names.iter().flat_map(indices).collect())
    }

    pub(super) fn equation_count(&self) -> usize {
        self.lines.iter().filter(|line| line.is_an_equation()).count()
    }

    /// With as many variables as polynomials, DRSolve eliminates all but the last.
    pub(super) fn keeps_last(&self, options: &InputOptions) -> bool {
        let is_square = self
            .names
            .unknowns
            .as_ref()
            .is_some_and(|names| names.len() > 1 && names.len() == self.equation_count());
        let is_plain =
            options.eliminate.is_none() && !options.homogeneous && self.translation.angles.is_empty();
        self.layout.solver.is_some_and(|solver| solver != Solver::Phcpack) && is_square && is_plain
    }

    pub(super) fn check_forms(&self, unknowns: &[usize]) -> Result<()> {
        self.translation.check_only_numbers()?;
        if unknowns.len() < 2 {
            return Err(Error::invalid("homogeneous coordinates are at least two"));
        }
        match self.lines.iter().find(|line| !line.difference.is_homogeneous(unknowns)) {
            Some(line) => Err(self.layout.blame(&line.statement, forms::not_a_form())),
            None => Ok(()),
        }
    }

    pub(super) fn required_unknowns(&self) -> Result<Vec<usize>> {
        self.unknown_indices()
            .ok_or_else(|| self.layout.blame(&self.lines[0].statement, unknowns_not_named()))
    }
}

/// Refuses signs and real numbers among residues.
fn check_ordered(layout: &Layout<'_>, lines: &[Line], field: &BaseField) -> Result<()> {
    if field.is_of_characteristic_zero() {
        return Ok(());
    }
    if let Some(line) = lines.iter().find(|line| line.is_an_inequality()) {
        return Err(layout.blame(&line.statement, Error::invalid(NO_ORDER)));
    }
    layout.check_no_headers(&["complex", "real"], "residues are neither real nor complex")
}

fn translated(line: Line, translation: &Translation, field: &BaseField, limits: &Limits) -> Result<Line> {
    let mut difference = translation.apply(line.difference, limits)?;
    let mut kind = line.kind;
    if let Some(residues) = &field.residues {
        residues.inverse(&difference.denominator().integer_content())?;
    }
    match &mut kind {
        Kind::Bound { offset, .. } => *offset = translation.constant_angle(offset, limits)?,
        Kind::Inequality(_) => {
            difference = translation.without_the_unit(difference, limits)?.ok_or_else(|| {
                Error::invalid(
                    "the two sides differ by something that is not real; compare `re`, `im` or `abs`",
                )
            })?;
        }
        Kind::Equation | Kind::Inequation => {}
    }
    Ok(Line { difference, kind, ..line })
}

/// A remark if each line reads `f = …`, with a name of its own that is not declared and does not look like a coordinate.
fn labels(lines: &[Line], declared: &[String]) -> Option<Note> {
    let names: Vec<&String> = lines.iter().map(|line| line.left_side.as_ref()).collect::<Option<_>>()?;
    let is_coordinate = |name: &&String| name.to_lowercase().starts_with(COORDINATES);
    let occurs_once = |name: &&String| {
        let index = lines[0].difference.ring().index_of(name);
        index.is_some_and(|index| lines.iter().filter(|line| line.difference.involves(&[index])).count() == 1)
    };
    let are_labels =
        names.iter().all(|name| !declared.contains(name) && !is_coordinate(name) && occurs_once(name));
    are_labels.then(|| Note::LooksLikeLabel(names[0].clone()))
}
