//! Skips through a state that loops on itself, 16 bytes at a time.
//!
//! Inside `"[^"]*"` the DFA waits for one byte, and a vector scan finds it sooner.

use super::table::{Entry, Row, Table};
use crate::base::simd::Vector;
use crate::input::Haystack;
use crate::nfa::{Alphabet, Symbol};

/// Finding a loop means computing its whole row, which only small states and rows are worth.
const MAX_THREADS: usize = 32;
const MAX_SYMBOLS: u32 = 160;
/// A loop on fewer bytes seldom runs long enough to pay for the scan.
const MIN_LOOPING_BYTES: u32 = 16;

/// Between matches, a loop that more bytes leave ends too soon to pay.
const MAX_IDLE_EXITS: u32 = 4;

const UNEXAMINED: u32 = u32::MAX;
const NO_LOOP: u32 = u32::MAX - 1;

pub struct Loop {
    /// Bit `h` of byte `l` is set if the ASCII byte `16h + l` leaves the loop.
    pub(super) exits: [u8; 16],
    /// 0x80 if bytes beyond ASCII may leave it: in any bytes, and in a string.
    pub(super) wide_exits: [u8; 2],
}

impl Loop {
    /// The scan through the symbols for which `loops` holds, if it is likely to pay.
    pub(super) fn on(alphabet: &Alphabet, loops: &[bool]) -> Option<Loop> {
        let (in_bytes, in_strings) = alphabet.all_wide(|symbol| loops[symbol as usize]);
        let wide_exits = [in_bytes, in_strings].map(|loops| if loops { 0 } else { 0x80 });
        let mut exits = [0u8; 16];
        for (byte, _) in ascii(alphabet).filter(|&(_, symbol)| !loops[symbol as usize]) {
            exits[usize::from(byte % 16)] |= 1 << (byte / 16);
        }
        // Where other letters loop too but cannot be skipped, each space would start a vain scan.
        let is_interrupted = !in_strings && loops[alphabet.of_letter_beyond_ascii() as usize];
        let pays = u128::from_le_bytes(exits).count_zeros() >= MIN_LOOPING_BYTES;
        (pays && !is_interrupted).then_some(Loop { exits, wide_exits })
    }
}

/// Each ASCII byte and its symbol.
pub(super) fn ascii(alphabet: &Alphabet) -> impl Iterator<Item = (u8, Symbol)> {
    (0..0x80).filter_map(|byte| Some((byte, alphabet.of_byte(byte)?)))
}

impl Table {
    /// Whether `entry`, just computed, is a loop that [`Table::examine_loop`] has yet to see.
    pub fn is_new_loop(&self, row: Row, entry: Entry) -> bool {
        entry.next() == row
            && !entry.has(Entry::STOP)
            && self.cell(row, self.loop_cell()) == UNEXAMINED
            && self.symbols() <= MAX_SYMBOLS
            && self.key(row).len() <= MAX_THREADS
    }

    /// Flags the transitions of a complete row that do just what the one on `symbol` does.
    pub fn examine_loop(&mut self, alphabet: &Alphabet, row: Row, symbol: Symbol, is_idle: bool) {
        let loops: Vec<bool> = (0..self.symbols())
            .map(|other| {
                self.entry(row, other) == self.entry(row, symbol)
                    && self.notes(row, other).eq(self.notes(row, symbol))
            })
            .collect();
        let is_quiet =
            |found: &Loop| u128::from_le_bytes(found.exits).count_ones() <= MAX_IDLE_EXITS;
        let Some(found) = Loop::on(alphabet, &loops).filter(|found| !is_idle || is_quiet(found))
        else {
            return self.rule_out_loop(row);
        };
        self.set_cell(row, self.loop_cell(), self.loops.len() as u32);
        self.loops.push(found);
        for (_, symbol) in ascii(alphabet).filter(|&(_, symbol)| loops[symbol as usize]) {
            self.set_entry(row, symbol, Entry(self.entry(row, symbol).0 | Entry::LOOP));
        }
    }

    pub fn rule_out_loop(&mut self, row: Row) {
        self.set_cell(row, self.loop_cell(), NO_LOOP);
    }

    /// Loops are numbered in the order in which they were found.
    #[inline(always)]
    pub(super) fn loop_index(&self, row: Row) -> usize {
        self.cell(row, self.loop_cell()) as usize
    }

    /// The first position from `at` whose unit may leave the loop of `row`, or else `end`.
    #[inline(always)]
    pub fn skip_loop(&self, row: Row, haystack: &Haystack, at: usize, end: usize) -> usize {
        self.skip_while(row, haystack, at, end, |_, _| Vector::splat(0))
    }

    /// `also_stays` is given a position and its 16 bytes, and sets the lanes of others to pass.
    #[inline(always)]
    pub(super) fn skip_while(
        &self,
        row: Row,
        haystack: &Haystack,
        mut at: usize,
        end: usize,
        also_stays: impl Fn(usize, Vector) -> Vector,
    ) -> usize {
        let found = &self.loops[self.loop_index(row)];
        let exits = Vector::from_bytes(&found.exits);
        let wide_exits = Vector::splat(found.wide_exits[usize::from(haystack.is_from_string())]);

        let end = end.min(haystack.bytes().len());
        while at < end {
            // SAFETY: `at` is inside the haystack.
            let bytes = unsafe { haystack.load(at) };
            let stays = (bytes.is_outside(exits).and_not(bytes & wide_exits)
                | also_stays(at, bytes))
            .high_bits();
            if stays != 0xFFFF {
                return end.min(at + stays.trailing_ones() as usize);
            }
            at += 16;
        }
        end
    }
}
