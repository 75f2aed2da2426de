//! The strings of a list, one after another.

use alloc::vec::Vec;
use core::ops::Range;

/// Stands for no pattern. It is greater than any.
pub(super) const NONE: u32 = u32::MAX;

pub(super) struct Strings {
    /// A word of padding follows the last.
    pub(super) bytes: Vec<u8>,
    /// Where each begins, and then where the last ends.
    pub(super) offsets: Vec<u32>,
    /// The bytes in the longest.
    pub(super) max_len: usize,
}

impl Strings {
    pub(super) fn count(&self) -> usize {
        self.offsets.len() - 1
    }

    #[inline(always)]
    pub(super) fn span(&self, pattern: u32) -> Range<usize> {
        self.offsets[pattern as usize] as usize..self.offsets[pattern as usize + 1] as usize
    }

    #[inline(always)]
    pub(super) fn get(&self, pattern: u32) -> &[u8] {
        &self.bytes[self.span(pattern)]
    }
}

/// The eight bytes at `at`, the first lowest.
#[inline(always)]
pub(super) fn word_at(padded: &[u8], at: usize) -> u64 {
    padded[at..].first_chunk().map_or(0, |&bytes| u64::from_le_bytes(bytes))
}
