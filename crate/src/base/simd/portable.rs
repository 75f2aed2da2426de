//! [`Vector`] as an array. A suffix of 16 or 32 gives the lane width in bits; the default is 8.
//! A comparison sets every bit of a lane where it holds.

use core::array::from_fn;
use core::ops::{BitAnd, BitOr};

#[derive(Clone, Copy)]
pub struct Vector([u8; 16]);

impl Vector {
    /// # Safety
    /// 16 bytes at `from` must be readable.
    pub unsafe fn read(from: *const u8) -> Vector {
        // SAFETY: the caller's promise; a byte array needs no alignment.
        Vector(unsafe { from.cast::<[u8; 16]>().read() })
    }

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

    pub fn splat(byte: u8) -> Vector {
        Vector([byte; 16])
    }

    pub fn splat16(unit: u16) -> Vector {
        Vector::from_lanes16(|_| unit)
    }

    pub fn splat32(word: u32) -> Vector {
        Vector(from_fn(|i| word.to_le_bytes()[i % 4]))
    }

    pub fn wrapping_add(self, other: Vector) -> Vector {
        self.zip(other, u8::wrapping_add)
    }

    pub fn equals(self, other: Vector) -> Vector {
        self.zip(other, |a, b| if a == b { 0xFF } else { 0 })
    }

    pub fn less_unsigned(self, other: Vector) -> Vector {
        self.zip(other, |a, b| if a < b { 0xFF } else { 0 })
    }

    pub fn less_signed(self, other: Vector) -> Vector {
        self.zip(other, |a, b| if (a as i8) < b as i8 { 0xFF } else { 0 })
    }

    pub fn less_signed16(self, other: Vector) -> Vector {
        Vector::from_lanes16(|i| {
            if (self.lane16(i) as i16) < other.lane16(i) as i16 { 0xFFFF } else { 0 }
        })
    }

    pub fn wrapping_add16(self, other: Vector) -> Vector {
        Vector::from_lanes16(|i| self.lane16(i).wrapping_add(other.lane16(i)))
    }

    pub fn min16(self, other: Vector) -> Vector {
        Vector::from_lanes16(|i| self.lane16(i).min(other.lane16(i)))
    }

    pub fn equals16(self, other: Vector) -> Vector {
        Vector::from_lanes16(|i| if self.lane16(i) == other.lane16(i) { 0xFFFF } else { 0 })
    }

    pub fn shift_left16(self, bits: u32) -> Vector {
        Vector::from_lanes16(|i| self.lane16(i) << bits)
    }

    pub fn shift_right16(self, bits: u32) -> Vector {
        Vector::from_lanes16(|i| self.lane16(i) >> bits)
    }

    pub fn and_not(self, other: Vector) -> Vector {
        self.zip(other, |a, b| a & !b)
    }

    /// The lanes at `indices`, and zero for an index past 15.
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

    /// The lanes of the two vectors in turn.
    pub fn interleave16(self, other: Vector) -> [Vector; 2] {
        [0, 4].map(|first| Vector::from_lanes16(|i| [self, other][i % 2].lane16(first + i / 2)))
    }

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
