//! When an answer that rests on random points is believed.
//!
//! A test at a random point can mislead only if the point lies on a certain hypersurface. The caller gives a bound D
//! on its degree. In a field of q elements that happens with probability at most D/q (Schwartz, "Fast probabilistic
//! algorithms for verification of polynomial identities"). So each trial that agrees gives log₂(q/D) bits of
//! [`Evidence`], and a field with no more than D elements gives none.

use crate::algebra::{Integer, Prime};
use crate::error::Result;
use crate::field::{AnyField, Field, in_field};
use crate::run::Options;

/// A wrong answer is believed with probability below 2 to minus this.
const CERTAINTY_BITS: f64 = 64.0;

/// Random points are taken from a field of at least so many bits. The usual moduli then need no extension.
pub(crate) const RANDOM_BITS: f64 = 24.0;

/// A field is extended until a trial in it gives so many bits. Eight trials in a prime field cost less than two in an
/// extension.
const LEAST_GAIN: f64 = 8.0;

/// Whatever the degree, there are so many trials, from fields of so many bits in all. Their points come from the same
/// stream as those that name the pieces of a checkpoint, so these numbers must not change.
const ROUTINE_TRIALS: usize = 2;
const ROUTINE_BITS: f64 = 80.0;

/// The trials that have agreed with an answer.
#[derive(Clone, Copy)]
pub(crate) struct Evidence {
    /// log₂ D.
    degree_bits: f64,
    trials: usize,
    /// Σ log₂ q.
    field_bits: f64,
    /// Σ log₂(q/D), over the fields with q > D.
    gained_bits: f64,
}

impl Evidence {
    /// None yet, against a hypersurface of at most this `degree`.
    pub(crate) fn against(degree: f64) -> Self {
        Self { degree_bits: degree.clamp(1.0, f64::MAX).log2(), trials: 0, field_bits: 0.0, gained_bits: 0.0 }
    }

    /// The least size of a field in which a trial is worth making.
    pub(crate) fn bits_for_a_trial(&self) -> f64 {
        RANDOM_BITS.max(self.degree_bits + LEAST_GAIN)
    }

    /// A field for the next trial. Without a modulus, its random prime is as long as the degree demands.
    pub(crate) fn field_for_a_trial(
        &self,
        modulus: Option<&Integer>,
        random: &mut fastrand::Rng,
        options: &Options,
    ) -> Result<AnyField> {
        let bits = self.bits_for_a_trial();
        if modulus.is_some() || bits < f64::from(Prime::REMAINDER_BITS) {
            return AnyField::new(modulus, bits, random, options);
        }
        let leading = Integer::from(1).shifted(bits.ceil() as i64);
        loop {
            let candidate = &leading + &Integer::random(bits.ceil() as u64, random);
            if candidate.is_prime() {
                return AnyField::new(Some(&candidate), bits, random, options);
            }
        }
    }

    /// The answer that enough trials in a row give.
    pub(crate) fn agreed<T: PartialEq>(
        self,
        modulus: Option<&Integer>,
        random: &mut fastrand::Rng,
        options: &Options,
        mut trial: impl FnMut(&AnyField, &mut fastrand::Rng) -> Result<T>,
    ) -> Result<T> {
        let mut evidence = self;
        let mut previous = None;
        loop {
            let any = self.field_for_a_trial(modulus, random, options)?;
            let answer = trial(&any, random)?;
            if previous.as_ref() != Some(&answer) {
                evidence = self;
            }
            evidence.add(in_field!(any, field => field.bits()));
            if evidence.is_enough() {
                return Ok(answer);
            }
            previous = Some(answer);
        }
    }

    /// The size of a set from which one random point is enough.
    pub(crate) fn bits_for_certainty(&self) -> f64 {
        self.degree_bits + CERTAINTY_BITS
    }

    /// Counts a trial that has agreed, in a field of so many `bits`.
    pub(crate) fn add(&mut self, bits: f64) {
        self.trials += 1;
        self.field_bits += bits;
        self.gained_bits += (bits - self.degree_bits).max(0.0);
    }

    /// Whether the next trial is one that is made for any degree.
    pub(crate) fn is_routine(&self) -> bool {
        self.trials < ROUTINE_TRIALS || self.field_bits < ROUTINE_BITS
    }

    pub(crate) fn is_enough(&self) -> bool {
        !self.is_routine() && self.gained_bits >= CERTAINTY_BITS
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn trials(degree: f64, field_bits: f64) -> Option<usize> {
        let mut evidence = Evidence::against(degree);
        (1..1000).find(|_| {
            evidence.add(field_bits);
            evidence.is_enough()
        })
    }

    #[test]
    fn a_higher_degree_takes_more_trials() {
        assert_eq!(trials(10.0, 255.0), Some(2));
        assert_eq!(trials(10.0, 24.0), Some(4));
        assert_eq!(trials(65536.0, 24.0), Some(8));
        assert_eq!(trials(16_777_216.0, 24.0), None);
        assert_eq!(Evidence::against(16_777_216.0).bits_for_a_trial(), 32.0);
    }
}
