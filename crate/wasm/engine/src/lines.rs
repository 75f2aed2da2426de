//! Searches a block of lines, and writes a record for each report.

use crate::programs::compiled_at;
use alloc::vec::Vec;
use core::ops::Range;
use linrex::lines::{
    Above, Binary, Carry, Detail, GroupLog, Logged, Matches, Rules, Sink, count_lines,
    search_block, sees_lines, spells_nul,
};
use linrex::search::{Match, UNSET};
use linrex_abi::{CaptureRecord, LineFlags, LineKind, LineRecord, LineState, NONE, Numbered};
use linrex_exchange::{Shared, shared, text_at};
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
            detail: match flags {
                _ if flags.contains(LineFlags::WANTS_GROUPS) => Detail::Groups,
                _ if flags.contains(LineFlags::WANTS_SPANS) => Detail::Spans,
                _ => Detail::None,
            },
            reports_tail: flags.contains(LineFlags::REPORTS_TAIL),
            joins_lines: flags.contains(LineFlags::JOINS_LINES)
                || !flags.contains(LineFlags::WANTS_LINES),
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
        let given = (state.given_runs != NONE)
            .then(|| &inbox[LineState::WORDS..].as_chunks().0[..state.given_runs as usize]);
        let outcome = search_block(regex, given, block, &rules, &mut carry, &mut records);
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

/// How many bytes its look-arounds may read beyond a match, or [`NONE`].
#[wasm_bindgen(js_name = programLookAroundReach)]
pub fn program_look_around_reach(program: u32) -> u32 {
    compiled_at(program).regex.program().look_around_reach()
}

/// Whether none of those that look `behind`, or else ahead, can read past an ASCII character.
#[wasm_bindgen(js_name = programStopsLookArounds)]
pub fn program_stops_look_arounds(program: u32, byte: u8, behind: bool) -> bool {
    compiled_at(program).regex.program().stops_look_arounds(byte, behind)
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
        Matches { spans, groups }: Matches,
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
            group_words: 0,
        };
        let first = self.results.len();
        self.results.extend(record.words());
        let relative = |span: &Match| [span.start, span.end].map(|end| (end - at.start) as u32);
        self.results.extend(spans.iter().flat_map(relative));
        if let Some(log) = groups {
            let before = self.results.len();
            spans.iter().for_each(|span| self.write_groups(&at, span, log));
            let record = LineRecord { group_words: (self.results.len() - before) as u32, ..record };
            self.results[first..][..LineRecord::WORDS].copy_from_slice(&record.words());
        }
    }

    #[inline(never)]
    fn write_groups(&mut self, lines: &Range<usize>, span: &Match, log: &GroupLog) {
        let Logged { pattern, start: origin, groups } = log.get(span);
        let [start, end] = [span.start, span.end].map(|end| (end - lines.start) as u32);
        let (first_slot, slot_count) = (groups.first_slot as u32, groups.slots.len() as u32);
        self.results.extend(CaptureRecord { start, end, pattern, first_slot, slot_count }.words());
        let shift = start.wrapping_sub(origin);
        let groups = groups.slots.as_chunks::<2>().0.iter().flat_map(|&[from, to]| {
            let moved = [from.wrapping_add(shift), to.wrapping_add(shift)];
            // Across lines, a group in a look-around may lie outside those that are reported.
            let is_inside = moved[0].max(moved[1]) as usize <= lines.len();
            if from != UNSET && is_inside { moved } else { [UNSET; 2] }
        });
        self.results.extend(groups);
    }

    /// Adds selected lines to the last record, if they follow its own.
    fn join(&mut self, lines: &Range<usize>, count: usize) -> bool {
        let Some(words) = self.results.last_chunk_mut::<{ LineRecord::WORDS }>() else {
            return false;
        };
        let last = LineRecord::read(words);
        let follows = last.kind == LineKind::Match as u32 && last.end as usize == lines.start;
        if follows {
            *words = LineRecord { end: lines.end as u32, count: last.count + count as u32, ..last }
                .words();
            (self.counted_to, self.lines_before) = (lines.end, self.lines_before + count);
        }
        follows
    }
}

impl Sink for Records<'_> {
    fn matched(&mut self, block: &[u8], lines: Range<usize>, count: usize, matches: Matches) {
        self.matched_lines += count;
        if !(self.flags.contains(LineFlags::JOINS_LINES) && self.join(&lines, count)) {
            self.write(LineKind::Match, block, lines, count, matches);
        }
    }

    fn context(&mut self, block: &[u8], line: Range<usize>, matches: Matches) {
        self.write(LineKind::Context, block, line, 1, matches);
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
