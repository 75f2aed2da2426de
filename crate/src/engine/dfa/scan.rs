//! Runs the forward DFA one unit at a time.

use super::forward::Forward;
use super::table::{Entry, Row, Table};
use crate::engine::{GaveUp, Goal, Halt, Scan, UNKNOWN_START};
use crate::haystack::{Bounds, Haystack, Match};
use crate::nfa::{Alphabet, Nfa, Symbol};
use std::hint::select_unpredictable;

/// Where a search stands.
struct Walk {
    at: usize,
    row: Row,
    /// Where the oldest threads began.
    start: usize,
    /// The last matching transition: its position, and below that its cell as an offset in bytes.
    taken: u64,
}

const NOT_TAKEN: u64 = u64::MAX;

fn taken(at: usize, row: Row, symbol: Symbol) -> u64 {
    (at as u64) << 32 | u64::from(row.0 + symbol * 4)
}

impl Walk {
    /// Takes transitions up to `end`, until one has a flag of `breaks` or a unit is not quick.
    /// Without `TRACKS`, it notes neither starts nor matches.
    #[inline(never)]
    fn run<const TRACKS: bool>(
        &mut self,
        table: &Table,
        alphabet: &Alphabet,
        haystack: &Haystack,
        end: usize,
        breaks: u32,
    ) {
        let Walk { mut at, mut row, mut start, taken: mut last } = *self;
        let end = end.min(haystack.bytes().len());
        while at < end {
            // SAFETY: `at` is inside the haystack.
            let Some((symbol, width)) = alphabet.quick(unsafe { haystack.word(at) }) else { break };
            // SAFETY: the row came from this table since it was last cleared, and the symbol from
            // the alphabet that it was made for.
            let entry = unsafe { table.entry_at(row, symbol * 4) };
            if entry.has(breaks) {
                if entry.0 & (breaks | Entry::MATCH) != Entry::LOOP {
                    break;
                }
                at = table.skip_loop(row, haystack, at + width, end);
                continue;
            }
            if TRACKS {
                last = select_unpredictable(entry.has(Entry::MATCH), taken(at, row, symbol), last);
                start = select_unpredictable(entry.has(Entry::FRESH), at, start);
            }
            (row, at) = (entry.next(), at + width);
        }
        *self = Walk { at, row, start, taken: last };
    }
}

impl Forward {
    /// Searches until the result is settled, or until the DFA falls idle past `pause_from`, where
    /// the caller has a quicker way to go on.
    #[inline(never)]
    pub fn scan(
        &mut self,
        nfa: &Nfa,
        haystack: &Haystack,
        bounds: &Bounds,
        goal: Goal,
        pause_from: usize,
    ) -> Result<Halt, GaveUp> {
        let alphabet = nfa.alphabet();
        let row = self.start(nfa, haystack, bounds.start, bounds.anchored);
        let mut walk = Walk { at: bounds.start, row, start: bounds.start, taken: NOT_TAKEN };
        let (mut counted_to, mut found) = (bounds.start, None);
        let finals = Entry::STOP | if goal == Goal::Best { 0 } else { Entry::MATCH };
        let halt = loop {
            let (end, pauses) = if walk.at < pause_from {
                (pause_from.min(bounds.end), 0)
            } else {
                (bounds.end, Entry::IDLE)
            };
            match goal {
                Goal::Best => walk.run::<true>(
                    &self.table,
                    alphabet,
                    haystack,
                    end,
                    finals | pauses | Entry::LOOP,
                ),
                _ => walk.run::<false>(
                    &self.table,
                    alphabet,
                    haystack,
                    end,
                    finals | pauses | Entry::LOOP,
                ),
            }
            let Walk { at, row, .. } = walk;
            let (symbol, width) = alphabet.at(haystack, at);
            let entry = self.table.entry(row, symbol);
            if entry.has(Entry::PENDING) {
                // The table may be cleared, and the cell with it.
                found = self.match_of(nfa, &walk, bounds).or(found);
                self.table.count_progress(at - std::mem::replace(&mut counted_to, at));
                (walk.row, walk.taken) = (self.compute(nfa, row, symbol)?, NOT_TAKEN);
                continue;
            }
            if entry.has(Entry::MATCH) {
                walk.taken = taken(at, row, symbol);
            }
            if entry.has(finals) || at >= bounds.end {
                let found = self.match_of(nfa, &walk, bounds).or(found);
                break Halt::Done(Scan { found, stopped_at: at });
            }
            if entry.has(Entry::IDLE) && at >= pause_from {
                break Halt::Idle(at + width);
            }
            if entry.has(Entry::FRESH) {
                walk.start = at;
            }
            (walk.row, walk.at) = (entry.next(), at + width);
            if entry.has(Entry::LOOP) {
                walk.at = self.table.skip_loop(row, haystack, walk.at, bounds.end);
                if entry.has(Entry::MATCH) {
                    walk.taken = taken(walk.at - alphabet.before(haystack, walk.at).1, row, symbol);
                }
            }
        };
        self.table.count_progress(walk.at - counted_to);
        Ok(halt)
    }

    #[inline(always)]
    fn match_of(&self, nfa: &Nfa, walk: &Walk, bounds: &Bounds) -> Option<Match> {
        if walk.taken == NOT_TAKEN {
            return None;
        }
        let (end, cell) = ((walk.taken >> 32) as usize, Row(walk.taken as u32));
        let start = match self.table.entry(cell, 0).0 & (Entry::EMPTY | Entry::UNSURE) {
            _ if bounds.anchored => bounds.start,
            0 => walk.start,
            Entry::UNSURE => UNKNOWN_START,
            _ => end,
        };
        Some(Match { start, end, pattern: self.pattern(nfa, cell, 0) })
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
