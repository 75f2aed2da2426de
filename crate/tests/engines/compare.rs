//! Asks a regex every kind of question. The fuzzers in crate/fuzz use this too.

use crate::search::{Found, captures_all, find_all, moved_by, reference_all};
use crate::walk::{passes_probes, walk};
use linrex::engines::reference::Reference;
use linrex::input::{Bounds, Haystack};
use linrex::meta::{Cuts, Iteration, Matcher, Progress, Regex};
use linrex::search::{Goal, Match, OutOfSteps};
use linrex::syntax::Uses;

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

    /// One regex answers everything, so later questions meet the caches that earlier ones left.
    pub fn assert_found_by(&self, whole: &mut Regex, haystack: &Haystack, bounds: Bounds) {
        let regex = whole.ending_at(haystack, bounds.end).expect("it is small");
        let spans: Vec<Match> = self.all.iter().map(|found| found.0).collect();
        let uses = regex.program().properties.uses;

        for batch in [1000, 1, 1000] {
            let found = find_all(regex, haystack, bounds, Goal::Spans, batch);
            assert_eq!(first_difference(&found, &spans), None, "in batches of {batch}");
        }
        assert_eq!(find_all(regex, haystack, bounds, Goal::Ends, 100).len(), spans.len());

        let backtracks = regex.program().backtracks;
        let mut first = |goal| {
            let mut found = Vec::new();
            let progress = regex.find(haystack, &mut Iteration::new(bounds), goal, 1, &mut found);
            (found.first().map(|found| found.end), progress)
        };
        // The least end is found by cutting the bounds short, which changes what an atomic group takes,
        // and what is skipped.
        if !uses.intersects(Uses::ATOMIC | Uses::SKIP) {
            match first(Goal::Earliest) {
                // The backtracker takes every path for it, of which there may be too many.
                (_, Progress::OutOfSteps) => assert!(backtracks),
                (end, _) => assert_eq!(end, self.least_end),
            }
        }
        assert_eq!(first(Goal::Exists).0.is_some(), !spans.is_empty());

        let is_whole =
            (bounds.start, bounds.end, bounds.anchored) == (0, haystack.bytes().len(), false);
        for runs_dfa in [true, false] {
            if let Some(matches) = regex.is_match_quickly(haystack, runs_dfa).filter(|_| is_whole) {
                assert_eq!(matches, !spans.is_empty());
            }
        }
        if is_whole && haystack.is_from_string() {
            let (item, mut is_kept) = (std::iter::once(0..bounds.end), false);
            regex.filter(haystack, item, &mut |_| is_kept = true).expect("the budget is ample");
            assert_eq!(is_kept, !spans.is_empty(), "as an item to filter");
        }

        for batch in [1, 1000] {
            let found = captures_all(regex, haystack, bounds, batch);
            assert_eq!(
                first_difference(&found, &self.all),
                None,
                "with groups, in batches of {batch}"
            );
        }

        self.assert_found_in_utf16(regex, haystack, bounds);

        regex.clear_cache();
        let mut patterns = vec![false; self.patterns.len()];
        regex.find_patterns(haystack, bounds, &mut patterns).expect("the budget is ample");
        assert_eq!(patterns, self.patterns);

        for step in [7, 2500] {
            let found = find_as_text_arrives(whole, haystack, bounds, step);
            assert_eq!(first_difference(&found, &self.all), None, "as {step} bytes arrive");
        }
    }

    /// Whenever the UTF-16 DFA answers, it is right. No probe rules a match out.
    fn assert_found_in_utf16(&self, regex: &mut Regex, haystack: &Haystack, bounds: Bounds) {
        let Ok(text) = std::str::from_utf8(haystack.bytes()) else { return };
        if bounds.end < text.len() || !text.is_char_boundary(bounds.start) {
            return;
        }
        if let Ok(found) = walk(regex, text, bounds.start, bounds.anchored) {
            assert_eq!(found.as_ref(), self.all.first(), "in UTF-16");
        }
        if regex.program().searches_utf16() {
            assert!(self.all.iter().all(|found| passes_probes(regex, text, found.0.start)));
        }
    }
}

pub fn first_difference<T: PartialEq + Clone>(
    found: &[T],
    expected: &[T],
) -> Option<(Option<T>, Option<T>)> {
    let pairs = (0..found.len().max(expected.len()))
        .map(|i| (found.get(i).cloned(), expected.get(i).cloned()));
    pairs.into_iter().find(|(found, expected)| found != expected)
}

/// Searches excerpts as the binding does: each is made longer when the search asks for more.
fn find_as_text_arrives(
    regex: &mut Regex,
    whole: &Haystack,
    mut bounds: Bounds,
    step: usize,
) -> Vec<Found> {
    let (len, slot_count) = (whole.bytes().len(), regex.program().slot_count);
    let slots = &mut vec![0; slot_count];
    let (mut iteration, mut all) = (Iteration::new(bounds), Vec::new());
    let (mut context, mut end) = (Iteration::MARGIN, bounds.start + 4);
    loop {
        let from = whole.floor_boundary(bounds.start.saturating_sub(context));
        let to = whole.ceil_boundary(len.min(end.min(bounds.end) + context));
        let excerpt = &Haystack::new(&whole.bytes()[from..to], whole.is_from_string());
        iteration.is_partial = to < len && end < bounds.end;
        let end_here = if iteration.is_partial { end } else { bounds.end };
        iteration.bounds = Bounds { start: bounds.start - from, end: end_here - from, ..bounds };
        let (cuts, known) = (Cuts { before: from > 0, after: to < len }, all.len());
        let searcher = regex.ending_at(excerpt, bounds.end - from).expect("it is small");
        let progress = searcher.in_excerpt((excerpt, cuts), &mut iteration, |regex, iteration| {
            regex.find_captures(
                excerpt,
                iteration,
                usize::MAX,
                (&mut Vec::new(), slots),
                |found, groups| {
                    all.push(moved_by(from, found, groups, slot_count));
                },
            )
        });
        bounds.start = from + iteration.bounds.start;
        match progress {
            Progress::NeedsContext => {
                all.truncate(known);
                (context, end) = (2 * context, end + context);
            }
            Progress::NeedsText => end += step + end / 8,
            _ => return all,
        }
        // A cache may go between any two calls.
        if end % 5 == 0 {
            regex.clear_cache();
        }
    }
}
