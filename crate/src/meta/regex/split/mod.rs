//! Searches a set as a whole or in parts, as the policy says.
//!
//! | File | Job |
//! | --- | --- |
//! | `parts` | Compiles each part when it is first needed, and bounds their memory |
//! | `merge` | Runs the parts where their literals are, and puts their matches in order |

mod merge;
mod parts;

use super::Regex;
use crate::input::{Bounds, Haystack};
use crate::meta::iteration::{Iteration, Progress, Verdict};
use crate::meta::policy::Splitting;
use crate::meta::program::Program;
use crate::meta::split::SplitStrategy;
use crate::search::{GaveUp, Goal, Match, UNSET};
use alloc::{boxed::Box, vec::Vec};
use merge::{Context, Merge, Next, Text};
use parts::Parts;

/// All that the searches of a set in parts have built.
pub(super) struct Split {
    parts: Parts,
    merge: Merge,
}

impl Split {
    pub(super) fn new(program: &Program) -> Box<Split> {
        let parts = Parts::new(program);
        Box::new(Split { merge: Merge::new(program, parts.strategy()), parts })
    }

    pub(super) fn forget_text(&mut self, program: &Program) {
        self.merge = Merge::new(program, self.parts.strategy());
        self.parts.forget_text();
    }
}

impl Regex {
    /// [`crate::meta::Matcher::find`], for a set that may be split.
    #[inline(never)]
    pub(super) fn find_in_set(
        &mut self,
        haystack: &Haystack,
        iteration: &mut Iteration,
        goal: Goal,
        limit: usize,
        found: &mut Vec<Match>,
    ) -> Progress {
        let (Bounds { start, end, .. }, known) = (iteration.bounds, found.len());
        let is_split = self.policy.splitting.as_mut().is_some_and(|it| {
            it.is_active() || it.prefers_parts(&self.program, end.saturating_sub(start))
        });
        let mut progress = Progress::OutOfSteps;
        if !is_split {
            progress =
                self.rationed(|whole| whole.find_whole(haystack, iteration, goal, limit, found));
        }
        if progress == Progress::OutOfSteps && !self.meter.has_stopped() {
            self.policy.splitting.iter_mut().filter(|_| !is_split).for_each(Splitting::begin);
            progress = self
                .in_parts(|set| set.find_in_parts(haystack, iteration, goal, limit, found))
                .unwrap_or_else(|GaveUp| self.find_whole(haystack, iteration, goal, limit, found));
        }
        let reached = if progress == Progress::Finished { end } else { iteration.bounds.start };
        let (bytes, matches) = (reached.saturating_sub(start), found.len() - known);
        self.policy.splitting.iter_mut().for_each(|it| it.note_matches(bytes, matches));
        progress
    }

    /// [`Regex::find_patterns`], for a set that may be split. On giving up, the whole has to do it.
    #[inline(never)]
    pub(super) fn find_patterns_in_set(
        &mut self,
        haystack: &Haystack,
        bounds: Bounds,
        matched: &mut [bool],
    ) -> Result<(), GaveUp> {
        let few = Splitting::few_patterns(bounds.end - bounds.start);
        if !self.is_split() && matched.len() > few {
            self.stays_cold(bounds, true);
            let is_done = self.rationed(|whole| {
                whole.dispatch(haystack, bounds, Goal::Patterns, |dispatcher, mut search| {
                    dispatcher.find_patterns(&mut search, matched, few).is_ok()
                })
            });
            if is_done {
                return Ok(());
            }
        }
        let text = Text::new(haystack, bounds.end, false);
        self.in_parts(|set| {
            let (merge, mut context) = set.lend(haystack, Goal::Patterns);
            merge.find_patterns(&mut context, text, bounds.start, matched)
        })
    }

    /// Chooses the parts, and compiles those that would take long.
    pub(super) fn prepare_parts(&mut self) {
        if let Some(splitting) = &mut self.policy.splitting {
            splitting.prefers_parts(&self.program, usize::MAX);
            self.split
                .insert(Split::new(&self.program))
                .parts
                .prepare((&self.program, &self.meter));
        }
    }

    /// An anchored search has one start, and so meets few states of the whole. The first short ones build nothing.
    #[inline(always)]
    pub(super) fn may_split(&self, bounds: Bounds) -> bool {
        let span = bounds.end.saturating_sub(bounds.start);
        self.policy.splitting.is_some()
            && !bounds.anchored
            && !(self.is_cold() && self.policy.cold_start.allows(&self.program, span))
    }

