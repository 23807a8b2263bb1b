//! Names that a reader of the charts could not tell apart.

use unicode_normalization::UnicodeNormalization;

use super::chart::has_glyph;
use super::corpus_names::display_name;
use crate::harness::results::{Record, some_of};
use crate::order::{ascending, grouped};

/// A warning for each kind of doubt about the texts and the contenders of these rows. It serves the
/// `map` binary, and may change in any release.
pub fn name_warnings(rows: &[&Record]) -> Vec<String> {
    let corpora = ascending(rows.iter().map(|row| row.corpus.as_str()));
    let contenders = ascending(rows.iter().map(|row| row.algorithm.as_str()));
    let mut warnings = Vec::new();
    for (what, names) in [("texts", &corpora), ("contenders", &contenders)] {
        let folded = |name: &str| String::from_iter(name.trim().nfkc()).to_lowercase();
        let groups = grouped(
            names
                .iter()
                .map(|name| (folded(name), format!("\"{}\"", name.escape_default()))),
        );
        warnings.extend(groups.iter().filter(|it| it.1.len() > 1).map(|(_, alike)| format!(
            "the {what} {} differ only in case, spacing or Unicode form, and are drawn apart; spell them alike if they are one",
            some_of(alike)
        )));
    }
    let labels = corpora.iter().map(|corpus| display_name(corpus, &corpora));
    let mut labels = Vec::from_iter(labels.chain(contenders.iter().map(|name| name.to_string())));
    labels.retain(|label| !label.chars().all(has_glyph));
    if !labels.is_empty() {
        warnings.push(format!(
            "the charts' font lacks letters of {}, which are boxes in PNG and PDF; SVG shows them, or change these names in the CSV",
            some_of(&labels)
        ));
    }
    warnings
}
