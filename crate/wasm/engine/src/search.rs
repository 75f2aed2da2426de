//! The engine's searches.

use crate::programs::{Compiled, compiled_at};
use crate::texts::items;
use alloc::{vec, vec::Vec};
use core::mem::MaybeUninit;
use linrex::base::simd::Vector;
use linrex::input::{Bounds, Text};
use linrex::meta::{Cuts, Groups, Iteration, Progress, Regex};
use linrex::search::{Goal, Match, UNSET};
use linrex_abi::{CaptureRecord, Mode, Request};
use linrex_exchange::{Job, MATCHES_AT_ONCE, Shared, refill, shared, text_at};
use wasm_bindgen::prelude::wasm_bindgen;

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
    let (count, progress) =
        answer(shared, compiled_at(program), (job, job.byte_at(end)), &mut iteration, limit);
    shared.publish_iteration(job, &iteration, progress);
    shared.reply.matches = count as u32;
    count
}

/// Takes in what the binding has written to the room of a text, and searches all of it. For a short
/// input, each call into Wasm is a large part of the cost. The program must be one whose searches cannot fail.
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
    search_all(compiled_at(program), refill(text, form, bytes, units), Request(request), limit)
}

/// As [`search_string`], for a text that is there already.
#[wasm_bindgen(js_name = searchText)]
pub fn search_text(program: u32, text: u32, request: u32, limit: usize) -> usize {
    search_all(compiled_at(program), text_at(text), Request(request), limit)
}

/// Tests the `count` strings in `text`, whose lengths are in the inbox. Each result is an index.
#[wasm_bindgen]
pub fn filter(program: u32, text: u32, count: usize) -> usize {
    let text = &*text_at(text);
    compiled_at(program).run(shared(), |Shared { inbox, results, reply, .. }, regex| {
        let filtered = regex.filter(text.haystack(), items(text, &inbox[..count]), &mut |index| {
            results.push(index)
        });
        reply.progress =
            if filtered.is_ok() { Progress::Finished } else { Progress::OutOfSteps } as u32;
        results.len()
    })
}

/// Whether all of `text`, or that with more after it, has a match.
#[wasm_bindgen(js_name = couldMatch)]
pub fn could_match(program: u32, text: u32) -> bool {
    compiled_at(program).run(shared(), |Shared { reply, .. }, regex| {
        let could = regex.could_match(text_at(text).haystack());
        reply.progress =
            if could.is_ok() { Progress::Finished } else { Progress::OutOfSteps } as u32;
        could.unwrap_or(false)
    })
}

#[inline(always)]
fn search_all(compiled: &mut Compiled, text: &Text, request: Request, limit: usize) -> usize {
    let is_test = request.0 == Goal::Exists as u32;
    if (is_test || compiled.has_missed)
        && let Some(matches) = compiled.regex.is_match_quickly(text.haystack(), is_test)
    {
        return matches.into();
    }
    let allows_touching = request.has(Mode::TOUCHING);
    let iteration = &mut Iteration { allows_touching, ..Iteration::new(text.haystack().whole()) };
    let job = &Job { text, origin: 0, request };
    let (count, _) = answer(shared(), compiled, (job, usize::MAX), iteration, limit);
    compiled.has_missed = count == 0;
    count
}

/// `end` is where the caller's bounds end in the text, which a partial iteration stops short of.
#[inline(never)]
fn answer(
    shared: &mut Shared,
    compiled: &mut Compiled,
    (job, end): (&Job, usize),
    iteration: &mut Iteration,
    limit: usize,
) -> (usize, Progress) {
    let cuts =
        Cuts { before: job.request.has(Mode::CUT_BEFORE), after: job.request.has(Mode::CUT_AFTER) };
    let mut count = 0;
    let progress = compiled.run(shared, |shared, regex| {
        let Some(regex) = regex.ending_at(job.text.haystack(), end) else {
            return Progress::OutOfSteps;
        };
        regex.in_excerpt((job.text.haystack(), cuts), iteration, |regex, iteration| {
            let progress;
            (count, progress) = match job.request.goal() {
                Goal::Patterns => find_patterns(shared, regex, job.text, iteration.bounds),
                Goal::Captures => find_captures(shared, regex, job, iteration, limit),
                _ => shared.find(regex, job, iteration, limit),
            };
            progress
        })
    });
    (if progress == Progress::NeedsContext { 0 } else { count }, progress)
}

