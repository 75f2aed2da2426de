//! Runs the forward DFA over four stretches of a block at once, and without branches.
//!
//! One DFA step must wait for the load before it, so a single run leaves most of a processor idle.
//! Here each stretch is run from a guess, the idle state, and every transition is written to a
//! trace. A wrong guess is repaired by running on from the true state until the two agree, which
//! takes a few bytes for most patterns; `"[^"]*"` is one for which they may never agree.
//! A transition that ends a match leads straight into the next search, so the matches can then be
//! read off the trace with vectors.

use super::forward::Forward;
use super::table::{Entry, Row, Table};
use crate::engine::UNKNOWN_START;
use crate::haystack::{Haystack, Match};
use crate::nfa::{Alphabet, Nfa};
use crate::simd::Vector;
use std::hint::select_unpredictable;

const STRETCH: usize = 512;
/// The bytes in one block.
pub const SWEEP_BYTES: usize = 4 * STRETCH;
/// Flags are read off the trace this many at a time.
const GROUP: usize = 64;
/// The code of a byte inside a character. Codes from 0x80 up to it are symbols.
const INSIDE: u8 = 0xFF;

/// For a pattern that cannot match the empty string, on a DFA that chains its searches.
pub struct Sweeper {
    /// The table column of each code, in bytes.
    columns: [u32; 256],
    /// A block whose characters beyond ASCII are replaced by codes.
    codes: [u8; SWEEP_BYTES],
    /// The transition taken at each byte. Each follows from the one before, guesses included.
    trace: [Entry; SWEEP_BYTES + GROUP],
}

/// The state of reading one block's trace. Positions count from the block's start.
struct Block<'a> {
    codes: &'a [u8; SWEEP_BYTES],
    columns: &'a [u32; 256],
    trace: &'a mut [Entry; SWEEP_BYTES + GROUP],
    /// Bytes run or read again. Past a block's worth, single steps would be quicker.
    rework: usize,
}

