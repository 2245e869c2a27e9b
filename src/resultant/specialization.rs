//! The reduced resultant of given coefficients, as a function of their parameters modulo primes.

use itertools::Itertools;

use super::reduction::Reduction;
use crate::algebra::{Polynomial, Prime, Ring};
use crate::complex::{Determinant, Engine, StraightLineProgram};
use crate::error::{Error, Result};
use crate::field::lanes::MAX_WIDTH;
use crate::modular::{Evidence, Points};
use crate::run::Options;

/// A modulus serves for tracing if it is so many times the degree, so that each try divides the doubt by four.
const MODULUS_OVER_DEGREE: f64 = 16.0;

/// Pivots have degrees of their own, so a modulus has to serve this degree at least.
const LEAST_DEGREE: f64 = 1000.0;

/// A piece has as many groups of points, one for each lane, as take this work in one lane, but no more than 64.
const PIECE_WORK: f64 = 1e6;
const MOST_GROUPS_IN_A_PIECE: usize = 64;

/// An engine with the program that feeds it.
pub(super) struct Specialization {
    pub(super) engine: Engine,
    pub(super) program: StraightLineProgram,
}

/// The coefficients with the integers of least size for residues, as a [`StraightLineProgram`] takes them.
pub(super) fn over_the_integers(coefficients: &[Vec<Polynomial>]) -> Vec<Vec<Polynomial>> {
    let ring = Ring::new(coefficients[0][0].variables().to_vec(), None);
    let integral = |polynomial: &Polynomial| {
        let exponents = polynomial.terms().map(|(_, exponents)| exponents);
        Polynomial::from_terms(&ring, polynomial.integer_coefficients().zip(exponents))
    };
    coefficients.iter().map(|row| row.iter().map(integral).collect_vec()).collect()
}

impl Specialization {
    pub(super) fn new(
        reduction: &Reduction,
        coefficients: &[Vec<Polynomial>],
        parameters: usize,
        options: &Options,
    ) -> Result<Self> {
        if let Some(builder) = &reduction.builder {
            let complex = builder(&over_the_integers(coefficients), options)?;
            return Self::with(
                &Determinant::of(&complex),
                StraightLineProgram::new(parameters, &complex.values),
                options,
            );
        }
        Self::with(
            reduction.determinant(options)?,
            StraightLineProgram::new(parameters, coefficients.iter().flatten()),
            options,
        )
    }

    /// For any determinant of some `values`, of which there must be one.
    pub(super) fn of(determinant: &Determinant, values: &[Polynomial], options: &Options) -> Result<Self> {
        Self::with(determinant, StraightLineProgram::new(values[0].variables().len(), values), options)
    }

    fn with(determinant: &Determinant, program: StraightLineProgram, options: &Options) -> Result<Self> {
        Ok(Self { engine: Engine::for_program(determinant, &program, options)?, program })
    }

    /// The work of one value, once it has been traced.
    pub(super) fn cost(&self) -> f64 {
        self.engine.cost() + self.program.cost()
    }

    /// Traces the elimination at a random point where the resultant is not 0, and returns whether
    /// there was one.
    ///
    /// `size` bounds the total degree plus the bits of the coefficients. A polynomial that is not
    /// zero vanishes at a random point with probability below 4·size/p.
    pub(super) fn learn(
        &mut self,
        modulus: Option<Prime>,
        size: f64,
        expected: f64,
        seed: u64,
    ) -> Result<bool> {
        let modulus =
            modulus.filter(|prime| prime.get() as f64 > MODULUS_OVER_DEGREE * size.max(LEAST_DEGREE));
        let mut random = fastrand::Rng::with_seed(!seed ^ self.program.fingerprint());
        let mut evidence = Evidence::against(4.0 * size);
        let is_huge = evidence.bits_for_a_trial() >= f64::from(Prime::REMAINDER_BITS);
        let bits = if is_huge { Prime::CHECK_BITS } else { Prime::REMAINDER_BITS };
        if evidence.bits_for_a_trial() >= f64::from(bits) {
            return Err(Error::too_large("the degree of the resultant is beyond 50 bits"));
        }
        while !evidence.is_enough() {
            let prime = modulus.unwrap_or_else(|| Prime::random(bits, &mut random));
            let point = Points::random(prime, self.program.variables(), &mut random);
            if self.engine.learn(prime, &self.engine.run_program(&self.program, &point), expected)? != 0 {
                return Ok(true);
            }
            evidence.add((prime.get() as f64).log2());
        }
        Ok(false)
    }

    /// The number of points to evaluate at a time: enough to hide the set-up, few enough to share
    /// out evenly, and a multiple of every kernel's lanes.
    pub(super) fn piece_length(&self) -> usize {
        ((PIECE_WORK / self.engine.cost()) as usize).clamp(1, MOST_GROUPS_IN_A_PIECE) * MAX_WIDTH
    }

    pub(super) fn values(&self, points: &Points) -> Result<Vec<u64>> {
        self.engine.at_points(&self.program, points)
    }
}
