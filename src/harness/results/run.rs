//! The rows of a run, with the description of the run that is stored beside them.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::error::Error;
use super::files;
use super::ranking::Cell;
use super::record::{ExperimentKind, Record};
use super::table;
use super::words::difference;
use super::workload::Workload;
use crate::order::ascending;
use crate::staged::Staged;

/// Raised when a reader of the version before would misread a file. Version 2 has rows that differ
/// only in `workload` or `set_kind`, and version 3 rows that differ only in `k`.
pub(super) const FORMAT_VERSION: u32 = 3;

/// The machine, build and options of a run: the JSON file beside the CSV.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct RunInfo {
    /// Version of the format of this file and its CSV.
    pub format_version: u32,
    /// Version of needlemap.
    pub version: String,
    /// The commit that was built, or `unknown`.
    pub commit: String,
    /// The processor's name.
    pub cpu: String,
    /// Operating system and architecture.
    pub system: String,
    /// The compiler's version.
    pub compiler: String,
    /// The build profile.
    pub profile: String,
    /// Whether the measuring thread was pinned to one core.
    pub pinned: bool,
    /// The version of each peer, by name.
    pub peers: BTreeMap<String, String>,
    /// The seed of the texts and the patterns.
    pub seed: u64,
    /// The value of each option, by the name of its flag.
    pub options: BTreeMap<String, String>,
    /// The checksum of the text that was taken from each file, by its name in the column `corpus`.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) texts: BTreeMap<String, String>,
    /// By name.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) plugins: BTreeMap<String, PluginInfo>,
}

/// The options that choose cells and contenders, and leave each figure's meaning alone.
pub(super) const GRID_OPTIONS: [&str; 12] = [
    "fine",
    "mismatches",
    "shard",
    "workload",
    "set-kinds",
    "corpus",
    "lengths",
    "algos",
    "sets",
    "mixed",
    "sizes",
    "queries",
];

/// A plug-in's library.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct PluginInfo {
    pub checksum: String,
    pub compiler: String,
    pub flags: String,
    /// Why it took no part, if it could not be built or loaded.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fault: Option<String>,
}

impl RunInfo {
    /// Claims only the format version that `rows` need, so that older releases open what they can.
    pub(crate) fn for_rows<'a>(self, rows: impl Iterator<Item = &'a Record>) -> Self {
        let needed = |row: &Record| match (row.k, &row.set_kind, row.workload) {
            (None, None, Workload::Scan) => 1,
            (None, ..) => 2,
            _ => 3,
        };
        Self {
            format_version: rows.map(needed).max().unwrap_or(1),
            ..self
        }
    }

    /// Reads the file beside `csv`, if there is one and it describes a run.
    pub(super) fn read_beside(csv: &Path) -> Result<Option<Self>, Error> {
        let path = files::beside(csv);
        if path == csv || !path.is_file() {
            return Ok(None);
        }
        let json = std::fs::read(&path).map_err(Error::io("read", &path))?;
        let run: Self = serde_json::from_slice(&json).map_err(|error| {
            let cause = format!("{error}; repair the file, or remove it to use the CSV alone");
            Error::malformed(&path, error.line() as u64, cause)
        })?;
        match run.format_version {
            0 => Ok(None),
            1..=FORMAT_VERSION => Ok(Some(run)),
            newer => Err(Error::Incompatible(format!(
                "{} has format version {newer}, and this needlemap reads up to {FORMAT_VERSION}: upgrade it",
                path.display()
            ))),
        }
    }

    pub(super) fn stage_beside(&self, csv: &Path) -> Result<Staged, Error> {
        let json = serde_json::to_string_pretty(self).expect("every key is a string") + "\n";
        let path = files::beside(csv);
        files::stage(&path, json.as_bytes()).map_err(Error::io("write", &path))
    }

    /// A phrase for each setting that bears on the figures and differs.
    pub(crate) fn differences(&self, other: &Self) -> Vec<String> {
        let theirs = other.settings();
        let differs = |(name, ours): (&String, _)| difference(name, ours, theirs.get(name)?);
        self.settings().iter().filter_map(differs).collect()
    }

    /// The commit and the grid are left out.
    pub(super) fn settings(&self) -> BTreeMap<String, String> {
        let mut settings = BTreeMap::from([
            ("CPU".to_owned(), self.cpu.clone()),
            ("system".to_owned(), self.system.clone()),
            ("compiler".to_owned(), self.compiler.clone()),
            ("profile".to_owned(), self.profile.clone()),
            ("--seed".to_owned(), self.seed.to_string()),
        ]);
        for (flag, value) in &self.options {
            if !GRID_OPTIONS.contains(&flag.as_str()) {
                settings.insert(format!("--{flag}"), value.clone());
            }
        }
        for (peer, version) in &self.peers {
            settings.insert(format!("version of {peer}"), version.clone());
        }
        for (name, plugin) in &self.plugins {
            settings.insert(format!("compiler of {name}"), plugin.compiler.clone());
            settings.insert(format!("flag list of {name}"), plugin.flags.clone());
        }
        settings
    }
}

