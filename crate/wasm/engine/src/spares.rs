//! Keeps small blocks that were freed, to hand them out again.
//!
//! Compiling a pattern takes and frees hundreds of them. The general allocator would split and join each.

use core::alloc::{GlobalAlloc, Layout};
use core::cell::Cell;
use core::ptr;

/// The general allocator puts this many bytes before a block, and rounds the two up to [`GRAIN`].
const HEADER: usize = 4;
const GRAIN: usize = 8;
const SIZES: usize = 32;
/// Of each size. That bounds the memory that is kept from larger blocks to 4 MiB.
const MAX_SPARES: u32 = 1024;

/// Free blocks of one size. Each begins with the address of the next.
struct List {
    first: Cell<*mut u8>,
    count: Cell<u32>,
}

/// An allocator in front of another.
pub(crate) struct Spares<A> {
    general: A,
    lists: [List; SIZES],
}

// SAFETY: without atomics, a module's memory cannot be shared with another thread.
#[cfg(not(target_feature = "atomics"))]
unsafe impl<A> Sync for Spares<A> {}

impl<A> Spares<A> {
    pub(crate) const fn new(general: A) -> Spares<A> {
        let lists =
            [const { List { first: Cell::new(ptr::null_mut()), count: Cell::new(0) } }; SIZES];
        Spares { general, lists }
    }

    /// For a small block: its list, and the layout that all blocks there have.
    #[inline(always)]
    fn list_for(&self, layout: Layout) -> Option<(&List, Layout)> {
        let grains = (layout.size().max(GRAIN) + HEADER).div_ceil(GRAIN);
        let list = self.lists.get(grains).filter(|_| layout.align() <= GRAIN)?;
        Some((list, Layout::from_size_align(grains * GRAIN - HEADER, GRAIN).ok()?))
    }
}

// SAFETY: a small block comes from the general allocator with its list's layout, which covers the caller's and
// has room for an address. It goes back with the same. Any other block is passed on unchanged.
unsafe impl<A: GlobalAlloc> GlobalAlloc for Spares<A> {
    #[inline(always)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        match self.list_for(layout) {
            Some((list, _)) if list.count.get() > 0 => {
                list.count.set(list.count.get() - 1);
                // SAFETY: `dealloc` wrote an address into the block.
                list.first.replace(unsafe { list.first.get().cast::<*mut u8>().read() })
            }
            // SAFETY: see above.
            small => unsafe { self.general.alloc(small.map_or(layout, |it| it.1)) },
        }
    }

    #[inline(always)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        match self.list_for(layout) {
            Some((list, _)) if list.count.get() < MAX_SPARES => {
                list.count.set(list.count.get() + 1);
                // SAFETY: see above.
                unsafe { block.cast::<*mut u8>().write(list.first.replace(block)) }
            }
            // SAFETY: see above.
            small => unsafe { self.general.dealloc(block, small.map_or(layout, |it| it.1)) },
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller promises that the new layout is valid, and both blocks hold what is copied.
        unsafe {
            let wanted = Layout::from_size_align_unchecked(size, layout.align());
            if self.list_for(layout).is_none() && self.list_for(wanted).is_none() {
                return self.general.realloc(block, layout, size);
            }
            let moved = self.alloc(wanted);
            if !moved.is_null() {
                ptr::copy_nonoverlapping(block, moved, layout.size().min(size));
                self.dealloc(block, layout);
            }
            moved
        }
    }
}
