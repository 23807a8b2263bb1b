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
    first_cell: Option<Instant>,
    logged: Instant,
}

impl Progress {
    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{bar:30} {pos}/{len} cells, {wide_msg}")
            .expect("a valid template");
        let bar = ProgressBar::no_length().with_style(style);
        Self {
            bar,
            first_cell: None,
            logged: Instant::now(),
        }
    }

    pub fn show(&mut self, event: Event<'_>) {
        match event {
            Event::Cell {
                name, done, total, ..
            } => {
                let elapsed = self.first_cell.get_or_insert_with(Instant::now).elapsed();
                let message = format!("{}: {name}", time_left(elapsed.as_secs_f64(), done, total));
                if self.bar.is_hidden() && self.logged.elapsed().as_secs() >= LOG_INTERVAL {
                    say(&format!("{done}/{total} cells, {message}"));
                    self.logged = Instant::now();
                }
                self.bar.update(|state| {
                    state.set_len(total as u64);
                    state.set_pos(done as u64);
                });
                self.bar.set_message(message);
            }
            Event::Note(note) => self.bar.suspend(|| say(note)),
            _ => {}
        }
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
