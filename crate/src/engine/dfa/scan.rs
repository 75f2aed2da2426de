//! Runs the forward DFA one unit at a time.

use super::forward::Forward;
use super::table::{Entry, Row};
use crate::engine::{GaveUp, Goal, Halt, Scan, UNKNOWN_START};
use crate::haystack::{Bounds, Haystack, Match};
use crate::nfa::{Nfa, Symbol};
use std::hint::select_unpredictable;

/// A matching transition that was taken: its position, and its cell as an offset in bytes.
#[derive(Clone, Copy)]
struct Taken {
    at: usize,
    cell: u32,
}

const NOT_TAKEN: Taken = Taken { at: usize::MAX, cell: 0 };

impl Forward {
    /// Searches until the result is settled, or until the DFA falls idle past `pause_from`, where
    /// the caller has a quicker way to go on.
    #[inline(always)]
    pub fn scan(
        &mut self,
        nfa: &Nfa,
        haystack: &Haystack,
        bounds: Bounds,
        goal: Goal,
        pause_from: usize,
    ) -> Result<Halt, GaveUp> {
        let (alphabet, bytes) = (nfa.alphabet(), &haystack.bytes()[..bounds.end]);
        let mut row = self.start(nfa, haystack, bounds.start, bounds.anchored);
        let (mut at, mut counted_to, mut start) = (bounds.start, bounds.start, bounds.start);
        let (mut taken, mut found) = (NOT_TAKEN, None);
        let mut breaks =
            Entry::STOP | Entry::LOOP | if goal == Goal::Best { 0 } else { Entry::MATCH };
        let mut stretch = &bytes[..pause_from.min(bytes.len())];
        loop {
            let (symbol, width, entry) = loop {
                if at >= stretch.len() {
                    if at >= bytes.len() {
                        let symbol = alphabet.at(haystack, at).0;
                        break (symbol, 0, Entry(self.table.entry(row, symbol).0 | Entry::STOP));
                    }
                    (stretch, breaks) = (bytes, breaks | Entry::IDLE);
                }
                let (symbol, width) = match alphabet.of_byte(stretch[at]) {
                    Some(symbol) => (symbol, 1),
                    None => alphabet.wide_at(haystack, at),
                };
                // SAFETY: the row came from this table since it was last cleared, and the symbol
                // from the alphabet that it was made for.
                let entry = unsafe { self.table.entry_at(row, symbol * 4) };
                if entry.has(breaks) {
                    break (symbol, width, entry);
                }
                let here = Taken { at, cell: row.0 + symbol * 4 };
                taken.at = select_unpredictable(entry.has(Entry::MATCH), here.at, taken.at);
                taken.cell = select_unpredictable(entry.has(Entry::MATCH), here.cell, taken.cell);
                start = select_unpredictable(entry.has(Entry::FRESH), at, start);
                row = entry.next();
                at += width;
            };
            if entry.has(Entry::PENDING) {
                // The table may be cleared, and the cell with it.
                found = self.match_of(nfa, taken, start, bounds).or(found);
                taken = NOT_TAKEN;
                self.table.count_progress(at - std::mem::replace(&mut counted_to, at));
                row = self.compute(nfa, row, symbol)?;
                continue;
            }
            if entry.has(Entry::MATCH) {
                taken = Taken { at, cell: row.0 + symbol * 4 };
            }
            if entry.has(breaks & (Entry::STOP | Entry::MATCH)) {
                self.table.count_progress(at - counted_to);
                let found = self.match_of(nfa, taken, start, bounds).or(found);
                return Ok(Halt::Done(Scan { found, stopped_at: at }));
            }
            if entry.has(Entry::IDLE) {
                self.table.count_progress(at - counted_to);
                return Ok(Halt::Idle(at + width));
            }
            at = self.table.skip_loop(row, haystack, at + width, bounds.end);
            if entry.has(Entry::MATCH) {
                taken.at = at - alphabet.before(haystack, at).1;
            }
        }
    }

    #[inline(always)]
    fn match_of(&self, nfa: &Nfa, taken: Taken, start: usize, bounds: Bounds) -> Option<Match> {
        if taken.at == NOT_TAKEN.at {
            return None;
        }
        let entry = self.table.entry(Row(taken.cell), 0);
        let start = match entry.0 & (Entry::EMPTY | Entry::UNSURE) {
            _ if bounds.anchored => bounds.start,
            0 => start,
            Entry::UNSURE => UNKNOWN_START,
            _ => taken.at,
        };
        Some(Match { start, end: taken.at, pattern: self.pattern(nfa, Row(taken.cell), 0) })
    }

    /// Marks the patterns that match, on a DFA that keeps every thread, and counts `missing` down.
    /// Returns where it fell idle past `pause_from`, or `None` when there is no more to find.
    pub fn find_patterns(
        &mut self,
        nfa: &Nfa,
        haystack: &Haystack,
        bounds: Bounds,
        pause_from: usize,
        matched: &mut [bool],
        missing: &mut usize,
    ) -> Result<Option<usize>, GaveUp> {
        let alphabet = nfa.alphabet();
        let mut row = self.start(nfa, haystack, bounds.start, bounds.anchored);
        let mut at = bounds.start;
        loop {
            let (symbol, width) = alphabet.at(haystack, at);
            let entry = self.table.entry(row, symbol);
            if entry.has(Entry::PENDING) {
                row = self.compute(nfa, row, symbol)?;
                continue;
            }
            if entry.has(Entry::MATCH) {
                self.mark_patterns(row, symbol, matched, missing);
            }
            if at >= bounds.end || entry.has(Entry::STOP) || *missing == 0 {
                return Ok(None);
            }
            if at >= pause_from && entry.has(Entry::IDLE) {
                return Ok(Some(at + width));
            }
            row = entry.next();
            at += width;
            self.table.count_progress(1);
        }
    }

    fn mark_patterns(&self, row: Row, symbol: Symbol, matched: &mut [bool], missing: &mut usize) {
        for &pattern in self.pattern_lists.get(self.table.note(row, symbol, 0)) {
            *missing -= usize::from(!std::mem::replace(&mut matched[pattern as usize], true));
        }
    }
}
