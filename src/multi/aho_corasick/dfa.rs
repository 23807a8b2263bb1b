//! The automaton with every transition worked out: one look-up for each text byte.
//!
//! Each look-up waits for the one before, so the unrolled version runs eight stretches of the text side
//! by side.

use super::links::Links;
use super::outputs::Chains;
use super::trie::ROOT;
use crate::multi::match_kind::MatchKind;
use crate::multi::patterns::PatternSet;
use crate::multi::searcher::{Chunk, FirstHit, Hit, SetSearcher};

/// The state of the trie's root.
pub(super) const START: usize = 0;

const LANES: usize = 8;
/// The bytes in each stretch. The states of all stretches take half of a small L1 cache.
const LANE_LEN: usize = 512;
/// Each stretch first rereads the longest pattern's length. Past this, lanes stop paying.
const MAX_WARM_UP: usize = 4 * LANE_LEN;

/// A search for the first match takes this many bytes in turn. All the lanes take about as long, so
/// they at most double the work.
const LEAD: usize = 3 * LANE_LEN;

pub(super) struct DenseAutomaton {
    classes: [u8; 256],
    /// A row of even width for each state. A state is the index of its first transition. It is odd
    /// if patterns end there, and then the entry before it starts their chain.
    table: Vec<u32>,
    chains: Chains,
    longest: usize,
    in_lanes: bool,
}

impl DenseAutomaton {
    pub(super) fn width(classes: usize) -> usize {
        (classes + 1).next_multiple_of(2)
    }

    pub(super) fn new(links: Links, (classes, count): ([u8; 256], usize), in_lanes: bool) -> Self {
        let width = Self::width(count);
        let state_of =
            |node: u32| node as usize * width + usize::from(links.outputs.head(node).is_some());
        let mut table = vec![0; links.trie.len() * width];
        // `step` rests on these.
        assert!(classes.iter().all(|&class| usize::from(class) < count));
        assert!(!table.is_empty() && state_of(ROOT) == START);
        assert!(links.failure.len() == links.trie.len() && u32::try_from(table.len()).is_ok());
        for (node, &suffix) in (0..).zip(&links.failure) {
            // A state acts as its longest suffix does, whose row is already complete.
            let (state, suffix) = (state_of(node), state_of(suffix));
            table.copy_within(suffix..suffix + count, state);
            for child in links.trie.children(node) {
                let class = usize::from(classes[usize::from(links.trie.labels[child])]);
                table[state + class] = state_of(child as u32) as u32;
            }
            if let Some(head) = links.outputs.head(node) {
                table[state - 1] = head;
            }
        }
        Self {
            classes,
            table,
            chains: links.outputs.chains,
            longest: links.longest,
            in_lanes: in_lanes && links.longest <= MAX_WARM_UP,
        }
    }

    /// # Safety
    /// `state` is `START`, or was returned by this function of this automaton.
    #[inline(always)]
    pub(super) unsafe fn step(&self, state: usize, byte: u8) -> usize {
        let at = state + usize::from(self.classes[usize::from(byte)]);
        debug_assert!(at < self.table.len());
        // SAFETY: every transition is a state, and a state's row has an entry for each class.
        unsafe { *self.table.get_unchecked(at) as usize }
    }

    #[inline(always)]
    pub(super) fn chain_at(&self, state: usize) -> Option<u32> {
        (state % 2 == 1).then(|| self.head(state))
    }

    /// The chain of the patterns that end in an odd state.
    #[inline(always)]
    fn head(&self, state: usize) -> u32 {
        self.table[state - 1]
    }

    /// Writes the state after each of the last `LANE_LEN` bytes of each lane. Lane `i` is
    /// `text[i * LANE_LEN..][..warm_up + LANE_LEN]`.
    #[inline(never)]
    fn run_lanes(&self, text: &[u8], states: &mut [[u32; LANE_LEN]; LANES]) {
        const SPREAD: usize = (LANES - 1) * LANE_LEN + 1;
        let mut columns = text.windows(SPREAD);
        let mut current = [START; LANES];
        let mut step = |lane: usize, column: &[u8]| {
            // SAFETY: each lane starts at the root, and changes only here.
            current[lane] = unsafe { self.step(current[lane], column[lane * LANE_LEN]) };
            current[lane]
        };
        for column in columns.by_ref().take(text.len() - LANES * LANE_LEN) {
            for lane in 0..LANES {
                step(lane, column);
            }
        }
        for (i, column) in (0..LANE_LEN).zip(columns) {
            for (lane, states) in states.iter_mut().enumerate() {
                states[i] = step(lane, column) as u32;
            }
        }
    }

