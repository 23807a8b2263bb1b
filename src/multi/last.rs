//! The search for the last match.

use super::finder::{Direct, MultiFinder};
use crate::search::{Match, piece_before};

impl MultiFinder {
    /// The match that starts last, whether or not it overlaps others. Of several with that start it is
    /// the longest, or for [`LeftmostFirst`](crate::MatchKind::LeftmostFirst) the one that was given first.
    ///
    /// ```
    /// let finder = needlemap::MultiFinder::new(["/", "\\"])?;
    /// assert_eq!(finder.rfind(b"a/b\\c").map(|m| m.start), Some(3));
    /// # Ok::<(), needlemap::Error>(())
    /// ```
    #[inline]
    pub fn rfind(&self, text: &[u8]) -> Option<Match> {
        let ((start, pattern), len) = match &self.direct {
            Direct::Bytes(bytes) => (bytes.last(text)?, 1),
            Direct::Lone(lone) => ((lone.finder.rfind(text)?, 0), self.patterns.longest),
            _ => return self.last_in_pieces(text),
        };
        Some(Match {
            end: start + len,
            start,
            pattern: pattern as usize,
        })
    }

    fn last_in_pieces(&self, text: &[u8]) -> Option<Match> {
        let (longest, mut end) = (self.patterns.longest, text.len());
        let at_one_start = self.kind.leftmost();
        let better = |old: Match, new: Match| {
            let wins =
                new.start > old.start || new.start == old.start && at_one_start.prefers(new, old);
            if wins { new } else { old }
        };
        while end > 0 {
            let start = piece_before(end, text.len() - end, longest).start;
            let piece = &text[start..text.len().min(end + longest - 1)];
            if let Some(last) = self.iterate(piece, None).reduce(better) {
                return Some(
                    self.patterns
                        .match_at(start + last.end, last.pattern as u32),
                );
            }
            end = start;
        }
        None
    }
}
