//! The engine's Wasm module: it compiles patterns and searches with them. Its one caller is ts/binding.

#![cfg(target_arch = "wasm32")]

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
