//! Vectors of 16 bytes: simd128 on Wasm, and plain arrays elsewhere.
//!
//! The portable twin lets every vector algorithm be tested and fuzzed natively.

#[cfg(not(all(target_arch = "wasm32", target_feature = "simd128")))]
mod portable;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
mod simd128;

#[cfg(not(all(target_arch = "wasm32", target_feature = "simd128")))]
pub use portable::Vector;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
pub use simd128::Vector;

impl Vector {
    /// A vector of these bytes, the first in lane 0.
    #[inline(always)]
    pub fn from_bytes(bytes: &[u8; 16]) -> Vector {
        // SAFETY: the array has 16 bytes.
        unsafe { Vector::read(bytes.as_ptr()) }
    }

    /// A vector of these words, the first in the lowest lanes.
    #[inline(always)]
    pub fn from_words(words: &[u32; 4]) -> Vector {
        // SAFETY: the array has 16 bytes.
        unsafe { Vector::read(words.as_ptr().cast()) }
    }

    /// The inverse of [`Vector::from_words`].
    #[inline(always)]
    pub fn write_words(self, words: &mut [u32; 4]) {
        // SAFETY: the array has 16 bytes, and any are valid.
        unsafe { self.write(words.as_mut_ptr().cast()) }
    }

    /// Hides a constant from the optimisers. V8 would build it again at each use, in three
    /// instructions, and LLVM rewrite comparisons with it into ones that x86 lacks.
    #[inline(always)]
    pub fn opaque(self) -> Vector {
        // SAFETY: the reference is valid, like any other.
        unsafe { core::ptr::read_volatile(&self) }
    }

    /// Sets the lanes whose byte is not in a set of ASCII bytes. The set has bit `h` of its byte `l`
    /// set if `16h + l` is a member.
    #[inline(always)]
    pub fn is_outside(self, set: Vector) -> Vector {
        let rows = Vector::from_bytes(&[1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0]);
        let nibble = Vector::splat(0x0F);
        (set.pick(self & nibble) & rows.pick(self.shift_right16(4) & nibble))
            .equals(Vector::splat(0))
    }

    /// The high bits of four vectors, the first lowest.
    #[inline(always)]
    pub fn high_bits_of([a, b, c, d]: [Vector; 4]) -> u64 {
        let pair = |low: Vector, high: Vector| u64::from(low.high_bits() | high.high_bits() << 16);
        pair(a, b) | pair(c, d) << 32
    }
}

/// Makes an ASCII `byte` a member of a set for [`Vector::is_outside`].
#[inline(always)]
pub fn add_to_set(set: &mut [u8; 16], byte: u8) {
    set[usize::from(byte % 16)] |= 1 << (byte / 16);
}
