//! The first match in a short text, or near the start of a long one.
//!
//! The full search takes tens of nanoseconds to start and hundreds to study its text, which is more
//! than a line of text takes to search. So `auto` begins with packed search on [`FixedProbes`], which
//! were chosen from the pattern alone. That is one indirect call, which sets up nothing.
//!
//! The call returns at the first block with a candidate. After a false positive the search goes on
//! with at least four probes. Each further false positive moves a probe to where it differed. The search
//! leaves the rest of the text to the full search when false positives
//! are frequent, which keeps it linear, or when it has come so far that a study of the text pays.

use super::choice::FixedProbes;
use super::scan::{ProbeKernel, kernel_for};
use crate::search::{Budget, Found, Pattern, are_equal, comparison_cost};
use crate::simd::{Backend, Resolved, Tier};

/// The budget for false positives: one unit in so many windows, and so many units at the start. The
/// full search takes as long to start as these do.
pub(super) const FALSE_POSITIVES: Budget = Budget::new(256, 10);

/// The probes for one pattern, and the kernel for their number.
#[derive(Clone, Copy)]
pub(crate) struct FirstMatch {
    kernel: ProbeKernel,
    probes: FixedProbes,
}

impl FirstMatch {
    /// For an algorithm that has no fixed probes: leaves every text to the full search.
    pub(crate) const NONE: Self = Self {
        kernel: Resolved::scalar(|_, _, ()| Found::none_before(0)),
        probes: FixedProbes::NONE,
    };

    #[inline(always)]
    pub(crate) fn new(mut probes: FixedProbes, ignore_case: bool, backend: Backend) -> Self {
        // The baseline tier compares no more than four.
        let compared = if let Tier::Main(_) = backend.tier() {
            probes.len()
        } else {
            probes.len().min(4)
        };
        probes.are_exact = !ignore_case && probes.pattern_len() <= compared;
        Self {
            kernel: kernel_for::<false>(probes.len(), probes.are_exact, ignore_case, backend),
            probes,
        }
    }

    #[inline(always)]
    pub(crate) fn probes(&self) -> &FixedProbes {
        &self.probes
    }

    #[inline(always)]
    pub(crate) fn is_used(&self) -> bool {
        self.probes.len() > 0
    }

    /// Searches up to the first block with a candidate. `verify` is called only if there is one that
    /// may be a false positive.
    #[inline(always)]
    pub(crate) fn start(&self, text: &[u8], verify: impl FnOnce(Found) -> Found) -> Found {
        let found = self.kernel.run(&self.probes, text, ());
        if found.matches == 0 || self.probes.are_exact {
            found
        } else {
            verify(found)
        }
    }

    /// Goes on from window `at`, where [`start`](Self::start) has stopped without a match.
    #[inline]
    pub(crate) fn resume(
        &self,
        pattern: &Pattern,
        backend: Backend,
        text: &[u8],
        mut at: usize,
    ) -> Found {
        // A little more text than the kernel's reach is no reason to start the full search.
        let (windows, reach) = (pattern.windows_in(text), self.probes.reach());
        let end = if windows / 4 <= reach { windows } else { reach };
        if self.is_used() && at < end {
            let had_false_positive = at < reach;
            let kernel = match had_false_positive && self.probes.len() < 4 {
                true => kernel_for::<false>(4, false, pattern.ignores_case(), backend),
                false => self.kernel,
            };
            let (mut budget, mut probes, mut turn) = (FALSE_POSITIVES, self.probes, 0);
            while at < end && budget.spend(at, comparison_cost(pattern.len())) {
                let mut found = kernel.run(&probes, &text[at..], ()).moved_by(at);
                if let Some(first) = found.first() {
                    found = verify(pattern, pattern.ignores_case(), text, found);
                    if found.matches != 0 {
                        return found;
                    }
                    probes.learn(pattern, &text[first..], turn);
                    turn += 1;
                }
                at = found.end;
            }
        }
        Found::none_before(at)
    }
}

/// Keeps only the first of a block's candidates that is a match.
#[inline]
pub(crate) fn verify(
    pattern: &[u8],
    ignore_case: bool,
    text: &[u8],
    mut candidates: Found,
) -> Found {
    while let Some(start) = candidates.pop_first() {
        if is_match(pattern, ignore_case, &text[start..]) {
            return Found::only(start);
        }
    }
    candidates
}

/// Whether `text` starts with the pattern, which it is long enough for.
#[inline(always)]
pub(super) fn is_match(pattern: &[u8], ignore_case: bool, text: &[u8]) -> bool {
    let window = &text[..pattern.len()];
    match ignore_case {
        true => window.eq_ignore_ascii_case(pattern),
        false => are_equal(window, pattern),
    }
}
