//! The patterns that end in each state.

use crate::multi::searcher::Hit;

const END_OF_CHAIN: u32 = u32::MAX;

/// Each pattern links to the next one that ends wherever it does: a copy, or its longest suffix.
#[derive(Default)]
pub(super) struct Chains(Vec<(u32, u32)>);

impl Chains {
    #[inline(always)]
    pub(super) fn report(&self, mut link: u32, end: usize, out: &mut Vec<Hit>) {
        while let Some(&(pattern, next)) = self.0.get(link as usize) {
            out.push(Hit::new(end, pattern));
            link = next;
        }
    }

    /// A chain's first pattern, which is its longest.
    #[inline(always)]
    pub(super) fn first(&self, link: u32) -> u32 {
        self.0[link as usize].0
    }

    /// The same for the chain from each link on.
    pub(super) fn firsts(&self) -> impl Iterator<Item = u32> {
        self.0.iter().map(|it| it.0)
    }

    pub(super) fn heap_bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }
}

/// The start of each state's chain. Most states have none, and take less than two bits.
#[derive(Default)]
pub(super) struct Outputs {
    /// For each 64 states: which have a chain, and how many states before them have one.
    present: Vec<(u64, u32)>,
    heads: Vec<u32>,
    pub(super) chains: Chains,
}

impl Outputs {
    /// `ends` are ascending `(state, pattern)`, and a failure link leads to a lower state.
    pub(super) fn new(ends: &[(u32, u32)], failure: &[u32]) -> Self {
        let mut outputs = Self::default();
        let mut own = ends.chunk_by(|a, b| a.0 == b.0).peekable();
        for (state, &suffix) in (0..).zip(failure) {
            if state % 64 == 0 {
                outputs.present.push((0, outputs.heads.len() as u32));
            }
            let mut head = outputs.head(suffix);
            let patterns = own.next_if(|ends| ends[0].0 == state).unwrap_or_default();
            for &(_, pattern) in patterns.iter().rev() {
                outputs
                    .chains
                    .0
                    .push((pattern, head.unwrap_or(END_OF_CHAIN)));
                head = Some(outputs.chains.0.len() as u32 - 1);
            }
            if let Some(head) = head {
                outputs.present[state as usize / 64].0 |= 1 << (state % 64);
                outputs.heads.push(head);
            }
        }
        outputs
    }

    #[inline(always)]
    pub(super) fn head(&self, state: u32) -> Option<u32> {
        let ((bits, before), bit) = (self.present[state as usize / 64], 1 << (state % 64));
        (bits & bit != 0).then(|| self.heads[(before + (bits & (bit - 1)).count_ones()) as usize])
    }

    pub(super) fn heap_bytes(&self) -> usize {
        size_of_val(&self.present[..]) + size_of_val(&self.heads[..]) + self.chains.heap_bytes()
    }
}
