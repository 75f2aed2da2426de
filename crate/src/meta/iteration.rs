//! Where a search for one match after another stands, between calls.

use crate::input::{Bounds, Haystack};
use crate::nfa::Unit;
use crate::search::{Goal, Match};
use alloc::vec::Vec;

/// Finds matches: a [`super::Regex`], or a precompiled pattern.
pub trait Matcher {
    /// Appends matches to `found` until it has `limit`, and moves the iteration past them.
    fn find(
        &mut self,
        haystack: &Haystack,
        iteration: &mut Iteration,
        goal: Goal,
        limit: usize,
        found: &mut Vec<Match>,
    ) -> Progress;
}

/// All that passes from one call of [`Matcher::find`] to the next.
#[derive(Clone, Copy, Debug)]
pub struct Iteration {
    /// What is left to search.
    pub bounds: Bounds,
    /// What ends at the start of those bounds.
    pub previous: Previous,
    /// The haystack is the first part of a longer text, and has at least [`Iteration::MARGIN`] bytes
    /// past `bounds.end`. Only what no later text could change is reported.
    pub is_partial: bool,
    /// An empty match may follow another match, as in JavaScript.
    pub allows_touching: bool,
}

impl Iteration {
    /// Enough for a literal that begins before the end, and for the character after it.
    pub const MARGIN: usize = 32;

    /// One that has found nothing yet, in a haystack that is all there.
    pub fn new(bounds: Bounds) -> Iteration {
        Iteration { bounds, previous: Previous::Nothing, is_partial: false, allows_touching: false }
    }

    /// Takes in the first match within its bounds, and moves past that or steps over it.
    pub(super) fn accept(&mut self, found: Match, haystack: &Haystack, unit: Unit) -> Verdict {
        let Iteration { bounds, previous, allows_touching, .. } = *self;
        let verdict = match previous {
            Previous::EmptyMatch if found.end == bounds.start => Verdict::StepOver,
            _ => previous.judge(found.end, bounds),
        };
        match verdict {
            Verdict::Take => self.move_past(found),
            Verdict::StepOver => {
                self.previous = Previous::after_step(bounds, allows_touching);
                self.bounds.start = match self.previous {
                    // No gap is wider than a byte, so a wider character ends the iteration.
                    Previous::Gap => bounds.start + 1,
                    _ => next_start(haystack, unit, bounds.start),
                };
            }
            Verdict::Finish => {}
        }
        verdict
    }

    /// Goes on from the end of a match that counts.
    #[inline(always)]
    pub(super) fn move_past(&mut self, found: Match) {
        self.bounds.start = found.end;
        self.previous = Previous::after(found, self.allows_touching);
    }

    /// Goes on from `start`, before which no match begins.
    #[inline(always)]
    pub(super) fn skip_to(&mut self, start: usize) {
        if start > self.bounds.start {
            (self.bounds.start, self.previous) = (start, Previous::Nothing);
        }
    }
}

/// The next position after `at` at which a match can begin.
pub(super) fn next_start(haystack: &Haystack, unit: Unit, at: usize) -> usize {
    if unit == Unit::Char { haystack.ceil_boundary(at + 1) } else { at + 1 }
}

/// What becomes of the match that a search has found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Take,
    /// It is empty and touches the last one, so the search begins again a unit further on.
    StepOver,
    /// It does not count, and no later one would.
    Finish,
}

/// What ends where an iteration stands. After a match, an empty one there does not count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Previous {
    /// Nothing that matters.
    Nothing,
    /// A match that is not empty.
    Match,
    /// An empty match.
    EmptyMatch,
    /// An anchored iteration stepped on from an empty match. Only another empty one may follow, so
    /// that a tokeniser never passes over text unnoticed.
    Gap,
}

impl Previous {
    /// Judges the first match within `bounds` by its `end`. An empty match must have been stepped over.
    #[inline(always)]
    pub(super) fn judge(self, end: usize, bounds: Bounds) -> Verdict {
        let touches = end == bounds.start;
        match self {
            Previous::Gap if !touches => Verdict::Finish,
            Previous::Match if touches && bounds.anchored => Verdict::Finish,
            Previous::Match if touches => Verdict::StepOver,
            _ => Verdict::Take,
        }
    }

    /// What an iteration has behind it once it has stepped over a match.
    #[inline(always)]
    pub(super) fn after_step(bounds: Bounds, allows_touching: bool) -> Previous {
        if bounds.anchored && !allows_touching { Previous::Gap } else { Previous::Nothing }
    }

    /// What an iteration has behind it once it has moved past `found`.
    #[inline(always)]
    pub(super) fn after(found: Match, allows_touching: bool) -> Previous {
        match found.start == found.end {
            true => Previous::EmptyMatch,
            false if allows_touching => Previous::Nothing,
            false => Previous::Match,
        }
    }
}

/// Why a call returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// As many matches were found as were asked for.
    Paused,
    /// There is no further match.
    Finished,
    /// The next result depends on text past the end of a partial haystack.
    NeedsText,
    /// A look-around or the backtracker needs text on either side of an excerpt.
    NeedsContext,
    /// The next result would take more backtracking, or more threads with counters, than is allowed. A
    /// search that was stopped may say this too, or anything else.
    OutOfSteps,
}
