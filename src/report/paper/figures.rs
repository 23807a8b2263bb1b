//! The figures of a paper, each with its caption. LaTeX sets that, so they have no words of their own.

use super::cast::Cast;
use super::tables::Text;
use crate::harness::results::{Cell, Metric};
use crate::order::distinct;
use crate::report::arrange::across;
use crate::report::chart::{Colour, Curves, Map, Panel, Role, Series};
use crate::report::format;
use crate::report::map_data::MapData;
use crate::report::ratio::geometric_mean;
use crate::report::winners::{self, Winner};

/// More cannot be told apart in one column.
const MOST_NAMED: usize = 7;
/// More grey curves would hide the named ones.
const MOST_UNNAMED: usize = 40;

/// `None` if nobody has a time. Those that earlier figures have named keep their `looks`.
pub fn curves(text: &Text, looks: &mut Vec<String>) -> Option<(Curves, String)> {
    let highlight = text.cast.highlight;
    let points = |name: &str| {
        let point = |cell: &&Cell| Some((across(&cell.key) as f64, cell.get(name)?.gb_per_s()?));
        Vec::from_iter(text.cells.iter().filter_map(point))
    };
    let winners = text
        .cells
        .iter()
        .filter_map(|cell| cell.ranking(Metric::Time, |_| true).winner());
    let mut names = distinct(
        highlight
            .into_iter()
            .chain(winners.map(|it| it.name()))
            .chain(text.names.iter().copied()),
    );
    names.retain(|name| !points(name).is_empty());
    names.first()?;
    let (named, unnamed) = names.split_at(names.len().min(MOST_NAMED));

    *looks = distinct(looks.drain(..).chain(named.iter().map(|it| it.to_string())));
    let leads = Vec::from_iter(text.leads().into_iter().flatten());
    let mean_lead = geometric_mean(leads.iter().map(|it| it.value)).map(format::ratio);
    // What is drawn last lies on top.
    let series = named.iter().rev().map(|&name| match highlight {
        Some(own) if own == name => {
            let label = mean_lead
                .as_ref()
                .map_or(name.to_owned(), |lead| format!("{name}, {lead}"));
            Series {
                role: Role::Highlighted,
                ..Series::new(&label, Colour::HIGHLIGHT, points(name))
            }
        }
        _ => {
            let look = looks.iter().position(|it| it == name).unwrap_or(0);
            let cool = highlight.map(|_| Colour::COOL[look % Colour::COOL.len()]);
            Series {
                look: Some(look),
                ..Series::new(name, cool.unwrap_or(Colour::of(name)), points(name))
            }
        }
    });

    let mut caption = text.data.title(&format!("Speed {}", text.place)) + ", on logarithmic axes.";
    if !unnamed.is_empty() {
        let next = unnamed.len().min(MOST_UNNAMED);
        caption += &format!(
            " The winners and the next best are named, and {next} more are in light grey."
        );
    }
    if let Some((name, lead)) = highlight.zip(mean_lead.clone()) {
        let ahead = leads.iter().filter(|it| it.value > 1.0 && !it.tie).count();
        let (ties, all) = (leads.iter().filter(|it| it.tie).count(), leads.len());
        let behind = all - ahead - ties;
        caption += &format!(
            " Of its {all} points, {name} is the fastest in {ahead}, ties in {ties} and is slower in {behind}. Its speed divided by that of the fastest rival at each point has a geometric mean of {lead}."
        );
    }
    let chart = Curves {
        title: String::new(),
        x_title: text.data.grid.x_title.clone(),
        y_title: "GB/s".to_owned(),
        x_ticks: text.data.grid.columns.clone(),
        panels: vec![Panel {
            title: String::new(),
            series: series.collect(),
            backdrop: unnamed
                .iter()
                .take(MOST_UNNAMED)
                .map(|name| points(name))
                .collect(),
        }],
        reference: None,
        caption: Vec::new(),
    };
    Some((chart, caption + &text.cast.outsiders(text.cells)))
}

/// The map of all the contenders in the tables.
pub fn map(data: &MapData, cast: &Cast) -> (Map, String) {
    let winners = (data.grid).filter_map(|cell| Winner::of(&cell.ranking(Metric::Time, |_| true)));
    let mut map = winners::map(String::new(), &winners, Vec::new());
    if let Some(name) = cast.highlight {
        for tile in map.grid.cells.iter_mut().flatten().flatten() {
            let is_its_zone = tile.winners.iter().any(|it| it == name);
            tile.fill = if is_its_zone {
                Colour::HIGHLIGHT
            } else {
                tile.fill.mix(Colour::WHITE, 0.35)
            };
        }
    }
    let caption = format!(
        "{}. {} {}{}",
        data.title("The fastest algorithm"),
        winners::names_explained([&map]),
        data.rows_explained().replace(
            "The grid is random text.",
            "A row with a number is random text over that many letters."
        ),
        cast.outsiders(&Vec::from_iter(data.grid.filled())),
    );
    (map, caption)
}
