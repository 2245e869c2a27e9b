//! What all commands share: the input, the options, notes and the way out.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::Arc;

use rescomplex::{Checkpoint, Equations, Options, Report, System};

use crate::arguments::{Common, Format};
use crate::failure::Failure;
use crate::files::{Destination, Source, abandon};
use crate::progress::Bar;

pub struct Job<'a> {
    pub common: &'a Common,
    pub options: Options,
    pub source: Source,
    destination: Destination,
    bar: Bar,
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
        let mut options = Options::default();
        (options.seed, options.kernel, options.limits) =
            (common.seed, common.kernel.map(Into::into), common.limits.get());
        options.progress = (!common.quiet && io::stderr().is_terminal()).then(|| bar.callback());
        // Leaving at once is safe, since files only ever appear whole; and FLINT cannot be asked to stop.
        let interrupted = bar.clone();
        let _ = ctrlc::set_handler(move || {
            interrupted.clear();
            abandon(130)
        });
        // This thread joins the pool and stays in it. Unlike the global pool, it need not wait for the
        // other threads to start, which takes longer than a small job.
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(common.threads.map_or(0, Into::into))
            .use_current_thread();
        std::mem::forget(
            pool.build().map_err(|error| Failure::io("start", "the threads", &io::Error::other(error)))?,
        );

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
        })
    }

    pub fn system(&self) -> Result<System, Failure> {
        let system = System::parse(&self.source.text, &self.common.input_options())
            .map_err(|error| self.source.blame(error))?;
        self.note(system.notes());
        Ok(system)
    }

    pub fn equations(&self) -> Result<Equations, Failure> {
        let equations = Equations::parse(&self.source.text, &self.common.input_options())
            .map_err(|error| self.source.blame(error))?;
        self.note(equations.notes());
        Ok(equations)
    }

    pub fn note(&self, notes: impl IntoIterator<Item: Display>) {
        self.bar.clear();
        for note in notes.into_iter().filter(|_| !self.common.quiet) {
            let _ = writeln!(io::stderr(), "note: {note}");
        }
    }

    pub fn write(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
        let checkpoint = self
            .options
            .checkpoint
            .iter()
            .filter(|checkpoint| checkpoint.stored() + checkpoint.damaged() > 0);
        self.note(checkpoint.map(|checkpoint| {
            let (reused, other) =
                (checkpoint.reused(), checkpoint.stored().saturating_sub(checkpoint.reused()));
            format!(
                "the checkpoint gave {reused} pieces; not used: {other} of other jobs, and {} damaged",
                checkpoint.damaged()
            )
        }));
        self.destination.write(content)
    }

    pub fn report(&self, result: &dyn Report) -> Result<(), Failure> {
        self.write(|out| result.write(self.common.format.into(), out))
    }
}

impl Drop for Job<'_> {
    fn drop(&mut self) {
        self.bar.clear();
    }
}
