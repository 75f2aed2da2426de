//! Fills and copies a few slots.
//!
//! A plain loop would become `memory.fill` or `memory.copy`, for which V8 calls out of Wasm. That
//! costs as much as resolving a short match. Volatile accesses keep the loops as they are.

use crate::base::simd::Vector;
use crate::search::UNSET;

/// Sets every slot to [`UNSET`].
#[inline(always)]
pub fn fill_unset(slots: &mut [u32]) {
    const MAX_LOOPED: usize = 64;
    if slots.len() > MAX_LOOPED {
        return slots.fill(UNSET);
    }
    let (fours, rest) = slots.as_chunks_mut::<4>();
    fours.iter_mut().for_each(|four| write_four(four, [UNSET; 4]));
    rest.iter_mut().for_each(|slot| write(slot, UNSET));
}

/// Fills `to` from the front of `from`.
#[inline(always)]
pub fn copy_slots(to: &mut [u32], from: &[u32]) {
    let (from_fours, from_rest) = from[..to.len()].as_chunks::<4>();
    let (fours, rest) = to.as_chunks_mut::<4>();
    fours.iter_mut().zip(from_fours).for_each(|(four, &offsets)| write_four(four, offsets));
    rest.iter_mut().zip(from_rest).for_each(|(slot, &offset)| write(slot, offset));
}

#[inline(always)]
fn write_four(slots: &mut [u32; 4], offsets: [u32; 4]) {
    // SAFETY: both arrays have 16 bytes.
    unsafe { Vector::read(offsets.as_ptr().cast()).opaque().write(slots.as_mut_ptr().cast()) };
}

#[inline(always)]
fn write(slot: &mut u32, offset: u32) {
    // SAFETY: a mutable reference is valid for writes.
    unsafe { core::ptr::write_volatile(slot, offset) }
}
