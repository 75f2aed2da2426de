//! Runs a full DFA one unit at a time, forward or backward.
//!
//! Its flags may be nonsense, since it was loaded. Even then a search moves on at every step, and
//! a match lies within what was read.

use super::super::scan::{NOT_TAKEN, Walk};
use super::super::table::{Entry, Row};
use super::{OWN_CELLS, Transitions};
use crate::input::{Bounds, Haystack};
use crate::nfa::{Alphabet, Symbol};
use crate::search::{Goal, Halt, Match, Scan, UNKNOWN_START};

pub struct Dfa {
    pub(super) transitions: Transitions,
    /// The first row by the symbol next to where a search begins: unanchored, then anchored.
    pub(super) starts: Vec<u32>,
    /// Whether that symbol matters.
    pub(super) looks_around: bool,
    /// In a set, each state's pattern, or inverted, where in `lists` it has one for each symbol.
    pub(super) patterns: Vec<u32>,
    pub(super) lists: Vec<u32>,
}

impl Dfa {
    #[inline(always)]
    pub(super) fn start(
        &self,
        alphabet: &Alphabet,
        haystack: &Haystack,
        at: usize,
        anchored: bool,
    ) -> Row {
        let behind = if self.looks_around { before(alphabet, haystack, at).0 } else { 0 };
        Row(self.starts[(behind + u32::from(anchored) * alphabet.count()) as usize])
    }

    #[inline(always)]
    pub(super) fn pattern(&self, row: Row, symbol: Symbol) -> u32 {
        let pattern = self.patterns[self.transitions.state(row)];
        if (pattern as i32) < 0 { self.lists[(!pattern + symbol) as usize] } else { pattern }
    }

    /// Searches until the result is settled, or until the DFA falls idle past `pause_from`.
    #[inline(always)]
    pub fn scan(
        &self,
        alphabet: &Alphabet,
        haystack: &Haystack,
        bounds: &Bounds,
        goal: Goal,
        pause_from: usize,
    ) -> Halt {
        let row = self.start(alphabet, haystack, bounds.start, bounds.anchored);
        let mut walk = Walk { at: bounds.start, row, start: bounds.start, taken: NOT_TAKEN };
        let finals = Entry::STOP | if goal == Goal::Best { 0 } else { Entry::MATCH };
        // The last match that was not left to `walk` to note.
        let mut last = None;
        loop {
            if let Transitions::Dense(table) = &self.transitions {
                let (end, pauses) = walk.stretch(haystack, bounds.end, pause_from);
                walk.run::<true>(table, alphabet, haystack, end, finals | pauses | Entry::LOOP);
            }
            let Walk { at, row, .. } = walk;
            let (symbol, width) = alphabet.at(haystack, at);
            let entry = self.transitions.entry(row, symbol);
            if entry.has(Entry::MATCH) {
                (last, walk.taken) = (Some((at, row, symbol)), NOT_TAKEN);
            }
            if entry.has(finals) || at >= bounds.end {
                if walk.taken != NOT_TAKEN {
                    let (cell, row_size) =
                        (walk.taken as u32, 4 * (alphabet.count() + OWN_CELLS as u32));
                    let column = cell % row_size;
                    last = Some(((walk.taken >> 32) as usize, Row(cell - column), column / 4));
                }
                let found = last.map(|(end, row, symbol)| {
                    let entry = self.transitions.entry(row, symbol);
                    let start = match entry.0 & (Entry::EMPTY | Entry::UNSURE) {
                        _ if bounds.anchored => bounds.start,
                        0 => walk.start.min(end),
                        Entry::UNSURE => UNKNOWN_START,
                        _ => end,
                    };
                    let pattern =
                        if self.patterns.is_empty() { 0 } else { self.pattern(row, symbol) };
                    Match { start, end, pattern }
                });
                return Halt::Done(Scan { found, stopped_at: at });
            }
            if entry.has(Entry::IDLE) && at >= pause_from {
                return Halt::Idle(at + width);
            }
            if entry.has(Entry::FRESH) {
                walk.start = at;
            }
            (walk.row, walk.at) = (entry.next(), at + width);
            if let (true, Transitions::Dense(table)) = (entry.has(Entry::LOOP), &self.transitions) {
                walk.at = table.skip_loop(row, haystack, walk.at, bounds.end);
                if entry.has(Entry::MATCH) {
                    let (symbol, width) = before(alphabet, haystack, walk.at);
                    last = Some(((walk.at - width).max(at), row, symbol));
                }
            }
        }
    }

    /// Whether a match begins at `start` or later.
    #[inline(always)]
    pub fn matches_from(&self, alphabet: &Alphabet, haystack: &Haystack, start: usize) -> bool {
        let (row, end) = (self.start(alphabet, haystack, start, false), haystack.bytes().len());
        let mut walk = Walk { at: start, row, start, taken: NOT_TAKEN };
        let finals = Entry::STOP | Entry::MATCH;
        loop {
            if let Transitions::Dense(table) = &self.transitions {
                walk.run::<false>(table, alphabet, haystack, end, finals | Entry::LOOP);
            }
            let (symbol, width) = alphabet.at(haystack, walk.at);
            let entry = self.transitions.entry(walk.row, symbol);
            if entry.has(finals) || walk.at >= end {
                return entry.has(Entry::MATCH);
            }
            (walk.row, walk.at) = (entry.next(), walk.at + width);
        }
    }

    /// On a reverse DFA: the least start, from `floor` on, of a match that ends at `end`.
    #[inline(never)]
    pub fn find_start(
        &self,
        alphabet: &Alphabet,
        haystack: &Haystack,
        floor: usize,
        end: usize,
    ) -> Option<usize> {
        let ahead = alphabet.at(haystack, end).0;
        let (mut row, mut at, mut start) = (Row(self.starts[ahead as usize]), end, None);
        loop {
            let (symbol, width) = alphabet.before(haystack, at);
            let entry = self.transitions.entry(row, symbol);
            if entry.has(Entry::MATCH) {
                start = Some(at.max(floor));
            }
            if entry.has(Entry::STOP) || at <= floor {
                return start;
            }
            (row, at) = (entry.next(), at - width);
        }
    }
}

/// One copy for the places that are not loops.
#[inline(never)]
fn before(alphabet: &Alphabet, haystack: &Haystack, at: usize) -> (Symbol, usize) {
    alphabet.before(haystack, at)
}
