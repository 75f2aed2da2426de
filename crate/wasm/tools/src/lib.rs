//! The Wasm module behind `linrex/inspect` and `linrex/precompile`. Its one caller is ts/binding/tools.ts.
//!
//! It is apart from the engine, so that those who only search never download it.

#![cfg(target_arch = "wasm32")]

mod inspect;
mod precompile;
mod serve;

use linrex_abi::memory::Counting;
use std::alloc::System;

#[global_allocator]
static ALLOCATOR: Counting<System> = Counting(System);
