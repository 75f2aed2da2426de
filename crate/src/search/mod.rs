//! What every engine takes and gives: a [`Search`] goes in, and an [`Outcome`] comes out.

mod clock;
mod meter;
mod outcome;
mod shortcuts;

pub use clock::Clock;
pub use meter::Meter;
pub use outcome::{GaveUp, Halt, Match, OutOfSteps, Outcome, UNKNOWN_START, UNSET};
pub use shortcuts::Shortcuts;

use crate::input::{Bounds, Haystack};
use core::ops::Range;

/// One search of one haystack. Every engine takes this, beside its automaton.
pub struct Search<'a> {
    /// The text. Assertions may read all of it.
    pub haystack: &'a Haystack,
    /// Where a match must lie.
    pub bounds: Bounds,
    /// What the caller wants to know.
    pub goal: Goal,
    /// More text follows the haystack, so a result that depends on its end does not count yet.
    pub is_partial: bool,
    /// Engines charge it for the work that they do.
    pub meter: &'a Meter,
    /// Decides the pattern's look-arounds.
    pub oracle: &'a mut dyn Oracle,
}

impl Search<'_> {
    /// The same search within other bounds.
    #[inline(always)]
    pub fn within(&mut self, bounds: Bounds) -> Search<'_> {
        let Search { haystack, goal, is_partial, meter, .. } = *self;
        Search { haystack, bounds, goal, is_partial, meter, oracle: self.oracle }
    }

    /// How far a DFA may run from `at` before it asks whether to stop. An accelerator stops wherever it is
    /// told to, so this splits no character.
    #[inline(always)]
    pub fn slice_end(&self, at: usize) -> usize {
        match self.meter.slice_end(at, self.bounds.end) {
            end if end == self.bounds.end => end,
            cut => self.haystack.ceil_boundary(cut).min(self.bounds.end),
        }
    }
}

/// What a search has to find out. The less that is, the sooner an engine can stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// Whether there is a match. Its offsets mean nothing.
    Exists,
    /// The least end of any match. Its start means nothing.
    Earliest,
    /// Where the matches end, which is enough to count them. A start may be [`UNKNOWN_START`].
    Ends,
    /// Where the matches begin and end.
    Spans,
    /// The same, and their groups.
    Captures,
    /// Which patterns of a set match anywhere.
    Patterns,
}

impl Goal {
    /// Whether the first match that an engine comes upon will do, even if a better one may follow.
    #[inline(always)]
    pub fn takes_any_match(self) -> bool {
        matches!(self, Goal::Exists | Goal::Earliest)
    }

    /// Whether the start of each match must be known.
    #[inline(always)]
    pub fn needs_starts(self) -> bool {
        matches!(self, Goal::Spans | Goal::Captures)
    }
}

/// Which of the matches that begin leftmost wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Preference {
    /// The one that a backtracker would find first, as in Perl and JavaScript.
    First,
    /// The longest, as in POSIX.
    Longest,
}

/// Decides look-arounds for the engine that runs the pattern around them.
pub trait Oracle {
    /// Whether the look-around with this number holds at a position.
    fn holds(&mut self, look_around: u32, at: usize) -> bool;

    /// The next positions in a row at which it holds, if that is known with no search. They may be fewer
    /// than there are, or none. It holds nowhere from the start of `span` up to them.
    fn next_run(&mut self, _look_around: u32, _span: Range<usize>) -> Option<Range<usize>> {
        None
    }
}

/// The oracle of a pattern that has no look-around to ask about.
pub struct NoLookArounds;

impl Oracle for NoLookArounds {
    fn holds(&mut self, _: u32, _: usize) -> bool {
        false
    }
}

/// As the position from which an engine may pause: it runs until its result is settled.
pub const NO_PAUSE: usize = usize::MAX;
