//! A search can be stopped anywhere, ends soon after, and leaves the regex sound.

use crate::against_reference::expected;
use crate::config;
use crate::generate::{
    Case, case, dialect_case, fields_case, literal_case, long_text, overlapping_case,
    random_letters, short_text,
};
use crate::search::{captures_all, compile, find_all};
use linrex::input::{Bounds, Haystack};
use linrex::meta::{Config, Regex};
use linrex::search::{Clock, Goal, Meter, Shortcuts};
use linrex::syntax::Dialect;
use proptest::prelude::*;
use std::cell::Cell;

thread_local! {
    static QUESTIONS_LEFT: Cell<u32> = const { Cell::new(u32::MAX) };
}

fn is_up() -> bool {
    QUESTIONS_LEFT.replace(QUESTIONS_LEFT.get().saturating_sub(1)) == 0
}

const KINDS_OF_SEARCH: usize = 5;

fn search(kind: usize, regex: &mut Regex, haystack: &Haystack, bounds: Bounds) {
    match kind {
        0 => drop(find_all(regex, haystack, bounds, Goal::Spans, 1000)),
        1 => drop(find_all(regex, haystack, bounds, Goal::Earliest, 1)),
        2 => drop(captures_all(regex, haystack, bounds, 1000)),
        3 => drop(captures_all(regex, haystack, bounds, 1)),
        _ => {
            let matched = &mut vec![false; regex.program().pattern_count()];
            drop(regex.find_patterns(haystack, bounds, matched));
        }
    }
}

fn check(case: &Case, interval: u32, stops: &[(usize, u32)]) -> Result<(), TestCaseError> {
    let (haystack, bounds) = (case.haystack(), case.bounds());
    let expected = expected(case, &haystack, bounds)?;
    let regex = &mut compile(&case.patterns, case.config());
    regex.meter().watch(Clock { is_up, interval });
    for &(kind, questions) in stops {
        QUESTIONS_LEFT.set(questions);
        search(kind, regex, &haystack, bounds);
        regex.recover();
    }
    QUESTIONS_LEFT.set(u32::MAX);
    expected.assert_found_by(regex, &haystack, bounds);
    Ok(())
}

fn stops(most_questions: u32) -> impl Strategy<Value = Vec<(usize, u32)>> {
    prop::collection::vec((0..KINDS_OF_SEARCH, 0..most_questions), 1..6)
}

proptest! {
    #![proptest_config(config(3000))]

    #[test]
    fn on_short_haystacks(
        case in prop_oneof![case(short_text()), dialect_case(short_text()), fields_case(), overlapping_case()],
        interval in 1..20u32,
        stops in stops(30),
    ) {
        check(&case, interval, &stops)?;
    }
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn on_long_haystacks(case in prop_oneof![case(long_text()), literal_case()], interval in 1..200u32, stops in stops(100)) {
        check(&case, interval, &stops)?;
    }
}

#[test]
fn no_engine_goes_far_without_asking() {
    const INTERVAL: u32 = 1000;
    const MOST_WORK: u64 = 50_000;
    let (runs, mixed) = ("a".repeat(400_000).into_bytes(), random_letters(400_000));
    let ending = [&runs[..], b"@x"].concat();
    #[rustfmt::skip]
    let cases: &[(&[&str], &[u8])] = &[
        (&["needle"], &runs), (&["aaaaaaaaaaaaaaaaaaaaaaaa\\B-"], &runs), (&["cat|dog"], &runs),
        (&["(\\w+)@x"], &ending), (&["([^x]*)x"], &ending), (&["(.*)(.*)@x$"], &ending),
        (&["([ab]*)a[ab]{30}c"], &mixed), (&["(.*[^a]|a)"], &runs), (&["a(?=.*x)"], &runs),
        (&["(?<=x.*)(a)"], &runs), (&["(a*)*b\\1"], &runs), (&["[ab]{1,9}\\d", "a[ab]{20}\\s", "\\bz"], &mixed),
    ];
    let warm = Shortcuts::all() - Shortcuts::COLD_START;
    let lacking = [
        Shortcuts::empty(),
        Shortcuts::LITERALS,
        Shortcuts::DFA,
        Shortcuts::DEFER_LIVENESS,
        Shortcuts::DEFER_SPLIT,
        Shortcuts::DEFER_TABLES,
        Shortcuts::DEFER_STRING_LIST,
    ];
    for (&(patterns, text), lacking) in cases.iter().flat_map(|case| lacking.map(|it| (case, it))) {
        let haystack = Haystack::new(text, true);
        for (kind, questions) in (0..KINDS_OF_SEARCH).flat_map(|kind| [(kind, 0), (kind, 1500)]) {
            let mut config = Config { shortcuts: warm - lacking, ..Config::default() };
            (config.syntax.dialect, config.syntax.may_backtrack) = (Dialect::Ecmascript, true);
            let regex = &mut compile(patterns, config);
            regex.meter().watch(Clock { is_up: || note_work() && is_up(), interval: INTERVAL });
            WATCHED.set((regex.meter(), 0, 0));
            QUESTIONS_LEFT.set(questions);
            search(kind, regex, &haystack, haystack.whole());
            note_work();
            let gap = WATCHED.get().2;
            assert!(gap < MOST_WORK, "{gap}: {patterns:?} without {lacking:?}, search {kind}");
        }
    }
}

