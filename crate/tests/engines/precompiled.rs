//! A precompiled pattern finds what the engine finds, and no data can make its search go astray.

use crate::config;
use crate::generate::{
    Case, case, dialect_case, interleaved_case, literal_case, long_text, short_text, wide_case,
};
use crate::search::{compile, find_all, find_touching};
use crate::stored::{AT_ONCE, assert_stays_in_bounds, body_of, search};
use linrex::meta::{Config, Iteration, Matcher, Program};
use linrex::precompiled::{Invalid, Layout, Precompiled, precompile, seal};
use linrex::search::{Goal, Shortcuts};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

const LAYOUTS: [Layout; 2] = [Layout::Dense, Layout::Sparse];

fn stored(case: &Case, layout: Layout) -> Result<Vec<u8>, TestCaseError> {
    let mut config = Config { shortcuts: Shortcuts::all(), ..case.config() };
    config.syntax.size_limit = 2 << 20;
    let patterns: Vec<&[u8]> = case.patterns.iter().map(String::as_bytes).collect();
    let data = Program::new(&patterns, config).ok().and_then(|it| precompile(&it, layout).ok());
    data.ok_or_else(|| TestCaseError::reject("it cannot be precompiled"))
}

fn check(case: &Case) -> Result<(), TestCaseError> {
    let data = [stored(case, Layout::Dense)?, stored(case, Layout::Sparse)?];
    let (haystack, bounds) = (case.haystack(), case.bounds());
    let regex = &mut compile(&case.patterns, case.config());
    let expected = find_all(regex, &haystack, bounds, Goal::Spans, 1000);
    let anywhere = find_all(regex, &haystack, haystack.whole(), Goal::Spans, 1000);
    let touching = find_touching(regex, &haystack, bounds);
    for (data, layout) in data.iter().zip(LAYOUTS) {
        let loaded = &mut *Precompiled::load(data).expect("it was just written");
        prop_assert_eq!(&find_touching(loaded, &haystack, bounds), &touching, "{:?}", layout);
        for batching in [(1000, AT_ONCE), (1, AT_ONCE), (70, 7), (1000, 2500)] {
            let found = search(loaded, &haystack, bounds, Goal::Spans, batching);
            let differing = found.iter().zip(&expected).find(|(found, expected)| found != expected);
            prop_assert_eq!(
                (differing, found.len()),
                (None, expected.len()),
                "{:?}",
                (layout, batching)
            );
        }
        let ends = search(loaded, &haystack, bounds, Goal::Ends, (100, AT_ONCE));
        prop_assert_eq!(ends.len(), expected.len(), "{:?}", layout);
        for (bounds, expected) in [(bounds, &expected), (haystack.whole(), &anywhere)] {
            let mut any = Vec::new();
            loaded.find(&haystack, &mut Iteration::new(bounds), Goal::Exists, 1, &mut any);
            prop_assert_eq!(any.is_empty(), expected.is_empty(), "{:?}", layout);
        }
    }
    Ok(())
}

/// Most of the generated look-arounds are refused.
fn lenient(cases: u32) -> proptest::test_runner::Config {
    proptest::test_runner::Config { max_global_rejects: u32::MAX, ..config(cases) }
}

proptest! {
    #![proptest_config(lenient(2500))]

    #[test]
    fn on_short_haystacks(case in prop_oneof![3 => case(short_text()), 1 => dialect_case(short_text())]) {
        check(&case)?;
    }
}

proptest! {
    #![proptest_config(lenient(600))]

    #[test]
    fn on_long_haystacks(case in long_case()) {
        check(&case)?;
    }

    /// Overflow checks and the assertions behind every unchecked load are on here.
    #[test]
    fn whatever_the_data(
        case in long_case(),
        layout in select(&LAYOUTS[..]),
        attempts in vec(vec((any::<Index>(), 0..3u8, any::<u8>()), 1..4), 24),
    ) {
        let data = stored(&case, layout)?;
        let (haystack, bounds) = (case.haystack(), case.bounds());
        for changes in attempts {
            let mut body = body_of(&data).to_vec();
            for (place, how, value) in changes {
                // The traits come first and the hints last, and each bit of them matters.
                let at = match place.index(4 * body.len()) {
                    at if at % 8 == 0 => usize::from(value) % 4,
                    at if at % 8 == 1 => body.len() - 1 - at / 8 % body.len().min(300),
                    at => at / 4,
                };
                body[at] = [value, value & 0x7F, body[at] ^ 1 << (value % 7)][usize::from(how)];
            }
            assert_stays_in_bounds(&body, &haystack, bounds);
        }
    }
}

#[test]
fn an_alphabet_with_more_symbols_than_a_table_can_have_is_refused() {
    // No traits, one pattern, no fixed length, and 10,000 symbols that each come in five contexts.
    let data = seal(&[0, 1, 0, 2, 0x90, 0x4E, 0, 0, 0]);
    assert_eq!(Precompiled::load(&data).err(), Some(Invalid::Malformed));
}

fn long_case() -> impl Strategy<Value = Case> {
    prop_oneof![5 => case(long_text()), 5 => literal_case(), 8 => interleaved_case(), 1 => wide_case()]
}
