//! A case in the search for cliffs: a call, patterns and a text, all drawn from one line of words.

use std::fmt;

use needlemap::MatchKind;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Short texts come in so many that together they have this many bytes, or else so many texts. With
/// fewer, the branch predictor would learn them.
const LEAST_BYTES: usize = 512 << 10;
const MOST_TEXTS: usize = 8000;

macro_rules! named_values {
    ($(#[$doc:meta])* $name:ident { $($(#[$about:meta])* $value:ident,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum $name { $($(#[$about])* $value,)* }

        impl $name {
            pub const ALL: &[Self] = &[$(Self::$value),*];
        }
    };
}

named_values! {
    /// What is done with each text.
    Call {
        Find,
        IsMatch,
        /// `find`, and again from the end of each match.
        Restart,
        Iterate,
        NonOverlapping,
        Count,
        Stream,
        Rfind,
        /// `rfind`, and again before the start of each match.
        RestartBack,
        IterateBack,
        /// With nothing prepared: the free function, or a new `MultiFinder`.
        OneShot,
        OneShotBack,
        /// `matching_rows`, for rows of the text's length on average.
        Rows,
        MarkRows,
        Lines,
        ReplaceAll,
    }
}

named_values! {
    /// How the patterns are made.
    Shape {
        /// Cut from the text.
        Drawn,
        /// With one byte changed.
        Flawed,
        /// Of bytes that are rare in the text, or absent.
        Rare,
        /// Cut from the text, with lengths up to twice the least.
        Mixed,
        SharedPrefix,
        SharedSuffix,
        /// Ever longer prefixes of one string.
        Nested,
        /// One word, in upper and lower case at random.
        Spellings,
        /// One of them is hundreds of bytes long.
        OneLong,
    }
}

pub const KINDS: [MatchKind; 3] = [
    MatchKind::All,
    MatchKind::LeftmostFirst,
    MatchKind::LeftmostLongest,
];

#[derive(Clone, Debug, PartialEq)]
pub struct Case {
    pub call: Call,
    pub text: String,
    pub text_len: usize,
    pub shape: Shape,
    /// 0 stands for a `Finder`. Repeats are dropped, so a set may have fewer.
    pub set_size: usize,
    pub m: usize,
    pub kind: MatchKind,
    pub ignore_case: bool,
    pub seed: u64,
}

impl Case {
    /// Reads what `Display` prints.
    pub fn parse(line: &str) -> Option<Self> {
        fn named<T: Copy + fmt::Debug>(all: &[T], name: &str) -> Option<T> {
            all.iter().copied().find(|it| format!("{it:?}") == name)
        }
        let words = Vec::from_iter(line.split_whitespace());
        let value = |key: &str| words.iter().find_map(|it| it.strip_prefix(key));
        let number = |key| value(key).unwrap_or("0").parse::<usize>().ok();
        Some(Self {
            call: named(Call::ALL, words.first()?)?,
            shape: named(Shape::ALL, words.get(1)?)?,
            text: value("text=")?.to_owned(),
            text_len: number("n=")?,
            set_size: number("set=")?,
            m: number("m=").filter(|&m| m > 0)?,
            kind: named(&KINDS, value("kind=").unwrap_or("All"))?,
            ignore_case: words.contains(&"ignore-case"),
            seed: number("seed=")? as u64,
        })
    }

    /// The patterns and the texts, given the whole of the corpus that the case names.
    pub fn draw<'a>(&self, corpus: &'a [u8]) -> (Vec<Vec<u8>>, Vec<&'a [u8]>) {
        let mut random = ChaCha8Rng::seed_from_u64(self.seed);
        let n = self.text_len.min(corpus.len());
        let count = (LEAST_BYTES.min(corpus.len()) / n.max(1)).clamp(1, MOST_TEXTS);
        let used = (n * count).max(LEAST_BYTES).min(corpus.len());
        let region = &corpus[random.random_range(0..=corpus.len() - used)..][..used];
        let texts = (0..count).map(|i| &region[i * n..][..n]).collect();
        (self.patterns(region, &mut random), texts)
    }

    fn patterns(&self, text: &[u8], random: &mut ChaCha8Rng) -> Vec<Vec<u8>> {
        let (m, size) = (self.m, self.set_size.max(1));
        let cut = |len: usize, random: &mut ChaCha8Rng| {
            text[random.random_range(0..=text.len() - len)..][..len].to_vec()
        };
        let mut counts = [0usize; 256];
        text.iter().for_each(|&byte| counts[usize::from(byte)] += 1);
        let is_rare = |&byte: &u8| counts[usize::from(byte)] <= text.len() / 256;
        let rare = Vec::from_iter((0..=u8::MAX).filter(is_rare));
        let stem = cut(m + size.min(200), random);

        let mut patterns = Vec::new();
        for i in 0..size {
            let mut pattern = cut(m, random);
            match self.shape {
                Shape::Drawn => {}
                Shape::Flawed => pattern[[0, m / 2, m - 1][random.random_range(0..3)]] ^= 2,
                Shape::Rare => pattern.fill_with(|| rare[random.random_range(0..rare.len())]),
                Shape::Mixed => pattern = cut(random.random_range(m..=2 * m + 4), random),
                Shape::SharedPrefix => pattern = [&stem[..m], &cut(3, random)].concat(),
                Shape::SharedSuffix => pattern = [&cut(3, random), &stem[..m]].concat(),
                Shape::Nested => pattern = stem[..m + i % 200].to_vec(),
                Shape::Spellings => {
                    let spell = |it: &u8| [it.to_ascii_lowercase(), it.to_ascii_uppercase()];
                    let letters = stem[..m].iter().map(spell);
                    pattern = letters.map(|it| it[random.random_range(0..2)]).collect();
                }
                Shape::OneLong if i == 0 => pattern = cut(m + 500, random),
                Shape::OneLong => {}
            }
            patterns.push(pattern);
        }
        let mut seen = std::collections::HashSet::new();
        patterns.retain(|it| seen.insert(it.clone()));
        patterns
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} {:?} m={}", self.call, self.shape, self.m)?;
        if self.set_size > 0 {
            write!(f, " set={} kind={:?}", self.set_size, self.kind)?;
        }
        let case = if self.ignore_case { " ignore-case" } else { "" };
        write!(
            f,
            "{case} text={} n={} seed={}",
            self.text, self.text_len, self.seed
        )
    }
}

/// The corpora that are one short string over and over, by name.
pub fn repetitive(name: &str, len: usize) -> Option<Vec<u8>> {
    let unit: &[u8] = match name {
        "run" => b"a",
        "period" => b"abaab",
        _ => return None,
    };
    Some(unit.iter().copied().cycle().take(len).collect())
}
