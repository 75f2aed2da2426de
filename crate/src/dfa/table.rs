//! The transition table that every lazy DFA keeps its states in.
//!
//! A row holds an [`Entry`] for each symbol, three cells of its own, and then any notes that the
//! DFA keeps for each symbol.

use super::loops::Loop;
use super::questions::Question;
use crate::base::interner::Interner;
use crate::nfa::Symbol;

/// With more symbols, a handful of rows would fill the table.
pub const MAX_SYMBOLS: u32 = 1 << 15;
/// An entry has 24 bits for a row's offset, and one transition may add several rows past the limit.
const MAX_ROW_BYTES: usize = 12 << 20;
/// A state pays for itself over about this many bytes of haystack.
const BYTES_PER_USEFUL_STATE: u64 = 10;

/// A state: the offset of its row, in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Row(pub u32);

/// A transition: the next row, and flags in the low byte.
///
/// An assertion needs the unit after a position, so a match is reported by the transition on the
/// unit that follows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Entry(pub u32);

impl Entry {
    /// A match ends before this unit.
    pub const MATCH: u32 = 1;
    /// The state loops here, and a vector scan can find where it stops doing so.
    pub const LOOP: u32 = 1 << 4;
    /// The transition is not computed yet, and leads to the first row; or it waits for a look-around,
    /// and has the question's number in place of a row. It also has [`Entry::STOP`].
    pub const PENDING: u32 = 1 << 7;
    /// No thread goes on.
    pub const STOP: u32 = 1 << 6;

    pub fn new(next: Row, flags: u32) -> Entry {
        Entry(next.0 << 8 | flags)
    }

    #[inline(always)]
    pub fn next(self) -> Row {
        Row(self.0 >> 8)
    }

    #[inline(always)]
    pub fn has(self, flags: u32) -> bool {
        self.0 & flags != 0
    }
}

/// Every [`Row`] that the table has given out is valid until [`Table::clear`].
pub struct Table {
    /// Whole rows, whose entries lead only to rows.
    pub(super) cells: Vec<u32>,
    keys: Interner,
    symbols: u32,
    stride: u32,
    limit: usize,
    pub(super) loops: Vec<Loop>,
    pub(super) questions: Vec<Question>,
    /// Bytes of haystack searched since the table was last cleared.
    progress: u64,
}

impl Table {
    pub fn new(symbols: u32, notes: u32, limit: usize) -> Table {
        Table {
            cells: Vec::new(),
            keys: Interner::default(),
            symbols,
            stride: symbols * (1 + notes) + 3,
            limit,
            loops: Vec::new(),
            questions: Vec::new(),
            progress: 0,
        }
    }

    /// The row of the state with this key, added if it is new.
    pub fn row(&mut self, key: &[u32]) -> Row {
        let id = self.keys.intern(key);
        let first = (id * self.stride) as usize;
        let row = Row(first as u32 * 4);
        if first == self.cells.len() {
            self.cells.resize(first + self.stride as usize, Entry::STOP | Entry::PENDING);
            let own = [Entry::new(row, 0).0, id, u32::MAX];
            self.cells[first + self.symbols as usize..][..3].copy_from_slice(&own);
        }
        row
    }

    pub fn key(&self, row: Row) -> &[u32] {
        self.keys.get(self.cell(row, self.symbols + 1))
    }

    /// The number of the state, and the symbol, of the cell that lies `symbol` cells past `row`.
    #[inline(always)]
    pub(super) fn locate(&self, row: Row, symbol: Symbol) -> (usize, Symbol) {
        let cell = row.0 / 4 + symbol;
        ((cell / self.stride) as usize, cell % self.stride)
    }

    pub fn symbols(&self) -> u32 {
        self.symbols
    }

    /// An extra symbol on which every state stays as it is.
    pub fn stay_symbol(&self) -> Symbol {
        self.symbols
    }

    pub(super) fn loop_cell(&self) -> u32 {
        self.symbols + 2
    }

    #[inline(always)]
    pub(super) fn cell(&self, row: Row, column: u32) -> u32 {
        self.cells[(row.0 / 4 + column) as usize]
    }

    pub(super) fn set_cell(&mut self, row: Row, column: u32, value: u32) {
        self.cells[(row.0 / 4 + column) as usize] = value;
    }

    #[inline(always)]
    pub fn entry(&self, row: Row, symbol: Symbol) -> Entry {
        Entry(self.cell(row, symbol))
    }

    /// [`Table::entry`] for the hot loops, with the symbol's column given in bytes.
    ///
    /// # Safety
    /// `row` must be valid, and `column` four times a column of the table.
    #[inline(always)]
    pub unsafe fn entry_at(&self, row: Row, column: u32) -> Entry {
        debug_assert!(column < self.stride * 4 && ((row.0 / 4) as usize) < self.cells.len());
        // SAFETY: a valid row is followed by all of its cells.
        Entry(unsafe { *self.cells.as_ptr().byte_add(column as usize).byte_add(row.0 as usize) })
    }

    /// Where a column, given in bytes, meets the first row. It is valid until a row is added.
    #[inline(always)]
    pub fn column_address(&self, column: u32) -> *const Entry {
        self.cells.as_ptr().wrapping_byte_add(column as usize).cast()
    }

    pub fn set_entry(&mut self, row: Row, symbol: Symbol, entry: Entry) {
        self.set_cell(row, symbol, entry.0);
    }

    /// The column of the `index`th note on the transitions for symbol 0.
    #[inline(always)]
    pub fn note_column(&self, index: u32) -> u32 {
        self.symbols * (1 + index) + 3
    }

    #[inline(always)]
    pub fn note(&self, row: Row, symbol: Symbol, index: u32) -> u32 {
        self.cell(row, self.note_column(index) + symbol)
    }

    pub fn set_note(&mut self, row: Row, symbol: Symbol, index: u32, note: u32) {
        self.set_cell(row, self.note_column(index) + symbol, note);
    }

    /// The notes on a transition, for telling whether two are alike.
    pub(super) fn notes(&self, row: Row, symbol: Symbol) -> impl Iterator<Item = u32> {
        (0..(self.stride - 3) / self.symbols - 1).map(move |index| self.note(row, symbol, index))
    }

    #[inline(always)]
    pub fn count_progress(&mut self, bytes: usize) {
        self.progress += bytes as u64;
    }

    /// `besides` counts what the DFA keeps for these states elsewhere.
    pub fn is_full(&self, besides: usize) -> bool {
        let rows = self.cells.len() * 4;
        rows > MAX_ROW_BYTES
            || rows + self.keys.bytes_used() + size_of_val(&self.questions[..]) + besides
                > self.limit
    }

    /// Forgets every state. Returns whether the table thrashes: it filled up with states that were
    /// hardly used.
    pub fn clear(&mut self) -> bool {
        let thrashes = self.progress < u64::from(self.keys.count()) * BYTES_PER_USEFUL_STATE;
        self.progress = 0;
        self.cells.clear();
        self.keys.clear();
        self.loops.clear();
        self.questions.clear();
        thrashes
    }
}
