//! Gets through the text between matches: by the prefilter while its candidates are few, else by
//! the sweep while it makes headway, else one unit at a time.

use super::iterate::{Outcome, Search};
use super::{Searcher, Want};
use crate::dfa::{SWEEP_BYTES, Sweeper};
use crate::input::{Bounds, Haystack};
use crate::search::UNKNOWN_START;

/// A candidate from the prefilter costs as much as sweeping this many bytes.
const CANDIDATE_BYTES: isize = 56;
const MAX_CREDIT: isize = 2048;
/// A prefilter that does not pay is left out for this many bytes.
const PREFILTER_REST: usize = 32 << 10;
/// A search for few matches takes single steps this far before it pays for a whole block.
const SWEEP_DELAY: usize = 512;
const FEW_MATCHES: usize = 64;
const MAX_SWEEP_REST: usize = 1 << 20;

/// How well the prefilter and the sweep have paid in this call, and where each may next be used.
pub(crate) struct Pace {
    credit: isize,
    pub(crate) prefilter_from: usize,
    pub(crate) sweep_from: usize,
    sweep_rest: usize,
}

impl Pace {
    #[inline(always)]
    pub(crate) fn new(start: usize, matches_wanted: usize) -> Pace {
        let sweep_from = start + if matches_wanted < FEW_MATCHES { SWEEP_DELAY } else { 0 };
        Pace { credit: MAX_CREDIT / 4, prefilter_from: 0, sweep_from, sweep_rest: SWEEP_BYTES }
    }

    /// Notes a candidate that let the search skip some bytes. Returns whether the prefilter has
    /// stopped paying, and so rests from `hit` on.
    #[inline(always)]
    pub(crate) fn note_candidate(&mut self, skipped: usize, hit: usize) -> bool {
        self.credit = MAX_CREDIT.min(self.credit + skipped as isize - CANDIDATE_BYTES);
        let rests = self.credit < 0;
        if rests {
            (self.credit, self.prefilter_from) = (MAX_CREDIT / 4, hit + PREFILTER_REST);
        }
        rests
    }

    /// Notes that a sweep from `base` came as far as `resume`.
    #[inline(always)]
    pub(crate) fn note_sweep(&mut self, base: usize, resume: usize) {
        if resume < base + SWEEP_BYTES / 2 {
            self.sweep_from = resume + self.sweep_rest;
            self.sweep_rest = MAX_SWEEP_REST.min(self.sweep_rest * 2);
        } else {
            self.sweep_rest = SWEEP_BYTES;
        }
    }
}

impl Searcher {
    /// A position up to which `start..end` lacks a literal that every match, or a look-around of it,
    /// holds. `None` if all of it does.
    pub fn find_candidate(
        &mut self,
        haystack: &Haystack,
        start: usize,
        end: usize,
    ) -> Option<usize> {
        self.warm_up();
        let Some(prefilter) = &self.prefilter else { return Some(start) };
        let candidate = prefilter.find(haystack, start, end);
        self.steps += (candidate.from - start) as u64;
        candidate.hit.map(|_| candidate.from)
    }

    /// Runs the forward search around each candidate, until one of them has a match.
    #[inline(never)]
    pub(super) fn search_candidates(&mut self, search: &mut Search, pace: &mut Pace) -> Outcome {
        let (haystack, already) = (search.haystack, search.found.len());
        while search.found.len() == already && search.cursor.bounds.start >= pace.prefilter_from {
            let (prefilter, Bounds { start, end, .. }) =
                (self.prefilter.as_ref()?, search.cursor.bounds);
            let candidate = prefilter.find(haystack, start, end);
            self.steps += (candidate.hit.unwrap_or(end) - start) as u64;
            if candidate.hit.is_some() || search.cursor.is_partial {
                search.cursor.move_to(prefilter.step_back(
                    haystack,
                    self.program.nfa.unit,
                    start,
                    candidate.from,
                ));
            }
            let Some(hit) = candidate.hit else { return search.exhausted() };
            // Any candidate is cheaper than the engines that stand in for the DFA.
            if pace.note_candidate(search.cursor.bounds.start - start, hit) && !self.runs_dfa() {
                pace.prefilter_from = 0;
            }
            if let outcome @ Some(_) = self.search_forward(search, hit) {
                return outcome;
            }
        }
        None
    }

    #[inline(never)]
    pub(super) fn search_everywhere(&mut self, search: &mut Search, pace: &mut Pace) -> Outcome {
        let Bounds { start, end, .. } = search.cursor.bounds;
        let from = pace.sweep_from.max(start);
        let sweeps = from + SWEEP_BYTES <= end && self.can_sweep() && self.runs_dfa();
        if sweeps && from == start {
            self.sweep(search, pace);
            return None;
        }
        let next_prefilter =
            if self.prefilter.is_some() { pace.prefilter_from } else { usize::MAX };
        self.search_forward(search, if sweeps { from.min(next_prefilter) } else { next_prefilter })
    }

    #[inline(never)]
    fn sweep(&mut self, search: &mut Search, pace: &mut Pace) {
        let (nfa, base, before) =
            (&self.program.nfa, search.cursor.bounds.start, search.found.len());
        let Some(dfa) = &mut self.forward else { return };
        let sweeper = self.sweeper.get_or_insert_with(|| Sweeper::new(dfa, nfa.alphabet()));
        // The sweep knows only the best matches, so it stops short of one for single steps to find.
        let limit = if search.want == Want::Earliest { before } else { search.limit };
        let resume = sweeper.sweep(dfa, nfa, search.haystack, base, search.found, limit);
        self.steps += SWEEP_BYTES as u64;
        pace.note_sweep(base, resume);
        if search.want == Want::Spans {
            let mut floor = base;
            for swept in &mut search.found[before..] {
                if swept.start == UNKNOWN_START {
                    swept.start = self.start_of_match(search.haystack, floor, swept.end);
                }
                floor = swept.end;
            }
        }
        search.cursor.move_to(resume);
    }
}
