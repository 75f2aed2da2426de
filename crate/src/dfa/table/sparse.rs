//! Rows that list only their exceptions, and take the rest from an earlier row or one transition.
//!
//! In a dictionary's DFA, the state after `abc` acts as the one after `bc` does, except on the few
//! letters that go on from `abc`. So a row has one or two transitions, and not one for each letter.
//! These are the default transitions of Kumar and others' D²FA.

use super::entry::{Entry, Row};
use crate::base::stored::{Reader, push};
use crate::nfa::Symbol;
use alloc::vec::Vec;

/// The number that a stored row begins with.
pub struct RowKind;

impl RowKind {
    /// It lists every transition.
    pub const FULL: u32 = 0;
    /// It has one transition for all the symbols that it does not list.
    pub const UNIFORM: u32 = 1;
    /// It takes those from state 0. The next number stands for state 1, and so on.
    pub const FIRST_BASE: u32 = 2;
}

/// A row lists at most this many. With [`MAX_DEPTH`], it bounds the time of a lookup.
pub const MAX_EXCEPTIONS: usize = 64;
const MAX_DEPTH: u32 = 8;

/// A table that is smaller than a dense one, and slower. Its [`Row`] is the number of a state.
pub struct SparseTable {
    /// Where in `words` each state's row begins.
    rows: Vec<u32>,
    /// A row is [`RowKind::FULL`] and its entries. Or it is [`RowKind::UNIFORM`] and its uniform entry, or how many
    /// rows deep it is and where its base begins; then a count, and that many pairs of a symbol and an entry.
    words: Vec<u32>,
}

impl SparseTable {
    /// The row of a state, by its number.
    pub fn row(state: u32) -> Row {
        Row(state)
    }

    /// The inverse of [`SparseTable::row`].
    pub fn state(row: Row) -> u32 {
        row.0
    }

    /// The transition from `row` on `symbol`.
    #[inline(never)]
    pub fn entry(&self, row: Row, symbol: Symbol) -> Entry {
        let mut at = self.rows[row.0 as usize] as usize;
        loop {
            let kind = self.words[at];
            if kind == RowKind::FULL {
                return Entry(self.words[at + 1 + symbol as usize]);
            }
            let (rest, count) = (self.words[at + 1], self.words[at + 2] as usize);
            let exceptions = self.words[at + 3..][..2 * count].as_chunks().0;
            match exceptions.iter().find(|&&[listed, _]| listed == symbol) {
                Some(&[_, entry]) => return Entry(entry),
                None if kind == RowKind::UNIFORM => return Entry(rest),
                None => at = rest as usize,
            }
        }
    }

    /// Reads the rows of `states` states.
    #[inline(always)]
    pub fn read(
        from: &mut Reader,
        states: u32,
        symbols: u32,
        read_entry: impl Fn(&mut Reader) -> Entry,
    ) -> SparseTable {
        let (mut rows, mut words) = (Vec::new(), Vec::new());
        while rows.len() < states as usize && !from.has_failed() {
            let kind = from.up_to(RowKind::UNIFORM as usize + rows.len()) as u32;
            let (first, mut count) = (words.len() as u32, symbols);
            if kind == RowKind::FULL {
                push(&mut words, 0);
            } else {
                let base = rows.get(kind.wrapping_sub(RowKind::FIRST_BASE) as usize).copied();
                let depth = base.map_or(0, |base: u32| words[base as usize].max(1)) + 1;
                from.require(depth <= MAX_DEPTH);
                push(&mut words, depth);
                push(&mut words, base.unwrap_or_else(|| read_entry(from).0));
                count = from.up_to(MAX_EXCEPTIONS) as u32;
                push(&mut words, count);
            }
            for _ in 0..count {
                if kind != RowKind::FULL {
                    push(&mut words, from.below(symbols));
                }
                push(&mut words, read_entry(from).0);
            }
            push(&mut rows, first);
        }
        SparseTable { rows, words }
    }
}
