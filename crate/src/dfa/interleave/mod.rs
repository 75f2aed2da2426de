//! The interleaved DFA: runs a forward DFA over four lanes of a block at once, and without branches.
//!
//! One DFA step must wait for the load before it, so a single run leaves most of a processor idle.
//! Here each lane is run from a guess, the idle state, and every transition is written to a trace.
//! A wrong guess is repaired by running on from the true state until the two agree (speculation as in
//! Luchaup and others, "Multi-byte regular expression matching with speculation"). That takes a few
//! bytes for most patterns; `"[^"]*"` is one for which they may never agree.
//!
//! The DFA must chain its searches: a transition that ends a match leads straight into the next
//! search. The matches can then be read off the trace with vectors.

mod codes;
mod trace;

use super::scan::Dfa;
use super::table::{Columns, Entry};
use crate::nfa::Alphabet;
use crate::search::{Match, Search};
use alloc::{boxed::Box, vec::Vec};
use codes::INSIDE;
pub use trace::BLOCK_BYTES;
use trace::{Place, Trace};

/// Scratch space for the interleaved runs of one DFA, whose pattern has no empty match.
pub struct Interleaver {
    columns: Columns,
    /// A block whose characters beyond ASCII are replaced by codes.
    codes: [u8; BLOCK_BYTES],
    trace: Trace,
}

impl Interleaver {
    /// For a DFA over this alphabet.
    pub fn new(alphabet: &Alphabet) -> Box<Interleaver> {
        let columns = Columns::new(alphabet.count(), |code| match alphabet.of_byte(code) {
            Some(symbol) => symbol,
            None if code == INSIDE => alphabet.count(),
            None => u32::from(code) - 0x80,
        });
        Box::new(Interleaver { columns, codes: [0; BLOCK_BYTES], trace: Trace::new() })
    }

    /// Appends the matches in the block at the start of the bounds until `found` has `limit` of them.
    /// Returns the position from which a new search finds the rest, which may be that start itself.
    #[inline(never)]
    pub fn find<D: Dfa>(
        &mut self,
        (dfa, source): (&mut D, &D::Source),
        search: &mut Search,
        limit: usize,
        found: &mut Vec<Match>,
    ) -> usize {
        let (alphabet, haystack, base) = (source.as_ref(), search.haystack, search.bounds.start);
        let Some(mut codes) = haystack.bytes()[base..].first_chunk() else { return base };
        if alphabet.of_byte(0x80).is_none() && !codes::is_ascii(codes) {
            if alphabet.count() > u32::from(INSIDE - 0x80) {
                return base;
            }
            codes::encode(alphabet, haystack, base, &mut self.codes);
            codes = &self.codes;
        }
        let mut block = Block { columns: &self.columns, codes, trace: &mut self.trace, base };
        let first = dfa.start(source, haystack, base, false);
        let Some(table) = dfa.table() else { return base };
        block.trace.run(table, block.columns, codes, first);
        let resume = block.read_matches((dfa, source), search, limit, found);
        search.meter.read(BLOCK_BYTES + block.trace.rework);
        dfa.note_progress(resume);
        base + resume
    }
}

/// A block that has been run. Positions count from its start, which is at `base` in the haystack.
struct Block<'a> {
    columns: &'a Columns,
    codes: &'a [u8; BLOCK_BYTES],
    trace: &'a mut Trace,
    base: usize,
}

impl Block<'_> {
    /// Returns the position from which a new search finds the rest.
    #[inline(always)]
    fn read_matches<D: Dfa>(
        &mut self,
        (dfa, source): (&mut D, &D::Source),
        search: &mut Search,
        limit: usize,
        found: &mut Vec<Match>,
    ) -> usize {
        let (haystack, base) = (search.haystack, self.base);
        let mut place = Place { at: 0, start: 0 };
        // Where the trace was last begun from a start row.
        let mut begun_at = 0;
        // A search that stops where it begins would get nowhere. Only forged data has one.
        while self.trace.at(begun_at).flags() & Entry::UNKNOWN.flags() != Entry::STOP {
            let before = found.len();
            self.trace.read_plain_matches(&mut place, base, limit, found);
            let Place { at: stop, start } = place;
            let has_stopped = stop < BLOCK_BYTES && found.len() < limit;
            let is_pending = has_stopped && self.trace.at(stop).has(Entry::PENDING);
            // Otherwise the search that stopped has read past its match.
            let read_past = if has_stopped && !is_pending { start + 1..stop } else { 0..0 };
            let end = self.trace.last_with(Entry::MATCH, read_past);
            found.extend(end.map(|end| self.trace.match_at(start, end, base)));
            self.name_patterns(dfa, &mut found[before..]);
            let (from, row) = match end {
                Some(end) => {
                    self.trace.rework += stop - end;
                    (place, begun_at) = (Place { at: end, start: end }, end);
                    (end, dfa.start(source, haystack, base + end, false))
                }
                None if is_pending => {
                    let row = match stop == begun_at {
                        true => dfa.start(source, haystack, base + stop, false),
                        false => self.trace.at(stop - 1).next(),
                    };
                    let transition = (row, self.columns.of(self.codes[stop]));
                    // Clearing a full table would void the trace.
                    if dfa.is_full()
                        || dfa.resolve(source, search, transition, base + stop).is_err()
                    {
                        return start;
                    }
                    (stop, row)
                }
                None => {
                    let unsettled = start..stop.min(BLOCK_BYTES);
                    let restart = self.trace.last_with(Entry::FRESH | Entry::IDLE, unsettled);
                    return restart.unwrap_or(start);
                }
            };
            // Past a block's worth of rework, single steps would be quicker.
            let Some(table) = dfa.table().filter(|_| self.trace.rework <= BLOCK_BYTES) else {
                return place.start;
            };
            self.trace.repair(table, self.columns, self.codes, from, row);
        }
        begun_at
    }

    #[inline(always)]
    fn name_patterns(&self, dfa: &impl Dfa, found: &mut [Match]) {
        if !dfa.is_set() {
            return;
        }
        for found in found {
            let end = found.end - self.base;
            found.pattern =
                dfa.pattern(self.trace.at(end - 1).next(), self.columns.of(self.codes[end]));
        }
    }
}
