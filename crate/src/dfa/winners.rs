//! Remembers which pattern of a set each matching transition reports.
//!
//! A state nearly always reports the same one, whatever unit comes next: only an assertion can
//! change that, as for `a\b` beside `a`. A note on every transition would double the rows, and halve
//! the dictionary that fits the cache.

use crate::nfa::Symbol;

const NONE: u32 = u32::MAX >> 1;
/// The rest is not a pattern, but where in `by_symbol` the state has one for each symbol.
const VARIES: u32 = 1 << 31;

#[derive(Default)]
pub(super) struct Winners {
    by_state: Vec<u32>,
    by_symbol: Vec<u32>,
}

impl Winners {
    /// The transition must have been set.
    #[inline(always)]
    pub(super) fn get(&self, (state, symbol): (usize, Symbol)) -> u32 {
        match self.by_state[state] {
            only if only & VARIES == 0 => only,
            first => self.by_symbol[((first & !VARIES) + symbol) as usize],
        }
    }

    pub(super) fn set(&mut self, (state, symbol): (usize, Symbol), symbols: u32, pattern: u32) {
        self.by_state.resize(self.by_state.len().max(state + 1), NONE);
        let known = &mut self.by_state[state];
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

    pub(super) fn varies(&self, state: usize) -> bool {
        self.by_state.get(state).is_some_and(|known| known & VARIES != 0)
    }

    pub(super) fn bytes_used(&self) -> usize {
        4 * (self.by_state.len() + self.by_symbol.len())
    }

    pub(super) fn clear(&mut self) {
        self.by_state.clear();
        self.by_symbol.clear();
    }
}
