//! The transitions that a DFA took over one block, and the matches that they show.

use crate::base::simd::Vector;
use crate::dfa::table::{Columns, Entry, LANE_BYTES, LANES, Row, Table};
use crate::search::{Match, UNKNOWN_START};
use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::mem::MaybeUninit;
use core::ops::Range;

/// The bytes in one block.
pub const BLOCK_BYTES: usize = LANES * LANE_BYTES;
/// Flags are read off the trace this many at a time.
const GROUP: usize = 64;

pub(super) struct Trace {
    /// The transition taken at each byte, and a blank group to read past the end.
    entries: [Entry; BLOCK_BYTES + GROUP],
    /// The bytes of this block that were run or read again.
    pub(super) rework: usize,
}

/// How far a trace has been read.
#[derive(Clone, Copy)]
pub(super) struct Place {
    /// The next transition to look at.
    pub(super) at: usize,
    /// No match that is left begins before this. At a stop, it is where the oldest threads began.
    pub(super) start: usize,
}

impl Trace {
    #[inline(always)]
    pub(super) fn new() -> Trace {
        Trace { entries: [Entry::BLANK; BLOCK_BYTES + GROUP], rework: 0 }
    }

    #[inline(always)]
    pub(super) fn at(&self, at: usize) -> Entry {
        self.entries[at]
    }

    /// Traces a block from the state `first`. Afterwards each transition follows from the one before.
    #[inline(always)]
    pub(super) fn run(
        &mut self,
        table: &Table,
        columns: &Columns,
        codes: &[u8; BLOCK_BYTES],
        first: Row,
    ) {
        let entries = self.entries.first_chunk_mut().expect("the trace holds a block");
        table.run_interleaved(columns, first, codes, entries);
        self.rework = 0;
        for lane in (1..LANES).map(|lane| lane * LANE_BYTES) {
            self.repair(table, columns, codes, lane, self.entries[lane - 1].next());
        }
    }

    /// Rewrites the trace from `from`, where the state is `row`, until it joins what was there.
    #[inline(never)]
    pub(super) fn repair(
        &mut self,
        table: &Table,
        columns: &Columns,
        codes: &[u8; BLOCK_BYTES],
        from: usize,
        mut row: Row,
    ) {
        let mut at = from;
        while at < BLOCK_BYTES {
            let entry = table.entry(row, columns.of(codes[at]));
            row = entry.next();
            if core::mem::replace(&mut self.entries[at], entry).next() == row {
                break;
            }
            at += 1;
        }
        self.rework += at - from;
    }

    /// The last position in `span` whose transition has one of `flags`.
    #[inline(always)]
    pub(super) fn last_with(&self, flags: u32, span: Range<usize>) -> Option<usize> {
        let first = span.start;
        Some(first + self.entries.get(span)?.iter().rposition(|entry| entry.has(flags))?)
    }

    /// The match that the transition at `end` reports, if the oldest threads began at `start`.
    #[inline(always)]
    pub(super) fn match_at(&self, start: usize, end: usize, base: usize) -> Match {
        let is_unsure = self.entries[end % BLOCK_BYTES].has(Entry::UNSURE);
        let start = select_unpredictable(is_unsure, UNKNOWN_START, base + start);
        Match { start, end: base + end, pattern: 0 }
    }

    /// Appends the matches that end where their search stops, until `found` has `limit`. That leaves
    /// `place` at the first stop that it did not take, or past the block.
    #[inline(always)]
    pub(super) fn read_plain_matches(
        &self,
        place: &mut Place,
        base: usize,
        limit: usize,
        found: &mut Vec<Match>,
    ) {
        let room = BLOCK_BYTES.saturating_sub(place.at).min(limit - found.len());
        found.reserve(room);
        let count = self.write_plain_matches(place, base, &mut found.spare_capacity_mut()[..room]);
        // SAFETY: that many matches were just written to the front of the spare capacity.
        unsafe { found.set_len(found.len() + count) };
    }

    /// It writes to a slice, since a loop that might grow a vector would not stay in registers.
    #[inline(never)]
    fn write_plain_matches(
        &self,
        place: &mut Place,
        base: usize,
        out: &mut [MaybeUninit<Match>],
    ) -> usize {
        let (Place { mut at, mut start }, mut count) = (*place, 0);
        // `start` takes account of the transitions before this.
        let mut seen = start;
        'groups: while at < BLOCK_BYTES {
            let Some((mut stops, fresh)) = self.flags(at) else {
                at += GROUP;
                continue;
            };
            start = self.last_with(Entry::FRESH, seen..at).unwrap_or(start);
            let latest = |start: usize, fresh: u64| {
                let last = (at + 63).wrapping_sub(fresh.leading_zeros() as usize);
                select_unpredictable(fresh == 0, start, start.max(last))
            };
            while stops != 0 {
                let stop = at + stops.trailing_zeros() as usize;
                start = latest(start, fresh & (stops - 1) & !stops);
                let matches = self.entries[stop % BLOCK_BYTES].has(Entry::MATCH);
                let Some(slot) = out.get_mut(count).filter(|_| matches) else {
                    at = stop;
                    break 'groups;
                };
                slot.write(self.match_at(start, stop, base));
                (start, count, stops) = (stop, count + 1, stops & (stops - 1));
            }
            (start, at) = (latest(start, fresh), at + GROUP);
            seen = at;
        }
        *place = Place { at, start };
        count
    }

    /// Which of the transitions from `at` stop a search, and which begin the oldest threads.
    /// `None` if none stops.
    #[inline(always)]
    fn flags(&self, at: usize) -> Option<(u64, u64)> {
        let entries = self.entries[at..at + GROUP].as_ptr();
        // SAFETY: four entries from each multiple of four are inside the group.
        let four = |i: usize| unsafe { Vector::read(entries.add(i).cast()) };
        let quarter = |i: usize| four(i) | four(i + 4) | four(i + 8) | four(i + 12);
        let any = quarter(0) | quarter(16) | quarter(32) | quarter(48);
        if !(any & Vector::splat32(Entry::STOP)).any() {
            return None;
        }
        let low_bytes = |i: usize| four(i) & Vector::splat32(Entry::STOP | Entry::FRESH);
        let eight = |i: usize| low_bytes(i).narrow32(low_bytes(i + 4));
        let sixteen = |i: usize| eight(i).narrow16(eight(i + 8));
        let flags = [sixteen(0), sixteen(16), sixteen(32), sixteen(48)];
        let bits = |flag: u32| {
            Vector::high_bits_of(flags.map(|flags| flags.shift_left16(7 - flag.ilog2())))
        };
        Some((bits(Entry::STOP), bits(Entry::FRESH)))
    }
}
