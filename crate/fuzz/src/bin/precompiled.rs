//! A precompiled pattern against the reference matcher, and then with its bytes changed.

#![no_main]

use linrex::precompiled::{Layout, Precompiled, precompile};
use linrex::search::Goal;
use linrex::search::Shortcuts;
use linrex_fuzz::case::Case;
use linrex_fuzz::compare::first_difference;
use linrex_fuzz::input::{Input, Random, show};
use linrex_fuzz::judge::expected;
use linrex_fuzz::stored::{AT_ONCE, assert_stays_in_bounds, body_of, search};

/// Compiling takes longer than so many loads.
const CHANGED_COPIES: usize = 8;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut input = Input(bytes);
    let layout = input.pick(&[Layout::Dense, Layout::Sparse]);
    let max_len = input.pick(&[100, 100, 5000]);
    let mut random = Random(u16::from_le_bytes([input.byte(), input.byte()]).into());
    let case = Case::tidy(&mut input, max_len);
    show(&(layout, &case));
    let Some(program) = case.compile(Shortcuts::all()) else { return };
    let Ok(data) = precompile(&program, layout) else { return };
    let loaded = &mut Precompiled::load(&data).expect("it was just written");
    let Some(expected) = expected(&case) else { return };
    let spans: Vec<_> = expected.all.iter().map(|found| found.0).collect();
    for batching in [(1000, AT_ONCE), (1, AT_ONCE), (70, 7)] {
        let found = search(loaded, &case.haystack, case.bounds, Goal::Spans, batching);
        assert_eq!(first_difference(&found, &spans), None, "with the batching {batching:?}");
    }
    for _ in 0..CHANGED_COPIES {
        let mut body = body_of(&data).to_vec();
        for _ in 0..=random.below(3) {
            // The traits come first and the hints last.
            let near_an_end = random.below(body.len().min(40));
            let places = [near_an_end, body.len() - 1 - near_an_end, random.below(body.len())];
            body[places[random.below(3)]] ^= 1 << random.below(8);
        }
        assert_stays_in_bounds(&body, &case.haystack, case.bounds);
    }
});
