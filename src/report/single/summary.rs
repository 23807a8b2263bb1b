//! The headline ratios: over the synthetic texts together, and for each user's file apart.

use super::curves::families;
use crate::harness::results::{AUTO, CellKey, Record};
use crate::report::corpus_names::is_synthetic;
use crate::report::format;
use crate::report::map_data::MapData;
use crate::report::ratio::Ratio;
use crate::report::summary::{self, EVERY_CELL, OURS, PEERS, Ratios, Rivals};
use crate::report::table::Table;

const HYPERSCAN: Rivals = &|record| record.algorithm == "hyperscan";

/// Up to here, no algorithm can skip whole cache lines.
const SHORT_PATTERN: u64 = 64;
/// These gain less from SIMD once their scalar shifts outgrow a vector, so their means are split.
const SKIPPING: [&str; 2] = ["horspool", "boyer-moore"];
const SKIPPING_SPLIT: u64 = 32;

/// The tables of one map. Some may have no rows.
pub fn tables<'a>(data: &'a MapData<'a>) -> Vec<Table> {
    vec![auto(data), losses(data), simd(data), rust_bio(data)]
}

/// A row for the map of each workload.
pub fn workloads(workloads: &[&MapData]) -> Table {
    let groups = workloads
        .iter()
        .map(|data| (data.workload.to_string(), data.grid.filled().collect()));
    summary::workloads(
        "auto ÷ best library, by workload",
        &Vec::from_iter(groups),
        PEERS,
    )
}

fn by_text<'a>(data: &'a MapData<'a>, title: &str, note: &str) -> Ratios<'a> {
    let synthetic = data
        .grid
        .filled()
        .filter(|cell| is_synthetic(cell.key.corpus));
    let mut groups = vec![("synthetic texts".to_owned(), Vec::from_iter(synthetic))];
    let files = data.rows().filter(|(corpus, ..)| !is_synthetic(corpus));
    groups.extend(files.map(|(_, name, cells)| (name, cells)));
    groups.retain(|(_, cells)| !cells.is_empty());
    Ratios::new(title, note, groups)
}

fn auto<'a>(data: &'a MapData<'a>) -> Table {
    let libraries = data.contenders(PEERS);
    let mut note = "Means are geometric. The best rival is chosen in each cell.".to_owned();
    if !libraries.is_empty() {
        note += &format!(" Libraries: {}.", format::list(&libraries));
    }
    let mut ratios = by_text(data, "auto against its rivals", &note);
    for (over, rivals) in [("best library", PEERS), ("Hyperscan", HYPERSCAN)] {
        ratios.add_both(AUTO, over, rivals, EVERY_CELL);
        let short = format!("{over}, mean for m ≤ {SHORT_PATTERN}");
        ratios.add_mean(AUTO, &short, rivals, &|key| key.m <= SHORT_PATTERN);
        ratios.add_texts_apart(over, rivals, EVERY_CELL);
    }
    ratios.add_both(AUTO, "our best algorithm", OURS, EVERY_CELL);
    ratios.table
}

/// Every cell in which a library beat `auto`, worst first.
fn losses(data: &MapData) -> Table {
    let mut all = Vec::new();
    for (_, name, cells) in data.rows() {
        let ratios = cells.iter().filter_map(|cell| Ratio::of(cell, AUTO, PEERS));
        all.extend(ratios.map(|ratio| (format!("{name}, m = {}", ratio.rival.m), ratio)));
    }
    summary::losses("Cells where auto loses", all)
}

fn simd<'a>(data: &'a MapData<'a>) -> Table {
    let mut ratios = by_text(data, "SIMD over scalar", "Geometric means.");
    for (simd, scalar) in families() {
        let rival = |it: &Record| it.algorithm == scalar;
        if SKIPPING.contains(&scalar) {
            for (sign, is_long) in [('≤', false), ('>', true)] {
                let over = format!("{scalar}, m {sign} {SKIPPING_SPLIT}");
                let counted = |key: &CellKey| (key.m > SKIPPING_SPLIT) == is_long;
                ratios.add_mean(simd, &over, &rival, &counted);
            }
        } else {
            ratios.add_mean(simd, scalar, &rival, EVERY_CELL);
        }
    }
    ratios.table
}

fn rust_bio<'a>(data: &'a MapData<'a>) -> Table {
    let note = "Geometric means over the cells that both support.";
    let mut ratios = by_text(data, "Scalar algorithms over rust-bio", note);
    for peer in data.contenders(&|record| record.peer) {
        if let Some(ours) = peer.strip_prefix("bio-") {
            ratios.add_mean(ours, peer, &|it| it.algorithm == peer, EVERY_CELL);
        }
    }
    ratios.table
}