/// The text must not be partial.
#[inline(never)]
fn find_patterns(
    shared: &mut Shared,
    regex: &mut Regex,
    text: &Text,
    bounds: Bounds,
) -> (usize, Progress) {
    let mut matched = vec![false; regex.program().pattern_count()];
    if regex.find_patterns(text.haystack(), bounds, &mut matched).is_err() {
        return (0, Progress::OutOfSteps);
    }
    // Of a million strings few match, so eight at a time are passed over.
    for (first, some) in (0..).step_by(8).zip(matched.chunks(8)) {
        if some != [false; 8] {
            shared.results.extend((first..).zip(some).filter_map(|(id, &it)| it.then_some(id)));
        }
    }
    (shared.results.len(), Progress::Finished)
}

#[inline(never)]
fn find_captures(
    Shared { found, slots, results, .. }: &mut Shared,
    regex: &mut Regex,
    job: &Job,
    iteration: &mut Iteration,
    limit: usize,
) -> (usize, Progress) {
    slots.resize(regex.program().slot_count, UNSET);
    let (haystack, mut count) = (job.text.haystack(), 0);
    loop {
        found.clear();
        let batch = MATCHES_AT_ONCE.min(limit - count);
        let progress = regex.find_captures(
            haystack,
            iteration,
            batch,
            (found, slots),
            #[inline(always)]
            |found, groups| write_record(job, found, groups, results),
        );
        count += found.len();
        if progress != Progress::Paused || count == limit {
            return (count, progress);
        }
    }
}

/// Copies all but the last few words, and returns how many.
#[inline(always)]
fn copy_fours(to: &mut [MaybeUninit<u32>], from: &[u32]) -> usize {
    for (to, from) in to.as_chunks_mut::<4>().0.iter_mut().zip(from.as_chunks::<4>().0) {
        // SAFETY: both arrays have 16 bytes.
        unsafe { Vector::read(from.as_ptr().cast()).opaque().write(to.as_mut_ptr().cast()) };
    }
    from.len() & !3
}

#[inline(always)]
fn write_record(
    job: &Job,
    found: Match,
    Groups { first_slot, slots }: Groups,
    results: &mut Vec<u32>,
) {
    let (start, end) = (job.offset_of(found.start), job.offset_of(found.end));
    let (first_slot, slot_count) = (first_slot as u32, slots.len() as u32);
    let head = CaptureRecord { start, end, pattern: found.pattern, first_slot, slot_count };
    // A group in a look-around may lie outside the match.
    let is_inside =
        |&slot: &u32| slot == UNSET || (found.start..=found.end).contains(&(slot as usize));
    let is_ascii =
        || (end - start) as usize == found.end - found.start && slots.iter().all(is_inside);
    let is_shifted = job.text.is_one_to_one() || is_ascii();
    let shift = start.wrapping_sub(found.start as u32);
    // `extend` would check for room at each word, or copy with `memory.copy`, for which V8 calls out of Wasm.
    let (first, words) = (results.len(), CaptureRecord::WORDS + slots.len());
    results.reserve(words);
    let (head_room, room) =
        results.spare_capacity_mut()[..words].split_at_mut(CaptureRecord::WORDS);
    head_room.iter_mut().zip(head.words()).for_each(|(to, word)| _ = to.write(word));
    let copied = if is_shifted && shift == 0 { copy_fours(room, slots) } else { 0 };
    for (to, &slot) in room[copied..].iter_mut().zip(&slots[copied..]) {
        to.write(match slot {
            UNSET => UNSET,
            _ if is_shifted => slot.wrapping_add(shift),
            _ => job.offset_of(slot as usize),
        });
    }
    // SAFETY: all of those words were just written.
    unsafe { results.set_len(first + words) };
}
