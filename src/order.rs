//! Sorting and grouping by binary insertion.
//!
//! The lists here are short. The standard sorts and B-trees would be compiled anew for each type of
//! item, which made up much of the time to build the harness and the report.

/// From the least `key` to the greatest. Items of equal key keep their order.
pub fn sorted_by<T>(items: impl IntoIterator<Item = T>, key: impl Fn(&T) -> f64) -> Vec<T> {
    let mut sorted = Vec::new();
    for item in items {
        let value = key(&item);
        sorted.insert(sorted.partition_point(|it| key(it) <= value), item);
    }
    sorted
}

/// Each distinct key, ascending, with its items in their order.
pub fn grouped<K: Ord, T>(items: impl IntoIterator<Item = (K, T)>) -> Vec<(K, Vec<T>)> {
    let mut groups: Vec<(K, Vec<T>)> = Vec::new();
    for (key, item) in items {
        match groups.binary_search_by(|group| group.0.cmp(&key)) {
            Ok(place) => groups[place].1.push(item),
            Err(place) => groups.insert(place, (key, vec![item])),
        }
    }
    groups
}

/// The distinct items, ascending.
pub fn ascending<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut sorted = Vec::new();
    for item in items {
        if let Err(place) = sorted.binary_search(&item) {
            sorted.insert(place, item);
        }
    }
    sorted
}

/// The distinct items, in order of first appearance.
pub fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut seen = Vec::new();
    for item in items {
        if !seen.contains(&item) {
            seen.push(item);
        }
    }
    seen
}
