//! Every engine and shortcut against the reference matcher, on texts that are long enough to be
//! interleaved, to fill caches and to be read far past a match.

#![no_main]

use libfuzzer_sys::Corpus;
use linrex_fuzz::{case::Case, input::Input, judge::judge};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| -> Corpus {
    let case = Case::tidy(&mut Input(bytes), 16 << 10);
    if case.haystack.bytes().len() < 1000 {
        return Corpus::Reject;
    }
    judge(&case);
    Corpus::Keep
});
