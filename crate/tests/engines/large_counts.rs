//! Repeats with counters, and the bit-parallel NFA, find what the reference matcher finds. Large counts
//! cost what the text reaches.

use crate::against_reference::{check_with, expected};
use crate::config;
use crate::generate::{
    Case, Text, case, case_with, dialect_case, long_text, random_letters, short_text,
};
use crate::search::{captures_all, compile, find_all};
use linrex::engines::bit_parallel::BitNfa;
use linrex::engines::liveness::Liveness;
use linrex::engines::look_around::LookAroundCache;
use linrex::input::{Bounds, Haystack};
use linrex::meta::{Config, Iteration, Matcher, Program, Progress, Regex};
use linrex::search::{Goal, Match, Meter, NO_PAUSE, Search, Shortcuts, UNSET};
use linrex::syntax::{Dialect, ErrorKind};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

const DIALECTS: [Dialect; 4] =
    [Dialect::Rust, Dialect::Ecmascript, Dialect::Perl, Dialect::PosixExtended];

fn check_counting(case: &Case, max_copies: u32) -> Result<(), TestCaseError> {
    check_with(case, Config { max_copies, ..case.config() })
}

fn text_of(letters: &'static [&str], len: std::ops::Range<usize>) -> BoxedStrategy<Text> {
    vec(select(letters), len).prop_map(|parts| Text(parts.concat().into_bytes())).boxed()
}

/// Small bounds within each other, around bodies that may be empty, on a text that reaches them.
fn nested_counts_case(len: std::ops::Range<usize>) -> impl Strategy<Value = Case> {
    const LEAVES: &[&str] = &["a", "a", "b", "[ab]", ".", "", "a?", "b*", "a??", r"\b", "(?=ab)"];
    const COUNTS: &[&str] = &[
        "{0,2}", "{0,2}", "{1,3}", "{0,3}", "{2,5}", "{0,2}?", "{1,4}?", "{0,40}", "*", "+?", "?",
    ];
    let pattern = select(LEAVES).prop_map(String::from).prop_recursive(6, 14, 3, |inner| {
        prop_oneof![
            3 => vec(inner.clone(), 2..4).prop_map(|parts| parts.concat()),
            2 => vec(inner.clone(), 2..3).prop_map(|branches| format!("(?:{})", branches.join("|"))),
            1 => inner.clone().prop_map(|body| format!("(?>{body})")),
            5 => (inner, select(COUNTS)).prop_map(|(body, count)| format!("({body}){count}")),
        ]
    });
    let pattern = (pattern, select(&["", "", "", "b", "$", "-", r"\1"][..]))
        .prop_map(|(pattern, end)| format!("({pattern}){end}"));
    let patterns = prop_oneof![4 => vec(pattern.clone(), 1), 1 => vec(pattern, 2)].boxed();
    let text = text_of(&["a", "a", "a", "a", "b", "b", "-"], len);
    (case_with(false, patterns, text), select(&DIALECTS[..3])).prop_map(|(mut case, dialect)| {
        for pattern in &mut case.patterns {
            if dialect != Dialect::Perl {
                *pattern = pattern.replace("(?>", "(?:");
            }
            if dialect == Dialect::Rust {
                *pattern = pattern.replace(r"\1", "");
            }
        }
        Case { dialect, ..case }
    })
}

/// Counts whose states fill several words.
fn many_bits_case() -> impl Strategy<Value = Case> {
    const BODIES: &[&str] =
        &["[ab]", "[ab]", ".", "a", "(.)", "(?:ab|.)", "(?:.b?)", r"(?:\B.)", "(?:(?!bbb).)"];
    const COUNTS: &[&str] =
        &["", "", "*", "+?", "{3}", "{31}", "{32}", "{45}", "{0,33}", "{20,70}", "{1,50}?"];
    let part = (select(BODIES), select(COUNTS)).prop_map(|(body, count)| format!("{body}{count}"));
    let pattern = (vec(part, 1..4), select(&["", "b", "é", r"\b"][..]))
        .prop_map(|(parts, end)| format!("a{}{end}", parts.concat()));
    let letters = &["a", "a", "a", "a", "a", "b", "b", "b", "b", "ab", "ba", "abba", "é"];
    case_with(false, vec(pattern, 1..3).boxed(), text_of(letters, 0..110))
}

