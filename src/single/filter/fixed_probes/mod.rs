//! Packed search on *fixed probes*: pattern bytes that are chosen before any text is seen.
//!
//! `packed` first studies its text, which takes longer than a line of text takes to search. Here
//! [`choice`] goes by how common bytes are in texts at large, so a search starts at once. It is how
//! `auto` begins; see [`first_match`].
//!
//! No tables, about n/64 steps, and O(nm) in the worst case. After the `memchr` crate, which picks two
//! bytes by a fixed table.

mod choice;
mod first_match;
mod last_match;
mod scan;

use crate::search::{DONE, Flow, Matches, Pattern};
use crate::single::searcher::{Context, SearchState, SharedSearcher, SingleSearcher, Tables};
pub(crate) use choice::FixedProbes;
pub(crate) use first_match::{FirstMatch, verify};
pub(crate) use last_match::{last_matches, last_matches_once};
pub(crate) use scan::{scan_back_for, scan_for};

pub(crate) fn build(_pattern: &Pattern) -> SharedSearcher {
    SharedSearcher::new(FixedProbeSearch)
}

/// The same search to the end of any text, where `auto` would hand over.
struct FixedProbeSearch;

impl Tables for FixedProbeSearch {}

impl SingleSearcher for FixedProbeSearch {
    fn search(
        &self,
        Context { pattern, backend }: Context<'_>,
        text: &[u8],
        mut from: usize,
        _: Option<&mut SearchState>,
        out: &mut Matches<'_>,
    ) -> Flow {
        let ignore_case = pattern.ignores_case();
        let first_match = FirstMatch::new(FixedProbes::rarest(pattern), ignore_case, backend);
        out.set_origin(0);
        while from < pattern.windows_in(text) {
            let rest = &text[from..];
            let found = first_match.start(rest, |it| verify(pattern, ignore_case, rest, it));
            let mut found = found.moved_by(from);
            while let Some(start) = found.pop_first() {
                out.push(start)?;
            }
            from = found.end;
        }
        DONE
    }
}
