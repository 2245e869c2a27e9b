//! The progress and the log of a job, on their way from its threads to the calling one.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use pyo3::prelude::*;
use rescomplex::command::Log;
use rescomplex::{Options, Progress};

/// What has not been shown yet.
#[derive(Default)]
struct News {
    lines: Vec<String>,
    /// The stage, the steps that are done, and those in all.
    step: Option<(&'static str, u64, u64)>,
}

/// It shows nothing unless it has a `_display.Display`.
#[derive(Clone, Default)]
pub struct Watch {
    display: Option<Arc<Py<PyAny>>>,
    news: Arc<Mutex<News>>,
}

impl Watch {
    pub fn new(display: Option<Py<PyAny>>) -> Self {
        Self { display: display.map(Arc::new), news: Arc::default() }
    }

    fn news(&self) -> MutexGuard<'_, News> {
        self.news.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn step(&self, stage: &'static str, done: u64, total: u64) {
        self.news().step = Some((stage, done, total));
    }

    pub fn follow(&self, options: &mut Options) {
        if self.display.is_some() {
            let watch = self.clone();
            options.progress =
                Some(Arc::new(move |own: Progress| watch.step(own.stage, own.done, own.total)));
        }
    }

    pub fn log(&self) -> Log {
        let watch = self.clone();
        Log::start(move |line| watch.news().lines.push(line))
    }

    /// On the calling thread, whenever it wakes.
    pub fn show(&self, py: Python<'_>) -> PyResult<()> {
        let Some(display) = &self.display else { return Ok(()) };
        let News { lines, step } = std::mem::take(&mut *self.news());
        display.call_method1(py, "show", (lines, step)).map(drop)
    }

    /// Shows the last lines, and takes the bar away.
    pub fn end(&self, py: Python<'_>) -> PyResult<()> {
        let Some(display) = &self.display else { return Ok(()) };
        let lines = std::mem::take(&mut *self.news()).lines;
        display.call_method1(py, "end", (lines,)).map(drop)
    }
}

/// For an object that is built once and then called: its calls count their own steps.
pub fn unwatched(options: &Options) -> Options {
    let mut options = options.clone();
    options.progress = None;
    options
}
