//! Resolves the groups of a match, on the quickest engine that can.

use super::{Behind, Cursor, Progress, Searcher, Want};
use crate::engine::backtrack::Backtracker;
use crate::engine::dfa::CaptureDfa;
use crate::engine::{GaveUp, Scan};
use crate::haystack::{Bounds, Haystack, Match};
use crate::shortcuts::Shortcuts;

impl Searcher {
    /// Fills `slots`, of which there are [`super::Program::slot_count`], for a match that
    /// [`Searcher::find_many`] found.
    pub fn resolve(&mut self, haystack: &Haystack, found: Match, slots: &mut [u32]) {
        if slots.is_empty() {
            return;
        }
        let span = found.end - found.start;
        let bounds = Bounds { start: found.start, end: found.end, anchored: true };
        self.steps += span as u64;
        let is_cold = self.stays_cold(span);
        if !is_cold && self.run_capture_dfa(haystack, bounds, slots).is_ok() {
            return;
        }
        let nfa = &self.program.nfa;
        if (is_cold || self.uses(Shortcuts::BACKTRACK)) && Backtracker::fits(nfa, span) {
            self.backtracker.find(nfa, haystack, bounds, true, slots);
        } else {
            self.pike.resolve(nfa, haystack, found, self.program.config.preference, slots);
        }
    }

    /// Finds the first match into the empty `found`, and fills its `slots`. A match with a known
    /// start takes one pass for both.
    pub fn find_with_slots(
        &mut self,
        haystack: &Haystack,
        cursor: &mut Cursor,
        found: &mut Vec<Match>,
        slots: &mut [u32],
    ) -> Progress {
        let is_direct = self.is_warm
            && !cursor.is_partial
            && cursor.behind == Behind::Nothing
            && !slots.is_empty();
        if let Some(bounds) =
            self.narrow(haystack, cursor.bounds).filter(|bounds| bounds.anchored && is_direct)
            && let Ok(scan) = self.run_capture_dfa(haystack, bounds, slots)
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

    #[inline(never)]
    fn run_capture_dfa(
        &mut self,
        haystack: &Haystack,
        bounds: Bounds,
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
        if self.is_one_pass {
            match dfa.run_one_pass(nfa, haystack, bounds, slots) {
                Ok(scan) => return Ok(scan),
                Err(GaveUp) => self.is_one_pass = false,
            }
        }
        if config.shortcuts.has(Shortcuts::TAGGED) {
            dfa.run_tagged(nfa, haystack, bounds, slots)
        } else {
            Err(GaveUp)
        }
    }
}
