//! Which of a set's matches are wanted.

use std::cmp::Ordering;

use crate::search::Match;

/// Which matches a [`MultiFinder`](crate::MultiFinder) reports.
///
/// ```
/// use needlemap::{MatchKind, MultiFinder};
///
/// let found = |kind| {
///     let finder = MultiFinder::builder().match_kind(kind).build(["sun", "set", "sunset"])?;
///     Ok(finder.find_iter(b"sunset").map(|m| m.pattern).collect::<Vec<_>>())
/// };
/// assert_eq!(found(MatchKind::All)?, [0, 2, 1]);
/// assert_eq!(found(MatchKind::LeftmostFirst)?, [0, 1]);
/// assert_eq!(found(MatchKind::LeftmostLongest)?, [2]);
/// # Ok::<(), needlemap::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MatchKind {
    /// Every match, overlapping or not, in the order of [`Match`].
    #[default]
    All,
    /// The match that starts first, and then the same from its end on. Of several with one start,
    /// the pattern that was given first wins, as in the regular expression `sun|sunset`.
    LeftmostFirst,
    /// The same, but of several with one start the longest wins, as in POSIX.
    LeftmostLongest,
}

impl MatchKind {
    /// Whether a search for the first match would give `new` rather than `old`.
    #[inline]
    pub(super) fn prefers(self, new: Match, old: Match) -> bool {
        let by_start = new.start.cmp(&old.start);
        let order = match self {
            Self::All => new.end.cmp(&old.end).then(by_start),
            Self::LeftmostFirst => by_start,
            Self::LeftmostLongest => by_start.then(old.end.cmp(&new.end)),
        };
        order.then(new.pattern.cmp(&old.pattern)) == Ordering::Less
    }

    /// The kind that decides among matches with one start, where only one can be had.
    #[inline(always)]
    pub(super) fn leftmost(self) -> Self {
        match self {
            Self::All => Self::LeftmostLongest,
            leftmost => leftmost,
        }
    }

    /// Whether the match that ends first is the preferred one.
    #[inline(always)]
    pub(super) fn stops_at_first(self) -> bool {
        self == Self::All
    }
}
