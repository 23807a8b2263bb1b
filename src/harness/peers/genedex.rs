//! The FM-index of genedex, once at its fastest and once in about the memory that ours takes.

use std::io::{self, Write};

use genedex::text_with_rank_support::{
    Block64, Block512, CondensedTextWithRankSupport as Condensed, FlatTextWithRankSupport as Flat,
    TextWithRankSupport,
};
use genedex::{Alphabet, FmIndex, FmIndexConfig};

use crate::harness::measure::{Contender, Failure, Prepared, Tally, Task, TimedSearcher, Timing};
use crate::harness::results::Mode;

/// Its flat layout is the faster, but takes a bit for each symbol at each position.
const MOST_FLAT_SYMBOLS: usize = 8;

/// The two settings of genedex that trade memory for speed.
#[derive(Clone, Copy, Debug)]
pub struct GenedexSetUp {
    /// The steps of a search that its look-up table saves.
    pub depth: usize,
    /// It keeps the position of one row in this many.
    pub sample_rate: usize,
}

impl GenedexSetUp {
    /// For DNA the depth is 10 from 4 MiB and 13 from 256 MiB, the deepest that its authors advise.
    /// It samples rows and we sample positions, so at 16 its walks are as long as ours at 32.
    pub fn fastest(text_len: usize, symbols: usize) -> Self {
        Self {
            depth: depth((text_len / 4).min(1 << 26), symbols),
            sample_rate: 16,
        }
    }

    /// With its most compact layout, this comes to the size of our default index on DNA.
    pub fn smallest(text_len: usize, symbols: usize) -> Self {
        Self {
            depth: depth(text_len / 512, symbols),
            sample_rate: 64,
        }
    }
}

fn depth(most_entries: usize, symbols: usize) -> usize {
    most_entries.max(1).ilog(symbols.max(2)) as usize
}

/// genedex does not detect the CPU, so it counts bits in hardware only if the whole build may.
pub fn genedex_version() -> String {
    let version = option_env!("NEEDLEMAP_GENEDEX_VERSION").unwrap_or("unknown");
    if cfg!(all(target_arch = "x86_64", not(target_feature = "popcnt"))) {
        format!("{version} (slowed: build with RUSTFLAGS='-C target-feature=+popcnt')")
    } else {
        version.to_owned()
    }
}

pub(super) fn contenders() -> [Contender; 2] {
    let contender = |name, prepare: fn(&[u8], Vec<u8>) -> Option<Prepared>| {
        let prepare = move |task: &Task<'_>| {
            let symbols = bio::alphabets::Alphabet::new(task.text).symbols;
            let symbols: Vec<_> = symbols.iter().map(|symbol| symbol as u8).collect();
            (symbols.len() < 256).then(|| prepare(task.text, symbols))?
        };
        Contender::with(name, prepare)
            .supporting(|cell| cell.text_bytes < i32::MAX as u64)
            .peer(genedex_version())
    };
    [
        contender("genedex", |text, symbols| {
            let set_up = GenedexSetUp::fastest(text.len(), symbols.len());
            match symbols.len() {
                ..=MOST_FLAT_SYMBOLS => build::<Flat<i32, Block64>>(text, symbols, set_up),
                _ => build::<Condensed<i32, Block64>>(text, symbols, set_up),
            }
        }),
        contender("genedex-small", |text, symbols| {
            let set_up = GenedexSetUp::smallest(text.len(), symbols.len());
            build::<Condensed<i32, Block512>>(text, symbols, set_up)
        }),
    ]
}

fn build<R: TextWithRankSupport<i32>>(
    text: &[u8],
    symbols: Vec<u8>,
    set_up: GenedexSetUp,
) -> Option<Prepared> {
    let config = FmIndexConfig::<i32, R>::new()
        .suffix_array_sampling_rate(set_up.sample_rate)
        .lookup_table_depth(set_up.depth);
    Prepared::by(|| Some(config.construct_index([text], Alphabet::from_io_symbols(symbols, 0))))
}

impl<R: TextWithRankSupport<i32>> TimedSearcher for FmIndex<i32, R> {
    fn search(&mut self, task: &Task<'_>) -> Result<Timing, Failure> {
        let (queries, mode) = (task.patterns, task.mode);
        Timing::of(|| {
            if mode == Mode::Count {
                return Tally::counted(self.count_many(queries.iter().copied()).sum());
            }
            let mut tally = Tally::default();
            for (i, hits) in self.locate_many(queries.iter().copied()).enumerate() {
                hits.for_each(|hit| tally.push_match(i, hit.position + queries[i].len()));
            }
            tally
        })
    }

    /// It tells its size only by being saved.
    fn memory_bytes(&self) -> Option<usize> {
        struct Counter(usize);
        impl Write for Counter {
            fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
                self.0 += bytes.len();
                Ok(bytes.len())
            }

            fn flush(&mut self) -> io::Result<()> {
                Ok(())
            }
        }
        let mut counter = Counter(0);
        self.save_to_writer(&mut counter)
            .expect("counting cannot fail");
        Some(counter.0)
    }
}
