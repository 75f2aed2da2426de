//! A state, and a transition to one.

/// A state of a DFA. Only a table can make one.
///
/// In a dense table it is the offset of the state's row in bytes, so that a step needs no multiplication.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Row(pub(super) u32);

impl Row {
    /// Differs between the states of one table.
    pub fn id(self) -> u32 {
        self.0
    }
}

/// A transition: the next state, and flags in the low byte.
///
/// An assertion needs the unit after a position, so a match is reported by the transition on the
/// unit that follows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Entry(pub(super) u32);

impl Entry {
    /// A match ends before this unit. In a reverse DFA, one begins after it.
    pub const MATCH: u32 = 1;
    /// The state loops here, and has an accelerator that finds where it stops doing so.
    pub const LOOP: u32 = 1 << 4;
    /// No thread goes on, so the search is over.
    pub const STOP: u32 = 1 << 6;
    /// The transition is not computed yet, or depends on a look-around. It comes with
    /// [`Entry::STOP`], so that the hot loops need no test of their own for it.
    pub const PENDING: u32 = 1 << 7;

    /// In a forward DFA: the match did not begin at the remembered start.
    pub const UNSURE: u32 = 1 << 1;
    /// In a forward DFA: the match is empty.
    pub const EMPTY: u32 = 1 << 2;
    /// In a forward DFA: after this unit no match is under way.
    pub const IDLE: u32 = 1 << 3;
    /// In a forward DFA: the oldest threads now begin at this unit, so remember it as the start.
    pub const FRESH: u32 = 1 << 5;

    /// In a DFA for groups: more than one thread goes on, or one saves too many slots for one pass.
    pub const FORKS: u32 = 1 << 1;
    /// In a DFA for groups: a thread saves a slot or changes its place in the list.
    pub const MOVES: u32 = 1 << 2;
    /// In a DFA for groups: the one thread saves more than two slots.
    pub const SAVES_MANY: u32 = 1 << 3;

    /// What a new row is filled with. It leads to the first row.
    pub const UNKNOWN: Entry = Entry(Entry::STOP | Entry::PENDING);
    /// Leads to the first row, and has no flags.
    pub const BLANK: Entry = Entry(0);
    /// The bits below the next state.
    pub const FLAG_BITS: u32 = 8;
    /// Every [`Row`] must be less than this to fit.
    pub const MAX_ROW: usize = 1 << (32 - Entry::FLAG_BITS);

    /// The transition to `next`.
    pub fn new(next: Row, flags: u32) -> Entry {
        Entry(next.0 << Entry::FLAG_BITS | flags & 0xFF)
    }

    /// The state that it leads to.
    #[inline(always)]
    pub fn next(self) -> Row {
        Row(self.0 >> Entry::FLAG_BITS)
    }

    /// Whether it has any of `flags`.
    #[inline(always)]
    pub fn has(self, flags: u32) -> bool {
        self.flags() & flags != 0
    }

    /// All that it has.
    #[inline(always)]
    pub fn flags(self) -> u32 {
        self.0 & 0xFF
    }
}

/// A position and a state, or neither. As one number, it takes one conditional move to update.
#[derive(Clone, Copy)]
pub struct Visit(u64);

impl Visit {
    /// Neither.
    pub const NONE: Visit = Visit(u64::MAX);

    /// The position must fit 32 bits, as any in a haystack does.
    #[inline(always)]
    pub fn new(at: usize, row: Row) -> Visit {
        Visit((at as u64) << 32 | u64::from(row.0))
    }

    /// The position and the state.
    #[inline(always)]
    pub fn get(self) -> Option<(usize, Row)> {
        (self.0 != Visit::NONE.0).then_some(((self.0 >> 32) as usize, Row(self.0 as u32)))
    }
}
