//! Finds one match after another, choosing the quickest engine for each stretch of the haystack.

use super::Searcher;
use crate::engine::dfa::{SWEEP_BYTES, Sweeper};
use crate::engine::liveness::Liveness;
use crate::engine::{Goal, Halt, Preference, Scan, UNKNOWN_START};
use crate::haystack::{Bounds, Haystack, Match};
use crate::shortcuts::Shortcuts;

/// A candidate from the prefilter costs as much as sweeping this many bytes.
const CANDIDATE_BYTES: isize = 40;
const MAX_CREDIT: isize = 1024;
/// A prefilter that does not pay is left out for this many bytes.
const PREFILTER_REST: usize = 32 << 10;
/// A search for few matches takes single steps this far before it pays for a whole block.
const SWEEP_DELAY: usize = 512;
/// Reading this far past a match is too little to count against linear time.
const FREE_OVERSHOOT: usize = 16;

/// Where an iteration stands.
#[derive(Clone, Copy, Debug)]
pub struct Cursor {
    pub bounds: Bounds,
    /// A match ended at `bounds.start`, so an empty one there does not count.
    pub follows_match: bool,
    /// The haystack is the first part of a longer text, and has at least [`Cursor::MARGIN`] bytes
    /// past `bounds.end`. Only what no later text could change is reported.
    pub is_partial: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Want {
    /// Whether there is a match. Its offsets mean nothing.
    Existence,
    /// The least end of any match.
    Earliest,
    /// The matches, with starts that may be [`UNKNOWN_START`].
    Ends,
    Spans,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// As many matches were found as were asked for.
    Paused,
    Finished,
    /// The next result depends on text past the end of a partial haystack.
    NeedsText,
}

/// How far the searches of one haystack have read past their matches.
#[derive(Default)]
pub(super) struct Overshoot {
    /// The haystack's version, and the end of the bounds.
    subject: (u64, usize),
    bytes: usize,
    /// `liveness` is prepared for searches of the subject that start here or later.
    prepared_from: Option<usize>,
    liveness: Option<Box<Liveness>>,
}

/// How well the prefilter and the sweep have paid in this call, and where each may next be used.
struct Pace {
    credit: isize,
    prefilter_from: usize,
    sweep_from: usize,
    sweep_rest: usize,
}

impl Cursor {
    /// Enough for a fingerprint that begins before the end, and for the character after it.
    pub const MARGIN: usize = 32;

    pub fn new(bounds: Bounds) -> Cursor {
        Cursor { bounds, follows_match: false, is_partial: false }
    }

    fn move_to(&mut self, start: usize) {
        self.follows_match &= start == self.bounds.start;
        self.bounds.start = start;
    }
}

impl Searcher {
    /// Appends matches to `found` until it has `limit`, and moves the cursor past them.
    pub fn find_many(
        &mut self,
        haystack: &Haystack,
        cursor: &mut Cursor,
        want: Want,
        limit: usize,
        found: &mut Vec<Match>,
    ) -> Progress {
        let Some(bounds) = self.narrow(haystack, cursor.bounds) else { return Progress::Finished };
        cursor.move_to(bounds.start);
        cursor.bounds = bounds;
        let sweep_from = bounds.start + if limit - found.len() < 64 { SWEEP_DELAY } else { 0 };
        let mut pace =
            Pace { credit: MAX_CREDIT / 4, prefilter_from: 0, sweep_from, sweep_rest: SWEEP_BYTES };
        while found.len() < limit {
            if self.should_sweep(cursor, &pace) && !self.needs_liveness(haystack, cursor.bounds) {
                self.sweep(haystack, cursor, &mut pace, want, limit, found);
                continue;
            }
            let scan = match self.search(haystack, cursor, &mut pace, want) {
                Halt::Done(scan) => scan,
                Halt::Idle(at) => {
                    cursor.move_to(at);
                    continue;
                }
            };
            let is_proof = scan.found.is_some() && matches!(want, Want::Existence | Want::Earliest);
            if cursor.is_partial && scan.stopped_at >= bounds.end && !is_proof {
                return Progress::NeedsText;
            }
            let Some(mut next) = scan.found else { return Progress::Finished };
            if scan.stopped_at > next.end + FREE_OVERSHOOT {
                self.overshoot.add(haystack, bounds.end, scan.stopped_at - next.end);
            }
            if cursor.follows_match && next.end == cursor.bounds.start {
                if !self.step_over(haystack, cursor) {
                    return Progress::Finished;
                }
                continue;
            }
            if next.start == UNKNOWN_START && want == Want::Spans {
                next.start = self.start_of_match(haystack, cursor.bounds.start, next.end);
            }
            found.push(next);
            (cursor.bounds.start, cursor.follows_match) = (next.end, true);
        }
        Progress::Paused
    }

