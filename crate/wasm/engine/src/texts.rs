//! What only the engine does with texts.

use crate::clock::must_stop;
use core::ops::Range;
use linrex::input::Text;
use linrex_exchange::{shared, text_at};
use wasm_bindgen::prelude::wasm_bindgen;

/// The memory that a text holds.
#[wasm_bindgen(js_name = textBytes)]
pub fn text_bytes(text: u32) -> usize {
    text_at(text).haystack().capacity()
}

/// Makes sure that the next chunk of a long text will not move it. This can be stopped, as a search can.
#[wasm_bindgen(js_name = textMakeRoom)]
pub fn text_make_room(text: u32) {
    text_at(text).haystack_mut().move_in_slices(must_stop);
}

/// Whether parts of a text were left out, so that it serves only the program for which they were.
#[wasm_bindgen(js_name = textHasGaps)]
pub fn text_has_gaps(text: u32) -> bool {
    text_at(text).has_gaps()
}

/// Appends the code units that are in the inbox. Returns their bytes, or 0 if too many.
#[wasm_bindgen(js_name = textAppendUtf16)]
pub fn text_append_utf16(text: u32, units: usize) -> usize {
    text_at(text).append_utf16(&shared().inbox_units()[..units]).unwrap_or(0)
}

/// The bytes of each string in a text of strings with one unit between them, given their lengths.
pub(crate) fn items(text: &Text, lengths: &[u32]) -> impl Iterator<Item = Range<usize>> {
    lengths.iter().scan(0, |start, &length| {
        let first = core::mem::replace(start, *start + length as usize + 1);
        Some(text.to_bytes(first)..text.to_bytes(first + length as usize))
    })
}
