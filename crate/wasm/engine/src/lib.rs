//! The engine's Wasm module: it compiles patterns and searches with them. Its one caller is ts/binding.

#![cfg(target_arch = "wasm32")]

mod heap;
mod lines;
mod programs;
mod search;
mod texts;
mod utf16;

use heap::Heap;
use linrex_abi::memory::Counting;

#[global_allocator]
static ALLOCATOR: Counting<Heap> = Counting(Heap);
