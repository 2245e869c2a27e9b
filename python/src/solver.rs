//! The solver in floating point, at arrays of rows. An array comes as its bytes and its number of rows.

use std::sync::Arc;

use pyo3::prelude::*;
use rescomplex::{Complex64, FloatSolutions, TemplateSolver};

use crate::arrays::{array, in_steps, rows, words};
use crate::job::Runner;
use crate::request::{Noted, Request, sentences};
use crate::watch::unwatched;

#[pyclass(frozen)]
pub struct Solver {
    solver: Arc<TemplateSolver>,
    runner: Runner,
}

#[pyfunction]
pub fn solver(py: Python<'_>, request: Request) -> PyResult<Noted<Solver>> {
    let runner = request.runner();
    request.run(py, move |input, options| {
        let equations = input.equations()?;
        let solver = Arc::new(TemplateSolver::new(&equations, &unwatched(options))?);
        Ok((Solver { solver, runner }, sentences(equations.notes())))
    })
}

/// For each of the `count` roots of a row, its coordinates and then its residual, all as complex numbers. A root that
/// was not found is not a number.
fn record(found: &FloatSolutions, count: usize, variables: usize, out: &mut Vec<u8>) {
    let known = found.roots.iter().flat_map(|root| root.point.iter().copied().chain([root.residual.into()]));
    let all =
        known.chain(std::iter::repeat(Complex64::new(f64::NAN, f64::NAN))).take(count * (variables + 1));
    out.extend(array(all.flat_map(|number| [number.re.to_bits(), number.im.to_bits()])));
}

#[pymethods]
impl Solver {
    #[getter]
    fn parameters(&self) -> &[String] {
        self.solver.parameters()
    }

    #[getter]
    fn variables(&self) -> &[String] {
        self.solver.variables()
    }

    #[getter]
    fn root_count(&self) -> usize {
        self.solver.root_count()
    }

    /// A [`record`] for each row.
    fn solve(&self, py: Python<'_>, values: &[u8], count: usize) -> PyResult<Vec<u8>> {
        let solver = self.solver.clone();
        let entries: Vec<f64> = words(values).map(f64::from_bits).collect();
        self.runner.run(py, move |options, watch| {
            let rows = rows(&entries, count);
            let mut records = Vec::new();
            in_steps(count, options, watch, |range| {
                for found in solver.solve(&rows[range])? {
                    record(&found, solver.root_count(), solver.variables().len(), &mut records);
                }
                Ok(())
            })?;
            Ok(records)
        })
    }
}
