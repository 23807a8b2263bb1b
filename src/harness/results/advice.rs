//! Which of the library's algorithms to use for the work that was measured.
//!
//! `auto` guards against hard inputs and starts a short search quickly, which one workload may not
//! show. So another algorithm is advised only if it is clearly faster, and is no slower on records.

use super::ranking::{AUTO, Cell, Ranked, geometric_mean};
use super::record::{Estimate, ExperimentKind, Record};
use super::run::Results;
use super::words::join;
use super::workload::Workload;
use crate::order::{grouped, sorted_by};
use crate::{Algorithm, MismatchAlgorithm, MultiAlgorithm};

/// The least lead over `auto` that is worth giving that up for.
const CLEAR_LEAD: f64 = 1.1;
/// Up to this ratio to `auto`'s time on records, an algorithm is no slower there.
const NO_SLOWER: f64 = 1.05;

/// A paragraph for each text and workload: the algorithm, its margin, and the Rust that selects it.
pub fn advice(results: &Results) -> String {
    advice_beside(results, None)
}

/// The same, where `others` has the times of its [`challengers`] in the workloads that it lacks. If that
/// is given, one that still has no time on records is not advised.
pub(crate) fn advice_beside(results: &Results, others: Option<&Results>) -> String {
    let (advised, raced) = (Standings::of(results), others.map(Standings::of));
    let all = Vec::from_iter(advised.iter().chain(raced.iter().flatten()));
    let paragraph = |it: &Standings| it.paragraph(&all, others.is_some());
    advised.iter().filter_map(paragraph).collect()
}

/// A row of each algorithm that clearly beats `auto` in some text and workload.
pub(crate) fn challengers(results: &Results) -> Vec<&Record> {
    let all = Standings::of(results);
    Vec::from_iter(all.iter().filter_map(|it| Some(it.challenger()?.record)))
}

/// The contenders that ran in every cell of one text and workload, fastest first. Never empty.
struct Standings<'a>(Vec<Ranked<'a>>);

impl<'a> Standings<'a> {
    fn of(results: &'a Results) -> Vec<Self> {
        let mut cells = results.cells();
        cells.retain(|cell| {
            let is_timed = cell.records.iter().any(|row| row.time().is_some());
            is_timed && cell.key.queries.is_none() && !cell.is_refinement()
        });
        let subject = |it: &Cell<'a>| (it.key.corpus, it.key.text_bytes, it.key.workload);
        let groups = grouped(cells.into_iter().map(|cell| (subject(&cell), cell)));
        let standings = |(_, cells): &(_, Vec<Cell<'a>>)| {
            let rows = cells[0].records.iter();
            let all = sorted_by(rows.filter_map(|row| mean_time(row, cells)), |it| {
                it.cost.value
            });
            (!all.is_empty()).then_some(Self(all))
        };
        groups.iter().filter_map(standings).collect()
    }

