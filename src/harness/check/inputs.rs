//! Patterns and texts that break matchers.
//!
//! Matchers go wrong at the ends of the text, where matches overlap, where a window differs from the
//! pattern in very little, on bytes that C treats apart, and where a length outgrows a word, a vector
//! or a counter. The inputs cross those with each other.

use super::input::Input;
use crate::corpus::Random;
use crate::harness::results::{ExperimentKind, Record};

/// Each alphabet has patterns of every length up to this, and of those next to the [`BOUNDS`]. Up to
/// [`LONGEST_SLOW`] the other lengths get one alphabet, since a word may keep some bits spare.
const EVERY_LENGTH: usize = 36;
const BOUNDS: [usize; 8] = [48, 64, 96, 128, 256, 512, 1024, 4096];
/// What 16 bits cannot hold. Patterns this long are random ones, and their texts short, so that
/// a sound matcher with a quadratic worst case still ends in time.
const HUGE: usize = 1 << 16;
/// Up to this length a pattern that repeats itself gets long texts too, for the same reason.
const LONGEST_SLOW: usize = 130;
/// Up to this length a pattern is nearly missed at each of its positions, and beyond at so many.
const MOST_NEAR_MISSES: usize = 258;
/// Two vectors of the widest kind, and a little more.
const SWEEP: usize = 132;
/// The other experiments have no contenders of users, and slower set-ups. They get one input in so
/// many, and no text longer than these: for a scan, and for an index.
const THINNING: usize = 7;
const LONGEST_SCANNED: usize = 3 * HUGE;
const LONGEST_INDEXED: usize = HUGE / 4;

/// A terminator, the bytes around the sign bit, and one that reads as EOF.
const AWKWARD: &[u8] = &[0x00, 0xff, 0x80, 0x7f, 0x01, b'\n'];

/// The number of inputs for a cell in the quick check.
pub(super) const QUICK: usize = 8;

/// One of the [`QUICK`] inputs for `cell`. The first is an ordinary one.
pub(super) fn quick(cell: &Record, letters: &[u8], nth: usize) -> Input {
    let (m, mut maker) = (cell.m as usize, Maker::new(letters, cell.m));
    let pattern = match nth {
        0..6 => maker.random(m),
        _ if m > MOST_NEAR_MISSES => maker.bordered(m),
        _ => maker.periodic(m, nth - 5),
    };
    let (p, gap) = (&pattern[..], &maker.random(SWEEP / 2)[..]);
    let text = match nth {
        0 => [gap, p, gap, p, gap].concat(),
        1 => p.to_vec(),
        2 => [p, gap, p].concat(),
        3 => [&gap[..2], p].concat(),
        4 => p[1..].to_vec(),
        5 => maker.near_misses(p, QUICK),
        _ => [p, &p[m / 2..], p, p].concat(),
    };
    let mut input = Input::new(cell.experiment(), p, text, 1);
    input.k = cell.k.unwrap_or(0) as usize;
    input
}

/// The inputs of the full check, short patterns first.
pub(super) fn all(kind: ExperimentKind) -> Vec<Input> {
    let (mut inputs, mut count) = (Vec::new(), 0);
    let mut add = |pattern: &[u8], text: Vec<u8>| {
        let is_wanted = match kind {
            ExperimentKind::Single => true,
            ExperimentKind::Index => count % THINNING == 0 && text.len() <= LONGEST_INDEXED,
            _ => count % THINNING == 0 && text.len() <= LONGEST_SCANNED,
        };
        if is_wanted {
            inputs.push(Input::new(kind, pattern, text, inputs.len()));
        }
        count += 1;
    };
    let every_byte = Vec::from_iter(0..=u8::MAX);
    let alphabets = [&b"ab"[..], b"ACGT", AWKWARD, &every_byte];
    for m in 1..=BOUNDS[BOUNDS.len() - 1] + 1 {
        let is_key = m <= EVERY_LENGTH || BOUNDS.iter().any(|bound| bound.abs_diff(m) <= 1);
        for (i, letters) in alphabets.into_iter().enumerate() {
            if is_key || m <= LONGEST_SLOW && i == m % alphabets.len() {
                of_length(m, &mut Maker::new(letters, m as u64), &mut add);
            }
        }
        if is_key || m <= MOST_NEAR_MISSES {
            add(&vec![b'a'; m], vec![b'a'; m + SWEEP]);
        }
    }
    every_short_pattern(&mut add);
    for letters in [&b"ACGT"[..], &every_byte] {
        let mut maker = Maker::new(letters, 0);
        at_every_offset(&mut maker, &mut add);
        long_texts(&mut maker, &mut add);
        for m in HUGE - 1..=HUGE + 1 {
            let (p, gap) = (&maker.random(m)[..], &maker.random(SWEEP)[..]);
            add(p, [gap, p, gap, p].concat());
            add(p, maker.near_misses(p, 3));
        }
    }
    with_a_new_letter(&mut add);
    // The longest border. It comes last, as `may_be_slow` promises.
    add(&vec![b'a'; HUGE + 2], vec![b'a'; HUGE + 4]);
    inputs
}

