//! Small tools that know nothing of regular expressions.

pub mod interner;
pub mod simd;
pub mod stored;
pub mod varint;
