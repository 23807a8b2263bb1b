//! How numbers and lists are written.

/// A positive number to three significant digits, or to the unit if it has more.
pub fn number(value: f64) -> String {
    // The margin keeps 9.996 from becoming 10.00.
    let decimals = (2.0 - (value * 1.0005).log10().floor()).clamp(0.0, 6.0);
    format!("{value:.*}", decimals as usize)
}

/// A speed ratio. One just below 1 is never rounded up to it.
pub fn ratio(value: f64) -> String {
    match value {
        0.99..1.0 => "0.99×".to_owned(),
        0.1..1.0 => format!("{value:.2}×"),
        _ => format!("{}×", number(value)),
    }
}

/// A size in binary units.
pub fn bytes(count: u64) -> String {
    let units = [("GiB", 1 << 30), ("MiB", 1 << 20), ("KiB", 1 << 10)];
    match units.into_iter().find(|&(_, size)| count >= size) {
        Some((unit, size)) if count.is_multiple_of(size) => format!("{} {unit}", count / size),
        Some((unit, size)) => format!("{} {unit}", number(count as f64 / size as f64)),
        None => format!("{count} B"),
    }
}

/// A time in the largest unit that it fills.
pub fn duration(ns: f64) -> String {
    let units = [("s", 1e9), ("ms", 1e6), ("µs", 1e3)];
    match units.into_iter().find(|&(_, size)| ns >= size) {
        Some((unit, size)) => format!("{} {unit}", number(ns / size)),
        None => format!("{ns:.0} ns"),
    }
}

/// `a`, `a and b`, `a, b and c`.
pub fn list(items: &[&str]) -> String {
    match items {
        [rest @ .., last] if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}
