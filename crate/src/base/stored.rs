//! Writes and reads the numbers that a precompiled pattern consists of: unsigned LEB128.
//!
//! What is read may come from anywhere, so no number is handed out without a bound on it.

use alloc::vec::Vec;

/// The data that has been written so far.
#[derive(Default)]
pub struct Writer(pub Vec<u8>);

impl Writer {
    /// Writes seven bits to a byte, so a number below 128 takes one.
    pub fn number(&mut self, mut number: u32) {
        while number >= 0x80 {
            self.0.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.0.push(number as u8);
    }

    /// Writes a length or an offset, which must fit 32 bits.
    pub fn size(&mut self, size: usize) {
        self.number(size as u32);
    }

    /// Writes bytes as they are, without their length.
    pub fn bytes(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }
}

/// Where the data ends or breaks a bound, it fails for good, and gives zeros from then on. Checking
/// that once, and not after each number, halves the code that the runtime needs for loading.
pub struct Reader<'a> {
    rest: &'a [u8],
    has_failed: bool,
}

impl<'a> Reader<'a> {
    /// A reader at the start of `bytes`.
    pub fn new(bytes: &'a [u8]) -> Reader<'a> {
        Reader { rest: bytes, has_failed: false }
    }

    /// If it has, nothing that was built from it may be used.
    pub fn has_failed(&self) -> bool {
        self.has_failed
    }

    /// Each thing that is read takes a byte at least, so this bounds their memory.
    pub fn bytes_left(&self) -> usize {
        self.rest.len()
    }

    /// Fails the reader unless a rule of the format `holds`.
    #[inline(never)]
    pub fn require(&mut self, holds: bool) {
        if !holds {
            (self.rest, self.has_failed) = (&self.rest[..0], true);
        }
    }

    /// The next number, which must be less than `limit`.
    #[inline(never)]
    pub fn below(&mut self, limit: u32) -> u32 {
        let (mut number, mut shift) = (0, 0);
        while let (Some(&byte), ..32) = (self.rest.split_off_first(), shift) {
            number |= u64::from(byte & 0x7F) << shift;
            if number >= limit.into() {
                break;
            } else if byte < 0x80 {
                return number as u32;
            }
            shift += 7;
        }
        self.require(false);
        0
    }

    /// The next number, which must be at most `greatest`.
    #[inline(always)]
    pub fn up_to(&mut self, greatest: usize) -> usize {
        self.below(greatest as u32 + 1) as usize
    }

    /// The number of things that follow.
    #[inline(never)]
    pub fn count(&mut self) -> usize {
        self.up_to(self.rest.len())
    }

    /// Four bytes, the lowest first.
    #[inline(never)]
    pub fn word(&mut self) -> u32 {
        let mut bytes = [0; 4];
        self.fill(&mut bytes);
        u32::from_le_bytes(bytes)
    }

    /// Copies the next bytes as they are.
    #[inline(never)]
    pub fn fill(&mut self, bytes: &mut [u8]) {
        self.require(bytes.len() <= self.rest.len());
        for byte in bytes {
            *byte = self.rest.split_off_first().copied().unwrap_or(0);
        }
    }
}

/// `Vec::push`, kept out of line so that all the lists that are loaded share one copy of its code.
#[inline(never)]
pub fn push(words: &mut Vec<u32>, word: u32) {
    words.push(word);
}
