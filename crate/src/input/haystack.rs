//! The text that is searched, and the words for talking about a search of it.

use super::Side;
use crate::base::simd::Vector;
use crate::input::utf8;
use crate::unicode::Words;
use alloc::collections::TryReserveError;
use alloc::vec::Vec;
use core::sync::atomic::{AtomicU64, Ordering};

/// Bytes to search, followed by at least [`Haystack::PADDING`] more that are no part of it.
///
/// The padding lets every vector loop run to the end with no scalar tail, which is most of the
/// work on short strings.
pub struct Haystack {
    buffer: Vec<u8>,
    len: usize,
    from_string: bool,
    version: u64,
}

/// Where to search. Assertions still see the text outside `start..end`.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    /// The least offset at which a match may begin.
    pub start: usize,
    /// The greatest offset at which a match may end.
    pub end: usize,
    /// A match must begin at `start`.
    pub anchored: bool,
}

/// The way that a pattern is matched. Only the inside of a look-behind goes backward.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Toward the end of the haystack.
    Forward,
    /// Toward its start.
    Backward,
}

impl Direction {
    /// The position `distance` bytes from `at`, or 0 if that would be negative.
    pub fn moved(self, at: usize, distance: usize) -> usize {
        if self == Direction::Forward {
            at.saturating_add(distance)
        } else {
            at.saturating_sub(distance)
        }
    }

    /// The two ends of something, in the order in which they are met.
    pub fn order<T>(self, start: T, end: T) -> (T, T) {
        if self == Direction::Forward { (start, end) } else { (end, start) }
    }

    /// The valid character that is met next before `limit`, and the position past it.
    #[inline]
    pub fn next_char(self, haystack: &Haystack, at: usize, limit: usize) -> Option<(u32, usize)> {
        match self {
            Direction::Forward => haystack
                .char_at(at)
                .map(|(c, width)| (c, at + width))
                .filter(|next| next.1 <= limit),
            Direction::Backward => haystack
                .char_before(at)
                .map(|(c, width)| (c, at - width))
                .filter(|next| next.1 >= limit),
        }
    }

    /// The byte that is met next before `limit`, and the position past it.
    #[inline]
    pub fn next_byte(self, haystack: &Haystack, at: usize, limit: usize) -> Option<(u32, usize)> {
        match self {
            Direction::Forward => (at < limit).then(|| (haystack.bytes()[at].into(), at + 1)),
            Direction::Backward => (at > limit).then(|| (haystack.bytes()[at - 1].into(), at - 1)),
        }
    }
}

impl Haystack {
    /// How many bytes past the end of the text may always be read. Their values mean nothing.
    pub const PADDING: usize = 96;

    /// `from_string` promises well-formed WTF-8, in which a lone surrogate is a character.
    /// In other bytes it is invalid UTF-8.
    #[inline(never)]
    pub fn new(bytes: &[u8], from_string: bool) -> Haystack {
        let mut buffer = vec![0; bytes.len() + Haystack::PADDING];
        buffer[..bytes.len()].copy_from_slice(bytes);
        Haystack { buffer, len: bytes.len(), from_string, version: next_version() }
    }

    /// Empties the haystack and keeps its memory.
    pub fn clear(&mut self, from_string: bool) {
        self.len = 0;
        self.from_string = from_string;
        self.version = next_version();
    }

    /// Replaces the text from `start` on, and keeps the memory.
    pub fn replace_from(&mut self, start: usize, bytes: &[u8]) {
        self.buffer.resize(self.buffer.len().max(start + bytes.len() + Haystack::PADDING), 0);
        self.buffer[start..][..bytes.len()].copy_from_slice(bytes);
        self.len = start;
        self.grow(bytes.len());
    }