/// Whether a sound matcher with a quadratic set-up may not end in time. No input comes after such a one.
pub(super) fn may_be_slow(input: &Input) -> bool {
    input.patterns[0].len() > HUGE + 1
}

type Add<'a> = dyn FnMut(&[u8], Vec<u8>) + 'a;

fn of_length(m: usize, maker: &mut Maker<'_>, add: &mut Add<'_>) {
    let (a, b) = (maker.letters[0], maker.letters[1]);
    let mut patterns = vec![maker.random(m), maker.bordered(m)];
    let irregular = patterns.len();
    if m <= MOST_NEAR_MISSES {
        let with_one_other = |at: usize| (0..m).map(move |i| if i == at { b } else { a }).collect();
        let period = 2 + maker.random.index(m.div_ceil(3));
        patterns.extend(match maker.letters.len() {
            2 => vec![with_one_other(0), with_one_other(m - 1), fibonacci(m, a, b)],
            4 => vec![with_one_other(m / 2), maker.periodic(m, 2)],
            _ => vec![maker.periodic(m, 1), maker.periodic(m, period)],
        });
    }
    for (i, p) in patterns.iter().map(Vec::as_slice).enumerate() {
        let gap = 1 + maker.random.index(SWEEP);
        let gap = &maker.random(gap)[..];
        add(p, p.to_vec());
        add(p, [p, gap, p].concat());
        add(p, [&gap[..1], p, &gap[..1]].concat());
        // Too short by one. A matcher that reads past either end finds the pattern's neighbours.
        add(p, p[1..].to_vec());
        add(p, p[..m - 1].to_vec());
        add(p, [&p[1..], gap, &p[..m - 1]].concat());
        add(p, [p, p, p].concat());
        if i == 0 {
            add(p, Vec::new());
        }
        if i < irregular || m <= LONGEST_SLOW {
            add(p, maker.overlaps(p));
            let most = if m <= MOST_NEAR_MISSES { m } else { QUICK };
            add(p, maker.near_misses(p, most));
        }
    }
    // One after another, for a matcher that keeps its tables and takes a pattern for the one before.
    let mut p = maker.random(m);
    for at in [m - 1, m - 1, m / 2, 0] {
        let before = p.clone();
        p[at] = if p[at] == a { b } else { a };
        add(&p, [&before[..], &p, &maker.random(m), &p].concat());
    }
}

/// Shift tables go wrong on some one shape of pattern, so all the short shapes are tried.
fn every_short_pattern(add: &mut Add<'_>) {
    for (letters, longest) in [(&b"ab"[..], 9), (b"abc", 5)] {
        let mut maker = Maker::new(letters, 0);
        for m in 1..=longest {
            for number in 0..letters.len().pow(m) {
                let letter = |i| letters[number / letters.len().pow(i) % letters.len()];
                let p = Vec::from_iter((0..m).map(letter));
                add(&p, [maker.overlaps(&p), maker.random(SWEEP)].concat());
            }
        }
    }
}

/// A match at each offset in a block, with the text ending there, and each distance from its end.
fn at_every_offset(maker: &mut Maker<'_>, add: &mut Add<'_>) {
    for m in [1, 2, 3, 5, 8, 16, 17, 33, 65] {
        let p = &maker.random(m)[..];
        for offset in 0..SWEEP {
            let gap = &maker.random(offset)[..];
            add(p, [gap, p].concat());
            add(p, [gap, p, &maker.random(SWEEP - offset), p, gap].concat());
        }
    }
}

fn long_texts(maker: &mut Maker<'_>, add: &mut Add<'_>) {
    for m in [1, 2, 4, 9, 20, 40, 100, 300] {
        let p = &maker.random(m)[..];
        // Matches that end at, span, and start at each power of two, where a block may end.
        for before in [m, m - 1, m / 2, 1, 0] {
            let mut text = maker.random(2 * HUGE + m);
            let ends = (0..=HUGE.ilog2() + 1).map(|bits| 1 << bits);
            for end in ends.filter(|&end| end >= 2 * m) {
                text[end - before..][..m].copy_from_slice(p);
            }
            add(p, text);
        }
        for n in [256, 4096, HUGE].into_iter().flat_map(|n| n - 1..=n + 1) {
            add(p, [&maker.random(n.saturating_sub(m)), p].concat());
        }
    }
    // More matches than a small counter or buffer holds.
    for m in [1, 2, 5, 17] {
        let letter = maker.letters[1];
        add(&vec![letter; m], vec![letter; HUGE + SWEEP]);
    }
}

