//! Reads the format of the `regex` crate's test data.

use crate::case::{Case, Found, flag, list, number, patterns, span};
use linrex::input::Bounds;
use linrex::meta::Config;
use toml::{Table, Value};

pub fn read(file: &Table) -> Vec<Case> {
    list(&file["test"], read_case)
}

fn read_case(entry: &Value) -> Case {
    let text = |key: &str| entry.get(key).map(|value| value.as_str().unwrap());
    let haystack = text("haystack").unwrap();
    let haystack =
        if flag(entry, "unescape") == Some(true) { unescape(haystack) } else { haystack.into() };
    let (start, end) = match entry.get("bounds") {
        None => (0, haystack.len()),
        Some(Value::Table(bounds)) => (number(&bounds["start"]), number(&bounds["end"])),
        Some(bounds) => span(bounds).unwrap(),
    };
    let mut config = Config::default();
    config.syntax.case_insensitive = flag(entry, "case-insensitive").unwrap_or(false);
    config.syntax.unicode = flag(entry, "unicode").unwrap_or(true);
    config.syntax.bytes = flag(entry, "utf8") == Some(false);
    config.syntax.line_terminator = text("line-terminator").map_or(b'\n', |text| unescape(text)[0]);

    let matches = list(&entry["matches"], read_match);
    let mut matching: Vec<usize> = matches.iter().map(|found| found.pattern).collect();
    matching.sort();
    matching.dedup();
    let kinds =
        (text("search-kind").unwrap_or("leftmost"), text("match-kind").unwrap_or("leftmost-first"));
    Case {
        name: text("name").unwrap().to_string(),
        patterns: patterns(&entry["regex"]),
        config,
        haystack,
        bounds: Bounds { start, end, anchored: flag(entry, "anchored").unwrap_or(false) },
        error: (flag(entry, "compiles") == Some(false)).then(|| "syntax".to_string()),
        exhausts: false,
        is_match: !matches.is_empty(),
        matches: (kinds == ("leftmost", "leftmost-first")).then_some(matches),
        match_limit: entry.get("match-limit").map_or(usize::MAX, number),
        matching: (kinds == ("overlapping", "all")).then_some(matching),
        shortest: None,
    }
}

fn read_match(value: &Value) -> Found {
    let pattern = value.get("id").map_or(0, number);
    let spans = value.get("span").or(value.get("spans")).unwrap_or(value);
    if spans[0].is_integer() {
        return Found { pattern, span: span(spans).unwrap(), groups: None };
    }
    let mut groups = list(spans, span);
    Found { pattern, span: groups.remove(0).unwrap(), groups: Some(groups) }
}

fn unescape(mut text: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    while let Some((before, escape)) = text.split_once('\\') {
        let (byte, len) = match escape.as_bytes()[0] {
            b'x' => (u8::from_str_radix(&escape[1..3], 16).unwrap(), 3),
            b'n' => (b'\n', 1),
            b'r' => (b'\r', 1),
            b't' => (b'\t', 1),
            b'\\' => (b'\\', 1),
            _ => panic!("unknown escape in {text}"),
        };
        bytes.extend(before.bytes().chain([byte]));
        text = &escape[len..];
    }
    bytes.extend(text.bytes());
    bytes
}
