//! The engine's Wasm module: it compiles patterns and searches with them. Its one caller is ts/binding.

#![cfg(target_arch = "wasm32")]

mod lines;
mod programs;
mod search;
mod texts;
mod utf16;

use linrex_abi::memory::Counting;
use std::alloc::System;

#[global_allocator]
static ALLOCATOR: Counting<System> = Counting(System);
