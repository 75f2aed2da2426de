//! Small tools that know nothing of regular expressions.

pub mod interner;
pub(crate) mod per_thread;
pub mod simd;
pub mod sort;
pub mod stored;
pub mod varint;
