//! The command `draw`.

use rescomplex::{Equations, Plot, System};

use super::arguments::Draw;
use super::failure::Failure;
use super::job::Job;

pub fn run(arguments: &Draw) -> Result<(), Failure> {
    let job = Job::start(&arguments.common)?;
    let is_chosen = arguments.curve || arguments.roots || arguments.regions;
    let equations = if is_chosen {
        job.affine_equations()?
    } else {
        match job.system() {
            Ok(system) => return complex(&job, &system, arguments),
            // Equations that have parameters and are no curve were meant as a system, so its fault is the one to tell.
            Err(failure) => job.affine_equations().ok().filter(Plot::suits).ok_or(failure)?,
        }
    };
    job.note(equations.notes());
    let plot = plot(&job, &equations, arguments)?;
    if plot.is_empty() {
        job.note(["nothing of it lies in the picture"]);
    }
    job.write(|out| plot.write_svg(out))
}

fn complex(job: &Job<'_>, system: &System, arguments: &Draw) -> Result<(), Failure> {
    if arguments.window.is_some() {
        return Err(Failure::usage(
            "--window is for --curve, --roots and --regions, but without them this input shows its complex",
        ));
    }
    let complex = job.complex(system)?;
    job.write(|out| complex.write_svg(out))
}

fn plot(job: &Job<'_>, equations: &Equations, arguments: &Draw) -> rescomplex::Result<Plot> {
    let draw = match arguments {
        Draw { curve: true, .. } => Plot::curve,
        Draw { roots: true, .. } => Plot::roots,
        Draw { regions: true, .. } => Plot::regions,
        _ => Plot::of,
    };
    draw(equations, arguments.window, &job.options)
}
