//! The maps of winners, of their margins, and of `auto` against its rivals.

use std::cell::OnceCell;

use super::chart::{Grid, Map};
use super::map_data::{MapData, PatternSort};
use super::ratio::{self, Ratio, geometric_mean};
use super::table::Table;
use super::winners::{self, Winner};
use super::{arrange, format};
use crate::harness::results::{AUTO, Contest, Metric, Ranking, Record, textbook_family};
use crate::order::{distinct, grouped, sorted_by};

/// What the names of the maps of bytes read contain.
pub const READS: &str = "-reads";

/// A caption names the contenders if there are at most this many.
const MOST_NAMED: usize = 10;
/// Of those that beat a map's winners from outside it, a caption names this many.
const MOST_OUTSIDERS: usize = 3;

/// The contenders of one map of winners.
pub struct Contenders<'a> {
    data: &'a MapData<'a>,
    metric: Metric,
    pub group: Contest,
    pub names: Vec<&'a str>,
    /// It takes a ranking of every cell, and several captions may need it.
    outsiders: OnceCell<Option<String>>,
}

impl<'a> Contenders<'a> {
    /// `None` if the group has too few members here for its map to be what its name says.
    pub fn new(data: &'a MapData<'a>, metric: Metric, group: Contest) -> Option<Self> {
        let mut contenders = Self {
            data,
            metric,
            group,
            names: Vec::new(),
            outsiders: OnceCell::new(),
        };
        contenders.names = data.contenders(&|record| contenders.admits(record));
        let enough = match group {
            Contest::Textbook | Contest::TextbookScalar | Contest::TextbookPublished => {
                distinct(contenders.names.iter().map(|it| textbook_family(it))).len() > 1
            }
            _ => !contenders.names.is_empty(),
        };
        enough.then_some(contenders)
    }

    /// Those of `group`, or everyone if it has none, as when only `auto` and peers were timed.
    pub fn or_everyone(data: &'a MapData<'a>, metric: Metric, group: Contest) -> Option<Self> {
        Self::new(data, metric, group).or_else(|| Self::new(data, metric, Contest::Everyone))
    }

    fn admits(&self, record: &Record) -> bool {
        let measured = self.metric == Metric::Time || self.metric.cost(record).is_some();
        measured && self.group.admits(record)
    }

