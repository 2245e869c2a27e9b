//! Finished pieces of a long job, kept on disk.
//!
//! A piece is the values of one system at a list of points or of primes. Its key is a hash of
//! exactly those, so a piece can only ever be used for the question that it answers. Pieces are
//! appended to one file, as little-endian records:
//!
//! | Bytes | Content |
//! |--:|---|
//! | 8 | `rescpx` and the version, as two digits |
//! | 16 | the key |
//! | 16 | the key of its round, which is that of the first value of the round as a piece of its own |
//! | 8 | the *cut* of that round: how many points or primes go into a piece |
//! | 8 | the number of values |
//! | 8 each | the values |
//! | 16 | XXH3-128 of all the above |
//!
//! A job that finds a piece of a round takes its cut, whatever it would choose itself. So a change to the costs loses no
//! piece, as long as the job keeps its route.
//!
//! Versions 1 and 2 lack the round and the cut, which is found again by trying the lengths of their pieces. A job that
//! finds such pieces keeps to the routes that wrote them: it takes neither subresultants nor a hybrid matrix, and for
//! version 1 only the complex.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_128;

use crate::error::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Version {
    One,
    Two,
    Three,
}

impl Version {
    fn magic(self) -> &'static [u8; 8] {
        match self {
            Self::One => b"rescpx01",
            Self::Two => b"rescpx02",
            Self::Three => b"rescpx03",
        }
    }
}

/// How one round of a job is cut into pieces.
#[derive(Clone, Copy)]
pub(crate) struct Cut {
    pub(super) round: Key,
    pub(super) length: usize,
}

impl Cut {
    /// For pieces whose length is part of their format.
    pub(crate) const FIXED: Self = Self { round: Key(0), length: 1 };

    /// The number of points or primes in a piece.
    pub(crate) fn length(self) -> usize {
        self.length
    }
}

/// A directory of finished pieces, for [`Options::checkpoint`](crate::Options::checkpoint).
/// A job that is run again with the same directory and seed skips them.
#[derive(Debug)]
pub struct Checkpoint {
    stored: FxHashMap<u128, Vec<u64>>,
    damaged: usize,
    /// The length of the pieces of each round.
    cuts: FxHashMap<u128, usize>,
    /// The numbers of values in the pieces that have no cut.
    uncut_lengths: BTreeSet<usize>,
    oldest_version: Option<Version>,
    reused: AtomicUsize,
    file: Mutex<File>,
}

struct Record {
    key: u128,
    values: Vec<u64>,
    version: Version,
    cut: Option<Cut>,
}

impl Record {
    /// The whole record that `bytes` start with, and the bytes after it.
    fn read(bytes: &[u8]) -> Option<(Self, &[u8])> {
        let (magic, rest) = bytes.split_first_chunk()?;
        let version =
            [Version::One, Version::Two, Version::Three].into_iter().find(|own| own.magic() == magic)?;
        let (key, mut rest) = rest.split_first_chunk()?;
        let mut cut = None;
        if version >= Version::Three {
            let (round, after_round) = rest.split_first_chunk()?;
            let (length, after_length) = after_round.split_first_chunk()?;
            let length = usize::try_from(u64::from_le_bytes(*length)).ok().filter(|&length| length > 0)?;
            cut = Some(Cut { round: Key(u128::from_le_bytes(*round)), length });
            rest = after_length;
        }
        let (count, rest) = rest.split_first_chunk()?;
        let length = usize::try_from(u64::from_le_bytes(*count)).ok()?.checked_mul(size_of::<u64>())?;
        let (values, rest) = rest.split_at_checked(length)?;
        let hashed = &bytes[..bytes.len() - rest.len()];
        let (hash, rest) = rest.split_first_chunk()?;
        if u128::from_le_bytes(*hash) != xxh3_128(hashed) {
            return None;
        }
        let values = values.as_chunks().0.iter().copied().map(u64::from_le_bytes).collect();
        Some((Self { key: u128::from_le_bytes(*key), values, version, cut }, rest))
    }
}

