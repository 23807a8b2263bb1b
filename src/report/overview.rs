//! Figures that put maps side by side: one for each workload, or for each text over its sizes.

use super::chart::{Chart, Map, SmallMaps};
use super::conditions::machine;
use super::document::Document;
use super::error::Error;
use super::map_data::MapData;
use super::maps::{self, Contenders};
use crate::harness::results::{Contest, Metric};
use crate::order::distinct;

/// The maps of one figure.
#[derive(Default)]
struct Panels<'a> {
    /// Each with what its heading must say if it is one of several.
    maps: Vec<(&'a MapData<'a>, Map, Vec<String>)>,
    /// How the figure's title starts.
    title: String,
    /// Who competes.
    sentence: String,
}

/// The maps of winners, and those of `auto` against the peers. Either may have none.
fn panels<'a>(all_data: &[&'a MapData<'a>], all: Contest) -> [Panels<'a>; 2] {
    let (mut winners, mut ratios) = (Panels::default(), Panels::default());
    let contest = |&data: &&'a MapData<'a>| Contenders::or_everyone(data, Metric::Time, all);
    let contests = Vec::from_iter(all_data.iter().map(contest));
    if let Some(first) = contests.iter().flatten().next() {
        let names = distinct(contests.iter().flatten().flat_map(Contenders::measured));
        winners.title = format!("The fastest {}", first.noun());
        winners.sentence = first.described(&names);
    }
    for (&data, contenders) in all_data.iter().zip(&contests) {
        if let Some(contenders) = contenders {
            let heading = Vec::from_iter(contenders.outsiders());
            winners.maps.push((data, contenders.map(), heading));
        }
        ratios
            .maps
            .extend(maps::auto_against(data, Contest::Peers).map(|map| (data, map, Vec::new())));
    }
    for sentence in maps::zones_explained(&Vec::from_iter(winners.maps.iter().map(|it| &it.1))) {
        winners.sentence += &format!(" {sentence}");
    }
    let peers = distinct(
        all_data
            .iter()
            .flat_map(|data| data.contenders(&|it| it.peer && it.time().is_some())),
    );
    ratios.title = "Speed of auto over the fastest other library".to_owned();
    ratios.sentence = format!(
        "Above 1, auto is faster. In each cell its rival is the fastest of {}.",
        maps::named(&peers)
    );
    [winners, ratios]
}

/// Adds the figures of `workloads`, which are maps of one sort of patterns, if there are several.
pub fn add_workloads(document: &mut Document, workloads: &[&MapData]) -> Result<(), Error> {
    let figures = panels(workloads, document.options.all());
    for (name, panels) in ["workloads", "workloads-auto-vs-peers"].iter().zip(figures) {
        let maps = panels.maps;
        let [(first, ..), _, ..] = maps[..] else {
            continue;
        };
        let records = Vec::from_iter(maps.iter().flat_map(|(data, ..)| data.records()));
        let texts = distinct(maps.iter().map(|(data, ..)| data.texts.as_str())).join(" or ");
        let caption = vec![
            format!("{}; {texts}.", machine(first.cpu(), &records)),
            panels.sentence,
            first.rows_explained(),
        ];
        let panel = |(data, map, heading): (&MapData, Map, Vec<String>)| Map {
            title: data.workload.to_string(),
            caption: [vec![data.workload.summary().to_owned()], heading].concat(),
            ..map
        };
        let figure = SmallMaps {
            title: format!("{}{}, by workload", panels.title, first.patterns.in_title()),
            maps: maps.into_iter().map(panel).collect(),
            legends_apart: false,
            bars: Vec::new(),
            remarks: Vec::new(),
            caption,
        };
        document.add_chart(&format!("{name}{}", first.patterns.suffix()), &figure)?;
    }
    Ok(())
}

/// Adds the maps over text sizes that one workload's `all_data` allow.
pub fn add_sizes(document: &mut Document, all_data: &[MapData]) -> Result<(), Error> {
    for texts in MapData::over_sizes(all_data) {
        document.begin_sizes(texts[0].workload);
        let figures = panels(&Vec::from_iter(&texts), document.options.all());
        for (name, panels) in ["map", "auto-vs-peers"].iter().zip(figures) {
            let panel = |(data, map, heading): &(&MapData, Map, Vec<String>)| Map {
                title: data.texts.clone(),
                caption: heading.clone(),
                ..map.clone()
            };
            let chart: &dyn Chart = match &panels.maps[..] {
                [] => continue,
                [(_, only, _)] => only,
                [(first, ..), ..] => &SmallMaps {
                    title: first.title_for_all_texts(&panels.title, ", by text size"),
                    maps: panels.maps.iter().map(panel).collect(),
                    legends_apart: false,
                    bars: Vec::new(),
                    remarks: Vec::new(),
                    caption: vec![first.conditions("texts of each size"), panels.sentence],
                },
            };
            document.add_chart(&format!("{name}{}", texts[0].suffix()), chart)?;
        }
    }
    Ok(())
}
