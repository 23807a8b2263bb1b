//! Chooses the charts and tables of the experiment on search with mismatches.

use std::path::{Path, PathBuf};

use super::document::Document;
use super::error::Error;
use super::map_data::MapData;
use super::maps::{self, Contenders};
use super::options::Options;
use super::page::Page;
use super::summary::{EVERY_CELL, OURS, PEERS, Ratios, Rivals};
use super::table::Table;
use crate::harness::results::{AUTO, Contest, Metric, Results, Workload};

pub fn draw(results: &Results, plots_dir: &Path, options: &Options) -> Result<Vec<PathBuf>, Error> {
    let texts = MapData::over_mismatches(results);
    let first = texts.first().ok_or(Error::Empty)?;
    let page = Page::new(
        "Which algorithm is fastest for search with mismatches?",
        results,
    );
    let mut document = Document::new(plots_dir, "mismatch", page, options);
    document.begin(Some(Workload::Scan));
    let mut tables = Vec::new();
    for data in &texts {
        let all = Contenders::or_everyone(data, Metric::Time, options.all());
        let scalar = Contenders::new(data, Metric::Time, Contest::Scalar);
        document.add_map(data, "map", all.as_ref().map(Contenders::map))?;
        document.add_map(data, "map-scalar", scalar.as_ref().map(Contenders::map))?;
        let against_peers = maps::auto_against(data, Contest::Peers);
        document.add_map(data, "auto-vs-peers", against_peers)?;
        tables.extend(document.add_times(data, all.as_slice()));
    }
    let conditions = first.conditions("the texts named below");
    document.add_tables("", &conditions, vec![summary(&texts)], tables);
    document.write()
}

fn summary(texts: &[MapData]) -> Table {
    let columns = texts
        .iter()
        .map(|data| (data.texts.clone(), data.grid.filled().collect()));
    let note = "Means are geometric, over all lengths and values of k. The best rival is chosen in each cell.";
    let mut ratios = Ratios::new("Speed ratios", note, columns.collect());
    let scalar: Rivals = &|record| Contest::Scalar.admits(record);
    ratios.add_both(AUTO, "best peer", PEERS, EVERY_CELL);
    ratios.add_both(AUTO, "our best algorithm", OURS, EVERY_CELL);
    ratios.add_both(AUTO, "best scalar algorithm", scalar, EVERY_CELL);
    ratios.table
}
