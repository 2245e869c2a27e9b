//! What `--verbose` prints: the input as it was understood, each route and size once, when it is first met,
//! and at the end the time of each stage.

use std::fmt::Display;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use rescomplex::{Event, EventCallback};

/// The parts of a job have sizes of their own. The first few say what the job is like.
const MOST_SIZES: usize = 12;

/// Longer lines and lists would bury what follows. A screen holds about so much.
const LONGEST_LINE: usize = 2000;
const MOST_LINES: usize = 200;

/// The lines of a job.
#[derive(Clone)]
pub struct Log {
    state: Arc<Mutex<State>>,
    print: Arc<dyn Fn(String) + Send + Sync>,
}

struct State {
    routes: Vec<String>,
    sizes: Vec<String>,
    /// In the order of their first turns.
    times: Vec<(&'static str, Duration)>,
    stage: &'static str,
    since: Instant,
}

impl Log {
    /// Each line goes to `print`, without its end.
    pub fn start(print: impl Fn(String) + Send + Sync + 'static) -> Self {
        let state = State {
            routes: Vec::new(),
            sizes: Vec::new(),
            times: Vec::new(),
            stage: "reading",
            since: Instant::now(),
        };
        Self { state: Arc::new(Mutex::new(state)), print: Arc::new(print) }
    }

    /// For [`Options::log`](rescomplex::Options::log).
    pub fn callback(&self) -> EventCallback {
        let log = self.clone();
        Arc::new(move |event| log.record(event))
    }

    /// A route or a size is printed, and a stage is timed.
    pub fn record(&self, event: Event<'_>) {
        let mut state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        match event {
            Event::Route(route) => self.print_once("route", route, &mut state.routes),
            Event::Size(size) if state.sizes.len() < MOST_SIZES => {
                self.print_once("size", size, &mut state.sizes)
            }
            Event::Stage(stage) => state.begin(stage),
            _ => {}
        }
    }

    fn print_once(&self, label: &str, text: &str, printed: &mut Vec<String>) {
        if !printed.iter().any(|before| before == text) {
            (self.print)(format!("{label}: {text}"));
            printed.push(text.into());
        }
    }

    /// Reading has ended with it.
    pub fn print_input(&self, input: &dyn Display) {
        self.record(Event::Stage("preparing"));
        let text = input.to_string();
        for line in text.lines().take(MOST_LINES) {
            let shown = &line[..line.floor_char_boundary(LONGEST_LINE)];
            (self.print)(format!("input: {shown}{}", if shown.len() < line.len() { "…" } else { "" }));
        }
        if let Some(more @ 1..) = text.lines().count().checked_sub(MOST_LINES) {
            (self.print)(format!("input: … and {more} more lines"));
        }
    }

    /// The job has ended.
    pub fn print_times(&self) {
        let mut state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        state.begin("done");
        for (stage, time) in &state.times {
            (self.print)(format!("time: {:.3} s {stage}", time.as_secs_f64()));
        }
    }
}

impl State {
    /// Charges the stage before with the time since it began.
    fn begin(&mut self, stage: &'static str) {
        let now = Instant::now();
        let spent = now - self.since;
        match self.times.iter_mut().find(|(name, _)| *name == self.stage) {
            Some((_, time)) => *time += spent,
            None => self.times.push((self.stage, spent)),
        }
        self.stage = stage;
        self.since = now;
    }
}
