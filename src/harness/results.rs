//! The rows of a run, with the description of the run that is stored beside them.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::ranking::Cell;
use super::record::Record;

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
}

/// Everything that a run measured.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Results {
    /// A row for each cell and contender.
    pub records: Vec<Record>,
    /// How the rows were made, unless the file beside the CSV is missing.
    pub run: Option<RunInfo>,
}

impl Results {
    /// Bundles rows with the description of their run.
    pub fn new(records: Vec<Record>, run: Option<RunInfo>) -> Self {
        Self { records, run }
    }

    /// The processor's name, from the rows or else from the description of the run.
    pub fn cpu(&self) -> Option<&str> {
        let in_rows = self.records.iter().find_map(|r| r.cpu.as_deref());
        let in_run = self.run.as_ref().map(|run| run.cpu.as_str());
        in_rows.or(in_run).filter(|cpu| !cpu.is_empty())
    }

    /// The cells, in order of first appearance.
    pub(crate) fn cells(&self) -> Vec<Cell<'_>> {
        Cell::group(&self.records)
    }
}
