//! Products of powers of determinants, evaluated by the engine of the Cayley formula.

use itertools::Itertools;

use super::FormulaMatrix;
use super::curves::Partial;
use crate::algebra::Prime;
use crate::complex::{Determinant, Engine, Entry, StraightLineProgram};
use crate::error::Result;
use crate::modular::Points;
use crate::run::Options;

/// The determinant of one matrix, whose entries a program computes from the coefficients.
pub(super) struct SquareDeterminant {
    pub(super) size: usize,
    engine: Engine,
    program: StraightLineProgram,
}

impl SquareDeterminant {
    pub(super) fn new(
        (size, entries): (usize, Vec<Entry>),
        program: StraightLineProgram,
        options: &Options,
    ) -> Result<Self> {
        let mut engine = Engine::for_program(&Determinant::square(size, &entries), &program, options)?;
        let mut random = fastrand::Rng::with_seed(options.seed);
        let prime = Prime::for_remainders(1)[0];
        let point = Points::random(prime, program.variables(), &mut random);
        engine.learn(prime, &engine.run_program(&program, &point), 0.0)?;
        Ok(Self { size, engine, program })
    }

    pub(super) fn values(&self, points: &Points) -> Result<Vec<u64>> {
        self.engine.at_points(&self.program, points)
    }
}

/// ± ∏ det^exponent, which has no value where a determinant in the denominator vanishes.
pub(super) struct Determinants {
    coefficients: usize,
    factors: Vec<(SquareDeterminant, i64)>,
    pub(super) negated: bool,
}

impl Determinants {
    pub(super) fn new(coefficients: usize) -> Self {
        Self { coefficients, factors: Vec::new(), negated: false }
    }

    pub(super) fn quotient(matrix: &FormulaMatrix, options: &Options) -> Result<Self> {
        let mut quotient = Self { negated: matrix.negated, ..Self::new(matrix.family.point_count()) };
        quotient.multiply(matrix.principal(|_| true), 1, options)?;
        quotient.multiply(matrix.principal(|row| !row.mixed), -1, options)?;
        Ok(quotient)
    }

    pub(super) fn multiply(
        &mut self,
        matrix: (usize, Vec<Entry>),
        exponent: i64,
        options: &Options,
    ) -> Result<()> {
        if matrix.0 > 0 {
            self.factors.push((
                SquareDeterminant::new(matrix, StraightLineProgram::identity(self.coefficients), options)?,
                exponent,
            ));
        }
        Ok(())
    }

    pub(super) fn multiply_by_coefficient(
        &mut self,
        coefficient: usize,
        exponent: i64,
        options: &Options,
    ) -> Result<()> {
        self.multiply((1, vec![Entry { row: 0, column: 0, coefficient, negated: false }]), exponent, options)
    }
}

impl Partial for Determinants {
    fn values(&self, points: &Points) -> Result<Vec<Option<u64>>> {
        let prime = points.prime;
        let mut parts =
            [vec![if self.negated { prime.neg(1) } else { 1 }; points.count], vec![1; points.count]];
        for (determinant, exponent) in &self.factors {
            for (product, value) in
                parts[usize::from(*exponent < 0)].iter_mut().zip(determinant.values(points)?)
            {
                *product = prime.mul(*product, prime.pow(value, exponent.unsigned_abs()));
            }
        }
        let [numerators, mut denominators] = parts;
        prime.invert_all(&mut denominators);
        Ok(numerators
            .into_iter()
            .zip(denominators)
            .map(|(numerator, inverse)| (inverse != 0).then(|| prime.mul(numerator, inverse)))
            .collect_vec())
    }
}
