//! Sets of characters and of bytes.

mod byte_set;
mod class;

pub use byte_set::ByteSet;
pub use class::{Class, MAX_CHAR, ascii_bits, ascii_words};
