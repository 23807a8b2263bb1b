//! Extracting the planes from the text and searching them, a chunk at a time.

use super::plan::{ChosenPlanes, SPANS};
use crate::search::{Budget, Flow, Matches, Pattern, verification_cost};
use crate::simd::{BLOCK, Kernel, Simd, Tier, Vector};
use crate::single::filter::bitmap::{BitmapSpace, GROUP, MAX_GROUPS};
use crate::single::filter::sample::read_ahead;
use crate::single::searcher::Context;

/// A group is searched this many groups after it was extracted, when its stores have landed. The
/// two jobs then overlap, which is a fifth faster than doing a chunk of each in turn.
const LAG: usize = 4;

impl ChosenPlanes {
    /// Searches from window `from` until the text ends or the budget is exceeded. Returns the
    /// first window that was not searched.
    pub(crate) fn advance(
        &self,
        context: Context<'_>,
        text: &[u8],
        from: usize,
        budget: &mut Budget,
        out: &mut Matches<'_>,
    ) -> Flow<usize> {
        out.set_origin(0);
        let search = BitPlaneSearch {
            planes: self,
            pattern: context.pattern,
            text,
            from,
            budget,
            out,
        };
        match (context.backend.tier(), self.len) {
            (Tier::Main(backend), 2) => backend.run(BitPlaneScan::<2, { SPANS[1] }>(search)),
            _ => context.backend.run(BitPlaneScan::<1, { SPANS[0] }>(search)),
        }
    }
}

struct BitPlaneSearch<'a, 'm> {
    planes: &'a ChosenPlanes,
    pattern: &'a Pattern,
    text: &'a [u8],
    from: usize,
    budget: &'a mut Budget,
    out: &'a mut Matches<'m>,
}

struct BitPlaneScan<'a, 'm, const PLANES: usize, const SPAN: usize>(BitPlaneSearch<'a, 'm>);

impl<const PLANES: usize, const SPAN: usize> Kernel for BitPlaneScan<'_, '_, PLANES, SPAN> {
    type Output = Flow<usize>;

    #[inline(always)]
    fn run<V: Vector>(self, simd: Simd<V>) -> Flow<usize> {
        let BitPlaneSearch {
            planes,
            pattern,
            text,
            from,
            budget,
            out,
        } = self.0;
        let windows = pattern.windows_in(text);
        let mut tables = [[[simd.splat(0); 2]; SPAN]; PLANES];
        for (vectors, [low, high]) in tables.as_flattened_mut().iter_mut().zip(&planes.tables) {
            *vectors = [simd.table(low), simd.table(high)];
        }
        let filter = NibbleFilter {
            simd,
            bits: planes.bits,
            tables,
        };
        let (mut space, mut extracted) =
            (BitmapSpace::new(), ExtractedBits([[[0; BLOCK]; _]; PLANES]));
        let mut padded;
        let mut at = from;
        while at < windows {
            // The last windows of a stretch reach into one more block.
            let mut rest = &text[at..];
            let overhang = rest.as_ptr().addr() % BLOCK;
            if rest.len() < GROUP + BLOCK {
                padded = [0; GROUP + BLOCK];
                padded[..rest.len()].copy_from_slice(rest);
                rest = &padded;
            }
            // A first short stretch brings the loads into line.
            let most = if overhang == 0 { MAX_GROUPS } else { 1 };
            let groups = ((rest.len() - BLOCK) / GROUP).min(most);
            let end = windows.min(at + groups * GROUP - overhang);

            let (whole, after) = rest.split_at(groups * GROUP);
            let whole = whole.as_chunks::<GROUP>().0;
            filter.extract(&after[..BLOCK], &mut extracted, groups);
            for (i, bytes) in whole.iter().enumerate().take(LAG) {
                filter.extract(bytes, &mut extracted, i);
            }
            let bitmap = space.fill(
                groups,
                #[inline(always)]
                |i, places| {
                    read_ahead(text, at + (i + LAG) * GROUP);
                    if let Some(bytes) = whole.get(i + LAG) {
                        filter.extract(bytes, &mut extracted, i + LAG);
                    }
                    simd.store(filter.search(&extracted, i), places);
                },
            );

            let occupancy = bitmap.occupancy(simd);
            for candidate in bitmap.candidates(simd, occupancy) {
                let start = at + candidate;
                if start >= end {
                    break;
                }
                let matched = pattern.first_mismatch(simd, text, start, 0);
                if matched == pattern.len() {
                    out.push(start)?;
                }
                if !budget.spend(start, verification_cost(matched, pattern)) {
                    return Flow::Continue(start + 1);
                }
            }
            at = end;
        }
        Flow::Continue(windows)
    }
}

/// For each plane and group, a little-endian word for each block of text.
#[repr(align(64))]
struct ExtractedBits<const PLANES: usize>([[[u8; BLOCK]; MAX_GROUPS + 1]; PLANES]);

#[derive(Clone, Copy)]
struct NibbleFilter<V, const PLANES: usize, const SPAN: usize> {
    simd: Simd<V>,
    bits: [u32; 2],
    tables: [[[V; 2]; SPAN]; PLANES],
}

impl<V: Vector, const PLANES: usize, const SPAN: usize> NibbleFilter<V, PLANES, SPAN> {
    /// Extracts the planes of `bytes`, the first blocks of a group.
    #[inline(always)]
    fn extract(&self, bytes: &[u8], into: &mut ExtractedBits<PLANES>, group: usize) {
        // Hiding the length keeps the loop from being unrolled.
        let bytes = if V::SPECIALISED {
            bytes
        } else {
            std::hint::black_box(bytes)
        };
        for (i, block) in bytes.as_chunks::<BLOCK>().0.iter().enumerate() {
            let block = self.simd.load(block, 0);
            for plane in 0..PLANES {
                into.0[plane][group].as_chunks_mut().0[i] =
                    block.bit_plane(self.bits[plane]).to_le_bytes();
            }
        }
    }

    /// A bit for each of a group's windows that is a candidate.
    #[inline(always)]
    fn search(&self, extracted: &ExtractedBits<PLANES>, group: usize) -> V {
        let (mut places, low_bits) = (self.simd.splat(!0), self.simd.splat(0x0f));
        for plane in 0..PLANES {
            let bytes = extracted.0[plane][group..group + 2].as_flattened();
            for byte in 0..SPAN {
                let ([low, high], bits) = (self.tables[plane][byte], self.simd.load(bytes, byte));
                places = places.and(low.look_up(bits.and(low_bits)));
                places = places.and(high.look_up(bits.high_nibbles()));
            }
        }
        places
    }
}
