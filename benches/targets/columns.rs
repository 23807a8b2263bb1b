//! `matching_rows` and `replace_all` on real columns, with patterns that are drawn from the rows.
//!
//! The columns are company names, addresses, paths, URLs, hexadecimal ids, and lines of English, Russian
//! and Chinese. A cell of one pattern has 12 patterns of one length. A cell of a set has 20, 200 or 2,000
//! of the column's words or whole rows. aho-corasick runs as the faster of its DFA and its NFA.
//!
//! `COLUMNS_ISA` chooses the instruction set, and `COLUMNS_CELLS` has every cell printed.

use std::collections::BTreeMap;
use std::hint::black_box;

use aho_corasick::{AhoCorasick, AhoCorasickKind};
use memchr::memmem;
use needlemap::harness::internals::race_all;
use needlemap::{Finder, Isa, MatchKind, MultiFinder};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::cliff_calls::{REPLACEMENT, sum};
use crate::cliffs::rows::{rows_by_each, rows_by_whole};

const COLUMNS: [(&str, &str); 8] = [
    ("names", "columns/names.txt"),
    ("paths", "columns/paths.txt"),
    ("addresses", "columns/addresses.txt"),
    ("URLs", "columns/urls.txt"),
    ("hex ids", "columns/ids.txt"),
    ("English", "bible.txt"),
    ("Russian", "russian.txt"),
    ("Chinese", "chinese.txt"),
];
const MOST_BYTES: usize = 1 << 20;
const LENGTHS: [usize; 7] = [2, 3, 4, 6, 8, 12, 16];
const PATTERNS: usize = 12;
const SET_SIZES: [usize; 3] = [20, 200, 2000];
const ROUNDS: usize = 5;

struct Column {
    values: String,
    offsets: Vec<i32>,
}

impl Column {
    fn read(file: &str) -> Self {
        let text =
            std::fs::read(format!("corpora/{file}")).expect("scripts/fetch-corpora has been run");
        let (mut values, mut offsets) = (String::new(), vec![0]);
        for line in String::from_utf8_lossy(&text).lines() {
            if values.len() + line.len() <= MOST_BYTES {
                values += line;
                offsets.push(values.len() as i32);
            }
        }
        Self { values, offsets }
    }

    fn rows(&self) -> impl Iterator<Item = &str> {
        (self.offsets.windows(2)).map(|it| &self.values[it[0] as usize..it[1] as usize])
    }

    /// Whole characters within a row, of at least `m` bytes.
    fn draw(&self, m: usize, random: &mut ChaCha8Rng) -> &str {
        let rows = Vec::from_iter(self.rows().filter(|it| it.len() >= m));
        loop {
            let row = *rows.choose(random).unwrap();
            let start = random.random_range(0..=row.len() - m);
            if let Some(pattern) = (m..m + 4).find_map(|len| row.get(start..start + len)) {
                return pattern;
            }
        }
    }

    /// Its distinct words and its distinct rows, of four bytes or more.
    fn lists(&self, random: &mut ChaCha8Rng) -> [(&str, Vec<&str>); 2] {
        let words = self
            .rows()
            .flat_map(|it| it.split(|it: char| !it.is_alphanumeric()));
        [
            ("words", Vec::from_iter(words)),
            ("rows", Vec::from_iter(self.rows())),
        ]
        .map(|(name, mut list)| {
            list.retain(|it| it.len() >= 4);
            list.sort_unstable();
            list.dedup();
            list.shuffle(random);
            (name, list)
        })
    }
}

