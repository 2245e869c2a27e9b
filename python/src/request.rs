//! One call: its input, and how it is to run.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use rescomplex::{Checkpoint, Equations, InputOptions, Note, Options, SquareFamily, System};

use crate::failure::{Failure, advised, named};
use crate::job;

/// A result with the remarks on it.
pub type Noted<T> = (T, Vec<Remark>);

/// The name of a class of warnings, and a sentence.
type Remark = (&'static str, String);

/// A dimension joins the remark before it, so that a program gets one warning on its curves and surfaces.
pub fn sentences<'a>(notes: impl IntoIterator<Item = &'a Note>) -> Vec<Remark> {
    let mut remarks: Vec<Remark> = Vec::new();
    for note in notes {
        let sentence = advised(note.statement(), note.advice());
        match (note, remarks.last_mut()) {
            (Note::Dimension(_), Some((_, before))) => *before += &format!("; {sentence}"),
            _ => remarks.push((class(note), sentence)),
        }
    }
    remarks
}

fn class(note: &Note) -> &'static str {
    match note {
        Note::LooksLikeLabel(_)
        | Note::ZeroPolynomial(_)
        | Note::CommonRoot
        | Note::AlwaysACommonRoot
        | Note::Homogeneous
        | Note::LooksLikePi(_)
        | Note::FieldOfPrimePower(_)
        | Note::LooksContinued(_)
        | Note::UnusedConstant(_)
        | Note::NonePasses { .. }
        | Note::SmallerParts => "Hint",
        _ => "Note",
    }
}

/// The attributes of `_request.Request`. Lift, shift and modulus are written as on the command line.
#[derive(FromPyObject)]
pub struct Request {
    text: String,
    wants_text: bool,
    unknowns: Option<Vec<String>>,
    modulus: Option<String>,
    extension: Option<String>,
    ring: Option<String>,
    set: Vec<String>,
    homogeneous: bool,
    lift: Option<String>,
    shift: Option<String>,
    dense: bool,
    seed: u64,
    pub threads: usize,
    limits: BTreeMap<String, u64>,
    checkpoint: Option<PathBuf>,
    cluster: Option<Py<PyAny>>,
}

pub struct Input {
    text: String,
    options: InputOptions,
    /// Whether results are to be strings.
    pub wants_text: bool,
}

impl Input {
    pub fn system(&self) -> rescomplex::Result<System> {
        System::parse(&self.text, &self.options)
    }

    pub fn square_family(&self) -> rescomplex::Result<SquareFamily> {
        SquareFamily::parse(&self.text, &self.options)
    }

    pub fn equations(&self) -> rescomplex::Result<Equations> {
        Equations::parse(&self.text, &self.options)
    }
}

impl Request {
    pub fn run<T: Send + 'static>(
        mut self,
        py: Python<'_>,
        work: impl FnOnce(&Input, &Options) -> Result<T, Failure> + Send + 'static,
    ) -> PyResult<T> {
        let mut options = Options::default();
        options.seed = self.seed;
        for (name, &value) in &self.limits {
            let mut limits = named(&mut options.limits);
            let known = limits.each_ref().map(|entry| entry.0).join(", ");
            let unknown = || Failure::invalid(format!("unknown limit `{name}`; the limits are {known}"));
            *limits.iter_mut().find(|entry| entry.0 == name).ok_or_else(unknown)?.2 = value;
        }
        if let Some(directory) = &self.checkpoint {
            let checkpoint = py.detach(|| Checkpoint::open(directory)).map_err(|error| {
                let cause = format!("cannot use the checkpoint: {}", error.kind());
                PyOSError::new_err((error.raw_os_error(), cause, directory.clone().into_os_string()))
            })?;
            options.checkpoint = Some(Arc::new(checkpoint));
        }
        let cluster = self.cluster.take().map(|cluster| cluster.into_bound(py));
        job::run(py, self.threads, cluster.as_ref(), options, move |options| {
            work(&self.input(options)?, options)
        })
    }

    fn input(self, run: &Options) -> rescomplex::Result<Input> {
        let mut options = InputOptions::default();
        options.eliminate = self.unknowns;
        options.extension = self.extension;
        options.ring = self.ring;
        options.set = self.set;
        options.homogeneous = self.homogeneous;
        options.dense = self.dense;
        options.limits = run.limits;
        options.modulus = self.modulus.as_deref().map(rescomplex::parse_field_size).transpose()?;
        options.lift = self.lift.as_deref().map(str::parse).transpose()?;
        options.shift = self.shift.as_deref().map(str::parse).transpose()?;
        Ok(Input { text: self.text, options, wants_text: self.wants_text })
    }
}
