//! Runs the forward DFA over four stretches of a block at once, and without branches.
//!
//! One DFA step must wait for the load before it, so a single run leaves most of a processor idle.
//! Here each stretch is run from a guess, the idle state, and every transition is written to a
//! trace. A wrong guess is repaired by running on from the true state until the two agree, which
//! takes a few bytes for most patterns; `"[^"]*"` is one for which they may never agree.
//! A transition that ends a match leads straight into the next search, so the matches can then be
//! read off the trace with vectors.

use super::codes::{self, INSIDE};
use super::forward::Forward;
use super::table::{Entry, Row, Table};
use crate::base::simd::Vector;
use crate::input::Haystack;
use crate::nfa::{Alphabet, Nfa};
use crate::search::{Match, UNKNOWN_START};
use std::hint::select_unpredictable;
use std::mem::MaybeUninit;

const STRETCH: usize = 512;
/// The bytes in one block.
pub const SWEEP_BYTES: usize = 4 * STRETCH;
/// Flags are read off the trace this many at a time.
const GROUP: usize = 64;

/// For a pattern with no look-around bodies and no empty match, on a DFA that chains its searches.
pub struct Sweeper {
    /// The table column of each code, in bytes.
    columns: [u32; 256],
    /// Where each of those meets the first row. They are valid until a row is added.
    addresses: [*const Entry; 256],
    /// A block whose characters beyond ASCII are replaced by codes.
    codes: [u8; SWEEP_BYTES],
    /// The transition taken at each byte. Each follows from the one before, guesses included.
    trace: [Entry; SWEEP_BYTES + GROUP],
}

/// The state of reading one block's trace. Positions count from the block's start.
pub(super) struct Block<'a> {
    pub(super) codes: &'a [u8; SWEEP_BYTES],
    pub(super) columns: &'a [u32; 256],
    pub(super) trace: &'a mut [Entry; SWEEP_BYTES + GROUP],
    /// Bytes run or read again. Past a block's worth, single steps would be quicker.
    pub(super) rework: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Reader {
    /// The next transition to look at.
    pub(super) at: usize,
    /// No match that is left begins before this. At a stop, it is where the oldest threads began.
    pub(super) start: usize,
    /// Where the block begins in the haystack.
    pub(super) base: usize,
}

impl Sweeper {
    pub fn new(dfa: &Forward, alphabet: &Alphabet) -> Box<Sweeper> {
        Sweeper::over(&dfa.table, alphabet)
    }

    pub(super) fn over(table: &Table, alphabet: &Alphabet) -> Box<Sweeper> {
        let stay = table.stay_symbol();
        let column = |code: usize| match alphabet.of_byte(code as u8) {
            Some(symbol) => symbol * 4,
            None if code == usize::from(INSIDE) => stay * 4,
            None => stay.min(code as u32 - 0x80) * 4,
        };
        Box::new(Sweeper {
            columns: std::array::from_fn(column),
            addresses: [std::ptr::null(); 256],
            codes: [0; SWEEP_BYTES],
            trace: [Entry(0); SWEEP_BYTES + GROUP],
        })
    }

    /// Appends the matches in the block at `base` until `found` has `limit` of them, and returns
    /// the position from which a new search finds the rest. That may be `base` itself.
    pub fn sweep(
        &mut self,
        dfa: &mut Forward,
        nfa: &Nfa,
        haystack: &Haystack,
        base: usize,
        found: &mut Vec<Match>,
        limit: usize,
    ) -> usize {
        let first = dfa.start(nfa, haystack, base, false);
        self.aim_at(&dfa.table);
        let Some(mut block) = self.trace(&dfa.table, nfa.alphabet(), haystack, base, first) else {
            return base;
        };
        let resume = block.read(dfa, nfa, haystack, base, found, limit);
        dfa.table.count_progress(resume - base);
        resume
    }

