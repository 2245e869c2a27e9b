//! From a file of polynomials to equations, or to a system.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::expansion::{Sum, division_by_zero};
use super::expression::{Expression, Reader};
use super::field::{BaseField, parse_field_size};
use super::foreign::Solver;
use super::layout::Layout;
use super::lexer::{Relation, Token, parse_names};
use super::statements::Statement;
use super::symbols::Symbols;
use super::translation::Translation;
use super::{
    INEQUATION_NOT_TAKEN, InputOptions, check_version, divisors, forms, translation, unknowns_not_named,
};
use crate::algebra::{Fraction, Polynomial};
use crate::error::{Advice, Error, Result};
use crate::run::costs;
use crate::run::{Limits, threads};
use crate::system::{Equations, Family, LaurentPolynomial, Lift, Note, Shift, System};

/// What coordinates are usually called. On the left of each equation, other names are more likely labels.
const COORDINATES: [char; 6] = ['x', 'y', 'z', 'u', 'v', 'w'];

/// Reads each item, which takes this much `work` in all. The first error in order is the one returned.
fn map_each<T: Send, U: Send>(
    items: Vec<T>,
    work: f64,
    read: impl Fn(T) -> Result<U> + Sync + Send,
) -> Result<Vec<U>> {
    threads::map(items, work, read).into_iter().collect()
}

/// One equation or inequation.
struct Line {
    statement: Statement,
    /// Left side minus right side.
    difference: Fraction,
    /// What it divides by, in the variables that it was read in.
    divisors: Vec<Polynomial>,
    /// Its terms as they were written, in the variables that it was read in.
    written: Sum,
    /// The name that is its whole left side.
    left_side: Option<String>,
}

/// All that a file says.
struct Document<'a> {
    layout: Layout<'a>,
    lines: Vec<Line>,
    unknowns: Option<Vec<String>>,
    /// Of the variables that the lines were read in.
    read_names: Vec<String>,
    translation: Translation,
    notes: Vec<Note>,
}

fn reading_work(layout: &Layout<'_>) -> f64 {
    costs::INPUT_BYTE * layout.text.len() as f64
}

fn read_symbols(layout: &Layout<'_>) -> Result<Symbols> {
    let scan = |statement: &Statement| {
        let mut own = Symbols::default();
        own.scan(statement.lexer(layout.text))?;
        Ok(own)
    };
    let mut symbols =
        if layout.solver == Some(Solver::Phcpack) { Symbols::for_phcpack() } else { Symbols::default() };
    for own in map_each(layout.polynomials.iter().collect(), reading_work(layout), scan)? {
        symbols.absorb(own);
    }
    Ok(symbols)
}

/// Refuses `name := …` if another line uses the name, since it is then meant as a definition.
fn check_labels(layout: &Layout<'_>, symbols: &Symbols) -> Result<()> {
    for label in layout.labels.iter().filter(|label| symbols.contains(&label.name)) {
        let mut elsewhere = Symbols::default();
        for other in layout.polynomials.iter().filter(|other| !label.statement.contains(&other.range.start)) {
            elsewhere.scan(other.lexer(layout.text))?;
        }
        if elsewhere.contains(&label.name) {
            let message = format!(
                "`{0}` is a label here, but another line uses it, and definitions are not taken; write `{0} = …` for \
                 an equation, or put the value in its place",
                label.name
            );
            return Err(Error::invalid(message).at(layout.text, label.statement.clone()));
        }
    }
    Ok(())
}

fn read_unknowns(layout: &Layout<'_>, options: &InputOptions) -> Result<Option<Vec<String>>> {
    match &options.eliminate {
        Some(names) => {
            parse_names(&names.join(",")).map(Some).map_err(|error| error.about("the unknowns to eliminate"))
        }
        None => layout.header("eliminate", parse_names),
    }
}

