//! How much memory this process may have.

use std::fs;
use std::path::Path;
use std::sync::LazyLock;

/// The most bytes that may be held of one thing that cannot be cut: the patterns, a header, or a FASTQ
/// record. It leaves room for their copies and tables.
pub(crate) fn room() -> usize {
    const MOST: u64 = 2 << 30;
    static ROOM: LazyLock<u64> = LazyLock::new(|| limit().map_or(MOST, |all| MOST.min(all / 8)));
    *ROOM as usize
}

/// A limit that comes from [`room`], in words.
pub(crate) fn described(limit: usize) -> String {
    let reason = match self::limit() {
        Some(all) if all / 8 == limit as u64 => " here (an eighth of the memory)",
        _ => "",
    };
    format!("{} MiB, which is the limit{reason}", limit >> 20)
}

/// The least of the machine's memory, the limits of the process's control groups, and its limit on
/// address space. `None` where none of them can be read, as outside Linux.
pub(crate) fn limit() -> Option<u64> {
    let read = |path: &Path| fs::read_to_string(path).unwrap_or_default();
    let after = |path: &str, key: &str| {
        let text = read(path.as_ref());
        text.split_once(key)?
            .1
            .split_whitespace()
            .next()?
            .parse::<u64>()
            .ok()
    };
    let groups = read("/proc/self/cgroup".as_ref());
    let group = groups
        .lines()
        .find_map(|line| line.strip_prefix("0::/"))
        .unwrap_or_default();
    let of_groups = Path::new(group)
        .ancestors()
        .map(|it| Path::new("/sys/fs/cgroup").join(it).join("memory.max"));
    let of_groups = of_groups.chain(["/sys/fs/cgroup/memory/memory.limit_in_bytes".into()]);
    (of_groups.filter_map(|path| read(&path).trim().parse().ok()))
        .chain(after("/proc/meminfo", "MemTotal:").map(|kib| kib << 10))
        .chain(after("/proc/self/limits", "Max address space"))
        .min()
}
