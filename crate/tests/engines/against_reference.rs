//! Every engine and shortcut finds what the reference matcher finds.

use crate::compare::{Expected, first_difference};
use crate::config;
use crate::generate::{
    Case, captured_around_case, case, crowded_case, dialect_case, fields_case, interleaved_case,
    lexer_case, literal_case, long_text, overlapping_case, perl_case, reference_case, short_text,
    wide_case,
};
use crate::search::{captures_all, compile, find_all};
use crate::walk::{GivesWay, walk};
use linrex::analysis::{Probe, probes};
use linrex::input::{Bounds, Haystack};
use linrex::meta::Config;
use linrex::search::{Goal, Match, OutOfSteps, Shortcuts};
use linrex::syntax::Dialect;
use proptest::prelude::*;

const STEP_LIMIT: u64 = 100_000;

pub fn check(case: &Case) -> Result<(), TestCaseError> {
    check_with(case, case.config())
}

pub fn check_with(case: &Case, config: Config) -> Result<(), TestCaseError> {
    let (mut regex, haystack) = (compile(&case.patterns, config), case.haystack());
    let expected = expected(case, &haystack, case.bounds())?;
    expected.assert_found_by(&mut regex, &haystack, case.bounds());
    Ok(())
}

pub fn expected(
    case: &Case,
    haystack: &Haystack,
    bounds: Bounds,
) -> Result<Expected, TestCaseError> {
    let with_trees = Config {
        shortcuts: case.shortcuts - Shortcuts::STRING_LIST - Shortcuts::LINEARIZE,
        ..case.config()
    };
    let regex = || compile(&case.patterns, with_trees.clone());
    let ask = || Expected::by(&regex().program().reference(haystack, STEP_LIMIT), bounds);
    // The reference recurses once for each character of a match.
    let deep = std::thread::Builder::new().stack_size(512 << 20);
    std::thread::scope(|scope| deep.spawn_scoped(scope, ask).unwrap().join().unwrap())
        .map_err(|OutOfSteps| TestCaseError::reject("too slow for the reference"))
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

    #[test]
    fn with_perls_features(case in perl_case(short_text())) {
        check(&case)?;
    }
}

proptest! {
    #![proptest_config(config(3000))]

    /// With a budget, a pattern that is wrongly refused would backtrack unnoticed.
    #[test]
    fn with_groups_in_look_arounds_in_loops(case in captured_around_case()) {
        let mut config = case.config();
        config.syntax.may_backtrack = false;
        check_with(&case, config)?;
    }

    #[test]
    fn in_delimited_fields(case in fields_case()) {
        check(&case)?;
    }

    #[test]
    fn with_references_to_few_texts(case in reference_case()) {
        check(&case)?;
    }

    #[test]
    fn in_lexers(case in lexer_case()) {
        check(&case)?;
    }

    #[test]
    fn with_literals_that_overlap_themselves(case in overlapping_case()) {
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
    fn in_interleaved_blocks(case in interleaved_case()) {
        check(&case)?;
    }
}

proptest! {
    #![proptest_config(config(2000))]

    /// The PikeVM stands in for the reference, which is too slow for so many long texts.
    #[test]
    fn in_many_more_interleaved_blocks(case in interleaved_case(), batch in prop::sample::select(vec![1, 20, 5000])) {
        let (haystack, bounds) = (case.haystack(), case.bounds());
        let on_pike = Case { shortcuts: Shortcuts::DEFER_LIVENESS | Shortcuts::CHAR_AROUNDS, ..case.clone() };
        let [found, expected] = [case, on_pike].map(|case| {
            let regex = &mut compile(&case.patterns, case.config());
            captures_all(regex, &haystack, bounds, batch)
        });
        prop_assert_eq!(first_difference(&found, &expected), None);
    }
}

#[test]
fn where_a_search_would_pause_inside_a_character() {
    for padding in 0..3 {
        let text = format!("{}{}\n{}", "b".repeat(padding), "☃".repeat(400), "a".repeat(4000));
        let shortcuts = Shortcuts::all() & !Shortcuts::LITERALS;
        let mut regex = compile(&[r"[^a]+\n"], Config { shortcuts, ..Config::default() });
        let haystack = Haystack::new(text.as_bytes(), true);
        let found = find_all(&mut regex, &haystack, haystack.whole(), Goal::Spans, 1);
        assert_eq!(found, [Match { start: 0, end: padding + 1201, pattern: 0 }]);
    }
}

#[test]
fn the_utf16_dfa_gives_way_only_where_it_must() {
    let search = |pattern, text: &str| {
        let mut config = Config::default();
        (config.syntax.dialect, config.syntax.may_backtrack) = (Dialect::Ecmascript, true);
        walk(&mut compile(&[pattern], config), text, 0, false)
    };
    let found =
        |start, end, slots: &[u32]| Ok(Some((Match { start, end, pattern: 0 }, slots.to_vec())));
    assert_eq!(search(r"(\d+)\.", "я 12."), found(3, 6, &[3, 5]));
    assert_eq!(search(r"a(?=\s*(b+))", "a a bb"), found(2, 3, &[4, 6]));
    assert_eq!(search(r"^(\w+)\1", "-aa"), Ok(None));
    assert_eq!(search(r"(?<=ab)c", "abc"), Err(GivesWay));
    assert_eq!(search(r"^(\w+)\1", "aab"), Err(GivesWay));
    assert_eq!(search(r"^(a+)b\1", "aabaaa"), found(0, 5, &[0, 2]));
    assert_eq!(search(r"([ab])(?:(?!\1).)*\1", "-bab"), found(1, 4, &[1, 2]));
}

#[test]
fn probes_are_where_few_characters_can_stand() {
    let probes_of = |pattern| {
        let spell = |probe: &Probe| {
            let chars = (0..0x80u8).filter(|&c| probe.ascii >> c & 1 != 0).map(char::from);
            format!("{}:{}", probe.offset, chars.collect::<String>())
        };
        probes(&compile(&[pattern], Config::default()).program().trees)
            .iter()
            .map(spell)
            .collect::<Vec<_>>()
    };
    assert_eq!(probes_of(r"^/api/(?:users/\d+|user)"), ["0:/", "8:r"]);
    assert_eq!(probes_of(r"\.tsx?$"), ["0:.", "2:s", "-3:.t", "-2:st", "-1:sx"]);
    assert_eq!(probes_of(r"\w\.test\.js$")[1..], ["8:js", "-8:.", "-7:t", "-6:e"]);
    assert_eq!(probes_of(r"a[🦊b]c"), ["0:a", "2:c"]);
    assert_eq!(probes_of(r"a*$"), [""; 0]);
}

#[test]
fn no_exit_is_looked_for_where_each_step_is_costly() {
    let branches: Vec<String> = (0..3000).map(|n| format!(r#"[^"]*"{n}"#)).collect();
    let letters: String = ('Ā'..'Ǡ').collect();
    let pattern = format!(r#""(?:{})|^#{letters}"#, branches.join("|"));
    let regex = &mut compile(&[&pattern], Config::default());
    assert_eq!(walk(regex, r#""aaa"x"#, 0, true), Ok(None));
    assert!(regex.meter().states_visited() < 100_000);
}
