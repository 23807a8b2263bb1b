//! The last match in a short text, or near the end of a long one: [`first_match`](super::first_match)
//! with the kernels run backwards.
//!
//! A finder does not hold these kernels, so a program that never searches backwards does not link them.

use super::choice::FixedProbes;
use super::first_match::{FALSE_POSITIVES, is_match};
use super::scan::{kernel_for, scan_for};
use crate::search::{Found, comparison_cost};
use crate::simd::Backend;

/// The last match, and any others that were seen with it. If there is none, it tells from which window
/// on that holds: the search stops short where the full one would be faster.
#[inline(always)]
pub(crate) fn last_matches(
    probes: &FixedProbes,
    (pattern, ignore_case): (&[u8], bool),
    backend: Backend,
    text: &[u8],
) -> Found {
    let kernel = kernel_for::<true>(probes.len(), probes.are_exact, ignore_case, backend);
    let found = kernel.run(probes, text, ());
    match found.matches == 0 || probes.are_exact {
        true => found,
        false => verify_and_go_on(probes, (pattern, ignore_case), backend, text, found),
    }
}

/// The same with probes that cost nothing to choose, for a pattern of two bytes or more.
#[inline(always)]
pub(crate) fn last_matches_once(pattern: &[u8], backend: Backend, text: &[u8]) -> Found {
    let found = match pattern.len() {
        2 => return scan_for::<2, true>(pattern, text, backend),
        3 => return scan_for::<3, true>(pattern, text, backend),
        _ => scan_for::<4, true>(pattern, text, backend),
    };
    if found.matches == 0 {
        return found;
    }
    let probes = FixedProbes::ends_and_middle(pattern);
    verify_and_go_on(&probes, (pattern, false), backend, text, found)
}

#[inline(never)]
fn verify_and_go_on(
    probes: &FixedProbes,
    (pattern, ignore_case): (&[u8], bool),
    backend: Backend,
    text: &[u8],
    mut candidates: Found,
) -> Found {
    let (m, mut budget) = (pattern.len(), FALSE_POSITIVES);
    let (mut probes, mut turn) = (*probes, 0);
    while let Some(last) = candidates.last() {
        while let Some(start) = candidates.pop_last() {
            if is_match(pattern, ignore_case, &text[start..]) {
                return Found::only_from(start);
            }
        }
        let end = candidates.start();
        if end == 0 || !budget.spend(text.len() - end, comparison_cost(m)) {
            break;
        }
        probes.learn(pattern, &text[last..], turn);
        turn += 1;
        let kernel = kernel_for::<true>(probes.len().max(4), false, ignore_case, backend);
        candidates = kernel.run(&probes, &text[..end + m - 1], ());
    }
    candidates
}
