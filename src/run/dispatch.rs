//! Where the pieces of a job are worked out: taken from the checkpoint, on this machine's threads,
//! or by [`Workers`].

use std::sync::atomic::{AtomicBool, Ordering};

use super::checkpoint::{Checkpoint, Cut, Key};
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

/// The pieces that a job asks for at once.
#[derive(Clone, Copy)]
struct Round<'a> {
    count: usize,
    cut: Cut,
    work: f64,
    stage: &'a Stage<'a>,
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

    /// The cut of a round: that of the checkpoint, or else into pieces of the `proposed` length. `first_piece` gives the
    /// first one for any length.
    pub(crate) fn cut<P: Piece>(&self, proposed: usize, first_piece: impl Fn(usize) -> P) -> Cut {
        let Some((checkpoint, job)) = self.checkpoint else { return Cut { length: proposed, ..Cut::FIXED } };
        let key = |length: usize| Key::new(job, &first_piece(length).to_bytes());
        let round = key(1);
        let found_by_trying = || {
            let values_for_one = first_piece(1).len().max(1);
            let stored =
                checkpoint.uncut_lengths().map(|values| values / values_for_one).filter(|&length| length > 0);
            [proposed].into_iter().chain(stored).find(|&length| checkpoint.has(key(length)))
        };
        Cut { round, length: checkpoint.length_in(round).or_else(found_by_trying).unwrap_or(proposed) }
    }

    /// The values of each of `count` pieces, which take this `work` in all. `compute` gives
    /// those of one piece on this machine.
    pub(crate) fn run<P: Piece>(
        &self,
        count: usize,
        cut: Cut,
        work: f64,
        stage: &Stage<'_>,
        piece: impl Fn(usize) -> P + Sync,
        compute: impl Fn(&P) -> Result<Vec<u64>> + Sync,
    ) -> Result<Vec<Vec<u64>>> {
        let round = Round { count, cut, work, stage };
        // A job may have many rounds, and one that cannot fill two tasks would only wait for its round trip. The first
        // goes even so, which shows a fault of the cluster early.
        let is_worth_sending = work >= 2.0 * LEAST_TASK_WORK || !self.has_sent.load(Ordering::Relaxed);
        if let Some((workers, job)) = &self.workers
            && is_worth_sending
        {
            self.has_sent.store(true, Ordering::Relaxed);
            return self.send(*workers, job, round, piece);
        }
        let values = |index: usize| {
            let piece = piece(index);
            let key = self.key(&piece);
            self.recall(key, stage).unwrap_or_else(|| self.finish(key, compute(&piece)?, round))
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

    fn finish(&self, key: Option<Key>, values: Vec<u64>, round: Round<'_>) -> Result<Vec<u64>> {
        if let Some(((checkpoint, _), key)) = self.checkpoint.zip(key) {
            checkpoint.put(key, round.cut, &values)?;
        }
        round.stage.advance(values.len()).map(|()| values)
    }

    fn send<P: Piece>(
        &self,
        workers: &dyn Workers,
        job: &[u8],
        round: Round<'_>,
        piece: impl Fn(usize) -> P,
    ) -> Result<Vec<Vec<u64>>> {
        let Round { count, work, stage, .. } = round;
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
                self.exchange(workers, job, tasks, round, &mut values)?;
            }
        }
        Ok(values)
    }

    /// Has the tasks answered, and fills in the `values` of their pieces.
    fn exchange(
        &self,
        workers: &dyn Workers,
        job: &[u8],
        tasks: Vec<Task>,
        round: Round<'_>,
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
                values[index] = self.finish(key, own, round)?;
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

#[cfg(test)]
mod tests {
    use std::path::Path;
    use std::sync::Arc;

    use xxhash_rust::xxh3::xxh3_128;

    use super::*;
    use crate::run::list;

    const JOB: u128 = 7;

    /// The squares of some numbers.
    struct Squares(Vec<u64>);

    impl Piece for Squares {
        fn len(&self) -> usize {
            self.0.len()
        }

        fn to_bytes(&self) -> Vec<u8> {
            list(&self.0)
        }
    }

    /// Asks for 100 squares, and gives the length of a piece and the number of pieces that were reused.
    fn run_with(directory: &Path, proposed: usize) -> (usize, usize) {
        let checkpoint = Arc::new(Checkpoint::open(directory).unwrap());
        let options = Options { checkpoint: Some(checkpoint.clone()), ..Options::default() };
        let numbers: Vec<u64> = (0..100).collect();
        let dispatch = Dispatch::new(|| JOB, || None, &options);
        let cut = dispatch.cut(proposed, |length| Squares(numbers[..length].to_vec()));
        let pieces: Vec<&[u64]> = numbers.chunks(cut.length()).collect();
        let squares = |Squares(numbers): &Squares| Ok(numbers.iter().map(|x| x * x).collect());
        let piece = |index: usize| Squares(pieces[index].to_vec());
        let values = dispatch.run(pieces.len(), cut, 0.0, &options.stage("squaring", 100), piece, squares);
        assert_eq!(values.unwrap().concat(), squares(&Squares(numbers.clone())).unwrap());
        (cut.length(), checkpoint.reused())
    }

    #[test]
    fn other_costs_keep_the_stored_cut() {
        let directory = tempfile::tempdir().unwrap();
        assert_eq!(run_with(directory.path(), 8), (8, 0));
        assert_eq!(run_with(directory.path(), 24), (8, 13));
    }

    #[test]
    fn the_cut_of_an_earlier_version_is_found_again() {
        for magic in [b"rescpx01", b"rescpx02"] {
            let mut file = Vec::new();
            for numbers in (0..48).collect::<Vec<u64>>().chunks(16) {
                let key = xxh3_128(&[&JOB.to_le_bytes()[..], &list(numbers)].concat());
                let squares: Vec<u64> = numbers.iter().map(|x| x * x).collect();
                let record = [&magic[..], &key.to_le_bytes(), &list(&squares)].concat();
                file.extend([&record[..], &xxh3_128(&record).to_le_bytes()].concat());
            }
            let directory = tempfile::tempdir().unwrap();
            std::fs::write(directory.path().join("pieces"), file).unwrap();
            assert_eq!(run_with(directory.path(), 24), (16, 3));
            assert_eq!(run_with(directory.path(), 40), (16, 7));
        }
    }
}
