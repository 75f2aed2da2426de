//! The line regex against a naive search of each line, wherever blocks are cut.

#![no_main]

use linrex::lines::{Binary, Detail, Rules};
use linrex::meta::{Program, Regex};
use linrex_fuzz::case::Case;
use linrex_fuzz::input::{Input, show};
use linrex_fuzz::judge::{expected, is_too_much_work};
use linrex_fuzz::naive_lines::Setting;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut input = Input(bytes);
    let max_len = input.pick(&[100, 100, 1000, 6000]);
    let (setting, mut case) = (setting(&mut input), Case::tidy(&mut input, max_len));
    case.bounds = case.haystack.whole();
    show(&(&setting, &case));
    let compile = |within_lines| {
        Program::new(&case.pattern_slices(), setting.config(case.config.clone(), within_lines))
    };
    let (Ok(by_lines), Ok(plain)) = (compile(true), compile(false)) else { return };
    // The naive search has no word for running out of steps.
    let text = case.haystack.bytes();
    let may_run_out = plain.backtracks && (text.len() > 100 || expected(&case).is_none());
    if setting.suits(text) && !may_run_out && !is_too_much_work(&case, &plain) {
        setting.assert_same_reports(text, &mut Regex::new(by_lines), &mut Regex::new(plain));
    }
});

fn setting(input: &mut Input) -> Setting {
    let [invert, crlf, joins_lines, ..] = input.bits();
    let rules = Rules {
        terminator: input.pick(b"\n\n\n\0 c\r\x80"),
        invert,
        before: input.pick(&[0, 1, 2, 5]),
        after: input.pick(&[0, 1, 2, 5]),
        binary: input.pick(&[Binary::Ignore, Binary::Text, Binary::Quit, Binary::Convert]),
        line_limit: input.pick(&[usize::MAX, usize::MAX, usize::MAX, 0, 3, 40]),
        detail: input.pick(&[Detail::None, Detail::Spans, Detail::Groups]),
        reports_tail: false,
        joins_lines,
    };
    Setting {
        rules,
        max_count: input.pick(&[usize::MAX, usize::MAX, usize::MAX, 0, 1, 3, 300]),
        crlf: crlf && rules.terminator == b'\n',
        lines_per_block: input.pick(&[10_000, 1, 2, 3, 50]),
    }
}
