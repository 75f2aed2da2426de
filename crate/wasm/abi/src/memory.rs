//! Tells the binding how much memory is allocated, and whether it has run out.

use core::alloc::{GlobalAlloc, Layout};
use core::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use wasm_bindgen::prelude::wasm_bindgen;

static IN_USE: AtomicUsize = AtomicUsize::new(0);
static HAS_FAILED: AtomicBool = AtomicBool::new(false);

/// An allocator that keeps count of another. Each module installs one.
pub struct Counting<A>(pub A);

// SAFETY: every call is passed on unchanged.
unsafe impl<A: GlobalAlloc> GlobalAlloc for Counting<A> {
    #[inline(never)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are the ones that the other allocator needs.
        count(unsafe { self.0.alloc(layout) }, layout.size(), 0)
    }

    #[inline(never)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { self.0.dealloc(count(block, 0, layout.size()), layout) }
    }

    #[inline(never)]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as above.
        count(unsafe { self.0.realloc(block, layout, size) }, size, layout.size())
    }
}

fn count(block: *mut u8, gained: usize, lost: usize) -> *mut u8 {
    if block.is_null() {
        HAS_FAILED.store(true, Relaxed);
    } else {
        IN_USE.fetch_add(gained.wrapping_sub(lost), Relaxed);
    }
    block
}

/// The bytes that are allocated, by which the binding keeps within its budgets.
#[wasm_bindgen(js_name = bytesInUse)]
pub fn bytes_in_use() -> usize {
    IN_USE.load(Relaxed)
}

/// Whether an allocation has failed. It may be called after a trap, to learn its cause.
#[wasm_bindgen(js_name = isOutOfMemory)]
pub fn is_out_of_memory() -> bool {
    HAS_FAILED.load(Relaxed)
}
