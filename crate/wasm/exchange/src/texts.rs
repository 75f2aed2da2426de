//! Creates and fills texts.

use alloc::boxed::Box;
use linrex::input::{Form, Text};
use linrex_abi::Numbered;
use wasm_bindgen::prelude::wasm_bindgen;

/// The text at an address that [`text_new`] gave.
#[inline(always)]
pub fn text_at<'a>(address: u32) -> &'a mut Text {
    // SAFETY: the binding passes only addresses from `text_new` that it has not freed, and no
    // export takes the same one twice.
    unsafe { &mut *(address as *mut Text) }
}

/// Empties a text, and takes in what the binding has written to the start of its room.
#[inline(always)]
pub fn refill<'a>(text: u32, form: u32, bytes: usize, units: usize) -> &'a Text {
    let text = text_at(text);
    text.clear(Form::from_word(form));
    text.commit(bytes, units);
    text
}

/// The address of a new, empty text.
#[wasm_bindgen(js_name = textNew)]
pub fn text_new() -> u32 {
    Box::into_raw(Box::new(Text::new(true))) as u32
}

/// Frees a text.
#[wasm_bindgen(js_name = textFree)]
pub fn text_free(text: u32) {
    // SAFETY: the address came from `text_new`, and the binding forgets it now.
    drop(unsafe { Box::from_raw(text_at(text)) });
}

/// Empties a text, for input in a [`Form`].
#[wasm_bindgen(js_name = textClear)]
pub fn text_clear(text: u32, form: u32) {
    text_at(text).clear(Form::from_word(form));
}

/// The address of room for a chunk, or 0 if the text would be too large.
#[wasm_bindgen(js_name = textRoom)]
pub fn text_room(text: u32, bytes: usize) -> u32 {
    text_at(text).room(bytes).map_or(0, |room| room.as_mut_ptr() as u32)
}

/// Takes in the chunk that the binding has written to that room.
#[wasm_bindgen(js_name = textCommit)]
pub fn text_commit(text: u32, bytes: usize, units: usize) {
    text_at(text).commit(bytes, units);
}
