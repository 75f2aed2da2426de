//! Every dialect's parser on any bytes, and whatever compiles against the reference matcher.
//!
//! `inspect::parse` asserts that the tree as written means what the parser's own does.

#![no_main]

use linrex::inspect::{self, Limits, Text};
use linrex::syntax::{self, Dialect};
use linrex_fuzz::{case::Case, input::Input, judge::judge};

const LIMITS: Limits = Limits { nfa_states: 40, dfa_states: 10 };

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut input = Input(bytes);
    let (explains, case) = (input.byte() == 1, Case::free(&mut input, 30));
    judge(&case);
    let (pattern, options) = (&case.patterns[0], &case.config.syntax);
    if let Err(error) = syntax::parse(pattern, options) {
        assert!(error.span.start <= error.span.end && error.span.end <= pattern.len(), "{error:?}");
    }
    if options.dialect != Dialect::EcmascriptSets && inspect::parse(pattern, options).is_err() {
        inspect::tokenize(pattern, options);
    }
    if explains && inspect::explain(&[pattern], case.config.clone(), LIMITS).is_ok() {
        let text = Text::Bytes(case.haystack.bytes());
        inspect::trace(&[pattern], case.config.clone(), LIMITS, (text, 20)).unwrap();
    }
});
