//! Follows a [`Strategy`] from one match to the next.
//!
//! It serves lazy and precompiled DFAs alike, so it knows nothing of NFAs. A precompiled DFA may have
//! been forged, so it also trusts no engine to stay within the bounds.

use super::iteration::{Iteration, Previous, Progress, Verdict};
use super::policy::InterleaveBackoff;
use super::strategy::{Route, Strategy};
use crate::dfa::{BLOCK_BYTES, Dfa};
use crate::input::{Bounds, Haystack};
use crate::nfa::Alphabet;
use crate::prefilter::{Candidate, Scanner, Skip, Substring};
use crate::search::{Goal, Halt, Match, Meter, NO_PAUSE, Outcome, Search, UNKNOWN_START};
use alloc::vec::Vec;
use core::ops::ControlFlow::{self, Break, Continue};
use core::ops::Range;

/// On a longer text, the choices that [`is_match_quickly`] leaves out are worth what they cost.
const SHORT_BYTES: usize = 256;
/// An engine pauses about this often, since V8 optimises a function only between calls.
const PAUSE_BYTES: usize = 16 << 10;
/// It also pauses this near the end of a partial haystack, so that little is read again with more text.
const NEAR_END_BYTES: usize = 256;

/// An anchored iteration that has found this many matches is likely to go on through a whole block.
const LEXING_MATCHES: usize = 8;

/// What the driver needs of the engines.
pub(crate) trait Engines {
    /// Whether the interleaved DFA may serve anchored iterations too. The runtime has no room for that.
    const INTERLEAVES_ANCHORED: bool = false;

    /// Where the next occurrence of the pattern begins.
    fn find_substring(&self, substring: &Substring, search: &Search) -> Option<usize>;

    /// The next match. It may pause instead, at any position past `pause_from` where none is under way.
    fn find(&mut self, search: &mut Search, pause_from: usize) -> Halt;

    /// The least start within the bounds of a match that ends where they do.
    fn find_start(&mut self, search: &mut Search) -> Option<usize>;

    /// Whether [`Engines::find`] is quick enough just now to do without a prefilter, and
    /// [`Engines::find_interleaved`] may be used.
    fn runs_fast_dfa(&self, search: &Search) -> bool;

    /// Appends matches that are not empty, and moves the search past them, if the engine in use has a
    /// loop of its own for that. Returns the last.
    fn find_in_bulk(&mut self, _: &mut Search, _limit: usize, _: &mut Vec<Match>) -> Option<Match> {
        None
    }

    /// As [`crate::dfa::Interleaver::find`].
    fn find_interleaved(
        &mut self,
        search: &mut Search,
        limit: usize,
        found: &mut Vec<Match>,
    ) -> usize;
}

/// [`super::Matcher::find`]. The search's bounds are those of the iteration.
#[inline(always)]
pub(crate) fn find_matches(
    (strategy, engines): (&Strategy, &mut impl Engines),
    mut search: Search,
    iteration: &mut Iteration,
    limit: usize,
    found: &mut Vec<Match>,
) -> Progress {
    let Some(bounds) = strategy.narrow(search.haystack, search.bounds) else {
        return Progress::Finished;
    };
    let has_moved = core::mem::replace(&mut search.bounds, bounds).start != bounds.start;
    let mut driver = Driver {
        strategy,
        engines,
        search,
        previous: if has_moved { Previous::Nothing } else { iteration.previous },
        allows_touching: iteration.allows_touching,
        scanner: Scanner::new(strategy.prefilter.as_deref()),
        backoff: InterleaveBackoff::new(bounds.start, limit.saturating_sub(found.len())),
        limit,
        found,
    };
    let progress = loop {
        if driver.found.len() >= limit {
            break Progress::Paused;
        } else if driver.search.meter.must_stop() {
            break Progress::OutOfSteps;
        } else if let Break(progress) = driver.advance() {
            break progress;
        }
    };
    (iteration.bounds, iteration.previous) = (driver.search.bounds, driver.previous);
    progress
}

/// [`super::Regex::is_match_quickly`] for `text`, taken as a haystack of its own. `candidate` is the
/// prefilter's first in it, if that is known.
#[inline(always)]
pub(super) fn is_match_quickly(
    (strategy, dfa): (&Strategy, Option<(&mut impl Dfa, &Alphabet)>),
    haystack: &Haystack,
    text: Range<usize>,
    candidate: Option<Candidate>,
    meter: &Meter,
) -> Option<bool> {
    if text.len() > SHORT_BYTES {
        return None;
    }
    let mut start = text.start;
    if let Some(prefilter) = &strategy.prefilter {
        let Some(candidate) = candidate.or_else(|| prefilter.find(haystack, text.clone(), meter))
        else {
            return Some(false);
        };
        start = prefilter.earliest_start(haystack, start, candidate, meter);
    }
    let (dfa, alphabet) = dfa?;
    dfa.is_match::<true>(alphabet, haystack, text, (start, strategy.is_anchored), meter)
}

