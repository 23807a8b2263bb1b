//! Counts for 128 windows at once, in a byte for each. A *probe* compares one position of the pattern
//! with all of them, the rarest first, and the step ends once every window has too many mismatches.
//!
//! Asking whether any window is left is a branch that is hard to predict. So the first probes are made
//! without asking, and their number follows the text: it grows if windows are often left after them.
//!
//! O(nm) at worst, when most windows nearly match; on random text, O(k) vector operations a step.
//!
//! After Fiori, Pakalén and Tarhio, "Counting mismatches with SIMD" (2017).

use super::pattern::MismatchPattern;
use super::searcher::{BuiltSearcher, MismatchSearcher, NearHit};
use crate::simd::{BLOCK, Backend, Kernel, Simd, Vector, prefetch};

const STEP: usize = 2 * BLOCK;
/// A count has seven bits. Windows of a longer pattern are verified after this many probes.
const MAX_PROBES: usize = 127;
/// The probes between two tests.
const MORE_PROBES: usize = 4;
/// The first probes should leave a window in one step in this many. `map mismatch` chose it.
const STEPS_PER_MISS: usize = 12;
/// Their number is kept in so many parts of a probe, so that it changes slowly.
const PARTS: usize = 128;

struct Probe {
    at: usize,
    byte: u8,
    /// For a class: by a byte's low four bits, 1 if it may be accepted.
    nibbles: [u8; 16],
}

pub(super) struct SimdCount {
    backend: Backend,
    probes: Vec<Probe>,
    has_classes: bool,
    /// How many probes a step is expected to need.
    pub(super) first_probes: usize,
}

#[inline]
pub(super) fn build(pattern: &MismatchPattern, backend: Backend) -> BuiltSearcher {
    Ok(Box::new(SimdCount::new(
        pattern,
        &pattern.shares(),
        backend,
    )))
}

impl SimdCount {
    pub(super) fn new(pattern: &MismatchPattern, shares: &[f32], backend: Backend) -> Self {
        /// The probes are chosen within this length, so that a step reads few cache lines.
        const REACH: usize = 256;
        let mut order = Vec::new();
        for at in (0..pattern.len().min(REACH)).filter(|&at| shares[at] < 1.0) {
            order.insert(
                order.partition_point(|&it: &usize| shares[it] <= shares[at]),
                at,
            );
        }
        order.truncate(MAX_PROBES);
        let probe = |&at: &usize| {
            let mut probe = Probe {
                at,
                byte: 0,
                nibbles: [0; 16],
            };
            for byte in pattern.class(at).bytes() {
                (probe.byte, probe.nibbles[usize::from(byte % 16)]) = (byte, 1);
            }
            probe
        };
        Self {
            backend,
            probes: order.iter().map(probe).collect(),
            has_classes: order.iter().any(|&at| pattern.class(at).len() != 1),
            first_probes: probes_needed(order.iter().map(|&at| shares[at]), pattern.k),
        }
    }

    /// Whether the probes can rule out any window.
    pub(super) fn can_filter(&self, k: usize) -> bool {
        k < self.probes.len()
    }
}

/// After how many probes, which accept these shares of the text, a step seldom has a window left.
fn probes_needed(shares: impl ExactSizeIterator<Item = f32>, k: usize) -> usize {
    // The chance of each number of mismatches so far, up to k.
    let (all, mut chances) = (shares.len(), vec![0.0; 1 + k.min(MAX_PROBES)]);
    chances[0] = 1.0;
    for (made, share) in (1..).zip(shares) {
        let mut one_fewer = 0.0;
        for chance in &mut chances {
            (one_fewer, *chance) = (*chance, *chance * share + one_fewer * (1.0 - share));
        }
        if chances.iter().sum::<f32>() * ((STEP * STEPS_PER_MISS) as f32) < 1.0 {
            return made;
        }
    }
    all
}

impl MismatchSearcher for SimdCount {
    #[inline]
    fn search(&self, pattern: &MismatchPattern, text: &[u8], out: &mut Vec<NearHit>) {
        let windows = text.len() + 1 - pattern.len();
        if windows < STEP || !self.can_filter(pattern.k) {
            out.extend(
                (0..windows)
                    .filter_map(|start| Some(NearHit::new(start, pattern.verify(&text[start..])?))),
            );
        } else if self.has_classes {
            self.backend.run(CountSteps::<true> {
                tables: self,
                pattern,
                text,
                out,
            });
        } else {
            self.backend.run(CountSteps::<false> {
                tables: self,
                pattern,
                text,
                out,
            });
        }
    }

