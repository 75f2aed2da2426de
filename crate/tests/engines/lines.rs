//! Line search reports what a naive search of each line on its own would, wherever blocks are cut.

use crate::config;
use crate::generate::{Case, Text, case, dialect_case, literal_case, long_text, sweep_case};
use crate::search::{compile, find_all};
use linrex::haystack::{Haystack, Match};
use linrex::lines::{Behind, Binary, Carry, Rules, Sink, Status, search_block};
use linrex::plan::{Config, Program, Want};
use linrex::syntax::{ErrorKind, WithinLines};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use std::ops::Range;

#[derive(Debug, PartialEq)]
enum Report {
    Match(Range<usize>, Vec<Range<usize>>),
    Context(Range<usize>, Vec<Range<usize>>),
    Gap,
    Binary(usize),
    TooLong(usize),
}

#[derive(Clone, Debug)]
struct Setting {
    rules: Rules,
    max_count: usize,
    crlf: bool,
    lines_per_block: usize,
}

struct Reports {
    base: usize,
    all: Vec<Report>,
}

impl Reports {
    fn spans(&self, spans: &[Match]) -> Vec<Range<usize>> {
        spans.iter().map(|span| self.base + span.start..self.base + span.end).collect()
    }
}

impl Sink for Reports {
    fn matched(&mut self, _: &[u8], lines: Range<usize>, _: usize, spans: &[Match]) {
        let lines = self.base + lines.start..self.base + lines.end;
        self.all.push(Report::Match(lines, self.spans(spans)));
    }

    fn context(&mut self, _: &[u8], line: Range<usize>, spans: &[Match]) {
        let line = self.base + line.start..self.base + line.end;
        self.all.push(Report::Context(line, self.spans(spans)));
    }

    fn gap(&mut self) {
        self.all.push(Report::Gap);
    }

    fn binary(&mut self, offset: usize) {
        self.all.push(Report::Binary(self.base + offset));
    }
}

fn config_for(case: &Case, setting: &Setting) -> Config {
    let mut config = case.config();
    (config.syntax.line_terminator, config.syntax.crlf) = (setting.rules.terminator, setting.crlf);
    config
}

/// With their terminators. NUL is one too, where it ends the search or is converted.
fn split(text: &[u8], rules: &Rules) -> Vec<Range<usize>> {
    let nul_ends_line = matches!(rules.binary, Binary::Quit | Binary::Convert);
    let lines = text.split_inclusive(|&b| b == rules.terminator || (b == 0 && nul_ends_line));
    let place = |at: &mut usize, line: &[u8]| Some(std::mem::replace(at, *at + line.len())..*at);
    lines.scan(0, place).collect()
}

fn searched(case: &Case, setting: &Setting) -> Vec<Report> {
    let (text, rules) = (&case.text.0, &setting.rules);
    let mut config = config_for(case, setting);
    config.syntax.within_lines =
        Some(WithinLines { terminator: rules.terminator, refuses_terminator: false });
    let searcher = &mut compile(&case.patterns, config);
    let mut carry = Carry {
        kept: 0,
        matches_left: setting.max_count,
        after_left: 0,
        behind: Behind::Nothing,
        is_binary: false,
    };
    let mut reports = Reports { base: 0, all: Vec::new() };
    for lines in split(text, rules).chunks(setting.lines_per_block) {
        reports.base = lines[0].start - carry.kept;
        let block = &mut Haystack::new(&text[reports.base..lines[lines.len() - 1].end], false);
        let outcome = search_block(searcher, block, rules, &mut carry, &mut reports);
        if outcome.status == Status::LineTooLong {
            reports.all.push(Report::TooLong(reports.base + outcome.end));
        }
        if outcome.status != Status::NeedsMore {
            break;
        }
    }
    reports.all
}

fn naive(case: &Case, setting: &Setting) -> Vec<Report> {
    let (text, rules) = (&case.text.0, &setting.rules);
    let searcher = &mut compile(&case.patterns, config_for(case, setting));
    let (mut reports, mut held, mut reported_to) = (Vec::new(), Vec::new(), None);
    let (mut matches_left, mut after_left) = (setting.max_count, 0);
    let mut watches_nul = rules.binary != Binary::Ignore && rules.terminator != 0;
    for line in split(text, rules) {
        if matches_left == 0 && after_left == 0 {
            break;
        }
        let whole = &text[line.clone()];
        let is_ended = split(&[whole, b"."].concat(), rules).len() == 2;
        let mut body = &whole[..whole.len() - usize::from(is_ended)];
        if body.len() > rules.line_limit {
            reports.push(Report::TooLong(line.start));
            break;
        }
        if let Some(nul) = whole.iter().position(|&byte| byte == 0).filter(|_| watches_nul) {
            watches_nul = false;
            reports.push(Report::Binary(line.start + nul));
            if rules.binary == Binary::Quit {
                break;
            }
        }
        if setting.crlf && is_ended {
            body = body.strip_suffix(b"\r").unwrap_or(body);
        }
        let alone = Haystack::new(body, false);
        let found = find_all(searcher, &alone, alone.whole(), Want::Spans, 100);
        let wanted = found.iter().filter(|_| rules.wants_spans);
        let spans = wanted.map(|span| line.start + span.start..line.start + span.end).collect();
        let is_selected = found.is_empty() == rules.invert && matches_left > 0;
        held.push((line, spans));
        if !is_selected && after_left == 0 {
            continue;
        }
        let group = held.split_off(held.len().saturating_sub(rules.before + 1));
        if rules.before + rules.after > 0 && reported_to.is_some_and(|to| to < group[0].0.start) {
            reports.push(Report::Gap);
        }
        held.clear();
        let last = group.len() - 1;
        for (index, (line, spans)) in group.into_iter().enumerate() {
            reported_to = Some(line.end);
            let kind = if is_selected && index == last { Report::Match } else { Report::Context };
            reports.push(kind(line, spans));
        }
        (matches_left, after_left) = if is_selected {
            (matches_left - 1, rules.after)
        } else {
            (matches_left, after_left - 1)
        };
    }
    reports
}

fn setting() -> impl Strategy<Value = Setting> {
    let lines = || select(&[0, 0, 1, 2, 5][..]);
    let rules = (
        select(&b"\n\n\n\n\n\0 c"[..]),
        (prop::bool::weighted(0.3), any::<bool>()),
        (lines(), lines()),
        select(&[Binary::Ignore, Binary::Text, Binary::Quit, Binary::Convert][..]),
        prop_oneof![9 => Just(usize::MAX), 1 => 0..12usize],
    )
        .prop_map(
            |(terminator, (invert, wants_spans), (before, after), binary, line_limit)| Rules {
                terminator,
                invert,
                before,
                after,
                binary,
                line_limit,
                wants_spans,
                reports_tail: false,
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

fn check(case: &Case, setting: &Setting) -> Result<(), TestCaseError> {
    // Under CRLF no match holds a carriage return, which the naive search does not know.
    let has_lone_return = case.text.0.windows(2).any(|pair| pair[0] == b'\r' && pair[1] != b'\n');
    prop_assume!(!setting.crlf || !has_lone_return);
    let (found, expected) = (searched(case, setting), naive(case, setting));
    let first_difference = found.iter().zip(&expected).find(|(a, b)| a != b);
    prop_assert_eq!(first_difference, None);
    prop_assert_eq!(found.len(), expected.len());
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
    fn on_many_lines(case in prop_oneof![case(long_text()), sweep_case(), literal_case()], setting in setting()) {
        check(&case, &setting)?;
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
