//! The progress bar.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use rescomplex::{Progress, ProgressCallback};

/// A shorter job is over before anyone waits for it.
const PATIENCE: Duration = Duration::from_millis(300);

/// The bar is drawn again after this time, so that a long step does not look like a hang.
const TICK: Duration = Duration::from_millis(200);

/// A bar that appears once a job has run long enough to be waited for.
#[derive(Clone)]
pub struct Bar {
    started: Instant,
    shown: Arc<Mutex<Option<(ProgressBar, Progress)>>>,
}

impl Bar {
    pub fn new() -> Self {
        Self { started: Instant::now(), shown: Arc::default() }
    }

    pub fn callback(&self) -> ProgressCallback {
        let bar = self.clone();
        Arc::new(move |progress| bar.update(progress))
    }

    fn update(&self, progress: Progress) {
        if self.started.elapsed() < PATIENCE {
            return;
        }
        let mut shown = self.shown.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((bar, _)) =
            shown.take_if(|(_, last)| (last.stage, last.total) != (progress.stage, progress.total))
        {
            bar.finish_and_clear();
        }
        let (bar, _) = shown.get_or_insert_with(|| {
            let template = if progress.total > 1 {
                "{msg} {wide_bar} {percent}%, {eta} left"
            } else {
                "{msg} {spinner}"
            };
            let style =
                ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
            let bar = ProgressBar::new(progress.total)
                .with_style(style)
                .with_message(progress.stage)
                .with_position(progress.done);
            bar.reset_eta();
            bar.enable_steady_tick(TICK);
            (bar, progress)
        });
        bar.set_position(progress.done);
    }

    pub fn clear(&self) {
        if let Some((bar, _)) = self.shown.lock().unwrap_or_else(PoisonError::into_inner).take() {
            bar.finish_and_clear();
        }
    }
}
