//! The maps of winners, of their margins, and of `auto` against its rivals.

use super::chart::{Grid, Map, SmallMaps};
use super::format;
use super::group::{Group, textbook_family};
use super::map_data::{MapData, PatternSort};
use super::order::distinct;
use super::ratio::{self, Ratio};
use super::table::Table;
use super::winners::{self, Winner};
use crate::harness::results::{AUTO, Metric, Ranking, Record};

/// What the names of the maps of bytes read contain.
pub const READS: &str = "-reads";

/// A caption names the contenders if there are at most this many.
const MOST_NAMED: usize = 10;

/// The contenders of one map of winners.
pub struct Contenders<'a> {
    data: &'a MapData<'a>,
    metric: Metric,
    pub group: Group,
    pub names: Vec<&'a str>,
}

impl<'a> Contenders<'a> {
    /// `None` if the group has too few members here for its map to be what its name says.
    pub fn new(data: &'a MapData<'a>, metric: Metric, group: Group) -> Option<Self> {
        let mut contenders = Self {
            data,
            metric,
            group,
            names: Vec::new(),
        };
        contenders.names = data.contenders(&|record| contenders.admits(record));
        let enough = match group {
            Group::Textbook | Group::TextbookScalar => {
                distinct(contenders.names.iter().map(|it| textbook_family(it))).len() > 1
            }
            _ => !contenders.names.is_empty(),
        };
        enough.then_some(contenders)
    }

    /// Those of `group`, or everyone if it has none, as when only `auto` and peers were timed.
    pub fn or_everyone(data: &'a MapData<'a>, metric: Metric, group: Group) -> Option<Self> {
        Self::new(data, metric, group).or_else(|| Self::new(data, metric, Group::Everyone))
    }

    fn admits(&self, record: &Record) -> bool {
        let measured = self.metric == Metric::Time || self.metric.cost(record).is_some();
        measured && self.group.admits(record)
    }

    pub fn file_stem(&self) -> String {
        let reads = if self.metric == Metric::Reads {
            READS
        } else {
            ""
        };
        format!("map-{}{reads}", self.group.name())
    }

    /// What a member is called.
    pub fn noun(&self) -> &'static str {
        match self.group {
            Group::Classic => "classic algorithm",
            Group::TextbookScalar => "scalar textbook algorithm",
            Group::Textbook => "textbook algorithm",
            Group::Scalar => "scalar algorithm",
            Group::Ours if self.data.patterns != PatternSort::Single => "algorithm",
            Group::Ours => "string-matching algorithm",
            _ => "contender",
        }
    }

    fn title(&self) -> String {
        self.data.title(&match self.metric {
            Metric::Time => format!("The fastest {}", self.noun()),
            Metric::Reads => format!("The {} that reads the fewest bytes", self.noun()),
        })
    }

    /// Who they are, in a phrase.
    pub fn described(&self) -> String {
        const FAMILIES: &str = "Shift-And/Or, Horspool, Boyer-Moore, KMP and Rabin-Karp";
        match (self.names.len(), self.group) {
            (..=MOST_NAMED, _) => format::list(&self.names),
            (count, Group::Textbook | Group::TextbookScalar) => {
                format!("{count} variants of {FAMILIES}")
            }
            (count, Group::Scalar) => format!("{count} algorithms that use no vector instructions"),
            (count, Group::Ours) => format!("{count} algorithms, scalar and SIMD"),
            (count, _) => format!("the {count} that were chosen"),
        }
    }

    fn rankings(&self) -> Grid<Option<Ranking<'a>>> {
        let grid = &self.data.grid;
        grid.filter_map(|cell| Some(cell.ranking(self.metric, |record| self.admits(record))))
    }

    fn winners(&self) -> Grid<Option<Winner<'a>>> {
        self.rankings().filter_map(Winner::of)
    }

    fn caption(&self) -> Vec<String> {
        let (data, texts) = (self.data, &self.data.texts);
        let (conditions, tie) = match self.metric {
            Metric::Time => (data.conditions(texts), "confidence intervals overlap"),
            Metric::Reads => (
                format!("Counted, not timed, so the same on every CPU; {texts}."),
                "counts are equal",
            ),
        };
        let mut caption = vec![
            conditions,
            format!("Contenders: {}. In a tie, the {tie}.", self.described()),
        ];
        caption.extend(self.failures());
        caption.push(data.rows_explained());
        caption
    }

    /// A sentence on those who misbehaved, if any did.
    pub fn failures(&self) -> Option<String> {
        let failed = self
            .data
            .contenders(&|it| self.admits(it) && it.status.is_failure());
        let start = "Left out where they gave wrong answers, crashed or hung";
        (!failed.is_empty()).then(|| format!("{start}: {}.", format::list(&failed)))
    }

    pub fn table(&self) -> Table {
        winners::table(self.title(), &self.winners())
    }

    pub fn map(&self) -> Map {
        winners::map(self.title(), &self.winners(), self.caption())
    }

    /// The map of the winner's margin over the runner-up, if more than one cell has a runner-up.
    pub fn margins(&self) -> Option<Map> {
        let title = format!(
            "The margin of the fastest {} over the runner-up",
            self.noun()
        );
        let mut caption = self.caption();
        caption.insert(1, "The margin is the runner-up's time divided by the winner's. Where they are named, the winner comes first.".to_owned());
        let map = winners::margins(self.data.title(&title), &self.rankings(), caption);
        let has_several = map.grid.filled().count() > 1;
        has_several.then_some(map)
    }
}

/// The classic map, the textbook map and the map of all, in one figure.
pub fn side_by_side(data: &MapData) -> Option<SmallMaps> {
    let of = |group| Contenders::new(data, Metric::Time, group);
    let [classic, textbook, all] = [of(Group::Classic)?, of(Group::Textbook)?, of(Group::Ours)?];
    let panel = |contenders: &Contenders, title: &str| Map {
        title: title.to_owned(),
        caption: vec![contenders.described()],
        ..contenders.map()
    };
    let mut caption = vec![data.conditions(&data.texts), data.rows_explained()];
    caption[1] += " In a tie, the confidence intervals overlap.";
    caption.extend(all.failures());
    Some(SmallMaps {
        title: data.title("The fastest string-matching algorithm, in three groups"),
        maps: vec![
            panel(&classic, "The four algorithms of 2002"),
            panel(&textbook, "The textbook algorithms"),
            panel(&all, "All algorithms"),
        ],
        legends_apart: true,
        caption,
    })
}

/// `auto` against the best of the peers, or of our algorithms.
pub fn auto_against(data: &MapData, rivals: Group) -> Option<Map> {
    let ratios = data
        .grid
        .filter_map(|cell| Ratio::of(cell, AUTO, |record| rivals.admits(record)));
    ratios.filled().next()?;
    let rival = match &data.contenders(&|record| rivals.admits(record))[..] {
        [only] => format!("Its rival is {only}"),
        names => format!("In each cell its rival is the fastest of {}", named(names)),
    };
    let caption = vec![
        data.conditions(&data.texts),
        format!("Above 1×, auto is faster. {rival}."),
        data.rows_explained(),
    ];
    let title = match rivals {
        Group::Peers => "Speed of auto over the fastest other library",
        _ => "Speed of auto over the fastest single algorithm",
    };
    Some(ratio::map(data.title(title), &ratios, caption))
}

/// A list of the names, or their number if they are many.
pub fn named(names: &[&str]) -> String {
    match names.len() {
        ..=MOST_NAMED => format::list(names),
        count => format!("{count} contenders"),
    }
}
