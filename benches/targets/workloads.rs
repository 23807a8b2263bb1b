//! Checks the harness: `auto` against memchr in each workload, by plain loops that share none of its
//! code, beside the ratio that `map` gives.

use std::hint::black_box;
use std::time::Instant;

use memchr::memmem;
use needlemap::Finder;
use needlemap::corpus::Corpus;
use needlemap::harness::{self, Options, Workload};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const CELLS: [(Corpus, usize); 2] = [(Corpus::Dna, 16), (Corpus::English, 12)];
const SIZE: usize = 1 << 20;
/// The two sides draw their own patterns, so it takes many for their means to agree.
const PATTERNS: usize = 100;
const ROUNDS: usize = 5;
/// The two sides cannot be interleaved, and a busy neighbour changes the ratio. So they take turns.
const TURNS: usize = 7;

/// The GB/s of `auto` and of memchr.
type Speeds = [f64; 2];

pub fn run() {
    println!(
        "Each figure is the speed of `auto` ÷ the speed of memchr on 1 MiB, with both speeds in GB/s in \
         brackets. It is the median of {TURNS} runs, which alternate between the plain loop and `map`.\n"
    );
    println!("| workload | cell | plain loop | `map` | difference |\n|---|---|--:|--:|--:|");
    let ratio = |[ours, theirs]: Speeds| ours / theirs;
    let show = |it: Speeds| format!("{:.2} ({:.1}, {:.1})", ratio(it), it[0], it[1]);
    for workload in Workload::all() {
        for (corpus, m) in CELLS {
            let mut turns = [(); TURNS]
                .map(|()| [by_plain_loop, by_map].map(|measure| measure(workload, &corpus, m)));
            let [plain, map] = [0, 1].map(|side| {
                turns.sort_by(|a, b| ratio(a[side]).total_cmp(&ratio(b[side])));
                turns[TURNS / 2][side]
            });
            let difference = 100.0 * (ratio(map) / ratio(plain) - 1.0);
            println!(
                "| {workload} | {corpus}, m = {m} | {} | {} | {difference:+.0}% |",
                show(plain),
                show(map)
            );
        }
    }
}

fn by_map(workload: Workload, corpus: &Corpus, m: usize) -> Speeds {
    let (mut options, out) = (Options::default(), tempfile::tempdir().unwrap());
    options.workloads = vec![workload];
    options.corpora = vec![corpus.clone()];
    options.lengths = vec![m];
    options.patterns = Some(PATTERNS);
    options.algorithms = Some(vec!["auto".into(), "memchr".into()]);
    options.out = out.path().into();
    let rows = harness::run(&options, Vec::new(), |_| {})
        .unwrap()
        .results
        .records;
    ["auto", "memchr"].map(|name| {
        let row = rows.iter().find(|row| row.algorithm == name);
        row.unwrap().gb_per_s().unwrap()
    })
}

fn by_plain_loop(workload: Workload, corpus: &Corpus, m: usize) -> Speeds {
    let (text, mut rng) = (
        &corpus.text(SIZE, 1).unwrap()[..],
        ChaCha8Rng::seed_from_u64(7),
    );
    let (mut records, mut rest) = (Vec::new(), text);
    while let Some((record, after)) = rest.split_at_checked(rng.random_range(1..200)) {
        records.push(record);
        rest = after;
    }
    let ends = records.iter().scan(0, |end, record| {
        *end += record.len();
        Some(*end)
    });
    let offsets = Vec::from_iter([0].into_iter().chain(ends));
    let mut patterns = Vec::new();
    while patterns.len() < PATTERNS {
        let mut pattern = text[rng.random_range(0..SIZE - m)..][..m].to_vec();
        if workload == Workload::Absent {
            pattern[rng.random_range(0..m)] = text[rng.random_range(0..SIZE)];
        }
        if workload != Workload::Absent || memmem::find(text, &pattern).is_none() {
            patterns.push(pattern);
        }
    }

    let ours = |pattern: &[u8], finder: &Finder| match workload {
        Workload::Records => records.iter().filter_map(|it| finder.find(it)).sum(),
        Workload::OneShot => {
            let find = |record: &&[u8]| needlemap::find(record, black_box(pattern));
            records.iter().filter_map(find).sum()
        }
        Workload::Restart => restart(text, m, |rest| finder.find(rest)),
        Workload::Column => finder.matching_rows(text, &offsets).unwrap().sum(),
        Workload::Scan | Workload::Absent => finder.find_iter(text).sum(),
        _ => panic!("there is no plain loop for {workload}"),
    };
    let theirs = |pattern: &[u8], finder: &memmem::Finder<'_>| match workload {
        Workload::Records => records.iter().filter_map(|it| finder.find(it)).sum(),
        Workload::OneShot => records
            .iter()
            .filter_map(|it| memmem::find(it, black_box(pattern)))
            .sum(),
        Workload::Restart => restart(text, m, |rest| finder.find(rest)),
        Workload::Column => (0..records.len())
            .filter(|&row| finder.find(records[row]).is_some())
            .sum(),
        _ => restart(text, 1, |rest| finder.find(rest)),
    };
    let mut least = vec![[f64::INFINITY; 2]; PATTERNS];
    for _ in 0..ROUNDS {
        for (pattern, least) in patterns.iter().zip(&mut least) {
            let finders = (Finder::new(pattern).unwrap(), memmem::Finder::new(pattern));
            let start = Instant::now();
            let our_sum: usize = black_box(ours(pattern, &finders.0));
            let middle = Instant::now();
            let their_sum: usize = black_box(theirs(pattern, &finders.1));
            least[1] = least[1].min(middle.elapsed().as_secs_f64());
            least[0] = least[0].min((middle - start).as_secs_f64());
            assert_eq!(our_sum, their_sum);
        }
    }
    let total = |side: usize| least.iter().map(|it| it[side]).sum::<f64>();
    [0, 1].map(|side| (PATTERNS * SIZE) as f64 / total(side) / 1e9)
}

/// The sum of the starts, searching again `step` bytes behind each.
fn restart(text: &[u8], step: usize, find: impl Fn(&[u8]) -> Option<usize>) -> usize {
    let (mut from, mut sum) = (0, 0);
    while let Some(start) = find(&text[from..]) {
        sum += from + start;
        from += start + step;
    }
    sum
}
