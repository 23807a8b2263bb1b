//! A search for cliffs: inputs on which a peer is much faster than we are.
//!
//! The texts are prose in three scripts, code, a log, DNA, proteins, a binary, random letters and
//! repeated strings.
//!
//! Half of the time goes to random cases, and half to mutations of the worst so far. These variables
//! steer it:
//!
//! - `CLIFF_SECONDS` (60), `CLIFF_SEED` (1) and `CLIFF_ISA` (the best)
//! - `CLIFF_CASES`: lines as it prints them, which are measured in place of a search

mod entries;
mod peers;
pub mod rows;
mod texts;

use std::time::{Duration, Instant};

use needlemap::harness::internals::race;
use needlemap::{Isa, MatchKind};
use rand::seq::{IndexedRandom, IteratorRandom};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use self::texts::Corpora;
use crate::cliff_calls::{Run, ours};
use crate::cliff_case::{Call, Case, KINDS, Shape};
use crate::cliff_kinds::KNOWN;

const SHOWN: usize = 10;
/// So many of the worst cases are mutated, and measured again at the end.
const KEPT: usize = 40;
const TEXT_LENS: [usize; 10] = [0, 7, 24, 80, 300, 1500, 10_000, 100_000, 1 << 20, 4 << 20];
const SET_SIZES: [usize; 14] = [0, 0, 0, 1, 2, 3, 5, 9, 20, 48, 100, 300, 1000, 10_000];
const LENGTHS: [usize; 13] = [1, 1, 2, 3, 4, 5, 7, 10, 14, 20, 32, 64, 300];
/// A case is timed on as many of its texts as the slower side gets through in this time.
const LONGEST_RUN: Duration = Duration::from_millis(4);

struct Measured {
    case: Case,
    /// Our speed ÷ the peer's.
    ratio: f64,
    peer: &'static str,
    our_ns: f64,
}

fn variable<T: std::str::FromStr>(name: &str) -> Option<T> {
    let value = std::env::var(name).ok()?;
    Some(
        value
            .parse()
            .unwrap_or_else(|_| panic!("{name} cannot be {value:?}")),
    )
}

/// The kinds of input that were once cliffs.
pub fn known() {
    let (corpora, isa) = (
        texts::load(),
        variable("CLIFF_ISA").unwrap_or_else(Isa::best),
    );
    let lines = variable::<String>("CLIFF_CASES").unwrap_or(KNOWN.join("\n"));
    let parse = |line| Case::parse(line).unwrap_or_else(|| panic!("{line:?} is no case"));
    print(
        lines
            .lines()
            .filter_map(|line| measure(parse(line), &corpora, isa, 15)),
    );
}

pub fn search() {
    if std::env::var_os("CLIFF_CASES").is_some() {
        return known();
    }
    let (corpora, isa) = (
        texts::load(),
        variable("CLIFF_ISA").unwrap_or_else(Isa::best),
    );
    let (seconds, seed) = (
        variable("CLIFF_SECONDS").unwrap_or(60),
        variable("CLIFF_SEED").unwrap_or(1),
    );
    let (start, mut random) = (Instant::now(), ChaCha8Rng::seed_from_u64(seed));
    let (mut worst, mut drawn, mut mutations) = (Vec::<Measured>::new(), Vec::new(), 0);
    while start.elapsed().as_secs() < seconds {
        let is_mutation = 2 * start.elapsed().as_secs() >= seconds;
        let parent = worst.choose(&mut random).filter(|_| is_mutation);
        let case = vary(parent.map(|it| &it.case), &corpora, &mut random);
        let Some(measured) = measure(case, &corpora, isa, 3) else {
            continue;
        };
        match is_mutation {
            true => mutations += 1,
            false => drawn.push(measured.ratio),
        }
        worst.push(measured);
        keep_worst(&mut worst);
    }
    let again = worst
        .into_iter()
        .filter_map(|it| measure(it.case, &corpora, isa, 15));
    let mut worst = Vec::from_iter(again);
    keep_worst(&mut worst);

    let mean = (drawn.iter().map(|it| it.ln()).sum::<f64>() / drawn.len() as f64).exp();
    let below =
        |limit| 100.0 * drawn.iter().filter(|&&it| it < limit).count() as f64 / drawn.len() as f64;
    println!(
        "In {seconds} seconds with seed {seed} on {isa}, the search drew {} cases. Their mean ratio is {mean:.2}; \
         {:.1}% are below 0.8, and {:.1}% below 0.5. After {mutations} mutations, these are the worst:\n",
        drawn.len(),
        below(0.8),
        below(0.5),
    );
    print(worst.into_iter().take(SHOWN));
}

