//! Chooses the charts and tables of the single-pattern experiment.

mod curves;
mod summary;
mod theory;
mod tiers;

use std::path::{Path, PathBuf};

use super::document::Document;
use super::error::Error;
use super::map_data::MapData;
use super::maps::{self, Contenders, READS};
use super::options::Options;
use super::overview;
use super::page::{InteractiveMap, Page};
use super::table::Table;
use crate::harness::results::{Contest, Metric, Results, Workload};
pub use tiers::zones_of_main_figure;

pub fn draw(results: &Results, plots_dir: &Path, options: &Options) -> Result<Vec<PathBuf>, Error> {
    let workloads = MapData::by_workload(results);
    workloads.first().ok_or(Error::Empty)?;
    if options.metric == Metric::Reads && !workloads.iter().flatten().any(has_reads) {
        return Err(Error::NoReads);
    }
    let page = Page::new("Which string-matching algorithm is fastest?", results);
    let mut document = Document::new(plots_dir, "single", page, options);
    let mut by_workload = None;
    if workloads.len() > 1 {
        let main = workloads
            .iter()
            .flatten()
            .filter(|data| data.size_suffix.is_empty());
        let main = Vec::from_iter(main);
        document.begin(None);
        overview::add_workloads(&mut document, &main)?;
        by_workload = Some(summary::workloads(&main));
    }

    for all_data in &workloads {
        overview::add_sizes(&mut document, all_data)?;
        document.begin(Some(all_data[0].workload));
        let is_reads_map = |name: &String| name.starts_with("map-") && name.contains(READS);
        let with_reads = options.metric == Metric::Reads
            || document.folder.earlier_files().iter().any(is_reads_map);
        for data in all_data {
            let mut contests = contests(data, Metric::Time, options);
            if with_reads {
                contests.extend(self::contests(data, Metric::Reads, options));
            }
            if data.is_charted {
                add_charts(&mut document, data, &contests)?;
            }

            let tables = document.add_times(data, &contests);
            let mut summary = summary::tables(data);
            summary.extend(by_workload.take_if(|_| data.size_suffix.is_empty()));
            document.add_tables(
                &data.suffix(),
                &data.conditions(&data.texts),
                summary,
                tables,
            );
            let reads = || InteractiveMap::of(data, Metric::Reads, options.all());
            document.page.maps.extend(has_reads(data).then(reads));
        }
    }
    document.write()
}

/// `scan` has every chart. The other workloads have their maps of winners, and `auto` against the peers.
fn add_charts(
    document: &mut Document,
    data: &MapData,
    contests: &[Contenders],
) -> Result<(), Error> {
    let (all, is_scan) = (document.options.all(), data.workload == Workload::Scan);
    let named = |name: &str| format!("{name}{}", data.suffix());
    let slides = [
        ("map-side-by-side", tiers::all_algorithms(data)),
        ("map-tiers", tiers::five_families(data)),
    ];
    for (name, figure) in slides {
        if is_scan && let Some(figure) = figure {
            document.add_chart(&named(name), &figure)?;
        }
    }
    for contenders in contests {
        document.add_chart(&named(&contenders.file_stem()), &contenders.map())?;
    }
    let auto_against = |rivals| maps::auto_against(data, rivals);
    document.add_map(data, "auto-vs-peers", auto_against(Contest::Peers))?;
    if !is_scan {
        return Ok(());
    }
    let margins = |group| Contenders::new(data, Metric::Time, group)?.margins();
    document.add_map(data, "auto-vs-best", auto_against(Contest::Ours))?;
    document.add_map(data, "margin", margins(all))?;
    document.add_map(data, "margin-textbook", margins(Contest::Textbook))?;
    let speed_up = curves::speed_up(data).map(|chart| ("speedup-simd".to_owned(), chart));
    let reads = theory::reads(data).map(|chart| ("reads-theory".to_owned(), chart));
    let mut curves = speed_up
        .into_iter()
        .chain(curves::throughput(data))
        .chain(reads);
    curves.try_for_each(|(name, chart)| document.add_chart(&named(&name), &chart))
}

/// The contests that get a map, narrowest first.
fn contests<'a>(data: &'a MapData<'a>, metric: Metric, options: &Options) -> Vec<Contenders<'a>> {
    let groups = match metric {
        Metric::Time => Contest::mapped(data.workload),
        // Only scalar algorithms count their reads, so other maps would repeat these.
        _ => &[Contest::Classic, Contest::TextbookScalar, Contest::Scalar],
    };
    let groups = groups.iter().map(|&group| {
        if group == Contest::Ours {
            options.all()
        } else {
            group
        }
    });
    Vec::from_iter(groups.filter_map(|group| Contenders::new(data, metric, group)))
}

pub fn winners_tables(results: &Results, options: &Options) -> Vec<Table> {
    let mut tables = Vec::new();
    for data in &MapData::for_terminal(results) {
        let widest = match (options.metric, options.all()) {
            (Metric::Reads, Contest::Ours) => Contest::Scalar,
            (_, all) => all,
        };
        let Some(widest) = Contenders::or_everyone(data, options.metric, widest) else {
            continue;
        };
        // The widest contest goes last, where it stays in view, after the classic one if that differs.
        let classic = Contenders::new(data, options.metric, Contest::Classic)
            .filter(|classic| classic.names != widest.names)
            .filter(|_| {
                options.algorithms.is_empty()
                    && data.workload == Workload::Scan
                    && data.size_suffix.is_empty()
            });
        tables.extend(classic.iter().chain([&widest]).map(Contenders::table));
    }
    tables
}

fn has_reads(data: &MapData) -> bool {
    data.records()
        .any(|record| Metric::Reads.cost(record).is_some())
}
