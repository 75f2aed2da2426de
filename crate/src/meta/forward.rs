//! One forward search: on the lazy DFA, or on what takes over while its cache would thrash.
//!
//! `[ab]{20}c` needs few states from one start, but a million for all starts at once. So the first
//! fallback tries each start on its own, and the PikeVM comes only if that too is costly.

use super::Searcher;
use crate::input::{Bounds, Haystack};
use crate::search::{GaveUp, Goal, Halt, Scan, Shortcuts};

#[derive(Default)]
pub(super) struct Fallback {
    /// The bytes to search before the DFA is given another chance.
    bytes_left: usize,
    /// The steps that attempts may take before they are slower than the PikeVM. Below zero, it runs.
    attempt_credit: i64,
}

impl Fallback {
    #[inline(always)]
    fn is_active(&self) -> bool {
        self.bytes_left > 0
    }
}

impl Searcher {
    #[inline(always)]
    pub(super) fn runs_dfa(&self) -> bool {
        self.forward.is_some() && !self.fallback.is_active()
    }
    /// Searches until the result is settled, or until no match is under way past `pause_from`.
    #[inline(always)]
    pub(super) fn scan_forward(
        &mut self,
        haystack: &Haystack,
        bounds: &Bounds,
        goal: Goal,
        pause_from: usize,
    ) -> Halt {
        let halt = match &mut self.forward {
            Some(dfa) if !self.fallback.is_active() => dfa.scan(
                &self.program.nfa,
                haystack,
                &mut self.arounds.on(&self.program.bodies, haystack),
                bounds,
                goal,
                pause_from,
            ),
            _ => Err(GaveUp),
        };
        let halt =
            halt.unwrap_or_else(|GaveUp| self.fall_back(haystack, *bounds, goal, pause_from));
        self.steps += (reach(&halt) - bounds.start) as u64;
        halt
    }

    #[inline(never)]
    fn fall_back(
        &mut self,
        haystack: &Haystack,
        bounds: Bounds,
        goal: Goal,
        pause_from: usize,
    ) -> Halt {
        if !self.fallback.is_active() {
            // Filling the cache in vain takes a fraction of the time that this many bytes will.
            let bytes_left = self.program.config.cache_limit.max(1024);
            self.fallback = Fallback { bytes_left, attempt_credit: 1024 };
        }
        let may_attempt =
            self.uses(Shortcuts::ATTEMPTS) && goal != Goal::Earliest && !bounds.anchored;
        let attempted = if may_attempt {
            self.attempt_each_start(haystack, bounds, goal, pause_from)
        } else {
            Err(GaveUp)
        };
        let halt = attempted.unwrap_or_else(|GaveUp| {
            let (nfa, preference) = (&self.program.nfa, self.program.config.preference);
            self.pike.scan(
                nfa,
                haystack,
                &mut self.arounds.on(&self.program.bodies, haystack),
                bounds,
                (preference, goal),
                pause_from,
            )
        });
        self.fallback.bytes_left =
            self.fallback.bytes_left.saturating_sub(reach(&halt) - bounds.start + 1);
        halt
    }

    fn attempt_each_start(
        &mut self,
        haystack: &Haystack,
        bounds: Bounds,
        goal: Goal,
        pause_from: usize,
    ) -> Result<Halt, GaveUp> {
        let (nfa, credit) = (&self.program.nfa, &mut self.fallback.attempt_credit);
        let dfa = self.forward.as_mut().ok_or(GaveUp)?;
        let oracle = &mut self.arounds.on(&self.program.bodies, haystack);
        let (mut start, mut furthest) = (bounds.start, bounds.start);
        while *credit >= 0 {
            let attempt = Bounds { start, end: bounds.end, anchored: true };
            let Ok(Halt::Done(Scan { found, stopped_at })) =
                dfa.scan(nfa, haystack, oracle, &attempt, goal, usize::MAX)
            else {
                break;
            };
            // The PikeVM may take a step for every state at each position.
            *credit += 2 * nfa.state_count() as i64 - (stopped_at - start) as i64;
            self.steps += (stopped_at - start) as u64;
            furthest = furthest.max(stopped_at);
            if found.is_some() || start >= bounds.end {
                return Ok(Halt::Done(Scan { found, stopped_at: furthest }));
            }
            start += nfa.unit_at(haystack, start, bounds.end).1;
            // An attempt that met the end might go on in text that is yet to come.
            if start > pause_from && furthest < bounds.end {
                return Ok(Halt::Idle(start));
            }
        }
        *credit = -1;
        Err(GaveUp)
    }
}

#[inline(always)]
fn reach(halt: &Halt) -> usize {
    match *halt {
        Halt::Done(Scan { stopped_at, .. }) | Halt::Idle(stopped_at) => stopped_at,
    }
}
