//! How a transition is stored. docs/precompiled-format.md fixes this, while [`Entry`] may change.

use crate::dfa::table::Entry;

/// How the rows of a stored DFA are laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// Each state lists a transition for every symbol.
    Dense,
    /// A state lists only where it differs from an earlier one, or from its commonest transition.
    Sparse,
}

impl Layout {
    /// How many states the format allows.
    pub(super) fn max_states(self, symbols: u32) -> usize {
        const MAX_DENSE_CELLS: usize = 1 << 22;
        const MAX_SPARSE_STATES: usize = 1 << 24;
        const _: () =
            assert!(4 * MAX_DENSE_CELLS <= Entry::MAX_ROW && MAX_SPARSE_STATES <= Entry::MAX_ROW);
        match self {
            Layout::Dense => MAX_DENSE_CELLS / (symbols as usize + 3),
            Layout::Sparse => MAX_SPARSE_STATES,
        }
    }
}

/// A stored transition is the next state above these flags, the lowest bit first.
const FLAGS: [u32; 7] = [
    Entry::MATCH,
    Entry::UNSURE,
    Entry::EMPTY,
    Entry::IDLE,
    Entry::LOOP,
    Entry::FRESH,
    Entry::STOP,
];

/// Every stored transition of a DFA with this many states is less than this.
pub(super) fn transition_limit(states: u32) -> u32 {
    states << FLAGS.len()
}

pub(super) fn encode_transition(next: u32, flags: u32) -> u32 {
    FLAGS.iter().rev().fold(next, |stored, flag| stored << 1 | u32::from(flags & flag != 0))
}

/// The next state, and the flags of an [`Entry`].
pub(super) fn decode_transition(stored: u32) -> (u32, u32) {
    let flags = (0..).zip(FLAGS).fold(0, |all, (bit, flag)| all | ((stored >> bit & 1) * flag));
    (stored >> FLAGS.len(), flags)
}
