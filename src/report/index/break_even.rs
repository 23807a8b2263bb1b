//! The break-even map: over text size and number of queries, what costs least in total.

use super::costs::pay_back;
use super::results::{IndexResults, build_ns, query_ns};
use crate::harness::results::{Contest, Metric, Ranking, Record, SCAN, Workload};
use crate::order::{ascending, sorted_by};
use crate::report::chart::{Grid, Map, Tick};
use crate::report::page::{InteractiveMap, Score, Scores};
use crate::report::table::Table;
use crate::report::winners::{self, Winner};
use crate::report::{escape, format};

const COLUMNS: [&str; 9] = ["1", "10", "100", "1,000", "10⁴", "10⁵", "10⁶", "10⁷", "10⁸"];
/// The variants of these count as one on the map, where they would tie almost everywhere.
const FAMILIES: [&str; 2] = ["suffix-array", "suffix-tree"];
/// A long build is timed once, so it has no interval. It is taken to be within this share.
const BUILD_UNCERTAINTY: f64 = 0.05;

pub struct BreakEven {
    title: String,
    conditions: String,
    /// Each contender's total as a row's search time. `queries` is the batch that it comes from.
    grid: Grid<Option<Totals>>,
}

struct Totals {
    queries: u64,
    each: Vec<Record>,
    /// Those that compete, with only the best of each family.
    families: Vec<Record>,
}

impl Totals {
    fn new(results: &IndexResults, size: u64, m: u64, queries: u64, group: Contest) -> Self {
        let total = |name: &&str| {
            let row = results.nearest(name, size, m, queries)?;
            let (time, built, answering) =
                (row.time()?, build_ns(row), query_ns(row)? * queries as f64);
            let bound = |factor: f64, end: f64| {
                Some((built * factor + answering * end / time.value).ceil() as u64)
            };
            Some(Record {
                search_ns: bound(1.0, time.value),
                search_ns_low: bound(1.0 - BUILD_UNCERTAINTY, time.low),
                search_ns_high: bound(1.0 + BUILD_UNCERTAINTY, time.high),
                ..row.clone()
            })
        };
        let each = results.contenders.iter().filter_map(total);
        let each = sorted_by(each, |row| row.search_ns.unwrap_or(0) as f64);
        let mut families: Vec<Record> = Vec::new();
        for row in each.iter().filter(|row| group.admits(row)) {
            let family = FAMILIES
                .into_iter()
                .find(|family| row.algorithm.starts_with(family));
            let algorithm = family.unwrap_or(&row.algorithm).to_owned();
            if families.iter().all(|better| better.algorithm != algorithm) {
                families.push(Record {
                    algorithm,
                    ..row.clone()
                });
            }
        }
        Self {
            queries,
            each,
            families,
        }
    }

    /// Whether the verdict rests on a batch of another size: the winner's or the runner-up's.
    fn is_extrapolated(&self) -> bool {
        self.families
            .iter()
            .take(2)
            .any(|row| row.queries != Some(self.queries))
    }
}

impl BreakEven {
    pub fn new(results: &IndexResults, m: u64, group: Contest) -> Self {
        let counts = (0..COLUMNS.len() as u32).map(|power| 10u64.pow(power));
        let row = |&size: &u64| {
            counts
                .clone()
                .map(|queries| Some(Totals::new(results, size, m, queries, group)))
                .collect()
        };
        let column = |(count, label)| Tick::new(count, label);
        Self {
            title: format!(
                "The cheapest way to answer queries of {m} bytes in {}",
                results.name
            ),
            conditions: results.conditions.clone(),
            grid: Grid {
                x_title: "number of queries".to_owned(),
                y_title: "text size".to_owned(),
                x_symbol: "queries",
                y_symbol: "n",
                columns: counts.clone().zip(COLUMNS).map(column).collect(),
                rows: results.size_ticks(),
                strips: Vec::new(),
                strips_note: None,
                cells: results.sizes.iter().map(row).collect(),
            },
        }
    }

    fn winners(&self) -> Grid<Option<Winner<'_>>> {
        self.grid.filter_map(|totals| {
            let winner = Winner::of(&Ranking::new(&totals.families, Metric::Time))?;
            Some(Winner {
                mark: totals.is_extrapolated().then_some("extrapolated"),
                ..winner
            })
        })
    }

    pub fn map(&self) -> Map {
        let caption = [
            &self.conditions,
            "The cost is building once and answering every query. scan searches the text for each \
             query, and multi-scan once for all. A suffix array or tree is the best of its variants.",
            "Where the winner or the runner-up was not timed with that many queries, its largest \
             batch is taken to be repeated.",
        ];
        let mut map = winners::map(
            self.title.clone(),
            &self.winners(),
            caption.map(str::to_owned).into(),
        );
        map.caption.push(winners::names_explained([&map]));
        map
    }

    pub fn table(&self) -> Table {
        winners::table(self.title.clone(), &self.winners())
    }

    pub fn interactive(&self, results: &IndexResults) -> InteractiveMap {
        let score = |row: &Record, queries| Score {
            name: escape::printable(&row.algorithm),
            cost: row.time().map(|time| [time.value, time.low, time.high]),
            status: None,
            is_extrapolated: row.queries != Some(queries),
            details: vec![
                format::duration(build_ns(row)),
                row.index_bytes.map(format::bytes).unwrap_or_default(),
                match row.index_bytes {
                    None | Some(0) => String::new(),
                    _ if !results.contenders.contains(&SCAN) => String::new(),
                    _ => pay_back(results, row).map_or("never".to_owned(), |it| format!("{it:.0}")),
                },
                row.queries.map(|it| it.to_string()).unwrap_or_default(),
            ],
        };
        let scores = |totals: &Totals| {
            let scores = totals
                .each
                .iter()
                .map(|row| score(row, totals.queries))
                .collect();
            Some(Scores { scale: 1e6, scores })
        };
        let mut interactive = InteractiveMap {
            workload: Workload::Scan,
            title: self.title.clone(),
            cost: "total time",
            unit: "ms",
            is_rate: false,
            details: vec!["build", "index", "pays after queries", "batch timed"],
            caption: format!(
                "{} In an extrapolated cell, the winner or the runner-up was timed with another number of queries. An index pays after so many queries if each would otherwise be a scan.",
                self.conditions
            ),
            grid: self.grid.filter_map(scores),
            presets: Vec::new(),
            table: None,
        };
        let ours = self
            .grid
            .filled()
            .flat_map(|it| &it.each)
            .filter(|row| !row.peer);
        let ours = ascending(ours.map(|row| row.algorithm.as_str()));
        interactive.add_preset("Ours", &ours);
        interactive
    }
}