/// Runs the bit-parallel NFA itself, since a regex would only where it pays.
fn check_bits(case: &Case) -> Result<(), TestCaseError> {
    // A list of strings has no NFA.
    let shortcuts = case.shortcuts - Shortcuts::STRING_LIST;
    let regex = compile(&case.patterns, Config { shortcuts, ..case.config() });
    let (Program { nfa, sub_nfas, config, .. }, haystack) = (regex.program(), &case.haystack());
    let bits = || BitNfa::new(nfa, usize::MAX).ok_or(TestCaseError::reject("too many edges"));
    let Bounds { start, end, anchored } = case.bounds();
    let (start, end) = (haystack.floor_boundary(start), haystack.ceil_boundary(end));
    let bounds = Bounds { start, end, anchored };
    let expected = expected(case, haystack, bounds)?;
    let (meter, arounds) = (&Meter::default(), &mut LookAroundCache::new(sub_nfas, true, 1 << 20));
    let oracle = &mut arounds.oracle(sub_nfas, haystack, meter);
    let search =
        &mut Search { haystack, bounds, goal: Goal::Earliest, is_partial: false, meter, oracle };

    let earliest = bits()?.scan(nfa, search, NO_PAUSE, None).last;
    prop_assert_eq!(earliest.map(|(end, _)| end), expected.least_end);
    search.goal = Goal::Captures;
    let mut patterns = vec![false; case.patterns.len()];
    bits()?.scan(nfa, search, NO_PAUSE, Some(&mut patterns));
    prop_assert_eq!(patterns, expected.patterns);
    let found = Liveness::new(nfa, Some(config.preference), Some(bits()?)).find(nfa, search);
    prop_assert_eq!(found, expected.all.first().map(|first| first.0));
    for (Match { start, end, .. }, groups) in expected.all {
        let mut slots = vec![0; groups.len()];
        search.bounds = Bounds { start, end, anchored: true };
        Liveness::new(nfa, None, Some(bits()?)).find_groups(nfa, search, &mut slots);
        prop_assert_eq!(slots, groups);
    }
    Ok(())
}

proptest! {
    #![proptest_config(config(2500))]

    #[test]
    fn counters_within_each_other(case in nested_counts_case(0..12), max_copies in 1..4u32) {
        check_counting(&case, max_copies)?;
    }

    #[test]
    fn counters_beside_all_else(case in prop_oneof![case(short_text()), dialect_case(short_text())]) {
        check_counting(&case, 1)?;
    }

    #[test]
    fn bits_beside_all_else(case in case(short_text())) {
        check_bits(&case)?;
    }
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn counters_on_longer_haystacks(case in prop_oneof![5 => nested_counts_case(40..200), 1 => case(long_text())]) {
        check_counting(&case, 1)?;
    }

    #[test]
    fn bits_in_several_words(case in many_bits_case()) {
        check_bits(&case)?;
        check_with(&case, Config { cache_limit: 3000, ..case.config() })?;
    }
}

fn regex_in(dialect: Dialect, pattern: &str) -> Regex {
    let mut config = Config::default();
    config.syntax.dialect = dialect;
    let is_posix = dialect == Dialect::PosixExtended;
    compile(&[if is_posix { pattern.replace("(?:", "(") } else { pattern.into() }], config)
}

fn spans(regex: &mut Regex, text: &str) -> Vec<(usize, usize)> {
    let haystack = Haystack::new(text.as_bytes(), true);
    let found = find_all(regex, &haystack, haystack.whole(), Goal::Spans, 100);
    found.iter().map(|found| (found.start, found.end)).collect()
}

#[test]
fn bounds_too_large_to_write_out_hold_exactly_in_every_dialect() {
    for dialect in DIALECTS {
        let whole = &mut regex_in(dialect, "^(?:[a-c]{1,2000}-){1,3000}$");
        assert!(whole.program().nfa.state_count() < 10_000);
        for (letters, fields, matches) in
            [(1, 1, true), (2000, 3, true), (2001, 3, false), (3, 3000, true), (3, 3001, false)]
        {
            let text = format!("{}-", "a".repeat(letters)).repeat(fields);
            assert_eq!(!spans(whole, &text).is_empty(), matches, "{fields} fields of {letters}");
        }
        let anywhere = &mut regex_in(dialect, r"(?:[a-z]{0,1000}\.){1,10000}");
        let text = format!("{}{}", "x".repeat(1500), "y.".repeat(10_001));
        assert_eq!(spans(anywhere, &text), [(501, 21_500), (21_500, 21_502)]);
    }
}

