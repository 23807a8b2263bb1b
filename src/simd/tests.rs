//! Each vector operation against its definition, on every instruction set of this CPU.

use std::array;
use std::mem::MaybeUninit;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{BLOCK, Backend, Isa, Kernel, Overlay, Simd, Vector};

type Bytes = [u8; BLOCK];

/// Defines a test that runs `$body` on many pairs of blocks, rich in zeros and sign bits.
macro_rules! vector_test {
    ($name:ident, |$simd:ident, $a:ident, $b:ident| $body:block) => {
        #[test]
        fn $name() {
            struct Check(Bytes, Bytes);
            impl Kernel for Check {
                type Output = ();
                #[inline(always)]
                fn run<V: Vector>(self, $simd: Simd<V>) {
                    let Self($a, $b) = self;
                    $body
                }
            }
            for isa in Isa::available() {
                println!("on {isa}");
                let mut rng = ChaCha8Rng::seed_from_u64(1);
                for zeros in (0..=100).cycle().take(400) {
                    let (a, b) = (block(&mut rng, zeros), block(&mut rng, zeros));
                    Backend::new(isa).unwrap().run(Check(a, b));
                }
            }
        }
    };
}

fn block(rng: &mut ChaCha8Rng, percent_zeros: u32) -> Bytes {
    array::from_fn(|_| match rng.random_ratio(percent_zeros, 100) {
        true => 0,
        false => [1, 0x7f, 0x80, 0xff, rng.random()][rng.random_range(0..5)],
    })
}

fn mask_of(bits: usize, is_set: impl Fn(usize) -> bool) -> u64 {
    (0..bits).map(|i| u64::from(is_set(i)) << i).sum()
}

fn lane(bytes: &[u8], i: usize) -> u32 {
    u32::from_le_bytes(bytes[4 * i..][..4].try_into().unwrap())
}

#[track_caller]
fn assert_lanes<V: Vector>(simd: Simd<V>, actual: V, expected: impl Fn(usize) -> u32) {
    let bytes: Bytes = array::from_fn(|i| expected(i / 4).to_le_bytes()[i % 4]);
    assert_eq!(actual.equal_bytes(simd.load(&bytes, 0)), !0);
}

vector_test!(masks_name_the_right_bytes, |simd, a, b| {
    let (x, y) = (simd.load(&a, 0), simd.load(&b, 0));
    assert_eq!(x.zero_bytes(), mask_of(64, |i| a[i] == 0));
    assert_eq!(x.has_zero_byte(), a.contains(&0));
    assert_eq!(x.equal_bytes(y), mask_of(64, |i| a[i] == b[i]));
    assert_eq!(
        x.equal_bytes(simd.splat(b[0])),
        mask_of(64, |i| a[i] == b[0])
    );
    assert_eq!(
        x.zero_where_either(y).zero_bytes(),
        mask_of(64, |i| a[i] == 0 || b[i] == 0)
    );
    assert_eq!(x.equal_u32(y), mask_of(16, |i| lane(&a, i) == lane(&b, i)));
});

vector_test!(arithmetic_stays_in_its_lane, |simd, a, b| {
    let (x, y) = (simd.load(&a, 0), simd.load(&b, 0));
    assert_lanes(simd, x.and(y), |i| lane(&a, i) & lane(&b, i));
    assert_lanes(simd, x.or(y), |i| lane(&a, i) | lane(&b, i));
    assert_lanes(simd, x.xor(y), |i| lane(&a, i) ^ lane(&b, i));
    assert_lanes(simd, x.add_u32(y), |i| {
        lane(&a, i).wrapping_add(lane(&b, i))
    });
    assert_lanes(simd, x.mul_u32(y), |i| {
        lane(&a, i).wrapping_mul(lane(&b, i))
    });
    let ones = |i| {
        u32::from_le_bytes(
            (lane(&a, i) ^ lane(&b, i))
                .to_le_bytes()
                .map(|it| u8::from(it == 0)),
        )
    };
    assert_lanes(simd, simd.splat(254).count_equal(x, y), |i| {
        0xfefe_fefe + ones(i)
    });
    assert_lanes(simd, simd.splat(0).count_equal(x, x), |_| 0x0101_0101);
    assert_lanes(simd, x.next_byte_u32(), |i| lane(&a, i) >> 8);
    assert_lanes(simd, simd.splat_u32(lane(&b, 0)), |_| lane(&b, 0));
});