/// Only the worst of its kind is kept, so that one cliff does not hide the others.
fn keep_worst(cases: &mut Vec<Measured>) {
    cases.sort_by(|a, b| a.ratio.total_cmp(&b.ratio));
    let mut kinds = std::collections::HashSet::new();
    cases.retain(|it| {
        kinds.insert((
            it.case.call as u8,
            it.case.set_size.min(2),
            it.case.m.min(2),
            it.peer,
        ))
    });
    cases.truncate(KEPT);
}

fn print(cases: impl Iterator<Item = Measured>) {
    println!("| ratio | peer | our ns for a text | case |\n|--:|---|--:|---|");
    for it in cases {
        println!(
            "| {:.2} | {} | {:.0} | `{}` |",
            it.ratio, it.peer, it.our_ns, it.case
        );
    }
}

/// A new case, or one that differs from its `parent` in about two ways.
fn vary(parent: Option<&Case>, corpora: &Corpora, random: &mut ChaCha8Rng) -> Case {
    let mut near = |values: &[usize]| {
        let value = *values.choose(random).unwrap();
        random.random_range(value - value / 4..=value)
    };
    let mut case = Case {
        text_len: near(&TEXT_LENS),
        set_size: near(&SET_SIZES),
        m: near(&LENGTHS),
        call: *Call::ALL.choose(random).unwrap(),
        text: corpora.keys().choose(random).unwrap().clone(),
        shape: *Shape::ALL.choose(random).unwrap(),
        kind: *KINDS.choose(random).unwrap(),
        ignore_case: random.random_ratio(1, 5),
        seed: random.random_range(0..1000),
    };
    if let Some(parent) = parent {
        macro_rules! inherit {
            ($($field:ident)*) => {$(
                if random.random_ratio(4, 5) {
                    case.$field.clone_from(&parent.$field);
                }
            )*};
        }
        inherit!(text_len set_size m call text shape kind ignore_case seed);
    }
    if case.set_size == 0 {
        case.kind = MatchKind::All;
    }
    case
}

/// Races us against the best peer, unless a side lacks the call. Panics if any answer differs from ours.
fn measure(case: Case, corpora: &Corpora, isa: Isa, rounds: usize) -> Option<Measured> {
    let (patterns, texts) = case.draw(&corpora[&case.text]);
    // Each peer would take seconds.
    let bytes: usize = patterns.iter().map(Vec::len).sum();
    if bytes > 200_000 || case.shape == Shape::Nested && patterns.len() * case.text_len > 1 << 24 {
        return None;
    }
    let peers = peers::all(&case, &patterns, &texts);
    let ours = ours(&case, &patterns, isa).filter(|_| !peers.is_empty())?;
    let time = |run: &Run<'_>, texts: &[&[u8]]| {
        let start = Instant::now();
        (run(texts), start.elapsed())
    };
    let few = &texts[..texts.len().min(4)];
    let quickest = peers.iter().map(|it| time(&it.1, few).1).min()?;
    let rounds_of_few = LONGEST_RUN.div_duration_f64(quickest.max(time(&ours, few).1));
    let texts = &texts[..texts.len().min(few.len() * (1 + rounds_of_few as usize))];

    let (answer, mut least) = (ours(texts), Duration::MAX);
    let (peer, theirs) = peers.iter().min_by_key(|(name, run)| {
        let (their_answer, first) = time(run, texts);
        assert_eq!(answer, their_answer, "{name} differs in `{case}`");
        let best = if first / 4 < least {
            first.min(time(run, texts).1)
        } else {
            first
        };
        least = least.min(best);
        best
    })?;
    let [our_time, their_time] = race(rounds, || ours(texts), || theirs(texts));
    Some(Measured {
        ratio: their_time.max(1e-9) / our_time.max(1e-9),
        our_ns: 1e9 * our_time / texts.len() as f64,
        peer,
        case,
    })
}
