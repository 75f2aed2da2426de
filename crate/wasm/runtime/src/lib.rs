//! The runtime's Wasm module: it loads precompiled patterns and searches with them.
//!
//! It is small because it reaches little of the core: no parser, no Unicode tables and no NFA.

#![cfg(target_arch = "wasm32")]
#![no_std]

extern crate alloc;

mod heap;

use alloc::boxed::Box;
use heap::Heap;
use linrex::meta::{Iteration, Progress};
use linrex::precompiled::Precompiled;
use linrex_abi::memory::Counting;
use linrex_abi::{Description, ProgramFlags, Request};
use linrex_exchange::{Job, Shared, refill, shared, text_at};
use wasm_bindgen::prelude::wasm_bindgen;

#[global_allocator]
static ALLOCATOR: Counting<Heap> = Counting(Heap);

/// A module with no imports has nowhere to print a message.
#[panic_handler]
fn trap(_: &core::panic::PanicInfo) -> ! {
    core::arch::wasm32::unreachable()
}

#[inline(always)]
fn loaded_at<'a>(address: u32) -> &'a mut Precompiled {
    // SAFETY: the binding passes only addresses from `load`, and they are never freed.
    unsafe { &mut *(address as *mut Precompiled) }
}

/// Loads the bytes in `text`. It returns the program, and the results are its [`Description`]. Or it
/// returns 0, and the one result says what is invalid.
#[wasm_bindgen]
pub fn load(text: u32) -> u32 {
    let shared = shared();
    shared.results.clear();
    let address = match Precompiled::load(text_at(text).haystack().bytes()) {
        Ok(loaded) => {
            let mut flags = ProgramFlags::empty();
            flags.set(ProgramFlags::SPLITS_PAIRS, loaded.splits_pairs);
            flags.set(ProgramFlags::BYTES_ONLY, loaded.takes_only_bytes);
            let description = Description { flags: flags.bits(), ..Description::ZERO };
            shared.results.extend(description.words());
            Box::into_raw(loaded) as u32
        }
        Err(invalid) => {
            shared.results.push(invalid as u32);
            0
        }
    };
    shared.publish_results();
    address
}

/// Finds up to `limit` results in the units `start..end` of an input, and returns how many. `text` holds
/// that input from `origin` on.
#[wasm_bindgen]
pub fn search(
    program: u32,
    text: u32,
    origin: usize,
    request: u32,
    start: usize,
    end: usize,
    limit: usize,
) -> usize {
    let (shared, job) = (shared(), &Job { text: text_at(text), origin, request: Request(request) });
    let mut iteration = job.iteration(start, end);
    let (count, progress) = answer(shared, loaded_at(program), job, &mut iteration, limit);
    shared.publish_iteration(job, &iteration, progress);
    count
}

/// Takes in what the binding has written to the room of a text, and searches all of it.
#[wasm_bindgen(js_name = searchString)]
pub fn search_string(
    program: u32,
    text: u32,
    form: u32,
    request: u32,
    bytes: usize,
    units: usize,
    limit: usize,
) -> usize {
    let (text, loaded) = (refill(text, form, bytes, units), loaded_at(program));
    let iteration = &mut Iteration::new(text.haystack().whole());
    answer(shared(), loaded, &Job { text, origin: 0, request: Request(request) }, iteration, limit)
        .0
}

#[inline(never)]
fn answer(
    shared: &mut Shared,
    loaded: &mut Precompiled,
    job: &Job,
    iteration: &mut Iteration,
    limit: usize,
) -> (usize, Progress) {
    shared.results.clear();
    let outcome = shared.find(loaded, job, iteration, limit);
    shared.publish_results();
    outcome
}

/// Appends the code units that are in the inbox. Returns their bytes, or 0 if too many.
#[wasm_bindgen(js_name = textAppendUtf16)]
pub fn text_append_utf16(text: u32, units: usize) -> usize {
    text_at(text).append_utf16_slowly(&shared().inbox_units()[..units]).unwrap_or(0)
}
