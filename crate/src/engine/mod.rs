//! The engines. Each answers one kind of question about an NFA; the plan chooses among them.
//!
//! For an NFA that steps on characters, all of them expect bounds that split no character.

pub mod arounds;
mod back_reference;
pub mod backtrack;
pub mod budgeted;
pub mod dfa;
pub mod liveness;
pub mod pike;
pub mod reference;

use crate::haystack::Match;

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
