//! The evaluator, at arrays of points. An array comes as its bytes and its number of rows.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Instant;

use pyo3::prelude::*;
use rayon::prelude::*;
use rescomplex::{Complex64, Error, Options, Rational};

use crate::failure::Failure;
use crate::job;
use crate::request::{Noted, Request, sentences};
use crate::values::{Ratio, array, ratio};

#[pyclass(frozen)]
pub struct Evaluator {
    evaluator: Arc<rescomplex::Evaluator>,
    threads: usize,
    #[pyo3(get)]
    parameters: Vec<String>,
    /// The system's modulus, if vector lanes can take it.
    #[pyo3(get)]
    prime: Option<i64>,
}

#[pyfunction]
pub fn evaluator(py: Python<'_>, request: Request) -> PyResult<Noted<Evaluator>> {
    let threads = request.threads;
    request.run(py, move |input, options| {
        let system = input.system()?;
        let evaluator = Evaluator {
            evaluator: Arc::new(rescomplex::Evaluator::new(&system, options)?),
            threads,
            parameters: system.parameters().to_vec(),
            prime: system.modulus().and_then(|p| p.to_i64()),
        };
        Ok((evaluator, sentences(system.notes().iter().chain(&system.torus_note()))))
    })
}

/// The evaluator's own flag belongs to the call that built it, so each later call watches its own.
fn check(options: &Options) -> rescomplex::Result<()> {
    let is_cancelled = options.cancel.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed));
    if is_cancelled { Err(Error::Cancelled) } else { Ok(()) }
}

fn rows<T>(entries: &[T], count: usize) -> Vec<&[T]> {
    let width = entries.len() / count.max(1);
    (0..count).map(|row| &entries[row * width..][..width]).collect()
}

fn words(bytes: &[u8]) -> impl Iterator<Item = u64> {
    bytes.as_chunks().0.iter().copied().map(u64::from_ne_bytes)
}

impl Evaluator {
    /// The `value` at each of `count` points, on all threads. The first failure in order is raised.
    fn at_each<X: Send + Sync + 'static, T: Send + 'static>(
        &self,
        py: Python<'_>,
        entries: Vec<X>,
        count: usize,
        value: impl Fn(&rescomplex::Evaluator, &[X]) -> rescomplex::Result<T> + Send + Sync + 'static,
    ) -> PyResult<Vec<T>> {
        let evaluator = self.evaluator.clone();
        job::run(py, self.threads, None, Options::default(), move |options| {
            let at = |point| check(options).and_then(|()| value(&evaluator, point)).map_err(Box::new);
            let values: Vec<_> = rows(&entries, count).into_par_iter().map(at).collect();
            let named = |(index, value): (usize, Result<T, Box<Error>>)| {
                value.map_err(|error| Failure::from(*error).at_point(index))
            };
            values.into_iter().enumerate().map(named).collect()
        })
    }
}

#[pymethods]
impl Evaluator {
    /// An array of rows: a mantissa, and the exponent as an integer.
    fn real(&self, py: Python<'_>, points: &[u8], count: usize) -> PyResult<Vec<u8>> {
        let values = self.at_each(
            py,
            words(points).map(f64::from_bits).collect(),
            count,
            rescomplex::Evaluator::real,
        )?;
        Ok(array(values.iter().flat_map(|x| [x.mantissa.to_bits(), x.exponent.cast_unsigned()])))
    }

    /// As for `real`, with two words for each mantissa.
    fn complex(&self, py: Python<'_>, points: &[u8], count: usize) -> PyResult<Vec<u8>> {
        let parts: Vec<f64> = words(points).map(f64::from_bits).collect();
        let entries = parts.as_chunks().0.iter().map(|&[re, im]| Complex64::new(re, im)).collect();
        let values = self.at_each(py, entries, count, rescomplex::Evaluator::complex)?;
        Ok(array(
            values
                .iter()
                .flat_map(|x| [x.mantissa.re.to_bits(), x.mantissa.im.to_bits(), x.exponent.cast_unsigned()]),
        ))
    }

    fn exact(&self, py: Python<'_>, points: Vec<String>, count: usize) -> PyResult<Vec<Ratio>> {
        self.at_each(py, points, count, |evaluator, point| {
            let point = point.iter().map(|x| x.parse()).collect::<Result<Vec<Rational>, _>>()?;
            Ok(ratio(&evaluator.exact(&point)?))
        })
    }

    fn modular(&self, py: Python<'_>, points: &[u8], count: usize, prime: u64) -> PyResult<Vec<u8>> {
        let (evaluator, entries) = (self.evaluator.clone(), words(points).collect::<Vec<_>>());
        job::run(py, self.threads, None, Options::default(), move |options| {
            let (points, mut values, mut step) = (rows(&entries, count), Vec::new(), 256);
            // In steps of about a tenth of a second, so that an abandoned call ends soon.
            loop {
                check(options)?;
                let (started, end) = (Instant::now(), count.min(values.len() + step));
                match evaluator.modular(prime, &points[values.len()..end]) {
                    Ok(more) => values.extend(more),
                    // From the start, so that the error counts the points as the caller does.
                    Err(_) => values = evaluator.modular(prime, &points[..end])?,
                }
                if end == count {
                    return Ok(array(values));
                }
                step *= if started.elapsed().as_millis() < 50 { 4 } else { 1 };
            }
        })
    }
}
