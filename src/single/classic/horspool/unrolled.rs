//! Horspool with several independent windows in each step.
//!
//! A shift waits for two loads, the text byte and then its table entry, and the next shift waits
//! for this one. So a stripe of the text is cut into segments, with a window in each, and their
//! loads overlap. A window is tested by comparing its last eight bytes as one word, and one
//! condition serves all the windows. Matches are noted in a bitmap, to be reported in order.

use std::array;

use super::{Horspool, Shifts};
use crate::search::{DONE, Flow, Matches, Pattern};
use crate::single::classic::hot_loop::rare;
use crate::single::searcher::{Scalar, SharedSearcher, Tables, scalar};
use crate::single::trace::{Hook, TraceTable, matches_at};

/// The segments in a stripe. Their windows fill the registers of x86-64.
const LANES: usize = 4;
const WORD: usize = 8;
/// The windows at the start that are tried one by one. No stripe is longer than the text before it,
/// so a search that stops early has passed at most twice the windows that it needed.
const LEAD: usize = 256;
/// The most windows in a stripe, whose bitmap then takes 16 KiB of the first-level cache.
const MAX_STRIPE: usize = 1 << 17;

pub(crate) fn build(pattern: &Pattern) -> SharedSearcher {
    let (mut suffix, mut significant) = (0, 0);
    for &byte in &pattern[pattern.len().saturating_sub(WORD)..] {
        suffix = suffix >> 8 | u64::from(byte) << 56;
        significant = significant >> 8 | 0xff << 56;
    }
    scalar(Unrolled {
        plain: Horspool(Shifts::new(pattern)),
        suffix,
        significant,
    })
}

struct Unrolled {
    plain: Horspool,
    /// The word that ends where a match does, and those of its bits that the pattern covers.
    suffix: u64,
    significant: u64,
}

/// The windows of `text` from `first` on, with a bit for each that is found to match.
struct Stripe<'a> {
    pattern: &'a [u8],
    text: &'a [u8],
    first: usize,
    matches: Vec<u64>,
}

impl<'a> Stripe<'a> {
    /// The last words of the windows before `end`.
    fn words(&self, end: usize) -> &'a [u8] {
        &self.text[self.first + self.pattern.len() - WORD..][..end + WORD - 1]
    }

    /// Whether window `at`, whose last word is right, matches.
    #[inline(never)]
    fn verify(&self, at: usize, hook: &mut impl Hook) -> bool {
        let rest = &self.pattern[..self.pattern.len() - WORD];
        matches_at(rest, self.text, self.first + at, hook)
    }

    /// Notes whether window `at` matches, given whether its last word does.
    #[inline(always)]
    fn note(&mut self, at: usize, mut matches: bool, hook: &mut impl Hook) {
        if self.pattern.len() > WORD && matches {
            matches = self.verify(at, hook);
        }
        self.matches[at / 64] |= u64::from(matches) << (at % 64);
    }

    fn report(&self, out: &mut Matches<'_>) -> Flow {
        // With long shifts, even a look at each word would take as long as the search.
        if self.matches.iter().fold(0, |any, bits| any | bits) == 0 {
            return DONE;
        }
        for (i, &(mut bits)) in self.matches.iter().enumerate() {
            while bits != 0 {
                out.push(self.first + 64 * i + bits.trailing_zeros() as usize)?;
                bits &= bits - 1;
            }
        }
        DONE
    }
}

impl Unrolled {
    /// Whether a window that ends with `word` may match.
    #[inline(always)]
    fn is_suffix(&self, word: u64) -> bool {
        word & self.significant == self.suffix
    }

    #[inline(always)]
    fn shift(&self, word: u64) -> u32 {
        self.plain.0.of((word >> 56) as u8) as u32
    }

    /// Moves a window along each segment until one has left it, and returns where they stand.
    #[inline(never)]
    fn advance_together(&self, stripe: &mut Stripe<'_>, segment: usize) -> [u32; LANES] {
        let lanes: [_; LANES] = array::from_fn(|lane| stripe.words((lane + 1) * segment));
        let mut at = array::from_fn(|lane| (lane * segment) as u32);
        loop {
            let (mut words, mut any) = ([0; LANES], false);
            for lane in 0..LANES {
                let Some(word) = word_at(lanes[lane], at[lane]) else {
                    return at;
                };
                words[lane] = word;
                any |= self.is_suffix(word);
            }
            if any {
                rare();
                for lane in 0..LANES {
                    stripe.note(at[lane] as usize, self.is_suffix(words[lane]), &mut ());
                }
            }
            for lane in 0..LANES {
                at[lane] += self.shift(words[lane]);
            }
        }
    }

    /// Moves the window `at` on to `end` by itself.
    fn advance(&self, stripe: &mut Stripe<'_>, mut at: u32, end: usize, hook: &mut impl Hook) {
        let (m, words) = (stripe.pattern.len(), stripe.words(end));
        while let Some(word) = word_at(words, at) {
            let start = stripe.first + at as usize;
            let matched = ((word & self.significant) ^ self.suffix).leading_zeros() as usize / 8;
            let compared = (matched + 1).min(m).min(WORD);
            hook.window(start);
            hook.compare(start + m - compared, compared);
            if self.is_suffix(word) {
                stripe.note(at as usize, true, hook);
            }
            at += self.shift(word);
        }
    }
}

/// An offset of 32 bits cannot overflow here, which saves each window a check.
#[inline(always)]
fn word_at(words: &[u8], at: u32) -> Option<u64> {
    let word = words.get(at as usize..at as usize + WORD)?;
    Some(u64::from_le_bytes(word.try_into().ok()?))
}

impl Tables for Unrolled {}

impl Scalar for Unrolled {
    fn tables(&self, pattern: &[u8]) -> Vec<TraceTable> {
        self.plain.tables(pattern)
    }

    fn search(
        &self,
        pattern: &[u8],
        text: &[u8],
        out: &mut Matches<'_>,
        hook: &mut impl Hook,
    ) -> Flow {
        let windows = text.len() + 1 - pattern.len();
        let lead = windows.min(LEAD);
        self.plain
            .search(pattern, &text[..lead + pattern.len() - 1], out, hook)?;
        let mut stripe = Stripe {
            pattern,
            text,
            first: lead,
            matches: Vec::new(),
        };
        while stripe.first < windows {
            let len = stripe.first.min(MAX_STRIPE).min(windows - stripe.first);
            let segment = len / LANES;
            stripe.matches.clear();
            stripe.matches.resize(len.div_ceil(64), 0);
            // A listener is shown the same windows, one segment after another.
            let at = match hook.listens() {
                true => array::from_fn(|lane| (lane * segment) as u32),
                false => self.advance_together(&mut stripe, segment),
            };
            for (lane, at) in (1..).zip(at) {
                let end = if lane < LANES { lane * segment } else { len };
                self.advance(&mut stripe, at, end, hook);
            }
            stripe.report(out)?;
            stripe.first += len;
        }
        DONE
    }
}
