//! Every engine and shortcut finds what the reference matcher finds.

use crate::config;
use crate::generate::{
    Case, case, crowded_case, dialect_case, literal_case, long_text, short_text, sweep_case,
    wide_case,
};
use crate::search::{Found, compile, find_all, reference_all, with_slots};
use linrex::engine::reference::{OutOfSteps, Reference};
use linrex::haystack::{Bounds, Haystack, Match};
use linrex::plan::{Config, Cursor, Progress, Searcher, Want};
use linrex::shortcuts::Shortcuts;
use proptest::prelude::*;

const STEP_LIMIT: u64 = 100_000;

struct Expected {
    all: Vec<Found>,
    least_end: Option<usize>,
    patterns: Vec<bool>,
}

fn expected(case: &Case) -> Result<Expected, OutOfSteps> {
    let (searcher, haystack, bounds) =
        (compile(&case.patterns, case.config()), case.haystack(), case.bounds());
    let reference = searcher.program().reference(&haystack, STEP_LIMIT);
    let all = reference_all(&reference, bounds)?;
    let mut least_end = all.first().map(|first| first.0.end);
    while let Some(end) = least_end.filter(|&end| end > bounds.start) {
        let Some(earlier) = reference.find(Bounds { end: end - 1, ..bounds })? else { break };
        least_end = Some(earlier.0.end);
    }
    let alone = |trees| Ok(Reference { trees, ..reference }.find(bounds)?.is_some());
    let patterns = reference.trees.chunks(1).map(alone).collect::<Result<_, _>>()?;
    Ok(Expected { all, least_end, patterns })
}

fn check(case: &Case) -> Result<(), TestCaseError> {
    // The reference recurses once for each character of a match.
    let deep = std::thread::Builder::new().stack_size(512 << 20);
    let expected = std::thread::scope(|scope| {
        deep.spawn_scoped(scope, || expected(case)).unwrap().join().unwrap()
    });
    let expected =
        expected.map_err(|OutOfSteps| TestCaseError::reject("too slow for the reference"))?;
    let spans: Vec<Match> = expected.all.iter().map(|found| found.0).collect();
    let (haystack, bounds) = (case.haystack(), case.bounds());
    // One searcher answers everything, so later questions meet the caches that earlier ones left.
    let searcher = &mut compile(&case.patterns, case.config());

    let looks_far = searcher.program().looks_far();

    for batch in [1000, 1, 1000] {
        let found = find_all(searcher, &haystack, bounds, Want::Spans, batch);
        prop_assert_eq!(first_difference(&found, &spans), None, "in batches of {}", batch);
    }
    prop_assert_eq!(
        first_difference(&with_slots(searcher, &haystack, &spans), &expected.all),
        None
    );
    prop_assert_eq!(find_all(searcher, &haystack, bounds, Want::Ends, 100).len(), spans.len());

    let mut first = |want| {
        let mut found = Vec::new();
        searcher.find_many(&haystack, &mut Cursor::new(bounds), want, 1, &mut found);
        found.first().map(|found| found.end)
    };
    // The least end is found by cutting the bounds short, which changes what an atomic group takes.
    if !case.patterns.iter().any(|pattern| pattern.contains("(?>") || pattern.contains("*+")) {
        prop_assert_eq!(first(Want::Earliest), expected.least_end);
    }
    prop_assert_eq!(first(Want::Existence).is_some(), !spans.is_empty());

    let is_whole =
        (bounds.start, bounds.end, bounds.anchored) == (0, haystack.bytes().len(), false);
    if let Some(matches) = searcher.glance(&haystack).filter(|_| is_whole) {
        prop_assert_eq!(matches, !spans.is_empty());
    }

    let (mut found, mut slots) = (Vec::new(), vec![0; searcher.program().slot_count]);
    searcher.find_with_slots(&haystack, &mut Cursor::new(bounds), &mut found, &mut slots);
    prop_assert_eq!(found.pop().map(|found| (found, slots)), expected.all.first().cloned());

    let mut patterns = vec![false; case.patterns.len()];
    searcher.find_patterns(&haystack, bounds, &mut patterns);
    prop_assert_eq!(patterns, expected.patterns);

    for step in [7, 2500].into_iter().filter(|_| !looks_far) {
        let found = find_as_text_arrives(searcher, &haystack, bounds, step);
        prop_assert_eq!(first_difference(&found, &spans), None, "as {} bytes arrive", step);
    }
    Ok(())
}

fn first_difference<T: PartialEq + Clone>(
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

proptest! {
    #![proptest_config(config(12_000))]

    #[test]
    fn on_short_haystacks(case in case(short_text())) {
        check(&case)?;
    }

    #[test]
    fn in_the_other_dialects(case in dialect_case(short_text())) {
        check(&case)?;
    }
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn on_long_haystacks(case in case(long_text())) {
        check(&case)?;
    }

    #[test]
    fn with_many_characters(case in wide_case()) {
        check(&case)?;
    }

    #[test]
    fn with_many_look_arounds(case in crowded_case()) {
        check(&case)?;
    }

    #[test]
    fn with_literal_scans(case in literal_case()) {
        check(&case)?;
    }
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn in_sweeps(case in sweep_case()) {
        check(&case)?;
    }
}

proptest! {
    #![proptest_config(config(2000))]

    /// The PikeVM stands in for the reference, which is too slow for so many long texts.
    #[test]
    fn in_many_more_sweeps(case in sweep_case(), batch in prop::sample::select(vec![1, 20, 5000])) {
        let (haystack, bounds) = (case.haystack(), case.bounds());
        let on_pike = Case { shortcuts: Shortcuts::DEFER_LIVENESS | Shortcuts::PEEK, ..case.clone() };
        let [found, expected] = [case, on_pike].map(|case| {
            let searcher = &mut compile(&case.patterns, case.config());
            let found = find_all(searcher, &haystack, bounds, Want::Spans, batch);
            with_slots(searcher, &haystack, &found)
        });
        prop_assert_eq!(first_difference(&found, &expected), None);
    }
}

#[test]
fn where_a_search_would_pause_inside_a_character() {
    for padding in 0..3 {
        let text = format!("{}{}\n{}", "b".repeat(padding), "☃".repeat(400), "a".repeat(4000));
        let shortcuts = Shortcuts(Shortcuts::ALL.0 & !Shortcuts::LITERALS);
        let mut searcher = compile(&[r"[^a]+\n"], Config { shortcuts, ..Config::default() });
        let haystack = Haystack::new(text.as_bytes(), true);
        let found = find_all(&mut searcher, &haystack, haystack.whole(), Want::Spans, 1);
        assert_eq!(found, [Match { start: 0, end: padding + 1201, pattern: 0 }]);
    }
}
