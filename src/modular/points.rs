//! Points modulo a prime, laid out for vector lanes.

use crate::algebra::Prime;

/// A list of points with coordinates modulo one prime.
#[derive(Clone)]
pub(crate) struct Points {
    pub(crate) prime: Prime,
    pub(crate) count: usize,
    /// The first coordinates of all points, then the second, and so on.
    pub(crate) coordinates: Vec<u64>,
}

impl Points {
    pub(crate) fn one(prime: Prime, coordinates: Vec<u64>) -> Self {
        Self { prime, count: 1, coordinates }
    }

    /// One random point of the torus.
    pub(crate) fn random(prime: Prime, dimension: usize, random: &mut fastrand::Rng) -> Self {
        Self::one(prime, (0..dimension).map(|_| prime.random_unit(random)).collect())
    }

    pub(crate) fn point(&self, index: usize) -> Vec<u64> {
        self.coordinates.iter().copied().skip(index).step_by(self.count).collect()
    }
}
