//! Runs the forward DFA one unit at a time.

use super::forward::{Forward, symbol_behind};
use super::table::{Entry, Row, Table};
use crate::input::{Bounds, Haystack};
use crate::nfa::{Alphabet, Nfa, Oracle, Symbol};
use crate::search::{GaveUp, Goal, Halt, Match, Scan, UNKNOWN_START};
use std::hint::select_unpredictable;
use std::ops::Range;

/// Where a search stands.
pub(super) struct Walk {
    pub(super) at: usize,
    pub(super) row: Row,
    /// Where the oldest threads began.
    pub(super) start: usize,
    /// The last matching transition: its position, and below that its cell as an offset in bytes.
    pub(super) taken: u64,
}

pub(super) const NOT_TAKEN: u64 = u64::MAX;

fn taken(at: usize, row: Row, symbol: Symbol) -> u64 {
    (at as u64) << 32 | u64::from(row.0 + symbol * 4)
}

impl Walk {
    /// How far to run, and the flag to pause at. Before `pause_from`, falling idle is no reason to.
    #[inline(always)]
    pub(super) fn stretch(
        &self,
        haystack: &Haystack,
        end: usize,
        pause_from: usize,
    ) -> (usize, u32) {
        match pause_from {
            _ if self.at >= pause_from => (end, Entry::IDLE),
            _ if pause_from >= end => (end, 0),
            // A skip through a loop stops wherever the stretch ends, so that must split no character.
            _ => (haystack.ceil_boundary(pause_from).min(end), 0),
        }
    }
    /// Takes transitions up to `end`, until one has a flag of `breaks` or a unit is not quick.
    /// Without `TRACKS`, it notes neither starts nor matches.
    #[inline(never)]
    pub(super) fn run<const TRACKS: bool>(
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
        oracle: &mut dyn Oracle,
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
            let (end, pauses) = walk.stretch(haystack, bounds.end, pause_from);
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
                (walk.row, walk.taken) = (self.resolve(nfa, row, symbol, oracle, at)?, NOT_TAKEN);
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

    /// Whether `text`, taken as a haystack of its own, has a match from `start` on, if the
    /// transitions that are already there can tell. For a short text, setting up [`Forward::scan`]
    /// would take longer than this.
    #[inline(always)]
    pub fn glance(
        &mut self,
        nfa: &Nfa,
        haystack: &Haystack,
        text: Range<usize>,
        start: usize,
        anchored: bool,
    ) -> Option<bool> {
        let alphabet = nfa.alphabet();
        let behind = if start == text.start && nfa.looks_behind(nfa.start) {
            alphabet.edge()
        } else {
            symbol_behind(nfa, haystack, start)
        };
        let mut walk =
            Walk { at: start, row: self.known_start(behind, anchored)?, start, taken: NOT_TAKEN };
        walk.run::<false>(
            &self.table,
            alphabet,
            haystack,
            text.end,
            Entry::STOP | Entry::MATCH | Entry::LOOP,
        );
        self.table.count_progress(walk.at - start);
        let is_at_end = walk.at == text.end;
        let entry = self.table.entry(
            walk.row,
            if is_at_end { alphabet.edge() } else { alphabet.at(haystack, walk.at).0 },
        );
        let is_settled = entry.has(Entry::STOP | Entry::MATCH) || is_at_end;
        (is_settled && !entry.has(Entry::PENDING)).then_some(entry.has(Entry::MATCH))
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

    /// On a DFA that keeps every thread, tells `visit` of each position where patterns match, until
    /// it returns false. Returns where it fell idle past `pause_from`, or `None` at the end.
    pub fn each_end(
        &mut self,
        nfa: &Nfa,
        haystack: &Haystack,
        oracle: &mut dyn Oracle,
        bounds: Bounds,
        pause_from: usize,
        visit: &mut dyn FnMut(usize, &[u32]) -> bool,
    ) -> Result<Option<usize>, GaveUp> {
        let alphabet = nfa.alphabet();
        let row = self.start(nfa, haystack, bounds.start, bounds.anchored);
        let mut walk = Walk { at: bounds.start, row, start: 0, taken: NOT_TAKEN };
        loop {
            let from = walk.at;
            let (end, pauses) = walk.stretch(haystack, bounds.end, pause_from);
            walk.run::<false>(
                &self.table,
                alphabet,
                haystack,
                end,
                Entry::STOP | Entry::MATCH | Entry::LOOP | pauses,
            );
            let Walk { at, row, .. } = walk;
            self.table.count_progress(at - from);
            let (symbol, width) = alphabet.at(haystack, at);
            let entry = self.table.entry(row, symbol);
            if entry.has(Entry::PENDING) {
                walk.row = self.resolve(nfa, row, symbol, oracle, at)?;
                continue;
            }
            let goes_on = !entry.has(Entry::MATCH)
                || visit(at, self.pattern_lists.get(self.table.note(row, symbol, 0)));
            if at >= bounds.end || entry.has(Entry::STOP) || !goes_on {
                return Ok(None);
            }
            if at >= pause_from && entry.has(Entry::IDLE) {
                return Ok(Some(at + width));
            }
            (walk.row, walk.at) = (entry.next(), at + width);
            self.table.count_progress(width);
        }
    }
}
