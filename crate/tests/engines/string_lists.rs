//! A list of plain strings finds what the reference matcher finds with their trees.

use crate::compare::Expected;
use crate::config;
use crate::generate::Text;
use crate::search::{compile, find_all};
use linrex::input::{Bounds, Haystack};
use linrex::meta::{Config, Program, Regex};
use linrex::search::{Goal, Preference, Shortcuts};
use linrex::syntax::{Dialect, ErrorKind, WithinLines};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

/// The cases of `k`, `s`, `ⱥ` and `i` differ in width.
#[rustfmt::skip]
const LETTERS: &[&str] = &[
    "a", "a", "a", "a", "b", "b", "A", "B", " ", " ", "k", "K", "\u{212A}", "s", "ſ", "é", "É", "ⱥ", "Ⱥ",
    "ı", "I", "🦊", "\0", "-", "\n", "\r",
];

/// Those at the end are no plain strings, or are only with some options.
const ESCAPES: &[&str] =
    &[r"\.", r"\x41", r"\xC3", r"\n", "a{1}", "[b]", "(?:k)", "(?-i)a", "(a){0}", "."];

/// A stray continuation, a cut character, and a byte that is never UTF-8.
const BROKEN: &[&[u8]] = &[b"\x80", b"\xE2\x84", b"\xC3", b"\xFF", b"."];

fn any_list() -> Config {
    Config { shortcuts: Shortcuts::all() - Shortcuts::DEFER_STRING_LIST, ..Config::default() }
}

fn options() -> impl Strategy<Value = Config> {
    use Dialect::*;
    let dialect = select(&[Rust, Rust, Re2, Perl, Ecmascript, EcmascriptSets, PosixBasic][..]);
    let lines = prop::option::weighted(0.3, (select(&b"\n\n\0k"[..]), prop::bool::weighted(0.2)));
    (dialect, lines, vec(0..100, 10)).prop_map(|(dialect, lines, dice)| {
        let mut config = any_list();
        let syntax = &mut config.syntax;
        syntax.dialect = dialect;
        syntax.within_lines = lines
            .map(|(terminator, refuses_terminator)| WithinLines { terminator, refuses_terminator });
        syntax.case_insensitive = dice[0] < 40;
        syntax.smart_case = dice[1] < 10;
        syntax.whole_word = dice[2] < 30;
        syntax.whole_line = dice[3] < 10;
        syntax.literal = dice[4] < 40;
        syntax.unicode = dice[5] < 70 || dialect == EcmascriptSets;
        syntax.bytes = dice[6] < 40;
        syntax.crlf = dice[7] < 20;
        syntax.ignore_whitespace = dice[8] < 5;
        config.preference = if dice[9] < 50 { Preference::First } else { Preference::Longest };
        config
    })
}

fn short_strings() -> impl Strategy<Value = Vec<String>> {
    let piece = prop_oneof![30 => select(LETTERS), 1 => select(ESCAPES)];
    let string = prop_oneof![15 => vec(piece, 1..5), 1 => Just(vec![])];
    vec(string.prop_map(|pieces| pieces.concat()), 0..12)
}

/// Strings that overlap themselves and each other over a long way.
fn periodic_strings() -> impl Strategy<Value = Vec<String>> {
    let unit = select(&["a", "a", "ab", "aab", "a ", "ſa", "A"][..]);
    let string = (unit, 0..50usize, select(&["", "b", "k", " ", "é"][..]));
    vec(string.prop_map(|(unit, times, end)| unit.repeat(times) + end), 1..8)
}

/// Mostly made of the strings, whole or cut short. Padding moves them to where a scan pauses.
fn list_and_text(
    strings: impl Strategy<Value = Vec<String>>,
    paddings: &'static [usize],
) -> impl Strategy<Value = (Vec<String>, Text)> {
    let pieces = vec((0..12, any::<Index>(), any::<Index>()), 0..14);
    (strings, select(paddings), pieces).prop_map(|(strings, padding, pieces)| {
        let mut text = "=".repeat(padding).into_bytes();
        for (kind, which, cut) in pieces {
            let string = if strings.is_empty() { "" } else { which.get(&strings) };
            match kind {
                0..4 => text.extend(string.bytes()),
                4 => text.extend(string.to_uppercase().replace('K', "\u{212A}").bytes()),
                5..8 => text.extend(
                    string.chars().take(cut.index(string.len() + 1)).collect::<String>().bytes(),
                ),
                8 => text.extend(*which.get(BROKEN)),
                _ => text.extend(which.get(LETTERS).bytes()),
            }
        }
        (strings, Text(text))
    })
}

