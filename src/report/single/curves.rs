//! Throughput and SIMD speed-up against the pattern length.

use crate::Algorithm;
use crate::harness::results::{AUTO, Cell, Record};
use crate::report::chart::{Colour, Curves, Panel, ReferenceLine, Series};
use crate::report::corpus_names::is_synthetic;
use crate::report::map_data::MapData;
use crate::report::order::{ascending, sorted_by};
use crate::report::ratio::{Ratio, geometric_mean};
use crate::report::{escape, format};

/// More curves than this are split into a panel for each [`Category`].
const MOST_IN_ONE_PANEL: usize = 8;

/// The panels of a throughput chart, in order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Category {
    Libraries,
    Yours,
    Recent,
    Simd,
    BitParallel,
    Classic,
    RustBio,
}

impl Category {
    fn of(record: &Record) -> Self {
        let name = record.algorithm.as_str();
        match name.parse::<Algorithm>() {
            _ if record.peer && name.starts_with("bio-") => Self::RustBio,
            _ if record.peer || name == AUTO => Self::Libraries,
            Err(_) => Self::Yours,
            Ok(algorithm) if algorithm.scalar_version().is_some() => Self::Simd,
            Ok(algorithm)
                if algorithm.is_vectorised() || ["sbndm-q", "hash-chain"].contains(&name) =>
            {
                Self::Recent
            }
            Ok(_) if name.starts_with("shift-") || name.starts_with("bndm") => Self::BitParallel,
            Ok(_) => Self::Classic,
        }
    }

    fn title(self) -> &'static str {
        match self {
            Self::Libraries => "auto and other libraries",
            Self::Yours => "Your matchers",
            Self::Recent => "Since 2002",
            Self::Simd => "The classics with SIMD",
            Self::BitParallel => "Scalar, bit-parallel",
            Self::Classic => "Other scalar algorithms",
            Self::RustBio => "rust-bio",
        }
    }
}

fn points<'a>(cells: &[&Cell<'a>], value: impl Fn(&Cell<'a>) -> Option<f64>) -> Vec<(f64, f64)> {
    cells
        .iter()
        .filter_map(|cell| Some((cell.key.m as f64, value(cell)?)))
        .collect()
}

/// A chart for each text but the random ones, with its file stem.
pub fn throughput(data: &MapData) -> impl Iterator<Item = (String, Curves)> {
    data.rows().skip(data.grid.rows.len()).filter_map(|(corpus, name, cells)| {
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
        let series = Series {
            name: name.to_owned(),
            colour: Colour::of(name),
            points,
        };
        curves.extend(
            cells
                .iter()
                .find_map(|cell| cell.get(name))
                .map(|record| (Category::of(record), series)),
        );
    }
    let split = curves.len() > MOST_IN_ONE_PANEL;
    let kind_of = |curve: &(Category, Series)| split.then_some(curve.0);
    let panel = |kind: Option<Category>| {
        let (own, others): (Vec<_>, Vec<_>) = curves.iter().partition(|it| kind_of(it) == kind);
        Panel {
            title: kind.map_or("", Category::title).to_owned(),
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
        let mean = data
            .grid
            .columns
            .iter()
            .enumerate()
            .filter_map(|(column, tick)| {
                let ratios = data
                    .grid
                    .cells
                    .iter()
                    .filter_map(|row| ratio(row[column].as_ref()?));
                Some((tick.value, geometric_mean(ratios)?))
            });
        let mut panel = Panel {
            title: format!("{simd} ÷ {scalar}"),
            series: Vec::new(),
            backdrop: Vec::new(),
        };
        for (corpus, name, cells) in data.rows() {
            let points = points(&cells, ratio);
            match corpus {
                "dna" => panel.series.push(Series {
                    name,
                    colour: Colour::ORANGE,
                    points,
                }),
                "english" => panel.series.push(Series {
                    name,
                    colour: Colour::BLUE,
                    points,
                }),
                _ => panel.backdrop.push(points),
            }
        }
        let mean = Series {
            name: "mean".to_owned(),
            colour: Colour::INK,
            points: mean.collect(),
        };
        (!mean.points.is_empty()).then(|| {
            panel.series.push(mean);
            panel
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
