//! The compiled part of the Python package. It trades in text, numbers and bytes; SymPy, NumPy,
//! SciPy and Dask are known only to the Python part. `rescomplex/_core.pyi` lists what is here.

mod arrays;
mod complex;
mod equation;
mod evaluator;
mod failure;
mod families;
mod job;
mod pictures;
mod regions;
mod request;
mod roots;
mod solver;
mod structure;
mod table;
mod values;
mod watch;

use std::ffi::OsString;

use pyo3::prelude::*;
use rescomplex::Formula;

use failure::Failure;
use request::{Noted, Request, Written, sentences};
use values::Value;

#[pyfunction]
fn resultant(
    py: Python<'_>,
    request: Request,
    formula: &str,
    factor: bool,
) -> PyResult<Noted<Written<Value>>> {
    let formula: Formula = formula.parse().map_err(Failure::from)?;
    request.run(py, move |input, options| {
        let system = input.system()?;
        let (value, remarks) = if factor {
            let product = formula.factored_resultant(&system, options)?;
            let remarks = system.notes_on(Some(&product.constant().clone().into()));
            (input.written(product, |own| Value::of_factors(&own, input.wants_text))?, remarks)
        } else {
            let value = formula.resultant(&system, options)?;
            let remarks = system.notes_on(Some(&value));
            (input.written(value, |own| Value::of(&own, input.wants_text))?, remarks)
        };

        let mut notes = system.notes().to_vec();
        notes.extend(formula.notes(&system, options)?);
        notes.extend(remarks);
        Ok((value, sentences(&notes)))
    })
}

/// Answers the tasks of one job, in a process of a cluster.
#[pyclass(frozen)]
struct Worker(rescomplex::Worker);

#[pymethods]
impl Worker {
    #[new]
    fn new(py: Python<'_>, job: &[u8]) -> Result<Self, Failure> {
        Ok(Self(py.detach(|| rescomplex::Worker::new(job))?))
    }

    fn answer(&self, py: Python<'_>, task: &[u8]) -> Result<Vec<u8>, Failure> {
        Ok(py.detach(|| self.0.answer(task))?)
    }
}

/// Outside the command, it is the system's allocator and nothing more.
#[global_allocator]
static ALLOCATOR: rescomplex::command::Allocator = rescomplex::command::Allocator;

/// The command line, for a process that does nothing else.
#[pyfunction]
fn command(py: Python<'_>, words: Vec<OsString>) -> u8 {
    py.detach(|| rescomplex::command::main(words))
}

#[pymodule]
mod _core {
    #[pymodule_export]
    use super::{
        Worker, command, complex::Complex, complex::complex, equation::discriminant, equation::eliminate,
        equation::ideal, equation::implicitize, equation::principal_discriminant, evaluator::Evaluator,
        evaluator::evaluator, failure::CoreError, families::cases, families::components, families::formulas,
        pictures::draw, regions::Counter, regions::counter, regions::regions, resultant, roots::mixed_volume,
        roots::solve, roots::solve_exact, solver::Solver, solver::solver, structure::formula_matrix,
        structure::initial_form, structure::product_formula, structure::ranks, structure::weyman_matrix,
        table::read_table,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
