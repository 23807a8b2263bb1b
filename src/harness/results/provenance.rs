//! Which files a run read, so that a later run can tell whether they have changed.

use std::path::{Component, Path};

use super::run::{PluginInfo, Results, RunInfo};
use crate::order::distinct;

pub(crate) fn checksum(bytes: &[u8]) -> String {
    let crc = crc32fast::hash(bytes);
    format!("{} bytes with CRC-32 {crc:08x}", bytes.len())
}

impl RunInfo {
    /// A phrase for each plug-in whose library is another in `other`.
    pub(super) fn changed_plugins(&self, other: &Self) -> Vec<String> {
        let change = |(name, ours): (&String, &PluginInfo)| {
            let (ours, theirs) = (&ours.checksum, &other.plugins.get(name)?.checksum);
            (ours != theirs)
                .then(|| format!("the plug-in {name} has changed ({ours} against {theirs})"))
        };
        self.plugins.iter().filter_map(change).collect()
    }

    /// Whether the file of this `corpus` is known to have held another text in `other`.
    pub(super) fn has_other_text(&self, other: &Self, corpus: &str) -> bool {
        let (Some(ours), Some(theirs)) = (self.texts.get(corpus), other.texts.get(corpus)) else {
            return false;
        };
        let is_cut_alike = ["size", "sizes"]
            .iter()
            .all(|&flag| self.options.get(flag) == other.options.get(flag));
        let is_as_long = ours.split(' ').next() == theirs.split(' ').next();
        ours != theirs && (is_cut_alike || is_as_long)
    }

    /// A phrase for each file that held another text in `other`.
    pub(super) fn changed_texts(&self, other: &Self) -> Vec<String> {
        let changed = (self.texts.iter()).filter(|it| self.has_other_text(other, it.0));
        let phrase = |(corpus, ours): (&String, _)| {
            let theirs = &other.texts[corpus];
            format!("{corpus} has other contents ({ours} against {theirs})")
        };
        changed.map(phrase).collect()
    }
}

impl Results {
    pub(super) fn corpora(&self) -> Vec<&str> {
        distinct(self.records.iter().map(|row| row.corpus.as_str()))
    }

    /// These results, with each file named as in `other` if that has it under another spelling: the
    /// same path, or the same file name and contents.
    pub(super) fn spelled_as(&self, other: &Self) -> Self {
        let (ours, theirs, mut respelled) = (self.corpora(), other.corpora(), self.clone());
        for &corpus in ours.iter().filter(|it| !theirs.contains(it)) {
            let Some(path) = steps(corpus) else { continue };
            let is_same = |name: &&&str| {
                let contents = self.contents(corpus).zip(other.contents(name));
                steps(name).is_some_and(|it| {
                    it == path || it.last() == path.last() && contents.is_some_and(|(a, b)| a == b)
                })
            };
            let taken = respelled.corpora();
            if let Some(name) = theirs.iter().filter(|it| !taken.contains(it)).find(is_same) {
                respelled.rename(corpus, name);
            }
        }
        respelled
    }

    fn contents(&self, corpus: &str) -> Option<&String> {
        self.run.as_ref()?.texts.get(corpus)
    }

    fn rename(&mut self, corpus: &str, name: &str) {
        let rows = self.records.iter_mut().filter(|row| row.corpus == corpus);
        rows.for_each(|row| row.corpus = name.to_owned());
        if let Some(run) = &mut self.run
            && let Some(contents) = run.texts.remove(corpus)
        {
            run.texts.insert(name.to_owned(), contents);
        }
    }
}

/// The steps of a file's path that lead anywhere. `None` for a generated text.
fn steps(corpus: &str) -> Option<Vec<Component<'_>>> {
    let steps = Path::new(corpus.strip_prefix("file:")?).components();
    Some(steps.filter(|&step| step != Component::CurDir).collect())
}
