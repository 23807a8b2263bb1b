//! The two figures for slides. Each has three maps, from the algorithms as published to those with SIMD.

use crate::harness::results::{Contest, Metric, Results, Workload};
use crate::order::distinct;
use crate::report::chart::{Grid, Map, SmallMaps};
use crate::report::format;
use crate::report::map_data::MapData;
use crate::report::maps::{Contenders, named, shared_filter};
use crate::report::ratio::geometric_mean;
use crate::report::winners::{self, Winner};

/// A map's contenders, its title, and a few words on them.
type TierMap = (Contest, &'static str, &'static str);

const ALL_ALGORITHMS: [TierMap; 3] = [
    (
        Contest::Classic,
        "2002's four, not tuned",
        "Shift-Or, Horspool, BNDM and BOM",
    ),
    (
        Contest::Scalar,
        "Today, without SIMD",
        "Adds tuned and newer algorithms",
    ),
    (
        Contest::Ours,
        "Today, with SIMD",
        "Adds SIMD filters: the ones to use",
    ),
];

const FIVE_FAMILIES: [TierMap; 3] = [
    (
        Contest::TextbookPublished,
        "As published",
        "The loops that the papers print",
    ),
    (
        Contest::TextbookScalar,
        "Tuned, without SIMD",
        "Adds the unrolled and u128 versions, which Shift-And/Or and Horspool have",
    ),
    (
        Contest::Textbook,
        "With SIMD",
        "KMP, Horspool and Boyer-Moore all get the same SIMD filter",
    ),
];

/// The algorithms that every reader asks about, though 2002's map has none of them.
const FAMOUS: [(&str, &str); 3] = [
    ("kmp", "KMP"),
    ("rabin-karp", "Rabin-Karp"),
    ("boyer-moore", "Boyer-Moore"),
];

/// The main figure.
pub fn all_algorithms(data: &MapData) -> Option<SmallMaps> {
    figure(
        data,
        "The fastest string-matching algorithm, from 2002 to today",
        ALL_ALGORITHMS,
    )
}

pub fn five_families(data: &MapData) -> Option<SmallMaps> {
    let title = "The fastest of Shift-And/Or, Horspool, Boyer-Moore, KMP and Rabin-Karp, by tuning";
    figure(data, title, FIVE_FAMILIES)
}

/// The title of each map in the main figure, and the name of the zone of each of its cells. It is for
/// the benchmark of how far two runs agree, and may change in any release.
pub fn zones_of_main_figure(results: &Results) -> Vec<(String, Vec<String>)> {
    let workloads = MapData::by_workload(results);
    let scan = workloads
        .iter()
        .flatten()
        .find(|data| data.workload == Workload::Scan);
    let maps = scan
        .and_then(all_algorithms)
        .into_iter()
        .flat_map(|it| it.maps);
    Vec::from_iter(maps.map(|map| {
        (
            map.title,
            map.grid.filled().map(|it| it.label.clone()).collect(),
        )
    }))
}

fn figure(data: &MapData, title: &str, tiers: [TierMap; 3]) -> Option<SmallMaps> {
    let contests = tiers.map(|tier| Contenders::new(data, Metric::Time, tier.0));
    let contests: Vec<Contenders> = contests.into_iter().collect::<Option<_>>()?;
    if contests.windows(2).any(|it| it[0].names == it[1].names) {
        return None;
    }
    let map = |(contenders, (_, title, words)): (&Contenders, TierMap)| {
        let speed = format::number(contenders.mean_speed()?);
        // A run of only some algorithms must not pass for one of all.
        let words = match contenders.is_complete() {
            true => words.to_owned(),
            false => format!("Only {}", named(&contenders.measured())),
        };
        Some(Map {
            caption: vec![words, format!("Mean speed of the winners: {speed} GB/s")],
            ..winners::map(title.to_owned(), &with_twins_joined(contenders), Vec::new())
        })
    };
    let maps: Vec<Map> = contests.iter().zip(tiers).map(map).collect::<Option<_>>()?;

    let remarks = famous_speeds(data)
        .into_iter()
        .chain(shared_filter(&maps[2]));
    let conditions = format!("{} {}", data.conditions(&data.texts), data.rows_explained());
    let mut caption = vec![conditions, winners::names_explained(&maps)];
    caption.extend(contests[2].caveats());
    Some(SmallMaps {
        title: data.title(title),
        maps,
        legends_apart: true,
        bars: Vec::new(),
        remarks: remarks.collect(),
        caption,
    })
}

/// Shift-And and Shift-Or are each other with the bits inverted, and tie nearly everywhere. So they
/// compete under one name, with the better of their times.
fn with_twins_joined<'a>(contenders: &Contenders<'a>) -> Grid<Option<Winner<'a>>> {
    let has_both = ["shift-and", "shift-or"]
        .iter()
        .all(|it| contenders.names.contains(it));
    let joined = |&name: &&'a str| match name {
        "shift-and" | "shift-or" if has_both => "shift-and/or",
        "shift-and-simd" | "shift-or-simd" => "shift-and/or-simd",
        "shift-and-unrolled" | "shift-or-unrolled" | "shift-and-u128" | "shift-or-u128" => {
            "shift-and/or, tuned"
        }
        other => other,
    };
    let winners = contenders.traced_winners();
    winners.filter_map(|winner| Winner::among(distinct(winner.leaders.iter().map(joined))))
}

fn famous_speeds(data: &MapData) -> Option<String> {
    let speed = |(algorithm, name): &(&str, &str)| {
        let speeds = data
            .grid
            .filled()
            .filter_map(|cell| cell.get(algorithm)?.gb_per_s());
        Some(format!(
            "{name} {} GB/s",
            format::number(geometric_mean(speeds)?)
        ))
    };
    let speeds = Vec::from_iter(FAMOUS.iter().filter_map(speed));
    (!speeds.is_empty()).then(|| {
        format!(
            "For comparison, on the same CPU and without tuning: {}.",
            speeds.join(", ")
        )
    })
}
