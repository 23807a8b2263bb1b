//! Phrases that many messages share.

use std::fmt::Display;

pub(crate) fn join(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    let items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    items.join(separator)
}

/// A list that ends in a count if it is long.
pub(crate) fn some_of(items: &[impl Display]) -> String {
    const MOST_NAMED: usize = 10;
    match items.len() {
        ..=MOST_NAMED => join(items, ", "),
        all => format!(
            "{} and {} more",
            join(&items[..MOST_NAMED - 1], ", "),
            all + 1 - MOST_NAMED
        ),
    }
}

/// Says that a setting has two values, unless they are equal.
pub(super) fn difference<T: Display + PartialEq>(name: &str, ours: T, theirs: T) -> Option<String> {
    (ours != theirs).then(|| format!("{name} differs ({ours} against {theirs})"))
}

/// A ratio as the change that it stands for.
pub(super) fn percent(ratio: f64) -> String {
    format!("{:+.1}%", (ratio - 1.0) * 100.0)
}
