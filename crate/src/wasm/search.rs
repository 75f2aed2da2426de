//! Runs searches, and writes their results in the units of the text.

use super::compile::{Compiled, compiled_at};
use super::memory::bytes_in_use;
use super::texts::{items, text_at};
use super::{Shared, shared};
use crate::haystack::{Bounds, Match, UNSET};
use crate::plan::{Cursor, Progress, Searcher, Want};
use crate::text::Text;
use wasm_bindgen::prelude::wasm_bindgen;

/// The low bits of a mode say what is asked, and so what each result is.
mod question {
    pub const MASK: u32 = 7;
    /// No results: the count is 0 or 1.
    pub const EXISTS: u32 = 0;
    /// The least end of any match.
    pub const EARLIEST: u32 = 1;
    /// No results, only their count.
    pub const COUNT: u32 = 2;
    /// Start and end.
    pub const SPANS: u32 = 3;
    /// Start, end and pattern.
    pub const MATCHES: u32 = 4;
    /// Start, end, pattern, the first slot that is set, a number of slots, and those slots.
    pub const CAPTURES: u32 = 5;
    /// The index of a pattern that matches. The text must not be partial.
    pub const PATTERNS: u32 = 6;
}
const ANCHORED: u32 = 1 << 3;
const FOLLOWS_MATCH: u32 = 1 << 4;
const PARTIAL: u32 = 1 << 5;

/// Matches are found and written this many at a time, which keeps them in the processor's cache.
const MATCHES_AT_ONCE: usize = 1024;

/// Finds up to `limit` matches, and returns how many.
#[wasm_bindgen]
pub fn search(program: u32, text: u32, mode: u32, start: usize, end: usize, limit: usize) -> usize {
    let text = text_at(text);
    let bounds = Bounds {
        start: text.to_bytes(start),
        end: text.to_bytes(end),
        anchored: mode & ANCHORED != 0,
    };
    let mut cursor = Cursor {
        bounds,
        follows_match: mode & FOLLOWS_MATCH != 0,
        is_partial: mode & PARTIAL != 0,
    };
    let shared = shared();
    let (count, progress) = shared.answer(compiled_at(program), text, mode, &mut cursor, limit);
    shared.reply.progress = progress as u32;
    shared.reply.start = text.to_units(cursor.bounds.start) as u32;
    shared.reply.follows_match = cursor.follows_match.into();
    count
}

/// Takes in a string that the binding has written to the room of an emptied text, and searches
/// all of it for one match. For short strings, each call into Wasm is a large part of the cost.
#[wasm_bindgen(js_name = searchString)]
pub fn search_string(program: u32, text: u32, mode: u32, bytes: usize, units: usize) -> usize {
    let text = text_at(text);
    text.clear(true);
    text.commit(bytes, units);
    let mut cursor = Cursor::new(text.haystack().whole());
    shared().answer(compiled_at(program), text, mode, &mut cursor, 1).0
}

/// Tests the `count` strings in `text`, whose lengths are in the inbox. Each result is an index.
#[wasm_bindgen]
pub fn filter(program: u32, text: u32, count: usize) -> usize {
    let text = &*text_at(text);
    shared().charge(compiled_at(program), |Shared { inbox, results, .. }, searcher| {
        searcher.filter(text.haystack(), &mut items(text, &inbox[..count]), &mut |index| {
            results.push(index)
        });
        results.len()
    })
}

impl Shared {
    /// Runs `work` on empty results, and counts the memory that it keeps against the program.
    #[inline(always)]
    fn charge<T>(
        &mut self,
        compiled: &mut Compiled,
        work: impl FnOnce(&mut Shared, &mut Searcher) -> T,
    ) -> T {
        let held = |shared: &Shared| {
            let buffers = 4 * (shared.results.capacity() + shared.slots.capacity())
                + size_of::<Match>() * shared.found.capacity();
            bytes_in_use() - buffers
        };
        let before = held(self);
        self.results.clear();
        let outcome = work(self, &mut compiled.searcher);
        let gained = held(self).wrapping_sub(before);
        compiled.bytes = compiled.bytes.wrapping_add(gained);
        self.program_bytes = self.program_bytes.wrapping_add(gained);
        self.publish_results();
        outcome
    }

