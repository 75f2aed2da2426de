//! A set that is searched in parts finds what the reference matcher finds, in linear time, and with
//! less work than its patterns take one by one.

use crate::against_reference::check;
use crate::config;
use crate::generate::{
    Case, Text, case_with, dialect_case, literal_case, long_text, pattern, short_text,
    valid_letters,
};
use crate::linear_time::{QUADRATIC_ELSEWHERE, assert_linear, work_of};
use crate::search::{captures_all, compile, find_all};
use linrex::input::{Bounds, Haystack};
use linrex::meta::{Config, Cuts, Iteration, Matcher, Progress, Regex};
use linrex::search::{Goal, Match, Shortcuts};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

fn split_at_once(case: Case) -> Case {
    let shortcuts = (case.shortcuts | Shortcuts::SPLIT) - Shortcuts::DEFER_SPLIT;
    Case { shortcuts, anchored: false, ..case }
}

fn any_set(text: BoxedStrategy<Text>, most: usize) -> impl Strategy<Value = Case> {
    any::<[bool; 2]>().prop_flat_map(move |[bytes, looks_around]| {
        case_with(bytes, vec(pattern(bytes, looks_around), 2..most).boxed(), text.clone())
    })
}

/// Rules with a word in the middle, of which some share their word, in a text of those words.
fn rules_case() -> impl Strategy<Value = Case> {
    #[rustfmt::skip]
    const WORDS: &[&str] = &[
        "key", "keys", "qz", "xqx", "token", "яШ", "k-1", "☃q", "zzzzzzzzzzzzzzzzzq", "secret_",
    ];
    #[rustfmt::skip]
    const BEFORE: &[&str] = &[
        "", "", "", r"\b", r"[\w.-]{0,9}?", r"(\w+)", ".*", "(?s:.*)", "[^q]{0,300}", r"\s*a?", "^",
        "^.*", "(?m:^)", "(?<=a)", "(?<!b )", "(?:x|(ab))", "a.{20}",
    ];
    #[rustfmt::skip]
    const AFTER: &[&str] = &[
        "", "", r"\b", r"(\w*)", "[ ab]{0,4}(1)", ".*", "(?s:.*?)c", "$", r"\w*$", "(?=.*b)", "(?!a)",
        "|b1", "|",
    ];
    let rule = (select(&["", "", "(?i)"][..]), select(BEFORE), select(WORDS), select(AFTER))
        .prop_map(|(flags, before, word, after)| format!("{flags}{before}{word}{after}"));
    let piece = prop_oneof![
        2 => select(WORDS).prop_map(|word| word.as_bytes().to_vec()),
        1 => select(WORDS).prop_map(|word| word.to_uppercase().into_bytes()),
        12 => valid_letters().prop_map(<[u8]>::to_vec),
        1 => (valid_letters(), 1..60usize).prop_map(|(letter, times)| letter.repeat(times)),
    ];
    let text = vec(piece, 0..120).prop_map(|pieces| Text(pieces.concat()));
    case_with(false, vec(rule, 2..12).boxed(), text.boxed())
}

/// Short shapes whose matches keep overlapping, so that a part has others inside those that lose.
fn shapes_case() -> impl Strategy<Value = Case> {
    const ENDS: &[&str] = &["a", "b", "[ab]", "[^a]", "a?", "ab|b", r"\b", "é"];
    let shape = (select(ENDS), 0..4, select(&["", ",5", ",7"][..]), select(ENDS))
        .prop_map(|(first, least, most, last)| format!("({first}).{{{least}{most}}}(?:{last})"));
    let text = vec(select(&["a", "a", "b", "b", " ", "é", "\n"][..]), 0..300)
        .prop_map(|letters| Text(letters.concat().into_bytes()));
    case_with(false, vec(shape, 2..6).boxed(), text.boxed())
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn of_overlapping_shapes(case in shapes_case().prop_map(split_at_once)) {
        check(&case)?;
    }

    #[test]
    fn of_any_patterns(case in any_set(short_text(), 9).prop_map(split_at_once)) {
        check(&case)?;
    }

    #[test]
    fn in_the_other_dialects(case in dialect_case(short_text()).prop_map(split_at_once)) {
        check(&case)?;
    }

    #[test]
    fn of_rules(case in rules_case().prop_map(split_at_once)) {
        check(&case)?;
    }
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn on_long_haystacks(case in any_set(long_text(), 7).prop_map(split_at_once)) {
        check(&case)?;
    }

    #[test]
    fn of_many_words(case in literal_case().prop_map(split_at_once)) {
        check(&case)?;
    }
}

