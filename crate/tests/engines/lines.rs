//! Line search reports what a naive search of each line on its own would, wherever blocks are cut.

use crate::config;
use crate::generate::{Case, Text, case, dialect_case, interleaved_case, literal_case, long_text};
use crate::naive_lines::Setting;
use crate::search::{compile, reference_all};
use linrex::input::Haystack;
use linrex::lines::{Binary, Detail, Rules};
use linrex::meta::{Config, Program, Regex};
use linrex::syntax::{Dialect, ErrorKind, WithinLines};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

fn setting() -> impl Strategy<Value = Setting> {
    let lines = || select(&[0, 0, 1, 2, 5][..]);
    let rules = (
        select(&b"\n\n\n\n\n\0 c"[..]),
        (
            prop::bool::weighted(0.3),
            any::<bool>(),
            select(&[Detail::None, Detail::None, Detail::Spans, Detail::Groups][..]),
        ),
        prop_oneof![1 => Just((0, 0)), 3 => (lines(), lines())],
        select(&[Binary::Ignore, Binary::Text, Binary::Quit, Binary::Convert][..]),
        prop_oneof![9 => Just(usize::MAX), 1 => 0..12usize],
    )
        .prop_map(
            |(terminator, (invert, joins_lines, detail), (before, after), binary, line_limit)| {
                Rules {
                    terminator,
                    invert,
                    before,
                    after,
                    binary,
                    line_limit,
                    detail,
                    reports_tail: false,
                    joins_lines,
                }
            },
        );
    let max_count = prop_oneof![4 => Just(usize::MAX), 1 => 0..4usize];
    (rules, max_count, prop::bool::weighted(0.3), select(&[1, 2, 3, 50, 10_000][..])).prop_map(
        |(rules, max_count, crlf, lines_per_block)| Setting {
            crlf: crlf && rules.terminator == b'\n',
            rules,
            max_count,
            lines_per_block,
        },
    )
}

fn few_lines() -> BoxedStrategy<Text> {
    #[rustfmt::skip]
    const PIECES: &[&[u8]] = &[
        b"a", b"a", b"a", b"b", b"b", b"c", b"ab", b" ", b"\n", b"\n", b"\n", b"\r\n", b"\r\n", b"\x80",
        "é".as_bytes(), "🦊".as_bytes(),
    ];
    let piece = prop_oneof![40 => select(PIECES), 1 => Just(&b"\0"[..])];
    vec(piece, 0..50).prop_map(|parts| Text(parts.concat())).boxed()
}

/// The tests set no budget, so they leave out a pattern that backtracks exponentially.
fn is_affordable(regex: &Regex, text: &[u8]) -> bool {
    let (program, haystack) = (regex.program(), Haystack::new(text, false));
    !program.backtracks
        || reference_all(&program.reference(&haystack, 100_000), haystack.whole()).is_ok()
}

fn check(case: &Case, setting: &Setting) -> Result<(), TestCaseError> {
    prop_assume!(setting.suits(&case.text.0));
    let regex = |within_lines| compile(&case.patterns, setting.config(case.config(), within_lines));
    prop_assume!(is_affordable(&regex(false), &case.text.0));
    setting.assert_same_reports(&case.text.0, &mut regex(true), &mut regex(false));
    Ok(())
}

proptest! {
    #![proptest_config(config(6000))]

    #[test]
    fn on_a_few_lines(case in prop_oneof![case(few_lines()), dialect_case(few_lines())], setting in setting()) {
        check(&case, &setting)?;
    }
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn with_counters(case in case(few_lines()), setting in setting()) {
        prop_assume!(setting.suits(&case.text.0));
        let counting = setting.config(Config { max_copies: 1, ..case.config() }, true);
        let plain = &mut compile(&case.patterns, setting.config(case.config(), false));
        setting.assert_same_reports(&case.text.0, &mut compile(&case.patterns, counting), plain);
    }

    #[test]
    fn on_many_lines(case in prop_oneof![case(long_text()), interleaved_case(), literal_case()], setting in setting()) {
        check(&case, &setting)?;
    }
}