    fn heap_bytes(&self) -> usize {
        size_of_val(&self.probes[..])
    }

    fn describe(&self) -> Option<String> {
        Some(format!(
            "simd-count, with about {} probes for each {STEP} windows",
            self.first_probes
        ))
    }
}

/// The text has at least a step's windows, and there are more probes than k.
struct CountSteps<'a, const CLASSES: bool> {
    tables: &'a SimdCount,
    pattern: &'a MismatchPattern,
    text: &'a [u8],
    out: &'a mut Vec<NearHit>,
}

impl<const CLASSES: bool> Kernel for CountSteps<'_, CLASSES> {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self, simd: Simd<V>) {
        /// The text is asked for this far ahead.
        const AHEAD: usize = 8 * STEP;
        let Self {
            tables,
            pattern,
            text,
            out,
        } = self;
        let (probes, m, k) = (&tables.probes[..], pattern.len(), pattern.k);
        assert!(probes.iter().all(|probe| probe.at < m));
        let (windows, is_exact) = (text.len() + 1 - m, !CLASSES && probes.len() == m);
        let (least_parts, most_parts) = ((k + 1) * PARTS, probes.len() * PARTS);
        let mut parts = (tables.first_probes * PARTS + PARTS / 2).clamp(least_parts, most_parts);
        for first in (0..windows).step_by(STEP) {
            // The last step overlaps the one before it.
            let start = first.min(windows - STEP);
            let bytes = &text[start..start + STEP + m - 1];
            prefetch(bytes.as_ptr().wrapping_add(AHEAD));
            prefetch(bytes.as_ptr().wrapping_add(AHEAD + BLOCK));
            let (mut made, mut agreed) = (parts / PARTS, [simd.splat(0); 2]);
            // SAFETY: `bytes` has the m − 1 bytes after the step's last window start.
            unsafe { count::<V, CLASSES>(simd, &probes[..made], bytes, &mut agreed) };
            let mut left = within(simd, agreed, made, k);
            if left[0].or(left[1]).bit_plane(7) == 0 {
                parts = least_parts.max(parts - 1);
                continue;
            }
            parts = most_parts.min(parts + STEPS_PER_MISS);
            while made < probes.len() && left[0].or(left[1]).bit_plane(7) != 0 {
                let more = &probes[made..probes.len().min(made + MORE_PROBES)];
                // SAFETY: as above.
                unsafe { count::<V, CLASSES>(simd, more, bytes, &mut agreed) };
                made += more.len();
                left = within(simd, agreed, made, k);
            }
            let mut counts = [[0; BLOCK]; 2];
            simd.store(agreed[0], &mut counts[0]);
            simd.store(agreed[1], &mut counts[1]);
            let mut candidates =
                u128::from(left[0].bit_plane(7)) | u128::from(left[1].bit_plane(7)) << BLOCK;
            candidates &= u128::MAX << (first - start);
            while candidates != 0 {
                let i = candidates.trailing_zeros() as usize;
                candidates &= candidates - 1;
                let mismatches = match is_exact {
                    true => Some(m - usize::from(counts.as_flattened()[i])),
                    false => pattern.verify(&bytes[i..]),
                };
                if let Some(mismatches) = mismatches {
                    out.push(NearHit::new(start + i, mismatches));
                }
            }
        }
    }
}

/// Adds to each window's count the probes that it agrees with.
///
/// # Safety
/// `bytes` has [`STEP`] bytes from each probe's position on.
#[inline(always)]
unsafe fn count<V: Vector, const CLASSES: bool>(
    simd: Simd<V>,
    probes: &[Probe],
    bytes: &[u8],
    agreed: &mut [V; 2],
) {
    for probe in probes {
        for (half, agreed) in agreed.iter_mut().enumerate() {
            // SAFETY: the caller has promised these bytes.
            let text = unsafe { simd.load_unchecked(bytes, probe.at + half * BLOCK) };
            *agreed = match CLASSES {
                true => agreed.add_u32(
                    simd.table(&probe.nibbles)
                        .look_up(text.and(simd.splat(0x0f))),
                ),
                false => agreed.count_equal(text, simd.splat(probe.byte)),
            };
        }
    }
}

/// Sets the top bit of each window that has failed at most k of the probes made.
#[inline(always)]
fn within<V: Vector>(simd: Simd<V>, agreed: [V; 2], made: usize, k: usize) -> [V; 2] {
    // No byte carries into the next: the sum is at most 128 + k.
    let bias = simd.splat((128 + k - made) as u8);
    [agreed[0].add_u32(bias), agreed[1].add_u32(bias)]
}
