//! The pieces that interpolation and Chinese remaindering ask for: values at points, and values modulo primes.

use std::borrow::Cow;

use itertools::Itertools;

use super::points::Points;
use super::walk::Walk;
use crate::algebra::Prime;
use crate::run::{Piece, list, read_list};

/// The values at some points.
pub(crate) enum PointPiece {
    Listed(Points),
    /// Each coordinate runs through a geometric progression. It travels as that pattern.
    Geometric {
        prime: Prime,
        count: usize,
        first: Vec<u64>,
        ratios: Vec<u64>,
    },
    /// A segment of a grid, which travels as a pattern too.
    Grid {
        prime: Prime,
        count: usize,
        walk: Walk,
    },
}

impl Piece for PointPiece {
    fn len(&self) -> usize {
        match self {
            Self::Listed(Points { count, .. }) | Self::Geometric { count, .. } | Self::Grid { count, .. } => {
                *count
            }
        }
    }

    fn to_bytes(&self) -> Vec<u8> {
        let points = self.points();
        [list(&[points.prime.get(), points.count as u64]), list(&points.coordinates)].concat()
    }

    fn to_task(&self) -> Vec<u8> {
        match self {
            Self::Listed(_) => self.to_bytes(),
            Self::Geometric { prime, count, first, ratios } => {
                [list(&[prime.get(), *count as u64, GEOMETRIC]), list(&[&first[..], ratios].concat())]
                    .concat()
            }
            Self::Grid { prime, count, walk } => {
                let heading = [vec![prime.get(), *count as u64, GRID], walk.shape()].concat();
                let residues = [&walk.origins[..], &walk.ratios].concat();
                [list(&heading), list(&residues)].concat()
            }
        }
    }
}

/// The words that mark the patterns.
const GEOMETRIC: u64 = 1;
const GRID: u64 = 2;

/// No pattern is for more points, so a damaged one cannot take a worker's memory.
const MOST_POINTS: usize = 1 << 12;

/// The first coordinates of `count` points in geometric progression, then the second, and so on.
fn in_progression(prime: Prime, count: usize, first: &[u64], ratios: &[u64]) -> Vec<u64> {
    // Point by point, so that the products of different coordinates overlap.
    let mut point = first.to_vec();
    let mut coordinates = vec![0; point.len() * count];
    for index in 0..count {
        for (variable, (x, &ratio)) in point.iter_mut().zip(ratios).enumerate() {
            coordinates[variable * count + index] = *x;
            *x = prime.mul(*x, ratio);
        }
    }
    coordinates
}

impl PointPiece {
    pub(crate) fn points(&self) -> Cow<'_, Points> {
        match *self {
            Self::Listed(ref points) => Cow::Borrowed(points),
            Self::Geometric { prime, count, ref first, ref ratios } => {
                Cow::Owned(Points { prime, count, coordinates: in_progression(prime, count, first, ratios) })
            }
            Self::Grid { prime, count, ref walk } => {
                Cow::Owned(Points { prime, count, coordinates: walk.coordinates(prime, count) })
            }
        }
    }

    /// Takes a piece off the front of `words`, if there is one for so many parameters.
    pub(crate) fn read(words: &mut &[u64], parameters: usize) -> Option<Self> {
        let (&[prime, count], pattern) = read_list(words)?.split_first_chunk()?;
        let residues = read_list(words).filter(|residues| residues.iter().all(|&x| x < prime))?;
        let prime = Prime::new(prime)?;
        let count = usize::try_from(count).ok()?;
        if pattern.is_empty() {
            let is_whole = count.checked_mul(parameters)? == residues.len();
            return is_whole.then(|| Self::Listed(Points { prime, count, coordinates: residues.to_vec() }));
        }

        if !(1..=MOST_POINTS).contains(&count) || residues.len() != 2 * parameters {
            return None;
        }
        let (first, ratios) = residues.split_at(parameters);
        match pattern {
            [GEOMETRIC] => Some(Self::Geometric { prime, count, first: first.into(), ratios: ratios.into() }),
            [GRID, shape @ ..] => {
                Some(Self::Grid { prime, count, walk: Walk::with_shape(shape, first, ratios)? })
            }
            _ => None,
        }
    }
}

/// The values for integer coefficients, modulo primes of [`Prime::REMAINDER_BITS`] bits.
pub(crate) struct Primes(pub(crate) Vec<Prime>);

impl Piece for Primes {
    fn len(&self) -> usize {
        self.0.len()
    }

    fn to_bytes(&self) -> Vec<u8> {
        list(&self.0.iter().map(|prime| prime.get()).collect_vec())
    }
}

impl Primes {
    /// Takes a piece off the front of `words`, if there is one.
    pub(crate) fn read(words: &mut &[u64]) -> Option<Self> {
        let prime = |&p: &u64| Prime::new(p).filter(|_| p.ilog2() + 1 == Prime::REMAINDER_BITS);
        read_list(words)?.iter().map(prime).collect::<Option<_>>().map(Self)
    }
}
