//! Finding any of 1 to 256 bytes, from either end of a text.
//!
//! Up to three are compared in turn. More are looked up by their halves, in tables that fit a register:
//! the low half gives the high halves that go with it, a bit for each. After Muła (2018).

use crate::search::{ByteSet, Found, nearest_block};
use crate::simd::{Backend, DirectKernel, Resolved, Simd, Vector};

type ByteKernel = Resolved<AnyOf, (), Found>;

/// Finds any of some bytes.
pub(super) struct AnyOf {
    pub(super) set: ByteSet,
    forwards: ByteKernel,
    backwards: ByteKernel,
    /// The first members, with repeats if need be.
    few: [u8; 3],
    /// Bit `high % 8` of `absent[high / 8][low]` is clear if the byte of those halves is a member.
    absent: [[u8; 16]; 2],
}

impl AnyOf {
    pub(super) fn new(set: ByteSet, backend: Backend) -> Self {
        let (mut few, mut absent) = ([0; 3], [[!0; 16]; 2]);
        for (i, byte) in set.bytes().enumerate() {
            few[i.min(3)..].fill(byte);
            absent[usize::from(byte >> 7)][usize::from(byte & 0xf)] &= !(1 << (byte >> 4 & 7));
        }
        let is_ascii = absent[1] == [!0; 16];
        Self {
            forwards: Self::kernel::<false>(set.len(), is_ascii, backend),
            backwards: Self::kernel::<true>(set.len(), is_ascii, backend),
            set,
            few,
            absent,
        }
    }

    #[inline(always)]
    pub(super) fn first_block(&self, text: &[u8]) -> Found {
        self.forwards.run(self, text, ())
    }

    #[inline(always)]
    pub(super) fn last_block(&self, text: &[u8]) -> Found {
        self.backwards.run(self, text, ())
    }

    fn kernel<const BACK: bool>(len: u32, is_ascii: bool, backend: Backend) -> ByteKernel {
        type Three<const BACK: bool> = AnyByte<3, 0, BACK>;
        match len {
            1 => backend.resolve::<AnyByte<1, 0, BACK>, Three<BACK>>(),
            2 => backend.resolve::<AnyByte<2, 0, BACK>, Three<BACK>>(),
            3 => backend.resolve::<Three<BACK>, Three<BACK>>(),
            _ if !backend.has_fast_look_up() => Resolved::scalar(one_at_a_time::<BACK>),
            _ if is_ascii => backend.resolve::<AnyByte<0, 1, BACK>, Three<BACK>>(),
            _ => backend.resolve::<AnyByte<0, 2, BACK>, Three<BACK>>(),
        }
    }
}

fn one_at_a_time<const BACK: bool>(tests: &AnyOf, text: &[u8], (): ()) -> Found {
    let is_member = |&byte: &u8| tests.set.contains(byte);
    match BACK {
        true => (text.iter().rposition(is_member)).map_or(Found::none_from(0), Found::only_from),
        false => {
            (text.iter().position(is_member)).map_or(Found::none_before(text.len()), Found::only)
        }
    }
}

/// Compares with so many bytes, or else looks up in so many tables: one serves for ASCII.
struct AnyByte<const FEW: usize, const TABLES: usize, const BACK: bool>;

impl<const FEW: usize, const TABLES: usize, const BACK: bool> DirectKernel
    for AnyByte<FEW, TABLES, BACK>
{
    type Tables = AnyOf;
    type Start = ();
    type Output = Found;

    #[inline(always)]
    fn run<V: Vector>(simd: Simd<V>, tests: &AnyOf, text: &[u8], (): ()) -> Found {
        let all = (text.len(), usize::MAX);
        nearest_block::<V, BACK>(
            simd,
            all,
            text.as_ptr(),
            #[inline(always)]
            |first, len| {
                // SAFETY: `nearest_block` asks for 1 to 64 bytes of the text.
                let [block] = unsafe { simd.load_short(text, [first], len) };
                if FEW > 0 {
                    let mut difference = block.xor(simd.splat(tests.few[0]));
                    for &byte in &tests.few[1..FEW] {
                        difference = difference.zero_where_either(block.xor(simd.splat(byte)));
                    }
                    return difference;
                }
                let (low, high) = (block.and(simd.splat(0xf)), block.high_nibbles());
                let absent = |table: usize| simd.table(&tests.absent[table]).look_up(low);
                let bit = |table: usize| simd.table(&BITS[table]).look_up(high);
                match TABLES {
                    1 => absent(0).and(bit(0)).or(block.and(simd.splat(0x80))),
                    _ => absent(0).and(bit(0)).or(absent(1).and(bit(1))),
                }
            },
        )
    }
}

/// For each table, the bit of each high half that it covers.
const BITS: [[u8; 16]; 2] = [
    [1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0],
    [0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 4, 8, 16, 32, 64, 128],
];
