//! Finds the next match.
//!
//! The lazy DFA does that unless its cache would thrash. `[ab]{20}c` needs few states from one start,
//! but a million for all starts at once. So the first stand-in steps all threads at once as bits. Where
//! the NFA is too large or too irregular for that, each start is tried on its own, and the PikeVM comes
//! only if that too is costly.

use super::{Dispatcher, new_forward_dfa};
use crate::dfa::{Dfa, ForwardDfa, Interleaver, ReverseDfa};
use crate::input::{Bounds, Look};
use crate::meta::cache::EngineCache;
use crate::meta::driver::Engines;
use crate::meta::program::Program;
use crate::meta::strategy::{Engine, Strategy};
use crate::nfa::{Assertion, Nfa, State, Unit};
use crate::prefilter::Substring;
use crate::search::{GaveUp, Goal, Halt, Match, NO_PAUSE, Outcome, Search, Shortcuts};
use alloc::{boxed::Box, vec::Vec};

impl Engines for Dispatcher<'_> {
    const INTERLEAVES_ANCHORED: bool = true;

    #[inline(always)]
    fn find_substring(&self, substring: &Substring, search: &Search) -> Option<usize> {
        substring.find(self.program.nfa.alphabet(), search)
    }

    #[inline(always)]
    fn find(&mut self, search: &mut Search, pause_from: usize) -> Halt {
        let halt = match self.strategy.engine {
            Engine::BoundedBacktracker => return self.find_by_backtracker(search),
            Engine::BudgetedBacktracker => return self.find_within_budget(search),
            Engine::Counting => return self.find_counted(search),
            Engine::StringList => return self.find_in_string_list(search),
            _ if self.needs_liveness(search) => return self.find_by_liveness(search),
            Engine::Dfa if !self.policy.thrashing.is_active() => {
                let dfa = forward_dfa(self.program, self.strategy, &mut self.cache.forward);
                let halt = match self.program.sub_nfas.is_empty() || pause_from == NO_PAUSE {
                    true => dfa.find(&self.program.nfa, search, pause_from),
                    false => find_where_it_holds(dfa, &self.program.nfa, search, pause_from),
                };
                halt.unwrap_or_else(|GaveUp| self.find_while_thrashing(search, pause_from))
            }
            Engine::Dfa => self.find_while_thrashing(search, pause_from),
            Engine::PikeVm => self.find_by_pike(search, pause_from),
        };
        if let Halt::Done(outcome) = &halt {
            self.policy.quadratic_guard.note(search, outcome);
        }
        halt
    }

    #[inline(never)]
    fn find_start(&mut self, search: &mut Search) -> Option<usize> {
        let Program { nfa, config, .. } = self.program;
        let dfa = self
            .cache
            .reverse
            .get_or_insert_with(|| ReverseDfa::new(nfa, false, config.cache_limit));
        let mut start = None;
        dfa.each_start(nfa, search, |at| {
            start = Some(at);
            true
        });
        start
    }

    #[inline(always)]
    fn runs_fast_dfa(&self, search: &Search) -> bool {
        self.strategy.engine == Engine::Dfa
            && !self.policy.thrashing.is_active()
            && !self.needs_liveness(search)
    }

    #[inline(always)]
    fn find_in_bulk(
        &mut self,
        search: &mut Search,
        limit: usize,
        found: &mut Vec<Match>,
    ) -> Option<Match> {
        self.cache.liveness.as_mut()?.find_many(&self.program.nfa, search, limit, found)
    }

    #[inline(always)]
    fn find_interleaved(
        &mut self,
        search: &mut Search,
        limit: usize,
        found: &mut Vec<Match>,
    ) -> usize {
        let (nfa, EngineCache { forward, interleaver, .. }) = (&self.program.nfa, &mut *self.cache);
        let dfa = forward_dfa(self.program, self.strategy, forward);
        let interleaver = interleaver.get_or_insert_with(|| Interleaver::new(nfa.alphabet()));
        interleaver.find((dfa, nfa), search, limit, found)
    }
}

#[inline(always)]
fn forward_dfa<'a>(
    program: &Program,
    strategy: &Strategy,
    cached: &'a mut Option<Box<ForwardDfa>>,
) -> &'a mut ForwardDfa {
    cached
        .get_or_insert_with(|| new_forward_dfa(program, strategy, Some(program.config.preference)))
}

/// [`Dfa::find`] for an unanchored search. It skips to where the look-around holds that every match begins with.
#[inline(never)]
fn find_where_it_holds(
    dfa: &mut ForwardDfa,
    nfa: &Nfa,
    search: &mut Search,
    pause_from: usize,
) -> Result<Halt, GaveUp> {
    let (mut bounds, leading) = (search.bounds, leading_look_around(nfa));
    while let Some(run) =
        leading.and_then(|it| search.oracle.next_run(it, bounds.start..bounds.end))
    {
        bounds.start = match nfa.unit {
            Unit::Char => search.haystack.ceil_boundary(run.start),
            Unit::Byte => run.start,
        };
        if bounds.start > pause_from.min(bounds.end) {
            return Ok(Halt::Idle(bounds.start));
        }
        let last_start = run.end.saturating_sub(1).min(pause_from);
        match dfa.find(nfa, &mut search.within(bounds), last_start)? {
            Halt::Idle(at) if at <= pause_from && !search.meter.must_stop() => bounds.start = at,
            halt => return Ok(halt),
        }
    }
    dfa.find(nfa, &mut search.within(bounds), pause_from)
}

