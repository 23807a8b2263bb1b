//! Chooses the charts and tables of the experiment on indexes.

mod break_even;
mod costs;
mod results;

use std::path::{Path, PathBuf};

use super::document::Document;
use super::options::Options;
use super::page::Page;
use super::table::Table;
use super::{Error, escape};
use crate::harness::results::{Results, Workload};
use break_even::BreakEven;
use results::IndexResults;

pub fn draw(results: &Results, plots_dir: &Path, options: &Options) -> Result<Vec<PathBuf>, Error> {
    let all_results = IndexResults::all(results);
    let conditions = &all_results.first().ok_or(Error::Empty)?.conditions;
    let page = Page::new("When does an index pay for itself?", results);
    let mut document = Document::new(plots_dir, "index", page, options);
    document.begin(Some(Workload::Scan));
    let (mut summary, mut tables) = (Vec::new(), Vec::new());
    for results in &all_results {
        let slug = escape::slug(&results.short_name);
        for &m in &results.lengths {
            let map = BreakEven::new(results, m, options.all());
            document.add_chart(&format!("break-even-{slug}-{m}"), &map.map())?;
            let pay_back = costs::pay_back_table(results, m);
            let mut interactive = map.interactive(results);
            interactive.table = pay_back.clone();
            document.page.maps.push(interactive);
            tables.extend([map.table(), costs::query_table(results, m)]);
            summary.extend(pay_back);
        }
        for (stem, chart) in costs::charts(results) {
            document.add_chart(&format!("{stem}-{slug}"), &chart)?;
        }
        tables.extend(costs::build_tables(results));
    }
    document.add_tables("", conditions, summary, tables);
    document.write()
}

pub fn winners_tables(results: &Results, options: &Options) -> Vec<Table> {
    let mut tables = Vec::new();
    for results in &IndexResults::all(results) {
        let table = |&m: &u64| BreakEven::new(results, m, options.all()).table();
        tables.extend(results.lengths.iter().map(table));
    }
    tables
}
