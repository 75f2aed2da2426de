//! A guess at how often a text has each byte, by which the rarest literal is chosen.

use crate::charset::ByteSet;

impl ByteSet {
    /// The share of a text's bytes that are in the set.
    ///
    /// Whoever asks for bytes beyond ASCII alone has a text full of them. Next to ASCII, as in
    /// `\d`, they are there for completeness, and rare.
    pub fn rate(self) -> f32 {
        let is_mixed = self.has_ascii();
        let rate = |byte: u8| if is_mixed && byte >= 0x80 { 0.0002 } else { byte_rate(byte) };
        self.bytes().map(rate).sum::<f32>().min(1.0)
    }
}

/// The share of a text's bytes that are `byte`, for a blend of English prose and source code.
pub fn byte_rate(byte: u8) -> f32 {
    /// The share of each letter among English letters, in thousandths.
    const LETTERS: [u8; 26] = [
        80, 15, 30, 40, 125, 22, 19, 48, 72, 2, 8, 43, 25, 70, 76, 21, 1, 62, 66, 90, 29, 10, 18,
        4, 19, 1,
    ];
    match byte {
        b'a'..=b'z' => f32::from(LETTERS[usize::from(byte - b'a')]) * 0.000_65,
        b'A'..=b'Z' => f32::from(LETTERS[usize::from(byte - b'A')]) * 0.000_04 + 0.000_4,
        b' ' => 0.18,
        b'\n' => 0.025,
        b'.' | b',' => 0.012,
        b'0' | b'1' | b'_' | b'(' | b')' | b'"' | b'\'' | b'-' | b'\t' => 0.007,
        b'2'..=b'9' | b'=' | b':' | b'/' | b';' | b'\r' => 0.004,
        b'<' | b'>' | b'{' | b'}' | b'[' | b']' | b'*' | b'#' | b'?' | b'!' => 0.001_5,
        b'!'..=b'~' => 0.000_5,
        0..0x80 => 0.000_1,
        // Capitals of Latin-1, Greek and Cyrillic mostly end in these.
        0x90..0xB0 => 0.006,
        0x80..0xC0 => 0.02,
        // A script has few first bytes, so each is common wherever it occurs at all.
        0xC0..0xE0 => 0.2,
        0xE0.. => 0.07,
    }
}
