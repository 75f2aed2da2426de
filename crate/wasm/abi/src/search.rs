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
