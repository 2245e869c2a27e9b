//! The reduced resultant of coefficients that are polynomials, and the choice of how to get it.

use std::sync::Arc;

use itertools::Itertools;

use super::bounds::{Degrees, generic_terms};
use super::numeric;
use super::parameters::Substitution;
use super::reduction::Reduction;
use crate::algebra::{Polynomial, Prime, Ring};
use crate::checkpoint::Checkpoint;
use crate::error::Result;
use crate::evaluate::{Engine, Program};
use crate::interpolate::{BlackBox, Bounds, PACKED_BITS, Terms, interpolate, point_count};
use crate::options::Options;

/// An engine with the program that feeds it.
pub(super) struct Specialization {
    pub(super) engine: Engine,
    pub(super) program: Program,
    parameters: usize,
    /// With the fingerprint of the job.
    checkpoint: Option<(Arc<Checkpoint>, u128)>,
}

impl Specialization {
    pub(super) fn new(
        reduction: &Reduction,
        coefficients: &[Vec<Polynomial>],
        parameters: usize,
        options: &Options,
    ) -> Result<Self> {
        let program = Program::new(parameters, coefficients.iter().flatten());
        Ok(Self {
            engine: Engine::for_program(&reduction.determinant, &program, options)?,
            program,
            parameters,
            checkpoint: None,
        })
    }

    /// Plans the elimination at a random point where the resultant is not 0, and returns whether
    /// there was one.
    ///
    /// `size` bounds the total degree plus the bits of the coefficients. A polynomial that is not
    /// zero vanishes at a random point with probability below size/p, and there are tries until
    /// that is below 2^-64 in all.
    pub(super) fn learn(
        &mut self,
        modulus: Option<Prime>,
        size: f64,
        expected: f64,
        seed: u64,
    ) -> Result<bool> {
        let modulus = modulus.filter(|prime| prime.get() as f64 > 16.0 * size.max(1000.0));
        let mut random = fastrand::Rng::with_seed(!seed);
        let mut doubt = 1.0;
        while doubt > 2f64.powi(-64) {
            let prime = modulus.unwrap_or_else(|| Prime::random(Prime::REMAINDER_BITS, &mut random));
            let point = (0..self.parameters).map(|_| prime.random_unit(&mut random)).collect_vec();
            if self.engine.learn(
                prime,
                &self.engine.run_program(&self.program, prime, &point, 1),
                expected,
            )? != 0
            {
                return Ok(true);
            }
            doubt *= (4.0 * size.max(1.0) / prime.get() as f64).min(0.5);
        }
        Ok(false)
    }
}

impl BlackBox for Specialization {
    fn cost(&self) -> f64 {
        self.engine.cost()
    }

    fn evaluate(&self, prime: Prime, points: &[u64], values: &mut [u64]) -> Result<()> {
        let Some((checkpoint, job)) = &self.checkpoint else {
            return self.engine.at_points(&self.program, prime, points, values);
        };
        let compute = || {
            let mut values = vec![0; values.len()];
            self.engine.at_points(&self.program, prime, points, &mut values).map(|()| values)
        };
        // One value is a check of the others, and is never taken on trust.
        let piece = if values.len() == 1 {
            compute()
        } else {
            checkpoint.piece(*job, &[&[prime.get(), values.len() as u64], points], compute)
        }?;
        values.copy_from_slice(&piece);
        Ok(())
    }
}

pub(super) fn compute(
    reduction: &Reduction,
    coefficients: &[Vec<Polynomial>],
    ring: &Arc<Ring>,
    options: &Options,
) -> Result<Polynomial> {
    let number = |coefficients: &[Vec<Polynomial>]| {
        numeric::value(
            reduction,
            &reduction.family.map(|j, k| coefficients[j][k].leading_coefficient()),
            ring.modulus(),
            None,
            options,
        )
    };
    if coefficients.iter().flatten().all(Polynomial::is_constant) {
        return Ok(Polynomial::constant(ring, number(coefficients)?));
    }
    let Some(substitution) = Substitution::new(reduction, coefficients, ring)? else {
        return Ok(Polynomial::zero(ring));
    };
    let (coefficients, parameters) = (&substitution.coefficients, substitution.parameter_count());
    if parameters == 0 {
        return Ok(substitution.restore(
            &Terms { exponents: Vec::new(), coefficients: vec![number(coefficients)?] },
            &[],
            ring,
        ));
    }

    let degrees = Degrees::new(reduction, coefficients, parameters);
    let rough = degrees.rough()?;
    let terms = || coefficients.iter().flatten().map(Polynomial::term_count);
    if terms().all(|count| count <= 1)
        && parameters + 2 * reduction.family.dimension() + 1 == terms().sum::<usize>()
    {
        rough.check_size(generic_terms(reduction, |j, k| !coefficients[j][k].is_zero()), 0.0, options)?;
    }

    let modulus = reduction.word_prime(ring.modulus());
    let evaluations =
        point_count(&rough) * if modulus.is_some() { 1.0 } else { Prime::count_for(rough.bits) as f64 };
    let mut specialization = Specialization::new(reduction, coefficients, parameters, options)?;
    if !specialization.learn(
        modulus,
        rough.total_degree as f64 + rough.bits,
        evaluations.min(1e5),
        options.seed,
    )? {
        return Ok(Polynomial::zero(ring));
    }
    specialization.checkpoint = options
        .checkpoint
        .clone()
        .map(|checkpoint| (checkpoint, reduction.fingerprint(coefficients, ring.modulus())));
    let bounds = match affordable_cells(reduction, &rough, evaluations * specialization.cost()) {
        Some(cells) => degrees.sharp(cells, options)?,
        None => rough,
    };
    Ok(substitution.restore(&interpolate(&specialization, &bounds, modulus, options)?, &bounds.orders, ring))
}

/// How many cells each subdivision for a sharp bound may have, if the job would cost `work`
/// multiply-adds without them; `None` if they are not worth starting.
fn affordable_cells(reduction: &Reduction, rough: &Bounds, work: f64) -> Option<u64> {
    // With many parameters the result is sparse, and bounds only have to fit one logarithm.
    let packed_bits: f64 = rough.degrees.iter().map(|&degree| (degree as f64 + 1.0).log2()).sum();
    if rough.degrees.len() >= 6 && packed_bits <= f64::from(PACKED_BITS) {
        return None;
    }
    // A cell takes about as long as 300 multiply-adds for each entry of its tableau.
    let entries = reduction.family.point_count() * (2 * reduction.family.dimension() + 1);
    let cells = work / 4.0 / (300 * entries * (2 * rough.degrees.len() + 1)) as f64;
    (cells >= 20.0).then_some(cells.min(20_000.0) as u64)
}
