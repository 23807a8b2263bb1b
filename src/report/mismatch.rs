//! Chooses the charts and tables of the experiment on search with mismatches.

use std::path::{Path, PathBuf};

use super::document::Document;
use super::error::Error;
use super::group::Group;
use super::map_data::MapData;
use super::maps::{self, Contenders};
use super::options::Options;
use super::page::{InteractiveMap, Page};
use super::summary::{EVERY_CELL, OURS, PEERS, Ratios, Rivals};
use super::table::{self, Table};
use super::winners;
use crate::harness::results::{AUTO, Metric, Results, Workload};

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
        let scalar = Contenders::new(data, Metric::Time, Group::Scalar);
        for (name, map) in [
            ("map", all.as_ref().map(Contenders::map)),
            ("map-scalar", scalar.as_ref().map(Contenders::map)),
            ("auto-vs-peers", maps::auto_against(data, Group::Peers)),
        ] {
            if let Some(map) = map {
                document.add_chart(&format!("{name}{}", data.suffix()), &map)?;
            }
        }
        tables.extend(all.as_ref().map(Contenders::table));
        tables.push(winners::overall(data));
        tables.extend(table::throughputs(data));
        (document.page.maps).push(InteractiveMap::of(data, Metric::Time, options.all()));
    }
    let conditions = first.conditions("the texts named below");
    document.add_tables("", &conditions, vec![summary(&texts)], tables);
    document.write()
}

pub fn winners_tables(results: &Results, options: &Options) -> Vec<Table> {
    let table =
        |data: &MapData| Some(Contenders::or_everyone(data, Metric::Time, options.all())?.table());
    MapData::over_mismatches(results)
        .iter()
        .filter_map(table)
        .collect()
}

fn summary(texts: &[MapData]) -> Table {
    let columns = texts
        .iter()
        .map(|data| (data.texts.clone(), data.grid.filled().collect()));
    let note = "Means are geometric, over all lengths and values of k. The best rival is chosen in each cell.";
    let mut ratios = Ratios::new("Speed ratios", note, columns.collect());
    let scalar: Rivals = &|record| Group::Scalar.admits(record);
    ratios.add_both(AUTO, "best peer", PEERS, EVERY_CELL);
    ratios.add_both(AUTO, "our best algorithm", OURS, EVERY_CELL);
    ratios.add_both(AUTO, "best scalar algorithm", scalar, EVERY_CELL);
    ratios.table
}
