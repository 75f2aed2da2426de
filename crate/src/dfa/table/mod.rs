//! The dense transition table that lazy and precompiled DFAs share.
//!
//! A row has an [`Entry`] for each symbol, three cells of its own, and then any notes: further
//! numbers that a DFA keeps for each transition.
//!
//! ```text
//! | symbol 0 … symbol n-1 | stay | state | accelerator | note 0 for each symbol | note 1 … |
//! ```

mod entry;
mod sparse;
mod unchecked;

pub use entry::{Entry, Row, Visit};
pub use sparse::{MAX_EXCEPTIONS, RowKind, SparseTable};
pub use unchecked::{Columns, LANE_BYTES, LANES};

use super::accelerator::Accelerator;
use crate::nfa::Symbol;
use alloc::vec::Vec;

/// With more symbols, a handful of rows would fill the table.
pub const MAX_SYMBOLS: u32 = 1 << 15;

/// A transition to the same row, for bytes that are to change nothing.
const STAY: u32 = 0;
/// The number of the state.
const STATE: u32 = 1;
/// An index into [`Table::accelerators`], or one of the two values below.
const ACCELERATOR: u32 = 2;
const OWN_CELLS: u32 = 3;

const UNEXAMINED: u32 = u32::MAX;
const NOT_ACCELERATED: u32 = u32::MAX - 1;

/// Invariant: `cells` holds whole rows, and every transition in it leads to one of them.
///
/// Only [`Table::add_row`] and [`Table::set_entry`] write transitions, and both check that. So a loop
/// that has checked its first row may follow transitions without checking again.
pub struct Table {
    cells: Vec<u32>,
    symbols: u32,
    notes: u32,
    /// The cells in a row.
    stride: u32,
    accelerators: Vec<Accelerator>,
}

impl Table {
    /// An empty table with this many notes for each transition.
    pub fn new(symbols: u32, notes: u32) -> Table {
        assert!(symbols <= MAX_SYMBOLS && notes <= 4);
        let stride = symbols * (1 + notes) + OWN_CELLS;
        Table { cells: Vec::new(), symbols, notes, stride, accelerators: Vec::new() }
    }

    /// Adds a state whose transitions are all [`Entry::UNKNOWN`], and whose notes are 0.
    pub fn add_row(&mut self) -> Row {
        let first = self.cells.len();
        assert!(4 * first < Entry::MAX_ROW);
        let row = Row(4 * first as u32);
        self.cells.resize(first + self.stride as usize, 0);
        let (entries, own) = self.cells[first..].split_at_mut(self.symbols as usize);
        entries.fill(Entry::UNKNOWN.0);
        own[STAY as usize] = Entry::new(row, 0).0;
        own[STATE as usize] = first as u32 / self.stride;
        own[ACCELERATOR as usize] = UNEXAMINED;
        row
    }

    /// Removes every state.
    pub fn clear(&mut self) {
        self.cells.clear();
        self.accelerators.clear();
    }

    /// The row of the state that was added after `state` others.
    #[inline]
    pub fn row(&self, state: u32) -> Row {
        Row(4 * state * self.stride)
    }

    /// The inverse of [`Table::row`].
    #[inline(always)]
    pub fn state(&self, row: Row) -> u32 {
        self.cell(row, self.symbols + STATE)
    }

    /// The columns of transitions.
    pub fn symbols(&self) -> u32 {
        self.symbols
    }

    /// The memory in the rows.
    pub fn bytes_used(&self) -> usize {
        4 * self.cells.len()
    }

    /// The transition from `row` on `symbol`.
    #[inline(always)]
    pub fn entry(&self, row: Row, symbol: Symbol) -> Entry {
        Entry(self.cell(row, symbol))
    }

    /// Panics unless `entry` leads to a row of this table.
    pub fn set_entry(&mut self, row: Row, symbol: Symbol, entry: Entry) {
        self.check(entry.next());
        assert!(symbol < self.symbols);
        self.set_cell(row, symbol, entry.0);
    }

