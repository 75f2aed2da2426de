//! Fills and copies a few slots.
//!
//! A plain loop would become `memory.fill` or `memory.copy`, for which V8 calls out of Wasm. That
//! costs as much as resolving a short match. Volatile writes keep the loops as they are.

use crate::haystack::UNSET;

#[inline(always)]
pub fn fill_unset(slots: &mut [u32]) {
    const MAX_LOOPED: usize = 64;
    if slots.len() > MAX_LOOPED {
        return slots.fill(UNSET);
    }
    slots.iter_mut().for_each(|slot| write(slot, UNSET));
}

#[inline(always)]
pub fn copy_slots(to: &mut [u32], from: &[u32]) {
    to.iter_mut().zip(from).for_each(|(slot, &offset)| write(slot, offset));
}

#[inline(always)]
fn write(slot: &mut u32, offset: u32) {
    // SAFETY: a mutable reference is valid for writes.
    unsafe { std::ptr::write_volatile(slot, offset) }
}
