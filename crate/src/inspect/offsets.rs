//! Turns offsets into WTF-8 into UTF-16 indices.

use crate::input::utf8;
use alloc::vec::Vec;

/// An index for each offset, and for the end. Inside four bytes it is the middle of their pair.
pub fn string_indices(text: &[u8]) -> Vec<u32> {
    let (mut indices, mut index) = (vec![0], 0);
    for (at, &byte) in text.iter().enumerate() {
        let ends_char = text.get(at + 1).is_none_or(|&next| !utf8::is_continuation(next));
        index += u32::from(byte >= 0xF0) + u32::from(ends_char);
        indices.push(index);
    }
    indices
}
