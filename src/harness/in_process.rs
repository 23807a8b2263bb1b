//! Times a [`Matcher`] in this process.

use std::time::Instant;

use super::cache;
use super::contender::{Batch, Failure, Runner, Timing};
use super::matcher::Matcher;
use super::record::Mode;
use super::tally::Tally;

pub(super) struct InProcess<F>(pub F);

impl<M: Matcher, F: Fn(&[u8]) -> Option<M>> Runner for InProcess<F> {
    fn time(&mut self, batch: &Batch<'_>) -> Result<Vec<Timing>, Failure> {
        let mut timings = Vec::new();
        for search in batch.searches {
            let start = Instant::now();
            let mut matcher = self.0(search.pattern).ok_or_else(Failure::unsupported)?;
            let build_ns = Some(start.elapsed().as_nanos() as u64);
            cache::prepare(batch.text);
            let text = &batch.text[search.skip..];
            let mut found = Tally::default();
            let start = Instant::now();
            match batch.mode {
                Mode::Positions => matcher.search(text, &mut found),
                Mode::Count => found = Tally::counted(matcher.count(text) as u64),
            }
            let search_ns = start.elapsed().as_nanos() as u64;
            timings.push(Timing {
                build_ns,
                search_ns,
                found,
            });
        }
        Ok(timings)
    }
}
