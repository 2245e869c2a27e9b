//! The `rescomplex` command: arguments, progress and exit status. The mathematics is in the library.

mod arguments;
mod destination;
mod draw;
mod equation;
mod evaluate;
mod failure;
mod invocation;
mod job;
mod linux;
mod points;
mod pool;
mod progress;
mod regions;
mod resultant;
mod signals;
mod solve;
mod source;
mod structure;
mod verbose;
mod volume;

use std::ffi::OsString;

use arguments::Command;
use destination::Destination;
use failure::Failure;

pub use self::verbose::Log;
pub use crate::algebra::memory::Allocator;

/// Runs the command on these words, of which the first is its own name, and gives the exit status. It takes over the
/// process: its streams, its signals, its threads and the end of its memory. The global allocator should be [`Allocator`].
pub fn main(words: Vec<OsString>) -> u8 {
    crate::algebra::memory::on_exhaustion(failure::out_of_memory);
    crate::algebra::memory::prefer_huge_pages();
    match run(words) {
        Ok(()) => 0,
        Err(failure) => {
            failure.report();
            failure.status
        }
    }
}

fn run(words: Vec<OsString>) -> Result<(), Failure> {
    let arguments = invocation::read(words)?;
    match &arguments.command.unwrap_or(Command::Resultant(arguments.resultant)) {
        Command::Solve(arguments) => solve::run(arguments),
        Command::Eliminate(arguments) => equation::eliminate(arguments),
        Command::Implicitize(arguments) => equation::implicitize(arguments),
        Command::Resultant(arguments) => resultant::run(arguments),
        Command::Discriminant(arguments) => equation::discriminant(arguments),
        Command::Regions { at, missing, common } => regions::run(at.as_deref(), missing, common),
        Command::Evaluate(arguments) => evaluate::run(arguments),
        Command::MixedVolume { affine, common } => volume::run(*affine, common),
        Command::Info { formula, common } => structure::info(*formula, common),
        Command::Complex(common) => structure::complex(common),
        Command::Matrix { formula, common } => structure::matrix(*formula, common),
        Command::Initial { weights, common } => structure::initial(weights.as_ref(), common),
        Command::Product(common) => structure::product(common),
        Command::Draw(arguments) => draw::run(arguments),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut invocation::grammar(), "rescomplex", &mut script);
            Destination::new(None)?.write(|out| out.write_all(&script))
        }
        Command::Man => {
            Destination::new(None)?.write(|out| clap_mangen::Man::new(invocation::grammar()).render(out))
        }
    }
}
