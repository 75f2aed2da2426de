//! A switch for every optimisation, so that tests can hold each against the reference matcher.

bitflags::bitflags! {
    /// The optimisations that are on. With only [`Shortcuts::DEFER_LIVENESS`], every search runs on
    /// the PikeVM.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Shortcuts: u32 {
        /// Branches share their common prefixes in the NFA.
        const TRIE = 1;
        /// In `x{0,n}`, a preferred thread with more repeats left drops one with fewer.
        const SUBSUME = 1 << 1;
        /// The first few short searches run on the bounded backtracker, before any table is built.
        const COLD_START = 1 << 2;
        /// Prefilters skip to where a required literal stands.
        const LITERALS = 1 << 3;
        /// Lazy DFAs find matches.
        const DFA = 1 << 4;
        /// The forward DFA follows where its match began, and so seldom needs the reverse one.
        const TRACK_START = 1 << 5;
        /// Vector scans, or `indexOf`, skip through DFA states that loop on themselves.
        const ACCELERATE = 1 << 6;
        /// The DFA runs over four parts of the haystack at once.
        const INTERLEAVE = 1 << 7;
        /// A pattern that ends in `$` is searched backward from the end.
        const REVERSE_ANCHORED = 1 << 8;
        /// When the DFA's cache thrashes, each start is tried on its own.
        const ANCHORED_ATTEMPTS = 1 << 9;
        /// The one-pass DFA finds groups.
        const ONE_PASS = 1 << 10;
        /// The tagged DFA finds groups.
        const TAGGED = 1 << 11;
        /// Groups that no DFA finds go to the bounded backtracker before the PikeVM.
        const BACKTRACK = 1 << 12;
        /// The liveness engine is used only once searches have read far past their matches. Off, it
        /// is used at once.
        const DEFER_LIVENESS = 1 << 13;
        /// A look-around of one character is decided like `\b`, and so is a longer one that its
        /// nearest character rules out.
        const CHAR_AROUNDS = 1 << 14;
        /// A look-around is tried where it is needed, until that has cost as much as one scan that
        /// decides it everywhere. Off, the scan comes at once.
        const DEFER_TABLES = 1 << 15;
        /// Groups at a fixed distance from the ends of a match take no second pass.
        const FIXED_GROUPS = 1 << 16;
        /// A pattern with counters is first searched for without their bounds.
        const RELAX = 1 << 17;
        /// When the DFA's cache thrashes and many threads live, they are stepped as bits.
        const BIT_PARALLEL = 1 << 18;
        /// Short searches of strings run on their UTF-16, in one pass of a DFA of their own.
        const UTF16_DFA = 1 << 20;
        /// The budgeted backtracker leaves out the branches that the next character rules out.
        const VIABLE_BRANCHES = 1 << 21;
        /// In short searches, back-references need no backtracker while their group's text is short.
        const SPELL_OUT = 1 << 22;
        /// Perl's features run on the linear engines where they can, even if backtracking is allowed.
        const LINEARIZE = 1 << 23;
        /// A set is searched in parts, each only where its literals are.
        const SPLIT = 1 << 24;
        /// A set is split only once its DFA has built too many states. Off, it is split at once, and
        /// searched in tiny blocks.
        const DEFER_SPLIT = 1 << 25;
        /// Where many lines match, each is searched only up to its first match.
        const LINE_BY_LINE = 1 << 26;
        /// While lines match from their start, one anchored pass over each finds its match and groups.
        const LINE_STARTS = 1 << 27;
        /// A set of plain strings is searched with no trees and no NFA.
        const STRING_LIST = 1 << 28;
        /// Only a long list is searched so. Off, any is.
        const DEFER_STRING_LIST = 1 << 29;
    }
}

impl Shortcuts {
    /// Whether `shortcut` is on.
    #[inline(always)]
    pub fn has(self, shortcut: Shortcuts) -> bool {
        self.contains(shortcut)
    }
}
