//! Transcoding, the UTF-16 prefilter and the translation of offsets, against the standard library.

#![no_main]

use linrex::input::Haystack;
use linrex::input::{Text, utf8};
use linrex::meta::Regex;
use linrex::search::Goal;
use linrex_fuzz::case::Case;
use linrex_fuzz::input::{Input, show};
use linrex_fuzz::judge::is_too_much_work;
use linrex_fuzz::search::find_all;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut input = Input(bytes);
    let chunk_chars = input.pick(&[10_000, 1, 7, 33, 100, 400, 1500]);
    let mut case = Case::tidy(&mut input, 6000);
    (case.config.syntax.bytes, case.config.syntax.may_backtrack) = (false, false);
    show(&case);
    let program = case.compile(case.config.shortcuts);
    let Some(program) = program.filter(|program| !is_too_much_work(&case, program)) else { return };
    // What is not UTF-8 becomes a lone surrogate.
    let lossy = String::from_utf8_lossy(case.haystack.bytes());
    let chars: Vec<char> = lossy.chars().collect();
    let lone = |unit| if unit == 0xFFFD { 0xD800 } else { unit };
    let (mut whole, mut filtered) = (Text::new(true), Text::new(true));
    let mut prefilter = program.utf16_prefilter();
    for chunk in chars.chunks(chunk_chars) {
        let units: Vec<u16> = String::from_iter(chunk).encode_utf16().map(lone).collect();
        whole.append_utf16(&units).unwrap();
        prefilter.iter_mut().for_each(|prefilter| prefilter.append(&mut filtered, &units).unwrap());
    }

    let (mut wtf8, mut indices) = (Vec::new(), vec![0]);
    for &char in &chars {
        let c = if char == '\u{FFFD}' { 0xD800 } else { char.into() };
        wtf8.extend(&utf8::encode(c)[..char.len_utf8()]);
        indices.resize(wtf8.len() + 1, indices[indices.len() - 1] + char.len_utf16() as u32);
    }
    assert!(whole.haystack().bytes() == wtf8);

    let mut regex = Regex::new(program);
    let mut spans_in = |haystack: &Haystack| -> Vec<[u32; 2]> {
        let found = find_all(&mut regex, haystack, haystack.whole(), Goal::Spans, 100);
        found.iter().map(|found| [found.start as u32, found.end as u32]).collect()
    };
    let expected = spans_in(&Haystack::new(&wtf8, true));
    let expected: Vec<_> =
        expected.iter().map(|span| span.map(|at| indices[at as usize])).collect();
    for text in [Some(whole), prefilter.map(|_| filtered)].iter().flatten() {
        let in_bytes = spans_in(text.haystack());
        let mut spans = in_bytes.clone();
        text.spans_to_units(spans.as_flattened_mut(), 2);
        assert!(spans == expected);
        for (span, bytes) in spans.iter().zip(in_bytes).rev() {
            assert_eq!(span.map(|unit| text.to_bytes(unit as usize) as u32), bytes);
            assert_eq!(bytes.map(|byte| text.to_units(byte as usize) as u32), *span);
        }
    }
});
