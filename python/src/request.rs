//! One call: its input, and how it is to run.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::path::PathBuf;
use std::sync::Arc;

use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use rescomplex::command::Log;
use rescomplex::{
    Checkpoint, Equations, Format, InputOptions, Kernel, Note, Options, Report, SquareFamily, System,
};

use crate::failure::{Failure, advised, named};
use crate::job::{self, Runner};
use crate::watch::Watch;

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
        | Note::AlwaysSingular
        | Note::RootsLookAlike { .. }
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
    extra: Option<String>,
    dense: bool,
    format: Option<String>,
    kernel: Option<String>,
    verbose: bool,
    #[pyo3(from_py_with = watch)]
    display: Watch,
    seed: u64,
    threads: usize,
    limits: BTreeMap<String, u64>,
    checkpoint: Option<PathBuf>,
    cluster: Option<Py<PyAny>>,
}

fn watch(display: &Bound<'_, PyAny>) -> PyResult<Watch> {
    Ok(Watch::new((!display.is_none()).then(|| display.clone().unbind())))
}

/// The choice that an option's word names.
fn chosen<T: Copy>(option: &str, word: &str, choices: &[(&str, T)]) -> Result<T, Failure> {
    let found = choices.iter().find(|(name, _)| *name == word);
    found.map(|&(_, choice)| choice).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|(name, _)| format!("{name:?}")).collect();
        Failure::invalid(format!("`{option}` is one of {}, found {word:?}", names.join(", ")))
    })
}

pub fn format_named(word: &str) -> Result<Format, Failure> {
    let choices = [
        ("text", Format::Text),
        ("json", Format::Json),
        ("m2", Format::Macaulay2),
        ("latex", Format::Latex),
        ("c", Format::C),
        ("numpy", Format::Numpy),
    ];
    chosen("format", word, &choices)
}

/// What some `writer` writes.
pub fn text_of(writer: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> Result<String, Failure> {
    let mut text = Vec::new();
    writer(&mut text).map_err(|error| Failure::invalid(error.to_string()))?;
    Ok(String::from_utf8_lossy(&text).into_owned())
}

/// A result as the command writes it, if a format is asked for, and otherwise as data.
#[derive(IntoPyObject)]
pub enum Written<T> {
    #[pyo3(transparent)]
    Text(String),
    #[pyo3(transparent)]
    Data(T),
}

pub struct Input {
    text: String,
    options: InputOptions,
    /// Whether results are to be strings.
    pub wants_text: bool,
    format: Option<Format>,
    log: Option<Log>,
}

impl Input {
    pub fn system(&self) -> rescomplex::Result<System> {
        System::parse(&self.text, &self.options).inspect(|system| self.understood(system))
    }

    pub fn square_family(&self) -> rescomplex::Result<SquareFamily> {
        SquareFamily::parse(&self.text, &self.options)
    }

    pub fn equations(&self) -> rescomplex::Result<Equations> {
        Equations::parse(&self.text, &self.options).inspect(|equations| self.understood(equations))
    }

    fn understood(&self, input: &dyn Display) {
        if let Some(log) = &self.log {
            log.print_input(input);
        }
    }

    pub fn written<R: Report, T>(&self, result: R, data: impl FnOnce(R) -> T) -> Result<Written<T>, Failure> {
        match self.format {
            Some(format) => text_of(|out| result.write(format, out)).map(Written::Text),
            None => Ok(Written::Data(data(result))),
        }
    }
}

impl Request {
    pub fn runner(&self) -> Runner {
        Runner { threads: self.threads, watch: self.display.clone() }
    }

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
        let kernels = [("avx512", Kernel::Avx512), ("avx2", Kernel::Avx2), ("portable", Kernel::Portable)];
        options.kernel = self.kernel.as_deref().map(|word| chosen("kernel", word, &kernels)).transpose()?;
        self.display.follow(&mut options);
        let log = self.verbose.then(|| self.display.log());
        options.log = log.as_ref().map(Log::callback);

        let cluster = self.cluster.take().map(|cluster| cluster.into_bound(py));
        job::run(py, &self.runner(), cluster.as_ref(), options, move |options| {
            let outcome = self.input(options, log.clone()).and_then(|input| work(&input, options));
            if let Some(log) = log {
                log.print_times();
            }
            outcome
        })
    }

    fn input(self, run: &Options, log: Option<Log>) -> Result<Input, Failure> {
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
        options.extra = self.extra.as_deref().map(str::parse).transpose()?;
        let format = self.format.as_deref().map(format_named).transpose()?;
        Ok(Input { text: self.text, options, wants_text: self.wants_text, format, log })
    }
}
