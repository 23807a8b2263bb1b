//! Makes a failing input small, by delta debugging (Zeller and Hildebrandt 2002): it tries leaving out
//! ever smaller pieces, and keeps each input that still fails in the same way.

use std::borrow::Cow;
use std::ops::Range;
use std::time::{Duration, Instant};

use super::input::Input;
use super::isolation::{Fault, first_fault};
use super::probe::Question;
use crate::harness::measure::Contender;
use crate::harness::results::Status;
use crate::order::distinct;

const TIME_ALLOWED: Duration = Duration::from_secs(4);
/// While shrinking, this long a silence passes for a hang. The result is then tried in full.
const HASTY_TIMEOUT: Duration = Duration::from_millis(100);
/// Of the pieces of one size, only this many at each end of a string are tried.
const PIECES_AT_EACH_END: usize = 16;

pub(super) fn shrink(
    contender: &Contender,
    questions: &[Question],
    found: (Input, Fault),
    timeout: Duration,
) -> (Input, Fault) {
    let (status, start) = (found.1.failure.status, Instant::now());
    let (mut input, mut from, mut has_shrunk) = (found.0.clone(), 0, false);
    let patience = if status == Status::Timeout {
        HASTY_TIMEOUT
    } else {
        TIME_ALLOWED / 4
    };
    while start.elapsed() < TIME_ALLOWED {
        let edits = edits(&input);
        let nth = |i: usize| {
            let edited = (start.elapsed() < TIME_ALLOWED).then(|| edits[i].apply(&input))??;
            Some((Cow::Owned(edited), questions))
        };
        match first_fault(contender, from..edits.len(), &nth, patience) {
            Err((i, fault)) if fault.failure.status != status => from = i + 1,
            Err((i, _)) => {
                let smaller = edits[i].apply(&input).unwrap_or_else(|| input.clone());
                // The edits before this one have just failed to help, and come again in the next sweep.
                (input, from, has_shrunk) = (smaller, i, true);
            }
            Ok(_) if has_shrunk => (from, has_shrunk) = (0, false),
            Ok(_) => break,
        }
    }
    if input == found.0 {
        return found;
    }
    let nth = |_| Some((Cow::Borrowed(&input), questions));
    // A small input that takes this long is not merely slow.
    let timeout = timeout.min(TIME_ALLOWED / 2);
    let confirmed = first_fault(contender, 0..1, &nth, timeout).err();
    confirmed.map_or(found, |(_, fault)| (input.clone(), fault))
}

enum Edit {
    DropPattern(usize),
    CutText(Range<usize>),
    /// Cuts the first pattern, and does the same to the text's windows that start here.
    CutPattern(Range<usize>, Vec<usize>),
    /// Replaces one byte by another everywhere.
    Rename(u8, u8),
}

/// The most promising first.
fn edits(input: &Input) -> Vec<Edit> {
    let (pattern, n) = (&input.patterns[0], input.text.len());
    let mut edits = Vec::from_iter((0..input.patterns.len()).map(Edit::DropPattern));
    edits.extend(pieces(n).map(Edit::CutText));
    let ends = n
        .checked_sub(pattern.len())
        .map_or(vec![0], |last| vec![0, last]);
    let mut windows = vec![Vec::new(), ends.clone()];
    windows.extend(ends.iter().map(|&start| vec![start]));
    for piece in pieces(pattern.len()) {
        let cut = |starts: &Vec<usize>| Edit::CutPattern(piece.clone(), starts.clone());
        edits.extend(windows.iter().rev().map(cut));
    }
    // Towards a, b, c and so on, so that any other byte that is left matters.
    let bytes = distinct(input.patterns.iter().flatten().chain(&input.text).copied());
    let unused = (b'a'..=b'z').find(|letter| !bytes.contains(letter));
    for &byte in &bytes {
        let letters = [b'a', b'b'].into_iter().chain(unused);
        let is_simpler = |&letter: &u8| !byte.is_ascii_lowercase() || letter < byte;
        edits.extend(letters.filter(is_simpler).map(|it| Edit::Rename(byte, it)));
    }
    edits
}

/// The whole of a string, its halves, their halves, and so on.
fn pieces(len: usize) -> impl Iterator<Item = Range<usize>> {
    let sizes = (0..=len.next_power_of_two().ilog2())
        .rev()
        .map(|bits| 1 << bits);
    sizes.flat_map(move |size: usize| {
        let count = len.div_ceil(size);
        let is_near_an_end = move |&i: &usize| i.min(count - 1 - i) < PIECES_AT_EACH_END;
        (0..count)
            .filter(is_near_an_end)
            .map(move |i| i * size..len.min((i + 1) * size))
    })
}

impl Edit {
    /// `None` if the result would be no valid input.
    fn apply(&self, input: &Input) -> Option<Input> {
        let mut edited = input.clone();
        match self {
            Self::DropPattern(i) => drop(edited.patterns.remove(*i)),
            Self::CutText(piece) => drop(edited.text.drain(piece.clone())),
            Self::CutPattern(piece, starts) => {
                edited.patterns[0].drain(piece.clone());
                for start in starts.iter().rev() {
                    let n = edited.text.len();
                    edited
                        .text
                        .drain(n.min(start + piece.start)..n.min(start + piece.end));
                }
            }
            Self::Rename(from, to) => {
                let bytes = edited.patterns.iter_mut().flatten().chain(&mut edited.text);
                bytes
                    .filter(|byte| *byte == from)
                    .for_each(|byte| *byte = *to);
            }
        }
        (edited.patterns.first()?.len() > edited.k).then_some(edited)
    }
}