    /// Must come before [`Sweeper::trace`], and again whenever the table has grown.
    #[inline(always)]
    pub(super) fn aim_at(&mut self, table: &Table) {
        for (address, &column) in self.addresses.iter_mut().zip(&self.columns) {
            *address = table.column_address(column);
        }
    }

    /// Runs the block at `base` from the row `first`, if there is such a block and it has codes.
    #[inline(always)]
    pub(super) fn trace<'a>(
        &'a mut self,
        table: &Table,
        alphabet: &Alphabet,
        haystack: &'a Haystack,
        base: usize,
        first: Row,
    ) -> Option<Block<'a>> {
        let mut codes = haystack.bytes()[base..].first_chunk()?;
        if alphabet.of_byte(0x80).is_none() && !codes::is_ascii(codes) {
            if alphabet.count() > u32::from(INSIDE - 0x80) {
                return None;
            }
            codes::encode(alphabet, haystack, base, &mut self.codes);
            codes = &self.codes;
        }
        let mut block = Block { codes, columns: &self.columns, trace: &mut self.trace, rework: 0 };
        block.run(&self.addresses, first);
        for stretch in 1..4 {
            block.repair(table, stretch * STRETCH, block.trace[stretch * STRETCH - 1].next());
        }
        Some(block)
    }
}

