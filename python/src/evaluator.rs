//! The evaluator, at arrays of points. An array comes as its bytes and its number of rows.

use std::sync::Arc;

use pyo3::prelude::*;
use rayon::prelude::*;
use rescomplex::{Complex64, Error, Rational};

use crate::arrays::{array, check, in_steps, rows, words};
use crate::failure::Failure;
use crate::job::Runner;
use crate::request::{Noted, Request, sentences};
use crate::values::{Ratio, ratio};
use crate::watch::unwatched;

#[pyclass(frozen)]
pub struct Evaluator {
    evaluator: Arc<rescomplex::Evaluator>,
    runner: Runner,
    #[pyo3(get)]
    parameters: Vec<String>,
    /// The system's modulus, if vector lanes can take it.
    #[pyo3(get)]
    prime: Option<u64>,
}

#[pyfunction]
pub fn evaluator(py: Python<'_>, request: Request) -> PyResult<Noted<Evaluator>> {
    let runner = request.runner();
    request.run(py, move |input, options| {
        let system = input.system()?;
        let evaluator = Evaluator {
            evaluator: Arc::new(rescomplex::Evaluator::new(&system, &unwatched(options))?),
            runner,
            parameters: system.parameters().to_vec(),
            prime: system.modulus().and_then(|p| p.to_i64()?.try_into().ok()),
        };
        let notes = system.notes_on_values(&evaluator.evaluator, options)?;
        Ok((evaluator, sentences(system.notes().iter().chain(&notes))))
    })
}

impl Evaluator {
    /// The `values` at `count` points, many at a time.
    fn in_lanes<X: Send + Sync + 'static, T: Send + 'static>(
        &self,
        py: Python<'_>,
        entries: Vec<X>,
        count: usize,
        values: impl Fn(&rescomplex::Evaluator, &[&[X]]) -> rescomplex::Result<Vec<T>> + Send + 'static,
    ) -> PyResult<Vec<T>> {
        let evaluator = self.evaluator.clone();
        self.runner.run(py, move |options, watch| {
            let points = rows(&entries, count);
            let mut found = Vec::with_capacity(count);
            in_steps(count, options, watch, |range| {
                match values(&evaluator, &points[range.clone()]) {
                    Ok(more) => found.extend(more),
                    // From the start, so that the error counts the points as the caller does.
                    Err(_) => found = values(&evaluator, &points[..range.end])?,
                }
                Ok(())
            })?;
            Ok(found)
        })
    }

    /// The `value` at each of `count` points, on all threads. The first failure in order is raised.
    fn at_each<X: Send + Sync + 'static, T: Send + 'static>(
        &self,
        py: Python<'_>,
        entries: Vec<X>,
        count: usize,
        value: impl Fn(&rescomplex::Evaluator, &[X]) -> rescomplex::Result<T> + Send + Sync + 'static,
    ) -> PyResult<Vec<T>> {
        let evaluator = self.evaluator.clone();
        self.runner.run(py, move |options, watch| {
            let at = |point: &&[X]| check(options).and_then(|()| value(&evaluator, point)).map_err(Box::new);
            let points = rows(&entries, count);
            let mut values = Vec::with_capacity(count);
            in_steps(count, options, watch, |range| {
                values.par_extend(points[range].par_iter().map(at));
                Ok(())
            })?;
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
        let entries = words(points).map(f64::from_bits).collect();
        let values = self.in_lanes(py, entries, count, |evaluator, points| evaluator.reals(points))?;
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
        let values = self.in_lanes(py, words(points).collect(), count, move |evaluator, points| {
            evaluator.modular(prime, points)
        })?;
        Ok(array(values))
    }
}
