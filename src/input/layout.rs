//! Where the parts of a file of polynomials are: its header lines, and one polynomial a line.

use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::foreign::{Foreign, Solver};
use super::lexer::{content_lines, is_blank};
use super::statements::{Breaks, Label, Statement};
use super::{foreign, statements};
use crate::error::{Error, Place, Result};
use crate::system::Note;

const HEADERS: [&str; 7] = ["eliminate", "modulus", "extension", "parameters", "lift", "shift", "version"];

pub(super) struct Layout<'a> {
    pub(super) text: &'a str,
    pub(super) headers: FxHashMap<&'static str, Range<usize>>,
    pub(super) polynomials: Vec<Statement>,
    pub(super) labels: Vec<Label>,
    /// The other solver whose format it has.
    pub(super) solver: Option<Solver>,
    pub(super) notes: Vec<Note>,
}

impl<'a> Layout<'a> {
    /// With `has_unknowns`, the user has named unknowns.
    pub(super) fn new(text: &'a str, has_unknowns: bool) -> Result<Self> {
        let mut layout = Self {
            text,
            headers: FxHashMap::default(),
            polynomials: Vec::new(),
            labels: Vec::new(),
            solver: None,
            notes: Vec::new(),
        };
        match foreign::recognise(text, has_unknowns)? {
            Some(foreign) => layout.add_foreign(foreign)?,
            None => layout.add_own()?,
        }
        Ok(layout)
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

    fn add_own(&mut self) -> Result<()> {
        let text = self.text;
        let is_key = |key: &str| {
            key.chars().all(|c| c.is_alphabetic() || is_blank(c)) && key.trim_matches(is_blank).len() > 1
        };
        let mut body_start = 0;
        for line in content_lines(text) {
            let header = text[line.clone()]
                .split_once(':')
                .filter(|(key, value)| is_key(key) && !value.starts_with('='));
            if let Some((key, value)) = header {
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
        for statement in statements::split(self.text, body, breaks)? {
            self.labels.extend(statements::label(self.text, &statement)?);
            statements::unwrap(self.text, statement, 0, &mut self.polynomials)?;
        }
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

    /// Points an error at a polynomial, unless it has a place.
    pub(super) fn blame(&self, statement: &Statement, error: Error) -> Error {
        error.at(self.text, statement.range.clone())
    }
}
