//! The primes of a system as pieces of work, here or in another process.

use std::ops::Range;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::trace::{RootsTrace, Shape};
use crate::algebra::{Integer, Prime};
use crate::error::Result;
use crate::field::SparsePolynomial;
use crate::groebner::{Ideal, Tracing};
use crate::modular::Primes;
use crate::run::{Budget, Limits, Options, Piece};

/// The version of the job and of the values of its pieces. The keys of a checkpoint depend on it.
const VERSION: u64 = 1;

/// The primes of a piece. They fill the lanes of every kernel, so that a checkpoint suits them all.
pub(super) const PRIMES: usize = crate::field::lanes::MAX_WIDTH;

/// All that a worker needs to learn the same trace, as JSON.
#[derive(Serialize, Deserialize)]
pub(super) struct RootsDescription {
    roots_version: u64,
    generators: Vec<SparsePolynomial<String>>,
    /// The last of the variables.
    coordinates: Range<usize>,
    prime: u64,
    /// The caller's limits on rank and matrix size.
    limits: [u64; 2],
}

impl RootsDescription {
    pub(super) fn describe(
        ideal: &Ideal<Integer>,
        coordinates: Range<usize>,
        prime: Prime,
        limits: &Limits,
    ) -> Option<Vec<u8>> {
        let generators = ideal.to_text();
        let limits = [limits.rank, limits.matrix_size];
        serde_json::to_vec(&Self {
            roots_version: VERSION,
            generators,
            coordinates,
            prime: prime.get(),
            limits,
        })
        .ok()
    }

    /// The name of the job in a checkpoint. An image is determined by the ideal and the shape.
    pub(super) fn fingerprint(ideal: &Ideal<Integer>, coordinates: &Range<usize>, shape: &Shape) -> u128 {
        let form = shape.form.iter().join(" ");
        let outline = shape
            .components
            .iter()
            .map(|(multiplicity, degree)| format!("{degree}^{multiplicity}"))
            .join(" ");
        let text =
            format!("roots {VERSION};{:x};{};{form};{outline}", ideal.fingerprint(), coordinates.start);
        xxhash_rust::xxh3::xxh3_128(text.as_bytes())
    }

    fn ideal(&self) -> Option<Ideal<Integer>> {
        let is_known = self.roots_version == VERSION && !self.coordinates.is_empty();
        Ideal::from_text(self.coordinates.end, &self.generators).filter(|_| is_known)
    }
}

/// A batch of primes. For each, its values are 1 and then the image, or zeros if the prime is unlucky.
pub(super) struct ImagesAt {
    pub(super) primes: [Prime; PRIMES],
    pub(super) image_length: usize,
}

impl Piece for ImagesAt {
    fn len(&self) -> usize {
        PRIMES * (1 + self.image_length)
    }

    fn to_bytes(&self) -> Vec<u8> {
        Primes(self.primes.to_vec()).to_bytes()
    }
}

impl ImagesAt {
    pub(super) fn values(&self, trace: &RootsTrace, budget: Budget<'_>) -> Result<Vec<u64>> {
        let mut values = Vec::with_capacity(self.len());
        for image in trace.images(&self.primes, budget)? {
            values.push(image.is_some().into());
            values.extend(image.unwrap_or_else(|| vec![0; self.image_length]));
        }
        Ok(values)
    }

    /// The lucky primes with their images.
    pub(super) fn read<'a>(&self, values: &'a [u64]) -> impl Iterator<Item = (Prime, &'a [u64])> + use<'a> {
        let length = self.image_length;
        let lucky = move |(prime, values): (Prime, &'a [u64])| match values {
            [1, image @ ..] if image.len() == length => Some((prime, image)),
            _ => None,
        };
        self.primes.into_iter().zip(values.chunks(1 + length)).filter_map(lucky)
    }
}

/// The far end of the pieces of one system.
pub(crate) struct RootWorker {
    trace: RootsTrace,
    options: Options,
}

impl RootWorker {
    /// `None` if the bytes are no such job of this release.
    pub(crate) fn new(job: &[u8]) -> Option<Result<Self>> {
        let job: RootsDescription = serde_json::from_slice(job).ok()?;
        let ideal = job.ideal()?;
        let prime = Prime::new(job.prime)?;
        let [rank, matrix_size] = job.limits;
        let options =
            Options { limits: Limits { rank, matrix_size, ..Limits::default() }, ..Options::default() };
        let learnt = RootsTrace::learn(&ideal, job.coordinates, prime, Tracing::On, Budget::new(&options));
        Some(learnt.map(|(trace, _)| Self { trace, options }))
    }

    /// Takes a piece off the front of `words`, if there is one, and gives its values.
    pub(crate) fn answer(&self, words: &mut &[u64]) -> Option<Result<Vec<u64>>> {
        let primes = Primes::read(words)?.0.into_iter().collect_array()?;
        let piece = ImagesAt { primes, image_length: self.trace.image_length() };
        Some(piece.values(&self.trace, Budget::new(&self.options)))
    }
}
