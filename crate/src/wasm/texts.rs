//! Creates and fills texts.

use super::shared;
use crate::text::{Form, Text};
use std::ops::Range;
use wasm_bindgen::prelude::wasm_bindgen;

#[inline(always)]
pub(super) fn text_at<'a>(address: u32) -> &'a mut Text {
    // SAFETY: the binding passes only addresses from `text_new` that it has not freed, and no
    // export takes the same one twice.
    unsafe { &mut *(address as *mut Text) }
}

#[wasm_bindgen(js_name = textNew)]
pub fn text_new() -> u32 {
    Box::into_raw(Box::new(Text::new(true))) as u32
}

#[wasm_bindgen(js_name = textFree)]
pub fn text_free(text: u32) {
    // SAFETY: the address came from `text_new`, and the binding forgets it now.
    drop(unsafe { Box::from_raw(text_at(text)) });
}

#[wasm_bindgen(js_name = textClear)]
pub fn text_clear(text: u32, form: u32) {
    text_at(text).clear(form_of(form));
}

#[inline(always)]
pub(super) fn form_of(number: u32) -> Form {
    match number {
        0 => Form::Bytes,
        1 => Form::String,
        _ => Form::CodeUnits,
    }
}

/// The address of room for a chunk, or 0 if the text would be too large.
#[wasm_bindgen(js_name = textRoom)]
pub fn text_room(text: u32, bytes: usize) -> u32 {
    text_at(text).room(bytes).map_or(0, |room| room.as_mut_ptr() as u32)
}

#[wasm_bindgen(js_name = textCommit)]
pub fn text_commit(text: u32, bytes: usize, units: usize) {
    text_at(text).commit(bytes, units);
}

/// Appends the code units that are in the inbox. Returns their bytes, or 0 if too many.
#[wasm_bindgen(js_name = textAppendUtf16)]
pub fn text_append_utf16(text: u32, units: usize) -> usize {
    // SAFETY: any word is two valid code units, and is aligned for them.
    let (_, inbox, _) = unsafe { shared().inbox.align_to::<u16>() };
    text_at(text).append_utf16(&inbox[..units]).unwrap_or(0)
}

#[wasm_bindgen(js_name = textBytes)]
pub fn text_bytes(text: u32) -> usize {
    text_at(text).haystack().capacity()
}

/// The bytes of each string in a text of strings with one unit between them, given their lengths.
pub(super) fn items(text: &Text, lengths: &[u32]) -> impl Iterator<Item = Range<usize>> {
    lengths.iter().scan(0, |start, &length| {
        let first = std::mem::replace(start, *start + length as usize + 1);
        Some(text.to_bytes(first)..text.to_bytes(first + length as usize))
    })
}
