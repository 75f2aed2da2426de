//! What every engine takes and gives.

mod shortcuts;

pub use shortcuts::Shortcuts;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Match {
    pub start: usize,
    pub end: usize,
    pub pattern: u32,
}

/// The offset in the slot of a group that took no part. Group `g` has slots `2g - 2` and `2g - 1`.
pub const UNSET: u32 = u32::MAX;

/// Which of the matches that begin leftmost wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Preference {
    /// The one that a backtracker would find first.
    First,
    Longest,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// The leftmost match that the [`Preference`] picks.
    Best,
    /// Any match with the least end. Only that end is reliable.
    Earliest,
    /// Any match at all.
    Any,
}

/// The result of one forward search.
pub struct Scan {
    pub found: Option<Match>,
    /// The last position that was looked at. Short of the end, no later text changes the result.
    pub stopped_at: usize,
}

/// Why a forward search returned.
pub enum Halt {
    Done(Scan),
    /// No match begins before this position, and none is under way.
    Idle(usize),
}

/// The start of a match that only a backward scan can tell.
pub const UNKNOWN_START: usize = usize::MAX;

/// A DFA's cache fills faster than it is of use, so another engine must take over.
#[derive(Debug)]
pub struct GaveUp;

#[derive(Debug)]
pub struct OutOfSteps;
