//! The automaton and its steps, for `needlemap trace`.

use super::links::Links;
use super::trie::{ROOT, Sorted};
use crate::multi::patterns::{LiteralGroup, PatternSet};
use crate::search::Error;
use crate::single::trace::{TraceTable, byte_line, list_matches, printable};

/// Every state with its links, and then the way through them that `text` takes.
pub(crate) fn trace(patterns: &[&[u8]], text: &[u8]) -> Result<String, Error> {
    let set = PatternSet::collect(patterns, false)?;
    let links = Links::new(Sorted::new(LiteralGroup {
        patterns: &set,
        members: &set.longest_first(),
    }));
    let outputs = |state: u32| {
        let mut hits = Vec::new();
        if let Some(head) = links.outputs.head(state) {
            links.outputs.chains.report(head, 0, &mut hits);
        }
        Vec::from_iter(hits.iter().map(|hit| patterns[hit.pattern as usize]))
    };

    let mut prefixes = vec![Vec::new(); links.trie.len()];
    let mut rows = vec![
        ["state", "prefix", "failure", "output"]
            .map(String::from)
            .into(),
    ];
    for state in 0..links.trie.len() {
        for child in links.trie.children(state as u32) {
            prefixes[child] = [&prefixes[state][..], &[links.trie.labels[child]]].concat();
        }
        rows.push(vec![
            state.to_string(),
            format!("\"{}\"", printable(&prefixes[state])),
            links.failure[state].to_string(),
            Vec::from_iter(outputs(state as u32).into_iter().map(printable)).join(","),
        ]);
    }
    let mut lines = vec![TraceTable::new("the trie, with its links", rows).render()];

    lines.push(format!("text  {}", printable(text)));
    let (mut state, mut starts) = (ROOT, Vec::new());
    for (at, &byte) in text.iter().enumerate() {
        let mut notes = Vec::new();
        state = links.step(state, byte, &mut notes);
        notes.push(format!("state {state}"));
        for pattern in outputs(state) {
            let start = at + 1 - pattern.len();
            notes.push(format!("MATCH {} at {start}", printable(pattern)));
            starts.push(start);
        }
        lines.push(byte_line(text, at, &notes));
    }
    starts.sort_unstable();
    let matches = list_matches(starts.into_iter());
    Ok(format!("{}\n\n{matches}\n", lines.join("\n")))
}
