//! The trait that puts a matcher on the map.

use super::column::rows_by_each;
use super::tally::{Sink, Tally};

/// A searcher that has been prepared for one pattern.
///
/// Give its constructor to [`Contender::new`](crate::harness::Contender::new) to have it measured.
pub trait Matcher {
    /// Pushes the start of every match in `text`, ascending, overlapping ones included.
    fn search(&mut self, text: &[u8], sink: &mut impl Sink);

    /// The number of matches that [`search`](Self::search) would push. Override it if counting
    /// has a shortcut.
    fn count(&mut self, text: &[u8]) -> usize {
        let mut tally = Tally::default();
        self.search(text, &mut tally);
        tally.count as usize
    }

    /// The start of the first match of the pattern, which has `m` bytes. The workloads `records`,
    /// `restart` and `one-shot` time this. Override it if the search can stop at a match: by
    /// default, blocks of growing size are searched whole until one has a match.
    fn find(&mut self, text: &[u8], m: usize) -> Option<usize> {
        /// Most records fit in the first block.
        const FIRST_BLOCK: usize = 256;
        let (mut from, mut windows) = (0, FIRST_BLOCK.max(m));
        while from + m <= text.len() {
            let mut first = First(None);
            self.search(
                &text[from..text.len().min(from + windows + m - 1)],
                &mut first,
            );
            if let Some(start) = first.0 {
                return Some(from + start);
            }
            (from, windows) = (from + windows, 2 * windows);
        }
        None
    }

    /// Pushes the number of each row that has a match, where row `i` is
    /// `values[offsets[i]..offsets[i + 1]]`. The workload `column` times this. By default it calls
    /// [`find`](Self::find) on each row.
    fn matching_rows(&mut self, values: &[u8], offsets: &[i32], m: usize, sink: &mut impl Sink) {
        rows_by_each(values, offsets, sink, |row| self.find(row, m).is_some());
    }

    /// The memory that this searcher holds, if it is known.
    fn memory_bytes(&self) -> Option<usize> {
        None
    }
}

struct First(Option<usize>);

impl Sink for First {
    fn push(&mut self, start: usize) {
        self.0.get_or_insert(start);
    }
}
