//! Pictures, as SVG.

use pyo3::prelude::*;
use rescomplex::{Options, Plot, ResultantComplex, System};

use crate::failure::Failure;
use crate::request::{Noted, Request, sentences, text_of};

/// Without a `kind` it is the complex of a system that has one, as for the command.
#[pyfunction]
pub fn draw(
    py: Python<'_>,
    request: Request,
    kind: Option<String>,
    window: Option<String>,
) -> PyResult<Noted<String>> {
    request.run(py, move |input, options| {
        let window = window.map(|text| text.parse()).transpose()?;
        let equations = match kind.as_deref() {
            Some("curve" | "roots" | "regions") => input.equations()?,
            None | Some("complex") => match input.system() {
                Ok(_) if window.is_some() => {
                    return Err(Failure::invalid("a complex has no `window`; choose another `kind`".into()));
                }
                Ok(system) => return complex(&system, options),
                Err(fault) => {
                    input.equations().ok().filter(|own| kind.is_none() && Plot::suits(own)).ok_or(fault)?
                }
            },
            Some(other) => {
                let kinds = r#""curve", "roots", "regions", "complex""#;
                return Err(Failure::invalid(format!("`kind` is one of {kinds}, found {other:?}")));
            }
        };
        let draw = match kind.as_deref() {
            Some("curve") => Plot::curve,
            Some("roots") => Plot::roots,
            Some("regions") => Plot::regions,
            _ => Plot::of,
        };
        let plot = draw(&equations, window, options)?;
        let notes = if kind.as_deref() == Some("regions") {
            equations.notes_for_solving()
        } else {
            equations.notes().to_vec()
        };
        Ok((text_of(|out| plot.write_svg(out))?, sentences(&notes)))
    })
}

fn complex(system: &System, options: &Options) -> Result<Noted<String>, Failure> {
    let complex = ResultantComplex::of(system, options)?;
    Ok((text_of(|out| complex.write_svg(out))?, sentences(system.notes().iter().chain(complex.notes()))))
}
