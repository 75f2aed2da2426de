//! Transcoding and the translation of offsets agree with the standard library.

use crate::config;
use crate::generate::literal_case;
use crate::search::{compile, find_all};
use linrex::input::{Text, utf8};
use linrex::search::Goal;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

/// Runs of one width are long enough for each vector path. Surrogates pair up by chance.
fn units() -> impl Strategy<Value = Vec<u16>> {
    let widths =
        [0..0x80u16, 0x70..0x90, 0..0x800, 0x7F0..0x810, 0..0xD800, 0xD700..0xE100, 0xE000..0xFFFF];
    let run = select(widths.to_vec()).prop_flat_map(|units| vec(units, 0..200));
    vec(run, 0..8).prop_map(|runs| runs.concat())
}

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn in_any_chunks_and_any_order(units in units(), chunk_chars in 1..700usize, visits in vec(any::<Index>(), 60)) {
        let code_point = |decoded: Result<char, std::char::DecodeUtf16Error>| decoded.map_or_else(|lone| lone.unpaired_surrogate().into(), u32::from);
        let (mut bytes, mut boundaries) = (Vec::new(), vec![(0, 0)]);
        for c in char::decode_utf16(units.iter().copied()).map(code_point) {
            match char::from_u32(c) {
                Some(c) => bytes.extend(c.to_string().bytes()),
                None => bytes.extend([0xED, 0x80 | (c >> 6 & 0x3F) as u8, 0x80 | (c & 0x3F) as u8]),
            }
            boundaries.push((boundaries[boundaries.len() - 1].0 + 1 + usize::from(c > 0xFFFF), bytes.len()));
        }
        let mut text = Text::new(true);
        for first in (0..boundaries.len() - 1).step_by(chunk_chars) {
            let last = (first + chunk_chars).min(boundaries.len() - 1);
            text.append_utf16(&units[boundaries[first].0..boundaries[last].0]).unwrap();
        }
        prop_assert_eq!(text.haystack().bytes(), &bytes[..]);

        let some = boundaries.iter().filter(|(unit, _)| unit / 90 % 3 > 0 && unit % 5 > 0);
        let (units, mut records): (Vec<_>, Vec<_>) = some.map(|&(unit, byte)| ([unit as u32; 2], [byte as u32; 2])).unzip();
        text.spans_to_units(Vec::as_mut_slice(&mut records).as_flattened_mut(), 2);
        prop_assert_eq!(records, units);

        for &(unit, byte) in visits.iter().map(|index| index.get(&boundaries)).chain(&boundaries) {
            if unit % 2 == 0 {
                prop_assert_eq!(text.to_units(byte), unit);
            }
            prop_assert_eq!(text.to_bytes(unit), byte);
            prop_assert_eq!(text.to_units(byte), unit);
            if bytes.get(byte).is_some_and(|&lead| lead >= 0xF0) {
                prop_assert!(utf8::is_continuation(bytes[text.to_bytes(unit + 1)]));
            }
        }
    }
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn a_prefiltered_string_has_the_same_matches(case in literal_case(), padding in vec(0..900usize, 8), chunk_chars in 100..6000usize) {
        let mut regex = compile(&case.patterns, case.config());
        let Some(mut prefilter) = regex.program().utf16_prefilter() else { return Ok(()) };
        let sparse = |(line, &pad): (&str, &usize)| format!("{line}{}", "ж🦊é".repeat(pad / 3));
        let string: String = String::from_utf8_lossy(&case.text.0).split_inclusive('\n').zip(padding.iter().cycle()).map(sparse).collect();
        let (mut whole, mut filtered) = (Text::new(true), Text::new(true));
        for chunk in string.chars().collect::<Vec<_>>().chunks(chunk_chars) {
            let units: Vec<u16> = chunk.iter().collect::<String>().encode_utf16().collect();
            whole.append_utf16(&units).unwrap();
            prefilter.append(&mut filtered, &units).unwrap();
        }
        let mut spans = |text: &Text| {
            let found = find_all(&mut regex, text.haystack(), text.haystack().whole(), Goal::Spans, 100);
            let mut spans: Vec<_> = found.iter().map(|m| [m.start as u32, m.end as u32, m.pattern]).collect();
            text.spans_to_units(spans.as_flattened_mut(), 3);
            let ends: Vec<_> = spans.iter().map(|span| text.to_bytes(span[1] as usize)).collect();
            assert_eq!(ends, found.iter().map(|m| m.end).collect::<Vec<_>>());
            spans
        };
        prop_assert_eq!(spans(&filtered), spans(&whole));
    }
}
