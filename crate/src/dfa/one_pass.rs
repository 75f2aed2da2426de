//! The one-pass run: while only one thread is ever alive, its slots are written as it goes.
//!
//! That holds for `(\d+);([^;]*)`, where each unit picks the way on. It fails for `(.*);(.*)`,
//! which is found out at the first transition that forks.

use super::captures::{CaptureDfa, INLINE_SAVES, NO_SLOT, RECORD};
use super::slots::{copy_slots, fill_unset};
use super::table::{Entry, Row};
use crate::input::{Bounds, Haystack};
use crate::nfa::{Alphabet, Nfa, Oracle, apply_save};
use crate::search::{GaveUp, Match, Scan};
use std::ops::Range;

impl CaptureDfa {
    /// Finds the match that begins at `bounds.start`, and fills `slots` if there is one.
    pub fn run_one_pass(
        &mut self,
        nfa: &Nfa,
        haystack: &Haystack,
        oracle: &mut dyn Oracle,
        (bounds, is_end_known): (Bounds, bool),
        slots: &mut [u32],
    ) -> Result<Scan, GaveUp> {
        if slots.len() > usize::from(NO_SLOT) {
            return Err(GaveUp);
        }
        let alphabet = nfa.alphabet();
        let breaks = Entry::STOP
            | Entry::FORKS
            | Entry::SAVES_MANY
            | if is_end_known { 0 } else { Entry::MATCH };
        let mut row = self.start(nfa, haystack, bounds.start);
        let (mut at, mut last_match) = (bounds.start, None);
        fill_unset(&mut self.scratch_slots[..slots.len()]);
        let (symbol, entry) = loop {
            (at, row) = self.walk_one_pass(alphabet, haystack, at..bounds.end, row, breaks);
            let (symbol, width) = alphabet.at(haystack, at);
            let entry = self.table.entry(row, symbol);
            if entry.has(Entry::PENDING) {
                if let Some(twin) = self.table.answer(nfa, row, entry, oracle, at) {
                    row = twin;
                    continue;
                }
                if self.is_full() {
                    return Err(GaveUp);
                }
                self.compute(nfa, row, symbol)?;
                continue;
            }
            if entry.has(Entry::STOP) || at >= bounds.end {
                break (symbol, entry);
            }
            if entry.has(Entry::FORKS) {
                return Err(GaveUp);
            }
            for slot in self.table.note(row, symbol, INLINE_SAVES).to_le_bytes() {
                self.scratch_slots[usize::from(slot)] = at as u32;
            }
            at += width;
            if entry.has(Entry::LOOP) {
                at = self.table.skip_loop(row, haystack, at, bounds.end);
            }
            if entry.has(Entry::MATCH) {
                last_match = Some(at - alphabet.before(haystack, at).1);
            }
            row = entry.next();
        };
        if entry.has(Entry::MATCH) {
            let record = self.table.note(row, symbol, RECORD);
            copy_slots(slots, &self.scratch_slots);
            for slot in self.saves(self.link(record, None).saves) {
                apply_save(slots, slot, at);
            }
            let found = Match { start: bounds.start, end: at, pattern: self.pattern(record) };
            return Ok(Scan { found: Some(found), stopped_at: at });
        }
        // The thread wrote slots past its last match, so that match is run again on its own.
        let found = match last_match {
            Some(end) => {
                self.run_one_pass(nfa, haystack, oracle, (Bounds { end, ..bounds }, true), slots)?
                    .found
            }
            None => None,
        };
        Ok(Scan { found, stopped_at: at })
    }

    /// Takes the transitions that need no more than two saves or a skip, and calls nothing.
    #[inline(never)]
    fn walk_one_pass(
        &mut self,
        alphabet: &Alphabet,
        haystack: &Haystack,
        span: Range<usize>,
        mut row: Row,
        breaks: u32,
    ) -> (usize, Row) {
        let (mut at, end) = (span.start, span.end.min(haystack.bytes().len()));
        let saves_column = self.table.note_column(INLINE_SAVES) * 4;
        while at < end {
            // SAFETY: `at` is inside the haystack.
            let Some((symbol, width)) = alphabet.quick(unsafe { haystack.word(at) }) else { break };
            // SAFETY: the row came from this table, which this run never clears, and the symbol
            // from the alphabet that it was made for. The note's column is inside the row too.
            let (entry, saves) = unsafe {
                (
                    self.table.entry_at(row, symbol * 4),
                    self.table.entry_at(row, saves_column + symbol * 4).0,
                )
            };
            if entry.has(breaks) {
                break;
            }
            self.scratch_slots[saves as usize & 0xFF] = at as u32;
            self.scratch_slots[saves as usize >> 8 & 0xFF] = at as u32;
            at += width;
            if entry.has(Entry::LOOP) {
                // The row stays, and leaving it alone lets the skip begin before the entry arrives.
                at = self.table.skip_loop(row, haystack, at, end);
            } else {
                row = entry.next();
            }
        }
        (at, row)
    }
}