    #[inline(never)]
    fn answer(
        &mut self,
        compiled: &mut Compiled,
        text: &Text,
        mode: u32,
        cursor: &mut Cursor,
        limit: usize,
    ) -> (usize, Progress) {
        self.charge(compiled, |shared, searcher| match mode & question::MASK {
            question::PATTERNS => {
                (shared.write_patterns(searcher, text, cursor.bounds), Progress::Finished)
            }
            question => {
                let mut count = 0;
                loop {
                    let progress = shared.write_matches(
                        searcher,
                        text,
                        question,
                        cursor,
                        MATCHES_AT_ONCE.min(limit - count),
                    );
                    count += shared.found.len();
                    if progress != Progress::Paused || count == limit {
                        return (count, progress);
                    }
                }
            }
        })
    }

    #[inline(never)]
    fn write_patterns(&mut self, searcher: &mut Searcher, text: &Text, bounds: Bounds) -> usize {
        let mut matched = vec![false; searcher.program().trees.len()];
        searcher.find_patterns(text.haystack(), bounds, &mut matched);
        self.results
            .extend((0..).zip(matched).filter_map(|(pattern, matched)| matched.then_some(pattern)));
        self.results.len()
    }

    #[inline(always)]
    fn write_matches(
        &mut self,
        searcher: &mut Searcher,
        text: &Text,
        question: u32,
        cursor: &mut Cursor,
        limit: usize,
    ) -> Progress {
        self.found.clear();
        if question == question::CAPTURES {
            return self.write_captures(searcher, text, cursor, limit);
        }
        let want = match question {
            question::EXISTS => Want::Existence,
            question::EARLIEST => Want::Earliest,
            question::COUNT => Want::Ends,
            _ => Want::Spans,
        };
        let progress = searcher.find_many(text.haystack(), cursor, want, limit, &mut self.found);
        let units = |byte: usize| text.to_units(byte) as u32;
        match question {
            question::EARLIEST => {
                self.results.extend(self.found.first().map(|found| units(found.end)))
            }
            question::SPANS => {
                self.results.extend(self.found.iter().flat_map(|m| [units(m.start), units(m.end)]))
            }
            question::MATCHES => {
                self.results.extend(
                    self.found.iter().flat_map(|m| [units(m.start), units(m.end), m.pattern]),
                );
            }
            _ => {}
        }
        progress
    }

    #[inline(never)]
    fn write_captures(
        &mut self,
        searcher: &mut Searcher,
        text: &Text,
        cursor: &mut Cursor,
        limit: usize,
    ) -> Progress {
        let Shared { found, slots, results, .. } = self;
        slots.resize(searcher.program().slot_count, UNSET);
        let progress = match limit {
            1 => searcher.find_with_slots(text.haystack(), cursor, found, slots),
            _ => searcher.find_many(text.haystack(), cursor, Want::Spans, limit, found),
        };
        for &found in found.iter() {
            if limit > 1 {
                searcher.resolve(text.haystack(), found, slots);
            }
            write_record(text, found, slots, results);
        }
        progress
    }
}

/// Only the stretch of slots that are set is written: of a lexer's hundred groups, one takes part.
#[inline(always)]
fn write_record(text: &Text, found: Match, slots: &[u32], results: &mut Vec<u32>) {
    let first = slots.iter().position(|&slot| slot != UNSET).unwrap_or(0);
    let end = slots.iter().rposition(|&slot| slot != UNSET).map_or(0, |last| last + 1);
    let record = results.len();
    results.extend([
        text.to_units(found.start) as u32,
        0,
        found.pattern,
        first as u32,
        (end - first) as u32,
    ]);
    let units =
        |&slot: &u32| if slot == UNSET { UNSET } else { text.to_units(slot as usize) as u32 };
    results.extend(slots[first..end].iter().map(units));
    results[record + 1] = text.to_units(found.end) as u32;
}