impl Checkpoint {
    /// Creates the directory if need be, and reads the pieces in it.
    ///
    /// # Errors
    /// If the directory or its file cannot be read and written.
    pub fn open(directory: &Path) -> io::Result<Self> {
        fs::create_dir_all(directory)?;
        let mut file = File::options().read(true).append(true).create(true).open(directory.join("pieces"))?;
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes)?;

        let mut checkpoint = Self {
            stored: FxHashMap::default(),
            damaged: 0,
            cuts: FxHashMap::default(),
            uncut_lengths: BTreeSet::new(),
            oldest_version: None,
            reused: AtomicUsize::new(0),
            file: Mutex::new(file),
        };
        let mut rest = &bytes[..];
        while !rest.is_empty() {
            if let Some((record, after)) = Record::read(rest) {
                checkpoint.take(record);
                rest = after;
            } else {
                checkpoint.damaged += 1;
                let next = (1..rest.len()).find(|&start| Record::read(&rest[start..]).is_some());
                rest = &rest[next.unwrap_or(rest.len())..];
            }
        }
        Ok(checkpoint)
    }

    fn take(&mut self, Record { key, values, version, cut }: Record) {
        if let Some(Cut { round: Key(round), length }) = cut {
            self.cuts.entry(round).or_insert(length);
        } else {
            self.uncut_lengths.insert(values.len());
        }
        self.oldest_version = Some(self.oldest_version.map_or(version, |oldest| oldest.min(version)));
        self.stored.insert(key, values);
    }

    pub(super) fn oldest_version(&self) -> Option<Version> {
        self.oldest_version
    }

    pub(super) fn length_in(&self, Key(round): Key) -> Option<usize> {
        self.cuts.get(&round).copied()
    }

    /// The numbers of values in the pieces that have no cut, from the largest down.
    pub(super) fn uncut_lengths(&self) -> impl Iterator<Item = usize> {
        self.uncut_lengths.iter().rev().copied()
    }

    pub(super) fn has(&self, Key(key): Key) -> bool {
        self.stored.contains_key(&key)
    }

    /// The whole pieces that were there, of any job.
    pub fn stored(&self) -> usize {
        self.stored.len()
    }

    /// The parts of the file that were truncated or corrupt, and are never used.
    pub fn damaged(&self) -> usize {
        self.damaged
    }

    /// The pieces that jobs have taken from it so far.
    pub fn reused(&self) -> usize {
        self.reused.load(Ordering::Relaxed)
    }

    pub(crate) fn get(&self, Key(key): Key) -> Option<&[u64]> {
        let values = self.stored.get(&key)?;
        self.reused.fetch_add(1, Ordering::Relaxed);
        Some(values)
    }

    pub(super) fn put(
        &self,
        Key(key): Key,
        Cut { round: Key(round), length }: Cut,
        values: &[u64],
    ) -> Result<()> {
        let mut bytes = Version::Three.magic().to_vec();
        bytes.extend([key, round].iter().flat_map(|key| key.to_le_bytes()));
        bytes.extend([length, values.len()].iter().flat_map(|&count| (count as u64).to_le_bytes()));
        bytes.extend(values.iter().flat_map(|value| value.to_le_bytes()));
        bytes.extend(xxh3_128(&bytes).to_le_bytes());
        let written = self.file.lock().unwrap_or_else(PoisonError::into_inner).write_all(&bytes);
        written.map_err(|error| Error::Unable(format!("write the checkpoint: {error}")))
    }
}

/// The name under which a piece is stored.
#[derive(Clone, Copy)]
pub(crate) struct Key(u128);

impl Key {
    /// For a piece of the job with this fingerprint.
    pub(crate) fn new(job: u128, piece: &[u8]) -> Self {
        Self(xxh3_128(&[&job.to_le_bytes(), piece].concat()))
    }
}