/// Everything that a run measured.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Results {
    /// A row for each cell and contender.
    pub records: Vec<Record>,
    /// How the rows were made, unless the file beside the CSV is missing. After merging several
    /// experiments, it describes the first.
    pub run: Option<RunInfo>,
    /// The runs of the merged experiments besides the first.
    pub(super) other_runs: Vec<(ExperimentKind, Option<RunInfo>)>,
}

impl Results {
    /// Bundles rows with the description of their run.
    pub fn new(records: Vec<Record>, run: Option<RunInfo>) -> Self {
        Self {
            records,
            run,
            other_runs: Vec::new(),
        }
    }

    /// The rows of contenders that were wrong, crashed or hung.
    pub(crate) fn failures(&self) -> impl Iterator<Item = &Record> {
        self.records.iter().filter(|row| row.status.is_failure())
    }

    /// The rows that `keep` accepts.
    pub(crate) fn filtered(&self, keep: impl Fn(&Record) -> bool) -> Self {
        Self {
            records: self
                .records
                .iter()
                .filter(|row| keep(row))
                .cloned()
                .collect(),
            run: self.run.clone(),
            other_runs: self.other_runs.clone(),
        }
    }

    /// The rows of each experiment that has any, with the description of its own run.
    pub(crate) fn by_experiment(&self) -> Vec<(ExperimentKind, Self)> {
        let part = |kind| {
            let rows = self.filtered(|row| row.experiment() == kind).records;
            let own = self.other_runs.iter().find(|it| it.0 == kind);
            let run = own.map_or(&self.run, |it| &it.1);
            (kind, Self::new(rows, run.clone()))
        };
        let kinds = ascending(self.records.iter().map(Record::experiment));
        kinds.into_iter().map(part).collect()
    }

    /// Reads a results CSV, also one that a spreadsheet saved, and the JSON file beside it if that
    /// exists.
    ///
    /// None of these changes how it is read: a byte-order mark, UTF-16, CRLF, semicolons or tabs,
    /// decimal commas, thousands separators, a title, blank rows, and reordered or extra columns.
    pub fn read(csv: impl AsRef<Path>) -> Result<Self, Error> {
        let csv = csv.as_ref();
        let bytes = files::read_table(csv)?;
        let run = RunInfo::read_beside(csv)?;
        Ok(Self::new(table::parse(&bytes, csv)?, run))
    }

    /// Writes the CSV and the JSON file beside it, making their folder if need be. Each file is
    /// replaced whole, and neither before both are on disk.
    pub fn write(&self, csv: impl AsRef<Path>) -> Result<(), Error> {
        let csv = csv.as_ref();
        let bytes = table::Schema::of(&self.records).file(&self.records);
        let rows = files::stage(csv, &bytes).map_err(Error::io("write", csv))?;
        let json = files::beside(csv);
        match &self.run {
            Some(run) => run.stage_beside(csv)?.commit(),
            None => files::remove_if_present(&json),
        }
        .map_err(Error::io("write", &json))?;
        rows.commit().map_err(Error::io("write", csv))
    }

    /// The processor's name, from the rows or else from the description of the run.
    pub fn cpu(&self) -> Option<&str> {
        let in_rows = self.records.iter().find_map(|r| r.cpu.as_deref());
        let in_run = self.run.as_ref().map(|run| run.cpu.as_str());
        in_rows.or(in_run).filter(|cpu| !cpu.is_empty())
    }

    /// The value that the run had for a flag.
    pub(crate) fn option(&self, flag: &str) -> Option<&str> {
        Some(self.run.as_ref()?.options.get(flag)?)
    }

    /// Whether a corpus has rows at several sizes.
    pub(super) fn sizes_differ(&self) -> bool {
        let texts = ascending(self.records.iter().map(|row| (&row.corpus, row.text_bytes)));
        texts.windows(2).any(|pair| pair[0].0 == pair[1].0)
    }

    /// The cells, in order of first appearance.
    pub(crate) fn cells(&self) -> Vec<Cell<'_>> {
        Cell::group(&self.records)
    }
}
