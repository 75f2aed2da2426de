//! A haystack that remembers the units it came in: UTF-16 code units for a string, else bytes.

use super::transcode;
use crate::base::simd::Vector;
use crate::input::{Haystack, utf8};
use alloc::vec::Vec;
use core::cell::Cell;

/// Offsets must fit 31 bits, and several haystacks a 32-bit address space.
pub const MAX_BYTES: usize = 1 << 30;

/// The text would pass [`MAX_BYTES`], or there is no memory for it.
#[derive(Debug)]
pub struct TooLarge;

/// What a text came as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// Any bytes, valid UTF-8 or not. Offsets count bytes.
    Bytes,
    /// A string, as WTF-8. Offsets count UTF-16 code units.
    String,
    /// A string in which each surrogate is a character, even in a pair (CESU-8).
    CodeUnits,
}

/// One position, in both measures.
#[derive(Clone, Copy, Default)]
struct Mark {
    unit: usize,
    byte: usize,
}

/// 64 bytes, counted once for all the offsets among them.
struct Block {
    start: Mark,
    /// The lanes where a character begins, and where one of two units does.
    begins: u64,
    pairs: u64,
}

impl Block {
    #[inline(always)]
    fn units_before(&self, lanes: u64) -> usize {
        self.start.unit
            + ((self.begins & lanes).count_ones() + (self.pairs & lanes).count_ones()) as usize
    }
}

/// Text is appended in chunks that split no character.
pub struct Text {
    haystack: Haystack,
    units: usize,
    splits_pairs: bool,
    /// Some chunks are gaps: one invalid byte that stands for many units.
    has_gaps: bool,
    /// Where each chunk ends, from the first one beyond ASCII on, and where that one begins.
    marks: Vec<Mark>,
    /// The last translation. The next is most often just after it.
    recent: Cell<Mark>,
}

impl Text {
    /// Within this many bytes of the last translation, counting beats looking for a mark.
    const NEARBY: usize = 512;

    /// An empty text, for a string or for bytes.
    pub fn new(from_string: bool) -> Text {
        Text {
            haystack: Haystack::new(&[], from_string),
            units: 0,
            splits_pairs: false,
            has_gaps: false,
            marks: Vec::new(),
            recent: Cell::default(),
        }
    }

    /// The bytes that engines search.
    #[inline(always)]
    pub fn haystack(&self) -> &Haystack {
        &self.haystack
    }

    /// For changes that move no offset.
    pub fn haystack_mut(&mut self) -> &mut Haystack {
        &mut self.haystack
    }

    /// Empties the text for a new input, and keeps its memory.
    #[inline]
    pub fn clear(&mut self, form: Form) {
        self.haystack.clear(form != Form::Bytes);
        self.splits_pairs = form == Form::CodeUnits;
        (self.units, self.has_gaps) = (0, false);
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

    /// Takes in a chunk of `bytes` that was written to [`Text::room`], and was `units` long as it
    /// came.
    #[inline]
    pub fn commit(&mut self, mut bytes: usize, units: usize) {
        let start = self.end();
        if self.splits_pairs && bytes != units {
            bytes = transcode::split_pairs(self.haystack.spare(), bytes);
        }
        self.haystack.grow(bytes);
        self.units += units;
        if bytes != units || !self.is_one_to_one() {
            self.mark_chunk(start);
        }
    }

    fn mark_chunk(&mut self, start: Mark) {
        if self.marks.is_empty() {
            self.marks.push(start);
        }
        self.marks.push(self.end());
    }

    /// Appends UTF-16, and returns the length of its WTF-8.
    pub fn append_utf16(&mut self, units: &[u16]) -> Result<usize, TooLarge> {
        self.append_by(transcode::with_vectors, units)
    }

    /// [`Text::append_utf16`] in a kilobyte less code, for the runtime.
    pub fn append_utf16_slowly(&mut self, units: &[u16]) -> Result<usize, TooLarge> {
        self.append_by(transcode::without_vectors, units)
    }

    #[inline(always)]
    fn append_by(
        &mut self,
        write: impl Fn(&[u16], &mut [u8]) -> usize,
        units: &[u16],
    ) -> Result<usize, TooLarge> {
        let bytes = write(units, self.room(units.len() * 3 + transcode::SLACK)?);
        self.commit(bytes, units.len());
        Ok(bytes)
    }

    pub(crate) fn append_gap(&mut self, units: usize) -> Result<(), TooLarge> {
        let start = self.end();
        self.room(1)?[0] = 0xFF;
        self.haystack.grow(1);
        (self.units, self.has_gaps) = (self.units + units, true);
        self.mark_chunk(start);
        Ok(())
    }

    /// Whether the UTF-16 prefilter left out stretches, so that it serves only that pattern.
    pub fn has_gaps(&self) -> bool {
        self.has_gaps
    }

    /// Its length in the units that it came in.
    pub fn units(&self) -> usize {
        self.units
    }

    fn end(&self) -> Mark {
        Mark { unit: self.units, byte: self.haystack.bytes().len() }
    }

    /// Whether offsets are the same in both measures.
    #[inline(always)]
    pub fn is_one_to_one(&self) -> bool {
        self.marks.is_empty()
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
            ahead @ 0..=16 if !self.has_gaps() => {
                recent.unit + self.units_in_vector(recent.byte, (1 << ahead) - 1)
            }
            _ => self.seek_byte(byte),
        };
        self.recent.set(Mark { unit, byte });
        unit
    }

