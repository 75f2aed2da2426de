//! Compiles and frees programs, and keeps count of the memory that each holds.

use crate::clock::must_stop;
use crate::texts::items;
use alloc::{boxed::Box, vec::Vec};
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use linrex::analysis::RequiredChars;
use linrex::meta::{CompileError, Program, Regex, Transfer};
use linrex::prefilter::Utf16Prefilter;
use linrex::search::{Clock, Match};
use linrex_abi::memory::bytes_in_use;
use linrex_abi::{Description, NONE, ProgramFlags, Settings, TransferKind};
use linrex_exchange::{Shared, shared, text_at};
use wasm_bindgen::prelude::wasm_bindgen;

/// The binding is asked whether to stop after this much work, which takes under a millisecond.
const CLOCK_INTERVAL: u32 = 64 << 10;
/// Analysing a larger program may take over a millisecond, so under a time limit it counts as compiling.
const MAX_UNPREPARED_STATES: usize = 256;

/// The memory that all programs hold.
static TOTAL_BYTES: AtomicUsize = AtomicUsize::new(0);

pub(crate) struct Compiled {
    pub(crate) regex: Regex,
    /// `None` until it is first asked for.
    utf16_prefilter: Option<Option<Box<Utf16Prefilter>>>,
    /// Its last search of a short input found nothing, so the next had better ask the prefilter first.
    pub(crate) has_missed: bool,
    /// The memory that it holds.
    bytes: usize,
}

#[inline(always)]
pub(crate) fn compiled_at<'a>(address: u32) -> &'a mut Compiled {
    // SAFETY: the binding passes only addresses from `compile` that it has not freed.
    unsafe { &mut *(address as *mut Compiled) }
}

impl Compiled {
    fn new(program: Program, is_timed: bool) -> Box<Compiled> {
        let is_prepared = is_timed && program.state_count() > MAX_UNPREPARED_STATES;
        let utf16_prefilter = is_prepared.then(|| program.utf16_prefilter());
        let mut regex = Regex::new(program);
        if is_prepared {
            regex.prepare();
        }
        regex.meter().watch(Clock { is_up: must_stop, interval: CLOCK_INTERVAL });
        Box::new(Compiled { regex, utf16_prefilter, has_missed: false, bytes: 0 })
    }

    /// Runs `work` on empty results, and counts the memory that it keeps as this program's.
    #[inline(always)]
    pub(crate) fn run<T>(
        &mut self,
        shared: &mut Shared,
        work: impl FnOnce(&mut Shared, &mut Regex) -> T,
    ) -> T {
        let held = |shared: &Shared| {
            let buffers = 4 * (shared.results.capacity() + shared.slots.capacity())
                + size_of::<Match>() * shared.found.capacity();
            bytes_in_use() - buffers
        };
        let before = held(shared);
        shared.results.clear();
        let outcome = work(shared, &mut self.regex);
        self.regex.recover();
        self.gain(held(shared).wrapping_sub(before));
        shared.publish_results();
        outcome
    }

    /// A loss wraps around.
    #[inline(always)]
    pub(crate) fn gain(&mut self, bytes: usize) {
        self.bytes = self.bytes.wrapping_add(bytes);
        TOTAL_BYTES.fetch_add(bytes, Relaxed);
    }
}

/// Compiles the `count` patterns in `text`. The inbox has the [`Settings`], then the length of each.
///
/// It returns the program, and the results are its [`Description`]. Or it returns 0, and they are the
/// index of the pattern at fault, the span in it, and the diagnosis as a text.
#[wasm_bindgen]
pub fn compile(text: u32, count: usize) -> u32 {
    let (shared, text) = (shared(), &*text_at(text));
    let spans: Vec<_> = items(text, &shared.inbox[Settings::WORDS..][..count]).collect();
    let patterns: Vec<&[u8]> =
        spans.iter().map(|span| &text.haystack().bytes()[span.clone()]).collect();
    let (settings, before) = (Settings::read(&shared.inbox), bytes_in_use());
    let compiled = Program::new(&patterns, settings.into())
        .map(|program| Compiled::new(program, settings.time_limit != NONE));
    let bytes = bytes_in_use().saturating_sub(before);
    shared.results.clear();
    let address = match compiled {
        Ok(mut compiled) => {
            describe(compiled.regex.program(), &mut shared.results);
            compiled.gain(bytes);
            Box::into_raw(compiled) as u32
        }
        Err(CompileError { pattern, error }) => {
            let base = spans[pattern].start;
            let units = |byte: usize| (text.to_units(base + byte) - text.to_units(base)) as u32;
            shared.results.extend([pattern as u32, units(error.span.start), units(error.span.end)]);
            push_string(error.kind.encoded(), &mut shared.results);
            0
        }
    };
    shared.publish_results();
    address
}

