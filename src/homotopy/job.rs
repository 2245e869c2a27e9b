//! The paths of a polyhedral homotopy as pieces of work, here or in another process.

use itertools::Itertools;
use num_complex::Complex64;
use serde::{Deserialize, Serialize};

use super::numbers::Pair;
use super::polyhedral::{Polyhedral, Target};
use super::tracker::{Care, End, Homotopy, follow};
use crate::error::Result;
use crate::run::{Dispatch, Options, Piece, list, read_list};

/// The version of the job and of the values of its pieces. The keys of a checkpoint depend on it.
const VERSION: u64 = 1;

/// The paths of a piece. Its lanes are full but for the last few of them.
pub(super) const PATHS_IN_A_PIECE: usize = 64;

/// As JSON.
#[derive(Serialize, Deserialize)]
struct PathsDescription {
    paths_version: u64,
    target: Target,
}

pub(super) fn dispatch<'a>(target: &Target, options: &'a Options) -> Dispatch<'a> {
    let describe =
        || serde_json::to_vec(&PathsDescription { paths_version: VERSION, target: target.clone() }).ok();
    Dispatch::new(|| xxhash_rust::xxh3::xxh3_128(&describe().unwrap_or_default()), describe, options)
}

/// A root of the binomials of a mixed cell.
pub(super) struct Path {
    pub(super) edges: Vec<[usize; 2]>,
    pub(super) number: u64,
}

/// For each path, its values are a word for the kind of its end, then the parts of its point or its drift, and then zeros.
pub(super) struct Paths {
    pub(super) care: Care,
    pub(super) paths: Vec<Path>,
}

const LOST: u64 = 0;
const SINGULAR: u64 = 1;
const REACHED: u64 = 2;

pub(super) fn values_for_a_path(unknowns: usize) -> usize {
    1 + unknowns * size_of::<Pair>() / size_of::<u64>()
}

impl Piece for Paths {
    fn len(&self) -> usize {
        self.paths.iter().map(|path| values_for_a_path(path.edges.len())).sum()
    }

    fn to_bytes(&self) -> Vec<u8> {
        let mut words = vec![self.care as u64];
        for Path { edges, number } in &self.paths {
            words.push(*number);
            words.extend(edges.iter().flatten().map(|&end| end as u64));
        }
        list(&words)
    }
}

impl Paths {
    fn read(words: &mut &[u64], unknowns: usize) -> Option<Self> {
        let (&care, rest) = read_list(words)?.split_first()?;
        let path = |words: &[u64]| {
            let edges = words[1..].iter().tuples().map(|(&a, &b)| [a as usize, b as usize]).collect_vec();
            (edges.len() == unknowns).then_some(Path { edges, number: words[0] })
        };
        let paths = rest.chunks(1 + 2 * unknowns).map(path).collect::<Option<_>>()?;
        Some(Self { care: *Care::ALL.get(care as usize)?, paths })
    }

    pub(super) fn values(&self, homotopy: &Polyhedral, options: &Options) -> Result<Vec<u64>> {
        let by_cells = self.paths.chunk_by(|a, b| a.edges == b.edges);
        let cells = by_cells.map(|paths| (homotopy.binomials(&paths[0].edges), paths)).collect_vec();
        let solved = cells.iter().filter_map(|(binomials, paths)| Some((binomials.as_ref()?, *paths)));
        let mut starts =
            solved.flat_map(|(binomials, paths)| paths.iter().map(|path| binomials.start(path.number)));
        let mut ends = follow(homotopy, &mut starts, self.care, options)?.into_iter();

        let mut values = Vec::with_capacity(self.len());
        for (binomials, paths) in &cells {
            for _ in 0..paths.len() {
                let length = values.len() + values_for_a_path(homotopy.terms().unknowns());
                match binomials.as_ref().and_then(|_| ends.next()) {
                    Some(End::Reached(point)) => {
                        values.push(REACHED);
                        values.extend(
                            point.iter().flatten().flat_map(|own| [own.re.to_bits(), own.im.to_bits()]),
                        );
                    }
                    Some(End::Singular { drift }) => values.extend([SINGULAR, drift.to_bits()]),
                    Some(End::Lost) | None => values.push(LOST),
                }
                values.resize(length, 0);
            }
        }
        Ok(values)
    }
}

/// From the values of one path.
pub(super) fn end_of(values: &[u64]) -> End {
    match values {
        [REACHED, parts @ ..] => {
            let parts = parts.iter().copied().map(f64::from_bits);
            let doubles = parts.tuples().map(|(re, im)| Complex64::new(re, im));
            if !doubles.clone().all(Complex64::is_finite) {
                return End::Lost;
            }
            End::Reached(doubles.tuples().map(|(high, low)| [high, low]).collect())
        }
        [SINGULAR, drift, ..] => End::Singular { drift: f64::from_bits(*drift) },
        _ => End::Lost,
    }
}

/// The far end of the pieces of one homotopy.
pub(crate) struct PathWorker(Polyhedral);

impl PathWorker {
    /// `None` if the bytes are no such job of this release.
    pub(crate) fn new(job: &[u8]) -> Option<Self> {
        let PathsDescription { paths_version, target } = serde_json::from_slice(job).ok()?;
        let n = target.supports.len();
        let points = || target.supports.iter().flatten();
        let is_whole =
            n > 0 && points().all(|own| own.len() == n) && points().count() == target.coefficients.len();
        (paths_version == VERSION && is_whole).then(|| Self(Polyhedral::new(&target)))
    }

    /// Takes a piece off the front of `words`, if there is one, and gives its values.
    pub(crate) fn answer(&self, words: &mut &[u64]) -> Option<Result<Vec<u64>>> {
        Some(Paths::read(words, self.0.terms().unknowns())?.values(&self.0, &Options::default()))
    }
}
