//! The independent pieces of a job, and how they travel.
//!
//! A *task* is a run of pieces, as little-endian words. Its answer is their values, and then a hash
//! of the job, the task and those values. Neither is ever stored, so a job states the version of
//! this format, and a worker takes no other.

use itertools::Itertools;
use xxhash_rust::xxh3::{xxh3_128, xxh3_128_with_seed};

/// Values of one job that depend on no others.
pub(crate) trait Piece {
    /// The number of values.
    fn len(&self) -> usize;

    /// The lists that make up the piece, each after its length. The keys of a checkpoint are hashes
    /// of these bytes, which therefore must not change.
    fn to_bytes(&self) -> Vec<u8>;

    /// What is sent to a worker, which may be shorter.
    fn to_task(&self) -> Vec<u8> {
        self.to_bytes()
    }
}

pub(crate) fn list(words: &[u64]) -> Vec<u8> {
    [bytes(&[words.len() as u64]), bytes(words)].concat()
}

pub(crate) fn read_list<'a>(words: &mut &'a [u64]) -> Option<&'a [u64]> {
    let length = usize::try_from(*words.split_off_first()?).ok()?;
    words.split_off(..length).filter(|list| !list.is_empty())
}

fn bytes(words: &[u64]) -> Vec<u8> {
    words.iter().map(|word| word.to_le_bytes()).collect_vec().into_flattened()
}

pub(crate) fn words(bytes: &[u8]) -> Option<Vec<u64>> {
    let (words, rest) = bytes.as_chunks();
    rest.is_empty().then(|| words.iter().copied().map(u64::from_le_bytes).collect())
}

/// What ties an answer to its job, or to its task.
#[derive(Clone, Copy)]
pub(crate) struct Seal(u64);

impl Seal {
    pub(crate) fn of_job(job: &[u8]) -> Self {
        Self(xxh3_128(job) as u64)
    }

    pub(crate) fn for_task(self, task: &[u8]) -> Self {
        Self(xxh3_128_with_seed(task, self.0) as u64)
    }

    pub(crate) fn close(self, values: &[u64]) -> Vec<u8> {
        let mut answer = bytes(values);
        answer.extend(xxh3_128_with_seed(&answer, self.0).to_le_bytes());
        answer
    }

    /// The values, if the answer was closed with this seal.
    pub(crate) fn open(self, answer: &[u8]) -> Option<Vec<u64>> {
        let (values, hash) = answer.split_last_chunk()?;
        words(values).filter(|_| u128::from_le_bytes(*hash) == xxh3_128_with_seed(values, self.0))
    }
}
