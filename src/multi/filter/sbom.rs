//! Set Backward Oracle Matching: read a window backwards through the factor oracle of the set.
//!
//! The oracle is the trie of the patterns' reversed last bytes, with added transitions that make it
//! accept all their factors. A missing transition moves the window past the bytes read. A window
//! that is read whole is verified. Allauzen and Raffinot (1999).

use super::filtered::{Filter, Filtered};
use super::suffixes::SuffixTable;
use super::verify::{Findings, SetFlow, Verifier};
use crate::multi::patterns::LiteralGroup;
use crate::multi::searcher::{Chunk, Shared, check_table};
use crate::search::Error;
use crate::simd::Backend;

/// No transition leads to the initial state, so its number can stand for none.
const NO_TRANSITION: u32 = 0;
/// A longer window would grow the oracle faster than the shifts.
const MAX_WINDOW: usize = 256;

pub(in crate::multi) fn build(group: LiteralGroup<'_>, _: Backend) -> Result<Shared, Error> {
    let (window, (classes, width)) = (group.shortest().min(MAX_WINDOW), group.byte_classes());
    check_table("sbom", 1 + group.len() * window, width)?;
    let mut transitions = vec![NO_TRANSITION; width];
    // For each state: its parent's row and the class of its edge. States come level by level.
    let mut edges = vec![(0, 0)];
    let mut reached = vec![0; group.len()];
    for depth in 1..=window {
        for (row, pattern) in reached.iter_mut().zip(group.iter()) {
            let class = usize::from(classes[usize::from(pattern[pattern.len() - depth])]);
            if transitions[*row + class] == NO_TRANSITION {
                transitions[*row + class] = transitions.len() as u32;
                transitions.resize(transitions.len() + width, NO_TRANSITION);
                edges.push((*row as u32, class as u8));
            }
            *row = transitions[*row + class] as usize;
        }
    }
    // For each state, the row reached by its longest repeated suffix.
    let mut supply: Vec<Option<u32>> = vec![None; edges.len()];
    for (state, &(parent, class)) in edges.iter().enumerate().skip(1) {
        let (mut row, class) = (supply[parent as usize / width], usize::from(class));
        while let Some(from) = row
            && transitions[from as usize + class] == NO_TRANSITION
        {
            transitions[from as usize + class] = (state * width) as u32;
            row = supply[from as usize / width];
        }
        supply[state] = Some(row.map_or(0, |from| transitions[from as usize + class]));
    }
    transitions.shrink_to_fit();
    let sbom = Sbom {
        classes,
        transitions,
        window,
        verifier: SuffixTable::new(group),
    };
    Ok(Filtered::new(sbom, None))
}

struct Sbom {
    classes: [u8; 256],
    /// A row for each state. States are stored as the index of their row's first entry.
    transitions: Vec<u32>,
    window: usize,
    verifier: SuffixTable,
}

impl Filter for Sbom {
    const NAME: &str = "sbom";

    fn propose(&self, findings: &mut Findings<'_>) -> SetFlow {
        let Chunk { text, from, .. } = findings.chunk;
        let mut end = self.window.max(from + 1);
        while let Some(window) = text.get(end - self.window..end) {
            let mut state = 0;
            let failed_at = window.iter().rposition(|&byte| {
                let class = usize::from(self.classes[usize::from(byte)]);
                state = self.transitions[state as usize + class];
                state == NO_TRANSITION
            });
            if failed_at.is_none() {
                self.verifier.verify(end, findings)?;
            }
            end += failed_at.unwrap_or(0) + 1;
        }
        SetFlow::Continue(())
    }

    fn heap_bytes(&self) -> usize {
        size_of_val(&self.transitions[..]) + self.verifier.heap_bytes()
    }

    fn describe(&self) -> String {
        format!("a window of {} bytes", self.window)
    }
}