    /// Makes room for `more` bytes after the text. [`Haystack::grow`] takes them in.
    pub fn room(&mut self, more: usize) -> Result<&mut [u8], TryReserveError> {
        let needed = self.len + more + Haystack::PADDING;
        if needed > self.buffer.len() {
            if needed > self.buffer.capacity() {
                // Doubling would waste too much of a 32-bit address space.
                self.buffer.try_reserve_exact(needed + self.len / 2 - self.buffer.len())?;
            }
            self.buffer.resize(needed, 0);
        }
        Ok(&mut self.buffer[self.len..])
    }

    /// Moves a long text that has little room left to more memory, unless `must_stop` says so on the way.
    /// [`Haystack::room`] would do that in one go, which may take a second.
    pub fn move_in_slices(&mut self, must_stop: fn() -> bool) {
        const SLICE_BYTES: usize = 1 << 20;
        let (needed, mut larger) = (self.len + 2 * SLICE_BYTES, Vec::new());
        if self.len > SLICE_BYTES
            && needed > self.buffer.capacity()
            && larger.try_reserve_exact(needed + self.len / 2).is_ok()
        {
            for slice in self.buffer.chunks(SLICE_BYTES) {
                if must_stop() {
                    return;
                }
                larger.extend_from_slice(slice);
            }
            self.buffer = larger;
        }
    }

    /// The room that there is after the text.
    pub fn spare(&mut self) -> &mut [u8] {
        &mut self.buffer[self.len..]
    }

    /// The bytes of memory that are held.
    pub fn capacity(&self) -> usize {
        self.buffer.capacity()
    }

    /// Takes in `more` bytes that were written to the room after the text. Panics if there was
    /// less.
    #[inline]
    pub fn grow(&mut self, more: usize) {
        assert!(more <= self.buffer.len() - Haystack::PADDING - self.len);
        self.len += more;
        // Stale bytes must not complete a character that the end cuts short.
        self.buffer[self.len] = 0;
        self.version = next_version();
    }

    /// The text, without its padding.
    #[inline(always)]
    pub fn bytes(&self) -> &[u8] {
        // SAFETY: `len` never exceeds the buffer's length.
        unsafe { self.buffer.get_unchecked(..self.len) }
    }

    /// The text, to be changed in place. It counts as a new [`Haystack::version`].
    pub fn bytes_mut(&mut self) -> &mut [u8] {
        self.version = next_version();
        &mut self.buffer[..self.len]
    }

    /// The text and its padding.
    #[inline(always)]
    pub fn padded(&self) -> &[u8] {
        &self.buffer
    }

    /// Whether it is well-formed WTF-8, in which a lone surrogate is a character.
    pub fn is_from_string(&self) -> bool {
        self.from_string
    }

    /// Differs between any two contents, so that what is learnt about one is not used on another.
    pub fn version(&self) -> u64 {
        self.version
    }

    /// The bounds of an unanchored search of all of it.
    pub fn whole(&self) -> Bounds {
        Bounds { start: 0, end: self.len, anchored: false }
    }

    /// The 16 bytes at `at`.
    ///
    /// # Safety
    /// `at + 16` must be at most the length plus [`Haystack::PADDING`].
    #[inline(always)]
    pub unsafe fn load(&self, at: usize) -> Vector {
        debug_assert!(at + 16 <= self.len + Haystack::PADDING);
        // SAFETY: the caller keeps the load inside the padded buffer.
        unsafe { Vector::read(self.buffer.as_ptr().add(at)) }
    }

    /// The four bytes at `at`, the first lowest.
    ///
    /// # Safety
    /// `at` must be at most the length.
    #[inline(always)]
    pub unsafe fn word(&self, at: usize) -> u32 {
        debug_assert!(at <= self.len);
        // SAFETY: the padding is longer than a word.
        u32::from_le_bytes(unsafe { self.buffer.as_ptr().add(at).cast::<[u8; 4]>().read() })
    }

    /// The character at `at` and its width, if there is a valid one.
    #[inline(always)]
    pub fn char_at(&self, at: usize) -> Option<(u32, usize)> {
        utf8::decode(&self.bytes()[at..]).filter(|decoded| self.admits(decoded.0))
    }

