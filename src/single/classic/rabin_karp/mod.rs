//! Rabin-Karp: compare hashes, and bytes only where the hashes agree.
//!
//! A window's hash is its bytes read as digits in base [`BASE`], modulo 2³². Moving on by one byte
//! drops the leading digit and appends another, as 31415 becomes 14159 in decimal.
//!
//! O(n + m) expected and O(nm) in the worst case. Karp and Rabin (1987).

pub(crate) mod simd;

use crate::search::{DONE, Flow, Matches, Pattern};
use crate::single::searcher::{Scalar, SharedSearcher, Tables, scalar};
use crate::single::trace::{Hook, TraceTable, matches_at};

/// Odd, so that no byte's weight ever becomes zero, and with well-mixed bits.
const BASE: u32 = 0x9e37_79b1;

pub(crate) fn build(pattern: &Pattern) -> SharedSearcher {
    scalar(RabinKarp::new(pattern))
}

struct RabinKarp {
    pattern_hash: u32,
    /// −BASE^m: times the byte that leaves the window, it cancels that byte.
    leaving_weight: u32,
}

fn hash_of(bytes: &[u8]) -> u32 {
    bytes.iter().fold(0, |hash, &byte| {
        hash.wrapping_mul(BASE).wrapping_add(byte.into())
    })
}

impl RabinKarp {
    fn new(pattern: &[u8]) -> Self {
        Self {
            pattern_hash: hash_of(pattern),
            leaving_weight: BASE.wrapping_pow(pattern.len() as u32).wrapping_neg(),
        }
    }

    /// Searches the windows from `from` on, of which there is at least one.
    #[inline(always)]
    fn roll(
        &self,
        pattern: &[u8],
        text: &[u8],
        from: usize,
        out: &mut Matches<'_>,
        hook: &mut impl Hook,
    ) -> Flow {
        let (first_window, later) = text[from..].split_at(pattern.len());
        let mut hash = hash_of(first_window);
        hook.read(from, pattern.len());
        let mut steps = text[from..].iter().zip(later);
        for start in from.. {
            hook.window(start);
            hook.note(|| format!("hash {hash:08x}"));
            if hash == self.pattern_hash && matches_at(pattern, text, start, hook) {
                out.push(start)?;
            }
            let Some((&leaving, &entering)) = steps.next() else {
                break;
            };
            hook.read(start, 1);
            hook.read(start + pattern.len(), 1);
            let change = self
                .leaving_weight
                .wrapping_mul(leaving.into())
                .wrapping_add(entering.into());
            hash = hash.wrapping_mul(BASE).wrapping_add(change);
        }
        DONE
    }
}

impl Tables for RabinKarp {}

impl Scalar for RabinKarp {
    fn tables(&self, _pattern: &[u8]) -> Vec<TraceTable> {
        let rows = [("base", BASE), ("pattern", self.pattern_hash)];
        vec![TraceTable::new(
            "hashes, modulo 2^32",
            rows.map(|(name, value)| vec![name.to_owned(), format!("{value:08x}")]),
        )]
    }

    fn search(
        &self,
        pattern: &[u8],
        text: &[u8],
        out: &mut Matches<'_>,
        hook: &mut impl Hook,
    ) -> Flow {
        self.roll(pattern, text, 0, out, hook)
    }
}

#[test]
fn a_hash_collision_is_not_a_match() {
    // A long Thue-Morse word and its complement collide for every odd base.
    let word = |flip| (0..256u32).map(move |i| b'a' + ((i.count_ones() + flip) % 2) as u8);
    let (pattern, twin): (Vec<u8>, Vec<u8>) = (word(0).collect(), word(1).collect());
    assert_eq!(hash_of(&pattern), hash_of(&twin));
    let mut text = [&twin[..], b"-"].concat().repeat(100);
    text.extend(&pattern);
    for name in ["rabin-karp", "rabin-karp-simd"] {
        for isa in crate::Isa::available() {
            let builder = crate::Finder::builder()
                .algorithm(name.parse().unwrap())
                .isa(isa);
            let found: Vec<_> = builder.build(&pattern).unwrap().find_iter(&text).collect();
            assert_eq!(found, [25_700], "{name} on {isa}");
        }
    }
}