    /// Moves past an empty match that touches the last one. Returns whether any text is left.
    fn step_over(&self, haystack: &Haystack, cursor: &mut Cursor) -> bool {
        let next = Bounds { start: cursor.bounds.start + 1, ..cursor.bounds };
        self.narrow(haystack, next).map(|bounds| cursor.move_to(bounds.start)).is_some()
    }

    /// The plan: the first engine that applies takes the next stretch of the haystack.
    #[inline(always)]
    fn search(
        &mut self,
        haystack: &Haystack,
        cursor: &mut Cursor,
        pace: &mut Pace,
        want: Want,
    ) -> Halt {
        let bounds = cursor.bounds;
        if !self.is_warm
            && let Some(scan) = self.search_cold(haystack, cursor, want)
        {
            return Halt::Done(scan);
        }
        if let Some(exact) = self.exact.as_ref().filter(|_| !bounds.anchored) {
            let found = exact.find(haystack, bounds.start, bounds.end);
            let found = found.map(|start| Match { start, end: start + exact.len, pattern: 0 });
            let stopped_at = found.map_or(bounds.end, |found| found.end);
            self.steps += (stopped_at - bounds.start) as u64;
            cursor.move_to(stopped_at.saturating_sub(exact.len).max(bounds.start));
            return Halt::Done(Scan { found, stopped_at });
        }
        if self.needs_liveness(haystack, bounds) && want != Want::Earliest {
            return Halt::Done(self.search_live(haystack, cursor));
        }
        if self.program.properties.anchored_end
            && let Some(scan) = self.search_from_end(haystack, cursor)
        {
            return Halt::Done(scan);
        }
        let mut pause_from = usize::MAX;
        if !bounds.anchored {
            match self.skip_to_candidate(haystack, cursor, pace) {
                Some(pause) => pause_from = pause,
                None => return Halt::Done(Scan { found: None, stopped_at: bounds.end }),
            }
        }
        let goal = match want {
            Want::Existence => Goal::Any,
            Want::Earliest => Goal::Earliest,
            Want::Ends | Want::Spans => Goal::Best,
        };
        self.scan_forward(haystack, cursor.bounds, goal, pause_from)
    }

    #[inline(never)]
    fn search_cold(&mut self, haystack: &Haystack, cursor: &Cursor, want: Want) -> Option<Scan> {
        let bounds = cursor.bounds;
        let finds_first =
            want != Want::Earliest && self.program.config.preference == Preference::First;
        if !finds_first || !self.stays_cold(bounds.end - bounds.start) {
            self.warm_up();
            return None;
        }
        self.steps += (bounds.end - bounds.start) as u64;
        let found = self.backtracker.find(&self.program.nfa, haystack, bounds, false, &mut []);
        Some(Scan { found, stopped_at: bounds.end })
    }

    /// Whether searches have wasted more than a backward scan of the rest would cost.
    #[inline(always)]
    fn needs_liveness(&self, haystack: &Haystack, bounds: Bounds) -> bool {
        let Overshoot { subject, bytes, prepared_from, .. } = self.overshoot;
        let is_due = bytes > 2 * (bounds.end - bounds.start)
            || prepared_from.is_some_and(|from| from <= bounds.start);
        (subject == (haystack.version(), bounds.end) && is_due)
            || !self.uses(Shortcuts::DEFER_LIVENESS)
    }

    #[inline(never)]
    fn search_live(&mut self, haystack: &Haystack, cursor: &Cursor) -> Scan {
        let (nfa, bounds) = (&self.program.nfa, cursor.bounds);
        if cursor.is_partial {
            // A backward scan must begin at the true end.
            return Scan { found: None, stopped_at: bounds.end };
        }
        let overshoot = &mut self.overshoot;
        overshoot.add(haystack, bounds.end, 0);
        let liveness = overshoot
            .liveness
            .get_or_insert_with(|| Liveness::new(nfa, self.program.config.preference));
        if overshoot.prepared_from.is_none_or(|from| from > bounds.start) {
            liveness.prepare(nfa, haystack, bounds);
            (overshoot.prepared_from, overshoot.bytes) = (Some(bounds.start), 0);
            self.steps += 2 * (bounds.end - bounds.start) as u64;
        }
        let found = liveness.find(nfa, haystack, bounds);
        let stopped_at = found.map_or(bounds.end, |found| found.end);
        self.steps += (stopped_at - bounds.start) as u64;
        Scan { found, stopped_at }
    }