fn with_a_new_letter(add: &mut Add<'_>) {
    let every_byte = Vec::from_iter(0..=u8::MAX);
    // Each byte at each end of a pattern, and as the only byte that is not in it.
    for &byte in &every_byte {
        for p in [
            &[byte][..],
            &[byte, b'a', b'b', byte ^ 1],
            b"abab",
            &[b'a', byte],
        ] {
            let odd = [byte, byte ^ 0x80, byte ^ 0x20];
            add(p, [p, &odd[..1], p, &odd, p, &every_byte, p].concat());
        }
    }
    // The longest shift, which a table of narrow numbers cannot hold.
    for m in [127, 128, 254, 255, 256, 257, HUGE - 1, HUGE, HUGE + 1] {
        let p = &Maker::new(b"ACG", 0).random(m)[..];
        add(p, [&vec![b'T'; m + 1], p].concat());
    }
    // Any polynomial hash modulo 2⁶⁴ is the same for the Thue–Morse word and its complement.
    let thue_morse =
        |first: u32| (0..2048u32).map(move |i| b'a' + ((first + i.count_ones()) % 2) as u8);
    add(
        &Vec::from_iter(thue_morse(0)),
        thue_morse(1).chain(thue_morse(0)).collect(),
    );
}

/// The word with the most borders within borders.
fn fibonacci(m: usize, a: u8, b: u8) -> Vec<u8> {
    let (mut word, mut shorter) = (vec![a, b], 1);
    while word.len() < m {
        let len = word.len();
        word.extend_from_within(..shorter);
        shorter = len;
    }
    word.truncate(m);
    word
}

/// Draws strings of some letters. They are the same in every run.
struct Maker<'a> {
    letters: &'a [u8],
    random: Random,
}

impl<'a> Maker<'a> {
    fn new(letters: &'a [u8], stream: u64) -> Self {
        let random = Random::stream(letters.len() as u64, stream);
        Self { letters, random }
    }

    fn random(&mut self, len: usize) -> Vec<u8> {
        let count = self.letters.len() as u32;
        Vec::from_iter((0..len).map(|_| self.letters[self.random.small_index(count)]))
    }

    fn periodic(&mut self, m: usize, period: usize) -> Vec<u8> {
        self.random(period).into_iter().cycle().take(m).collect()
    }

    /// It ends as it starts.
    fn bordered(&mut self, m: usize) -> Vec<u8> {
        let (mut pattern, border) = (self.random(m), self.random.index(m / 2 + 1));
        pattern.copy_within(..border, m - border);
        pattern
    }

    /// Prefixes and suffixes of the pattern, and the pattern, run together. Each of its borders is
    /// used for an overlap.
    fn overlaps(&mut self, pattern: &[u8]) -> Vec<u8> {
        const PIECES: usize = 24;
        let (m, mut text) = (pattern.len(), pattern.to_vec());
        let periods = (1..=m).filter(|&period| pattern[period..] == pattern[..m - period]);
        for period in periods.take(PIECES) {
            text.extend(&pattern[m - period..]);
        }
        for _ in 0..PIECES {
            let cut = self.random.index(m);
            text.extend(match self.random.index(4) {
                0 => pattern,
                1 => &pattern[..cut],
                2 => &pattern[cut..],
                _ => &pattern[cut..=cut],
            });
        }
        text
    }

    /// Copies of the pattern that are spoilt at `count` positions from the first to the last, with
    /// the pattern itself now and then. One kind has another letter there, of the same high or low
    /// bits if there is one. In the other, two neighbours have changed places, which leaves sums alone.
    fn near_misses(&mut self, pattern: &[u8], count: usize) -> Vec<u8> {
        let (m, mut text) = (pattern.len(), Vec::new());
        for at in (0..count).map(|i| i * (m - 1) / (count - 1).max(1)) {
            let (start, letter) = (text.len(), pattern[at]);
            text.extend([pattern, pattern].concat());
            let similar = letter ^ [0x80, 0x20, 0x01, 0x10][self.random.index(4)];
            let mut others = self
                .random(QUICK)
                .into_iter()
                .chain(self.letters.iter().copied());
            text[start + at] = match self.letters.contains(&similar) {
                true => similar,
                false => others.find(|&other| other != letter).unwrap_or(letter),
            };
            text.swap(start + m + at, start + m + (at + 1) % m);
            if self.random.index(4) == 0 {
                text.extend(pattern);
            }
        }
        text
    }
}