/// Sixty rules in the manner of a scanner for secrets. Their one DFA never stops growing.
fn scanner_rules() -> Vec<String> {
    let rule = |n: usize| {
        let (name, len) = (name_of_rule(n), 12 + n % 9);
        format!(r"(?i)[\w.-]{{0,{}}}?{name}[\w .-]{{0,20}}[=:]\s?([a-f0-9]{{{len}}})\b", 20 + n)
    };
    (0..60).map(rule).collect()
}

fn name_of_rule(n: usize) -> String {
    let syllables = ["ka", "zu", "mi", "vo", "qe", "xa", "ju", "fy"];
    [n % 8, n / 8, (n + 3) % 8].map(|index| syllables[index]).concat()
}

/// Words of random letters, with now and then the name of a rule, and a secret after some of those.
fn source_text(mut seed: u64, len: usize) -> Haystack {
    let mut below = |count: usize| {
        seed = seed.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(1);
        (seed >> 33) as usize % count
    };
    let mut text = String::new();
    while text.len() < len {
        let rule = below(60);
        match below(300) {
            0 => text += &format!("{} = {} ", name_of_rule(rule), "f".repeat(12 + rule % 9)),
            1 => text += &name_of_rule(rule),
            _ => text.extend((0..below(14)).map(|_| char::from(b'a' + below(26) as u8))),
        }
        text.push([' ', ' ', '.', '_', '\n'][below(5)]);
    }
    Haystack::new(text.as_bytes(), true)
}

fn first(regex: &mut Regex, haystack: &Haystack, goal: Goal) -> Option<Match> {
    let mut found = Vec::new();
    regex.find(haystack, &mut Iteration::new(haystack.whole()), goal, 1, &mut found);
    found.pop()
}

fn patterns_in(regex: &mut Regex, haystack: &Haystack) -> Vec<bool> {
    let mut matched = vec![false; regex.program().trees.len()];
    regex.find_patterns(haystack, haystack.whole(), &mut matched).unwrap();
    matched
}

fn without(shortcut: Shortcuts) -> Config {
    Config { shortcuts: Shortcuts::all() - shortcut, ..Config::default() }
}

#[test]
fn changing_over_in_the_middle_of_a_search_changes_no_result() {
    let text = &source_text(1, 30_000);
    let compiled =
        || [Config::default(), without(Shortcuts::SPLIT)].map(|it| compile(&scanner_rules(), it));
    let [found, expected] = compiled().map(|mut it| captures_all(&mut it, text, text.whole(), 5));
    assert!(expected.len() > 5);
    assert_eq!(found, expected);
    let [found, expected] = compiled().map(|mut it| patterns_in(&mut it, text));
    assert_eq!(found, expected);
}

#[test]
fn each_method_takes_a_fraction_of_the_work_of_a_loop_when_each_text_is_new() {
    type Method = fn(&mut Regex, &Haystack);
    let methods: [(&str, Method); 5] = [
        ("isMatch", |regex, text| _ = first(regex, text, Goal::Exists)),
        ("shortestMatch", |regex, text| _ = first(regex, text, Goal::Earliest)),
        ("matches", |regex, text| _ = patterns_in(regex, text)),
        ("findAll", |regex, text| _ = find_all(regex, text, text.whole(), Goal::Spans, 8)),
        ("capturesAll", |regex, text| _ = captures_all(regex, text, text.whole(), 8)),
    ];
    let (rules, texts) = (scanner_rules(), (0..20).map(|seed| source_text(seed, 20_000)));
    let texts: Vec<Haystack> = texts.collect();
    for (name, method) in methods {
        let work = |patterns: &[String]| {
            let regex = &mut compile(patterns, Config::default());
            texts.iter().for_each(|text| method(regex, text));
            work_of(regex)
        };
        let (set, each) = (work(&rules), rules.chunks(1).map(work).sum::<u64>());
        assert!(5 * set < each, "{name} takes {set} steps, and the loop {each}");
    }
}

#[test]
fn a_pattern_that_has_matched_is_not_searched_any_further() {
    let regex = &mut compile(&[r"\w+", r"\s", "^b"], Config::default());
    assert_eq!(
        patterns_in(regex, &Haystack::new(&b"a ".repeat(50_000), true)),
        [true, true, false]
    );
    assert!(work_of(regex) < 5000, "it takes {} steps", work_of(regex));
}