    /// The character that ends at `at` and its width, if there is a valid one.
    #[inline]
    pub fn char_before(&self, at: usize) -> Option<(u32, usize)> {
        utf8::decode_last(&self.bytes()[..at]).filter(|decoded| self.admits(decoded.0))
    }

    #[inline(always)]
    fn admits(&self, c: u32) -> bool {
        !utf8::SURROGATES.contains(&c) || self.from_string
    }

    /// The greatest offset up to `at` that splits no valid character.
    #[inline]
    pub fn floor_boundary(&self, at: usize) -> usize {
        self.char_around(at).map_or(at, |(start, _)| start)
    }

    /// The least offset from `at` that splits no valid character.
    #[inline]
    pub fn ceil_boundary(&self, at: usize) -> usize {
        self.char_around(at).map_or(at, |(_, end)| end)
    }

    #[inline(always)]
    fn char_around(&self, at: usize) -> Option<(usize, usize)> {
        if utf8::is_continuation(*self.bytes().get(at)?) {
            self.char_continued_at(at)
        } else {
            None
        }
    }

    #[inline(never)]
    fn char_continued_at(&self, at: usize) -> Option<(usize, usize)> {
        let bytes = self.bytes();
        let start = (at.saturating_sub(3)..at).rfind(|&i| !utf8::is_continuation(bytes[i]))?;
        let end = start + self.char_at(start)?.1;
        (end > at).then_some((start, end))
    }

    /// What stands before and after `at`. Only the `facts` asked for are filled in.
    pub fn sides(&self, at: usize, facts: u32, terminator: u8, words: Words) -> (Side, Side) {
        if facts & ((1 << Side::BUILT_IN_FACTS) - 1) == 0 {
            return (Side(0), Side(0));
        }
        let side = |byte: Option<&u8>, c: &dyn Fn() -> Option<(u32, usize)>| {
            let all = match byte {
                None => Side::EDGE,
                Some(&byte) if byte < 0x80 || facts & Side::UNICODE_WORD == 0 => {
                    byte_facts(byte, terminator)
                }
                Some(&byte) => {
                    byte_facts(byte, terminator)
                        | c().map_or_else(
                            || invalid_facts(byte, words),
                            |(c, _)| wide_facts(c, words),
                        )
                }
            };
            Side(all & facts)
        };
        let bytes = self.bytes();
        (
            side(bytes[..at].last(), &|| self.char_before(at)),
            side(bytes.get(at), &|| self.char_at(at)),
        )
    }
}

/// The facts of a [`Side`] that one byte settles.
pub fn byte_facts(byte: u8, terminator: u8) -> u32 {
    let facts = match byte {
        b'\r' => Side::CR,
        b'\n' => Side::LF,
        b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' | b'_' => Side::ASCII_WORD | Side::UNICODE_WORD,
        _ => 0,
    };
    if byte == terminator { facts | Side::TERMINATOR } else { facts }
}

/// The facts of a [`Side`] for a character beyond ASCII.
pub fn wide_facts(c: u32, words: Words) -> u32 {
    if words.contains(c) { Side::UNICODE_WORD } else { 0 }
}

/// The facts of a [`Side`] for a byte that is no character. To find words, glibc reads it as Latin-1.
pub fn invalid_facts(byte: u8, words: Words) -> u32 {
    let is_word = words == Words::Glibc && is_latin1_letter(byte);
    if is_word { Side::BROKEN | Side::UNICODE_WORD } else { Side::BROKEN }
}

/// Whether `byte` is one of the letters that Latin-1 adds to ASCII.
pub fn is_latin1_letter(byte: u8) -> bool {
    matches!(byte, 0xAA | 0xB5 | 0xBA | 0xC0..=0xD6 | 0xD8..=0xF6 | 0xF8..)
}

fn next_version() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}
