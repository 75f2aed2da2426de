//! Searches a block of lines, and writes a record for each report.

use super::compile::compiled_at;
use super::texts::text_at;
use super::{Shared, shared};
use crate::lines::{
    Behind, Binary, Carry, Rules, Sink, count_lines, search_block, sees_lines, spells_nul,
};
use crate::search::Match;
use std::ops::Range;
use wasm_bindgen::prelude::wasm_bindgen;

/// The words of the inbox. Those from `KEPT` to `IS_BINARY` are updated, and the rest written.
mod word {
    pub const FLAGS: usize = 0;
    pub const TERMINATOR: usize = 1;
    pub const BEFORE: usize = 2;
    pub const AFTER: usize = 3;
    pub const BINARY: usize = 4;
    pub const LINE_LIMIT: usize = 5;
    pub const KEPT: usize = 6;
    pub const MATCHES_LEFT: usize = 7;
    pub const AFTER_LEFT: usize = 8;
    pub const BEHIND: usize = 9;
    pub const IS_BINARY: usize = 10;
    pub const END: usize = 11;
    /// The terminators before the bytes that are kept.
    pub const LINES_PASSED: usize = 12;
    pub const MATCHED_LINES: usize = 13;
}

const INVERT: u32 = 1;
const WANTS_LINES: u32 = 1 << 1;
const WANTS_SPANS: u32 = 1 << 2;
const WANTS_NUMBERS: u32 = 1 << 3;
const REPORTS_TAIL: u32 = 1 << 4;

const MATCH: u32 = 0;
const CONTEXT: u32 = 1;
const BREAK: u32 = 2;
const BINARY: u32 = 3;

/// Returns the status. Each result is a kind, the index of its first line, its number of lines, its
/// start and end, a number of spans, and those spans, counted from its start.
#[wasm_bindgen(js_name = searchLines)]
pub fn search_lines(program: u32, text: u32) -> u32 {
    let block = text_at(text).haystack_mut();
    shared().charge(compiled_at(program), |Shared { inbox, results, .. }, searcher| {
        let (flags, count) = (inbox[word::FLAGS], |word: usize| inbox[word] as usize);
        let rules = Rules {
            terminator: inbox[word::TERMINATOR] as u8,
            invert: flags & INVERT != 0,
            before: count(word::BEFORE),
            after: count(word::AFTER),
            binary: [Binary::Ignore, Binary::Text, Binary::Quit, Binary::Convert]
                [count(word::BINARY)],
            line_limit: count(word::LINE_LIMIT),
            wants_spans: flags & WANTS_SPANS != 0,
            reports_tail: flags & REPORTS_TAIL != 0,
        };
        let mut carry = Carry {
            kept: count(word::KEPT),
            matches_left: count(word::MATCHES_LEFT),
            after_left: count(word::AFTER_LEFT),
            behind: [Behind::Nothing, Behind::Reported, Behind::Gap][count(word::BEHIND)],
            is_binary: inbox[word::IS_BINARY] != 0,
        };
        let mut records = Records {
            results,
            flags,
            terminator: rules.terminator,
            counted_to: 0,
            lines_before: 0,
            matched_lines: 0,
        };
        let outcome = search_block(searcher, block, &rules, &mut carry, &mut records);
        for (word, value) in [
            (word::KEPT, carry.kept),
            (word::MATCHES_LEFT, carry.matches_left),
            (word::AFTER_LEFT, carry.after_left),
            (word::BEHIND, carry.behind as usize),
            (word::IS_BINARY, carry.is_binary.into()),
            (word::END, outcome.end),
            (word::LINES_PASSED, records.index_of(block.bytes(), outcome.end - carry.kept)),
            (word::MATCHED_LINES, records.matched_lines),
        ] {
            inbox[word] = value as u32;
        }
        outcome.status as u32
    })
}

/// What ripgrep asks of a pattern: bit 0 if it spells NUL out, and bit 1 if it can tell one line
/// from many.
#[wasm_bindgen(js_name = lineTraits)]
pub fn line_traits(program: u32) -> u32 {
    let program = compiled_at(program).searcher.program();
    u32::from(spells_nul(program)) | u32::from(sees_lines(program)) << 1
}

/// Gives back the memory that the results of a large search took.
#[wasm_bindgen(js_name = resultsFree)]
pub fn results_free() {
    let shared = shared();
    shared.results = Vec::new();
    shared.publish_results();
}

struct Records<'a> {
    results: &'a mut Vec<u32>,
    flags: u32,
    terminator: u8,
    /// Lines are counted only between one report and the next.
    counted_to: usize,
    lines_before: usize,
    matched_lines: usize,
}

impl Records<'_> {
    fn index_of(&mut self, block: &[u8], start: usize) -> usize {
        if self.flags & WANTS_NUMBERS != 0 && start > self.counted_to {
            self.lines_before += count_lines(&block[self.counted_to..start], self.terminator);
            self.counted_to = start;
        }
        self.lines_before
    }

    fn write(&mut self, kind: u32, block: &[u8], at: Range<usize>, count: usize, spans: &[Match]) {
        if self.flags & WANTS_LINES == 0 {
            return;
        }
        let index = self.index_of(block, at.start);
        (self.counted_to, self.lines_before) = (at.end, index + count);
        let head = [kind as usize, index, count, at.start, at.end, spans.len()];
        self.results.extend(head.map(|word| word as u32));
        let relative = |span: &Match| [span.start, span.end].map(|end| (end - at.start) as u32);
        self.results.extend(spans.iter().flat_map(relative));
    }
}

impl Sink for Records<'_> {
    fn matched(&mut self, block: &[u8], lines: Range<usize>, count: usize, spans: &[Match]) {
        self.matched_lines += count;
        self.write(MATCH, block, lines, count, spans);
    }

    fn context(&mut self, block: &[u8], line: Range<usize>, spans: &[Match]) {
        self.write(CONTEXT, block, line, 1, spans);
    }

    fn gap(&mut self) {
        if self.flags & WANTS_LINES != 0 {
            self.results.extend([BREAK, 0, 0, 0, 0, 0]);
        }
    }

    fn binary(&mut self, offset: usize) {
        self.results.extend([BINARY, 0, 0, offset as u32, offset as u32, 0]);
    }
}
