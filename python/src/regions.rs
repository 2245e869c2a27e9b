//! Regions of the parameters, and counts at given points. Rational numbers travel as text.

use std::sync::Arc;

use pyo3::prelude::*;
use rescomplex::{Decimal, Format, Rational, Report, RootCounter};

use crate::arrays::check;
use crate::job::Runner;
use crate::request::{Noted, Request, Written, sentences, text_of};
use crate::values::{Ratio, Value, ratio};
use crate::watch::unwatched;

/// The sample, the count, and with one parameter the ends of the interval.
type Region = (Vec<Ratio>, u64, Option<f64>, Option<f64>);

/// The parameters, the boundary, the regions, and the text of the command.
type Regions = (Vec<String>, Vec<Value>, Vec<Region>, String);

#[pyfunction]
pub fn regions(py: Python<'_>, request: Request) -> PyResult<Noted<Written<Regions>>> {
    request.run(py, move |input, options| {
        let equations = input.equations()?;
        let found = rescomplex::regions(&equations, options)?;
        let text = text_of(|out| found.write(Format::Text, out))?;

        let region = |own: &rescomplex::Region| {
            let [from, to] = [&own.from, &own.to].map(|end| end.as_ref().map(Decimal::to_f64));
            (own.sample.iter().map(ratio).collect(), own.count, from, to)
        };
        let answer = input.written(found, |found| {
            let boundary = found.boundary.into_iter().map(|own| Value::of(&own.into(), input.wants_text));
            (found.parameters, boundary.collect(), found.regions.iter().map(region).collect(), text)
        })?;
        Ok((answer, sentences(&equations.notes_for_solving())))
    })
}

#[pyclass(frozen)]
pub struct Counter {
    counter: Arc<RootCounter>,
    runner: Runner,
}

#[pyfunction]
pub fn counter(py: Python<'_>, request: Request) -> PyResult<Noted<Counter>> {
    let runner = request.runner();
    request.run(py, move |input, options| {
        let equations = input.equations()?;
        let counter = Arc::new(RootCounter::new(&equations, &unwatched(options))?);
        Ok((Counter { counter, runner }, sentences(&equations.notes_for_solving())))
    })
}

/// A count takes milliseconds, so Ctrl-C is looked for after so many.
const POINTS_IN_A_STEP: usize = 64;

#[pymethods]
impl Counter {
    #[getter]
    fn parameters(&self) -> &[String] {
        self.counter.parameters()
    }

    fn counts(&self, py: Python<'_>, points: Vec<Vec<String>>) -> PyResult<Vec<Option<u64>>> {
        let counter = self.counter.clone();
        self.runner.run(py, move |options, watch| {
            let mut counts = Vec::new();
            for step in points.chunks(POINTS_IN_A_STEP) {
                check(options)?;
                watch.step("counting the roots", counts.len() as u64, points.len() as u64);
                let point = |own: &Vec<String>| own.iter().map(|text| text.parse()).collect();
                let points: Vec<Vec<Rational>> = step.iter().map(point).collect::<rescomplex::Result<_>>()?;
                counts.extend(counter.counts(&points)?);
            }
            Ok(counts)
        })
    }
}
