//! The resultant complex of a system.

use std::sync::Arc;

use pyo3::prelude::*;
use rescomplex::{
    Export, Facet, FactoredBlock, FactoredMinor, Factorization, Options, Report, ResultantComplex, Summary,
    System, Working,
};

use crate::arrays::array;
use crate::failure::Failure;
use crate::job::{self, Runner};
use crate::request::{Noted, Request, format_named, sentences, text_of};
use crate::values::{Int, Ratio, Value, ratio};

struct Built {
    system: System,
    complex: ResultantComplex,
    options: Options,
    wants_text: bool,
}

#[pyclass(frozen)]
pub struct Complex {
    built: Arc<Built>,
    runner: Runner,
}

#[pyfunction]
pub fn complex(py: Python<'_>, request: Request) -> PyResult<Noted<Complex>> {
    let runner = request.runner();
    request.run(py, move |input, options| {
        let system = input.system()?;
        let complex = ResultantComplex::of(&system, options)?;
        let notes = sentences(system.notes().iter().chain(complex.notes()));
        let built = Built { system, complex, options: options.clone(), wants_text: input.wants_text };
        Ok((Complex { built: Arc::new(built), runner }, notes))
    })
}

impl Complex {
    fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Built, &Options) -> Result<T, Failure> + Send + 'static,
    ) -> PyResult<T> {
        let built = self.built.clone();
        job::run(py, &self.runner, None, built.options.clone(), move |options| work(&built, options))
    }
}

/// A subset, an exponent, and whether it is admissible.
type Element = (Vec<usize>, Vec<i64>, bool);

/// For each minor its determinant and its blocks, each with size and count; what cancels; and the resultant.
type Steps = (Vec<(Value, Vec<(usize, usize, Value)>)>, Option<Value>, Value);

#[pymethods]
impl Complex {
    fn ranks(&self) -> Vec<usize> {
        self.built.complex.ranks()
    }

    fn degrees(&self) -> Vec<u64> {
        self.built.complex.degrees()
    }

    fn essential(&self) -> Option<&[usize]> {
        self.built.complex.essential()
    }

    fn multiplicity(&self) -> u64 {
        self.built.complex.multiplicity()
    }

    fn sign(&self) -> i64 {
        self.built.complex.sign()
    }

    fn supports(&self) -> Vec<&[Vec<i64>]> {
        self.built.complex.family().supports().iter().map(|support| support.points()).collect()
    }

    fn cells(&self) -> Vec<&[Vec<usize>]> {
        self.built.complex.subdivision().cells().iter().map(|cell| cell.faces()).collect()
    }

    fn shift(&self) -> Vec<Ratio> {
        self.built.complex.shift().coordinates().iter().map(ratio).collect()
    }

    fn lift(&self, py: Python<'_>) -> PyResult<Vec<Vec<Option<Ratio>>>> {
        self.run(py, |built, _| {
            let lift = built.complex.subdivision().lift()?;
            Ok(lift.heights().iter().map(|row| row.iter().map(|x| x.as_ref().map(ratio)).collect()).collect())
        })
    }

    fn coefficients(&self, py: Python<'_>) -> PyResult<Vec<Value>> {
        self.run(py, |built, _| {
            Ok(built.system.coefficients().iter().flatten().map(|c| Value::of(c, built.wants_text)).collect())
        })
    }

    fn terms(&self, py: Python<'_>) -> PyResult<Vec<Vec<Element>>> {
        self.run(py, |built, _| {
            let element = |e: &rescomplex::BasisElement| (e.subset.clone(), e.exponent.clone(), e.admissible);
            Ok(built.complex.terms().iter().map(|basis| basis.iter().map(element).collect()).collect())
        })
    }

    /// For each differential, an array of rows `[row, column, ±k]`.
    fn differentials(&self, py: Python<'_>) -> PyResult<Vec<Vec<u8>>> {
        let row = |entry: rescomplex::Entry| {
            let k = (entry.coefficient as i64 + 1) * if entry.negated { -1 } else { 1 };
            [entry.row as u64, entry.column as u64, k.cast_unsigned()]
        };
        self.run(py, move |built, _| {
            Ok(built.complex.differentials().iter().map(|d| array(d.entries().flat_map(row))).collect())
        })
    }

    fn minors(&self, py: Python<'_>) -> PyResult<Vec<[Vec<usize>; 2]>> {
        self.run(py, |built, _| {
            Ok(built
                .complex
                .minors()
                .iter()
                .map(|minor| [minor.rows().into(), minor.columns().into()])
                .collect())
        })
    }

    fn determinant(&self, py: Python<'_>) -> PyResult<Value> {
        self.run(py, |built, options| {
            Ok(Value::of(&built.complex.determinant(&built.system, options)?, built.wants_text))
        })
    }

    fn working(&self, py: Python<'_>) -> PyResult<Steps> {
        self.run(py, |built, options| {
            let working = Working::new(&built.complex, &built.system, options)?;
            let value = |factors: &Factorization| Value::of_factors(factors, built.wants_text);
            let block = |block: &FactoredBlock| (block.size, block.count, value(&block.determinant));
            let minor =
                |minor: &FactoredMinor| (value(&minor.determinant), minor.blocks.iter().map(block).collect());
            Ok((
                working.minors.iter().map(minor).collect(),
                working.cancelled.as_ref().map(value),
                value(&working.resultant),
            ))
        })
    }

    /// The outer normal, the height and the divisor of each.
    fn facets(&self) -> Vec<(Vec<Int>, Int, Int)> {
        let facet =
            |own: Facet| (own.normal.into_iter().map(Int).collect(), Int(own.height), Int(own.divisor));
        self.built.complex.facets().into_iter().map(facet).collect()
    }

    fn export(&self, py: Python<'_>, format: &str) -> PyResult<String> {
        let format = format_named(format)?;
        self.run(py, move |built, _| {
            let export = Export(Summary::new(&built.complex, &built.system)?);
            text_of(|out| export.write(format, out))
        })
    }

    fn svg(&self, py: Python<'_>) -> PyResult<String> {
        self.run(py, |built, _| text_of(|out| built.complex.write_svg(out)))
    }
}
