//! How a run ends badly: the message, and the exit status.

use std::io::{self, Write};
use std::sync::Mutex;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use rescomplex::{Error, Place};

use super::arguments::flag;
use super::signals;

pub struct Failure {
    pub status: u8,
    /// Empty if there is nothing to say.
    message: String,
}

impl Failure {
    pub fn usage(message: &str) -> Self {
        Self { status: 2, message: format!("error: {message}") }
    }

    pub fn io(action: &str, name: &str, error: &io::Error) -> Self {
        // A reader that has seen enough, such as `head`, is no fault of ours.
        if error.kind() == io::ErrorKind::BrokenPipe {
            return Self { status: 0, message: String::new() };
        }
        Self { status: 1, message: format!("error: cannot {action} {name}: {error}") }
    }

    /// An error of the library, shown at its place in the `text` of the input with this `name`.
    pub fn within(error: Error, name: &str, text: &str) -> Self {
        let Some(place) = error.place() else { return error.into() };
        let (status, cause) = status_and_cause(&error);
        Self { status, message: excerpt(&format!("{name}, {place}: {cause}"), text, place) }
    }

    pub fn report(&self) {
        if !self.message.is_empty() {
            let _ = writeln!(io::stderr(), "{}", self.message);
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let (status, cause) = status_and_cause(&error);
        Self { status, message: format!("error: {cause}") }
    }
}

/// Ends the process as a job over a limit. It needs no memory.
pub fn out_of_memory() -> ! {
    // A second thread that runs out waits here for the end.
    static ENDING: Mutex<()> = Mutex::new(());
    let _first = ENDING.lock();
    let _ = io::stderr().write_all(
        b"error: out of memory; raise the limit of this process, or lower --max-matrix-size and --max-result-size \
          to have such a job refused at once\n",
    );
    signals::abandon_unfinished();
    signal_hook::low_level::exit(3)
}

fn status_and_cause(error: &Error) -> (u8, String) {
    match error {
        Error::Invalid { message, advice: Some(advice), .. } => (2, format!("{message}; {advice}")),
        Error::Invalid { message, .. } => (2, message.clone()),
        Error::TooLarge { message, limit, .. } => match limit.map(flag) {
            Some(flag) => (3, format!("{message}; --{flag} raises it")),
            None => (3, message.clone()),
        },
        Error::Cancelled => (130, "interrupted".into()),
        other => (1, other.to_string()),
    }
}

/// The message above the offending stretch of its line, which may be megabytes long.
fn excerpt(message: &str, text: &str, place: &Place) -> String {
    const CONTEXT: usize = 45;
    let at = place.span.start;
    let earliest = text.ceil_char_boundary(at.saturating_sub(CONTEXT));
    let start = text[earliest..at].rfind(['\n', '\r']).map_or(earliest, |end| earliest + end + 1);
    let latest = text.floor_char_boundary(at + CONTEXT);
    let end = text[at..latest].find(['\n', '\r']).map_or(latest, |end| at + end);
    let snippet = Snippet::source(&text[start..end])
        .line_start(place.line)
        .annotation(AnnotationKind::Primary.span(at - start..place.span.end.min(end) - start));
    Renderer::plain().render(&[Level::ERROR.primary_title(message).element(snippet)])
}
