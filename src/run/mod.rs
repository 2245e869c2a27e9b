//! How a job runs, whatever its mathematics.
//!
//! | Job | Modules |
//! |---|---|
//! | what a caller may set: seed, limits, progress, cancellation | [`options`] |
//! | counting memory against the limits | [`budget`] |
//! | what each step costs, when a route changes, and choosing between routes by their work | [`costs`], [`thresholds`], [`mod@race`] |
//! | sharing work between threads | [`threads`] |
//! | independent [`pieces`] of work, which [`dispatch`] takes from a [`checkpoint`] or sends to [`workers`] | |

mod budget;
mod checkpoint;
pub(crate) mod costs;
mod dispatch;
pub(crate) mod options;
mod pieces;
mod race;
pub(crate) mod threads;
mod thresholds;
mod workers;

pub(crate) use budget::Budget;
pub use checkpoint::Checkpoint;
pub(crate) use checkpoint::Cut;
pub(crate) use dispatch::Dispatch;
pub use options::{Event, EventCallback, Kernel, Limits, Options, Progress, ProgressCallback};
pub(crate) use options::{Forced, Stage, Work};
pub(crate) use pieces::{Piece, Seal, list, read_list, words};
pub(crate) use race::{Outcome, Route, briefly, measured, on_probation, race, within};
#[cfg(test)]
pub(crate) use thresholds::Thresholds;
pub use workers::{Deliver, Workers};
