//! Skips to where a string may begin, by hashing the bytes at each position.
//!
//! The first two bytes say how many to hash. So `of` in a list of long words weakens the test only for
//! `of`, where [`crate::prefilter`] would hash two bytes of every word.

use super::strings::{Strings, word_at};
use alloc::{boxed::Box, vec::Vec};
use core::ops::Range;

/// With this many, under one position in a hundred passes by chance.
const BITS_PER_STRING: usize = 32;
const MAX_BITS: usize = 1 << 26;

pub(super) struct Starts {
    /// For each two bytes, the bits of a word that are not hashed: those past the shortest string that
    /// begins so. [`NO_STRING`] if none does.
    spare_bits: Box<[u8; 1 << 16]>,
    /// A Bloom filter, in which each string sets two bits of one word.
    present: Vec<u32>,
    hash_shift: u32,
}

const NO_STRING: u8 = u8::MAX;

impl Starts {
    /// It leaves out the empty string.
    #[inline(never)]
    pub(super) fn new(strings: &Strings) -> Starts {
        let bits = (strings.count() * BITS_PER_STRING).next_power_of_two().clamp(64, MAX_BITS);
        let Ok(spare_bits) = vec![NO_STRING; 1 << 16].try_into() else { unreachable!() };
        let mut starts = Starts {
            spare_bits,
            present: vec![0; bits / 32],
            hash_shift: 64 - (bits / 32).ilog2(),
        };
        let heads = (0..strings.count() as u32)
            .map(|pattern| strings.span(pattern))
            .filter(|span| !span.is_empty())
            .map(|span| (word_at(&strings.bytes, span.start), span.len().min(8) as u8));
        for (word, len) in heads.clone() {
            // Any byte may follow a string of one.
            let (pair, count) = if len == 1 { (word & 0xFF, 256) } else { (word & 0xFFFF, 1) };
            for second in 0..count {
                let spare = &mut starts.spare_bits[pair as usize + (second << 8)];
                *spare =
                    if *spare == NO_STRING { 64 - 8 * len } else { (64 - 8 * len).max(*spare) };
            }
        }
        for (word, _) in heads {
            let (index, bits, _) = starts.hash(word);
            starts.present[index] |= bits;
        }
        starts
    }

    /// The index and the bits to test, and whether any string begins with the word's first two bytes.
    #[inline(always)]
    fn hash(&self, word: u64) -> (usize, u32, bool) {
        let spare = self.spare_bits[usize::from(word as u16)];
        let head = word.wrapping_shl(spare.into()).wrapping_shr(spare.into());
        let hash = head.wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let bits = 1 << (hash >> 37 & 31) | 1 << (hash >> 32 & 31);
        ((hash >> self.hash_shift) as usize, bits, spare != NO_STRING)
    }

    /// The first position in `span` at which a string may begin, or else its end.
    #[inline(never)]
    pub(super) fn find(&self, padded: &[u8], span: Range<usize>) -> usize {
        let passes = |window: &[u8]| {
            let (index, bits, is_known) = self.hash(word_at(window, 0));
            // Few positions pass the first test, so its branch is predicted.
            self.present[index] & bits == bits && is_known
        };
        let skipped = padded[span.start..span.end + 7].windows(8).position(passes);
        skipped.map_or(span.end, |skipped| span.start + skipped)
    }
}