#[test]
fn finding_all_matches_is_linear_however_the_parts_overlap() {
    let overlapping: [(&[&str], &str); 5] = [
        (&["AA", "A+"], "AA"),
        (&["keykey", "(?:key)+"], "keykey"),
        (&["a", "(?s)b.*z", "needle"], "ab\n"),
        (&["a", "(?s).*needle", ".*key"], "ab"),
        (&["ab", "(?s)b.*b$"], "ab"),
    ];
    let beside_a_word = QUADRATIC_ELSEWHERE.iter().map(|&(it, unit)| (vec![it, "needle"], unit));
    for (patterns, unit) in
        overlapping.map(|it| (it.0.to_vec(), it.1)).into_iter().chain(beside_a_word)
    {
        for batch in [1, 5000] {
            assert_linear(&format!("{patterns:?} in batches of {batch}"), 3000, |times| {
                let regex = &mut compile(&patterns, without(Shortcuts::DEFER_SPLIT));
                let haystack = Haystack::new(unit.repeat(times).as_bytes(), true);
                let found = find_all(regex, &haystack, haystack.whole(), Goal::Spans, batch);
                assert!((times..=times + 1).contains(&found.len()), "{patterns:?}");
                work_of(regex)
            });
        }
    }
}

/// The next match from `start`, in a new excerpt that grows until it tells, as the binding copies bytes.
fn find_in_new_excerpt(regex: &mut Regex, text: &[u8], start: usize) -> Option<usize> {
    let (mut len, mut found) = (256, Vec::new());
    let mut iteration = Iteration::new(Bounds { start: 0, end: 0, anchored: false });
    loop {
        let excerpt = &Haystack::new(&text[start..text.len().min(start + len)], true);
        iteration.is_partial = start + len < text.len();
        iteration.bounds.end =
            if iteration.is_partial { len - Iteration::MARGIN } else { text.len() - start };
        let cuts = Cuts { before: start > 0, after: iteration.is_partial };
        let progress = regex.in_excerpt((excerpt, cuts), &mut iteration, |regex, iteration| {
            regex.find(excerpt, iteration, Goal::Spans, 1, &mut found)
        });
        if progress != Progress::NeedsText {
            return found.pop().map(|found| start + found.end);
        }
        len *= 8;
    }
}

#[test]
fn so_is_a_loop_of_single_searches_that_each_copy_their_own_excerpt() {
    for other in ["needle", r"\d+x", r"(?s)c.*needle", r"\w+$"] {
        assert_linear(other, 400, |times| {
            let regex = &mut compile(&["key", other], without(Shortcuts::DEFER_SPLIT));
            let text = format!("key{}", " ".repeat(200)).repeat(times);
            let ends = std::iter::successors(Some(0), |&start| {
                find_in_new_excerpt(regex, text.as_bytes(), start)
            });
            assert_eq!(ends.count(), times + 1);
            work_of(regex)
        });
    }
}

#[test]
fn parts_that_read_everything_wait_for_a_long_excerpt_while_matches_are_far_apart() {
    let regex = &mut compile(&[r"\w\s\w", r"\w\W\W\w"], without(Shortcuts::DEFER_SPLIT));
    let excerpt = &Haystack::new(&b"a b     ".repeat(50), true);
    let search = |regex: &mut Regex, after| {
        let bounds = Bounds { start: 0, end: 300, anchored: false };
        let iteration = &mut Iteration { is_partial: true, ..Iteration::new(bounds) };
        regex.in_excerpt((excerpt, Cuts { before: false, after }), iteration, |regex, iteration| {
            regex.find(excerpt, iteration, Goal::Spans, 1, &mut Vec::new())
        })
    };
    assert_eq!(find_in_new_excerpt(regex, &[b' '; 50_000], 0), None);
    assert_eq!(search(regex, true), Progress::NeedsText);
    // A stream has no more text at hand, and must not be kept waiting.
    assert_eq!(search(regex, false), Progress::Paused);
    assert_eq!(search(regex, true), Progress::Paused);
}

#[test]
fn the_whole_takes_over_from_an_overlapped_part_that_reads_far_past_its_matches() {
    let text = format!("JQZ{}", "QZ".repeat(40)).repeat(300);
    let shortcuts = Shortcuts::all() - Shortcuts::DEFER_SPLIT;
    let patterns = ["JQ", "[QZ]{2}(?:[QZJ]{0,200}0)?"];
    let regex = &mut compile(&patterns, Config { shortcuts, ..Config::default() });
    let haystack = Haystack::new(text.as_bytes(), true);
    let (iteration, mut found) = (&mut Iteration::new(haystack.whole()), Vec::new());
    regex.find(&haystack, iteration, Goal::Spans, usize::MAX, &mut found);
    assert_eq!(found.len(), 300 * 41);
    assert!(regex.meter().bytes_read() < 30 * text.len() as u64);
}
