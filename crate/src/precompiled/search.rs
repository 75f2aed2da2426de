//! Searches with a precompiled pattern. The meta engine's driver does the work, on full DFAs.

use crate::dfa::full::FullDfa;
use crate::dfa::{Dfa, Interleaver};
use crate::input::Haystack;
use crate::meta::{Engines, Iteration, Matcher, Progress, Strategy, find_matches};
use crate::nfa::Alphabet;
use crate::prefilter::Substring;
use crate::search::{Goal, Halt, Match, Meter, NoLookArounds, Search};
use alloc::{boxed::Box, vec::Vec};

/// A precompiled pattern that has been loaded.
pub struct Precompiled {
    pub(super) strategy: Strategy,
    pub(super) dfas: Dfas,
    /// The input must be bytes, and not a string.
    pub takes_only_bytes: bool,
    /// In a string, each half of a surrogate pair is a character.
    pub splits_pairs: bool,
}

pub(super) struct Dfas {
    pub(super) alphabet: Alphabet,
    pub(super) forward: FullDfa,
    pub(super) reverse: Option<FullDfa>,
    pub(super) can_interleave: bool,
    /// Made when it is first needed.
    pub(super) interleaver: Option<Box<Interleaver>>,
}

impl Matcher for Precompiled {
    #[inline(never)]
    fn find(
        &mut self,
        haystack: &Haystack,
        iteration: &mut Iteration,
        goal: Goal,
        limit: usize,
        found: &mut Vec<Match>,
    ) -> Progress {
        let Iteration { bounds, is_partial, .. } = *iteration;
        let (meter, oracle) = (&Meter::default(), &mut NoLookArounds);
        let search = Search { haystack, bounds, goal, is_partial, meter, oracle };
        find_matches((&self.strategy, &mut self.dfas), search, iteration, limit, found)
    }
}

impl Engines for Dfas {
    #[inline(always)]
    fn find_substring(&self, substring: &Substring, search: &Search) -> Option<usize> {
        substring.find_plain(search)
    }

    #[inline(always)]
    fn find(&mut self, search: &mut Search, pause_from: usize) -> Halt {
        self.forward.find(&self.alphabet, search, pause_from).expect("a full DFA never gives up")
    }

    #[inline(always)]
    fn find_start(&mut self, search: &mut Search) -> Option<usize> {
        self.reverse.as_ref()?.find_start(&self.alphabet, search)
    }

    #[inline(always)]
    fn runs_fast_dfa(&self, _: &Search) -> bool {
        self.can_interleave
    }

    #[inline(always)]
    fn find_interleaved(
        &mut self,
        search: &mut Search,
        limit: usize,
        found: &mut Vec<Match>,
    ) -> usize {
        let interleaver = self.interleaver.get_or_insert_with(|| Interleaver::new(&self.alphabet));
        interleaver.find((&mut self.forward, &self.alphabet), search, limit, found)
    }
}
