//! Throughput and SIMD speed-up against the pattern length.

use crate::Algorithm;
use crate::harness::results::{AUTO, Cell, Record};
use crate::order::{ascending, sorted_by};
use crate::report::chart::{Colour, Curves, Panel, ReferenceLine, Series, Tick};
use crate::report::corpus_names::is_synthetic;
use crate::report::map_data::MapData;
use crate::report::ratio::{Ratio, geometric_mean};
use crate::report::{escape, format};

/// More curves than this are split into a panel for each [`category`].
const MOST_IN_ONE_PANEL: usize = 8;

/// Where other texts have charts, more random ones than this get only tables. Drawing them all would
/// take as long as a quick run.
const MOST_RANDOM_TEXTS: usize = 4;

/// The place and the title of a panel of a throughput chart.
type Category = (u8, &'static str);

fn category(record: &Record) -> Category {
    let name = record.algorithm.as_str();
    match name.parse::<Algorithm>() {
        _ if record.peer && name.starts_with("bio-") => (7, "rust-bio"),
        _ if record.peer || name == AUTO => (1, "auto and other libraries"),
        Err(_) => (2, "Your matchers"),
        Ok(it) if it.scalar_version().is_some() => (4, "The classics with SIMD"),
        Ok(it) if it.is_vectorised() || ["sbndm-q", "hash-chain"].contains(&name) => {
            (3, "Since 2002")
        }
        Ok(_) if name.starts_with("shift-") || name.starts_with("bndm") => {
            (5, "Scalar, bit-parallel")
        }
        Ok(_) => (6, "Other scalar algorithms"),
    }
}

fn points<'a>(cells: &[&Cell<'a>], value: impl Fn(&Cell<'a>) -> Option<f64>) -> Vec<(f64, f64)> {
    cells
        .iter()
        .filter_map(|cell| Some((cell.key.m as f64, value(cell)?)))
        .collect()
}

/// A chart for each text, with its file stem.
pub fn throughput(data: &MapData) -> impl Iterator<Item = (String, Curves)> {
    let random = data.grid.rows.len();
    let is_crowded = random > MOST_RANDOM_TEXTS && !data.grid.strips.is_empty();
    data.text_rows().skip(if is_crowded { random } else { 0 }).filter_map(|(corpus, name, cells)| {
        let panels = throughput_panels(data, &cells);
        panels.first()?;
        let records = cells.iter().flat_map(|cell| &cell.records);
        let reading = records.filter_map(|it| Some(it.throughput(it.read_ns.filter(|&ns| ns > 0)? as f64)));
        let reading = sorted_by(reading, |&speed| speed);
        let reference = reading.get(reading.len() / 2).map(|&value| ReferenceLine { name: "reading the text".to_owned(), value });

        let mut caption = vec![data.conditions(&format!("{} of text", format::bytes(cells[0].key.text_bytes)))];
        caption.extend(reference.as_ref().map(|reference| {
            format!(
                "Merely reading every byte runs at {} GB/s; only an algorithm that skips text can go far past that.",
                format::number(reference.value)
            )
        }));
        caption.extend((panels.len() > 1).then(|| "Grey curves are the contenders of the other panels.".to_owned()));
        let chart = Curves {
            title: data.title(&format!("Throughput on {name}")),
            x_title: data.grid.x_title.clone(),
            y_title: "GB/s".to_owned(),
            x_ticks: data.grid.columns.clone(),
            panels,
            reference,
            caption,
        };
        let text = if is_synthetic(corpus) { corpus } else { &format!("file {name}") };
        Some((format!("throughput-{}", escape::slug(text)), chart))
    })
}

fn throughput_panels(data: &MapData, cells: &[&Cell]) -> Vec<Panel> {
    let mut curves: Vec<(Category, Series)> = Vec::new();
    for name in
        data.contenders(&|record| record.corpus == cells[0].key.corpus && record.time().is_some())
    {
        let points = points(cells, |cell| cell.get(name)?.gb_per_s());
        if let Some(record) = cells.iter().find_map(|cell| cell.get(name)) {
            let series = Series::new(name, Colour::of(name), points);
            curves.push((category(record), series));
        }
    }
    let split = curves.len() > MOST_IN_ONE_PANEL;
    let kind_of = |curve: &(Category, Series)| split.then_some(curve.0);
    let panel = |kind: Option<Category>| {
        let (own, others): (Vec<_>, Vec<_>) = curves.iter().partition(|it| kind_of(it) == kind);
        Panel {
            title: kind.map_or("", |(_, title)| title).to_owned(),
            series: own.iter().map(|(_, series)| series.clone()).collect(),
            backdrop: others.iter().map(|(_, it)| it.points.clone()).collect(),
        }
    };
    ascending(curves.iter().map(kind_of))
        .into_iter()
        .map(panel)
        .collect()
}

/// The names of each SIMD algorithm and of its scalar version.
pub fn families() -> impl Iterator<Item = (&'static str, &'static str)> {
    Algorithm::all().filter_map(|simd| Some((simd.name(), simd.scalar_version()?.name())))
}

/// A panel for each family of which both versions were measured.
pub fn speed_up(data: &MapData) -> Option<Curves> {
    let panel = |(simd, scalar): (&str, &str)| {
        let ratio =
            |cell: &Cell| Some(Ratio::of(cell, simd, |record| record.algorithm == scalar)?.value);
        let mean_at = |(column, tick): (usize, &Tick)| {
            let cells = data.grid.cells.iter().flat_map(|row| &row[column]);
            Some((tick.value, geometric_mean(cells.filter_map(ratio))?))
        };
        let means = Vec::from_iter(data.grid.columns.iter().enumerate().filter_map(mean_at));
        means.first()?;
        let (mut series, mut backdrop) = (Vec::new(), Vec::new());
        for (corpus, name, cells) in data.rows() {
            let points = points(&cells, ratio);
            match corpus {
                "dna" => series.push(Series::new(&name, Colour::ORANGE, points)),
                "english" => series.push(Series::new(&name, Colour::BLUE, points)),
                _ => backdrop.push(points),
            }
        }
        series.push(Series::new("mean", Colour::INK, means));
        Some(Panel {
            title: format!("{simd} ÷ {scalar}"),
            series,
            backdrop,
        })
    };
    let panels: Vec<Panel> = families().filter_map(panel).collect();
    panels.first()?;
    let chart = Curves {
        title: data.title("Speed-up of each SIMD algorithm over its scalar version"),
        x_title: data.grid.x_title.clone(),
        y_title: "speed-up".to_owned(),
        x_ticks: data.grid.columns.clone(),
        panels,
        reference: Some(ReferenceLine {
            name: "no gain".to_owned(),
            value: 1.0,
        }),
        caption: vec![
            data.conditions(&data.texts),
            "The mean is geometric, over all texts. Each grey curve is one of the other texts."
                .to_owned(),
        ],
    };
    Some(chart)
}
