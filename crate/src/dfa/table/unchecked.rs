//! Reads a table without a bounds check at each step. Nothing else does.
//!
//! Each way in checks its first row and its columns once. From there on [`Table`]'s invariant says
//! that every transition leads to another whole row, and the borrow says that the table stays as it is.

use super::{Entry, Row, STAY, Table};
use crate::nfa::{Alphabet, Symbol};

/// A state that is known to be in its table, which has a column for each symbol of the alphabet,
/// and at least `NOTES` notes.
#[derive(Clone, Copy)]
pub struct Walker<'a, const NOTES: usize> {
    cells: &'a [u32],
    alphabet: &'a Alphabet,
    /// In bytes.
    note_columns: [u32; NOTES],
    row: Row,
}

/// One transition from a [`Walker`]'s state.
#[derive(Clone, Copy)]
pub struct Step<'a, const NOTES: usize> {
    from: Walker<'a, NOTES>,
    /// In bytes.
    column: u32,
    entry: Entry,
    /// The bytes in the unit.
    pub width: usize,
}

impl<'a, const NOTES: usize> Walker<'a, NOTES> {
    /// The state.
    #[inline(always)]
    pub fn row(self) -> Row {
        self.row
    }

    /// The transition on the first unit in the four bytes of `word`, if [`Alphabet::quick`] knows it.
    #[inline(always)]
    pub fn step(self, word: u32) -> Option<Step<'a, NOTES>> {
        let (symbol, width) = self.alphabet.quick(word)?;
        // SAFETY: an alphabet's symbols are below its count, which is the table's.
        let entry = Entry(unsafe { self.cell(4 * symbol) });
        Some(Step { from: self, column: 4 * symbol, entry, width })
    }

    /// # Safety
    /// `column` must be the offset in bytes of a cell within a row.
    #[inline(always)]
    unsafe fn cell(self, column: u32) -> u32 {
        debug_assert!(((self.row.0 + column) as usize) < size_of_val(self.cells));
        // SAFETY: the row is whole. The column is added first, as it is known before the row is.
        unsafe { *self.cells.as_ptr().byte_add(column as usize).byte_add(self.row.0 as usize) }
    }
}

impl<'a, const NOTES: usize> Step<'a, NOTES> {
    /// The transition.
    #[inline(always)]
    pub fn entry(self) -> Entry {
        self.entry
    }

    /// The `index`th note on it.
    #[inline(always)]
    pub fn note(self, index: u32) -> u32 {
        // SAFETY: a row has each of the walker's notes for every symbol.
        unsafe { self.from.cell(self.from.note_columns[index as usize] + self.column) }
    }

    /// The state that it leads to.
    #[inline(always)]
    pub fn follow(self) -> Walker<'a, NOTES> {
        Walker { row: self.entry.next(), ..self.from }
    }
}

/// How many parts of a block [`Table::run_interleaved`] runs at once.
pub const LANES: usize = 4;
/// The bytes in each.
pub const LANE_BYTES: usize = 512;

/// A column for each value of a byte. Invariant: each is a transition in a table of `symbols` columns.
pub struct Columns {
    /// In bytes.
    offsets: [u32; 256],
    symbols: u32,
}

impl Columns {
    /// On a byte for which `symbol_of` gives no symbol below `symbols`, every state stays as it is.
    pub fn new(symbols: u32, symbol_of: impl Fn(u8) -> Symbol) -> Columns {
        let offsets = core::array::from_fn(|byte| 4 * symbol_of(byte as u8).min(symbols + STAY));
        Columns { offsets, symbols }
    }

    /// The column of a byte, for [`Table::entry`].
    #[inline(always)]
    pub fn of(&self, byte: u8) -> Symbol {
        self.offsets[usize::from(byte)] / 4
    }
}

impl Table {
    /// Panics unless `row` and `alphabet` belong to this table, and it has that many notes.
    #[inline(always)]
    pub fn walker<'a, const NOTES: usize>(
        &'a self,
        alphabet: &'a Alphabet,
        row: Row,
    ) -> Walker<'a, NOTES> {
        self.check(row);
        assert!(alphabet.count() == self.symbols && NOTES <= self.notes as usize);
        let note_columns = core::array::from_fn(|index| 4 * self.note_column(index as u32));
        Walker { cells: &self.cells, alphabet, note_columns, row }
    }

    /// Runs all lanes of `block` in turns, a byte at a time, and writes each transition to `trace`.
    /// The first lane begins in `first`, and the others in the table's first row.
    ///
    /// Raw pointers let every offset here fold into its load, which leaves seven instructions a byte.
    #[inline(never)]
    pub fn run_interleaved(
        &self,
        columns: &Columns,
        first: Row,
        block: &[u8; LANES * LANE_BYTES],
        trace: &mut [Entry; LANES * LANE_BYTES],
    ) {
        self.check(first);
        assert!(columns.symbols == self.symbols);
        let cells = self.cells.as_ptr().cast::<Entry>();
        let in_first_row: [*const Entry; 256] =
            core::array::from_fn(|byte| cells.wrapping_byte_add(columns.offsets[byte] as usize));
        let mut rows = [Row(0); LANES];
        rows[0] = first;
        let (mut bytes, mut trace) = (block.as_ptr(), trace.as_mut_ptr());
        let end = block[LANE_BYTES..].as_ptr();
        while bytes != end {
            // SAFETY: both pointers stay in the first lane, so each offset is inside the block. Each
            // column is a transition, and each row is the first, was checked, or comes from one.
            unsafe {
                for unrolled in 0..4 {
                    for (lane, row) in rows.iter_mut().enumerate() {
                        let offset = lane * LANE_BYTES + unrolled;
                        let column = in_first_row[usize::from(*bytes.add(offset))];
                        let entry = *column.byte_add(row.0 as usize);
                        *trace.add(offset) = entry;
                        *row = entry.next();
                    }
                }
                (bytes, trace) = (bytes.add(4), trace.add(4));
            }
        }
    }
}