fn read_field(layout: &Layout<'_>, options: &InputOptions) -> Result<BaseField> {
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

fn read_line(layout: &Layout<'_>, statement: &Statement, reader: &Reader<'_>) -> Result<Line> {
    let mut lexer = statement.lexer(layout.text);
    let Expression { sum: written, divisors } = reader.read_expression(lexer.clone())?;
    let left_side = match (lexer.next()?.0, lexer.next()?.0) {
        (Token::Name(name), Token::Equals) => Some(name.into_owned()),
        _ => None,
    };
    let difference = reader.expand(&written)?;
    let divisors = divisors.into_polynomials(difference.ring());
    Ok(Line { statement: statement.clone(), difference, divisors, written, left_side })
}

impl<'a> Document<'a> {
    fn read(text: &'a str, options: &InputOptions) -> Result<Self> {
        let layout = Layout::new(text, options.eliminate.is_some())?;
        layout.header("version", check_version)?;
        if layout.polynomials.is_empty() {
            return Err(Error::invalid("the input has no polynomials"));
        }
        let unknowns = read_unknowns(&layout, options)?;
        let field = read_field(&layout, options)?;
        if let Some(name) = field.generator().filter(|name| unknowns.iter().flatten().contains(name)) {
            return Err(Error::invalid(format!(
                "`{name}` is the generator of the field, so it cannot be an unknown"
            )));
        }
        let parameters = layout.header("parameters", parse_names)?;
        let declared =
            unknowns.iter().chain(&parameters).flatten().chain(field.generator()).cloned().collect_vec();

        let symbols = read_symbols(&layout)?;
        symbols.check(text, &declared)?;
        check_labels(&layout, &symbols)?;

        let work = reading_work(&layout);
        let read_all = |reader: &Reader<'_>| {
            let read = |statement| {
                read_line(&layout, statement, reader).map_err(|error| layout.blame(statement, error))
            };
            if reader.has_no_atoms() {
                map_each(layout.polynomials.iter().collect(), work, read)
            } else {
                layout.polynomials.iter().map(read).collect()
            }
        };
        let (lines, translation) = translation::read(&symbols, &declared, &field, &options.limits, read_all)?;
        let read_names = lines[0].difference.variables().to_vec();
        let lines = map_each(lines, work, |line| {
            let difference = translation.apply(line.difference, &options.limits);
            Ok(Line { difference: difference.map_err(|error| layout.blame(&line.statement, error))?, ..line })
        })?;

        let mut notes = symbols.notes(unknowns.as_deref().unwrap_or(&[]), &declared);
        notes.extend_from_slice(&layout.notes);
        notes.extend(field.notes);
        notes.extend(labels(&lines, &declared));
        Ok(Self { layout, lines, unknowns, read_names, translation, notes })
    }

    /// An angle stands for its sine and its cosine.
    fn unknown_indices(&self) -> Option<Vec<usize>> {
        let Translation { ring, angles, .. } = &self.translation;
        let indices = |name: &String| match angles.iter().find(|angle| angle.name == *name) {
            Some(angle) => vec![angle.sine, angle.cosine],
            None => ring.index_of(name).into_iter().collect(),
        };
        self.unknowns.as_ref().map(|names| names.iter().flat_map(indices).collect())
    }

    /// The divisors that are not in the denominator of their line, and might vanish.
    fn cancelled_divisors(&self, limits: &Limits) -> Result<Vec<Polynomial>> {
        let symbols = self.translation.numbers.others(&self.translation.ring);
        let mut found = Vec::new();
        for line in &self.lines {
            for divisor in &line.divisors {
                let factors = (self.translation.apply(divisor.clone().into(), limits))
                    .and_then(|own| {
                        divisors::cancelled(own.into_numerator(), line.difference.denominator(), limits)
                    })
                    .map_err(|error| self.layout.blame(&line.statement, error))?;
                if factors.is_zero() {
                    return Err(self.layout.blame(&line.statement, division_by_zero()));
                }
                if factors.involves(&symbols) {
                    found.push(factors);
                }
            }
        }
        Ok(found)
    }

    /// With as many variables as polynomials, DRSolve eliminates all but the last.
    fn keeps_last(&self, options: &InputOptions) -> bool {
        let equations = self.lines.iter().filter(|line| line.statement.relation != Relation::Differs).count();
        let is_square =
            self.unknowns.as_ref().is_some_and(|names| names.len() > 1 && names.len() == equations);
        let is_plain =
            options.eliminate.is_none() && !options.homogeneous && self.translation.angles.is_empty();
        self.layout.solver.is_some_and(|solver| solver != Solver::Phcpack) && is_square && is_plain
    }

    fn check_forms(&self, unknowns: &[usize]) -> Result<()> {
        self.translation.check_only_numbers()?;
        if unknowns.len() < 2 {
            return Err(Error::invalid("homogeneous coordinates are at least two"));
        }
        match self.lines.iter().find(|line| !line.difference.is_homogeneous(unknowns)) {
            Some(line) => Err(self.layout.blame(&line.statement, forms::not_a_form())),
            None => Ok(()),
        }
    }

    fn required_unknowns(&self) -> Result<Vec<usize>> {
        self.unknown_indices()
            .ok_or_else(|| self.layout.blame(&self.lines[0].statement, unknowns_not_named()))
    }

    fn polynomials(&self, unknowns: &[usize], are_forms: bool) -> Result<Vec<LaurentPolynomial>> {
        let ring = &self.translation.ring;
        let parameters = ring.without(unknowns);
        let as_read =
            |&unknown: &usize| self.read_names.iter().position(|name| *name == ring.variables()[unknown]);
        let read_unknowns = unknowns.iter().filter_map(as_read).collect_vec();
        let split = |line: &Line| {
            let mut polynomial = LaurentPolynomial::new(&line.difference, unknowns, &parameters)?;
            sort_as_written(&mut polynomial, &line.written, &read_unknowns);
            if are_forms { forms::dehomogenized(polynomial) } else { Ok(polynomial) }
        };
        map_each(self.lines.iter().collect(), reading_work(&self.layout), |line| {
            split(line).map_err(|error| self.layout.blame(&line.statement, error))
        })
    }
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

pub(super) fn read_equations(text: &str, options: &InputOptions) -> Result<Equations> {
    let document = Document::read(text, options)?;
    if options.homogeneous {
        document.check_forms(&document.required_unknowns()?)?;
    }
    let unknowns = document.unknown_indices();
    let keeps_last = document.keeps_last(options);
    let cancelled = document.cancelled_divisors(&options.limits)?;
    let Translation { ring, numbers, radicals, angles, .. } = document.translation;
    let (unequal, equal): (Vec<_>, Vec<_>) =
        document.lines.into_iter().partition(|line| line.statement.relation == Relation::Differs);
    Ok(Equations {
        left_sides: equal.iter().map(|line| ring.index_of(line.left_side.as_ref()?)).collect(),
        differences: equal.into_iter().map(|line| line.difference).collect(),
        inequations: unequal.into_iter().map(|line| line.difference).collect(),
        cancelled,
        ring,
        unknowns,
        keeps_last,
        numbers,
        radicals,
        angles,
        are_forms: options.homogeneous,
        notes: document.notes,
    })
}

pub(super) fn read_system(text: &str, options: &InputOptions) -> Result<System> {
    let document = Document::read(text, options)?;
    let Document { layout, lines, translation, .. } = &document;
    translation.check_only_numbers()?;
    if let Some(line) = lines.iter().find(|line| line.statement.relation == Relation::Differs) {
        return Err(layout.blame(&line.statement, Error::invalid(INEQUATION_NOT_TAKEN)));
    }
    let mut unknowns = document.required_unknowns()?;
    if document.keeps_last(options) {
        unknowns.pop();
    }

    // As many forms as unknowns can mean nothing else.
    let is_square = unknowns.len() > 1 && unknowns.len() == lines.len();
    let are_forms = options.homogeneous || (is_square && document.check_forms(&unknowns).is_ok());
    if are_forms {
        document.check_forms(&unknowns)?;
    }
    let n = unknowns.len() - usize::from(are_forms);
    let culprit = &lines[(n + 1).min(lines.len() - 1)].statement;
    if are_forms && !is_square {
        let message = format!("{0} homogeneous coordinates need {0} forms, found {1}", n + 1, lines.len());
        return Err(layout.blame(culprit, Error::invalid(message).advising(Advice::SolveOrEliminate)));
    }
    let polynomials = document.polynomials(&unknowns, are_forms)?;
    let mut system = System::from_polynomials(polynomials, n, translation.ring.without(&unknowns))
        .map_err(|error| layout.blame(culprit, error))?;

    system.numbers = translation.numbers.clone();
    system.notes.clone_from(&document.notes);
    if options.lift.is_none() {
        system.lift = layout.header("lift", |text| read_lift(text, system.family()))?;
    }
    if options.shift.is_none() {
        system.shift = layout.header("shift", |text| read_shift(text, system.family()))?;
    }
    Ok(system)
}

fn read_lift(text: &str, family: &Family) -> Result<Lift> {
    let lift: Lift = text.parse()?;
    lift.check(family).map_err(|(_, error)| error)?;
    Ok(lift)
}

fn read_shift(text: &str, family: &Family) -> Result<Shift> {
    let shift: Shift = text.parse()?;
    shift.check(family)?;
    Ok(shift)
}

/// Puts the terms in the order in which their monomials were written, since a lift follows that
/// order. Terms that only come from expanding brackets go last.
fn sort_as_written(polynomial: &mut LaurentPolynomial, written: &Sum, unknowns: &[usize]) {
    let mut ranks: FxHashMap<Vec<i64>, usize> = FxHashMap::default();
    ranks.reserve(polynomial.terms.len());
    for (rank, monomial) in written.monomials().enumerate() {
        let exponent = |&unknown: &usize| {
            let power = monomial.iter().find(|(variable, _)| *variable as usize == unknown);
            power.map_or(0, |&(_, exponent)| exponent.into())
        };
        ranks.entry(unknowns.iter().map(exponent).collect()).or_insert(rank);
    }
    polynomial.terms.sort_by_cached_key(|(exponent, _)| ranks.get(exponent).copied().unwrap_or(usize::MAX));
}
