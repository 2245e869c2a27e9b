//! Whether a system has an affine root over a generic point of the parameters, or of a hypersurface.

use itertools::Itertools;

use super::groebner::Staircase;
use crate::algebra::{Integer, Polynomial, Prime, Ring};
use crate::error::Result;
use crate::options::Options;

/// Polynomials that vanish, and one that does not.
#[derive(Clone, Copy)]
pub(super) struct Fibres<'a> {
    pub(super) polynomials: &'a [Polynomial],
    pub(super) nonzero: &'a Polynomial,
    pub(super) unknowns: &'a [usize],
    pub(super) options: &'a Options,
}

impl Fibres<'_> {
    /// Over an irreducible hypersurface, or else over all of space; `None` if that cannot be told.
    /// Two random points must agree, which a point that is not generic would hardly do.
    pub(super) fn have_roots(self, hypersurface: Option<&Polynomial>) -> Result<Option<bool>> {
        let (mut random, mut last) = (fastrand::Rng::with_seed(self.options.seed), None);
        for _ in 0..5 {
            let answer = self.at_random_point(hypersurface, &mut random)?;
            if answer.is_none() || std::mem::replace(&mut last, answer) == answer {
                return Ok(answer);
            }
        }
        Ok(None)
    }

    fn at_random_point(
        self,
        hypersurface: Option<&Polynomial>,
        random: &mut fastrand::Rng,
    ) -> Result<Option<bool>> {
        let (source, n) = (self.nonzero.ring(), self.unknowns.len());
        let prime =
            source.modulus().map_or(Some(Prime::random(62, random)), |p| p.to_u64().and_then(Prime::new));
        let Some(prime) = prime else { return Ok(None) };
        // After the unknowns: the inverse of `nonzero`, the parameter that is solved for on the
        // hypersurface, and the generator of a field of at least 2^32 elements.
        let ring = Ring::new((0..n + 3).map(|index| format!("x{index}")).collect(), Some(prime.get().into()));
        let [inverse, free, generator] = [n, n + 1, n + 2].map(|index| Polynomial::variable(&ring, index));
        let degree = 32u64.div_ceil(prime.get().ilog2().into());
        let mut element = || {
            (0..degree).fold(Polynomial::zero(&ring), |sum, _| {
                sum.mul(&generator).add(&Polynomial::constant(&ring, random.u64(..prime.get())))
            })
        };
        let minimal = loop {
            let candidate = generator.pow(degree).add(&element());
            if matches!(candidate.factor()?.1[..], [(_, 1)]) {
                break candidate;
            }
        };
        let solved = hypersurface
            .and_then(|g| {
                g.degrees().into_iter().enumerate().filter(|power| power.1 > 0).min_by_key(|power| power.1)
            })
            .map(|power| power.0);
        let image = |variable: usize| match self.unknowns.iter().position(|&unknown| unknown == variable) {
            Some(index) => Polynomial::variable(&ring, index),
            None if Some(variable) == solved => free.clone(),
            None => element(),
        };
        let images = (0..source.variable_count()).map(image).collect_vec();
        let mut ideal =
            self.polynomials.iter().map(|polynomial| polynomial.compose(&ring, &images)).collect_vec();
        ideal.extend([
            minimal,
            self.nonzero
                .compose(&ring, &images)
                .mul(&inverse)
                .add(&Polynomial::constant(&ring, Integer::from(-1))),
        ]);
        if let Some(on_line) = hypersurface.map(|g| g.compose(&ring, &images)) {
            // Any one of its points on the line is generic, so take the simplest.
            let factors = if degree == 1 { on_line.factor()?.1 } else { Vec::new() };
            ideal.push(
                factors
                    .into_iter()
                    .map(|(factor, _)| factor)
                    .min_by_key(Polynomial::degrees)
                    .unwrap_or(on_line),
            );
        }
        Ok(Staircase::new(&ideal, prime, self.options)?.map(|staircase| staircase.has_roots()))
    }
}
