//! The memory that a computation holds, counted against the limit as it grows.

use super::options::Options;
use crate::error::{Limit, Result};

/// The options of a job, and the bytes that the callers hold already.
#[derive(Clone, Copy)]
pub(crate) struct Budget<'a> {
    pub(crate) options: &'a Options,
    held: f64,
}

impl<'a> Budget<'a> {
    pub(crate) fn new(options: &'a Options) -> Self {
        Self { options, held: 0.0 }
    }

    /// What is left once so many more bytes are held. It is asked before they are taken, or at least
    /// before a list doubles.
    ///
    /// # Errors
    /// If they are over the limit, or the job is cancelled.
    pub(crate) fn holding(self, bytes: usize) -> Result<Self> {
        self.holding_table(bytes, 1, 1)
    }

    /// The same for a table of entries of this size.
    pub(crate) fn holding_table(self, rows: usize, columns: usize, entry_bytes: usize) -> Result<Self> {
        let held = self.held + rows as f64 * columns as f64 * entry_bytes as f64;
        self.options.limits.check(Limit::MatrixSize, held)?;
        self.options.check_cancelled()?;
        Ok(Self { held, ..self })
    }

    pub(crate) fn check_cancelled(self) -> Result<()> {
        self.options.check_cancelled()
    }
}
