//! Sets of bytes, and a guess at how often a text has each byte.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ByteSet(pub [u32; 8]);

impl ByteSet {
    pub fn insert(&mut self, byte: u8) {
        self.0[usize::from(byte / 32)] |= 1 << (byte % 32);
    }

    pub fn insert_range(&mut self, low: u8, high: u8) {
        for word in low / 32..=high / 32 {
            let (first, last) = (low.saturating_sub(word * 32), (high - word * 32).min(31));
            self.0[usize::from(word)] |= u32::MAX << first & u32::MAX >> (31 - last);
        }
    }

    #[inline(always)]
    pub fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte / 32)] >> (byte % 32) & 1 != 0
    }

    pub fn union(self, other: ByteSet) -> ByteSet {
        ByteSet(std::array::from_fn(|i| self.0[i] | other.0[i]))
    }

    pub fn bytes(self) -> impl Iterator<Item = u8> {
        let (mut words, mut index) = (self.0, 0);
        std::iter::from_fn(move || {
            while *words.get(index)? == 0 {
                index += 1;
            }
            let bit = words[index].trailing_zeros();
            words[index] &= words[index] - 1;
            Some(index as u8 * 32 + bit as u8)
        })
    }

    pub fn has_ascii(&self) -> bool {
        self.0[..4] != [0; 4]
    }

    /// The share of a text's bytes that are in the set.
    ///
    /// Whoever asks for bytes beyond ASCII alone has a text full of them. Next to ASCII, as in
    /// `\d`, they are there for completeness, and rare.
    pub fn rate(self) -> f32 {
        let is_mixed = self.has_ascii();
        let rate = |byte: u8| if is_mixed && byte >= 0x80 { 0.0002 } else { rate(byte) };
        self.bytes().map(rate).sum::<f32>().min(1.0)
    }
}

/// The share of a text's bytes that are `byte`, for a blend of English prose and source code.
pub fn rate(byte: u8) -> f32 {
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
