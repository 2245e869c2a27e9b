//! Runs a job on threads of its own, while the calling thread waits without the GIL.
//!
//! FLINT cannot be asked to stop, so Ctrl-C does not wait for the job: it is cancelled and left to
//! end by itself. For the same reason the job's threads never touch Python. What they need from a
//! cluster, they ask of the calling thread.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use pyo3::prelude::*;
use pyo3::types::PyBytes;
use rayon::{ThreadPool, ThreadPoolBuilder};
use rescomplex::{Deliver, Error, Options, Workers};

use crate::failure::Failure;
use crate::watch::Watch;

/// Threads between jobs, with the process that started them and the number that was asked for.
/// The global pool would not do: it is dead in the child of a fork, and could be held by an
/// abandoned job. The lock is taken only with the GIL, so a fork never finds it locked.
static IDLE: Mutex<Vec<((u32, usize), ThreadPool)>> = Mutex::new(Vec::new());

enum Event<T> {
    Done(Result<T, Failure>),
    Tasks { job: Vec<u8>, tasks: Vec<Vec<u8>>, answers: Sender<(usize, Vec<u8>)> },
}

/// Hands tasks to the calling thread.
struct Relay<T> {
    events: Sender<Event<T>>,
    count: usize,
}

impl<T: Send> Workers for Relay<T> {
    fn count(&self) -> usize {
        self.count
    }

    fn run(&self, job: &[u8], tasks: Vec<Vec<u8>>, deliver: Deliver<'_>) -> rescomplex::Result<()> {
        let (answers, received) = mpsc::channel();
        self.events.send(Event::Tasks { job: job.into(), tasks, answers }).map_err(|_| Error::Cancelled)?;
        received.iter().try_for_each(|(task, answer)| deliver(task, &answer))
    }
}

/// How the jobs of a call, or of an object, run.
#[derive(Clone)]
pub struct Runner {
    /// 0 stands for all cores.
    pub threads: usize,
    pub watch: Watch,
}

impl Runner {
    /// For a call on an object, whose own options have done their part.
    pub fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Options, &Watch) -> Result<T, Failure> + Send + 'static,
    ) -> PyResult<T> {
        let watch = self.watch.clone();
        run(py, self, None, Options::default(), move |options| work(options, &watch))
    }
}

/// The result of `work`.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    &Runner { threads, ref watch }: &Runner,
    cluster: Option<&Bound<'_, PyAny>>,
    mut options: Options,
    work: impl FnOnce(&Options) -> Result<T, Failure> + Send + 'static,
) -> PyResult<T> {
    let (events, received) = mpsc::channel();
    let cancel = options.cancel.insert(Arc::new(AtomicBool::new(false))).clone();
    if let Some(cluster) = cluster {
        let count = cluster.call_method0("count")?.extract()?;
        options.workers = Some(Arc::new(Relay { events: events.clone(), count }));
    }
    let key = (std::process::id(), threads);
    let idle = || IDLE.lock().unwrap_or_else(PoisonError::into_inner);
    let spare = idle().extract_if(.., |(own, _)| *own == key).next();
    let pool = match spare {
        Some((_, pool)) => pool,
        None => ThreadPoolBuilder::new()
            .num_threads(threads)
            .stack_size(8 << 20)
            .build()
            .map_err(|error| Failure::unable(format!("unable to start the threads: {error}")))?,
    };
    pool.spawn(move || {
        let outcome = catch_unwind(AssertUnwindSafe(|| work(&options)));
        let fault = || Failure::unable("a fault in rescomplex ended the job; please report it".into());
        // Nobody listens if the call was interrupted.
        let _ = events.send(Event::Done(outcome.unwrap_or_else(|_| Err(fault()))));
    });
    let outcome = wait(py, cluster, watch, received).inspect_err(|_| cancel.store(true, Ordering::Relaxed));
    let ended = watch.end(py);
    let outcome = outcome?;
    idle().push((key, pool));
    ended?;
    Ok(outcome?)
}

/// Serves the job until it is done. Signals and the cluster may raise exceptions.
fn wait<T: Send>(
    py: Python<'_>,
    cluster: Option<&Bound<'_, PyAny>>,
    watch: &Watch,
    mut events: mpsc::Receiver<Event<T>>,
) -> PyResult<Result<T, Failure>> {
    loop {
        let events = &mut events;
        match (py.detach(move || events.recv_timeout(Duration::from_millis(20))), cluster) {
            (Ok(Event::Done(outcome)), _) => return Ok(outcome),
            (Ok(Event::Tasks { job, tasks, answers }), Some(cluster)) => {
                let stream = cluster.call_method1("answers", (job, tasks))?;
                let relayed = stream.try_iter()?.try_for_each(|item| {
                    let (task, answer): (usize, Bound<'_, PyBytes>) =
                        item.map_err(Some)?.extract().map_err(Some)?;
                    watch.show(py).map_err(Some)?;
                    // A job that has stopped listening is about to say why.
                    answers.send((task, answer.as_bytes().into())).map_err(|_| None)
                });
                stream.call_method0("close")?;
                relayed.or_else(|error: Option<PyErr>| error.map_or(Ok(()), Err))?;
            }
            _ => {
                py.check_signals()?;
                watch.show(py)?;
            }
        }
    }
}