    /// For a pattern that can only match at the end of the haystack.
    #[inline(never)]
    fn search_from_end(&mut self, haystack: &Haystack, cursor: &Cursor) -> Option<Scan> {
        let Bounds { start, end, anchored } = cursor.bounds;
        // In a set, only a forward search tells which pattern matched.
        if anchored
            || self.forward.is_none()
            || self.program.trees.len() > 1
            || !self.uses(Shortcuts::FROM_END)
        {
            return None;
        }
        let found =
            self.find_start(haystack, start, end).map(|start| Match { start, end, pattern: 0 });
        Some(Scan { found, stopped_at: end })
    }

    /// Moves the cursor to where the next match might begin. Returns the position past which the
    /// forward search should pause, or `None` if there is no match.
    #[inline(always)]
    fn skip_to_candidate(
        &mut self,
        haystack: &Haystack,
        cursor: &mut Cursor,
        pace: &mut Pace,
    ) -> Option<usize> {
        let Bounds { start, end, .. } = cursor.bounds;
        let Some(prefilter) = &self.prefilter else { return Some(self.next_sweep(cursor, pace)) };
        if start < pace.prefilter_from {
            return Some(self.next_sweep(cursor, pace).min(pace.prefilter_from));
        }
        let candidate = prefilter.find(haystack, start, end);
        if candidate.hit.is_some() || cursor.is_partial {
            cursor.move_to(prefilter.step_back(
                haystack,
                self.program.nfa.unit,
                start,
                candidate.from,
            ));
        }
        self.steps += (candidate.hit.unwrap_or(end) - start) as u64;
        let hit = candidate.hit?;
        pace.credit =
            MAX_CREDIT.min(pace.credit + (cursor.bounds.start - start) as isize - CANDIDATE_BYTES);
        // Any candidate is cheaper than the engines that stand in for a thrashing DFA.
        if pace.credit < 0 && self.forward.is_some() && !self.fallback.is_active() {
            (pace.credit, pace.prefilter_from) = (MAX_CREDIT / 4, hit + PREFILTER_REST);
        }
        Some(hit)
    }

    /// Where the sweep could next take over.
    #[inline(always)]
    fn next_sweep(&self, cursor: &Cursor, pace: &Pace) -> usize {
        let from = pace.sweep_from.max(cursor.bounds.start);
        let applies = from + SWEEP_BYTES <= cursor.bounds.end
            && !cursor.bounds.anchored
            && self.can_sweep()
            && self.forward.is_some()
            && !self.fallback.is_active();
        if applies { from } else { usize::MAX }
    }

    #[inline(always)]
    fn should_sweep(&self, cursor: &Cursor, pace: &Pace) -> bool {
        let start = cursor.bounds.start;
        self.next_sweep(cursor, pace) == start
            && (self.prefilter.is_none() || start < pace.prefilter_from)
            && self.exact.is_none()
            && !self.program.properties.anchored_end
    }

    #[inline(never)]
    fn sweep(
        &mut self,
        haystack: &Haystack,
        cursor: &mut Cursor,
        pace: &mut Pace,
        want: Want,
        limit: usize,
        found: &mut Vec<Match>,
    ) {
        let (nfa, base, before) = (&self.program.nfa, cursor.bounds.start, found.len());
        let Some(dfa) = &mut self.forward else { return };
        let sweeper = self.sweeper.get_or_insert_with(|| Sweeper::new(dfa, nfa.alphabet()));
        // The sweep knows only the best matches, so it stops short of one for single steps to find.
        let limit = if want == Want::Earliest { before } else { limit };
        let resume = sweeper.sweep(dfa, nfa, haystack, base, found, limit);
        self.steps += SWEEP_BYTES as u64;
        if resume < base + SWEEP_BYTES / 2 {
            pace.sweep_from = resume + pace.sweep_rest;
            pace.sweep_rest = (pace.sweep_rest * 2).min(1 << 20);
        } else {
            pace.sweep_rest = SWEEP_BYTES;
        }
        let mut floor = base;
        for swept in found[before..].iter_mut().filter(|_| want == Want::Spans) {
            if swept.start == UNKNOWN_START {
                swept.start = self.start_of_match(haystack, floor, swept.end);
            }
            floor = swept.end;
        }
        cursor.move_to(resume);
    }
}

impl Overshoot {
    fn add(&mut self, haystack: &Haystack, end: usize, bytes: usize) {
        if self.subject != (haystack.version(), end) {
            (self.subject, self.bytes, self.prepared_from) = ((haystack.version(), end), 0, None);
        }
        self.bytes = self.bytes.saturating_add(bytes);
    }
}
