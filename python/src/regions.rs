//! Regions of the parameters, and counts at given points. Rational numbers travel as text.

use std::sync::Arc;

use pyo3::prelude::*;
use rescomplex::{Decimal, Options, Rational, Report, RootCounter};

use crate::arrays::check;
use crate::failure::Failure;
use crate::job;
use crate::request::{Noted, Request, sentences};
use crate::values::{Ratio, Value, ratio};

/// The sample, the count, and with one parameter the ends of the interval.
type Region = (Vec<Ratio>, u64, Option<f64>, Option<f64>);

/// The parameters, the boundary, the regions, and the text of the command.
type Regions = (Vec<String>, Vec<Value>, Vec<Region>, String);

#[pyfunction]
pub fn regions(py: Python<'_>, request: Request) -> PyResult<Noted<Regions>> {
    request.run(py, move |input, options| {
        let equations = input.equations()?;
        let found = rescomplex::regions(&equations, options)?;
        let mut text = Vec::new();
        found
            .write(rescomplex::Format::Text, &mut text)
            .map_err(|error| Failure::invalid(error.to_string()))?;

        let region = |own: &rescomplex::Region| {
            let [from, to] = [&own.from, &own.to].map(|end| end.as_ref().map(Decimal::to_f64));
            (own.sample.iter().map(ratio).collect(), own.count, from, to)
        };
        let boundary = found.boundary.into_iter().map(|own| Value::of(&own.into(), input.wants_text));
        let regions = found.regions.iter().map(region).collect();
        let answer =
            (found.parameters, boundary.collect(), regions, String::from_utf8_lossy(&text).into_owned());
        Ok((answer, sentences(&equations.notes_for_solving())))
    })
}

/// The picture as SVG.
#[pyfunction]
pub fn draw_regions(py: Python<'_>, request: Request, window: Option<String>) -> PyResult<Noted<String>> {
    request.run(py, move |input, options| {
        let equations = input.equations()?;
        let window = window.map(|text| text.parse()).transpose()?;
        let mut svg = Vec::new();
        let plot = rescomplex::Plot::regions(&equations, window, options)?;
        plot.write_svg(&mut svg).map_err(|error| Failure::invalid(error.to_string()))?;
        Ok((String::from_utf8_lossy(&svg).into_owned(), sentences(&equations.notes_for_solving())))
    })
}

#[pyclass(frozen)]
pub struct Counter {
    counter: Arc<RootCounter>,
    threads: usize,
}

#[pyfunction]
pub fn counter(py: Python<'_>, request: Request) -> PyResult<Noted<Counter>> {
    let threads = request.threads;
    request.run(py, move |input, options| {
        let equations = input.equations()?;
        let counter = Arc::new(RootCounter::new(&equations, options)?);
        Ok((Counter { counter, threads }, sentences(&equations.notes_for_solving())))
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
        job::run(py, self.threads, None, Options::default(), move |options| {
            let mut counts = Vec::new();
            for step in points.chunks(POINTS_IN_A_STEP) {
                check(options)?;
                let point = |own: &Vec<String>| own.iter().map(|text| text.parse()).collect();
                let points: Vec<Vec<Rational>> = step.iter().map(point).collect::<rescomplex::Result<_>>()?;
                counts.extend(counter.counts(&points)?);
            }
            Ok(counts)
        })
    }
}
