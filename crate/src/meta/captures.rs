//! Resolves the groups of a match, on the quickest engine that can.

use super::placed::Placed;
use super::{Behind, Cursor, Progress, Searcher, Want};
use crate::dfa::CaptureDfa;
use crate::engines::backtrack::Backtracker;
use crate::engines::liveness::Liveness;
use crate::engines::pike::Pike;
use crate::input::{Bounds, Haystack};
use crate::search::{GaveUp, Match, Preference, Scan, Shortcuts, UNSET};

/// The PikeVM copies this many for every thread at every step.
const MAX_PIKE_SLOTS: usize = 32;

/// The slots of a match from the first that is set to the last: of a lexer's hundred groups, one
/// takes part.
#[derive(Clone, Copy)]
pub struct Groups<'a> {
    pub first_slot: usize,
    pub slots: &'a [u32],
}

impl Groups<'_> {
    #[inline(always)]
    fn among(slots: &[u32]) -> Groups<'_> {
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

impl Searcher {
    /// As [`Searcher::find_many`] into the empty `found`, and shows `visit` each match with its
    /// groups. `slots` is scratch room, [`super::Program::slot_count`] long.
    #[inline(always)]
    pub fn find_captures(
        &mut self,
        haystack: &Haystack,
        cursor: &mut Cursor,
        limit: usize,
        (found, slots): (&mut Vec<Match>, &mut [u32]),
        mut visit: impl FnMut(Match, Groups),
    ) -> Progress {
        let is_single = limit == 1 || self.program.properties.anchored_start;
        if self.placed.is_none()
            && !self.would_stay_cold(cursor.bounds.end.saturating_sub(cursor.bounds.start))
        {
            self.placed = Some(Placed::new(&self.program));
        }
        if let Some(mut placed) = self.placed.as_mut().and_then(Option::take) {
            let has_branches = placed.branches.is_some();
            let finder = placed.branches.as_mut().unwrap_or(&mut *self);
            let progress = finder.find_many(haystack, cursor, Want::Spans, limit, found);
            for found in found.iter_mut() {
                let placement = &placed.placements[found.pattern as usize];
                found.pattern = if has_branches { 0 } else { found.pattern };
                let groups = Groups {
                    first_slot: placement.first_slot,
                    slots: placement.write(*found, slots),
                };
                visit(*found, groups);
            }
            self.placed = Some(Some(placed));
            return progress;
        }
        let progress = match is_single {
            true => self.find_with_slots(haystack, cursor, found, slots),
            false => self.find_many(haystack, cursor, Want::Spans, limit, found),
        };
        for &found in found.iter() {
            if !is_single {
                self.resolve(haystack, found, slots);
            }
            visit(found, Groups::among(slots));
        }
        // A pattern that begins with `^` has one match at most.
        if is_single && limit > 1 && !found.is_empty() { Progress::Finished } else { progress }
    }

    /// Fills `slots`, of which there are [`super::Program::slot_count`], for a match that
    /// [`Searcher::find_many`] found.
    pub fn resolve(&mut self, haystack: &Haystack, found: Match, slots: &mut [u32]) {
        if slots.is_empty() {
            return;
        }
        if self.program.backtracks {
            return self.resolve_backtracking(haystack, found, slots);
        }
        let span = found.end - found.start;
        let bounds = Bounds { start: found.start, end: found.end, anchored: true };
        self.steps += span as u64;
        let is_cold = self.stays_cold(span);
        if is_cold || self.run_capture_dfa(haystack, (bounds, true), slots).is_err() {
            let uses_backtracker = is_cold || self.uses(Shortcuts::BACKTRACK);
            let defers_liveness = self.uses(Shortcuts::DEFER_LIVENESS);
            let (nfa, oracle) =
                (&self.program.nfa, &mut self.arounds.on(&self.program.bodies, haystack));
            if uses_backtracker && Backtracker::fits(nfa, span) {
                self.backtracker.find(nfa, haystack, oracle, bounds, true, slots);
            } else if slots.len() > MAX_PIKE_SLOTS || !defers_liveness {
                self.path_finder
                    .get_or_insert_with(|| Liveness::new(nfa, None))
                    .resolve(nfa, haystack, oracle, bounds, slots);
            } else {
                self.pike.resolve(
                    nfa,
                    haystack,
                    oracle,
                    (found.start, found.end),
                    self.program.config.preference,
                    slots,
                );
            }
        }
        if self.program.properties.groups_in_around {
            self.resolve_arounds(haystack, found.pattern, slots);
        }
    }