/// One call. The start of the search's bounds is how far it has come.
struct Driver<'a, 'b, E> {
    strategy: &'a Strategy,
    engines: &'a mut E,
    search: Search<'b>,
    previous: Previous,
    allows_touching: bool,
    scanner: Scanner<'a>,
    backoff: InterleaveBackoff,
    limit: usize,
    found: &'a mut Vec<Match>,
}

/// `Break` ends the call.
type Flow = ControlFlow<Progress>;

impl<E: Engines> Driver<'_, '_, E> {
    /// Settles the next stretch of the haystack.
    #[inline(always)]
    fn advance(&mut self) -> Flow {
        // A search from an empty match would only find it again.
        if self.previous == Previous::EmptyMatch {
            return self.step_over();
        }
        if let Some(last) = self.engines.find_in_bulk(&mut self.search, self.limit, self.found) {
            self.previous = Previous::after(last, self.allows_touching);
            return Continue(());
        }
        let pause_from = match &self.strategy.route {
            _ if self.search.bounds.anchored && self.is_lexing() => return self.find_adjacent(),
            _ if self.search.bounds.anchored => NO_PAUSE,
            Route::Direct => NO_PAUSE,
            Route::Substring(substring) => return self.find_substrings(substring),
            Route::ReverseAnchored if !self.prepares_fast_path() => return self.find_from_end(),
            _ => match self.scanner.next(&self.search, self.engines.runs_fast_dfa(&self.search)) {
                Skip::To { start, hit } => {
                    self.move_to(start);
                    hit
                }
                Skip::NoMatch { resume } => return self.run_out(resume),
                Skip::Paused { until } => match self.next_block() {
                    Some(block) if block == self.search.bounds.start => {
                        return self.find_interleaved();
                    }
                    block => until.min(block.unwrap_or_else(|| self.next_pause())),
                },
            },
        };
        match self.engines.find(&mut self.search, pause_from) {
            Halt::Done(outcome) => self.accept(outcome),
            Halt::Idle(at) if at > self.search.bounds.end => self.run_out(self.search.bounds.end),
            Halt::Idle(at) => {
                self.move_to(at);
                Continue(())
            }
            Halt::OutOfSteps => Break(Progress::OutOfSteps),
        }
    }

    /// Whether [`is_match_quickly`] will take such a search once the forward DFA has the states for it.
    #[inline(always)]
    fn prepares_fast_path(&self) -> bool {
        self.search.goal == Goal::Exists
            && self.strategy.prefilter.is_some()
            && self.search.haystack.bytes().len() <= SHORT_BYTES
    }

    /// Where the interleaved DFA can next take a block.
    #[inline(always)]
    fn next_block(&self) -> Option<usize> {
        let start = self.backoff.from.max(self.search.bounds.start);
        let fits = start + BLOCK_BYTES <= self.search.bounds.end;
        let is_route = matches!(self.strategy.route, Route::Interleaved);
        (fits && is_route && self.engines.runs_fast_dfa(&self.search)).then_some(start)
    }

    #[inline(always)]
    fn next_pause(&self) -> usize {
        let Bounds { start, end, .. } = self.search.bounds;
        let is_end_ahead = self.search.is_partial && start + NEAR_END_BYTES < end;
        (start + PAUSE_BYTES).min(if is_end_ahead { end - NEAR_END_BYTES } else { NO_PAUSE })
    }

    /// Takes in the result of one search from where the iteration stands.
    fn accept(&mut self, outcome: Outcome) -> Flow {
        let Search { bounds, goal, is_partial, .. } = self.search;
        let is_proof = outcome.found.is_some() && goal.takes_any_match();
        if is_partial && outcome.stopped_at >= bounds.end && !is_proof {
            return Break(Progress::NeedsText);
        }
        let Some(mut found) = outcome.found.filter(|found| found.end <= bounds.end) else {
            return Break(Progress::Finished);
        };
        match self.previous.judge(found.end, bounds) {
            Verdict::Take => {}
            Verdict::StepOver => return self.step_over(),
            Verdict::Finish => return Break(Progress::Finished),
        }
        if found.start == UNKNOWN_START && (goal.needs_starts() || found.end == bounds.start) {
            found.start = self.start_of_match(bounds.start, found.end);
        }
        if self.search.meter.has_stopped() {
            return Break(Progress::OutOfSteps);
        }
        self.push(found)?;
        if self.strategy.is_anchored && found.end > 0 {
            Break(Progress::Finished)
        } else {
            Continue(())
        }
    }

