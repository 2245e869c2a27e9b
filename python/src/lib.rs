//! The compiled part of the Python package. It trades in text, numbers and bytes; SymPy, NumPy,
//! SciPy and Dask are known only to the Python part. `rescomplex/_core.pyi` lists what is here.

mod arrays;
mod complex;
mod equation;
mod evaluator;
mod failure;
mod families;
mod job;
mod regions;
mod request;
mod roots;
mod solver;
mod values;

use std::ffi::OsString;

use pyo3::prelude::*;
use rescomplex::{Formula, WeymanComplex};

use failure::Failure;
use request::{Noted, Request, sentences};
use values::Value;

#[pyfunction]
fn resultant(py: Python<'_>, request: Request, formula: &str, factor: bool) -> PyResult<Noted<Value>> {
    let formula: Formula = formula.parse().map_err(Failure::from)?;
    request.run(py, move |input, options| {
        let system = input.system()?;
        let (value, remarks) = if factor {
            let product = formula.factored_resultant(&system, options)?;
            (
                Value::of_factors(&product, input.wants_text),
                system.notes_on(Some(&product.constant().clone().into())),
            )
        } else {
            let value = formula.resultant(&system, options)?;
            (Value::of(&value, input.wants_text), system.notes_on(Some(&value)))
        };

        let mut notes = system.notes().to_vec();
        notes.extend(formula.notes(&system, options)?);
        notes.extend(remarks);
        Ok((value, sentences(&notes)))
    })
}

/// The size, and the row, the column and the value of each entry.
type Matrix = (usize, Vec<(usize, usize, Value)>);

#[pyfunction]
fn weyman_matrix(py: Python<'_>, request: Request) -> PyResult<Noted<Matrix>> {
    request.run(py, move |input, options| {
        let system = input.system()?;
        let matrix = WeymanComplex::of(&system, options)?.matrix(&system, options)?;
        let entries = matrix
            .entries()
            .iter()
            .map(|(row, column, value)| (*row, *column, Value::of(value, input.wants_text)));
        Ok(((matrix.size(), entries.collect()), sentences(system.notes())))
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
        regions::Counter, regions::counter, regions::draw_regions, regions::regions, resultant,
        roots::mixed_volume, roots::solve, roots::solve_exact, solver::Solver, solver::solver, weyman_matrix,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