fn margins() -> impl Strategy<Value = (usize, usize, bool)> {
    prop_oneof![Just((0, 0, false)), (0..4usize, 0..4usize, prop::bool::weighted(0.3))]
}

fn check(
    (strings, text): &(Vec<String>, Text),
    config: &Config,
    (start, cut, anchored): (usize, usize, bool),
) {
    let patterns: Vec<&[u8]> = strings.iter().map(String::as_bytes).collect();
    let with_trees = Config { shortcuts: Shortcuts::empty(), ..config.clone() };
    let (program, trees) = match [config, &with_trees].map(|it| Program::new(&patterns, it.clone()))
    {
        [Ok(program), Ok(trees)] => (program, trees),
        both => {
            let [fault, expected] = both.map(|it| it.err().map(|it| (it.pattern, it.error)));
            return assert_eq!(fault, expected);
        }
    };
    // The binding would have encoded each half of a pair alone.
    if trees.splits_pairs() && text.0.contains(&0xF0) {
        return;
    }
    let haystack = Haystack::new(&text.0, !config.syntax.bytes && str::from_utf8(&text.0).is_ok());
    let start = start.min(text.0.len());
    let bounds = Bounds { start, end: text.0.len().saturating_sub(cut).max(start), anchored };
    let expected = Expected::by(&trees.reference(&haystack, u64::MAX), bounds).unwrap();
    expected.assert_found_by(&mut Regex::new(program), &haystack, bounds);
}

proptest! {
    #![proptest_config(config(12_000))]

    #[test]
    fn of_short_strings(case in list_and_text(short_strings(), &[0]), config in options(), margins in margins()) {
        check(&case, &config, margins);
    }
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn of_strings_that_overlap(case in list_and_text(periodic_strings(), &[0]), config in options(), margins in margins()) {
        check(&case, &config, margins);
    }
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn where_a_scan_pauses(case in list_and_text(short_strings(), &[2030, 2040, 2045, 16_375]), config in options()) {
        check(&case, &config, (0, 0, false));
    }
}

fn numbers(count: usize) -> Vec<String> {
    (0..count).map(|number| format!(r"{number}\.é")).collect()
}

#[test]
fn only_a_long_list_of_plain_strings_goes_without_trees() {
    let is_list =
        |patterns: &[String], config| compile(patterns, config).program().string_list.is_some();
    let mut patterns = numbers(20_000);
    assert!(is_list(&patterns, Config::default()));
    assert!(!is_list(&patterns[..100], Config::default()));
    assert!(is_list(&patterns[..100], any_list()));
    patterns[99] = "a+".into();
    assert!(!is_list(&patterns[..100], any_list()));
}

#[test]
fn the_size_limit_counts_the_strings_and_their_text() {
    let refusal = |pattern: &[u8], count| {
        let mut config = any_list();
        config.syntax.size_limit = 4800;
        Program::new(&vec![pattern; count], config).err().map(|it| (it.pattern, it.error.kind))
    };
    assert_eq!(
        [100, 101].map(|count| refusal(b"a", count)),
        [None, Some((100, ErrorKind::TooBig))]
    );
    assert_eq!(
        [8, 9].map(|count| refusal(&[b'a'; 600], count)),
        [None, Some((8, ErrorKind::TooBig))]
    );
}

#[test]
fn strings_that_overlap_take_a_few_steps_for_each_byte() {
    for (unit, is_caseless) in [("a", false), ("ab", false), ("aab", true), ("я", true)] {
        let mut config = any_list();
        config.syntax.case_insensitive = is_caseless;
        let mut strings: Vec<String> = (1..300).map(|times| unit.repeat(times) + "!").collect();
        let runs = (0..3000).map(|run| unit.repeat(run * 7919 % 400) + " ");
        let haystack = Haystack::new(runs.collect::<String>().as_bytes(), true);
        // With the unit itself listed too, each search reads far past its match.
        for matches in
            [0, haystack.bytes().iter().filter(|&&byte| byte != b' ').count() / unit.len()]
        {
            let regex = &mut compile(&strings, config.clone());
            assert_eq!(find_all(regex, &haystack, haystack.whole(), Goal::Spans, 1).len(), matches);
            let work = regex.meter().bytes_read() + regex.meter().states_visited();
            let per_byte = work / haystack.bytes().len() as u64;
            assert!((1..=8).contains(&per_byte), "{unit} takes {per_byte} steps for each byte");
            strings.push(unit.into());
        }
    }
}