    /// Searches the bytes from `at` in lanes while there are enough. `Err` if told to stop.
    #[inline(never)]
    fn search_in_lanes(
        &self,
        chunk: Chunk<'_>,
        mut at: usize,
        report: &mut impl FnMut(u32, usize) -> bool,
    ) -> Result<usize, usize> {
        const RUN: usize = 64;
        let mut states = [[0; LANE_LEN]; LANES];
        while let Some(text) = chunk.text.get(at + 1 - self.longest..at + LANES * LANE_LEN) {
            self.run_lanes(text, &mut states);
            for run in states.as_flattened().as_chunks::<RUN>().0 {
                if run.iter().fold(0, |all, state| all | state) % 2 == 1 {
                    // Listed without a branch, which would be mispredicted.
                    let (mut odd, mut count) = ([0; RUN], 0);
                    for (i, state) in (0u8..).zip(run) {
                        odd[count % RUN] = i;
                        count += (state % 2) as usize;
                    }
                    for i in odd[..count].iter().map(|&i| usize::from(i) % RUN) {
                        if report(self.head(run[i] as usize), at + i + 1) {
                            return Err(at + i + 1);
                        }
                    }
                }
                at += RUN;
            }
        }
        Ok(at)
    }

    /// Searches the bytes from `at` to `to`. `Err` if told to stop.
    #[inline(always)]
    fn search_in_turn(
        &self,
        chunk: Chunk<'_>,
        at: usize,
        to: usize,
        report: &mut impl FnMut(u32, usize) -> bool,
    ) -> Result<usize, usize> {
        let mut state = START;
        let mut step = |byte| {
            // SAFETY: the state starts at the root, and changes only here.
            state = unsafe { self.step(state, byte) };
            state
        };
        for &byte in chunk.warm_up(at, self.longest) {
            step(byte);
        }
        for (end, &byte) in (at + 1..).zip(&chunk.text[at..to]) {
            let state = step(byte);
            if state % 2 == 1 && report(self.head(state), end) {
                return Err(end);
            }
        }
        Ok(to)
    }

    /// Hands `report` each end and its chain until that returns true, and uses no lanes for the first
    /// `lead` bytes. Returns the last end passed.
    #[inline(always)]
    fn run(
        &self,
        chunk: Chunk<'_>,
        lead: usize,
        mut report: impl FnMut(u32, usize) -> bool,
    ) -> usize {
        let (len, lanes_from) = (chunk.text.len(), (chunk.from + lead).max(self.longest - 1));
        let mut at = Ok(chunk.from);
        if lanes_from + LANES * LANE_LEN <= len && self.in_lanes {
            at = (self.search_in_turn(chunk, chunk.from, lanes_from, &mut report))
                .and_then(|at| self.search_in_lanes(chunk, at, &mut report));
        }
        at.and_then(|at| self.search_in_turn(chunk, at, len, &mut report))
            .unwrap_or_else(|end| end)
    }
}

impl SetSearcher for DenseAutomaton {
    fn search(&self, chunk: Chunk<'_>, out: &mut Vec<Hit>) -> usize {
        self.run(
            chunk,
            0,
            #[inline(always)]
            |head, end| {
                self.chains.report(head, end, out);
                out.len() >= chunk.enough
            },
        )
    }

    fn find_near(&self, _: &PatternSet, text: &[u8]) -> FirstHit {
        let (lead, mut state) = (&text[..text.len().min(LEAD)], START);
        for (end, &byte) in (1..).zip(lead) {
            // SAFETY: the state starts at the root, and changes only here.
            state = unsafe { self.step(state, byte) };
            if let Some(chain) = self.chain_at(state) {
                return FirstHit::found(end, self.chains.first(chain));
            }
        }
        FirstHit::none_up_to(lead.len())
    }

    fn find(&self, patterns: &PatternSet, text: &[u8], from: usize, kind: MatchKind) -> FirstHit {
        let chunk = Chunk::new(patterns, text, from);
        let mut best = FirstHit::none_up_to(text.len());
        self.run(chunk, LEAD.saturating_sub(from), |head, end| {
            let found = FirstHit::found(end, self.chains.first(head));
            best.improve(found, kind, patterns);
            kind.stops_at_first()
        });
        best
    }

    fn heap_bytes(&self) -> usize {
        size_of_val(&self.table[..]) + self.chains.heap_bytes()
    }
}
