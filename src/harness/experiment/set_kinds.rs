//! Sets as people write them: a few short patterns, which have much in common.
//!
//! All are taken from the text, so a frequent word is drawn more often.

use std::collections::HashSet;
use std::fmt;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::draw::{draw_set, occurs};
use crate::corpus::Random;

/// A text that gives no set of a kind in this many attempts is taken to have none.
const ATTEMPTS: u64 = 64;
/// Words and stems are taken from this much of the text.
const SOURCE_BYTES: usize = 1 << 20;
/// The length of the prefix that a set of `prefixes` shares.
const STEM: usize = 4;

/// How the patterns of a set are chosen from the text.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum, Serialize, Deserialize,
)]
pub enum SetKind {
    /// Substrings from anywhere, of the lengths in --lengths and --mixed
    Random,
    /// Substrings of 1 to 8 bytes, the first of them a single byte
    Short,
    /// Whole words of 2 to 12 letters
    Words,
    /// Spellings of one word of 4 to 12 letters, in different cases
    Cases,
    /// Substrings of 5 to 12 bytes that start with the same four
    Prefixes,
}

impl fmt::Display for SetKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

impl SetKind {
    /// `None` for the kind whose lengths are the user's to choose.
    pub(super) fn lengths(self) -> Option<RangeInclusive<usize>> {
        match self {
            Self::Random => None,
            Self::Short => Some(1..=8),
            Self::Words => Some(2..=12),
            Self::Cases => Some(4..=12),
            Self::Prefixes => Some(STEM + 1..=12),
        }
    }

    /// `count` distinct patterns, unless the text has none such or the kind is `Random`.
    pub fn draw(self, text: &[u8], count: usize, seed: u64) -> Option<Vec<Vec<u8>>> {
        self.candidates(text, count, seed).next()
    }

    /// The same with the last byte of all patterns replaced, so that none occurs in `whole`.
    pub(super) fn draw_absent(
        self,
        text: &[u8],
        whole: &[u8],
        count: usize,
        seed: u64,
    ) -> Option<Vec<Vec<u8>>> {
        let mut random = Random::stream(seed, 0);
        let spoil = |mut set: Vec<Vec<u8>>| {
            let byte = text[random.index(text.len())];
            set.iter_mut()
                .filter_map(|pattern| pattern.last_mut())
                .for_each(|last| *last = byte);
            (HashSet::<_>::from_iter(&set).len() == count).then_some(set)
        };
        let sets: Vec<_> = self
            .candidates(text, count, seed)
            .filter_map(spoil)
            .collect();
        let occurs = occurs(&sets.concat(), whole);
        let mut sets = sets.into_iter().zip(occurs.chunks(count));
        sets.find_map(|(set, occurs)| (!occurs.contains(&true)).then_some(set))
    }

    fn candidates(
        self,
        text: &[u8],
        count: usize,
        seed: u64,
    ) -> impl Iterator<Item = Vec<Vec<u8>>> {
        let text = &text[..text.len().min(SOURCE_BYTES)];
        let is_word = |word: &&[u8]| self.lengths().is_some_and(|it| it.contains(&word.len()));
        let words: Vec<_> = text
            .split(|byte| !byte.is_ascii_alphabetic())
            .filter(is_word)
            .collect();
        let mut random = Random::stream(seed, count as u64);
        (0..ATTEMPTS).filter_map(move |_| {
            let (lengths, seed) = (self.lengths()?, random.seed());
            let mut below = |bound: usize| random.index(bound);
            let tries = 0..count * ATTEMPTS as usize;
            let patterns: Box<dyn Iterator<Item = Vec<u8>>> = match self {
                Self::Random => return None,
                Self::Short => {
                    let rest = draw_set(text, lengths, count, seed)?;
                    Box::new(
                        [&rest[0][..1]]
                            .into_iter()
                            .chain(rest.into_iter().skip(1))
                            .map(<[u8]>::to_vec),
                    )
                }
                Self::Words => {
                    Box::new(tries.map_while(|_| Some(words.get(below(words.len()))?.to_vec())))
                }
                Self::Cases => Box::new(spellings(words.get(below(words.len()))?)),
                Self::Prefixes => {
                    let stem = text.get(below(text.len())..)?.get(..STEM)?;
                    let starts: Vec<_> = memchr::memmem::find_iter(text, stem).collect();
                    Box::new(tries.filter_map(move |_| {
                        let len = lengths.start() + below(lengths.clone().count());
                        Some(text[starts[below(starts.len())]..].get(..len)?.to_vec())
                    }))
                }
            };
            let mut seen = HashSet::new();
            let set: Vec<_> = patterns
                .filter(|it| seen.insert(it.clone()))
                .take(count)
                .collect();
            (set.len() == count).then_some(set)
        })
    }
}

/// `word` as it stands, in lower case, capitalised, in upper case, then in every mixture.
fn spellings(word: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    let spell = |capitals: usize| {
        let letter = |(i, byte): (usize, &u8)| match capitals >> i & 1 {
            0 => byte.to_ascii_lowercase(),
            _ => byte.to_ascii_uppercase(),
        };
        word.iter().enumerate().map(letter).collect()
    };
    let all = (1 << word.len()) - 1;
    std::iter::once(word.to_vec()).chain([0, 1, all].into_iter().chain(2..all).map(spell))
}

#[test]
fn each_kind_is_what_it_says() {
    let text = crate::corpus::Corpus::English.text(1 << 16, 1).unwrap();
    let is_in_text = |pattern: &Vec<u8>| text.windows(pattern.len()).any(|it| it == pattern);
    for count in 1..=9 {
        let kinds = [
            SetKind::Short,
            SetKind::Words,
            SetKind::Cases,
            SetKind::Prefixes,
        ];
        let [short, words, cases, prefixes] = kinds.map(|kind| {
            let set = kind.draw(&text, count, 1).unwrap();
            assert_eq!(HashSet::<_>::from_iter(&set).len(), count);
            assert!(
                set.iter()
                    .all(|it| kind.lengths().unwrap().contains(&it.len()))
            );
            assert!(is_in_text(&set[0]));
            set
        });
        assert_eq!(short[0].len(), 1);
        let mut whole_words = text.split(|byte| !byte.is_ascii_alphabetic());
        assert!(
            words
                .iter()
                .all(|word| whole_words.clone().any(|it| it == word))
        );
        assert!(whole_words.any(|it| it == cases[0]));
        assert!(cases.iter().all(|it| it.eq_ignore_ascii_case(&cases[0])));
        assert!(
            prefixes
                .iter()
                .all(|it| it[..STEM] == prefixes[0][..STEM] && is_in_text(it))
        );
        let absent = SetKind::Prefixes
            .draw_absent(&text, &text, count, 1)
            .unwrap();
        assert!(!absent.iter().any(is_in_text));
    }
    assert_eq!(SetKind::Words.draw(b"0123456789", 1, 1), None);
}
