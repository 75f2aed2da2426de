//! Finds one match after another with a precompiled pattern: the engine's plan, cut down to what a
//! full DFA needs.

use super::{Precompiled, hint};
use crate::dfa::SWEEP_BYTES;
use crate::input::{Bounds, Haystack};
use crate::meta::{Behind, Cursor, Outcome, Pace, Progress, Search, Want};
use crate::nfa::Unit;
use crate::prefilter::{Candidate, Prefilter};
use crate::search::{Goal, Halt, Match, Scan, UNKNOWN_START};

/// A scan pauses about this often, and this near the end of a partial haystack. V8 can then
/// optimise it, and little is read again once more text is there.
const PAUSE_BYTES: usize = 16 << 10;
const NEAR_END_BYTES: usize = 256;

enum Way {
    Found(Scan),
    /// Single steps, until no match is under way past this position.
    ForwardUntil(usize),
}

impl Precompiled {
    /// As [`crate::meta::Searcher::find_many`], though not for [`Want::Earliest`].
    #[inline(never)]
    pub fn find_many(
        &mut self,
        haystack: &Haystack,
        cursor: &mut Cursor,
        want: Want,
        limit: usize,
        found: &mut Vec<Match>,
    ) -> Progress {
        if !self.narrow(haystack, cursor, 0, cursor.bounds.anchored) {
            return Progress::Finished;
        }
        let mut pace = Pace::new(cursor.bounds.start, limit.saturating_sub(found.len()));
        let mut search = Search { haystack, cursor, want, limit, found };
        while search.found.len() < limit {
            if let Some(progress) = self.advance(&mut search, &mut pace) {
                return progress;
            }
        }
        Progress::Paused
    }

    /// Whether all of a short haystack has a match. There, planning would take longer than this.
    #[inline(always)]
    pub fn glance(&self, haystack: &Haystack) -> bool {
        let (mut start, end) = (0, haystack.bytes().len());
        if let Some(prefilter) = &self.prefilter {
            let Candidate { from, hit: Some(_) } = find(prefilter, haystack, 0, end) else {
                return false;
            };
            start = self.step_back(prefilter, haystack, 0, from);
        }
        self.forward.matches_from(&self.alphabet, haystack, start)
    }

    #[inline(never)]
    fn step_back(&self, by: &Prefilter, haystack: &Haystack, start: usize, from: usize) -> usize {
        let unit = if self.keeps_chars_whole() { Unit::Char } else { Unit::Byte };
        by.step_back(haystack, unit, start, from)
    }

    /// The first way that applies takes the next stretch of the haystack.
    #[inline(always)]
    fn advance(&mut self, search: &mut Search, pace: &mut Pace) -> Outcome {
        let (haystack, Bounds { start, end, anchored }) = (search.haystack, search.cursor.bounds);
        if search.cursor.behind == Behind::EmptyMatch {
            return self.step_over(search);
        }
        let way = if anchored {
            Way::ForwardUntil(usize::MAX)
        } else if self.has_hint(hint::EXACT) {
            return self.search_exact(search);
        } else if self.has_hint(hint::FROM_END) {
            let start = self.reverse.as_ref()?.find_start(&self.alphabet, haystack, start, end);
            Way::Found(Scan {
                found: start.map(|start| Match { start, end, pattern: 0 }),
                stopped_at: end,
            })
        } else if let Some(prefilter) = &self.prefilter
            && start >= pace.prefilter_from
        {
            let candidate = find(prefilter, haystack, start, end);
            if candidate.hit.is_some() || search.cursor.is_partial {
                search.cursor.move_to(self.step_back(prefilter, haystack, start, candidate.from));
            }
            let Some(hit) = candidate.hit else { return search.exhausted() };
            // Any candidate is cheaper than single steps.
            if self.has_hint(hint::CHAINS) {
                pace.note_candidate(search.cursor.bounds.start - start, hit);
            }
            Way::ForwardUntil(hit)
        } else if self.has_hint(hint::CHAINS) && pace.sweep_from.max(start) + SWEEP_BYTES <= end {
            if start >= pace.sweep_from {
                return self.sweep(search, pace);
            }
            Way::ForwardUntil(pace.sweep_from)
        } else if search.cursor.is_partial && start + NEAR_END_BYTES < end {
            Way::ForwardUntil((start + PAUSE_BYTES).min(end - NEAR_END_BYTES))
        } else {
            Way::ForwardUntil(start + PAUSE_BYTES)
        };
        let goal = if search.want == Want::Existence { Goal::Any } else { Goal::Best };
        let halt = match way {
            Way::Found(scan) => Halt::Done(scan),
            Way::ForwardUntil(pause_from) => {
                self.forward.scan(&self.alphabet, haystack, &search.cursor.bounds, goal, pause_from)
            }
        };
        match halt {
            Halt::Done(scan) => self.accept(search, &scan),
            Halt::Idle(at) => {
                search.cursor.move_to(at);
                // Data that lies about characters can step past the end.
                (at > end).then(|| search.exhausted())?
            }
        }
    }

