//! Extracting the planes from the text and probing them, a step at a time.

use std::mem::MaybeUninit;

use super::plan::{ClassPlanes, MAX_TAIL, PlaneProbe};
use crate::multi::classes::verifier::ClassVerifier;
use crate::multi::filter::{Filter, Findings, SetFlow, Verifier};
use crate::multi::searcher::Chunk;
use crate::search::Matches;
use crate::simd::{BLOCK, Kernel, Simd, Vector};

/// The vectors of a plane that a step probes. Their results stay in AVX2's registers.
const VECTORS: usize = 4;
/// The blocks of text in a step, and those before it in which its windows can start.
const STEP_BLOCKS: usize = 8 * VECTORS;
const HISTORY_BLOCKS: usize = 8;
const _: () = assert!(MAX_TAIL <= HISTORY_BLOCKS * BLOCK);

/// For each plane, a little-endian word for each block of a step and its history.
#[repr(align(64))]
struct StepPlanes([[[u8; 8]; HISTORY_BLOCKS + STEP_BLOCKS]; 3]);

impl Filter for ClassPlanes {
    const NAME: &str = "bit planes";

    fn propose(&self, findings: &mut Findings<'_>) -> SetFlow {
        self.backend.run(ProbeSteps(self, findings))
    }

    fn heap_bytes(&self) -> usize {
        let probes = self.patterns.iter().map(|it| size_of_val(&it.1[..]));
        size_of_val(&self.patterns[..]) + probes.sum::<usize>()
    }

    fn describe(&self) -> String {
        let probes: usize = self.patterns.iter().map(|it| it.1.len()).sum();
        format!("{probes} probes of {}", self.count)
    }
}