vector_test!(shifting_carries_across_registers, |simd, a, b| {
    let (x, y, both) = (simd.load(&a, 0), simd.load(&b, 0), [a, b].concat());
    for (places, shifted) in [
        (1, y.shift_in::<1>(x)),
        (2, y.shift_in::<2>(x)),
        (4, y.shift_in::<4>(x)),
    ] {
        assert_eq!(shifted.equal_bytes(simd.load(&both, BLOCK - places)), !0);
    }
});

vector_test!(bits_and_nibbles_come_from_their_own_byte, |simd, a, b| {
    let x = simd.load(&a, 0);
    for bit in 0..8 {
        assert_eq!(x.bit_plane(bit), mask_of(64, |i| a[i] >> bit & 1 == 1));
    }
    let found = simd
        .table(b.first_chunk().unwrap())
        .look_up(x.high_nibbles());
    let mut stored = [0; BLOCK];
    simd.store(found, &mut stored);
    assert_eq!(stored, a.map(|byte| b[usize::from(byte >> 4)]));
});

vector_test!(rows_become_columns, |simd, a, b| {
    let bytes = [a, b].concat();
    for (c, column) in simd.load_columns(&bytes, 7).into_iter().enumerate() {
        assert_lanes(simd, column, |row| lane(&bytes[7 * row..], c));
    }
});

vector_test!(masks_decode_to_offsets, |simd, a, b| {
    let (mask, base) = (mask_of(64, |i| a[i] == 0), 1000 * u32::from(b[0]));
    let mut slots = [MaybeUninit::new(u32::MAX); BLOCK];
    simd.decode(mask, base, &mut slots);
    for (slot, bit) in slots.iter().zip((0..64).filter(|bit| mask >> bit & 1 == 1)) {
        // SAFETY: every slot was initialised above.
        assert_eq!(unsafe { slot.assume_init() }, base + bit);
    }
});

vector_test!(short_loads_keep_their_bytes_side_by_side, |simd, a, b| {
    let (bytes, len) = ([a, b].concat(), 1 + usize::from(a[0] ^ b[1] ^ b[2]) % BLOCK);
    for len in [len, 1 + len % 8] {
        // SAFETY: both runs lie within their block.
        let [x, y] = unsafe { simd.load_short(&bytes, [0, BLOCK], len) };
        assert_eq!(
            simd.short_mask(x.equal_bytes(y), len),
            mask_of(len, |i| a[i] == b[i])
        );
    }
});

#[test]
fn a_table_is_indexed_by_as_many_bits_as_the_back_end_says() {
    struct LookUp(Bytes, Bytes);
    impl Kernel for LookUp {
        type Output = Bytes;
        #[inline(always)]
        fn run<V: Vector>(self, simd: Simd<V>) -> Bytes {
            let mut stored = [0; BLOCK];
            simd.store(simd.load(&self.0, 0).look_up_low_bits(&self.1), &mut stored);
            stored
        }
    }
    let table: Bytes = array::from_fn(|i| 255 - 3 * i as u8);
    for backend in Isa::available().filter_map(Backend::new) {
        for quarter in 0..4 {
            let bytes: Bytes = array::from_fn(|i| (4 * i + quarter) as u8);
            let expected = bytes.map(|byte| table[usize::from(byte) % (1 << backend.index_bits())]);
            assert_eq!(backend.run(LookUp(bytes, table)), expected, "{backend:?}");
        }
    }
}

#[test]
fn overlaid_words_carry_into_the_next_step() {
    fn check<const N: usize>(rng: &mut ChaCha8Rng) {
        let mut expected = u128::from(rng.random::<u64>());
        let mut overlay = Overlay::new(expected as u64);
        for _ in 0..100 {
            let words: [u64; N] = array::from_fn(|_| 1 << rng.random_range(0..64));
            for (i, &word) in words.iter().enumerate() {
                expected |= u128::from(word) << (i * 64 / N);
            }
            assert_eq!(overlay.step(words), expected as u64);
            expected >>= 64;
        }
    }
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    check::<2>(&mut rng);
    check::<4>(&mut rng);
    check::<8>(&mut rng);
}
