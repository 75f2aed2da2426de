//! UTF-8, extended to lone surrogates (WTF-8) because JavaScript strings can hold them.

/// The code points that UTF-16 uses in pairs, and that strict UTF-8 does not allow.
pub const SURROGATES: core::ops::RangeInclusive<u32> = 0xD800..=0xDFFF;

/// How many bytes encode `c`.
pub fn width(c: u32) -> usize {
    1 + usize::from(c >= 0x80) + usize::from(c >= 0x800) + usize::from(c >= 0x1_0000)
}

/// The encoding of `c`, in the first [`width`] bytes.
pub fn encode(c: u32) -> [u8; 4] {
    let tail = |shift: u32| 0x80 | (c >> shift & 0x3F) as u8;
    match width(c) {
        1 => [c as u8, 0, 0, 0],
        2 => [0xC0 | (c >> 6) as u8, tail(0), 0, 0],
        3 => [0xE0 | (c >> 12) as u8, tail(6), tail(0), 0],
        _ => [0xF0 | (c >> 18) as u8, tail(12), tail(6), tail(0)],
    }
}

/// The bytes that encode `c`.
pub fn bytes(c: u32) -> impl Iterator<Item = u8> {
    encode(c).into_iter().take(width(c))
}

/// Whether `byte` is one that follows the first in a character's encoding.
pub fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// The code point that `bytes` begins with, surrogates included, and its width.
#[inline(always)]
pub fn decode(bytes: &[u8]) -> Option<(u32, usize)> {
    let tail = |byte: u8| u32::from(byte & 0x3F);
    match *bytes {
        [a @ 0..0x80, ..] => Some((u32::from(a), 1)),
        [a @ 0xC2..0xE0, b @ 0x80..0xC0, ..] => Some((u32::from(a & 0x1F) << 6 | tail(b), 2)),
        [a @ 0xE0..0xF0, b @ 0x80..0xC0, c @ 0x80..0xC0, ..] => {
            let code = u32::from(a & 0x0F) << 12 | tail(b) << 6 | tail(c);
            (code >= 0x800).then_some((code, 3))
        }
        [a @ 0xF0..0xF5, b @ 0x80..0xC0, c @ 0x80..0xC0, d @ 0x80..0xC0, ..] => {
            let code = u32::from(a & 0x07) << 18 | tail(b) << 12 | tail(c) << 6 | tail(d);
            (0x1_0000..=0x10_FFFF).contains(&code).then_some((code, 4))
        }
        _ => None,
    }
}

/// The code point that `bytes` ends with, surrogates included, and its width.
#[inline]
pub fn decode_last(bytes: &[u8]) -> Option<(u32, usize)> {
    let width = 1 + bytes.iter().rev().take(4).position(|&byte| !is_continuation(byte))?;
    decode(&bytes[bytes.len() - width..]).filter(|decoded| decoded.1 == width)
}
