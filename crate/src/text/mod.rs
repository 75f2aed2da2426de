//! A haystack that remembers the units it came in: UTF-16 code units for a string, else bytes.

mod transcode;

use crate::haystack::Haystack;
use crate::simd::Vector;
use crate::utf8;
use std::cell::Cell;

/// Offsets must fit 31 bits, and several haystacks a 32-bit address space.
pub const MAX_BYTES: usize = 1 << 30;

/// The text would pass [`MAX_BYTES`], or there is no memory for it.
#[derive(Debug)]
pub struct TooLarge;

/// One position, in both measures.
#[derive(Clone, Copy, Default)]
struct Mark {
    unit: usize,
    byte: usize,
}

/// Text is appended in chunks that split no character.
pub struct Text {
    haystack: Haystack,
    units: usize,
    /// Where each chunk ends, from the first one beyond ASCII on, and where that one begins.
    marks: Vec<Mark>,
    /// The last translation. The next is most often just after it.
    recent: Cell<Mark>,
}

impl Text {
    /// Within this many bytes of the last translation, counting beats looking for a mark.
    const NEARBY: usize = 512;

    pub fn new(from_string: bool) -> Text {
        Text {
            haystack: Haystack::new(&[], from_string),
            units: 0,
            marks: Vec::new(),
            recent: Cell::default(),
        }
    }

    #[inline(always)]
    pub fn haystack(&self) -> &Haystack {
        &self.haystack
    }

    #[inline]
    pub fn clear(&mut self, from_string: bool) {
        self.haystack.clear(from_string);
        self.units = 0;
        self.marks.clear();
        self.recent.take();
    }

    /// Room for a chunk of up to `bytes`, which [`Text::commit`] then takes in.
    pub fn room(&mut self, bytes: usize) -> Result<&mut [u8], TooLarge> {
        if self.haystack.bytes().len() > MAX_BYTES || bytes > MAX_BYTES {
            return Err(TooLarge);
        }
        self.haystack.room(bytes).map_err(|_| TooLarge)
    }

    #[inline]
    pub fn commit(&mut self, bytes: usize, units: usize) {
        let start = self.end();
        self.haystack.grow(bytes);
        self.units += units;
        if !self.is_one_to_one() {
            self.mark_chunk(start);
        }
    }

    fn mark_chunk(&mut self, start: Mark) {
        if self.marks.is_empty() {
            self.marks.push(start);
        }
        self.marks.push(self.end());
    }

    pub fn append_utf16(&mut self, units: &[u16]) -> Result<(), TooLarge> {
        let bytes = transcode::transcode(units, self.room(units.len() * 3 + transcode::SLACK)?);
        self.commit(bytes, units.len());
        Ok(())
    }

    fn end(&self) -> Mark {
        Mark { unit: self.units, byte: self.haystack.bytes().len() }
    }

    /// Whether offsets are the same in both measures.
    #[inline(always)]
    pub fn is_one_to_one(&self) -> bool {
        self.units == self.haystack.bytes().len()
    }

    /// The byte offset of a unit. Between the halves of a pair, it is inside the character.
    #[inline(always)]
    pub fn to_bytes(&self, unit: usize) -> usize {
        match unit {
            _ if self.is_one_to_one() || unit == 0 => unit,
            _ if unit == self.units => self.haystack.bytes().len(),
            _ => self.seek_unit(unit),
        }
    }

    #[inline(never)]
    fn seek_unit(&self, unit: usize) -> usize {
        let Some(chunk) = self.marks.partition_point(|mark| mark.unit <= unit).checked_sub(1)
        else {
            return unit;
        };
        let (first, recent) = (self.marks[chunk], self.recent.get());
        let mut at = if (first.unit..=unit).contains(&recent.unit) { recent } else { first };
        let bytes = self.haystack.bytes();
        // No 16 bytes begin more than 17 units.
        while at.unit + 17 < unit {
            at = Mark {
                unit: at.unit + self.units_in_vector(at.byte, u32::MAX),
                byte: at.byte + 16,
            };
        }
        while at.unit < unit || bytes.get(at.byte).is_some_and(|&byte| utf8::is_continuation(byte))
        {
            at.unit += usize::from(!utf8::is_continuation(bytes[at.byte]))
                + usize::from(bytes[at.byte] >= 0xF0);
            at.byte += 1;
        }
        self.recent.set(at);
        at.byte - if at.unit > unit { 2 } else { 0 }
    }

    /// The unit at a byte offset, rounded up to a whole character.
    #[inline(always)]
    pub fn to_units(&self, byte: usize) -> usize {
        if self.is_one_to_one() {
            return byte;
        }
        let recent = self.recent.get();
        let unit = match byte.wrapping_sub(recent.byte) {
            ahead @ 0..=16 => recent.unit + self.units_in_vector(recent.byte, (1 << ahead) - 1),
            _ => self.seek_byte(byte),
        };
        self.recent.set(Mark { unit, byte });
        unit
    }

    #[inline(never)]
    fn seek_byte(&self, byte: usize) -> usize {
        let mut nearest = self.recent.get();
        if nearest.byte.abs_diff(byte) > Text::NEARBY {
            let after = self.marks.partition_point(|mark| mark.byte < byte);
            let Some(&[first, last]) =
                after.checked_sub(1).and_then(|i| self.marks[i..].first_chunk())
            else {
                return byte;
            };
            if last.byte - first.byte == last.unit - first.unit {
                return first.unit + (byte - first.byte);
            }
            let distance = |mark: &Mark| mark.byte.abs_diff(byte);
            nearest = [nearest, first, last].into_iter().min_by_key(distance).unwrap_or(first);
        }
        match nearest.byte <= byte {
            true => nearest.unit + self.units_between(nearest.byte, byte),
            false => nearest.unit - self.units_between(byte, nearest.byte),
        }
    }

    fn units_between(&self, mut from: usize, to: usize) -> usize {
        let mut units = 0;
        while from + 16 <= to {
            units += self.units_in_vector(from, u32::MAX);
            from += 16;
        }
        units + self.units_in_vector(from, (1 << (to - from)) - 1)
    }

    /// The units of the characters that begin in the chosen `lanes` of the 16 bytes at `at`.
    #[inline(always)]
    fn units_in_vector(&self, at: usize, lanes: u32) -> usize {
        // SAFETY: the load begins inside the haystack or at its end.
        let bytes = unsafe { self.haystack.load(at.min(self.haystack.bytes().len())) };
        let begins = Vector::splat(0xBF).less_signed(bytes).high_bits();
        let begins_pair = (Vector::splat(0xEF).less_signed(bytes) & bytes).high_bits();
        (begins & lanes | (begins_pair & lanes) << 16).count_ones() as usize
    }
}
