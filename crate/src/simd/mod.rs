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
    #[inline(always)]
    pub fn from_bytes(bytes: &[u8; 16]) -> Vector {
        // SAFETY: the array has 16 bytes.
        unsafe { Vector::read(bytes.as_ptr()) }
    }

    /// The high bits of four vectors, the first lowest.
    #[inline(always)]
    pub fn high_bits_of([a, b, c, d]: [Vector; 4]) -> u64 {
        let pair = |low: Vector, high: Vector| u64::from(low.high_bits() | high.high_bits() << 16);
        pair(a, b) | pair(c, d) << 32
    }
}
