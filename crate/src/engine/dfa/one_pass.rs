//! The one-pass run: while only one thread is ever alive, its slots are written as it goes.
//!
//! That holds for `(\d+);([^;]*)`, where each unit picks the way on. It fails for `(.*);(.*)`,
//! which is found out at the first transition that forks.

use super::captures::{CaptureDfa, INLINE_SAVES, NO_SLOT, RECORD};
use super::table::Entry;
use crate::engine::{GaveUp, Scan};
use crate::haystack::{Bounds, Haystack, Match, UNSET};
use crate::nfa::Nfa;

impl CaptureDfa {
    /// Finds the match that begins at `bounds.start`, and fills `slots` if there is one.
    pub fn run_one_pass(
        &mut self,
        nfa: &Nfa,
        haystack: &Haystack,
        bounds: Bounds,
        slots: &mut [u32],
    ) -> Result<Scan, GaveUp> {
        if slots.len() > usize::from(NO_SLOT) {
            return Err(GaveUp);
        }
        let (alphabet, bytes) = (nfa.alphabet(), &haystack.bytes()[..bounds.end]);
        let saves_column = self.table.note_column(INLINE_SAVES) * 4;
        let mut row = self.start(nfa, haystack, bounds.start);
        let (mut at, mut last_match) = (bounds.start, None);
        self.scratch_slots[..slots.len()].fill(UNSET);
        let (symbol, entry) = loop {
            let (symbol, width) = alphabet.at(haystack, at);
            // SAFETY: the row came from this table, which this run never clears, and the symbol
            // from the alphabet that it was made for. The note's column is inside the row too.
            let (entry, saves) = unsafe {
                let note = self.table.entry_at(row, saves_column + symbol * 4);
                (self.table.entry_at(row, symbol * 4), note.0.to_le_bytes())
            };
            const RARE: u32 =
                Entry::STOP | Entry::FORKS | Entry::SAVES_MANY | Entry::MATCH | Entry::LOOP;
            if entry.has(RARE) || at >= bytes.len() {
                if entry.has(Entry::PENDING) {
                    if self.is_full() {
                        return Err(GaveUp);
                    }
                    self.compute(nfa, row, symbol);
                    continue;
                }
                if entry.has(Entry::STOP) || at >= bytes.len() {
                    break (symbol, entry);
                }
                if entry.has(Entry::FORKS) {
                    return Err(GaveUp);
                }
                if entry.has(Entry::LOOP) {
                    at = self.table.skip_loop(row, haystack, at + width, bounds.end);
                    if entry.has(Entry::MATCH) {
                        last_match = Some(at - alphabet.before(haystack, at).1);
                    }
                    continue;
                }
                if entry.has(Entry::MATCH) {
                    last_match = Some(at);
                }
                self.scratch_slots[usize::from(saves[2])] = at as u32;
                self.scratch_slots[usize::from(saves[3])] = at as u32;
            }
            self.scratch_slots[usize::from(saves[0])] = at as u32;
            self.scratch_slots[usize::from(saves[1])] = at as u32;
            row = entry.next();
            at += width;
        };
        if entry.has(Entry::MATCH) {
            let record = self.table.note(row, symbol, RECORD);
            slots.copy_from_slice(&self.scratch_slots[..slots.len()]);
            for &slot in self.lists.get(self.link(record, None).saves) {
                slots[slot as usize] = at as u32;
            }
            let found = Match { start: bounds.start, end: at, pattern: self.pattern(record) };
            return Ok(Scan { found: Some(found), stopped_at: at });
        }
        // The thread wrote slots past its last match, so that match is run again on its own.
        let found = match last_match {
            Some(end) => self.run_one_pass(nfa, haystack, Bounds { end, ..bounds }, slots)?.found,
            None => None,
        };
        Ok(Scan { found, stopped_at: at })
    }
}