impl Sweeper {
    pub fn new(dfa: &Forward, alphabet: &Alphabet) -> Box<Sweeper> {
        let stay = dfa.table.stay_symbol();
        let column = |code: usize| match alphabet.of_byte(code as u8) {
            Some(symbol) => symbol * 4,
            None if code == usize::from(INSIDE) => stay * 4,
            None => stay.min(code as u32 - 0x80) * 4,
        };
        Box::new(Sweeper {
            columns: std::array::from_fn(column),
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
        let alphabet = nfa.alphabet();
        let Some(mut codes) = haystack.bytes()[base..].first_chunk() else { return base };
        if alphabet.of_byte(0x80).is_none() && !is_ascii(codes) {
            if alphabet.count() > u32::from(INSIDE - 0x80) {
                return base;
            }
            encode_block(alphabet, haystack, base, &mut self.codes);
            codes = &self.codes;
        }
        let mut block = Block { codes, columns: &self.columns, trace: &mut self.trace, rework: 0 };
        let first = dfa.start(nfa, haystack, base, false);
        block.run(&dfa.table, first);
        for stretch in 1..4 {
            block.repair(&dfa.table, stretch * STRETCH, block.trace[stretch * STRETCH - 1].next());
        }
        let resume = block.read(dfa, nfa, haystack, base, found, limit);
        dfa.table.count_progress(resume - base);
        resume
    }
}

impl Block<'_> {
    #[inline(always)]
    fn step(&self, table: &Table, row: Row, at: usize) -> Entry {
        // SAFETY: every entry leads to a valid row, as the table is never cleared during a sweep,
        // and `columns` holds only its symbols and its stay symbol.
        unsafe { table.entry_at(row, self.columns[usize::from(self.codes[at])]) }
    }

    #[inline(never)]
    fn run(&mut self, table: &Table, first: Row) {
        let mut rows = [first, Row(0), Row(0), Row(0)];
        for at in (0..STRETCH).step_by(2) {
            for at in [at, at + 1] {
                for (stretch, row) in rows.iter_mut().enumerate() {
                    let entry = self.step(table, *row, stretch * STRETCH + at);
                    self.trace[stretch * STRETCH + at] = entry;
                    *row = entry.next();
                }
            }
        }
    }

    /// Rewrites the trace from `at`, where the state is `row`, until it joins what was there.
    fn repair(&mut self, table: &Table, mut at: usize, mut row: Row) {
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
    #[inline(always)]
    fn flags(&self, at: usize) -> (u64, u64) {
        let entries = &self.trace[at..at + GROUP];
        // SAFETY: four entries from each multiple of four are inside the slice.
        let low_bytes = |i: usize| unsafe { Vector::read(entries.as_ptr().add(i).cast()) } & Vector::splat32(0xFF);
        let eight = |i: usize| low_bytes(i).narrow32(low_bytes(i + 4));
        let sixteen = |i: usize| eight(i).narrow16(eight(i + 8));
        let [a, b, c, d] = [sixteen(0), sixteen(16), sixteen(32), sixteen(48)];
        const { assert!(Entry::STOP == 0x80 && Entry::FRESH == 0x40) };
        let next_bits =
            [a.shift_left16(1), b.shift_left16(1), c.shift_left16(1), d.shift_left16(1)];
        (Vector::high_bits_of([a, b, c, d]), Vector::high_bits_of(next_bits))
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
        // `start` is where the oldest threads began, and no match that is left begins before it.
        // `search` is where the trace was last begun from a start row.
        let (mut at, mut start, mut search) = (0, 0, 0);
        'groups: while at < SWEEP_BYTES {
            let (mut stops, fresh) = self.flags(at);
            let newest = move |fresh: u64| {
                select_unpredictable(fresh == 0, 0, at + (fresh | 1).ilog2() as usize)
            };
            while stops != 0 {
                let stop = at + stops.trailing_zeros() as usize;
                start = start.max(newest(fresh & (stops - 1) & !stops));
                stops &= stops - 1;
                let entry = self.trace[stop];
                if entry.has(Entry::PENDING) {
                    if dfa.is_full() || self.rework > SWEEP_BYTES {
                        return base + start;
                    }
                    let row = match stop == search {
                        true => dfa.start(nfa, haystack, base + stop, false),
                        false => self.trace[stop - 1].next(),
                    };
                    // Adding a start row may have filled the table, and clearing it would void
                    // the trace.
                    if dfa.is_full() || dfa.compute(nfa, row, self.symbol(stop)).is_err() {
                        return base + start;
                    }
                    self.repair(&dfa.table, stop, row);
                    at = stop;
                    continue 'groups;
                }
                if found.len() >= limit {
                    return base + start;
                }
                let mut end = stop;
                while !self.trace[end].has(Entry::MATCH) {
                    end -= 1;
                }
                let is_sure = !self.trace[end].has(Entry::UNSURE);
                found.push(Match {
                    start: if is_sure { base + start } else { UNKNOWN_START },
                    end: base + end,
                    pattern: dfa.pattern(nfa, self.trace[end - 1].next(), self.symbol(end)),
                });
                if end != stop {
                    // The search read past its match, and the next must read that part again.
                    self.rework += stop - end;
                    if self.rework > SWEEP_BYTES {
                        return base + end;
                    }
                    let row = dfa.start(nfa, haystack, base + end, false);
                    self.repair(&dfa.table, end, row);
                    (at, start, search) = (end, end, end);
                    continue 'groups;
                }
                start = end;
            }
            start = start.max(newest(fresh));
            at += GROUP;
        }
        match dfa.is_idle(self.trace[SWEEP_BYTES - 1].next()) {
            true => (base + start).max(haystack.floor_boundary(base + SWEEP_BYTES)),
            false => base + start,
        }
    }

    #[inline(always)]
    fn symbol(&self, at: usize) -> u32 {
        self.columns[usize::from(self.codes[at])] / 4
    }
}

fn is_ascii(block: &[u8; SWEEP_BYTES]) -> bool {
    let vectors = block.as_chunks().0.iter().map(Vector::from_bytes);
    vectors.fold(Vector::splat(0), |all, bytes| all | bytes).high_bits() == 0
}

/// Copies a block, with the first byte of each unit beyond ASCII replaced by the code of its
/// symbol and the others by [`INSIDE`].
#[inline(never)]
fn encode_block(
    alphabet: &Alphabet,
    haystack: &Haystack,
    base: usize,
    codes: &mut [u8; SWEEP_BYTES],
) {
    let bytes = haystack.bytes()[base..][..SWEEP_BYTES].as_chunks::<GROUP>().0;
    // The bytes of this group that belong to a character from the last.
    let mut carried = 0u64;
    for (index, (bytes, codes)) in bytes.iter().zip(codes.as_chunks_mut::<GROUP>().0).enumerate() {
        let mut wide = 0;
        for (i, (from, to)) in
            bytes.as_chunks().0.iter().zip(codes.as_chunks_mut::<16>().0).enumerate()
        {
            let vector = Vector::from_bytes(from);
            wide |= u64::from(vector.high_bits()) << (16 * i);
            // SAFETY: `to` has 16 bytes.
            unsafe { (vector | vector.less_signed(Vector::splat(0))).write(to.as_mut_ptr()) };
        }
        wide &= !std::mem::take(&mut carried);
        while wide != 0 {
            let at = wide.trailing_zeros() as usize;
            let (symbol, width) = alphabet.wide_at(haystack, base + index * GROUP + at);
            codes[at] = 0x80 + symbol as u8;
            wide &= !(((1 << width) - 1) << at);
            carried = (1 << (at + width).saturating_sub(GROUP)) - 1;
        }
    }
}