    /// The `index`th note on a transition.
    #[inline(always)]
    pub fn note(&self, row: Row, symbol: Symbol, index: u32) -> u32 {
        self.cell(row, self.note_column(index) + symbol)
    }

    /// Sets what [`Table::note`] gives.
    pub fn set_note(&mut self, row: Row, symbol: Symbol, index: u32, note: u32) {
        assert!(symbol < self.symbols && index < self.notes);
        self.set_cell(row, self.note_column(index) + symbol, note);
    }

    /// Whether two transitions of a state are the same, notes included.
    pub fn are_alike(&self, row: Row, a: Symbol, b: Symbol) -> bool {
        self.entry(row, a) == self.entry(row, b)
            && (0..self.notes).all(|index| self.note(row, a, index) == self.note(row, b, index))
    }

    /// Whether [`Table::set_accelerator`] has been called for the state.
    pub fn is_examined(&self, row: Row) -> bool {
        self.cell(row, self.symbols + ACCELERATOR) != UNEXAMINED
    }

    /// Gives the state its accelerator, or records that it has none.
    pub fn set_accelerator(&mut self, row: Row, accelerator: Option<Accelerator>) {
        let index = accelerator.map_or(NOT_ACCELERATED, |accelerator| {
            self.accelerators.push(accelerator);
            self.accelerators.len() as u32 - 1
        });
        self.set_cell(row, self.symbols + ACCELERATOR, index);
    }

    /// Accelerators are numbered in the order in which they were set.
    #[inline(always)]
    pub fn accelerator_index(&self, row: Row) -> usize {
        self.cell(row, self.symbols + ACCELERATOR) as usize
    }

    /// That of a state which has a transition with [`Entry::LOOP`].
    #[inline(always)]
    pub fn accelerator(&self, row: Row) -> &Accelerator {
        &self.accelerators[self.accelerator_index(row)]
    }

    /// Panics unless `row` is one of this table's. It might be another's, or have been cleared.
    #[inline(always)]
    fn check(&self, row: Row) {
        assert!(u64::from(self.state(row)) * u64::from(4 * self.stride) == row.0.into());
    }

    /// The column of the `index`th note on the first symbol.
    #[inline(always)]
    fn note_column(&self, index: u32) -> u32 {
        self.symbols * (1 + index) + OWN_CELLS
    }

    #[inline(always)]
    fn cell(&self, row: Row, column: u32) -> u32 {
        self.cells[(row.0 / 4 + column) as usize]
    }

    fn set_cell(&mut self, row: Row, column: u32, value: u32) {
        self.check(row);
        self.cells[(row.0 / 4 + column) as usize] = value;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn table_of(symbols: u32, states: usize) -> (Table, Vec<Row>) {
        let mut table = Table::new(symbols, 0);
        let rows = (0..states).map(|_| table.add_row()).collect();
        (table, rows)
    }

    #[test]
    #[should_panic(expected = "assertion failed")]
    fn refuses_a_transition_to_a_row_of_another_table() {
        let ((mut table, rows), (_, foreign)) = (table_of(4, 3), table_of(5, 2));
        table.set_entry(rows[0], 0, Entry::new(foreign[1], 0));
    }

    #[test]
    #[should_panic(expected = "out of bounds")]
    fn refuses_a_transition_to_a_row_that_was_cleared() {
        let (mut table, rows) = table_of(4, 3);
        table.clear();
        let first = table.add_row();
        table.set_entry(first, 0, Entry::new(rows[2], 0));
    }

    #[test]
    #[should_panic(expected = "assertion failed")]
    fn refuses_a_note_where_the_next_row_has_its_transitions() {
        let (mut table, rows) = table_of(4, 2);
        table.set_note(rows[0], 0, 0, u32::MAX);
    }
}
