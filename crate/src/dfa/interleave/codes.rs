//! Recodes a block of text so that each byte stands for one symbol, and the interleaved loop needs no decoding.
//!
//! ASCII stays as it is. The first byte of any other unit becomes 0x80 plus its symbol, and the
//! rest become [`INSIDE`].

use crate::base::simd::Vector;
use crate::input::Haystack;
use crate::nfa::{Alphabet, Pages};

/// The code of a byte that continues a character. It leaves every state as it is.
pub const INSIDE: u8 = 0xFF;

/// Whether a block needs no codes. Its length is a multiple of 64.
pub fn is_ascii(block: &[u8]) -> bool {
    let merge = |four: &[[u8; 16]; 4]| {
        let [a, b, c, d] = four.each_ref().map(Vector::from_bytes);
        a | b | c | d
    };
    let vectors = block.as_chunks().0.as_chunks().0.iter().map(merge);
    vectors.fold(Vector::splat(0), |all, bytes| all | bytes).high_bits() == 0
}

/// Fills `codes` from the text at `base`.
pub fn encode(alphabet: &Alphabet, haystack: &Haystack, base: usize, codes: &mut [u8]) {
    let bytes = &haystack.bytes()[base..][..codes.len()];
    let mut at = 0;
    while at < codes.len() {
        if let Some(pages) = alphabet.pages() {
            at = encode_quickly(pages, bytes, codes, at);
        }
        // The general rule takes emoji, invalid bytes, and the end of the block.
        let until = codes.len().min(at + 32);
        while at < until {
            codes[at] = bytes[at];
            let mut width = 1;
            if bytes[at] >= 0x80 {
                let symbol;
                (symbol, width) = alphabet.at(haystack, base + at);
                codes[at..].iter_mut().take(width).for_each(|code| *code = INSIDE);
                codes[at] = 0x80 + symbol as u8;
            }
            at += width;
        }
    }
}

/// Goes on from the unit at `at` through characters of up to three bytes, and returns the unit at
/// which it stopped.
#[inline(never)]
fn encode_quickly(pages: Pages, bytes: &[u8], codes: &mut [u8], mut at: usize) -> usize {
    /// A character that begins in a later lane might not end in the same 64 bytes.
    const LANES: u32 = 62;
    while let (Some(from), Some(to)) =
        (bytes[at..].first_chunk::<64>(), codes[at..].first_chunk_mut::<64>())
    {
        let vectors = [0, 1, 2, 3].map(|i| Vector::from_bytes(&from.as_chunks().0[i]));
        for (vector, to) in vectors.iter().zip(to.as_chunks_mut::<16>().0) {
            // SAFETY: `to` has 16 bytes.
            unsafe {
                (*vector | Vector::splat(0x7F).less_unsigned(*vector)).write(to.as_mut_ptr())
            };
        }
        let bit =
            |shift: u32| Vector::high_bits_of(vectors.map(|vector| vector.shift_left16(shift)));
        let wide = bit(0);
        if wide == 0 {
            at += 64;
            continue;
        }
        let leads = wide & bit(1) & ((1 << LANES) - 1);
        let (mut of_two, mut of_three) = (leads & !bit(2), leads & bit(2));
        let tails = leads << 1 | of_three << 2;
        let covered = tails | ((1 << LANES) - 1);
        if wide & !bit(1) & covered != tails || of_three & bit(3) != 0 {
            return at;
        }
        let byte = |lane: u32| u32::from(from[lane as usize % 64]);
        while of_two != 0 {
            let lane = of_two.trailing_zeros();
            let Some(symbol) = pages.of_two(byte(lane), byte(lane + 1)) else { return at };
            to[lane as usize] = 0x80 + symbol as u8;
            of_two &= of_two - 1;
        }
        while of_three != 0 {
            let lane = of_three.trailing_zeros();
            let Some(symbol) = pages.of_three(byte(lane), byte(lane + 1), byte(lane + 2)) else {
                return at;
            };
            to[lane as usize] = 0x80 + symbol as u8;
            of_three &= of_three - 1;
        }
        at += covered.trailing_ones() as usize;
    }
    at
}
