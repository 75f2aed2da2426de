//! Searches a block of lines, and writes a record for each report.

use crate::programs::compiled_at;
use linrex::lines::{
    Above, Binary, Carry, Rules, Sink, count_lines, search_block, sees_lines, spells_nul,
};
use linrex::search::Match;
use linrex_abi::{LineFlags, LineKind, LineRecord, LineState, Numbered};
use linrex_exchange::{Shared, shared, text_at};
use std::ops::Range;
use wasm_bindgen::prelude::wasm_bindgen;

/// Updates the [`LineState`] in the inbox, and returns the status. The results are [`LineRecord`]s.
#[wasm_bindgen(js_name = searchLines)]
pub fn search_lines(program: u32, text: u32) -> u32 {
    let block = text_at(text).haystack_mut();
    compiled_at(program).run(shared(), |Shared { inbox, results, .. }, regex| {
        let state = LineState::read(inbox);
        let flags = LineFlags::from_bits_retain(state.flags);
        let rules = Rules {
            terminator: state.terminator as u8,
            invert: flags.contains(LineFlags::INVERT),
            before: state.before as usize,
            after: state.after as usize,
            binary: Binary::from_word(state.binary),
            line_limit: state.line_limit as usize,
            wants_spans: flags.contains(LineFlags::WANTS_SPANS),
            reports_tail: flags.contains(LineFlags::REPORTS_TAIL),
        };
        let mut carry = Carry {
            kept: state.kept as usize,
            matches_left: state.matches_left as usize,
            after_left: state.after_left as usize,
            above: Above::from_word(state.above),
            is_binary: state.is_binary != 0,
        };
        let mut records = Records {
            results,
            flags,
            terminator: rules.terminator,
            counted_to: 0,
            lines_before: 0,
            matched_lines: 0,
        };
        let outcome = search_block(regex, block, &rules, &mut carry, &mut records);
        let state = LineState {
            kept: carry.kept as u32,
            matches_left: carry.matches_left as u32,
            after_left: carry.after_left as u32,
            above: carry.above as u32,
            is_binary: carry.is_binary.into(),
            end: outcome.end as u32,
            lines_passed: records.index_of(block.bytes(), outcome.end - carry.kept) as u32,
            matched_lines: records.matched_lines as u32,
            ..state
        };
        inbox[..LineState::WORDS].copy_from_slice(&state.words());
        outcome.status as u32
    })
}

/// Whether the pattern spells NUL out.
#[wasm_bindgen(js_name = programSpellsNul)]
pub fn program_spells_nul(program: u32) -> bool {
    spells_nul(compiled_at(program).regex.program())
}

/// Whether the pattern can tell one line from many.
#[wasm_bindgen(js_name = programSeesLines)]
pub fn program_sees_lines(program: u32) -> bool {
    sees_lines(compiled_at(program).regex.program())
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
    flags: LineFlags,
    terminator: u8,
    /// Lines are counted only between one report and the next.
    counted_to: usize,
    lines_before: usize,
    matched_lines: usize,
}

impl Records<'_> {
    fn index_of(&mut self, block: &[u8], start: usize) -> usize {
        if self.flags.contains(LineFlags::WANTS_NUMBERS) && start > self.counted_to {
            self.lines_before += count_lines(&block[self.counted_to..start], self.terminator);
            self.counted_to = start;
        }
        self.lines_before
    }

    fn write(
        &mut self,
        kind: LineKind,
        block: &[u8],
        at: Range<usize>,
        count: usize,
        spans: &[Match],
    ) {
        if !self.flags.contains(LineFlags::WANTS_LINES) {
            return;
        }
        let index = self.index_of(block, at.start);
        (self.counted_to, self.lines_before) = (at.end, index + count);
        let record = LineRecord {
            kind: kind as u32,
            index: index as u32,
            count: count as u32,
            start: at.start as u32,
            end: at.end as u32,
            span_count: spans.len() as u32,
        };
        self.results.extend(record.words());
        let relative = |span: &Match| [span.start, span.end].map(|end| (end - at.start) as u32);
        self.results.extend(spans.iter().flat_map(relative));
    }
}

impl Sink for Records<'_> {
    fn matched(&mut self, block: &[u8], lines: Range<usize>, count: usize, spans: &[Match]) {
        self.matched_lines += count;
        self.write(LineKind::Match, block, lines, count, spans);
    }

    fn context(&mut self, block: &[u8], line: Range<usize>, spans: &[Match]) {
        self.write(LineKind::Context, block, line, 1, spans);
    }

    fn gap(&mut self) {
        if self.flags.contains(LineFlags::WANTS_LINES) {
            self.results
                .extend(LineRecord { kind: LineKind::Break as u32, ..LineRecord::ZERO }.words());
        }
    }

    fn binary(&mut self, offset: usize) {
        let (kind, at) = (LineKind::Binary as u32, offset as u32);
        self.results.extend(LineRecord { kind, start: at, end: at, ..LineRecord::ZERO }.words());
    }
}
