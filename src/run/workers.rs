//! The way from a job to other processes and machines.

use crate::error::Result;

/// Other processes that take the independent pieces of a job, for
/// [`Options::workers`](crate::Options::workers). An implementation only carries bytes to a
/// [`Worker`](crate::Worker) and back. An answer that is damaged, or belongs to another task, is refused.
///
/// ```
/// use rescomplex::{Deliver, Options, Result, Worker, Workers, resultant};
///
/// struct Here;
/// impl Workers for Here {
///     fn count(&self) -> usize {
///         1
///     }
///     fn run(&self, job: &[u8], tasks: Vec<Vec<u8>>, deliver: Deliver<'_>) -> Result<()> {
///         let worker = Worker::new(job)?;
///         tasks.iter().enumerate().try_for_each(|(index, task)| deliver(index, &worker.answer(task)?))
///     }
/// }
///
/// let mut options = Options::default();
/// options.workers = Some(std::sync::Arc::new(Here));
/// let system = "eliminate: x\n x^2 - a\n x^2 + x - b".parse()?;
/// assert_eq!(resultant(&system, &options)?.to_string(), "a^2 - 2*a*b - a + b^2");
/// # Ok::<(), rescomplex::Error>(())
/// ```
pub trait Workers: Send + Sync {
    /// About how many tasks can run at once. It decides only their size.
    fn count(&self) -> usize;

    /// Has each of the `tasks` answered by a worker for the `job`, and delivers the answers in any
    /// order. It may be called many times for one job, so workers are worth keeping.
    ///
    /// # Errors
    /// Those of the workers and of `deliver`, which end the job.
    fn run(&self, job: &[u8], tasks: Vec<Vec<u8>>, deliver: Deliver<'_>) -> Result<()>;
}

/// Takes the index of a task, and its answer.
pub type Deliver<'a> = &'a mut dyn FnMut(usize, &[u8]) -> Result<()>;
