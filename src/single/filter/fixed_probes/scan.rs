//! The kernel that finds the first or last block of windows in which one agrees with the fixed probes.

use super::choice::FixedProbes;
use crate::search::{Budget, CASE_BIT, Found, STEP, nearest_block};
use crate::simd::{BLOCK, Backend, DirectKernel, Resolved, Simd, Vector};

/// From here on a test for two blocks saves more than it delays a match.
const NEAR_WINDOWS: usize = 6 * BLOCK;
/// In so few windows four probes nearly always leave no candidate, even in DNA.
const FEW_WINDOWS: usize = 16;
/// With false positives more frequent than one in 2,048 windows, four probes are faster than two or
/// three. The savings let a few come together by chance.
const FALSE_POSITIVES: Budget = Budget::new(2048, 4);

/// Returns candidates, which are matches only if the probes cover the pattern.
pub(super) type ProbeKernel = Resolved<FixedProbes, (), Found>;

/// The kernel for so many of the probes, which are `exact` if every candidate is a match.
///
/// Not inlined, so that each kernel is compiled once and not into every caller's crate.
#[inline(never)]
pub(super) fn kernel_for<const BACK: bool>(
    probes: usize,
    exact: bool,
    ignore_case: bool,
    backend: Backend,
) -> ProbeKernel {
    macro_rules! kernel {
        ($near:literal, $probes:literal, $fold:literal) => {
            backend.resolve::<FixedProbeScan<$near, $probes, $fold, BACK>, FixedProbeScan<4, 4, $fold, BACK>>()
        };
    }
    match (probes, ignore_case) {
        (1, false) => kernel!(1, 1, false),
        (2, false) if exact => kernel!(2, 2, false),
        (2, false) if !BACK => kernel!(3, 2, false),
        (2 | 3, false) => kernel!(3, 3, false),
        (4, false) => kernel!(4, 4, false),
        (_, false) => kernel!(8, 8, false),
        (..=4, true) => kernel!(4, 4, true),
        (_, true) => kernel!(8, 8, true),
    }
}

/// Searches with `K` probes at the pattern's ends and middle, and from the text's end with `BACK`. `K` is
/// the pattern's length, and then every candidate is a match; or it is 4, for a longer pattern.
#[inline(always)]
pub(crate) fn scan_for<const K: usize, const BACK: bool>(
    pattern: &[u8],
    text: &[u8],
    backend: Backend,
) -> Found {
    (backend.resolve::<EndsAndMiddle<K, BACK>, EndsAndMiddle<K, BACK>>()).run(pattern, text, ())
}

/// Searches backwards for one byte.
#[inline(always)]
pub(crate) fn scan_back_for(byte: u8, text: &[u8], backend: Backend) -> Found {
    (backend.resolve::<LastByte, LastByte>()).run(&(), text, byte)
}

struct LastByte;

impl DirectKernel for LastByte {
    type Tables = ();
    type Start = u8;
    type Output = Found;

    #[inline(always)]
    fn run<V: Vector>(simd: Simd<V>, (): &(), text: &[u8], byte: u8) -> Found {
        nearest_block::<V, true>(
            simd,
            (text.len(), usize::MAX),
            text.as_ptr(),
            #[inline(always)]
            |first, len| {
                // SAFETY: `nearest_block` asks for 1 to 64 bytes of the text.
                let [block] = unsafe { simd.load_short(text, [first], len) };
                block.xor(simd.splat(byte))
            },
        )
    }
}

/// Chooses its own probes, so that they never leave the registers. Storing them for another kernel takes
/// nearly as long as searching a line of text.
struct EndsAndMiddle<const K: usize, const BACK: bool>;

impl<const K: usize, const BACK: bool> DirectKernel for EndsAndMiddle<K, BACK> {
    type Tables = [u8];
    type Start = ();
    type Output = Found;

    #[inline(always)]
    fn run<V: Vector>(simd: Simd<V>, pattern: &[u8], text: &[u8], (): ()) -> Found {
        assert!(pattern.len() == K || K == 4 && pattern.len() > K);
        let probes = FixedProbes::ends_and_middle(pattern);
        FixedProbeScan::<K, K, false, BACK>::run(simd, &probes, text, ())
    }
}

/// The search with `NEAR` probes in the first blocks, where a false positive costs the most, and with
/// `K` after those. With `FOLD`, case is ignored. With `BACK` it starts at the end, with `K` probes.
struct FixedProbeScan<const NEAR: usize, const K: usize, const FOLD: bool, const BACK: bool>;

