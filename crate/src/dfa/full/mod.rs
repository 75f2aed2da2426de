//! Full DFAs: every state is built ahead of time, minimised and stored, and a search needs no NFA.
//!
//! The states and their flags are those of the lazy DFAs, so both find the same matches. A dense
//! one is loaded into the same [`Table`] and runs the same loops. `[ab]*a[ab]{30}` has no full DFA
//! worth the name: it would take a billion states.

#[cfg(feature = "tools")]
mod determinize;
#[cfg(feature = "tools")]
mod minimize;
mod read;
mod scan;
mod sparse;
mod sweep;
#[cfg(feature = "tools")]
mod write;

#[cfg(feature = "tools")]
pub use determinize::{Budget, Draft, TooBig};
#[cfg(feature = "tools")]
pub use minimize::merge_symbols;
pub use scan::Dfa;

use super::table::{Entry, Row, Table};
use crate::nfa::Symbol;
use sparse::Sparse;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// Each state lists a transition for every symbol.
    Dense,
    /// A state lists only where it differs from an earlier one, or from its commonest transition.
    Sparse,
}

/// A stored transition is the next state above these bits, which are the flags of an [`Entry`].
const FLAG_BITS: u32 = 7;
const _: () = {
    let flags = [Entry::MATCH, Entry::UNSURE, Entry::EMPTY, Entry::IDLE];
    assert!(matches!(flags, [1, 2, 4, 8]), "stored patterns have these flags");
    assert!(matches!([Entry::LOOP, Entry::FRESH, Entry::STOP], [16, 32, 64]), "and these");
};

/// An [`Entry`] has 24 bits for a sparse state, or for the offset of a dense row.
const MAX_ROW: usize = 1 << 24;
/// After its transitions a dense row has the three cells that [`Table`] keeps for itself.
const OWN_CELLS: usize = 3;

enum Transitions {
    Dense(Table),
    Sparse(Sparse),
}

impl Transitions {
    #[inline(always)]
    fn entry(&self, row: Row, symbol: Symbol) -> Entry {
        match self {
            Transitions::Dense(table) => table.entry(row, symbol),
            Transitions::Sparse(sparse) => sparse.entry(row, symbol),
        }
    }

    #[inline(always)]
    fn state(&self, row: Row) -> usize {
        match self {
            Transitions::Dense(table) => table.cell(row, table.symbols() + 1) as usize,
            Transitions::Sparse(_) => row.0 as usize,
        }
    }
}
