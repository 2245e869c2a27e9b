//! What all commands share: the input, the options, notes and the way out.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::Arc;

use rescomplex::{
    Checkpoint, Equations, Event, InputOptions, Integer, Options, Report, ResultantComplex, SquareFamily,
    System,
};

use super::arguments::{Common, Format};
use super::destination::Destination;
use super::failure::Failure;
use super::pool;
use super::progress::Bar;
use super::signals;
use super::source::Source;
use super::verbose::Log;

pub struct Job<'a> {
    pub common: &'a Common,
    pub options: Options,
    source: Source,
    destination: Destination,
    bar: Bar,
    log: Option<Log>,
}

/// On standard error, where a failure to write does not end the job.
fn print_aside(line: String) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// For what has no polynomial, formula or root to write.
pub fn check_no_code(common: &Common, what: &str) -> Result<(), Failure> {
    if matches!(common.format, Format::Latex | Format::C | Format::Numpy) {
        return Err(Failure::usage(&format!(
            "latex, c and numpy are for polynomials, formulas and roots; {what} writes text, json or m2"
        )));
    }
    Ok(())
}

impl<'a> Job<'a> {
    pub fn start(common: &'a Common) -> Result<Self, Failure> {
        if common.format == Format::MatrixMarket {
            return Err(Failure::usage("only `matrix` writes Matrix Market"));
        }
        Self::start_in_any_format(common)
    }

    pub fn start_in_any_format(common: &'a Common) -> Result<Self, Failure> {
        let bar = Bar::new();
        let mut options = Options {
            seed: common.seed,
            kernel: common.kernel.map(Into::into),
            limits: common.limits.get(),
            ..Options::default()
        };
        let log = common.verbose.then(|| Log::start(print_aside));
        options.log = log.as_ref().map(Log::callback);
        if !common.quiet && !common.verbose && io::stderr().is_terminal() {
            options.progress = Some(bar.callback());
        }

        let can_leave_traces = options.progress.is_some() || common.output.is_some();
        let shown = bar.clone();
        let watching = if can_leave_traces {
            signals::tidy_up_before_exit(move || shown.clear())
        } else {
            signals::end_on_interrupt()
        };
        watching.map_err(|error| Failure::io("watch for", "signals", &error))?;
        pool::start(common.threads).map_err(|error| Failure::io("start", "the threads", &error))?;

        if common.file.is_none() && io::stdin().is_terminal() {
            let _ = writeln!(
                io::stderr(),
                "reading standard input; end it with Ctrl-D, or see `rescomplex --help`"
            );
        }
        let open = |directory: &Path| {
            Checkpoint::open(directory)
                .map_err(|error| Failure::io("use the checkpoint", &directory.display().to_string(), &error))
        };
        options.checkpoint = common.checkpoint.as_deref().map(open).transpose()?.map(Arc::new);
        let destination = Destination::new(common.output.as_deref())?;
        Ok(Self {
            source: Source::read(common.file.as_deref(), &options.limits)?,
            common,
            options,
            destination,
            bar,
            log,
        })
    }

    pub fn system(&self) -> Result<System, Failure> {
        let system = System::parse(&self.source.text, &self.common.input_options())
            .map_err(|error| self.source.blame(error))?;
        self.check_doubles(system.modulus().or(system.ring_modulus()))?;
        self.understood(&system);
        self.note(system.notes());
        Ok(system)
    }

    /// For the commands that show what lies behind the resultant, where a 0 would not be seen as one.
    pub fn system_with_its_remark(&self) -> Result<System, Failure> {
        let system = self.system()?;
        self.note(system.note_on_vanishing(&self.options)?);
        Ok(system)
    }

    pub fn equations(&self) -> Result<Equations, Failure> {
        let equations = self.parse_equations(&self.common.input_options())?;
        self.note(equations.notes());
        Ok(equations)
    }

    /// For the commands that have no use for homogeneous coordinates. The notes are left to them.
    pub fn affine_equations(&self) -> Result<Equations, Failure> {
        self.parse_equations(&self.affine_options())
    }

    pub fn square_family(&self) -> Result<SquareFamily, Failure> {
        SquareFamily::parse(&self.source.text, &self.affine_options())
            .map_err(|error| self.source.blame(error))
    }

    fn affine_options(&self) -> InputOptions {
        let mut options = self.common.input_options();
        options.homogeneous = false;
        options
    }

    fn parse_equations(&self, options: &InputOptions) -> Result<Equations, Failure> {
        let equations =
            Equations::parse(&self.source.text, options).map_err(|error| self.source.blame(error))?;
        self.check_doubles(equations.modulus().or(equations.ring_modulus()))?;
        self.understood(&equations);
        Ok(equations)
    }

    /// The result would be refused too, but only after all the work.
    fn check_doubles(&self, modulus: Option<&Integer>) -> Result<(), Failure> {
        if modulus.is_some() && matches!(self.common.format, Format::C | Format::Numpy) {
            return Err(Failure::usage(
                "c and numpy compute in doubles, so they cannot be used with a modulus",
            ));
        }
        Ok(())
    }

    fn understood(&self, input: &dyn Display) {
        if let Some(log) = &self.log {
            log.print_input(input);
        }
    }

    fn begin(&self, stage: &'static str) {
        if let Some(log) = &self.log {
            log.record(Event::Stage(stage));
        }
    }

    pub fn complex(&self, system: &System) -> Result<ResultantComplex, Failure> {
        self.complex_under(system, &self.options)
    }

    /// For a caller that never asks for the differentials, so that their size does not matter.
    pub fn complex_without_matrices(&self, system: &System) -> Result<ResultantComplex, Failure> {
        let mut options = self.options.clone();
        options.limits.matrix_size = u64::MAX;
        self.complex_under(system, &options)
    }

    fn complex_under(&self, system: &System, options: &Options) -> Result<ResultantComplex, Failure> {
        let complex = ResultantComplex::of(system, options)?;
        self.note(complex.notes());
        Ok(complex)
    }

    pub fn note(&self, notes: impl IntoIterator<Item: Display>) {
        self.bar.clear();
        for note in notes.into_iter().filter(|_| !self.common.quiet) {
            print_aside(format!("note: {note}"));
        }
    }

    pub fn write(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
        if let Some(checkpoint) = &self.options.checkpoint
            && checkpoint.stored() + checkpoint.damaged() > 0
        {
            let reused = checkpoint.reused();
            let other = checkpoint.stored().saturating_sub(reused);
            let damaged = checkpoint.damaged();
            self.note([format!(
                "the checkpoint gave {reused} pieces; not used: {other} of other jobs, and {damaged} damaged"
            )]);
        }
        self.begin("writing");
        self.destination.write(content)
    }

    pub fn report(&self, result: &dyn Report) -> Result<(), Failure> {
        self.write(|out| result.write(self.common.format.into(), out))
    }
}

impl Drop for Job<'_> {
    fn drop(&mut self) {
        self.bar.clear();
        if let Some(log) = &self.log {
            log.print_times();
        }
    }
}
