//! Finds the next match of a program with counters. Its relaxed form goes first, and the PikeVM
//! counts only where that has a match long enough to have passed a bound.

use super::Dispatcher;
use crate::engines::counting::CountingVm;
use crate::input::Bounds;
use crate::meta::iteration::{Iteration, Progress};
use crate::search::{Goal, Halt, NO_PAUSE, Outcome, Search};
use alloc::vec::Vec;
use core::ops::Range;

impl Dispatcher<'_> {
    #[inline(never)]
    pub(super) fn find_counted(&mut self, search: &mut Search) -> Halt {
        let Search { haystack, bounds, goal, is_partial, .. } = *search;
        let Some(relaxed) = &mut self.inner else { return self.find_by_counting(search, NO_PAUSE) };
        if let Some(end) = self.policy.long_match.end_around(search) {
            return self.find_in_long_match(search, bounds.start..end);
        }
        let (mut iteration, mut found) =
            (Iteration { is_partial, ..Iteration::new(bounds) }, Vec::new());
        let progress = relaxed.find(haystack, &mut iteration, Goal::Spans, 1, &mut found);
        let settled = |found| Halt::Done(Outcome::of(found, bounds.start));
        let Some(candidate) = found.pop() else {
            return match progress {
                Progress::OutOfSteps => Halt::OutOfSteps,
                Progress::Finished => settled(None),
                _ if iteration.bounds.start > bounds.start => Halt::Idle(iteration.bounds.start),
                _ => Halt::Done(Outcome::of(None, bounds.end)),
            };
        };
        if self.program.is_relaxed_exact(candidate.pattern, candidate.end - candidate.start, goal) {
            return settled(Some(candidate));
        }
        self.policy.long_match.note(search, candidate);
        self.find_in_long_match(search, candidate.start..candidate.end)
    }

    /// A text that passes a bound by a little has its match at one of the first few starts in `span`.
    fn find_in_long_match(&mut self, search: &mut Search, span: Range<usize>) -> Halt {
        let (bounds, mut start, mut furthest) = (search.bounds, span.start, span.start);
        let may_attempt = !bounds.anchored && search.goal != Goal::Earliest;
        loop {
            let is_attempt =
                may_attempt && start < span.end && self.policy.long_match.attempt_credit > 0;
            let rest = Bounds { start, anchored: bounds.anchored || is_attempt, ..bounds };
            let halt = self.find_by_counting(&mut search.within(rest), span.end);
            let Halt::Done(Outcome { found, stopped_at }) = halt else { return halt };
            furthest = furthest.max(stopped_at);
            // An attempt that met the end might go on in text that is yet to come.
            if found.is_some() || !is_attempt || (search.is_partial && furthest >= bounds.end) {
                return Halt::Done(Outcome { found, stopped_at: furthest });
            }
            self.policy.long_match.attempt_credit -= (stopped_at - start + 1) as i64;
            start += self.program.nfa.unit_at(search.haystack, start, bounds.end).1;
        }
    }

    #[inline(never)]
    fn find_by_counting(&mut self, search: &mut Search, pause_from: usize) -> Halt {
        let program = self.program;
        self.counting_vm().find(&program.nfa, search, program.config.preference, pause_from)
    }

    pub(super) fn counting_vm(&mut self) -> &mut CountingVm {
        let size_limit = self.program.config.syntax.size_limit;
        self.cache.counting.get_or_insert_with(|| CountingVm::new(size_limit))
    }
}
