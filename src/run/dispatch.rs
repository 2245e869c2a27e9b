//! Where the pieces of a job are worked out: taken from the checkpoint, on this machine's threads,
//! or by [`Workers`].

use std::sync::atomic::{AtomicBool, Ordering};

use super::checkpoint::{Checkpoint, Key};
use super::options::{Options, Stage};
use super::pieces::{Piece, Seal};
use super::threads;
use super::workers::Workers;
use crate::error::{Error, Result};

/// Dask spends about ten milliseconds on a task, which is a fifth of this work.
const LEAST_TASK_WORK: f64 = 5e8;

/// The most, at under a second, is little enough to lose with a worker.
const MOST_TASK_WORK: f64 = 5e9;

/// With several tasks for each worker, a slow one does not hold up the others.
const TASKS_FOR_A_WORKER: usize = 4;

/// The bytes at which a task is full, and those of all tasks that are under way at once.
const TASK_BYTES: usize = 4 << 20;
const ROUND_BYTES: usize = 128 << 20;

/// The places where the pieces of one job go.
pub(crate) struct Dispatch<'a> {
    /// With the fingerprint of the job.
    checkpoint: Option<(&'a Checkpoint, u128)>,
    /// With the description of the job.
    workers: Option<(&'a dyn Workers, Vec<u8>)>,
    has_sent: AtomicBool,
}

/// Pieces that travel together.
#[derive(Default)]
struct Task {
    bytes: Vec<u8>,
    pieces: Vec<Sent>,
}

/// What is remembered of a piece until its answer comes.
struct Sent {
    index: usize,
    /// The number of its values.
    length: usize,
    key: Option<Key>,
}

/// Into how many tasks to cut a round of this `work`: the same number for each worker, if it is enough for all.
fn task_count(work: f64, workers: usize) -> usize {
    let affordable = ((work / LEAST_TASK_WORK) as usize).max(1);
    if affordable < workers {
        return affordable;
    }
    let for_each_worker = (affordable / workers).min(TASKS_FOR_A_WORKER);
    let needed = (work / MOST_TASK_WORK).ceil() as usize;
    needed.max(for_each_worker * workers)
}

impl<'a> Dispatch<'a> {
    /// The `fingerprint` names the job in a checkpoint. `describe` gives what a worker needs, or `None` if
    /// the job must stay here.
    pub(crate) fn new(
        fingerprint: impl FnOnce() -> u128,
        describe: impl FnOnce() -> Option<Vec<u8>>,
        options: &'a Options,
    ) -> Self {
        Self {
            checkpoint: options.checkpoint.as_deref().map(|checkpoint| (checkpoint, fingerprint())),
            workers: options.workers.as_deref().and_then(|workers| Some((workers, describe()?))),
            has_sent: AtomicBool::new(false),
        }
    }

    /// For a job that has sent a round already, by another dispatch.
    pub(crate) fn after_the_first_round(self) -> Self {
        Self { has_sent: AtomicBool::new(true), ..self }
    }

    /// On this machine, and without a checkpoint.
    pub(crate) fn here() -> Self {
        Self { checkpoint: None, workers: None, has_sent: AtomicBool::new(false) }
    }

    /// The values of each of `count` pieces, which take `work` multiply-adds in all. `compute` gives
    /// those of one piece on this machine.
    pub(crate) fn run<P: Piece>(
        &self,
        count: usize,
        work: f64,
        stage: &Stage<'_>,
        piece: impl Fn(usize) -> P + Sync,
        compute: impl Fn(&P) -> Result<Vec<u64>> + Sync,
    ) -> Result<Vec<Vec<u64>>> {
        // A job may have many rounds, and one that cannot fill two tasks would only wait for its round trip. The first
        // goes even so, which shows a fault of the cluster early.
        let is_worth_sending = work >= 2.0 * LEAST_TASK_WORK || !self.has_sent.load(Ordering::Relaxed);
        if let Some((workers, job)) = &self.workers
            && is_worth_sending
        {
            self.has_sent.store(true, Ordering::Relaxed);
            return self.send(*workers, job, count, work, stage, piece);
        }
        let values = |index: usize| {
            let piece = piece(index);
            let key = self.key(&piece);
            self.recall(key, stage).unwrap_or_else(|| self.finish(key, compute(&piece)?, stage))
        };
        if count == 1 || !threads::are_worth(work) {
            (0..count).map(values).collect()
        } else {
            threads::try_map_shared(0..count, values)
        }
    }

    fn key(&self, piece: &impl Piece) -> Option<Key> {
        self.checkpoint.map(|(_, job)| Key::new(job, &piece.to_bytes()))
    }

    fn recall(&self, key: Option<Key>, stage: &Stage<'_>) -> Option<Result<Vec<u64>>> {
        let values = self.checkpoint?.0.get(key?)?;
        Some(stage.advance(values.len()).map(|()| values.to_vec()))
    }

    fn finish(&self, key: Option<Key>, values: Vec<u64>, stage: &Stage<'_>) -> Result<Vec<u64>> {
        if let Some(((checkpoint, _), key)) = self.checkpoint.zip(key) {
            checkpoint.put(key, &values)?;
        }
        stage.advance(values.len()).map(|()| values)
    }

    fn send<P: Piece>(
        &self,
        workers: &dyn Workers,
        job: &[u8],
        count: usize,
        work: f64,
        stage: &Stage<'_>,
        piece: impl Fn(usize) -> P,
    ) -> Result<Vec<Vec<u64>>> {
        let least_tasks = workers.count().max(1).saturating_mul(TASKS_FOR_A_WORKER);
        let task_length = count.div_ceil(task_count(work, workers.count().max(1)));
        let mut values = vec![Vec::new(); count];
        let mut indices = 0..count;
        while !indices.is_empty() {
            let mut tasks = Vec::new();
            let mut bytes = 0;
            while !indices.is_empty() && (bytes < ROUND_BYTES || tasks.len() < least_tasks) {
                let mut task = Task::default();
                while task.pieces.len() < task_length
                    && task.bytes.len() < TASK_BYTES
                    && let Some(index) = indices.next()
                {
                    let piece = piece(index);
                    let key = self.key(&piece);
                    if let Some(stored) = self.recall(key, stage) {
                        values[index] = stored?;
                    } else {
                        task.bytes.extend(piece.to_task());
                        task.pieces.push(Sent { index, length: piece.len(), key });
                    }
                }
                bytes += job.len() + task.bytes.len();
                if !task.pieces.is_empty() {
                    tasks.push(task);
                }
            }
            if !tasks.is_empty() {
                self.round(workers, job, tasks, stage, &mut values)?;
            }
        }
        Ok(values)
    }

    /// Has the tasks answered, and fills in the `values` of their pieces.
    fn round(
        &self,
        workers: &dyn Workers,
        job: &[u8],
        tasks: Vec<Task>,
        stage: &Stage<'_>,
        values: &mut [Vec<u64>],
    ) -> Result<()> {
        let seal = Seal::of_job(job);
        let (mut open, tasks): (Vec<_>, Vec<_>) =
            tasks.into_iter().map(|task| ((seal.for_task(&task.bytes), task.pieces), task.bytes)).unzip();
        let unusable = || Error::Unable("use a worker's answer: it is damaged, or of another task".into());
        let mut accept = |task: usize, answer: &[u8]| {
            let (seal, pieces) = open.get_mut(task).ok_or_else(unusable)?;
            let mut answer = seal.open(answer).ok_or_else(unusable)?.into_iter();
            // A task that is answered twice has no pieces left the second time.
            for Sent { index, length, key } in std::mem::take(pieces) {
                let own: Vec<u64> = answer.by_ref().take(length).collect();
                if own.len() < length {
                    return Err(unusable());
                }
                values[index] = self.finish(key, own, stage)?;
            }
            Ok(())
        };
        // A failure to deliver ends the job even if the workers go on.
        let mut outcome = Ok(());
        workers.run(job, tasks, &mut |task, answer| {
            outcome = outcome.clone().and_then(|()| accept(task, answer));
            outcome.clone()
        })?;
        outcome?;
        match open.iter().filter(|(_, pieces)| !pieces.is_empty()).count() {
            0 => Ok(()),
            missing => {
                Err(Error::Unable(format!("get an answer from the workers to {missing} of the tasks")))
            }
        }
    }
}
