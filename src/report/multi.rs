//! Chooses the charts and tables of the experiment on sets of patterns.

use std::path::{Path, PathBuf};

use super::corpus_names::{full_name, is_synthetic};
use super::document::Document;
use super::error::Error;
use super::map_data::{MapData, PatternSort};
use super::maps::{self, Contenders};
use super::options::Options;
use super::overview;
use super::page::Page;
use super::ratio::Ratio;
use super::summary::{self, Counted, OURS, PEERS, Ratios, Rivals};
use super::table::Table;
use crate::harness::results::{AUTO, Cell, CellKey, Contest, Metric, Results, Workload};
use crate::order::{ascending, distinct};

const THEIR_DFA: Rivals = &|record| record.algorithm == "aho-corasick";
/// Sets drawn at random and sets as people write them have their figures apart.
const SORTS_OF_SET: [(&str, Counted); 2] = [
    ("", &|key| key.set_kind.is_none()),
    (" for hand-written sets", &|key| key.set_kind.is_some()),
];

pub fn draw(results: &Results, plots_dir: &Path, options: &Options) -> Result<Vec<PathBuf>, Error> {
    let workloads = MapData::by_workload(results);
    workloads.first().ok_or(Error::Empty)?;
    let page = Page::new("Which algorithm is fastest for a set of patterns?", results);
    let mut document = Document::new(plots_dir, "multi", page, options);
    let mut by_workload = None;
    if workloads.len() > 1 {
        document.begin(None);
        add_overview(&mut document, &workloads)?;
        by_workload = Some(workloads_table(&workloads));
    }
    for all_data in &workloads {
        overview::add_sizes(&mut document, all_data)?;
        document.begin(Some(all_data[0].workload));
        let mut tables = Vec::new();
        for data in all_data {
            let all = Contenders::or_everyone(data, Metric::Time, options.all());
            document.add_map(data, "map", all.as_ref().map(Contenders::map))?;
            let against_peers = maps::auto_against(data, Contest::Peers);
            document.add_map(data, "auto-vs-peers", against_peers)?;
            tables.extend(document.add_times(data, all.as_slice()));
        }
        let mut texts = distinct(all_data.iter().map(|data| data.texts.as_str())).join(" or ");
        if !all_data[0].has_own_patterns() && all_data[0].workload != Workload::Absent {
            texts += ", distinct patterns drawn from the text";
        }
        let mut summary = summary(&cells(all_data));
        summary.extend(by_workload.take());
        document.add_tables("", &all_data[0].conditions(&texts), summary, tables);
    }
    document.write()
}

/// Only the maps that span set sizes are put side by side, or else the first.
fn add_overview(document: &mut Document, workloads: &[Vec<MapData>]) -> Result<(), Error> {
    let maps = || {
        workloads
            .iter()
            .flatten()
            .filter(|data| data.size_suffix.is_empty())
    };
    let mut sorts = ascending(maps().map(|data| data.patterns));
    match sorts
        .iter()
        .position(|it| !matches!(it, PatternSort::Sets(_)))
    {
        Some(first) => drop(sorts.drain(..first)),
        None => sorts.truncate(1),
    }
    sorts.into_iter().try_for_each(|patterns| {
        let own = maps().filter(|data| data.patterns == patterns);
        overview::add_workloads(document, &Vec::from_iter(own))
    })
}

fn cells<'a>(all_data: &'a [MapData<'a>]) -> Vec<&'a Cell<'a>> {
    all_data
        .iter()
        .flat_map(|data| data.grid.filled())
        .collect()
}

fn workloads_table(workloads: &[Vec<MapData>]) -> Table {
    let mut groups = Vec::new();
    for (sort, counted) in SORTS_OF_SET {
        for all_data in workloads {
            let mut cells = cells(all_data);
            cells.retain(|cell| counted(&cell.key));
            groups.push((format!("{}{sort}", all_data[0].workload), cells));
        }
    }
    summary::workloads("auto ÷ best peer, by workload", &groups, PEERS)
}

fn summary<'a>(cells: &[&'a Cell<'a>]) -> Vec<Table> {
    let corpora = distinct(cells.iter().map(|cell| cell.key.corpus));
    let column_of = |corpus: &str| match corpus {
        "dna" | "english" => (0, "synthetic DNA and English".to_owned()),
        other if is_synthetic(other) => (1, "other synthetic texts".to_owned()),
        file => (2, full_name(file, &corpora)),
    };
    let columns = ascending(corpora.iter().map(|it| column_of(it)))
        .into_iter()
        .map(|column| {
            let own = cells
                .iter()
                .filter(|cell| column_of(cell.key.corpus) == column);
            (column.1.clone(), own.copied().collect())
        });
    let note = "Means are geometric, over all lengths and set sizes. The best rival is chosen in each cell.";
    let (mut ratios, mut losses) = (
        Ratios::new("Speed ratios", note, columns.collect()),
        Vec::new(),
    );
    let sizes_differ = cells
        .iter()
        .any(|it| it.key.text_bytes != cells[0].key.text_bytes);
    for (sort, counted) in SORTS_OF_SET {
        ratios.add_both(AUTO, &format!("best peer{sort}"), PEERS, counted);
        ratios.add_texts_apart(&format!("best peer{sort}"), PEERS, counted);
        ratios.add_both(AUTO, &format!("our best algorithm{sort}"), OURS, counted);
        let over = format!("aho-corasick's DFA{sort}");
        ratios.add_both("ac-dfa", &over, THEIR_DFA, counted);
        ratios.add_both("ac-dfa-unrolled", &over, THEIR_DFA, counted);

        let named = cells
            .iter()
            .filter(|cell| counted(&cell.key))
            .filter_map(|cell| {
                // The file's name tells the workload.
                let (corpus, workload) = (&full_name(cell.key.corpus, &corpora), Workload::Scan);
                let name = CellKey {
                    corpus,
                    workload,
                    ..cell.key
                }
                .name(sizes_differ);
                Some((name, Ratio::of(cell, AUTO, PEERS)?))
            });
        losses.push(summary::losses(
            &format!("Cells where auto loses{sort}"),
            named.collect(),
        ));
    }
    [ratios.table].into_iter().chain(losses).collect()
}
