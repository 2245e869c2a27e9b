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
//! | 8 | the number of values |
//! | 8 each | the values |
//! | 16 | XXH3-128 of all the above |
//!
//! The versions differ in what they promise. In version 1 the pieces of a resultant are always values of its complex,
//! so a job that finds such pieces keeps to that route. In version 2 a job takes any route.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_128;

use crate::error::{Error, Result};

const MAGIC: &[u8; 8] = b"rescpx02";
const MAGIC_OF_VERSION_1: &[u8; 8] = b"rescpx01";

/// A directory of finished pieces, for [`Options::checkpoint`](crate::Options::checkpoint).
/// A job that is run again with the same directory and seed skips them.
#[derive(Debug)]
pub struct Checkpoint {
    stored: FxHashMap<u128, Vec<u64>>,
    damaged: usize,
    has_version_1: bool,
    reused: AtomicUsize,
    file: Mutex<File>,
}

struct Record {
    key: u128,
    values: Vec<u64>,
    is_version_1: bool,
}

impl Record {
    /// The whole record that `bytes` start with, and the bytes after it.
    fn read(bytes: &[u8]) -> Option<(Self, &[u8])> {
        let (magic, rest) =
            bytes.split_first_chunk().filter(|(magic, _)| [MAGIC, MAGIC_OF_VERSION_1].contains(magic))?;
        let (key, rest) = rest.split_first_chunk()?;
        let (count, rest) = rest.split_first_chunk()?;
        let length = usize::try_from(u64::from_le_bytes(*count)).ok()?.checked_mul(size_of::<u64>())?;
        let (values, rest) = rest.split_at_checked(length)?;
        let hashed = &bytes[..bytes.len() - rest.len()];
        let (hash, rest) = rest.split_first_chunk()?;
        if u128::from_le_bytes(*hash) != xxh3_128(hashed) {
            return None;
        }
        let values = values.as_chunks().0.iter().copied().map(u64::from_le_bytes).collect();
        Some((
            Self { key: u128::from_le_bytes(*key), values, is_version_1: magic == MAGIC_OF_VERSION_1 },
            rest,
        ))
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
            has_version_1: false,
            reused: AtomicUsize::new(0),
            file: Mutex::new(file),
        };
        let mut rest = &bytes[..];
        while !rest.is_empty() {
            if let Some((record, after)) = Record::read(rest) {
                checkpoint.stored.insert(record.key, record.values);
                checkpoint.has_version_1 |= record.is_version_1;
                rest = after;
            } else {
                checkpoint.damaged += 1;
                let next = (1..rest.len()).find(|&start| Record::read(&rest[start..]).is_some());
                rest = &rest[next.unwrap_or(rest.len())..];
            }
        }
        Ok(checkpoint)
    }

    pub(crate) fn has_version_1(&self) -> bool {
        self.has_version_1
    }

    /// The whole pieces that were there, of any job.
    pub fn stored(&self) -> usize {
        self.stored.len()
    }

    /// The stretches of the file that were truncated or corrupt, and are never used.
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

    pub(crate) fn put(&self, Key(key): Key, values: &[u64]) -> Result<()> {
        let mut bytes = [&MAGIC[..], &key.to_le_bytes(), &(values.len() as u64).to_le_bytes()].concat();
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
