//! [`Vector`] as an array, for builds without simd128.

use core::array::from_fn;
use core::ops::{BitAnd, BitOr};

/// 16 bytes that are worked on at once. A suffix of 16 or 32 on a method gives its lane width in
/// bits, which is otherwise 8.
#[derive(Clone, Copy)]
pub struct Vector([u8; 16]);

impl Vector {
    /// Loads 16 bytes, which need not be aligned.
    ///
    /// # Safety
    /// 16 bytes at `from` must be readable.
    pub unsafe fn read(from: *const u8) -> Vector {
        // SAFETY: the caller's promise; a byte array needs no alignment.
        Vector(unsafe { from.cast::<[u8; 16]>().read() })
    }

    /// Stores 16 bytes, which need not be aligned.
    ///
    /// # Safety
    /// 16 bytes at `to` must be writable.
    pub unsafe fn write(self, to: *mut u8) {
        // SAFETY: the caller's promise; a byte array needs no alignment.
        unsafe { to.cast::<[u8; 16]>().write(self.0) }
    }

    fn from_lanes16(lane: impl Fn(usize) -> u16) -> Vector {
        Vector(from_fn(|i| lane(i / 2).to_le_bytes()[i % 2]))
    }

    fn lane16(self, i: usize) -> u16 {
        u16::from_le_bytes([self.0[2 * i], self.0[2 * i + 1]])
    }

    fn zip(self, other: Vector, combine: impl Fn(u8, u8) -> u8) -> Vector {
        Vector(from_fn(|i| combine(self.0[i], other.0[i])))
    }

    /// The same byte in all 16 lanes.
    pub fn splat(byte: u8) -> Vector {
        Vector([byte; 16])
    }

    /// The same 16 bits in all 8 lanes.
    pub fn splat16(unit: u16) -> Vector {
        Vector::from_lanes16(|_| unit)
    }

    /// The same 32 bits in all 4 lanes.
    pub fn splat32(word: u32) -> Vector {
        Vector(from_fn(|i| word.to_le_bytes()[i % 4]))
    }

    /// Adds lane by lane, with no carry between lanes.
    pub fn wrapping_add(self, other: Vector) -> Vector {
        self.zip(other, u8::wrapping_add)
    }

    /// All ones in each lane where the two are equal, and zero elsewhere.
    pub fn equals(self, other: Vector) -> Vector {
        self.zip(other, |a, b| if a == b { 0xFF } else { 0 })
    }

    /// All ones in each lane where `self` is less, taking bytes as 0 to 255.
    pub fn less_unsigned(self, other: Vector) -> Vector {
        self.zip(other, |a, b| if a < b { 0xFF } else { 0 })
    }

    /// All ones in each lane where `self` is less, taking bytes as -128 to 127.
    pub fn less_signed(self, other: Vector) -> Vector {
        self.zip(other, |a, b| if (a as i8) < b as i8 { 0xFF } else { 0 })
    }

    /// As [`Vector::less_signed`], for lanes of 16 bits.
    pub fn less_signed16(self, other: Vector) -> Vector {
        Vector::from_lanes16(|i| {
            if (self.lane16(i) as i16) < other.lane16(i) as i16 { 0xFFFF } else { 0 }
        })
    }

    /// As [`Vector::wrapping_add`], for lanes of 16 bits.
    pub fn wrapping_add16(self, other: Vector) -> Vector {
        Vector::from_lanes16(|i| self.lane16(i).wrapping_add(other.lane16(i)))
    }

    /// The lesser of each two unsigned lanes of 16 bits.
    pub fn min16(self, other: Vector) -> Vector {
        Vector::from_lanes16(|i| self.lane16(i).min(other.lane16(i)))
    }

    /// As [`Vector::equals`], for lanes of 16 bits.
    pub fn equals16(self, other: Vector) -> Vector {
        Vector::from_lanes16(|i| if self.lane16(i) == other.lane16(i) { 0xFFFF } else { 0 })
    }

    /// Shifts each lane of 16 bits left, by less than 16.
    pub fn shift_left16(self, bits: u32) -> Vector {
        Vector::from_lanes16(|i| self.lane16(i) << bits)
    }

    /// Shifts each lane of 16 bits right, by less than 16, and fills it with zeros.
    pub fn shift_right16(self, bits: u32) -> Vector {
        Vector::from_lanes16(|i| self.lane16(i) >> bits)
    }

    /// Shifts each lane of 32 bits left and then right, each by less than 32.
    pub fn shift32(self, left: u32, right: u32) -> Vector {
        let mut words = [0; 4];
        self.write_words(&mut words);
        Vector::from_words(&words.map(|word| word << left >> right))
    }

    /// The bits of `self` that are not set in `other`.
    pub fn and_not(self, other: Vector) -> Vector {
        self.zip(other, |a, b| a & !b)
    }

    /// A swizzle: the lanes at `indices`, and zero for an index past 15.
    pub fn pick(self, indices: Vector) -> Vector {
        Vector(indices.0.map(|index| self.0.get(usize::from(index)).copied().unwrap_or(0)))
    }

    /// The signed 16-bit lanes of both vectors, each clamped to a signed byte.
    pub fn narrow16(self, high: Vector) -> Vector {
        Vector(from_fn(|i| ([self, high][i / 8].lane16(i % 8) as i16).clamp(-128, 127) as u8))
    }

    /// The signed 32-bit lanes of both vectors, each clamped to 16 signed bits.
    pub fn narrow32(self, high: Vector) -> Vector {
        Vector::from_lanes16(|i| {
            let lane = i32::from_le_bytes(from_fn(|j| [self, high][i / 4].0[i % 4 * 4 + j]));
            lane.clamp(-0x8000, 0x7FFF) as u16
        })
    }

    /// The 16-bit lanes of the two vectors in turn.
    pub fn interleave16(self, other: Vector) -> [Vector; 2] {
        [0, 4].map(|first| Vector::from_lanes16(|i| [self, other][i % 2].lane16(first + i / 2)))
    }

    /// Whether any bit is set.
    pub fn any(self) -> bool {
        self.0 != [0; 16]
    }

    /// The high bit of each lane, the first lane lowest.
    pub fn high_bits(self) -> u32 {
        self.0.iter().rev().fold(0, |bits, byte| bits << 1 | u32::from(byte >> 7))
    }
}

impl BitAnd for Vector {
    type Output = Vector;
    fn bitand(self, other: Vector) -> Vector {
        self.zip(other, |a, b| a & b)
    }
}

impl BitOr for Vector {
    type Output = Vector;
    fn bitor(self, other: Vector) -> Vector {
        self.zip(other, |a, b| a | b)
    }
}
