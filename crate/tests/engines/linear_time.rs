//! Finding all matches reads each byte a bounded number of times.

use crate::search::{compile, find_all, with_slots};
use linrex::input::Haystack;
use linrex::meta::{Config, Cursor, Progress, Want};
use linrex::search::{Preference, Shortcuts};
use linrex::syntax::Dialect;

/// A pattern, and a text that it matches once a repeat while reading on far past that match.
const QUADRATIC_ELSEWHERE: &[(&str, &str)] = &[
    (".*[^A-Z]|[A-Z]", "A"),
    ("(?:a.*z)|a", "a"),
    ("a(?:.*z)?", "ab"),
    ("a(?!.*z)", "ab"),
    ("(?<!z.*)a", "ab"),
    ("a(?=(?:(?<!z.*).)*$)", "ab"),
    ("(?=a.).*z|a", "ab"),
    (r"/\*(?s:.)*?\*/|/", "/* "),
    (r"\b[\w ]+!|\b\w+", "слово "),
    ("(?:a{50})*x|a", "a"),
    (".{0,900}x|.", "é"),
    ("(?m)^(?s:.)*;|^", "line\n"),
    (r"(\w+)@(?:\w|@)*\.|@", "user@"),
];

fn steps_per_byte(pattern: &str, unit: &str, times: usize, config: Config, batch: usize) -> u64 {
    let (mut searcher, haystack) =
        (compile(&[pattern], config), Haystack::new(unit.repeat(times).as_bytes(), true));
    let found = find_all(&mut searcher, &haystack, haystack.whole(), Want::Spans, batch);
    assert!((times..=times + 1).contains(&found.len()), "{pattern} has {} matches", found.len());
    searcher.steps() / haystack.bytes().len() as u64
}

#[test]
fn whichever_engine_searches() {
    let without = |shortcuts: u32| Config {
        shortcuts: Shortcuts(Shortcuts::ALL.0 & !shortcuts),
        ..Config::default()
    };
    let longest = Config { preference: Preference::Longest, ..Config::default() };
    for config in [without(0), without(Shortcuts::LITERALS), without(Shortcuts::DFA), longest] {
        for &(pattern, unit) in QUADRATIC_ELSEWHERE {
            for batch in [1, 5000] {
                let steps = steps_per_byte(pattern, unit, 10_000, config.clone(), batch);
                assert!(steps <= 12, "{pattern} reads each byte {steps} times with {config:?}");
            }
        }
    }
}

#[test]
fn or_fails_where_a_backtracking_pattern_keeps_overlapping_a_long_match() {
    let mut config = Config { backtrack_limit: 1000, ..Config::default() };
    (config.syntax.dialect, config.syntax.may_backtrack) = (Dialect::Perl, true);
    let mut searcher = compile(&[r"(A)\1", "A+"], config);
    let (haystack, mut found) = (Haystack::new(&[b'A'; 10_000], true), Vec::new());
    let progress = searcher.find_many(
        &haystack,
        &mut Cursor::new(haystack.whole()),
        Want::Spans,
        usize::MAX,
        &mut found,
    );
    assert_eq!((progress, found.len()), (Progress::OutOfSteps, 5));
}

#[test]
fn and_so_is_resolving_thousands_of_optional_groups() {
    let mut searcher = compile(&["(a?)".repeat(20_000)], Config::default());
    let haystack = Haystack::new(&[b'a'; 100], true);
    let found = find_all(&mut searcher, &haystack, haystack.whole(), Want::Spans, 1);
    let slots = &with_slots(&mut searcher, &haystack, &found)[0].1;
    assert_eq!(
        (&slots[196..202], &slots[39_998..]),
        (&[98, 99, 99, 100, 100, 100][..], &[100, 100][..])
    );
}
