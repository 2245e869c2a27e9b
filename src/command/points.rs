//! The table that `--at` names, for all commands that answer at each of its rows.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use itertools::Itertools;
use rescomplex::{Gaps, Row, Table};

use super::arguments::Missing;
use super::failure::Failure;
use super::job::Job;
use super::source::Source;

pub struct Points {
    pub table: Table,
    gaps: Gaps,
    source: Source,
}

impl Points {
    pub fn read(job: &Job<'_>, at: &Path, missing: &Missing, parameters: &[String]) -> Result<Self, Failure> {
        let source = Source::read(Some(at), &job.options.limits)?;
        let gaps = if missing.allow_missing { Gaps::Allowed } else { Gaps::Refused };
        let table = Table::read(&source.text, parameters, gaps).map_err(|error| source.blame(error))?;
        job.note(&table.notes);
        Ok(Self { table, gaps, source })
    }

    pub fn blame(&self, row: &Row, error: rescomplex::Error) -> Failure {
        self.source.blame(row.blame(error, &self.source.text))
    }

    /// An answer a line.
    pub fn write_lines(&self, answers: &[impl Display], out: &mut dyn Write) -> io::Result<()> {
        self.table.in_place(answers).into_iter().try_for_each(|answer| match answer {
            Some(answer) => writeln!(out, "{answer}"),
            None => writeln!(out, "missing"),
        })
    }

    /// The answers under this `key`, with null for a missing row. If those are allowed, `missing` has their indices.
    pub fn json(&self, key: &str, answers: &[impl serde::Serialize]) -> serde_json::Value {
        let mut object = serde_json::json!({ key: self.table.in_place(answers) });
        if self.gaps == Gaps::Allowed {
            object["missing"] = self.table.missing.clone().into();
        }
        object
    }

    pub fn list_for_macaulay2(&self, answers: &[String]) -> String {
        let spelled = |answer: Option<&String>| answer.map_or("null", String::as_str).to_owned();
        format!("{{{}}}", self.table.in_place(answers).into_iter().map(spelled).format(", "))
    }
}
