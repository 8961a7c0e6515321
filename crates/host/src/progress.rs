//! The one progress bar. It is drawn on standard error, and only if that is a terminal.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

/// Threads may share it. It is wiped from the screen when it is dropped.
pub struct Progress(ProgressBar);

impl Progress {
    /// `things` says what is counted, such as "tables".
    pub fn new(total: usize, things: &'static str) -> Self {
        let template = "{spinner} {bar:30} {pos}/{len} {prefix}, {elapsed} {wide_msg}";
        let style = ProgressStyle::with_template(template).expect("the template is valid");
        let bar = ProgressBar::new(total as u64).with_style(style);
        bar.set_prefix(things);
        bar.enable_steady_tick(Duration::from_millis(200));
        Self(bar)
    }

    /// So many more are done.
    pub fn advance(&self, count: usize) {
        self.0.inc(count as u64);
    }

    /// So many more are to be done.
    pub fn add(&self, count: usize) {
        self.0.inc_length(count as u64);
    }

    /// Shows what is being done now.
    pub fn say(&self, doing: impl Into<String>) {
        self.0.set_message(doing.into());
    }

    /// Takes the bar off the screen while `print` runs.
    pub fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        self.0.suspend(print)
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
