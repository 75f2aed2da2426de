//! [`Vector`] as WebAssembly's simd128. The portable twin documents each operation.

use core::arch::wasm32::*;
use core::ops::{BitAnd, BitOr};

#[derive(Clone, Copy)]
pub struct Vector(v128);

impl Vector {
    /// # Safety
    /// 16 bytes at `from` must be readable.
    #[inline(always)]
    pub unsafe fn read(from: *const u8) -> Vector {
        // SAFETY: the caller's promise; Wasm loads need no alignment.
        Vector(unsafe { v128_load(from.cast()) })
    }

    /// # Safety
    /// 16 bytes at `to` must be writable.
    #[inline(always)]
    pub unsafe fn write(self, to: *mut u8) {
        // SAFETY: the caller's promise; Wasm stores need no alignment.
        unsafe { v128_store(to.cast(), self.0) }
    }

    #[inline(always)]
    pub fn splat(byte: u8) -> Vector {
        Vector(u8x16_splat(byte))
    }

    #[inline(always)]
    pub fn splat16(unit: u16) -> Vector {
        Vector(u16x8_splat(unit))
    }

    #[inline(always)]
    pub fn splat32(word: u32) -> Vector {
        Vector(u32x4_splat(word))
    }

    #[inline(always)]
    pub fn wrapping_add(self, other: Vector) -> Vector {
        Vector(u8x16_add(self.0, other.0))
    }

    #[inline(always)]
    pub fn equals(self, other: Vector) -> Vector {
        Vector(u8x16_eq(self.0, other.0))
    }

    #[inline(always)]
    pub fn less_unsigned(self, other: Vector) -> Vector {
        Vector(u8x16_lt(self.0, other.0))
    }

    #[inline(always)]
    pub fn less_signed(self, other: Vector) -> Vector {
        Vector(i8x16_lt(self.0, other.0))
    }

    #[inline(always)]
    pub fn less_signed16(self, other: Vector) -> Vector {
        Vector(i16x8_lt(self.0, other.0))
    }

    #[inline(always)]
    pub fn wrapping_add16(self, other: Vector) -> Vector {
        Vector(u16x8_add(self.0, other.0))
    }

    #[inline(always)]
    pub fn min16(self, other: Vector) -> Vector {
        Vector(u16x8_min(self.0, other.0))
    }

    #[inline(always)]
    pub fn equals16(self, other: Vector) -> Vector {
        Vector(u16x8_eq(self.0, other.0))
    }

    #[inline(always)]
    pub fn shift_left16(self, bits: u32) -> Vector {
        Vector(u16x8_shl(self.0, bits))
    }

    #[inline(always)]
    pub fn shift_right16(self, bits: u32) -> Vector {
        Vector(u16x8_shr(self.0, bits))
    }

    #[inline(always)]
    pub fn and_not(self, other: Vector) -> Vector {
        Vector(v128_andnot(self.0, other.0))
    }

    #[inline(always)]
    pub fn pick(self, indices: Vector) -> Vector {
        Vector(u8x16_swizzle(self.0, indices.0))
    }

    #[inline(always)]
    pub fn narrow16(self, high: Vector) -> Vector {
        Vector(i8x16_narrow_i16x8(self.0, high.0))
    }

    #[inline(always)]
    pub fn narrow32(self, high: Vector) -> Vector {
        Vector(i16x8_narrow_i32x4(self.0, high.0))
    }

    #[inline(always)]
    pub fn interleave16(self, other: Vector) -> [Vector; 2] {
        [
            Vector(u16x8_shuffle::<0, 8, 1, 9, 2, 10, 3, 11>(self.0, other.0)),
            Vector(u16x8_shuffle::<4, 12, 5, 13, 6, 14, 7, 15>(self.0, other.0)),
        ]
    }

    #[inline(always)]
    pub fn any(self) -> bool {
        v128_any_true(self.0)
    }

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