    /// [`Text::to_units`] in place, for the two offsets that each record of `width` words begins with.
    /// They must all be ascending.
    #[inline(never)]
    pub fn spans_to_units(&self, records: &mut [u32], width: usize) {
        let Some(&first) = records.first().filter(|_| !self.is_one_to_one()) else { return };
        let spans =
            records.chunks_exact_mut(width).filter_map(|record| record.first_chunk_mut::<2>());
        if self.has_gaps {
            return spans
                .flatten()
                .for_each(|offset| *offset = self.to_units(*offset as usize) as u32);
        }
        let mut block = self.block_at(first as usize);
        for span in spans {
            for offset in span {
                if *offset as usize - block.start.byte >= 64 {
                    block = self.block_after(&block, *offset as usize);
                }
                *offset =
                    block.units_before(!(u64::MAX << (*offset as usize - block.start.byte))) as u32;
            }
        }
    }

    #[inline(always)]
    fn block_after(&self, block: &Block, byte: usize) -> Block {
        self.recent.set(Mark { unit: block.units_before(u64::MAX), byte: block.start.byte + 64 });
        self.block_at(if byte < block.start.byte + 128 { block.start.byte + 64 } else { byte })
    }

    #[inline(always)]
    fn block_at(&self, byte: usize) -> Block {
        let (byte, recent) = (byte.min(self.haystack.bytes().len()), self.recent.get());
        let start =
            if recent.byte == byte { recent } else { Mark { unit: self.seek_byte(byte), byte } };
        // SAFETY: the block begins inside the haystack or at its end.
        let kinds =
            [0, 16, 32, 48].map(|lane| first_bytes(unsafe { self.haystack.load(byte + lane) }));
        let has_pairs = (kinds[0].1 | kinds[1].1 | kinds[2].1 | kinds[3].1).high_bits() != 0;
        let pairs = if has_pairs { Vector::high_bits_of(kinds.map(|kind| kind.1)) } else { 0 };
        Block { start, begins: Vector::high_bits_of(kinds.map(|kind| kind.0)), pairs }
    }

    #[inline(never)]
    fn seek_byte(&self, byte: usize) -> usize {
        let mut nearest = self.recent.get();
        if nearest.byte.abs_diff(byte) > Text::NEARBY || self.has_gaps() {
            let after = self.marks.partition_point(|mark| mark.byte < byte);
            let Some(&[first, last]) =
                after.checked_sub(1).and_then(|i| self.marks[i..].first_chunk())
            else {
                return byte;
            };
            if last.byte - first.byte == last.unit - first.unit {
                return first.unit + (byte - first.byte);
            }
            if !(first.byte..=last.byte).contains(&nearest.byte) {
                nearest = first;
            }
            nearest = [last, nearest, first]
                .into_iter()
                .min_by_key(|mark| mark.byte.abs_diff(byte))
                .unwrap_or(first);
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
        let (begins, pairs) = first_bytes(bytes);
        (begins.high_bits() & lanes | (pairs.high_bits() & lanes) << 16).count_ones() as usize
    }
}

/// High bits in the lanes where a character begins, and where one of two units does.
#[inline(always)]
fn first_bytes(bytes: Vector) -> (Vector, Vector) {
    (Vector::splat(0xBF).less_signed(bytes), Vector::splat(0xEF).less_signed(bytes) & bytes)
}
