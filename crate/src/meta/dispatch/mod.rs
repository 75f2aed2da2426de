//! Runs one search on the engine that the strategy names, or on one that policy puts in its place.

mod bit_parallel;
mod budgeted;
mod counted;
mod find;
mod groups;
mod patterns;

use super::cache::EngineCache;
use super::iteration::Matcher;
use super::policy::{Policy, Thrashing};
use super::program::Program;
use super::strategy::{Route, Strategy};
use crate::dfa::{ForwardConfig, ForwardDfa};
use crate::search::{Goal, Preference, Search, Shortcuts};
use alloc::boxed::Box;

/// The parts of a regex, borrowed for one call.
pub(super) struct Dispatcher<'a> {
    pub(super) program: &'a Program,
    pub(super) strategy: &'a Strategy,
    pub(super) cache: &'a mut EngineCache,
    pub(super) policy: &'a mut Policy,
    /// In a set of which only some patterns backtrack, the others. With counters, the relaxed program.
    pub(super) inner: Option<&'a mut dyn Matcher>,
}

impl Dispatcher<'_> {
    /// Whether only the liveness engine keeps this iteration linear.
    #[inline(always)]
    fn needs_liveness(&self, search: &Search) -> bool {
        let is_due = self.policy.quadratic_guard.calls_for_liveness(search)
            || self
                .cache
                .liveness
                .as_ref()
                .is_some_and(|liveness| liveness.is_prepared_for(search))
            || !self.program.uses(Shortcuts::DEFER_LIVENESS);
        is_due && search.goal != Goal::Earliest
    }
}

/// With no preference, it is the DFA that tells which patterns match.
#[cold]
fn new_forward_dfa(
    program: &Program,
    strategy: &Strategy,
    preference: Option<Preference>,
) -> Box<ForwardDfa> {
    let finds_matches = preference.is_some();
    let config = ForwardConfig {
        preference,
        tracks_start: finds_matches
            && strategy.fixed_len.is_none()
            && program.uses(Shortcuts::TRACK_START),
        accelerates: program.uses(Shortcuts::ACCELERATE),
        chains: finds_matches && matches!(strategy.route, Route::Interleaved),
        never_gives_up: false,
        cache_limit: program.config.cache_limit,
    };
    let mut dfa = ForwardDfa::new(&program.nfa, config);
    if program.uses(Shortcuts::BIT_PARALLEL) {
        dfa.trial_bytes = Thrashing::FIRST_TRIAL_BYTES;
    }
    dfa
}
