//! Uses a prefilter for one call, and pauses it while its candidates come too often to pay.

use super::Prefilter;
use crate::input::Bounds;
use crate::search::Search;

/// A candidate costs as much as running the interleaved DFA over this many bytes.
const CANDIDATE_BYTES: isize = 56;
const MAX_CREDIT: isize = 2048;
const FIRST_CREDIT: isize = MAX_CREDIT / 4;
/// A prefilter that does not pay is left out for this many bytes.
const PAUSE_BYTES: usize = 32 << 10;

/// The whole protocol of a prefilter: find a literal, step back, count the waste, and give up.
pub struct Scanner<'a> {
    prefilter: Option<&'a Prefilter>,
    /// The bytes that were skipped, less what the candidates cost.
    credit: isize,
    paused_until: usize,
}

/// Where the engine has to look next.
pub enum Skip {
    /// No match begins before `start`. Once the engine is idle past `hit`, ask again.
    To {
        /// Where the engine begins.
        start: usize,
        /// Where the literal was seen.
        hit: usize,
    },
    /// No match is left within the bounds.
    NoMatch {
        /// If more text follows, no match begins before this.
        resume: usize,
    },
    /// The engine has to read everything, and may ask again from `until` on.
    Paused {
        /// `usize::MAX` if there is no prefilter.
        until: usize,
    },
}

impl<'a> Scanner<'a> {
    /// Without a prefilter, it is paused for good.
    #[inline(always)]
    pub fn new(prefilter: Option<&'a Prefilter>) -> Scanner<'a> {
        Scanner { prefilter, credit: FIRST_CREDIT, paused_until: 0 }
    }

    /// Skips from the start of the search's bounds. `may_pause` says that the engine is quick enough
    /// to be worth running without a prefilter.
    #[inline(always)]
    pub fn next(&mut self, search: &Search, may_pause: bool) -> Skip {
        let Search { haystack, meter, bounds: Bounds { start: floor, end, anchored }, .. } =
            *search;
        let Some(prefilter) = self.prefilter.filter(|_| !anchored) else {
            return Skip::Paused { until: usize::MAX };
        };
        if floor < self.paused_until {
            return Skip::Paused { until: self.paused_until };
        }
        let found = prefilter.find(haystack, floor..end, meter);
        if found.is_none() && !search.is_partial {
            return Skip::NoMatch { resume: floor };
        }
        // The next literal may lie just past the end, with the start of its match before it.
        let candidate = found.unwrap_or_else(|| prefilter.candidate_at(end, floor..end, 0));
        let start = prefilter.earliest_start(haystack, floor, candidate, meter);
        if found.is_none() {
            return Skip::NoMatch { resume: start };
        }
        self.credit = MAX_CREDIT.min(self.credit + (start - floor) as isize - CANDIDATE_BYTES);
        if self.credit < 0 {
            self.credit = FIRST_CREDIT;
            self.paused_until = if may_pause { candidate.hit + PAUSE_BYTES } else { 0 };
        }
        Skip::To { start, hit: candidate.hit }
    }
}
