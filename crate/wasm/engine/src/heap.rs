//! Grows the memory in large steps.
//!
//! The allocator asks for 64 KiB at a time. Each growth is a system call, and replaces JavaScript's views
//! of the memory, which together cost more than compiling the patterns that fill it.

use core::alloc::{GlobalAlloc, Layout};
use core::arch::wasm32::memory_size;
use dlmalloc::GlobalDlmalloc;

const PAGE_BYTES: usize = 1 << 16;
const MIN_STEP_BYTES: usize = 1 << 20;
const MAX_STEP_BYTES: usize = 8 << 20;

/// `dlmalloc`, which is made to take more than it needs whenever it grows.
pub(crate) struct Heap;

// SAFETY: every call is passed on unchanged.
unsafe impl GlobalAlloc for Heap {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are the ones that the other allocator needs.
        growing_ahead(|| unsafe { GlobalDlmalloc.alloc(layout) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { GlobalDlmalloc.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as above.
        growing_ahead(|| unsafe { GlobalDlmalloc.realloc(block, layout, size) })
    }
}

fn growing_ahead(allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    let pages = memory_size::<0>();
    let block = allocate();
    if memory_size::<0>() != pages {
        grow(pages);
    }
    block
}

/// A block that is freed at once stays with the allocator. Its pages cost nothing until they are used.
#[cold]
fn grow(pages: usize) {
    let bytes = (pages / 4 * PAGE_BYTES).clamp(MIN_STEP_BYTES, MAX_STEP_BYTES);
    let layout = Layout::array::<u8>(bytes).expect("the step is small");
    // SAFETY: the layout is not empty, and the block is freed with it.
    unsafe {
        let spare = core::hint::black_box(GlobalDlmalloc.alloc(layout));
        if !spare.is_null() {
            GlobalDlmalloc.dealloc(spare, layout);
        }
    }
}