    /// Whether every algorithm of the library that belongs to the group was measured.
    pub fn is_complete(&self) -> bool {
        let is_missing = |algorithm: crate::Algorithm| {
            let row = Record {
                algorithm: algorithm.to_string(),
                ..Record::default()
            };
            self.group.admits(&row) && !self.names.contains(&algorithm.name())
        };
        !crate::Algorithm::all().any(is_missing)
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
            Contest::Classic => "classic algorithm",
            Contest::TextbookPublished => "untuned textbook algorithm",
            Contest::TextbookScalar => "scalar textbook algorithm",
            Contest::Textbook => "textbook algorithm",
            Contest::Scalar => "scalar algorithm",
            Contest::Ours if self.data.patterns != PatternSort::Single => "algorithm",
            Contest::Ours => "string-matching algorithm",
            _ => "contender",
        }
    }

    fn title(&self) -> String {
        self.data.title(&match self.metric {
            Metric::Time => format!("The fastest {}", self.noun()),
            Metric::Reads => format!("The {} that reads the fewest bytes", self.noun()),
        })
    }

    /// Those of `names` that have a result in some cell. A caption names and counts only these.
    pub fn measured(&self) -> Vec<&'a str> {
        self.data
            .contenders(&|it| self.admits(it) && self.metric.cost(it).is_some())
    }

    /// A sentence on who competes, given the `names` of the group that were measured.
    pub fn described(&self, names: &[&str]) -> String {
        const FAMILIES: &str = "Shift-And/Or, Horspool, Boyer-Moore, KMP and Rabin-Karp";
        let who = match (names.len(), self.group) {
            (0, _) => "none has a result".to_owned(),
            (..=MOST_NAMED, _) => format::list(names),
            (count, Contest::Textbook | Contest::TextbookScalar) => {
                format!("{count} variants of {FAMILIES}")
            }
            (count, Contest::Scalar) => {
                format!("{count} algorithms that use no vector instructions")
            }
            (count, Contest::Ours) => format!("{count} algorithms, scalar and SIMD"),
            (count, _) => format!("{count} chosen algorithms"),
        };
        format!("Contenders: {who}.")
    }

    fn rankings(&self) -> Grid<Option<Ranking<'a>>> {
        let grid = &self.data.grid;
        grid.filter_map(|cell| Some(cell.ranking(self.metric, |record| self.admits(record))))
    }

    fn winners(&self) -> Grid<Option<Winner<'a>>> {
        self.rankings().filter_map(Winner::of)
    }

    /// The same at the step of `--fine`, if the run has traced the borders.
    pub fn traced_winners(&self) -> Grid<Option<Winner<'a>>> {
        let MapData {
            grid, refinements, ..
        } = self.data;
        if refinements.is_empty() || self.metric != Metric::Time {
            return self.winners();
        }
        match arrange::traced(grid, refinements, self.group) {
            Some(leaders) => leaders.filter_map(|leaders| Winner::among(leaders.clone())),
            None => self.winners(),
        }
    }

    /// The geometric mean of the winners' speeds, in GB/s.
    pub fn mean_speed(&self) -> Option<f64> {
        let rankings = self.rankings();
        geometric_mean(
            rankings
                .filled()
                .filter_map(|it| it.winner()?.record.gb_per_s()),
        )
    }

    fn caption(&self) -> Vec<String> {
        let (data, texts) = (self.data, &self.data.texts);
        let conditions = match self.metric {
            Metric::Time => data.conditions(texts),
            Metric::Reads => format!("Counted, not timed, so the same on every CPU; {texts}."),
        };
        let mut caption = vec![conditions, self.described(&self.measured())];
        caption.extend(self.caveats());
        caption.push(data.rows_explained());
        caption
    }

    /// Sentences on whatever would make a reader take the winners for more than they are.
    pub fn caveats(&self) -> impl Iterator<Item = String> {
        let sentence = |start: &str, holds: fn(&Record) -> bool| {
            let names = self.data.contenders(&|it| self.admits(it) && holds(it));
            (!names.is_empty()).then(|| format!("{start}: {}.", format::list(&names)))
        };
        let failed = "Left out where they gave wrong answers, crashed or hung";
        let revised = "Possibly tuned versions, as in the earlier release that measured them";
        let sentences = [
            sentence(failed, |it| it.status.is_failure()),
            sentence(revised, Record::is_of_earlier_revision),
            self.outsiders(),
        ];
        sentences.into_iter().flatten()
    }

    /// A sentence on those that were measured, are not on this map, and clearly beat its winners.
    pub fn outsiders(&self) -> Option<String> {
        self.outsiders
            .get_or_init(|| self.describe_outsiders())
            .clone()
    }

    fn describe_outsiders(&self) -> Option<String> {
        let (mut cells, mut outsiders) = (0, Vec::new());
        for cell in self.data.grid.filled() {
            let Ranking { entries } = cell.ranking(self.metric, |_| true);
            let Some(shown) = entries.iter().find(|it| self.admits(it.record)) else {
                continue;
            };
            cells += 1;
            let ahead = entries.iter().filter(|it| it.cost.high < shown.cost.low);
            // What `auto` runs has a name of its own, which tells the reader more.
            let best = ahead.min_by_key(|it| it.name() == AUTO);
            outsiders.extend(best.map(|it| (it.name(), ())));
        }
        let (beaten, counts) = (outsiders.len(), grouped(outsiders));
        let mut names = Vec::from_iter(
            sorted_by(counts, |it| -(it.1.len() as f64))
                .iter()
                .map(|it| it.0),
        );
        if names.len() > MOST_OUTSIDERS {
            names.splice(MOST_OUTSIDERS.., ["others"]);
        }
        let names = format::list(&names);
        let better = match self.metric {
            Metric::Time => "faster",
            Metric::Reads => "reading less",
        };
        (beaten > 0)
            .then(|| format!("Not shown, but {better} in {beaten} of the {cells} cells: {names}."))
    }

    pub fn table(&self) -> Table {
        winners::table(self.title(), &self.winners())
    }

    pub fn map(&self) -> Map {
        let mut map = winners::map(self.title(), &self.traced_winners(), self.caption());
        map.caption.extend(zones_explained(&[&map]));
        map
    }

    /// The map of the winner's margin over the runner-up, if more than one cell has a runner-up.
    pub fn margins(&self) -> Option<Map> {
        let title = format!(
            "The margin of the fastest {} over the runner-up",
            self.noun()
        );
        let mut caption = self.caption();
        caption.insert(1, "The margin is the runner-up's time divided by the winner's. Where they are named, the winner comes first.".to_owned());
        let mut map = winners::margins(self.data.title(&title), &self.rankings(), caption);
        map.caption.extend(shared_filter(&map));
        let has_several = map.grid.filled().count() > 1;
        has_several.then_some(map)
    }
}

/// Sentences on what the names in these maps' zones mean, and on the code that those named share.
pub fn zones_explained(maps: &[&Map]) -> Vec<String> {
    let mut sentences = vec![winners::names_explained(maps.iter().copied())];
    sentences.extend(maps.iter().copied().find_map(shared_filter));
    sentences
}

/// A sentence on the code that contenders share, if `map` names one of those.
pub fn shared_filter(map: &Map) -> Option<String> {
    let is_named = |name: &str| {
        let mut tiles = map.grid.filled();
        tiles.any(|tile| {
            tile.winners
                .iter()
                .chain(&tile.details)
                .any(|it| it == name)
        })
    };
    let sentence = if is_named("horspool-simd") || is_named("boyer-moore-simd") {
        Some(
            "kmp-simd, horspool-simd and boyer-moore-simd share one SIMD filter, which does most of their \
             work. The last two also share a shift by the window's last 8 or 16 bytes.",
        )
    } else {
        is_named("kmp-simd").then_some("kmp-simd owes its speed to a SIMD filter, and not to KMP.")
    };
    sentence.map(str::to_owned)
}

/// `auto` against the best of the peers, or of our algorithms.
pub fn auto_against(data: &MapData, rivals: Contest) -> Option<Map> {
    let ratios = data
        .grid
        .filter_map(|cell| Ratio::of(cell, AUTO, |record| rivals.admits(record)));
    ratios.filled().next()?;
    let rival = match &data.contenders(&|it| rivals.admits(it) && it.time().is_some())[..] {
        [only] => format!("Its rival is {only}"),
        names => format!("In each cell its rival is the fastest of {}", named(names)),
    };
    let caption = vec![
        data.conditions(&data.texts),
        format!("Above 1×, auto is faster. {rival}."),
        data.rows_explained(),
    ];
    let title = match rivals {
        Contest::Peers => "Speed of auto over the fastest other library",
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
