//! Our Unicode 17 against the Unicode 16 of the `regex-syntax` crate, on what both have assigned.

use linrex::charset::Class;
use linrex::syntax::{Kind, Options, parse};
use linrex::unicode;
use regex_syntax::hir::{self, HirKind};

const NAME_TABLES: &str = include_str!("../../src/unicode/tables/names.rs");

fn ours(pattern: &str) -> Option<Class> {
    match parse(pattern.as_bytes(), &Options::default()).ok()?.tree.kind().clone() {
        Kind::Class(class) => Some(class),
        Kind::Literal(chars) => Some(Class::new(vec![(chars[0], chars[0])])),
        other => panic!("{pattern} is {other:?}"),
    }
}

fn theirs(pattern: &str) -> Option<Class> {
    let ranges: Vec<(char, char)> = match regex_syntax::parse(pattern).ok()?.into_kind() {
        HirKind::Class(hir::Class::Unicode(class)) => {
            class.iter().map(|range| (range.start(), range.end())).collect()
        }
        HirKind::Literal(text) => {
            str::from_utf8(&text.0).unwrap().chars().map(|c| (c, c)).collect()
        }
        other => panic!("{pattern} is {other:?}"),
    };
    Some(Class::new(ranges.into_iter().map(|(first, last)| (first.into(), last.into())).collect()))
}

/// The names and aliases in one of our tables.
fn names(table: &str) -> Vec<&'static str> {
    let (_, rest) = NAME_TABLES.split_once(&format!("static {table}:")).unwrap();
    let text = rest.split('"').nth(1).unwrap();
    text.split([' ', ',', '\\', '\n']).filter(|name| !name.is_empty()).collect()
}

/// Every spelling of every property that we know.
fn property_patterns() -> Vec<String> {
    let tables = [
        ("BINARY", &[""][..]),
        ("GENERAL_CATEGORY", &["", "gc=", "General_Category:"]),
        ("SCRIPT", &["", "Is ", "sc=", "Script=", "scx=", "Script_Extensions="]),
        ("AGE", &["age="]),
        ("GRAPHEME_BREAK", &["gcb=", "Grapheme_Cluster_Break="]),
        ("SENTENCE_BREAK", &["sb=", "Sentence_Break="]),
        ("WORD_BREAK", &["wb=", "Word_Break="]),
    ];
    let mut patterns = Vec::new();
    for (table, prefixes) in tables {
        for name in names(table) {
            patterns.extend(prefixes.iter().map(|prefix| format!(r"\p{{{prefix}{name}}}")));
        }
    }
    patterns
}

/// The scalar values of Unicode 16.
fn assigned() -> Class {
    theirs(r"\p{age=16.0}").unwrap().subtract(&Class::new(vec![(0xD800, 0xDFFF)]))
}

/// The older characters whose value of some property changed in Unicode 17.
const REVISED: &str = r"(?x)[
    \xB8 \u0295 \u0306 \u0308 \u0320 \u0323 \u0331 \u05A2 \u05C5 \u05C7 \u0951 \u0952
    \u1CD5-\u1CED \u1D9B-\u1DBE \uA7D3 \uA7D5 \x{11A3A}
]";

#[test]
fn every_property_has_the_same_members() {
    let assigned = assigned();
    let stable = assigned.subtract(&theirs(REVISED).unwrap());
    let perl = [r"\w", r"\d", r"\s"].map(String::from);
    for pattern in property_patterns().into_iter().chain(perl) {
        let (ours, theirs) = match (ours(&pattern), theirs(&pattern)) {
            (None, None) => continue,
            (None, Some(_)) => panic!("{pattern} is refused"),
            (Some(ours), None) => {
                let is_new = ours.intersect(&assigned).is_empty() || pattern.contains("17");
                assert!(is_new, "{pattern} is accepted");
                continue;
            }
            (Some(ours), Some(theirs)) => (ours, theirs),
        };
        // Unicode 17 withdrew hundreds of symbols from Extended_Pictographic.
        let differing = if pattern.contains("Pict") {
            ours.subtract(&theirs)
        } else {
            ours.symmetric_difference(&theirs)
        };
        assert_eq!(differing.intersect(&stable).to_string(), "[]", "{pattern}");
    }
}

#[test]
fn odd_names_fare_the_same() {
    let names = "isc|IsC|is_c|isL|i sL|is|| G r-e_eK|Gréek|Greeké|Cs|Surrogate|Zzzz|Unknown|Hrkt|InCB|\
        CWKCF|Script|age|sc|cf|lc|LC|L&|gc=Any|sc=Any|wb=Other|gcb=EB|age=NA|age=V6_0|age=6|\
        Alphabetic=yes|sc=|=Greek|sc==Greek|sc:!=Greek|sc!:Greek|issc=isGreek|^Greek|blk=ASCII";
    for name in names.split('|') {
        let pattern = format!(r"\p{{{name}}}");
        assert_eq!(ours(&pattern).is_some(), theirs(&pattern).is_some(), "{pattern}");
    }
}

#[test]
fn characters_and_ranges_fold_the_same() {
    let assigned = assigned();
    let cased = theirs(r"\p{Changes_When_Casemapped}").unwrap();
    let members = cased.ranges().iter().flat_map(|&(first, last)| first - 1..=last + 1);
    for c in members {
        let range = |more: u32| format!(r"(?i)[\x{{{c:X}}}-\x{{{:X}}}]", c + more);
        for pattern in [format!(r"(?i)\x{{{c:X}}}"), range(0), range(c % 50)] {
            // The capitals of these two are new in Unicode 17.
            let is_revised = |class: &Class| !class.overlapping(0xA7D2, 0xA7D5).is_empty();
            let (ours, theirs) = (ours(&pattern).unwrap(), theirs(&pattern).unwrap());
            let differing = ours.symmetric_difference(&theirs).intersect(&assigned);
            assert!(differing.is_empty() || is_revised(&differing), "{pattern}: {differing}");
        }
    }
}

/// The parser relies on this, and never folds them.
#[test]
fn the_perl_classes_hold_every_case_of_their_members() {
    for set in [unicode::WORD, unicode::DIGIT, unicode::SPACE] {
        assert_eq!(unicode::Folding::Simple.fold(&set.class()), set.class());
    }
    for name in ["alnum", "alpha", "graph", "punct", "word", "xdigit"] {
        let class = unicode::glibc_class(name.as_bytes()).unwrap().class();
        assert_eq!(unicode::Folding::UpperCase.fold(&class), class, "{name}");
    }
}

#[test]
fn the_ascii_shortcuts_agree_with_the_tables() {
    for c in 0..0x300 {
        assert_eq!(unicode::is_space(c), unicode::SPACE.contains(c));
        assert_eq!(unicode::is_uppercase(c), unicode::UPPERCASE.contains(c));
    }
}
