//! Huge and hostile patterns. They are sized so that quadratic work would take minutes.

use linrex::meta::{Config, Program};
use linrex::syntax::{Dialect, ErrorKind, Kind, MAX_NEST_LIMIT, Options, parse};
use std::time::{Duration, Instant};

fn refusal(pattern: &str, options: &Options) -> Option<ErrorKind> {
    let started = Instant::now();
    let result = parse(pattern.as_bytes(), options);
    let (elapsed, start) = (started.elapsed(), pattern.chars().take(24).collect::<String>());
    println!("{elapsed:>12.2?}  {start}");
    assert!(elapsed < Duration::from_secs(10), "{start} took {elapsed:?}");
    result.err().map(|error| error.kind)
}

/// Characters that are not neighbours, so that each is an interval of its own.
fn scattered(count: u32, prefix: &str) -> String {
    let chars = (0..count).rev().filter_map(|index| char::from_u32(0x2_0000 + 2 * index));
    chars.map(|c| format!("{prefix}{c}")).collect()
}

#[test]
fn endless_nesting_is_too_deep_whatever_the_limit() {
    let options = Options { nest_limit: u32::MAX, ..Options::default() };
    for piece in ["(", "(?:", "(?<=", "[", "*", "{1}"] {
        let pattern = format!("a{}", piece.repeat(100_000));
        assert_eq!(refusal(&pattern, &options), Some(ErrorKind::TooDeep));
    }
}

#[test]
fn nested_look_arounds_have_a_limit_of_their_own() {
    let refusal = |depth: usize| {
        let pattern = format!("{}ab{}", "(?=".repeat(depth), ")".repeat(depth));
        Program::new(&[pattern.as_bytes()], Config::default()).err().map(|fault| fault.error.kind)
    };
    assert_eq!([100, 101].map(refusal), [None, Some(ErrorKind::AroundsTooDeep)]);
    assert_eq!(ErrorKind::AroundsTooDeep.diagnosis().category, "too-deep");
}

#[test]
fn the_deepest_tree_fits_a_small_stack() {
    let depth = MAX_NEST_LIMIT as usize;
    let pattern = format!("{}{}", "(a|b".repeat(depth), ")".repeat(depth));
    let options = Options { nest_limit: MAX_NEST_LIMIT, ..Options::default() };
    let thread = std::thread::Builder::new().stack_size(512 << 10);
    assert_eq!(thread.spawn(move || refusal(&pattern, &options)).unwrap().join().unwrap(), None);
}

#[test]
fn huge_patterns_parse_quickly() {
    let words = (0..50_000).map(|n| format!("word{n}")).collect::<Vec<_>>().join("|");
    let huge_class = scattered(100_000, "");
    for pattern in [
        format!("(?i){words}"),
        words,
        (0..100_000).map(|n| format!("(?<name{n}>a)")).collect(),
        format!("(?i){huge_class}"),
        format!("(?i)[{huge_class}]"),
        format!("[{huge_class}{}]", r"\w\D".repeat(10_000)),
        format!("[{huge_class}{}]", scattered(100_000, "--")),
        format!("[{huge_class}{}]", "~~a&&[^b]--c".repeat(30_000)),
        format!("[{}]", "[:a]".repeat(100_000)),
        r"(?i)[\w\W]".repeat(10_000),
        r"(?i)\p{Any}\P{Lu}[\x00-\x{10FFFF}]".repeat(10_000),
        r"[\w.-]\W".repeat(10_000),
        format!("{}{}{}", "(?:".repeat(200), ".".repeat(200_000), "a){1}".repeat(200)),
    ] {
        assert_eq!(refusal(&pattern, &Options::default()), None);
    }
}

#[test]
fn the_other_dialects_keep_the_same_limits() {
    use Dialect::*;
    let many = |piece: &str| piece.repeat(100_000);
    let deep = Some(ErrorKind::TooDeep);
    for (dialect, pattern, expected) in [
        (Perl, many("(?>"), deep),
        (Re2, many("("), deep),
        (PosixBasic, many(r"\("), deep),
        (PosixExtended, format!("a{}", many("*")), deep),
        (Perl, many(r"\R$"), Some(ErrorKind::TooBig)),
        (Perl, format!("[{}]", many("[:a[.a")), None),
        (Perl, format!("a{}+{}", many("(?#)"), many(r"\E")), None),
        (Perl, format!("{}(?<name>a)", r"\k<name>".repeat(50_000)), None),
        (Perl, many("a{1,"), None),
        (Re2, many("[[:a]"), None),
        (Re2, format!("{}{}{}", "(".repeat(200), many("a?"), ")+".repeat(200)), None),
        (PosixExtended, format!("[{}]", "[:punct:][:alpha:]".repeat(5_000)), None),
    ] {
        let options = Options { dialect, may_backtrack: true, ..Options::default() };
        assert_eq!(refusal(&pattern, &options), expected);
    }
}

#[test]
fn atomic_groups_and_calls_compile_quickly_or_are_refused() {
    let refusal = |pattern: &str, size_limit: usize| {
        let syntax = Options { dialect: Dialect::Perl, size_limit, ..Options::default() };
        let config = Config { syntax, ..Config::default() };
        Program::new(&[pattern.as_bytes()], config).err().map(|fault| fault.error.kind)
    };
    assert_eq!(refusal(r"(?>(?:\w?\pL?){500})", 1 << 23), None);
    assert_eq!(refusal(r"(?>(?:\w?\pL?){20000})", 1 << 23), Some(ErrorKind::TooBig));
    let calls: String = (1..=150_000).map(|group| format!("(?{group})")).collect();
    assert_eq!(refusal(&format!("{}{calls}", "(a)".repeat(150_000)), 1 << 30), None);
}

#[test]
fn every_part_of_a_tree_counts_towards_its_size() {
    let options = Options { size_limit: 10_000, ..Options::default() };
    for piece in ["a", "|", "()", "^", ".", "a*", "(?i)a"] {
        assert_eq!(refusal(&piece.repeat(10), &options), None);
        assert_eq!(refusal(&piece.repeat(10_000), &options), Some(ErrorKind::TooBig));
    }
    for pattern in [
        format!("[{}]", scattered(10_000, "")),
        format!("[{}]", r"\w".repeat(10_000)),
        format!("[a{}]", "&&".repeat(10_000)),
        format!("(?<{}>)", "a".repeat(10_000)),
        r"[\w!][\w?][\w+]".to_string(),
    ] {
        assert_eq!(refusal(&pattern, &options), Some(ErrorKind::TooBig));
    }
}

#[test]
fn equal_classes_share_their_intervals() {
    for pattern in [r"\w\w", r"\W\W", r"(?i)\p{Lu}\p{Ll}\p{Lu}", "(?i)kK", "(?i)σς", "[a-z][a-z]"]
    {
        let tree = parse(pattern.as_bytes(), &Options::default()).unwrap().tree;
        let Kind::Concat(parts) = tree.kind() else { panic!("{tree}") };
        let (Kind::Class(a), Kind::Class(b)) = (parts[0].kind(), parts[parts.len() - 1].kind())
        else {
            panic!("{tree}")
        };
        assert!(std::ptr::eq(a.ranges(), b.ranges()), "{pattern}");
    }
}
