//! Lets the bit-parallel NFA stand in for a DFA that thrashes.

use super::Dispatcher;
use crate::dfa::ForwardDfa;
use crate::engines::bit_parallel::{BitNfa, Ends};
use crate::engines::liveness::Liveness;
use crate::input::Bounds;
use crate::meta::policy::Thrashing;
use crate::search::{Goal, Halt, Match, Outcome, Preference, Search, Shortcuts, UNKNOWN_START};
use alloc::boxed::Box;

impl Dispatcher<'_> {
    /// Decides what follows once the DFA that finds matches, or else the one for all patterns, has given
    /// up. Returns for how many bytes to do without it, or `None` if it should go on after all.
    #[cold]
    pub(super) fn review_thrashing(&mut self, finds_matches: bool) -> Option<usize> {
        let (program, cache) = (self.program, &mut *self.cache);
        let dfa = if finds_matches { &mut cache.forward } else { &mut cache.all_patterns };
        let dfa: &mut ForwardDfa = dfa.as_mut().expect("it has just run");
        if cache.bits.is_none() && program.uses(Shortcuts::BIT_PARALLEL) {
            cache.bits = BitNfa::new(&program.nfa, Thrashing::max_bit_cost(dfa.mean_threads));
            if cache.bits.is_some() {
                (cache.liveness, cache.path_finder) = (None, None);
            }
        }
        let (trial_bytes, was_trial) = (dfa.trial_bytes, dfa.has_failed_trial());
        if cache.bits.is_none() {
            // The other stand-ins are no quicker than building states, so it may as well fill its cache.
            dfa.trial_bytes = usize::MAX;
        } else if was_trial {
            dfa.trial_bytes = trial_bytes.saturating_mul(Thrashing::TRIAL_FACTOR);
            return Some(trial_bytes / Thrashing::KEY_BYTES_PER_STEP);
        }
        // Filling the cache in vain takes a fraction of the time that as many bytes of text will.
        (!was_trial).then_some(program.config.cache_limit)
    }

    /// The next match, if there is a bit-parallel NFA.
    pub(super) fn find_by_bits(&mut self, search: &mut Search, pause_from: usize) -> Option<Halt> {
        let (nfa, bits) = (&self.program.nfa, self.cache.bits.as_mut()?);
        self.policy.thrashing.bits_version = search.haystack.version();
        // Of matches that are all as long, the first to end wins.
        let is_fixed = self.strategy.fixed_len.is_some() && nfa.pattern_count == 1;
        let goal = if is_fixed { Goal::Earliest } else { search.goal };
        let scan = &mut Search { goal, ..search.within(search.bounds) };
        let Ends { from, last, stopped_at } = bits.scan(nfa, scan, pause_from, None);
        let Some(stopped_at) = stopped_at else { return Some(Halt::Idle(from)) };
        let found = last.and_then(|(end, pattern)| match goal {
            _ if goal.takes_any_match() => Some(Match { start: UNKNOWN_START, end, pattern }),
            _ if search.is_partial && stopped_at >= search.bounds.end => None,
            _ => {
                let around_match = &mut search.within(Bounds { start: from, end, ..search.bounds });
                self.liveness(Some(self.program.config.preference)).find(nfa, around_match)
            }
        });
        Some(Halt::Done(Outcome { found, stopped_at }))
    }

    /// The liveness engine that finds matches, or with no preference the one that finds groups.
    pub(super) fn liveness(&mut self, preference: Option<Preference>) -> &mut Liveness {
        let (nfa, cache) = (&self.program.nfa, &mut *self.cache);
        let cached: &mut Option<Box<Liveness>> =
            if preference.is_some() { &mut cache.liveness } else { &mut cache.path_finder };
        cached.get_or_insert_with(|| {
            let bits = cache.bits.as_ref().and_then(|bits| BitNfa::new(nfa, bits.cost()));
            Liveness::new(nfa, preference, bits)
        })
    }
}
