//! The values of a determinant as a black box for interpolation.

use itertools::Itertools;

use super::specialization::Specialization;
use crate::algebra::Prime;
use crate::error::Result;
use crate::modular::interpolate::{BlackBox, Sample};
use crate::modular::{PointPiece, Points};
use crate::run::costs;
use crate::run::{Dispatch, Options, Stage, Work};

/// A specialization whose samples are cut into pieces.
pub(super) struct Sampler<'a> {
    pub(super) specialization: Specialization,
    pub(super) dispatch: Dispatch<'a>,
    pub(super) options: &'a Options,
}

impl Sampler<'_> {
    /// The work of one value.
    pub(super) fn work(&self) -> f64 {
        self.specialization.engine.cost() + costs::INTERPOLATION_POINT
    }
}

impl BlackBox for Sampler<'_> {
    fn value(&self, prime: Prime, point: &[u64]) -> Result<u64> {
        Ok(self.specialization.values(&Points::one(prime, point.to_vec()))?[0])
    }

    fn fingerprint(&self) -> u64 {
        self.specialization.program.fingerprint()
    }

    fn foresee(&self, values: f64) -> Result<()> {
        self.options.announce(Work::Foreseen(values * self.work()))
    }

    fn sample(&self, samples: &[Sample<'_>], stage: &Stage<'_>) -> Result<Vec<Vec<u64>>> {
        let Some(first) = samples.iter().find(|sample| sample.count > 0) else {
            return Ok(vec![Vec::new(); samples.len()]);
        };
        let cut = self
            .dispatch
            .cut(self.specialization.piece_length(), |length| first.piece(0..length.min(first.count)));
        let length = cut.length();
        let starts = samples
            .iter()
            .flat_map(|sample| (0..sample.count).step_by(length).map(move |start| (sample, start)))
            .collect_vec();
        let piece = |index: usize| {
            let (sample, start) = starts[index];
            sample.piece(start..sample.count.min(start + length))
        };
        let work = self.work() * samples.iter().map(|sample| sample.count as f64).sum::<f64>();
        self.options.spend(work)?;
        let compute = |piece: &PointPiece| self.specialization.values(&piece.points());
        let mut pieces = self.dispatch.run(starts.len(), cut, work, stage, piece, compute)?.into_iter();
        Ok(samples
            .iter()
            .map(|sample| pieces.by_ref().take(sample.count.div_ceil(length)).concat())
            .collect())
    }
}