    /// Moves on from an empty match that touches the last one.
    #[inline(never)]
    fn step_over(&mut self) -> Flow {
        let bounds = self.search.bounds;
        let previous = Previous::after_step(bounds, self.allows_touching);
        let wanted =
            Bounds { start: bounds.start + 1, anchored: previous == Previous::Gap, ..bounds };
        let Some(next) = self.strategy.narrow(self.search.haystack, wanted) else {
            return Break(Progress::Finished);
        };
        (self.search.bounds.start, self.previous) = (next.start, previous);
        Continue(())
    }

    #[inline(never)]
    fn find_substrings(&mut self, substring: &Substring) -> Flow {
        while let Some(start) = self.engines.find_substring(substring, &self.search) {
            self.push(Match { start, end: start + substring.len, pattern: 0 })?;
        }
        let Bounds { start, end, .. } = self.search.bounds;
        self.run_out(end.saturating_sub(substring.len).max(start))
    }

    #[inline(never)]
    fn find_from_end(&mut self) -> Flow {
        let end = self.search.bounds.end;
        let start =
            if self.search.is_partial { None } else { self.engines.find_start(&mut self.search) };
        self.accept(Outcome::of(start.map(|start| Match { start, end, pattern: 0 }), end))
    }

    #[inline(never)]
    fn find_interleaved(&mut self) -> Flow {
        let (base, before) = (self.search.bounds.start, self.found.len());
        // It knows only the best matches, so it stops short of one for single steps to find.
        let limit = if self.search.goal == Goal::Earliest { before } else { self.limit };
        let resume = self.engines.find_interleaved(&mut self.search, limit, self.found);
        self.backoff.note_block(base, resume);
        if self.search.goal.needs_starts() {
            let is_unsure = |found: &Match| found.start == UNKNOWN_START;
            let mut index = before;
            while let Some(sure) = self.found[index..].iter().position(is_unsure) {
                index += sure;
                let floor = if index > before { self.found[index - 1].end } else { base };
                self.found[index].start = self.start_of_match(floor, self.found[index].end);
            }
        }
        self.move_to(resume);
        Continue(())
    }

    /// Whether an anchored iteration is ready for [`Driver::find_adjacent`].
    #[inline(always)]
    fn is_lexing(&self) -> bool {
        E::INTERLEAVES_ANCHORED
            && self.found.len() >= LEXING_MATCHES
            && self.search.goal.needs_starts()
            && self.next_block() == Some(self.search.bounds.start)
    }

    /// Takes a block as if the iteration were not anchored. Up to the first gap between two matches, that finds the same ones.
    #[inline(never)]
    fn find_adjacent(&mut self) -> Flow {
        let (bounds, before) = (self.search.bounds, self.found.len());
        self.search.bounds.anchored = false;
        self.find_interleaved()?;
        let mut end = bounds.start;
        let is_adjacent = |found: &&Match| found.start == core::mem::replace(&mut end, found.end);
        let adjacent = self.found[before..].iter().take_while(is_adjacent).count();
        self.found.truncate(before + adjacent);
        let last = self.found[self.found.len() - 1];
        let start = if adjacent > 0 { last.end } else { bounds.start };
        self.search.bounds = Bounds { start, ..bounds };
        // It is right even if `last` was found before, since no match on this route is empty.
        self.previous = Previous::after(last, self.allows_touching);
        self.backoff.note_block(bounds.start, start);
        Continue(())
    }

    /// The start of a match from `floor` on, of which a forward DFA knows only the end.
    #[inline(always)]
    fn start_of_match(&mut self, floor: usize, end: usize) -> usize {
        let start = match self.strategy.fixed_len {
            Some(len) => end.checked_sub(len),
            None => {
                let bounds = Bounds { start: floor, end, anchored: false };
                self.engines.find_start(&mut self.search.within(bounds))
            }
        };
        start.map_or(floor, |start| start.max(floor))
    }

    #[inline(always)]
    fn push(&mut self, found: Match) -> Flow {
        self.found.push(found);
        self.search.bounds.start = found.end;
        self.previous = Previous::after(found, self.allows_touching);
        if self.found.len() >= self.limit { Break(Progress::Paused) } else { Continue(()) }
    }

    #[inline(always)]
    fn move_to(&mut self, start: usize) {
        if start != self.search.bounds.start {
            (self.search.bounds.start, self.previous) = (start, Previous::Nothing);
        }
    }

    /// This haystack has no further match. With more text, one may begin from `resume` on.
    #[inline(always)]
    fn run_out(&mut self, resume: usize) -> Flow {
        self.move_to(resume);
        Break(if self.search.is_partial { Progress::NeedsText } else { Progress::Finished })
    }
}
