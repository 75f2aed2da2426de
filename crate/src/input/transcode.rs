//! Turns UTF-16 into WTF-8 with vectors, in a loop for each width of character.
//!
//! Each unit is first spread to its widest form in a lane of its own. A shuffle, looked up by the
//! widths of the units, then closes the gaps, as in simdutf (Lemire and Muła). Only surrogates go one at a time.

use super::shuffles::{Shuffles, UP_TO_THREE, UP_TO_TWO};
use crate::base::simd::Vector;
use crate::input::utf8;

/// The output needs this many bytes beyond three a unit, since whole vectors are written.
pub const SLACK: usize = 16;

/// Writes the WTF-8 of `units` to `out`, and returns its length.
pub fn with_vectors(units: &[u16], out: &mut [u8]) -> usize {
    assert!(out.len() >= units.len() * 3 + SLACK);
    let mut at = Position { read: 0, written: 0 };
    while at.read + 32 <= units.len() {
        let before = at.read;
        // SAFETY: the room was checked above, and no unit so far took more than three bytes.
        unsafe {
            at = while_ascii(units, out, at);
            if at.read + 32 > units.len() {
                break;
            }
            at = UP_TO_TWO.with(|shuffles| while_two_bytes(units, out, at, shuffles));
            at = UP_TO_THREE.with(|shuffles| while_three_bytes(units, out, at, shuffles));
        }
        if at.read == before {
            at = one_at_a_time(units, out, at, before + 16);
        }
    }
    one_at_a_time(units, out, at, units.len()).written
}

/// As [`with_vectors`].
pub fn without_vectors(units: &[u16], out: &mut [u8]) -> usize {
    one_at_a_time(units, out, Position { read: 0, written: 0 }, units.len()).written
}

#[derive(Clone, Copy)]
struct Position {
    read: usize,
    written: usize,
}

/// The `N` times eight units from `read`, if there are that many.
#[inline(always)]
fn load<const N: usize>(units: &[u16], read: usize) -> Option<[Vector; N]> {
    // SAFETY: the units were just seen to be there.
    let vector = |first: *const u16, i: usize| unsafe { Vector::read(first.add(8 * i).cast()) };
    (read + 8 * N <= units.len())
        .then(|| core::array::from_fn(|i| vector(units.as_ptr().wrapping_add(read), i)))
}

/// Writes the bytes of `lanes` that the shuffle for `index` keeps: `least`, and one for each bit.
///
/// # Safety
/// `out` must have 16 bytes of room at `written`.
#[inline(always)]
unsafe fn pack(
    out: &mut [u8],
    written: &mut usize,
    lanes: Vector,
    shuffles: &Shuffles,
    index: u8,
    least: usize,
) {
    // SAFETY: the caller's promise.
    unsafe {
        lanes
            .pick(Vector::from_bytes(&shuffles[usize::from(index)]))
            .write(out.as_mut_ptr().add(*written))
    };
    *written += least + index.count_ones() as usize;
}

/// # Safety
/// From `at`, `out` must have three bytes of room for each unit, and [`SLACK`].
#[inline(never)]
unsafe fn while_ascii(units: &[u16], out: &mut [u8], mut at: Position) -> Position {
    let beyond_ascii = Vector::splat16(0xFF80).opaque();
    while let Some([a, b, c, d]) = load(units, at.read)
        && !((a | b | c | d) & beyond_ascii).any()
    {
        // SAFETY: 32 units have room for far more than 32 bytes.
        unsafe {
            let to = out.as_mut_ptr().add(at.written);
            a.narrow16(b).write(to);
            c.narrow16(d).write(to.add(16));
        }
        at = Position { read: at.read + 32, written: at.written + 32 };
    }
    at
}

/// Returns after a stretch of ASCII too, which has a quicker loop.
///
/// # Safety
/// As for [`while_ascii`].
#[inline(never)]
unsafe fn while_two_bytes(
    units: &[u16],
    out: &mut [u8],
    mut at: Position,
    shuffles: &Shuffles,
) -> Position {
    let [beyond_two, last_ascii, tail, marks] =
        [0xF800, 0x7F, 0x3F00, 0x80C0].map(|bits| Vector::splat16(bits).opaque());
    let mut recent = u32::MAX;
    while let Some([a, b]) = load(units, at.read)
        && recent != 0
        && !((a | b) & beyond_two).any()
    {
        let is_wide = [a, b].map(|units| last_ascii.less_signed16(units));
        let wide = is_wide[0].narrow16(is_wide[1]).high_bits();
        for (units, is_wide, index) in [(a, is_wide[0], wide), (b, is_wide[1], wide >> 8)] {
            let two = units.shift_right16(6) | units.shift_left16(8) & tail | marks;
            // SAFETY: the caller's promise covers these eight units.
            unsafe {
                pack(
                    out,
                    &mut at.written,
                    two & is_wide | units.and_not(is_wide),
                    shuffles,
                    index as u8,
                    8,
                )
            };
        }
        at.read += 16;
        recent = recent << 16 | wide;
    }
    at
}

