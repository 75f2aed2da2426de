//! Tells which patterns of a set match anywhere, in one pass for all of them.

use super::{Dispatcher, new_forward_dfa};
use crate::meta::strategy::Engine;
use crate::prefilter::{Scanner, Skip};
use crate::search::{GaveUp, NO_PAUSE, OutOfSteps, Search};

impl Dispatcher<'_> {
    /// Sets `matched[p]` for every pattern `p` that has a match. It leaves out a linear part.
    ///
    /// Under a ration it runs out of steps where the DFA gives up, or once only `few` are missing.
    pub(in crate::meta) fn find_patterns(
        &mut self,
        search: &mut Search,
        matched: &mut [bool],
        few: usize,
    ) -> Result<(), OutOfSteps> {
        if let Some(list) = &self.program.string_list {
            list.find_patterns(self.cache.string_list.get_or_insert_default(), search, matched);
            return Ok(());
        }
        let engine = self.strategy.engine;
        if engine == Engine::BudgetedBacktracker {
            return self.find_patterns_within_budget(search, matched);
        }
        if engine == Engine::Counting {
            let nfa = &self.program.nfa;
            return self.counting_vm().find_patterns(nfa, search, matched);
        }
        let mut tries_dfa = engine == Engine::Dfa;
        while tries_dfa {
            if self.find_patterns_by_dfa(search, matched, few).is_ok() {
                return Ok(());
            }
            let ration = search.meter.ration_left();
            if ration == Some(0)
                || search.meter.has_stopped()
                || (1..=few).contains(&count_missing(matched))
            {
                return Err(OutOfSteps);
            }
            tries_dfa = self.review_thrashing(false).is_none();
            if !tries_dfa && ration.is_some() {
                return Err(OutOfSteps);
            }
        }
        match &mut self.cache.bits {
            Some(bits) => _ = bits.scan(&self.program.nfa, search, NO_PAUSE, Some(matched)),
            None => self.cache.pike.find_patterns(&self.program.nfa, search, matched),
        }
        Ok(())
    }

    /// On giving up, the search's bounds are what is left to do.
    fn find_patterns_by_dfa(
        &mut self,
        search: &mut Search,
        matched: &mut [bool],
        few: usize,
    ) -> Result<(), GaveUp> {
        let mut missing = count_missing(matched);
        if (1..=few).contains(&missing) {
            return Err(GaveUp);
        }
        let (program, strategy) = (self.program, self.strategy);
        let dfa =
            self.cache.all_patterns.get_or_insert_with(|| new_forward_dfa(program, strategy, None));
        let meter = search.meter;
        let mut mark = |_, patterns: &[u32]| {
            meter.read(patterns.len().saturating_sub(1));
            for &pattern in patterns {
                missing -= usize::from(!core::mem::replace(&mut matched[pattern as usize], true));
            }
            missing > few
        };
        let mut scanner = Scanner::new(strategy.prefilter.as_deref());
        loop {
            // This DFA is never interleaved, so any candidate is cheaper than reading on.
            let pause_from = match scanner.next(search, false) {
                Skip::To { start, hit } => {
                    search.bounds.start = start;
                    hit
                }
                Skip::NoMatch { .. } => return Ok(()),
                Skip::Paused { until } => until,
            };
            match dfa.each_end(&program.nfa, search, pause_from, &mut mark)? {
                Some(idle_at) => search.bounds.start = idle_at,
                None => return if (1..=few).contains(&missing) { Err(GaveUp) } else { Ok(()) },
            }
        }
    }
}

fn count_missing(matched: &[bool]) -> usize {
    matched.iter().filter(|&&matched| !matched).count()
}
