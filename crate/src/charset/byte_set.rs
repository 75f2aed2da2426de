//! Sets of bytes.

/// A bit for each of the 256 bytes, the lowest first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ByteSet(pub [u32; 8]);

impl ByteSet {
    /// Makes `byte` a member.
    pub fn insert(&mut self, byte: u8) {
        self.0[usize::from(byte / 32)] |= 1 << (byte % 32);
    }

    /// Makes members of the bytes from `low` to `high`, both included.
    pub fn insert_range(&mut self, low: u8, high: u8) {
        for word in low / 32..=high / 32 {
            let (first, last) = (low.saturating_sub(word * 32), (high - word * 32).min(31));
            self.0[usize::from(word)] |= u32::MAX << first & u32::MAX >> (31 - last);
        }
    }

    /// Whether `byte` is a member.
    #[inline(always)]
    pub fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte / 32)] >> (byte % 32) & 1 != 0
    }

    /// The members of either.
    #[inline(never)]
    pub fn union(self, other: ByteSet) -> ByteSet {
        ByteSet(core::array::from_fn(|i| self.0[i] | other.0[i]))
    }

    /// The members, ascending.
    pub fn bytes(self) -> impl Iterator<Item = u8> {
        let (mut words, mut index) = (self.0, 0);
        core::iter::from_fn(move || {
            while *words.get(index)? == 0 {
                index += 1;
            }
            let bit = words[index].trailing_zeros();
            words[index] &= words[index] - 1;
            Some(index as u8 * 32 + bit as u8)
        })
    }

    /// Whether it has no member.
    #[inline(never)]
    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    /// Whether any member is below 0x80.
    pub fn has_ascii(&self) -> bool {
        self.0[..4] != [0; 4]
    }
}
