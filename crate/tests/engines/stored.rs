//! Whole iterations on a precompiled pattern. The fuzzers in crate/fuzz use this too.

use linrex::input::{Bounds, Haystack};
use linrex::meta::{Iteration, Matcher, Progress};
use linrex::precompiled::{Precompiled, seal};
use linrex::search::{Goal, Match};

/// Every match, fetched `batch` at a time while the text arrives `step` bytes at a time.
pub fn search(
    loaded: &mut Precompiled,
    whole: &Haystack,
    bounds: Bounds,
    goal: Goal,
    (batch, step): (usize, usize),
) -> Vec<Match> {
    let (mut iteration, mut found) = (Iteration::new(bounds), Vec::new());
    let mut end = (bounds.start + 4).saturating_add(step);
    loop {
        let arrived = whole.ceil_boundary(end.saturating_add(Iteration::MARGIN).min(bounds.end));
        let part = Haystack::new(&whole.bytes()[..arrived], whole.is_from_string());
        iteration.is_partial = arrived < bounds.end;
        iteration.bounds.end = if iteration.is_partial { end } else { bounds.end };
        let haystack = if iteration.is_partial { &part } else { whole };
        let progress = loop {
            match loaded.find(haystack, &mut iteration, goal, found.len() + batch, &mut found) {
                Progress::Paused => assert!(found.len() <= 2 * whole.bytes().len() + 1),
                progress => break progress,
            }
        };
        if progress == Progress::Finished {
            return found;
        }
        assert!(iteration.is_partial, "there is no more text to need");
        end += step + end / 8;
    }
}

pub const AT_ONCE: usize = usize::MAX;

/// Without the header and the checksum.
pub fn body_of(data: &[u8]) -> &[u8] {
    &data[12..data.len() - 4]
}

/// If `body` loads at all, its searches end, and its matches are in order and within the bounds.
pub fn assert_stays_in_bounds(body: &[u8], haystack: &Haystack, bounds: Bounds) {
    let Ok(mut loaded) = Precompiled::load(&seal(body)) else { return };
    for batching in [(1000, AT_ONCE), (3, 2500)] {
        let mut floor = bounds.start;
        for Match { start, end, .. } in search(&mut loaded, haystack, bounds, Goal::Spans, batching)
        {
            assert!(floor <= start && start <= end && end <= bounds.end, "{floor} {start}..{end}");
            floor = end;
        }
    }
}
