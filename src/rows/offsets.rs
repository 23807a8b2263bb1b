//! The offsets of a column: checking them, and finding the row of a byte.

use std::hint::select_unpredictable;

use crate::search::Error;
use crate::simd::{Backend, Kernel, Simd, Vector};

/// A type that the offsets of a column may have: `i32`, `i64`, `u32`, `u64` or `usize`.
pub trait Offset: Copy + sealed::Integer {}

mod sealed {
    pub trait Integer: Copy {
        /// The offset, once it has been checked.
        fn index(self) -> usize;

        fn value(self) -> i128;

        /// True only if all ascend from 0 or more. It has no branch, and so runs in vectors.
        fn plainly_ascend(offsets: &[Self]) -> bool;
    }
}

macro_rules! offset_types {
    ($($type:ty)*) => {$(
        impl Offset for $type {}

        impl sealed::Integer for $type {
            #[inline(always)]
            fn index(self) -> usize {
                self as usize
            }

            fn value(self) -> i128 {
                self as i128
            }

            #[inline(always)]
            fn plainly_ascend(offsets: &[Self]) -> bool {
                // Among numbers without the top bit, a difference has it exactly if it is negative.
                let mut all = offsets[0];
                for (&before, &offset) in offsets.iter().zip(&offsets[1..]) {
                    all |= offset | offset.wrapping_sub(before);
                }
                all.leading_zeros() > 0
            }
        }
    )*};
}

offset_types!(i32 i64 u32 u64 usize);

struct PlainlyAscend<'a, O>(&'a [O]);

impl<O: Offset> Kernel for PlainlyAscend<'_, O> {
    type Output = bool;

    #[inline(always)]
    fn run<V: Vector>(self, _: Simd<V>) -> bool {
        O::plainly_ascend(self.0)
    }
}

/// The `values` up to the last row's end, if the offsets are sound.
pub(super) fn check<'a, O: Offset>(
    values: &'a [u8],
    offsets: &[O],
    backend: Backend,
) -> Result<&'a [u8], Error> {
    let Some(last) = offsets.last() else {
        return Ok(&[]);
    };
    if last.value() > values.len() as i128 || !backend.run(PlainlyAscend(offsets)) {
        check_in_turn(&mut offsets.iter().map(|it| it.value()), values.len())?;
    }
    Ok(&values[..last.index()])
}

#[cold]
fn check_in_turn(offsets: &mut dyn Iterator<Item = i128>, len: usize) -> Result<(), Error> {
    let mut before = 0;
    for (index, offset) in offsets.enumerate() {
        let cause = match std::mem::replace(&mut before, offset) {
            _ if offset < 0 => format!("{offset} is negative"),
            _ if offset > len as i128 => {
                format!("{offset} lies past the {len} bytes of the values")
            }
            before if offset < before => format!("{offset} is less than the {before} before it"),
            _ => continue,
        };
        return Err(Error::BadOffset { index, cause });
    }
    Ok(())
}

/// The row whose bytes reach `end`, rounded down to `from` and a multiple of `UNIT`. The steps double, so this
/// takes time logarithmic in the rows that it passes.
#[inline(always)]
pub(super) fn row_reaching<O: Offset, const UNIT: usize>(
    offsets: &[O],
    mut from: usize,
    end: usize,
) -> usize {
    let starts_sooner = |row: usize| offsets.get(row).is_some_and(|it| it.index() < end);
    let mut step = 4 * UNIT;
    while starts_sooner(from + step) {
        (from, step) = (from + step, 2 * step);
    }
    while step > UNIT {
        step /= 2;
        from = select_unpredictable(starts_sooner(from + step), from + step, from);
    }
    from
}
