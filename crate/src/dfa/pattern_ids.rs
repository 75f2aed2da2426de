//! The pattern IDs of match states: which pattern of a set each matching transition reports.
//!
//! A state nearly always reports the same one, whatever unit comes next: only an assertion can
//! change that, as for `a\b` beside `a`. A note on every transition would double the rows, and halve
//! the dictionary that fits the cache.

use crate::base::stored::{Reader, push};
use crate::nfa::Symbol;
use alloc::vec::Vec;

const NONE: u32 = u32::MAX >> 1;
/// The rest is not a pattern, but where in `by_symbol` the state has one for each symbol.
const VARIES: u32 = 1 << 31;

#[derive(Default)]
pub(super) struct PatternIds {
    by_state: Vec<u32>,
    by_symbol: Vec<u32>,
}

impl PatternIds {
    /// The transition must have been set.
    #[inline(always)]
    pub(super) fn get(&self, state: u32, symbol: Symbol) -> u32 {
        match self.by_state[state as usize] {
            only if only & VARIES == 0 => only,
            first => self.by_symbol[((first & !VARIES) + symbol) as usize],
        }
    }

    pub(super) fn set(&mut self, state: u32, symbol: Symbol, symbols: u32, pattern: u32) {
        self.by_state.resize(self.by_state.len().max(state as usize + 1), NONE);
        let known = &mut self.by_state[state as usize];
        if *known == NONE || *known == pattern {
            *known = pattern;
            return;
        }
        if *known & VARIES == 0 {
            let first = self.by_symbol.len();
            self.by_symbol.resize(first + symbols as usize, *known);
            *known = VARIES | first as u32;
        }
        self.by_symbol[((*known & !VARIES) + symbol) as usize] = pattern;
    }

    /// Reads each state's pattern, or else `pattern_count` and then one for each symbol.
    pub(super) fn read(
        from: &mut Reader,
        states: u32,
        symbols: u32,
        pattern_count: u32,
    ) -> PatternIds {
        let mut ids = PatternIds::default();
        while ids.by_state.len() < states as usize && !from.has_failed() {
            let pattern = from.below(pattern_count + 1);
            if pattern < pattern_count {
                push(&mut ids.by_state, pattern);
            } else {
                push(&mut ids.by_state, VARIES | ids.by_symbol.len() as u32);
                (0..symbols).for_each(|_| push(&mut ids.by_symbol, from.below(pattern_count)));
            }
        }
        ids
    }

    pub(super) fn varies(&self, state: u32) -> bool {
        self.by_state.get(state as usize).is_some_and(|known| known & VARIES != 0)
    }

    pub(super) fn bytes_used(&self) -> usize {
        4 * (self.by_state.len() + self.by_symbol.len())
    }

    pub(super) fn clear(&mut self) {
        self.by_state.clear();
        self.by_symbol.clear();
    }
}
