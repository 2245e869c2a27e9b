//! The far end of [`Workers`](crate::Workers): a job, and the answers to its tasks.

use std::fmt::{self, Display};

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::hybrid;
use super::reduction::Reduction;
use super::specialization::Specialization;
use crate::algebra::{Integer, Polynomial, Ring};
use crate::error::{Error, Result};
use crate::homotopy::PathWorker;
use crate::input::InputOptions;
use crate::modular::{PointPiece, Primes};
use crate::quotient::ParametricWorker;
use crate::quotient::rational::RootWorker;
use crate::run::{Dispatch, Limits, Options, Seal, words};
use crate::system::{Family, System};

/// The version of a job and its tasks.
const VERSION: u64 = 1;

/// The complex whose determinant gives the values. They are the same for both, at different costs.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(super) enum Complex {
    #[default]
    Koszul,
    Hybrid,
}

/// All that a worker needs, as JSON.
#[derive(Serialize, Deserialize)]
struct ResultantDescription {
    version: u64,
    /// The reduced system, as an input file.
    system: String,
    /// The number of values that its trace will serve.
    expected: u64,
    /// The caller's limits on cells, rank and matrix size.
    limits: [u64; 3],
    #[serde(default)]
    complex: Complex,
}

impl ResultantDescription {
    /// `None` if a worker would not arrive at the same determinant.
    fn describe<T: Display>(
        reduction: &Reduction,
        coefficients: &[Vec<T>],
        ring: &Ring,
        expected: f64,
        complex: Complex,
        options: &Options,
    ) -> Option<Vec<u8>> {
        let supports =
            reduction.family.supports().iter().map(|support| support.points().to_vec()).collect_vec();
        Family::new(supports.clone()).ok().filter(|_| reduction.is_default())?;
        let system = json!({
            "supports": supports,
            "coefficients": reduction.family.map(|j, k| coefficients[j][k].to_string()),
            "parameters": ring.variables(),
            "modulus": ring.modulus().map(Integer::to_string),
        });
        let Limits { cells, rank, matrix_size, .. } = options.limits;
        let system = system.to_string();
        let expected = expected as u64;
        let limits = [cells, rank, matrix_size];
        serde_json::to_vec(&Self { version: VERSION, system, expected, limits, complex }).ok()
    }
}

/// The way for about `expected` values of the reduced resultant of `coefficients`, which lie in `ring`.
pub(super) fn dispatch<'a, T: Display>(
    reduction: &Reduction,
    coefficients: &[Vec<T>],
    ring: &Ring,
    expected: f64,
    complex: Complex,
    options: &'a Options,
) -> Dispatch<'a> {
    let fingerprint = || reduction.fingerprint(coefficients, ring.modulus());
    Dispatch::new(
        fingerprint,
        || ResultantDescription::describe(reduction, coefficients, ring, expected, complex, options),
        options,
    )
}

/// Answers the tasks of one job for [`Workers`](crate::Workers), in any process. It traces the
/// job once, and can be shared between threads.
pub struct Worker {
    seal: Seal,
    kind: Kind,
}

enum Kind {
    Resultant(Box<ResultantWorker>),
    Roots(Box<RootWorker>),
    Parametric(Box<ParametricWorker>),
    Paths(Box<PathWorker>),
}

struct ResultantWorker {
    specialization: Specialization,
    /// The coefficients, where there are no parameters.
    integers: Vec<Integer>,
}

fn foreign(subject: &str) -> Error {
    Error::invalid(format!("the {subject} is damaged, or comes from another release of rescomplex"))
}

impl ResultantWorker {
    fn new(job: &[u8]) -> Result<Self> {
        let ResultantDescription { system, expected, limits: [cells, rank, matrix_size], complex, .. } =
            serde_json::from_slice(job)
                .ok()
                .filter(|job: &ResultantDescription| job.version == VERSION)
                .ok_or_else(|| foreign("job"))?;
        // The input has passed the caller's limits already, and may have grown in its reduction.
        let input_size = u64::MAX;
        let exponent = u64::MAX;
        let expansion = u64::MAX;
        let limits =
            Limits { input_size, exponent, expansion, cells, rank, matrix_size, ..Limits::default() };
        let options = Options { limits, ..Options::default() };
        let system = System::parse(&system, &InputOptions { limits, ..InputOptions::default() })?;
        let reduction = Reduction::new(system.family(), &options)?
            .filter(|reduction| reduction.family == *system.family())
            .ok_or_else(|| foreign("job"))?;
        let coefficients = reduction.family.map(|j, k| system.coefficients()[j][k].numerator().clone());
        let mut specialization =
            Specialization::new(&reduction, &coefficients, system.parameters().len(), &options)?;
        specialization.learn(reduction.word_prime(system.modulus()), 1.0, expected as f64, options.seed)?;
        if complex == Complex::Hybrid
            && let Some(hybrid) =
                hybrid::as_chosen(&specialization, &reduction, &coefficients, expected as f64, &options)?
        {
            specialization = hybrid;
        }
        let constant = |polynomial: &Polynomial| polynomial.integer_coefficients().next().unwrap_or_default();
        let integers = coefficients.iter().flatten().map(constant).collect();
        Ok(Self { specialization, integers })
    }

    /// Takes a piece off the front of `words`, if there is one, and gives its values.
    fn answer(&self, words: &mut &[u64]) -> Option<Result<Vec<u64>>> {
        let Specialization { engine, program } = &self.specialization;
        match program.variables() {
            0 => Primes::read(words).map(|Primes(primes)| engine.at_primes(&self.integers, &primes)),
            parameters => {
                PointPiece::read(words, parameters).map(|piece| self.specialization.values(&piece.points()))
            }
        }
    }
}

impl Worker {
    /// Prepares for the tasks of a job.
    ///
    /// # Errors
    /// If the bytes are no job that this release knows.
    pub fn new(job: &[u8]) -> Result<Self> {
        let kind = if let Some(worker) = RootWorker::new(job) {
            Kind::Roots(Box::new(worker?))
        } else if let Some(worker) = ParametricWorker::new(job) {
            Kind::Parametric(Box::new(worker?))
        } else if let Some(worker) = PathWorker::new(job) {
            Kind::Paths(Box::new(worker))
        } else {
            Kind::Resultant(Box::new(ResultantWorker::new(job)?))
        };
        Ok(Self { seal: Seal::of_job(job), kind })
    }

    /// Works out a task, on the calling thread.
    ///
    /// # Errors
    /// If the bytes are no task of this job, or an elimination is over the job's limit.
    pub fn answer(&self, task: &[u8]) -> Result<Vec<u8>> {
        let words = words(task).ok_or_else(|| foreign("task"))?;
        let mut rest = &words[..];
        let mut values = Vec::new();
        while !rest.is_empty() {
            let piece = match &self.kind {
                Kind::Resultant(worker) => worker.answer(&mut rest),
                Kind::Roots(worker) => worker.answer(&mut rest),
                Kind::Parametric(worker) => worker.answer(&mut rest),
                Kind::Paths(worker) => worker.answer(&mut rest),
            };
            values.extend(piece.ok_or_else(|| foreign("task"))??);
        }
        Ok(self.seal.for_task(task).close(&values))
    }
}

impl fmt::Debug for Worker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Worker").finish_non_exhaustive()
    }
}
