//! The text that is searched: its encodings, its bounds, and what assertions can see of it.

mod haystack;
mod look;
mod shuffles;
mod text;
mod transcode;
pub mod utf8;
mod utf8_ranges;

pub use haystack::{
    Bounds, Direction, Haystack, byte_facts, invalid_facts, is_latin1_letter, wide_facts,
};
pub use look::{Look, LookSet, Side};
pub use text::{Form, MAX_BYTES, Text, TooLarge};
pub use utf8_ranges::utf8_ranges;
