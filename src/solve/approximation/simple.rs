//! The simple roots of a square system, as far as they have been found and proved.

use itertools::Itertools;

use super::boxes::{self, ProvedBox};
use super::krawczyk;
use super::newton::{self, Failure};
use super::square::SquareSystem;
use super::values::Values;
use crate::error::{Limit, Result};
use crate::run::{Options, threads};
use crate::solve::roots::{Point, Representation};
use crate::solve::splitting::isolated_roots;
use crate::split::Locus;

/// A proof works with so many times the bits of its result. What an ill-conditioned root or a small coordinate loses is
/// then made up for as those grow.
pub(super) const FACTOR_FOR_LOSSES: i64 = 2;

/// Where that fails, it is tried once more with so many times. That is enough for whatever the homotopy can reach.
const FACTOR_FOR_ILL_CONDITION: i64 = 8;

/// A box is narrower than asked for by so many bits, since its centre is rounded and its error is taken part by part.
const GUARD_BITS: i64 = 8;

/// The coefficients are first rounded to one word, since the exact solver is faster the shorter they are.
const FIRST_BITS: i64 = 64;

/// That is doubled so many times at most. Roots that need more are closer than any digits show.
const DOUBLINGS: u32 = 5;

pub(super) struct SimpleRoots {
    system: SquareSystem,
    /// A point from which Newton's method reaches each root, and its box. Nothing excluded vanishes there, and the boxes
    /// are apart.
    found: Vec<(Point, ProvedBox)>,
    /// The accuracy for which the boxes were made.
    bits: i64,
}

impl SimpleRoots {
    /// None yet.
    pub(super) fn new(locus: &Locus, values: &Values, bits: i64) -> Self {
        Self { system: SquareSystem::new(locus, values), found: Vec::new(), bits }
    }

    /// From the exact roots of the equations with their coefficients rounded. `None` unless so many are found.
    pub(super) fn by_rounding(
        locus: &Locus,
        values: &Values,
        count: usize,
        options: &Options,
    ) -> Result<Option<Self>> {
        let silent = &options.silent();
        for bits in (0..=DOUBLINGS).map(|doublings| FIRST_BITS << doublings) {
            let mut nearby = Vec::new();
            let components = isolated_roots(&values.rounded(locus, bits), silent)?.components;
            for component in components.iter().filter(|own| own.multiplicity == 1) {
                nearby.extend(Representation::of(component, silent).points(bits as u64, silent)?);
            }
            let mut found = Self::new(locus, values, bits);
            found.add(nearby, silent)?;
            if found.count() == count {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// With the conjugates.
    pub(super) fn count(&self) -> usize {
        self.found.iter().map(|(_, own)| own.count()).sum()
    }

    /// Takes the new roots that can be proved next to these points. Gives the places of those next to which none can.
    pub(super) fn add(&mut self, starts: Vec<Point>, options: &Options) -> Result<Vec<usize>> {
        let boxes = self.proved(starts.iter().collect(), self.bits, options)?;
        let unproved = boxes.iter().positions(Option::is_none).collect();
        self.found.extend(starts.into_iter().zip(boxes).filter_map(|(start, own)| Some((start, own?))));
        let mut is_kept = boxes::distinct(self.found.iter().map(|(_, own)| own)).into_iter();
        self.found.retain(|_| is_kept.next() == Some(true));
        Ok(unproved)
    }

    /// Drops the roots of which a coordinate is not seen to be 0 or not 0.
    pub(super) fn drop_the_doubtful(&mut self) {
        self.found.retain(|(_, own)| !own.has_a_doubtful_zero());
    }

    /// For this accuracy; `None` if that is not enough for a proof, or two boxes meet.
    pub(super) fn boxes(&self, bits: i64, options: &Options) -> Result<Option<Vec<ProvedBox>>> {
        if bits <= self.bits {
            return Ok(Some(self.found.iter().map(|(_, own)| own.clone()).collect()));
        }
        let starts = self.found.iter().map(|(start, _)| start).collect();
        let boxes: Option<Vec<_>> = self.proved(starts, bits, options)?.into_iter().collect();
        Ok(boxes.filter(|all| boxes::are_apart(all)))
    }

    fn proved(&self, starts: Vec<&Point>, bits: i64, options: &Options) -> Result<Vec<Option<ProvedBox>>> {
        // A byte for each bit leaves room for both parts at the working precision, and for their digits.
        let coordinates = starts.len() * self.system.locus.unknowns.len();
        options.limits.check(Limit::ResultSize, coordinates as f64 * bits as f64)?;
        let system = self.system.with_precision(FACTOR_FOR_LOSSES * bits);
        let wider = self.system.with_precision(FACTOR_FOR_ILL_CONDITION * bits);
        let proved_box = |start: &Point| {
            let is_good = |own: &ProvedBox| own.is_decided() && system.allows(&own.sides);
            let in_doubles = krawczyk::proved_box(&system, start, bits + GUARD_BITS).filter(is_good);
            in_doubles.or_else(|| match newton::proved_box(&system, start) {
                Ok(own) if is_good(&own) => Some(own),
                Err(Failure::NoRootNearby) => None,
                Ok(_) | Err(Failure::TooFewBits) => newton::proved_box(&wider, start).ok().filter(is_good),
            })
        };
        let stage = options.stage("certifying the roots", starts.len());
        threads::try_map_shared(starts, |start| stage.advance(1).map(|()| proved_box(start)))
    }
}
