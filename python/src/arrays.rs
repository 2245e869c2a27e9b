//! NumPy's arrays as bytes, and long calls on their rows.

use std::ops::Range;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use rescomplex::{Error, Options};

use crate::watch::Watch;

/// A step that takes less time than this is followed by a longer one.
const SHORT_STEP: Duration = Duration::from_millis(20);
const ROWS_IN_THE_FIRST_STEP: usize = 256;

/// The bytes of an array of 64-bit words.
pub fn array(words: impl IntoIterator<Item = u64>) -> Vec<u8> {
    words.into_iter().flat_map(u64::to_ne_bytes).collect()
}

pub fn words(bytes: &[u8]) -> impl Iterator<Item = u64> {
    bytes.as_chunks().0.iter().copied().map(u64::from_ne_bytes)
}

pub fn rows<T>(entries: &[T], count: usize) -> Vec<&[T]> {
    let width = entries.len() / count.max(1);
    (0..count).map(|row| &entries[row * width..][..width]).collect()
}

/// The flag of an evaluator or a solver belongs to the call that built it, so each later call watches its own.
pub fn check(options: &Options) -> rescomplex::Result<()> {
    let is_cancelled = options.cancel.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed));
    if is_cancelled { Err(Error::Cancelled) } else { Ok(()) }
}

/// Goes through `count` rows in short steps, so that an abandoned call ends soon. There is at least one step.
pub fn in_steps(
    count: usize,
    options: &Options,
    watch: &Watch,
    mut step: impl FnMut(Range<usize>) -> rescomplex::Result<()>,
) -> rescomplex::Result<()> {
    let mut done = 0;
    let mut length = ROWS_IN_THE_FIRST_STEP;
    loop {
        check(options)?;
        let started = Instant::now();
        let end = count.min(done + length);
        step(done..end)?;
        if end == count {
            return Ok(());
        }
        done = end;
        watch.step("answering the points", done as u64, count as u64);
        if started.elapsed() < SHORT_STEP {
            length *= 4;
        }
    }
}
