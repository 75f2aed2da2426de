//! The engine's Wasm module: it compiles patterns and searches with them. Its one caller is ts/binding.

#![cfg(target_arch = "wasm32")]
#![no_std]

extern crate alloc;

mod clock;
mod heap;
mod lines;
mod programs;
mod search;
mod spares;
mod texts;
mod utf16;

use heap::Heap;
use linrex_abi::memory::Counting;
use spares::Spares;

#[global_allocator]
static ALLOCATOR: Counting<Spares<Heap>> = Counting(Spares::new(Heap));

/// Nothing would print a message. Without the standard library's handler, the linker drops them all.
#[panic_handler]
fn trap(_: &core::panic::PanicInfo) -> ! {
    core::arch::wasm32::unreachable()
}