impl Block<'_> {
    #[inline(always)]
    fn step(&self, table: &Table, row: Row, at: usize) -> Entry {
        // SAFETY: every entry leads to a valid row: the table is never cleared during a sweep, and
        // only a look-around's question has none. `columns` holds only symbols and the stay symbol.
        unsafe { table.entry_at(row, self.columns[usize::from(self.codes[at])]) }
    }

    /// Raw pointers let every offset here fold into its load, which leaves seven instructions a byte.
    #[inline(never)]
    fn run(&mut self, columns: &[*const Entry; 256], first: Row) {
        let mut rows = [first, Row(0), Row(0), Row(0)];
        let (mut codes, mut trace) = (self.codes.as_ptr(), self.trace.as_mut_ptr());
        let end = self.codes[STRETCH..].as_ptr();
        while codes != end {
            // SAFETY: both pointers stay in the first stretch, so each offset is inside the block.
            // Rows and columns are valid for the reasons that `step` gives.
            unsafe {
                for unrolled in 0..4 {
                    for (stretch, row) in rows.iter_mut().enumerate() {
                        let offset = stretch * STRETCH + unrolled;
                        let entry =
                            *columns[usize::from(*codes.add(offset))].byte_add(row.0 as usize);
                        *trace.add(offset) = entry;
                        *row = entry.next();
                    }
                }
                (codes, trace) = (codes.add(4), trace.add(4));
            }
        }
    }

    /// Rewrites the trace from `at`, where the state is `row`, until it joins what was there.
    pub(super) fn repair(&mut self, table: &Table, mut at: usize, mut row: Row) {
        while at < SWEEP_BYTES {
            let entry = self.step(table, row, at);
            row = entry.next();
            if std::mem::replace(&mut self.trace[at], entry).next() == row {
                return;
            }
            at += 1;
            self.rework += 1;
        }
    }

    /// Which of the transitions from `at` stop a search, and which begin the oldest threads.
    /// `None` if none stops.
    #[inline(always)]
    fn flags(&self, at: usize) -> Option<(u64, u64)> {
        let entries = self.trace[at..at + GROUP].as_ptr();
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

    /// Where the threads that are oldest at `at` began, or `floor` if that is later.
    #[inline(always)]
    fn start_before(&self, at: usize, floor: usize) -> usize {
        let since = self.trace.get(floor..at).unwrap_or_default();
        floor + since.iter().rposition(|entry| entry.has(Entry::FRESH)).unwrap_or(0)
    }

    /// Reads matches that end where their search stops, as long as `out` has room. Returns how
    /// many, with `reader` at the stop that it could not take, or past the block.
    #[inline(never)]
    pub(super) fn read_plain(&self, reader: &mut Reader, out: &mut [MaybeUninit<Match>]) -> usize {
        let (Reader { mut at, mut start, base }, mut count) = (*reader, 0);
        'groups: while at < SWEEP_BYTES {
            let (mut stops, fresh) = self.flags(at).unwrap_or_default();
            while stops != 0 {
                let stop = at + stops.trailing_zeros() as usize;
                start = match fresh & (stops - 1) & !stops {
                    0 => self.start_before(at, start),
                    earlier => start.max(at + earlier.ilog2() as usize),
                };
                let entry = self.trace[stop % SWEEP_BYTES];
                let Some(place) = out.get_mut(count).filter(|_| entry.has(Entry::MATCH)) else {
                    at = stop;
                    break 'groups;
                };
                let known =
                    select_unpredictable(entry.has(Entry::UNSURE), UNKNOWN_START, base + start);
                place.write(Match { start: known, end: base + stop, pattern: 0 });
                (start, count, stops) = (stop, count + 1, stops & (stops - 1));
            }
            at += GROUP;
        }
        *reader = Reader { at, start, base };
        count
    }

    fn read(
        &mut self,
        dfa: &mut Forward,
        nfa: &Nfa,
        haystack: &Haystack,
        base: usize,
        found: &mut Vec<Match>,
        limit: usize,
    ) -> usize {
        let mut reader = Reader { at: 0, start: 0, base };
        // Where the trace was last begun from a start row, and the first match read since.
        let (mut search, mut unnamed) = (0, found.len());
        found.reserve(SWEEP_BYTES.min(limit - found.len()));
        loop {
            let room = (limit - found.len()).min(found.capacity() - found.len());
            let count = self.read_plain(&mut reader, &mut found.spare_capacity_mut()[..room]);
            // SAFETY: that many matches were just written to the spare capacity.
            unsafe { found.set_len(found.len() + count) };
            let Reader { at: stop, start, .. } = reader;
            let goes_on = stop < SWEEP_BYTES && found.len() < limit;
            let is_pending = stop < SWEEP_BYTES && self.trace[stop].has(Entry::PENDING);
            let mut end = stop;
            if goes_on && !is_pending {
                while !self.trace[end].has(Entry::MATCH) {
                    end -= 1;
                }
                let start =
                    if self.trace[end].has(Entry::UNSURE) { UNKNOWN_START } else { base + start };
                found.push(Match { start, end: base + end, pattern: 0 });
            }
            if nfa.pattern_count > 1 {
                for found in &mut found[unnamed..] {
                    let end = found.end - base;
                    found.pattern = dfa.pattern(nfa, self.trace[end - 1].next(), self.symbol(end));
                }
                unnamed = found.len();
            }
            if is_pending {
                let row = if stop == search {
                    dfa.start(nfa, haystack, base + stop, false)
                } else {
                    self.trace[stop - 1].next()
                };
                // Clearing a full table would void the trace.
                if self.rework > SWEEP_BYTES
                    || dfa.is_full()
                    || dfa.compute(nfa, row, self.symbol(stop)).is_err()
                {
                    return base + start;
                }
                self.repair(&dfa.table, stop, row);
            } else if goes_on {
                // The search read past its match, and the next must read that part again.
                self.rework += stop - end;
                if self.rework > SWEEP_BYTES {
                    return base + end;
                }
                let row = dfa.start(nfa, haystack, base + end, false);
                self.repair(&dfa.table, end, row);
                (reader.at, reader.start, search) = (end, end, end);
            } else if stop < SWEEP_BYTES {
                return base + start;
            } else if dfa.is_idle(self.trace[SWEEP_BYTES - 1].next()) {
                return (base + start).max(haystack.floor_boundary(base + SWEEP_BYTES));
            } else {
                return base + self.start_before(SWEEP_BYTES, start);
            }
        }
    }

    #[inline(always)]
    pub(super) fn symbol(&self, at: usize) -> u32 {
        self.columns[usize::from(self.codes[at])] / 4
    }
}
