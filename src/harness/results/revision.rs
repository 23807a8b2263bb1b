//! Names that stand for other code than they did in earlier releases.

use super::record::{ExperimentKind, Record};

/// Each of these was a tuned version, and is now the algorithm as published. The tuned code lives on
/// under the last name, if it has one.
const REVISED: [(ExperimentKind, &str, Option<&str>); 5] = [
    (
        ExperimentKind::Single,
        "shift-and",
        Some("shift-and-unrolled"),
    ),
    (
        ExperimentKind::Single,
        "shift-or",
        Some("shift-or-unrolled"),
    ),
    (ExperimentKind::Single, "boyer-moore", None),
    (ExperimentKind::Multi, "ac-dfa", Some("ac-dfa-unrolled")),
    (ExperimentKind::Multi, "teddy", Some("teddy-adaptive")),
];

impl Record {
    /// The `revision` that this release gives the row.
    pub(crate) fn current_revision(&self) -> Option<u64> {
        self.revised().map(|_| 2)
    }

    /// Whether its name may stand for the code of an earlier release.
    pub(crate) fn is_of_earlier_revision(&self) -> bool {
        self.revision < self.current_revision()
    }

    /// A sentence on how its name has changed its meaning.
    pub(super) fn change_of_meaning(&self) -> String {
        let name = &self.algorithm;
        let successor = self
            .revised()
            .flatten()
            .map(|it| format!(", now called {it}"));
        format!(
            "{name} has changed its meaning: it is the algorithm as published, and was a tuned version{}",
            successor.unwrap_or_default()
        )
    }

    fn revised(&self) -> Option<Option<&'static str>> {
        let key = (self.experiment(), self.algorithm.as_str());
        REVISED.iter().find(|it| (it.0, it.1) == key).map(|it| it.2)
    }
}

/// A row of each name that has one revision in `ours` and another in `theirs`.
pub(super) fn revised_between<'a>(ours: &'a [Record], theirs: &[Record]) -> Vec<&'a Record> {
    let of_name = |&(kind, name, _): &(ExperimentKind, &str, _)| {
        let is_its = |row: &&Record| row.algorithm == name && row.experiment() == kind;
        let row = ours.iter().find(is_its)?;
        (theirs.iter().find(is_its)?.revision != row.revision).then_some(row)
    };
    REVISED.iter().filter_map(of_name).collect()
}
