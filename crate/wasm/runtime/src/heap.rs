//! The runtime's allocator: every block is a power of two, with a list of free ones for each size.
//!
//! The standard one would take a fifth of the runtime's size. This one sets aside up to twice the
//! addresses, which cost nothing until they are written to.

use core::alloc::{GlobalAlloc, Layout};
use core::arch::wasm32::{memory_grow, memory_size};
use core::ptr::null_mut;

/// The least block, and what all are aligned to.
const GRAIN: usize = 16;
const PAGE: usize = 64 << 10;
const MAX_SPARE_PAGES: usize = 256;

/// The first free block of each size, which begins with the address of the next.
static mut FREE: [*mut u8; 32] = [null_mut(); 32];
/// How many bytes at the end of the memory have never been handed out.
static mut UNUSED: usize = 0;

pub struct Heap;

fn class_of(size: usize) -> usize {
    (usize::BITS - ((size - 1) | (GRAIN - 1)).leading_zeros()) as usize % 32
}

// SAFETY: the lists hold only blocks that are not handed out, and the module has no threads.
unsafe impl GlobalAlloc for Heap {
    #[inline(never)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let class = class_of(layout.size());
        let size = 1 << class;
        // SAFETY: a free block is large and aligned enough for an address.
        unsafe {
            let first = FREE[class];
            if layout.align() > GRAIN {
                return null_mut();
            } else if !first.is_null() {
                FREE[class] = first.cast::<*mut u8>().read();
                return first;
            } else if size > UNUSED {
                // Growing is slow, and empties every view that JavaScript has.
                let pages = size / PAGE + memory_size::<0>().min(MAX_SPARE_PAGES);
                if memory_grow::<0>(pages) == usize::MAX {
                    return null_mut();
                }
                UNUSED += pages * PAGE;
            }
            UNUSED -= size;
            memory_size::<0>().wrapping_mul(PAGE).wrapping_sub(UNUSED + size) as *mut u8
        }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        let class = class_of(layout.size());
        // SAFETY: the block is no longer in use, and has room for an address.
        unsafe {
            block.cast::<*mut u8>().write(FREE[class]);
            FREE[class] = block;
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        if class_of(size) == class_of(layout.size()) {
            return block;
        }
        // SAFETY: the caller's promises, and the two blocks are apart.
        unsafe {
            let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
            if !moved.is_null() {
                moved.copy_from_nonoverlapping(block, size.min(layout.size()));
                self.dealloc(block, layout);
            }
            moved
        }
    }
}