    /// Runs each look-around with groups once more, where it was last used. The outer ones go
    /// first, and their runs note where the inner ones were used.
    #[inline(never)]
    fn resolve_arounds(&mut self, haystack: &Haystack, pattern: u32, slots: &mut [u32]) {
        let bodies = &self.program.bodies;
        self.around_pikes.resize_with(bodies.len(), Pike::default);
        for (body, pike) in bodies.iter().zip(&mut self.around_pikes).rev() {
            let (Some((first, last)), Some(nfa)) =
                (body.groups.filter(|_| body.pattern == pattern), &body.directed)
            else {
                continue;
            };
            let own = first as usize * 2 - 2..last as usize * 2;
            // A start with no end is the note; a group that has both is resolved already.
            if let [at, UNSET, ..] = slots[own.clone()]
                && at != UNSET
            {
                let mut inside = vec![UNSET; own.end];
                let (_, limit) = nfa.direction.order(0, haystack.bytes().len());
                pike.resolve(
                    nfa,
                    haystack,
                    &mut self.arounds.on(bodies, haystack),
                    (at as usize, limit),
                    Preference::First,
                    &mut inside,
                );
                slots[own.clone()].copy_from_slice(&inside[own]);
            }
        }
    }

    /// Finds the first match into the empty `found`, and fills its `slots`. A match with a known
    /// start takes one pass for both.
    fn find_with_slots(
        &mut self,
        haystack: &Haystack,
        cursor: &mut Cursor,
        found: &mut Vec<Match>,
        slots: &mut [u32],
    ) -> Progress {
        let is_direct = self.is_warm
            && !cursor.is_partial
            && cursor.behind == Behind::Nothing
            && !slots.is_empty()
            && !self.program.properties.groups_in_around;
        if let Some(bounds) =
            self.narrow(haystack, cursor.bounds).filter(|bounds| bounds.anchored && is_direct)
            && let Ok(scan) = self.run_capture_dfa(haystack, (bounds, false), slots)
        {
            self.steps += (scan.stopped_at - bounds.start) as u64;
            let Some(first) = scan.found else { return Progress::Finished };
            found.push(first);
            cursor.move_past(first);
            return Progress::Paused;
        }
        let progress = self.find_many(haystack, cursor, Want::Spans, 1, found);
        if let Some(&first) = found.first() {
            self.resolve(haystack, first, slots);
        }
        progress
    }

    /// `span` says too whether the match is known to end where the bounds do.
    #[inline(always)]
    fn run_capture_dfa(
        &mut self,
        haystack: &Haystack,
        span: (Bounds, bool),
        slots: &mut [u32],
    ) -> Result<Scan, GaveUp> {
        self.forward.as_ref().ok_or(GaveUp)?;
        let (nfa, config) = (&self.program.nfa, &self.program.config);
        let dfa = self.capture_dfa.get_or_insert_with(|| {
            CaptureDfa::new(
                nfa,
                config.preference,
                config.shortcuts.has(Shortcuts::SKIP_LOOPS),
                config.cache_limit,
            )
        });
        let oracle = &mut self.arounds.on(&self.program.bodies, haystack);
        if self.is_one_pass {
            match dfa.run_one_pass(nfa, haystack, oracle, span, slots) {
                Ok(scan) => return Ok(scan),
                Err(GaveUp) => self.is_one_pass = false,
            }
        }
        if config.shortcuts.has(Shortcuts::TAGGED) {
            dfa.run_tagged(nfa, haystack, oracle, span, slots)
        } else {
            Err(GaveUp)
        }
    }
}
