//! Searches an excerpt of a longer text, so that the binding need copy only what a search reads.
//!
//! `^\w+(?=\s*\()` may read any distance past its match, but seldom does. So the search is made as if
//! the excerpt were all there is, and afterwards the meter tells whether it came near a cut.

use super::Regex;
use crate::input::Haystack;
use crate::meta::iteration::{Iteration, Progress};

/// What a search sees at a position depends on this many bytes around it.
const SIGHT_BYTES: usize = 8;

/// On which sides a haystack was cut from a longer text.
#[derive(Clone, Copy)]
pub struct Cuts {
    /// Text precedes it.
    pub before: bool,
    /// Text follows it.
    pub after: bool,
}

impl Regex {
    /// Runs `search` on an excerpt. If that gives [`Progress::NeedsContext`], the iteration is as it
    /// was, and whatever `search` found is void.
    #[inline(always)]
    pub fn in_excerpt(
        &mut self,
        (haystack, cuts): (&Haystack, Cuts),
        iteration: &mut Iteration,
        search: impl FnOnce(&mut Regex, &mut Iteration) -> Progress,
    ) -> Progress {
        if cuts.after && iteration.is_partial && self.parts_wait_for_text(iteration.bounds) {
            return Progress::NeedsText;
        }
        let before = *iteration;
        self.meter.take_reach();
        let progress = search(self, iteration);
        let Some((least, greatest)) = self.meter.take_reach().filter(|_| self.program.looks_far)
        else {
            return progress;
        };
        let end = if before.is_partial { before.bounds.end } else { haystack.bytes().len() };
        if (cuts.before && least < SIGHT_BYTES)
            || (cuts.after && greatest.saturating_add(SIGHT_BYTES) > end)
        {
            *iteration = before;
            return Progress::NeedsContext;
        }
        progress
    }
}