#[inline(never)]
fn describe(program: &Program, out: &mut Vec<u32>) {
    let (properties, required) = (&program.properties, RequiredChars::of(program.literal_trees()));
    let mut flags = ProgramFlags::empty();
    flags.set(ProgramFlags::SPLITS_PAIRS, program.splits_pairs());
    flags.set(ProgramFlags::LOOKS_FAR, program.looks_far);
    flags.set(ProgramFlags::BACKTRACKS, program.backtracks);
    flags.set(ProgramFlags::SEARCHES_UTF16, program.searches_utf16());
    flags.set(ProgramFlags::HAS_SUB_NFAS, !program.sub_nfas.is_empty());
    flags.set(ProgramFlags::HAS_COUNTERS, program.has_counters());
    flags.set(ProgramFlags::HAS_FAR_GROUPS, program.looks_far && properties.groups_in_around);
    let (kind, transfer_bytes, skip_index, skip_text) = match Transfer::choose(program, &required) {
        Transfer::Chunks => (TransferKind::Chunks, NONE, 0, &[][..]),
        Transfer::IndexOf(None) => (TransferKind::IndexOf, NONE, 0, &[][..]),
        Transfer::IndexOf(Some(rare)) => {
            (TransferKind::IndexOf, NONE, rare.index as u32, rare.text)
        }
        Transfer::Prefix => (TransferKind::Prefix, NONE, 0, &[][..]),
        Transfer::Suffix(bytes) => (TransferKind::Suffix, bytes, 0, &[][..]),
        Transfer::SkipTo(rare) => {
            (TransferKind::SkipTo, rare.lead.unwrap_or(NONE), rare.index as u32, rare.text)
        }
    };
    let description = Description {
        flags: flags.bits(),
        min_chars: properties.min_chars,
        required_char: required.rarest_ascii().map_or(NONE, u32::from),
        transfer: kind as u32,
        transfer_bytes,
        skip_index,
    };
    out.extend(description.words());
    for text in [skip_text, program.plain_string().unwrap_or_default()] {
        out.push(text.len() as u32);
        out.extend(text);
    }
    if let Some(list) = &program.string_list {
        // None of its patterns has a group.
        out.resize(out.len() + 2 * list.pattern_count(), 0);
    }
    for (tree, names) in program.trees.iter().zip(&program.group_names) {
        out.extend([tree.properties().static_groups.unwrap_or(NONE), names.len() as u32 - 1]);
        names[1..].iter().for_each(|name| push_string(name.as_deref().unwrap_or(""), out));
    }
}

fn push_string(string: &str, out: &mut Vec<u32>) {
    let start = out.len();
    out.push(0);
    string.chars().for_each(|c| out.push(c.into()));
    out[start] = (out.len() - start - 1) as u32;
}

/// Frees a program.
#[wasm_bindgen(js_name = programFree)]
pub fn program_free(program: u32) {
    // SAFETY: the address came from `compile`, and the binding forgets it now.
    let compiled = unsafe { Box::from_raw(compiled_at(program)) };
    TOTAL_BYTES.fetch_sub(compiled.bytes, Relaxed);
}

/// Frees what a program's searches have built. It leaves the results alone, which may be yet to be read.
#[wasm_bindgen(js_name = programTrim)]
pub fn program_trim(program: u32) {
    let (compiled, held) = (compiled_at(program), bytes_in_use());
    compiled.regex.clear_cache();
    compiled.gain(bytes_in_use().wrapping_sub(held));
}

/// The memory that one program holds, or for 0 all of them.
#[wasm_bindgen(js_name = programBytes)]
pub fn program_bytes(program: u32) -> usize {
    if program == 0 { TOTAL_BYTES.load(Relaxed) } else { compiled_at(program).bytes }
}

/// Whether no match of a program can hold an ASCII character.
#[wasm_bindgen(js_name = programHasBarrier)]
pub fn program_has_barrier(program: u32, byte: u8) -> bool {
    compiled_at(program).regex.program().is_barrier(byte)
}

/// The bytes that a program's engines have read, each time that they read them.
#[wasm_bindgen(js_name = programSteps)]
pub fn program_steps(program: u32) -> f64 {
    compiled_at(program).regex.meter().bytes_read() as f64
}

/// Appends the code units that are in the inbox to a text, less what the program cannot match.
/// Returns false if they are too many.
#[wasm_bindgen(js_name = textAppendFiltered)]
pub fn text_append_filtered(text: u32, units: usize, program: u32) -> bool {
    let (text, Compiled { regex, utf16_prefilter, .. }) = (text_at(text), compiled_at(program));
    let units = &shared().inbox_units()[..units];
    match utf16_prefilter.get_or_insert_with(|| regex.program().utf16_prefilter()) {
        Some(prefilter) => prefilter.append(text, units).is_ok(),
        None => text.append_utf16(units).is_ok(),
    }
}
