//! Creates and fills texts.

#[cfg(feature = "engine")]
use super::compile::compiled_at;
use super::shared;
use crate::input::{Form, Text};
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
    text_at(text).append_utf16(&shared().inbox_units()[..units]).unwrap_or(0)
}

/// Appends the code units that are in the inbox, less what the program cannot match. Returns 0 if
/// they are too many, 1 if the text is still whole, and 2 if it is now fit for this program alone.
#[cfg(feature = "engine")]
#[wasm_bindgen(js_name = textAppendSieved)]
pub fn text_append_sieved(text: u32, units: usize, program: u32) -> u32 {
    let (text, compiled) = (text_at(text), compiled_at(program));
    let units = &shared().inbox_units()[..units];
    let appended = match compiled
        .sieve
        .get_or_insert_with(|| crate::prefilter::Sieve::new(compiled.searcher.program()))
    {
        Some(sieve) => sieve.append(text, units),
        None => text.append_utf16(units).map(drop),
    };
    appended.map_or(0, |()| 1 + u32::from(text.has_gaps()))
}

#[cfg(feature = "engine")]
#[wasm_bindgen(js_name = textBytes)]
pub fn text_bytes(text: u32) -> usize {
    text_at(text).haystack().capacity()
}

/// The bytes of each string in a text of strings with one unit between them, given their lengths.
#[cfg(feature = "engine")]
pub(super) fn items(text: &Text, lengths: &[u32]) -> impl Iterator<Item = std::ops::Range<usize>> {
    lengths.iter().scan(0, |start, &length| {
        let first = std::mem::replace(start, *start + length as usize + 1);
        Some(text.to_bytes(first)..text.to_bytes(first + length as usize))
    })
}