struct ProbeSteps<'a, 'v>(&'a ClassPlanes, &'a mut Findings<'v>);

impl Kernel for ProbeSteps<'_, '_> {
    type Output = SetFlow;

    #[inline(always)]
    fn run<V: Vector>(self, simd: Simd<V>) -> SetFlow {
        let Self(planes, findings) = self;
        let Chunk { text, from, .. } = findings.chunk;
        let mut buffers = [const { StepPlanes([[[0; 8]; _]; 3]) }; 2];
        let [mut ready, mut next] = buffers.each_mut();
        // Steps start on a cache line, and so perhaps before the text. `at` then wraps around.
        let first = from.saturating_sub(MAX_TAIL);
        let overhang = text[first..].as_ptr().addr() % BLOCK;
        let steps = (text.len() - first + overhang).div_ceil(STEP_BLOCKS * BLOCK);
        let mut at = first.wrapping_sub(overhang);
        // A step is probed while the next is extracted, by when its stores have landed.
        for step in 0..=steps {
            if step < steps {
                extract(simd, planes, text, at, next);
                for (next, ready) in next.0.iter_mut().zip(&ready.0).take(planes.count) {
                    next[..HISTORY_BLOCKS].copy_from_slice(&ready[STEP_BLOCKS..]);
                }
            }
            if step > 0 {
                let first_end = at.wrapping_sub(STEP_BLOCKS * BLOCK - 1);
                for (pattern, probes) in &planes.patterns {
                    let windows = probe(simd, probes, ready);
                    verify(simd, windows, *pattern, first_end, findings)?;
                }
            }
            std::mem::swap(&mut ready, &mut next);
            at = at.wrapping_add(STEP_BLOCKS * BLOCK);
        }
        SetFlow::Continue(())
    }
}

/// Extracts the step that starts at `at`. Bits outside the text may be anything.
#[inline(always)]
fn extract<V: Vector>(
    simd: Simd<V>,
    planes: &ClassPlanes,
    text: &[u8],
    at: usize,
    into: &mut StepPlanes,
) {
    let mut put = {
        #[inline(always)]
        |count: usize, i: usize, block: &[u8]| {
            let block = simd.load(block, 0);
            let [low, high] = [
                block.bit_plane(planes.bits[0]),
                block.bit_plane(planes.bits[1]),
            ];
            for (plane, word) in into.0.iter_mut().zip([low, high, low ^ high]).take(count) {
                plane[HISTORY_BLOCKS + i] = word.to_le_bytes();
            }
        }
    };
    if let Some(whole) = text.get(at..at.wrapping_add(STEP_BLOCKS * BLOCK)) {
        let block = |i: usize| &whole[i * BLOCK..][..BLOCK];
        macro_rules! put_all {
            ($count:literal) => {
                for i in 0..STEP_BLOCKS {
                    put($count, i, block(i));
                }
            };
        }
        match planes.count {
            1 => put_all!(1),
            2 => put_all!(2),
            _ => put_all!(3),
        }
        return;
    }
    let blocks = text.len().wrapping_sub(at).div_ceil(BLOCK).min(STEP_BLOCKS);
    for i in 0..blocks {
        let (start, padded) = (at.wrapping_add(i * BLOCK), &mut [0; BLOCK]);
        put(3, i, block_at(text, start, padded));
    }
}

/// The block at `start`, which may have wrapped around to before the text.
#[inline]
fn block_at<'a>(text: &'a [u8], start: usize, padded: &'a mut [u8; BLOCK]) -> &'a [u8] {
    if let Some(whole) = text.get(start..start.wrapping_add(BLOCK)) {
        return whole;
    }
    let (to, from) = match text.get(start..) {
        Some(rest) => (&mut padded[..], rest),
        None => (&mut padded[start.wrapping_neg()..], text),
    };
    let len = to.len().min(from.len());
    to[..len].copy_from_slice(&from[..len]);
    padded
}

/// A bit for each window of the step that passes all the probes.
#[inline(always)]
fn probe<V: Vector>(simd: Simd<V>, probes: &[PlaneProbe], extracted: &StepPlanes) -> [V; VECTORS] {
    let mut windows = [simd.splat(!0); VECTORS];
    for PlaneProbe {
        tables,
        plane,
        back,
    } in probes
    {
        let (low, high) = (simd.table(&tables[0]), simd.table(&tables[1]));
        let plane = extracted.0[usize::from(*plane)].as_flattened();
        let bytes = &plane[8 * HISTORY_BLOCKS - usize::from(*back)..][..VECTORS * BLOCK];
        for (i, windows) in windows.iter_mut().enumerate() {
            let bytes = simd.load(bytes, i * BLOCK);
            let agreeing = low.look_up(bytes.and(simd.splat(15)));
            *windows = windows.and(agreeing.and(high.look_up(bytes.high_nibbles())));
        }
    }
    windows
}

#[inline(always)]
fn verify<V: Vector>(
    simd: Simd<V>,
    windows: [V; VECTORS],
    pattern: u32,
    first_end: usize,
    findings: &mut Findings<'_>,
) -> SetFlow {
    let [a, b, c, d] = windows;
    if a.or(b).or(c.or(d)).zero_bytes() == u64::MAX {
        return SetFlow::Continue(());
    }
    let mut bitmap = [[0; BLOCK]; VECTORS];
    let mut slots = [MaybeUninit::uninit(); VECTORS * BLOCK + 1 + Matches::SLACK];
    let mut occupied = Matches::new(&mut slots, 0);
    for (i, windows) in windows.into_iter().enumerate() {
        simd.store(windows, &mut bitmap[i]);
        let _never_full = occupied.push_mask(simd, i * BLOCK, !windows.zero_bytes());
    }
    check_bits(
        bitmap.as_flattened(),
        occupied.into_offsets(),
        pattern,
        first_end,
        findings,
    )
}

/// Verifies the window of each set bit. `occupied` lists the bytes of `bitmap` that have one.
#[inline(never)]
fn check_bits(
    bitmap: &[u8],
    occupied: &[u32],
    pattern: u32,
    first_end: usize,
    findings: &mut Findings<'_>,
) -> SetFlow {
    let verifier = ClassVerifier { pattern };
    let (mut occupied, mut byte, mut bits) = (occupied.iter(), 0, 0u8);
    let mut ends = std::iter::from_fn(|| {
        if bits == 0 {
            byte = *occupied.next()? as usize;
            bits = bitmap[byte];
        }
        let window = 8 * byte + bits.trailing_zeros() as usize;
        bits &= bits - 1;
        Some(first_end.wrapping_add(window))
    });
    ends.try_for_each(|end| verifier.verify(end, findings))
}
