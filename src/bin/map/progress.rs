//! Shows how far a run has got: a bar on a terminal, and a few lines in a log.

use std::time::Instant;

use indicatif::{ProgressBar, ProgressStyle};
use needlemap::harness::Event;

use crate::common::say;

/// Seconds between lines when standard error is not a terminal.
const LOG_INTERVAL: u64 = 10;

/// Redraws only between cells. A ticking thread would disturb the timings. Dropping
/// it clears the bar.
pub struct Progress {
    bar: ProgressBar,
    /// When the first plug-in or cell began.
    start: Instant,
    logged: Instant,
}

impl Progress {
    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {wide_msg}")
            .expect("a valid template");
        let bar = ProgressBar::no_length().with_style(style);
        Self {
            bar,
            start: Instant::now(),
            logged: Instant::now(),
        }
    }

    pub fn show(&mut self, event: Event<'_>) {
        match event {
            Event::Cell {
                name, done, total, ..
            } => self.advance("cells", name, done, total),
            Event::Plugin {
                name, done, total, ..
            } => self.advance("plug-ins", name, done, total),
            Event::Note(note) => self.bar.suspend(|| say(note)),
            _ => {}
        }
    }

    fn advance(&mut self, what: &str, name: &str, done: usize, total: usize) {
        if done == 0 {
            self.start = Instant::now();
        }
        let left = time_left(self.start.elapsed().as_secs_f64(), done, total);
        let message = format!("{what}, {left}: {}", name.replace(char::is_control, " "));
        if self.bar.is_hidden() && done > 0 && self.logged.elapsed().as_secs() >= LOG_INTERVAL {
            say(&format!("{done}/{total} {message}"));
            self.logged = Instant::now();
        }
        self.bar.update(|state| {
            state.set_len(total as u64);
            state.set_pos(done as u64);
        });
        self.bar.set_message(message);
    }
}

pub fn warn(warning: &str) {
    say(&format!("warning: {warning}"));
}

/// Every text has the same cells, so the mean so far is the best guess for the rest.
fn time_left(elapsed_seconds: f64, done: usize, total: usize) -> String {
    if done == 0 {
        return "starting".to_owned();
    }
    let seconds = (elapsed_seconds / done as f64 * (total - done) as f64).ceil() as u64;
    format!("{}:{:02} left", seconds / 60, seconds % 60)
}
