//! Reads the matches off a sweep of a dense DFA, in which no transition is ever pending.

use super::super::sweep::{Reader, SWEEP_BYTES, Sweeper};
use super::super::table::Entry;
use super::{Dfa, Transitions};
use crate::input::Haystack;
use crate::nfa::Alphabet;
use crate::search::{Match, UNKNOWN_START};

impl Dfa {
    /// For a DFA that chains its searches, if it is dense.
    pub fn sweeper(&self, alphabet: &Alphabet) -> Option<Box<Sweeper>> {
        let Transitions::Dense(table) = &self.transitions else { return None };
        let mut sweeper = Sweeper::over(table, alphabet);
        sweeper.aim_at(table);
        Some(sweeper)
    }

    /// As [`Sweeper::sweep`], with the sweeper that this DFA gave.
    #[inline(never)]
    pub fn sweep(
        &self,
        sweeper: &mut Sweeper,
        alphabet: &Alphabet,
        haystack: &Haystack,
        base: usize,
        found: &mut Vec<Match>,
        limit: usize,
    ) -> usize {
        let Transitions::Dense(table) = &self.transitions else { return base };
        let start_at = |at: usize| self.start(alphabet, haystack, base + at, false);
        let Some(mut block) = sweeper.trace(table, alphabet, haystack, base, start_at(0)) else {
            return base;
        };
        let mut reader = Reader { at: 0, start: 0, base };
        found.reserve(SWEEP_BYTES.min(limit - found.len()));
        // A search that stops where it begins would make no headway.
        while !block.trace[reader.at].has(Entry::STOP) {
            let (before, room) = (found.len(), limit.min(found.capacity()) - found.len());
            let spare = &mut found.spare_capacity_mut()[..room];
            let mut count = block.read_plain(&mut reader, spare);
            let Reader { at: stop, start, .. } = reader;
            // The search that stopped read past its match, and the next must read that part again.
            let read_past = block.trace.get(start + 1..stop).filter(|_| stop < SWEEP_BYTES);
            let last_match = read_past.filter(|_| count < room).and_then(|trace| {
                Some(start + 1 + trace.iter().rposition(|entry| entry.has(Entry::MATCH))?)
            });
            if let Some(end) = last_match {
                let is_unsure = block.trace[end].has(Entry::UNSURE);
                let start = if is_unsure { UNKNOWN_START } else { base + start };
                spare[count].write(Match { start, end: base + end, pattern: 0 });
                count += 1;
            }
            // SAFETY: `read_plain` counts only what it wrote to the front of the spare capacity, and
            // the one after those was written with a check of its bounds.
            unsafe { found.set_len(before + count) };
            if !self.patterns.is_empty() {
                for found in &mut found[before..] {
                    let end = found.end - base;
                    found.pattern = self.pattern(block.trace[end - 1].next(), block.symbol(end));
                }
            }
            let Some(end) = last_match else {
                let unsettled = block.trace.get(start..stop.min(SWEEP_BYTES)).unwrap_or_default();
                let is_clean = |entry: &Entry| entry.has(Entry::FRESH | Entry::IDLE);
                return base + start + unsettled.iter().rposition(is_clean).unwrap_or(0);
            };
            (reader.at, reader.start) = (end, end);
            block.rework += stop - end;
            if block.rework > SWEEP_BYTES {
                break;
            }
            block.repair(table, end, start_at(end));
        }
        base + reader.at
    }
}