/// The clock is asked by the meter, so whatever grows with the pattern must show there.
#[test]
fn work_that_grows_with_the_patterns_is_charged() {
    type Patterns = fn(usize) -> Vec<String>;
    fn word(index: usize) -> String {
        (0..5).map(|digit| char::from(b"etao"[index >> (2 * digit) & 3])).collect()
    }
    let lists: Patterns = |n| {
        (0..n).map(|i| format!("{}|z{}", ["a", "b"][i % 2], word(i))).chain(["y".into()]).collect()
    };
    let tables: Patterns =
        |n| vec![(0..n).map(|i| format!("(?!a{})", word(i))).collect::<String>() + "a[^ab]"];
    let grams: Patterns = |n| {
        (0..n).map(|i| format!("zqj{}.{{0,20}}=", word(i))).chain(["jqx.{0,20}=".into()]).collect()
    };
    let warm = Shortcuts::all() - Shortcuts::COLD_START - Shortcuts::DEFER_TABLES;
    for (patterns, unit, shortcuts) in
        [(lists, "ab", warm - Shortcuts::SPLIT), (tables, "aa", warm), (grams, "zqje", warm)]
    {
        let haystack = Haystack::new(unit.repeat(1000).as_bytes(), true);
        let [few, many] = [20, 400].map(|count| {
            let regex = &mut compile(&patterns(count), Config { shortcuts, ..Config::default() });
            // The first search builds the states and the tables.
            search(4, regex, &haystack, haystack.whole());
            let before = regex.meter().work();
            search(4, regex, &haystack, haystack.whole());
            regex.meter().work() - before
        });
        assert!(many > 5 * few, "{few} and {many} for {:?}", patterns(1));
    }
}

#[test]
fn a_prepared_set_compiles_no_large_part_as_it_searches() {
    let mut patterns: Vec<String> = (0..8).map(|i| format!("zq{i}.{{0,20}}=")).collect();
    patterns.push("jqx[ab]{20000}".into());
    let haystack = Haystack::new(format!("jqxabababababababababab{:1000}", "").as_bytes(), true);
    let [plain, prepared] = [false, true].map(|prepares| {
        let regex = &mut compile(&patterns, Config::default());
        if prepares {
            regex.prepare();
        }
        let before = regex.meter().states_visited();
        search(0, regex, &haystack, haystack.whole());
        regex.meter().states_visited() - before
    });
    assert!(prepared < 1000 && plain > 20_000, "{prepared} and {plain}");
}

#[test]
fn a_long_text_stays_as_it_was_if_moving_it_is_stopped() {
    let text = random_letters(1 << 10).repeat(4 << 10);
    let mut haystack = Haystack::new(&text, true);
    for (questions, has_moved) in [(2, false), (u32::MAX, true)] {
        let capacity = haystack.capacity();
        QUESTIONS_LEFT.set(questions);
        haystack.move_in_slices(is_up);
        assert!(haystack.bytes() == text);
        assert_eq!(haystack.capacity() > capacity, has_moved);
    }
}

thread_local! {
    /// A meter, its work at the last question, and the most between two questions.
    static WATCHED: Cell<(*const Meter, u64, u64)> = const { Cell::new((std::ptr::null(), 0, 0)) };
}

fn note_work() -> bool {
    let (address, last, most) = WATCHED.get();
    // SAFETY: a regex keeps its meter in an `Rc`, and this one's regex is alive.
    let meter = unsafe { &*address };
    let work = meter.bytes_read() + 16 * meter.states_visited();
    WATCHED.set((address, work, most.max(work - last)));
    true
}