    /// Takes in the result of one search from the cursor.
    #[inline(always)]
    fn accept(&self, search: &mut Search, scan: &Scan) -> Outcome {
        let bounds = search.cursor.bounds;
        let is_proof = scan.found.is_some() && search.want == Want::Existence;
        if search.cursor.is_partial && scan.stopped_at >= bounds.end && !is_proof {
            return Some(Progress::NeedsText);
        }
        let Some(mut found) = scan.found.filter(|found| found.end <= bounds.end) else {
            return Some(Progress::Finished);
        };
        let touches = found.end == bounds.start;
        match search.cursor.behind {
            Behind::Gap if !touches => return Some(Progress::Finished),
            Behind::Match if touches && bounds.anchored => return Some(Progress::Finished),
            Behind::Match if touches => return self.step_over(search),
            _ => {}
        }
        if found.start == UNKNOWN_START && (search.want == Want::Spans || touches) {
            found.start = self.start_of_match(search.haystack, bounds.start, found.end);
        }
        search.push(found)
    }

    /// Moves on from an empty match that touches the last one.
    #[inline(never)]
    fn step_over(&self, search: &mut Search) -> Outcome {
        let cursor = &mut *search.cursor;
        if !self.narrow(search.haystack, cursor, 1, cursor.bounds.anchored) {
            return Some(Progress::Finished);
        }
        cursor.behind = if cursor.bounds.anchored { Behind::Gap } else { Behind::Nothing };
        None
    }

    /// Moves the cursor on by `step` bytes, and its bounds to whole units. Returns whether a match
    /// may still fit.
    #[inline(never)]
    fn narrow(
        &self,
        haystack: &Haystack,
        cursor: &mut Cursor,
        step: usize,
        anchored: bool,
    ) -> bool {
        let wanted = cursor.bounds.start + step;
        let (mut start, mut end) = (wanted, cursor.bounds.end);
        if self.keeps_chars_whole() {
            (start, end) = (haystack.ceil_boundary(start), haystack.floor_boundary(end));
        }
        let fits = start <= end && (start == wanted || !anchored);
        if fits {
            cursor.move_to(start);
            cursor.bounds.end = end;
        }
        fits
    }

    #[inline(never)]
    fn search_exact(&self, search: &mut Search) -> Outcome {
        let (prefilter, len) = (self.prefilter.as_ref()?, self.fixed_len?);
        loop {
            let Bounds { start: from, end, .. } = search.cursor.bounds;
            let hit = find(prefilter, search.haystack, from, end).hit;
            let Some(start) = hit.filter(|&start| start + len <= end) else {
                search.cursor.move_to(end.saturating_sub(len).max(from));
                return search.exhausted();
            };
            if let outcome @ Some(_) = search.push(Match { start, end: start + len, pattern: 0 }) {
                return outcome;
            }
        }
    }

    #[inline(never)]
    fn sweep(&mut self, search: &mut Search, pace: &mut Pace) -> Outcome {
        let Search { haystack, limit, .. } = *search;
        let (base, before) = (search.cursor.bounds.start, search.found.len());
        if self.sweeper.is_none() {
            self.sweeper = self.forward.sweeper(&self.alphabet);
        }
        let sweeper = self.sweeper.as_mut()?;
        let resume =
            self.forward.sweep(sweeper, &self.alphabet, haystack, base, search.found, limit);
        pace.note_sweep(base, resume);
        if search.want == Want::Spans {
            let mut floor = base;
            for swept in &mut search.found[before..] {
                if swept.start == UNKNOWN_START {
                    swept.start = self.start_of_match(haystack, floor, swept.end);
                }
                floor = swept.end;
            }
        }
        search.cursor.move_to(resume);
        None
    }

    #[inline(always)]
    fn start_of_match(&self, haystack: &Haystack, floor: usize, end: usize) -> usize {
        match (self.fixed_len, &self.reverse) {
            (None, Some(reverse)) => {
                reverse.find_start(&self.alphabet, haystack, floor, end).unwrap_or(floor)
            }
            (len, _) => end.saturating_sub(len.unwrap_or(end)).max(floor),
        }
    }
}

/// One copy for all its callers.
#[inline(never)]
fn find(prefilter: &Prefilter, haystack: &Haystack, start: usize, end: usize) -> Candidate {
    prefilter.find(haystack, start, end)
}
