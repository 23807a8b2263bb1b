//! Chooses the charts and tables of the single-pattern experiment.

mod curves;
mod maps;
mod summary;

use std::path::{Path, PathBuf};

use super::folder::Folder;
use super::page::{Board, Page};
use super::sheet::Sheet;
use super::table::{self, Table};
use super::{Error, format, winners};
use crate::harness::{Contest, Metric, Record, Results};

/// What the names of the maps of bytes read contain.
const READS: &str = "-reads";

pub fn draw(results: &Results, plots_dir: &Path, metric: Metric) -> Result<Vec<PathBuf>, Error> {
    let sheets = Sheet::all(results);
    if sheets.is_empty() {
        return Err(Error::Empty);
    }
    if metric == Metric::Reads && !sheets.iter().any(has_reads) {
        return Err(Error::NoReads);
    }
    let mut folder = Folder::new(plots_dir, "single");
    let is_reads_map = |name: &String| name.starts_with("map-") && name.contains(READS);
    let with_reads = metric == Metric::Reads || folder.earlier_files().iter().any(is_reads_map);

    let mut page = Page::new("Which string-matching algorithm is fastest?", results);
    for sheet in &sheets {
        let mut metrics = vec![Metric::Time];
        metrics.extend((with_reads && has_reads(sheet)).then_some(Metric::Reads));
        let contests = || {
            metrics
                .iter()
                .flat_map(|&metric| maps::contests(sheet, metric))
        };

        let mut charts: Vec<_> = contests()
            .map(|contest| (contest.file_stem(), contest.map().figure()))
            .collect();
        charts.extend(maps::auto_against_others(sheet));
        charts.extend(curves::speed_up(sheet));
        charts.extend(curves::throughput(sheet));
        for (stem, figure) in charts {
            let mut picture = folder.add_chart(&(stem + &sheet.suffix), figure)?;
            if sheets.len() > 1 {
                picture.title += &format!(", {}", sheet.texts());
            }
            page.pictures.push(picture);
        }

        let conditions = sheet.conditions(&sheet.texts());
        let summary = summary::tables(sheet);
        if !summary.is_empty() {
            let text = table::markdown_file("Headline ratios", &conditions, &summary);
            folder.add_text(&format!("summary{}", sheet.suffix), "md", &text);
        }
        let mut tables: Vec<Table> = contests().map(|contest| contest.table()).collect();
        let rankings = sheet
            .grid
            .filter_map(|cell| Some(cell.ranking(Metric::Time, |_| true)));
        tables.push(winners::overall("Overall ranking".to_owned(), &rankings));
        tables.extend(throughput_tables(sheet));
        let stem = format!("tables{}", sheet.suffix);
        folder.add_text(
            &stem,
            "md",
            &table::markdown_file("Tables", &conditions, &tables),
        );
        tables.extend(summary);
        folder.add_text(&stem, "tex", &table::latex_file(&conditions, &tables));

        page.boards.push(board(sheet, Metric::Time));
        page.boards
            .extend(has_reads(sheet).then(|| board(sheet, Metric::Reads)));
    }
    folder.add_text("report", "html", &page.html());
    folder.write()
}

pub fn winners_table(results: &Results, metric: Metric) -> String {
    let mut tables = Vec::new();
    let sheets = Sheet::all(results);
    for sheet in &sheets {
        let mut contests = maps::contests(sheet, metric);
        // The widest contest goes last, where it stays in view, after the classic one if that differs.
        let widest = contests
            .pop()
            .unwrap_or_else(|| maps::Field::everyone(sheet, metric));
        contests.truncate(1);
        contests
            .retain(|first| first.contest == Some(Contest::Classic) && first.names != widest.names);
        for mut table in contests.iter().chain([&widest]).map(maps::Field::table) {
            if sheets.len() > 1 {
                table.title += &format!(", {}", sheet.texts());
            }
            tables.push(table.text());
        }
    }
    tables.join("\n")
}

fn has_reads(sheet: &Sheet) -> bool {
    sheet
        .records()
        .any(|record| Metric::Reads.cost(record).is_some())
}

/// The interactive map, which opens on the contenders of `map-all`.
fn board(sheet: &Sheet, metric: Metric) -> Board {
    let mut board = Board::of_sheet(sheet, metric);
    for (name, contest) in [
        ("Ours", Contest::All),
        ("Scalar", Contest::Scalar),
        ("Classic", Contest::Classic),
        ("Peers", Contest::Peers),
    ] {
        board.add_preset(name, &sheet.contenders(|record| contest.admits(record)));
    }
    board
}

/// For each text but the random ones, every contender's speed at every length.
fn throughput_tables(sheet: &Sheet) -> impl Iterator<Item = Table> {
    let speed = |record: &Record| match record.gb_per_s() {
        Some(speed) => format::number(speed),
        None if record.status.is_failure() => record.status.to_string(),
        None => table::MISSING.to_owned(),
    };
    sheet
        .rows()
        .skip(sheet.grid.rows.len())
        .map(move |(corpus, name, cells)| {
            let lengths = cells.iter().map(|cell| cell.key.m.to_string());
            let mut table = Table::new(
                format!("Throughput on {name}, GB/s"),
                ["m".to_owned()].into_iter().chain(lengths),
            );
            for contender in sheet.contenders(|record| record.corpus == corpus) {
                let speeds = cells
                    .iter()
                    .map(|cell| cell.get(contender).map_or(table::MISSING.to_owned(), speed));
                table
                    .rows
                    .push([contender.to_owned()].into_iter().chain(speeds).collect());
            }
            table
        })
}
