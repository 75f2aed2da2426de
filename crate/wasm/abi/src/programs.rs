//! What the binding is told of a program.

use crate::record::{numbered, record};

bitflags::bitflags! {
    /// Facts about a program.
    #[derive(Clone, Copy)]
    pub struct ProgramFlags: u32 {
        /// Each half of a surrogate pair must be a character of its own.
        const SPLITS_PAIRS = 1;
        /// The input must be bytes. Only the runtime says so.
        const BYTES_ONLY = 1 << 1;
        /// A search may read far from its match.
        const LOOKS_FAR = 1 << 2;
        /// A search may run out of steps.
        const BACKTRACKS = 1 << 3;
        /// Short searches of strings can run on their UTF-16.
        const SEARCHES_UTF16 = 1 << 4;
        /// It has look-arounds of more than one character.
        const HAS_SUB_NFAS = 1 << 5;
        /// A search may run out of room for its threads.
        const HAS_COUNTERS = 1 << 6;
        /// A look-around that may read far has groups, so finding those of all matches may take quadratic time.
        const HAS_FAR_GROUPS = 1 << 7;
    }
}

/// The variants of [`linrex::meta::Transfer`].
#[derive(Clone, Copy, Debug)]
pub enum TransferKind {
    /// From where the search begins.
    Chunks,
    /// From the start, a little at first.
    Prefix,
    /// Only the end.
    Suffix,
    /// From a rare character.
    SkipTo,
    /// Nothing of a string.
    IndexOf,
}

numbered!(TransferKind: Chunks, Prefix, Suffix, SkipTo, IndexOf);

record! {
    /// What holds for every match. [`crate::NONE`] stands for no character, and for no bound.
    ///
    /// The engine follows it with the text around the character to skip to, and the pattern if it is a plain
    /// string. Then for each pattern come
    /// the number of groups that take part in every match, the number of groups, and the name of each.
    /// A text is the number of its code points, and then each of them.
    Description {
        /// [`ProgramFlags`].
        flags,
        /// No match has fewer characters.
        min_chars,
        /// An ASCII character that every match has.
        required_char,
        /// A [`TransferKind`].
        transfer,
        /// The bytes in a suffix, or the most that a match has before the character to skip to.
        transfer_bytes,
        /// Where that character is in its text.
        skip_index,
    }
}