/// In `\B(?=(\d{3})+$)` there is one. After `^` it would be asked too seldom for skipping to pay.
#[inline(always)]
fn leading_look_around(nfa: &Nfa) -> Option<u32> {
    const MAX_STATES_BEFORE: usize = 4;
    let mut state = nfa.start;
    for _ in 0..=MAX_STATES_BEFORE {
        state = match nfa.state(state) {
            State::Around { index, .. } => return Some(index),
            State::Look { look: Assertion::Look(Look::LineStart), .. } => break,
            State::Look { next, .. } | State::Save { next, .. } => next,
            _ => break,
        };
    }
    None
}

impl Dispatcher<'_> {
    #[inline(never)]
    fn find_by_backtracker(&mut self, search: &mut Search) -> Halt {
        let found = self.cache.backtracker.find(&self.program.nfa, search, false, &mut []);
        Halt::Done(Outcome::of(found, search.bounds.end))
    }

    #[inline(never)]
    fn find_in_string_list(&mut self, search: &mut Search) -> Halt {
        let Some(list) = &self.program.string_list else { unreachable!() };
        list.find(self.cache.string_list.get_or_insert_default(), search)
    }

    #[inline(never)]
    fn find_by_pike(&mut self, search: &mut Search, pause_from: usize) -> Halt {
        let Program { nfa, config, .. } = self.program;
        self.cache.pike.find(nfa, search, config.preference, pause_from)
    }

    #[inline(never)]
    fn find_by_liveness(&mut self, search: &mut Search) -> Halt {
        let Program { nfa, config, .. } = self.program;
        let liveness = self.liveness(Some(config.preference));
        // Its backward scan must begin at the true end, so it waits for all of the text.
        let found = if search.is_partial { None } else { liveness.find(nfa, search) };
        Halt::Done(Outcome::of(found, search.bounds.end))
    }

    #[inline(never)]
    fn find_while_thrashing(&mut self, search: &mut Search, pause_from: usize) -> Halt {
        // A set that has a ration is split instead.
        let ration = search.meter.ration_left();
        if ration == Some(0) || search.meter.must_stop() {
            return Halt::OutOfSteps;
        }
        if !self.policy.thrashing.is_active() {
            match self.review_thrashing(true) {
                Some(_) if ration.is_some() => return Halt::OutOfSteps,
                Some(bytes) => self.policy.thrashing.begin(bytes),
                None => return Halt::Idle(search.bounds.start),
            }
        }
        let halt = self.find_by_bits(search, pause_from).unwrap_or_else(|| {
            let attempted = self.attempt_each_start(search, pause_from);
            attempted.unwrap_or_else(|GaveUp| self.find_by_pike(search, pause_from))
        });
        if let Halt::Done(Outcome { stopped_at, .. }) | Halt::Idle(stopped_at) = halt {
            self.policy.thrashing.note_searched(stopped_at - search.bounds.start);
        }
        halt
    }

    fn attempt_each_start(
        &mut self,
        search: &mut Search,
        pause_from: usize,
    ) -> Result<Halt, GaveUp> {
        let (nfa, bounds, thrashing) =
            (&self.program.nfa, search.bounds, &mut self.policy.thrashing);
        if !self.program.uses(Shortcuts::ANCHORED_ATTEMPTS)
            || search.goal == Goal::Earliest
            || bounds.anchored
        {
            return Err(GaveUp);
        }
        let dfa = forward_dfa(self.program, self.strategy, &mut self.cache.forward);
        let (mut start, mut furthest) = (bounds.start, bounds.start);
        while thrashing.allows_attempt() && !search.meter.must_stop() {
            let attempt = &mut search.within(Bounds { start, end: bounds.end, anchored: true });
            let Ok(Halt::Done(Outcome { found, stopped_at })) = dfa.find(nfa, attempt, NO_PAUSE)
            else {
                break;
            };
            thrashing.note_attempt(stopped_at - start, nfa.state_count());
            furthest = furthest.max(stopped_at);
            if found.is_some() || start >= bounds.end {
                return Ok(Halt::Done(Outcome { found, stopped_at: furthest }));
            }
            start += nfa.unit_at(search.haystack, start, bounds.end).1;
            // An attempt that met the end might go on in text that is yet to come.
            if start > pause_from && furthest < bounds.end {
                return Ok(Halt::Idle(start));
            }
        }
        thrashing.stop_attempts();
        Err(GaveUp)
    }
}
