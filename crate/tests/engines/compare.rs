//! Asks a searcher every kind of question. The fuzzers in crate/fuzz use this too.

use crate::search::{Found, captures_all, find_all, reference_all, with_slots};
use linrex::engines::reference::Reference;
use linrex::input::{Bounds, Haystack};
use linrex::meta::{Cursor, Progress, Searcher, Want};
use linrex::search::{Match, OutOfSteps};
use linrex::syntax::{Kind, Tree};

pub struct Expected {
    pub all: Vec<Found>,
    pub least_end: Option<usize>,
    pub patterns: Vec<bool>,
}

impl Expected {
    pub fn by(reference: &Reference, bounds: Bounds) -> Result<Expected, OutOfSteps> {
        let all = reference_all(reference, bounds)?;
        let (mut least_end, mut floor) = (all.first().map(|first| first.0.end), bounds.start);
        while let Some(known) = least_end.filter(|&end| end > floor) {
            let end = floor.midpoint(known - 1);
            match reference.find(Bounds { end, ..bounds })? {
                Some(earlier) => least_end = Some(earlier.0.end),
                None => floor = end + 1,
            }
        }
        let alone = |trees| Ok(Reference { trees, ..*reference }.find(bounds)?.is_some());
        let patterns = reference.trees.chunks(1).map(alone).collect::<Result<_, _>>()?;
        Ok(Expected { all, least_end, patterns })
    }

    /// One searcher answers everything, so later questions meet the caches that earlier ones left.
    pub fn assert_found_by(&self, searcher: &mut Searcher, haystack: &Haystack, bounds: Bounds) {
        let spans: Vec<Match> = self.all.iter().map(|found| found.0).collect();
        let looks_far = searcher.program().looks_far();
        let is_atomic = searcher.program().trees.iter().any(has_atomic_group);

        for batch in [1000, 1, 1000] {
            let found = find_all(searcher, haystack, bounds, Want::Spans, batch);
            assert_eq!(first_difference(&found, &spans), None, "in batches of {batch}");
        }
        assert_eq!(first_difference(&with_slots(searcher, haystack, &spans), &self.all), None);
        assert_eq!(find_all(searcher, haystack, bounds, Want::Ends, 100).len(), spans.len());

        let mut first = |want| {
            let mut found = Vec::new();
            searcher.find_many(haystack, &mut Cursor::new(bounds), want, 1, &mut found);
            found.first().map(|found| found.end)
        };
        // The least end is found by cutting the bounds short, which changes what an atomic group takes.
        if !is_atomic {
            assert_eq!(first(Want::Earliest), self.least_end);
        }
        assert_eq!(first(Want::Existence).is_some(), !spans.is_empty());

        let is_whole =
            (bounds.start, bounds.end, bounds.anchored) == (0, haystack.bytes().len(), false);
        if let Some(matches) = searcher.glance(haystack).filter(|_| is_whole) {
            assert_eq!(matches, !spans.is_empty());
        }

        for batch in [1, 1000] {
            let found = captures_all(searcher, haystack, bounds, batch);
            assert_eq!(
                first_difference(&found, &self.all),
                None,
                "with groups, in batches of {batch}"
            );
        }

        let mut patterns = vec![false; self.patterns.len()];
        searcher.find_patterns(haystack, bounds, &mut patterns);
        assert_eq!(patterns, self.patterns);

        for step in [7, 2500].into_iter().filter(|_| !looks_far) {
            let found = find_as_text_arrives(searcher, haystack, bounds, step);
            assert_eq!(first_difference(&found, &spans), None, "as {step} bytes arrive");
        }
    }
}

fn has_atomic_group(tree: &Tree) -> bool {
    matches!(tree.kind(), Kind::Atomic(_)) || tree.children().iter().any(has_atomic_group)
}

pub fn first_difference<T: PartialEq + Clone>(
    found: &[T],
    expected: &[T],
) -> Option<(Option<T>, Option<T>)> {
    let pairs = (0..found.len().max(expected.len()))
        .map(|i| (found.get(i).cloned(), expected.get(i).cloned()));
    pairs.into_iter().find(|(found, expected)| found != expected)
}

fn find_as_text_arrives(
    searcher: &mut Searcher,
    whole: &Haystack,
    bounds: Bounds,
    step: usize,
) -> Vec<Match> {
    let (mut cursor, mut found, mut end) = (Cursor::new(bounds), Vec::new(), bounds.start + 4);
    while whole.ceil_boundary((end + Cursor::MARGIN).min(bounds.end)) < bounds.end {
        let part = Haystack::new(
            &whole.bytes()[..whole.ceil_boundary(end + Cursor::MARGIN)],
            whole.is_from_string(),
        );
        (cursor.bounds.end, cursor.is_partial) = (end, true);
        if searcher.find_many(&part, &mut cursor, Want::Spans, usize::MAX, &mut found)
            == Progress::Finished
        {
            return found;
        }
        end += step + end / 8;
    }
    (cursor.bounds.end, cursor.is_partial) = (bounds.end, false);
    searcher.find_many(whole, &mut cursor, Want::Spans, usize::MAX, &mut found);
    found
}
