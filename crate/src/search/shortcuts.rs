//! A switch for every shortcut, so that tests can hold each against the reference matcher.

/// The shortcuts that are on. With none, every search runs on the PikeVM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shortcuts(pub u32);

impl Shortcuts {
    /// Branches share their common prefixes in the NFA.
    pub const TRIE: u32 = 1;
    /// In `x{0,n}`, a preferred thread with more repeats left drops one with fewer.
    pub const SUBSUME: u32 = 1 << 1;
    /// The first few short searches run on the backtracker, before any table is built.
    pub const COLD_START: u32 = 1 << 2;
    /// Vector scans skip to where a required literal stands.
    pub const LITERALS: u32 = 1 << 3;
    pub const DFA: u32 = 1 << 4;
    /// The forward DFA follows where its match began, and so seldom needs the reverse one.
    pub const TRACK_START: u32 = 1 << 5;
    /// Vector scans skip through states that loop on themselves.
    pub const SKIP_LOOPS: u32 = 1 << 6;
    /// The DFA runs over four stretches of the haystack at once.
    pub const SWEEP: u32 = 1 << 7;
    /// A pattern that ends in `$` is searched backward from the end.
    pub const FROM_END: u32 = 1 << 8;
    /// When the DFA's cache thrashes, each start is tried on its own.
    pub const ATTEMPTS: u32 = 1 << 9;
    pub const ONE_PASS: u32 = 1 << 10;
    pub const TAGGED: u32 = 1 << 11;
    /// Captures that no DFA resolves go to the backtracker before the PikeVM.
    pub const BACKTRACK: u32 = 1 << 12;
    /// Searches wait to be caught reading far past their matches before they pay for the backward
    /// scan that prevents it. Off, they pay at once.
    pub const DEFER_LIVENESS: u32 = 1 << 13;
    /// A look-around of one character is decided like `\b`, and so is a longer one that its
    /// nearest unit rules out.
    pub const PEEK: u32 = 1 << 14;
    /// A look-around is tried where it is asked, until that has cost as much as one scan that
    /// decides it everywhere. Off, the scan comes at once.
    pub const DEFER_TABLES: u32 = 1 << 15;
    /// Groups at a fixed distance from the ends of a match take no second pass.
    pub const PLACE_GROUPS: u32 = 1 << 16;

    pub const ALL: Shortcuts = Shortcuts((1 << 17) - 1);

    #[inline(always)]
    pub fn has(self, shortcut: u32) -> bool {
        self.0 & shortcut != 0
    }
}
