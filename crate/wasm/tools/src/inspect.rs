//! The exports behind `linrex/inspect`.

use crate::serve::serve;
use linrex::inspect::{self, Limits, Text};
use std::cell::RefCell;
use wasm_bindgen::prelude::wasm_bindgen;

thread_local! {
    /// The text to trace: bytes, or UTF-16 with the low byte first.
    static TEXT: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

#[wasm_bindgen]
pub fn parse() -> u32 {
    serve(|patterns, config| inspect::parse(patterns[0], &config.syntax).map(String::into_bytes))
}

#[wasm_bindgen]
pub fn tokenize() -> u32 {
    serve(|patterns, config| Ok(inspect::tokenize(patterns[0], &config.syntax).into_bytes()))
}

#[wasm_bindgen]
pub fn check_syntax() -> u32 {
    serve(|patterns, config| {
        inspect::check_syntax(patterns[0], &config.syntax).map(|()| Vec::new())
    })
}

#[wasm_bindgen]
pub fn explain(nfa_states: usize, dfa_states: usize) -> u32 {
    let limits = Limits { nfa_states, dfa_states };
    serve(|patterns, config| inspect::explain(patterns, config, limits).map(String::into_bytes))
}

/// Makes room for the text of the next `trace`, and returns its address.
#[wasm_bindgen]
pub fn traced_text(bytes: usize) -> u32 {
    TEXT.set(vec![0; bytes]);
    TEXT.with_borrow_mut(|text| text.as_mut_ptr() as u32)
}

#[wasm_bindgen]
pub fn trace(nfa_states: usize, dfa_states: usize, step_limit: usize, is_string: bool) -> u32 {
    let (limits, bytes) = (Limits { nfa_states, dfa_states }, TEXT.take());
    let pairs = if is_string { bytes.as_chunks().0 } else { &[] };
    let units: Vec<u16> = pairs.iter().copied().map(u16::from_le_bytes).collect();
    let text = if is_string { Text::String(&units) } else { Text::Bytes(&bytes) };
    serve(|patterns, config| {
        inspect::trace(patterns, config, limits, (text, step_limit)).map(String::into_bytes)
    })
}
