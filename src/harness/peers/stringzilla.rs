//! StringZilla, with its kernel chosen at run time. It has no set-up of its own.

use stringzilla::sz;

use super::overlapping::without_set_up;
use crate::harness::measure::Contender;

pub(super) fn contender() -> Contender {
    let sz::SemVer {
        major,
        minor,
        patch,
    } = sz::version();
    // The back ends depend on the C compiler as well as the CPU, so results must name them.
    let back_ends = sz::capabilities();
    let version = format!("{major}.{minor}.{patch} ({})", back_ends.as_str());
    without_set_up("stringzilla", |pattern, text| sz::find(text, pattern)).peer(version)
}

/// Its build drops, without a word, any back end that the C compiler cannot produce.
#[cfg(all(test, target_arch = "x86_64"))]
#[test]
fn the_widest_kernel_is_in_use() {
    let back_ends = sz::capabilities();
    let has = |name| back_ends.as_str().contains(name);
    assert!(sz::dynamic_dispatch());
    assert_eq!(has("haswell"), is_x86_feature_detected!("avx2"));
    assert_eq!(has("skylake"), is_x86_feature_detected!("avx512f"));
}