fn plain_setting(detail: Detail) -> Setting {
    let rules = Rules {
        terminator: b'\n',
        invert: false,
        before: 0,
        after: 0,
        binary: Binary::Ignore,
        line_limit: usize::MAX,
        detail,
        reports_tail: false,
        joins_lines: false,
    };
    Setting { rules, max_count: usize::MAX, crlf: false, lines_per_block: 10_000 }
}

/// Pieces of patterns that begin or end at a line's edge, or that match in several spellings.
fn edge_pattern() -> impl Strategy<Value = String> {
    let body = select(
        &[
            "a", "ab", "[ab]", "é", "[^a]", "a*", "(?i)aB", "ab|ba", "[ab]é?", "b+c", "a.",
            "(?<!b)a",
        ][..],
    );
    let forms = &[
        "^(?:_)",
        "(?:_)$",
        "^(?:_)$",
        "^c|^(?:_)",
        "(c$|(?:_)$)",
        "_",
        r"(?:\G(?!^)|c)(?:_)",
        r"(?:\G|c)(?:_)",
    ];
    (body, select(&forms[..])).prop_map(|(body, form)| form.replace('_', body))
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn at_the_edges_of_lines(pattern in edge_pattern(), text in few_lines(), times in 1..8usize, crlf: bool) {
        let setting = Setting { crlf, ..plain_setting(Detail::None) };
        let (text, mut config) = (text.0.repeat(times), Config::default());
        prop_assume!(setting.suits(&text));
        config.syntax.dialect = Dialect::Perl;
        let regex = |within_lines| compile(&[&pattern], setting.config(config.clone(), within_lines));
        setting.assert_same_reports(&text, &mut regex(true), &mut regex(false));
    }
}

#[test]
fn only_a_search_start_that_can_hold_there_makes_a_candidate_of_every_line() {
    let haystack = Haystack::new(b"/a\n/b\nGET /c\n", true);
    let mut config = Config::default();
    config.syntax.dialect = Dialect::Perl;
    let candidates = [r"\G(?!^)", r"(?m)(?!^)\G", r"\G(?!\A)", r"\G", r"\G(?!$)"].map(|start| {
        let regex = &mut compile(&[format!(r"(?:{start}|GET )/\w")], config.clone());
        regex.find_candidate(&haystack, 0..haystack.bytes().len()).map(|at| at > 3)
    });
    assert_eq!(candidates, [true, true, true, false, false].map(Some));
}

#[test]
fn a_parser_gets_the_same_groups_from_one_pass_over_each_line() {
    let text = ["k=1\nk=22 k=3\n".repeat(300), "\n-\nk=\r\n k=4\nk=5\n".repeat(100), "k=6".into()]
        .concat();
    let setting = plain_setting(Detail::Groups);
    for pattern in [r"^(\w+)=(\d+)", r"(\w+)=(.*)", r"(\w+)=(\d+)", r"^(\w*)(=\d+)?", r"(\w*)(.*)"]
    {
        let regex =
            |within_lines| compile(&[pattern], setting.config(Config::default(), within_lines));
        setting.assert_same_reports(text.as_bytes(), &mut regex(true), &mut regex(false));
    }
}

#[test]
fn a_spelled_terminator_is_refused_where_it_stands() {
    let mut config = Config::default();
    config.syntax.within_lines = Some(WithinLines { terminator: b'\n', refuses_terminator: true });
    let fault = |pattern: &str| {
        let error = Program::new(&[pattern.as_bytes()], config.clone()).err()?.error;
        Some((error.kind, pattern[error.span].to_owned()))
    };
    for spelling in ["\n", r"\n", r"\x0A", r"[\n]"] {
        assert_eq!(
            fault(&format!("a{spelling}b")),
            Some((ErrorKind::TerminatorInLine, spelling.into()))
        );
    }
    assert_eq!([r"\s", r"[^\n]", r"[a\n]", "(?x)a\nb"].map(fault), [None, None, None, None]);
}
