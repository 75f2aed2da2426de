//! Finds matches together with their groups, by following the [`GroupStrategy`].

use super::Regex;
use crate::input::{Bounds, Haystack};
use crate::meta::iteration::{Iteration, Matcher, Previous, Progress};
use crate::meta::strategy::GroupStrategy;
use crate::search::{Goal, Match, UNSET};
use alloc::{boxed::Box, vec::Vec};

/// The slots of a match, less any that are unset at either end: of a lexer's hundred groups, one
/// takes part.
#[derive(Clone, Copy)]
pub struct Groups<'a> {
    /// Which slot `slots` begins with.
    pub first_slot: usize,
    /// Offsets, or [`UNSET`].
    pub slots: &'a [u32],
}

impl Groups<'_> {
    #[inline(always)]
    pub(super) fn among(slots: &[u32]) -> Groups<'_> {
        let is_unset =
            |eight: &&[u32; 8]| eight.iter().fold(UNSET, |all, slot| all & slot) == UNSET;
        let skipped = 8 * slots.as_chunks().0.iter().take_while(is_unset).count();
        let first_slot =
            skipped + slots[skipped..].iter().take_while(|&&slot| slot == UNSET).count();
        let rest = &slots[first_slot..];
        let rest =
            &rest[..rest.len() - 8 * rest.as_rchunks().1.iter().rev().take_while(is_unset).count()];
        let unset = rest.iter().rev().take_while(|&&slot| slot == UNSET).count();
        Groups { first_slot, slots: &rest[..rest.len() - unset] }
    }
}

impl Regex {
    /// As [`Matcher::find`] into the empty `found`, and shows `visit` each match with its groups.
    /// `slots` is scratch space, as long as the program's `slot_count`.
    #[inline(always)]
    pub fn find_captures(
        &mut self,
        haystack: &Haystack,
        iteration: &mut Iteration,
        limit: usize,
        (found, slots): (&mut Vec<Match>, &mut [u32]),
        mut visit: impl FnMut(Match, Groups),
    ) -> Progress {
        if self.marked.is_some() {
            return self.find_marked(
                (haystack, iteration),
                (Goal::Captures, limit),
                found,
                &mut visit,
            );
        }
        if self.group_strategy.is_none() {
            self.choose_group_strategy(iteration.bounds);
        }
        // These find the groups along with the match, so they take one match at a time.
        let is_single = matches!(self.group_strategy, None | Some(GroupStrategy::SecondPass))
            && (limit == 1 || self.strategy.is_anchored || self.program.backtracks);
        loop {
            let first = found.len();
            let progress = match (&self.group_strategy, &mut self.inner) {
                _ if is_single => self.find_one_with_groups(haystack, iteration, found, slots),
                (Some(GroupStrategy::FixedOffsetsByBranch(_)), Some(branches)) => {
                    branches.find(haystack, iteration, Goal::Captures, limit, found)
                }
                _ => self.find(haystack, iteration, Goal::Captures, limit, found),
            };
            for &found in &found[first..] {
                let (pattern, groups) = match &self.group_strategy {
                    Some(
                        GroupStrategy::FixedOffsets(all) | GroupStrategy::FixedOffsetsByBranch(all),
                    ) => {
                        let offsets = &all[found.pattern as usize];
                        let groups = Groups {
                            first_slot: offsets.first_slot,
                            slots: offsets.write(found, slots),
                        };
                        (if self.inner.is_some() { 0 } else { found.pattern }, groups)
                    }
                    _ => {
                        if !is_single {
                            self.find_groups(haystack, found, slots);
                        }
                        (found.pattern, Groups::among(slots))
                    }
                };
                if self.meter.has_stopped() {
                    return Progress::OutOfSteps;
                }
                visit(Match { pattern, ..found }, groups);
            }
            if progress != Progress::Paused || found.len() >= limit {
                return progress;
            }
        }
    }

    /// It waits until the regex is to warm up, since a second pass needs nothing built.
    #[cold]
    pub(super) fn choose_group_strategy(&mut self, bounds: Bounds) {
        let span = bounds.end.saturating_sub(bounds.start);
        if self.is_cold() && self.policy.cold_start.allows(&self.program, span) {
            return;
        }
        let mut strategy = GroupStrategy::choose(&self.program);
        if let GroupStrategy::FixedOffsetsByBranch(_) = strategy {
            match self.program.of_branches(self.program.trees[0].children()) {
                Some(branches) => self
                    .inner
                    .insert(Box::new(Regex::with_meter(branches, self.meter.clone())))
                    .warm_up(),
                None => strategy = GroupStrategy::SecondPass,
            }
        }
        self.group_strategy = Some(strategy);
    }

    /// Appends the next match to `found`, and fills its `slots`.
    pub(super) fn find_one_with_groups(
        &mut self,
        haystack: &Haystack,
        iteration: &mut Iteration,
        found: &mut Vec<Match>,
        slots: &mut [u32],
    ) -> Progress {
        let Some(bounds) = self.strategy.narrow(haystack, iteration.bounds) else {
            return Progress::Finished;
        };
        // A match with a known start takes one pass for both.
        let takes_one_pass = bounds.anchored
            && self.levels.is_none()
            && !(self.is_split() && self.may_split(iteration.bounds))
            && !iteration.is_partial
            && iteration.previous == Previous::Nothing
            && !slots.is_empty();
        if takes_one_pass
            && let Ok(outcome) = self.rationed(|whole| {
                whole.dispatch(haystack, bounds, Goal::Captures, |dispatcher, mut search| {
                    dispatcher.find_with_groups(&mut search, slots)
                })
            })
        {
            let Some(next) = outcome.found else { return Progress::Finished };
            found.push(next);
            iteration.move_past(next);
            return Progress::Paused;
        }
        let before = found.len();
        let progress = self.find(haystack, iteration, Goal::Captures, before + 1, found);
        if let Some(&next) = found.get(before) {
            match (&self.cache.engines.budgeted, &mut self.inner) {
                (Some(budgeted), _) if budgeted.slots.len() == slots.len() => {
                    slots.copy_from_slice(&budgeted.slots)
                }
                (Some(_), Some(linear_part)) => linear_part.find_groups(haystack, next, slots),
                _ => self.find_groups(haystack, next, slots),
            }
        }
        progress
    }

    /// Fills `slots` for a match that a linear engine found.
    pub(super) fn find_groups(&mut self, haystack: &Haystack, found: Match, slots: &mut [u32]) {
        if self.levels.is_some() {
            return self.find_groups_with_edits(haystack, found, slots);
        }
        if slots.is_empty()
            || self.meter.must_stop()
            || (self.is_split() && self.find_groups_in_part(haystack, found, slots).is_ok())
        {
            return;
        }
        if let Some(relaxed) = self.relaxed_for_groups(found) {
            return relaxed.find_groups(haystack, found, slots);
        }
        let bounds = Bounds { start: found.start, end: found.end, anchored: true };
        self.stays_cold(bounds, true);
        self.dispatch(haystack, bounds, Goal::Captures, |dispatcher, mut search| {
            dispatcher.find_groups(&mut search, found.pattern, slots)
        });
    }
}
