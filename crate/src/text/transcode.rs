//! Turns UTF-16 into WTF-8, 16 code units at a time.
//!
//! Each unit is first spread to its widest form in a lane of its own. A shuffle, looked up by the
//! widths of the units, then closes the gaps. Only surrogates go one at a time.

use crate::simd::Vector;
use crate::utf8;

/// The output needs this many bytes beyond three a unit, since whole vectors are written.
pub const SLACK: usize = 16;

/// For eight lanes of two bytes, by which units are beyond ASCII.
static UP_TO_TWO: [[u8; 16]; 256] = shuffles(false);
/// For four lanes of four bytes, by which units are beyond ASCII and, above that, beyond U+7FF.
static UP_TO_THREE: [[u8; 16]; 256] = shuffles(true);

const fn shuffles(up_to_three: bool) -> [[u8; 16]; 256] {
    let mut table = [[0; 16]; 256];
    let mut index = 0;
    while index < 256 {
        let (mut byte, mut kept) = (0, 0);
        while byte < 16 {
            let keep = match (up_to_three, byte % 4) {
                (false, _) => byte % 2 == 0 || index >> (byte / 2) & 1 != 0,
                (true, 0) => index >> (4 + byte / 4) & 1 != 0,
                (true, 1) => index >> (byte / 4) & 1 != 0,
                (true, place) => place == 2,
            };
            if keep {
                table[index][kept] = byte as u8;
                kept += 1;
            }
            byte += 1;
        }
        index += 1;
    }
    table
}

/// Writes the WTF-8 of `units` to `out`, and returns its length.
#[inline(never)]
pub fn transcode(units: &[u16], out: &mut [u8]) -> usize {
    assert!(out.len() >= units.len() * 3 + SLACK);
    let (mut read, mut written) = (0, 0);
    // SAFETY: every caller has checked that eight units follow `at`.
    let load = |at: usize| unsafe { Vector::read(units.as_ptr().add(at).cast()) };
    // SAFETY: `at` is at most three bytes for each unit before it, and the slack covers the rest.
    let store =
        |out: &mut [u8], at: usize, bytes: Vector| unsafe { bytes.write(out.as_mut_ptr().add(at)) };
    let masks = Masks::new();
    while read + 16 <= units.len() {
        let (a, b) = (load(read), load(read + 8));
        if !((a | b) & masks.beyond_ascii).any() {
            store(out, written, a.narrow16(b));
            (read, written) = (read + 16, written + 16);
            while read + 32 <= units.len() {
                let [a, b, c, d] = [load(read), load(read + 8), load(read + 16), load(read + 24)];
                if ((a | b | c | d) & masks.beyond_ascii).any() {
                    break;
                }
                store(out, written, a.narrow16(b));
                store(out, written + 16, c.narrow16(d));
                (read, written) = (read + 32, written + 32);
            }
            continue;
        }
        let mut pack = |lanes: Vector, table: &[[u8; 16]; 256], index: u32, least: usize| {
            store(out, written, lanes.pick(Vector::from_bytes(&table[index as usize % 256])));
            written += least + (index % 256).count_ones() as usize;
        };
        let is_ascii = [a, b].map(|units| (units & masks.beyond_ascii).equals16(masks.zero));
        let beyond_ascii = !lane_bits(is_ascii);
        if !((a | b) & masks.beyond_two).any() {
            pack(masks.spread_to_two(a, is_ascii[0]), &UP_TO_TWO, beyond_ascii, 8);
            pack(masks.spread_to_two(b, is_ascii[1]), &UP_TO_TWO, beyond_ascii >> 8, 8);
        } else if !(masks.is_surrogate(a) | masks.is_surrogate(b)).any() {
            let is_short = [a, b].map(|units| (units & masks.beyond_two).equals16(masks.zero));
            let beyond_two = !lane_bits(is_short);
            let index = |quarter: u32| {
                beyond_ascii >> (4 * quarter) & 15 | (beyond_two >> (4 * quarter) & 15) << 4
            };
            let [first, second] = masks.spread_to_three(a, is_ascii[0], is_short[0]);
            pack(first, &UP_TO_THREE, index(0), 4);
            pack(second, &UP_TO_THREE, index(1), 4);
            let [third, fourth] = masks.spread_to_three(b, is_ascii[1], is_short[1]);
            pack(third, &UP_TO_THREE, index(2), 4);
            pack(fourth, &UP_TO_THREE, index(3), 4);
        } else {
            (read, written) = one_at_a_time(units, read, read + 16, out, written);
            continue;
        }
        read += 16;
    }
    one_at_a_time(units, read, units.len(), out, written).1
}

/// Goes as far as `until`, or one unit further to finish a pair.
#[inline(always)]
fn one_at_a_time(
    units: &[u16],
    mut read: usize,
    until: usize,
    out: &mut [u8],
    mut written: usize,
) -> (usize, usize) {
    while read < until {
        let (c, len) = match units[read..] {
            [high @ 0xD800..0xDC00, low @ 0xDC00..0xE000, ..] => {
                (0x1_0000 + (u32::from(high & 0x3FF) << 10 | u32::from(low & 0x3FF)), 2)
            }
            _ => (u32::from(units[read]), 1),
        };
        out[written..written + 4].copy_from_slice(&utf8::encode(c));
        (read, written) = (read + len, written + utf8::width(c));
    }
    (read, written)
}

/// A bit for each of the 16 lanes of two comparisons.
#[inline(always)]
fn lane_bits([low, high]: [Vector; 2]) -> u32 {
    low.narrow_signed16(high).high_bits()
}

struct Masks {
    zero: Vector,
    beyond_ascii: Vector,
    beyond_two: Vector,
    surrogate: Vector,
    second_tail: Vector,
    marks_of_two: Vector,
}

impl Masks {
    #[inline(always)]
    fn new() -> Masks {
        Masks {
            zero: Vector::splat(0),
            beyond_ascii: Vector::splat16(0xFF80),
            beyond_two: Vector::splat16(0xF800),
            surrogate: Vector::splat16(0xD800),
            second_tail: Vector::splat16(0x3F00),
            marks_of_two: Vector::splat16(0x80C0),
        }
    }

    #[inline(always)]
    fn is_surrogate(&self, units: Vector) -> Vector {
        (units & self.beyond_two).equals16(self.surrogate)
    }

    #[inline(always)]
    fn spread_to_two(&self, units: Vector, is_ascii: Vector) -> Vector {
        let two =
            units.shift_right16(6) | units.shift_left16(8) & self.second_tail | self.marks_of_two;
        units & is_ascii | two.and_not(is_ascii)
    }

    /// A lane ends with its unit's last byte in third place, after up to two others.
    #[inline(always)]
    fn spread_to_three(&self, units: Vector, is_ascii: Vector, is_short: Vector) -> [Vector; 2] {
        let marks = Vector::splat16(0x80E0) | is_short & Vector::splat16(0x4000);
        let leading = units.shift_right16(12) | units.shift_left16(2) & self.second_tail | marks;
        let tail = units & Vector::splat16(0x3F) | Vector::splat16(0x80);
        leading.interleave16(units & is_ascii | tail.and_not(is_ascii))
    }
}