#[test]
fn an_atomic_group_gives_nothing_back_beside_a_counter() {
    let regex = &mut regex_in(Dialect::Perl, "(?:b{1,2000}c){1,3000}(?:a{0,5000}+a|a+z)");
    assert_eq!(spans(regex, &format!("{}aaz", "bc".repeat(3000))), [(0, 6003)]);
}

#[test]
fn a_text_just_past_a_bound_does_not_keep_a_thread_for_each_start() {
    let regex = &mut regex_in(Dialect::Rust, r"(?:[a-z]{0,1000}\.){1,10000}$");
    assert_eq!(spans(regex, &"a.".repeat(10_002)), [(4, 20_004)]);
    assert!(regex.meter().states_visited() < 50 * 20_004);
}

#[test]
fn groups_are_those_of_the_last_iteration_that_the_bound_allows() {
    let regex = &mut regex_in(Dialect::Ecmascript, "(?:(a{1,2000})|(b)){1,3000}");
    let haystack = Haystack::new(format!("{}aab", "b".repeat(2999)).as_bytes(), true);
    let found = captures_all(regex, &haystack, haystack.whole(), 10);
    let groups: Vec<_> = found.iter().map(|found| &found.1[..]).collect();
    assert_eq!(groups, [[2999, 3001, UNSET, UNSET], [UNSET, UNSET, 3001, 3002]]);
}

#[test]
fn the_greatest_bounds_cost_nothing_on_a_short_text() {
    for pattern in [
        "a{1,4294967295}-",
        "(?:a{0,4000000000}b?){0,4000000000}-",
        r"(?:(?:(?:\w{1,99999}){1,99999}){1,99999}){1,99999}-",
    ] {
        for dialect in [Dialect::Rust, Dialect::Ecmascript] {
            let regex = &mut regex_in(dialect, pattern);
            assert_eq!(spans(regex, "é aaa- ")[0], (3, 7), "{pattern}");
            assert!(regex.meter().states_visited() < 1000, "{pattern}");
        }
    }
}

#[test]
fn a_search_whose_threads_do_not_fit_fails_and_the_next_one_works() {
    let mut config = Config::default();
    config.syntax.size_limit = 20_000;
    let regex = &mut compile(&["a[ab]{0,1000}c"], config);
    let haystack = Haystack::new(format!("{}c", "a".repeat(2000)).as_bytes(), true);
    let iteration = &mut Iteration::new(haystack.whole());
    let progress = regex.find(&haystack, iteration, Goal::Spans, 1, &mut Vec::new());
    assert_eq!(progress, Progress::OutOfSteps);
    assert_eq!(spans(regex, &format!("a{0}ba{0}c", "b".repeat(1000))), [(1002, 2004)]);
}

#[test]
fn what_cannot_be_counted_is_still_too_big() {
    for pattern in ["(?:a{2000}){3000}", "(?=(?:a{1,2000}-){1,3000})"] {
        let refusal = Program::new(&[pattern.as_bytes()], Config::default()).err();
        assert_eq!(refusal.map(|refusal| refusal.error.kind), Some(ErrorKind::TooBig), "{pattern}");
    }
}

#[test]
fn stepping_bits_takes_a_tenth_of_the_work_where_no_dfa_fits() {
    let mut text = random_letters(50_000);
    (text[48_998], text[49_999]) = (b'a', b'c');
    let haystack = Haystack::new(&text, true);
    for pattern in ["[ab]*a[ab]{1000}c", "([ab]*)a((?:a|b){500})b[ab]*c"] {
        let [(found, work), (expected, work_without)] =
            [Shortcuts::all(), Shortcuts::all() - Shortcuts::BIT_PARALLEL].map(|shortcuts| {
                let regex = &mut compile(&[pattern], Config { shortcuts, ..Config::default() });
                let found = captures_all(regex, &haystack, haystack.whole(), 10);
                (found, regex.meter().states_visited())
            });
        assert_eq!((found.len(), &found), (1, &expected), "{pattern}");
        assert!(10 * work < work_without, "{pattern} takes {work}, and else {work_without}");
    }
}
