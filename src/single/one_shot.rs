//! Searching once, with no finder to build.

use super::builder::FinderBuilder;
use super::filter::fixed_probes::{last_matches_once, scan_back_for, scan_for, verify};
use super::finder::Finder;
use crate::search::{Algorithm, Error, Found};
use crate::simd::Backend;

const MAX_LEN: usize = Algorithm::AUTO.0.max_len;

/// The start of the first match of `pattern` in `text`, in O(n + m) time.
///
/// For one search this is faster than building a [`Finder`]. As with [`str::find`], an empty pattern
/// matches at 0.
///
/// ```
/// assert_eq!(needlemap::find(b"bananas", b"ana"), Some(1));
/// ```
#[inline]
pub fn find(text: &[u8], pattern: &[u8]) -> Option<usize> {
    find_by_probes(Backend::best(), text, pattern, find_from)
}

impl FinderBuilder {
    /// Searches once with these choices, as [`find`] does with the default ones. For `auto` and
    /// `fixed-probes` that is faster than building a [`Finder`].
    ///
    /// ```
    /// use needlemap::{Algorithm, Finder};
    ///
    /// let builder = Finder::builder().algorithm(Algorithm::FIXED_PROBES);
    /// assert_eq!(builder.find(b"bananas", b"ana")?, Some(1));
    /// # Ok::<(), needlemap::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`build`](Self::build).
    #[inline]
    pub fn find(&self, text: &[u8], pattern: &[u8]) -> Result<Option<usize>, Error> {
        let backend = self.check(pattern)?;
        Ok(match self.has_fixed_probes && !self.ignore_case {
            true => find_by_probes(backend, text, pattern, |backend, text, pattern, from| {
                self.prepare(pattern, backend).resume(text, from).first()
            }),
            false => self.prepare(pattern, backend).find(text),
        })
    }
}

/// Searches with probes that cost nothing to choose. Where they stop short, `resume` goes on from that
/// window.
#[inline(always)]
fn find_by_probes(
    backend: Backend,
    text: &[u8],
    pattern: &[u8],
    resume: impl FnOnce(Backend, &[u8], &[u8], usize) -> Option<usize>,
) -> Option<usize> {
    let last_window = text.len().checked_sub(pattern.len())?;
    let found = match pattern.len() {
        0 => return Some(0),
        1 => scan_for::<1, false>(pattern, text, backend),
        2 => scan_for::<2, false>(pattern, text, backend),
        3 => scan_for::<3, false>(pattern, text, backend),
        4 => scan_for::<4, false>(pattern, text, backend),
        5..=MAX_LEN => match scan_for::<4, false>(pattern, text, backend) {
            none @ Found { matches: 0, .. } => none,
            candidates => verify(pattern, false, text, candidates),
        },
        _ => return matches_of_giant(text, pattern, MAX_LEN).first().copied(),
    };
    if found.matches == 0 && found.end <= last_window {
        return resume(backend, text, pattern, found.end);
    }
    found.first()
}

#[inline(never)]
fn find_from(backend: Backend, text: &[u8], pattern: &[u8], from: usize) -> Option<usize> {
    let finder = Finder::builder()
        .isa(backend.isa())
        .build(pattern)
        .expect("its length was checked");
    finder.resume(text, from).first()
}

/// The start of the last match of `pattern` in `text`, in O(n + m) time.
///
/// For one search this is faster than building a [`Finder`]. As with [`str::rfind`], an empty pattern matches at the end of the text.
///
/// ```
/// assert_eq!(needlemap::rfind(b"bananas", b"ana"), Some(3));
/// ```
#[inline]
pub fn rfind(text: &[u8], pattern: &[u8]) -> Option<usize> {
    let (last_window, backend) = (text.len().checked_sub(pattern.len())?, Backend::best());
    let found = match *pattern {
        [] => return Some(last_window),
        [byte] => return scan_back_for(byte, text, backend).last(),
        _ if pattern.len() > MAX_LEN => return matches_of_giant(text, pattern, MAX_LEN).pop(),
        _ => last_matches_once(pattern, backend, text),
    };
    match found.matches == 0 && found.start() > 0 {
        true => rfind_before(text, pattern, found.start()),
        false => found.last(),
    }
}

#[inline(never)]
fn rfind_before(text: &[u8], pattern: &[u8], end: usize) -> Option<usize> {
    let finder = Finder::new(pattern).expect("its length was checked");
    finder.last_in_pieces(text, end)
}

/// The matches of a pattern that is too long for a finder: where all its pieces match in a row.
#[cold]
fn matches_of_giant(text: &[u8], pattern: &[u8], piece_len: usize) -> Vec<usize> {
    let windows = text.len() + 1 - pattern.len();
    let mut starts: Option<Vec<usize>> = None;
    for (i, piece) in pattern.chunks(piece_len).enumerate() {
        let finder = Finder::new(piece).expect("a piece has a length that a finder takes");
        let found = finder.find_iter(&text[i * piece_len..][..windows + piece.len() - 1]);
        let is_alive = |start: &usize| {
            starts
                .as_ref()
                .is_none_or(|it| it.binary_search(start).is_ok())
        };
        starts = Some(found.filter(is_alive).collect());
    }
    starts.unwrap_or_default()
}

#[test]
fn a_pattern_is_found_by_its_pieces() {
    assert_eq!(matches_of_giant(b"ababab-ababa", b"ababa", 2), [0, 7]);
}
