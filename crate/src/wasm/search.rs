//! Runs searches, and writes their results in the units of the text.

use super::compile::{Compiled, compiled_at};
use super::memory::bytes_in_use;
use super::request::{MATCHES_AT_ONCE, cursor_of, question};
use super::texts::{form_of, items, text_at};
use super::{Shared, shared};
use crate::input::{Bounds, Text};
use crate::meta::{Cursor, Groups, Progress, Searcher, Want};
use crate::search::{Match, UNSET};
use wasm_bindgen::prelude::wasm_bindgen;

/// Finds up to `limit` matches, and returns how many.
#[wasm_bindgen]
pub fn search(program: u32, text: u32, mode: u32, start: usize, end: usize, limit: usize) -> usize {
    let text = text_at(text);
    let mut cursor = cursor_of(text, mode, start, end);
    let shared = shared();
    let (count, progress) = shared.answer(compiled_at(program), text, mode, &mut cursor, limit);
    shared.publish_cursor(text, &cursor, progress);
    count
}

/// Takes in what the binding has written to the room of an emptied text, and searches all of it.
/// For a short input, each call into Wasm is a large part of the cost. The program must not backtrack.
#[wasm_bindgen(js_name = searchString)]
pub fn search_string(
    program: u32,
    text: u32,
    form: u32,
    question: u32,
    bytes: usize,
    units: usize,
    limit: usize,
) -> usize {
    let text = text_at(text);
    text.clear(form_of(form));
    text.commit(bytes, units);
    shared().answer_for_all(compiled_at(program), text, question, limit)
}

/// As [`search_string`], for a text that is there already.
#[wasm_bindgen(js_name = searchText)]
pub fn search_text(program: u32, text: u32, question: u32, limit: usize) -> usize {
    shared().answer_for_all(compiled_at(program), text_at(text), question, limit)
}

/// Tests the `count` strings in `text`, whose lengths are in the inbox. Each result is an index.
#[wasm_bindgen]
pub fn filter(program: u32, text: u32, count: usize) -> usize {
    let text = &*text_at(text);
    shared().charge(compiled_at(program), |Shared { inbox, results, reply, .. }, searcher| {
        let progress =
            searcher.filter(text.haystack(), items(text, &inbox[..count]), &mut |index| {
                results.push(index)
            });
        reply.progress = progress as u32;
        results.len()
    })
}

impl Shared {
    /// Runs `work` on empty results, and counts the memory that it keeps against the program.
    #[inline(always)]
    pub(super) fn charge<T>(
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

    #[inline(always)]
    fn answer_for_all(
        &mut self,
        compiled: &mut Compiled,
        text: &Text,
        question: u32,
        limit: usize,
    ) -> usize {
        if question == question::EXISTS
            && let Some(matches) = compiled.searcher.glance(text.haystack())
        {
            return matches.into();
        }
        self.answer(compiled, text, question, &mut Cursor::new(text.haystack().whole()), limit).0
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
            question::PATTERNS => shared.write_patterns(searcher, text, cursor.bounds),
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
    fn write_patterns(
        &mut self,
        searcher: &mut Searcher,
        text: &Text,
        bounds: Bounds,
    ) -> (usize, Progress) {
        let mut matched = vec![false; searcher.program().trees.len()];
        if searcher.find_patterns(text.haystack(), bounds, &mut matched) == Progress::OutOfSteps {
            return (0, Progress::OutOfSteps);
        }
        self.results
            .extend((0..).zip(matched).filter_map(|(pattern, matched)| matched.then_some(pattern)));
        (self.results.len(), Progress::Finished)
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
        match question {
            question::EARLIEST => {
                self.results.extend(self.found.first().map(|found| text.to_units(found.end) as u32))
            }
            question::SPANS => self.write_spans::<2>(text),
            question::MATCHES => self.write_spans::<3>(text),
            _ => {}
        }
        progress
    }

    /// Writes the first `WIDTH` of start, end and pattern.
    #[inline(never)]
    fn write_spans<const WIDTH: usize>(&mut self, text: &Text) {
        let first = self.results.len();
        let record = |m: &Match| -> [u32; WIDTH] {
            std::array::from_fn(|i| [m.start as u32, m.end as u32, m.pattern][i])
        };
        self.results.extend(self.found.iter().flat_map(record));
        text.spans_to_units::<WIDTH>(self.results[first..].as_chunks_mut().0);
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
        searcher.find_captures(text.haystack(), cursor, limit, (found, slots), |found, groups| {
            write_record(text, found, groups, results)
        })
    }
}

#[inline(always)]
fn write_record(text: &Text, found: Match, groups: Groups, results: &mut Vec<u32>) {
    let Groups { first_slot: first, slots: set } = groups;
    let (start, end) = (text.to_units(found.start), text.to_units(found.end));
    results.extend([start as u32, end as u32, found.pattern, first as u32, set.len() as u32]);
    // A group in a look-around may lie outside the match.
    let is_inside =
        |&slot: &u32| slot == UNSET || (found.start..=found.end).contains(&(slot as usize));
    if text.is_one_to_one() || (end - start == found.end - found.start && set.iter().all(is_inside))
    {
        let shift = (found.start - start) as u32;
        results.extend(set.iter().map(|&slot| if slot == UNSET { UNSET } else { slot - shift }));
    } else {
        results.extend(
            set.iter().map(
                |&slot| if slot == UNSET { UNSET } else { text.to_units(slot as usize) as u32 },
            ),
        );
    }
}