impl<const NEAR: usize, const K: usize, const FOLD: bool, const BACK: bool> DirectKernel
    for FixedProbeScan<NEAR, K, FOLD, BACK>
{
    type Tables = FixedProbes;
    type Start = ();
    type Output = Found;

    #[inline(always)]
    fn run<V: Vector>(simd: Simd<V>, probes: &FixedProbes, text: &[u8], (): ()) -> Found {
        let Some(last) = text.len().checked_sub(probes.pattern_len()) else {
            return Found::none_from(0);
        };
        let windows = last + 1;
        macro_rules! difference {
            ($probes:expr, $first:expr, $len:expr) => {
                // SAFETY: each use below names from 1 to 64 windows that exist.
                unsafe { difference::<V, $probes, FOLD>(simd, probes, text, $first, $len) }
            };
        }
        if BACK {
            // The search in pieces that takes over is slower to start than the full one.
            let extent = (windows, probes.reach().saturating_mul(8));
            let address = text.as_ptr().wrapping_add(probes.offsets()[0].into());
            return nearest_block::<V, true>(
                simd,
                extent,
                address,
                #[inline(always)]
                |first, len| difference!(K, first, len),
            );
        }
        if windows <= BLOCK {
            if NEAR > 4
                && windows <= FEW_WINDOWS
                && simd.short_mask(difference!(4, 0, windows).zero_bytes(), windows) == 0
            {
                return Found::none_before(windows);
            }
            return Found::in_block(
                0,
                simd.short_mask(difference!(NEAR, 0, windows).zero_bytes(), windows),
            );
        }
        // A block at a time at first, so that a near match is returned with the least delay.
        let (mut next, near) = (0, windows.min(NEAR_WINDOWS));
        while next < near {
            let first = next.min(windows - BLOCK);
            let candidates = difference!(NEAR, first, BLOCK).zero_bytes();
            if candidates != 0 {
                return Found::in_block(first, candidates);
            }
            next += BLOCK;
        }
        if next >= windows {
            return Found::none_before(windows);
        }

        // The first probe's loads are aligned from here on, but for the last step.
        next -= (text.as_ptr().addr() + usize::from(probes.offsets()[0])) % (BLOCK / 2);
        let (end, mut budget) = (windows.min(probes.reach()), FALSE_POSITIVES);
        loop {
            let first = next.min(windows - STEP);
            let (low, high) = (
                difference!(K, first, BLOCK),
                difference!(K, first + BLOCK, BLOCK),
            );
            if low.zero_where_either(high).has_zero_byte() {
                let (mut low, mut high) = (low.zero_bytes(), high.zero_bytes());
                if NEAR == 3 && probes.pattern_len() > NEAR {
                    // The other probes clear up most false positives without leaving the loop.
                    low &= difference!(4, first, BLOCK).zero_bytes();
                    high &= difference!(4, first + BLOCK, BLOCK).zero_bytes();
                }
                if low | high != 0 {
                    let (first, candidates) = std::hint::select_unpredictable(
                        low != 0,
                        (first, low),
                        (first + BLOCK, high),
                    );
                    return Found::in_block(first, candidates);
                }
                if !budget.spend(first, 1) {
                    return Found::none_before(first + STEP);
                }
            }
            next += STEP;
            if next >= end {
                return Found::none_before(end);
            }
        }
    }
}

/// Zero in the lanes of those windows from `first` on that agree with the first `K` probes; see
/// [`Simd::load_short`].
///
/// # Safety
/// `len` is from 1 to 64, and so many windows exist from `first` on.
#[inline(always)]
unsafe fn difference<V: Vector, const K: usize, const FOLD: bool>(
    simd: Simd<V>,
    probes: &FixedProbes,
    text: &[u8],
    first: usize,
    len: usize,
) -> V {
    let mut starts = [first; K];
    for (start, &offset) in starts.iter_mut().zip(probes.offsets()) {
        *start += if K == 1 { 0 } else { offset.into() };
    }
    // SAFETY: the caller vouches for the windows, and `FixedProbes` for offsets within a window.
    let blocks = unsafe { simd.load_short(text, starts, len) };
    let mut difference = simd.splat(0);
    for (block, &byte) in blocks.into_iter().zip(probes.bytes()) {
        difference = difference.or(block.xor(simd.splat(byte)));
    }
    if FOLD {
        difference.and(simd.splat(!CASE_BIT))
    } else {
        difference
    }
}