    /// Whether searches go to the parts just now.
    #[inline(always)]
    pub(super) fn is_split(&self) -> bool {
        self.policy.splitting.as_ref().is_some_and(Splitting::is_active)
    }

    /// Whether the parts would search an excerpt with these bounds far more slowly than a longer one.
    pub(super) fn parts_wait_for_text(&self, bounds: Bounds) -> bool {
        let (Some(splitting), Some(split)) = (&self.policy.splitting, &self.split) else {
            return false;
        };
        let SplitStrategy { parts, indexed, .. } = split.parts.strategy();
        parts.len() > indexed + 1
            && !bounds.anchored
            && splitting.waits_for_text(bounds.end.saturating_sub(bounds.start))
    }

    /// Fills `slots` on the part that has the match's pattern.
    #[inline(never)]
    pub(super) fn find_groups_in_part(
        &mut self,
        haystack: &Haystack,
        found: Match,
        slots: &mut [u32],
    ) -> Result<(), GaveUp> {
        let (_, Context { parts, whole, .. }) = self.lend(haystack, Goal::Captures);
        let (part, pattern) = parts.place_of(found.pattern);
        parts.run(part, whole, &mut |regex| {
            let (own, rest) = slots.split_at_mut(regex.program.slot_count);
            regex.find_groups(haystack, Match { pattern, ..found }, own);
            rest.fill(UNSET);
        })
    }

    /// Runs a search of the whole, whose DFA gives up once it has built what the policy allows.
    #[inline(always)]
    pub(super) fn rationed<T>(&mut self, search: impl FnOnce(&mut Regex) -> T) -> T {
        let (bytes, visits) = (self.meter.bytes_read(), self.meter.states_visited());
        self.meter.ration(self.policy.splitting.as_ref().map(Splitting::ration));
        let result = search(self);
        if let Some(splitting) = &mut self.policy.splitting {
            self.meter.ration(None);
            splitting
                .note_whole(self.meter.bytes_read() - bytes, self.meter.states_visited() - visits);
        }
        result
    }

    /// Runs a search of the parts.
    #[inline(always)]
    fn in_parts<T>(&mut self, search: impl FnOnce(&mut Regex) -> T) -> T {
        let bytes = self.meter.bytes_read();
        let result = search(self);
        self.policy
            .splitting
            .iter_mut()
            .for_each(|it| it.note_parts(self.meter.bytes_read() - bytes));
        result
    }

    fn lend<'a>(&'a mut self, haystack: &'a Haystack, goal: Goal) -> (&'a mut Merge, Context<'a>) {
        let Split { parts, merge } =
            &mut **self.split.get_or_insert_with(|| Split::new(&self.program));
        (merge, Context { parts, whole: (&self.program, &self.meter), haystack, goal })
    }

    /// On giving up, the iteration says what is left to do.
    fn find_in_parts(
        &mut self,
        haystack: &Haystack,
        iteration: &mut Iteration,
        goal: Goal,
        limit: usize,
        found: &mut Vec<Match>,
    ) -> Result<Progress, GaveUp> {
        let wants_one = limit == found.len() + 1;
        while found.len() < limit {
            let Some(bounds) = self.strategy.narrow(haystack, iteration.bounds) else {
                return Ok(Progress::Finished);
            };
            iteration.skip_to(bounds.start);
            let text = Text::new(haystack, bounds.end, iteration.is_partial);
            let (merge, mut context) = self.lend(haystack, goal);
            match merge.next(&mut context, text, bounds.start, wants_one)? {
                Next::Match(next) => match iteration.accept(next, haystack, self.strategy.unit) {
                    Verdict::Take => found.push(next),
                    Verdict::StepOver => {}
                    Verdict::Finish => return Ok(Progress::Finished),
                },
                Next::NotBefore(resume) if iteration.is_partial && resume != usize::MAX => {
                    iteration.skip_to(haystack.floor_boundary(resume.min(bounds.end)));
                    return Ok(Progress::NeedsText);
                }
                Next::NotBefore(_) => return Ok(Progress::Finished),
            }
        }
        Ok(Progress::Paused)
    }
}
