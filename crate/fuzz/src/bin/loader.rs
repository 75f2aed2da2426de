//! Any bytes as the body of a precompiled pattern: they are refused, or its searches stay in bounds.

#![no_main]

use linrex::input::Haystack;
use linrex_fuzz::input::Input;
use linrex_fuzz::stored::assert_stays_in_bounds;
use linrex_fuzz::vocabulary::text;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut input = Input(bytes);
    let recipe: [u8; 8] = std::array::from_fn(|_| input.byte());
    let haystack = Haystack::new(&text(&recipe, 5000), false);
    assert_stays_in_bounds(input.0, &haystack, haystack.whole());
});