/// Returns after a stretch of narrower units too, which have quicker loops.
///
/// # Safety
/// As for [`while_ascii`].
#[inline(never)]
unsafe fn while_three_bytes(
    units: &[u16],
    out: &mut [u8],
    mut at: Position,
    shuffles: &Shuffles,
) -> Position {
    let [beyond_ascii, beyond_two, surrogate, tail, marks, mark_of_two, last_tail, last_mark, zero] =
        [0xFF80, 0xF800, 0xD800, 0x3F00, 0x80E0, 0x4000, 0x3F, 0x80, 0]
            .map(|bits| Vector::splat16(bits).opaque());
    let mut recent = 1 << 56;
    while let Some([units]) = load(units, at.read)
        && recent != 0u64
        && !(units & beyond_two).equals16(surrogate).any()
    {
        let (is_ascii, is_short) =
            ((units & beyond_ascii).equals16(zero), (units & beyond_two).equals16(zero));
        // A lane has its unit's last byte in third place, after up to two others.
        let leading =
            units.shift_right16(12) | units.shift_left16(2) & tail | marks | is_short & mark_of_two;
        let [low, high] = leading
            .interleave16(units & is_ascii | (units & last_tail | last_mark).and_not(is_ascii));
        let [low_kinds, high_kinds] = is_ascii.interleave16(is_short);
        let kinds = !low_kinds.narrow16(high_kinds).high_bits() & 0xFFFF;
        // SAFETY: the caller's promise covers these eight units.
        unsafe {
            pack(out, &mut at.written, low, shuffles, kinds as u8, 4);
            pack(out, &mut at.written, high, shuffles, (kinds >> 8) as u8, 4);
        }
        at.read += 8;
        recent = recent << 16 | u64::from(kinds & 0xAAAA);
    }
    at
}

/// Goes as far as `until`, or one unit further to finish a pair.
fn one_at_a_time(units: &[u16], out: &mut [u8], at: Position, until: usize) -> Position {
    let Position { mut read, mut written } = at;
    while read < until {
        if units[read] < 0x80 {
            out[written] = units[read] as u8;
            (read, written) = (read + 1, written + 1);
            continue;
        }
        let (c, len) = match units[read..] {
            [high @ 0xD800..0xDC00, low @ 0xDC00..0xE000, ..] => {
                (0x1_0000 + (u32::from(high & 0x3FF) << 10 | u32::from(low & 0x3FF)), 2)
            }
            _ => (u32::from(units[read]), 1),
        };
        out[written..written + 4].copy_from_slice(&utf8::encode(c));
        (read, written) = (read + len, written + utf8::width(c));
    }
    Position { read, written }
}

/// Rewrites each character of four bytes among the first `len` as its two surrogates, and returns
/// the new length. A chunk's room has three bytes for each unit, so the six of a pair always fit.
#[inline(never)]
pub fn split_pairs(room: &mut [u8], len: usize) -> usize {
    let mut new_len = len;
    // The haystack's padding completes the last vector.
    for (at, bytes) in (0..len).step_by(16).zip(room.as_chunks().0) {
        let firsts = Vector::splat(0xEF).less_unsigned(Vector::from_bytes(bytes)).high_bits();
        new_len += 2 * (firsts & !(u32::MAX << (len - at).min(16))).count_ones() as usize;
    }
    let (mut from, mut to) = (len, new_len);
    while from < to {
        (from, to) = (from - 1, to - 1);
        room[to] = room[from];
        if room[to] >= 0xF0
            && let Some(pair) = room[to - 2..].first_chunk_mut()
        {
            let [_, _, a, b, c, d] = *pair;
            let plane = (a << 2 & 0x1C | b >> 4 & 3) - 1;
            *pair =
                [0xED, 0xA0 | plane, 0x80 | b << 2 & 0x3C | c >> 4 & 3, 0xED, 0xB0 | c & 0xF, d];
            to -= 2;
        }
    }
    new_len
}