/// For each comparison, the ratio and the name of each cell.
#[derive(Default)]
struct Ratios(BTreeMap<(usize, &'static str), Vec<(f64, String)>>);

impl Ratios {
    fn add(&mut self, comparison: (usize, &'static str), ratio: f64, cell: &str) {
        if std::env::var_os("COLUMNS_CELLS").is_some() {
            eprintln!("{ratio:.2}\t{}\t{cell}", comparison.1);
        }
        (self.0.entry(comparison).or_default()).push((ratio, cell.to_owned()));
    }
}

fn race<const N: usize>(works: [&mut dyn FnMut() -> usize; N]) -> [f64; N] {
    race_all(ROUNDS, works)
}

pub fn run() {
    let isa = std::env::var("COLUMNS_ISA").map_or(Isa::best(), |it| it.parse().unwrap());
    let (mut ratios, mut random) = (Ratios::default(), ChaCha8Rng::seed_from_u64(1));
    for (name, file) in COLUMNS {
        let column = Column::read(file);
        for m in LENGTHS {
            let patterns = Vec::from_iter((0..PATTERNS).map(|_| column.draw(m, &mut random)));
            one_pattern(
                &column,
                &patterns,
                isa,
                &mut ratios,
                &format!("{name}, m = {m}"),
            );
        }
        for (kind, list) in column.lists(&mut random) {
            for size in SET_SIZES.into_iter().filter(|&size| size <= list.len()) {
                set(
                    &column,
                    &list[..size],
                    isa,
                    &mut ratios,
                    &format!("{name}, {size} {kind}"),
                );
            }
        }
    }
    println!("| on {isa} | mean | worst | the worst cell |\n|---|--:|--:|---|");
    for ((_, comparison), cells) in ratios.0 {
        let mean = (cells.iter().map(|it| it.0.ln()).sum::<f64>() / cells.len() as f64).exp();
        let (worst, cell) = cells.iter().min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
        println!("| {comparison} | {mean:.2}× | {worst:.2}× | {cell} |");
    }
}

/// A cell's ratio is the geometric mean over its patterns, and the better usage is chosen for each.
fn one_pattern(column: &Column, patterns: &[&str], isa: Isa, ratios: &mut Ratios, cell: &str) {
    let (values, offsets, mut means) = (column.values.as_bytes(), &column.offsets[..], [1.0; 3]);
    for &pattern in patterns {
        let ours = Finder::builder().isa(isa).build(pattern).unwrap();
        let (theirs, m) = (memmem::Finder::new(pattern), pattern.len());
        let find = |text: &[u8]| theirs.find(text).map(|start| start..start + m);
        let [our, each, whole] = race([
            &mut || sum(ours.matching_rows(values, offsets).unwrap()),
            &mut || rows_by_each(values, offsets, |row| find(row).is_some()),
            &mut || rows_by_whole(values, offsets, find),
        ]);
        let [our_copy, their_copy] = race([
            &mut || black_box(ours.replace_all(values, REPLACEMENT)).len(),
            &mut || black_box(column.values.replace(pattern, REPLACEMENT)).len(),
        ]);
        for (mean, ratio) in
            means
                .iter_mut()
                .zip([each / our, each.min(whole) / our, their_copy / our_copy])
        {
            *mean *= ratio.powf(1.0 / patterns.len() as f64);
        }
    }
    ratios.add((0, "`matching_rows` ÷ memchr on each row"), means[0], cell);
    ratios.add(
        (1, "`matching_rows` ÷ memchr in its better usage"),
        means[1],
        cell,
    );
    ratios.add((3, "`replace_all` ÷ `str::replace`"), means[2], cell);
}

fn set(column: &Column, patterns: &[&str], isa: Isa, ratios: &mut Ratios, cell: &str) {
    let (values, offsets) = (column.values.as_bytes(), &column.offsets[..]);
    let builder = MultiFinder::builder()
        .isa(isa)
        .match_kind(MatchKind::LeftmostFirst);
    let theirs = |ignore_case, kind| {
        let mut builder = AhoCorasick::builder();
        builder
            .match_kind(aho_corasick::MatchKind::LeftmostFirst)
            .kind(Some(kind));
        builder
            .ascii_case_insensitive(ignore_case)
            .build(patterns)
            .unwrap()
    };
    let kinds = [AhoCorasickKind::DFA, AhoCorasickKind::ContiguousNFA];

    let ours = builder
        .ascii_case_insensitive(true)
        .build(patterns)
        .unwrap();
    let [dfa, nfa] = kinds.map(|kind| theirs(true, kind));
    let by_each = |it: &AhoCorasick| rows_by_each(values, offsets, |row| it.is_match(row));
    let [our, dfa, nfa] = race([
        &mut || sum(ours.matching_rows(values, offsets).unwrap()),
        &mut || by_each(&dfa),
        &mut || by_each(&nfa),
    ]);
    ratios.add(
        (
            2,
            "a set's `matching_rows` ÷ aho-corasick on each row, ignoring case",
        ),
        dfa.min(nfa) / our,
        cell,
    );

    let (ours, with) = (
        builder.build(patterns).unwrap(),
        vec![REPLACEMENT; patterns.len()],
    );
    let [dfa, nfa] = kinds.map(|kind| theirs(false, kind));
    let [our, dfa, nfa] = race([
        &mut || black_box(ours.replace_all(values, &with)).len(),
        &mut || black_box(dfa.replace_all_bytes(values, &with)).len(),
        &mut || black_box(nfa.replace_all_bytes(values, &with)).len(),
    ]);
    ratios.add(
        (4, "a set's `replace_all` ÷ aho-corasick's"),
        dfa.min(nfa) / our,
        cell,
    );
}
