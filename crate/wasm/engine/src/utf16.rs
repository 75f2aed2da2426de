//! Short searches of strings, on a copy of their UTF-16. Their buffers have fixed addresses.

use crate::programs::compiled_at;
use core::cell::UnsafeCell;
use linrex::dfa::{Unfinished, Utf16Search};
use linrex::meta::Groups;
use linrex::search::{Goal, Match};
use linrex_abi::memory::bytes_in_use;
use linrex_abi::{
    CaptureRecord, MAX_UTF16_UNITS, MAX_UTF16_WORDS, Mode, Request, Utf16Outcome, Utf16Reply,
};
use wasm_bindgen::prelude::wasm_bindgen;

/// The binding knows this layout.
#[repr(C)]
struct Buffers {
    reply: Utf16Reply,
    results: [u32; MAX_UTF16_WORDS],
    /// Vectors read past the end, and the string built-ins write there.
    units: [u16; MAX_UTF16_UNITS + 16],
    slots: [u32; MAX_UTF16_WORDS],
}

struct Global(UnsafeCell<Buffers>);

// SAFETY: the module is built without threads.
unsafe impl Sync for Global {}

static BUFFERS: Global = Global(UnsafeCell::new(Buffers {
    reply: Utf16Reply::ZERO,
    results: [0; _],
    units: [0; _],
    slots: [0; _],
}));

/// Where the binding writes the code units.
#[wasm_bindgen(js_name = utf16Units)]
pub fn utf16_units() -> u32 {
    (BUFFERS.0.get() as usize + core::mem::offset_of!(Buffers, units)) as u32
}

/// Where it reads the [`Utf16Reply`], and after that the results.
#[wasm_bindgen(js_name = utf16Results)]
pub fn utf16_results() -> u32 {
    BUFFERS.0.get() as u32
}

/// Finds up to `limit` results from `start` on, in at most `max_steps`. The units are the string's from
/// `from` up to `to`. It returns how many results there are, or a negated [`Utf16Outcome`].
#[wasm_bindgen(js_name = searchUtf16)]
pub fn search_utf16(
    program: u32,
    request: u32,
    from: usize,
    start: usize,
    to: usize,
    limit: usize,
    max_steps: usize,
) -> i32 {
    // SAFETY: no other export takes a reference, and the binding does not run during this call.
    let Buffers { reply, results, units, slots } = unsafe { &mut *BUFFERS.0.get() };
    let (compiled, request, held) = (compiled_at(program), Request(request), bytes_in_use());
    let search = &Utf16Search {
        room: units,
        len: to - from,
        is_cut: request.has(Mode::CUT_AFTER),
        start: start - from,
        anchored: request.has(Mode::ANCHORED),
        allows_touching: request.has(Mode::TOUCHING),
        goal: request.goal(),
        limit,
        max_steps,
    };
    let mut written = 0;
    let outcome = compiled.regex.find_in_utf16(search, slots, |found, groups| {
        written += write_record(request, from as u32, found, groups, &mut results[written..])?;
        Some(())
    });
    if bytes_in_use() != held {
        compiled.gain(bytes_in_use().wrapping_sub(held));
    }
    match outcome {
        Ok((count, steps)) => {
            *reply = Utf16Reply { result_words: written as u32, steps: steps as u32 };
            count as i32
        }
        Err(Unfinished::NeedsText) => -(Utf16Outcome::NeedsText as i32),
        Err(Unfinished::GivesWay) => -(Utf16Outcome::GivesWay as i32),
    }
}

/// Returns its length, or `None` if it may not fit.
#[inline(always)]
fn write_record(
    request: Request,
    origin: u32,
    Match { start, end, pattern }: Match,
    Groups { first_slot, slots }: Groups,
    out: &mut [u32],
) -> Option<usize> {
    let (start, end) = (origin + start as u32, origin + end as u32);
    let (first_slot, slot_count) = (first_slot as u32, slots.len() as u32);
    // Every other record is a prefix of this one.
    let (record, rest) = out.split_first_chunk_mut()?;
    *record = CaptureRecord { start, end, pattern, first_slot, slot_count }.words();
    match request.goal() {
        Goal::Captures => {
            let pairs = rest.get_mut(..slots.len())?.as_chunks_mut::<2>().0;
            for (to, from) in pairs.iter_mut().zip(slots.as_chunks::<2>().0) {
                *to = from.map(|slot| slot.saturating_add(origin));
            }
            Some(CaptureRecord::WORDS + slots.len())
        }
        Goal::Spans => Some(2 + usize::from(request.has(Mode::WITH_PATTERN))),
        _ => Some(0),
    }
}
