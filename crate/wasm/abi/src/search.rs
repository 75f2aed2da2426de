//! What a search is asked, and what it answers. Offsets count the units that the text came in.

use crate::record::{Numbered, numbered, record};
use linrex::input::Form;
use linrex::meta::{Previous, Progress};
use linrex::precompiled::Invalid;
use linrex::search::Goal;

numbered!(Goal: Exists, Earliest, Ends, Spans, Captures, Patterns);
numbered!(Progress: Paused, Finished, NeedsText, NeedsContext, OutOfSteps);
numbered!(Previous: Nothing, Match, EmptyMatch, Gap);
numbered!(Form: Bytes, String, CodeUnits);
numbered!(Invalid: Foreign, Newer, Truncated, Overlong, Altered, Malformed);

record! {
    /// Where the parts of a [`linrex::dfa::Utf16Table`] are. An address counts words.
    WalkLayout {
        /// The address of its cells.
        cells,
        /// How far past its entry a note lies.
        to_note,
        /// The row that starts an anchored search.
        anchored_starts,
        /// The address of its records and lists of slots.
        lists,
        /// The address of the symbols of the characters below U+0100.
        latin1,
        /// The address of the pages for the other code units, or 0 until they are asked for.
        pages,
        /// The symbol for either end of the string.
        edge,
        /// 1 if the symbol behind a start can matter.
        looks_behind,
        /// 1 if each half of a surrogate pair is a character.
        counts_code_units,
        /// The address of its [`LookAheadRecord`]s.
        groups_ahead,
        /// How many there are.
        groups_ahead_count,
        /// The NFA states that the call has visited.
        visits,
    }
}

record! {
    /// A [`linrex::analysis::Probe`].
    ProbeRecord {
        /// Its offset, which may be negative.
        offset,
        /// A bit for each of the first 32 characters.
        ascii0,
        /// And of the next.
        ascii1,
        /// And of the next.
        ascii2,
        /// And of the last.
        ascii3,
    }
}

record! {
    /// A look-ahead with groups.
    LookAheadRecord {
        /// The index of the pattern that it is part of.
        pattern,
        /// Its first slot.
        slot,
        /// The row that starts it.
        starts,
    }
}

bitflags::bitflags! {
    /// The parts of a [`Request`].
    #[derive(Clone, Copy)]
    pub struct Mode: u32 {
        /// The bits of the [`Goal`].
        const GOAL = 7;
        /// Under [`Goal::Spans`], each result is a [`MatchRecord`] and not only its start and end.
        const WITH_PATTERN = 1 << 3;
        /// Each match begins where the last ended.
        const ANCHORED = 1 << 4;
        /// The text stops short of the end, or of what assertions may read past it.
        const PARTIAL = 1 << 5;
        /// An empty match may follow another match, as in JavaScript.
        const TOUCHING = 1 << 6;
        /// The input has more before the text.
        const CUT_BEFORE = 1 << 7;
        /// The input has more after the text, whether or not that is within the bounds.
        const CUT_AFTER = 1 << 8;
        /// Times [`Reply::previous`] of the search before.
        const PREVIOUS = 1 << 9;
    }
}

/// What a search is asked, as one word.
///
/// Its goal says what the results are: none for [`Goal::Exists`] and [`Goal::Ends`], an end for
/// [`Goal::Earliest`], a [`CaptureRecord`] for [`Goal::Captures`], and an index for [`Goal::Patterns`].
#[derive(Clone, Copy)]
pub struct Request(pub u32);

impl Request {
    /// What is to be found out.
    #[inline(always)]
    pub fn goal(self) -> Goal {
        Goal::from_word(self.0 & Mode::GOAL.bits())
    }

    /// Whether a flag is set.
    #[inline(always)]
    pub fn has(self, flag: Mode) -> bool {
        self.0 & flag.bits() != 0
    }

    /// What ends where the search begins.
    #[inline(always)]
    pub fn previous(self) -> Previous {
        Previous::from_word(self.0 / Mode::PREVIOUS.bits())
    }
}

record! {
    /// What the last call left for the binding. It has a fixed address.
    Reply {
        /// The address of the results.
        results,
        /// Their length.
        result_words,
        /// A [`Progress`].
        progress,
        /// Where the iteration goes on.
        start,
        /// A [`Previous`].
        previous,
        /// How many matches the engine's last iteration came to, even if it was then stopped.
        matches,
    }
}

record! {
    /// A match.
    MatchRecord {
        /// Where it begins.
        start,
        /// Where it ends.
        end,
        /// The index of its pattern, and its edits, as in [`linrex::search::Match`].
        pattern,
    }
}

record! {
    /// A match, followed by its slots. Those that are unset at either end may be left out.
    CaptureRecord {
        /// Where it begins.
        start,
        /// Where it ends.
        end,
        /// The index of its pattern, and its edits, as in [`linrex::search::Match`].
        pattern,
        /// Which slot comes first. Group `g` has slots `2g - 2` and `2g - 1`.
        first_slot,
        /// How many follow. Each is an offset or [`crate::NONE`].
        slot_count,
    }
}
