//! [`Vector`] as WebAssembly's simd128. Each operation is one instruction or two.

use core::arch::wasm32::*;
use core::ops::{BitAnd, BitOr};

/// 16 bytes that are worked on at once. A suffix of 16 or 32 on a method gives its lane width in
/// bits, which is otherwise 8.
#[derive(Clone, Copy)]
pub struct Vector(v128);

impl Vector {
    /// Loads 16 bytes, which need not be aligned.
    ///
    /// # Safety
    /// 16 bytes at `from` must be readable.
    #[inline(always)]
    pub unsafe fn read(from: *const u8) -> Vector {
        // SAFETY: the caller's promise; Wasm loads need no alignment.
        Vector(unsafe { v128_load(from.cast()) })
    }

    /// Stores 16 bytes, which need not be aligned.
    ///
    /// # Safety
    /// 16 bytes at `to` must be writable.
    #[inline(always)]
    pub unsafe fn write(self, to: *mut u8) {
        // SAFETY: the caller's promise; Wasm stores need no alignment.
        unsafe { v128_store(to.cast(), self.0) }
    }

    /// The same byte in all 16 lanes.
    #[inline(always)]
    pub fn splat(byte: u8) -> Vector {
        Vector(u8x16_splat(byte))
    }

    /// The same 16 bits in all 8 lanes.
    #[inline(always)]
    pub fn splat16(unit: u16) -> Vector {
        Vector(u16x8_splat(unit))
    }

    /// The same 32 bits in all 4 lanes.
    #[inline(always)]
    pub fn splat32(word: u32) -> Vector {
        Vector(u32x4_splat(word))
    }

    /// Adds lane by lane, with no carry between lanes.
    #[inline(always)]
    pub fn wrapping_add(self, other: Vector) -> Vector {
        Vector(u8x16_add(self.0, other.0))
    }

    /// All ones in each lane where the two are equal, and zero elsewhere.
    #[inline(always)]
    pub fn equals(self, other: Vector) -> Vector {
        Vector(u8x16_eq(self.0, other.0))
    }

    /// All ones in each lane where `self` is less, taking bytes as 0 to 255.
    #[inline(always)]
    pub fn less_unsigned(self, other: Vector) -> Vector {
        Vector(u8x16_lt(self.0, other.0))
    }

    /// All ones in each lane where `self` is less, taking bytes as -128 to 127.
    #[inline(always)]
    pub fn less_signed(self, other: Vector) -> Vector {
        Vector(i8x16_lt(self.0, other.0))
    }

    /// As [`Vector::less_signed`], for lanes of 16 bits.
    #[inline(always)]
    pub fn less_signed16(self, other: Vector) -> Vector {
        Vector(i16x8_lt(self.0, other.0))
    }

    /// As [`Vector::wrapping_add`], for lanes of 16 bits.
    #[inline(always)]
    pub fn wrapping_add16(self, other: Vector) -> Vector {
        Vector(u16x8_add(self.0, other.0))
    }

    /// The lesser of each two unsigned lanes of 16 bits.
    #[inline(always)]
    pub fn min16(self, other: Vector) -> Vector {
        Vector(u16x8_min(self.0, other.0))
    }

    /// As [`Vector::equals`], for lanes of 16 bits.
    #[inline(always)]
    pub fn equals16(self, other: Vector) -> Vector {
        Vector(u16x8_eq(self.0, other.0))
    }

    /// Shifts each lane of 16 bits left, by less than 16.
    #[inline(always)]
    pub fn shift_left16(self, bits: u32) -> Vector {
        Vector(u16x8_shl(self.0, bits))
    }

    /// Shifts each lane of 16 bits right, by less than 16, and fills it with zeros.
    #[inline(always)]
    pub fn shift_right16(self, bits: u32) -> Vector {
        Vector(u16x8_shr(self.0, bits))
    }

    /// Shifts each lane of 32 bits left and then right, each by less than 32.
    #[inline(always)]
    pub fn shift32(self, left: u32, right: u32) -> Vector {
        Vector(u32x4_shr(u32x4_shl(self.0, left), right))
    }

    /// The bits of `self` that are not set in `other`.
    #[inline(always)]
    pub fn and_not(self, other: Vector) -> Vector {
        Vector(v128_andnot(self.0, other.0))
    }

    /// A swizzle: the lanes at `indices`, and zero for an index past 15.
    #[inline(always)]
    pub fn pick(self, indices: Vector) -> Vector {
        Vector(u8x16_swizzle(self.0, indices.0))
    }

    /// The signed 16-bit lanes of both vectors, each clamped to a signed byte.
    #[inline(always)]
    pub fn narrow16(self, high: Vector) -> Vector {
        Vector(i8x16_narrow_i16x8(self.0, high.0))
    }

    /// The signed 32-bit lanes of both vectors, each clamped to 16 signed bits.
    #[inline(always)]
    pub fn narrow32(self, high: Vector) -> Vector {
        Vector(i16x8_narrow_i32x4(self.0, high.0))
    }

    /// The 16-bit lanes of the two vectors in turn.
    #[inline(always)]
    pub fn interleave16(self, other: Vector) -> [Vector; 2] {
        [
            Vector(u16x8_shuffle::<0, 8, 1, 9, 2, 10, 3, 11>(self.0, other.0)),
            Vector(u16x8_shuffle::<4, 12, 5, 13, 6, 14, 7, 15>(self.0, other.0)),
        ]
    }

    /// Whether any bit is set.
    #[inline(always)]
    pub fn any(self) -> bool {
        v128_any_true(self.0)
    }

    /// The high bit of each lane, the first lane lowest.
    #[inline(always)]
    pub fn high_bits(self) -> u32 {
        u32::from(u8x16_bitmask(self.0))
    }
}

impl BitAnd for Vector {
    type Output = Vector;
    #[inline(always)]
    fn bitand(self, other: Vector) -> Vector {
        Vector(v128_and(self.0, other.0))
    }
}

impl BitOr for Vector {
    type Output = Vector;
    #[inline(always)]
    fn bitor(self, other: Vector) -> Vector {
        Vector(v128_or(self.0, other.0))
    }
}
