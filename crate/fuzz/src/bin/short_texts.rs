//! Every engine and shortcut against the reference matcher, on short texts.

#![no_main]

use linrex_fuzz::{case::Case, input::Input, judge::judge};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| judge(&Case::tidy(&mut Input(bytes), 100)));
