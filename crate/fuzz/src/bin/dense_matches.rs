//! The engines on long texts with many matches. Left to itself, coverage prefers large patterns,
//! which seldom match.

#![no_main]

use libfuzzer_sys::Corpus;
use linrex::meta::Regex;
use linrex::search::Goal;
use linrex_fuzz::{case::Case, input::Input, judge::judge, search::find_all};

/// This leaves seven for the pattern.
const MAX_BYTES: usize = 17;
const MIN_MATCHES: usize = 5;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| -> Corpus {
    let case = (bytes.len() <= MAX_BYTES).then(|| Case::dense(&mut Input(bytes)));
    let Some(case) = case.filter(has_many_matches) else { return Corpus::Reject };
    judge(&case);
    Corpus::Keep
});

fn has_many_matches(case: &Case) -> bool {
    case.compile(case.config.shortcuts).is_some_and(|program| {
        let regex = &mut Regex::new(program);
        find_all(regex, &case.haystack, case.bounds, Goal::Ends, 1000).len() >= MIN_MATCHES
    })
}