    fn get(&self, name: &str) -> Option<Ranked<'a>> {
        self.0.iter().copied().find(|it| it.name() == name)
    }

    /// The fastest of the library's besides `auto`.
    fn fastest_named(&self) -> Option<Ranked<'a>> {
        let mut named = self.0.iter().copied().filter(|it| it.name() != AUTO);
        named.find(|it| rust(it.record).is_some())
    }

    fn challenger(&self) -> Option<Ranked<'a>> {
        let (auto, named) = (self.get(AUTO)?.cost, self.fastest_named()?);
        let leads = auto.value >= CLEAR_LEAD * named.cost.value && !auto.overlaps(named.cost);
        leads.then_some(named)
    }

    /// The time of `row`'s algorithm ÷ that of `auto`, in each other workload of its text.
    fn costs_elsewhere(row: &Record, all: &[&Standings]) -> Vec<(Workload, f64)> {
        let cost = |other: &&Standings| {
            let (named, auto) = (other.get(&row.algorithm)?, other.get(AUTO)?);
            let Record {
                corpus,
                text_bytes,
                workload,
                ..
            } = named.record;
            let is_elsewhere =
                (corpus, *text_bytes) == (&row.corpus, row.text_bytes) && *workload != row.workload;
            is_elsewhere.then(|| (*workload, named.cost.value / auto.cost.value))
        };
        all.iter().filter_map(cost).collect()
    }

    /// The algorithm to use, and why.
    fn verdict(&self, all: &[&Standings], needs_records: bool) -> Option<(Ranked<'a>, String)> {
        let Some(auto) = self.get(AUTO) else {
            let named = self.fastest_named()?;
            let why = "is the fastest here, but auto was not measured; add it to --algos";
            return Some((named, format!("{} {why}.", named.name())));
        };
        let Some(named) = self.challenger() else {
            let margin = match self.fastest_named() {
                Some(named) => against(auto, named),
                None => "the only one of the library's that was measured".to_owned(),
            };
            return Some((auto, format!("use auto: {margin}.")));
        };
        let (name, lead) = (named.name(), against(named, auto));
        let costs = Self::costs_elsewhere(named.record, all);
        let listed = costs
            .iter()
            .map(|(workload, cost)| format!("{cost:.2}× in {workload}"));
        let listed = match join(listed, ", ") {
            none if none.is_empty() => none,
            list => format!(" Its time over auto's in the other workloads: {list}."),
        };
        let flaw = match costs.iter().find(|it| it.0 == Workload::Records) {
            Some(&(_, cost)) if cost > NO_SLOWER => "slower on single records",
            None if needs_records && named.record.workload != Workload::Records => {
                "could not be timed on single records"
            }
            _ => return Some((named, format!("use {name}: {lead}.{listed}"))),
        };
        Some((
            auto,
            format!("use auto: {name} is {lead} here, but {flaw}.{listed}"),
        ))
    }

    fn paragraph(&self, all: &[&Standings], needs_records: bool) -> Option<String> {
        let (best, verdict) = self.verdict(all, needs_records)?;
        let Record {
            workload,
            corpus,
            text_bytes,
            ..
        } = best.record;
        let mut text = format!(
            "\nFor {workload} in {} ({text_bytes} bytes), {verdict}",
            corpus.escape_debug()
        );
        if let Some(&other) = self.0.iter().find(|it| rust(it.record).is_none()) {
            let margin = against(other, best);
            text += &format!(" Of the other contenders, {} is {margin}.", other.name());
        }
        let algorithm = self.get(AUTO).map_or(AUTO, |_| best.name()).to_owned();
        if algorithm == AUTO {
            text += " Keep the default:";
        }
        let code = rust(&Record {
            algorithm,
            ..best.record.clone()
        })?;
        Some(format!("{text}\n    {code}\n"))
    }
}

/// One contender's times in all the cells: geometric means in which each pattern counts once.
/// `None` unless it has a time in every cell.
fn mean_time<'a>(record: &'a Record, cells: &[Cell<'_>]) -> Option<Ranked<'a>> {
    let mut times = Vec::new();
    for cell in cells {
        let row = cell.get(&record.algorithm)?;
        let patterns = row.patterns.unwrap_or(1) as usize;
        times.extend(std::iter::repeat_n(row.time()?, patterns));
    }
    let cost = Estimate {
        value: geometric_mean(times.iter().map(|time| time.value))?,
        low: geometric_mean(times.iter().map(|time| time.low))?,
        high: geometric_mean(times.iter().map(|time| time.high))?,
    };
    Some(Ranked { record, cost })
}

fn against(one: Ranked<'_>, other: Ranked<'_>) -> String {
    let (ratio, name) = (other.cost.value / one.cost.value, other.name());
    match one.cost.overlaps(other.cost) {
        true => format!("{ratio:.2}× as fast as {name} (a tie)"),
        false => format!("{ratio:.2}× as fast as {name}"),
    }
}

/// The line that selects a row's algorithm, if that is the library's.
fn rust(row: &Record) -> Option<String> {
    let name = &row.algorithm;
    let (prefix, argument, is_ours) = match row.experiment() {
        ExperimentKind::Single => ("", "pattern", name.parse::<Algorithm>().is_ok()),
        ExperimentKind::Multi => ("Multi", "patterns", name.parse::<MultiAlgorithm>().is_ok()),
        ExperimentKind::Mismatch => (
            "Mismatch",
            "pattern, k",
            name.parse::<MismatchAlgorithm>().is_ok(),
        ),
        ExperimentKind::Index => return None,
    };
    let constant = name.to_uppercase().replace('-', "_");
    let builder = format!("builder().algorithm(needlemap::{prefix}Algorithm::{constant})");
    let (call, once) = match name.as_str() {
        AUTO => ("new".to_owned(), "find(text, pattern)".to_owned()),
        _ => (
            format!("{builder}.build"),
            format!("Finder::{builder}.find(text, pattern)?"),
        ),
    };
    let mut code = format!("let finder = needlemap::{prefix}Finder::{call}({argument})?;");
    if row.workload == Workload::OneShot && row.experiment() == ExperimentKind::Single {
        code += &format!("\n    // For one search, as it was timed: needlemap::{once}");
    }
    is_ours.then_some(code)
}
