//! What a caller may say about how a job runs. None of it changes a result.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use super::checkpoint::{Checkpoint, Version};
use super::thresholds::Thresholds;
use super::workers::Workers;
use crate::error::{Error, Limit, Result};

/// How a job runs. Work is spread over the current rayon thread pool.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// The seed of all random choices.
    pub seed: u64,
    /// The vector instructions to use; by default the best that the processor has.
    pub kernel: Option<Kernel>,
    /// The sizes beyond which a job is refused.
    pub limits: Limits,
    /// Setting this flag makes the job return [`Error::Cancelled`].
    pub cancel: Option<Arc<AtomicBool>>,
    /// Called, from any thread, whenever a piece of work is finished.
    pub progress: Option<ProgressCallback>,
    /// Called, from any thread, when a route is tried, a size is known or a stage begins.
    pub log: Option<EventCallback>,
    /// Where finished pieces of work are kept, and looked for.
    pub checkpoint: Option<Arc<Checkpoint>>,
    /// Where the pieces of work go instead of this machine's threads. An [`Evaluator`](crate::Evaluator)
    /// and the formulas other than Cayley's do not use them.
    pub workers: Option<Arc<dyn Workers>>,
    /// Told of all work before it is done. Its error ends the job.
    pub(crate) meter: Option<Arc<dyn Fn(Work) -> Result<()> + Send + Sync>>,
    pub(crate) thresholds: Thresholds,
    /// Tests set it, to compare the routes where some would never win.
    pub(crate) forced: Option<Forced>,
}

/// A route to a resultant that is taken whatever it costs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Forced {
    /// The complex at each point.
    Complex,
    /// A characteristic polynomial on each line.
    Lines,
    Poisson,
    /// The matrix of a Weyman complex at each point.
    Hybrid,
}

/// Work, in the unit of the [costs](super::costs).
#[derive(Clone, Copy)]
pub(crate) enum Work {
    /// It is about to be done.
    Next(f64),
    /// At least so much is still to come.
    Foreseen(f64),
}

/// The type of [`Options::progress`].
pub type ProgressCallback = Arc<dyn Fn(Progress) + Send + Sync>;

/// How far the current stage of a job has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done, in a few words.
    pub stage: &'static str,
    /// The steps finished.
    pub done: u64,
    /// The steps in this stage.
    pub total: u64,
}

/// The type of [`Options::log`].
pub type EventCallback = Arc<dyn Fn(Event<'_>) + Send + Sync>;

/// What a job tells of its way. The words are for people, and may change between releases.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A route is taken, by the job or by a part of it.
    Route(&'a str),
    /// The size of something that the job works on.
    Size(&'a str),
    /// A stage begins, and the one before has ended.
    Stage(&'static str),
}

impl Options {
    pub(crate) fn log_route(&self, route: &str) {
        if let Some(log) = &self.log {
            log(Event::Route(route));
        }
    }

    pub(crate) fn log_size(&self, describe: impl FnOnce() -> String) {
        if let Some(log) = &self.log {
            log(Event::Size(&describe()));
        }
    }

    /// Begins a stage that has no steps to report.
    pub(crate) fn log_stage(&self, name: &'static str) {
        if let Some(log) = &self.log {
            log(Event::Stage(name));
        }
    }

    /// For the many small jobs within one stage.
    pub(crate) fn silent(&self) -> Self {
        Self { progress: None, log: None, ..self.clone() }
    }

    pub(crate) fn check_cancelled(&self) -> Result<()> {
        match &self.cancel {
            Some(flag) if flag.load(Ordering::Relaxed) => Err(Error::Cancelled),
            _ => Ok(()),
        }
    }

    pub(crate) fn announce(&self, work: Work) -> Result<()> {
        self.meter.as_ref().map_or(Ok(()), |meter| meter(work))
    }

    /// Announces work that is about to be done. Only one thread may do so; the others get
    /// [`unmetered`](Self::unmetered) options.
    pub(crate) fn spend(&self, work: f64) -> Result<()> {
        self.announce(Work::Next(work))
    }

    /// For the choices that the truth of a result rests on. They follow a hash of the input, so that no input can be
    /// made to suit them.
    pub(crate) fn following(&self, fingerprint: u64) -> Self {
        Self { seed: self.seed ^ fingerprint, ..self.clone() }
    }

    /// The route that a resultant must take, if there is no choice.
    pub(crate) fn route(&self) -> Option<Forced> {
        let has_values_of_the_complex = self.oldest_pieces() == Some(Version::One);
        self.forced.or(has_values_of_the_complex.then_some(Forced::Complex))
    }

    /// Whether the checkpoint has pieces from a job that could take neither subresultants nor a hybrid matrix.
    pub(crate) fn resumes_earlier_release(&self) -> bool {
        self.oldest_pieces().is_some_and(|version| version < Version::Three)
    }

    /// Whether problems are [split](crate::split). The pieces of earlier releases belong to whole problems.
    pub(crate) fn splits(&self) -> bool {
        self.thresholds.roots_for_splitting.is_finite() && !self.resumes_earlier_release()
    }

    fn oldest_pieces(&self) -> Option<Version> {
        self.checkpoint.as_deref()?.oldest_version()
    }

    /// For work that has been announced as a whole.
    pub(crate) fn unmetered(&self) -> Self {
        Self { meter: None, ..self.clone() }
    }

    /// The kernel that was asked for, or else the best one.
    pub(crate) fn chosen_kernel(&self) -> Result<Kernel> {
        let kernel = self.kernel.unwrap_or_else(|| Kernel::available()[0]);
        if !kernel.is_available() {
            return Err(Error::invalid(format!("this processor cannot run the {kernel:?} kernel")));
        }
        Ok(kernel)
    }

    pub(crate) fn stage(&self, name: &'static str, total: usize) -> Stage<'_> {
        self.log_stage(name);
        Stage { options: self, name, done: AtomicU64::new(0), total: total as u64 }
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("seed", &self.seed)
            .field("kernel", &self.kernel)
            .field("limits", &self.limits)
            .finish_non_exhaustive()
    }
}

/// A stage of a job, through which threads report finished steps.
pub(crate) struct Stage<'a> {
    options: &'a Options,
    name: &'static str,
    done: AtomicU64,
    total: u64,
}

impl Stage<'_> {
    pub(crate) fn advance(&self, steps: usize) -> Result<()> {
        if let Some(report) = &self.options.progress {
            let done = self.done.fetch_add(steps as u64, Ordering::Relaxed) + steps as u64;
            report(Progress { stage: self.name, done, total: self.total });
        }
        self.options.check_cancelled()
    }
}

/// A set of vector instructions for modular arithmetic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kernel {
    /// Eight lanes of 52-bit integer multiplication (AVX-512 IFMA).
    Avx512,
    /// Four lanes of double-precision multiply-add (AVX2 with FMA).
    Avx2,
    /// Machine words, on any processor.
    Portable,
}

impl Kernel {
    /// The kernels that this processor can run, fastest first.
    pub fn available() -> Vec<Self> {
        [Self::Avx512, Self::Avx2, Self::Portable]
            .into_iter()
            .filter(|kernel| kernel.is_available())
            .collect()
    }

    pub(crate) fn is_available(self) -> bool {
        match self {
            #[cfg(x86_kernels)]
            Self::Avx512 => {
                is_x86_feature_detected!("avx512f")
                    && is_x86_feature_detected!("avx512dq")
                    && is_x86_feature_detected!("avx512ifma")
            }
            #[cfg(x86_kernels)]
            Self::Avx2 => is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma"),
            _ => self == Self::Portable,
        }
    }
}

/// The sizes beyond which a job is refused with [`Error::TooLarge`], before memory runs out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The size of the input in bytes.
    pub input_size: u64,
    /// The depth of nested brackets.
    pub nesting: u64,
    /// The size of an exponent in the input.
    pub exponent: u64,
    /// The bytes that a product or power in the input takes once expanded.
    pub expansion: u64,
    /// The number of cells of a mixed subdivision.
    pub cells: u64,
    /// The sum of the ranks of a complex, or the dimension of a quotient.
    pub rank: u64,
    /// The bytes that the matrices of one elimination or one Gröbner basis take.
    pub matrix_size: u64,
    /// The bytes that the result is estimated to take.
    pub result_size: u64,
    /// The values that are tried to list the points of a finite field on curves and surfaces.
    pub points: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            input_size: 256_000_000,
            nesting: 10_000,
            exponent: 10_000_000,
            expansion: 256_000_000,
            cells: 500_000,
            rank: 1_000_000,
            matrix_size: 750_000_000,
            result_size: 1_000_000_000,
            points: 1_000_000,
        }
    }
}

