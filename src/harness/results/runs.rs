//! Several runs of one grid, each labelled by what sets it apart.

use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;

use super::error::Error;
use super::ranking::CellKey;
use super::record::{ExperimentKind, Record};
use super::revision::revised_between;
use super::run::Results;
use super::words::{join, some_of};
use crate::Isa;
use crate::order::{ascending, distinct};

/// The settings that can be a label, in its order, with the words before their values.
const LABELLING: [(&str, &str); 10] = [
    ("CPU", ""),
    ("--isa", ""),
    ("system", ""),
    ("compiler", ""),
    ("profile", "profile "),
    ("commit", "commit "),
    ("--mode", "--mode "),
    ("--include-setup", "--include-setup "),
    ("--quick", "--quick "),
    ("--seed", "--seed "),
];

/// The runs that `map diff` shows. There are at least two.
pub struct Runs {
    /// The others are held against the first.
    pub all: Vec<LabelledRun>,
    /// Sentences on what cannot be compared, and on what else differs.
    pub(crate) caveats: Vec<String>,
}

/// One of the [`Runs`].
pub struct LabelledRun {
    /// `A`, `B` and so on.
    pub(crate) letter: char,
    /// What differs from the other runs.
    pub(crate) label: String,
    /// The rows in the cells that every run has timed.
    pub results: Results,
}

impl Runs {
    /// Fails if the files have no cell or no contender in common.
    pub fn read(csvs: &[PathBuf]) -> Result<Self, Error> {
        if !(2..=26).contains(&csvs.len()) {
            return Err(Error::InvalidOption(
                "give from 2 to 26 results files".to_owned(),
            ));
        }
        let mut all: Vec<Results> = Vec::new();
        for csv in csvs {
            let results = Results::read(csv)?;
            all.push(
                all.first()
                    .map(|first| results.spelled_as(first))
                    .unwrap_or(results),
            );
        }
        let (labels, mut caveats) = (labels(csvs, &all), Vec::new());
        let (changed_texts, revised) = changes(&all, &mut caveats);
        let is_comparable = |row: &Record| {
            row.refinement.is_none()
                && row.experiment() != ExperimentKind::Index
                && !changed_texts.contains(&&row.corpus[..])
                && !revised.contains(&&row.algorithm[..])
        };
        let timed_cells = Vec::from_iter(all.iter().map(|results| {
            let rows = results
                .records
                .iter()
                .filter(|it| is_comparable(it) && it.time().is_some());
            HashSet::<CellKey>::from_iter(rows.map(CellKey::of))
        }));
        let is_common = |key: &CellKey| timed_cells.iter().all(|cells| cells.contains(key));
        if all
            .iter()
            .flat_map(|it| &it.records)
            .any(|row| row.queries.is_some())
        {
            caveats.push("Maps of indexes cannot be compared.".to_owned());
        }
        if !timed_cells[0].iter().any(is_common) {
            let grids = csvs
                .iter()
                .zip(&all)
                .map(|(csv, it)| format!("{} has {}", csv.display(), grid(it)));
            let cause = format!(
                "the runs have no cell in common: {}. {}",
                join(grids, "; "),
                caveats.join(" ")
            );
            return Err(Error::Incompatible(cause.trim_end().to_owned()));
        }
        let mut runs = Vec::new();
        for (i, (letter, label)) in ('A'..).zip(labels).enumerate() {
            let lone = ascending(timed_cells[i].iter().filter(|key| !is_common(key)));
            if let Some(example) = lone.first() {
                let (count, example) = (lone.len(), example.name(true));
                caveats.push(format!(
                    "Not compared, since another run lacks them: {count} of the cells of {letter}, such as {example}."
                ));
            }
            let results = all[i].filtered(|row| is_comparable(row) && is_common(&CellKey::of(row)));
            runs.push(LabelledRun {
                letter,
                label,
                results,
            });
        }
        Ok(Self { all: runs, caveats })
    }
}

/// The texts and the contenders whose names stand for different things, with a sentence for each
/// difference that the labels do not tell.
fn changes<'a>(all: &'a [Results], caveats: &mut Vec<String>) -> (Vec<&'a str>, Vec<&'a str>) {
    let (first, mut texts, mut revised) = (&all[0], Vec::new(), Vec::new());
    for (letter, other) in ('B'..).zip(&all[1..]) {
        for row in revised_between(&first.records, &other.records) {
            caveats.push(format!("Not compared: {}.", row.change_of_meaning()));
            revised.push(&row.algorithm[..]);
        }
        let (Some(ours), Some(theirs)) = (&first.run, &other.run) else {
            continue;
        };
        texts.extend(
            first
                .corpora()
                .into_iter()
                .filter(|it| ours.has_other_text(theirs, it)),
        );
        caveats.extend(
            ours.changed_texts(theirs)
                .iter()
                .map(|it| format!("Not compared: {it}.")),
        );
        let mut differences = [ours.differences(theirs), ours.changed_plugins(theirs)].concat();
        differences.retain(|it| {
            !LABELLING
                .iter()
                .any(|(name, _)| it.starts_with(&format!("{name} differs")))
        });
        if !differences.is_empty() {
            caveats.push(format!(
                "Between A and {letter}, {}.",
                some_of(&differences)
            ));
        }
    }
    *caveats = distinct(caveats.drain(..));
    (texts, revised)
}

/// The values of the settings that differ, with the file's name where those are not enough.
fn labels(csvs: &[PathBuf], all: &[Results]) -> Vec<String> {
    let settings = Vec::from_iter(all.iter().map(settings));
    let differs = |name: &str| distinct(settings.iter().filter_map(|it| it.get(name))).len() > 1;
    let values = |own: &BTreeMap<String, String>| {
        let differing = LABELLING.iter().filter(|it| differs(it.0));
        join(
            differing.filter_map(|(name, words)| Some(format!("{words}{}", own.get(*name)?))),
            ", ",
        )
    };
    let values = Vec::from_iter(settings.iter().map(values));
    let label =
        |(own, csv): (&String, &PathBuf)| match values.iter().filter(|it| *it == own).count() {
            _ if own.is_empty() => csv.display().to_string(),
            1 => own.clone(),
            _ => format!("{own}, {}", csv.display()),
        };
    values.iter().zip(csvs).map(label).collect()
}

/// What the rows tell goes before what the file beside them does.
fn settings(results: &Results) -> BTreeMap<String, String> {
    let mut settings = BTreeMap::new();
    if let Some(run) = &results.run {
        settings = run.settings();
        settings.insert("commit".to_owned(), run.commit.clone());
    }
    let rows = || results.records.iter();
    let of_rows = [
        ("CPU", results.cpu()),
        (
            "--isa",
            rows()
                .map(|row| &row.isa[..])
                .find(|isa| isa.parse::<Isa>().is_ok()),
        ),
        ("--mode", rows().next().map(|row| row.mode.name())),
    ];
    settings.extend(
        of_rows
            .iter()
            .filter_map(|(name, value)| Some((name.to_string(), (*value)?.to_owned()))),
    );
    settings.retain(|_, value| !value.is_empty());
    settings
}

/// The texts, lengths and workloads of a run, in words.
fn grid(results: &Results) -> String {
    let list = |value: fn(&Record) -> String| some_of(&distinct(results.records.iter().map(value)));
    format!(
        "{} at {} bytes, m = {}, in {}",
        list(|row| row.corpus.clone()),
        list(|row| row.text_bytes.to_string()),
        list(|row| row.m.to_string()),
        list(|row| row.workload.to_string()),
    )
}
