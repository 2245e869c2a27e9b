//! Where the parts of a file of polynomials are: its header lines, its definitions, and one statement a line.

use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::definitions::{self, Definition};
use super::foreign::{Foreign, Solver};
use super::lexer::{as_header, content_lines, is_blank};
use super::source::Source;
use super::statements::{Breaks, Statement};
use super::{conjunctions, foreign, statements};
use crate::error::{Error, Place, Result};
use crate::run::Limits;
use crate::system::Note;

const HEADERS: [&str; 10] = [
    "eliminate",
    "modulus",
    "extension",
    "ring",
    "parameters",
    "complex",
    "real",
    "lift",
    "shift",
    "version",
];

pub(super) struct Layout<'a> {
    pub(super) text: &'a str,
    pub(super) headers: FxHashMap<&'static str, Range<usize>>,
    pub(super) polynomials: Vec<Statement>,
    /// Those that the polynomials use. Each comes after those that it uses itself.
    pub(super) definitions: Vec<Definition>,
    /// The other solver whose format it has.
    pub(super) solver: Option<Solver>,
    pub(super) notes: Vec<Note>,
}

impl<'a> Layout<'a> {
    /// With `has_unknowns`, the user has named unknowns.
    pub(super) fn new(source: &'a Source<'_>, has_unknowns: bool, limits: &Limits) -> Result<Self> {
        let mut layout = Self {
            text: source.text(),
            headers: FxHashMap::default(),
            polynomials: Vec::new(),
            definitions: Vec::new(),
            solver: None,
            notes: source.notes.clone(),
        };
        match foreign::recognise(source.input(), has_unknowns)? {
            Some(foreign) => layout.add_foreign(foreign)?,
            None => layout.add_own(source.input())?,
        }
        layout.separate_definitions(source, limits)?;
        Ok(layout)
    }

    fn separate_definitions(&mut self, source: &Source<'_>, limits: &Limits) -> Result<()> {
        let statements = std::mem::take(&mut self.polynomials);
        let sorted = definitions::separate(self.text, statements, &source.settings, limits)?;
        self.definitions = sorted.definitions;
        self.notes.extend(sorted.notes);

        let mut polynomials = Vec::new();
        for statement in sorted.statements {
            statements::unwrap(
                self.text,
                statement,
                &|name| self.definition(name).is_some(),
                0,
                &mut polynomials,
            )?;
        }
        self.polynomials =
            conjunctions::regrouped(self.text, polynomials, &|name| self.definition(name).is_some())?;
        Ok(())
    }

    pub(super) fn definition(&self, name: &str) -> Option<&Definition> {
        self.definitions.iter().find(|definition| definition.name == name)
    }

    fn add_foreign(&mut self, Foreign { solver, headers, body, has_more }: Foreign) -> Result<()> {
        self.solver = Some(solver);
        self.headers.extend(headers);
        let breaks = if solver == Solver::Phcpack { Breaks::Never } else { Breaks::UnlessSeparated };
        self.add_polynomials(body.clone(), breaks)?;
        self.notes.push(Note::ForeignFormat(solver.name()));
        // Where commas stand only inside lines, the two solvers read a line that starts with a sign differently.
        if solver == Solver::MsolveOrDrsolve
            && foreign::has_separating_comma(self.text, body)
            && let Some(signed) = self.polynomials.iter().find(|line| line.looks_continued(self.text))
        {
            self.notes.push(Note::LooksContinued(Place::new(self.text, signed.range.clone()).line));
        }
        if has_more {
            self.notes.push(Note::BeyondTheCount(self.polynomials.len()));
        }
        Ok(())
    }

    /// The `text` is the input without its settings.
    fn add_own(&mut self, text: &str) -> Result<()> {
        let mut body_start = 0;
        for line in content_lines(text) {
            if let Some((key, value)) = as_header(&text[line.clone()]) {
                self.add_polynomials(body_start..line.start, Breaks::UnlessSeparated)?;
                let value_start = line.end - value.trim_start_matches(is_blank).len();
                self.add_header(line.start..line.start + key.len(), value_start..line.end)?;
                body_start = line.end;
            }
        }
        self.add_polynomials(body_start..text.len(), Breaks::UnlessSeparated)
    }

    fn add_header(&mut self, key: Range<usize>, value: Range<usize>) -> Result<()> {
        let name = self.text[key.clone()].trim_matches(is_blank);
        let name = if name.eq_ignore_ascii_case("unknowns") { "eliminate" } else { name };
        let cause = match HEADERS.into_iter().find(|header| header.eq_ignore_ascii_case(name)) {
            Some(header) if self.headers.insert(header, value).is_none() => return Ok(()),
            Some(header) => format!("a second `{header}:` line"),
            None => format!(
                "unknown header; the headers are {}",
                HEADERS.iter().map(|header| format!("`{header}:`")).join(", ")
            ),
        };
        Err(Error::invalid(cause).at(self.text, key))
    }

    fn add_polynomials(&mut self, body: Range<usize>, breaks: Breaks) -> Result<()> {
        self.polynomials.extend(statements::split(self.text, body, breaks)?);
        Ok(())
    }

    /// The value of a header, as `parse` reads it.
    pub(super) fn header<T>(
        &self,
        name: &str,
        parse: impl FnOnce(&'a str) -> Result<T>,
    ) -> Result<Option<T>> {
        let read = |span: &Range<usize>| {
            parse(&self.text[span.clone()]).map_err(|error| error.at(self.text, span.clone()))
        };
        self.headers.get(name).map(read).transpose()
    }

    pub(super) fn blame_header(&self, name: &str, error: Error) -> Error {
        self.headers.get(name).map_or(error.clone(), |span| error.at(self.text, span.clone()))
    }

    /// Refuses each of these headers, for a `cause`.
    pub(super) fn check_no_headers(&self, names: &[&str], cause: &str) -> Result<()> {
        match names.iter().find(|name| self.headers.contains_key(**name)) {
            Some(name) => Err(self.blame_header(name, Error::invalid(cause))),
            None => Ok(()),
        }
    }

    /// Refuses a definition of a name that has a `role` too.
    pub(super) fn check_not_defined(&self, name: &str, role: &str) -> Result<()> {
        let Some(definition) = self.definition(name) else { return Ok(()) };
        let message = format!(
            "`{name}` could be this value, or {role}; take it off that list, or make this the equation `{name} = …`"
        );
        Err(Error::invalid(message).at(self.text, definition.place.clone()))
    }

    /// Points an error at a polynomial, unless it has a place.
    pub(super) fn blame(&self, statement: &Statement, error: Error) -> Error {
        error.at(self.text, statement.range.clone())
    }
}