impl Limits {
    /// Refuses a size, perhaps an estimated one, that is over its limit.
    pub(crate) fn check(&self, limit: Limit, size: f64) -> Result<()> {
        let (allowed, subject, unit) = match limit {
            Limit::InputSize => (self.input_size, "the input has at least", " bytes"),
            Limit::Nesting => (self.nesting, "brackets are nested to depth", ""),
            Limit::Exponent => (self.exponent, "an exponent has size", ""),
            Limit::Expansion => (self.expansion, "expanding this takes an estimated", " bytes"),
            Limit::Cells => (self.cells, "the subdivision has at least", " cells"),
            Limit::Rank => (self.rank, "the ranks of the complex add up to an estimated", ""),
            Limit::MatrixSize => (self.matrix_size, "the matrices take at least", " bytes"),
            Limit::ResultSize => (self.result_size, "the result takes an estimated", " bytes"),
            Limit::Points => (self.points, "listing all points means trying at least", " values"),
        };
        Self::compare(limit, size, allowed, subject, unit)
    }

    /// Refuses a gcd or a factorisation by the bytes that its polynomials take with all their zero terms.
    pub(crate) fn check_dense(&self, task: &str, bytes: f64) -> Result<()> {
        let subject = format!("{task} needs dense polynomials of an estimated");
        Self::compare(Limit::ResultSize, bytes, self.result_size, &subject, " bytes")
    }

    /// Refuses a quotient with more standard monomials than the limit on ranks.
    pub(crate) fn check_quotient(&self, monomials: usize) -> Result<()> {
        Self::compare(Limit::Rank, monomials as f64, self.rank, "the quotient has rank at least", "")
    }

    /// Refuses more roots, with their multiplicities, than the limit on ranks.
    pub(crate) fn check_estimated_roots(&self, count: f64) -> Result<()> {
        Self::compare(Limit::Rank, count, self.rank, "there are an estimated", " roots")
    }

    pub(crate) fn check_estimated_components(&self, count: f64) -> Result<()> {
        Self::compare(Limit::Rank, count, self.rank, "there are an estimated", " components")
    }

    fn compare(limit: Limit, size: f64, allowed: u64, subject: &str, unit: &str) -> Result<()> {
        if size <= allowed as f64 {
            return Ok(());
        }
        /// A longer number is easier to read with a power of ten.
        const LARGEST_IN_FULL: f64 = 1e12;
        let size =
            if size < LARGEST_IN_FULL { format!("{size:.0}") } else { format!("{:.1e}", size.min(f64::MAX)) };
        let message = format!("{subject} {size}{unit}, over the limit of {allowed}");
        Err(Error::TooLarge { message, limit: Some(limit), place: None })
    }
}
