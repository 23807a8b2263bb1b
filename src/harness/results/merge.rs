//! Joins the results of a grid that was split over several runs.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};
use std::path::Path;

use super::error::Error;
use super::ranking::CellKey;
use super::record::{ExperimentKind, Record, Status};
use super::revision::revised_between;
use super::run::{GRID_OPTIONS, Results, RunInfo};
use super::words::{difference, join};
use crate::order::grouped;

impl Results {
    /// Reads several results files as one. Where two have the same contender in the same cell, the
    /// later file's row is kept.
    ///
    /// Files that cannot share a map are refused: those from different processors, modes or
    /// instruction sets. Lesser differences are passed to `warn`.
    pub fn read_merged(
        csvs: &[impl AsRef<Path>],
        mut warn: impl FnMut(&str),
    ) -> Result<Self, Error> {
        let mut parts: Vec<(ExperimentKind, (&Path, Self))> = Vec::new();
        for path in csvs.iter().map(AsRef::as_ref) {
            for (kind, mut part) in Self::read(path)?.by_experiment() {
                for (_, (earlier_path, earlier)) in parts.iter().filter(|it| it.0 == kind) {
                    part = part.spelled_as(earlier);
                    if let Some(conflict) = conflicts(earlier, &part).first() {
                        let (a, b) = (earlier_path.display(), path.display());
                        return Err(Error::Incompatible(format!(
                            "cannot merge {a} and {b}: {conflict}; plot them apart"
                        )));
                    }
                }
                parts.push((kind, (path, part)));
            }
        }
        let mut all = Self::default();
        for (kind, parts) in grouped(parts) {
            let merged = Self::merge(&parts, &mut warn);
            if all.records.is_empty() {
                all.run = merged.run;
            } else {
                all.other_runs.push((kind, merged.run));
            }
            all.records.extend(merged.records);
        }
        Ok(all)
    }

    /// Joins the parts of one experiment.
    fn merge(parts: &[(&Path, Self)], warn: &mut dyn FnMut(&str)) -> Self {
        let mut merged = Self::default();
        let mut places = HashMap::new();
        for (path, part) in parts {
            for row in revised_between(&part.records, &merged.records) {
                let (path, change) = (path.display(), row.change_of_meaning());
                warn(&format!(
                    "{path} differs from the files before it, since {change}"
                ));
            }
            let mut replaced = 0;
            for record in &part.records {
                match places.entry((CellKey::of(record), &record.algorithm)) {
                    Entry::Occupied(place) => {
                        merged.records[*place.get()] = record.clone();
                        replaced += 1;
                    }
                    Entry::Vacant(place) => {
                        place.insert(merged.records.len());
                        merged.records.push(record.clone());
                    }
                }
            }
            let path = path.display();
            if replaced > 0 {
                warn(&format!(
                    "{path} replaces {replaced} of the rows in the files before it"
                ));
            }
            match (&mut merged.run, &part.run) {
                (Some(run), Some(other)) => {
                    let commits = difference("the commit", &run.commit, &other.commit);
                    let files = [run.changed_texts(other), run.changed_plugins(other)].concat();
                    let settings = run.differences(other).into_iter();
                    for difference in settings.chain(commits).chain(files) {
                        warn(&format!("in {path}, {difference}"));
                    }
                    widen(run, other);
                }
                (run @ None, other) => run.clone_from(other),
                (Some(_), None) => {}
            }
        }
        if let Some(missing) = merged.run.as_ref().and_then(missing_shards) {
            warn(&format!(
                "part of the grid is missing: no file holds --shard {missing}"
            ));
        }
        merged
    }
}

/// The first few shards that `run` lacks, if it is made of shards and lacks any.
fn missing_shards(run: &RunInfo) -> Option<String> {
    const MOST_NAMED: usize = 10;
    let held: Vec<_> = run.options.get("shard")?.split(',').collect();
    let count: usize = held[0].split_once('/')?.1.parse().ok()?;
    let all = (1..=count).map(|shard| format!("{shard}/{count}"));
    let missing = all.filter(|shard| !held.contains(&shard.as_str()));
    Some(join(missing.take(MOST_NAMED), ", ")).filter(|names| !names.is_empty())
}

/// Adds the grid, the peers and the files of `other` to `run`.
fn widen(run: &mut RunInfo, other: &RunInfo) {
    run.format_version = run.format_version.max(other.format_version);
    run.peers.extend(other.peers.clone());
    run.texts.extend(other.texts.clone());
    run.plugins.extend(other.plugins.clone());
    for flag in GRID_OPTIONS {
        let (Some(ours), Some(theirs)) = (run.options.get_mut(flag), other.options.get(flag))
        else {
            continue;
        };
        for item in theirs.split(',') {
            if !ours.split(',').any(|known| known == item) {
                *ours = format!("{ours},{item}");
            }
        }
    }
}

/// The differences between two results that the rows show, and that make their times unlike.
pub(super) fn conflicts(a: &Results, b: &Results) -> Vec<String> {
    // A plug-in's row may include its set-up in a run where the others' do not.
    let include_setup =
        |results: &Results| results.records.iter().all(|record| record.include_setup);
    // `setting` gives a row's value for the flag, after the subject that it holds for.
    let in_rows = |flag: &str, setting: fn(&Record) -> Option<(String, String)>| {
        let [ours, theirs] = [a, b].map(|results| {
            let timed = results.records.iter().filter(|it| it.status == Status::Ok);
            Vec::from_iter(timed.filter_map(setting))
        });
        let known: HashSet<_> = ours.iter().collect();
        let by_subject: HashMap<_, _> = ours.iter().cloned().collect();
        let mut new = theirs.iter().filter(|setting| !known.contains(setting));
        new.find_map(|(subject, theirs)| difference(flag, by_subject.get(subject)?, theirs))
    };
    let cpus = a.cpu().zip(b.cpu());
    let found = [
        cpus.and_then(|(ours, theirs)| difference("CPU", ours, theirs)),
        difference("--include-setup", include_setup(a), include_setup(b)),
        in_rows("--mode", |row| Some((String::new(), row.mode.to_string()))),
        in_rows("--isa", |row| {
            Some((row.algorithm.clone(), row.isa.clone()))
        }),
        in_rows("--seed", |row| {
            Some((CellKey::of(row).name(true), row.seed?.to_string()))
        }),
        in_rows("--patterns", |row| {
            Some((CellKey::of(row).name(true), row.patterns?.to_string()))
        }),
    ];
    found.into_iter().flatten().collect()
}
