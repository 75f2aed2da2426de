//! Rows that list only their exceptions, and take the rest from an earlier row or one transition.
//!
//! In a dictionary's DFA, the state after `abc` acts as the one after `bc` does, except on the few
//! letters that go on from `abc`. So a row has one or two transitions, and not one for each letter.

use super::super::table::{Entry, Row};
use super::read::Cells;
use crate::base::stored::{Reader, push};
use crate::nfa::Symbol;

/// The kinds of row. Each greater number names a base: state 0, state 1, and so on.
pub(super) const FULL: u32 = 0;
pub(super) const UNIFORM: u32 = 1;
/// Together these bound the time of a lookup.
pub(super) const MAX_EXCEPTIONS: usize = 64;
const MAX_DEPTH: u32 = 8;

/// A [`Row`] is the number of its state.
pub(super) struct Sparse {
    /// Where in `words` each state's row begins.
    rows: Vec<u32>,
    /// A row is [`FULL`] and its entries. Or it is [`UNIFORM`] and its uniform entry, or how many
    /// rows deep it is and where its base begins; then a count, and that many pairs of a symbol and an entry.
    words: Vec<u32>,
}

impl Sparse {
    #[inline(never)]
    pub(super) fn entry(&self, row: Row, symbol: Symbol) -> Entry {
        let mut at = self.rows[row.0 as usize] as usize;
        loop {
            let kind = self.words[at];
            if kind == FULL {
                return Entry(self.words[at + 1 + symbol as usize]);
            }
            let (rest, count) = (self.words[at + 1], self.words[at + 2] as usize);
            let exceptions = self.words[at + 3..][..2 * count].as_chunks().0;
            match exceptions.iter().find(|&&[listed, _]| listed == symbol) {
                Some(&[_, entry]) => return Entry(entry),
                None if kind == UNIFORM => return Entry(rest),
                None => at = rest as usize,
            }
        }
    }

    #[inline(always)]
    pub(super) fn read(from: &mut Reader, cells: Cells, symbols: u32) -> Sparse {
        let (mut rows, mut words) = (Vec::new(), Vec::new());
        while rows.len() < cells.states as usize && !from.has_failed() {
            let kind = from.up_to(UNIFORM as usize + rows.len()) as u32;
            let (first, mut count) = (words.len() as u32, symbols);
            if kind == FULL {
                push(&mut words, 0);
            } else {
                let base = rows.get(kind.wrapping_sub(UNIFORM + 1) as usize).copied();
                let depth = base.map_or(0, |base: u32| words[base as usize].max(1)) + 1;
                from.require(depth <= MAX_DEPTH);
                push(&mut words, depth);
                push(&mut words, base.unwrap_or_else(|| cells.read(from)));
                count = from.up_to(MAX_EXCEPTIONS) as u32;
                push(&mut words, count);
            }
            for _ in 0..count {
                if kind != FULL {
                    push(&mut words, from.below(symbols));
                }
                push(&mut words, cells.read(from));
            }
            push(&mut rows, first);
        }
        Sparse { rows, words }
    }
}
